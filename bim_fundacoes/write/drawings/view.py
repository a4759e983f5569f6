"""A sketch at a scale: metres in, with dimensions, levels and a title."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.plane import XY, Array, turned
from bim_fundacoes.write.drawings.groups import millimetres
from bim_fundacoes.write.drawings.labels import first_free, stepping, upright_deg
from bim_fundacoes.write.drawings.lettering import NAME_MM, cm, width_mm
from bim_fundacoes.write.drawings.sketch import Box, Dimension, Layer, Sketch, Text, xy
from bim_fundacoes.write.pile_body import corners_m, is_raked, is_square

DIMENSION_ROW_MM = 7.0
_TEXT_OFF_LINE_MM = 2.1
_CROWDED_M = 0.0025


class View(Sketch):
    """A sketch of something at 1:`scale`, whose origin is the paper's."""

    def __init__(self, scale: int) -> None:
        super().__init__()
        self.scale = scale
        self.mm_per_m = 1000 / scale
        self.cut_points_mm: list[XY] = []  # which leaders keep out of line with

    def mm(self, points_m: ArrayLike) -> Array:
        """Points or lengths on paper."""
        points_mm: Array = np.asarray(points_m, dtype=float) * self.mm_per_m
        return points_mm

    def outline(self, points_m: ArrayLike, layer: Layer) -> None:
        self.path(self.mm(points_m), layer, closed=True)

    def line(self, points_m: ArrayLike, layer: Layer) -> None:
        self.path(self.mm(points_m), layer)

    def pile(self, centre_m: ArrayLike, pile: Pile, layer: Layer, angle_rad: float) -> None:
        """Its section, in a view whose horizontal is turned `angle_rad` from the world's."""
        if is_square(pile):
            self.outline(corners_m(pile, angle_rad) + np.asarray(centre_m), layer)
        else:
            self.circle(xy(self.mm(centre_m)), pile.diameter_m / 2 * self.mm_per_m, layer)

    def rake_arrow(self, centre_m: ArrayLike, pile: Pile, angle_rad: float) -> None:
        """From the head of a raked pile towards its toe, in a view turned as for `pile`."""
        if is_raked(pile):
            reach = pile.diameter_m / 2 * self.mm_per_m + 5
            arrow = [(0, 0), (reach, 0), (reach - 2.5, 0.8), (reach - 2.5, -0.8), (reach, 0)]
            self.path(self.mm(centre_m) + turned(arrow, pile.azimuth_rad - angle_rad), Layer.TEXT)

    def cross(self, centre_m: ArrayLike, angle_rad: float = 0.0) -> None:
        arms = turned([(-1.2, 0), (1.2, 0), (0, 0), (0, 1.2), (0, -1.2)], angle_rad)
        self.path(self.mm(centre_m) + arms, Layer.DIMENSION)

    def measure(
        self, start_m: ArrayLike, end_m: ArrayLike, offset_mm: float, caption: str = "", crossed: Iterable[float] = ()
    ) -> None:
        """Dimension a distance on a line `offset_mm` to its left. A caption replaces the figure.

        The figure keeps off the lines that will cross it, which are `crossed` metres from the start.
        """
        start, end = self.mm(start_m), self.mm(end_m)
        span_mm = math.dist(start, end)
        along = (end - start) / span_mm
        left = np.array([-along[1], along[0]])
        angle_deg = upright_deg(along)
        up = turned((0, 1), math.radians(angle_deg))
        content = caption or cm(span_mm / self.mm_per_m)
        middle = start + _clear_of(self.mm(list(crossed)), span_mm, width_mm(content) + 1) * along + offset_mm * left
        text = Text(content, xy(middle + _TEXT_OFF_LINE_MM * up), angle_deg=angle_deg)
        out = left * math.copysign(1, offset_mm)
        spaced = None  # with room at each end, or a 13 beside a 7 reads 13,7
        if width_mm(content) + 1 > span_mm:  # clear of the extension lines, beyond their ends
            spaced = first_free(self, stepping(replace(text, content=f" {content} ", at=xy(middle + 3.2 * out)), out))
            text = replace(spaced, content=content)
        base = xy(start + offset_mm * left)
        self.dimension(
            Dimension(xy(start), xy(end), base, first_free(self, stepping(text, out)), self.scale, not caption)
        )
        if spaced:
            self.reserve(spaced.corners)

    def chains(
        self, side: Literal["below", "left"], edge_m: float, *rows_m: Iterable[float], clear: bool = False
    ) -> None:
        """Rows of chained dimensions off an edge, each beyond all that is drawn. A repeated row is left out.

        With `clear` the extension lines too start beyond all that is drawn.
        """
        if clear:
            edge_m = (self.box.bottom if side == "below" else self.box.left) / self.mm_per_m
        rows = list(dict.fromkeys(tuple(_distinct(row_m)) for row_m in rows_m))
        for number, stations in enumerate(rows):
            if any(len(other) == len(stations) and np.allclose(other, stations, atol=1e-3) for other in rows[:number]):
                continue
            later_m = np.array([station for row in rows[number + 1 :] for station in row])
            reach_mm = self.box.bottom if side == "below" else self.box.left
            lines_mm = np.array([[(at, edge_m * self.mm_per_m), (at, reach_mm)] for at in self.mm(stations)])
            if self._in_the_way(lines_mm if side == "below" else lines_mm[..., ::-1]):
                edge_m = reach_mm / self.mm_per_m
            offset_mm = edge_m * self.mm_per_m - reach_mm + DIMENSION_ROW_MM - (side == "left") * 3
            for start, end in itertools.pairwise(stations):
                if side == "below":
                    self.measure((start, edge_m), (end, edge_m), -offset_mm, crossed=later_m - start)
                else:
                    self.measure((edge_m, start), (edge_m, end), offset_mm, crossed=later_m - start)

    def _in_the_way(self, lines_mm: Array) -> bool:
        """Whether these extension lines must give way, and with those of the later rows start beyond what is drawn."""
        return False

    def level_marks(self, edge_m: float, levels: Iterable[tuple[float, str]]) -> None:
        """For each height, a triangle and a text, to the left of all that is drawn so far."""
        tip = self.box.left - 3
        for height_m, content in levels:
            x, y = xy(self.mm((edge_m, height_m)))
            self.path([(x - 1, y), (tip, y), (tip - 1.2, y + 2), (tip + 1.2, y + 2), (tip, y)], Layer.DIMENSION)
            self.text(first_free(self, stepping(Text(content, (tip - 2, y + 1.5), "right"), np.array([0.0, -1.0]))))

    def cut_mark(self, name: str, start_mm: XY, end_mm: XY) -> None:
        """Where a section is taken: a stroke and an arrow at each end, looking to the left of the line."""
        start, end = np.array(start_mm), np.array(end_mm)
        along = (end - start) / math.dist(start_mm, end_mm)
        look = np.array([-along[1], along[0]])
        for tip, out in ((start, -along), (end, along)):
            foot = tip + 4 * out
            head = foot + 3.5 * look
            self.path([tip, foot, head, head - 1.5 * look - 0.6 * out, head - 1.5 * look + 0.6 * out, head], Layer.TEXT)
            self.cut_points_mm += [xy(foot), xy(head + 2.2 * look)]
            self.reserve(Box.around([tip, head + 0.6 * out]).corners)
            self.text(first_free(self, stepping(Text(name, xy(head + 2.2 * look)), look)))

    def broken_off(self, start_m: XY, end_m: XY) -> None:
        """The zigzag across a level edge where a column or a pile goes on."""
        (left, y), (right, _) = self.mm([start_m, end_m])
        x = (left + right) / 2
        zigzag = [(x - 1, y), (x - 0.4, y + 1.2), (x + 0.4, y - 1.2), (x + 1, y)]
        self.path([(left - 1, y), *zigzag, (right + 1, y)], Layer.CONCRETE)

    def titled(self, title: str) -> "View":
        """Write the title and the scale under the finished view."""
        box = self.box
        middle = (box.left + box.right) / 2
        self.text(Text(title, (middle, box.bottom - 5), height_mm=NAME_MM))
        self.text(Text(f"ESC. 1:{self.scale}", (middle, box.bottom - 10)))
        return self


def _clear_of(lines_mm: Array, span_mm: float, text_mm: float) -> float:
    """The middle of a span; or, if a line would cross a text there, that of the widest gap that holds it."""
    edges = np.sort([0.0, span_mm, *lines_mm.clip(0, span_mm)])
    widest = int(np.diff(edges).round(3).argmax())
    if (abs(edges - span_mm / 2) < text_mm / 2).any() and edges[widest + 1] - edges[widest] >= text_mm:
        return float(edges[widest : widest + 2].mean())
    return span_mm / 2


def _distinct(stations_m: Iterable[float]) -> list[float]:
    """Ascending, to the millimetre so that the figures add up, and without those that crowd the ends or another."""
    first, *others = sorted({station / 1000 for station in millimetres(list(stations_m))})
    kept = [first]
    for station in others:
        if station - kept[-1] > _CROWDED_M and (station == others[-1] or others[-1] - station > _CROWDED_M):
            kept.append(station)
    return kept
