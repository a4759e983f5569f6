"""All that acts on one footing, in its own frame. The search and `verify` both judge a footing by it."""

import itertools
import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.elements.footings.ground_checks import Pressing, Uplift
from bim_fundacoes.layout.cases import BACKFILL_KN_M3, Cases
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.methods.concrete.materials import CONCRETE_KN_M3
from bim_fundacoes.methods.loads.beam_statics import strap_forces
from bim_fundacoes.methods.loads.rigid_cap import foundation_weight_kn, moved
from bim_fundacoes.methods.soil.parameters import WATER_KN_M3
from bim_fundacoes.model.plane import XY, Array, Frame, turned
from bim_fundacoes.model.site import Site


@dataclass(frozen=True, eq=False)
class Span:
    """An action on one seat that is known only between two wrenches, both about the centre of the base."""

    seat: int
    low: Array
    high: Array


@dataclass(eq=False, kw_only=True)
class FootingLoads:
    """`base` has a wrench per case and seat, at the level of the base and about the seat's place in `centres_m`.

    `shears` has a row (Hx, Hy, Mz) per case; `sway_kn` may add to it in any direction.
    `weights_kn` are the favourable and the unfavourable weight of the footing with its backfill.
    """

    cases: Cases
    base: Array
    centres_m: Array
    shears: Array
    weights_kn: XY
    spans: list[Span] = field(default_factory=list)
    sway_kn: float = 0.0
    relief_kn: float = 0.0

    @cached_property
    def total(self) -> Array:
        """The seats' wrench about the centre of the base, case by case."""
        total: Array = moved(self.base, self.centres_m).sum(axis=1)
        return total

    @cached_property
    def calm(self) -> NDArray[np.bool_]:
        """The cases without wind; all, if each has wind."""
        calm = np.array([each is None for each in self.cases.wind])
        return np.asarray(calm | ~calm.any())

    def extremes(self) -> tuple[Array, Array, NDArray[np.intp]]:
        """Every case with each bound of every span and of the weight: the seats' wrenches, the weight, and the case."""
        extra = np.zeros((2 ** len(self.spans), *self.base.shape[1:]))
        for k, bounds in enumerate(itertools.product(*((span.low, span.high) for span in self.spans))):
            for span, wrench in zip(self.spans, bounds, strict=True):
                extra[k, span.seat] += moved(wrench, -self.centres_m[span.seat])
        loads = (extra[:, None] + self.base).reshape(-1, *self.base.shape[1:])
        rows = np.tile(np.arange(len(self.base)), len(extra))
        light_kn, heavy_kn = self.weights_kn
        weights_kn = np.concatenate([heavy_kn * self.cases.weight_factors[rows], np.full(len(rows), light_kn)])
        return np.concatenate([loads, loads]), weights_kn, np.tile(rows, 2)

    def pressing(self, size_m: XY) -> Pressing:
        """A twist about the vertical slides the base as a force at a quarter of its longer side (project rule)."""
        loads, weights_kn, rows = self.extremes()
        wrenches = moved(loads, self.centres_m).sum(axis=1)
        wrenches[:, 0] += weights_kn
        shear_kn = np.hypot(*self.shears[:, :2].T) + 4 * np.abs(self.shears[:, 2]) / max(size_m) + self.sway_kn
        permanent_kn = sum(-math.inf if x.permanent_kn is None else x.permanent_kn for x in self.cases.columns)
        calm = self.calm
        return Pressing(
            cases=tuple(self.cases.names[row] for row in rows.tolist()),
            wrenches=wrenches.round(3) + 0.0,
            shear_kn=shear_kn.round(3)[rows],
            windy=np.array([each == "main" for each in self.cases.wind])[rows],
            calm=calm[rows],
            permanent=(calm & (self.cases.forces[..., 0].sum(axis=1) <= permanent_kn + 1e-3))[rows],
        )

    def uplift(self) -> Uplift:
        n_kn = self.total[:, 0].round(3)
        standing_kn = max(float(n_kn[self.calm].min()), 0.0)
        return Uplift(
            standing_kn=standing_kn,
            weight_kn=round(self.weights_kn[0], 3),
            pull_kn=standing_kn - float(n_kn.min()),
            relief_kn=round(self.relief_kn, 3),
            case=self.cases.names[n_kn.argmin()],
        )


