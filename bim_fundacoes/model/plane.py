"""Points, outlines and local frames."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely import Polygon
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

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


def axis_frame(start_m: XY, end_m: XY, z_m: float = 0.0) -> Frame:
    """At one point, with x towards another."""
    return Frame(*start_m, z_m, math.atan2(end_m[1] - start_m[1], end_m[0] - start_m[0]))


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


def chords(outline: ArrayLike, ys: ArrayLike, near_x: float = 0.0) -> Array:
    """For each line y = constant, the stretch (x0, x1) inside the outline that is nearest `near_x`; NaN if none."""
    start = np.asarray(outline, dtype=float)
    end = np.roll(start, -1, axis=0)
    lines = np.asarray(ys, dtype=float).reshape(-1, 1)
    cut = (start[:, 1] > lines) != (end[:, 1] > lines)
    rise = np.where(end[:, 1] == start[:, 1], 1.0, end[:, 1] - start[:, 1])
    xs = np.where(cut, start[:, 0] + (lines - start[:, 1]) / rise * (end[:, 0] - start[:, 0]), np.nan)
    pairs = np.sort(xs, axis=1)[:, : len(start) // 2 * 2].reshape(len(lines), -1, 2)
    away = np.nan_to_num(np.maximum(pairs[..., 0] - near_x, near_x - pairs[..., 1]), nan=np.inf)
    nearest: Array = pairs[np.arange(len(lines)), away.argmin(axis=1)]
    return nearest


def strip_chords(outline: ArrayLike, ys: ArrayLike, half_m: float, near_x: float = 0.0) -> Array:
    """As `chords`, for strips that reach `half_m` to each side of the lines."""
    lines = np.asarray(ys, dtype=float)
    sides = chords(outline, np.concatenate([lines - half_m, lines + half_m]), near_x).reshape(2, -1, 2)
    return np.column_stack([sides[..., 0].max(axis=0), sides[..., 1].min(axis=0)])


def rounded_outline(points: ArrayLike) -> Outline:
    """Local points to a hundredth of a millimetre, so that where an element stands changes nothing in it."""
    return as_outline(np.round(np.asarray(points, dtype=float), 5) + 0.0)


def inset(outline: Outline, distance_m: float) -> Array:
    """The outline moved inwards, counter-clockwise; the largest part if it splits, and a speck if it vanishes."""
    polygon = Polygon(outline)
    inner = polygon.buffer(-distance_m, join_style="mitre")
    if inner.is_empty:
        inner = polygon.representative_point().buffer(1e-3, cap_style="square")
    return np.array(as_outline(largest_part(inner)))


def hull_corners(points: Array) -> Array:
    """The convex hull of points that are not all in line, counter-clockwise."""
    return np.array(as_outline(largest_part(shapely.MultiPoint(points).convex_hull)))


def without_slivers(shape: BaseGeometry, half_m: float) -> BaseGeometry:
    """Less whatever is thinner than twice `half_m`, as the difference of two shapes that share a face can leave."""
    return shape.buffer(-half_m, join_style="mitre").buffer(half_m, join_style="mitre", mitre_limit=50)


def largest_part(shape: shapely.Geometry) -> Polygon:
    """The largest polygon of a shape, counter-clockwise and without points in line."""
    part = max(shapely.get_parts(shape), key=lambda part: part.area)
    return orient(Polygon(shapely.get_coordinates(Polygon(part.exterior).simplify(1e-4))))
