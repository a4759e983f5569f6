"""Support reactions, as loads on the foundation in the world's axes."""

from dataclasses import dataclass

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.findings import Findings, listed, refusal
from bim_fundacoes.read.ifc.load_units import ModelUnits
from bim_fundacoes.read.ifc.nodes import Node, analysis_placement, item_matrix, matrix_of, node_of
from bim_fundacoes.read.ifc.result_groups import Group, group_of
from bim_fundacoes.read.loads.records import LARGEST

_ATTRIBUTES = ("ForceX", "ForceY", "ForceZ", "MomentX", "MomentY", "MomentZ")


@dataclass(frozen=True)
class Reaction:
    """`load` acts on the foundation at the node, and so is the negative of what the file gives."""

    node: Node
    group: Group
    load: Load
    torsion_knm: float

    @property
    def is_zero(self) -> bool:
        return self.load == Load(self.load.case, 0.0)


def force_reactions(model: ifcopenshell.file) -> list[Entity]:
    """The point reactions that are forces at a node: others are displacements, or results along a member."""
    return [
        each
        for each in sorted(model.by_type("IfcStructuralPointReaction"), key=lambda each: each.id())
        if each.AppliedLoad
        and each.AppliedLoad.is_a("IfcStructuralLoadSingleForce")
        and not ((node := node_under(each)) and node.is_a("IfcStructuralMember"))
    ]


def node_under(reaction: Entity) -> Entity | None:
    """What the reaction is attached to."""
    return next((link.RelatingElement for link in reaction.AssignedToStructuralItem), None)


def read_reactions(model: ifcopenshell.file, file: str, units: ModelUnits, found: Findings) -> list[Reaction]:
    """Every force reaction, in kN and kN·m."""
    elements = force_reactions(model)
    if not units.force or not units.moment:
        raise refusal("reactions_no_unit", file=file)
    if local := [_label(each) for each in elements if each.GlobalOrLocal != "GLOBAL_COORDS"]:
        raise refusal("reactions_local", file=file, names=listed(list(dict.fromkeys(local))))
    sizes = np.repeat([units.force.size, units.moment.size], 3)
    nodes = {each: _node(each, units.length.size) for each in {node_under(element) for element in elements}}
    axes = {node: _global_axes(node, file, found) for node in nodes.values() if node}
    groups: dict[Entity | None, Group] = {}
    reactions, problems = [], []
    for element in elements:
        values = sizes * [float(getattr(element.AppliedLoad, name) or 0.0) for name in _ATTRIBUTES]
        if (node := nodes[node_under(element)]) is None:
            problems.append(message("reaction_no_node", file=file, guid=str(element.GlobalId)))
        elif not (largest := float(np.abs(values).max())) <= LARGEST:
            problems.append(message("reaction_absurd", file=file, name=node.label, value=largest))
        else:
            owner = next((e.RelatingGroup for e in element.HasAssignments if _is_result(e)), None)
            group = groups[owner] = groups.get(owner) or group_of(owner)
            (hx, hy, hz), (mx, my, mz) = (np.round(-values.reshape(2, 3) @ axes[node].T, 9) + 0.0).tolist()
            reactions.append(Reaction(node, group, Load(group.name, -hz + 0.0, mx, my, hx, hy), mz))
    if problems:
        raise InputError(problems)
    _note_spread(model, file, found)
    return reactions


def _node(element: Entity | None, metres: float) -> Node | None:
    return node_of(element, metres) if element and element.is_a("IfcStructuralPointConnection") else None


def _global_axes(node: Node, file: str, found: Findings) -> Array:
    """`GLOBAL_COORDS` are those of the analysis model's SharedPlacement, or else the world's. ISO 16739-1."""
    shared = analysis_placement(node.element)
    if not shared and not np.allclose(item_matrix(node.element)[:3, :3], np.eye(3), atol=1e-3):
        found.warnings.append(message("reactions_axes_turned", file=file))
    return matrix_of(shared)[:3, :3]


def _is_result(link: Entity) -> bool:
    kinds = ("IfcStructuralResultGroup", "IfcStructuralLoadGroup")
    return bool(link.is_a("IfcRelAssignsToGroup")) and any(link.RelatingGroup.is_a(kind) for kind in kinds)


def _label(reaction: Entity) -> str:
    holder = node_under(reaction) or reaction
    return str(holder.Name or holder.GlobalId)


def _note_spread(model: ifcopenshell.file, file: str, found: Findings) -> None:
    """Reactions along a line or over a surface hold up walls and rafts, which get no foundation."""
    holders = [node_under(each) for each in model.by_type("IfcStructuralReaction")]
    kinds = ("IfcStructuralCurveConnection", "IfcStructuralSurfaceConnection")
    if spread := {each for each in holders if each and any(each.is_a(kind) for kind in kinds)}:
        found.not_checked.append(message("reactions_spread", file=file, count=len(spread)))
