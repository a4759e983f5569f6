"""The checks of a footing in bending: its mats, the concrete that they press, and a top face with no steel."""

import math

import numpy as np

from bim_fundacoes.elements.footings.mats import Mat, Zone
from bim_fundacoes.elements.footings.steel import Steel
from bim_fundacoes.elements.working import BARS, Working, down_to_fck
from bim_fundacoes.methods.concrete.cap_rules import SECONDARY_SHARE
from bim_fundacoes.methods.concrete.materials import GAMMA_C, min_steel_ratio
from bim_fundacoes.methods.footing import bending
from bim_fundacoes.methods.footing.size import CEB_RANGE
from bim_fundacoes.model.check import Checklist

_CANTILEVER = (
    "Md = b·xa²·(2·p1 + p2)/6; p2 = p1 − 12·Me·xa/(b·L³); p1 = Nd/(b·L) + 6·Me/(b·L²); "
    f"xa = c + {bending.SECTION_INSET}·a"
)
_EVEN_CANTILEVER = f"Md = Nd·xa²/(2·L); xa = c + {bending.SECTION_INSET}·a"


def check_steel(checks: Checklist, steel: Steel, mat: Mat) -> None:
    """At its most used zone. A centred footing has at least the steel of Lebelle's struts."""
    forces, zone = steel.forces, max(mat.zones, key=lambda zone: zone.asked_cm2 / mat.provided_cm2(zone))
    xs_m = max(*forces.arms_m[mat.axis], forces.reach_m)
    least, values = _least(steel, mat, zone)
    moment, struts = "", ""
    if forces.plain and not mat.top:
        values["a_m"] = np.ptp(forces.faces_m[0, mat.axis])
        if found := forces.trapezia[mat.axis]:
            moment = _CANTILEVER if abs(found.me_knm) > 1e-6 else _EVEN_CANTILEVER
            values |= {"nd_kn": found.nd_kn, "me_knm": found.me_knm, "c_m": found.overhang_m}
        if (struts_cm2 := steel.struts_cm2(mat.axis, mat.working_m)) is not None:
            struts = "As,biela = Nd,max·max(L − a, 0)/(8·du·σs)"
            values |= {"as_lebelle_cm2": struts_cm2, "nd_max_kn": max(forces.footing.loads[..., 0].max(), 0.0)}
    checks.add(
        f"footing_{'top' if mat.top else 'bottom'}_{'xy'[mat.axis]}",
        (zone.asked_cm2, mat.provided_cm2(zone)),
        "cm²",
        "CEB-70; NBR 6118:2023, 22.6.4.1",
        down_to_fck(
            f"As,calc ≤ As,ef; As,calc = max(As,M, {'As,biela, ' if struts else ''}As,min)",
            f"As,M = Md/({bending.LEVER}·du·σs)",
            moment,
            struts,
            f"du = min(d, {CEB_RANGE[1]}·xs)" if xs_m else "du = d",
            f"As,min = {least}",
            BARS,
        ),
        zone.moment.case,
        md_knm=zone.moment.value,
        b_m=zone.range_m[1] - zone.range_m[0],
        l_m=mat.side_m,
        d_m=mat.d_m,
        xs_m=xs_m,
        sigma_s_mpa=steel.steel_mpa,
        as_needed_cm2=zone.needed_cm2,
        as_min_cm2=zone.least_cm2,
        count=zone.count * mat.layers,
        bar_mm=mat.bar_mm,
        **values,
    )


def _least(steel: Steel, mat: Mat, zone: Zone) -> Working:
    """What As,min is."""
    least, values = "0.001·b·d", {}
    if steel.settings.footings.least_steel != "machado":
        least = f"0.67·ρmin·b·{'h0' if mat.top else 'h'}"
        values = {"h_m": steel.profile.height_m, "h0_m": steel.profile.edge_height_m}
        values["rho_min"] = min_steel_ratio(steel.settings.concrete.fck_mpa)
    if not mat.top:
        return least, values
    secondary, plain_knm = f"{SECONDARY_SHARE}·Md,t·b/({bending.LEVER}·d·σs·L)", steel.plain_knm(mat.axis)
    values |= {"md_t_knm": steel.hogging[1 - mat.axis].value, "mrd_knm": plain_knm}
    cracks = zone.moment.value > plain_knm
    return f"max({least}, {secondary}); MRd < Md" if cracks else f"{secondary}; Md ≤ MRd", values


def check_compression(checks: Checklist, steel: Steel) -> None:
    """The worst mat. Under a sloped top, only the plateau and what widens below it are compressed."""
    profile, fck_mpa, found = steel.profile, steel.settings.concrete.fck_mpa, []
    drop_m = profile.height_m - profile.edge_height_m
    for mat in steel.mats:
        moment, width_m = (steel.hogging if mat.top else steel.sagging)[mat.axis], steel.forces.size_m[1 - mat.axis]
        top_m = width_m if mat.top or drop_m <= 0 else float(np.ptp(profile.plateau_m, axis=0)[1 - mat.axis])
        section = {"top_m": top_m, "widening": (width_m - top_m) / max(drop_m, 1e-6), "width_m": width_m}
        section["d_m"] = mat.d_m
        found.append(((moment.value, bending.compression_limit_knm(**section, fck_mpa=fck_mpa)), moment.case, section))
    sides, case, section = max(found, key=lambda each: each[0][0] / each[0][1])
    depth_m, foot_m = bending.compressed_zone_m(**section)
    zone = "Acc = y·(b1 + b2)/2"
    if math.isclose(section["top_m"], section["width_m"]):
        zone = f"Acc = b·y; y = {2 * (1 - bending.LEVER):g}·d"
    formula = down_to_fck(f"Md ≤ 0.85·fcd·Acc·z; z = {bending.LEVER}·d", zone)
    values = section | {"y_m": depth_m, "b2_m": foot_m, "fck_mpa": fck_mpa}
    checks.add("footing_compression", sides, "kN·m", "project rule", formula, case, **values)


def check_plain_top(checks: Checklist, steel: Steel) -> None:
    for axis, hogging in enumerate(steel.hogging):
        if hogging.value > 0.01 and not steel.has_top:
            checks.add(
                f"footing_plain_{'xy'[axis]}",
                (hogging.value, steel.plain_knm(axis)),
                "kN·m",
                "NBR 6118:2023, 24.5",
                down_to_fck(f"Md ≤ 0.85·fctd·b·(h0 − 0.05 m)²/6; fctd = 0.7·fctm/(1.2·{GAMMA_C})"),
                hogging.case,
                b_m=steel.forces.size_m[1 - axis],
                h0_m=steel.profile.edge_height_m,
                fck_mpa=steel.settings.concrete.fck_mpa,
            )
