"""A sheet (prancha): frame, title block and the column above it. Margins of NBR 16752:2020."""

from collections.abc import Sequence
from dataclasses import dataclass

from bim_fundacoes.model.design import Design
from bim_fundacoes.model.plane import XY, round_up
from bim_fundacoes.write.drawings.lettering import NAME_MM, SMALL_MM, TITLE_MM, shortened
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.sketch import Box, Form, Layer, Sketch, Text

PRELIMINARY = "PRELIMINAR - NÃO LIBERADO PARA EXECUÇÃO"
COLUMN_MM = 170.0  # the width of what stands above the title block
_BLOCK_WIDTH_MM, _BLOCK_ROW_MM = 180.0, 11.0
_FOOT_MM = 5 * _BLOCK_ROW_MM + 16  # the title block and the stamp
_LEFT_MM, _MARGIN_MM, _INSET_MM = 20.0, 10.0, 5.0
_BETWEEN_SHEETS_MM = 40.0


@dataclass(frozen=True)
class Paper:
    name: str
    width_mm: float
    height_mm: float

    @property
    def room_mm(self) -> XY:
        """Width and height for the views."""
        sides_mm = _LEFT_MM + _MARGIN_MM + _BLOCK_WIDTH_MM + 2 * _INSET_MM
        return self.width_mm - sides_mm, self.height_mm - 2 * (_MARGIN_MM + _INSET_MM)

    def holds(self, views: Box, column_mm: float) -> bool:
        """Whether views of that size fit, with that height of tables and notes over the title block."""
        width, height = self.room_mm
        return views.width <= width and max(views.height, column_mm + _FOOT_MM + _INSET_MM) <= height


A1, A0 = Paper("A1", 841, 594), Paper("A0", 1189, 841)
STANDARD_PAPERS = (A1, A0, Paper("A0", 841, 1189))


def paper_for(views: Box, column_mm: float, usual: Paper = A1) -> Paper:
    """The usual paper if it holds the views and the column, else the smallest standard one, else one cut to size."""
    for paper in (usual, *STANDARD_PAPERS):
        if paper.holds(views, column_mm):
            return paper
    width = max(A1.width_mm, round_up(views.width + A1.width_mm - A1.room_mm[0] + 1, 10))
    tallest = max(views.height, column_mm + _FOOT_MM + _INSET_MM)
    height = max(A1.height_mm, round_up(tallest + A1.height_mm - A1.room_mm[1] + 1, 10))
    return Paper(f"{width:.0f}x{height:.0f}", width, height)


@dataclass(frozen=True)
class Sheet:
    """`views` has its origin at the top left of the room; `tables` and `notes` share the column."""

    paper: Paper
    views: Sketch
    tables: Sequence[Sketch]
    notes: Sketch


def side_by_side(design: Design, sheets: Sequence[Sheet], *, title: str, scales: str) -> tuple[Sketch, XY]:
    """The framed sheets in rows of five, and where the origin of the first one's views went."""
    whole, x, y = Sketch(), 0.0, 0.0
    for index, sheet in enumerate(sheets):
        if index and not index % 5:
            x, y = 0.0, whole.box.bottom - _BETWEEN_SHEETS_MM
        framed = _framed(sheet)
        right, bottom = sheet.paper.width_mm - _MARGIN_MM, _MARGIN_MM - sheet.paper.height_mm
        block = _title_block(design, title, scales, f"{index + 1}/{len(sheets)}", sheet.paper)
        framed.put(block, (right - _BLOCK_WIDTH_MM, bottom + block.box.height))
        if design.preliminary:
            framed.put(_stamp(), (right - _BLOCK_WIDTH_MM + 2, bottom + _FOOT_MM - 2))
        whole.put(framed, (x, y))
        x += sheet.paper.width_mm + _BETWEEN_SHEETS_MM
    return whole, (_LEFT_MM + _INSET_MM, -_MARGIN_MM - _INSET_MM)


