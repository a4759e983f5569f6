"""Each IfcColumn, measured on its mesh in world metres. Placements and type names say nothing reliable."""

import math
from dataclasses import dataclass
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell import entity_instance as Entity
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.table import FARTHEST_M
from bim_fundacoes.read.ifc.soundness import Soundness

_LEVEL_M = 0.001
_GRID_M = 1e-6
_SPECK_M2 = 1e-9
_SAME_SECTION = 0.1
_STEEPEST_FOOT = 0.2  # the vertical part of its unit normal


@dataclass(frozen=True, eq=False)
class Piece:
    """One element. `foot` is its bottom face and `shadow` the whole of it, both seen from above.

    `lean_m` is how far its head is from its foot, in plan.
    """

    element: Entity
    base_m: float
    top_m: float
    foot: BaseGeometry
    shadow: BaseGeometry
    lean_m: float = 0.0

    @property
    def guid(self) -> str:
        return str(self.element.GlobalId)


class Mesher:
    """Measures elements."""

    def __init__(self, *, openings: bool = True) -> None:
        self._sound = Soundness()
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("use-world-coords", True)
        self._settings.set("disable-opening-subtractions", not openings)

    def piece(self, element: Entity) -> Piece | None:
        """None when the element has no body that can be built."""
        triangles = self.triangles(element)
        if triangles is None:
            return None
        base_m, top_m = (round(float(level), 6) + 0.0 for level in (triangles[..., 2].min(), triangles[..., 2].max()))
        foot = _foot(triangles)
        shadow = in_plan(triangles)
        if shadow.area <= foot.area:
            return Piece(element, base_m, top_m, foot, foot)
        return Piece(element, base_m, top_m, foot, shadow, _lean_m(triangles, foot))

    def triangles(self, element: Entity) -> Array | None:
        """Corners by triangle. An element with no body of its own is the sum of its parts."""
        if not element.Representation:
            parts = [self.triangles(part) for whole in element.IsDecomposedBy for part in whole.RelatedObjects]
            meshes = [part for part in parts if part is not None]
            return np.concatenate(meshes) if meshes and len(meshes) == len(parts) else None
        shaping = (element.ObjectPlacement, element.Representation)
        if not all(map(self._sound.holds, shaping)) or not is_placed(element.ObjectPlacement):
            return None
        try:
            shape: Any = ifcopenshell.geom.create_shape(self._settings, element, body_of(element))
        except RuntimeError:
            return None
        mesh = shape.geometry
        triangles: Array = np.array(mesh.verts).reshape(-1, 3)[np.array(mesh.faces, dtype=int).reshape(-1, 3)]
        return triangles if triangles.size and np.abs(triangles).max() < FARTHEST_M else None


def is_placed(placement: Entity | None) -> bool:
    """ifcopenshell takes a missing placement, or a point with no coordinates, for the origin."""
    if not placement or not placement.is_a("IfcLocalPlacement"):
        return bool(placement)
    point = getattr(placement.RelativePlacement, "Location", None)
    return bool(getattr(point, "Coordinates", None)) and (
        not placement.PlacementRelTo or is_placed(placement.PlacementRelTo)
    )


def body_of(element: Entity) -> Entity | None:
    """The representation called Body; without one, ifcopenshell chooses."""
    shapes = element.Representation.Representations or ()
    return next((shape for shape in shapes if shape.RepresentationIdentifier == "Body"), None)


def _foot(triangles: Array) -> BaseGeometry:
    """The faces at the lowest level; failing that the flattest face through the lowest point, or an open end."""
    low = triangles[..., 2] <= triangles[..., 2].min() + _LEVEL_M
    if not (level := in_plan(triangles[low.all(axis=1)])).is_empty:
        return level
    touching = triangles[low.any(axis=1)]
    normals = np.cross(touching[:, 1] - touching[:, 0], touching[:, 2] - touching[:, 0])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), _SPECK_M2)
    flattest = np.abs(normals[:, 2]).argmax()
    rim = shapely.multipoints(triangles[low][:, :2]).convex_hull
    if rim.area > _LEVEL_M**2 or abs(normals[flattest, 2]) < _STEEPEST_FOOT:
        return _within_walls(triangles[low.sum(axis=1) == 2], low[low.sum(axis=1) == 2]) or rim
    off_plane = np.abs((triangles - touching[flattest, 0]) @ normals[flattest])
    return in_plan(triangles[(off_plane <= _LEVEL_M).all(axis=1)])


def _lean_m(triangles: Array, foot: BaseGeometry) -> float:
    """Zero unless its head is as large as its foot: a corbel or a cut moves a centroid too."""
    head = _foot(triangles * (1, 1, -1))
    if not foot.area or not math.isclose(head.area, foot.area, rel_tol=_SAME_SECTION):
        return 0.0
    return float(foot.centroid.distance(head.centroid))


def _within_walls(walls: Array, low: np.ndarray) -> BaseGeometry:
    """What the lower edges of a body with no bottom face enclose."""
    edges = shapely.linestrings(walls[low][:, :2].reshape(-1, 2, 2))
    return shapely.build_area(shapely.union_all(edges, grid_size=_GRID_M))


def in_plan(triangles: Array) -> BaseGeometry:
    """What they cover, seen from above."""
    shapes = np.asarray(shapely.polygons(triangles[..., :2]))
    return shapely.union_all(shapes[shapely.area(shapes) > _SPECK_M2], grid_size=_GRID_M)
