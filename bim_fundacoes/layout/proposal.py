"""What the search weighs: ways to found some columns, each priced whole. Sizes are estimates until verified."""

from dataclasses import dataclass
from typing import Protocol

from shapely import GeometryCollection, Polygon

from bim_fundacoes.elements.loaded_piles import Hold
from bim_fundacoes.layout.kept import KeptBase
from bim_fundacoes.methods.concrete.blevot import Layout
from bim_fundacoes.methods.loads.rigid_cap import PileGroup
from bim_fundacoes.model.geometry import BeamPlan
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import XY, Array, Frame
from bim_fundacoes.model.site import Column

Columns = tuple[Column, ...]


class Base(Protocol):
    """A cap or a footing in plan, for `columns`: under them, or under the strap that carries them."""

    @property
    def columns(self) -> Columns: ...

    @property
    def shape(self) -> Polygon: ...

    def lift_kn(self, at_m: XY) -> float:
        """The most that straps ending at a point may lift it by."""


@dataclass(frozen=True, eq=False)
class Rake:
    """How each pile of a form leans. For a unit Hx, Hy and Mz, `influence` has a row of axial forces per pile, and
    `left` a row each of what is left of the three.
    """

    rakes_rad: Array
    azimuths_rad: Array
    influence: Array
    left: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Form:
    """A pattern in one pile size at one spacing, with the faces of its cap. `turn_rad` leaves it the same.

    `spacing_m` is the least that its size allows, to any pile. Beams must hold it in the directions of `to_tie`.
    """

    size: PileSize
    spacing_m: float
    piles_m: Array
    group: PileGroup
    normals: Array
    reach_m: Array
    corners_m: Array
    turn_rad: float
    layout: Layout | None
    to_tie: Array
    holds: tuple[Hold, Hold]
    rake: Rake | None = None

    @property
    def ties(self) -> int:
        return len(self.to_tie)


@dataclass(frozen=True, eq=False, kw_only=True)
class Footprint:
    """A form set on the ground, for `columns`: under them, or under the strap that carries them.

    `spare_kn` is the load that it could still take, and `least_kn` the least design load of each pile.
    Its piles are priced for a design pull of `pull_kn`. Where some are raked, `lines` has them all in plan.
    One that is `kept` is built as it was in a previous design.
    """

    columns: Columns
    form: Form
    frame: Frame
    piles_m: Array
    shape: Polygon
    height_m: float
    spare_kn: float
    least_kn: Array
    pull_kn: float
    cost: float
    lines: GeometryCollection | None = None
    kept: KeptBase | None = None

    @property
    def centre_m(self) -> XY:
        return self.frame.x_m, self.frame.y_m

    def lift_kn(self, at_m: XY) -> float:
        """The upward force at a point that takes the first pile to zero, or to the pull that it is priced for."""
        if self.kept and self.kept.spared:
            return 0.0
        shares = self.form.group.influence @ [1.0, *self.frame.inward(at_m)]
        return float(((self.least_kn + self.pull_kn)[shares > 1e-9] / shares[shares > 1e-9]).min())


@dataclass(frozen=True, eq=False, kw_only=True)
class Strap:
    """A strap beam. Its far end is a second head; or lifts, by `lift_kn`, whatever cap is under `partner`.

    With `onto` it rests on that very cap, which may itself be under a strap. `earlier` is it in a previous design.
    """

    start_m: XY
    end_m: XY
    width_m: float
    height_m: float
    shape: Polygon
    partner: Column | None = None
    onto: Base | None = None
    lift_kn: float = 0.0
    earlier: BeamPlan | None = None


@dataclass(frozen=True, eq=False)
class Candidate:
    """One cap under its columns; or a strap, with the cap under each of its heads.

    A `firm` one is not struck out when it fails, and does not give way to another firm one.
    """

    caps: tuple[Footprint, ...]
    cost: float
    strap: Strap | None = None
    firm: bool = False

    @property
    def columns(self) -> Columns:
        return tuple(column for cap in self.caps for column in cap.columns)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)


@dataclass(frozen=True)
class Scheme:
    """The candidates chosen, and the pairs of caps that tie beams join."""

    candidates: tuple[Candidate, ...]
    ties: tuple[tuple[Footprint, Footprint], ...] = ()

    def far_caps(self) -> dict[Candidate, Footprint]:
        """The cap at the far end of each strap."""
        under = {column.name: cap for each in self.candidates for cap in each.caps for column in cap.columns}
        return {
            each: under[each.strap.partner.name] if each.strap.partner else each.caps[1]
            for each in self.candidates
            if each.strap
        }
