"""Overturning (tombamento), sliding (deslizamento) and uplift of a footing, on unfactored loads.

The factors asked for are the partial ones of NBR 6122:2022, 6.2.1.1.2, multiplied together (project rule).
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.footing.pressure import eccentricities_m
from bim_fundacoes.model.plane import XY, Array

OVERTURNING_FACTOR = 1.68
UPLIFT_FACTOR = 1.68
SLIDING_FACTOR = 2.35


def overturning_factors(size_m: XY, wrenches: ArrayLike) -> Array:
    """By case, about the worse edge: infinite for a centred load, and 0 for one that lifts the footing."""
    with np.errstate(divide="ignore"):
        return np.asarray((np.array(size_m) / 2 / np.abs(eccentricities_m(wrenches))).min(axis=1))


def base_friction_deg(phi_deg: float) -> float:
    """δ between the base and the ground (practice, unconfirmed)."""
    return 2 * phi_deg / 3


def sliding_resistance_kn(
    *, n_kn: ArrayLike, delta_deg: float, adhesion_kpa: float = 0.0, compressed_m2: ArrayLike = 0.0
) -> Array:
    """By case: friction, and adhesion on the part in contact. Passive pressure is left out."""
    friction_kn = np.maximum(n_kn, 0.0) * math.tan(math.radians(delta_deg))
    return np.asarray(friction_kn + adhesion_kpa * np.asarray(compressed_m2))
