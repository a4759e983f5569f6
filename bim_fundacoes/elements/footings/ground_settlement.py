"""The settlement of every footing of a site, neighbours included, with its springs and the distortions."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.footings.ground import Patch, Subsoil
from bim_fundacoes.elements.footings.ground_checks import Bedded
from bim_fundacoes.elements.settlement.limits import Limits, Point
from bim_fundacoes.elements.settlement.site import Settled, listed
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
    rules, required = subsoil.layering.rules, subsoil.rules.neighbours == "required"
    points: dict[int, Point] = {}
    warnings: list[Message] = []
    for logs, own in zones.items():
        trials = {
            log: Limits(_points(footings, own, log, subsoil, neighbours=required), rules, "footing")
            for log in sorted(logs, key=_name)
        }
        log = max(trials, key=lambda x: (trials[x].broken, len([*trials[x].warnings()]), trials[x].largest_mm))
        found = trials[log].points if required else _points(footings, own, log, subsoil, neighbours=True)
        points |= dict(zip(own, found, strict=True))
        warnings += _assumptions([footings[k][0] for k in own], log, logs, subsoil)
    if not points:
        return Settled({}, not_checked=tuple(unknown))
    limits = Limits([points[k] for k in sorted(points)], rules, "footing")
    by_name = {points[k].name: _settlement(footings[k][0], points[k]) for k in sorted(points)}
    if not required:
        warnings = [*_advice(limits, by_name), *warnings]
    return Settled(
        by_name,
        tuple(limits.checks()),
        (*limits.warnings(), *warnings),
        (*unknown, message("settlement_immediate_only"), *[message("footing_settlement_alone")] * (not required)),
    )


def _name(log: Profile | None) -> str:
    return log.name if log else ""


def _points(
    footings: Sequence[Placed], own: Sequence[int], log: Profile | None, subsoil: Subsoil, *, neighbours: bool
) -> list[Point]:
    """The figures to check for `own`. With `neighbours`, their values have what all the other footings add."""
    required, added_mm = subsoil.rules.neighbours == "required", np.zeros(len(own))
    if neighbours:
        patches = [Patch(replace(at, z_m=x.level_m), x.size_m, x.service.settling[0], x.zone) for x, at, _ in footings]
        caused_mm = subsoil.caused_mm(patches, own, log)
        # On a thin layer the ground beside a load rises a little: that is not counted on.
        added_mm = (caused_mm.sum(axis=0) - caused_mm[own, range(len(own))]).clip(0).round(4)
    formula = f"ρc·Im/Ic{' + ρv' if required else ''}; ρc = q·B·Ic/Eeq; q = Nk/(B·L)"
    points = []
    for (footing, _, at_m), neighbours_mm in zip((footings[k] for k in own), added_mm.tolist(), strict=True):
        if unit := subsoil.elastic(footing.zone, log, footing.level_m, footing.size_m):
            load_kn, case = footing.service.settling
            q_kpa = load_kn / math.prod(footing.size_m)
            alone_mm = round(q_kpa * unit.mean_mm, 4)
            values = numbers(
                load_kn=load_kn,
                q_kpa=q_kpa,
                b_m=min(footing.size_m),
                l_m=max(footing.size_m),
                base_depth_m=round(subsoil.site.ground_level_m - footing.level_m, 4),
                i_centre=unit.centre_factor,
                i_mean=unit.mean_factor,
                centre_mm=q_kpa * unit.centre_mm,
                e_eq_mpa=min(footing.size_m) * unit.centre_factor / unit.centre_mm if unit.centre_mm else math.inf,
                alone_mm=alone_mm,
                neighbours_mm=neighbours_mm,
            )
            checked_mm = round(alone_mm + neighbours_mm * required, 4)
            points.append(Point(footing.name, at_m, checked_mm, case, "Steinbrenner 1934", formula, values, _name(log)))
    return points


def _advice(alone: Limits, settlements: Mapping[str, Settlement]) -> Iterator[Message]:
    """The limits that the footings break once their neighbours count."""
    rules = alone.rules
    whole = Limits([replace(x, settlement_mm=settlements[x.name].settlement_mm) for x in alone.points], rules)
    if deep := [name for name, each in settlements.items() if each.settlement_mm > rules.max_total_mm]:
        worst = max(deep, key=lambda name: settlements[name].settlement_mm)
        figures = {"mm": settlements[worst].settlement_mm, "alone_mm": settlements[worst].alone_mm}
        yield message("footing_neighbours_deep", names=listed(deep), cap=worst, limit_mm=rules.max_total_mm, **figures)
    if steep := [check for check in whole.checks() if check.code.endswith("distortion") and not check.ok]:
        yield message(
            "footing_neighbours_steep",
            names=listed([check.element for check in steep]),
            mm_m=max(check.demand for check in steep),
            alone_mm_m=max((slope.mm_m for slope in alone.slopes), default=0.0),
            limit_mm_m=steep[0].capacity,
        )


def _settlement(footing: Bedded, point: Point) -> Settlement:
    """The rocking springs are those of an even bed under it alone: neighbours sink it, but do not soften it."""
    load_kn, (lx_m, ly_m), values = footing.service.settling[0], footing.size_m, dict(point.values)
    alone_mm = values["alone_mm"]
    whole_mm = round(alone_mm + values["neighbours_mm"], 4)
    kz_kn_m, bed_kn_m = (
        vertical_kn_m(load_kn=load_kn, settlement_mm=mm) if alone_mm > 0 else None for mm in (whole_mm, alone_mm)
    )
    return Settlement(
        method="steinbrenner",
        combination=point.combination,
        load_kn=load_kn,
        settlement_mm=whole_mm,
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
