"""The setting-out plan (planta de locação): lot, axes, foundations, columns and boreholes, each named."""

import math

import numpy as np
from numpy.typing import ArrayLike
from shapely import Geometry, LineString, Point, Polygon

from bim_fundacoes.model.design import Beam, Footing, Pile
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.axes import ORDINATES_MM, Axes, draw_ordinates
from bim_fundacoes.write.drawings.groups import Index, size_key
from bim_fundacoes.write.drawings.labels import Labeller, first_free, stepping, upright_deg, within
from bim_fundacoes.write.drawings.legend import PULLED, borehole_symbol, pile_symbol, pile_symbols
from bim_fundacoes.write.drawings.lettering import NAME_MM, SMALL_MM, cm, decimal, level
from bim_fundacoes.write.drawings.sheet import A0, STANDARD_PAPERS
from bim_fundacoes.write.drawings.sketch import Box, Layer, Text, xy
from bim_fundacoes.write.drawings.surroundings import Surroundings
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.footing_body import is_sloped, plan_size_m, rectangles_m
from bim_fundacoes.write.pile_body import is_pulled, is_raked

_MARGIN_MM = 20.0  # between the window and the cumulative dimensions
_HALO_MM = 1.5


def site_plan(index: Index, axes: Axes) -> View:
    """Its origin is that of the axes, and its directions are the model's."""
    return _Plan(index, axes).drawn()


def _scale(axes: Axes) -> int:
    """1:50 or 1:75 on a standard sheet, else 1:100 if it goes on the A0 roll, else 1:200."""
    corners_m = axes.frame.inward(axes.window.exterior.coords)

    def box(scale: int) -> Box:
        low, high = corners_m.min(axis=0) * 1000 / scale, corners_m.max(axis=0) * 1000 / scale
        labelled = Box(*(low - _MARGIN_MM - ORDINATES_MM - 25), *(high + _MARGIN_MM))
        return Box.around(turned(labelled.corners, axes.frame.angle_rad))

    for scale in (50, 75):
        if any(paper.holds(box(scale), 0) for paper in STANDARD_PAPERS):
            return scale
    return 100 if min(box(100).width + A0.width_mm - A0.room_mm[0], box(100).height) <= A0.room_mm[1] else 200


