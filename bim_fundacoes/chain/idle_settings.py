"""Settings that the engineer changed and that have no effect."""

from collections.abc import Iterator, Mapping
from typing import get_args

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.methods.soil.drag import filled_readings
from bim_fundacoes.model.override_settings import PILE_KEYS
from bim_fundacoes.model.pile_settings import AokiSet
from bim_fundacoes.model.pile_size import DRILLS_ROCK, SAME_M
from bim_fundacoes.model.settlement_settings import SettlementRules
from bim_fundacoes.model.site import Site
from bim_fundacoes.model.table import Table

_OF_PILES = {  # the tables that serve piles, each with those of its keys that serve footings too
    "piles": ("reading_covers",),
    "cages": (),
    "lateral": (),
    "caps": ("blinding_m",),
    "collars": (),
    "settlement": ("warn_total_mm", "max_total_mm", "warn_distortion_inverse", "max_distortion_inverse", "layers"),
}


def idle_keys(site: Site) -> list[str]:
    """Each with its table's name."""
    settings, kinds = site.settings, site.settings.foundation.kinds
    if "piles" in kinds:
        keys = [*_idle_pile_keys(site), *_idle_settlement_keys(settings.settlement)]
        keys += _idle("caps", settings.caps, {"side_share": settings.caps.ties != "sides"})
    else:
        keys = [key for name, shared in _OF_PILES.items() for key in _all_but(name, getattr(settings, name), shared)]
        keys += ["raked"] * bool(settings.raked) + ["beams.tie_caps"] * (not settings.beams.tie_caps)
        keys += [f"overrides.{x}" for x in PILE_KEYS if any(getattr(one, x) is not None for one in settings.overrides)]
    if "footings" not in kinds:
        return [*keys, *_all_but("footings", settings.footings, ())]
    return [
        *keys,
        *_idle("footings", settings.footings, {"divisa_depth_m": any(not side.street for side in site.sides)}),
    ]


def _all_but(name: str, table: Table, acting: tuple[str, ...]) -> Iterator[str]:
    return _idle(name, table, {key: key in acting for key in type(table).model_fields})


def _idle_pile_keys(site: Site) -> Iterator[str]:
    """Keys that were changed, and that the other settings or the logs leave with nothing to act on."""
    rules, soil, piling = site.settings.piles, site.settings.soil, Piling(site)
    types, methods = {size.type for size in rules.given} or set(rules.types), set(rules.methods)
    drilled_m = [size.diameter_m for size in piling.offered if size.type in DRILLS_ROCK]
    acts = {
        "complementary_tests": rules.safety_route == "xi",
        "wind_increase": not rules.given,
        "working_stress_mpa": not rules.given and types != {"steel"},
        "length_rule": not rules.given,
        "stop_n": rules.length_rule == "stop_range" and not rules.given,
        "tip_n": bool(methods & set(get_args(AokiSet))),
        "shaft_n": "decourt_quaresma" in methods,
        # The friction of Aoki-Velloso's own set also enters the settlement.
        "aoki_factors": all(x.type in types and x.method in {*methods, "aoki_velloso"} for x in rules.aoki_factors),
        "decourt_factors": "decourt_quaresma" in methods and all(x.type in types for x in rules.decourt_factors),
        "sockets": bool(soil.rock or any(each.rock for each in soil.regions))
        and all(any(abs(x.diameter_m - each) < SAME_M for each in drilled_m) for x in rules.sockets),
    }
    yield from _idle("piles", rules, acts)
    if soil.logged_fill in ("settling", "surcharge") and not any(map(filled_readings, piling.logs)):
        yield "soil.logged_fill"


def _idle_settlement_keys(rules: SettlementRules) -> Iterator[str]:
    own_moduli = rules.method == "cintra_aoki" and not rules.layers
    acts = {
        **dict.fromkeys(("cintra_aoki_modulus", "janbu_sandy", "janbu_clayey"), own_moduli),
        "layers": rules.method != "poulos_davis",
        "least_slenderness": rules.method == "randolph_wroth",
        "raft_end_bearing": rules.method == "equivalent_raft",
        "poulos_davis": rules.method == "poulos_davis",
    }
    return _idle("settlement", rules, acts)


def _idle(name: str, table: Table, acts: Mapping[str, bool]) -> Iterator[str]:
    fields = type(table).model_fields
    return (f"{name}.{key}" for key in acts if not acts[key] and getattr(table, key) != fields[key].default)
