"""Points, outlines and local frames."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from shapely import Polygon

XY = tuple[float, float]
XYZ = tuple[float, float, float]
Outline = tuple[XY, ...]  # a simple polygon; the first point is not repeated
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Frame:
    """An origin and a turn about the vertical, counter-clockwise from the outer x axis."""

    x_m: float = 0.0
    y_m: float = 0.0
    z_m: float = 0.0
    angle_rad: float = 0.0

    def outward(self, points: ArrayLike) -> Array:
        """Points (x, y) or (x, y, z) given in this frame, in the outer coordinates."""
        moved = turned(points, self.angle_rad)
        moved += np.array([self.x_m, self.y_m, self.z_m])[: moved.shape[-1]]
        return moved

    def inward(self, points: ArrayLike) -> Array:
        """Points given in the outer coordinates, in this frame."""
        given = np.asarray(points, dtype=float)
        return turned(given - np.array([self.x_m, self.y_m, self.z_m])[: given.shape[-1]], -self.angle_rad)


def turned(vectors: ArrayLike, angle_rad: float) -> Array:
    """Vectors (x, y) or (x, y, z) turned counter-clockwise about the vertical."""
    given = np.asarray(vectors, dtype=float)
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    result = given.copy()
    result[..., 0] = given[..., 0] * cos - given[..., 1] * sin
    result[..., 1] = given[..., 0] * sin + given[..., 1] * cos
    return result


def as_outline(points: ArrayLike | Polygon) -> Outline:
    """An outline from an array of points or from a polygon's exterior."""
    rows = np.asarray(points.exterior.coords)[:-1] if isinstance(points, Polygon) else np.asarray(points)
    return tuple((float(x), float(y)) for x, y in rows)


def round_up(value: float, step: float) -> float:
    """The next multiple of `step`. A value a hundredth of a per cent of a step over a multiple stays on it."""
    return round(math.ceil(value / step - 1e-4) * step, 9)


def round_down(value: float, step: float) -> float:
    """The multiple of `step` below, with the allowance of `round_up`."""
    return -round_up(-value, step) + 0.0
