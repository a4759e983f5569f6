"""SPT readings, a pile's capacity and length, drag, groups and rock. Depths become levels under a mouth at level 0."""

import math
from typing import get_args

import numpy as np

from bim_fundacoes.methods.soil import drag, group, rock, safety
from bim_fundacoes.methods.soil.capacity import Embedment, resistance
from bim_fundacoes.methods.soil.length import Shaft
from bim_fundacoes.methods.soil.parameters import capped_n, parameters
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.spt import UNKNOWN, blow_count, gives_no_friction, soil_class
from bim_fundacoes.model.pile_settings import AokiFactors, Piles
from bim_fundacoes.model.pile_size import PileSize, PileType
from bim_fundacoes.model.site import Borehole, Reading
from bim_fundacoes.model.soil_settings import Rock
from cases import Unsupported, Values

_LENGTH_RULES = {1: "catalogue", 2: "deepest", 3: "stop_range"}


def _picked(inputs: Values, *keys: str) -> Values:
    return {key: inputs[key] for key in keys if key in inputs}


def _log(inputs: Values) -> Profile:
    first_m = inputs.get("first_depth_m", 1)
    rows = enumerate(zip(inputs["n_spt"], inputs["soils"], strict=True))
    readings = tuple(Reading(first_m + index, n_spt, soil) for index, (n_spt, soil) in rows)
    return Profile(Borehole("SP", 0.0, readings), inputs.get("slice", "below"))


def _size(inputs: Values) -> PileSize:
    if inputs["pile_type"] not in get_args(PileType):
        raise Unsupported(f"pile type {inputs['pile_type']}")
    return PileSize(type=inputs["pile_type"], **_picked(inputs, "diameter_m", "shape", "tip_area_m2", "perimeter_m"))


def _rules(inputs: Values, **more: object) -> Piles:
    if own := _picked(inputs, "f1", "f2"):
        more["aoki_factors"] = (AokiFactors(type=inputs["pile_type"], method=inputs["method"], **own),)
    if inputs.get("shaft_n") == "all":
        more["shaft_n"] = "all"
    return Piles(**_picked(inputs, "tip_rule", "tip_factor", "tip_n", "combine", "ignore_to_m"), **more)


def spt_reading(inputs: Values) -> Values:
    n_raw, description = blow_count(inputs["blows"]), inputs["description"]
    soil = soil_class(description)
    outputs = {"n_raw": n_raw, "n": capped_n(n_raw), "soil": soil, "no_friction": gives_no_friction(description)}
    if soil != UNKNOWN and "below_water" in inputs:
        found = parameters(soil, n_raw, below_water=inputs["below_water"])
        outputs |= _picked(vars(found), "gamma_kn_m3", "phi_deg", "su_kpa", "e_mpa", "nu")
    return outputs


def pile_capacity(inputs: Values) -> Values:
    size, rules = _size(inputs), _rules(inputs)
    pile = Embedment(_log(inputs), size, top_m=inputs["top_m"], tips_m=inputs["tip_m"], ignore_to_m=rules.ignore_to_m)
    if not pile.known[0]:
        return {"refused": True}
    found = resistance(pile, inputs["method"], rules)
    by_tip = {
        "n_tip": found.n_tip,
        "rp_kn": found.tip_kn,
        "rp_used_kn": found.tip_used_kn,
        "rl_kn": found.shaft_kn,
        "r_ult_kn": found.ultimate_kn,
        "p_adm_kn": found.allowable_kn,
        "t_adm_kn": found.uplift_kn,
        "log_short": found.log_short,
        "weak_below": pile.weak_below,
    }
    return {"refused": False} | {key: values[0] for key, values in by_tip.items()}


def pile_length(inputs: Values) -> Values:
    rule = _LENGTH_RULES[inputs["methodology"]]
    rules = _rules(inputs, methods=tuple(inputs["methods"]), length_rule=rule, max_depth_m=inputs.get("max_tip_m"))
    shaft = Shaft(logs=(_log(inputs),), rules=rules, size=_size(inputs), cutoff_m=-inputs["top_m"])
    choice = shaft.choose(inputs["catalogue_kn"])
    if choice is None:
        return {"refused": True}
    return {
        "refused": False,
        "tip_m": inputs["top_m"] + choice.length_m,
        "p_geo_kn": shaft.trials(choice.length_m).soil.allowable_kn[0],
        "p_adm_kn": choice.working_kn,
        "reached": choice.reached,
    }


