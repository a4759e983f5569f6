"""A footing's sides, and the heights that make it rigid."""

import math

from bim_fundacoes.methods.concrete.cap_rules import rigid_height_m
from bim_fundacoes.model.plane import XY, round_up

SIDE_STEP_M = 0.05
LEAST_SIDE_M = 0.6  # NBR 6122:2022, 7.7.1
CEB_RANGE = (0.5, 1.5)  # of h/c, for the bending model. CEB-70
STEEPEST_TOP_DEG = 30.0  # that is cast with no form (practice, unconfirmed)


def required_area_m2(*, nk_kn: float, allowable_kpa: float, weight_factor: float) -> float:
    """The base of a centred footing; `weight_factor` allows for the footing and its backfill."""
    return weight_factor * nk_kn / allowable_kpa


def buildable_side_m(side_m: float) -> float:
    """The next side that may be built."""
    return max(round_up(side_m, SIDE_STEP_M), LEAST_SIDE_M)


def equal_overhang_size_m(*, area_m2: float, column_m: XY) -> XY:
    """The sides that give the area with the same overhang (balanço) all round the column."""
    ax_m, ay_m = column_m
    overhang_m = max((math.sqrt((ax_m - ay_m) ** 2 + 4 * area_m2) - ax_m - ay_m) / 4, 0.0)
    return buildable_side_m(ax_m + 2 * overhang_m), buildable_side_m(ay_m + 2 * overhang_m)


def overhangs_m(*, size_m: XY, column_m: XY) -> XY:
    """Along x and y, from the faces of a centred column."""
    return (size_m[0] - column_m[0]) / 2, (size_m[1] - column_m[1]) / 2


def least_rigid_height_m(overhangs: XY) -> float:
    """A footing is rigid, as a cap is, from two thirds of its longer overhang. NBR 6118:2023, 22.6.1."""
    return rigid_height_m(max(overhangs))


def slenderness(*, overhangs: XY, d_m: float) -> float:
    """cmax/d, to the corner: rigid up to 1.5, semi-rigid up to 2, and flexible beyond. Machado 1985."""
    return math.hypot(*overhangs) / d_m


def least_edge_height_m(height_m: float) -> float:
    """At the rim of a sloped footing (practice, unconfirmed)."""
    return max(height_m / 3, 0.15)
