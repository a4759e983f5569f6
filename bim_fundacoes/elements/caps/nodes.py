"""The nodes of NBR 6118 in a cap on two or more piles, whichever model gives its ties."""

import numpy as np

from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.methods.concrete import strut_tie
from bim_fundacoes.methods.concrete.materials import fcd_mpa, strut_efficiency
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import chords

_CLAUSE = "NBR 6118:2023, 22.3.2"


def checked_nodes(cap: LoadedCap, d_m: float, checks: Checklist) -> strut_tie.Nodes:
    """The worst node under a column and the worst over a pile, each with its own load and arm."""
    outline, centres, fck_mpa = np.array(cap.outline_m), cap.blocks_m[:, :2], cap.settings.concrete.fck_mpa
    faces = [[chords(outline, [y], x)[0] - x, chords(outline[:, ::-1], [x], y)[0] - y] for x, y in centres.tolist()]
    above_head_m, loads = cap.height_m - d_m - cap.settings.caps.embedment_m, cap.on_blocks(cap.seat_loads)
    nodes = strut_tie.nodes(
        cap.piles_m,
        cap.reactions_kn,
        cap.blocks_m,
        loads,
        room_m=np.nan_to_num(np.abs(faces).min(axis=2)),
        pile_m=cap.head.bearing_m,
        tie_above_head_m=above_head_m,
        d_m=d_m,
        least_y_m=0.0 if cap.layout else strut_tie.SHALLOWEST_NODE * d_m,
        fck_mpa=fck_mpa,
    )
    fcd1_mpa, _, fcd3_mpa = strut_tie.node_limits_mpa(fck_mpa)
    both = {"d_m": d_m, "y_m": nodes.y_m, "z_m": nodes.z_m, "fck_mpa": fck_mpa}
    both |= {"alpha_v2": strut_efficiency(fck_mpa), "fcd_mpa": fcd_mpa(fck_mpa)}
    column, pile = nodes.column, nodes.pile
    nd_kn, myd_knm, mxd_knm = np.abs(loads[column.case, column.index])
    checks.add(
        "cap_column_node",
        (column.stress_mpa, fcd1_mpa),
        "MPa",
        _CLAUSE,
        "(Nd + 4|Myd|/ax + 4|Mxd|/ay)·(1 + (r/z)²)/A ≤ 0.85·αv2·fcd; z = d − y/2; "
        "A = (ax + 2y)(ay + 2y), less what the cap's faces or another column's node take",
        cap.cases[column.case],
        nd_kn=nd_kn,
        mxd_knm=mxd_knm,
        myd_knm=myd_knm,
        ax_m=cap.blocks_m[column.index, 2],
        ay_m=cap.blocks_m[column.index, 3],
        area_m2=column.area_m2,
        r_m=column.arm_m,
        **both,
    )
    checks.add(
        "cap_pile_node",
        (pile.stress_mpa, fcd3_mpa),
        "MPa",
        _CLAUSE,
        "Rd·(1 + (r/z)²)/(π(D + 2s)²/4) ≤ 0.72·αv2·fcd; z = d − y/2",
        cap.cases[pile.case],
        rd_kn=abs(cap.reactions_kn[pile.case, pile.index]),
        r_m=pile.arm_m,
        pile_m=cap.head.bearing_m,
        s_m=above_head_m,
        **both,
    )
    return nodes
