"""Diagonal compression, punching (punção) and Machado's shear in a footing. Stresses in MPa."""

import math

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.concrete.materials import GAMMA_C, fcd_mpa, strut_efficiency
from bim_fundacoes.model.plane import XY, Array


def moment_share(*, along_m: float, across_m: float) -> float:
    """K, the part of a column's moment that passes by shear (unconfirmed). NBR 6118:2023, table 19.2."""
    return float(np.interp(along_m / across_m, (0.5, 1, 2, 3), (0.45, 0.6, 0.7, 0.8)))


def perimeter_modulus_m2(*, along_m: float, across_m: float, away_m: float = 0.0) -> float:
    """W of the contour `away_m` from a rectangular column (unconfirmed). NBR 6118:2023, 19.5.2.2."""
    return along_m**2 / 2 + along_m * across_m + away_m * (2 * across_m + 4 * away_m + math.pi * along_m)


def contour_stress_mpa(
    wrenches: ArrayLike, *, column_m: XY, d_m: float, away_m: float = 0.0, perimeter_m: float | None = None
) -> Array:
    """τSd by case, on the column's faces or on a contour `away_m` from them. NBR 6118:2023, 19.5.2.

    The wrenches are along the column's sides. A `perimeter_m` cut short by an edge takes W down with it (project rule).
    """
    rows, whole_m = np.abs(np.reshape(wrenches, (-1, 3))), 2 * sum(column_m) + math.tau * away_m
    per_m2 = [
        moment_share(along_m=a, across_m=b) / perimeter_modulus_m2(along_m=a, across_m=b, away_m=away_m)
        for a, b in (column_m, column_m[::-1])
    ]
    return np.asarray((rows[:, 0] + whole_m * rows[:, 1:] @ per_m2) / ((perimeter_m or whole_m) * d_m) / 1000)


def diagonal_limit_mpa(fck_mpa: float) -> float:
    """τRd2. NBR 6118:2023, 19.5.3.1."""
    return 0.27 * strut_efficiency(fck_mpa) * fcd_mpa(fck_mpa)


def punching_limit_mpa(*, d_m: float, steel_ratio: float, fck_mpa: float) -> float:
    """τRd1, at 2d from the column and with no shear steel. NBR 6118:2023, 19.5.3.2."""
    return 0.13 * min(1 + math.sqrt(0.2 / d_m), 2.0) * math.cbrt(100 * min(steel_ratio, 0.02) * fck_mpa)


def machado_stress_mpa(*, nd_kn: float, size_m: XY, column_m: XY, d_m: float, d2_m: float) -> float:
    """On the rectangle d/2 from a centred column, where the effective depth is `d2_m`. Machado 1985."""
    px_m, py_m = (min(column + d_m, side) for column, side in zip(column_m, size_m, strict=True))
    return nd_kn * (1 - px_m * py_m / (size_m[0] * size_m[1])) / (2 * (px_m + py_m) * d2_m) / 1000


def machado_limit_mpa(*, slenderness: float, fck_mpa: float) -> float:
    """It doubles from a flexible footing to a rigid one; `slenderness` is cmax/d. Machado 1985."""
    return 0.313 * min(max(5 - 2 * slenderness, 1.0), 2.0) * math.sqrt(fck_mpa) / GAMMA_C
