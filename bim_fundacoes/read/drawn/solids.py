"""An element's solid, and the pile that it would be. The thresholds are project rules."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import ifcopenshell.util.element
import numpy as np
import shapely
from ifcopenshell import entity_instance as Entity
from scipy.spatial.transform import Rotation
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.guid import OUR_SET
from bim_fundacoes.model.plane import XY, Array
from bim_fundacoes.model.verdict import Place
from bim_fundacoes.read.ifc.pieces import in_plan
from bim_fundacoes.read.ifc.stacks import sides_m

LEVEL_M = 0.001
_SQUARE = 0.95  # of the least rectangle round a section; a circle fills 0.79
_THIN_WALLED = 0.6
_SIDE_FACE = 0.05  # the part of its unit normal along the axis
_PLUMB_RAD = 1e-4


@dataclass(frozen=True)
class Shaft:
    """A straight prism, measured as a `PilePlan` is. A `square` one is a rectangle or a steel profile."""

    head_m: XY
    cutoff_m: float
    length_m: float
    diameter_m: float
    rake_rad: float
    azimuth_rad: float
    square: bool


@dataclass(frozen=True, eq=False)
class Solid:
    """`triangles` has three corners for each, in world metres."""

    element: Entity
    triangles: Array

    @cached_property
    def place(self) -> Place:
        (x0, y0, z0), (x1, y1, z1) = (f(self.triangles, axis=(0, 1)).round(6).tolist() for f in (np.min, np.max))
        return Place(str(self.element.GlobalId), (x0, y0, z0 + 0.0), (x1, y1, z1 + 0.0))

    @property
    def bottom_m(self) -> float:
        return self.place.low_m[2]

    @property
    def top_m(self) -> float:
        return self.place.high_m[2]

    @property
    def height_m(self) -> float:
        return round(self.top_m - self.bottom_m, 5)

    @cached_property
    def shadow(self) -> BaseGeometry:
        return in_plan(self.triangles)

    @cached_property
    def top_face(self) -> BaseGeometry:
        return in_plan(self.triangles[(self.triangles[..., 2] >= self.top_m - LEVEL_M).all(axis=1)])

    @cached_property
    def sides_m(self) -> tuple[float, float]:
        """The short and the long side of the least rectangle round it, in plan."""
        return sides_m(shapely.MultiPoint(np.unique(self.triangles[..., :2].reshape(-1, 2), axis=0)).convex_hull)

    @cached_property
    def said(self) -> Mapping[str, object]:
        """The properties that we wrote on it, which an edit may have left stale."""
        return ifcopenshell.util.element.get_pset(self.element, OUR_SET) or {}

    @cached_property
    def shaft(self) -> Shaft | None:
        """None for a body that is not at least twice as long as it is wide, or that lies flatter than 45°."""
        origin = self.triangles[0, 0]
        triangles = self.triangles - origin
        down = _axis(triangles)
        if down is None:
            return None
        rake_rad, azimuth_rad = math.atan2(math.hypot(*down[:2]), -down[2]), math.atan2(down[1], down[0])
        rake_rad, azimuth_rad = (0.0, 0.0) if rake_rad < _PLUMB_RAD else (rake_rad, azimuth_rad)
        tilt = tilt_of(rake_rad, azimuth_rad)
        points = triangles.reshape(-1, 3) @ tilt
        width_m, (foot_m, top_m) = np.ptp(points[:, :2], axis=0).max(), np.percentile(points[:, 2], [0, 100])
        rim = points[points[:, 2] > top_m - min(width_m, (top_m - foot_m) / 2)]
        section = shapely.multipoints(rim[:, :2]).convex_hull
        if section.area == 0:
            return None
        centre, diameter_m, square = _section(section, _volume_m3(triangles) / (top_m - foot_m))
        levels_m = (rim @ tilt.T)[:, 2]
        cutoff_m = (levels_m.min() + levels_m.max()) / 2 if rake_rad else levels_m.max()
        along_m = (cutoff_m - tilt[2, :2] @ centre) / tilt[2, 2]
        if along_m - foot_m < 2 * diameter_m:
            return None
        x_m, y_m, z_m = ((origin + tilt @ [*centre, along_m]).round(6) + 0.0).tolist()
        rake_rad = math.radians(round(math.degrees(rake_rad), 4))
        length_m = round(float(along_m - foot_m) * math.cos(rake_rad), 4) / math.cos(rake_rad)
        return Shaft((x_m, y_m), z_m, length_m, round(diameter_m, 3), rake_rad, round(azimuth_rad, 7), square)


def tilt_of(rake_rad: float, azimuth_rad: float) -> Array:
    """The matrix that takes an upright pile to its rake."""
    return np.array(
        Rotation.from_rotvec(rake_rad * np.array([math.sin(azimuth_rad), -math.cos(azimuth_rad), 0])).as_matrix()
    )


def _axis(triangles: Array) -> Array | None:
    """Downwards. It is the direction that the faces look along least; then again, without the faces of the ends."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    normals, areas = normals[areas > 0] / areas[areas > 0, None], areas[areas > 0]
    for _ in range(2):
        axis = np.linalg.eigh(normals.T * areas @ normals)[1][:, 0]
        areas = areas * (np.abs(normals @ axis) < _SIDE_FACE)
    return np.array(-axis * np.sign(axis[2])) if areas.any() and abs(axis[2]) > math.sqrt(0.5) else None


def _volume_m3(triangles: Array) -> float:
    return abs(float(np.linalg.det(triangles).sum())) / 6


def _section(hull: BaseGeometry, material_m2: float) -> tuple[Array, float, bool]:
    """A rectangle counts as the square of its short side, a steel profile by its depth, and all else as a circle."""
    short_m, long_m = sides_m(hull)
    if hull.area > _SQUARE * short_m * long_m:
        return np.array(hull.centroid.coords[0]), long_m if material_m2 < _THIN_WALLED * hull.area else short_m, True
    centre = np.array(shapely.minimum_bounding_circle(hull).centroid.coords[0])
    diameter_m = 2 * float(shapely.minimum_bounding_radius(hull))
    return centre, diameter_m if short_m > 0.8 * diameter_m else short_m, False
