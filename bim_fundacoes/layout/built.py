"""What may still be done over and round piles that are in the ground: their place, size and levels never change."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.layout.estimates import holding_corners_m
from bim_fundacoes.layout.ground import Ground
from bim_fundacoes.layout.kept import Kept, KeptBase
from bim_fundacoes.layout.outlines import beam_shape, within
from bim_fundacoes.layout.patterns import Pattern
from bim_fundacoes.layout.plot import centre_of_load_m
from bim_fundacoes.layout.straps import overhang_to_m
from bim_fundacoes.model.geometry import Geometry, PilePlan
from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.lot import KeepOut
from bim_fundacoes.model.plane import XY, Array, as_outline, axis_frame, round_down, turned

_THINNEST_M = 0.3  # a cap
_MOST_PAIRS = 4
_RADII_M, _DIRECTIONS = np.arange(0.3, 6.0, 0.01), 12


def refitted(ground: Ground, kept: Kept) -> list[Kept]:
    """For columns that have moved or gone. A strap is aimed anew if a line to some column passes over its cap."""
    bases = tuple(base for base in kept.bases if base.columns)
    if not kept.strap or not bases:
        return unstrapped(ground, kept)
    start_m = centre_of_load_m(bases[0].columns)
    fars = [None] if len(bases) == 2 else [*filter(None, [kept.partner]), *ground.partners(bases[0].columns)]
    for partner in fars:
        end_m = (partner.x_m, partner.y_m) if partner else centre_of_load_m(bases[-1].columns)
        if all(
            _passes_over(base, *ends) for base, ends in zip(bases, ((start_m, end_m), (end_m, start_m)), strict=False)
        ):
            shape = beam_shape(start_m, end_m, kept.strap.width_m, (), None)
            strap = replace(kept.strap, start_m=start_m, end_m=end_m, outline_m=as_outline(shape))
            return [Kept(bases, strap, partner)]
    return unstrapped(ground, kept)


def _passes_over(base: KeptBase, start_m: XY, end_m: XY) -> bool:
    return bool(overhang_to_m(axis_frame(start_m, end_m), math.dist(start_m, end_m), (base.plan.x_m, base.plan.y_m)))


def unstrapped(ground: Ground, kept: Kept) -> list[Kept]:
    """Each cap drawn out under its own columns, however far off its piles they are."""
    return [Kept((_recast(ground, base, base.piles),)) for base in kept.bases if base.columns]


def mends(ground: Ground, kept: Kept, others: Geometry, overload: float) -> Iterator[Kept]:
    """A cap raised to its columns' bases, and then with more piles. `overload` is pile load over the allowable."""
    base, rule = kept.bases[0], ground.imposed(kept.bases[0].columns)
    if kept.strap:
        return
    if min(column.base_m for column in base.columns) > base.plan.top_m + 1e-3 and overload <= 1 and not rule.height_m:
        yield Kept((_recast(ground, base, base.piles),))
    if any(pile.rake_rad for pile in base.piles) or rule.count or rule.piles_m or rule.layouts:
        return
    caps = shapely.union_all([Polygon(cap.outline_m) for cap in others.caps if cap.name != base.plan.name])
    for piles in _with_more(ground, base, [pile for pile in others.piles if pile.cap != base.plan.name]):
        larger = _recast(ground, base, piles)
        if len(piles) >= overload * len(base.piles) and (caps & Polygon(larger.plan.outline_m)).area < 1e-6:
            yield Kept((larger,))


def _recast(ground: Ground, base: KeptBase, piles: tuple[PilePlan, ...]) -> KeptBase:
    """A cap from the same bottom up to its columns, with no collar, that holds them and these piles."""
    plan, columns = base.plan, base.columns
    piles_m = np.array([(pile.x_m, pile.y_m) for pile in piles])
    pattern = Pattern("grid", plan.frame.inward(piles_m).round(5), math.tau, in_metres=True)
    form = ground.form(pattern, ground.piling.size_of(piles[0]))
    corners_m = holding_corners_m(form, plan.frame.inward(np.vstack([column.outline_m for column in columns])))
    shape = Polygon(plan.frame.outward(corners_m))
    top_m = max(min(column.base_m for column in columns), plan.bottom_m + _THINNEST_M)
    cap = replace(
        plan,
        columns=tuple(column.name for column in columns),
        outline_m=as_outline(within(shape, ground.lot) if ground.may_stand(form.size, piles_m) else shape),
        top_m=top_m,
        height_m=round(top_m - plan.bottom_m, 6),
    )
    return replace(base, plan=cap, piles=piles, collars=())


def _with_more(ground: Ground, base: KeptBase, others: Sequence[PilePlan]) -> Iterator[tuple[PilePlan, ...]]:
    """With one more at the centre if there is room, and then with opposite pairs, each as near to it as may be."""
    piles, piling, frame = base.piles, ground.piling, base.plan.frame
    size = piling.size_of(piles[0])

    def free(places_m: Array) -> Array:
        """Of sets of places, along the last axis but one."""
        near = [x for x in (*piles, *others) if math.dist((x.x_m, x.y_m), (frame.x_m, frame.y_m)) < 2 * _RADII_M[-1]]
        needed_m = np.array([max(piling.spacing_m(size), piling.spacing_m(piling.size_of(x))) for x in near])
        gaps_m = np.linalg.norm(places_m[..., None, :] - np.array([(x.x_m, x.y_m) for x in near]), axis=-1)
        return np.array((gaps_m >= needed_m - 1e-4).all(axis=(-1, -2)) * ground.may_stand(size, places_m))

    if free(centre_m := frame.outward([[0.0, 0.0]])):
        yield (piles := _added(base, piles, centre_m))
    for _ in range(_MOST_PAIRS):
        turns = range(_DIRECTIONS if len(piles) > 1 else 1)
        rays = np.array([turned([(1.0, 0.0), (-1.0, 0.0)], k * math.pi / _DIRECTIONS) for k in turns])
        pairs_m = frame.outward(_RADII_M[:, None, None, None] * rays).reshape(-1, 2, 2)
        apart = np.linalg.norm(pairs_m[:, 0] - pairs_m[:, 1], axis=1) >= piling.spacing_m(size)
        if not (fits := free(pairs_m) * apart).any():
            return
        yield (piles := _added(base, piles, pairs_m[fits.argmax()]))


def _added(base: KeptBase, piles: tuple[PilePlan, ...], places_m: Array) -> tuple[PilePlan, ...]:
    name, guid = base.plan.name, base.plan.guid
    return piles + tuple(
        replace(piles[0], name=f"E{name[1:]}-{number}", guid=stable_guid("pile", guid, str(number)), x_m=x, y_m=y)
        for number, (x, y) in enumerate(places_m.tolist(), len(piles) + 1)
    )


def abandoned(pile: PilePlan, spacing_m: float, kept: BaseGeometry) -> KeepOut:
    """A pile that has lost its column. Concrete stays a pile's spacing from it, or as far as what is `kept` does."""
    body = shapely.MultiPoint([(pile.x_m, pile.y_m), pile.toe_m]).convex_hull.buffer(pile.diameter_m / 2, quad_segs=4)
    clearance_m = min(spacing_m - pile.diameter_m, math.inf if kept.is_empty else body.distance(kept))
    return KeepOut(pile.name, as_outline(body), closed=True, clearance_m=round_down(clearance_m, 0.001), cap=pile.cap)
