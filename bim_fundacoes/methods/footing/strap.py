"""A footing at the property line (sapata de divisa), and the strap that it spreads its reaction along.

The reactions and the relief are those of any strap: `methods.loads.beam_statics`.
"""

import math
from dataclasses import dataclass

from bim_fundacoes.methods.footing.size import WEIGHT_FACTOR, required_area_m2


def first_width_m(*, nk_kn: float, allowable_kpa: float, weight_factor: float = WEIGHT_FACTOR) -> float:
    """A first guess at the side across the line: that of a footing twice as long as it is wide."""
    return math.sqrt(required_area_m2(nk_kn=nk_kn, allowable_kpa=allowable_kpa, weight_factor=weight_factor) / 2)


def eccentricity_m(*, width_m: float, column_m: float) -> float:
    """From a column flush with the outer edge to the middle of the footing; both sides are across the line."""
    return (width_m - column_m) / 2


@dataclass(frozen=True)
class OverFooting:
    """A strap's forces over its footing. Moments are positive with tension on top."""

    largest_knm: float
    inner_edge_knm: float
    face_shear_kn: float


def over_footing(*, n_kn: float, reaction_kn: float, width_m: float, column_m: float) -> OverFooting:
    """The column is flush with the outer edge, and the reaction is even over the footing's `width_m`."""
    q_kn_m = reaction_kn / width_m

    def moment_knm(x_m: float) -> float:
        return n_kn * (x_m - column_m / 2) - q_kn_m * x_m**2 / 2

    return OverFooting(moment_knm(min(n_kn / q_kn_m, width_m)), moment_knm(width_m), n_kn - q_kn_m * column_m)
