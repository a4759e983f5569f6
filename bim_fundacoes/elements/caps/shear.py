"""Shear in a cap: the stirrups of a row of piles, and the checks of a cap that is taken as a beam."""

from collections.abc import Sequence

import numpy as np
import shapely

from bim_fundacoes.elements.bar_choice import Spaced, spaced
from bim_fundacoes.elements.caps.as_beam import Section, Side, bendings, sides
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.overhangs import check_overhang
from bim_fundacoes.elements.caps.rule_lines import SIDE_STEEL, SPLITTING, TORSION_STEEL, WALLS, torsion_values
from bim_fundacoes.elements.working import down_to_fck
from bim_fundacoes.methods.concrete import beam_cap, cap_rules
from bim_fundacoes.methods.concrete.beam_section import (
    DUCTILITY_LIMIT,
    Shear,
    limit_moment_knm,
    neutral_axis_m,
    plain_shear_kn,
    shear,
)
from bim_fundacoes.methods.concrete.materials import (
    FYD_MPA,
    FYK_MPA,
    min_steel_ratio,
    steel_for_cm2,
)
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import hull_corners

_WIDE_LINE_M = 0.4  # a wider cap on a row of piles has stirrups with four legs
_SHEAR = "Vd = |ΣRd − Wd − ΣNd|"
_VRD1 = "VRd1 = 0.25·fctd·k·(1.2 + 40·ρ)·b·d; k = max(1, 1.6 − d[m]); ρ = min(As/(b·d), 0.02)"
_VRD2 = "VRd2 = 0.27·αv2·fcd·b·d"
_SHEAR_STEEL = "Asw = max((Vd − Vc)/(0.9·d·fyd), 0.2·fctm·b/fyk); Vc = 0.6·fctd·b·d"
_MOMENT = "Md = max(MR − MW − MN, 0)"
_CEB = "CEB 1970 (unconfirmed)"


def _shear_values(section: Section) -> dict[str, float]:
    parts = {"piles_kn": section.piles, "weight_kn": section.weight, "columns_kn": section.columns}
    return {"x_m": section.at_m, **parts}


def _moment_values(section: Section) -> dict[str, float]:
    parts = {"piles_knm": section.piles, "weight_knm": section.weight, "columns_knm": section.columns}
    return {"x_m": section.at_m, **parts}


def row_stirrups(cap: LoadedCap, d_m: float, checks: Checklist) -> tuple[Spaced, int]:
    """A row's stirrups: side steel, the splitting across the row, the shear between several columns, and torsion."""
    (length_m, width_m), fck_mpa = cap.size_m.tolist(), cap.settings.concrete.fck_mpa
    legs, loads_kn = 4 if width_m > _WIDE_LINE_M else 2, np.abs(cap.block_loads[..., 0]).max(axis=0)
    splitting_kn = sum(
        cap_rules.splitting_kn(nd_kn=float(nd_kn), side_m=float(side_m), pile_m=cap.pile_m)
        for nd_kn, side_m in zip(loads_kn, cap.blocks_m[:, 3], strict=True)
    )
    needed, max_spacing_m = steel_for_cm2(splitting_kn) / length_m, cap_rules.MAX_SPACING_M
    terms, lines = "T/(fyd·L)", [SPLITTING] * bool(np.ptp(cap.blocks_m[:, 3]) < 1e-6)
    values = {"t_kn": splitting_kn, "nd_kn": loads_kn.sum(), "a_m": cap.blocks_m[0, 3], "pile_m": cap.pile_m}
    values |= {"b_m": width_m, "length_m": length_m, "legs": legs, "fyd_mpa": FYD_MPA}
    if cap.as_beam or cap.torsion.value:
        vd_kn, section = _check_row_struts(cap, d_m, checks)
        if cap.as_beam:
            needed = max(needed, section.stirrups_cm2_m / legs)
            max_spacing_m = min(max_spacing_m, section.max_spacing_m)
            terms, lines = f"max({terms}, Asw/nr)", [*lines, _SHEAR_STEEL]
            values |= {"asw_cm2_m": section.stirrups_cm2_m, "vd_kn": vd_kn, "vc_kn": section.vc_kn, "d_m": d_m}
            values |= {"fck_mpa": fck_mpa, "fyk_mpa": FYK_MPA}
        if cap.torsion.value:
            terms, lines, values = f"{terms} + A90", [*lines, TORSION_STEEL], values | torsion_values(cap)
    needed = max(needed + cap.twist.leg_cm2_m, cap_rules.side_steel_cm2_m(width_m))
    stirrups = spaced(needed, max_spacing_m=max_spacing_m)
    formula = down_to_fck(f"max({terms}, {SIDE_STEEL}) ≤ As,ef", *lines, "As,ef = π·φ²/(4·s)")
    values |= {"bar_mm": stirrups.bar_mm, "spacing_m": stirrups.spacing_m}
    clause = "NBR 6118:2023, 22.7.4.1.5; Machado 1985"
    checks.add("cap_stirrups", (needed, stirrups.cm2_m), "cm²/m", clause, formula, "", **values)
    check_overhang(cap, 2 * float((np.abs(cap.blocks_m[:, 1]) + cap.blocks_m[:, 3] / 2).max()), d_m, checks)
    return stirrups, legs


