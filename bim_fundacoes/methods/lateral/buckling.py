"""A concrete pile as a slender column (flambagem). NBR 6118:2023, 11.3.3.4.3 and 15.8."""

import math

import numpy as np

from bim_fundacoes.model.plane import Array

STOCKY = 35.0
"""Up to this slenderness the second order is ignored."""
MOST_SLENDER = 90.0
"""The range of the approximate curvature."""


def buckling_length_m(*, ei_knm2: float, critical_kn: float) -> float:
    """le = π·√(EI/Ncr). Euler."""
    return math.pi * math.sqrt(ei_knm2 / critical_kn)


def slenderness(*, le_m: float, inertia_m4: float, area_m2: float) -> float:
    """λ = le/i. 15.8.2."""
    return le_m / math.sqrt(inertia_m4 / area_m2)


def least_moment_knm(nd_kn: Array, *, diameter_m: float) -> Array:
    """M1d,min = Nd·(0.015 + 0.03·h). 11.3.3.4.3."""
    return nd_kn * (0.015 + 0.03 * diameter_m)


def second_order_knm(nd_kn: Array, *, le_m: float, diameter_m: float, concrete_kn: float | None) -> Array:
    """M2d = Nd·(le²/10)·(1/r), with 1/r = 0.005/(h·(ν + 0.5)) ≤ 0.005/h. 15.8.3.3.2.

    ν = Nd/`concrete_kn`, which is Ac·fcd. Where that is not known the curvature takes its upper limit.
    """
    nu = nd_kn / concrete_kn if concrete_kn else np.zeros_like(nd_kn)
    moment_knm: Array = nd_kn * le_m**2 / 10 * 0.005 / (diameter_m * np.maximum(nu + 0.5, 1))
    return moment_knm
