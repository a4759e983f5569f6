"""All that acts on one cap, in its own frame, and what that does to its piles and asks of its beams."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from bim_fundacoes.elements.cap_forces import LoadedCap
from bim_fundacoes.elements.pile import PileLoads
from bim_fundacoes.elements.seat import Seat, area_moments
from bim_fundacoes.elements.starters import joint_moments_knm
from bim_fundacoes.layout.cases import Cases
from bim_fundacoes.methods.loads.beam_statics import execution_eccentricity_m
from bim_fundacoes.methods.loads.rigid_cap import PileGroup, moved, pile_group
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.geometry import CapPlan, PilePlan
from bim_fundacoes.model.plane import Array, Outline, rounded_outline
from bim_fundacoes.model.settings import Settings

LEAST_RESTRAINT = 0.5
"""A row is tied by a beam at 30° or more to it; see `restraint`."""


def restraint(free: Array, directions: ArrayLike) -> Array:
    """How well beams in these directions hold each direction that the piles do not: 1 for a beam square to it."""
    held = free @ np.reshape(directions, (-1, 2)).T
    return np.array(np.sqrt(np.linalg.eigvalsh(held @ held.T).clip(0)))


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
    """`base` has a wrench per case and seat, about the seat's centroid. The first swing is the cap's weight."""

    plan: CapPlan
    piles: tuple[PilePlan, ...]
    cases: Cases
    seats: tuple[Seat, ...]
    base: Array
    swings: list[Swing] = field(default_factory=list)

    @cached_property
    def local_piles(self) -> Outline:
        return rounded_outline(self.plan.frame.inward([(pile.x_m, pile.y_m) for pile in self.piles]))

    @cached_property
    def group(self) -> PileGroup:
        return pile_group(self.local_piles)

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
        spread = (high - low) / 2 @ np.abs(per_unit)
        return middle - spread, middle + spread

    def pile_loads(self) -> list[PileLoads]:
        least, largest = self.envelope(self.group.influence)
        names = self.cases.names
        return [
            PileLoads(float(b.max()), names[b.argmax()], float(a.min()), names[a.argmin()])
            for a, b in zip(least.round(4).T, largest.round(4).T, strict=True)
        ]

    def beam_moments_knm(self, directions: Array) -> tuple[Array, Array]:
        """Bounds, by case, on the moment that each beam takes in its own plane.

        Together they take what the piles cannot, and the execution eccentricity in any such direction.
        """
        free = self.group.free
        shares = np.linalg.pinv(free @ directions.T, rcond=0.1) if len(free) else np.zeros((len(directions), 0))
        least, largest = self.envelope(np.pad(shares @ free, ((0, 0), (1, 0))))
        n_kn = self.envelope(np.array([[1.0, 0.0, 0.0]]))[1].clip(0)
        execution = n_kn * execution_eccentricity_m(self.piles[0].diameter_m) * np.linalg.norm(shares, axis=1)
        return least - execution, largest + execution

    def joint_checks(self) -> list[Check]:
        """A cap on one pile or one row is also the knee between its columns and its beams."""
        if not (self.plan.columns and len(self.group.free)):
            return []
        points_m = np.concatenate([seat.outline_m for seat in self.seats])
        area_m2 = sum(area_moments(seat.outline_m)[0] for seat in self.seats)
        moments, limits = joint_moments_knm(self.group.free, self.total, points_m, area_m2)
        worst = np.unravel_index((moments / limits).round(6).argmax(), moments.shape)
        checks, formula = Checklist(self.plan.name), "Md ≤ (Nd/2 + 0.8·0.002·Ac·fyd)·a"
        case, nd_kn = self.cases.names[worst[0]], self.total[worst[0], 0]
        sides = (float(moments[worst]), float(limits[worst]))
        checks.add("cap_joint", sides, "kN·m", "project rule", formula, case, nd_kn=nd_kn, ac_m2=area_m2)
        return checks.checks

    def loaded(self, settings: Settings) -> LoadedCap:
        """Each case with every swing at its least, at its largest, and at what is worst for each pile."""
        units, low, high = self._bounds()
        worst = self.group.influence @ units.T > -1e-9
        patterns = np.unique(np.vstack([worst, np.zeros(len(units), bool), np.ones(len(units), bool)]), axis=0)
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
        return LoadedCap(
            name=self.plan.name,
            outline_m=rounded_outline(self.plan.frame.inward(self.plan.outline_m)),
            piles=self.local_piles,
            pile_m=self.piles[0].diameter_m,
            height_m=self.plan.height_m,
            seats=self.seats,
            loads=loads.round(3) + 0.0,
            weight_kn=values[:, 0].round(3),
            cases=self.cases.names * len(patterns),
            settings=settings,
        )

    def _share(self, loads: Array, wrench: Array, shares: Array) -> None:
        """Adds a wrench about the centroid of the piles to the seats, keeping it in equilibrium."""
        loads += shares[..., None] * moved(wrench, -shares @ self.centres_m)[:, None]
