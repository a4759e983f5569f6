"""The forces in a cap on two or more piles, at a given effective depth, by each model that applies to it."""

import math
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.elements.caps.as_beam import beam_ties
from bim_fundacoes.elements.caps.blevot_cap import blevot_ties
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.nodes import checked_nodes
from bim_fundacoes.elements.caps.tie_forces import Tie, general_ties, top_ties_kn
from bim_fundacoes.methods.concrete import blevot, strut_tie
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import Message, message

__all__ = ["CapForces", "Tie", "cap_forces"]

Method = Literal["blevot", "strut_and_tie", "beam"]
_USUAL = Caps()


@dataclass(frozen=True)
class CapForces:
    """`hogging_kn` are the top ties along x and y, in all, on the lever arm `top_z_m`.

    `angle_deg` is that of the flattest strut. `mesh_kn` is what the bottom mesh takes each way as main steel.
    """

    method: Method
    ties: tuple[Tie, ...]
    hogging_kn: tuple[float, float]
    z_m: float
    top_z_m: float
    angle_deg: float
    warnings: tuple[Message, ...]
    mesh_kn: float = 0.0

    def crossing_kn(self, axis: int) -> float:
        """Tdir: the force along an axis of the ties that cross the middle of the cap, and what the mesh spares them."""
        return sum(tie.force_kn * tie.crossing(axis) for tie in self.ties) + blevot.MESH_EFFICIENCY * self.mesh_kn


def cap_forces(cap: LoadedCap, d_m: float, checks: Checklist) -> CapForces:
    """Blévot's ties where his method applies, else the larger of the general rule's and the beam's; and the nodes."""
    nodes, rules = checked_nodes(cap, d_m, checks), cap.settings.caps
    top_z_m = nodes.z_m * min((cap.hung_m or math.inf) / cap.height_m, 1.0)
    hogging_x, hogging_y = top_ties_kn(cap, top_z_m)
    method: Method
    if cap.layout:
        found = blevot_ties(cap, cap.layout, d_m, nodes.z_m, checks)
        method, ties, mesh_kn, warnings = "blevot", found.ties, found.mesh_kn, found.warnings
    else:
        lever_m = min(nodes.z_m, d_m / rules.two_pile_factor) if cap.in_line else nodes.z_m
        ties, governs = beam_ties(cap, general_ties(cap, lever_m), d_m)
        governs |= cap.large and nodes.angle_deg < strut_tie.LOW_ANGLE_DEG
        method, mesh_kn, warnings = "beam" if governs else "strut_and_tie", 0.0, _angle(cap, nodes, d_m, checks)
    if cap.in_line and rules.two_pile_factor < _USUAL.two_pile_factor:
        warnings.append(message("cap_variant_two_piles", value=rules.two_pile_factor, usual=_USUAL.two_pile_factor))
    if not cap.in_line and nodes.pile.stress_mpa > strut_tie.node_limits_mpa(cap.settings.concrete.fck_mpa)[1]:
        warnings.append(message("cap_crossing_ties", cap.name, stress_mpa=nodes.pile.stress_mpa))
    ties = [tie.plus("Tt", "torsion_kn", cap.twist_kn) for tie in ties]
    if cap.raked:
        gains_kn = cap.raked.ties_kn([(tie.start_m, tie.end_m) for tie in ties])
        ties = [tie.plus("Ti", "rake_kn", kn) for tie, kn in zip(ties, gains_kn, strict=True)]
    hogging_kn = (hogging_x + cap.twist_kn, hogging_y)
    return CapForces(method, tuple(ties), hogging_kn, nodes.z_m, top_z_m, nodes.angle_deg, tuple(warnings), mesh_kn)


def _angle(cap: LoadedCap, nodes: strut_tie.Nodes, d_m: float, checks: Checklist) -> list[Message]:
    """Checks the flattest strut, and gives the warnings on it. A large cap under one column may do as a beam alone."""
    sides = (strut_tie.FLATTEST_TAN * nodes.arm_m, nodes.z_m)
    if cap.large and len(cap.seats) == 1 and sides[0] > sides[1]:
        return [message("cap_beam_alone", cap.name, angle_deg=nodes.angle_deg)]
    values = {"r_m": nodes.arm_m, "d_m": d_m, "y_m": nodes.y_m, "theta_deg": nodes.angle_deg}
    formula = f"{strut_tie.FLATTEST_TAN}·r ≤ z; z = d − y/2"
    checks.add("cap_strut_angle", sides, "m", "NBR 6118:2023, 22.3.1", formula, "", **values)
    flat = nodes.angle_deg < strut_tie.LOW_ANGLE_DEG and not cap.large
    return [message("cap_flat_struts", cap.name, angle_deg=nodes.angle_deg)] if flat else []
