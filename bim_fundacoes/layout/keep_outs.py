"""Keeping concrete away from what is in the ground already: the search's test, and the rule that judges it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.lot import KeepOut
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Array

_ON_THE_LINE_M = 0.0002
_CHORDS = 64  # to a quarter circle
_OUTSIDE_ARC = 1 / math.cos(math.pi / 4 / _CHORDS)  # puts the chords outside the circle


class Avoidance:
    """`zone` is all the ground within the clearances, less a hair so that concrete may stand on their `edge`."""

    def __init__(self, keep_outs: Sequence[KeepOut]) -> None:
        self.keep_outs = keep_outs
        self._zones = [
            each.shape.buffer(each.clearance_m * _OUTSIDE_ARC - _ON_THE_LINE_M, quad_segs=_CHORDS) for each in keep_outs
        ]
        self._tree = STRtree(self._zones)
        self.zone = shapely.union_all(self._zones)
        self.edge = self.zone.buffer(_ON_THE_LINE_M, join_style="mitre").boundary
        shapely.prepare(self.zone)

    def clear(self, outlines_m: Array) -> NDArray[np.bool_]:
        """Whether each of these outlines, all with as many corners, stays out of the zone."""
        return ~np.asarray(shapely.intersects(self.zone, shapely.polygons(outlines_m)), dtype=bool)

    def met_by(self, shape: shapely.Geometry) -> KeepOut | None:
        """The first whose clearance a shape enters."""
        met = self._tree.query(shape, "intersects")
        return self.keep_outs[met.min()] if len(met) else None


def keep_out_checks(keep_outs: Sequence[KeepOut], geometry: Geometry) -> Iterator[Check]:
    """Each element against the keep-out that leaves it least to spare. A raked pile counts down to its toe."""
    if not keep_outs:
        return
    shapes = np.array([each.shape for each in keep_outs])
    clearances_m = np.array([each.clearance_m for each in keep_outs])
    bodies: list[tuple[str, BaseGeometry, float]]
    bodies = [(x.name, Polygon(x.outline_m), 0.0) for x in (*geometry.carriers, *geometry.collars)]
    bodies += [
        (x.name, shapely.MultiPoint([(x.x_m, x.y_m), x.toe_m]).convex_hull, x.diameter_m / 2) for x in geometry.piles
    ]
    for name, body, radius_m in bodies:
        gaps_m = shapely.distance(shapes, body) - radius_m
        for k in np.flatnonzero(gaps_m == 0).tolist():
            gaps_m[k] = -_overlap_m(body, shapes[k])
        worst, checks = int((clearances_m - gaps_m).round(4).argmax()), Checklist(name)
        sides = (clearances_m[worst], gaps_m[worst])
        checks.add("keep_out", sides, "m", "project rule", "a,min ≤ a")
        check = replace(checks.checks[0], subject=keep_outs[worst].name)
        yield check if check.ok else replace(check, reason=message("keep_out_entered", name=keep_outs[worst].name))


def _overlap_m(body: BaseGeometry, shape: BaseGeometry) -> float:
    """About the width of the part that two shapes share."""
    shared = body & shape
    return float(2 * shared.area / shared.length) if shared.area else 0.0