def under_columns(cases: Cases, frame: Frame, weights_kn: XY) -> FootingLoads:
    """`frame` is at the centre of the base, and at its level."""
    centres_m = frame.inward([(column.x_m, column.y_m) for column in cases.columns]).round(5)
    base = cases.at_columns(frame, frame.z_m)
    return FootingLoads(cases=cases, base=base, centres_m=centres_m, shears=cases.shears(frame), weights_kn=weights_kn)


def under_head(cases: Cases, frame: Frame, weights_kn: XY, *, axis: Frame, far_m: float) -> FootingLoads:
    """A strap's reaction, with the moment and the forces across it, which the strap does not balance.

    `axis` runs from the head's tip, on the beam's top, to the other support at `far_m`.
    """
    overhang_m = round(float(axis.inward([frame.x_m, frame.y_m])[0]), 5)
    n_kn, along_knm, across_knm = cases.about(axis, frame.z_m).T
    hx_kn, hy_kn, mz_knm = cases.shears(axis).T
    levered_kn = (hy_kn * overhang_m - mz_knm) / (far_m - overhang_m)
    strap = strap_forces(n_kn=n_kn, m_knm=-along_knm, overhang_m=overhang_m, span_m=far_m - overhang_m)
    turn_rad, none = axis.angle_rad - frame.angle_rad, np.zeros(len(n_kn))
    moments_knm = turned(np.column_stack([none, across_knm + levered_kn * (axis.z_m - frame.z_m)]), turn_rad)
    return FootingLoads(
        cases=cases,
        base=np.column_stack([strap.divisa_kn, moments_knm])[:, None],
        centres_m=frame.inward(axis.outward([[overhang_m, 0.0]])).round(5),
        shears=np.column_stack([turned(np.column_stack([hx_kn, hy_kn + levered_kn]), turn_rad), none]),
        weights_kn=weights_kn,
    )


def backfill_level_m(site: Site, columns: Columns) -> float:
    """How high the pit of a footing under these columns is filled."""
    cover_m = site.settings.footings.soil_cover_m
    return site.ground_level_m if cover_m is None else max(column.base_m for column in columns) + cover_m


def footing_weights_kn(
    subsoil: Subsoil, columns: Columns, *, area_m2: float, concrete_m3: float, levels_m: XY, stubs_m3: float = 0.0
) -> XY:
    """The favourable and the unfavourable weight, between the `levels_m` of its base and its top.

    Favourable are only the backfill below the columns' bases, which no basement removes, and less the buoyancy.
    """
    bottom_m, top_m = levels_m
    filled_m = backfill_level_m(subsoil.site, columns)
    sure_m = min(filled_m, subsoil.surface_m(subsoil.zone(columns)), *(column.base_m for column in columns))

    def up_to_kn(level_m: float) -> float:
        return CONCRETE_KN_M3 * concrete_m3 + BACKFILL_KN_M3 * max(area_m2 * (level_m - bottom_m) - concrete_m3, 0.0)

    submerged_m = max(min(subsoil.water_m, max(sure_m, top_m)) - bottom_m, 0.0)
    permanent_kn = sum(each.heaviest_kn if each.permanent_kn is None else each.permanent_kn for each in columns)
    heavy_kn = foundation_weight_kn(real_kn=up_to_kn(filled_m) + CONCRETE_KN_M3 * stubs_m3, permanent_kn=permanent_kn)
    return up_to_kn(sure_m) - WATER_KN_M3 * area_m2 * submerged_m, heavy_kn
