"""What the setting-out plan shows round the foundations: the sides of the lot, and the keep-outs."""

import math
from collections.abc import Callable, Iterator

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry, LineString, Point, Polygon

from bim_fundacoes.model.lot import Side, corner_name
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.model.site import Site
from bim_fundacoes.write.drawings.labels import first_free, stepping, upright_deg
from bim_fundacoes.write.drawings.lettering import decimal, shortened
from bim_fundacoes.write.drawings.sketch import Layer, Text, xy
from bim_fundacoes.write.drawings.view import View

_SHORTEST_NAMED_SIDE_MM = 45.0
_NAME_MM = 60.0


class Surroundings:
    """Drawn inside a window. `obstacles` are what labels should avoid, and `named` what is yet to get one."""

    def __init__(self, view: View, site: Site, window: Polygon, to_mm: Callable[[ArrayLike], Array]) -> None:
        self._view, self._site, self._mm = view, site, to_mm
        self._window = Polygon(to_mm(window.exterior.coords))
        self.obstacles: list[tuple[Geometry, float]] = []
        self.named: list[tuple[str, Polygon]] = []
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
            parts = list(self._shown(line))
            for part in () if whole else parts:
                view.path(part.coords, Layer.LOT)
            if parts and (side.street or parts[0].length >= _SHORTEST_NAMED_SIDE_MM):
                behind, ahead = (np.array(parts[0].interpolate(x, normalized=True).coords[0]) for x in (0.49, 0.51))
                out = turned((ahead - behind) / math.dist(ahead, behind), math.pi / (-2 if ring.is_ccw else 2))
                content = _side_name(side, marked=any(each.street for each in sides))
                text = Text(content, xy((behind + ahead) / 2 + 12 * out), angle_deg=upright_deg(ahead - behind))
                view.text(first_free(view, stepping(text, out)))
            if self._window.covers(corner := Point(line.coords[0])):
                self.named.append((corner_name(number), corner.buffer(1.5, quad_segs=2)))

    def _keep_outs(self) -> None:
        """Each with the limit of its clearance. Those of one name share a label."""
        view, longest = self._view, dict[str, LineString]()
        for each in self._site.keep_outs:
            shape = shapely.transform(each.shape, self._mm)
            name = shortened(each.name, _NAME_MM)
            name += f" (afastar {decimal(each.clearance_m, 2)} m)" * bool(each.clearance_m)
            for part in self._shown(shape.boundary if each.closed else shape):
                view.path(part.coords, Layer.KEEP_OUT)
                self.obstacles.append((part, 2.0))
                longest[name] = max(longest.get(name, part), part, key=lambda line: round(line.length, 3))
            if each.clearance_m:
                for part in self._shown(shape.buffer(each.clearance_m * view.mm_per_m).boundary):
                    view.path(part.coords, Layer.CLEARANCE)
                    self.obstacles.append((part, 1.0))
        for name, line in longest.items():
            self.named.append((name, line.interpolate(0.4, normalized=True).buffer(1.0, quad_segs=2)))

    def _shown(self, line: shapely.Geometry) -> Iterator[LineString]:
        """Its parts inside the window, the longest first."""
        parts = shapely.get_parts(shapely.line_merge(shapely.intersection(line, self._window), directed=True))
        return iter(sorted((part for part in parts if part.length), key=lambda part: -part.length))


def _side_name(side: Side, *, marked: bool) -> str:
    """The divisa on a street is its alinhamento. Neighbours are named only where the streets are `marked`."""
    length = f"{decimal(side.line.length, 2)} m"
    if side.street:
        return f"ALINHAMENTO {length} - {shortened(side.street.name, _NAME_MM) or 'RUA'}"
    return f"DIVISA {length}" + " - VIZINHO" * marked
