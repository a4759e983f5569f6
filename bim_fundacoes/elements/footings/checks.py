"""The checks of a footing's concrete and steel."""

from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.caps.bearing import check_seats
from bim_fundacoes.elements.footings import shear
from bim_fundacoes.elements.footings.bars import mat_ends
from bim_fundacoes.elements.footings.forces import Forces
from bim_fundacoes.elements.footings.solid import runs_m, slope_deg
from bim_fundacoes.elements.footings.steel import Steel
from bim_fundacoes.elements.footings.steel_checks import check_compression, check_plain_top, check_steel
from bim_fundacoes.elements.starters import check_pulled_starters, check_starters
from bim_fundacoes.elements.working import bond_values, down_to_fck
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, clear_gap_m, hook_leg_m
from bim_fundacoes.methods.footing import bending, size
from bim_fundacoes.methods.footing.pressure import eccentricities_m
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.messages import Message, message

_REACH_HEIGHTS = 3.0  # from a seat to the middle of a bay, for the pressure to stay plane (project rule)
_ECCENTRICITY = "er = min(2·max(|Mex|/Lx, |Mey|/Ly)/Nd, 999)"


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
        values |= {"lx_m": forces.size_m[0], "ly_m": forces.size_m[1]}
        formula = f"er ≤ 0.9999; {_ECCENTRICITY if values['nd_kn'] > 0 else 'Nd ≤ 0'}"
        checks.add("footing_equilibrium", sides, "", "statics", formula, footing.cases[k], **values)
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
        check_steel(checks, steel, mat)
    check_compression(checks, steel)
    _check_ends(checks, steel)
    check_plain_top(checks, steel)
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
        checks.add("footing_rim", sides, "m", "practice", "max(h/3, 0.15 m) ≤ h0", h_m=profile.height_m)
        sides = (slope_deg(forces.size_m, profile), size.STEEPEST_TOP_DEG * forces.plain)
        values = {"h_m": profile.height_m, "h0_m": profile.edge_height_m}
        values["run_m"] = max(runs_m(forces.size_m, profile.plateau_m).min(), 0.0)
        checks.add("footing_slope", sides, "°", "practice", "atan((h − h0)/a) ≤ αmax", "", **values)
        seats_m = tuple(point for seat in forces.footing.seats for point in seat.outline_m)
        ledge_m = (runs_m(forces.size_m, seats_m) - runs_m(forces.size_m, profile.plateau_m)).min()
        checks.add("footing_plateau", (0.0, ledge_m), "m", "practice", "0 ≤ a")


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
            down_to_fck(
                "lb,nec ≤ lb,disp; lb,nec = max(α·lb·kσ, 0.3·lb, 10·φ, 0.1 m)",
                "lb,disp = max(x − c, 0) + max(lp − lg, 0)",
            ),
            (steel.hogging if mat.top else steel.sagging)[mat.axis].case,
            alpha=0.7 if worst.leg_m else 1.0,
            lb_m=basic_anchorage_m(bar_mm=mat.bar_mm, fck_mpa=concrete.fck_mpa, good_bond=not mat.top),
            hook_m=hook_leg_m(mat.bar_mm),
            as_ratio=worst.as_ratio,
            x_m=worst.from_m,
            c_m=mat.insets_m[-1],
            leg_m=worst.leg_m,
            **bond_values(bar_mm=mat.bar_mm, fck_mpa=concrete.fck_mpa, good_bond=not mat.top),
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
        "max(zb + lp + c, hm) ≤ h0" if meshes_m else "zb + lp + c ≤ h0",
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
            "τSd ≤ τlim; τSd = Nd·(1 − px·py/(Lx·Ly))/(2·(px + py)·d2); τlim = (0.313·Km·√(fck[MPa])/1.4) MPa; "
            "Km = min(max(5 − 2·cmax/d, 1), 2)",
            found.case,
            nd_kn=max(steel.forces.footing.loads[..., 0].max(), 0.0),
            d_m=steel.d_m,
            d2_m=found.d2_m,
            **dict(zip(("lx_m", "ly_m", "px_m", "py_m"), (*steel.forces.size_m, *found.around_m), strict=True)),
            cmax_m=found.slenderness * steel.d_m,
            fck_mpa=steel.settings.concrete.fck_mpa,
        )
    elif found and found.stress_mpa > found.limit_mpa:
        return (message("footing_machado_shear", checks.element, tau_mpa=found.stress_mpa, limit_mpa=found.limit_mpa),)
    return ()
