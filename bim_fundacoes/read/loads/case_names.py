"""What the name of a load case tells, in Portuguese, Spanish or English."""

import re
from functools import lru_cache

from bim_fundacoes.read.loads.keys import Action
from bim_fundacoes.read.loads.records import GRAVITY, Basis
from bim_fundacoes.read.names import folded

_OF = r"(?:(?:cargas?|acao|acoes|todas(?: as)?) )?"
_WORDS: dict[Action, str] = {
    "G+Q": rf"{_OF}permanentes? ?(?:e|\+) ?acidenta(?:l|is)(?: dos pavimentos)?|g ?\+ ?q",
    "Gmin": rf"g[ ,_]?min|{_OF}permanentes? minimas?",
    "G": rf"(?:gk?|pp|cp|peso propr?io|adicional|dead(?: load)?|{_OF}(?:permanentes?|muertas?))(?: ?\d)?",
    "Q": rf"(?:qk?|sc|ll|live(?: load)?|sobrecargas?(?: de (?:uso|utilizacao))?"
    rf"|{_OF}(?:acidenta(?:l|is)|variave(?:l|is)))(?: ?\d)?(?: \(uso \w+\))?",
    "W": r"[wv][ _]?[+-]?[xy]?\d*[+-]?|(?:vento|viento|wind)(?![a-z]{2}).*",
    "out_of_plumb": r"(?:desaprumo|desplome|out.of.plumb).*",
    "removable": r"(?:empuxos?|empujes?|earth)(?: [a-z ]*)?\d?|solo|agua|subpressao|retracao|removable",
    "temperature": r"temperatur[ae].*",
}
_CODES: dict[Action, str] = {  # Eberick's
    "G": r"g\d",
    "Q": r"q\d?",
    "W": r"v\d+",
    "out_of_plumb": r"d\d+",
    "removable": r"s|r|a|as",
    "temperature": r"t\d?",
}
_CODE = re.compile(r"(.*?) ?\(([A-Za-z]{1,2}\d{0,2})\)")
_SUM = re.compile(r"\+ ?(?![xy]\b|exc|\()[\w.,]|\b(?:com|with|e)\b")
_BETWEEN = re.compile(r"(?:[-+()]|\b(?:com|with|e)\b|^) ?(?:\d+(?:[.,]\d+)? ?[*x·]? ?)?")  # a sign, and any factor
_TERM = re.compile(r"([+-]?)(\d+(?:[.,]\d+)?)?[*x·]?([a-z]{1,2}\d{0,2})")
_EXTREME = re.compile(r"(?:[fmhv][xyz]|n[kd]?|carga)[\s._,-]*(?:max|min)|(?:max|min)\w*[\s._-]+(?:[fmhv][xyz]|n)\b")


@lru_cache(maxsize=4096)
def action_of(case: str, *, coded: bool = False) -> Action | None:
    """The action that a single case's name shows. If `coded`, the code that ends it may show it too."""
    code = code_of(case)
    name = folded(case.rpartition("(")[0].strip() if code else case)
    for action, form in _WORDS.items():
        if re.fullmatch(form, name) and (action == "G+Q" or not is_sum(name)):
            return action
    if coded and code:
        return next((action for action, form in _CODES.items() if re.fullmatch(form, code.lower())), None)
    return None


def code_of(case: str) -> str | None:
    """`V1` of `Vento X+ (V1)`."""
    found = _CODE.fullmatch(case)
    return found[2] if found and found[1] else None


def is_sum(case: str) -> bool:
    """Whether it adds cases: `G+Vento` does, and `Vento +X exc.+` does not."""
    return bool(_SUM.search(folded(case)))


def is_whole_sum(case: str) -> bool:
    """Whether it adds known actions to the permanent one: `G+0.6Vento` does, and `Alvenaria + piso` does not."""
    terms = [term.strip() for term in _BETWEEN.split(folded(case)) if term.strip()]
    known = all(action_of(term) or re.fullmatch(r"[a-z]{1,2}\d{0,2}|exc\.?", term) for term in terms)
    return is_sum(case) and known and any(action_of(term) in (*GRAVITY, "Gmin") for term in terms)


def is_extreme(case: str) -> bool:
    """Whether it is the combination in which one component is largest or least, as `FZ MAX` is."""
    return bool(_EXTREME.match(folded(case)))


def is_ultimate(case: str) -> bool:
    """Whether it is named as a combination of the ultimate limit state."""
    return bool(re.search(r"(?<![a-z])(?:elu|uls|de calculo)(?![a-z])", folded(case)))


def basis_of(case: str) -> Basis | None:
    """What a name like `ELU 1`, `ELS 1` or `Cargas características` shows."""
    if re.search(r"(?<![a-z])(?:els|sls|de servico|caracteristic[ao]s?)(?![a-z])", folded(case)):
        return "characteristic"
    return "design" if is_ultimate(case) else None


def terms_of(case: str) -> dict[str, float] | None:
    """The factor of each code, in lower case, of a name like `G1+G2+0.5Q+0.6V1`."""
    text = folded(case).replace(" ", "")
    terms = list(_TERM.finditer(text))
    if "".join(term[0] for term in terms) != text or not all(term[1] for term in terms[1:]):
        return None
    factors = {term[3]: float(term[1] + (term[2] or "1").replace(",", ".")) for term in terms}
    return factors if len(factors) == len(terms) else None


def direction_deg(case: str) -> float | None:
    """Where a wind blows to, counter-clockwise from +x, by a name like `Vento X-` or `Vento (1) 90°`."""
    if degrees := re.search(r"(?<![\d.,])(\d{1,3}(?:[.,]\d+)?) ?[°º]", case):
        return float(degrees[1].replace(",", "."))
    if axis := re.search(r"([+-])([xy])(?![a-z])|(?<![a-z])[wv]?([xy]) ?([+-])", folded(case)):
        return (90.0 if "y" in axis[0] else 0.0) + (180.0 if "-" in axis[0] else 0.0)
    return None
