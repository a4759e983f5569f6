"""Spread footings. A column is centred, and a strap's is flush with the outer edge of its footing."""

import math

import numpy as np

from bim_fundacoes.methods.concrete.materials import FYD_MPA
from bim_fundacoes.methods.footing import bending, pressure, settlement, shear, size, stability, strap, stress
from bim_fundacoes.methods.loads import beam_statics, rigid_cap
from bim_fundacoes.methods.settlement.layers import Layer, Strata
from bim_fundacoes.model.plane import XY, Array
from cases import Values


def _size_m(inputs: Values) -> XY:
    return inputs["lx_m"], inputs["ly_m"]


def _column_m(inputs: Values) -> XY:
    return inputs["col_x_m"], inputs["col_y_m"]


def _wrench(inputs: Values, *keys: str, lever_m: float = 0.0) -> Array:
    return rigid_cap.wrenches(np.array([inputs.get(key, 0.0) for key in (*keys, "hx_kn", "hy_kn")], float), lever_m)


def allowable_stress(inputs: Values) -> Values:
    bulb = stress.bulb(
        depths_m=inputs["depth_m"], n_spt=inputs["n_spt"], base_depth_m=inputs["base_depth_m"], size_m=_size_m(inputs)
    )
    allowable_kpa = bulb.allowable_kpa(sand=inputs["sand"])
    outputs = {"bulb_bottom_m": bulb.bottom_m, "n_mean": bulb.n_mean, "valid": allowable_kpa is not None}
    return outputs if allowable_kpa is None else outputs | {"sigma_adm_kpa": allowable_kpa}


def footing_size(inputs: Values) -> Values:
    area_m2 = size.required_area_m2(
        nk_kn=inputs["nk_kn"], allowable_kpa=inputs["sigma_adm_kpa"], weight_factor=inputs["weight_factor"]
    )
    size_m = size.equal_overhang_size_m(area_m2=area_m2, column_m=_column_m(inputs))
    rigid_m = size.least_rigid_height_m(size.overhangs_m(size_m=size_m, column_m=_column_m(inputs)))
    return {"area_req_m2": area_m2, "lx_m": size_m[0], "ly_m": size_m[1], "h_rigid_m": rigid_m}


def footing_pressure(inputs: Values) -> Values:
    size_m, wrench = _size_m(inputs), _wrench(inputs, "n_kn", "mx_knm", "my_knm", lever_m=inputs.get("h_m", 0.0))
    contact, (ex_m, ey_m) = pressure.contact_pressure(size_m, wrench), pressure.eccentricities_m(wrench)[0]
    outputs: Values = {"stable": contact.stable[0]}
    if math.isfinite(ex_m):
        outputs |= {"ex_m": ex_m, "ey_m": ey_m}
    if not contact.stable[0]:
        return outputs
    ratio = contact.compressed_ratio[0]
    outputs |= {
        "sigma_max_kpa": contact.max_kpa[0],
        "sigma_min_kpa": contact.min_kpa[0],
        "compressed_ratio": ratio,
        "area_ok": round(ratio - pressure.least_compressed_ratio(design_values=inputs.get("design_values", False)), 6)
        >= 0,
    }
    if ex_m or ey_m:
        outputs["fs_overturning"] = stability.overturning_factors(size_m, wrench)[0]
    if h_kn := math.hypot(inputs.get("hx_kn", 0.0), inputs.get("hy_kn", 0.0)):
        resistance_kn = stability.sliding_resistance_kn(
            n_kn=inputs["n_kn"],
            delta_deg=inputs.get("delta_deg", 0.0),
            adhesion_kpa=inputs.get("adhesion_kpa", 0.0),
            compressed_m2=ratio * math.prod(size_m),
        )
        outputs["fs_sliding"] = resistance_kn / h_kn
    return outputs


