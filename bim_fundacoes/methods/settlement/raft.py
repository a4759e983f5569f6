"""A pile group as an equivalent raft (radier fictício)."""

from dataclasses import dataclass

import numpy as np

from bim_fundacoes.methods.settlement.layers import Strata
from bim_fundacoes.methods.settlement.transfer import Transfer, shortening_mm
from bim_fundacoes.model.plane import XY, Array


@dataclass(frozen=True)
class Raft:
    """Its depth and sides, the compression of the soil below it, and that of the piles above it."""

    depth_m: float
    sides_m: XY
    soil_mm: float
    shortening_mm: float


def sides_m(xy_m: Array, diameter_m: float) -> XY:
    """The rectangle round the piles' outer faces, in the axes of `xy_m`."""
    along_m, across_m = np.ptp(xy_m, axis=0) + diameter_m
    return float(along_m), float(across_m)


def equivalent_raft(pile: Transfer, xy_m: Array, strata: Strata, *, end_bearing: bool) -> Raft:
    """The load of all the piles acts at 2/3 of their length, or at their tips, and spreads at 1H:2V.

    It ignores the embedment and the stiffening by the piles.
    """
    depth_m = pile.tip_m if end_bearing else pile.top_m + 2 / 3 * (pile.tip_m - pile.top_m)
    sides = sides_m(xy_m, pile.diameter_m)
    z_m, thickness_m, layer = strata.sublayers(depth_m)
    added_kpa = pile.load_kn * len(xy_m) / ((sides[0] + z_m - depth_m) * (sides[1] + z_m - depth_m))
    above_mm = shortening_mm(load_kn=pile.load_kn, length_m=depth_m - pile.top_m, axial_kn=pile.axial_kn)
    return Raft(depth_m, sides, float(np.sum(added_kpa * thickness_m / strata.e_mpa[layer])), above_mm)
