"""The setting-out plan (planta de locação): lot, axes, piles, caps, beams, columns and boreholes, each named."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry, LineString, Point, Polygon

from bim_fundacoes.model.design import Beam, Design, Pile
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.axes import ORDINATES_MM, Axes, corner_name, draw_ordinates
from bim_fundacoes.write.drawings.groups import Index, size_key
from bim_fundacoes.write.drawings.heading import FAILS
from bim_fundacoes.write.drawings.labels import Labeller, first_free, stepping, upright_deg
from bim_fundacoes.write.drawings.lettering import NAME_MM, SMALL_MM, cm, decimal, level, shortened
from bim_fundacoes.write.drawings.sheet import A0, COLUMN_MM, STANDARD_PAPERS
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text, xy
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.pile_body import corners_m, is_pulled, is_square
from bim_fundacoes.write.pile_kinds import section_name, type_title

_MARGIN_MM = 20.0  # between the window and the cumulative dimensions
_HALO_MM = 1.5
_PULLED = "(T)"
_QUADRANTS = (0b0000, 0b0101, 0b0001, 0b0011, 0b0111, 0b1111, 0b1010, 0b0010, 0b0100, 0b1000, 0b0110, 0b1100)
_SHORTEST_NAMED_SIDE_MM = 45.0


def _symbols(design: Design) -> dict[Hashable, tuple[int, Pile]]:
    """For each type and section, the number of its symbol and one of its piles."""
    piles = {size_key(pile): pile for pile in design.piles}
    return {key: (number, piles[key]) for number, key in enumerate(sorted(piles))}


def _pile_symbol(sketch: Sketch, centre_mm: Array, radius_mm: float, number: int, pile: Pile, layer: Layer) -> Polygon:
    """Its section with a cross, and with other quadrants filled for each size. Returns the paper that it takes.

    A square holds its inscribed circle, so that every pile has a centre to snap to.
    """
    square = is_square(pile)
    angle_rad = pile.angle_rad if square else 0.0
    for quadrant in range(4):
        if _QUADRANTS[number % len(_QUADRANTS)] >> quadrant & 1:
            angles = angle_rad + np.linspace(quadrant, quadrant + 1, 7) * math.pi / 2
            arc = radius_mm * np.column_stack([np.cos(angles), np.sin(angles)])
            arc = np.array([arc[0], arc[0] + arc[-1], arc[-1]]) if square else arc
            sketch.shade(centre_mm + np.vstack([(0, 0), arc]), solid=True)
    sketch.circle(xy(centre_mm), radius_mm, Layer.HATCH if square else layer)
    arms = np.array([(-1, 0), (1, 0), (0, 0), (0, 1), (0, -1)])
    sketch.path(centre_mm + radius_mm * turned(arms, angle_rad), Layer.DIMENSION)
    if not square:
        return Point(centre_mm).buffer(radius_mm + 0.2, quad_segs=4)
    corners = centre_mm + corners_m(pile) * 2 * radius_mm / pile.diameter_m
    sketch.path(corners, layer, closed=True)
    return Polygon(corners).buffer(0.2, join_style="mitre")


def _borehole_symbol(sketch: Sketch, centre_mm: Array, layer: Layer) -> Polygon:
    """A triangle round a dot, which cannot be taken for a pile."""
    corners = centre_mm + np.array([(0, -3.2), (2.8, 1.6), (-2.8, 1.6)])
    sketch.path(corners, layer, closed=True)
    sketch.dots([centre_mm], 0.6, layer)
    return Polygon(corners)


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
        corners = self._lot()
        beams = [self._beam(beam) for beam in design.beams]
        caps = [self._outline(cap.outline_m, Layer.CAP, inside=0.3, edge=1.7) for cap in design.caps]
        piles, symbols = [], _symbols(design)
        for pile in design.piles:
            centre, radius = self._mm((pile.x_m, pile.y_m)), pile.diameter_m / 2 * view.mm_per_m
            piles.append(_pile_symbol(view, centre, radius, symbols[size_key(pile)][0], pile, Layer.PILE))
        boreholes = [
            (f"{borehole.name} ({level(borehole.mouth_m)})", _borehole_symbol(view, self._mm(at_m), Layer.BOREHOLE))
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
            labeller.name(self._label(pile.name, pile.name + f" {_PULLED}" * is_pulled(pile)), shape, own=number)
        for column, shape in zip(design.site.columns, columns, strict=True):
            if column.name in self._index.carrier:
                labeller.name(self._label(column.name, column.name), shape)
            else:
                labeller.name(Text(f"{column.name} SEM FUNDAÇÃO", (0, 0), layer=Layer.ALERT), shape)
        for cap, shape in zip(design.caps, caps, strict=True):
            labeller.name(self._label(cap.name, cap.name, NAME_MM if view.scale == 50 else SMALL_MM), shape)
        for beam, shape in zip(design.beams, beams, strict=True):
            text = self._label(beam.name, f"{beam.name} {cm(beam.width_m)}x{cm(beam.height_m)}")
            labeller.name(text, shape, close=self._beside(beam, text, shape))
        for name, shape in (*boreholes, *corners):
            labeller.name(Text(name, (0, 0)), shape)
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

    def _beam(self, beam: Beam) -> Polygon:
        """Draw what shows of a beam between the caps, and return the longest part."""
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

    def _lot(self) -> Sequence[tuple[str, Polygon]]:
        """Draw the boundary inside the window, and return its corners with their names."""
        if not (lot_m := self._design.site.lot_m):
            return []
        view, points = self._view, self._mm(lot_m)
        window = Polygon(self._mm(self._axes.window.exterior.coords))
        ring = shapely.LinearRing(points)
        if window.covers(ring):
            view.path(points, Layer.LOT, closed=True)
        self._obstacles.append((ring, 2.0))
        for start, end in zip(points, np.roll(points, -1, axis=0), strict=True):
            shown = LineString([start, end]).intersection(window)
            if shown.length and not window.covers(ring):
                view.path(shown.coords, Layer.LOT)
            if shown.length >= _SHORTEST_NAMED_SIDE_MM:
                length_mm = math.dist(start, end)
                out = turned((end - start) / length_mm, -math.pi / 2 if ring.is_ccw else math.pi / 2)
                content = f"DIVISA {decimal(length_mm / view.mm_per_m, 2)} m"
                text = Text(content, xy(shown.centroid.coords[0] + 12 * out), angle_deg=upright_deg(end - start))
                view.text(first_free(view, stepping(text, out)))
        corners = [(corner_name(number), Point(point)) for number, point in enumerate(points)]
        return [(name, point.buffer(1.5, quad_segs=2)) for name, point in corners if window.covers(point)]


def legend(design: Design) -> Sketch:
    """Every symbol and prefix on the plan."""
    sketch, rows = Sketch(), []
    sketch.text(Text("LEGENDA", (0, 7), "left", NAME_MM))
    for number, pile in _symbols(design).values():
        _pile_symbol(sketch, np.array([6.0, -6.5 * number]), 2.5, number, replace(pile, angle_rad=0.0), Layer.TEXT)
        rows.append(shortened(f"E: {type_title(pile.type)} {section_name(pile)}", COLUMN_MM - 20))
    if any(map(is_pulled, design.piles)):
        sketch.text(Text(_PULLED, (6, -6.5 * len(rows))))
        rows.append("Estaca tracionada")
    if any(borehole.at_m for borehole in design.site.boreholes):
        _borehole_symbol(sketch, np.array([6.0, -6.5 * len(rows)]), Layer.TEXT)
        rows.append("Sondagem (nível da boca); N.A. é o nível da água")
    for layer, meaning in (
        (Layer.COLUMN, "Pilar, com o centro marcado"),
        (Layer.CAP, "B: bloco"),
        (Layer.BEAM, "VE: viga de equilíbrio; VB: viga de travamento (largura x altura)"),
        (Layer.LOT, "Divisa; D: vértice"),
        (Layer.AXIS, "Eixo de pilares, até a sua cota acumulada"),
    ):
        if (layer is Layer.LOT and not design.site.lot_m) or (layer is Layer.BEAM and not design.beams):
            continue
        y = -6.5 * len(rows)
        if half := {Layer.COLUMN: 1.5, Layer.CAP: 2.2, Layer.BEAM: 0.8}.get(layer):
            sketch.path(Box(0, y - half, 12, y + half).corners, layer, closed=True)
        else:
            sketch.path([(0, y), (12, y)], layer)
        if layer is Layer.COLUMN:
            sketch.shade(Box(0, y - 1.5, 12, y + 1.5).corners)
        rows.append(meaning)
    if design.failures:
        sketch.text(Text("*", (6, -6.5 * len(rows)), layer=Layer.ALERT))
        rows.append(f"{FAILS} a alguma verificação: não executar")
    for row, meaning in enumerate(rows):
        sketch.text(Text(meaning, (16, -6.5 * row), "left"))
    return sketch
