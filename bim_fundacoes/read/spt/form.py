"""What a printed log says around its table: `Furo Nº SP01  Cota: -0,40 m (RN1)  Nível d'água: 2,90 m`."""

import re
from collections.abc import Iterator

from bim_fundacoes.read.cells import Line
from bim_fundacoes.read.names import folded
from bim_fundacoes.read.spt.headings import NAME, first_page_name, split_name

DRY = r"sec[oa]|dry|ausente|n\.?f\.?[eo]\b\.?|nao (?:foi )?(?:encontrado|observado|atingido|detectado)"
ENDED = re.compile(
    r"impenetr|paralisa|limite d[aeo] (?:sondagem|furo|perfura)|(?:fim|final|termino) d[aeo] (?:sondagem|furo)"
)
"""In folded text: the words with which a driller closes a log."""

_LONGEST = 1000
_GAP = r"(?: ?\(m\))?[ :=|,]*"
_SIGN = r"(?:(?<=[:=|,] )[-+−–] |[-+−–])?"  # in "Cota - 100" the dash is no sign, and in "Cota: - 0,4" it is
_TIME = r"(?:hr?s?|horas?|min|minutos)"
_METRES = _SIGN + rf"\d+(?:[.,]\d+)*(?![\d/:ªº°ha]|[.,-]\d| ?{_TIME}\b)(?: ?(?:cm|mm|m|metros)\b)?"
_WATER = (
    r"(?:nivel d[aeo'’´` ]*agua|(?:lencol|nivel) freatico|water (?:depth|table)"
    r"|\bn\. ?a\b\.?|(?:^|(?<=[|,] )|(?<=,))na\b|\bna(?= ?[:=]))"
)
_WHEN = (
    r"(?: ?\(n\.?a\.?\))?(?:[ (:|]*(?:inicial|final|estabilizado|encontrado(?: a\b)?"
    rf"|(?:apos )?\d+ ?{_TIME}\b|em \d+/[\d/]+)\)?)*"
)
_LABELS = {
    "water_depth_m": (rf"(?P<level>cota (?:d[aeo] )?)?{_WATER}{_WHEN}", rf"{_METRES}|{DRY}"),
    "level": (rf"\b(?:cota|altitude|elevacao)(?: d[aeo] (?:boca|furo|terreno|topo))*\b(?! d[aeo] | {_WATER})", _METRES),
    "east": (r"(?:\b(?:este|leste)|(?<![\w.])e) ?[:=]", r"[-+]?\d[\d.,]*\d[^ |,]*"),
    "north": (r"(?:\bnorte|(?<![\w.])n) ?[:=]", r"[-+]?\d[\d.,]*\d[^ |,]*"),
}
_PATTERNS = {
    field: re.compile(rf"(?P<label>{label}){_GAP}(?P<value>{value})?") for field, (label, value) in _LABELS.items()
}
_NAMED = re.compile(
    r"(?i)\b(?:furo|sondagem|borehole)(?: de sondagem| [aà] percuss[aã]o)?"
    r"(?: ?n[º°o.]+[ :|,]*| ?[:|,][ :|,]*)(?P<name>(?:[a-z]{1,4}[ -]{0,3})?\d[\w.-]{0,8}|[a-z](?=$|[ |,]))(?![\w/])"
)
_OF_THE_HOLE = re.compile(r"(\w+)\.?(?: ?\(m\))? d[aeo] $")
_NAMING = re.compile(
    r"no?|num|numero|nome|id|ident|identificacao|codigo|boletim|perfil|individual|relatorio|ponto|furo"
)
_LATER = re.compile(rf"(?P<label>final|estabilizado|\d+ ?{_TIME}\b)\)?{_GAP}(?P<value>{_METRES})")
_NEXT = re.compile(rf"(?: ?\([^()]*\))? (?P<label>e|/) (?P<value>(?=\d+[.,]\d){_METRES})")
_DATUM = re.compile(r"(?i)\bR\.?N\.?[ -]?\d+\b(?![.,]\d)")


def text_of(line: Line, separator: str | None) -> str:
    """A row as one text. Where commas separate the cells, they may have cut `0,40` in two."""
    return ("," if separator == "," else " | ").join(cell for cell in line.typed if cell)[:_LONGEST]


def name_in(line: Line, text: str) -> str | None:
    """The borehole that a row of a page's heading names."""
    for named in _NAMED.finditer(text):
        code = NAME.match(text, named.start("name"))
        if (
            not code
            and (owned := _OF_THE_HOLE.search(folded(text[: named.start()])))
            and not _NAMING.fullmatch(owned[1])
        ):
            continue  # "Cota do furo: 100,50" and "Limite da sondagem: 15,45" name nothing
        return code[0] if code and len(code[0]) > len(named["name"]) else named["name"].rstrip(".-")
    for cell in filter(None, line.typed):
        name, rest = split_name(first_page_name(cell[:_LONGEST]))
        title = re.match(r"(?i)boletim|perfil|relat[oó]rio|sondagem|furo", cell)
        if name and (not rest or title or (cell.startswith(name) and any(facts_in(cell)))):
            codes = [each[0] for each in NAME.finditer(cell) if not each[0].lower().startswith(("furo", "sondagem"))]
            if len(codes) < 2:  # not a title that lists several
                return codes[0] if codes else name
    return None


def facts_in(text: str) -> Iterator[tuple[str, str, str]]:
    """The field, the label and the value of each fact. The value is empty where none follows the label."""
    plain = "".join(folded(letter)[:1] or " " for letter in text)  # letter for letter, to cut the text by its places
    for field, pattern in _PATTERNS.items():
        for match in pattern.finditer(plain):
            value = "" if match.groupdict().get("level") else text[slice(*match.span("value"))]
            yield field, text[slice(*match.span("label"))], value
            later: re.Match[str] | None = match
            while field == "water_depth_m" and value and later and (later := _later(plain, later.end())):
                yield field, text[slice(*later.span("label"))], text[slice(*later.span("value"))]
            if field == "level" and value and (datum := _DATUM.search(text, match.end())):
                yield "datum", "RN", datum[0]
    if ENDED.search(plain):
        yield "end", "", text.replace(" | ", " ")


def _later(plain: str, start: int) -> re.Match[str] | None:
    """A second reading of the water, straight after the first: `2,90 m; após 24 h: 2,10 m`, or `2,90 / 2,10`."""
    if following := _NEXT.match(plain, start):
        return following
    later = _LATER.search(plain, start)
    return later if later and re.fullmatch(r"[\W\d]*(?:em [\W\d]*)?(?:apos )?", plain[start : later.start()]) else None
