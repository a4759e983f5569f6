"""What a geometry must be before it can be verified: parts that name one another, in arrangements that are modelled."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

import numpy as np
from shapely import Polygon

from bim_fundacoes.chain.footings.consistency import footing_problems
from bim_fundacoes.elements.collars.sizes import spans_m, takes_collar
from bim_fundacoes.methods.loads.raked_group import pile_axes
from bim_fundacoes.methods.loads.rigid_cap import pile_group
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, FootingPlan, Geometry, PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import PileType
from bim_fundacoes.model.plane import rounded_outline
from bim_fundacoes.model.rake_settings import STEEPEST_RAKE_DEG
from bim_fundacoes.model.site import Column, Site

_SHORTEST_M = 0.3  # a height or a span
_NARROWEST_M = 0.15
_SAME_M = 0.002
_ONE_LEVEL_M = 0.05
_IN_PLANE = 1e-3  # the lean out of a row's plane


def geometry_problems(site: Site, geometry: Geometry, *, any_lengths: bool = False) -> list[Message]:
    """Every such fault, or none. A design gives a cap's piles one length; what was drawn may have `any_lengths`."""
    concrete = geometry.carriers
    names = Counter([*(each.name for each in concrete), *(each.name for each in geometry.piles)])
    names.update(collar.name for collar in geometry.collars)
    problems = [message("geometry_name_twice", name) for name, count in names.items() if count > 1]
    carried, columns = Counter(name for each in concrete for name in each.columns), {c.name for c in site.columns}
    problems += [message("geometry_carried_twice", name) for name, count in carried.items() if count > 1]
    caps = {cap.name for cap in geometry.caps} | {each.name for each in geometry.footings}
    unknown = [(each.name, name) for each in concrete for name in each.columns if name not in columns]
    unknown += [(pile.name, pile.cap) for pile in geometry.piles if pile.cap not in caps]
    unknown += [(beam.name, name) for beam in geometry.beams for name in beam.supports if name not in caps]
    problems += [message("geometry_unknown", owner, name=name) for owner, name in unknown]
    for each in concrete:
        narrow = isinstance(each, BeamPlan) and not each.width_m >= _NARROWEST_M
        if (
            len(each.outline_m) < 3
            or not Polygon(each.outline_m).is_valid
            or not each.height_m >= _SHORTEST_M
            or narrow
        ):
            problems.append(message("geometry_shape", each.name, height_m=_SHORTEST_M, width_m=_NARROWEST_M))
    if geometry.footings:
        problems += footing_problems(site, geometry)
    else:
        problems += [*_cap_problems(geometry, any_lengths), *_collar_problems(site, geometry)]
    return problems or list(_beam_problems(centred(geometry)))


def centred(geometry: Geometry) -> Geometry:
    """With each cap's origin over the centroid of its piles, wherever they have been moved."""
    piles, caps = geometry.piles_by_cap(), []
    for cap in geometry.caps:
        x, y = np.mean([(pile.x_m, pile.y_m) for pile in piles[cap.name]], axis=0).tolist()
        caps.append(cap if math.dist((x, y), (cap.x_m, cap.y_m)) < 1e-6 else replace(cap, x_m=x, y_m=y))
    return replace(geometry, caps=tuple(caps))


def _cap_problems(geometry: Geometry, any_lengths: bool) -> Iterator[Message]:
    piles, heads = geometry.piles_by_cap(), Counter(head.cap for beam in geometry.beams for head in beam.heads)
    for cap in geometry.caps:
        own = piles[cap.name]
        raked = any(pile.rake_rad for pile in own)
        kinds = {(pile.type, pile.diameter_m, raked or any_lengths or pile.length_m) for pile in own}
        apart = len({(round(pile.x_m, 2), round(pile.y_m, 2)) for pile in own}) == len(own)
        real = all(p.type in get_args(PileType) and p.diameter_m > 0 and p.length_m > 0 for p in own)
        if len(kinds) != 1 or not apart or not real:
            yield message("geometry_piles", cap.name, types=", ".join(get_args(PileType)))
        elif raked and not _is_modelled(cap, own):
            yield message("geometry_raked", cap.name, level_m=_ONE_LEVEL_M, rake_deg=STEEPEST_RAKE_DEG)
        if bool(cap.columns) + heads[cap.name] != 1:
            yield message("geometry_cap_load", cap.name)


def _is_modelled(cap: CapPlan, piles: tuple[PilePlan, ...]) -> bool:
    """Of a cap with raked piles."""
    if not all(
        0 <= x.rake_rad <= math.radians(STEEPEST_RAKE_DEG) + 1e-9 and math.isfinite(x.azimuth_rad) for x in piles
    ):
        return False
    heads_m = np.array([(pile.x_m, pile.y_m) for pile in piles])
    leans = pile_axes(heads_m, [pile.rake_rad for pile in piles], [pile.azimuth_rad for pile in piles])[:, :2]
    in_plane = np.abs(leans @ pile_group(heads_m).free.T).max(initial=0) <= _IN_PLANE
    return bool(
        cap.columns and len(piles) > 1 and in_plane and np.ptp([pile.depth_m for pile in piles]) <= _ONE_LEVEL_M
    )


def _collar_problems(site: Site, geometry: Geometry) -> Iterator[Message]:
    columns, caps = {column.name: column for column in site.columns}, {cap.name: cap for cap in geometry.caps}
    counts = Counter(each.column for each in geometry.collars)
    for collar in geometry.collars:
        column, cap = columns.get(collar.column), caps.get(collar.support)
        rests = cap and collar.column in cap.columns and abs(collar.bottom_m - cap.top_m) <= _SAME_M
        if not (column and rests and counts[collar.column] == 1 and _is_collar(collar, column)):
            yield message("geometry_collar", collar.name, height_m=_SHORTEST_M)


def _is_collar(collar: CollarPlan, column: Column) -> bool:
    if collar.kind != "collar" or len(collar.outline_m) != 4 or not collar.height_m >= _SHORTEST_M:
        return False
    outline = rounded_outline(collar.frame.inward(collar.outline_m))
    sides_m = spans_m(outline)
    rectangle = min(sides_m) >= _NARROWEST_M and math.prod(sides_m) - Polygon(outline).area <= _SAME_M * sum(sides_m)
    centred_on = math.dist((collar.x_m, collar.y_m), (column.x_m, column.y_m)) <= _SAME_M
    return rectangle and centred_on and takes_collar(column.outline_m)


def _beam_problems(geometry: Geometry) -> Iterator[Message]:
    caps: dict[str, CapPlan | FootingPlan] = {cap.name: cap for cap in geometry.caps}
    caps |= {each.name: each for each in geometry.footings}
    for beam in geometry.beams:
        headed = tuple(head.cap for head in beam.heads)
        xs = [0.0, beam.length_m]
        for end, name in enumerate(beam.supports[: len(headed)]):
            xs[end] = float(beam.frame.inward([caps[name].x_m, caps[name].y_m])[0])
        in_order = xs[0] >= 0 and xs[0] + _SHORTEST_M <= xs[1] <= beam.length_m
        named = headed == beam.supports[: len(headed)] and len(set(beam.supports)) == 2
        if not (in_order and named and all(head.columns for head in beam.heads)) or bool(headed) != (
            beam.kind == "strap"
        ):
            yield message("geometry_beam", beam.name)
