"""Where a load table puts each column, and its section: `b` lies along x and `h` along y, before its angle."""

import math
import re
from collections.abc import Sequence

from shapely import Point, Polygon, box

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.table import FARTHEST_M
from bim_fundacoes.read.cells import is_blank
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.loads.headings import PLACING, Heading, split_unit
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import Entry, Footprint
from bim_fundacoes.read.loads.rows import Rows
from bim_fundacoes.read.names import folded
from bim_fundacoes.read.numbers import small_number
from bim_fundacoes.read.table import Row
from bim_fundacoes.read.units import LENGTH_M

_POSITION = ("x_m", "y_m", "base_m")
_SIDES_M = (0.05, 20.0)  # of a column (project rule)
_RECTANGLE = re.compile(r"(?:r|ret\.?)? ?\(?([\d.,]+) ?[x×*/] ?([\d.,]+)\)?")
_CIRCLE = re.compile(r"(?:[øφ⌀dc]|diam\.?|fi) ?=? ?([\d.,]+)")


def place(rows: Rows, headings: Sequence[Heading], keys: Loads | None, found: Findings) -> list[Message]:
    """Gives the entries their positions, angles and sections. Returns why some of these could not be read."""
    placer = _Placer(rows, headings, keys, found)
    for entry in rows.entries.values():
        placer.place(entry)
    return placer.doubts


class _Placer:
    def __init__(self, rows: Rows, headings: Sequence[Heading], keys: Loads | None, found: Findings) -> None:
        self.rows, self.found = rows, found
        self.headings = {each.field: each for each in headings if each.field in PLACING and each.key in rows.given}
        self.doubts: list[Message] = []
        self.metres: dict[str, float] = {}
        self.unitless: dict[str, str] = {}
        for field, heading in self.headings.items():
            key = "position_unit" if field in _POSITION else "section_unit"
            if metres := LENGTH_M.get(heading.unit or getattr(keys, key, None) or ""):
                self.metres[field] = metres
            elif field != "angle_deg" and not any(split_unit(row.cells[field])[1] for row in rows.table.rows):
                self.unitless[field] = key
        for key in dict.fromkeys(self.unitless.values()):
            texts = [quoted(self.headings[field].text) for field, own in self.unitless.items() if own == key]
            self.doubts.append(message("loads_no_length_unit", file=rows.table.file, headings=listed(texts), key=key))

    def place(self, entry: Entry) -> None:
        cells = self._cells(entry)
        x_m, y_m, base_m, entry.angle_deg = (self._figure(cells, field) for field in (*_POSITION, "angle_deg"))
        if x_m is not None and y_m is not None:
            entry.position_m = (x_m, y_m)
        elif len(lacking := {"x_m", "y_m"} - cells.keys()) == 1 and lacking <= self.metres.keys():
            heading = quoted(self.headings[lacking.pop()].text)
            self.found.problems.append(message("loads_value_blank", at=entry.at, heading=heading))
        if (shape := self._shape(entry, cells)) is None:
            return
        entry.area_m2 = shape.area
        if entry.position_m:
            frame = Frame(*entry.position_m, angle_rad=math.radians(entry.angle_deg or 0.0))
            entry.section = Footprint(as_outline(frame.outward(as_outline(shape)).round(6) + 0.0), base_m)

    def _cells(self, entry: Entry) -> dict[str, tuple[Row, str]]:
        """What any of the column's rows gives. They must agree."""
        cells: dict[str, tuple[Row, str]] = {}
        for row in self.rows.rows[entry.name]:
            for field in self.headings:
                if field in self.unitless or is_blank(cell := row.cells[field]):
                    continue
                first = cells.setdefault(field, (row, cell))[1]
                if first != cell and (
                    self.rows.number(cell) is None or self.rows.number(cell) != self.rows.number(first)
                ):
                    at, heading = self.rows.table.at(row), quoted(self.headings[field].text)
                    self.found.problems.append(message("loads_two_positions", entry.name, at=at, heading=heading))
        return cells

    def _figure(self, cells: dict[str, tuple[Row, str]], field: str) -> float | None:
        """A coordinate in metres, or an angle in degrees."""
        if field not in cells:
            return None
        row, cell = cells[field]
        if field == "angle_deg":
            value, scale, most = small_number(cell.rstrip("°º ") if cell[-1] in "°º" else cell), 1.0, 360.0
        else:
            value = small_number(cell) if field == "base_m" and self.metres.get(field) == 1 else self.rows.number(cell)
            scale, most = self.metres.get(field, math.nan), FARTHEST_M
        if value is not None and abs(value * scale) <= most:
            return round(value * scale, 9)
        fault = message(
            "number_bad", at=self.rows.table.at(row), heading=quoted(self.headings[field].text), value=quoted(cell)
        )
        (self.doubts if field == "base_m" else self.found.problems).append(fault)
        return None

    def _shape(self, entry: Entry, cells: dict[str, tuple[Row, str]]) -> Polygon | None:
        """About the origin."""
        given = [
            [round(side, 6) for field in fields for side in self._sides_m(field, cells[field][1])]
            for fields in (("b_m", "h_m"), ("section",), ("diameter_m",))
            if cells.keys() >= {*fields}
        ]
        if len({tuple(sorted(each)) for each in given if not any(map(math.isnan, each))}) > 1:
            self.doubts.append(message("loads_two_sections", entry.name, at=entry.at))
            return None
        sides_m = given[0] if given else []
        if sides_m and all(_SIDES_M[0] <= side <= _SIDES_M[1] for side in sides_m):
            if len(sides_m) == 1:
                return Point(0, 0).buffer(sides_m[0] / 2, quad_segs=8)
            return box(-sides_m[0] / 2, -sides_m[1] / 2, sides_m[0] / 2, sides_m[1] / 2)
        if written := [cells[field] for field in ("section", "b_m", "h_m", "diameter_m") if field in cells]:
            at, value = self.rows.table.at(written[0][0]), quoted(" x ".join(cell for _, cell in written))
            self.doubts.append(message("loads_bad_section", entry.name, at=at, value=value))
        return None

    def _sides_m(self, field: str, cell: str) -> list[float]:
        """Two sides, or one side or diameter; NaN for what cannot be read."""
        words, unit = split_unit(cell)
        metres = LENGTH_M.get(unit) or self.metres.get(field, math.nan)
        figures: Sequence[str] = [words]
        if field == "section":
            form = _RECTANGLE.fullmatch(folded(words)) or _CIRCLE.fullmatch(folded(words))
            figures = form.groups() if form else [""]
        return [(small_number(each) or math.nan) * metres for each in figures]
