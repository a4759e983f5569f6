"""Angular distortion (distorção angular) between the points of a building."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from bim_fundacoes.model.plane import Array

_BLOCK = 250_000  # pairs at a time
_SAME_POINT_M = 0.001


@dataclass(frozen=True)
class Slope:
    """The point `low` settles more than `high`, which is `distance_m` away, by `mm_m` per metre."""

    low: int
    high: int
    distance_m: float
    mm_m: float


def steepest_slopes(xy_m: Array, settlement_mm: Array) -> list[Slope]:
    """β = |ρa - ρb| / distance over all pairs, with no tilt taken off (project rule).

    For each point that settles more than some other, its largest. Points that coincide count as one.
    """
    slopes, at_a_time = [], max(_BLOCK // max(len(xy_m), 1), 1)
    for start in range(0, len(xy_m), at_a_time):
        some = slice(start, start + at_a_time)
        apart_m = cdist(xy_m[some], xy_m).round(6)
        mm_m = (settlement_mm[some, None] - settlement_mm) / np.where(apart_m < _SAME_POINT_M, np.inf, apart_m)
        slopes += [
            Slope(start + row, int(high), float(apart_m[row, high]), float(mm_m[row, high]))
            for row, high in enumerate(mm_m.argmax(axis=1))
            if mm_m[row, high] > 0
        ]
    return slopes


def limit_mm_m(inverse: float) -> float:
    """A distortion of 1 in `inverse`."""
    return 1000 / inverse
