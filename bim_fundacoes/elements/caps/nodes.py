"""The nodes of NBR 6118 in a cap on two or more piles, whichever model gives its ties."""

from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.seat import rectangles
from bim_fundacoes.elements.working import down_to_fck
from bim_fundacoes.methods.concrete import strut_tie
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import Array, chords

_CLAUSE = "NBR 6118:2023, 22.3.2"
_STRUT = "r = √(max(ex − ax/4, 0)² + max(ey − ay/4, 0)²); z = d − y/2"
_SIDES = "bx = max(min(ax + 2·y, 2·cx), ax); by = max(min(ay + 2·y, 2·cy), ay)"


def checked_nodes(cap: LoadedCap, d_m: float, checks: Checklist) -> strut_tie.Nodes:
    """The worst node under a column and the worst over a pile, each with its own load and arm."""
    outline, centres, fck_mpa = np.array(cap.outline_m), cap.blocks_m[:, :2], cap.settings.concrete.fck_mpa
    faces = [[chords(outline, [y], x)[0] - x, chords(outline[:, ::-1], [x], y)[0] - y] for x, y in centres.tolist()]
    above_head_m, loads = cap.height_m - d_m - cap.settings.caps.embedment_m, cap.on_blocks(cap.seat_loads)
    room_m = np.nan_to_num(np.abs(faces).min(axis=2))
    nodes = strut_tie.nodes(
        cap.piles_m,
        cap.reactions_kn,
        cap.blocks_m,
        loads,
        room_m=room_m,
        pile_m=cap.head.bearing_m,
        tie_above_head_m=above_head_m,
        d_m=d_m,
        least_y_m=0.0 if cap.layout else strut_tie.SHALLOWEST_NODE * d_m,
        fck_mpa=fck_mpa,
    )
    fcd1_mpa, _, fcd3_mpa = strut_tie.node_limits_mpa(fck_mpa)
    both = {"d_m": d_m, "y_m": nodes.y_m, "z_m": nodes.z_m, "fck_mpa": fck_mpa}
    column, pile = nodes.column, nodes.pile
    nd_kn, myd_knm, mxd_knm = np.abs(loads[column.case, column.index])
    sides_m, (cx_m, cy_m) = cap.blocks_m[column.index, 2:], room_m[column.index]
    lost_m2 = np.maximum(np.minimum(sides_m + 2 * nodes.y_m, 2 * room_m[column.index]), sides_m).prod() - column.area_m2
    area = "A = bx·by − ΔA" if lost_m2 > 1e-6 else "A = bx·by"
    checks.add(
        "cap_column_node",
        (column.stress_mpa, fcd1_mpa),
        "MPa",
        _CLAUSE,
        down_to_fck("(Nd + 4·Myd/ax + 4·Mxd/ay)·(1 + (r/z)²)/A ≤ 0.85·αv2·fcd", area, _SIDES, _STRUT),
        cap.cases[column.case],
        nd_kn=nd_kn,
        mxd_knm=mxd_knm,
        myd_knm=myd_knm,
        area_m2=column.area_m2,
        lost_m2=lost_m2,
        cx_m=cx_m,
        cy_m=cy_m,
        **_strut_values(cap.piles_m, cap.blocks_m[[column.index]], column.arm_m),
        **both,
    )
    if len(cap.seats) > 1:
        names = [seat.column for seat in cap.seats for _ in rectangles(seat.outline_m)[0]]
        checks.checks[-1] = replace(checks.checks[-1], subject=names[column.index])
    checks.add(
        "cap_pile_node",
        (pile.stress_mpa, fcd3_mpa),
        "MPa",
        _CLAUSE,
        down_to_fck("Rd·(1 + (r/z)²)/A ≤ 0.72·αv2·fcd; A = π·(D + 2·s)²/4", _STRUT),
        cap.cases[pile.case],
        rd_kn=abs(cap.reactions_kn[pile.case, pile.index]),
        pile_m=cap.head.bearing_m,
        s_m=above_head_m,
        **_strut_values(cap.piles_m[[pile.index]], cap.blocks_m, pile.arm_m),
        **both,
    )
    return nodes


def _strut_values(piles_m: Array, blocks_m: Array, arm_m: float) -> dict[str, float]:
    """Of the strut between one of these piles and one of these rectangles that is `arm_m` long in plan."""
    offsets_m = np.abs(piles_m[:, None] - blocks_m[:, :2])
    arms_m = np.linalg.norm((offsets_m - blocks_m[:, 2:] / 4).clip(0), axis=2)
    pile, block = divmod(int(np.abs(arms_m - arm_m).argmin()), len(blocks_m))
    (ex_m, ey_m), (ax_m, ay_m) = offsets_m[pile, block].tolist(), blocks_m[block, 2:].tolist()
    return {"r_m": arm_m, "ex_m": ex_m, "ey_m": ey_m, "ax_m": ax_m, "ay_m": ay_m}
