"""Strap beams and tie beams."""

from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, bond_mpa, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import CONCRETE_KN_M3, FYK_MPA
from bim_fundacoes.methods.loads import beam_statics
from bim_fundacoes.methods.loads.factors import GAMMA_F, GAMMA_G_FAVOURABLE
from bim_fundacoes.model.beam_settings import Beams
from cases import Unsupported, Values


def _fck_mpa(inputs: Values) -> float:
    if inputs.get("fyk_mpa", FYK_MPA) != FYK_MPA:
        raise Unsupported("steel other than CA-50")
    return inputs["fck_mpa"]


def _section(inputs: Values) -> Values:
    return {"b_m": inputs["b_m"], "d_m": inputs["d_m"], "fck_mpa": _fck_mpa(inputs)}


def _least_cm2(inputs: Values) -> float:
    return beam_section.min_bending_steel_cm2(b_m=inputs["b_m"], h_m=inputs["h_m"], fck_mpa=inputs["fck_mpa"])


def strap_statics(inputs: Values) -> Values:
    q_kn_m, span_m = inputs.get("q_kn_m", 0.0), inputs["length_m"] - inputs["eccentricity_m"]
    forces = beam_statics.strap_forces(
        n_kn=inputs["n_divisa_kn"],
        m_knm=inputs.get("m_divisa_knm", 0.0),
        overhang_m=inputs["eccentricity_m"],
        span_m=span_m,
        q_kn_m=q_kn_m,
    )
    _, span_kn = beam_statics.span_forces(
        end_moment_knm=0.0, moment_change_knm=float(forces.moment_knm), q_kn_m=q_kn_m, span_m=span_m
    )
    return {
        "r_divisa_kn": forces.divisa_kn,
        "r_inner_kn": forces.inner_kn,
        "relief_kn": forces.relief_kn,
        "m_support_knm": forces.moment_knm,
        "v_cantilever_kn": forces.overhang_shear_kn,
        "v_span_kn": span_kn,
    }


def strap_relief(inputs: Values) -> Values:
    n_kn, least_kn, reliefs_kn = inputs["n_inner_kn"], inputs["n_inner_min_kn"], inputs["reliefs_kn"]
    loads = beam_statics.relieved_loads(
        n_kn=n_kn,
        least_kn=least_kn,
        least_design_kn=GAMMA_G_FAVOURABLE * least_kn,
        credits_kn=beam_statics.relief_credits_kn(n_kn=n_kn, reliefs_kn=[(each, each) for each in reliefs_kn]),
        reliefs_kn=reliefs_kn,
        design_reliefs_kn=[GAMMA_F * each for each in reliefs_kn],
    )
    return {
        "n_compression_kn": loads.compression_kn,
        "n_min_kn": loads.least_kn,
        "has_tension": loads.least_kn < 0,
        "n_tension_kn": max(-loads.least_kn, 0.0),
        "nd_min_kn": loads.least_design_kn,
    }


def beam_bending(inputs: Values) -> Values:
    size = {"b_m": inputs["b_m"], "h_m": inputs["h_m"]}
    found = beam_section.bending(
        md_knm=inputs["md_knm"],
        d2_m=inputs.get("d2_m", inputs["h_m"] - inputs["d_m"]),
        xd_limit=inputs.get("xd_limit", beam_section.DUCTILITY_LIMIT),
        **_section(inputs),
    )
    as_cm2 = max(found.tension_cm2, _least_cm2(inputs))
    return {
        "x_over_d": found.x_over_d,
        "needs_compression_steel": found.compression_cm2 > 0,
        "as_calc_cm2": found.tension_cm2,
        "as_comp_cm2": found.compression_cm2,
        "as_min_cm2": _least_cm2(inputs),
        "as_cm2": as_cm2,
        "within_max_steel": as_cm2 + found.compression_cm2 <= beam_section.max_steel_cm2(**size),
        "skin_cm2_per_face": beam_section.skin_steel_cm2(**size),
    }


def beam_shear(inputs: Values) -> Values:
    rules = Beams(shear_model=inputs.get("model", 1), strut_angle_deg=inputs.get("theta_deg", 45))
    shear = beam_section.shear(vd_kn=inputs["vd_kn"], theta_deg=rules.theta_deg, **_section(inputs))
    if inputs["vd_kn"] > shear.vrd2_kn:
        return {"vrd2_kn": shear.vrd2_kn, "strut_ok": False}
    return {
        "vrd2_kn": shear.vrd2_kn,
        "strut_ok": True,
        "vc_kn": shear.vc_kn,
        "asw_min_cm2_m": shear.least_cm2_m,
        "asw_cm2_m": shear.stirrups_cm2_m,
        "s_max_m": shear.max_spacing_m,
    }


def beam_anchorage(inputs: Values) -> Values:
    bar = {"bar_mm": inputs["bar_mm"], "fck_mpa": _fck_mpa(inputs), "good_bond": inputs["good_bond"]}
    return {
        "fbd_mpa": bond_mpa(**bar),
        "lb_m": basic_anchorage_m(**bar),
        "lb_nec_m": required_anchorage_m(**bar, hook=inputs["hook"], as_ratio=inputs.get("as_ratio", 1.0)),
    }


def tie_beam(inputs: Values) -> Values:
    factor, section = inputs.get("gamma_f", GAMMA_F), _section(inputs)
    e_m = beam_statics.execution_eccentricity_m(inputs["pile_diameter_m"])
    end_knm = factor * (abs(inputs.get("m_knm", 0.0)) + inputs["n_kn"] * e_m) / inputs.get("n_beams", 1)
    q_kn_m = factor * (CONCRETE_KN_M3 * inputs["b_m"] * inputs["h_m"] + inputs.get("wall_kn_m", 0.0))
    md_knm, vd_kn = beam_statics.span_forces(
        end_moment_knm=end_knm, moment_change_knm=2 * end_knm, q_kn_m=q_kn_m, span_m=inputs["span_m"]
    )
    shear = beam_section.shear(vd_kn=vd_kn, **section)
    holds = md_knm <= beam_section.limit_moment_knm(**section) and vd_kn <= shear.vrd2_kn
    outputs = {"e_m": e_m, "md_knm": md_knm, "vd_kn": vd_kn, "section_ok": holds}
    if holds:
        outputs["asw_cm2_m"] = shear.stirrups_cm2_m
        found = beam_section.bending(md_knm=md_knm, pull_kn=factor * abs(inputs.get("axial_kn", 0.0)), **section)
        outputs["as_each_face_cm2"] = max(found.tension_cm2, _least_cm2(inputs))
    return outputs


KINDS = {
    adapter.__name__: adapter
    for adapter in (strap_statics, strap_relief, beam_bending, beam_shear, beam_anchorage, tie_beam)
}
