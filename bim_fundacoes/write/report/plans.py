"""Plans of the whole site, square to the building: its boreholes, or its elements in colours."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from bim_fundacoes.model.design import Element
from bim_fundacoes.model.plane import XY, Array, hull_corners, turned
from bim_fundacoes.write.capacity_colours import WATER
from bim_fundacoes.write.drawings.lettering import width_mm
from bim_fundacoes.write.drawings.sketch import Box, xy
from bim_fundacoes.write.report.blocks import WIDTH_MM, Picture
from bim_fundacoes.write.report.canvas import GREY, INK, TEXT_MM, Canvas, Pen, round_step
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.words import exact
from bim_fundacoes.write.utilisation import FAILED

_LOT = Pen(INK, 0.25, "3 0.8 0.5 0.8")
FULL_MM = 222.0
_MARGIN_MM = 9.0
_LARGEST_MM_PER_M, _COLUMNS_MM_PER_M = 6.0, 3.5
_LEAST_SIDE_MM = 2.8


class Plan(Canvas):
    """The part of the site that the drawings show, and the points `also_m`, as large as `height_mm` allows."""

    def __init__(self, subject: Subject, height_mm: float, also_m: Sequence[XY] = ()) -> None:
        super().__init__()
        site, self._frame = subject.site, subject.axes.frame
        lot = shapely.LinearRing(site.lot_m).intersection(subject.axes.window) if site.lot_m else shapely.Point()
        built = [point for each in (*site.columns, *subject.supports) for point in each.outline_m]
        box = Box.around(self._frame.inward([*built, *also_m, *shapely.get_coordinates(lot).tolist()]))
        fits = (WIDTH_MM - 2 * _MARGIN_MM) / box.width, (height_mm - 2 * _MARGIN_MM) / box.height
        self.mm_per_m = min(*fits, _LARGEST_MM_PER_M)
        self.named: list[Box] = []
        self._corner_m = np.array([box.left, box.bottom])
        for part in shapely.get_parts(lot):
            self.line(points := self.mm(shapely.get_coordinates(part)), _LOT)
            for start, end in pairwise(points):
                strip = shapely.LineString([start, end]).buffer(0.1, cap_style="square")
                self.taken.reserve([xy(corner) for corner in shapely.get_coordinates(strip)[:-1]])
        self._foot(box.width)

    def mm(self, points_m: ArrayLike) -> Array:
        points: Array = (self._frame.inward(points_m) - self._corner_m) * self.mm_per_m
        return points

    def shape(self, outline_m: ArrayLike, pen: Pen) -> None:
        self.line(self.mm(outline_m), pen, closed=True)

    def name(self, content: str, around: Box, height_mm: float, colour: str = INK) -> bool:
        """Beside a box, if there is room where no other of the `named` boxes is nearer."""
        (left, bottom, right, top), wide, high = around, width_mm(content, height_mm) / 2 + 0.6, 0.75 * height_mm + 0.2
        x, y = (left + right) / 2, (bottom + top) / 2
        places = [(x, top + high), (x, bottom - high), (right + wide, y), (left - wide, y)]
        places += [(u, v) for v in (top + high, bottom - high) for u in (x + wide + 0.8, x - wide - 0.8)]
        places += [(u, v) for v in (top + high, bottom - high) for u in (right + wide, left - wide)]
        places += [(x, top + high + 1.2), (x, bottom - high - 1.2), (right + wide + 1.2, y), (left - wide - 1.2, y)]
        others = np.array([box for box in self.named if box != around]).reshape(-1, 4)

        def is_own(at: XY) -> bool:
            label = Box(at[0] - wide, at[1] - high, at[0] + wide, at[1] + high)
            return bool((_gaps_mm(label, others) > _gaps_mm(label, np.array([around])) + 0.15).all())

        return self.text_if_free(content, filter(is_own, places), height_mm, colour)

    def _foot(self, width_m: float) -> None:
        """A scale bar, and the model's axes."""
        step_m = round_step(max(width_m, 2.0), 5)
        self.dimension((0, -9), (step_m * self.mm_per_m, -9), f"{exact(step_m)} m")
        origin = np.array([max(width_m * self.mm_per_m - 8, step_m * self.mm_per_m + 14), -12.0])
        for name, way in (("X", (5, 0)), ("Y", (0, 5))):
            self.arrow(xy(origin), xy(origin + turned(way, -self._frame.angle_rad)), name)


