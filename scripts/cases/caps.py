"""Pile reactions and pile caps. A cap's ties are given before the minimum steel and the depth of the top node."""

import math

import numpy as np

from bim_fundacoes.elements.bar_choice import in_layers
from bim_fundacoes.elements.caps.bands import tie_room_m
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.methods.concrete import beam_cap, beam_section, blevot, cap_rules, strut_tie
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, bend_radius_m, hook_leg_m, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import FYD_MPA, steel_for_cm2
from bim_fundacoes.methods.loads.raked_group import raked_group, screws
from bim_fundacoes.methods.loads.rigid_cap import moved, pile_group, wrenches
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.plane import Array, Frame
from bim_fundacoes.model.settings import Concrete
from cases import Unsupported, Values

_GRIDS = ("4", "4+1", "6rect")


def _wrench(inputs: Values, keys: tuple[str, ...], lever_m: float = 0.0) -> Array:
    """`keys` name N, Mx, My, Hx and Hy."""
    return wrenches(np.array([inputs.get(key, 0.0) for key in keys], dtype=float), lever_m)


def _total(inputs: Values, centroid_m: Array) -> Array:
    """The wrench of the load and the weight, about the centroid of the pile heads."""
    load = _wrench(inputs, ("n_kn", "mx_knm", "my_knm", "hx_kn", "hy_kn"), inputs.get("h_m", 0.0))
    weight = _wrench(inputs, ("weight_kn", "", "", "", ""))
    load_m, weight_m = (inputs.get(key, (0, 0)) - centroid_m for key in ("load_xy_m", "weight_xy_m"))
    return moved(load, load_m) + moved(weight, weight_m)


def _reactions(reactions_kn: Array) -> Values:
    return {"reactions_kn": reactions_kn, "r_max_kn": reactions_kn.max(), "r_min_kn": reactions_kn.min()}


def pile_reactions(inputs: Values) -> Values:
    if len(set(inputs.get("stiffness", ()))) > 1:  # only the method for raked piles takes a stiffness for each
        upright = [0.0] * len(inputs["piles_xy_m"])
        outputs = raked_reactions(inputs | {"rake_deg": upright, "azimuth_deg": upright})
        mx_knm, my_knm, _ = outputs["residual_moment_knm"]
        return _reactions(outputs["reactions_kn"]) | {"residual_mx_knm": mx_knm, "residual_my_knm": my_knm}
    group = pile_group(inputs["piles_xy_m"])
    total = _total(inputs, group.centroid_m)
    sx_knm, sy_knm = total[1:] @ group.free.T @ group.free
    return _reactions(group.influence @ total) | {"residual_mx_knm": -sy_knm, "residual_my_knm": sx_knm}


def raked_reactions(inputs: Values) -> Values:
    angles_rad = (np.radians(inputs[key]) for key in ("rake_deg", "azimuth_deg"))
    group = raked_group(inputs["piles_xy_m"], *angles_rad, inputs.get("stiffness"))
    hx_kn, hy_kn, mz_knm = (inputs.get(key, 0.0) for key in ("hx_kn", "hy_kn", "mz_knm"))
    u_m, v_m = inputs.get("load_xy_m", (0, 0)) - group.centroid_m
    load = screws(_total(inputs, group.centroid_m), (hx_kn, hy_kn, mz_knm + u_m * hy_kn - v_m * hx_kn))
    force_kn, moment_knm = group.residual(load).reshape(2, 3)
    return _reactions(group.reactions_kn(load)) | {"residual_force_kn": force_kn, "residual_moment_knm": moment_knm}


def cap_one_pile(inputs: Values) -> Values:
    nd_kn, pile_m, ax_m, ay_m = (inputs[key] for key in ("nd_kn", "pile_d_m", "col_x_m", "col_y_m"))
    t_x_kn, t_y_kn = (cap_rules.splitting_kn(nd_kn=nd_kn, side_m=side_m, pile_m=pile_m) for side_m in (ax_m, ay_m))
    bearing_kn = cap_rules.bearing_kn(ax_m=ax_m, ay_m=ay_m, cap_side_m=inputs["cap_side_m"], fck_mpa=inputs["fck_mpa"])
    return {
        "t_x_kn": t_x_kn,
        "t_y_kn": t_y_kn,
        "as_x_cm2": steel_for_cm2(t_x_kn),
        "as_y_cm2": steel_for_cm2(t_y_kn),
        "as_min_cm2": cap_rules.least_band_cm2(pile_m=pile_m, h_m=inputs["h_m"]),
        "bearing_kn": bearing_kn,
        "bearing_ok": nd_kn <= bearing_kn,
    }


