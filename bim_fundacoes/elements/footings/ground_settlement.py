"""The settlement of every footing of a site, neighbours included, with its springs and the distortions."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bim_fundacoes.elements.footings.ground import Patch, Subsoil
from bim_fundacoes.elements.footings.ground_checks import Bedded
from bim_fundacoes.elements.settlement.limits import Limits, Point
from bim_fundacoes.elements.settlement.site import Settled
from bim_fundacoes.methods.settlement.springs import vertical_kn_m
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.check import numbers
from bim_fundacoes.model.design import Settlement
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY, Frame

Placed = tuple[Bedded, Frame, XY]
"""A footing, its axes, and where its columns stand."""


def settle_footings(footings: Sequence[Placed], subsoil: Subsoil) -> Settled:
    """One log stands for all the footings of a zone: that which breaks most limits, and then settles most."""
    zones: dict[tuple[Profile | None, ...], list[int]] = defaultdict(list)
    for k, (footing, _, _) in enumerate(footings):
        zones[subsoil.settling_logs(footing.zone)].append(k)
    unknown = [message("footing_settlement_no_logs")] if zones.pop((), None) else []
    rules = subsoil.layering.rules
    points: dict[str, Point] = {}
    warnings: list[Message] = []
    for logs, own in zones.items():
        trials = {
            log: Limits([*_points(footings, own, log, subsoil)], rules, "footing") for log in sorted(logs, key=_name)
        }
        log = max(trials, key=lambda x: (trials[x].broken, len([*trials[x].warnings()]), trials[x].largest_mm))
        points |= {point.name: point for point in trials[log].points}
        warnings += _assumptions([footings[k][0] for k in own], log, logs, subsoil)
    if not points:
        return Settled({}, not_checked=tuple(unknown))
    limits = Limits([points[each.name] for each, _, _ in footings if each.name in points], rules, "footing")
    return Settled(
        {each.name: _settlement(each, points[each.name]) for each, _, _ in footings if each.name in points},
        tuple(limits.checks()),
        (*limits.warnings(), *warnings),
        (*unknown, message("settlement_immediate_only")),
    )


def _name(log: Profile | None) -> str:
    return log.name if log else ""


def _points(footings: Sequence[Placed], own: Sequence[int], log: Profile | None, subsoil: Subsoil) -> Iterator[Point]:
    """Those of `own`. Every other footing of the site bears its heaviest load too."""
    formula = "2·q·B·Σ[(F(bottom) − F(top))/E]·Im/Ic + ρ,neighbours" + (f" [{log.name}]" if log else "")
    patches = [Patch(replace(axes, z_m=x.level_m), x.size_m, x.service.settling[0], x.zone) for x, axes, _ in footings]
    for k, caused_mm in zip(own, subsoil.caused_mm(patches, own, log).T, strict=True):
        footing, _, at_m = footings[k]
        # On a thin layer the ground beside a load rises a little: that is not counted on.
        neighbours_mm = round(max(float(caused_mm.sum() - caused_mm[k]), 0.0), 4)
        if unit := subsoil.elastic(footing.zone, log, footing.level_m, footing.size_m):
            load_kn, case = footing.service.settling
            q_kpa = load_kn / math.prod(footing.size_m)
            values = numbers(
                load_kn=load_kn,
                q_kpa=q_kpa,
                b_m=min(footing.size_m),
                l_m=max(footing.size_m),
                base_depth_m=round(subsoil.site.ground_level_m - footing.level_m, 4),
                i_centre=unit.centre_factor,
                i_mean=unit.mean_factor,
                centre_mm=q_kpa * unit.centre_mm,
                alone_mm=(alone_mm := round(q_kpa * unit.mean_mm, 4)),
                neighbours_mm=neighbours_mm,
            )
            yield Point(
                footing.name, at_m, round(alone_mm + neighbours_mm, 4), case, "Steinbrenner 1934", formula, values
            )


def _settlement(footing: Bedded, point: Point) -> Settlement:
    """The rocking springs are those of an even bed under it alone: neighbours sink it, but do not soften it."""
    load_kn, (lx_m, ly_m) = footing.service.settling[0], footing.size_m
    alone_mm = dict(point.values)["alone_mm"]
    kz_kn_m, bed_kn_m = (
        vertical_kn_m(load_kn=load_kn, settlement_mm=mm) if alone_mm > 0 else None
        for mm in (point.settlement_mm, alone_mm)
    )
    return Settlement(
        method="steinbrenner",
        combination=point.combination,
        load_kn=load_kn,
        settlement_mm=point.settlement_mm,
        alone_mm=alone_mm,
        kz_kn_m=kz_kn_m,
        krx_knm_rad=bed_kn_m and bed_kn_m * ly_m**2 / 12,
        kry_knm_rad=bed_kn_m and bed_kn_m * lx_m**2 / 12,
    )


def _assumptions(
    footings: Sequence[Bedded], log: Profile | None, among: Sequence[Profile | None], subsoil: Subsoil
) -> Iterator[Message]:
    if log and len(among) > 1:
        yield message("footing_settlement_log", borehole=log.name, among=", ".join(map(_name, among)))
    for zone in dict.fromkeys(footing.zone for footing in footings):
        if strata := subsoil.layering.layered(zone, log, math.inf):
            yield from subsoil.layering.assumptions(zone, log, strata)