def _gaps_mm(box: Box, others: Array) -> Array:
    apart = np.maximum(np.maximum(others[:, :2] - box[2:], np.array(box[:2]) - others[:, 2:]), 0.0)
    gaps_mm: Array = np.hypot(*apart.T)
    return gaps_mm


def borehole_plan(subject: Subject) -> Picture:
    placed = {borehole.name: borehole.at_m for borehole in subject.site.boreholes if borehole.at_m}
    plan = Plan(subject, 120, list(placed.values()))
    for support in subject.supports:
        plan.shape(support.outline_m, Pen("#b5b5b5", 0.12))
    for column in subject.columns:
        plan.shape(column.outline_m, Pen(GREY, 0.05, fill=GREY))
    for name, at_m in placed.items():
        x, y = xy(plan.mm(at_m))
        plan.circle((x, y), 1.3, Pen(WATER, 0.3, fill="white"))
        plan.circle((x, y), 0.5, Pen(WATER, fill=WATER))
        if not plan.name(name, Box(x - 1.4, y - 1.4, x + 1.4, y + 1.4), 1.9, WATER):
            plan.text(name, (x, y + 3.2), height_mm=1.9, colour=WATER)
    return plan.picture()


def coloured_plan(
    subject: Subject,
    colour: Callable[[Element], str | None],
    notes: Mapping[str, str] | None = None,
    height_mm: float = FULL_MM,
) -> Picture:
    """An element with no colour is left out. Caps and footings get their name and their note where there is room."""
    design, plan = subject.design, Plan(subject, height_mm)
    for beam in design.beams:
        if fill := colour(beam):
            plan.shape(beam.outline_m, Pen(INK, 0.1, fill=fill))
            plan.taken.reserve([xy(corner) for corner in hull_corners(plan.mm(beam.outline_m))])
    for support, zoom in zip(subject.supports, _zooms(subject, plan), strict=True):
        centre = plan.mm((support.x_m, support.y_m))
        outline = centre + zoom * (plan.mm(support.outline_m) - centre)
        plan.line(outline, Pen(INK, 0.1, fill=colour(support) or "none"), closed=True)
        plan.named.append(plan.taken.reserve(Box.around(outline).corners))
        for pile in subject.index.piles_of.get(support.name, ()):
            if fill := colour(pile):
                at = centre + zoom * (plan.mm((pile.x_m, pile.y_m)) - centre)
                plan.circle(xy(at), zoom * plan.mm_per_m * pile.diameter_m / 2, Pen("white", 0.1, fill=fill))
    for collar in design.collars:
        if collar.kind == "collar" and (fill := colour(collar)):
            plan.shape(collar.outline_m, Pen(INK, 0.1, fill=fill))
    for column in subject.columns:
        if column.name not in subject.index.carrier:
            x, y = xy(plan.mm((column.x_m, column.y_m)))
            plan.circle((x, y), 2.4, Pen(FAILED.colour, 0.4))
            plan.shape(column.outline_m, Pen(FAILED.colour, 0.1, fill=FAILED.colour))
            plan.name(column.name, Box(x - 2.6, y - 2.6, x + 2.6, y + 2.6), TEXT_MM, FAILED.colour)
        elif plan.mm_per_m >= _COLUMNS_MM_PER_M:
            plan.shape(column.outline_m, Pen(INK, 0.15))
    size_mm = TEXT_MM if len(plan.named) < 50 else 1.3
    for support, box in zip(subject.supports, plan.named, strict=True):
        if not plan.name(support.name + (notes or {}).get(support.name, ""), box, size_mm):
            plan.name(support.name, box, size_mm)
    return plan.picture()


def _zooms(subject: Subject, plan: Plan) -> list[float]:
    """How much each support is enlarged for its colour to show, short of half way to the next."""
    shapes = [shapely.Polygon(plan.mm(each.outline_m)) for each in subject.supports]
    gaps_mm = np.full(len(shapes), np.inf)
    if len(shapes) > 1:
        (found, _), apart_mm = shapely.STRtree(shapes).query_nearest(shapes, return_distance=True, exclusive=True)
        gaps_mm[found] = apart_mm
    sides_mm = [sorted((box.width, box.height)) for box in (Box(*shape.bounds) for shape in shapes)]
    return [
        max(min(_LEAST_SIDE_MM / short, 1 + 0.6 * gap / long), 1.0)
        for (short, long), gap in zip(sides_mm, gaps_mm.tolist(), strict=True)
    ]
