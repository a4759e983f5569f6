"""Allowable stress (tensão admissível) under a footing, from SPT. The correlations hold their own safety factor."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bim_fundacoes.methods.soil.parameters import N_CAP
from bim_fundacoes.model.plane import XY

LEAST_N = 5.0
LARGEST_N = 20.0
DEPTH_ON_SAND_M = 1.5  # that the correlation for sand supposes
_WIDEST_ON_SAND_M = 3.0
_MELLO_RANGE = (4.0, 16.0)  # unconfirmed


def bulb_m(size_m: XY) -> float:
    """Depth of the stress bulb under the base: 2B, then 3B from L/B = 2 and 4B from 5 (those two unconfirmed)."""
    ratio = round(max(size_m) / min(size_m), 6)
    return min(size_m) * (2 if ratio < 2 else 3 if ratio < 5 else 4)


def general_kpa(n_mean: float) -> float:
    """20·N, with N at most 20. Teixeira 1996, for clay; general Brazilian practice."""
    return 20 * min(n_mean, LARGEST_N)


def sand_kpa(*, n_mean: float, width_m: float) -> float:
    """A square footing 1.5 m deep in sand, with B at most 3 m. Teixeira 1996."""
    return 50 + 10 * (1 + 0.4 * min(width_m, _WIDEST_ON_SAND_M)) * min(n_mean, LARGEST_N)


def mello_kpa(n_mean: float) -> float | None:
    """For comparison only; None outside its range. Mello 1975."""
    return 100 * (math.sqrt(n_mean) - 1) if _MELLO_RANGE[0] <= n_mean <= _MELLO_RANGE[1] else None


@dataclass(frozen=True, eq=False)
class Bulb:
    """The ground that a footing stresses, down to the depth `bottom_m`. `readings` marks those inside it.

    `n_mean` is None if there are none. `logged`: the log reaches its bottom.
    """

    width_m: float
    bottom_m: float
    readings: NDArray[np.bool_]
    n_mean: float | None
    logged: bool

    def allowable_kpa(self, *, sand: bool) -> float | None:
        """None for ground too soft, or not logged. On sand, the lower of the two correlations (project rule)."""
        if self.n_mean is None or self.n_mean < LEAST_N or not self.logged:
            return None
        limit_kpa = sand_kpa(n_mean=self.n_mean, width_m=self.width_m) if sand else math.inf
        return min(general_kpa(self.n_mean), limit_kpa)


def bulb(*, depths_m: ArrayLike, n_spt: ArrayLike, base_depth_m: float, size_m: XY) -> Bulb:
    """From the readings' nominal depths, downwards. A log ends a metre below its last one."""
    depths, bottom_m = np.asarray(depths_m, dtype=float), round(base_depth_m + bulb_m(size_m), 6)
    inside = (depths >= round(base_depth_m, 6)) & (depths < bottom_m)
    n_mean = float(np.minimum(np.asarray(n_spt)[inside], N_CAP).mean()) if inside.any() else None
    return Bulb(min(size_m), bottom_m, inside, n_mean, bool(len(depths) and depths[-1] + 1 >= bottom_m))
