"""Contact pressure under a rigid rectangular base, on ground that takes no tension.

Loads are wrenches (N, Sx, Sy) about the centre of the base, as under a rigid cap, one row per case.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bim_fundacoes.methods.footing.regions import base_corners_m, moments_of_area, positive_part
from bim_fundacoes.model.plane import XY, Array

_FARTHEST = 0.5 - 1e-5  # of a side: a load any nearer the edge is on it
_MOST_STEPS = 60


def least_compressed_ratio(*, design_values: bool) -> float:
    """The share of the base that must stay in contact. NBR 6122:2022, 7.6.2."""
    return 1 / 2 if design_values else 2 / 3


@dataclass(frozen=True, eq=False)
class Pressure:
    """By case: σ = max(0, p0 + p1·x + p2·y) with the rows of `planes`. A case that is not `stable` has no pressure."""

    size_m: XY
    planes: Array
    stable: NDArray[np.bool_]
    compressed_ratio: Array

    @cached_property
    def corners_kpa(self) -> Array:
        """By case and corner."""
        return np.asarray(np.maximum(self.planes[:, :1] + self.planes[:, 1:] @ base_corners_m(self.size_m).T, 0.0))

    @property
    def max_kpa(self) -> Array:
        """Infinite where there is no equilibrium."""
        return np.where(self.stable, self.corners_kpa.max(axis=1), np.inf)

    @property
    def min_kpa(self) -> Array:
        return np.asarray(self.corners_kpa.min(axis=1))

    def on(self, polygons_m: ArrayLike, less_kpa: ArrayLike = 0.0) -> Array:
        """By case and polygon, the wrench of the pressure on it, less an even one given by case.

        The polygons are convex, counter-clockwise, inside the base, and have equally many corners.
        """
        polygons = np.asarray(polygons_m, dtype=float)
        whole = moments_of_area(polygons)
        wrenches: Array = np.einsum("kij,cj->cki", whole, self.planes)
        if (lifted := self.stable & (self.compressed_ratio < 1)).any():
            planes = self.planes[lifted, None]
            wrenches[lifted] = (moments_of_area(positive_part(polygons, planes)) @ planes[..., None])[..., 0]
        return np.asarray(wrenches - np.reshape(less_kpa, (-1, 1, 1)) * whole[..., 0])


def eccentricities_m(wrenches: ArrayLike) -> Array:
    """By case, where the resultant meets the base; infinite if it does not press on it."""
    rows = np.reshape(np.asarray(wrenches, dtype=float), (-1, 3))
    return np.asarray(np.divide(rows[:, 1:], rows[:, :1], out=np.full((len(rows), 2), np.inf), where=rows[:, :1] > 0))


def contact_pressure(size_m: XY, wrenches: ArrayLike) -> Pressure:
    """N includes the footing and its backfill. Outside the kern, the contact zone is found by iteration."""
    rows = np.reshape(np.asarray(wrenches, dtype=float), (-1, 3))
    offsets = eccentricities_m(rows) / size_m
    stable = np.asarray((np.abs(offsets) < _FARTHEST).all(axis=1))
    offsets[~stable] = 0.0
    planes, ratios = np.column_stack([np.ones(len(rows)), 12 * offsets]), stable.astype(float)
    if (lifted := np.abs(offsets).sum(axis=1) > 1 / 6 + 1e-12).any():
        planes[lifted], ratios[lifted] = _partial_contact(offsets[lifted])
    mean_kpa = np.where(stable, rows[:, 0], 0.0) / (size_m[0] * size_m[1])
    return Pressure(size_m, mean_kpa[:, None] * planes / (1, *size_m), stable, ratios)


def _partial_contact(offsets: Array) -> tuple[Array, Array]:
    """Planes and contact areas for a unit load on a unit square. Each step balances the load on the last zone."""
    corners = base_corners_m((1, 1)) - offsets[:, None]  # about the load, so that a small zone keeps its precision
    planes = np.column_stack([1 + 12 * (offsets**2).sum(axis=1), 12 * offsets])
    areas = np.ones(len(offsets))
    for _ in range(_MOST_STEPS):
        moments = moments_of_area(positive_part(corners, planes))
        planes, before, areas = np.linalg.inv(moments)[..., 0], areas, moments[:, 0, 0]
        if (np.abs(before - areas) < 1e-7 * areas).all():
            break
    planes[:, 0] -= (planes[:, 1:] * offsets).sum(axis=1)
    return planes, areas