def _check_row_struts(cap: LoadedCap, d_m: float, checks: Checklist) -> tuple[float, Shear]:
    """In shear and in torsion. Returns the largest shear, and the section under it."""
    worst = max((side.shear for side in sides(cap, d_m)), key=lambda each: round(abs(each.force), 3))
    vd_kn, given = abs(worst.force), {"b_m": float(cap.size_m[1]), "d_m": d_m, "fck_mpa": cap.settings.concrete.fck_mpa}
    section = shear(vd_kn=vd_kn, **given)
    if cap.as_beam:
        clause, formula = "NBR 6118:2023, 17.4.2.2", down_to_fck(f"Vd ≤ VRd2; {_SHEAR}; {_VRD2}")
        values = given | _shear_values(worst)
        checks.add("cap_shear", (vd_kn, section.vrd2_kn), "kN", clause, formula, worst.case, **values)
    if cap.torsion.value:
        both = (cap.torsion.value, cap.twist.trd2_knm * max(1 - vd_kn / section.vrd2_kn, 0.0))
        formula = down_to_fck(f"Td ≤ TRd2·max(1 − Vd/VRd2, 0); TRd2 = 0.5·αv2·fcd·Ae·min(he, b − t); {WALLS}; {_VRD2}")
        values = given | torsion_values(cap) | {"trd2_knm": cap.twist.trd2_knm, "vd_kn": vd_kn}
        clause = "NBR 6118:2023, 17.5.1.5 and 17.7.2.2"
        checks.add("cap_torsion", both, "kN·m", clause, formula, cap.torsion.case, **values, vrd2_kn=section.vrd2_kn)
    return vd_kn, section


def check_as_beam(cap: LoadedCap, d_m: float, crossing_cm2: Sequence[float], checks: Checklist) -> None:
    """The beam model's checks, where it applies. `crossing_cm2` is the steel of the ties along x and y."""
    if not cap.as_beam:
        return
    _check_bending(cap, d_m, crossing_cm2, checks)
    if not cap.in_line:
        for axis in (0, 1):
            _check_plain_shear(cap, d_m, axis, crossing_cm2[axis], checks)
    _check_perimeter(cap, d_m, checks)
    _check_ceb_limits(cap, d_m, checks)


def _check_bending(cap: LoadedCap, d_m: float, crossing_cm2: Sequence[float], checks: Checklist) -> None:
    fck_mpa = cap.settings.concrete.fck_mpa
    for axis, bending in bendings(cap, d_m).items():
        section, md_knm = bending.section, max(bending.section.force, 0.0)
        depth = {"b_m": section.b_m, "d_m": d_m, "fck_mpa": fck_mpa}
        values = depth | {"axis": axis, "md_knm": md_knm} | _moment_values(section)
        values |= {"xn_m": neutral_axis_m(md_knm=md_knm, **depth), "steel_mpa": cap.steel_mpa}
        needed = "Md/(σs·(d − 0.4·xn))"
        if bending.least_cm2:
            needed = f"max({needed}, ρmin·bmax·h)"
            values |= {"rho_min": min_steel_ratio(fck_mpa), "bmax_m": bending.widest_m, "h_m": cap.height_m}
        both = (max(cap.steel_cm2(bending.tie_kn), bending.least_cm2), crossing_cm2[axis])
        neutral = "xn = 1.25·d·(1 − √(max(1 − Md/(0.425·b·d²·fcd), 0)))"
        formula = down_to_fck(f"{needed} ≤ As,ef; {neutral}; {_MOMENT}")
        clause = "CEB 1970; NBR 6118:2023, 17.2.2 and 17.3.5.2.1"
        checks.add("cap_beam_bending", both, "cm²", clause, formula, section.case, **values)
    worst = max((side.bending for side in sides(cap, d_m)), key=lambda each: round(each.force / each.b_m, 3))
    depth = {"b_m": worst.b_m, "d_m": d_m, "fck_mpa": fck_mpa}
    both = (max(worst.force, 0.0), limit_moment_knm(**depth))
    formula = down_to_fck(f"Md ≤ 0.68·βx·(1 − 0.4·βx)·b·d²·fcd; {_MOMENT}")
    values = depth | {"beta_x": DUCTILITY_LIMIT} | _moment_values(worst)
    checks.add("cap_beam_ductility", both, "kN·m", "NBR 6118:2023, 14.6.4.3", formula, worst.case, **values)


