"""The closed outlines that the strokes of one layer make, and the gaps that keep others open."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from shapely import LineString, Polygon, STRtree

from bim_fundacoes.model.plane import XY, Array, Outline, as_outline
from bim_fundacoes.read.lot.described import LEAST_AREA_M2
from bim_fundacoes.read.lot.strokes import Stroke

JOINED_M = 0.01  # the widest gap that is closed (project rule)
_REACH_M = JOINED_M + 1e-6
_EXACT_M = 1e-4
_SHARP_RAD = 0.5
_MOST_CROSSED = 2000  # loose lines on a layer, over which they are hatching or contours, and are only joined end to end
_MOST_PARTS = 500  # over which crossing lines are a grid, and not the lots of a block

Gap = tuple[XY, float]
"""Where it is, and its width in metres."""


@dataclass(frozen=True)
class Ring:
    """A closed outline, which may cross itself; `area_m2` is then that of all its loops."""

    layer: str
    points_m: Outline
    area_m2: float


class Linework:
    """One layer. `loose` are its lines, joined end to end, that are not closed outlines by themselves."""

    def __init__(self, layer: str, strokes: Sequence[Stroke]) -> None:
        self.layer, self._drawn = layer, KDTree(np.concatenate([each.corners_m for each in strokes]))
        self._joints: list[Gap] = []
        closed = [each.points_m for each in strokes if _closes(each.points_m)]
        whole = [line for points in closed for line in self._joined([points])]
        lines = self._joined([each.points_m for each in strokes if not _closes(each.points_m)])
        chains = list(shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))))
        self.loose: list[LineString] = [each for each in chains if not each.is_closed]
        enclosed = list(_enclosed(chains))
        self.closed: list[LineString] = [*whole, *enclosed]
        found = [self._in_drawn_order(ring) for ring in enclosed if _area_m2(ring) >= LEAST_AREA_M2]
        rings = (Ring(layer, as_outline(np.array(each.coords)[:-1]), _area_m2(each)) for each in (*whole, *found))
        self.rings = [ring for ring in rings if ring.area_m2 >= LEAST_AREA_M2]

    def _joined(self, runs: Sequence[Array]) -> list[LineString]:
        """With the ends that nearly meet moved to the first of them, and without lines drawn twice."""
        if not runs:
            return []
        ends = np.array([run[[0, -1]] for run in runs]).reshape(-1, 2)
        places, first, place_of = np.unique(ends, axis=0, return_index=True, return_inverse=True)
        pairs = KDTree(places).query_pairs(_REACH_M, output_type="ndarray")
        links = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(places),) * 2)
        count, group = connected_components(links, directed=False)
        leader = np.full(count, len(ends))
        np.minimum.at(leader, group, first)
        moved = ends[leader[group[place_of.ravel()]]]
        widths_m = np.hypot(*(moved - ends).T)
        moved[widths_m > _REACH_M] = ends[widths_m > _REACH_M]  # a row of very short lines is not one joint
        self._joints += [
            (as_outline(moved[[k]])[0], float(widths_m[k]))
            for k in np.flatnonzero((widths_m > _EXACT_M) & (widths_m <= _REACH_M))
        ]
        lines = {}
        for run, (start, end) in zip(runs, moved.reshape(-1, 2, 2), strict=True):
            points = np.vstack([start, run[1:-1], end])
            if np.ptp(points, axis=0).any():
                lines[min(points.round(5).tobytes(), points[::-1].round(5).tobytes())] = LineString(points)
        return list(lines.values())

    def _in_drawn_order(self, ring: LineString) -> LineString:
        """Anticlockwise from the corner that was drawn first; if its lines all overshoot, the nearest to that."""
        points = np.array(ring.coords)[:-1][:: 1 if shapely.is_ccw(ring) else -1]
        away_m, nearest = map(np.asarray, self._drawn.query(points))
        ranks = np.where(away_m <= _REACH_M, nearest, self._drawn.n + np.hypot(*(points - self._drawn.data[0]).T))
        first = int(ranks.argmin())
        return LineString(points[np.arange(first, first + len(points) + 1) % len(points)])

    def on_curves(self, points_m: Outline) -> frozenset[int]:
        """The places of an outline's points that only follow a curve."""
        points = np.array(points_m)
        drawn = self._drawn.query(points)[0] <= _REACH_M
        sides = (np.roll(points, -1, axis=0) - points) @ np.array([1, 1j])
        sharp = np.abs(np.angle(sides / np.roll(sides, 1))) > _SHARP_RAD
        return frozenset(np.flatnonzero(~(drawn | sharp)).tolist()) - {0}

    def joints(self, points_m: Outline) -> list[Gap]:
        """The gaps that were closed on an outline."""
        ring = shapely.LinearRing(points_m)
        return [gap for gap in self._joints if ring.distance(shapely.Point(gap[0])) <= _REACH_M]

    def gaps(self) -> list[Gap]:
        """From each free end of the longest lines to the nearest other free end, once for each pair."""
        if not self.loose:
            return []
        lines = sorted(self.loose, key=lambda line: -line.length)
        ends = np.array([line.coords[k] for line in lines for k in (0, -1)])
        owners, touched = STRtree(lines).query(shapely.points(ends), "dwithin", _REACH_M)
        free = np.setdiff1d(np.arange(len(ends)), owners[owners // 2 != touched])
        if len(free) < 2:
            return []
        widths_m, nearest = (np.asarray(each)[:, 1] for each in KDTree(ends[free]).query(ends[free], k=2))
        return [
            (as_outline(ends[[free[k]]])[0], float(widths_m[k]))
            for k, other in enumerate(nearest.tolist())
            if k < other or nearest[other] != k
        ]


def _closes(points_m: Array) -> bool:
    return len(points_m) > 3 and bool(np.hypot(*(points_m[0] - points_m[-1])) <= _REACH_M)


def _area_m2(ring: LineString) -> float:
    return float(shapely.make_valid(Polygon(ring.coords)).area) if len(ring.coords) > 3 else 0.0


def _enclosed(chains: Sequence[LineString]) -> Iterator[LineString]:
    """The chains that close; then what the others enclose by crossing, each part and all that adjoin as one."""
    yield from (each for each in chains if each.is_closed)
    if not 0 < len(loose := [each for each in chains if not each.is_closed]) <= _MOST_CROSSED:
        return
    ends = shapely.multipoints([line.coords[k] for line in loose for k in (0, -1)])
    noded = shapely.union_all(shapely.snap(loose, ends, _REACH_M))
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    wholes = shapely.get_parts(shapely.coverage_union_all(faces)) if len(faces) else ()
    yield from (face.exterior for face in (*wholes, *(faces if len(faces) <= _MOST_PARTS else ())))
