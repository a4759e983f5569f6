"""Load combinations and materials. A case's single moment is taken as My."""

from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, bond_mpa, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import (
    FYD_MPA,
    MIN_FCK_MPA,
    SOIL_COVER_M,
    fcd_mpa,
    fctd_mpa,
    fctm_mpa,
    secant_modulus_mpa,
)
from bim_fundacoes.methods.loads.combinations import (
    Actions,
    design_combinations,
    frequent_combinations,
    service_combinations,
)
from bim_fundacoes.model.site import Load
from cases import Unsupported, Values


def combinations(inputs: Values) -> Values:
    winds = {f"w{number}": wind for number, wind in enumerate(inputs.get("winds", ()))}
    given = {key: inputs[key] for key in ("g", "g_min", "q") if key in inputs} | winds
    cases = {name: Load(name, each["n_kn"], my_knm=each.get("m_knm", 0.0)) for name, each in given.items()}
    actions = Actions(
        permanent=("g",),
        least_permanent=("g_min",) if "g_min" in cases else (),
        live=("q",) if "q" in cases else (),
        winds=tuple((sign, wind) for wind in winds for sign in (1, -1)),
    )
    service_kn: dict[str, list[float]] = {"live": [], "wind": []}
    for each in service_combinations(actions, inputs["use"]):
        wind_leads = any(abs(factor) == 1 and names[0] in winds for factor, names in each.terms)
        service_kn["wind" if wind_leads else "live"].append(each.of(cases).n_kn)
    design = [each.of(cases) for each in design_combinations(actions, inputs["use"])]
    most, least = max(design, key=lambda load: load.n_kn), min(design, key=lambda load: load.n_kn)
    return {
        **{f"nk_{leading}_leading_kn": max(values) for leading, values in service_kn.items() if values},
        "nk_min_kn": min(service_kn["live"] + service_kn["wind"]),
        "nd_max_kn": most.n_kn,
        "md_at_nd_max_knm": most.my_knm,
        "nd_min_kn": least.n_kn,
        "md_at_nd_min_knm": least.my_knm,
        "n_frequent_kn": max(each.of(cases).n_kn for each in frequent_combinations(actions, inputs["use"])),
        "uplift": least.n_kn < 0,
    }


def materials(inputs: Values) -> Values:
    if inputs.get("steel", "CA-50") != "CA-50":
        raise Unsupported(f"steel {inputs['steel']}")
    fck_mpa, exposure = inputs["fck_mpa"], inputs["exposure"]
    bar = {"bar_mm": inputs["bar_mm"], "fck_mpa": fck_mpa, "good_bond": inputs.get("good_bond", True)}
    granite = inputs.get("alpha_e", 1) == 1 and fck_mpa <= 50  # the design knows no other aggregate
    return {
        **({"ecs_mpa": secant_modulus_mpa(fck_mpa)} if granite else {}),
        "fcd_mpa": fcd_mpa(fck_mpa),
        "fctm_mpa": fctm_mpa(fck_mpa),
        "fctd_mpa": fctd_mpa(fck_mpa),
        "fyd_mpa": FYD_MPA,
        "fbd_mpa": bond_mpa(**bar),
        "lb_m": basic_anchorage_m(**bar),
        "lb_nec_m": required_anchorage_m(**bar, hook=inputs.get("hook", False), as_ratio=inputs.get("as_ratio", 1.0)),
        "cover_soil_mm": 1000 * SOIL_COVER_M[exposure],
        "fck_ok": fck_mpa >= MIN_FCK_MPA[exposure],
    }


KINDS = {adapter.__name__: adapter for adapter in (combinations, materials)}
