"""The settlement (recalque) of every cap of a site, its springs, and the distortion between caps."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.settlement.ground import Grounds
from bim_fundacoes.elements.settlement.limits import Limits, Point
from bim_fundacoes.elements.settlement.logs import with_logs
from bim_fundacoes.elements.settlement.methods import AUTHORS, IN_ROCK, Figure, mean_parts, outcomes
from bim_fundacoes.elements.settlement.piles import LikePiles, like_piles
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.settlement.springs import rocking_knm_rad, vertical_kn_m
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.design import Settlement
from bim_fundacoes.model.geometry import CapPlan, PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY

_NAMED_CAPS = 8  # in one message
_SYMBOLS = {"shortening_mm": "ρe", "soil_mm": "ρs", "neighbours_mm": "ρv"}


@dataclass(frozen=True)
class SettlingCap:
    """A cap under its service load without wind, own weight included. `at_m` is where its columns stand."""

    plan: CapPlan
    piles: tuple[PilePlan, ...]
    zone: Zone
    load_kn: float
    combination: str
    at_m: XY


@dataclass(frozen=True)
class Settled:
    """A cap that is not in `by_cap` has no check, and `not_checked` says why."""

    by_cap: dict[str, Settlement]
    checks: tuple[Check, ...] = ()
    warnings: tuple[Message, ...] = ()
    not_checked: tuple[Message, ...] = ()


def settle(caps: Sequence[SettlingCap], piling: Piling) -> Settled:
    """All the caps of a site together, by the method of the settings.

    The element of a `cap_distortion` check is the cap of the pair that settles more.
    """
    caps = [cap for cap in caps if cap.piles]
    if not caps:
        return Settled({})
    piles_of = [like_piles(cap.plan, cap.piles, cap.zone, cap.load_kn, piling) for cap in caps]
    grounds = Grounds(piling.site, [piles for own in piles_of for piles in own])
    placed = [(cap.at_m, own) for cap, own in zip(caps, piles_of, strict=True)]
    found = outcomes(with_logs(placed, grounds), grounds)
    by_cap, points = {}, []
    computed: dict[LikePiles, Figure] = {}
    left_out: dict[Message, list[str]] = defaultdict(list)
    for cap, own in zip(caps, piles_of, strict=True):
        figures = {piles: figure for piles in own if isinstance(figure := found[piles], Figure)}
        if refusals := [why for piles in own if isinstance(why := found[piles], Message)]:
            left_out[refusals[0]].append(cap.plan.name)
            continue
        by_cap[cap.plan.name], point = _settlement(cap, figures)
        points.append(point)
        computed |= figures
    limits = Limits(points, grounds.rules)
    not_checked = [
        message("settlement_not_computed", count=len(names), caps=listed(names), why=why)
        for why, names in left_out.items()
    ]
    return Settled(
        by_cap,
        tuple(limits.checks()),
        tuple(dict.fromkeys([*limits.warnings(), *_warnings(computed, grounds)])),
        (*not_checked, *_beyond_the_method(computed, grounds.rules.method)),
    )


def _settlement(cap: SettlingCap, figures: dict[LikePiles, Figure]) -> tuple[Settlement, Point]:
    """Where its piles differ, its parts are their means, and the other values are of those that settle most."""
    parts = mean_parts(figures)
    piles, figure = max(figures.items(), key=lambda item: (item[1].method != IN_ROCK, item[1].parts.settlement_mm))
    settlement_mm = round(parts.settlement_mm, 4)
    kz_kn_m = krx_knm_rad = kry_knm_rad = None
    if figure.method != "equivalent_raft" and settlement_mm > 0:
        kz_kn_m = vertical_kn_m(load_kn=cap.load_kn, settlement_mm=settlement_mm)
        krx_knm_rad, kry_knm_rad = rocking_knm_rad(kz_kn_m, piles.cap_xy_m)
    settlement = Settlement(
        method=figure.method,
        combination=cap.combination,
        load_kn=cap.load_kn,
        settlement_mm=settlement_mm,
        alone_mm=round(parts.alone_mm, 4),
        kz_kn_m=kz_kn_m,
        krx_knm_rad=krx_knm_rad,
        kry_knm_rad=kry_knm_rad,
    )
    values = numbers(
        load_kn=cap.load_kn,
        piles=len(cap.piles),
        pile_kn=piles.load_kn,
        diameter_m=piles.size.diameter_m,
        top_depth_m=piles.top_m,
        tip_depth_m=piles.tip_m,
        area_m2=piles.area_m2,
        ep_mpa=piles.modulus_mpa,
    )
    shares = {name: mm for name, mm in asdict(parts).items() if mm}
    total = " + ".join(_SYMBOLS[name] for name in shares)
    formula = f"{total}; {figure.formula}; P = ΣNk/n" if len(figures) == 1 else total
    values = (*values, *figure.values, *numbers(**shares))
    source, log = AUTHORS.get(figure.method, ""), figure.log.name if figure.log else ""
    return settlement, Point(cap.plan.name, cap.at_m, settlement_mm, cap.combination, source, formula, values, log)


def _warnings(computed: dict[LikePiles, Figure], grounds: Grounds) -> Iterator[Message]:
    in_soil = {piles: figure for piles, figure in computed.items() if figure.method != IN_ROCK}
    highest_tip_m: dict[Zone, float] = {}
    for piles in in_soil:
        highest_tip_m[piles.zone] = min(piles.tip_m, highest_tip_m.get(piles.zone, piles.tip_m))
    for zone, log, strata in dict.fromkeys((piles.zone, each.log, each.strata) for piles, each in in_soil.items()):
        if log and len(zone.logs) > 1:
            yield message("settlement_worst_log", borehole=log.name, among=", ".join(each.name for each in zone.logs))
        if strata:
            yield from grounds.assumptions(zone, log, strata)
    for zone, tip_m in highest_tip_m.items():
        yield from grounds.consolidation(zone, tip_m)
    if any(piles.bearing.drag_kn > 0 for piles in computed):
        yield message("settlement_downdrag")
    if any(piles.load_kn > (piles.bearing.ultimate_kn or math.inf) for piles in in_soil):
        yield message("settlement_past_ultimate")


def _beyond_the_method(computed: dict[LikePiles, Figure], method: str) -> Iterator[Message]:
    if any(figure.method != IN_ROCK for figure in computed.values()):
        yield message("settlement_immediate_only")
        if method == "equivalent_raft":
            yield message("settlement_raft_alone")
        elif method != "aoki_lopes":
            yield message("settlement_pile_alone", method=AUTHORS[method])


def listed(names: Sequence[str]) -> str:
    """The first few, for a message."""
    return ", ".join([*names[:_NAMED_CAPS], *["…"] * (len(names) > _NAMED_CAPS)])