def cap_blevot(inputs: Values) -> Values:
    """α is not held to its range, and `a_m` may be any side."""
    name, nd_kn, d_m, spacing_m = inputs["layout"], inputs["nd_kn"], inputs["d_m"], inputs["spacing_m"]
    lx_m = 2 * spacing_m if name == "6rect" else spacing_m
    layout = blevot.Layout(name, lx_m, inputs.get("spacing_y_m", spacing_m) if name in _GRIDS else 0.0)
    keys = {"kr": "sustained_load_factor", "tie_factor": "two_pile_factor"}
    rules = Caps().model_copy(update={ours: inputs[key] for key, ours in keys.items() if key in inputs})
    struts = blevot.struts(
        layout,
        nd_kn=nd_kn,
        column_kn=inputs.get("nd_col_kn", nd_kn),
        column_m2=inputs["col_x_m"] * inputs["col_y_m"],
        arms_m=layout.arms_m(ax_m=inputs.get("a_m", inputs["col_x_m"]), ay_m=inputs.get("a_m", inputs["col_y_m"])),
        pile_m=inputs["pile_d_m"],
        d_m=d_m,
        fck_mpa=inputs["fck_mpa"],
        rules=rules,
    )
    d_min_m, d_max_m = blevot.depth_range_m(math.hypot(*struts.arms_m))
    bands = blevot.bands(layout, struts, inputs.get("arrangement", "sides"), inputs.get("alpha", 1.0))
    stress_mpa = inputs.get("steel_stress_mpa", FYD_MPA)
    return {
        "theta_deg": struts.angle_deg,
        "angle_ok": d_min_m <= d_m <= d_max_m,
        "d_min_m": d_min_m,
        "d_max_m": d_max_m,
        "sigma_col_mpa": struts.column_mpa,
        "sigma_pile_mpa": struts.pile_mpa,
        "limit_col_mpa": struts.column_limit_mpa,
        "limit_pile_mpa": struts.pile_limit_mpa,
        "struts_ok": struts.column_mpa <= struts.column_limit_mpa and struts.pile_mpa <= struts.pile_limit_mpa,
        "as_side_cm2": steel_for_cm2(bands.side_x_kn, stress_mpa),
        "as_side_y_cm2": steel_for_cm2(bands.side_y_kn, stress_mpa),
        "as_radial_cm2": steel_for_cm2(bands.radial_kn, stress_mpa),
        "as_mesh_cm2": steel_for_cm2(bands.mesh_kn, stress_mpa),
        "as_dist_cm2": cap_rules.SECONDARY_SHARE * steel_for_cm2(struts.across_kn, stress_mpa),
        "as_susp_cm2": cap_rules.suspension_cm2(nd_kn=nd_kn, piles=layout.hanging_piles, stress_mpa=stress_mpa),
    }


def cap_strut_tie(inputs: Values) -> Values:
    group = pile_group(inputs["piles_xy_m"])
    piles_m, box_m = np.array(inputs["piles_xy_m"], dtype=float), np.reshape(inputs["cap_box_m"], (2, 2))
    columns_m = np.array([[each[key] for key in ("x_m", "y_m", "ax_m", "ay_m")] for each in inputs["columns"]], float)
    loads = np.array([[_wrench(each, ("nd_kn", "mxd_knm", "myd_knm", "", "")) for each in inputs["columns"]]])
    total = moved(loads, columns_m[:, :2] - group.centroid_m).sum(axis=1)
    if np.abs(total[:, 1:] @ group.free.T).max(initial=0) > 1e-6:
        raise Unsupported("a moment that the piles cannot take")
    reactions_kn = total @ group.influence.T
    nodes = strut_tie.nodes(
        piles_m,
        reactions_kn,
        columns_m,
        loads,
        room_m=np.abs(columns_m[:, None, :2] - box_m).min(axis=1),
        pile_m=inputs["pile_d_m"],
        tie_above_head_m=inputs["tie_above_head_m"],
        d_m=inputs["d_m"],
        least_y_m=inputs["y_min_m"],
        fck_mpa=inputs["fck_mpa"],
    )
    fcd1_mpa, _, fcd3_mpa = strut_tie.node_limits_mpa(inputs["fck_mpa"])
    outputs = {
        "reactions_kn": reactions_kn[0],
        "y_m": nodes.y_m,
        "z_m": nodes.z_m,
        "theta_min_deg": nodes.angle_deg,
        "sigma_col_mpa": nodes.column.stress_mpa,
        "sigma_pile_mpa": nodes.pile.stress_mpa,
        "fcd1_mpa": fcd1_mpa,
        "fcd3_mpa": fcd3_mpa,
        "nodes_ok": nodes.column.stress_mpa <= fcd1_mpa and nodes.pile.stress_mpa <= fcd3_mpa,
    }
    for axis, name in enumerate("xy"):
        moments = strut_tie.section_moments(piles_m, reactions_kn, columns_m, loads, axis * math.pi / 2)[1]
        spread = np.ptp(piles_m[:, axis]) > 0  # a row has no ties across it
        for face, moment_knm in (("bottom", moments.max()), ("top", -moments.min())):
            outputs[f"as_{face}_{name}_cm2"] = steel_for_cm2(max(moment_knm, 0.0) / nodes.z_m) if spread else 0.0
    return outputs


