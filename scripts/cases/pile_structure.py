"""The pile as a member: compression, tension, bending, shear, its cage, and steel sections."""

from dataclasses import replace

from bim_fundacoes.elements.member.cage import Cage, CageSection, cage_bars, cage_lap_m, full_anchorage_m
from bim_fundacoes.methods.concrete.pile_bending import bending_steel_cm2, resisting_moment_knm
from bim_fundacoes.methods.concrete.pile_section import (
    LEAST_BARS,
    PileConcrete,
    PileSection,
    eccentricity_factor,
    pile_concrete,
)
from bim_fundacoes.methods.concrete.pile_shear import RoundShear, aci_shear_stress_mpa
from bim_fundacoes.methods.concrete.pile_tension import PulledBars
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.steel_pile import CORROSION_MM, SteelSection, corroded_area_cm2
from bim_fundacoes.model.cage_settings import Cages
from cases import Values


def _concrete(inputs: Values) -> PileConcrete:
    tabulated = pile_concrete(inputs.get("pile_type", "cfa"), inputs.get("caa", "II"))
    return replace(tabulated, **{key: inputs[key] for key in ("fck_mpa", "gamma_c") if key in inputs})


def _section(inputs: Values) -> PileSection:
    return PileSection(inputs["diameter_m"], _concrete(inputs))


def _ring(inputs: Values) -> CageSection:
    return CageSection(
        diameter_m=inputs["diameter_m"],
        cover_m=inputs["cover_mm"] / 1000,
        count=inputs.get("n_bars", LEAST_BARS),
        bar_mm=inputs["bar_mm"],
        hoop_mm=inputs["stirrup_mm"],
    )


def compression(inputs: Values) -> Values:
    diameter_m, length_m, service_kn = inputs["diameter_m"], inputs["length_m"], inputs["nk_kn"]
    factor = eccentricity_factor(diameter_m) if inputs.get("legacy_eccentricity") else 1.0
    section, gamma_f = PileSection(diameter_m, _concrete(inputs), factor), inputs.get("gamma_f", GAMMA_F)
    friction_kn_m = inputs.get("shaft_friction_kn_m")
    shedding = [((0, 0), (length_m, friction_kn_m * length_m))] if friction_kn_m else []
    outputs = {
        "fck_mpa": section.concrete.fck_mpa,
        "gamma_c": section.concrete.gamma_c,
        "stress_mpa": section.stress_mpa(service_kn),
        "steel_needed": service_kn > section.plain_kn,
        "nk_concrete_kn": section.resistance_kn(0) / gamma_f,
        "as_min_cm2": section.least_steel_cm2,
        "as_required_cm2": section.steel_cm2(gamma_f * service_kn),
        "cage_length_m": section.cage_length_m(service_kn=service_kn, length_m=length_m, shedding=shedding),
    }
    if "as_cm2" in inputs:
        outputs["nk_capacity_kn"] = section.resistance_kn(inputs["as_cm2"]) / gamma_f
    return outputs


def tension(inputs: Values) -> Values:
    bars = PulledBars(section=_section(inputs), bar_mm=inputs["bar_mm"], wk_mm=inputs["wk_mm"])
    gamma_f, service_kn = inputs.get("gamma_f", GAMMA_F), inputs["tk_kn"]
    pull = {"service_kn": service_kn, "design_kn": inputs.get("td_kn", gamma_f * service_kn)}
    outputs = {
        "sigma_crack_mpa": bars.crack_mpa,
        "as_uls_cm2": bars.strength_cm2(pull["design_kn"]),
        "as_crack_cm2": bars.cracking_cm2(service_kn),
        "as_required_cm2": bars.steel_cm2(**pull),
        "n_bars": bars.count(**pull),
        "n_bars_sacrificial": replace(bars, wk_mm=None).count(**pull),
    }
    if "as_cm2" in inputs:
        outputs["tk_capacity_kn"] = bars.service_kn(inputs["as_cm2"], gamma_f)
    return outputs


