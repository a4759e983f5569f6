"""The optional columns of an SPT table: each borehole's position, mouth level and water, on any of its rows."""

import math
import re
from collections.abc import Sequence

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.soil_settings import BoreholeFacts
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.names import squeezed
from bim_fundacoes.read.numbers import number, small_number
from bim_fundacoes.read.table import Row, TextTable, is_blank

FACT_HEADINGS = {
    "x_m": "xm",
    "y_m": "ym",
    "mouth_m": "mouthm",
    "water_depth_m": "(water(depth)?|(prof(undidade)?(do)?)?(na|nivel(d|de|da)agua))m?",
}
_DRY = re.compile(r"seco|dry|nfe|nfo|nao(foi)?(encontrado|observado|atingido)")
_FARTHEST_M = {"x_m": 1e8, "y_m": 1e8, "mouth_m": 1e4}


def facts_in(table: TextTable, name: str, rows: Sequence[Row], found: Findings) -> BoreholeFacts:
    """What the rows of one borehole say of it."""
    x_m, y_m, mouth_m = (_only_value(table, name, rows, field, found) for field in _FARTHEST_M)
    water_m = _water_m(table, name, rows, found)
    dry = water_m == math.inf
    return BoreholeFacts(name=name, x_m=x_m, y_m=y_m, mouth_m=mouth_m, water_depth_m=None if dry else water_m, dry=dry)


def _cells(rows: Sequence[Row], field: str) -> dict[str, Row]:
    """Each distinct cell that is filled in, with the first row that has it."""
    cells: dict[str, Row] = {}
    for row in rows:
        if not is_blank(cell := row.cells.get(field, "")):
            cells.setdefault(cell, row)
    return cells


def _metres(cell: str) -> float | None:
    """A lone mark is the decimal one; thousands may be grouped where that is plain, as in `7.394.000,25`."""
    text = re.sub(r"(?<=\d) ?m$", "", cell)
    return next((each for each in (small_number(text), number(text, ","), number(text, ".")) if each is not None), None)


def _only_value(table: TextTable, name: str, rows: Sequence[Row], field: str, found: Findings) -> float | None:
    if not (cells := _cells(rows, field)):
        return None
    value, *others = set(map(_metres, cells))
    if value is not None and not others and abs(value) <= _FARTHEST_M[field]:
        return value
    code = "spt_bad_mouth" if field == "mouth_m" else "spt_bad_position"
    values, heading = listed([quoted(cell) for cell in cells]), quoted(table.headings[field])
    found.problems.append(message(code, file=table.file, borehole=name, values=values, heading=heading))
    return None


def _water_m(table: TextTable, name: str, rows: Sequence[Row], found: Findings) -> float | None:
    """The shallowest reading (project rule); infinite in a dry hole."""
    cells, depths_m = _cells(rows, "water_depth_m"), set()
    for cell, row in cells.items():
        depth_m = math.inf if _DRY.fullmatch(squeezed(cell)) else _metres(cell)
        if depth_m is None or depth_m < 0:
            heading = quoted(table.headings["water_depth_m"])
            found.problems.append(message("spt_bad_water", at=table.at(row), value=quoted(cell), heading=heading))
        else:
            depths_m.add(depth_m)
    if len(depths_m) > 1:
        values = listed([quoted(cell) for cell in cells])
        found.warnings.append(message("spt_water_shallowest", file=table.file, borehole=name, values=values))
    return min(depths_m, default=None)
