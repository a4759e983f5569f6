"""Axial forces in raked piles (estacas inclinadas) under a rigid cap: Nökkentved's method, in Schiel's matrix form.

Each pile is a bar pinned at both ends, with no side support. Heads lie in the plane z = 0, and z is up.
A load is a screw (Fx, Fy, Fz, Mx, My, Mz) acting on the cap, about the centroid of the heads.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.loads.rigid_cap import LEAST_GYRATION_M
from bim_fundacoes.model.plane import Array

LEAST_STIFFNESS = 0.01
"""A movement of the cap with √(λ/Σk) below this is not resisted by the piles' axial forces (project rule)."""
MOST_VERTICAL_RESIDUAL = 0.01
"""A group that leaves more of the vertical load than this uncarried is a bad layout (project rule)."""
MOST_AMPLIFICATION = 10.0
"""A group is nearly a mechanism if a horizontal force changes a load by more times itself (project rule)."""


@dataclass(frozen=True, eq=False)
class RakedGroup:
    """`axes` has a row per pile: the screw of a unit compression. `influence` has a row per pile too: its force,
    along its axis and positive in compression, under each unit component of the load.
    """

    centroid_m: Array
    axes: Array
    influence: Array

    def reactions_kn(self, load: Array) -> Array:
        return np.array(load @ self.influence.T)

    def residual(self, load: Array) -> Array:
        """L + ΣR·a: the part of the load that axial forces cannot carry."""
        return np.array(load + self.reactions_kn(load) @ self.axes)

    @property
    def amplification(self) -> float:
        """The most that a unit horizontal force at the heads, in any direction, changes a pile's load."""
        return float(np.hypot(*self.influence[:, :2].T).max())


def pile_axes(offsets_m: Array, rake_rad: ArrayLike, azimuth_rad: ArrayLike) -> Array:
    """A row (e, p × e) per pile, with e from toe to head. The toe lies towards the azimuth."""
    rake, azimuth = np.asarray(rake_rad, dtype=float), np.asarray(azimuth_rad, dtype=float)
    e = np.column_stack([-np.sin(rake) * np.cos(azimuth), -np.sin(rake) * np.sin(azimuth), np.cos(rake)])
    return np.hstack([e, np.cross(np.pad(offsets_m, ((0, 0), (0, 1))), e)])


def raked_group(
    piles_m: ArrayLike, rake_rad: ArrayLike, azimuth_rad: ArrayLike, stiffness: ArrayLike | None = None
) -> RakedGroup:
    """S = Σk·a·aᵀ, S·q = −L and R = k·a·q, solved in the eigenvectors of S that are stiff enough. Schiel 1957."""
    points = np.asarray(piles_m, dtype=float)
    k = np.ones(len(points)) if stiffness is None else np.asarray(stiffness, dtype=float)
    centroid = k @ points / k.sum()
    axes = pile_axes(points - centroid, rake_rad, azimuth_rad)
    values, vectors = np.linalg.eigh(axes.T @ (k[:, None] * axes))
    held = values >= k.sum() * (LEAST_STIFFNESS if np.any(rake_rad) else LEAST_GYRATION_M) ** 2
    flexibility = (vectors[:, held] / values[held]) @ vectors[:, held].T
    return RakedGroup(centroid, axes, -k[:, None] * axes @ flexibility)


def screws(wrench: ArrayLike, shear: ArrayLike) -> Array:
    """From wrenches (N, Sx, Sy) at the heads, as in `rigid_cap`, and rows (Hx, Hy, Mz) about the same point."""
    n, sx, sy = np.moveaxis(np.asarray(wrench, dtype=float), -1, 0)
    hx, hy, mz = np.moveaxis(np.asarray(shear, dtype=float), -1, 0)
    return np.stack(np.broadcast_arrays(hx, hy, -n, -sy, sx, mz), axis=-1)


OF_WRENCH, OF_SHEAR = screws(np.eye(3), np.zeros(3)).T, screws(np.zeros(3), np.eye(3)).T
"""The screws of a unit N, Sx and Sy, and of a unit Hx, Hy and Mz, as columns. A screw times them gives those back."""
