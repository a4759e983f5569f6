"""The columns of a model that has only an analysis view: the members that rise from its supports."""

from dataclasses import replace
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
import shapely
from ifcopenshell import entity_instance as Entity
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.findings import Findings, listed, quoted, suggestion
from bim_fundacoes.read.ifc.founded import LeftOut, ModelColumns
from bim_fundacoes.read.ifc.keys import Columns, SupportSection
from bim_fundacoes.read.ifc.load_units import model_units
from bim_fundacoes.read.ifc.nodes import Member, Node, item_matrix, node_of
from bim_fundacoes.read.ifc.reactions import force_reactions, node_under
from bim_fundacoes.read.ifc.sections import Section, measured
from bim_fundacoes.read.names import name_key

_SAME_M = 0.005
_AT_CENTROID = (None, 10)  # IfcCardinalPointReference
_AT_MIDDLE = 5


def support_nodes(model: ifcopenshell.file) -> list[Node]:
    """The nodes that are held vertically or have a vertical reaction."""
    if not model.by_type("IfcStructuralPointConnection"):
        return []
    metres = model_units(model).length.size
    pushed = {node_under(each) for each in force_reactions(model) if each.AppliedLoad.ForceZ}
    elements = sorted(model.by_type("IfcStructuralPointConnection"), key=lambda element: element.id())
    nodes = filter(None, (node_of(element, metres) for element in elements))
    return [node for node in nodes if node.is_held or node.element in pushed]


def names_node(name: str, node: Node, *, by_name: bool = True) -> bool:
    """Whether a name of the project file is the node's GlobalId or, where nodes stand for columns, its name."""
    return name == node.guid or (by_name and bool(node.name) and name_key(name) == name_key(node.name))


def with_supports(columns: ModelColumns, nodes: list[Node], rules: Columns, found: Findings) -> ModelColumns:
    """A founded section for each support, under its node's name and GlobalId. An unknown outline is empty."""
    labels = [node.label for node in nodes]
    found.problems += [
        message("support_unknown", key=key, name=quoted(name), suggestion=suggestion(name, labels))
        for key, names in (("sections", [each.support for each in rules.sections]), ("exclude", rules.exclude))
        for name in names
        if not any(names_node(name, node) for node in nodes)
    ]
    sections, left_out, walls, bare = [], [], [], []
    for node in _distinct(nodes):
        given = next((each for each in rules.sections if names_node(each.support, node)), None)
        if any(names_node(name, node) for name in rules.exclude):
            left_out.append(LeftOut(node.name, node.guid, message("column_why_excluded")))
        elif not given and node.is_under_wall:
            walls.append(node.label)
            left_out.append(LeftOut(node.name, node.guid, message("support_why_wall")))
        else:
            if (shape := _typed(given) if given else _from_members(node)) is None:
                bare.append(node.label)
            sections.append(_section(node, shape))
    if bare:
        found.problems.append(message("support_no_section", file=columns.file, names=listed(bare), first=bare[0]))
    if walls:
        found.not_checked.append(wall_supports(columns.file, walls))
    found.warnings.append(message("support_columns", file=columns.file, count=len(sections)))
    return replace(columns, founded=tuple(sections), left_out=tuple(left_out))


def wall_supports(file: str, labels: list[str]) -> Message:
    return message("support_under_walls", file=file, names=listed(labels))


def _distinct(nodes: list[Node]) -> list[Node]:
    """One node to a place, as some exporters repeat them: the one that a member rises from."""
    by_place: dict[tuple[int, ...], Node] = {}
    for node in nodes:
        place = tuple(round(each / _SAME_M) for each in node.at_m)
        if place not in by_place or (node.rising() and not by_place[place].rising()):
            by_place[place] = node
    return list(by_place.values())


def _section(node: Node, shape: BaseGeometry | None) -> Section:
    x_m, y_m, base_m = node.at_m
    if shape is None:
        return Section(node.name, node.guid, x_m, y_m, base_m, ())
    _, outline_m = measured(shapely.transform(shape, lambda points: points + np.array([x_m, y_m])))
    return Section(node.name, node.guid, x_m, y_m, base_m, outline_m)


def _typed(given: SupportSection) -> BaseGeometry:
    return shapely.box(-given.bx_m / 2, -given.by_m / 2, given.bx_m / 2, given.by_m / 2)


def _from_members(node: Node) -> BaseGeometry | None:
    """The level cut of the steepest member, about its centroid. The profile's y is the member's z: ISO 16739-1."""
    member = next(iter(node.rising()), None)
    if member is None or not getattr(member.element, "Axis", None) or (profile := _profile(member)) is None:
        return None
    towards = item_matrix(member.element)[:3, :3] @ np.array(member.element.Axis.DirectionRatios, dtype=float)
    y = np.cross(towards, member.along)
    if np.linalg.norm(y) < 1e-6:
        return None
    y /= np.linalg.norm(y)
    axes = np.array([y, np.cross(member.along, y)])
    level = (axes - np.outer(axes[:, 2], member.along) / member.along[2])[:, :2]
    return shapely.transform(profile, lambda points: points @ level)


def _profile(member: Member) -> BaseGeometry | None:
    """About its centroid; None unless it is a single profile with its centroid on the member's line."""
    usage = ifcopenshell.util.element.get_material(member.element)
    profiles = list(getattr(getattr(usage, "ForProfileSet", usage), "MaterialProfiles", ()))
    if len(profiles) != 1 or usage is None or usage.is_a("IfcMaterialProfileSetUsageTapering"):
        return None
    if (area := _area(profiles[0].Profile)) is None:
        return None
    point = getattr(usage, "CardinalPoint", None)
    if point in _AT_CENTROID or (point == _AT_MIDDLE and area.centroid.distance(area.envelope.centroid) < _SAME_M):
        return shapely.transform(area, lambda points: points - area.centroid.coords[0])
    return None


def _area(profile: Entity) -> BaseGeometry | None:
    try:
        wire: Any = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), profile)
    except RuntimeError:
        return None
    points = np.array(wire.verts).reshape(-1, 3)[:, :2]
    edges = shapely.linestrings(points[np.array(wire.edges, dtype=int).reshape(-1, 2)])
    area = shapely.build_area(shapely.union_all(edges, grid_size=1e-6))
    return area if area.area > 0 else None