def _soil_load(ultimates_kn: list[float], rules: Piles) -> safety.SoilLoad:
    """One method, with no partial factors of its own, and one tip."""
    ultimate_kn = np.reshape(ultimates_kn, (1, -1, 1)).astype(float)
    return safety.soil_load(ultimate_kn, np.full_like(ultimate_kn, math.inf), rules)


def site_admissible_load(inputs: Values) -> Values:
    ultimates_kn, tests = inputs["r_ult_kn"], inputs.get("complementary_tests", False)
    xi1, xi2 = safety.xi_factors(len(ultimates_kn), complementary_tests=tests)
    rk_kn = safety.characteristic_kn(np.array([ultimates_kn], dtype=float), complementary_tests=tests)[0]
    outputs = {"r_mean_kn": np.mean(ultimates_kn), "xi1": xi1, "xi2": xi2, "rk_kn": rk_kn}
    for route in ("global", "xi"):
        rules = Piles(safety_route=route, **_picked(inputs, "complementary_tests", "wind_increase"))
        load = _soil_load(ultimates_kn, rules)
        outputs |= {f"p_adm_{route}_kn": load.allowable_kn[0], f"p_wind_{route}_kn": load.wind_kn[0]}
    return outputs


def negative_friction(inputs: Values) -> Values:
    (drag_kn,) = drag.drag_kn(
        [drag.Layer(**layer) for layer in inputs["layers"]],
        perimeter_m=PileSize(type="cfa", diameter_m=inputs["diameter_m"]).friction_perimeter_m,
        surcharge_kpa=inputs.get("surcharge_kpa", 0.0),
        **_picked(inputs, "top_m", "neutral_m", "water_m"),
    )
    (soil_kn,) = _soil_load([inputs["r_below_kn"]], Piles()).allowable_kn
    working_kn = drag.working_kn(soil_kn=soil_kn, limit_kn=math.inf, drag_kn=drag_kn)
    return {"qn_kn": drag_kn, "p_adm_kn": working_kn, "n_max_kn": inputs["load_kn"] + drag_kn}


def group_capacity(inputs: Values) -> Values:
    piles, weight = len(inputs["piles_xy_m"]), _picked(inputs, "gamma_eff_kn_m3")
    block = group.block_of(inputs["piles_xy_m"], **_picked(inputs, "diameter_m", "length_m"))
    if inputs["ground"] == "clay":
        outputs = {"r_block_kn": block.clay_kn(**_picked(inputs, "su_shaft_kpa", "su_base_kpa"))}
        pulled_kn = block.clay_uplift_kn(su_shaft_kpa=inputs["su_shaft_kpa"], **weight)
    else:
        outputs, pulled_kn = {}, block.sand_uplift_kn(**weight)
    down_kn = group.group_kn(piles=piles, single_kn=inputs["r_single_kn"], block_kn=outputs.get("r_block_kn"))
    up_kn = group.group_kn(piles=piles, single_kn=safety.UPLIFT_SHARE * inputs["rl_single_kn"], block_kn=pulled_kn)
    return outputs | {
        "r_group_kn": down_kn,
        "p_adm_group_kn": down_kn / safety.GLOBAL_FACTOR,
        "t_block_kn": pulled_kn,
        "t_adm_group_kn": up_kn / safety.GLOBAL_FACTOR,
    }


def rock_socket(inputs: Values) -> Values:
    cored = Rock(head_depth_m=0, **_picked(inputs, "cored_m", "ucs_mpa", "weathering", "rqd_percent", "base"))
    if not rock.counts_as_rock(cored):
        return {"refused": True}
    socket = rock.Socket(rock=cored, diameter_m=inputs["socket_diameter_m"], fck_mpa=inputs["fck_mpa"])
    length_m = inputs["socket_m"]
    return {
        "refused": False,
        "beta_p": socket.beta_p,
        "q_adm_mpa": socket.tip_mpa,
        "tau_adm_mpa": socket.side_mpa,
        "p_side_kn": socket.side_kn(length_m),
        "p_tip_used_kn": socket.tip_used_kn(length_m),
        "p_adm_kn": socket.allowable_kn(length_m),
        "t_adm_kn": socket.uplift_kn(length_m),
        "socket_min_m": socket.least_m,
        "socket_ok": socket.is_long_enough(length_m),
        "rock_proved": socket.is_proved(length_m),
    } | ({"socket_required_m": socket.required_m(inputs["load_kn"])} if "load_kn" in inputs else {})


KINDS = {
    adapter.__name__: adapter
    for adapter in (
        spt_reading,
        pile_capacity,
        pile_length,
        site_admissible_load,
        negative_friction,
        group_capacity,
        rock_socket,
    )
}