class _Plan:
    def __init__(self, index: Index, axes: Axes) -> None:
        self._index, self._design, self._axes = index, index.design, axes
        self._view = View(_scale(axes))
        self._obstacles: list[tuple[Geometry, float]] = []

    def drawn(self) -> View:
        design, view = self._design, self._view
        self._obstacles += [(LineString(line), 0.6) for line in draw_ordinates(view, design, self._axes, _MARGIN_MM)]
        self._origin()
        around = Surroundings(view, design.site, self._axes.window, self._mm)
        self._obstacles += around.obstacles
        beams = [self._beam(beam) for beam in design.beams]
        caps = [self._outline(cap.outline_m, Layer.CAP, inside=0.3, edge=1.7) for cap in design.caps]
        footings = [self._footing(footing) for footing in design.footings]
        collars = [self._outline(each.outline_m, Layer.COLLAR, inside=1, edge=1) for each in design.collars]
        for pile in filter(is_raked, design.piles):
            self._rake(pile)
        piles, symbols = [], pile_symbols(design)
        for pile in design.piles:
            centre, radius = self._mm((pile.x_m, pile.y_m)), pile.diameter_m / 2 * view.mm_per_m
            piles.append(pile_symbol(view, centre, radius, symbols[size_key(pile)][0], pile, Layer.PILE))
        boreholes = [
            (f"{borehole.name} ({level(borehole.mouth_m)})", borehole_symbol(view, self._mm(at_m), Layer.BOREHOLE))
            for borehole in design.site.boreholes
            if (at_m := borehole.at_m) and self._axes.window.covers(Point(at_m))
        ]
        self._obstacles += [(shape, 8.0) for shape in (*piles, *(shape for _, shape in boreholes))]
        columns = [self._outline(column.outline_m, Layer.COLUMN, inside=6, edge=0) for column in design.site.columns]
        for column in design.site.columns:
            view.shade(self._mm(column.outline_m))
            view.cross(self._mm((column.x_m, column.y_m)) / view.mm_per_m, self._axes.frame.angle_rad)

        # A name that comes close to another pile would be read as that pile's.
        labeller = Labeller(view, [*((shape.buffer(_HALO_MM, quad_segs=2), 2.0) for shape in piles), *self._obstacles])
        for number, (pile, shape) in enumerate(zip(design.piles, piles, strict=True)):
            rake = f" {decimal(math.degrees(pile.rake_rad), 1).removesuffix(',0')}°" * is_raked(pile)
            labeller.name(self._label(pile.name, pile.name + rake + f" {PULLED}" * is_pulled(pile)), shape, own=number)
        for column, shape in zip(design.site.columns, columns, strict=True):
            if column.name in self._index.carrier:
                labeller.name(self._label(column.name, column.name), shape)
            else:
                labeller.name(Text(f"{column.name} SEM FUNDAÇÃO", (0, 0), layer=Layer.ALERT), shape)
        for cap, shape in zip(design.caps, caps, strict=True):
            labeller.name(self._label(cap.name, cap.name, NAME_MM if view.scale == 50 else SMALL_MM), shape)
        for footing, shape in zip(design.footings, footings, strict=True):
            quarters = round((footing.angle_rad - self._axes.frame.angle_rad) / (math.pi / 2))
            size = "x".join(map(cm, plan_size_m(footing)[:: -1 if quarters % 2 else 1]))
            text = self._label(footing.name, f"{footing.name} {size} ({level(footing.bottom_m)})")
            labeller.name(text, shape, close=within(text, shape))
        for collar, shape in zip(design.collars, collars, strict=True):
            if collar.kind == "collar" or collar.name in self._index.failed:
                labeller.name(self._label(collar.name, collar.name), shape)
        for beam, shape in zip(design.beams, beams, strict=True):
            top = f" (topo {level(beam.top_m)})" if design.footings else ""
            text = self._label(beam.name, f"{beam.name} {cm(beam.width_m)}x{cm(beam.height_m)}{top}")
            labeller.name(text, shape, close=self._beside(beam, text, shape))
        for name, shape in boreholes:
            labeller.name(Text(name, (0, 0)), shape)
        for text, shape, places in around.named:
            labeller.name(text, shape, close=places)
        return view.titled("PLANTA DE LOCAÇÃO")

    def _mm(self, world_m: ArrayLike) -> Array:
        return self._view.mm(np.asarray(world_m) - (self._axes.frame.x_m, self._axes.frame.y_m))

    def _label(self, name: str, content: str, height_mm: float = SMALL_MM) -> Text:
        if name in self._index.failed:
            return Text(f"{content} *", (0, 0), height_mm=height_mm, layer=Layer.ALERT)
        return Text(content, (0, 0), height_mm=height_mm)

    def _outline(self, outline_m: ArrayLike, layer: Layer, *, inside: float, edge: float) -> Polygon:
        """Draw a polygon. `inside` and `edge` are the costs of a label on it and of one across its edge."""
        points = self._mm(outline_m)
        self._view.path(points, layer, closed=True)
        shape = Polygon(points)
        self._obstacles += [(shape, inside), (shape.exterior, edge)]
        return shape

    def _footing(self, footing: Footing) -> Polygon:
        if is_sloped(footing):
            base_mm, plateau_mm = (self._mm(footing.frame.outward(each_m)) for each_m in rectangles_m(footing))
            self._view.path(plateau_mm, Layer.HATCH, closed=True)
            for hip_mm in zip(base_mm, plateau_mm, strict=True):
                self._view.path(hip_mm, Layer.HATCH)
        return self._outline(footing.outline_m, Layer.FOOTING, inside=0.3, edge=1.7)

    def _rake(self, pile: Pile) -> None:
        """An arrow at its head, and its axis as far as its toe."""
        view = self._view
        head_mm, toe_mm = self._mm([(pile.x_m, pile.y_m), pile.toe_m])
        view.rake_arrow(head_mm / view.mm_per_m, pile, 0.0)
        view.path([head_mm, toe_mm], Layer.HIDDEN)
        view.pile(toe_mm / view.mm_per_m, pile, Layer.HIDDEN, 0.0)
        self._obstacles.append((LineString([head_mm, toe_mm]).buffer(0.8, quad_segs=1), 2.0))

    def _beam(self, beam: Beam) -> Polygon:
        """Draw what shows of a beam between the caps, and return the longest part."""
        if self._design.footings:  # too wide for the eye to carry a strap across them to its column
            self._outline(beam.outline_m, Layer.HIDDEN, inside=0.6, edge=0.6)
        parts = [self._outline(part, Layer.BEAM, inside=0.3, edge=1.0) for part in beam.parts_m or [beam.outline_m]]
        return max(parts, key=lambda part: part.length)

    def _beside(self, beam: Beam, text: Text, part: Polygon) -> list[Text]:
        along = turned((1, 0), beam.frame.angle_rad)
        angle_deg = upright_deg(along)
        up = turned((0, beam.width_m / 2 * self._view.mm_per_m + 2.1), math.radians(angle_deg))
        middle, reach = np.array(part.centroid.coords[0]), part.length / 4
        return [
            Text(text.content, xy(middle + side * up + slide * reach * along), angle_deg=angle_deg, layer=text.layer)
            for slide in (0, 0.2, -0.2, 0.4, -0.4)
            for side in (1, -1)
        ]

    def _origin(self) -> None:
        view = self._view
        view.circle((0, 0), 2, Layer.TEXT)
        self._obstacles.append((Point(0, 0).buffer(2), 8.0))
        for name, quarter in (("x", 0), ("y", 1)):
            arrow = [(0, 0), (14, 0), (11, 0.9), (11, -0.9), (14, 0)]
            angle_rad = self._axes.frame.angle_rad + quarter * math.pi / 2
            view.path(turned(arrow, angle_rad), Layer.TEXT)
            out = turned((0, 1 if quarter else -1), angle_rad)
            view.text(
                first_free(view, stepping(Text(name, xy(turned((13, 0), angle_rad) + 4 * out), height_mm=NAME_MM), out))
            )
