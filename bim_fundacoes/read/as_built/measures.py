"""The numbers of a survey's rows, in metres, and what they say of a pile besides its position."""

import math
import re
from collections.abc import Mapping

from bim_fundacoes.model.as_built import Surveyed
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.read.as_built.headings import SYSTEMS, unit_of
from bim_fundacoes.read.cells import is_blank
from bim_fundacoes.read.findings import Findings, quoted
from bim_fundacoes.read.numbers import decimal_mark, number, small_number
from bim_fundacoes.read.table import Row, TextTable
from bim_fundacoes.read.units import LENGTH_M

_COORDINATES = tuple(field for pair in SYSTEMS.values() for field in pair)
_PLACE_M = LENGTH_M | {"": 1.0}  # a wrong unit cannot fit the design
_UNITS: dict[str, Mapping[str, float]] = {
    **dict.fromkeys((*_COORDINATES, "cutoff", "tip"), _PLACE_M),
    **dict.fromkeys(("length", "diameter"), LENGTH_M),
    "rake": {"°": math.pi / 180},
}
_SLOPES = {"%": 0.01, "mm/m": 0.001, "°": math.pi / 180}
_ONE_IN = re.compile(r"1 ?[/:] ?(\d+)")
_FARTHEST_CUTOFF_M = 3.0
_STEEPEST = 0.2
_SIZE_RATIOS = {"length": 5.0, "diameter": 2.0}  # from the designed size, either way
_ROUNDING_M, _ROUNDING_RAD = 0.002, math.radians(0.051)  # of estacas.csv


class Measures:
    """Reads the cells of one table. A faulty cell is reported to `found`, and read as blank."""

    def __init__(self, table: TextTable, found: Findings) -> None:
        self._table, self._found = table, found
        fields = [field for field in _UNITS if field in table.headings]
        if unknown := [field for field in fields if unit_of(table.headings[field]) not in _UNITS[field]]:
            raise InputError(
                message("as_built_unit", file=table.file, heading=quoted(table.headings[field]), units=_units(field))
                for field in unknown
            )
        self._mark = _mark(table, fields)

    def pairs(self, row: Row) -> dict[str, XY]:
        """The coordinates that the row gives, by system."""
        pairs = {}
        for system, fields in SYSTEMS.items():
            x_m, y_m = (self._value(row, field) for field in fields)
            blank = [field for field in fields if is_blank(row.cells.get(field, ""))]
            if x_m is not None and y_m is not None:
                pairs[system] = x_m, y_m
            elif len(blank) == 1:
                self._fault("as_built_half_pair", row, next(field for field in fields if field not in blank))
        return pairs

    def surveyed(self, row: Row, pile: PilePlan, at_m: XY) -> Surveyed:
        cutoff_m = self._value(row, "cutoff")
        if cutoff_m is not None and abs(cutoff_m - pile.cutoff_m) > _FARTHEST_CUTOFF_M:
            self._fault("as_built_level_far", row, "cutoff", designed_m=pile.cutoff_m)
        diameter_m = self._value(row, "diameter")
        return Surveyed(
            name=pile.name,
            x_m=at_m[0],
            y_m=at_m[1],
            cutoff_m=cutoff_m,
            length_m=self._length_m(row, pile, pile.cutoff_m if cutoff_m is None else cutoff_m),
            diameter_m=self._size_m(row, "diameter", diameter_m, pile.diameter_m, "diameter"),
            out_of_plumb=self._out_of_plumb(row, pile),
        )

    def _length_m(self, row: Row, pile: PilePlan, cutoff_m: float) -> float | None:
        """The shorter of those that the length and the level of the tip give."""
        length_m, tip_m, cos = self._value(row, "length"), self._value(row, "tip"), math.cos(pile.rake_rad)
        below_m = {
            "length": None if length_m is None else length_m - (cutoff_m - pile.cutoff_m) / cos,
            "tip": None if tip_m is None else (pile.cutoff_m - tip_m) / cos,
        }
        sizes_m = (self._size_m(row, field, each_m, pile.length_m, "length") for field, each_m in below_m.items())
        return min(filter(None, sizes_m), default=None)

    def _size_m(self, row: Row, field: str, size_m: float | None, designed_m: float, kind: str) -> float | None:
        if size_m is None:
            return None
        if not designed_m / _SIZE_RATIOS[kind] <= size_m <= designed_m * _SIZE_RATIOS[kind]:
            self._fault("as_built_size_far", row, field, size_m=size_m, designed_m=designed_m)
        return designed_m if abs(size_m - designed_m) <= _ROUNDING_M else size_m

    def _out_of_plumb(self, row: Row, pile: PilePlan) -> float | None:
        """A rake that is the designed one measures nothing: estacas.csv comes with it."""
        slopes, rake_rad = [], self._value(row, "rake")
        if rake_rad is not None and abs(rake_rad - pile.rake_rad) > _ROUNDING_RAD:
            slopes.append(math.tan(min(abs(rake_rad - pile.rake_rad), 1.0)))
        if not is_blank(cell := row.cells.get("plumb", "")):
            slope = _slope(cell, unit_of(self._table.headings["plumb"]))
            if slope is None or slope > _STEEPEST:
                self._fault("as_built_plumb", row, "plumb")
            slopes.append(slope or 0.0)
        return max(slopes, default=None)

    def _value(self, row: Row, field: str) -> float | None:
        if is_blank(cell := row.cells.get(field, "")):
            return None
        if (value := number(cell, self._mark)) is None:
            self._fault("as_built_not_number", row, field)
            return None
        return value * _UNITS[field][unit_of(self._table.headings[field])]

    def _fault(self, code: str, row: Row, field: str, **values: float) -> None:
        heading, value = quoted(self._table.headings[field]), quoted(row.cells[field])
        self._found.problems.append(message(code, at=self._table.at(row), heading=heading, value=value, **values))


def _units(field: str) -> str:
    return ", ".join(f"({unit})" for unit in _UNITS[field] if unit)


def _mark(table: TextTable, fields: list[str]) -> str:
    """Coordinates to the millimetre all look like `12.345`. Their mark is the decimal one, or they fit no design."""
    try:
        return decimal_mark(table, fields)
    except InputError as error:
        if error.problems[0].code != "number_ambiguous":
            raise
        return "," if "," in str(dict(error.problems[0].values)["value"]) else "."


def _slope(cell: str, unit: str) -> float | None:
    """Of `1/150`, `0,8 %`, or a number in the heading's unit."""
    if one_in := _ONE_IN.fullmatch(cell):
        return 1 / int(one_in[1]) if int(one_in[1]) else None
    own = next((each for each in _SLOPES if cell.endswith(each)), "")
    value = small_number(cell.removesuffix(own).strip())
    if value == 0:
        return 0.0
    return None if value is None or (own or unit) not in _SLOPES else abs(value) * _SLOPES[own or unit]
