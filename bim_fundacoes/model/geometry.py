"""The concrete of a foundation and nothing else: what the search proposes and `verify` judges.

Coordinates are world metres, and levels are model z.
"""

import math
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.model.plane import XY, Frame, Outline, axis_frame


@dataclass(frozen=True, kw_only=True)
class PilePlan:
    """A vertical pile (estaca). `length_m` runs from the cut-off level (cota de arrasamento) to the tip."""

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

    @property
    def tip_m(self) -> float:
        return self.cutoff_m - self.length_m

    @property
    def frame(self) -> Frame:
        """Where its bars are given: on the axis, at the cut-off level."""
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
class Head:
    """The widened end of a strap beam: it carries `columns` out at the divisa, and passes through the cap `cap`."""

    columns: tuple[str, ...]
    cap: str
    width_m: float


@dataclass(frozen=True, kw_only=True)
class BeamPlan:
    """A strap beam (viga de equilíbrio) or a tie beam (viga de travamento), cast into the two caps it rests on.

    A tie runs between the pile centroids of its `supports`. A strap starts under the centre of load of its
    first head's columns, passes over the pile centroid of `supports[0]` and ends in `supports[1]`; or, with
    a second head, passes over that cap too and ends under the opposite columns.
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
    """Every pile, cap and beam of a site."""

    piles: tuple[PilePlan, ...]
    caps: tuple[CapPlan, ...]
    beams: tuple[BeamPlan, ...]

    @property
    def carriers(self) -> tuple[CapPlan | BeamPlan, ...]:
        """The caps, and then the beams: all that has an outline and may carry columns."""
        return (*self.caps, *self.beams)

    def piles_by_cap(self) -> dict[str, tuple[PilePlan, ...]]:
        """Each cap's piles, in order. A pile that names no cap here is left out."""
        piles: dict[str, list[PilePlan]] = {cap.name: [] for cap in self.caps}
        for pile in self.piles:
            piles.get(pile.cap, []).append(pile)
        return {name: tuple(own) for name, own in piles.items()}
