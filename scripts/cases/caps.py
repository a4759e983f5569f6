"""Pile reactions and pile caps. A cap's ties are given before the minimum steel and the depth of the top node."""

import math

import numpy as np

from bim_fundacoes.elements.bar_choice import in_layers
from bim_fundacoes.elements.caps.steel import tie_room_m
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.methods.concrete import blevot, cap_rules, strut_tie
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, bend_radius_m, hook_leg_m, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.methods.loads.rigid_cap import moved, pile_group, wrenches
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.plane import Array, Frame
from bim_fundacoes.model.settings import Concrete
from cases import Unsupported, Values

# By layout: the spacings between its outer piles along x, and the bands that make up Tdir along x and along y.
_LAYOUTS = {
    "2": (1, 1, 0),
    "3": (1, math.sqrt(3), 0),
    "4": (1, 2, 2),
    "4+1": (1, 2, 2),
    "6rect": (2, 2, 3),
    "6+1": (1, 2, 0),
}


def _wrench(inputs: Values, keys: tuple[str, ...], lever_m: float = 0.0) -> Array:
    """`keys` name N, Mx, My, Hx and Hy."""
    return wrenches(np.array([inputs.get(key, 0.0) for key in keys], dtype=float), lever_m)


def pile_reactions(inputs: Values) -> Values:
    if len(set(inputs.get("stiffness", ()))) > 1:
        raise Unsupported("piles of unequal stiffness")
    group = pile_group(inputs["piles_xy_m"])
    load = _wrench(inputs, ("n_kn", "mx_knm", "my_knm", "hx_kn", "hy_kn"), inputs.get("h_m", 0.0))
    total = moved(load, inputs.get("load_xy_m", (0, 0)) - group.centroid_m)
    total += moved(np.array([inputs.get("weight_kn", 0.0), 0, 0]), inputs.get("weight_xy_m", (0, 0)) - group.centroid_m)
    reactions_kn, (sx_knm, sy_knm) = group.influence @ total, total[1:] @ group.free.T @ group.free
    return {
        "reactions_kn": reactions_kn,
        "r_max_kn": reactions_kn.max(),
        "r_min_kn": reactions_kn.min(),
        "residual_mx_knm": -sy_knm,
        "residual_my_knm": sx_knm,
    }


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
    """Steel is left out where the case arranges it, or stresses it, as the design never does."""
    name, nd_kn, d_m = inputs["layout"], inputs["nd_kn"], inputs["d_m"]
    ax_m, ay_m = inputs["col_x_m"], inputs["col_y_m"]
    if name not in _LAYOUTS:
        raise Unsupported(f"layout {name}")
    spacings, bands_x, bands_y = _LAYOUTS[name]
    layout = blevot.Layout(name, spacings * inputs["spacing_m"], inputs.get("spacing_y_m", inputs["spacing_m"]))
    arms_m = layout.arms_m(ax_m=ax_m, ay_m=ay_m)
    if "a_m" in inputs and layout.arms_m(ax_m=inputs["a_m"], ay_m=inputs["a_m"]) != arms_m:
        raise Unsupported("a rectangular column taken as a square")
    struts = blevot.struts(
        layout,
        nd_kn=nd_kn,
        column_kn=inputs.get("nd_col_kn", nd_kn),
        ax_m=ax_m,
        ay_m=ay_m,
        pile_m=inputs["pile_d_m"],
        d_m=d_m,
        fck_mpa=inputs["fck_mpa"],
        kr=inputs.get("kr", Caps().sustained_load_factor),
    )
    d_min_m, d_max_m = blevot.depth_range_m(math.hypot(*arms_m))
    outputs = {
        "theta_deg": struts.angle_deg,
        "angle_ok": d_min_m <= d_m <= d_max_m,
        "d_min_m": d_min_m,
        "d_max_m": d_max_m,
        "sigma_col_mpa": struts.column_mpa,
        "sigma_pile_mpa": struts.pile_mpa,
        "limit_col_mpa": struts.column_limit_mpa,
        "limit_pile_mpa": struts.pile_limit_mpa,
        "struts_ok": struts.column_mpa <= struts.column_limit_mpa and struts.pile_mpa <= struts.pile_limit_mpa,
    }
    if "steel_stress_mpa" in inputs:
        return outputs
    outputs["as_susp_cm2"] = cap_rules.suspension_cm2(nd_kn=nd_kn, piles=layout.piles)
    if name == "2" and inputs.get("tie_factor", blevot.TWO_PILE_FACTOR) != blevot.TWO_PILE_FACTOR:
        return outputs
    x_cm2, y_cm2 = steel_for_cm2(struts.tie_x_kn), steel_for_cm2(struts.tie_y_kn)
    outputs["as_dist_cm2"] = cap_rules.SECONDARY_SHARE * max(bands_x * x_cm2, bands_y * y_cm2)
    if inputs.get("arrangement", "sides") == "sides" and inputs.get("alpha", 1) == 1:
        outputs |= {"as_side_cm2": x_cm2} | ({"as_side_y_cm2": y_cm2} if bands_y else {})
    return outputs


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
        "sigma_col_mpa": nodes.column_mpa,
        "sigma_pile_mpa": nodes.pile_mpa,
        "fcd1_mpa": fcd1_mpa,
        "fcd3_mpa": fcd3_mpa,
        "nodes_ok": nodes.column_mpa <= fcd1_mpa and nodes.pile_mpa <= fcd3_mpa,
    }
    for axis, name in enumerate("xy"):
        moments = strut_tie.section_moments(piles_m, reactions_kn, columns_m, loads, axis * math.pi / 2)[1]
        spread = np.ptp(piles_m[:, axis]) > 0  # a row has no ties across it
        for face, moment_knm in (("bottom", moments.max()), ("top", -moments.min())):
            outputs[f"as_{face}_{name}_cm2"] = steel_for_cm2(max(moment_knm, 0.0) / nodes.z_m) if spread else 0.0
    return outputs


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


KINDS = {
    adapter.__name__: adapter for adapter in (pile_reactions, cap_one_pile, cap_blevot, cap_strut_tie, cap_tie_bar)
}
