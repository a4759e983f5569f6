"""One pile on the springs of every log of its zone. Unit loads are solved once, and shared by all like piles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bim_fundacoes.elements.lateral.ground import Beside
from bim_fundacoes.elements.loaded_piles import Hold
from bim_fundacoes.elements.member.material import Stiffness
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.lateral import subgrade
from bim_fundacoes.methods.lateral.long_pile import relative_stiffness_m
from bim_fundacoes.methods.lateral.winkler import Beam, Bed, Head, Loading, Ramp, on_mesh
from bim_fundacoes.model.lateral_settings import Lateral
from bim_fundacoes.model.plane import Array, round_down

STABLE_SHARE = 0.9
"""Of its buckling load, the most that a bent pile may carry (project rule)."""
BOUND_SHARE = 0.5
"""The same, as a limit on the axial load of a model that only bounds the real one (project rule)."""
_RUNG = 0.1


@dataclass(frozen=True)
class Restraint:
    """A cap's hold in one direction: whether it stops the heads rotating, whether it is held, and the group factor."""

    fixed: bool
    held: bool
    factor: float

    @classmethod
    def of(cls, hold: Hold, diameter_m: float, rules: Lateral) -> "Restraint":
        factor = (
            1.0 if hold.spacing_m is None else subgrade.group_factor(spacing_m=hold.spacing_m, diameter_m=diameter_m)
        )
        fixed = rules.fixed_heads and hold.spacing_m is not None
        return cls(fixed, hold.tied or rules.caps_held, round_down(factor, 0.01))

    @property
    def swaying(self) -> Head:
        return "fixed" if self.fixed else "free"


class Effects(NamedTuple):
    """Magnitudes in the worst ground, by axial load and loading. `forces` are then moment and shear, by depth."""

    forces: Array
    head_m: Array


class Ladder:
    """A beam solved at each tenth of its buckling load, as needed. Between those, effects are interpolated.

    They grow ever faster with the load, so that errs on the safe side. A pull is given no relief.
    """

    def __init__(self, beam: Beam, loadings: Sequence[Loading]) -> None:
        self.beam, self.loadings = beam, loadings
        self._rungs = np.zeros((0, len(loadings), 3, len(beam.bed.depths_m)))

    def at(self, n_kn: Array, most_share: float = STABLE_SHARE) -> Effects:
        """A beam with no support gives no effects: its buckling load of 0 fails it."""
        weights = self._weights(n_kn, most_share)
        table = (weights @ self._rungs.reshape(len(self._rungs), -1)).reshape(-1, *self._rungs.shape[1:])
        return Effects(table[:, :, :2], table[:, :, 2, 0])

    def at_head(self, n_kn: float, *, least_kn: float) -> Array:
        """By loading, the head's moment and shear. `least_kn` only bounds the axial load from below."""
        return self.at(np.array([max(n_kn, min(least_kn, BOUND_SHARE * self.beam.critical_kn))])).forces[0, ..., 0]

    def summed(self, n_kn: Array, factors: Array, most_share: float = STABLE_SHARE) -> Array:
        """By axial load, the moment and shear at each depth under that row's multiples of the loadings."""
        weights = (self._weights(n_kn, most_share)[:, :, None] * factors[:, None]).reshape(len(n_kn), -1)
        return (weights @ self._rungs[:, :, :2].reshape(weights.shape[1], -1)).reshape(len(n_kn), 2, -1)

    def _weights(self, n_kn: Array, most_share: float) -> Array:
        """The share of each rung in each axial load."""
        steps = np.minimum(np.maximum(n_kn / (self.beam.critical_kn or math.inf), 0), most_share) / _RUNG
        if missing := [self._rung(rung) for rung in range(len(self._rungs), math.ceil(steps.max()) + 1)]:
            self._rungs = np.concatenate([self._rungs, missing])
        weights: Array = np.maximum(1 - np.abs(steps[:, None] - np.arange(len(self._rungs))), 0)
        return weights

    def _rung(self, rung: int) -> Array:
        if not self.beam.critical_kn:
            return np.zeros(self._rungs.shape[1:])
        found = self.beam.solve(self.loadings, rung * _RUNG * self.beam.critical_kn)
        shear_kn = np.maximum(np.abs(found.shear_kn), np.abs(found.section_shear_kn))
        rung_table: Array = np.abs([found.moment_knm, shear_kn, found.y_m]).max(axis=2).swapaxes(0, 1)
        return rung_table


