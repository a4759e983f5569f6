"""The nodes of a model's structural analysis view: where they are, and what rises from them."""

from collections.abc import Iterator
from dataclasses import dataclass

import ifcopenshell.util.placement
import numpy as np
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.plane import XYZ, Array

_STEEPEST = 0.5  # sine of the slope from which a member is a column and not a beam (project rule)


@dataclass(frozen=True)
class Member:
    """A curve member. `along` is its own x axis in the world, from its first vertex to its last."""

    element: Entity
    along: Array


@dataclass(frozen=True)
class Node:
    """An IfcStructuralPointConnection at `at_m`, in world metres. `name` may be empty."""

    element: Entity
    guid: str
    name: str
    at_m: XYZ
    metres: float

    @property
    def label(self) -> str:
        return self.name or self.guid

    @property
    def is_held(self) -> bool:
        """Whether it is a vertical support. AxisVM gives free nodes a condition too, of zeros."""
        condition = self.element.AppliedCondition
        if not condition or not condition.is_a("IfcBoundaryNodeCondition"):
            return False
        stiffness = condition[3]  # along z: the attribute's name changed in IFC4
        return bool(getattr(stiffness, "wrappedValue", stiffness))

    @property
    def is_under_wall(self) -> bool:
        """Whether a surface member meets it, and no column does."""
        return any(each.is_a("IfcStructuralSurfaceMember") for each in self._members()) and not self.rising()

    def rising(self) -> list[Member]:
        """The members that go up from it, the steepest first."""
        found = []
        for element in self._members():
            ends_m = _vertices(element) * self.metres
            if element.is_a("IfcStructuralCurveMember") and len(ends_m) == 2 and (ends_m[0] != ends_m[1]).any():
                along = (ends_m[1] - ends_m[0]) / np.linalg.norm(ends_m[1] - ends_m[0])
                if abs(along[2]) > _STEEPEST and self.at_m[2] < ends_m[:, 2].mean():
                    found.append(Member(element, along))
        return sorted(found, key=lambda member: (-round(abs(member.along[2]), 6), member.element.id()))

    def column_guids(self) -> list[str]:
        """The physical elements that the rising members stand for."""
        members = [member.element for member in self.rising()]
        assigned = [
            link.RelatingProduct
            for member in members
            for link in member.HasAssignments
            if link.is_a("IfcRelAssignsToProduct")
        ]
        connected = [link.RelatingElement for member in members for link in getattr(member, "ReferencesElement", ())]
        return [str(each.GlobalId) for each in (*assigned, *connected) if each]

    def _members(self) -> Iterator[Entity]:
        return (link.RelatingStructuralMember for link in self.element.ConnectsStructuralMembers)


def node_of(element: Entity, metres: float) -> Node | None:
    """None when it has no position. `metres` is the size of the file's length unit."""
    vertices = _vertices(element)
    if len(vertices) != 1 or not np.isfinite(vertices).all():
        return None
    x_m, y_m, z_m = (round(float(each) * metres, 6) + 0.0 for each in vertices[0])
    return Node(element, str(element.GlobalId), " ".join((element.Name or "").split()), (x_m, y_m, z_m), metres)


def analysis_placement(item: Entity) -> Entity | None:
    """The placement that the item's analysis model shares: its "global" axes, which need not be the world's."""
    groups = [link.RelatingGroup for link in item.HasAssignments if link.is_a("IfcRelAssignsToGroup")]
    models = [group for group in groups if group.is_a("IfcStructuralAnalysisModel")]
    if not models and len(every := list(item.file.by_type("IfcStructuralAnalysisModel"))) == 1:
        models = every
    return getattr(models[0], "SharedPlacement", None) if models else None


def matrix_of(placement: Entity | None) -> Array:
    """From its coordinates to the world's, in file units."""
    return np.array(ifcopenshell.util.placement.get_local_placement(placement)) if placement else np.eye(4)


def item_matrix(item: Entity) -> Array:
    """From the coordinates of a node's or a member's geometry to the world's."""
    return matrix_of(item.ObjectPlacement or analysis_placement(item))


def _vertices(item: Entity) -> Array:
    """A node's vertex or a member's two, in the world and in file units."""
    shapes = item.Representation.Representations if item.Representation else ()
    for part in (part for shape in shapes for part in shape.Items):
        if part.is_a("IfcVertexPoint") or part.is_a("IfcEdge"):
            points = [(*vertex.VertexGeometry.Coordinates, 0.0)[:3] for vertex in _ends(part)]
            matrix = item_matrix(item)
            placed: Array = np.array(points, dtype=float) @ matrix[:3, :3].T + matrix[:3, 3]
            return placed
    return np.empty((0, 3))


def _ends(part: Entity) -> list[Entity]:
    if part.is_a("IfcOrientedEdge"):
        return _ends(part.EdgeElement)[:: 1 if part.Orientation else -1]
    return [part.EdgeStart, part.EdgeEnd] if part.is_a("IfcEdge") else [part]
