"""A lot as a table: its corners' coordinates, or a deed's directions and distances."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.model.table import FARTHEST_M
from bim_fundacoes.read.cells import StoredDate, StoredNumber
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.lot.agreement import ends_at_its_corner
from bim_fundacoes.read.lot.angles import cell_azimuth_deg
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.lot.measured import from_coordinates, from_courses
from bim_fundacoes.read.names import folded, name_key
from bim_fundacoes.read.numbers import decimal_mark, number
from bim_fundacoes.read.sheets import Sheet, read_sheets
from bim_fundacoes.read.table import Row, TextTable, has_header, is_blank, table_in
from bim_fundacoes.read.units import LENGTH_M

_WORDS = {
    "east": "e|x|l?este|east|easting|abscissa",
    "north": "n|y|norte|north|northing|ordenada",
    "name": "vertices?|vert|pontos?|pto?|marcos?|estacao|nome|codigo|id|name|vertex|corner|point",
    "start": "de|from|re|lados?|side|trecho|segmento|alinhamento",
    "end": "para|to|vante",
    "direction": "azimutes?|azimuth|azim|az|rumos?|bearing",
    "minutes": "min|minutos|minutes",
    "seconds": "seg|segundos|seconds",
    "quadrant": "quadrante|quadrant",
    "distance": "distancias?|dist|distance|comprimento|length",
    "radius": "raio|radius",
    "latitude": "lat|latitude",
    "longitude": "lon|long|longitude",
}
_IDLE = re.compile(r"coord\w*|utm|sirgas|sad|[cm]?m|metros|do|plan[oa]s?|horizontal|graus|deg|degrees|decimais|gms|dms")
_COORDINATES, _COURSES, _GEOGRAPHIC = ("east", "north"), ("direction", "distance"), ("latitude", "longitude")
_OF_A_SIDE = ("name", "start", "end", "minutes", "seconds", "quadrant")
_SUMMARY = re.compile(r"(?:area|perimetro|perimeter)(?: total| d[aeo] \w+)? ?(?:[:=(].*)?")


def tabled_lot(path: Path, found: Findings) -> DescribedLot:
    """Coordinates are taken where a table has both, unless only its first row has them."""
    sheets = read_sheets(path, found, headings_in=lambda cells: len(set(map(_field, cells)) - {None}))
    has_courses = _has(sheets, _COURSES)
    if _has(sheets, _COORDINATES):
        own = Findings()
        table = _table(sheets, _COORDINATES, ("name",), own)
        if not has_courses:
            found.warnings += own.warnings
            return from_coordinates(table.file, _points_m(table), _names(table))
        if not all(is_blank(row.cells["east"]) for row in table.rows[1:]):
            return _of_both(sheets, table, found)
    if has_courses:
        return _of_courses(_table(sheets, _COURSES, _OF_A_SIDE, found), found)
    if _has(sheets, _GEOGRAPHIC):
        raise refusal("lot_geographic", file=path.name)
    raise refusal("lot_no_headings", file=path.name, seen=quoted(" | ".join(sheets[0].rows[0].cells)))


@lru_cache(maxsize=1024)
def _field(heading: str) -> str | None:
    """`Coord. N (Y)` and `Norte (m)` are both the northing."""
    words = [word for word in re.findall(r"[a-z]+", folded(heading)) if not _IDLE.fullmatch(word)]
    if not words or folded(heading).replace(".", "") in ("no", "n°"):  # nº, a number
        return None
    return next((field for field, names in _WORDS.items() if all(re.fullmatch(names, word) for word in words)), None)


def _has(sheets: Sequence[Sheet], required: Sequence[str]) -> bool:
    return any(has_header(sheet, _field, required) for sheet in sheets)


def _table(sheets: Sequence[Sheet], required: Sequence[str], optional: Sequence[str], found: Findings) -> TextTable:
    """With no unit after its numbers. A side with a radius is a curve, which its two ends do not describe."""
    used = (*required, *optional, "radius")
    table = table_in(
        sheets, found, recognise=lambda heading: _field(heading) if _field(heading) in used else None, required=required
    )
    if curved := [row for row in table.rows if re.search("[1-9]", row.cells.get("radius", ""))]:
        raise refusal("lot_curved", at=table.at(curved[0]))
    in_metres = [
        field for field in (*_COORDINATES, "distance") if field in table.headings and _metres(table, field) == 1
    ]
    rows = [replace(row, cells=row.cells | {x: _bare(row.cells[x]) for x in in_metres}) for row in table.rows]
    while len(rows) > 1 and _SUMMARY.fullmatch(folded(next(filter(None, rows[-1].cells.values()), ""))):
        rows.pop()  # the area and the perimeter, under the table
    return replace(table, rows=tuple(rows))


def _bare(cell: str) -> str:
    return cell if isinstance(cell, StoredNumber | StoredDate) else re.sub(r"(?<=\d) ?[mM]$", "", cell)


def _metres(table: TextTable, field: str) -> float:
    """Surveys are in metres unless a heading says otherwise."""
    return next((LENGTH_M[x] for x in re.findall("[a-z]+", folded(table.headings[field])) if x in LENGTH_M), 1.0)


def _column(table: TextTable, rows: Sequence[Row], field: str, read: Callable[[str], float | None]) -> list[float]:
    code = "lot_angle_bad" if field == "direction" else "number_bad"
    values, heading = [read(row.cells[field]) for row in rows], quoted(table.headings[field])
    if bad := [row for row, value in zip(rows, values, strict=True) if value is None]:
        raise InputError(message(code, at=table.at(x), value=quoted(x.cells[field]), heading=heading) for x in bad[:20])
    return [value for value in values if value is not None]


def _length_reader(table: TextTable, field: str, mark: str, above_m: float) -> Callable[[str], float | None]:
    metres = _metres(table, field)

    def read(cell: str) -> float | None:
        value = number(cell, mark)
        return value * metres if value is not None and above_m < value * metres <= FARTHEST_M else None

    return read


def _points_m(table: TextTable) -> list[XY]:
    if re.search("[°º]", table.rows[0].cells["east"]):
        raise refusal("lot_geographic", file=table.file)
    mark = decimal_mark(table, _COORDINATES)
    east_m, north_m = (
        _column(table, table.rows, field, _length_reader(table, field, mark, -FARTHEST_M)) for field in _COORDINATES
    )
    return list(zip(east_m, north_m, strict=True))


def _of_both(sheets: Sequence[Sheet], corners: TextTable, found: Findings) -> DescribedLot:
    """The sides verify the coordinates, and tell whether a row has those of its side's start or of its end."""
    points_m, names, own = _points_m(corners), _names(corners), Findings()
    of_sides = not any(names) or "estacao" in folded(corners.headings["name"])  # a station is where a side starts
    try:
        table = _table(sheets, (*_COORDINATES, *_COURSES), _OF_A_SIDE, own)
        places = [place for place, row in enumerate(table.rows) if _is_side(row)]
        courses = _courses(table, [table.rows[place] for place in places])
    except InputError:
        courses = []
    if not courses or len(table.rows) != len(points_m):
        found.warnings.append(message("lot_sides_unchecked", file=corners.file))
        return from_coordinates(corners.file, points_m, () if of_sides else names)
    found.warnings += own.warnings
    ends = ends_at_its_corner(table.file, points_m, list(zip(places, courses, strict=True)))
    if of_sides:
        names = _starts(table.rows) if places[0] == 0 else []
        points_m = [points_m[-1], *points_m[:-1]] if ends and names else points_m
    return from_coordinates(table.file, points_m, names)


