"""Elastic settlement (recalque imediato) under a rectangular footing and beside it, on a half-space or on layers."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.settlement.layers import Strata
from bim_fundacoes.model.plane import XY, Array

_SLIVER_M = 1e-6


def centre_factor(ratio: ArrayLike) -> Array:
    """Ic, at the centre of a flexible area with L/B = `ratio` on a half-space. Schleicher 1926."""
    m = np.asarray(ratio, dtype=float)
    return np.asarray(2 / math.pi * (np.arcsinh(m) + m * np.arcsinh(1 / m)))


def mean_factor(ratio: float) -> float:
    """Im, the mean over that area. It is a little above that of a rigid footing."""
    return float(centre_factor(ratio)) + 2 / math.pi * (1 + ratio**3 - math.hypot(1, ratio) ** 3) / (3 * ratio)


def layer_factor(*, ratio: ArrayLike, depth_ratio: ArrayLike, nu: ArrayLike) -> Array:
    """F of the ground down to `depth_ratio` = 2z/B, under a corner; at infinity, the half-space. Steinbrenner 1934."""
    m, given, poisson = (np.asarray(each, dtype=float) for each in (ratio, depth_ratio, nu))
    n = np.where(np.isinf(given), 0.0, given)
    t, u = np.hypot(1, m), np.sqrt(1 + m**2 + n**2)
    f1 = (m * np.log((1 + t) * np.hypot(m, n) / (m * (1 + u))) + np.log((m + t) * np.hypot(1, n) / (m + u))) / math.pi
    f2 = n / (2 * math.pi) * np.arctan2(m, n * u)
    f1 = np.where(np.isinf(given), centre_factor(m) / 2, f1)
    return np.asarray((1 - poisson**2) * f1 + (1 - poisson - 2 * poisson**2) * f2)


@dataclass(frozen=True)
class Elastic:
    """`mean_mm` stands for a rigid footing."""

    centre_factor: float
    mean_factor: float
    centre_mm: float

    @property
    def mean_mm(self) -> float:
        return self.centre_mm * self.mean_factor / self.centre_factor


def elastic_settlement(*, size_m: XY, q_kpa: float, strata: Strata, base_depth_m: float) -> Elastic:
    """Under the mean contact pressure, from the layers below the base. The last may end at infinity."""
    width_m, ratio = min(size_m), max(size_m) / min(size_m)
    depths = 2 * np.maximum(np.array([strata.top_m, strata.bottom_m]) - base_depth_m, 0.0) / width_m
    top, bottom = layer_factor(ratio=ratio, depth_ratio=depths, nu=strata.nu)
    centre_mm = 2 * q_kpa * width_m * float(((bottom - top) / strata.e_mpa).sum())
    return Elastic(float(centre_factor(ratio)), mean_factor(ratio), centre_mm)


def settlements_at_mm(
    points_m: Array, depths_m: Array, *, size_m: XY, q_kpa: float, strata: Strata, base_depth_m: float
) -> Array:
    """What a loaded base adds at points given from its centre, in its axes, each from the ground below its depth.

    The base is the signed sum of four rectangles with a corner over the point. Steinbrenner 1934.
    """
    signs = np.array([(1, 1), (-1, -1), (1, -1), (-1, 1)])
    reaches_m = signs * (signs * np.array(size_m) / 2 - points_m[:, None])
    sides_m = np.abs(reaches_m).clip(_SLIVER_M)
    width_m, length_m = sides_m.min(axis=2, keepdims=True), sides_m.max(axis=2, keepdims=True)
    from_m = np.maximum(depths_m, base_depth_m)[:, None, None]
    below_m = np.maximum(np.array([strata.top_m, strata.bottom_m])[:, None, None], from_m) - base_depth_m
    top, bottom = layer_factor(ratio=length_m / width_m, depth_ratio=below_m / width_m, nu=strata.nu)
    corners_mm = q_kpa * (width_m * (bottom - top) / strata.e_mpa).sum(axis=2)
    return np.asarray((np.sign(reaches_m).prod(axis=2) * corners_mm).sum(axis=1))
