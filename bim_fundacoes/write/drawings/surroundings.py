"""What the setting-out plan shows round the foundations: the sides of the lot, and the keep-outs."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry, LineString, Point, Polygon

from bim_fundacoes.model.lot import KeepOut, Side, corner_name
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.model.site import Site
from bim_fundacoes.write.drawings.labels import first_free, stepping, upright_deg
from bim_fundacoes.write.drawings.lettering import decimal, shortened, width_mm
from bim_fundacoes.write.drawings.sketch import Layer, Text, xy
from bim_fundacoes.write.drawings.view import View

_SHORTEST_NAMED_SIDE_MM = 45.0
_NAME_MM = 60.0
_HATCH_MM = 5.0


class Surroundings:
    """Drawn inside a window on the paper. `obstacles` are what labels should avoid, and `named` what is yet to get one.

    Each of those is the label, its subject, and the places to try first.
    """

    def __init__(self, view: View, site: Site, window: Polygon, to_mm: Callable[[ArrayLike], Array]) -> None:
        self._view, self._site, self._mm = view, site, to_mm
        self._window = window
        self.obstacles: list[tuple[Geometry, float]] = []
        self.named: list[tuple[Text, Polygon, list[Text]]] = []
        if site.lot_m:
            self._lot(shapely.LinearRing(to_mm(site.lot_m)))
        self._keep_outs()

    def _lot(self, ring: shapely.LinearRing) -> None:
        view, sides = self._view, self._site.sides
        if whole := self._window.covers(ring):
            view.path(ring.coords[:-1], Layer.LOT, closed=True)
        self.obstacles.append((ring, 2.0))
        for number, side in enumerate(sides):
            line = LineString(self._mm(side.points_m))
            parts = self._shown(line)
            for part in () if whole else parts:
                view.path(part.coords, Layer.LOT)
            if parts and (side.street or parts[0].length >= _SHORTEST_NAMED_SIDE_MM):
                behind, ahead = (np.array(parts[0].interpolate(x, normalized=True).coords[0]) for x in (0.49, 0.51))
                out = turned((ahead - behind) / math.dist(ahead, behind), math.pi / (-2 if ring.is_ccw else 2))
                content = _side_name(side, marked=any(each.street for each in sides))
                text = Text(content, xy((behind + ahead) / 2 + 12 * out), angle_deg=upright_deg(ahead - behind))
                view.text(first_free(view, stepping(text, out)))
            if self._window.covers(corner := Point(line.coords[0])):
                self.named.append((Text(corner_name(number), (0, 0)), corner.buffer(1.5, quad_segs=2), []))

    def _keep_outs(self) -> None:
        """Each with the limit of its clearance. Those of one name share the label of the longest."""
        view, shown = self._view, defaultdict[str, list[tuple[LineString, KeepOut]]](list)
        for each in self._site.keep_outs:
            shape = shapely.transform(each.shape, self._mm)
            name = shortened(each.name, _NAME_MM)
            name += f" (afastar {decimal(each.clearance_m, 2)} m)" * bool(each.clearance_m)
            for part in self._shown(shape.boundary if each.closed else shape):
                view.path(part.coords, Layer.KEEP_OUT)
                self.obstacles.append((part, 2.0))
                shown[name].append((part, each))
            if each.closed:
                self._hatch(shape)
            if each.clearance_m:
                for part in self._shown(shape.buffer(each.clearance_m * view.mm_per_m).boundary):
                    view.path(part.coords, Layer.CLEARANCE)
                    self.obstacles.append((part, 1.0))
        for name, parts in shown.items():
            line, each = max(parts, key=lambda part: round(part[0].length, 3))
            self._name(Text(name, (0, 0)), line, each)

    def _hatch(self, area: Geometry) -> None:
        """Against the slope of the columns' hatch, so that an old foundation is not taken for a new one."""
        if (seen := shapely.intersection(area, self._window)).area:
            self.obstacles.append((seen, 2.0))
            x0, y0, x1, y1 = seen.bounds
            for reach in np.arange(x0 + y0 + _HATCH_MM / 2, x1 + y1, _HATCH_MM):
                for part in self._shown(seen & LineString([(x0, reach - x0), (x1, reach - x1)])):
                    self._view.path(part.coords, Layer.HATCH)

    def _name(self, text: Text, line: LineString, keep_out: KeepOut) -> None:
        """A small area is named from outside. Anything else, along its longest straight piece if the name fits."""
        start, end = np.array(max(pairwise(line.coords), key=lambda ends: round(math.dist(*ends), 3)))
        if math.dist(start, end) > width_mm(text.content):
            across = turned((end - start) / math.dist(start, end), math.pi / 2)
            text_along = replace(text, angle_deg=round(upright_deg(end - start), 3))
            places = [replace(text_along, at=xy((start + end) / 2 + gap_mm * across)) for gap_mm in (3, -3)]
            self.named.append((text, LineString([start, end]).buffer(1.0, quad_segs=2), places))
        elif line.is_closed:
            self.named.append((text, line.convex_hull.buffer(keep_out.clearance_m * self._view.mm_per_m + 1), []))
        else:
            self.named.append((text, line.interpolate(0.4, normalized=True).buffer(1.0, quad_segs=2), []))

    def _shown(self, line: Geometry) -> list[LineString]:
        return parts_within(line, self._window)


def parts_within(line: Geometry, window: Geometry) -> list[LineString]:
    """The longest first."""
    parts = shapely.get_parts(shapely.line_merge(shapely.intersection(line, window), directed=True))
    return sorted((part for part in parts if part.length), key=lambda part: -part.length)


def _side_name(side: Side, *, marked: bool) -> str:
    """The divisa on a street is its alinhamento. Neighbours are named only where the streets are `marked`."""
    length = f"{decimal(side.line.length, 2)} m"
    if side.street:
        return f"ALINHAMENTO {length} - {shortened(side.street.name, _NAME_MM) or 'RUA'}"
    return f"DIVISA {length}" + " - VIZINHO" * marked