def bending(inputs: Values) -> Values:
    section, nd_kn = _section(inputs), inputs["nd_kn"]
    outputs: Values = {}
    if "ring_radius_m" in inputs:
        steel_cm2 = bending_steel_cm2(
            section, ring_radius_m=inputs["ring_radius_m"], nd_kn=nd_kn, md_knm=inputs["md_knm"]
        )
        over = steel_cm2 > Cages().max_steel_ratio * section.area_cm2
        outputs |= {"as_required_cm2": steel_cm2, "over_4_percent": over}
    if "n_bars" in inputs:
        ring = _ring(inputs)
        moment_knm = resisting_moment_knm(
            section, ring_radius_m=ring.bar_radius_m, count=ring.count, steel_cm2=ring.steel_cm2, nd_kn=nd_kn
        )
        carried = bool(moment_knm > 0)
        outputs |= {"as_cm2": ring.steel_cm2, "n_rd_max_kn": section.resistance_kn(ring.steel_cm2), "axial_ok": carried}
        outputs |= {"m_rd_knm": moment_knm} if carried else {}
    return outputs


def shear(inputs: Values) -> Values:
    section, ring, vd_kn = _section(inputs), _ring(inputs), inputs["vd_kn"]
    web = RoundShear(section, ring.bar_radius_m)
    hoops_cm2_m = float(web.hoops_cm2_m(vd_kn=vd_kn, nd_kn=inputs["nd_kn"], md_knm=inputs["md_knm"]))
    return {
        "d_m": web.d_m,
        "v_rd2_kn": web.vrd2_kn,
        "vc_kn": web.vc_kn(inputs["nd_kn"]),
        "strut_ok": vd_kn <= web.vrd2_kn,
        "asw_cm2_m": hoops_cm2_m,
        "spacing_max_m": web.spacing_m(hoops_cm2_m=hoops_cm2_m, vd_kn=vd_kn, hoop_mm=ring.hoop_mm, bar_mm=ring.bar_mm),
        "tau_d_mpa": section.stress_mpa(vd_kn),
        "tau_u_aci_mpa": aci_shear_stress_mpa(section.concrete.fck_mpa),
    }


def cage(inputs: Values) -> Values:
    section, bar_mm = _ring(inputs), inputs["bar_mm"]
    whole = Cage(
        section=section,
        length_m=inputs["cage_length_m"],
        anchorage_m=full_anchorage_m(bar_mm=bar_mm, cap_fck_mpa=inputs["cap_fck_mpa"]),
        spacing_m=inputs["spacing_m"],
        lap_m=cage_lap_m(bar_mm=bar_mm, concrete=_concrete(inputs), tension=inputs.get("tension_laps", False)),
        spiral=inputs["transverse"] == "spiral",
    )
    *straight, hoops = bars = cage_bars(whole)
    return {
        "anchorage_m": whole.anchorage_m,
        "n_laps": whole.laps,
        "bar_length_m": sum(bar.length_m for bar in straight),
        "clear_spacing_mm": 1000 * section.gap_m(),
        "bars_fit": section.fits(inputs.get("aggregate_mm", 19)),
        **({} if whole.spiral else {"n_hoops": hoops.count}),
        "transverse_length_m": hoops.count * hoops.length_m,
        "mass_long_kg": sum(bar.mass_kg for bar in straight),
        "mass_transverse_kg": hoops.mass_kg,
        "mass_kg": sum(bar.mass_kg for bar in bars),
    }


def steel_pile(inputs: Values) -> Values:
    ground = inputs["ground"]
    section = SteelSection(
        area_cm2=corroded_area_cm2(area_cm2=inputs["area_cm2"], perimeter_cm=inputs["perimeter_cm"], ground=ground),
        fy_mpa=inputs["fy_mpa"],
        q_local=inputs["q_local"],
        critical_kn=inputs.get("n_cr_kn"),
    )
    return {
        "corrosion_mm": CORROSION_MM[ground],
        "area_net_cm2": section.area_cm2,
        "chi": section.chi,
        "n_rd_kn": section.resistance_kn,
        "nk_capacity_kn": section.resistance_kn / inputs.get("gamma_f", GAMMA_F),
    }


KINDS = {
    "compression": compression,
    "tension": tension,
    "bending": bending,
    "shear": shear,
    "cage": cage,
    "steel_pile": steel_pile,
}