def footing_structural(inputs: Values) -> Values:
    size_m, column_m, d_m, fck_mpa = _size_m(inputs), _column_m(inputs), inputs["d_m"], inputs["fck_mpa"]
    wrench, weight_kn = _wrench(inputs, "nd_kn", "mxd_knm", "myd_knm"), inputs.get("weight_kn", 0.0)
    contact = pressure.contact_pressure(size_m, wrench + np.array([weight_kn, 0, 0]))
    overhangs = size.overhangs_m(size_m=size_m, column_m=column_m)
    slenderness = size.slenderness(overhangs=overhangs, d_m=d_m)
    tau_mpa = shear.contour_stress_mpa(wrench, column_m=column_m, d_m=d_m)[0]
    outputs = {
        "rigid": round(size.least_rigid_height_m(overhangs), 6) <= inputs["h_m"],
        "tau_sd_mpa": tau_mpa,
        "tau_rd2_mpa": shear.diagonal_limit_mpa(fck_mpa),
        "diagonal_ok": tau_mpa <= shear.diagonal_limit_mpa(fck_mpa),
        "cmax_over_d": slenderness,
        "tau_s2_mpa": shear.machado_stress_mpa(
            nd_kn=inputs["nd_kn"], size_m=size_m, column_m=column_m, d_m=d_m, d2_m=inputs.get("d2_m", d_m)
        ),
        "tau_s2_lim_mpa": shear.machado_limit_mpa(slenderness=slenderness, fck_mpa=fck_mpa),
    }
    for axis, name in enumerate("xy"):
        beyond = bending.cantilevers((-column_m[axis] / 2, column_m[axis] / 2), axis)
        md_knm = bending.ground_forces(contact, weight_kpa=weight_kn / math.prod(size_m), beyond=beyond)[1].max()
        outputs |= {
            f"md_{name}_knm": md_knm,
            f"as_{name}_cm2": bending.steel_cm2(
                md_knm=md_knm, d_m=d_m, steel_mpa=inputs.get("steel_stress_mpa", FYD_MPA)
            ),
            f"as_min_{name}_cm2": bending.least_steel_cm2(width_m=size_m[1 - axis], h_m=inputs["h_m"], fck_mpa=fck_mpa),
        }
    return outputs


def footing_strap(inputs: Values) -> Values:
    p1_kn, p2_kn, width_m, column_m = inputs["p1_kn"], inputs["p2_kn"], inputs["b1_m"], inputs["col_a_m"]
    e_m, _ = size.overhangs_m(size_m=(width_m, 0.0), column_m=(column_m, 0.0))
    forces = beam_statics.strap_forces(n_kn=p1_kn, overhang_m=e_m, span_m=inputs["span_m"] - e_m)
    r1_kn, relief_kn = float(forces.divisa_kn), float(forces.relief_kn)
    area_m2 = size.required_area_m2(
        nk_kn=r1_kn, allowable_kpa=inputs["sigma_adm_kpa"], weight_factor=inputs["weight_factor"]
    )
    beam = strap.over_footing(n_kn=p1_kn, reaction_kn=r1_kn, width_m=width_m, column_m=column_m)
    return {
        "e_m": e_m,
        "r1_kn": r1_kn,
        "relief_kn": relief_kn,
        "r2_kn": p2_kn - sum(beam_statics.relief_credits_kn(n_kn=p2_kn, reliefs_kn=[(relief_kn, relief_kn)])),
        "l1_req_m": area_m2 / width_m,
        "m_max_knm": beam.largest_knm,
        "m_edge_knm": beam.inner_edge_knm,
        "v_face_kn": beam.face_shear_kn,
        "uplift_ok": stability.UPLIFT_FACTOR * relief_kn <= inputs["p2_perm_kn"],
    }


def footing_settlement(inputs: Values) -> Values:
    layers = [
        Layer(to_m=math.inf if to_m is None else to_m, e_mpa=e_mpa, nu=nu)
        for to_m, e_mpa, nu in zip(inputs["layer_bottom_m"], inputs["e_mpa"], inputs["poisson"], strict=True)
    ]
    found = settlement.elastic_settlement(
        size_m=_size_m(inputs), q_kpa=inputs["q_kpa"], strata=Strata.of(layers), base_depth_m=0.0
    )
    return {
        "i_centre": found.centre_factor,
        "i_mean": found.mean_factor,
        "s_centre_mm": found.centre_mm,
        "s_mm": found.mean_mm,
    }


KINDS = {
    "footing_allowable_stress": allowable_stress,
    "footing_size": footing_size,
    "footing_pressure": footing_pressure,
    "footing_structural": footing_structural,
    "footing_strap": footing_strap,
    "footing_settlement": footing_settlement,
}
