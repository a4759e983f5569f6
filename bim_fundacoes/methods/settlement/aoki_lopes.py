"""Settlement of piles that act on one another. Aoki & Lopes 1975: Mindlin's solution in Steinbrenner's layers.

Each pile's tip moves with the layers below it, under the friction and the tip load of every pile of the site.
Within a cap the sum is direct. Between caps it is interpolated from tables, and no distance is left out.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from bim_fundacoes.methods.settlement.layers import Strata
from bim_fundacoes.methods.settlement.mindlin import line_integral, point_mm_kn
from bim_fundacoes.methods.settlement.transfer import Transfer
from bim_fundacoes.model.plane import Array

_RINGS = 10
_RING_RADII = (np.arange(_RINGS) + 0.5) / _RINGS
_RING_SHARES = 2 * _RING_RADII / _RINGS
_LOG_STEP = 0.08  # between the tabled distances: straight lines through 1/r then err by under 0.1 %
_DEPTH_STEP_M = (0.2, 0.5)  # between the tabled depths of load: the smallest diameter, within these
_BLOCK = 60_000  # pairs of piles at a time
_DISTANCES = 100  # in a direct sum at a time


@dataclass(frozen=True, eq=False)
class Group:
    """The like piles of one cap, at `xy_m`. With no `strata` they load the others, and are not computed themselves."""

    pile: Transfer
    xy_m: Array
    strata: Strata | None


@dataclass(frozen=True)
class Parts:
    """The mean settlement of a cap's piles: their shortening, and the soil's under this cap and under the others."""

    shortening_mm: float
    soil_mm: float
    neighbours_mm: float = 0.0

    @property
    def alone_mm(self) -> float:
        return self.shortening_mm + self.soil_mm

    @property
    def settlement_mm(self) -> float:
        return self.alone_mm + self.neighbours_mm


def aoki_lopes(caps: Sequence[Sequence[Group]]) -> dict[Group, Parts]:
    """The settlement of each group that has strata."""
    from_others_mm = _Neighbours(caps).movements_mm() if len(caps) > 1 else {}
    return {
        group: Parts(group.pile.shortening_mm, _own_cap_mm(group, group.strata, cap), from_others_mm.get(group, 0.0))
        for cap in caps
        for group in cap
        if group.strata
    }


def _under_tip(kernel: Callable[..., Array], strata: Strata, tip_m: float, r_m: Array, c_m: Array) -> Array:
    """Steinbrenner: Σ [m(top) - m(bottom)] over the layers below a tip, by distance and depth of load."""
    first = strata.index_below(tip_m)
    faces_m = np.array([np.maximum(strata.top_m[first:], tip_m), strata.bottom_m[first:]]) - strata.surface_m
    loads_m = _below_surface_m(strata, c_m)[:, None, None]
    moved = kernel(r_m[:, None, None, None], faces_m, loads_m, e_mpa=strata.e_mpa[first:], nu=strata.nu[first:])
    return np.asarray((moved[..., 0, :] - moved[..., 1, :]).sum(axis=-1))


def _below_surface_m(strata: Strata, depth_m: Array) -> Array:
    """A load higher than this ground's surface, up a slope, acts on the surface."""
    return np.maximum(depth_m - strata.surface_m, 0.0)


def _shaft_mm(source: Transfer, strata: Strata, tip_m: float, r_m: Array) -> Array:
    """Under the friction of a pile at each distance."""
    ends_m, steps_kn_m = source.steps
    moved_mm: Array = _under_tip(line_integral, strata, tip_m, r_m, ends_m) @ steps_kn_m
    if len(ends_m) and ends_m[0] < strata.surface_m:
        above_kn = np.minimum(ends_m - strata.surface_m, 0.0) @ steps_kn_m
        moved_mm += above_kn * _under_tip(point_mm_kn, strata, tip_m, r_m, ends_m[:1])[:, 0]
    return moved_mm


def _own_cap_mm(group: Group, strata: Strata, cap: Sequence[Group]) -> float:
    """A pile's own friction acts at its radius, and its own tip load on a disc. Another's acts on that pile's axis."""
    tip_m, total_mm = group.pile.tip_m, 0.0
    for other in cap:
        source = other.pile
        apart_m = np.maximum(cdist(group.xy_m, other.xy_m), source.diameter_m / 2)
        r_m, pairs = np.unique(apart_m.round(6), return_counts=True)
        for start in range(0, len(r_m), _DISTANCES):
            some = slice(start, start + _DISTANCES)
            total_mm += float(_shaft_mm(source, strata, tip_m, r_m[some]) @ pairs[some])
        if source.tip_kn:
            shares = pairs.astype(float)
            if other is group:
                shares[0] -= len(group.xy_m)
                r_m = np.append(r_m, _RING_RADII * source.base_diameter_m / 2)
                shares = np.append(shares, _RING_SHARES * len(group.xy_m))
            moved_mm_kn = _under_tip(point_mm_kn, strata, tip_m, r_m, np.array([source.tip_m]))[:, 0]
            total_mm += source.tip_kn * float(shares @ moved_mm_kn)
    return total_mm / len(group.xy_m)


