"""The words over the columns of an SPT table, and the names that boreholes have."""

import re
from functools import lru_cache

from bim_fundacoes.read.names import squeezed

KEYS = ("depth_m", "sample", "top", "base")
"""The fields that say how deep a row is."""
INCREMENTS = ("blows1", "blows2", "blows3")
PENETRATIONS = ("cm1", "cm2", "cm3")
COUNTS = ("n_spt", "blows", "increments", *INCREMENTS)
FACTS = ("x_m", "y_m", "east", "north", "mouth_m", "level", "datum", "water_depth_m", "end")

_OF = "(d[aeo]s?)?"
_NUMBER = "(no?|num(ero)?)"
_DEPTH = "(depth|prof(und(idade)?)?)"
_BLOWS = f"({_NUMBER}?{_OF}golpes?|blows?)"
_N = f"({_BLOWS}|n?spt|n|ensaio(depenetracao|spt|penetrometrico)?|(indicede)?resistencia(apenetracao)?)"
_STEP = "(trecho|incremento|increment|inc|etapa|segmento|15(cm)?)"
_WATER = f"(na|nivel{_OF}d?agua|lencol(freatico)?|water(depth|table|level)?|agua)"
_ORDINALS = (
    "(1(os?|a|st)?|primeir[oa]s?|0a?15(cm)?)",
    "(2(os?|a|nd)?|segund[oa]s?|15a?30(cm)?)",
    "(3(os?|a|rd)?|terceir[oa]s?|30a?45(cm)?)",
)
_FORMS = {
    "borehole": f"({_NUMBER}|nome|id(ent(ificacao)?)?)?{_OF}(borehole|hole|furo({_OF}sondagem)?|sondagem){_NUMBER}?"
    "(id|name)?|sp|bh|ponto|identificacao",
    "depth_m": f"({_DEPTH}({_OF}(ensaio|amostra|spt)|emrelacaoaboca(dofuro)?)?|z)(m|emm|metros)?",
    "top": f"({_DEPTH}|camada|ensaio)?m?(de|inicial|inicio|topo?|from)({_OF}camada)?m?",
    "base": f"(({_DEPTH}|camada|ensaio)?m?(ate|final|fim|base|bottom|to)({_OF}camada)?"
    f"|({_DEPTH}|limites?|mudanca|transicao){_OF}camadas?|layer(base|bottom))m?",
    "sample": f"{_NUMBER}?{_OF}(amostras?|sample){_NUMBER}?",
    "first": f"{_N}*((30(cm)?)?(iniciais|inicial)(30(cm)?)?|(primeiros|first)30(cm)?|1[oa]?e?n?2[oa]?(pen\\w*)?)"
    f"|{_N}+(i|ini|inic|0a?30(cm)?)",
    "n_spt": f"{_N}*(n?spt|n(spt)?30|n|nvalue|valor(de)?n|indice(n|spt)"
    "|(30(cm)?)?(finais|final)(30(cm)?)?|(ult(imos)?|last)30(cm)?"
    f"|2[oa]?e?n?3[oa]?(pen\\w*)?|(por)?30cm|{_BLOWS}30){_N}?((por)?30cm)?|(indicede)?resistenciaapenetracao"
    f"|{_N}+(f|fin|15a?45(cm)?)",
    **{
        field: f"{_N}*(g|b)?{_STEP}?{ordinal}{_STEP}*(golpes?|penetracao)?"
        for field, ordinal in zip(INCREMENTS, _ORDINALS, strict=True)
    },
    **{
        field: f"(pen(etracao|etration)?|cm)(cm)?{ordinal}{_STEP}?(cm)?"
        for field, ordinal in zip(PENETRATIONS, _ORDINALS, strict=True)
    },
    "driven": "pen(etracao|etration)?cm",
    "increments": f"{_N}*((por|acada|cada)?15(cm)?)+|{_BLOWS}(pen(etracao)?(cm)?|cm)",
    "blows": f"{_BLOWS}(spt)?",
    "soil": f"soil(type|description)?|description|litologia|(tipo|descricao|classificacao)?{_OF}((sub)?solo|material)"
    f"|(descricao|classificacao)({_OF}(camadas?|amostra))?(tatilvisual|geologica)?",
    "core": "(rqd|rec|recuperacao|recovery)(%|\\w*rqd)?|recuperacao\\w+",
    "x_m": "xm",
    "y_m": "ym",
    "east": "(coord(enada)?|utm)?(e|este|leste|east(ing)?)m?",
    "north": "((coord(enada)?|utm)n|(coord(enada)?|utm)?(norte|north(ing)?))m?|nm",
    "mouth_m": "mouthm",
    "level": f"(cota|altitude|elevacao|elevation|groundlevel)({_OF}(boca|furo|terreno|topo))*"
    "(emrelacaoaorn)?m?|(nivelda)?boca(dofuro)?m?",
    "datum": "rn|datum|referenciadenivel",
    "water_depth_m": f"({_DEPTH}{_OF})?{_WATER}m?(inicial|final|estabilizado|(apos)?\\d+(h|horas|min)?)?m?",
    "end": f"(motivo|criterio){_OF}(paralisacao|parada|termino)|paralisacao|termino|end",
}
_PATTERNS = {field: re.compile(form) for field, form in _FORMS.items()}
_LONGEST_HEADING = 60

_CODE = r"(?:SPT|SPP|SP|SM|SR|BH|FS|S|F)[ ._-]{0,3}(?:n[º°o.]+ ?)?\d{1,4}(?:[ -]?[A-Z](?![\w.]))?"
NAME = re.compile(rf"(?<![\w.])(?:{_CODE}|(?:furo|sondagem)[ ._-]*(?:\d{{1,4}}[A-Z]?|[A-Z]))(?![\w])", re.IGNORECASE)
"""A borehole's name, where nothing else says that it is one: `SP-01A`, `F2`, `Furo 3`."""
_CONTINUED = re.compile(
    r"[\s,_(-]*(?<![a-z])(?:cont(?:inua\w+)?|folha|fls?|p[aá]g(?:ina)?)(?![a-z])[\s.\d/)]*$", re.IGNORECASE
)


@lru_cache(maxsize=4096)
def field_of(heading: str) -> str | None:
    """The field that a heading names."""
    if len(heading) > _LONGEST_HEADING:
        return None
    word = squeezed(heading.replace("°", "º"))
    return next((field for field, pattern in _PATTERNS.items() if pattern.fullmatch(word)), None)


def split_name(heading: str) -> tuple[str | None, str]:
    """The borehole that a heading names, and the rest of it: `N SP-01` gives `SP-01` and `N`."""
    text = heading.replace("_", " ")
    name = NAME.search(text)
    if not name or re.search(r"(?i)spt ?(30|60)\b", text):
        return None, heading
    rest = re.sub(r"(?i)\b(?:furo|sondagem)\b", "", f"{text[: name.start()]} {text[name.end() :]}")
    return heading[name.start() : name.end()], rest.strip(" -–:()/")


def first_page_name(name: str) -> str:
    """`SP01 cont. 1` is SP01."""
    return _CONTINUED.sub("", name) or name
