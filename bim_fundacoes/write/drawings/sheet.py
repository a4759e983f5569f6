"""Sheets (pranchas): a page is filled with finished sketches, then framed and numbered."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from bim_fundacoes.model.design import Design
from bim_fundacoes.model.plane import XY
from bim_fundacoes.write.drawings.packing import Packing, stacked
from bim_fundacoes.write.drawings.paper import BLOCK_WIDTH_MM, COLUMN_MM, INSET_MM, PAPERS, Paper, paper_for
from bim_fundacoes.write.drawings.pens import PENS, Pen
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch
from bim_fundacoes.write.drawings.title_block import Identity, foot_mm, title_block

GAP_MM = 6.0
"""Between whatever shares a sheet."""


@dataclass(frozen=True)
class Sheet:
    """The origin of `sketch` is the paper's top left corner. In a DXF, a metre is a metre at 1:`scale`."""

    code: str
    title: str
    paper: Paper
    scale: int
    sketch: Sketch


@dataclass(frozen=True)
class Drawing:
    """The sheets of one file. The first has its top left corner at `origin_m` of that file."""

    file: str
    sheets: tuple[Sheet, ...]
    origin_m: XY = (0.0, 0.0)
    pens: Mapping[Layer, Pen] = field(default_factory=PENS.copy)


class Page:
    """A sheet being filled. `column` stands on the title block, and parts may take the paper above it too.

    The column's first table may grow as parts come. Where that no longer fits in the column, it stands to the left.
    """

    def __init__(self, design: Design, paper: Paper, column: Sequence[Sketch]) -> None:
        self.paper, self.column = paper, column
        self.parts: list[Sketch] = []
        self.origins_mm: list[XY] = []
        self._design, self._column_mm, self._table_mm = design, column_mm(design, column), column[0].box.height
        self._grown_mm, self._aside = 0.0, False
        self._packing = Packing(paper.frame.width - 2 * INSET_MM, paper.room_mm[1], gap_mm=GAP_MM)

    def add(self, part: Sketch, more_mm: float = 0.0) -> bool:
        """Add a part, if there is room for it and for the first table to grow by `more_mm`."""
        frame, grown_mm = self.paper.frame, self._grown_mm + more_mm
        ways = [[self._column_mm + grown_mm], [self._column_mm, self._table_mm + grown_mm]]
        for heights_mm in ways if grown_mm else ways[:1]:
            kept = [self._standing(place, height_mm) for place, height_mm in enumerate(heights_mm)]
            if max(heights_mm) <= self.paper.room_mm[1] and (origin := self._packing.add(part, kept)):
                self._grown_mm, self._aside = grown_mm, len(kept) > 1
                self.parts.append(part)
                self.origins_mm.append((origin[0] + frame.left + INSET_MM, origin[1] + frame.top - INSET_MM))
                return True
        return False

    def _standing(self, place: int, height_mm: float) -> Box:
        """The paper that is kept for the column, or for the next place to its left."""
        width_mm, room_mm = self.paper.room_mm
        left_mm = width_mm + GAP_MM + 1e-6 - place * BLOCK_WIDTH_MM
        return Box(left_mm, -room_mm, self.paper.frame.width, height_mm - room_mm + INSET_MM)

    def trimmed(self) -> "Page":
        """The same on the smallest paper that holds it."""
        for paper in PAPERS:
            page = Page(self._design, paper, self.column)
            if paper.area_mm2 < self.paper.area_mm2 and all(map(page.add, self.parts)):
                return page
        return self

    def framed(self, identity: Identity) -> Sketch:
        paper, frame, sketch = self.paper, self.paper.frame, Sketch()
        sketch.path(Box(0, -paper.height_mm, paper.width_mm, 0).corners, Layer.TABLE, closed=True)
        sketch.path(frame.corners, Layer.SHEET, closed=True)
        for start, end in ((frame.left, frame.left - 8), (frame.right, frame.right + 8)):
            sketch.path([(start, -paper.height_mm / 2), (end, -paper.height_mm / 2)], Layer.SHEET)
        for start, end in ((frame.bottom, frame.bottom - 8), (frame.top, frame.top + 8)):
            sketch.path([(paper.width_mm / 2, start), (paper.width_mm / 2, end)], Layer.SHEET)
        for part, (x, y) in zip(self.parts, self.origins_mm, strict=True):
            sketch.put(part, (x + part.box.left, y + part.box.top))
        aside, column = self.column[: self._aside], self.column[self._aside :]
        left, top = frame.right - BLOCK_WIDTH_MM, frame.bottom + column_mm(self._design, column) + INSET_MM
        sketch.path([(left, frame.bottom), (left, top + INSET_MM - 1), (frame.right, top + INSET_MM - 1)], Layer.TABLE)
        sketch.put(stacked(column, GAP_MM), (left + INSET_MM, top))
        for table in aside:
            sketch.put(table, (left - INSET_MM - COLUMN_MM, frame.bottom + INSET_MM + table.box.height))
        sketch.put(title_block(self._design, identity), (left, frame.bottom + foot_mm(self._design)))
        return sketch


def column_mm(design: Design, column: Iterable[Sketch]) -> float:
    """The height of the room that a column takes, with the title block."""
    return foot_mm(design) + sum(part.box.height + GAP_MM for part in column) - GAP_MM


def page_for(design: Design, part: Sketch, column: Sequence[Sketch], usual: Paper, more_mm: float = 0.0) -> Page:
    """A new page that starts with `part`, on the usual paper if that holds it. `more_mm` is as for `Page.add`."""
    page = Page(design, usual, column)
    if not page.add(part, more_mm):
        page = Page(
            design, paper_for(part.box.width, max(part.box.height, column_mm(design, column) + more_mm)), column
        )
        added = page.add(part, more_mm)
        assert added
    return page


def numbered(design: Design, prefix: str, pages: Sequence[tuple[Page, str, int]]) -> tuple[Sheet, ...]:
    """The sheets of one file, from each page with its title and its scale."""
    sheets = []
    for number, (page, title, scale) in enumerate(pages, 1):
        code = "-".join(filter(None, (design.site.job.code, sheet_code(prefix, number))))
        identity = Identity(title, code, f"{number}/{len(pages)}", page.paper.name, scale)
        sheets.append(Sheet(code, title, page.paper, scale, page.framed(identity)))
    return tuple(sheets)


def sheet_code(prefix: str, number: int) -> str:
    return f"{prefix}-{number:02}"
