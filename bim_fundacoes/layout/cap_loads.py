"""All that acts on one cap, in its own frame, and what that does to its piles and asks of its beams."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.caps.loaded import LoadedCap, pile_head
from bim_fundacoes.elements.seat import Seat, area_moments
from bim_fundacoes.elements.starters import joint_moments_knm
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.layout.cases import Cases
from bim_fundacoes.layout.holding import Holding, holding
from bim_fundacoes.methods.concrete.materials import FYD_MPA
from bim_fundacoes.methods.loads.beam_statics import execution_eccentricity_m
from bim_fundacoes.methods.loads.rigid_cap import PileGroup, moved, pile_group
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, PilePlan
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import Array, Outline, rounded_outline
from bim_fundacoes.model.settings import Settings

_TURNS = np.radians(np.arange(0, 360, 45))
_OCTAGON = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) / np.cos(np.pi / 8)  # round the unit circle


@dataclass(frozen=True, eq=False)
class Swing:
    """An action known only between two bounds, in every case or case by case. `unit` is its wrench per unit.

    `at_m` is where it enters the cap; None for what is spread over it.
    """

    unit: Array
    low: float | Array
    high: float | Array
    at_m: Array | None = None


def point_swing(at_m: Array, low: float, high: float) -> Swing:
    """A vertical force, positive downwards."""
    return Swing(np.array([1.0, *at_m]), low, high, at_m)


@dataclass(eq=False, kw_only=True)
class CapLoads:
    """`base` has a wrench per case and seat, about the seat's centroid. The first swing is the cap's weight.

    `shears` has a row (Hx, Hy, Mz) per case, about the centroid of the piles; `sways_kn` are further horizontal
    forces, that may act either way in any case. `directions` has a unit vector along each of its beams.
    `thrust_knm` has the moment that soil thrust hands to it from each of two directions; it may come from any between.
    `lifted_by` are the straps that pull it up.
    """

    plan: CapPlan
    piles: tuple[PilePlan, ...]
    size: PileSize
    zone: Zone
    directions: Array
    cases: Cases
    seats: tuple[Seat, ...]
    base: Array
    shears: Array
    swings: list[Swing] = field(default_factory=list)
    sways_kn: list[Array] = field(default_factory=list)
    lifted_by: list[BeamPlan] = field(default_factory=list)
    thrust_knm: Array = field(default_factory=lambda: np.zeros((2, 2)))
    top_drop_m: float = 0.0
    beam_bars_m: tuple[tuple[float, float], ...] = ()

    @cached_property
    def local_piles(self) -> Outline:
        return rounded_outline(self.plan.frame.inward([(pile.x_m, pile.y_m) for pile in self.piles]))

    @cached_property
    def group(self) -> PileGroup:
        return pile_group(self.local_piles)

    @cached_property
    def holding(self) -> Holding:
        return holding(self.local_piles, self.group.free, self.directions)

    @cached_property
    def centres_m(self) -> Array:
        return np.array([area_moments(seat.outline_m)[1] for seat in self.seats])

    @cached_property
    def total(self) -> Array:
        """The seats' wrench about the centroid of the piles, case by case."""
        total: Array = moved(self.base, self.centres_m).sum(axis=1)
        return total

    def _bounds(self) -> tuple[Array, Array, Array]:
        """The swings' units, and their lower and upper bounds by case."""
        every = np.ones(len(self.cases.names))
        low = np.column_stack([swing.low * every for swing in self.swings])
        high = np.column_stack([swing.high * every for swing in self.swings])
        return np.array([swing.unit for swing in self.swings]), low, high

    def envelope(self, effects: Array) -> tuple[Array, Array]:
        """The least and the largest value, by case, of quantities that are linear in the wrench: a row each."""
        units, low, high = self._bounds()
        per_unit = units @ effects.T
        middle = self.total @ effects.T + (low + high) / 2 @ per_unit
        spread = (high - low) / 2 @ np.abs(per_unit) + np.hypot(*(self.thrust_knm @ effects[:, 1:].T))
        return middle - spread, middle + spread

    @property
    def sway_kn(self) -> Array:
        """The most that `sways_kn` add along each of the holding's axes."""
        return np.array(np.abs(np.reshape(self.sways_kn, (-1, 2)) @ self.holding.axes.T).sum(axis=0))

    def vertical_kn(self) -> tuple[Array, Array]:
        """Bounds, by case, on the sum of its piles' loads."""
        least, largest = self.envelope(np.array([[1.0, 0.0, 0.0]]))
        return least[:, 0], largest[:, 0]

    def beam_moments_knm(self) -> tuple[Array, Array]:
        """Bounds, by case, on the moment that each beam takes in its own plane.

        Together they take what the piles cannot, and the execution eccentricity in any such direction.
        """
        tied = self.holding.tied
        shares = np.linalg.pinv(tied @ self.directions.T)
        least, largest = self.envelope(np.pad(shares @ tied, ((0, 0), (1, 0))))
        n_kn = np.abs(self.vertical_kn()).max(axis=0)[:, None]
        execution = n_kn * execution_eccentricity_m(self.size.diameter_m) * np.linalg.norm(shares, axis=1)
        return least - execution, largest + execution

    def joint_checks(self) -> list[Check]:
        """A cap on one pile or one row is also the knee between its columns and its beams."""
        if not (self.plan.columns and len(self.group.free)):
            return []
        points_m = np.concatenate([seat.bare.outline_m for seat in self.seats])
        area_m2 = sum(area_moments(seat.bare.outline_m)[0] for seat in self.seats)
        moments, limits = joint_moments_knm(self.group.free, self.total, points_m, area_m2)
        worst = np.unravel_index((moments / limits).round(6).argmax(), moments.shape)
        checks, formula = Checklist(self.plan.name), "Md ≤ (max(Nd, 0)/2 + 0.8·As,min·fyd/2)·a; As,min = 0.004·Ac"
        case, nd_kn = self.cases.names[worst[0]], self.total[worst[0], 0]
        sides = (float(moments[worst]), float(limits[worst]))
        values = {"ac_m2": area_m2, "a_m": np.ptp(points_m @ self.group.free[worst[1]]), "fyd_mpa": FYD_MPA}
        checks.add("cap_joint", sides, "kN·m", "project rule", formula, case, nd_kn=nd_kn, **values)
        return checks.checks

    def loaded(self, settings: Settings) -> LoadedCap:
        """Each case with every swing at its least, its largest, and its worst for each pile; and thrust all round.

        A pile that may be pulled has two worst patterns, one each way.
        """
        units, low, high = self._bounds()
        worst = self.group.influence @ units.T > -1e-9
        pulled = self.envelope(self.group.influence)[0].min(axis=0) < 0
        patterns = np.unique(
            np.vstack([worst, ~worst[pulled], np.zeros(len(units), bool), np.ones(len(units), bool)]), axis=0
        )
        values = np.where(patterns[:, None], high, low).reshape(-1, len(units))
        loads = np.tile(self.base, (len(patterns), 1, 1))
        shares = np.abs(loads[..., 0]) + 1e-6
        shares /= shares.sum(axis=1, keepdims=True)
        shapes = [shapely.Polygon(seat.outline_m) for seat in self.seats]
        for swing, value in zip(self.swings, values.T, strict=True):
            hit = [] if swing.at_m is None else np.flatnonzero(shapely.intersects_xy(shapes, *swing.at_m)).tolist()
            self._share(loads, value[:, None] * swing.unit, np.eye(len(shapes))[hit[:1]] if hit else shares)
        free, total = self.group.free, moved(loads, self.centres_m).sum(axis=1)
        self._share(loads, np.pad(-total[:, 1:] @ free.T @ free, ((0, 0), (1, 0))), shares)
        thrusts = np.pad(_OCTAGON @ self.thrust_knm, ((0, 0), (1, 0))) if self.thrust_knm.any() else np.zeros((1, 3))
        count = len(loads)
        loads, shares = np.tile(loads, (len(thrusts), 1, 1)), np.tile(shares, (len(thrusts), 1))
        seat_loads = loads.round(3) + 0.0
        self._share(loads, np.repeat(thrusts, count, axis=0), shares)
        return LoadedCap(
            name=self.plan.name,
            outline_m=rounded_outline(self.plan.frame.inward(self.plan.outline_m)),
            piles=self.local_piles,
            pile_m=self.size.diameter_m,
            head=pile_head(self.size),
            height_m=self.plan.height_m,
            seats=self.seats,
            loads=loads.round(3) + 0.0,
            seat_loads=seat_loads,
            weight_kn=np.tile(values[:, 0].round(3), len(thrusts)),
            cases=self.cases.names * len(patterns) * len(thrusts),
            settings=settings,
            torsion=self._torsion(),
            hung_m=min((round(self.plan.top_m - beam.bottom_m, 4) for beam in self.lifted_by), default=None),
            top_drop_m=self.top_drop_m,
            beam_bars_m=self.beam_bars_m,
        )

    def _torsion(self) -> Force:
        """Along a row, at its seats' faces. Their moments across it go to the beams at its middle, or to its piles."""
        if len(self.group.free) != 1:
            return Force(0.0)
        along, across = self.holding.axes
        moments_knm = moved(self.base, self.centres_m)[..., 1:] @ across
        spans_m = np.array([np.sort(seat.outline_m @ along)[[0, -1]] for seat in self.seats])
        faces_m = spans_m.ravel()
        given = ((spans_m[:, 1:] - faces_m) / np.ptp(spans_m, axis=1, keepdims=True)).clip(0, 1)
        takers_m = np.zeros(1) if len(self.holding.tied) else self.local_piles @ along
        taken = (takers_m[:, None] > faces_m).mean(axis=0)
        torsion_knm = np.abs(moments_knm @ (given - taken)).max(axis=1).round(3)
        return Force(float(torsion_knm.max()), self.cases.names[torsion_knm.argmax()])

    def _share(self, loads: Array, wrench: Array, shares: Array) -> None:
        """Adds a wrench about the centroid of the piles to the seats, keeping it in equilibrium."""
        loads += shares[..., None] * moved(wrench, -shares @ self.centres_m)[:, None]
