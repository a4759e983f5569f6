"""Caps loaded by hand or from a seed, and the statics of any straight cut through one, worked out from scratch."""

import math
import random

import numpy as np
import shapely
from shapely import Polygon, affinity, box

from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.caps.loaded import LoadedCap, PileHead
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.layout.outlines import cap_corners, cap_faces
from bim_fundacoes.layout.patterns import patterns
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.plane import as_outline, rounded_outline
from bim_fundacoes.model.settings import Concrete, Settings


def pattern(name, count=None):
    return next(each.points for each in patterns() if each.name == name and count in (None, each.count))


def section(ax_m, ay_m, x_m=0.0, y_m=0.0):
    return box(x_m - ax_m / 2, y_m - ay_m / 2, x_m + ax_m / 2, y_m + ay_m / 2)


def loaded_cap(piles_m, columns, *, height_m, pile_m=0.4, weight_kn=0.0, fck_mpa=30.0, outline_m=None, **rules):
    """`columns` are pairs of a section and its (N, Sx, Sy), which include their share of `weight_kn`."""
    piles_m = np.array(piles_m, dtype=float)
    if outline_m is None:
        normals, reach_m = cap_faces(piles_m, pile_m=pile_m, clear_m=0.15)
        points_m = np.vstack([as_outline(shape) for shape, _ in columns])
        outline_m = cap_corners(normals, np.maximum(reach_m, (points_m @ normals.T).max(axis=0) + 0.05))
    loads = np.array([[wrench for _, wrench in columns]], dtype=float)
    return LoadedCap(
        name="B1",
        outline_m=rounded_outline(outline_m),
        piles=rounded_outline(piles_m),
        pile_m=pile_m,
        head=PileHead(pile_m),
        height_m=float(height_m),
        seats=tuple(Seat(rounded_outline(as_outline(shape)), f"P{k}") for k, (shape, _) in enumerate(columns, 1)),
        loads=loads,
        seat_loads=loads,
        weight_kn=np.array([weight_kn]),
        cases=("G",),
        settings=Settings(caps=Caps(**rules), concrete=Concrete(fck_mpa=fck_mpa)),
        torsion=Force(0.0),
        hung_m=None,
    )


def seeded_cap(seed):
    """A group of piles under a column, a wall, an L, a U or several columns, with moments that may pull piles."""
    rng = random.Random(seed)
    piles_m = 1.2 * rng.choice([each for each in patterns() if each.count <= 16 and np.ptp(each.points[:, 1])]).points
    half_m, n_kn = np.abs(piles_m).max(axis=0), 600.0 * len(piles_m)
    kind = rng.choice(["one", "wall", "L", "U", "several", "several"])
    if kind == "several":
        reach_m = half_m + 0.5
        shapes = [section(0.3, 0.4, rng.uniform(0.3, reach_m[0]), rng.uniform(-1, 1) * reach_m[1])]
        shapes += [affinity.scale(shapes[0], -1, -1, origin=(0, 0))] + [section(0.25, 0.4)] * (rng.random() < 0.3)
    else:
        a_m, b_m = (rng.uniform(0.8, 2 * each + 0.8) for each in half_m)
        ell = box(0, 0, a_m, 0.2) | box(0, 0, 0.2, b_m)
        shape = {"one": section(0.7, 0.4), "wall": section(a_m, 0.2), "L": ell, "U": ell | box(a_m - 0.2, 0, a_m, b_m)}
        shapes = [affinity.translate(shape[kind], -shape[kind].centroid.x, -shape[kind].centroid.y)]
    arm_m, uplift = rng.choice([0.0, 0.1, 0.8]) * half_m.min(), rng.choice([1, 1, 1, 1, -0.2])
    loads_kn = [uplift * n_kn / len(shapes) * rng.uniform(0.6, 1.4) for _ in shapes]
    wrenches = [(each, each * arm_m * rng.uniform(-1, 1), each * arm_m * rng.uniform(-1, 1)) for each in loads_kn]
    return loaded_cap(piles_m, list(zip(shapes, wrenches, strict=True)), height_m=round(0.5 + half_m.max(), 1))


def point_forces(cap, step_m=0.02):
    """Places and upward forces: the columns as grains under a linear stress, and the reactions that balance them."""
    places, forces = [], []
    for seat, wrench in zip(cap.seats, cap.loads[0], strict=True):
        shape = Polygon(seat.outline_m)
        left, low, right, high = shape.bounds
        xs, ys = (np.arange(a + step_m / 2, b, step_m) for a, b in ((left, right), (low, high)))
        grains = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
        grains = grains[shapely.contains_xy(shape, *grains.T)]
        basis = np.column_stack([np.ones(len(grains)), grains - shapely.get_coordinates(shape.centroid)])
        places.append(grains)
        forces.append(-basis @ np.linalg.solve(basis.T @ basis, wrench))
    places, forces = np.vstack(places), np.concatenate(forces)
    basis = np.column_stack([np.ones(len(cap.piles)), cap.piles])
    reactions = basis @ np.linalg.solve(basis.T @ basis, -np.append(forces.sum(), forces @ places))
    return np.vstack([places, cap.piles]), np.concatenate([forces, reactions])


def cuts(cap, *, step_deg=7.5, count=25):
    """For straight cuts all round: the unit normal, the offset along it, and the sagging moment."""
    places, forces = point_forces(cap)
    for angle in np.radians(np.arange(0, 180, step_deg)).tolist():
        normal = np.array([math.cos(angle), math.sin(angle)])
        along = places @ normal
        offsets = np.linspace(along.min(), along.max(), count + 2)[1:-1]
        for offset, moment in zip(offsets, forces @ np.clip(along[:, None] - offsets, 0, None), strict=True):
            yield normal, float(offset), float(moment)


def tied_kn(ties, normal, offset):
    """The pull of the ties across a cut. They run on past the outer piles, to the faces."""
    ends = np.array([(tie.start_m, tie.end_m) for tie in ties])
    first, last = np.sort(ends @ normal, axis=1).T
    offset = min(max(offset, first.min() + 0.002), last.max() - 0.002)
    cosines = (last - first) / np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    return float((cosines * (first <= offset) * (offset <= last)) @ [tie.force_kn for tie in ties])
