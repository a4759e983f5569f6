"""Piles under horizontal force and soil thrust, and buckling. Depths are measured from the pile head."""

import numpy as np

from bim_fundacoes.elements.member.material import stiffness
from bim_fundacoes.methods.lateral import broms as limit
from bim_fundacoes.methods.lateral import subgrade, thrust
from bim_fundacoes.methods.lateral.buckling import buckling_length_m, slenderness
from bim_fundacoes.methods.lateral.long_pile import closed_solutions, relative_stiffness_m
from bim_fundacoes.methods.lateral.winkler import Beam, Bed, Loading, Ramp, mesh_m, on_mesh
from bim_fundacoes.methods.soil.parameters import shear_modulus_mpa
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settings import Settings
from cases import Values


def _section(inputs: Values) -> Values:
    solid = stiffness(PileSize(type="cfa", diameter_m=inputs["diameter_m"]), Settings())
    return {"inertia_m4": solid.inertia_m4, "area_m2": solid.area_m2}


def _ei_knm2(inputs: Values) -> float:
    return inputs.get("ei_knm2") or 1000 * inputs["e_mpa"] * _section(inputs)["inertia_m4"]


def _de_beer(inputs: Values, layer: Values) -> tuple[thrust.Pressure, Values]:
    q_kpa, zd_m = inputs["surcharge_kpa"], None
    slope = {"slope_deg": inputs.get("alpha_deg"), "run_m": inputs.get("slope_run_m")}
    f = inputs.get("f", thrust.de_beer_factor(surcharge_kpa=q_kpa, phi_deg=inputs.get("phi_deg", 0), **slope))
    if "eff_stress_clay_top_kpa" in inputs:
        top_kpa, weight = inputs["eff_stress_clay_top_kpa"], inputs["clay_eff_weight_kn_m3"]
        zd_m = thrust.de_beer_depth_m(surcharge_kpa=q_kpa, top_kpa=top_kpa, effective_kn_m3=weight)
    pressure = thrust.de_beer_wallays(f=f, zd_m=zd_m, **layer)
    return pressure, {"f": f, "loaded_length_m": pressure.loads[0].bottom_m - pressure.loads[0].top_m}


def soil_thrust(inputs: Values) -> Values:
    top_m = inputs.get("clay_top_m", 0)
    layer = {key: inputs[key] for key in ("surcharge_kpa", "diameter_m")}
    layer |= {"top_m": top_m, "bottom_m": top_m + inputs["clay_thickness_m"]}
    triangular = {"tschebotarioff": True, "de_beer": False}[inputs["method"]]
    pressure, own = (thrust.tschebotarioff(**layer), {}) if triangular else _de_beer(inputs, layer)
    span = thrust.Span.of(pressure, fixed=inputs["head"] == "fixed")
    if triangular:
        own["m_mid_layer_knm"] = abs(np.interp(pressure.loads[0].bottom_m, span.depths_m, span.moment_knm))
    return own | {
        "ph_kpa": pressure.peak_kpa,
        "w_kn_m": pressure.loads[0].at_bottom,
        "span_m": pressure.span_m,
        "m_head_knm": abs(span.moment_knm[0]),
        "m_span_knm": span.moment_knm.max(),
        "m_max_knm": span.largest_knm,
        "r_head_kn": span.shear_kn[0],
        "r_base_kn": span.base_kn,
    }


def thrust_charts(inputs: Values) -> Values:
    ei_knm2, q_kpa, layers = _ei_knm2(inputs), inputs["surcharge_kpa"], inputs["layers"]
    g_mpa = shear_modulus_mpa(e_mpa=layers[1]["es_mpa"], nu=inputs["poisson"])
    le_m = thrust.elastic_length_m(ei_knm2=ei_knm2, g_mpa=g_mpa)
    ratton = thrust.Ratton(ei_knm2, [each["thickness_m"] for each in layers], [each["es_mpa"] for each in layers])
    outputs = {
        "le_m": le_m,
        "d_over_le": layers[1]["thickness_m"] / le_m,
        "rigid": layers[1]["thickness_m"] / le_m <= thrust.RIGID_RATIO,
        "ratton_lengths_m": ratton.lengths_m,
        "ratton_mean_length_m": ratton.mean_length_m,
        "ratton_relative_stiffness": ratton.relative_stiffness,
        "es_over_q": ratton.modulus_ratio(q_kpa),
    }
    if "oteo_coefficient" in inputs:
        pile = {key: inputs[key] for key in ("f", "surcharge_kpa", "diameter_m")}
        outputs["m_oteo_knm"] = thrust.oteo_knm(coefficient=inputs["oteo_coefficient"], le_m=le_m, **pile)
    if "ratton_coefficient" in inputs:
        outputs["m_ratton_knm"] = ratton.moment_knm(coefficient=inputs["ratton_coefficient"], surcharge_kpa=q_kpa)
    return outputs


