"""The checks of a footing's concrete and steel."""

from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.caps.bearing import check_seats
from bim_fundacoes.elements.footings import shear
from bim_fundacoes.elements.footings.bars import mat_ends
from bim_fundacoes.elements.footings.forces import Forces
from bim_fundacoes.elements.footings.mats import Mat
from bim_fundacoes.elements.footings.solid import runs_m, slope_deg
from bim_fundacoes.elements.footings.steel import Steel
from bim_fundacoes.elements.starters import check_pulled_starters, check_starters
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, clear_gap_m, hook_leg_m
from bim_fundacoes.methods.footing import bending, size
from bim_fundacoes.methods.footing.pressure import eccentricities_m
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.messages import Message, message

_REACH_HEIGHTS = 3.0  # from a seat to the middle of a bay, for the pressure to stay plane (project rule)


def least_height_m(forces: Forces) -> float:
    """What its plan alone asks: rigid overhangs, and stiff bays between its seats."""
    return max(size.least_rigid_height_m(tuple(forces.overhangs_m.max(axis=1))), forces.reach_m / _REACH_HEIGHTS)


def load_checks(forces: Forces) -> tuple[Check, ...]:
    """Those that no height can mend."""
    footing, checks = forces.footing, Checklist(forces.footing.name)
    if not forces.pressure.stable.all():
        k = int(forces.pressure.stable.argmin())
        ratio = float((2 * np.abs(eccentricities_m(forces.total[k])) / forces.size_m).max())
        values = dict(zip(("nd_kn", "sx_knm", "sy_knm"), forces.total[k].tolist(), strict=True))
        sides = (min(ratio, 999.0), 0.9999)
        checks.add("footing_equilibrium", sides, "", "statics", "2·|e|/L < 1, with Nd > 0", footing.cases[k], **values)
        checks.checks[-1] = replace(checks.checks[-1], reason=message("footing_no_equilibrium", footing.name))
    check_pulled_starters(checks, footing.seats, footing.settings.concrete)
    return tuple(checks.checks)


def profile_checks(steel: Steel) -> tuple[tuple[Check, ...], tuple[Message, ...]]:
    """Those that depend on the profile, with the warnings."""
    forces, checks = steel.forces, Checklist(steel.forces.footing.name)
    _check_shape(checks, steel)
    if any(seat.column for seat in forces.footing.seats):
        check_starters(checks, steel.settings.concrete, steel.profile.height_m - steel.floor_m)
    check_seats(checks, "footing_column_bearing", steel.seated, steel.settings.concrete)
    for mat in steel.mats:
        _check_steel(checks, steel, mat)
    _check_compression(checks, steel)
    _check_ends(checks, steel)
    for axis, hogging in enumerate(steel.hogging):
        if hogging.value > 0.01 and not steel.has_top:
            values = {"b_m": forces.size_m[1 - axis], "h0_m": steel.profile.edge_height_m}
            values["fck_mpa"] = steel.settings.concrete.fck_mpa
            sides, formula = (hogging.value, steel.plain_knm(axis)), "Md ≤ 0.85·(fctk,inf/1.68)·b·(h0 − 0.05)²/6"
            checks.add(
                f"footing_plain_{'xy'[axis]}", sides, "kN·m", "NBR 6118:2023, 24.5", formula, hogging.case, **values
            )
    warnings = _check_shear(checks, steel)
    return tuple(checks.checks), warnings


def _check_shape(checks: Checklist, steel: Steel) -> None:
    forces, profile, (cx_m, cy_m) = steel.forces, steel.profile, steel.forces.overhangs_m.max(axis=1).tolist()
    sides = (size.least_rigid_height_m((cx_m, cy_m)), profile.height_m)
    checks.add("footing_rigid", sides, "m", "NBR 6118:2023, 22.6.1", "2·max(cx, cy)/3 ≤ h", cx_m=cx_m, cy_m=cy_m)
    if not checks.checks[-1].ok:
        checks.checks[-1] = replace(checks.checks[-1], reason=message("footing_flexible", forces.footing.name))
    if forces.reach_m:
        sides = (forces.reach_m / _REACH_HEIGHTS, profile.height_m)
        checks.add("footing_bay", sides, "m", "project rule", "l0/6 ≤ h", l0_m=2 * forces.reach_m)
    if profile.edge_height_m < profile.height_m:
        sides = (size.least_edge_height_m(profile.height_m), profile.edge_height_m)
        checks.add("footing_rim", sides, "m", "practice", "max(h/3, 0.15) ≤ h0", h_m=profile.height_m)
        sides = (slope_deg(forces.size_m, profile), size.STEEPEST_TOP_DEG * forces.plain)
        run_m = runs_m(forces.size_m, profile.plateau_m).min()
        formula = "atan(drop/run) ≤ 30° under one column, else 0"
        checks.add(
            "footing_slope",
            sides,
            "°",
            "practice",
            formula,
            drop_m=profile.height_m - profile.edge_height_m,
            run_m=run_m,
        )
        seats_m = tuple(point for seat in forces.footing.seats for point in seat.outline_m)
        ledge_m = (runs_m(forces.size_m, seats_m) - runs_m(forces.size_m, profile.plateau_m)).min()
        checks.add("footing_plateau", (0.0, ledge_m), "m", "practice", "0 ≤ ledge round the column")


