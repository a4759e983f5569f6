"""Vertical movement inside an elastic half-space under vertical loads. Mindlin 1936.

`r_m` is the horizontal distance, `z_m` the depth of the point and `c_m` that of the load. Arrays broadcast.
With E in MPa and a load in kN, movements are in mm.
"""

import math

import numpy as np

from bim_fundacoes.model.plane import Array

Values = Array | float


def _factor(e_mpa: Values, nu: Values) -> Values:
    return (1 + nu) / (8 * math.pi * e_mpa * (1 - nu))


def point_mm_kn(r_m: Values, z_m: Values, c_m: Values, *, e_mpa: Values, nu: Values) -> Array:
    """Under a unit point load."""
    k, u2, v2, cz = 3 - 4 * nu, (z_m - c_m) ** 2, (z_m + c_m) ** 2, c_m * z_m
    over_r1_2, over_r2_2 = 1 / (r_m**2 + u2), 1 / (r_m**2 + v2)
    direct = (k + u2 * over_r1_2) * np.sqrt(over_r1_2)
    image = (8 * (1 - nu) ** 2 - k + (k * v2 - 2 * cz + 6 * cz * v2 * over_r2_2) * over_r2_2) * np.sqrt(over_r2_2)
    return np.asarray(_factor(e_mpa, nu) * (direct + image))


def line_integral(r_m: Values, z_m: Values, c_m: Values, *, e_mpa: Values, nu: Values) -> Array:
    """An antiderivative of `point_mm_kn` in c: its rise between two depths is the movement under 1 kN/m there."""
    k, u, v = 3 - 4 * nu, c_m - z_m, c_m + z_m
    r1, r2 = np.sqrt(r_m**2 + u**2), np.sqrt(r_m**2 + v**2)
    direct = (k + 1) * np.arcsinh(u / r_m) - u / r1
    image = 8 * (1 - nu) ** 2 * np.arcsinh(v / r_m) - (k * v + 4 * z_m - 2 * z_m * (r_m**2 + z_m * v) / r2**2) / r2
    return np.asarray(_factor(e_mpa, nu) * (direct + image))