def _check_plain_shear(cap: LoadedCap, d_m: float, axis: int, ties_cm2: float, checks: Checklist) -> None:
    """A group's cap has no stirrups, so it must be deep enough to do without. Bottom ties do not help where it hogs."""
    fck_mpa = cap.settings.concrete.fck_mpa

    def vrd1_kn(side: Side) -> float:
        return plain_shear_kn(b_m=side.shear.b_m, d_m=d_m, as_cm2=ties_cm2 * (not side.hogs), fck_mpa=fck_mpa)

    own = (side for side in sides(cap, d_m) if side.axis == axis)
    worst = max(own, key=lambda side: round(abs(side.shear.force) / vrd1_kn(side), 6))
    checks.add(
        "cap_shear",
        (abs(worst.shear.force), vrd1_kn(worst)),
        "kN",
        "CEB 1970; NBR 6118:2023, 19.4.1",
        down_to_fck("Vd ≤ VRd1", _SHEAR, _VRD1),
        worst.shear.case,
        axis=axis,
        b_m=worst.shear.b_m,
        d_m=d_m,
        as_cm2=ties_cm2 * (not worst.hogs),
        fck_mpa=fck_mpa,
        **_shear_values(worst.shear),
    )


def _check_perimeter(cap: LoadedCap, d_m: float, checks: Checklist) -> None:
    """Round each column's own faces; round the hull of an L or a U."""
    round_m = np.array([shapely.Polygon(seat.outline_m).convex_hull.length for seat in cap.seats])
    loads_kn = np.abs(cap.loads[..., 0])
    case, seat = np.unravel_index((loads_kn / round_m).round(3).argmax(), loads_kn.shape)
    nd_kn, u0_m, fck_mpa = float(loads_kn[case, seat]), float(round_m[seat]), cap.settings.concrete.fck_mpa
    both = (nd_kn, shear(vd_kn=nd_kn, b_m=u0_m, d_m=d_m, fck_mpa=fck_mpa).vrd2_kn)
    clause, formula = "NBR 6118:2023, 19.5.3.1", down_to_fck("Nd ≤ 0.27·αv2·fcd·u0·d")
    checks.add("cap_perimeter", both, "kN", clause, formula, cap.cases[case], u0_m=u0_m, d_m=d_m, fck_mpa=fck_mpa)


def _check_ceb_limits(cap: LoadedCap, d_m: float, checks: Checklist) -> None:
    """On the overhangs beyond the outermost columns that are in its range. They add to the other checks."""
    fck_mpa, found = cap.settings.concrete.fck_mpa, []
    for side in sides(cap, d_m):
        faces_m = side.sign * cap.blocks_m[:, side.axis] + cap.blocks_m[:, side.axis + 2] / 2
        c0_m = float((side.sign * cap.piles_m[:, side.axis]).max() - faces_m.max())
        if side.block == faces_m.argmax() and beam_cap.in_range(c0_m=c0_m, h_m=cap.height_m):
            near = cap.blocks_m[faces_m > faces_m.max() - d_m][:, [1 - side.axis, 3 - side.axis]].tolist()
            strips = [shapely.box(0, y - (a + d_m) / 2, 1, y + (a + d_m) / 2) for y, a in near]
            given = {"c0_m": c0_m, "b2_m": min(shapely.union_all(strips).area, side.shear.b_m), "d_m": d_m}
            found.append((side.shear, beam_cap.shear_limit_kn(**given, fck_mpa=fck_mpa), given))
    if not found:
        return
    section, limit_kn, given = max(found, key=lambda each: round(abs(each[0].force) / each[1], 6))
    formula = f"Vd ≤ τ·(1 − c0/(5·d))·b2·d; {_SHEAR}; τ = (0.79·√(fck[MPa])/1.4) MPa"
    values = given | {"fck_mpa": fck_mpa} | _shear_values(section)
    checks.add("cap_ceb_shear", (abs(section.force), limit_kn), "kN", _CEB, formula, section.case, **values)
    if not cap.in_line:
        corners = np.abs(cap.piles_m[:, None] - hull_corners(cap.piles_m)).sum(axis=2).argmin(axis=0)
        loads_kn = np.abs(cap.reactions_kn[:, corners]).max(axis=1)
        given = {"pile_m": cap.pile_m, "d_m": d_m, "fck_mpa": fck_mpa}
        both = (loads_kn.max(), beam_cap.corner_limit_kn(**given))
        formula = "Rd ≤ τ·(D + d)·d; τ = (0.38·√(fck[MPa])/1.4) MPa"
        checks.add("cap_ceb_corner", both, "kN", _CEB, formula, cap.cases[int(loads_kn.argmax())], **given)
