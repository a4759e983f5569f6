"""What the headings of a load table say: the quantity, its unit, and the case or bound that it belongs to."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from bim_fundacoes.read.loads.case_names import action_of
from bim_fundacoes.read.loads.records import COMPONENTS, Basis
from bim_fundacoes.read.names import folded, squeezed
from bim_fundacoes.read.units import FORCE_KN, LENGTH_M, MOMENT_KNM

_LABELS = {  # squeezed
    "column": r"columns?|(nomed[oe]|n(o|um|umero)?(do)?)?pilar(es)?(no?)?|name|nome|elem|elemento|apoio|soporte"
    r"|fundacao|marca|mark|colunas?",
    "case": r"(load)?case|caso(decarga|decarregamento)?|combination|combinacao|comb|carregamento|hipotes(e|is)",
    "action": "action|acao",
    "x_m": r"(coord(enada)?|pos(icao)?)?x(cg)?",
    "y_m": r"(coord(enada)?|pos(icao)?)?y(cg)?",
    "base_m": r"z|base|(cota|nivel)((da)?base)?|(base)?level",
    "section": r"secao|seccao|section|dimens(ao|oes)|bxh",
    "b_m": r"bx?|largura|width",
    "h_m": r"h|by|comprimento|depth",
    "diameter_m": r"diam(etro|eter)?|ø",
    "angle_deg": r"ang(ulo|le)?|rotacao|rotation|giro",
}
_SYMBOLS = {  # folded
    "n_kn": r"n|[fr]z|cargas?(?: (?:vertical|axial|normal|total|[nd]o pilar|na (?:fundacao|base)))?|load"
    r"|(?:esforco |forca )?(?:normal|axial)|(?:esforco|forca) vertical|reacao(?: vertical)?",
    "mx_knm": r"(?:m|momento )[_ ]?x",
    "my_knm": r"(?:m|momento )[_ ]?y",
    "hx_kn": r"[hfv]_?x|(?:cortante|horizontal|forca(?: horizontal)?) x",
    "hy_kn": r"[hfv]_?y|(?:cortante|horizontal|forca(?: horizontal)?) y",
    "torsion": r"m[zt]|torcao",
}
_BASES: dict[Basis, str] = {
    "characteristic": r"s?k|caracteristic[ao]|de servico|de trabalho",
    "design": r"s?d|de calculo|majorad[ao]",
}
_BOUNDS = {"max": r"max(?:im[ao]|imum)?", "min": r"min(?:im[ao]|imum)?"}
_SIDES = {"+": r"positiv[aoe]|pos|\(?\+\)?", "-": r"negativ[aoe]|neg|\(?-\)?"}
_GENERAL = re.compile(
    r"(cargas?|esforcos|forcas|momentos|reacoes|casos|carregamentos|loads|forces|moments)( n[ao]s? .*)?"
)
_FOUNDATION = re.compile(r"(?:dimensoes d[ao]s? )?(?:sapata|bloco|estaca|tubul)")
_TONNES = {"ton": "tf", "tonf": "tf", "tonm": "tfm", "tonfm": "tfm", "kg": "kgf"}
_UNITS = {*FORCE_KN, *MOMENT_KNM, *LENGTH_M, *_TONNES, "deg", "graus", "grau"}
_MULTIPLE = re.compile(
    r"(?i)(?: ?[(\[][x×*]? ?|(?<=[^\d\s]) [x×*] ?)(?:1[\d.,^²³]*[\d²³]|mil)[ x×*]*$"
)  # as in (x10 kN)
_APART = r"[\s._,]*"
_LONGEST = 200  # characters

PLACING = ("x_m", "y_m", "base_m", "section", "b_m", "h_m", "diameter_m", "angle_deg")


@dataclass(frozen=True)
class Heading:
    """One column of a table. `unit` is squeezed, and empty if none is stated. `side` is `+`, `-` or empty."""

    text: str
    field: str
    unit: str = ""
    case: str = ""
    bound: str = ""
    side: str = ""
    basis: Basis | None = None

    @property
    def key(self) -> str:
        """Its own among the table's headings."""
        return "|".join((self.field, self.case, self.bound, self.side)).rstrip("|")


def heading_of(parts: Sequence[str]) -> Heading | None:
    """The heading of a column, from its cells in the header's rows, downwards. Any unit is taken, known or not."""
    text = " ".join(parts)
    if not any(map(str.isalpha, text)):
        return None
    split = [split_unit(part) for part in parts]
    unit = _unit(split)
    words = [each for each, _ in split if each]
    if not words:
        return None
    if squeezed(words[-1]) in ("xm", "ym"):
        return Heading(text, f"{squeezed(words[-1])[0]}_m", "m")
    if (field := _label(words[-1])) and not (field in PLACING and unit in (*FORCE_KN, *MOMENT_KNM)):
        return _placing(text, field, unit, split) if field in PLACING else Heading(text, field)
    for index in reversed(range(len(words))):
        if own := _component(words[index]):
            heading = replace(own, text=text, unit=own.unit or unit)
            return _qualified(heading, above=words[:index], below=words[index + 1 :])
    if squeezed(words[-1]) == "p" and unit in FORCE_KN:
        return Heading(text, "n_kn", unit)
    if action_of(words[-1], coded=True) and unit not in (*MOMENT_KNM, *LENGTH_M):
        return Heading(text, "n_kn", unit, case=words[-1])
    return None


