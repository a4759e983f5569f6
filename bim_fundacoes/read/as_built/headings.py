"""The headings of a survey, in Portuguese and English. Those of estacas.csv are among them."""

import re

from bim_fundacoes.read.names import folded

SYSTEMS = {"setting_out": ("x", "y"), "model": ("model_x", "model_y"), "map": ("east", "north")}
"""The two fields of each system of coordinates."""
NAME = "name "
"""What starts the field of each heading that may hold the piles' names."""

_FIELDS = {
    "x": "x|locacao x|out setting x",
    "y": "y|locacao y|out setting y",
    "model_x": "modelo? x",
    "model_y": "modelo? y",
    "east": "e|l?este|east|easting|e l?este|l?este x|e x",
    "north": "n|norte|north|northing|n norte|norte y|n y",
    "cutoff": "arrasamento|arrasamento (?:cota|nivel)|a c|ca|cutoff(?: level)?|cut (?:level )?off",
    "tip": "ponta|cota ponta|(?:level )?(?:tip|toe)",
    "length": "comprimento(?: util)?|compr?|length|l",
    "diameter": "diametro|diam|diameter|d|ø|φ",
    "plumb": "desaprumo|(?:out )?plumb",
    "rake": "inclinacao|rake",
}
_NAMES = re.compile(r"estaca|pile|nome|name|ponto|point|pt|id|marca|mark|descricao|description|codigo|code|guid")
_IDLE = re.compile(
    r"obs\w*|bloco|cap|tipo|type|direcao|situacao|cota terreno|locacao origem|este norte sistema|.*(?:entrada|versao).*"
)
_FILLER = re.compile(
    r"d[aeo]|of|as|no|coord\w*|utm|eixo|built|asbuilt|surveyed|measured|actual|real|final|campo|obra"
    r"|(?:executad|levantad|medid|construid|cravad)[oa]"
)
_UNIT = re.compile(r"[cm]m/m|%|°|(?<![a-z])(?:[cm]?m|metros|graus|deg|degrees|percent)(?![a-z])")
_SAME_UNIT = {"metros": "m", "graus": "°", "deg": "°", "degrees": "°", "percent": "%", "cm/m": "%"}


def field_of(heading: str) -> str | None:
    """A heading of the designed value, as `X projeto` is, names no field."""
    words = re.findall(r"[^\W_]+", _UNIT.sub(" ", _plain(heading)))
    key = " ".join(sorted(word for word in words if not _FILLER.fullmatch(word)))
    if key and all(map(_NAMES.fullmatch, key.split())):
        return NAME + key
    for field, pattern in _FIELDS.items():
        if re.fullmatch(pattern, " ".join(word for word in key.split() if word not in ("estaca", "pile"))):
            return field
    return f"idle {heading}" if _IDLE.fullmatch(key) else None


def unit_of(heading: str) -> str:
    """Empty if it states none."""
    unit = next(reversed(_UNIT.findall(_plain(heading))), "")
    return _SAME_UNIT.get(unit, str(unit))


def _plain(heading: str) -> str:
    """`N°` is a number, and not north."""
    return re.sub(r"\bn\.? ?°", "no", folded(heading))
