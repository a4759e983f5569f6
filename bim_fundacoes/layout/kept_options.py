"""Foundations of a previous design as options of the search. They cost nothing, so they are taken where they can be."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.layout.burden import actions
from bim_fundacoes.layout.cases import concurrent
from bim_fundacoes.layout.ground import Ground
from bim_fundacoes.layout.kept import Kept, KeptBase
from bim_fundacoes.layout.patterns import Pattern
from bim_fundacoes.layout.proposal import Base, Candidate, Footprint, Strap
from bim_fundacoes.model.plane import Frame


def kept_candidates(ground: Ground) -> Iterator[Candidate]:
    """Those that are held are firm."""
    held, resized = ground.keeping.held, ground.keeping.resized
    caps = {base.plan.name: _footprint(ground, base, held=True) for each in held for base in each.bases}
    for each in held:
        own = tuple(caps[base.plan.name] for base in each.bases)
        yield Candidate(own, 0.0, kept_strap(each, caps.get(each.onto)), firm=True)
    for each in resized:
        own = tuple(_footprint(ground, base, held=False) for base in each.bases)
        if all(ground.offer(cap.form.size, cap.columns) for cap in own):
            yield Candidate(own, 0.0, kept_strap(each, None))


def kept_strap(kept: Kept, onto: Base | None) -> Strap | None:
    """Its lift is left to verification."""
    if not (plan := kept.strap):
        return None
    return Strap(
        start_m=plan.start_m,
        end_m=plan.end_m,
        width_m=plan.width_m,
        height_m=plan.height_m,
        shape=Polygon(plan.outline_m),
        partner=kept.partner,
        onto=onto,
        earlier=plan,
    )


def _footprint(ground: Ground, base: KeptBase, *, held: bool) -> Footprint:
    plan, columns, piles = base.plan, base.columns, base.piles
    frame = Frame(plan.x_m, plan.y_m, plan.top_m if held else min(x.base_m for x in columns), plan.angle_rad)
    piles_m = np.array([(pile.x_m, pile.y_m) for pile in piles])
    pattern = Pattern("grid", frame.inward(piles_m).round(5), math.tau, in_metres=True)
    form = ground.form(pattern, ground.piling.size_of(piles[0]), braced=not held and ground.braced(columns, wide=False))
    design = actions(concurrent(columns, design=True), frame, piles[0].cutoff_m).turned(-frame.angle_rad)
    return Footprint(
        columns=columns,
        form=form,
        frame=frame,
        piles_m=piles_m,
        shape=Polygon(plan.outline_m),
        height_m=plan.height_m,
        spare_kn=0.0 if held else -math.inf,
        least_kn=(design.wrenches @ form.group.influence.T).min(axis=0).clip(0),
        pull_kn=0.0,
        cost=0.0,
        lines=_lines([((x.x_m, x.y_m), x.toe_m) for x in piles]) if any(x.rake_rad for x in piles) else None,
        kept=base if held else None,
    )


def _lines(axes_m: Sequence[Sequence[tuple[float, float]]]) -> shapely.GeometryCollection:
    return shapely.GeometryCollection([shapely.MultiPoint(each).convex_hull for each in axes_m])
