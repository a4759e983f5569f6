"""The plan shapes of caps and beams."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.methods.concrete.cap_rules import edges
from bim_fundacoes.methods.loads.rigid_cap import pile_group
from bim_fundacoes.model.plane import (
    XY,
    Array,
    Frame,
    as_outline,
    axis_frame,
    chords,
    hull_corners,
    largest_part,
    round_up,
)
from bim_fundacoes.model.site import Column

BEYOND_COLUMN_M = 0.05
_SHARPEST_TURN_RAD = math.radians(100)  # a sharper corner of a cap is cut off
_LARGE_PILE_M, _HOOKS_M = 1.0, 0.25  # beyond a group of larger piles, room for the hooks of ties in several layers
_BOX_NORMALS = np.array([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)])


def cap_faces(piles_m: Array, *, pile_m: float, clear_m: float, square: bool = False) -> tuple[Array, Array]:
    """The outward normals of a cap's faces, counter-clockwise, and how far each is from the centroid of the piles."""
    sizes = edges(pile_m=pile_m, clear_m=clear_m)
    if len(piles_m) == 1:
        return _BOX_NORMALS, np.full(4, pile_m / 2 + clear_m)
    if np.ptp(piles_m[:, 1]) < 1e-6:
        return _BOX_NORMALS, np.tile([piles_m[:, 0].max() + sizes.end_m, sizes.beside_m], 2)
    corners = hull_corners(piles_m)
    dx, dy = (np.roll(corners, -1, axis=0) - corners).T
    angles = np.sort(np.arctan2(-dx, dy).round(9) % math.tau)
    turns = (np.roll(angles, -1) - angles) % math.tau
    angles = np.sort(np.concatenate([angles, (angles + turns / 2)[turns > _SHARPEST_TURN_RAD]]) % math.tau)
    normals = np.column_stack([np.cos(angles), np.sin(angles)])
    corner_m = pile_m / 2 * np.abs(normals).sum(axis=1) + clear_m if square else 0.0
    round_m = max(sizes.round_m, (pile_m / 2 + _HOOKS_M) * (pile_m > _LARGE_PILE_M))
    return normals, (piles_m @ normals.T).max(axis=0) + np.maximum(round_m, corner_m)


def placed_faces(piles_m: Array, *, pile_m: float, clear_m: float, square: bool = False) -> tuple[Array, Array]:
    """As `cap_faces`, for piles placed by hand: a row along x need be neither straight nor even."""
    outer_m = piles_m[:1] * 0
    if (free := len(pile_group(piles_m).free)) < 2:
        outer_m = np.abs(piles_m[:, 0]).max() * _BOX_NORMALS[::2] if free else outer_piles_m(piles_m)
    normals, reach_m = cap_faces(outer_m, pile_m=pile_m, clear_m=clear_m, square=square)
    beyond_m = (piles_m @ normals.T).max(axis=0) - (outer_m @ normals.T).max(axis=0)
    return normals, reach_m + beyond_m.round(5).clip(0)


def outer_piles_m(piles_m: Array) -> Array:
    """The corners of a group that is not a row, without the piles that stand within 2 cm of a side."""
    return hull_corners(shapely.get_coordinates(shapely.MultiPoint(piles_m).convex_hull.simplify(0.02)))


def cap_corners(normals: Array, reach_m: Array) -> Array:
    """The corners between those faces. A box's sides are multiples of 5 cm."""
    if len(normals) == 4:
        reach_m = np.ceil(reach_m / 0.025 - 1e-3) * 0.025
    pairs = np.stack([normals, np.roll(normals, -1, axis=0)], axis=1)
    corners = np.linalg.solve(pairs, np.column_stack([reach_m, np.roll(reach_m, -1)])[..., None])[..., 0]
    if (corners @ normals.T > reach_m + 1e-6).any():  # a face pushed far out has swallowed its neighbour
        return hull_corners(corners)
    return corners


def within(shape: Polygon, lot: Polygon | None) -> Polygon:
    """Cut back to the lot."""
    return shape if lot is None or lot.contains(shape) else largest_part(shape & lot)


def head_width_m(columns: Sequence[Column], frame: Frame, beam_m: float) -> float:
    """A head is centred on the beam's axis, and as wide as it must be to hold its columns."""
    across = frame.inward(np.concatenate([column.outline_m for column in columns]))[:, 1]
    return max(beam_m, round_up(2 * (float(np.abs(across).max()) + BEYOND_COLUMN_M), 0.05))


def beam_shape(
    start_m: XY, end_m: XY, width_m: float, heads: Sequence[tuple[Sequence[Column], Polygon]], lot: Polygon | None
) -> Polygon:
    """The span, with a head from behind its columns to where the axis leaves its cap; the second is at the far end."""
    frame, length_m = axis_frame(start_m, end_m), math.dist(start_m, end_m)
    parts = [shapely.box(0, -width_m / 2, length_m, width_m / 2)]
    for end, (columns, cap) in enumerate(heads):
        along = frame.inward(np.concatenate([column.outline_m for column in columns]))[:, 0]
        face_m = chords(frame.inward(as_outline(cap)), [0.0], end * length_m)[0, 1 - end]
        xs = [along.min() - BEYOND_COLUMN_M, along.max() + BEYOND_COLUMN_M, face_m]
        half_m = head_width_m(columns, frame, width_m) / 2
        parts.append(shapely.box(np.nanmin(xs), -half_m, np.nanmax(xs), half_m))
    whole = largest_part(shapely.union_all(parts)) if heads else parts[0]
    return within(Polygon(frame.outward(as_outline(whole))), lot)