def _placing(text: str, field: str, unit: str, split: Sequence[tuple[str, str]]) -> Heading | None:
    """A footing's sizes are not its column's, and the unit over a section's sides is not that of a position."""
    above = [words for words, _ in split if words][:-1]
    if field not in ("x_m", "y_m") and any(_FOUNDATION.match(folded(words)) for words in above):
        return None
    if field in ("x_m", "y_m", "base_m"):
        unit = _unit([(words, own) for words, own in split if _label(words) != "section"])
    return Heading(text, field, unit)


def _unit(split: Sequence[tuple[str, str]]) -> str:
    """The lowest, since a group's unit yields to a heading's. A row of units that gainsays it makes an unknown one."""
    unit = next((unit for _, unit in reversed(split) if unit), "")
    own = next((own for words, own in reversed(split) if words), "")
    scales = FORCE_KN | MOMENT_KNM | LENGTH_M
    return own + unit if own and scales.get(own) != scales.get(unit) else unit


def is_heading_part(cell: str) -> bool:
    """Whether a cell could be in one of the lower rows of a header."""
    return bool(split_unit(cell)[1] or heading_of([cell]) or is_qualifier(cell))


def is_qualifier(cell: str) -> bool:
    """Whether it says only `Máximo`, `Negativo` or the like."""
    return bool(_which(_BOUNDS | _SIDES, split_unit(cell)[0]))


@lru_cache(maxsize=4096)
def split_unit(text: str) -> tuple[str, str]:
    """The words, and the known unit after them: `Carga (tf)`, `Carga em tf`, `n_kn` or `(tf)` alone.

    A multiple stays with its unit, which is then not a known one.
    """
    text = unicodedata.normalize("NFC", text[:_LONGEST])
    for start in (0, *(gap.end() for gap in re.finditer(r"[\s_(\[,]+", text))):
        if (unit := re.sub(r"(?<=[fnt])x(?=c?m$)", "", squeezed(text[start:]))) in _UNITS and text != "T":
            words = re.sub(r"(?i)(?:(?:^|[\s(\[])(?:em|in))?[\s_(\[,]*$", "", text[:start])
            if multiple := _MULTIPLE.search(words):
                return words[: multiple.start()], squeezed(text[multiple.start() :])
            return words, _TONNES.get(unit, unit)
    return text, ""


@lru_cache(maxsize=4096)
def _label(words: str) -> str | None:
    if re.search(r"[+-]\W*$", words):  # X+ is a wind
        return None
    return _which(_LABELS, squeezed(words))


@lru_cache(maxsize=4096)
def _component(words: str) -> Heading | None:
    """`Mx`, `Nk máx`, `Carga permanente`, `nkn`; or `N (lbf)`, with a unit that is not known."""
    plain = folded(words)
    for field, symbols in _SYMBOLS.items():
        parts = re.fullmatch(
            rf"(?:{symbols}){_APART}(?P<basis>{'|'.join(_BASES.values())})?{_APART}"
            rf"(?P<bound>{'|'.join(_BOUNDS.values())})?{_APART}(?P<side>{'|'.join(_SIDES.values())})?",
            plain,
        )
        if parts:
            basis = next((key for key, form in _BASES.items() if re.fullmatch(form, parts["basis"] or "")), None)
            bound, side = _which(_BOUNDS, parts["bound"] or ""), _which(_SIDES, parts["side"] or "")
            return Heading(words, field, bound=bound or "", side=side or "", basis=basis)
        if action := re.fullmatch(rf"(?:{symbols}),?([gqw])k?", plain):
            return Heading(words, field, case=action[1].upper())
        if joined := re.fullmatch(rf"(?:{symbols})({'|'.join((*FORCE_KN, *MOMENT_KNM))})", squeezed(words)):
            return Heading(words, field, joined[1])
        if after := re.match(rf"(?:{symbols})[\s_(\[,]+", plain):
            rest = words[after.end() :]
            if action_of(rest, coded=True):
                return Heading(words, field, case=rest)
            if re.fullmatch(r"[^\s()]+[)\]]", rest) and after[0].rstrip()[-1] in "([":
                return Heading(words, field, squeezed(rest) or "?")
    return None


def _qualified(heading: Heading, *, above: Sequence[str], below: Sequence[str]) -> Heading:
    """What stands over a component names its case; what stands under it may also be a bound or a side."""
    names = [each for each in above if not _GENERAL.fullmatch(folded(each)) and not _label(each)]
    for each in below:
        if bound := _which(_BOUNDS, each):
            heading = replace(heading, bound=bound)
        elif side := _which(_SIDES, each):
            heading = replace(heading, side=side)
        else:
            names.append(each)
    if heading.field == "torsion":
        return replace(heading, case=heading.text)
    return replace(heading, case=" ".join([*names, heading.case]).strip())


def _which(forms: dict[str, str], words: str) -> str | None:
    plain = folded(words).rstrip(".")
    return next((key for key, form in forms.items() if re.fullmatch(form, plain)), None)


def is_load(heading: Heading) -> bool:
    """Whether it is one of the five components that the design takes."""
    return heading.field in COMPONENTS
