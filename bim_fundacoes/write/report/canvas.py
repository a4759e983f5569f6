"""A small drawing board for the report's pictures, in millimetres of paper with y upwards."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.model.plane import XY
from bim_fundacoes.write.drawings.lettering import shortened, width_mm
from bim_fundacoes.write.drawings.sketch import Align, Box, Sketch, Text
from bim_fundacoes.write.report.blocks import WIDTH_MM, Label, Picture

INK, GREY, FAINT = "#1a1a1a", "#6b6b6b", "#dcdcdc"
TEXT_MM = 1.6  # the height of capitals
_EM_PER_CAPITAL = 1 / 0.688
_LONGEST_LABEL_MM = 55.0


@dataclass(frozen=True)
class Pen:
    colour: str = INK
    width_mm: float = 0.18
    dashes: str = "none"
    fill: str = "none"

    @property
    def svg(self) -> str:
        stroke = f'stroke="{self.colour}" stroke-width="{self.width_mm}" stroke-dasharray="{self.dashes}"'
        return f'{stroke} fill="{self.fill}" stroke-linejoin="round"'


THIN, RULE = Pen(GREY, 0.12), Pen(FAINT, 0.12)


class Canvas:
    """It grows to hold what is drawn. `taken` knows where its texts are."""

    def __init__(self) -> None:
        self.taken = Sketch()
        self._shapes: list[str] = []
        self._texts: list[tuple[Text, bool, str]] = []
        self._corners: list[XY] = []

    def line(self, points: ArrayLike, pen: Pen, *, closed: bool = False) -> None:
        """Points that are not numbers leave gaps."""
        steps, drawing = [], False
        for x, y in np.asarray(points, dtype=float).reshape(-1, 2).tolist():
            if known := math.isfinite(x + y):
                steps.append(f"{'L' if drawing else 'M'}{x:.2f} {-y:.2f}")
                self._corners.append((x, y))
            drawing = known
        if steps:
            self._shapes.append(f'<path d="{"".join(steps)}{"Z" * closed}" {pen.svg}/>')

    def reach(self, point: XY) -> None:
        """Take in a point, so that two pictures have the same width."""
        self._corners.append(point)

    def box(self, box: Box, pen: Pen) -> None:
        self.line(box.corners, pen, closed=True)

    def circle(self, centre: XY, radius_mm: float, pen: Pen) -> None:
        x, y = centre
        self._shapes.append(f'<circle cx="{x:.2f}" cy="{-y:.2f}" r="{radius_mm:.2f}" {pen.svg}/>')
        self._corners += [(x - radius_mm, y - radius_mm), (x + radius_mm, y + radius_mm)]

    def text(
        self,
        content: str,
        at: XY,
        align: Align = "centre",
        *,
        height_mm: float = TEXT_MM,
        upright: bool = False,
        bold: bool = False,
        colour: str = INK,
    ) -> None:
        content = shortened(content, _LONGEST_LABEL_MM, height_mm)
        self._write(Text(content, at, align, height_mm, 90 * upright), bold, colour)

    def text_if_free(self, content: str, places: Iterable[XY], height_mm: float = TEXT_MM, colour: str = INK) -> bool:
        """At the first of these places where it meets nothing that is taken."""
        texts = (Text(shortened(content, _LONGEST_LABEL_MM / 2, height_mm), at, "centre", height_mm) for at in places)
        if text := next((each for each in texts if self.taken.is_free(each.corners)), None):
            self._write(text, False, colour)
        return text is not None

    def arrow(self, start: XY, end: XY, name: str) -> None:
        along = (np.array(end) - start) / math.dist(start, end)
        across = np.array([-along[1], along[0]])
        self.line([start, end], Pen())
        self.line([end, end - 1.6 * along + 0.5 * across, end - 1.6 * along - 0.5 * across], Pen(fill=INK), closed=True)
        x, y = (end + along * (1.4 + width_mm(name, TEXT_MM) / 2 * abs(along[0]))).tolist()
        self.text(name, (x, y))

    def dimension(self, start: XY, end: XY, content: str) -> None:
        """A level or an upright dimension line, with its figure above it or to its left."""
        upright = abs(end[1] - start[1]) > abs(end[0] - start[0])
        self.line([start, end], THIN)
        for x, y in (start, end):
            self.line([(x - 0.6, y - 0.6), (x + 0.6, y + 0.6)], Pen())
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        self.text(content, (x - 1.5, y) if upright else (x, y + 1.5), upright=upright)

    def picture(self) -> Picture:
        left, bottom, right, top = Box.around(self._corners or [(0, 0)])
        left, top, width, height = left - 0.4, top + 0.4, right - left + 0.8, top - bottom + 0.8
        frame = f'viewBox="{left:.2f} {-top:.2f} {width:.2f} {height:.2f}"'
        labels = []
        for text, bold, colour in self._texts:
            x, y = np.mean(text.corners, axis=0).tolist()
            at, size_mm = (round(x - left, 2), round(top - y, 2)), round(text.height_mm * _EM_PER_CAPITAL, 2)
            labels.append(Label(text.content, *at, size_mm, bool(text.angle_deg), bold, colour))
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{"".join(self._shapes)}</svg>'
        return Picture(svg, round(width, 2), round(height, 2), labels)

    def _write(self, text: Text, bold: bool, colour: str) -> None:
        self.taken.reserve(text.corners)
        self._texts.append((text, bold, colour))
        self._corners += text.corners


def key(entries: Sequence[tuple[str, Pen]]) -> Picture:
    """A legend: a swatch for a pen that fills, and a stroke for any other."""
    canvas, x, y = Canvas(), 0.0, 0.0
    for name, pen in entries:
        room_mm = 12 + width_mm(name, TEXT_MM)
        if x + room_mm > WIDTH_MM:
            x, y = 0.0, y - 3.6
        if pen.fill == "none":
            canvas.line([(x, y), (x + 7, y)], pen)
        else:
            canvas.box(Box(x + 2, y - 1.1, x + 7, y + 1.1), pen)
        canvas.text(name, (x + 8.2, y), "left")
        x += room_mm
    return canvas.picture()


def round_step(span: float, most: int) -> float:
    """The finest of 1, 2 and 5 times a power of ten that cuts a span into no more than `most` steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * each for each in (1, 2, 5, 10) if power * each * most >= span)
