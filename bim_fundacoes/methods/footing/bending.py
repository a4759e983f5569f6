"""Bending of a rigid footing under the design pressure, net of its own weight and the backfill."""

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.concrete.materials import FYD_MPA, min_steel_ratio
from bim_fundacoes.methods.footing.pressure import Pressure
from bim_fundacoes.model.plane import XY, Array

SECTION_INSET = 0.15  # of the column's side, inside its face. CEB-70
LEVER = 0.85  # of d. CEB-70
SPACING_M = (0.10, 0.20)  # practice
LARGEST_BAR_MM = 20.0  # a thicker one needs a check of splitting. NBR 6118:2023, 22.6.4.1.1


def reference_sections_m(faces_m: XY) -> XY:
    """The two sections S1 of a column with these faces. CEB-70."""
    inset_m = SECTION_INSET * (faces_m[1] - faces_m[0])
    return faces_m[0] + inset_m, faces_m[1] - inset_m


def ground_forces(
    pressure: Pressure, *, weight_kpa: ArrayLike, axis: int, cuts_m: ArrayLike, side: ArrayLike
) -> tuple[Array, Array]:
    """By case and cut, the force and the moment of the net pressure on the whole width beyond the cut.

    Cuts are across `axis`, and `side` is +1 or −1 for the part that is taken. The moment stretches the bottom.
    """
    cuts, sides = np.broadcast_arrays(np.atleast_1d(np.asarray(cuts_m, dtype=float)), side)
    half_m = np.array(pressure.size_m) / 2
    parts = np.tile(half_m * [(-1, -1), (1, -1), (1, 1), (-1, 1)], (len(cuts), 1, 1))
    along = parts[..., axis]
    parts[..., axis] = np.where(along * sides[:, None] > 0, along, cuts.clip(-half_m[axis], half_m[axis])[:, None])
    wrenches = pressure.on(parts, weight_kpa)
    return wrenches[..., 0], sides * (wrenches[..., 1 + axis] - wrenches[..., 0] * cuts)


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
