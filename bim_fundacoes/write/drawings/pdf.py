"""pranchas.pdf: every sheet on a page of its own size, true to scale, in black, with text that can be searched."""

import math
from collections.abc import Iterable
from pathlib import Path as FilePath

from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject

from bim_fundacoes.model.plane import XY, Array
from bim_fundacoes.write import fonts
from bim_fundacoes.write.drawings.lettering import em_mm, one_line
from bim_fundacoes.write.drawings.pens import DASHES_MM, HATCH_MM
from bim_fundacoes.write.drawings.sheet import Drawing
from bim_fundacoes.write.drawings.sketch import (
    Box,
    Circle,
    Dimension,
    Dots,
    Form,
    Layer,
    Path,
    Shade,
    Sketch,
    Text,
)
from bim_fundacoes.write.product import PRODUCT, version

_ROUND = 1  # line caps and joins


def save_pdf(drawings: Iterable[Drawing], title: str, path: FilePath) -> None:
    """The sheets in order, each with a bookmark."""
    pdfmetrics.registerFont(TTFont(fonts.FAMILY, fonts.REGULAR))
    with path.open("wb") as stream:
        canvas = Canvas(stream, invariant=True, initialFontName=fonts.FAMILY, lang="pt-BR")  # type: ignore[arg-type]
        canvas.setTitle(one_line(title))
        canvas.setAuthor("")
        canvas.setSubject("Projeto de fundações")
        canvas.setCreator(f"{PRODUCT} {version()}")
        canvas.setViewerPreference("PrintScaling", "None")
        for drawing in drawings:
            for sheet in drawing.sheets:
                canvas.setPageSize((sheet.paper.width_mm * mm, sheet.paper.height_mm * mm))
                canvas.bookmarkPage(key := str(canvas.getPageNumber()))
                canvas.addOutlineEntry(one_line(f"{sheet.code} {sheet.title}"), key)
                canvas.scale(mm, mm)
                canvas.setLineCap(_ROUND)
                canvas.setLineJoin(_ROUND)
                _Plotter(canvas, drawing).plot(sheet.sketch, (0, sheet.paper.height_mm))
                canvas.showPage()
        canvas.save()


class _Plotter:
    """Draws on one page, in millimetres."""

    def __init__(self, canvas: Canvas, drawing: Drawing) -> None:
        self._canvas, self._pens = canvas, drawing.pens
        self._layer: Layer | None = None

    def plot(self, sketch: Sketch, origin_mm: XY) -> None:
        for item, at in sketch.items(origin_mm):
            match item:
                case Text():
                    self._text(item, at)
                case Path():
                    self._stroke(self._outline(item.points + at, closed=item.closed), item.layer)
                case Circle():
                    path = self._canvas.beginPath()
                    path.circle(item.centre[0] + at[0], item.centre[1] + at[1], item.radius_mm)
                    self._stroke(path, item.layer)
                case Dots():
                    for x, y in (item.centres + at).tolist():
                        self._canvas.circle(x, y, item.radius_mm, stroke=0, fill=1)
                case Shade(solid=True):
                    self._canvas.drawPath(self._outline(item.points + at, closed=True), stroke=0, fill=1)
                case Shade():
                    self._hatch(item.points + at)
                case Dimension():
                    self._stroke(self._outline(item.strokes() + at, closed=False), Layer.DIMENSION)
                    self._text(item.text, at)
                case Form():
                    self.plot(item.sketch, at)

    def _outline(self, points_mm: Array, *, closed: bool) -> PDFPathObject:
        path, (first, *others) = self._canvas.beginPath(), points_mm.round(3).tolist()
        path.moveTo(*first)
        for point in others:
            path.lineTo(*point)
        if closed:
            path.close()
        return path

    def _take(self, layer: Layer) -> None:
        if layer is not self._layer:
            self._layer, pen = layer, self._pens[layer]
            self._canvas.setLineWidth(pen.weight_mm)
            self._canvas.setDash(list(DASHES_MM.get(pen.line_type, ())))

    def _stroke(self, path: PDFPathObject, layer: Layer) -> None:
        self._take(layer)
        self._canvas.drawPath(path)

    def _hatch(self, points_mm: Array) -> None:
        canvas, box, step_mm = self._canvas, Box.around(points_mm), HATCH_MM * math.sqrt(2)
        self._take(Layer.HATCH)
        canvas.saveState()
        canvas.clipPath(self._outline(points_mm, closed=True), stroke=0)
        starts = (box.left - box.height + at * step_mm for at in range(math.ceil((box.width + box.height) / step_mm)))
        canvas.lines([(x, box.bottom, x + box.height, box.top) for x in starts])
        canvas.restoreState()

    def _text(self, text: Text, origin_mm: XY) -> None:
        content, size_mm = one_line(text.content), em_mm(text.height_mm)
        cos, sin = math.cos(math.radians(text.angle_deg)), math.sin(math.radians(text.angle_deg))
        back, down = text.behind * pdfmetrics.stringWidth(content, fonts.FAMILY, size_mm), text.height_mm / 2
        x, y = origin_mm[0] + text.at[0] - back * cos + down * sin, origin_mm[1] + text.at[1] - back * sin - down * cos
        line = self._canvas.beginText()
        line.setFont(fonts.FAMILY, size_mm)
        line.setTextTransform(cos, sin, -sin, cos, x, y)
        line.textOut(content)
        self._canvas.drawText(line)
