"""The lot's corners and sides, and the parts of it that foundations must keep out of."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from shapely import LineString, MultiLineString, Polygon

from bim_fundacoes.model.plane import XY, Outline


@dataclass(frozen=True)
class Street:
    """What a side faces when it is not a neighbour. With no `min_divisa_m`, piles keep the usual distance."""

    name: str = ""
    min_divisa_m: float | None = None


@dataclass(frozen=True)
class Side:
    """From one corner of the lot to the next, with the points of its curve between them if it has one."""

    points_m: tuple[XY, ...]
    street: Street | None = None

    @property
    def line(self) -> LineString:
        return LineString(self.points_m)

    def divisa_m(self, usual_m: float) -> float:
        """The least distance from a pile's axis, given that which its rig usually needs."""
        return self.street.min_divisa_m if self.street and self.street.min_divisa_m is not None else usual_m


@dataclass(frozen=True)
class KeepOut:
    """An area, or a line, from which all concrete stays `clearance_m` away in plan, at whatever depth.

    One round a built pile that has lost its column has that pile's name, and the name of the `cap` that it had.
    """

    name: str
    points_m: tuple[XY, ...]
    closed: bool
    clearance_m: float = 0.0
    cap: str = ""

    @property
    def shape(self) -> Polygon | LineString:
        return Polygon(self.points_m) if self.closed else LineString(self.points_m)


def neighbours_line(sides: Sequence[Side]) -> MultiLineString | None:
    """The part of the divisa that faces neighbours, if any does."""
    lines = [side.points_m for side in sides if not side.street]
    return MultiLineString(lines) if lines else None


def corner_name(number: int) -> str:
    """Of a corner of the lot, counted from 0."""
    return f"D{number + 1}"


def sides_of(lot_m: Outline, on_curves: Collection[int] = ()) -> tuple[Side, ...]:
    """All facing neighbours. `on_curves` are the places of the points that are not corners; the first is a corner."""
    points: Sequence[XY] = (*lot_m, *lot_m[:1])
    corners = [place for place in range(len(points)) if place not in on_curves]
    return tuple(Side(tuple(points[start : end + 1])) for start, end in pairwise(corners))
