"""A cap and its collars together: each one's bars keep clear of those that the other sends into it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.caps.cap import design_cap
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.collars.collar import design_collar
from bim_fundacoes.elements.fitting.body import TOLERANCE_M, Body
from bim_fundacoes.elements.fitting.fit import fitted
from bim_fundacoes.elements.fitting.moves import SHIFTS_M
from bim_fundacoes.elements.fitting.segments import Segments, is_flat, placed_m
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.model.bar import Bar, Role
from bim_fundacoes.model.design import Cap, Collar
from bim_fundacoes.model.geometry import CapPlan, CollarPlan
from bim_fundacoes.model.plane import Frame, rounded_outline
from bim_fundacoes.model.settings import Concrete
from bim_fundacoes.model.site import Column

_CLEAR_M = 0.005
_ON_HOOP_M = 0.01  # places this near the hoops are tried first


def design_collared(
    plan: CapPlan, loaded: LoadedCap, collars: Sequence[CollarPlan], columns: Sequence[Column]
) -> tuple[Verified[Cap], list[Verified[Collar]]]:
    """A cap, and those of `collars` that stand on it."""
    concrete = loaded.settings.concrete
    own = [design_collar(x, c, plan, concrete) for c in columns for x in collars if x.column == c.name]
    cap = design_cap(plan, loaded, _all_dowels(own, plan))
    if own and any(check.code == "bars_fit" and not check.ok for check in cap.checks):
        cap = design_cap(plan, loaded)
        own = [replace(each, element=_giving_way(each.element, cap.element, concrete)) for each in own]
        cap = _with_dowels(cap, _all_dowels(own, plan), concrete)
    return cap, [_fitted(each, cap.element, concrete) for each in own]


def _all_dowels(collars: Sequence[Verified[Collar]], cap: CapPlan) -> tuple[Bar, ...]:
    return tuple(bar for each in collars for bar in _dowels(each.element, cap))


def _with_dowels(found: Verified[Cap], dowels: tuple[Bar, ...], concrete: Concrete) -> Verified[Cap]:
    """Its bars, from where they stand, fitted and judged again with these."""
    cap = found.element
    body = Body(rounded_outline(cap.frame.inward(cap.outline_m)), cap.height_m, cap.cover_m)
    cage = fitted(cap.name, (*cap.bars, *dowels), body, concrete)
    checks = (*(check for check in found.checks if check.code != "bars_fit"), *cage.checks)
    return replace(found, element=replace(cap, bars=cage.bars[: len(cap.bars)]), checks=checks)


def _giving_way(collar: Collar, cap: Cap, concrete: Concrete) -> Collar:
    """Each vertical bar that meets one of the cap's takes the nearest clear place inside the hoops, if there is one."""
    theirs = (replace(bar, places=tuple(_carried(x, cap.frame, collar.frame) for x in bar.places)) for bar in cap.bars)
    cage = Segments((*collar.bars, *theirs), concrete.aggregate_mm)
    upright = [mark for mark, bar in enumerate(collar.bars) if bar.role == "longitudinal"]
    copies = np.flatnonzero(np.isin(cage.marks, upright))
    reach_m = np.abs(cage.places[copies, :2]).max(axis=0) + TOLERANCE_M
    for copy in copies.tolist():
        places = cage.places[copy] + np.pad(SHIFTS_M, ((0, 0), (0, 2)))
        inside_m = (reach_m - np.abs(places[:, :2])).min(axis=1)
        places = np.concatenate([places[(inside_m >= 0) & (inside_m < _ON_HOOP_M)], places[inside_m >= _ON_HOOP_M]])
        lines = placed_m(cage.own_m[cage.marks[copy]], places)
        met = cage.met(cage.of(copy), lines[:, :-1], lines[:, 1:], np.arange(len(cage.marks)) != copy).any(axis=1)
        if not met.all():
            cage.move(copy, places[met.argmin()])
    return replace(collar, bars=cage.as_bars()[: len(collar.bars)])


def _dowels(collar: Collar, cap: CapPlan) -> Iterator[Bar]:
    """The part of its vertical bars that is inside the cap's cover, in the cap's frame."""
    for bar in (each for each in collar.bars if each.role == "longitudinal"):
        places = tuple(_carried(place, collar.frame, cap.frame) for place in bar.places)
        top_m = round(-collar.cover_m - bar.diameter_mm / 2000 - places[0].z_m, 4)
        yield replace(bar, mark=f"{collar.name} {bar.mark}", points_m=((0, 0, top_m), bar.points_m[-1]), places=places)


def _starters(collar: Collar, cap: Cap, body: Body) -> Iterator[Bar]:
    """What the collar holds of its column's starters and their links, as bars that may not be moved."""
    for bar in (each for each in cap.bars if each.role == "starter"):
        top_m, points = -collar.cover_m - bar.diameter_mm / 2000 - _CLEAR_M, bar.points_m
        places = [_carried(place, cap.frame, collar.frame) for place in bar.places]
        if not is_flat(bar):
            places, points = [replace(x, z_m=top_m) for x in places], ((0, 0, 0), (0, 0, -collar.height_m - top_m))
        x_m, y_m = map(max, zip(*body.outline_m, strict=True))
        inside = tuple(x for x in places if abs(x.x_m) < x_m and abs(x.y_m) < y_m and -collar.height_m < x.z_m <= top_m)
        role: Role = "hoop" if is_flat(bar) else "longitudinal"
        if inside:
            yield Bar(f"{cap.name} {bar.mark}", role, bar.diameter_mm, points, bar.bend_radius_m, inside)


def _carried(place: Frame, origin: Frame, target: Frame) -> Frame:
    x, y, z = (target.inward(origin.outward([place.x_m, place.y_m, place.z_m])).round(4) + 0.0).tolist()
    return Frame(x, y, z, round(place.angle_rad + origin.angle_rad - target.angle_rad, 6))


def _fitted(found: Verified[Collar], cap: Cap, concrete: Concrete) -> Verified[Collar]:
    collar = found.element
    body = Body(rounded_outline(collar.frame.inward(collar.outline_m)), collar.height_m + cap.height_m, collar.cover_m)
    cage = fitted(collar.name, (*collar.bars, *_starters(collar, cap, body)), body, concrete)
    marks = {bar.mark for bar in collar.bars}
    bars = tuple(bar for bar in cage.bars if bar.mark in marks)
    return replace(found, element=replace(collar, bars=bars), checks=(*found.checks, *cage.checks))
