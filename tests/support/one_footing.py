"""One footing under given design loads, with no site round it; and seeded ones of every kind."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.footings.footing import design_footing, sized_profile
from bim_fundacoes.elements.footings.loaded import LoadedFooting
from bim_fundacoes.elements.footings.solid import level_profile
from bim_fundacoes.elements.seat import Seat, bearing_outline
from bim_fundacoes.methods.footing.regions import base_corners_m
from bim_fundacoes.methods.footing.size import buildable_side_m, equal_overhang_size_m
from bim_fundacoes.model.geometry import FootingPlan
from bim_fundacoes.model.plane import as_outline, rounded_outline, turned
from bim_fundacoes.model.settings import Settings

KINDS = ("centred", "turned", "round", "off_centre", "edge", "wall", "core", "row", "staggered", "rib")


def box(ax_m, ay_m, x_m=0.0, y_m=0.0, angle_rad=0.0):
    return rounded_outline(turned(base_corners_m((ax_m, ay_m)), angle_rad) + np.array([x_m, y_m]))


def loaded(size_m, seats, loads, weight_kn=0.0, **tables):
    """`seats` are outlines of columns, or seats; `loads` has (N, Sx, Sy) by case and seat."""
    loads = np.reshape(np.array(loads, dtype=float), (-1, len(seats), 3))
    return LoadedFooting(
        name="S1",
        size_m=size_m,
        profile=level_profile(size_m, 1.0),
        seats=tuple(each if isinstance(each, Seat) else Seat(each, f"P{k}") for k, each in enumerate(seats, 1)),
        loads=loads,
        weight_kn=np.full(len(loads), weight_kn, dtype=float),
        cases=tuple(f"C{k + 1}" for k in range(len(loads))),
        settings=Settings(**tables),
    )


def designed(footing, profile=None):
    """At its least profile, unless one is given."""
    profile = profile or sized_profile(footing, 0.0)
    plan = FootingPlan(
        name=footing.name,
        guid="",
        columns=tuple(seat.column for seat in footing.seats if seat.column),
        x_m=0.0,
        y_m=0.0,
        angle_rad=0.0,
        outline_m=as_outline(base_corners_m(footing.size_m)),
        plateau_m=profile.plateau_m,
        top_m=0.0,
        height_m=profile.height_m,
        edge_height_m=profile.edge_height_m,
    )
    return design_footing(plan, replace(footing, profile=profile))


def seeded(seed):
    """From 50 to 20,000 kN, on a base about as large as firm ground asks, with wind that may lift a part of it."""
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    nk_kn, allowable_kpa = math.exp(rng.uniform(math.log(50), math.log(20_000))), rng.uniform(150, 600)
    outlines = _sections(rng, kind, nk_kn)
    shares = rng.uniform(0.4, 1, len(outlines))
    shares /= shares.sum()
    centre = shares @ np.array([Polygon(each).centroid.coords[0] for each in outlines])
    points = np.concatenate(outlines) - centre
    size_m = equal_overhang_size_m(area_m2=1.15 * nk_kn / allowable_kpa, column_m=2 * np.abs(points).max(axis=0))
    if kind == "edge":  # with no strap, only a narrow footing keeps the load near its middle
        across_m = buildable_side_m(1.3 * np.ptp(points[:, 0]))
        size_m = (across_m, buildable_side_m(min(math.prod(size_m) / across_m, 4.0) + np.ptp(points[:, 1])))
    room_m = np.array(size_m) / 2 - points.max(axis=0)
    shift = {"off_centre": room_m * rng.uniform(0, 0.4, 2), "edge": room_m * [1, 0]}.get(kind, np.zeros(2))
    seats = [rounded_outline(np.array(each) - centre + shift) for each in outlines]
    if kind == "rib":
        size_m = (buildable_side_m(size_m[0] * 0.7), buildable_side_m(size_m[1] * 1.4))
        seats = [Seat(box(size_m[0], min(0.3 + nk_kn / 8000, size_m[1])))]
    wind = rng.uniform(-1, 1, 2) * size_m * rng.choice([0, 0.08, 0.25])
    cases = [(1.4, 0.0), (1.3, 1.0), (0.7, -1.0)]  # the column's own moment keeps the resultant centred
    loads = [[nk_kn * share * np.array([n, *(0.7 * w * wind - n * shift)]) for share in shares] for n, w in cases]
    concrete = {"fck_mpa": rng.choice([25, 30, 40]), "cover_m": rng.choice([0.03, 0.04, 0.05])}
    return loaded(size_m, seats, loads, 30 * math.prod(size_m), concrete=concrete)


def _sections(rng, kind, nk_kn):
    count = {"row": int(rng.integers(2, 4)), "staggered": int(rng.integers(2, 5))}.get(kind, 1)
    area_m2 = max(nk_kn / count / 11_000, 0.04)
    ax_m = max(round(math.sqrt(area_m2 / rng.uniform(1, 4)), 2), 0.19)
    ay_m = max(round(area_m2 / ax_m, 2), 0.19)
    if kind == "round":
        return [as_outline(shapely.Point(0, 0).buffer(max(math.sqrt(area_m2 / math.pi), 0.125), quad_segs=6))]
    if kind == "wall":
        return [box(max(area_m2 / 0.3, rng.uniform(1.5, 6)), 0.3 if nk_kn > 3000 else 0.2)]
    if kind == "core":
        side_m, wall_m = rng.uniform(1, 3), 0.2 + nk_kn / 100_000
        hole = shapely.box(wall_m, wall_m, rng.choice([side_m - wall_m, 9]), 9)
        return [bearing_outline(as_outline(shapely.box(0, 0, side_m, side_m * rng.uniform(0.7, 1)) - hole))]
    if kind == "row":
        pitch_m = max(ax_m, ay_m) + rng.uniform(0.05, 6)
        return [box(ax_m, ay_m, k * pitch_m, 0.0, rng.integers(2) * math.pi / 2) for k in range(count)]
    if kind == "staggered":
        pitch_m = ay_m + rng.uniform(0.3, 2.5, 2)
        return [box(ax_m, ay_m, *(pitch_m * place)) for place in [(0, 0), (1, 1), (1, 0), (0, 1)][:count]]
    return [box(ax_m, ay_m, angle_rad=rng.uniform(0, math.pi) if kind == "turned" else 0.0)]