class _Neighbours:
    """What the other caps add to each group.

    Every pile's forces are moved to a few common depths, with the weights of a cubic spline. One matrix product then
    gives, for one tip in one ground, its movement under a pile of each group at distances in geometric progression.
    A pair of piles costs one interpolation in that table.
    """

    def __init__(self, caps: Sequence[Sequence[Group]]) -> None:
        groups = [group for cap in caps for group in cap]
        self.xy_m = np.concatenate([group.xy_m for group in groups])
        ends = np.cumsum([0, *(sum(len(group.xy_m) for group in cap) for cap in caps)])
        self.own_piles = {group: slice(ends[k], ends[k + 1]) for k, cap in enumerate(caps) for group in cap}
        self.nearest_m = min(group.pile.diameter_m for group in groups)
        farthest_m = max(math.hypot(*np.ptp(self.xy_m, axis=0)), self.nearest_m)
        count = int(math.log(farthest_m / self.nearest_m) / _LOG_STEP) + 3
        self.r_m = self.nearest_m * np.exp(_LOG_STEP * np.arange(count))
        self.rows = count * np.repeat(np.arange(len(groups)), [len(group.xy_m) for group in groups])
        self.c_m, self.forces_kn = _at_common_depths([group.pile for group in groups], self.nearest_m)

    def movements_mm(self) -> dict[Group, float]:
        alike: dict[Strata, dict[float, list[Group]]] = defaultdict(lambda: defaultdict(list))
        for group in self.own_piles:
            if group.strata:
                alike[group.strata][group.pile.tip_m].append(group)
        moved_mm: dict[Group, float] = {}
        for strata, by_tip in alike.items():
            # Upwards, so that each layer is summed once for all the tips above it.
            deeper_mm_kn, reached_m = np.zeros((len(self.c_m), len(self.r_m))), strata.base_m
            for tip_m in sorted(by_tip, reverse=True):
                deeper_mm_kn += self._between_mm_kn(strata, tip_m, reached_m)
                table_mm, reached_m = (self.forces_kn @ deeper_mm_kn).ravel(), tip_m
                moved_mm |= {group: self._mean_mm(group, table_mm) for group in by_tip[tip_m]}
        return moved_mm

    def _between_mm_kn(self, strata: Strata, from_m: float, to_m: float) -> Array:
        """The compression of the ground between two depths, by depth of load and distance."""
        c_m, total = _below_surface_m(strata, self.c_m)[:, None], np.zeros((len(self.c_m), len(self.r_m)))
        for k in np.flatnonzero(strata.thickness_m(from_m, to_m)):
            faces_m = np.clip([strata.top_m[k], strata.bottom_m[k]], from_m, to_m) - strata.surface_m
            top, bottom = point_mm_kn(self.r_m, faces_m[:, None, None], c_m, e_mpa=strata.e_mpa[k], nu=strata.nu[k])
            total += top - bottom
        return total

    def _mean_mm(self, group: Group, table_mm: Array) -> float:
        total_mm, at_a_time = 0.0, max(_BLOCK // len(self.xy_m), 1)
        for start in range(0, len(group.xy_m), at_a_time):
            squared_m2 = cdist(group.xy_m[start : start + at_a_time], self.xy_m, "sqeuclidean")
            place = np.log(np.maximum(squared_m2 / self.nearest_m**2, 1.0)) / (2 * _LOG_STEP)
            node = place.astype(np.intp)
            place -= node
            node += self.rows
            near_mm = table_mm.take(node)
            pairs_mm = near_mm + place * (table_mm[1:].take(node) - near_mm)
            pairs_mm[:, self.own_piles[group]] = 0.0
            total_mm += float(pairs_mm.sum())
        return total_mm / len(group.xy_m)


def _at_common_depths(piles: Sequence[Transfer], diameter_m: float) -> tuple[Array, Array]:
    """The depths, and for each pile the forces at them that move any smooth field as its own forces do."""
    step_m = float(np.clip(diameter_m, *_DEPTH_STEP_M))
    top_m, tip_m = min(pile.top_m for pile in piles), max(pile.tip_m for pile in piles)
    c_m = top_m + step_m * np.arange(-1, math.ceil((tip_m - top_m) / step_m) + 3)
    weights = CubicSpline(c_m, np.eye(len(c_m)))
    summed = weights.antiderivative()
    tips_kn = weights([pile.tip_m for pile in piles]) * [[pile.tip_kn] for pile in piles]
    return c_m, tips_kn + [steps_kn_m @ summed(ends_m) for ends_m, steps_kn_m in (pile.steps for pile in piles)]
