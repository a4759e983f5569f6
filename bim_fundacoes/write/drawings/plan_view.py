"""What every plan of the site has: the lot, the axes, the origin and north, and names that keep off what is drawn."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry, LineString, Point, Polygon, STRtree

from bim_fundacoes.model.design import Beam, Footing
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.model.site import Column
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.labels import Labeller, first_free, stepping, upright_deg
from bim_fundacoes.write.drawings.lettering import NAME_MM, SMALL_MM
from bim_fundacoes.write.drawings.ordinates import draw_ordinates
from bim_fundacoes.write.drawings.plan_clouds import Shown, draw_clouds, on_setting_out
from bim_fundacoes.write.drawings.plan_parts import Part
from bim_fundacoes.write.drawings.sketch import Dimension, Layer, Text, xy
from bim_fundacoes.write.drawings.surroundings import Surroundings, parts_within
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.footing_body import is_sloped, rectangles_m

_SPECK_MM = 0.8  # a shorter piece of a broken line is left out
_SLIVER_MM2 = 40.0  # so little of a beam, at the edge of a part, is not named


class PlanView(View):
    """One part of a plan. Draw, then name through `labeller()`, then call `finished`.

    Its origin is that of the setting-out. `obstacles` are what names keep off, each with the cost of covering it.
    """

    def __init__(self, index: Index, axes: Axes, part: Part, *, ordinates: bool = True) -> None:
        super().__init__(part.scale)
        self.index, self.part = index, part
        self.window = Polygon(self.at(part.window.exterior.coords))
        self.axes_rad = axes.frame.angle_rad - part.frame.angle_rad
        self.obstacles: list[tuple[Geometry, float]] = []
        self.columns = [column for column in index.design.site.columns if self.shows(column.outline_m)]
        self._faint: list[tuple[LineString, Layer]] = []
        if ordinates:
            centres_m = axes.frame.inward(np.reshape([(each.x_m, each.y_m) for each in self.columns], (-1, 2)))
            names, window_m = [each.name for each in self.columns], axes.frame.inward(part.window.exterior.coords)
            for line in draw_ordinates(self, names, centres_m, window_m, self.axes_rad):
                self.faint(line, Layer.AXIS)
        if self.window.distance(Point(0, 0)) < 1:
            self._origin()
        around = Surroundings(self, index.design.site, self.window, self.at)
        self.obstacles += around.obstacles
        self._named = around.named
        self._match_lines(Polygon(self.at(part.core.exterior.coords)))

    def at(self, world_m: ArrayLike) -> Array:
        """Points of the world on paper."""
        return self.mm(self.part.frame.inward(world_m))

    def shows(self, world_m: ArrayLike) -> bool:
        """Whether the middle of a point or an outline is in the window. Only such things are named."""
        return bool(shapely.intersects_xy(self.part.window, *np.reshape(world_m, (-1, 2)).mean(axis=0)))

    def shape(self, outline_m: ArrayLike, layer: Layer, *, inside: float, edge: float, faint: bool = False) -> Polygon:
        """Draw what the window shows of a polygon. `inside` and `edge` are the costs of a name on it and across it."""
        shape = Polygon(self.at(outline_m))
        if faint:
            self._faint += [(line, layer) for line in parts_within(shape.exterior, self.window)]
        elif not self.part.name or self.window.covers(shape):
            self.path(shape.exterior.coords[:-1], layer, closed=True)
        else:
            for line in parts_within(shape.exterior, self.window):
                self.path(line.coords, layer)
        if self.window.intersects(shape):
            self.obstacles += [(shape, inside), (shape.exterior, edge)]
        return shape

    def faint(self, line_mm: LineString, layer: Layer, cost: float = 0.4) -> None:
        """A line that is broken where a text comes to lie on it."""
        self._faint.append((line_mm, layer))
        self.obstacles.append((line_mm, cost))

    def column(self, column: Column, *, hatched: bool) -> Polygon:
        """Its section, with its centroid marked."""
        shape = self.shape(column.outline_m, Layer.COLUMN, inside=6 if hatched else 1.5, edge=0 if hatched else 2.5)
        if hatched:
            self.shade(self.at(column.outline_m))
        self.cross(self.part.frame.inward((column.x_m, column.y_m)), self.axes_rad)
        return shape

    def footing(self, footing: Footing) -> Polygon:
        """Its base, and the edges of its slopes."""
        if is_sloped(footing):
            base_mm, plateau_mm = (self.at(footing.frame.outward(each_m)) for each_m in rectangles_m(footing))
            for edge in (shapely.LinearRing(plateau_mm), *map(LineString, zip(base_mm, plateau_mm, strict=True))):
                for line in parts_within(edge, self.window):
                    self.faint(line, Layer.HATCH, 0.1)
        return self.shape(footing.outline_m, Layer.FOOTING, inside=0.3, edge=1.7)

    def beam(self, beam: Beam, layer: Layer, *, faint: bool = False) -> Polygon | None:
        """Draw what shows of it between its supports. Returns the longest stretch, if there is any."""
        parts_m = beam.parts_m or [beam.outline_m]
        shapes = [self.shape(part, layer, inside=0.3, edge=1.0, faint=faint) for part in parts_m]
        pieces = ((each, shape) for shape in shapes for each in shapely.get_parts(shape & self.window))
        seen = [each for each, shape in pieces if each.area > min(shape.area / 3, _SLIVER_MM2)]
        return max(seen, key=lambda shape: shape.length, default=None)

    def labeller(self, more: Iterable[tuple[Geometry, float]] = ()) -> Labeller:
        """For the obstacles so far, after `more`."""
        return Labeller(self, [*more, *self.obstacles])

    def label(self, name: str, content: str, height_mm: float = SMALL_MM) -> Text:
        """The text for an element, marked if that fails a check."""
        if name in self.index.failed:
            return Text(f"{content} *", (0, 0), height_mm=height_mm, layer=Layer.ALERT)
        return Text(content, (0, 0), height_mm=height_mm)

    def column_label(self, column: Column, more: str = "") -> Text:
        if column.name in self.index.carrier:
            return self.label(column.name, column.name + more)
        return Text(f"{column.name}{more} SEM FUNDAÇÃO", (0, 0), layer=Layer.ALERT)

    def beside(self, beam: Beam, text: Text, stretch: Polygon) -> list[Text]:
        """Places for a name along a stretch of a beam."""
        along = turned((1, 0), beam.frame.angle_rad - self.part.frame.angle_rad)
        angle_deg = upright_deg(along)
        up = turned((0, beam.width_m / 2 * self.mm_per_m + 2.1), math.radians(angle_deg))
        middle, reach = np.array(stretch.centroid.coords[0]), stretch.length / 4
        return [
            Text(text.content, xy(middle + side * up + slide * reach * along), angle_deg=angle_deg, layer=text.layer)
            for slide in (0, 0.2, -0.2, 0.4, -0.4)
            for side in (1, -1)
        ]

    def finished(self, title: str, labeller: Labeller, clouded: Shown = on_setting_out) -> "PlanView":
        """Name the surroundings, draw the clouds and the faint lines round all the texts, and add north and title."""
        for text, shape, places in self._named:
            labeller.name(text, shape, close=places)
        draw_clouds(self, labeller, clouded)
        self._draw_faint()
        if (north_rad := self.index.design.site.north_rad) is not None:
            self._north(north_rad - self.part.frame.angle_rad)
        self.titled(f"{title} - PARTE {self.part.name}" if self.part.name else title)
        return self

    def _draw_faint(self) -> None:
        texts = [item.text if isinstance(item, Dimension) else item for item, _ in self.items()]
        boxes: Sequence[Polygon] = [Polygon(text.corners) for text in texts if isinstance(text, Text)]
        tree = STRtree(boxes)
        for line, layer in self._faint:
            left = line - shapely.union_all([boxes[at] for at in tree.query(line, predicate="intersects")])
            for piece in shapely.get_parts(left):
                if piece.length > _SPECK_MM:
                    self.path(piece.coords, layer)

    def _origin(self) -> None:
        self.circle((0, 0), 2, Layer.TEXT)
        self.obstacles.append((Point(0, 0).buffer(2), 8.0))
        for name, quarter in (("x", 0), ("y", 1)):
            angle_rad = self.axes_rad + quarter * math.pi / 2
            arrow = turned([(0, 0), (14, 0), (11, 0.9), (11, -0.9), (14, 0)], angle_rad)
            self.path(arrow, Layer.TEXT)
            self.obstacles.append((LineString(arrow), 4.0))
            out = turned((0, 1 if quarter else -1), angle_rad)
            text = Text(name, xy(turned((13, 0), angle_rad) + 4 * out), height_mm=NAME_MM)
            self.text(first_free(self, stepping(text, out)))

    def _match_lines(self, core: Polygon) -> None:
        """Where the next part takes over."""
        for line in parts_within(core.exterior, self.window.buffer(-0.1, join_style="mitre")) if self.part.name else ():
            self.faint(line, Layer.MATCH, 1.0)
            start, end = np.array(max(itertools.pairwise(line.coords), key=lambda ends: math.dist(*ends)))
            text = Text(f"LIMITE DA PARTE {self.part.name}", (0, 0), angle_deg=round(upright_deg(end - start), 3))
            places = [replace(text, at=xy(start + share * (end - start))) for share in np.linspace(0.1, 0.9, 17)]
            self._named.append((text, LineString([start, end]).buffer(1.0, quad_segs=2), places))

    def _north(self, angle_rad: float) -> None:
        """In the corner that the two runs of cumulative dimensions leave."""
        left, bottom, *_ = self.window.bounds
        centre = np.array([min(self.box.left + 16, left - 20), min(self.box.bottom + 16, bottom - 20)])
        while not self.is_free([xy(centre + corner) for corner in ((-15, -15), (15, -15), (15, 15), (-15, 15))]):
            centre -= 3
        self.circle(xy(centre), 7, Layer.TEXT)
        self.shade(centre + turned([(9, 0), (-5, 3), (-2.5, 0), (-5, -3)], angle_rad), solid=True)
        self.text(Text("N", xy(centre + turned((12.5, 0), angle_rad)), height_mm=NAME_MM))
