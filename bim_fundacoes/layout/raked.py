"""Candidates on raked piles, for the columns that the engineer names."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import shapely

from bim_fundacoes.elements.raking import raking_checks
from bim_fundacoes.layout.burden import Actions, Burden
from bim_fundacoes.layout.estimates import footprint
from bim_fundacoes.layout.ground import Ground
from bim_fundacoes.layout.offers import Offer
from bim_fundacoes.layout.proposal import Candidate, Columns, Footprint, Form
from bim_fundacoes.layout.raked_forms import raked_forms, toes_m
from bim_fundacoes.model.plane import Frame, round_up, turned
from bim_fundacoes.model.rake_settings import Raked

_ACROSS_SHARE = 0.25  # of the largest horizontal force: more across it, and pairs lean both ways (project rule)
_EXTRAS = (9, 24, 60)  # piles beyond those that the vertical load needs
_STRETCHES = (1.25, 1.6)  # after the least spacing, and the least for parallel raked piles
_DEEPER_M = 0.5  # the tips may end this much below the estimate
_TURN_COST = 3.0
_DEAREST = 1.5  # of the cheapest: dearer options are not kept to dodge a neighbour, but in a wide search


def raked_candidates(
    ground: Ground, rule: Raked, origin: Frame, burden: Callable[[float], Burden], *, wide: bool
) -> list[Candidate]:
    """Caps at `origin`, whose `burden` depends on how they are turned."""
    columns, service = burden(0.0).columns, burden(0.0).service
    offers = {offer.size: offer for offer in ground.offers(columns) if _may_rake(ground, columns, offer)}
    if ground.offers(columns) and not offers:
        return []
    ways, unpushed = _ways(ground, columns, rule, service, wide=wide), replace(service, shears=0 * service.shears)
    found: list[Candidate] = []
    tried = set()
    for extra in _EXTRAS:
        for piles_cost, size, pattern in ground.groups(columns, unpushed, weight=1.04, fewest=2, extra=extra):
            if found and piles_cost > min(each.cost for each in found) * (_DEAREST if wide else 1.0):
                break
            if size not in offers or (size, pattern) in tried:
                continue
            tried.add((size, pattern))
            for rank, (angle_rad, axes) in enumerate(ways):
                frame, rake_rad = replace(origin, angle_rad=angle_rad), math.radians(rule.rake_deg)
                for stretch in (1.0, round_up(1 / math.cos(rake_rad), 0.01), *_STRETCHES):
                    forms = raked_forms(ground.form(pattern, size, (stretch, stretch)), rake_rad, axes)
                    caps = list(_that_hold(ground, forms, frame, burden(angle_rad), offers[size]))
                    found += [Candidate((cap,), round(cap.cost + _TURN_COST * rank)) for cap in caps]
                    if any(cap.least_kn.min() >= 0 for cap in caps):
                        break
        if found or ground.blocked[columns[0].name]["toes"]:
            break
    return found


def _may_rake(ground: Ground, columns: Columns, offer: Offer) -> bool:
    failed = [check for check in raking_checks(ground.piling, offer.plan, offer.zone) if not check.ok]
    if failed:
        ground.block(columns, "member", failed[0])
    return not failed


def _ways(
    ground: Ground, columns: Columns, rule: Raked, service: Actions, *, wide: bool
) -> list[tuple[float, tuple[int, ...]]]:
    """Each direction that the cap's x axis may take, with the axes of the cap along which its piles then lean."""
    forces_kn = service.shears[:, :2]
    hx_kn, hy_kn = forces_kn[np.hypot(*forces_kn.T).round(3).argmax()].tolist()
    along_rad = ground.canonical_rad(math.atan2(hy_kn, hx_kn)) if service.shear_kn else ground.axis_rad(columns)
    if rule.along_deg is not None:
        along_rad = math.radians(rule.along_deg)
    across_kn = float(np.abs(turned(forces_kn, -along_rad)[:, 1]).max())
    if (rule.directions or 1 + (across_kn > _ACROSS_SHARE * service.shear_kn)) == 1:
        return [(along_rad, (0,)), (along_rad + math.pi / 2, (1,))]
    steps = (0, 6) if rule.along_deg is not None else range(12) if wide else (0, 6, 3, 9)
    return [(along_rad + step * math.pi / 12, (0, 1)) for step in steps]


def _that_hold(
    ground: Ground, forms: tuple[Form, ...], frame: Frame, burden: Burden, offer: Offer
) -> Iterator[Footprint]:
    """With the toes inside the lot and clear of its keep-outs, and the price of the longer piles."""
    for form in forms:
        heads_m, tips_m = frame.outward(form.piles_m), frame.outward(toes_m(form, offer.plan.length_m + _DEEPER_M))
        lines = shapely.GeometryCollection(
            [shapely.MultiPoint(x).convex_hull for x in zip(heads_m, tips_m, strict=True)]
        )
        inside = ground.lot is None or ground.lot.covers(lines.buffer(form.size.diameter_m / 2))
        clear = not ground.avoidance or ground.avoids(burden.columns, lines.buffer(form.size.diameter_m / 2))
        if not (inside and clear and ground.may_stand(form.size, heads_m)):
            ground.block(burden.columns, "toes")
        elif not ground.may_tie(burden.columns, form.to_tie, frame.angle_rad):
            ground.block(burden.columns, "untied")
        elif form.rake and (cap := footprint(ground, form, frame, burden)):
            longer = float((1 / np.cos(form.rake.rakes_rad) - 1).sum())
            yield replace(cap, cost=cap.cost + longer * offer.bare_cost, lines=lines)