def _check_steel(checks: Checklist, steel: Steel, mat: Mat) -> None:
    """At its most used zone. A centred footing has at least the steel of Lebelle's struts."""
    zone = max(mat.zones, key=lambda zone: zone.asked_cm2 / mat.provided_cm2(zone))
    struts_cm2 = None if mat.top else steel.struts_cm2(mat.axis, mat.working_m)
    asked = "" if struts_cm2 is None else "As,Lebelle, "
    checks.add(
        f"footing_{'top' if mat.top else 'bottom'}_{'xy'[mat.axis]}",
        (zone.asked_cm2, mat.provided_cm2(zone)),
        "cm²",
        "CEB-70; NBR 6118:2023, 22.6.4.1",
        f"max(Md/(0.85·min(d, 1.5·xs)·σs), {asked}As,min) ≤ As",
        zone.moment.case,
        md_knm=zone.moment.value,
        b_m=zone.range_m[1] - zone.range_m[0],
        d_m=mat.d_m,
        xs_m=max(*steel.forces.arms_m[mat.axis], steel.forces.reach_m),
        sigma_s_mpa=steel.steel_mpa,
        as_needed_cm2=zone.needed_cm2,
        as_min_cm2=zone.least_cm2,
        count=zone.count * mat.layers,
        bar_mm=mat.bar_mm,
        **({} if struts_cm2 is None else {"as_lebelle_cm2": struts_cm2}),
    )


def _check_compression(checks: Checklist, steel: Steel) -> None:
    """The worst mat. Under a sloped top, only the plateau and what widens below it are compressed."""
    profile, found = steel.profile, []
    drop_m = profile.height_m - profile.edge_height_m
    for mat in steel.mats:
        moment, width_m = (steel.hogging if mat.top else steel.sagging)[mat.axis], steel.forces.size_m[1 - mat.axis]
        top_m = width_m if mat.top or drop_m <= 0 else float(np.ptp(profile.plateau_m, axis=0)[1 - mat.axis])
        values = {"top_m": top_m, "widening": (width_m - top_m) / max(drop_m, 1e-6), "width_m": width_m}
        values |= {"d_m": mat.d_m, "fck_mpa": steel.settings.concrete.fck_mpa}
        found.append(((moment.value, bending.compression_limit_knm(**values)), moment.case, values))
    sides, case, values = max(found, key=lambda each: each[0][0] / each[0][1])
    checks.add("footing_compression", sides, "kN·m", "project rule", "Md ≤ 0.85·fcd·Acc·0.85·d", case, **values)


def _check_ends(checks: Checklist, steel: Steel) -> None:
    """The worst anchorage, and room at the rim for the hooks and for both meshes."""
    concrete, ends = steel.settings.concrete, [(mat_ends(steel, mat), mat) for mat in steel.mats]
    if anchored := [each for each in ends if each[0].required_m]:
        worst, mat = max(anchored, key=lambda each: each[0].required_m - each[0].available_m)
        checks.add(
            "footing_anchorage",
            (worst.required_m, worst.available_m),
            "m",
            "NBR 6118:2023, 9.4.2.5",
            "max(α·lb·As,calc/As,ef, 0.3·lb, 10·φ, 0.1) ≤ x − c + max(leg − hook, 0)",
            (steel.hogging if mat.top else steel.sagging)[mat.axis].case,
            bar_mm=mat.bar_mm,
            alpha=0.7 if worst.leg_m else 1.0,
            lb_m=basic_anchorage_m(bar_mm=mat.bar_mm, fck_mpa=concrete.fck_mpa, good_bond=not mat.top),
            hook_m=hook_leg_m(mat.bar_mm),
            as_ratio=worst.as_ratio,
            x_m=worst.from_m,
            c_m=mat.insets_m[-1],
            leg_m=worst.leg_m,
            fck_mpa=concrete.fck_mpa,
        )
    level_m, leg_m = max(((mat.levels_m[-1], end.leg_m) for end, mat in ends[:2]), key=sum)
    meshes_m = 0.0
    for mat in steel.mats[2:]:
        gap_m = clear_gap_m(bar_mm=bending.LARGEST_BAR_MM, aggregate_mm=concrete.aggregate_mm) + mat.bar_mm / 2000
        meshes_m = max(meshes_m, steel.floor_m + gap_m + steel.profile.edge_height_m - mat.levels_m[-1])
    checks.add(
        "footing_hooks",
        (max(level_m + leg_m + steel.cover_m, meshes_m), steel.profile.edge_height_m),
        "m",
        "NBR 6118:2023, 22.6.4.1.1",
        "max(level of the bars + leg + c, both meshes with their covers and gap) ≤ h0",
        c_m=steel.cover_m,
        level_m=level_m,
        leg_m=leg_m,
        meshes_m=meshes_m,
    )


def _check_shear(checks: Checklist, steel: Steel) -> tuple[Message, ...]:
    """Machado's is a check only if the settings ask. Otherwise it is shown beside the standard's, and may warn."""
    found = shear.machado(steel)
    also = {"machado_tau_mpa": found.stress_mpa, "machado_limit_mpa": found.limit_mpa} if found else {}
    shear.check_diagonal(checks, steel, **also)
    if not steel.forces.plain:
        shear.check_between_seats(checks, steel)
    if found and steel.settings.footings.machado_shear == "required":
        checks.add(
            "footing_machado",
            (found.stress_mpa, found.limit_mpa),
            "MPa",
            "Machado 1985",
            "Nd·(1 − px·py/(Lx·Ly))/(2·(px + py)·d2) ≤ 0.313·Km·√fck/1.4",
            found.case,
            nd_kn=steel.forces.footing.loads[..., 0].max(),
            d_m=steel.d_m,
            d2_m=found.d2_m,
            **dict(zip(("lx_m", "ly_m", "px_m", "py_m"), (*steel.forces.size_m, *found.around_m), strict=True)),
            cmax_over_d=found.slenderness,
            fck_mpa=steel.settings.concrete.fck_mpa,
        )
    elif found and found.stress_mpa > found.limit_mpa:
        return (message("footing_machado_shear", checks.element, tau_mpa=found.stress_mpa, limit_mpa=found.limit_mpa),)
    return ()
