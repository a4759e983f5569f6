"""Settlement of piles and groups, and distortion. Depths are measured from the ground surface."""

import numpy as np

from bim_fundacoes.elements.settlement.limits import Limits, Point
from bim_fundacoes.methods.settlement import aoki_lopes as site
from bim_fundacoes.methods.settlement import raft, single_pile
from bim_fundacoes.methods.settlement.layers import Layer, Strata
from bim_fundacoes.methods.settlement.springs import vertical_kn_m
from bim_fundacoes.methods.settlement.transfer import Transfer
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settlement_settings import SettlementRules
from cases import Values

_LAYER_KEYS = {"gamma_eff_kn_m3": "effective_kn_m3"}
_LIMIT_KEYS = {"limit_inverse": "warn_distortion_inverse", "limit_total_mm": "warn_total_mm"}


def _strata(inputs: Values) -> Strata:
    return Strata.of([Layer(**{_LAYER_KEYS.get(k, k): v for k, v in each.items()}) for each in inputs["layers"]])


def _pile(inputs: Values) -> Transfer:
    size = PileSize(type="cfa", diameter_m=inputs["diameter_m"], area_m2=inputs.get("area_m2"))
    return Transfer(
        diameter_m=size.diameter_m,
        base_diameter_m=size.diameter_m,
        top_m=inputs["top_m"],
        tip_m=inputs["tip_m"],
        axial_kn=1000 * inputs["e_pile_mpa"] * size.material_m2,
        load_kn=inputs["load_kn"] / len(inputs.get("piles_xy_m", [(0, 0)])),
        shaft=tuple((each["from_m"], each["to_m"], each["rl_kn"]) for each in inputs.get("shaft", ())),
    )


def _with_spring(inputs: Values, settlement_mm: float) -> Values:
    spring_kn_m = vertical_kn_m(load_kn=inputs["load_kn"], settlement_mm=settlement_mm)
    return {"settlement_mm": settlement_mm, "spring_kn_m": spring_kn_m}


def cintra_aoki(inputs: Values) -> Values:
    pile = _pile(inputs)
    parts = site.Parts(pile.shortening_mm, single_pile.cintra_aoki_soil_mm(pile, _strata(inputs)))
    shares = {"tip_load_kn": pile.tip_kn, "shortening_mm": parts.shortening_mm, "soil_mm": parts.soil_mm}
    return shares | _with_spring(inputs, parts.settlement_mm)


def aoki_lopes(inputs: Values) -> Values:
    strata = _strata(inputs)
    groups = [site.Group(_pile(cap), np.array(cap["piles_xy_m"], float), strata) for cap in inputs["caps"]]
    found = site.aoki_lopes([[group] for group in groups])
    rows = [
        {"alone_mm": found[group].alone_mm, **_with_spring(cap, found[group].settlement_mm)}
        for cap, group in zip(inputs["caps"], groups, strict=True)
    ]
    return {key: [row[key] for row in rows] for key in rows[0]}


def poulos_davis(inputs: Values) -> Values:
    factors = {key: inputs[key] for key in ("i0", "rk", "rv")}
    influence = single_pile.poulos_davis_influence(**factors, rh_or_rb=inputs["rh"] * inputs["rb"])  # one of them is 1
    pile = {key: inputs[key] for key in ("load_kn", "e_soil_mpa", "diameter_m")}
    return {"influence": influence, "settlement_mm": single_pile.poulos_davis_mm(influence=influence, **pile)}


def randolph_wroth(inputs: Values) -> Values:
    uniform = dict.fromkeys(("e_mean_mpa", "e_base_mpa"), inputs["e_tip_mpa"])
    found = single_pile.randolph_wroth(**uniform | inputs, least_slenderness=SettlementRules().least_slenderness)
    if found is None:
        raise ValueError("the pile is too short for Randolph-Wroth")
    return {"tip_share": found.tip_share, **_with_spring(inputs, found.settlement_mm)}


def equivalent_raft(inputs: Values) -> Values:
    xy_m, end_bearing = np.array(inputs["piles_xy_m"], float), inputs.get("end_bearing", False)
    found = raft.equivalent_raft(_pile(inputs), xy_m, _strata(inputs), end_bearing=end_bearing)
    return {
        "raft_depth_m": found.depth_m,
        "soil_mm": found.soil_mm,
        "shortening_mm": found.shortening_mm,
        "settlement_mm": site.Parts(found.shortening_mm, found.soil_mm).settlement_mm,
    }


def distortion(inputs: Values) -> Values:
    rules = SettlementRules(**{ours: inputs[key] for key, ours in _LIMIT_KEYS.items() if key in inputs})
    columns = enumerate(zip(inputs["columns_xy_m"], inputs["settlement_mm"], strict=True))
    limits = Limits([Point(str(index), at_m, mm) for index, (at_m, mm) in columns], rules)
    warned, slope = {warning.code for warning in limits.warnings()}, limits.steepest
    return {
        "beta_max": slope.mm_m / 1000 if slope else 0.0,
        "pair": sorted([slope.low, slope.high]) if slope else None,
        "distortion_ok": "settlement_uneven" not in warned,
        "total_ok": "settlement_large" not in warned,
    }


KINDS = {
    adapter.__name__: adapter
    for adapter in (cintra_aoki, aoki_lopes, poulos_davis, randolph_wroth, equivalent_raft, distortion)
}
