"""Which pieces stand on which: by overlap in plan, never by name or storey. The thresholds are project rules."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.read.ifc.pieces import Piece

_LOWER_M = 0.01
_LEAST_OVERLAP = 0.05  # of the smaller section, so that neighbours that only touch do not count
_PLATE_M = 0.04
_LOWEST_STACK_M = 0.3
_LARGEST_M2 = 100.0
_TALLEST_M = 1000.0


def supports(pieces: Sequence[Piece]) -> dict[Piece, Piece]:
    """For each piece that has another under it, across any gap, the highest of those."""
    if not pieces:
        return {}
    feet, shadows = np.array([each.foot for each in pieces]), np.array([each.shadow for each in pieces])
    base_m, top_m = np.array([each.base_m for each in pieces]), np.array([each.top_m for each in pieces])
    upper, lower = shapely.STRtree(shadows).query(feet)
    pairs = np.flatnonzero(base_m[lower] <= base_m[upper] - _LOWER_M)
    under: dict[Piece, Piece] = {}
    for pair in pairs[np.lexsort((lower[pairs], -base_m[lower[pairs]]))]:
        above, below = pieces[upper[pair]], pieces[lower[pair]]
        if above in under:
            continue
        if above.base_m >= (below.base_m + top_m[lower[pair]]) / 2:
            least_m2 = _LEAST_OVERLAP * min(above.foot.area, below.foot.area)
            carried = above.foot.intersection(below.shadow).area > least_m2 or _nested(above, below)
        else:  # it starts beside the other, unless it is inside it
            carried = above.foot.intersection(below.foot).area > above.foot.area / 2
        if carried:
            under[above] = below
    return under


def _nested(above: Piece, below: Piece) -> bool:
    """A thin-walled section on another may share no material with it, but has the same axis."""
    return bool(above.foot.centroid.distance(below.foot.centroid) < _PLATE_M)


def is_absurd(piece: Piece) -> bool:
    """Larger than any column, as every one is when the model declares the wrong unit."""
    return bool(piece.foot.area > _LARGEST_M2 or piece.top_m - piece.base_m > _TALLEST_M)


def is_plate(piece: Piece) -> bool:
    """Too thin, one way or another, to be a column or a part of one."""
    return min(piece.top_m - piece.base_m, sides_m(piece.shadow)[0]) < _PLATE_M or piece.foot.area == 0


def is_lying(piece: Piece, stack_top_m: float) -> bool:
    """With all that stands on it, it is a stub or is far longer than it is high."""
    height_m = stack_top_m - piece.base_m
    return height_m < _LOWEST_STACK_M or height_m < min(1.0, sides_m(piece.shadow)[1] / 2)


def sides_m(shape: BaseGeometry) -> tuple[float, float]:
    """The short and the long side of the least rectangle round it."""
    if shape.area == 0:
        return 0.0, shape.length
    points = shapely.get_coordinates(shape)
    corners = shapely.get_coordinates(shapely.oriented_envelope(shapely.multipoints(points - points[0])))
    short_m, long_m = sorted(np.linalg.norm(np.diff(corners[:3], axis=0), axis=1))
    return float(short_m), float(long_m)
