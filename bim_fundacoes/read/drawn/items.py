"""Where an element's solids are, read from its representation without meshing it."""

import math
from collections.abc import Iterator

import ifcopenshell
import ifcopenshell.util.placement as placements
import ifcopenshell.util.unit
import numpy as np
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.plane import Array
from bim_fundacoes.read.ifc.pieces import body_of, is_placed
from bim_fundacoes.read.ifc.soundness import Soundness

_SIZES = (("XDim", 1), ("YDim", 1), ("Radius", 2))
_MOST_CUTS = 500


class Items:
    """Every matrix takes the file's units to world metres."""

    def __init__(self, model: ifcopenshell.file) -> None:
        self.unit_m: float = ifcopenshell.util.unit.calculate_unit_scale(model)
        self._sound = Soundness()
        self._placed: dict[int, Array] = {}
        self._mapped: dict[int, list[tuple[Entity, Array]]] = {}

    def placement(self, element: Entity) -> Array | None:
        """None when it has none that can be read."""
        placement = element.ObjectPlacement
        if not (self._sound.holds(placement) and is_placed(placement) and placement.is_a("IfcLocalPlacement")):
            return None
        return self._matrix(placement)

    def angle_rad(self, element: Entity) -> float:
        """The direction in plan of its own x axis."""
        matrix = self.placement(element)
        return 0.0 if matrix is None else math.atan2(matrix[1, 0], matrix[0, 0])

    def of(self, element: Entity) -> list[tuple[Entity, Array]]:
        """Each solid of its body, once for each copy."""
        shapes = element.Representation
        if not shapes or (matrix := self.placement(element)) is None or not (body := body_of(element)):
            return []
        return [(item, matrix @ inner) for item, inner in self._within(body)]

    def is_above(self, element: Entity, level_m: float) -> bool:
        """Whether some point of its body is quickly found, and is above the level."""
        point_m = self.first_point_m(element)
        return point_m is not None and point_m[2] > level_m

    def is_thinner(self, element: Entity, least_m: float) -> bool:
        """Whether the sizes of its only solid show that it is thinner than this, one way or another."""
        solids = self.of(element)
        if len(solids) != 1:
            return False
        item, scale = _uncut(solids[0][0]), np.linalg.norm(solids[0][1][:3, :3], axis=0).max()
        sized = item.SweptArea if item.is_a("IfcExtrudedAreaSolid") else item
        sizes = [factor * getattr(sized, name) for name, factor in _SIZES if hasattr(sized, name)]
        sizes += [item.Depth] if sized is not item else []
        return bool(min(sizes, default=math.inf) * scale < least_m - 1e-6)

    def first_point_m(self, element: Entity) -> Array | None:
        """The first corner of a mesh or of a drawn profile, or the middle of a standard one."""
        for item, matrix in self.of(element)[:1]:
            if (point := _point(_uncut(item))) is not None:
                return np.array(matrix[:3] @ point)
        return None

    def _matrix(self, placement: Entity) -> Array:
        if (number := placement.id()) not in self._placed:
            outer = placement.PlacementRelTo
            local = outer and outer.is_a("IfcLocalPlacement")
            matrix = self._matrix(outer) if local else np.diag([*[self.unit_m] * 3, 1.0])
            self._placed[number] = matrix @ placements.get_axis2placement(placement.RelativePlacement)
        return self._placed[number]

    def _within(self, shape: Entity) -> Iterator[tuple[Entity, Array]]:
        for item in shape.Items or ():
            if (number := item.id()) not in self._mapped:
                self._mapped[number] = [(item, np.eye(4))]  # first, so that a map which holds itself ends here
                if item.is_a("IfcMappedItem") and item.MappingTarget.is_a("IfcCartesianTransformationOperator3D"):
                    matrix = placements.get_mappeditem_transformation(item)
                    inner = self._within(item.MappingSource.MappedRepresentation)
                    self._mapped[number] = [(each, matrix @ own) for each, own in inner]
            yield from self._mapped[number]


def _uncut(item: Entity) -> Entity:
    """The solid that cuts were made in."""
    for _ in range(_MOST_CUTS):
        if not (item.is_a("IfcBooleanResult") and item.Operator == "DIFFERENCE"):
            break
        item = item.FirstOperand
    return item


def _point(item: Entity) -> Array | None:
    """In homogeneous coordinates."""
    if item.is_a("IfcExtrudedAreaSolid") and item.Position:
        profile = item.SweptArea
        if profile.is_a("IfcParameterizedProfileDef"):
            at = profile.Position.Location.Coordinates if profile.Position else (0, 0)
        elif profile.is_a("IfcArbitraryClosedProfileDef") and profile.OuterCurve.is_a("IfcPolyline"):
            at = profile.OuterCurve.Points[0].Coordinates
        else:
            return None
        return np.array(placements.get_axis2placement(item.Position) @ [*at[:2], 0, 1])
    if item.is_a("IfcFacetedBrep"):
        return np.array([*item.Outer.CfsFaces[0].Bounds[0].Bound.Polygon[0].Coordinates, 1.0])
    if item.is_a("IfcTessellatedFaceSet"):
        return np.array([*item.Coordinates.CoordList[0], 1.0])
    return None
