"""A deed (memorial descritivo) in running text. Every measure in it must belong to a side."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import groupby

from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.model.table import FARTHEST_M
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.lot.agreement import ends_at_its_corner
from bim_fundacoes.read.lot.angles import SEXAGESIMAL, azimuth_deg
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.lot.measured import from_coordinates, from_courses
from bim_fundacoes.read.names import folded
from bim_fundacoes.read.numbers import mark_of, number

_NUMBER = r"\d(?:[\d.,]{0,18}\d)?"
_WALKING = re.compile(r"\b(?:segu(?:e|indo)|deste|deflete|ate o|inicia|medindo|da frente aos fundos|thence)\b")
_COORDINATE = re.compile(rf"\b([NE]) ?(?:\([XY]\))? ?(?:[=:] ?|(?=\d{{6}}|\d{{1,3}}[.,]\d{{3}}[.,]\d))({_NUMBER}) ?m?")
_NOT_A_SIDE = re.compile(
    rf"(?:per[ií]metro|altitude|cota)[a-z ():=]{{0,12}}{_NUMBER} ?m|meridiano[^\d]{{0,20}}{SEXAGESIMAL}", re.I
)
_MEASURE = re.compile(
    rf"(?P<cue>(?i:azimute|azimuth|rumo|bearing)[a-z :]{{0,12}})?"
    rf"(?:\b(?P<before>[NS][EWOL]?) ?)?(?<![\d.,]){SEXAGESIMAL}"
    r"(?: ?\(?(?P<after>(?(before)[EWOL]?|[NS][EWOL]))\b)?"
    rf"|(?<![\d.,])(?P<length>{_NUMBER}) ?(?i:m|metros?)\b(?! quadrados)"
)
_UNMARKED = re.compile(r" ?\d\d?(?!\d|[.,]\d| ?(?i:m|metros?)\b)")  # minutes or seconds that lack their sign
_CORNER = re.compile(r"(?i:v[ée]rtice|ponto|marco)(?: denominado)? [\"“']?([A-Z-]{0,8}\d[\w-]{0,12}|[A-Z]\b)")
_CURVE = re.compile(r"\b(?:raio|em curva|em arco|desenvolvimento de)\b", re.I)


def is_prose(text: str) -> bool:
    """Whether it walks round a lot in words."""
    return len(_WALKING.findall(folded(text[:100_000]))) >= 2


def prose_lot(file: str, text: str, found: Findings) -> DescribedLot:
    """By its coordinates if every corner has them; else by its directions and distances."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if curve := _CURVE.search(text):
        raise refusal("lot_curved", at=message("lot_at_text", file=file, text=_excerpt(curve)))
    if re.search(r"\blatitude:? -?\d", text, re.I) and not _COORDINATE.search(text):
        raise refusal("lot_geographic", file=file)
    coordinates, names = list(_COORDINATE.finditer(text)), set(_CORNER.findall(text))
    rest = _NOT_A_SIDE.sub(" ", _COORDINATE.sub(" ", text))
    measures = [each for each in _MEASURE.finditer(rest) if each["length"] or each["m"] or each["cue"]]
    sides = max(sum(map(_is_length, measures)), sum(not each["length"] for each in measures))
    if len(coordinates) >= 6:
        pairs = [
            dict(zip((a[1], b[1]), (a, b), strict=True)) for a, b in _paired(file, coordinates, lambda each: each[1])
        ]
        east_m, north_m = (_numbers(file, [pair[axis] for pair in pairs], 2, coordinates) for axis in "EN")
        points_m = list(zip(east_m, north_m, strict=True))
        if len(set(points_m)) >= max(sides, len(names)):
            try:
                courses = _courses(file, text, measures)
            except InputError:
                found.warnings.append(message("lot_sides_unchecked", file=file))
            else:
                ends_at_its_corner(file, points_m, list(enumerate(courses)))
            own = _corners(text, coordinates[0].start())
            return from_coordinates(file, points_m, own if len(own) == len(set(points_m)) else ())
    return from_courses(file, _courses(file, text, measures), _corners(rest, measures[0].start()), found)


def _corners(text: str, first_measure: int) -> list[str]:
    """Their names; none unless they come in order, from a corner that is named before anything is measured."""
    named = list(_CORNER.finditer(text))
    walked = [name for name, _ in groupby(each[1] for each in named)]
    names = list(dict.fromkeys(walked))
    return names if named and named[0].start() < first_measure and walked in (names, [*names, names[0]]) else []


def _courses(file: str, text: str, measures: Sequence[re.Match[str]]) -> list[XY]:
    """The azimuth and the length of each side. The angles between sides are not directions."""
    directed = re.search(r"azimut|\brumo|bearing", text, re.I) or any(each["after"] for each in measures)
    if all(map(_is_length, measures)) or (not directed and re.search("defle|[âa]ngulo", text, re.I)):
        raise refusal("lot_deed_no_sides", file=file)
    courses = [sorted(pair, key=_is_length) for pair in _paired(file, measures, _is_length)]
    if len(courses) < 3:
        raise refusal("lot_deed_no_sides", file=file)
    bearings = bool(re.search(r"\b(?:rumo|bearing)", text, re.I)) and not re.search("azimut", text, re.I)
    azimuths_deg = [_azimuth_deg(file, angle, bearings=bearings) for angle, _ in courses]
    lengths = [length for _, length in courses]
    return list(zip(azimuths_deg, _numbers(file, lengths, "length", lengths), strict=True))


def _is_length(measure: re.Match[str]) -> bool:
    return bool(measure["length"])


def _paired(
    file: str, found: Sequence[re.Match[str]], kind_of: Callable[[re.Match[str]], object]
) -> list[tuple[re.Match[str], re.Match[str]]]:
    """Two by two, one of each kind, and always in the same order."""
    kinds = list(map(kind_of, found))
    for place, kind in enumerate(kinds):
        if (place and kind == kinds[place - 1]) or (place == len(kinds) - 1 and place % 2 == 0):
            raise refusal("lot_deed_unpaired", file=file, text=_excerpt(found[place]))
    return list(zip(found[::2], found[1::2], strict=True))


def _azimuth_deg(file: str, angle: re.Match[str], *, bearings: bool) -> float:
    by_azimuth = (angle["cue"] or "").lower().startswith("az")
    quadrant = "" if by_azimuth else (angle["before"] or "") + (angle["after"] or "")
    value = azimuth_deg(angle, quadrant)
    unmarked = _UNMARKED.match(angle.string, angle.end())
    if value is None or unmarked or (bearings and not quadrant):
        raise refusal("lot_angle_bad", at=file, value=quoted(angle[0] + (unmarked[0] if unmarked else "")))
    return value


def _numbers(file: str, found: Sequence[re.Match[str]], group: int | str, like: Sequence[re.Match[str]]) -> list[float]:
    """With the decimal mark that those `like` them show."""
    mark = mark_of((message("lot_at_text", file=file, text=_excerpt(each)), [each[group]]) for each in like)
    values = []
    for each in found:
        if not (value := number(each[group], mark)) or value > FARTHEST_M:
            raise refusal("lot_deed_unpaired", file=file, text=_excerpt(each))
        values.append(value)
    return values


def _excerpt(found: re.Match[str]) -> str:
    return quoted(found.string[max(found.start() - 20, 0) : found.end() + 15])