def long_pile(inputs: Values) -> Values:
    pile = {"ei_knm2": _ei_knm2(inputs), "nh_kn_m3": inputs["nh_kn_m3"]}
    head = {"h_kn": inputs["h_kn"], "m_knm": inputs.get("m_knm", 0), "fixed": inputs["head"] == "fixed"}
    found = closed_solutions(length_m=inputs["length_m"], **pile, **head)
    outputs = {"t_m": relative_stiffness_m(**pile), "is_long": bool(found)}
    keys = {"matlock_reese": ("y_head_mm", "m_max_knm"), "miche": ("y_miche_mm", "m_miche_knm")}
    for author, each in found.items():
        outputs |= zip(keys[author], (abs(each.y_mm), each.moment_knm), strict=True)
    return outputs


def _springs(layer: Values, inputs: Values) -> Ramp:
    nh_kn_m3 = layer.get("nh_kn_m3", layer.get("m_kn_m4", 0) * inputs["diameter_m"])
    if "soil" in layer:
        state = {"submerged": layer.get("submerged", False), "diameter_m": inputs["diameter_m"]}
        nh_kn_m3 = subgrade.gradient_kn_m3(layer["soil"], layer.get("n_spt", 0), **state)
    moduli = {"nh_kn_m3": nh_kn_m3, "k_kpa": layer.get("k_kpa", 0)}
    return subgrade.springs(layer["top_m"], layer["bottom_m"], surface_m=inputs.get("ground_m", 0), **moduli)


def _beam(inputs: Values) -> tuple[Beam, Loading]:
    layers = [_springs(layer, inputs) for layer in inputs["layers"]]
    keys = ("top_m", "bottom_m", "w_top_kn_m", "w_bottom_kn_m")
    loads = [Ramp(*(load[key] for key in keys)) for load in inputs.get("loads", ())]
    depths_m = mesh_m(inputs["length_m"], [edge_m for each in layers + loads for edge_m in each[:2]])
    group = {key: inputs.get(key) for key in ("spacing_m", "diameter_m")}
    beam = Beam(
        bed=Bed(depths_m, on_mesh(depths_m, layers)[None]),
        ei_knm2=_ei_knm2(inputs),
        head=inputs["head"],
        factor=subgrade.group_factor(**group) if group["spacing_m"] else 1.0,
        held_tips=(inputs.get("tip") == "pinned",),
    )
    w_kn_m = sum((on_mesh(depths_m, [load]) for load in loads), on_mesh(depths_m, []))[None]
    return beam, Loading(h_kn=inputs.get("h_kn", 0), m_knm=inputs.get("m_knm", 0), w_kn_m=w_kn_m)


def winkler(inputs: Values) -> Values:
    beam, loading = _beam(inputs)
    found = beam.solve([loading], inputs.get("n_kn", 0))
    y_mm, m_knm, v_kn = (abs(each[0, 0]) for each in (1000 * found.y_m, found.moment_knm, found.shear_kn))
    outputs = {"y_max_mm": y_mm.max(), "m_max_knm": m_knm.max(), "v_max_kn": v_kn.max()}
    if beam.head in ("free", "fixed"):
        outputs["y_head_mm"] = y_mm[0]
    else:
        outputs["r_head_kn"] = abs(found.shear_kn[0, 0, 0] - loading.h_kn)
    if beam.head in ("fixed", "clamped"):
        outputs["m_head_knm"] = m_knm[0]
    return outputs | ({"group_factor": beam.factor} if "spacing_m" in inputs else {})


def buckling(inputs: Values) -> Values:
    beam = _beam(inputs)[0]
    le_m = buckling_length_m(ei_knm2=beam.ei_knm2, critical_kn=beam.critical_kn)
    return {"n_cr_kn": beam.critical_kn, "le_m": le_m, "slenderness": slenderness(le_m=le_m, **_section(inputs))}


def broms(inputs: Values) -> Values:
    length_m, diameter_m, sand = inputs["length_m"], inputs["diameter_m"], inputs["soil"] == "sand"
    if sand:
        soil = {"effective_kn_m3": inputs["eff_weight_kn_m3"], "phi_deg": inputs["phi_deg"]}
        layer = limit.sand_resistance(0, length_m, top_kpa=0, diameter_m=diameter_m, **soil)
    else:
        layer = limit.clay_resistance(0, length_m, surface_m=0, su_kpa=inputs["cu_kpa"], diameter_m=diameter_m)
    ground = limit.Resistance.of([layer], length_m=length_m, all_sand=sand)
    unit = np.ones(1), np.full(1, inputs.get("e_m", 0))
    usage = ground.usage(*unit, yield_knm=inputs["m_yield_knm"], fixed=inputs["head"] == "fixed")[:, 0]
    return {"h_ult_kn": 1 / usage.max(), "mode": limit.MODES[usage.argmax()]}


KINDS = {adapter.__name__: adapter for adapter in (soil_thrust, thrust_charts, long_pile, winkler, buckling, broms)}
