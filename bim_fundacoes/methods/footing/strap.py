"""A footing at the property line (sapata de divisa), and the strap that it spreads its reaction along.

The reactions and the relief are those of any strap: `methods.loads.beam_statics`.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class OverFooting:
    """A strap's forces over its footing. Moments are positive with tension on top."""

    largest_knm: float
    inner_edge_knm: float
    face_shear_kn: float


def over_footing(
    *, n_kn: float, reaction_kn: float, width_m: float, column_m: float, gap_m: float = 0.0
) -> OverFooting:
    """The column is `gap_m` from the outer edge, and the reaction is even over the footing's `width_m`."""
    q_kn_m = reaction_kn / width_m

    def moment_knm(x_m: float) -> float:
        return n_kn * (x_m - gap_m - column_m / 2) - q_kn_m * x_m**2 / 2

    return OverFooting(moment_knm(min(n_kn / q_kn_m, width_m)), moment_knm(width_m), n_kn - q_kn_m * (gap_m + column_m))