def _names(table: TextTable) -> list[str]:
    return [row.cells.get("name", "") for row in table.rows]


def _of_courses(table: TextTable, found: Findings) -> DescribedLot:
    """A row is the side that starts at its corner; or that ends there, if the first row has only a corner."""
    rows, names = table.rows, _starts(table.rows)
    if len(rows) > 1 and not _is_side(rows[-1]):
        rows, names = rows[:-1], names[:-1]
    elif len(rows) > 1 and not _is_side(rows[0]) and name_key(names[0]) == name_key(names[-1]) != "":
        rows, names = rows[1:], names[:-1]
    for (above, row), start in zip(pairwise(rows), names[1:], strict=True):
        if (end := above.cells.get("end")) and start and name_key(end) != name_key(start):
            raise refusal("lot_sides_apart", at=table.at(row), start=quoted(start), end=quoted(end))
    return from_courses(table.file, _courses(table, rows), names, found)


def _is_side(row: Row) -> bool:
    return not all(is_blank(row.cells.get(field, "")) for field in _COURSES)


def _courses(table: TextTable, rows: Sequence[Row]) -> list[XY]:
    """The azimuth and the length of each side. Minutes, seconds and the quadrant may have columns of their own."""
    heading = folded(table.headings["direction"])
    bearing = bool(re.search("rumo|bearing", heading))
    decimal = bool(re.search("grau|deg|decima|°", heading)) and not re.search("['’′\"]|[gd]ms", heading)
    whole = [replace(row, cells=row.cells | {"direction": _direction(row)}) for row in rows]
    azimuths_deg = _column(
        table, whole, "direction", lambda cell: cell_azimuth_deg(cell, bearing=bearing, decimal=decimal)
    )
    mark = decimal_mark(table, ["distance"])
    lengths_m = _column(table, rows, "distance", _length_reader(table, "distance", mark, 0.0))
    return list(zip(azimuths_deg, lengths_m, strict=True))


def _direction(row: Row) -> str:
    minutes, seconds, quadrant = (row.cells.get(field, "") for field in ("minutes", "seconds", "quadrant"))
    return " ".join(filter(None, (row.cells["direction"], minutes or (seconds and "0"), seconds, quadrant)))


def _starts(rows: Sequence[Row]) -> list[str]:
    """Beside the corners' names, `Lado` may only say `Frente` or `Fundos`."""
    sides, names = ([row.cells.get(field, "") for row in rows] for field in ("start", "name"))
    starts = list(map(_start_of, sides))
    return starts if any(sides) and (starts != sides or "end" in rows[0].cells or not all(names)) else names


def _start_of(side: str) -> str:
    """`V1` of `V1-V2` or `V1 a V2`, but the whole of `M-01`."""
    ends = re.fullmatch(r"(.*\d|[A-Z])(?: (?:a|ao|to) | ?[-–/>→]+ ?)(.*\d|[A-Z])", side)
    return ends[1] if ends and ends[1][0].isdigit() == ends[2][0].isdigit() else side
