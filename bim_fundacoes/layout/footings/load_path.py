"""How the columns' loads reach the ground under a whole site on footings, through its straps."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.footings.footing import footing_quantities
from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.elements.footings.loaded import LoadedFooting, Profile
from bim_fundacoes.elements.seat import Seat, area_moments
from bim_fundacoes.layout import joints
from bim_fundacoes.layout.beam_loads import BeamLoads, column_seat, reliefs
from bim_fundacoes.layout.cases import concurrent
from bim_fundacoes.layout.footings.loads import (
    FootingLoads,
    Span,
    backfill_level_m,
    footing_weights_kn,
    under_columns,
    under_head,
)
from bim_fundacoes.layout.footings.rules import size_of
from bim_fundacoes.layout.footings.strap_loads import StrapLoads
from bim_fundacoes.layout.load_path import far_load_kn
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.loads.rigid_cap import moved
from bim_fundacoes.model.geometry import BeamPlan, FootingPlan, Geometry
from bim_fundacoes.model.plane import XY, Array, rounded_outline, turned
from bim_fundacoes.model.settings import Settings

_SLIGHT_KN = 0.05
End = tuple[StrapLoads, int]


@dataclass(frozen=True, eq=False)
class Borne:
    """One footing of a geometry, with its loads. `ends` are the straps that are cast into it."""

    plan: FootingPlan
    size_m: XY
    profile: Profile
    seats: tuple[Seat, ...]
    loads: FootingLoads
    ends: list[End]
    top_drop_m: float = 0.0

    def loaded(self, settings: Settings) -> LoadedFooting:
        """Under every bound of its loads."""
        loads, weights_kn, rows = self.loads.extremes()
        offsets_m = self.loads.centres_m - [area_moments(seat.outline_m)[1] for seat in self.seats]
        return LoadedFooting(
            name=self.plan.name,
            size_m=self.size_m,
            profile=self.profile,
            seats=self.seats,
            loads=moved(loads, offsets_m.round(4)).round(3) + 0.0,
            weight_kn=weights_kn.round(3),
            cases=tuple(self.loads.cases.names[row] for row in rows.tolist()),
            settings=settings,
            level=bool(self.ends),
            top_drop_m=self.top_drop_m,
        )


@dataclass(frozen=True)
class FootingPath:
    """By element name."""

    footings: dict[str, Borne]
    beams: dict[str, StrapLoads]

    def join(self, size: Callable[[BeamLoads], BeamPlan] | None = None) -> None:
        """Gives a level to the bars of each strap, and to the top steel of each footing. See `joints.join`."""
        for name, (drop_m, _) in joints.join(self.beams.values(), size).items():
            self.footings[name] = replace(self.footings[name], top_drop_m=drop_m)


def footing_path(subsoil: Subsoil, geometry: Geometry, *, design: bool) -> FootingPath:
    """Under the design combinations, or the service ones."""
    site = subsoil.site
    columns, plans = {each.name: each for each in site.columns}, {each.name: each for each in geometry.footings}
    beams, ends = {}, defaultdict(list)
    for plan in geometry.beams:
        a, b = (plans[name] for name in plan.supports)
        carried = tuple(columns[name] for name in plan.columns)
        beams[plan.name] = beam = StrapLoads(
            plan=plan,
            caps=(a, b),
            piles=((), ()),
            cases={
                k: concurrent([columns[x] for x in head.columns], design=design) for k, head in enumerate(plan.heads)
            },
            far_load_kn=far_load_kn(plan, [columns[name] for name in b.columns], design=design),
            factor=GAMMA_F if design else 1.0,
            settings=site.settings,
            sizes_m=(size_of(a), size_of(b)),
            fill_m=round(max(backfill_level_m(site, carried) - plan.top_m, 0.0), 4),
        )
        ends[a.name].append((beam, 0))
        ends[b.name].append((beam, 1))
    stubs_m3 = {stub.column: Polygon(stub.outline_m).area * stub.height_m for stub in geometry.collars}
    footings = {
        name: _borne(subsoil, plan, tuple(columns[x] for x in plan.columns), ends[name], stubs_m3, design=design)
        for name, plan in plans.items()
    }
    return FootingPath(footings, beams)


def _borne(
    subsoil: Subsoil, plan: FootingPlan, own: Columns, ends: list[End], stubs_m3: dict[str, float], *, design: bool
) -> Borne:
    head = next(((beam, end) for beam, end in ends if end in beam.cases), None)
    cases = head[0].cases[head[1]] if head else concurrent(own, design=design)
    size_m, frame = size_of(plan), replace(plan.frame, z_m=plan.bottom_m)
    profile = Profile(plan.height_m, plan.edge_height_m, rounded_outline(plan.frame.inward(plan.plateau_m)))
    weights_kn = footing_weights_kn(
        subsoil,
        cases.columns,
        area_m2=math.prod(size_m),
        concrete_m3=footing_quantities(size_m, profile, 0.0).concrete_m3,
        levels_m=(plan.bottom_m, plan.top_m),
        stubs_m3=sum(stubs_m3.get(column.name, 0.0) for column in cases.columns),
    )
    if head:
        beam, end = head
        seats: tuple[Seat, ...] = (beam.rib(end),)
        loads = under_head(cases, frame, weights_kn, axis=beam.axis(end), far_m=beam.overhang_m(end) + beam.span_m)
    else:
        seats, loads = (
            tuple(column_seat(column, plan.frame) for column in own),
            under_columns(cases, frame, weights_kn),
        )
    _add_straps(loads, ends)
    _add_sway(loads, plan, ends)
    return Borne(plan, size_m, profile, seats, loads, ends)


def _add_straps(loads: FootingLoads, ends: list[End]) -> None:
    """Their weights, which never count as favourable, and their relief: all of it, or the half that may be counted."""
    lifts = {each.beam: (each.largest_kn, each.credit_kn) for each in reliefs(float(loads.total[:, 0].min()), ends)}
    bounds: dict[int, Array] = defaultdict(lambda: np.zeros((2, 3)))
    for beam, end in ends:
        at_m, share_kn = beam.support_in_cap(end), beam.weight_shares_kn()[end]
        low_kn, high_kn = np.sort([share_kn, 0.0]) - lifts.get(beam, 0.0)
        seat = int(np.hypot(*(loads.centres_m - at_m).T).round(4).argmin())
        bounds[seat] += np.outer([low_kn, high_kn], [1.0, *at_m])
    loads.spans += [Span(seat, *each) for seat, each in bounds.items()]
    loads.relief_kn = sum(max(largest_kn, 0.0) for largest_kn, _ in lifts.values())


def _add_sway(loads: FootingLoads, plan: FootingPlan, ends: list[End]) -> None:
    """What horizontal forces on the heads at the straps' other ends lever onto it, either way, at the beams' tops."""
    moments_knm = np.zeros(2)
    for beam, end in (each for each in ends if 1 - each[1] in each[0].cases):
        sway_kn = float(np.abs(beam.levered_kn(1 - end)).max())
        across = turned([0.0, 1.0], beam.plan.frame.angle_rad - plan.angle_rad)
        moments_knm += sway_kn * (beam.plan.top_m - plan.bottom_m) * np.abs(across)
        loads.sway_kn += sway_kn
    for axis in np.flatnonzero(moments_knm > _SLIGHT_KN):
        wrench = np.eye(3)[1 + axis] * moments_knm[axis]
        loads.spans.append(Span(0, -wrench, wrench))
