"""Bending of a rigid footing under the design pressure, net of its own weight and the backfill."""

import math

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.concrete.materials import FYD_MPA, GAMMA_C, fcd_mpa, fctd_mpa, min_steel_ratio
from bim_fundacoes.methods.footing.pressure import Pressure
from bim_fundacoes.methods.footing.regions import base_corners_m, half_planes, positive_part
from bim_fundacoes.methods.footing.size import CEB_RANGE
from bim_fundacoes.model.plane import XY, Array

SECTION_INSET = 0.15  # of the column's side, inside its face. CEB-70
LEVER = 0.85  # of d. CEB-70
SPACING_M = (0.10, 0.20)  # practice
LARGEST_BAR_MM = 20.0  # a thicker one needs a check of splitting. NBR 6118:2023, 22.6.4.1.1


def reference_sections_m(faces_m: XY) -> XY:
    """The two sections S1 of a column with these faces. CEB-70."""
    inset_m = SECTION_INSET * (faces_m[1] - faces_m[0])
    return faces_m[0] + inset_m, faces_m[1] - inset_m


def cantilevers(faces_m: XY, axis: int) -> Array:
    """The half-planes beyond the two sections S1 across x (0) or y (1), the lower first."""
    lower_m, upper_m = reference_sections_m(faces_m)
    return half_planes(np.outer([-1, 1], np.eye(2)[axis]), np.array([-lower_m, upper_m]))


def ground_forces(pressure: Pressure, *, weight_kpa: ArrayLike, beyond: Array) -> tuple[Array, Array]:
    """By case and half-plane, the force of the net pressure on it, and the moment that it stretches the bottom with."""
    wrenches = pressure.on(positive_part(base_corners_m(pressure.size_m), beyond), weight_kpa)
    return wrenches[..., 0], (wrenches * beyond).sum(axis=-1)


def working_depth_m(*, d_m: float, arm_m: float) -> float:
    """Past the range of CEB-70 a footing is a deep block, whose lever arm grows no more (project rule)."""
    return min(d_m, CEB_RANGE[1] * arm_m)


def steel_cm2(*, md_knm: float, d_m: float, steel_mpa: float = FYD_MPA) -> float:
    """The bars that cross a section. CEB-70."""
    return 10 * md_knm / (LEVER * d_m * steel_mpa)


def least_steel_cm2(*, width_m: float, h_m: float, fck_mpa: float) -> float:
    """That of a two-way slab, as the standard gives none for a rigid footing (project rule). NBR 6118, table 19.1."""
    return 0.67 * min_steel_ratio(fck_mpa) * width_m * h_m * 1e4


def least_steel_machado_cm2(*, width_m: float, d_m: float) -> float:
    """Machado 1985."""
    return 0.001 * width_m * d_m * 1e4


def strut_tie_kn(*, nd_kn: float, side_m: float, column_m: float, d_m: float) -> float:
    """The pull in the bottom of a rigid, centred footing, by the method of struts. Lebelle 1936."""
    return nd_kn * (side_m - column_m) / (8 * d_m)


def compressed_zone_m(*, top_m: float, widening: float, width_m: float, d_m: float) -> XY:
    """The depth and the lower width of the trapezium whose centroid gives the lever of CEB-70.

    The section is `top_m` wide at the top, and gains `widening` per metre of depth up to `width_m`.
    """
    centroid_m = (1 - LEVER) * d_m
    widening = min(widening, (width_m - top_m) / (2 * centroid_m))
    # The depth of the trapezium that has its centroid there is the root of a quadratic.
    linear_m = (top_m - widening * centroid_m) / 2
    depth_m = 2 * centroid_m * top_m / (linear_m + math.sqrt(linear_m**2 + 4 * widening * centroid_m * top_m / 3))
    return depth_m, top_m + widening * depth_m


def compression_limit_knm(*, top_m: float, widening: float, width_m: float, d_m: float, fck_mpa: float) -> float:
    """The moment that `compressed_zone_m` holds at 0.85·fcd (project rule)."""
    depth_m, foot_m = compressed_zone_m(top_m=top_m, widening=widening, width_m=width_m, d_m=d_m)
    return 850 * fcd_mpa(fck_mpa) * depth_m * (top_m + foot_m) / 2 * LEVER * d_m


def plain_moment_knm(*, width_m: float, h_m: float, fck_mpa: float) -> float:
    """What a section cast against the ground holds with no steel (unconfirmed). NBR 6118:2023, 24.5.2 and 24.5.4."""
    return 850 * fctd_mpa(fck_mpa, 1.2 * GAMMA_C) * width_m * max(h_m - 0.05, 0.0) ** 2 / 6
