"""Elastic settlement (recalque imediato) of one rectangular footing, on a half-space or on layers."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.settlement.layers import Strata
from bim_fundacoes.model.plane import XY, Array


def centre_factor(ratio: float) -> float:
    """Ic, at the centre of a flexible area with L/B = `ratio` on a half-space. Schleicher 1926."""
    return 2 / math.pi * (math.asinh(ratio) + ratio * math.asinh(1 / ratio))


def mean_factor(ratio: float) -> float:
    """Im, the mean over that area. It is a little above that of a rigid footing."""
    return centre_factor(ratio) + 2 / math.pi * (1 + ratio**3 - math.hypot(1, ratio) ** 3) / (3 * ratio)


def layer_factor(*, ratio: float, depth_ratio: ArrayLike, nu: ArrayLike) -> Array:
    """F of the ground down to `depth_ratio` = 2z/B, under a corner; at infinity, the half-space. Steinbrenner 1934."""
    m, given, poisson = ratio, np.asarray(depth_ratio, dtype=float), np.asarray(nu, dtype=float)
    n = np.where(np.isinf(given), 0.0, given)
    t, u = math.hypot(1, m), np.sqrt(1 + m**2 + n**2)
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
    return Elastic(centre_factor(ratio), mean_factor(ratio), centre_mm)