def cap_beam(inputs: Values) -> Values:
    b_m, d_m, edge_m, fck_mpa = inputs["width_m"], inputs["d_m"], inputs["edge_x_m"], inputs["fck_mpa"]
    span = beam_cap.Span(
        outline_m=np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (edge_m, b_m / 2),
        piles_m=np.array(inputs["pile_x_m"], dtype=float),
        pile_m=inputs["pile_d_m"],
        reactions_kn=np.array([inputs["reactions_kn"]], dtype=float),
        weight_kpa=np.array([inputs["weight_kn_m"] / b_m]),
        others_m=np.zeros((0, 2)),
        others=np.zeros((1, 0, 2)),
    )
    x1_m, x2_m = beam_cap.sections_m(side_m=inputs.get("col_a_m", math.nan), d_m=d_m)
    (md_knm,) = span.moment_knm(inputs.get("section_x_m", x1_m)).net.tolist()
    (vd_kn,) = span.shear_kn(inputs.get("shear_x_m", x2_m)).net.tolist()
    section = {"b_m": b_m, "d_m": d_m, "fck_mpa": fck_mpa}
    as_cm2 = beam_section.bending_steel_cm2(md_knm=md_knm, **section)
    as_min_cm2 = beam_section.min_bending_steel_cm2(b_m=b_m, h_m=inputs["h_m"], fck_mpa=fck_mpa)
    vrd1_kn = beam_section.plain_shear_kn(as_cm2=max(as_cm2, as_min_cm2), **section)
    shear = beam_section.shear(vd_kn=vd_kn, **section)
    return {
        "md_knm": md_knm,
        "x_m": beam_section.neutral_axis_m(md_knm=md_knm, **section),
        "as_cm2": as_cm2,
        "as_min_cm2": as_min_cm2,
        "vd_kn": vd_kn,
        "vrd1_kn": vrd1_kn,
        "vrd2_kn": shear.vrd2_kn,
        "vc_kn": shear.vc_kn,
        "stirrups_needed": vd_kn > vrd1_kn,
        "asw_cm2_m": shear.stirrups_cm2_m if vd_kn > vrd1_kn else 0.0,
    }


def cap_tie_bar(inputs: Values) -> Values:
    bar_mm, fck_mpa, pile_m = inputs["phi_mm"], inputs["fck_mpa"], inputs["pile_d_m"]
    band_m, beyond_m = cap_rules.BAND_DIAMETERS * pile_m, inputs["edge_m"] - inputs["cover_m"]
    band = in_layers(inputs["as_req_cm2"], bar_mm=bar_mm, width_m=band_m, aggregate_mm=Concrete().aggregate_mm)
    ratio = inputs["as_req_cm2"] / band.area_cm2
    lb_nec_m = required_anchorage_m(bar_mm=bar_mm, fck_mpa=fck_mpa, hook=True, as_ratio=ratio)
    room_m, leg_m = tie_room_m(beyond_axis_m=beyond_m, pile_m=pile_m), inputs.get("leg_m", hook_leg_m(bar_mm))
    bars = BarList(fck_mpa)
    for offset_m, _ in band.places_m():
        bars.run("tie", bar_mm, Frame(0.0, offset_m), (-beyond_m, inputs["span_m"] + beyond_m), (leg_m, leg_m))
    if len(bars.bars()) > 1 or bars.bars()[0].count > band.count:
        raise Unsupported("a tie longer than a stock bar, in one piece")
    (bar,) = bars.bars()
    return {
        "n_bars": band.count,
        "as_prov_cm2": band.area_cm2,
        "lb_m": basic_anchorage_m(bar_mm=bar_mm, fck_mpa=fck_mpa),
        "lb_nec_m": lb_nec_m,
        "lb_avail_m": room_m,
        "anchorage_ok": lb_nec_m <= room_m,
        "pin_d_m": 2 * bend_radius_m(bar_mm) - bar_mm / 1000,
        "leg_m": leg_m,
        "cut_length_m": bar.length_m,
        "mass_kg": bar.mass_kg,
    }


_ADAPTERS = (pile_reactions, raked_reactions, cap_one_pile, cap_blevot, cap_strut_tie, cap_beam, cap_tie_bar)
KINDS = {adapter.__name__: adapter for adapter in _ADAPTERS}
