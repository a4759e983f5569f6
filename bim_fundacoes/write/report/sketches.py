"""The sketch of one element: its plan and its elevation, in its own axes, with its main bars."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from bim_fundacoes.model.design import Beam, Cap, Collar, Footing, Pile
from bim_fundacoes.model.plane import Array, as_outline, largest_part, turned
from bim_fundacoes.write.drawings.lettering import cm, width_mm
from bim_fundacoes.write.drawings.sketch import Box, xy
from bim_fundacoes.write.footing_body import rectangles_m
from bim_fundacoes.write.pile_body import corners_m, drift, is_square, stretches
from bim_fundacoes.write.report.blocks import Picture
from bim_fundacoes.write.report.canvas import GREY, INK, TEXT_MM, THIN, Canvas, Pen
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.words import level, number

_CONCRETE = Pen(INK, 0.25, fill="#f1f1f1")
_COLUMN = Pen(INK, 0.18, fill="#b9b9b9")
_OTHER = Pen(GREY, 0.15, "1 0.6")
_PILE = Pen(GREY, 0.18, fill="#e0e0e0")
_BAR = Pen("#b3200c", 0.2)
_MAIN = ("tie", "top", "bottom", "longitudinal")
_STUB_MM = 6.0  # of a column above, or of a pile below
Body = Cap | Footing | Collar | Beam


class _Views:
    """Of one element, at one scale."""

    def __init__(self, subject: Subject, element: Body) -> None:
        self.subject, self.element, self.frame = subject, element, element.frame
        index = subject.index
        self.piles = index.piles_of.get(element.name, [])
        self.supports = [index.supports[name] for name in element.supports] if isinstance(element, Beam) else []
        self.columns = subject.columns_on(element)
        outlines = [element.outline_m, *(each.outline_m for each in (*self.supports, *self.columns))]
        whole = Box.around(self.frame.inward(np.concatenate(outlines)))
        room = (150.0, 40.0) if isinstance(element, Beam) else (64.0, 58.0)
        tall_m = max([element.top_m, *(each.base_m for each in self.columns)]) - element.bottom_m
        self.scale = min(room[0] / whole.width, room[1] / whole.height, 45 / tall_m, 45.0)
        self.whole = Box(*(self.scale * side for side in whole))
        self.own = Box.around(self.mm(element.outline_m))

    def mm(self, points_m: ArrayLike) -> Array:
        return self.frame.inward(points_m) * self.scale

    def z(self, level_m: float) -> float:
        return (level_m - self.element.top_m) * self.scale

    def _canvas(self) -> Canvas:
        """A beam's plan stands over its elevation."""
        canvas = Canvas()
        if isinstance(self.element, Beam):
            canvas.reach((self.whole.left - 10, 0))
            canvas.reach((self.whole.right + 10, 0))
        return canvas

    def _heads(self) -> list[tuple[Beam, Array]]:
        """The straps that bring it its columns, each with the part of its outline that is in view."""
        straps = [beam for beam in self.subject.design.beams if self.element.name in {x.cap for x in beam.heads}]
        view = shapely.box(*self.whole).buffer(1.5, join_style="mitre")
        parts = ((beam, shapely.Polygon(self.mm(beam.outline_m)).intersection(view)) for beam in straps)
        return [(beam, np.array(as_outline(largest_part(part)))) for beam, part in parts if part.area]

    def plan(self) -> Picture:
        canvas, element, own = self._canvas(), self.element, self.own
        canvas.line(self.mm(element.outline_m), _CONCRETE, closed=True)
        if isinstance(element, Footing):
            base, plateau = (self.scale * each for each in rectangles_m(element))
            canvas.line(plateau, THIN, closed=True)
            for edge in zip(base, plateau, strict=True):
                canvas.line(edge, THIN)
        for support in self.supports:
            canvas.line(self.mm(support.outline_m), _OTHER, closed=True)
        for _, part in self._heads():
            canvas.line(part, _OTHER, closed=True)
        for column in self.columns:
            if (collar := self.subject.index.collar_under.get(column.name)) and collar is not element:
                canvas.line(self.mm(collar.outline_m), THIN, closed=True)
            canvas.line(self.mm(column.outline_m), _COLUMN, closed=True)
        for pile in self.piles:
            centre = self.mm((pile.x_m, pile.y_m))
            if is_square(pile):
                canvas.line(centre + self.scale * corners_m(pile, self.frame.angle_rad), _OTHER, closed=True)
            else:
                canvas.circle(xy(centre), self.scale * pile.diameter_m / 2, _OTHER)
            if len(self.piles) > 1:
                canvas.text_if_free(pile.name.rpartition("-")[2], [xy(centre)], colour="#1f3a5f")
        for column in self.columns:
            box = Box.around(self.mm(column.outline_m))
            x, y = (box.left + box.right) / 2, (box.bottom + box.top) / 2
            half = width_mm(column.name, TEXT_MM) / 2 + 0.5
            inside = [(x, y)] * (box.width > 2 * half and box.height > 2.6)
            beside = [(x, box.top + 1.6), (box.right + half + 0.4, y), (x, box.bottom - 1.6)]
            canvas.text_if_free(column.name, inside + (beside if box.width > box.height else beside[1:] + beside[:1]))
        low, left = self.whole.bottom - 4.5, self.whole.left - 3.5
        canvas.dimension((own.left, low), (own.right, low), cm(own.width / self.scale))
        canvas.dimension((left, own.bottom), (left, own.top), cm(own.height / self.scale))
        if not isinstance(element, Beam):
            origin = np.array([self.whole.right + 9, self.whole.bottom + 2])
            for name, way in (("X", (4.5, 0)), ("Y", (0, 4.5))):
                canvas.arrow(xy(origin), xy(origin + turned(way, -self.frame.angle_rad)), name)
        return canvas.picture()

    def elevation(self) -> Picture:
        canvas, element, own = self._canvas(), self.element, self.own
        foot = self.z(element.bottom_m)
        for column in self.columns:
            box, base = Box.around(self.mm(column.outline_m)), max(self.z(column.base_m), 0.0)
            canvas.box(Box(box.left, base, box.right, base + _STUB_MM), _COLUMN)
            if base > 0.1:
                under = self.subject.index.collar_under.get(column.name)
                neck = Box.around(self.mm(under.outline_m)) if under else box
                canvas.box(Box(neck.left, 0, neck.right, base), _OTHER)
        if isinstance(element, Footing):
            (left, _), _, (right, _), _ = self.scale * rectangles_m(element)[1]
            rim = foot + self.scale * element.edge_height_m
            outline = [(own.left, foot), (own.right, foot), (own.right, rim), (right, 0), (left, 0), (own.left, rim)]
            canvas.line(outline, _CONCRETE, closed=True)
        else:
            canvas.box(Box(own.left, foot, own.right, 0), _CONCRETE)
        for beam, part in self._heads():
            canvas.box(Box(part[:, 0].min(), self.z(beam.bottom_m), part[:, 0].max(), self.z(beam.top_m)), _OTHER)
        for pile in self.piles:
            x, half = self.mm((pile.x_m, pile.y_m))[0], self.scale * pile.diameter_m / 2
            head, lean = self.z(pile.cutoff_m), _STUB_MM * drift(pile, self.frame.angle_rad)[0]
            toe = head - _STUB_MM
            canvas.line([(x - half + lean, toe), (x - half, head), (x + half, head), (x + half + lean, toe)], _PILE)
        for support in self.supports:
            box = Box.around(self.mm(support.outline_m))
            canvas.box(Box(box.left, self.z(support.bottom_m), box.right, self.z(support.top_m)), _OTHER)
            canvas.text(support.name, ((box.left + box.right) / 2, self.z(support.bottom_m) - 2))
        self._bars(canvas)
        self._chain(canvas, foot)
        canvas.dimension((self.whole.left - 3.5, foot), (self.whole.left - 3.5, 0), cm(element.height_m))
        canvas.text(level(element.top_m), (self.whole.right + 1.5, 0), "left", colour=GREY)
        return canvas.picture()

    def _bars(self, canvas: Canvas) -> None:
        lines = {
            tuple(map(tuple, (self.scale * place.outward(bar.points_m)[:, ::2]).round(1).tolist())): None
            for bar in self.element.bars
            if bar.role in _MAIN or not any(each.role in _MAIN for each in self.element.bars)
            for place in bar.places
            if bar.role != "starter"
        }
        for points in lines:
            canvas.line(points, _BAR)

    def _chain(self, canvas: Canvas, foot: float) -> None:
        """Along a beam: from its start to the centres of its supports, and to its end."""
        if isinstance(self.element, Beam):
            centres = [self.mm((each.x_m, each.y_m))[0] for each in self.supports]
            stops = sorted({round(x, 3) for x in (0.0, *centres, self.scale * self.element.length_m)})
            y = min(foot, *(self.z(each.bottom_m) for each in self.supports)) - 7.5
            for start, end in pairwise(stops):
                canvas.dimension((start, y), (end, y), cm(round((end - start) / self.scale, 3)))