def _framed(sheet: Sheet) -> Sketch:
    """All but the title block, with the origin at the top left corner of the paper."""
    width, height = sheet.paper.width_mm, sheet.paper.height_mm
    frame = Box(_LEFT_MM, _MARGIN_MM - height, width - _MARGIN_MM, -_MARGIN_MM)
    sketch = Sketch()
    sketch.path(Box(0, -height, width, 0).corners, Layer.TABLE, closed=True)
    sketch.path(frame.corners, Layer.SHEET, closed=True)
    for start, end in ((frame.left, frame.left - 8), (frame.right, frame.right + 8)):
        sketch.path([(start, -height / 2), (end, -height / 2)], Layer.SHEET)
    for start, end in ((frame.bottom, frame.bottom - 8), (frame.top, frame.top + 8)):
        sketch.path([(width / 2, start), (width / 2, end)], Layer.SHEET)
    divide = frame.right - _BLOCK_WIDTH_MM
    sketch.path([(divide, frame.bottom), (divide, frame.top)], Layer.TABLE)
    sketch.put(sheet.views, (frame.left + _INSET_MM, frame.top - _INSET_MM))
    if sheet.tables:
        sketch.put(stacked(sheet.tables), (divide + _INSET_MM, frame.top - _INSET_MM))
    sketch.put(sheet.notes, (divide + _INSET_MM, frame.bottom + _FOOT_MM + sheet.notes.box.height))
    return sketch


def _stamp() -> Sketch:
    sketch = Sketch()
    sketch.path(Box(0, 0, _BLOCK_WIDTH_MM - 4, 12).corners, Layer.ALERT, closed=True)
    sketch.text(Text(PRELIMINARY, (_BLOCK_WIDTH_MM / 2 - 2, 6), height_mm=TITLE_MM, layer=Layer.ALERT))
    return sketch


def _title_block(design: Design, title: str, scales: str, number: str, paper: Paper) -> Sketch:
    """The carimbo. Who answers for the design, and when, is left for that person to fill in."""
    status = "PRELIMINAR" if design.preliminary else "PARA REVISÃO E ASSINATURA"
    rows = (  # caption, tag, value, width in mm, height of the value
        [("OBRA", "OBRA", design.site.name, 180, NAME_MM)],
        [("TÍTULO", "TITULO", title, 150, NAME_MM), ("FOLHA", "FOLHA", number, 30, NAME_MM)],
        [
            ("CLIENTE", "CLIENTE", "", 90, SMALL_MM),
            ("ENDEREÇO", "ENDERECO", "", 90, SMALL_MM),
        ],
        [
            ("RESPONSÁVEL TÉCNICO", "RESPONSAVEL", "", 90, SMALL_MM),
            ("CREA", "CREA", "", 40, SMALL_MM),
            ("ART", "ART", "", 50, SMALL_MM),
        ],
        [
            ("SITUAÇÃO", "SITUACAO", status, 64, SMALL_MM),
            ("ESCALA", "ESCALA", scales, 26, SMALL_MM),
            ("FORMATO", "FORMATO", paper.name, 30, SMALL_MM),
            ("DATA", "DATA", "", 35, SMALL_MM),
            ("REVISÃO", "REVISAO", "", 25, SMALL_MM),
        ],
    )
    block = Sketch()
    for index, row in enumerate(rows):
        x, top = 0.0, -index * _BLOCK_ROW_MM
        for caption, tag, value, width, height in row:
            block.path(Box(x, top - _BLOCK_ROW_MM, x + width, top).corners, Layer.TABLE, closed=True)
            block.text(Text(caption, (x + 1.5, top - 2.2), "left", 1.8))
            block.text(Text(shortened(value, width - 3, height), (x + 1.5, top - 7.2), "left", height, tag=tag))
            x += width
    block.path(Box(0, -len(rows) * _BLOCK_ROW_MM, _BLOCK_WIDTH_MM, 0).corners, Layer.SHEET, closed=True)
    sketch = Sketch()
    sketch.form(Form("CARIMBO", block))
    return sketch
