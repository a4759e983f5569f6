"""A pile's section in compression, and its cage."""

from dataclasses import replace
from typing import get_args

from bim_fundacoes.elements.pile_cage import Cage, CageSection, cage_bars, cage_lap_m, full_anchorage_m
from bim_fundacoes.methods.concrete.pile_section import PileConcrete, PileSection, eccentricity_factor, pile_concrete
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.pile_size import PileType
from cases import Unsupported, Values


def _concrete(inputs: Values) -> PileConcrete:
    tabulated = pile_concrete(inputs.get("pile_type", "cfa"), inputs.get("caa", "II"))
    return replace(tabulated, **{key: inputs[key] for key in ("fck_mpa", "gamma_c") if key in inputs})


def compression(inputs: Values) -> Values:
    if inputs["pile_type"] not in get_args(PileType):
        raise Unsupported(f"pile type {inputs['pile_type']}")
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


def cage(inputs: Values) -> Values:
    if inputs["transverse"] != "hoops":
        raise Unsupported(f"a cage with a {inputs['transverse']}")
    bar_mm = inputs["bar_mm"]
    section = CageSection(
        diameter_m=inputs["diameter_m"],
        cover_m=inputs["cover_mm"] / 1000,
        count=inputs["n_bars"],
        bar_mm=bar_mm,
        hoop_mm=inputs["stirrup_mm"],
    )
    whole = Cage(
        section=section,
        length_m=inputs["cage_length_m"],
        anchorage_m=full_anchorage_m(bar_mm=bar_mm, cap_fck_mpa=inputs["cap_fck_mpa"]),
        spacing_m=inputs["spacing_m"],
        lap_m=cage_lap_m(bar_mm=bar_mm, concrete=_concrete(inputs), tension=inputs.get("tension_laps", False)),
    )
    *straight, hoops = bars = cage_bars(whole)
    return {
        "anchorage_m": whole.anchorage_m,
        "n_laps": whole.laps,
        "bar_length_m": sum(bar.length_m for bar in straight),
        "clear_spacing_mm": 1000 * section.gap_m(),
        "bars_fit": section.fits(inputs.get("aggregate_mm", 19)),
        "n_hoops": hoops.count,
        "transverse_length_m": hoops.count * hoops.length_m,
        "mass_long_kg": sum(bar.mass_kg for bar in straight),
        "mass_transverse_kg": hoops.mass_kg,
        "mass_kg": sum(bar.mass_kg for bar in bars),
    }


KINDS = {"compression": compression, "cage": cage}
