"""The concrete that an element's bars must stay in."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

from bim_fundacoes.model.plane import Array, Outline

Flags = NDArray[np.bool_]
TOLERANCE_M = 0.0012  # bars are given to the millimetre
_STARTER_COVER_M = 0.03  # the column sets their place, and has a cover of its own


@dataclass(frozen=True)
class Body:
    """In the element's frame, with its top at z = 0. A beam's includes the caps or footings that it is cast into.

    With a `plateau_m`, a rectangle inside a rectangular outline, the top slopes from there to `edge_height_m`.
    """

    outline_m: Outline
    height_m: float
    cover_m: float
    edge_height_m: float | None = None
    plateau_m: Outline | None = None

    def covers(self, lines_m: Array, bar_mm: float, *, starter: bool = False) -> Flags:
        """Which of these centre lines keep their cover. A starter rises out of the top."""
        radius_m, levels_m = bar_mm / 2000 - TOLERANCE_M, lines_m[..., 2]
        side_m = (min(self.cover_m, _STARTER_COVER_M) if starter else self.cover_m) + radius_m
        in_plan = shapely.linestrings(lines_m[..., :2] + 1e-9 * lines_m[..., 2:])
        covered = np.asarray(shapely.covers(_core(self.outline_m, round(side_m, 5)), in_plan))
        covered &= levels_m.min(axis=1) >= self.cover_m + radius_m - self.height_m
        buried = self._under_top_m(lines_m) >= side_m
        if starter:
            covered &= (buried | (levels_m > -self.height_m / 2)).all(axis=1)
            covered |= levels_m.min(axis=1) > 0
        else:
            covered &= buried.all(axis=1)
        return covered

    def holds(self, points_m: Array, bar_mm: float) -> Flags:
        """Which of these points of a bar have the full cover at the sides."""
        core = _core(self.outline_m, round(self.cover_m + bar_mm / 2000 - TOLERANCE_M, 5))
        return np.asarray(shapely.contains_xy(core, points_m[..., 0], points_m[..., 1]))

    def _under_top_m(self, points_m: Array) -> Array:
        depths_m = -points_m[..., 2]
        if self.plateau_m is None or self.edge_height_m is None or self.edge_height_m >= self.height_m:
            return depths_m
        outwards, drop_m = np.array([(1, 0, -1, 0), (0, 1, 0, -1)]), self.height_m - self.edge_height_m
        brinks_m = (np.array(self.plateau_m) @ outwards).max(axis=0)
        runs_m = (np.array(self.outline_m) @ outwards).max(axis=0) - brinks_m
        slopes_m = (brinks_m - points_m[..., :2] @ outwards) * drop_m + depths_m[..., None] * runs_m
        least_m: Array = np.minimum(depths_m, (slopes_m / np.hypot(runs_m, drop_m)).min(axis=-1))
        return least_m


@lru_cache(maxsize=64)
def _core(outline_m: Outline, depth_m: float) -> shapely.Geometry:
    core = Polygon(outline_m).buffer(-depth_m)
    shapely.prepare(core)
    return core
