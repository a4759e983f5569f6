"""What the search weighs on footings. Heights and costs are estimates until verified."""

import math
from dataclasses import dataclass
from functools import cached_property

from shapely import Polygon

from bim_fundacoes.layout.kept import KeptBase
from bim_fundacoes.layout.proposal import Columns, Strap
from bim_fundacoes.methods.footing.regions import base_corners_m
from bim_fundacoes.methods.footing.stability import UPLIFT_FACTOR
from bim_fundacoes.model.geometry import FootingPlan
from bim_fundacoes.model.plane import XY, Frame

GAP_M = 0.05  # between two footings, for their forms (project rule)


def rectangle(frame: Frame, size_m: XY, beyond_m: float = 0.0) -> Polygon:
    return Polygon(frame.outward(base_corners_m((size_m[0] + 2 * beyond_m, size_m[1] + 2 * beyond_m))))


@dataclass(frozen=True, eq=False, kw_only=True)
class Pad:
    """A footing set on the ground, for `columns`: under them, or under the strap that carries them.

    Its sides may be cut down to `least_m`. It was sized to settle no more than `most_mm`.
    One that is `kept` is built as it was in a previous design.
    """

    columns: Columns
    frame: Frame
    size_m: XY
    least_m: XY
    height_m: float
    most_mm: float
    cost: float
    kept: KeptBase | None = None

    @property
    def centre_m(self) -> XY:
        return self.frame.x_m, self.frame.y_m

    @cached_property
    def shape(self) -> Polygon:
        """Its base, and its half of the gap to any other."""
        return rectangle(self.frame, self.size_m, GAP_M / 2)

    def lift_kn(self, at_m: XY) -> float:
        """What the column nearest to a point holds down, with the safety against uplift. No strap ends in a slope."""
        if (
            (plan := self.kept and self.kept.plan)
            and isinstance(plan, FootingPlan)
            and plan.edge_height_m < plan.height_m
        ):
            return 0.0
        column = min(self.columns, key=lambda each: round(math.dist((each.x_m, each.y_m), at_m), 3))
        calm_kn = [load.n_kn for load in column.loads if load.wind is None] or [load.n_kn for load in column.loads]
        return max(min(calm_kn), 0.0) / UPLIFT_FACTOR


@dataclass(frozen=True, eq=False)
class Offer:
    """One footing under its columns; or a strap, with the footing under each of its heads. `firm` is as on piles."""

    caps: tuple[Pad, ...]
    cost: float
    strap: Strap | None = None
    firm: bool = False

    @property
    def columns(self) -> Columns:
        return tuple(column for pad in self.caps for column in pad.columns)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)
