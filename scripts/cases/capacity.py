"""SPT readings, a pile's capacity and its length. Depths become levels under a mouth at level 0."""

from bim_fundacoes.methods.soil.capacity import capped_n, global_allowable_kn, resistance
from bim_fundacoes.methods.soil.coefficients import PILE_FACTORS
from bim_fundacoes.methods.soil.length import Shaft
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.spt import blow_count, gives_no_friction, soil_class
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.site import Borehole, Reading
from cases import Unsupported, Values

_LENGTH_RULES = {1: "catalogue", 2: "deepest", 3: "stop_range"}


def _log(inputs: Values) -> Profile:
    first_m = inputs.get("first_depth_m", 1)
    rows = enumerate(zip(inputs["n_spt"], inputs["soils"], strict=True))
    readings = tuple(Reading(first_m + index, n_spt, soil) for index, (n_spt, soil) in rows)
    return Profile(Borehole("SP", 0.0, readings), inputs.get("slice", "below"))


def _rules(inputs: Values, **more: object) -> Piles:
    if inputs["pile_type"] not in PILE_FACTORS:
        raise Unsupported(f"pile type {inputs['pile_type']}")
    if inputs.get("shape", "circle") != "circle" or inputs.keys() & {"tip_area_m2", "perimeter_m"}:
        raise Unsupported("a section that is not a circle")
    if inputs.keys() & {"f1", "f2"} or inputs.get("tip_rule") == "full":
        raise Unsupported("factors of another pile type")
    settings = {key: inputs[key] for key in ("tip_rule", "tip_factor", "combine", "ignore_to_m") if key in inputs}
    return Piles(**settings, **more)


def spt_reading(inputs: Values) -> Values:
    n_raw, description = blow_count(inputs["blows"]), inputs["description"]
    return {
        "n_raw": n_raw,
        "n": capped_n(n_raw),
        "soil": soil_class(description),
        "no_friction": gives_no_friction(description),
    }


def pile_capacity(inputs: Values) -> Values:
    found = resistance(
        _log(inputs),
        rules=_rules(inputs),
        method=inputs["method"],
        pile_type=inputs["pile_type"],
        diameter_m=inputs["diameter_m"],
        top_m=inputs["top_m"],
        tip_m=inputs["tip_m"],
        tip_n=inputs.get("tip_n"),
        whole_shaft=inputs.get("shaft_n") == "all",
    )
    if found is None:
        return {"refused": True}
    return {
        "refused": False,
        "n_tip": found.n_tip,
        "rp_kn": found.tip_kn,
        "rp_used_kn": found.tip_used_kn,
        "rl_kn": found.shaft_kn,
        "r_ult_kn": found.ultimate_kn,
        "p_adm_kn": found.allowable_kn,
        "t_adm_kn": found.uplift_kn,
        "log_short": found.log_short,
        "weak_below": found.weak_below,
    }


def pile_length(inputs: Values) -> Values:
    shaft = Shaft(
        logs=(_log(inputs),),
        rules=_rules(inputs, methods=tuple(inputs["methods"]), length_rule=_LENGTH_RULES[inputs["methodology"]]),
        pile_type=inputs["pile_type"],
        diameter_m=inputs["diameter_m"],
        cutoff_m=-inputs["top_m"],
    )
    lowest_tip_m = -inputs["max_tip_m"] if "max_tip_m" in inputs else None
    choice = shaft.choose(catalogue_kn=inputs["catalogue_kn"], lowest_tip_m=lowest_tip_m)
    if choice is None:
        return {"refused": True}
    return {
        "refused": False,
        "tip_m": inputs["top_m"] + choice.trial.length_m,
        "p_geo_kn": choice.trial.allowable_kn,
        "p_adm_kn": choice.trial.working_kn(inputs["catalogue_kn"]),
        "reached": choice.reached,
    }


def site_admissible_load(inputs: Values) -> Values:
    return {"p_adm_global_kn": global_allowable_kn(*inputs["r_ult_kn"])}


KINDS = {adapter.__name__: adapter for adapter in (spt_reading, pile_capacity, pile_length, site_admissible_load)}
