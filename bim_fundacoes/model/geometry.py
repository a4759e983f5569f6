"""The concrete of a foundation and nothing else: what the search proposes and `verify` judges.

Coordinates are world metres, and levels are model z.
"""

import math
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.model.plane import XY, Frame, Outline, axis_frame


@dataclass(frozen=True, kw_only=True)
class PilePlan:
    """A pile (estaca). `length_m` runs along its axis, from the cut-off level (cota de arrasamento) to the tip.

    (x, y) is its head. It leans `rake_rad` from the vertical, its tip towards `azimuth_rad`, counter-clockwise from x.
    """

    name: str
    guid: str
    cap: str
    type: str
    diameter_m: float
    x_m: float
    y_m: float
    cutoff_m: float
    length_m: float
    variant: str = ""
    rake_rad: float = 0.0
    azimuth_rad: float = 0.0

    @property
    def tip_m(self) -> float:
        return self.cutoff_m - self.length_m * math.cos(self.rake_rad)

    @property
    def depth_m(self) -> float:
        """From its cut-off down to the level of its tip."""
        return round(self.length_m * math.cos(self.rake_rad), 6) if self.rake_rad else self.length_m

    @property
    def toe_m(self) -> XY:
        """Where its tip is in plan."""
        reach_m = self.length_m * math.sin(self.rake_rad)
        return self.x_m + reach_m * math.cos(self.azimuth_rad), self.y_m + reach_m * math.sin(self.azimuth_rad)

    @property
    def frame(self) -> Frame:
        """Where its bars are given: on the axis, at the cut-off level. A raked pile leans about that point."""
        return Frame(self.x_m, self.y_m, self.cutoff_m)


@dataclass(frozen=True, kw_only=True)
class CapPlan:
    """A pile cap (bloco). `columns` is empty under a strap beam, which carries the column itself.

    (x, y) is the centroid of its piles, and `angle_rad` the direction of its own x axis.
    """

    name: str
    guid: str
    columns: tuple[str, ...]
    x_m: float
    y_m: float
    angle_rad: float
    outline_m: Outline
    top_m: float
    height_m: float

    @property
    def bottom_m(self) -> float:
        return self.top_m - self.height_m

    @property
    def frame(self) -> Frame:
        """Where its bars are given: over the centroid of the piles, on the top face."""
        return Frame(self.x_m, self.y_m, self.top_m, self.angle_rad)


@dataclass(frozen=True, kw_only=True)
class FootingPlan:
    """A rectangular spread footing (sapata). `columns` is empty under a strap beam, which carries the column itself.

    (x, y) is the centre of its base, and `angle_rad` the direction of its own x axis. It is `height_m` high under
    `plateau_m`, a rectangle with the same axes and corner order, and slopes from there to `edge_height_m` at its sides.
    With a level top the plateau is the outline, and the two heights are equal.
    """

    name: str
    guid: str
    columns: tuple[str, ...]
    x_m: float
    y_m: float
    angle_rad: float
    outline_m: Outline
    plateau_m: Outline
    top_m: float
    height_m: float
    edge_height_m: float

    @property
    def bottom_m(self) -> float:
        """Its founding level (cota de assentamento)."""
        return self.top_m - self.height_m

    @property
    def frame(self) -> Frame:
        """Where its bars are given: over the centre of the base, at the level of the plateau."""
        return Frame(self.x_m, self.y_m, self.top_m, self.angle_rad)


@dataclass(frozen=True, kw_only=True)
class CollarPlan:
    """The concrete between the base of `column` and the top of `support`, the element that lists that column.

    A `collar` (colarinho) is wider than the column, to spread its load. A `stub` (toco) takes it down to a footing.
    (x, y) is the column's centroid.
    """

    name: str
    guid: str
    kind: Literal["collar", "stub"]
    column: str
    support: str
    x_m: float
    y_m: float
    angle_rad: float
    outline_m: Outline
    top_m: float
    height_m: float

    @property
    def bottom_m(self) -> float:
        return self.top_m - self.height_m

    @property
    def frame(self) -> Frame:
        """Where its bars are given: on the column's axis, on the top face."""
        return Frame(self.x_m, self.y_m, self.top_m, self.angle_rad)


@dataclass(frozen=True, kw_only=True)
class Head:
    """The widened end of a strap beam: it carries `columns` out at the divisa, and passes over its support `cap`."""

    columns: tuple[str, ...]
    cap: str
    width_m: float


@dataclass(frozen=True, kw_only=True)
class BeamPlan:
    """A strap beam (viga de equilíbrio) or a tie beam (viga de travamento), cast into the two caps it rests on.

    A tie runs between the pile centroids of its `supports`. A strap starts under the centre of load of its
    first head's columns, passes over the pile centroid of `supports[0]` and ends in `supports[1]`; or, with
    a second head, passes over that cap too and ends under the opposite columns. A strap may rest on footings instead.
    """

    name: str
    guid: str
    kind: Literal["strap", "tie"]
    heads: tuple[Head, ...]
    supports: tuple[str, str]
    start_m: XY
    end_m: XY
    outline_m: Outline
    width_m: float
    height_m: float
    top_m: float

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(name for head in self.heads for name in head.columns)

    @property
    def length_m(self) -> float:
        return math.dist(self.start_m, self.end_m)

    @property
    def bottom_m(self) -> float:
        return self.top_m - self.height_m

    @property
    def frame(self) -> Frame:
        """Where its bars are given: at the start, on the top face, with x towards the end."""
        return axis_frame(self.start_m, self.end_m, self.top_m)


@dataclass(frozen=True)
class Geometry:
    """Every element of a site, which stands either on piles and caps or on footings."""

    piles: tuple[PilePlan, ...]
    caps: tuple[CapPlan, ...]
    beams: tuple[BeamPlan, ...]
    footings: tuple[FootingPlan, ...] = ()
    collars: tuple[CollarPlan, ...] = ()

    @property
    def carriers(self) -> tuple[CapPlan | FootingPlan | BeamPlan, ...]:
        """The caps or footings, and then the beams: all that may carry columns."""
        return (*self.caps, *self.footings, *self.beams)

    def piles_by_cap(self) -> dict[str, tuple[PilePlan, ...]]:
        """Each cap's piles, in order. A pile that names no cap here is left out."""
        piles: dict[str, list[PilePlan]] = {cap.name: [] for cap in self.caps}
        for pile in self.piles:
            piles.get(pile.cap, []).append(pile)
        return {name: tuple(own) for name, own in piles.items()}
