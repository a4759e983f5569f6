"""Reactions of vertical, pin-headed piles under a rigid cap.

A load is a wrench (N, Sx, Sy): N in compression, and S its first moment in plan, N times its eccentricity.
S turns with the axes like any plan vector, and a positive Sx presses the +x side.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.model.plane import Array

LEAST_GYRATION_M = 0.10
"""Piles spread less than this about a line take no moment across it (project rule)."""


@dataclass(frozen=True, eq=False)
class PileGroup:
    """`influence` has a row per pile: its reaction to a unit N, Sx and Sy at the centroid.

    `free` has a row per plan direction in which the piles take no moment: two for one pile, one for a row.
    """

    centroid_m: Array
    influence: Array
    free: Array


def pile_group(piles_m: ArrayLike) -> PileGroup:
    """Equally stiff piles, solved on their principal axes: R = N/n + u·J⁻¹·S. Schiel 1957."""
    points = np.asarray(piles_m, dtype=float)
    centroid = points.mean(axis=0)
    offsets = points - centroid
    inertias, axes = np.linalg.eigh(offsets.T @ offsets)
    held = inertias >= len(points) * LEAST_GYRATION_M**2
    flexibility = (axes[:, held] / inertias[held]) @ axes[:, held].T
    influence = np.column_stack([np.full(len(points), 1 / len(points)), offsets @ flexibility])
    return PileGroup(centroid, influence, axes[:, ~held].T)


def pile_shears_kn(piles_m: ArrayLike, shears: Array) -> Array:
    """Each pile's (Hx, Hy) in each case, from rows (Hx, Hy, Mz) about the centroid: H/n + Mz·(−v, u)/Σr².

    A lone pile takes no Mz this way.
    """
    points = np.asarray(piles_m, dtype=float)
    offsets = points - points.mean(axis=0)
    around = offsets[:, ::-1] * [-1, 1] / max(float((offsets**2).sum()), 1e-9)
    return np.array(shears[:, None, :2] / len(offsets) + shears[:, None, 2:] * around)


def wrenches(forces: Array, lever_m: float | Array) -> Array:
    """Rows (N, Mx, My, Hx, Hy) acting `lever_m` above the pile heads, as wrenches at the heads."""
    n, mx, my, hx, hy = np.moveaxis(forces, -1, 0)
    return np.stack([n, my + hx * lever_m, -mx + hy * lever_m], axis=-1)


def moved(wrench: Array, offset_m: ArrayLike) -> Array:
    """Wrenches that act at `offset_m`, taken about the origin."""
    result = np.array(wrench, dtype=float)
    result[..., 1:] += result[..., :1] * np.asarray(offset_m)
    return result


def foundation_weight_kn(*, real_kn: float, permanent_kn: float) -> float:
    """Unfavourable weight of a cap with the soil on it: at least 5 % of the permanent load. NBR 6122:2019, 5.6."""
    return max(real_kn, 0.05 * permanent_kn)