@dataclass(frozen=True, kw_only=True)
class Placed:
    """A pile in the ground: all that its lateral response depends on, and so the key under which it is shared."""

    diameter_m: float
    section: Stiffness
    zone: Zone
    ground_level_m: float
    cutoff_m: float
    length_m: float
    rules: Lateral

    @property
    def force_ei_knm2(self) -> float:
        """An unknown inertia is that of the square round the section, which draws the most moment."""
        return 1000 * self.section.force_mpa * (self.section.inertia_m4 or self.diameter_m**4 / 12)

    @property
    def least_inertia_m4(self) -> float:
        """An unknown inertia is that of a solid circle of the same area, which moves the most."""
        return self.section.inertia_m4 or self.section.area_m2**2 / (4 * math.pi)

    @property
    def movement_ei_knm2(self) -> float:
        return 1000 * self.section.movement_mpa * self.least_inertia_m4

    @cached_property
    def grounds(self) -> tuple[Beside, ...]:
        """Springs start at the lowest of the cut-off, the ground level and the borehole's mouth (project rule)."""
        rock, above_m = self.zone.rock, self.cutoff_m - self.ground_level_m
        return tuple(
            Beside(
                log=log,
                cutoff_m=self.cutoff_m,
                length_m=self.length_m,
                diameter_m=self.diameter_m,
                surface_m=round(max(0.0, above_m, self.cutoff_m - log.mouth_m if log else 0.0), 6),
                rock=rock,
                rock_m=round(above_m + rock.head_depth_m, 6) if rock else math.inf,
                unlogged_n_spt=self.rules.unlogged_n_spt,
            )
            for log in self.zone.logs or (None,)
        )

    @property
    def free_m(self) -> float:
        """The length that stands above the ground."""
        return max(ground.surface_m for ground in self.grounds)

    @cached_property
    def springs(self) -> list[tuple[Beside, list[Ramp]]]:
        """Each set of springs that is solved, with its ground."""
        return [(ground, ramps + self._own_springs(ground)) for ground in self.grounds for ramps in ground.springs()]

    def _own_springs(self, ground: Beside) -> list[Ramp]:
        above_m = self.cutoff_m - self.ground_level_m
        return [
            subgrade.springs(
                above_m + own.top_m,
                above_m + own.top_m + own.thickness_m,
                surface_m=ground.surface_m,
                nh_kn_m3=own.nh_kn_m3 + own.m_kn_m4 * self.diameter_m,
                k_kpa=own.k_kpa,
            )
            for own in self.rules.springs
        ]

    def bed(self, depths_m: Array, *, without_soft: bool = False) -> Bed:
        """Clay that pushes the pile cannot also hold it: `without_soft` takes its springs away."""
        sets = [
            [*ramps, *(Ramp(*edges_m, 0, 0) for edges_m in ground.soft_m if without_soft)]
            for ground, ramps in self.springs
        ]
        return Bed(depths_m, np.array([on_mesh(depths_m, ramps) for ramps in sets]))

    def nh_kn_m3(self, factor: float) -> float:
        """The uniform nh that stands for the top T of the weakest log, for the closed solutions (project rule)."""
        return min(self._mean_nh_kn_m3(ground, factor) for ground in self.grounds)

    def _mean_nh_kn_m3(self, ground: Beside, factor: float) -> float:
        depth_m, nh_kn_m3 = self.length_m, 0.0
        for _ in range(4):
            nh_kn_m3 = factor * ground.mean(0.0, depth_m, lambda layer: layer.gradient_kn_m3(self.diameter_m))
            if nh_kn_m3:
                depth_m = min(relative_stiffness_m(ei_knm2=self.force_ei_knm2, nh_kn_m3=nh_kn_m3), self.length_m)
        return nh_kn_m3


@dataclass(frozen=True, eq=False)
class Ladders:
    """The same loadings on one bed, for any head, group factor and stiffness."""

    pile: Placed
    bed: Bed
    loadings: tuple[Loading, ...]
    _made: dict[tuple[Head, float, float], Ladder] = field(default_factory=dict)

    def of(self, head: Head, factor: float, *, movement: bool = False) -> Ladder:
        """With the modulus for section forces, or with that for `movement` and buckling."""
        ei_knm2 = self.pile.movement_ei_knm2 if movement else self.pile.force_ei_knm2
        if (key := (head, factor, ei_knm2)) not in self._made:
            self._made[key] = Ladder(Beam(bed=self.bed, ei_knm2=ei_knm2, head=head, factor=factor), self.loadings)
        return self._made[key]
