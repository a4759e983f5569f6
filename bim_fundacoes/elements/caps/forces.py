"""The struts and ties of a cap on two or more piles, at a given effective depth."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from bim_fundacoes.elements.caps.loaded import CENTRED_M, LoadedCap
from bim_fundacoes.methods.concrete import blevot, strut_tie
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY, Array, chords

_IN_ROW_M = 0.005


@dataclass(frozen=True)
class Tie:
    """A band of bottom steel from the axis of one pile to that of another."""

    start_m: XY
    end_m: XY
    force_kn: float
    case: str

    def crossing(self, axis: int) -> float:
        """The cosine at which it crosses the middle of the cap; 0 if it does not."""
        crosses = (self.start_m[axis] > 0.01) != (self.end_m[axis] > 0.01)
        return crosses * abs(self.end_m[axis] - self.start_m[axis]) / math.dist(self.start_m, self.end_m)


@dataclass(frozen=True)
class CapForces:
    """`hogging_kn` are the top ties along x and y, in all, on the lever arm `top_z_m`.

    `angle_deg` is that of the flattest strut. `mesh_kn` is what the bottom mesh takes each way as main steel.
    """

    method: Literal["blevot", "strut_and_tie"]
    ties: tuple[Tie, ...]
    hogging_kn: tuple[float, float]
    z_m: float
    top_z_m: float
    angle_deg: float
    warnings: tuple[Message, ...]
    mesh_kn: float = 0.0

    def crossing_kn(self, axis: int) -> float:
        """Tdir: the force along an axis of the ties that cross the middle of the cap."""
        return sum(tie.force_kn * tie.crossing(axis) for tie in self.ties)


@lru_cache(maxsize=256)
def _net(piles: tuple[XY, ...]) -> list[tuple[int, int, float]]:
    return strut_tie.tie_net(np.array(piles))


def cap_forces(cap: LoadedCap, d_m: float, checks: Checklist) -> CapForces:
    """Blévot's ties where his method applies, else the general rule's; the nodes of NBR 6118 in both."""
    nodes = _nodes(cap, d_m, checks)
    statics = (cap.piles_m, cap.reactions_kn, cap.blocks_m, cap.block_loads)
    directions = ((0,), ()) if cap.in_line else ((-30, 0, 30), (60, 90, 120))
    top_z_m = nodes.z_m * min((cap.hung_m or math.inf) / cap.height_m, 1.0)
    hogging_x, hogging_y = (
        max((strut_tie.hogging_knm(*statics, math.radians(angle)) for angle in angles), default=0.0) / top_z_m
        for angles in directions
    )
    warnings = []
    if cap.layout:
        ties = _blevot_ties(cap, cap.layout, d_m, nodes.z_m, checks)
        if d_m > blevot.depth_range_m(_blevot_arm_m(cap, cap.layout))[1] + 0.05:
            warnings.append(message("cap_steep_struts", cap.name))
    else:
        checks.add(
            "cap_strut_angle",
            (strut_tie.FLATTEST_TAN * nodes.arm_m, nodes.z_m),
            "m",
            "NBR 6118:2023, 22.3.1",
            "0.57·r ≤ z = d − y/2",
            r_m=nodes.arm_m,
            d_m=d_m,
            y_m=nodes.y_m,
        )
        if nodes.angle_deg < strut_tie.LOW_ANGLE_DEG:
            warnings.append(message("cap_flat_struts", cap.name, angle_deg=nodes.angle_deg))
        lever_m = min(nodes.z_m, d_m / blevot.TWO_PILE_FACTOR) if cap.in_line else nodes.z_m
        ties = _general_ties(cap, [strut_tie.section_moments(*statics, angle) for angle in (0, math.pi / 2)], lever_m)
    if not cap.in_line and nodes.pile_mpa > strut_tie.node_limits_mpa(cap.settings.concrete.fck_mpa)[1]:
        warnings.append(message("cap_crossing_ties", cap.name, stress_mpa=nodes.pile_mpa))
    method: Literal["blevot", "strut_and_tie"] = "blevot" if cap.layout else "strut_and_tie"
    twist_kn = cap.twist.leg_cm2_m * float(cap.size_m[1]) / steel_for_cm2(1.0)  # on the top face, and on the bottom
    ties = [replace(tie, force_kn=tie.force_kn + twist_kn) for tie in ties]
    hogging_kn = (hogging_x + twist_kn, hogging_y)
    return CapForces(method, tuple(ties), hogging_kn, nodes.z_m, top_z_m, nodes.angle_deg, tuple(warnings))


def _nodes(cap: LoadedCap, d_m: float, checks: Checklist) -> strut_tie.Nodes:
    outline, centres, fck_mpa = np.array(cap.outline_m), cap.blocks_m[:, :2], cap.settings.concrete.fck_mpa
    faces = [[chords(outline, [y], x)[0] - x, chords(outline[:, ::-1], [x], y)[0] - y] for x, y in centres.tolist()]
    above_head_m = cap.height_m - d_m - cap.settings.caps.embedment_m
    nodes = strut_tie.nodes(
        cap.piles_m,
        cap.reactions_kn,
        cap.blocks_m,
        cap.on_blocks(cap.seat_loads),
        room_m=np.nan_to_num(np.abs(faces).min(axis=2)),
        pile_m=cap.head.bearing_m,
        tie_above_head_m=above_head_m,
        d_m=d_m,
        least_y_m=0.0 if cap.layout else strut_tie.SHALLOWEST_NODE * d_m,
        fck_mpa=fck_mpa,
    )
    fcd1_mpa, _, fcd3_mpa = strut_tie.node_limits_mpa(fck_mpa)
    checks.add(
        "cap_column_node",
        (nodes.column_mpa, fcd1_mpa),
        "MPa",
        "NBR 6118:2023, 22.3.2",
        "(Nd + 4|Myd|/ax + 4|Mxd|/ay)·(1 + (r/z)²)/((ax + 2y)(ay + 2y)) ≤ 0.85·αv2·fcd",
        cap.cases[nodes.column_case],
        nd_kn=cap.loads[nodes.column_case, :, 0].sum(),
        r_m=nodes.arm_m,
        y_m=nodes.y_m,
        z_m=nodes.z_m,
        fck_mpa=fck_mpa,
    )
    checks.add(
        "cap_pile_node",
        (nodes.pile_mpa, fcd3_mpa),
        "MPa",
        "NBR 6118:2023, 22.3.2",
        "Rd·(1 + (r/z)²)/(π(D + 2s)²/4) ≤ 0.72·αv2·fcd",
        cap.cases[nodes.pile_case],
        rd_kn=np.abs(cap.reactions_kn[nodes.pile_case]).max(),
        r_m=nodes.arm_m,
        z_m=nodes.z_m,
        s_m=above_head_m,
        fck_mpa=fck_mpa,
    )
    return nodes


def _blevot_arm_m(cap: LoadedCap, layout: blevot.Layout) -> float:
    return math.hypot(*layout.arms_m(ax_m=cap.blocks_m[0, 2], ay_m=cap.blocks_m[0, 3]))


def _blevot_ties(cap: LoadedCap, layout: blevot.Layout, d_m: float, z_m: float, checks: Checklist) -> list[Tie]:
    """Struts steeper than 55° are taken at 55°, and the ties grow with the depth of the top node."""
    arm_m, (ax_m, ay_m) = _blevot_arm_m(cap, layout), cap.blocks_m[0, 2:].tolist()
    least_m, most_m = blevot.depth_range_m(arm_m)
    totals_kn = layout.piles * cap.reactions_kn.max(axis=1)
    columns_kn = totals_kn - cap.weight_kn
    nd_kn, case, used_m = float(totals_kn.max()), cap.cases[int(totals_kn.argmax())], min(d_m, most_m)
    struts = blevot.struts(
        layout,
        nd_kn=nd_kn,
        column_kn=float(columns_kn.max()),
        ax_m=ax_m,
        ay_m=ay_m,
        pile_m=cap.head.bearing_m,
        d_m=used_m,
        fck_mpa=cap.settings.concrete.fck_mpa,
        kr=cap.settings.caps.sustained_load_factor,
    )
    source = "Blévot & Frémy 1967; Machado 1985"
    checks.add("cap_strut_angle", (least_m, d_m), "m", source, "r ≤ d (θ ≥ 45°)", theta_deg=struts.angle_deg)
    checks.add(
        "cap_column_strut",
        (struts.column_mpa, struts.column_limit_mpa),
        "MPa",
        source,
        "Nd/(ax·ay·sin²θ) ≤ Kc·kR·fcd",
        cap.cases[int(columns_kn.argmax())],
        nd_kn=columns_kn.max(),
        ax_m=ax_m,
        ay_m=ay_m,
        theta_deg=struts.angle_deg,
    )
    checks.add(
        "cap_pile_strut",
        (struts.pile_mpa, struts.pile_limit_mpa),
        "MPa",
        source,
        "Rd/(Ae·sin²θ) ≤ Kp·kR·fcd",
        case,
        rd_kn=nd_kn / layout.piles,
        pile_m=cap.head.bearing_m,
        theta_deg=struts.angle_deg,
    )
    factor = max(1.0, used_m / z_m / (blevot.TWO_PILE_FACTOR if layout.name == "2" else 1.0))
    if layout.ring:
        outer = sorted((p for p in cap.piles if math.hypot(*p) > CENTRED_M), key=lambda p: math.atan2(p[1], p[0]))
        return [Tie(a, b, factor * struts.tie_x_kn, case) for a, b in zip(outer, outer[1:] + outer[:1], strict=True)]
    return [
        _row_tie(cap, row, axis, factor * force_kn, case)
        for axis, force_kn in enumerate((struts.tie_x_kn, struts.tie_y_kn))
        for row in _rows(cap.piles_m, axis)
    ]


def _rows(piles_m: Array, axis: int) -> Array:
    """A mask for each row of two or more piles along an axis."""
    same = np.abs(piles_m[:, None, 1 - axis] - piles_m[:, 1 - axis]) < _IN_ROW_M
    return np.unique(same[same.sum(axis=1) > 1], axis=0).astype(float)


def _row_tie(cap: LoadedCap, row: Array, axis: int, force_kn: float, case: str) -> Tie:
    members = sorted((pile for pile, held in zip(cap.piles, row, strict=True) if held), key=lambda pile: pile[axis])
    return Tie(members[0], members[-1], force_kn, case)


def _in_bands(piles_m: Array, rows: Array, axis: int) -> bool:
    """Whether every pile that pushes along this axis is in a row that reaches both sides of the centroid."""
    along = piles_m[:, axis]
    straddles = all(along[row > 0].min() < 0 < along[row > 0].max() for row in rows)
    return straddles and bool((np.abs(along[rows.sum(axis=0) == 0]) < _IN_ROW_M).all())


def _general_ties(cap: LoadedCap, moments: list[tuple[Array, Array]], lever_m: float) -> list[Tie]:
    """Bands along the rows of piles; where they cannot all end on piles, a net of ties from pile to pile."""
    rows = [_rows(cap.piles_m, axis) for axis in (0, 1)]
    if not all(_in_bands(cap.piles_m, rows[axis], axis) for axis in (0, 1)):
        scale = strut_tie.net_scale_kn(cap.piles_m, cap.reactions_kn, cap.blocks_m, cap.block_loads)
        case, force_kn = cap.cases[int(scale.argmax())], float(scale.max()) / lever_m
        return [Tie(cap.piles[i], cap.piles[j], force_kn * share, case) for i, j, share in _net(cap.piles)]
    ties = []
    for axis in (0, 1):
        if len(rows[axis]):
            shared = strut_tie.row_moments_knm(cap.piles_m[:, axis], rows[axis], cap.reactions_kn, *moments[axis])
            if len(cap.blocks_m) == 1:  # mirrored rows get equal bands, so that the cage cannot be set the wrong way
                away = np.abs(rows[axis] @ cap.piles_m[:, 1 - axis] / rows[axis].sum(axis=1))
                shared = (shared[:, None] * (np.abs(away[:, None] - away) < _IN_ROW_M)).max(axis=2)
            ties += [
                _row_tie(cap, row, axis, float(each.max()) / lever_m, cap.cases[int(each.argmax())])
                for row, each in zip(rows[axis], shared.T, strict=True)
            ]
    factor = 1.0 if cap.in_line else _skew_factor(cap, ties, lever_m)
    return [replace(tie, force_kn=factor * tie.force_kn) for tie in ties]


def _skew_factor(cap: LoadedCap, ties: list[Tie], lever_m: float) -> float:
    """What bands along x and y must be multiplied by, to hold the moment on skew sections too."""
    ends_m, factor = np.array([(tie.start_m, tie.end_m) for tie in ties]), 1.0
    forces_kn = np.array([tie.force_kn / math.dist(tie.start_m, tie.end_m) for tie in ties])
    for angle in np.radians([30, 45, 60, 120, 135, 150]).tolist():
        stations, moments = strut_tie.section_moments(
            cap.piles_m, cap.reactions_kn, cap.blocks_m, cap.block_loads, angle
        )
        first, last = np.sort(ends_m @ [math.cos(angle), math.sin(angle)], axis=1).T[..., None]
        held_kn = forces_kn @ ((last - first) * (first <= stations + 1e-6) * (last >= stations - 1e-6))
        tied = held_kn > 1.0
        factor = max(factor, float((moments[:, tied] / lever_m / held_kn[tied]).max(initial=0)))
    return factor