def sketches(subject: Subject, element: Body) -> list[Picture]:
    views = _Views(subject, element)
    return [views.plan(), views.elevation()]


def pile_sketch(pile: Pile) -> Picture:
    """Laid on its side, head to the left. Its width is not to scale."""
    canvas, scale = Canvas(), 135 / (pile.length_m + pile.anchorage_m)
    for stretch in stretches(pile):
        half = 3 * stretch.width_m / pile.diameter_m
        canvas.box(Box(scale * stretch.from_m, -half, scale * stretch.to_m, half), _CONCRETE)
    end = scale * pile.length_m
    canvas.dimension((0, -8.5), (end, -8.5), f"L = {number(pile.length_m, 2)} m")
    if pile.bars:
        for y in (-1.7, 1.7):
            canvas.line([(-scale * pile.anchorage_m, y), (scale * pile.cage_length_m, y)], Pen(_BAR.colour, 0.35))
        canvas.dimension((0, 5), (scale * pile.cage_length_m, 5), f"gaiola: {number(pile.cage_length_m, 2)} m")
    if pile.socket_m:
        canvas.dimension((end - scale * pile.socket_m, 10), (end, 10), f"rocha: {number(pile.socket_m, 2)} m")
    left = -scale * pile.anchorage_m - 1.5
    _lines(canvas, ("C.A.", level(pile.cutoff_m)), left - 5)
    _lines(canvas, ("Ponta", level(pile.tip_m)), end + 7)
    return canvas.picture()


def _lines(canvas: Canvas, lines: Iterable[str], x: float) -> None:
    for k, line in enumerate(lines):
        canvas.text(line, (x, 1.4 - 2.8 * k))
