"""Blow counts and soil descriptions of an SPT log (sondagem), as drillers write them."""

import re
import unicodedata

from bim_fundacoes.methods.soil.coefficients import SOILS
from bim_fundacoes.methods.soil.english import in_portuguese

SOIL_CLASSES = tuple(SOILS)
UNKNOWN = "unknown"

_NUMBER = r"\d+(?:[.,]\d+)?"
_INCREMENT = re.compile(rf"(?P<blows>\d+|p[hmp]?)(?:/(?P<cm>{_NUMBER})(?:cm)?)?")
_MOST_BLOWS = 500  # above this it is no blow count: a spreadsheet turns 30/8 into a date near 45000
_LONGEST_DRIVE_CM = 300

_STEMS = {  # with the short forms of a crowded log: "areia silt.", "silte arg."
    "areia": r"areno|areia|\baren\b",
    "silte": r"silto|silte|siltic|\bsilt\b",
    "argila": r"argilo|argila|\barg(?:il)?\b",
}
_PREFIXES = {"areia": "areno", "silte": "silto", "argila": "argilo"}


def blow_count(text: str) -> float:
    """N, in blows per 30 cm and not capped. Raises ValueError for a blank or anything else that is not a count.

    A lone number is N itself. `30/15` is 30 blows in 15 cm, so 60. Of a series (`4 6 7`, `25/15 30/8`) the first
    increment is dropped. `P`, `PH` and `PM` sank under their own weight: no blows. `>50` and `50+` are 50.
    """
    if lone := re.fullmatch(rf"(?:>=?|≥)?\s*({_NUMBER})\s*\+?", text.strip()):
        increments = _within_reason(text, [(float(lone[1].replace(",", ".")), 30.0)])
    else:
        increments = increments_of(text)
    kept = increments[1:] or increments
    return 30 * sum(blows for blows, _ in kept) / max(sum(cm for _, cm in kept), 1)


def _within_reason(text: str, increments: list[tuple[float, float]]) -> list[tuple[float, float]]:
    if any(blows > _MOST_BLOWS or cm > _LONGEST_DRIVE_CM for blows, cm in increments):
        raise ValueError(f"{text!r} is too large for a blow count")
    return increments


def increments_of(text: str) -> list[tuple[float, float]]:
    """The blows and the centimetres of each increment of a drive. Raises ValueError as `blow_count` does."""
    plain = re.sub(r"\s*/\s*", "/", text.strip().lower())
    plain = re.sub(r"\s+cm", "cm", plain)
    plain = re.sub(r"(/\S+)(?:\s+-)+$", r"\1", plain)  # "30/8 - -": the drive stopped, and dashes fill the rest
    increments = []
    for word in re.split(r"\s*[-+;|]\s*|,?\s+", plain):
        if not (found := _INCREMENT.fullmatch(word)):
            raise ValueError(f"{plain!r} is not a blow count")
        blows = float(found["blows"]) if found["blows"].isdigit() else 0.0
        increments.append((blows, float((found["cm"] or "15").replace(",", "."))))
    if len(increments) > 3:
        raise ValueError(f"{plain!r} has more than three increments")
    if len(increments) == 2 and "/" not in plain:
        # A drive ends after two whole increments only in hard ground. Otherwise the pair is probably the first and
        # the last 30 cm, and reading it as increments would double N.
        (first, _), (second, _) = increments
        if 0 < second < 30 and first + second < 50:
            raise ValueError(f"{plain!r} may be two increments, or the first and the last 30 cm")
    return _within_reason(text, increments)


def _plain(description: str) -> str:
    """Lower case with no accents, less what the description denies ("sem pedregulhos")."""
    letters = unicodedata.normalize("NFKD", in_portuguese(description.replace("_", " ")).lower())
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"\b(?:sem|nao)\s+(?:mat(?:eria|erial|\.)\s*)?[a-z]+", " ", text)


def soil_class(description: str) -> str:
    """One of `SOIL_CLASSES`, or "unknown" when the description names no sand, silt or clay (project rule).

    The first of the three to be named is the main soil. The others qualify it in their order, a "pouco" one last.
    In "solo argiloso com areia" the sand is not the main soil, and nothing else is named: that too is "unknown".
    """
    text = _plain(description)
    main = re.search(r"\b(areia|silte|argila)s?\b", text)
    if not main or any(re.search(stems, text[: main.start()]) for soil, stems in _STEMS.items() if soil != main[1]):
        return UNKNOWN
    rest = text[main.end() :]
    ranked = []
    for soil, stems in _STEMS.items():
        if soil != main[1] and (found := re.search(stems, rest)):
            slight = re.search(r"\bpouc[oa]\s+(?:de\s+)?[a-z-]*$", rest[: found.start()])
            ranked.append((bool(slight), found.start(), _PREFIXES[soil]))
    if not ranked:
        return "areia_com_pedregulhos" if main[1] == "areia" and "pedregulh" in text else main[1]
    qualifiers = "_".join(prefix for *_, prefix in sorted(ranked))
    return f"{main[1]}_{qualifiers}{'so' if main[1] == 'silte' else 'sa'}"


def is_fill(description: str) -> bool:
    """Whether it is made ground (aterro), rubble or refuse."""
    return bool(re.search(r"\b(?:aterro|entulho|lixo)", _plain(description)))


def gives_no_friction(description: str) -> bool:
    """Fill, rubble, peat, topsoil, organic soil and whatever has no class give a pile no friction (project rule)."""
    organic = re.search(r"\b(?:turf|organic|org\b|(?:camada|capa|solo|terra) vegetal)", _plain(description))
    return bool(organic) or is_fill(description) or soil_class(description) == UNKNOWN
