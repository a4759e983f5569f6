"""Seeded caps under design loads, of every pattern, built without the layout search."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.caps.cap import design_cap, sized_height_m
from bim_fundacoes.elements.caps.loaded import LoadedCap, PileHead
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.layout.outlines import cap_corners, cap_faces
from bim_fundacoes.layout.patterns import patterns
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.geometry import CapPlan
from bim_fundacoes.model.plane import as_outline, largest_part, rounded_outline, turned
from bim_fundacoes.model.settings import Concrete, Settings
from tests.support.buildable import element_faults

PILES_M = (0.2, 0.25, 0.3, 0.35, 0.4, 0.4, 0.5, 0.5, 0.6, 0.7, 0.8, 1.0, 1.2)


def box(ax_m, ay_m, x_m=0.0):
    return rounded_outline(np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (ax_m / 2, ay_m / 2) + (x_m, 0))


def pattern(name):
    return next(each.points for each in patterns() if each.name == name)


def loaded_cap(points, pile_m, loads, sections, *, settings=None, spacing=2.5, cut=None, drop_m=0.0, height_m=1.0):
    """`loads` has a wrench (N, Sx, Sy) for each case and section. `cut` is the bearing of a lot line that cuts it."""
    settings, piles_m = settings or Settings(), np.array(points) * spacing * pile_m
    normals, reach_m = cap_faces(piles_m, pile_m=pile_m, clear_m=settings.caps.pile_edge_m)
    corners_m = np.concatenate(sections)
    shape = Polygon(cap_corners(normals, np.maximum(reach_m, (corners_m @ normals.T).max(axis=0) + 0.05)))
    if cut is not None:
        out = turned((1, 0), cut)
        line_m = max((piles_m @ out).max() + pile_m / 2 + settings.caps.pile_edge_m, (corners_m @ out).max() + 0.05)
        shape = largest_part(shape & Polygon(turned(shapely.box(-99, -99, line_m + 1e-3, 99).exterior.coords, cut)))
    loads = np.array(loads, dtype=float).reshape(-1, len(sections), 3)
    return LoadedCap(
        name="B1",
        outline_m=rounded_outline(as_outline(shape)),
        piles=rounded_outline(piles_m),
        pile_m=pile_m,
        head=PileHead(pile_m),
        height_m=height_m,
        seats=tuple(Seat(section, f"P{k + 1}") for k, section in enumerate(sections)),
        loads=loads,
        seat_loads=loads,
        weight_kn=np.zeros(len(loads)),
        cases=tuple(f"C{k + 1}" for k in range(len(loads))),
        settings=settings,
        torsion=Force(0.0),
        hung_m=None,
        top_drop_m=drop_m,
    )


def random_cap(seed, most_piles=100):
    """Piles at 2 to 6 MPa in service; a third have moments, a sixth are pulled, and a fifth are cut by the lot."""
    rng = np.random.default_rng(seed)
    most = min(most_piles, rng.choice([3, 7, 7, 7, 20, 100]))
    points = rng.choice([each for each in patterns() if most / 5 < each.count <= most]).points
    pile_m = float(rng.choice([d for d in PILES_M if len(points) * d * d < 10]))
    nd_kn = max(70.0, len(points) * rng.uniform(2, 6) * 1400 * math.pi * pile_m**2 / 4 * rng.choice([0.3, 1, 1, 1]))
    nd_kn, fck_mpa = min(nd_kn, 28_000.0), float(rng.choice([20, 25, 30, 30, 35, 40]))
    concrete = Concrete(fck_mpa=fck_mpa, exposure="I", cover_m=float(rng.choice([0.03, 0.04, 0.04, 0.05])))
    caps = Caps(ties=str(rng.choice(["sides"] * 4 + ["sides+radial", "sides+mesh"])), max_height_m=6)
    span_m = np.ptp(points, axis=0) * 2.5 * pile_m
    sections = _sections(rng, nd_kn / fck_mpa / 450, span_m[0])
    arms_m, kind = np.sqrt((points**2).mean(axis=0)) * 2.5 * pile_m, rng.choice(6)
    cases = [(nd_kn, 0, 0)]
    if kind < 2:
        cases.append((0.7 * nd_kn, *(0.2 * nd_kn * arms_m * rng.uniform(-1, 1, 2))))
    if kind == 2:
        cases.append((rng.uniform(-0.3, 0.1) * nd_kn, *(0.25 * nd_kn * arms_m * rng.uniform(-1, 1, 2))))
    return loaded_cap(
        points,
        pile_m,
        np.repeat(np.array(cases)[:, None] / len(sections), len(sections), axis=1),
        sections,
        settings=Settings(concrete=concrete, caps=caps),
        spacing=float(rng.choice([2.5, 2.5, 3.0])),
        cut=rng.uniform(0, math.tau) if rng.random() < 0.2 else None,
        drop_m=float(rng.choice([0, 0, 0.03, 0.07])),
    )


def _sections(rng, area_m2, span_m):
    """A rectangle, straight or turned; a circle; an L; or two columns."""
    kind, side_m = rng.choice(8), max(math.sqrt(area_m2), 0.2)
    ay_m = max(round(side_m / rng.uniform(1, 1.6), 2), 0.19)
    ax_m = round(side_m**2 / ay_m, 2)
    if kind == 0:
        return [rounded_outline([turned((0.57 * side_m, 0), k * math.tau / 24) for k in range(24)])]
    if kind == 1:
        return [rounded_outline(turned(box(ax_m, ay_m), rng.uniform(0, math.pi)))]
    if kind == 2 and side_m > 0.35:
        shape = shapely.box(0, 0, 1.4 * side_m, 0.6 * side_m) | shapely.box(0, 0, 0.6 * side_m, 1.4 * side_m)
        return [rounded_outline(np.array(as_outline(largest_part(shape))) - shape.centroid.coords[0])]
    if kind == 3 and span_m > 2 * ax_m:
        x_m = rng.uniform(0.7 * ax_m, span_m / 2)
        return [box(max(0.75 * ax_m, 0.2), ay_m, side * x_m) for side in (-1, 1)]
    return [box(ax_m, ay_m)]


def designed(cap, height_m=None):
    """The cap at its least height, or at a given one, with its checks."""
    cap = replace(cap, height_m=height_m or sized_height_m(cap, 0.0))
    plan = CapPlan(
        name=cap.name,
        guid="",
        columns=tuple(seat.column for seat in cap.seats),
        x_m=0.0,
        y_m=0.0,
        angle_rad=0.0,
        outline_m=cap.outline_m,
        top_m=0.0,
        height_m=cap.height_m,
    )
    return design_cap(plan, cap)


def faults(cap, element):
    """What the general bar test finds."""
    cutoff_m = element.bottom_m + cap.settings.caps.embedment_m
    piles = [SimpleNamespace(x_m=x, y_m=y, diameter_m=cap.pile_m, cutoff_m=cutoff_m) for x, y in cap.piles]
    return list(element_faults(element, (), piles, cap.settings.concrete.aggregate_mm))


def odd_cap(seed):
    """A small random cap at the ends of the settings' ranges, with piles off their places or a notch in a corner."""
    cap, rng = random_cap(seed, 7), np.random.default_rng([seed, 1])
    odd = {"cover_m": [0.03, 0.06], "aggregate_mm": [9, 25, 38], "starter_bar_mm": [10, 12.5, 20]}
    concrete = cap.settings.concrete.model_copy(update={key: float(rng.choice(each)) for key, each in odd.items()})
    caps = cap.settings.caps.model_copy(update={"embedment_m": float(rng.choice([0.05, 0.1])), "pile_edge_m": 0.1})
    piles_m, shape = cap.piles_m, Polygon(cap.outline_m)
    if rng.random() < 0.4 and len(piles_m) > 1:
        piles_m = piles_m + rng.uniform(-0.02, 0.02, piles_m.shape)
    if rng.random() < 0.4:
        kept = shapely.multipoints(piles_m).buffer(cap.pile_m / 2 + 0.11)
        kept |= shapely.union_all([Polygon(seat.outline_m).buffer(0.05) for seat in cap.seats])
        corner = cap.outline_m[rng.integers(len(cap.outline_m))]
        half_m = 0.7 * kept.distance(shapely.Point(corner))
        shape = largest_part(shape - shapely.Point(corner).buffer(half_m, cap_style="square"))
    return replace(
        cap,
        piles=rounded_outline(piles_m - piles_m.mean(axis=0)),
        outline_m=rounded_outline(as_outline(shape) - piles_m.mean(axis=0)),
        settings=cap.settings.model_copy(update={"concrete": concrete, "caps": caps}),
    )
