"""Grids into an Excel file: plain values with formats, ready to filter and to print, and the same bytes every time."""

import io
import math
import textwrap
import zipfile
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.header_footer import HeaderFooterItem
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from bim_fundacoes.write.product import PRODUCT, version
from bim_fundacoes.write.tables.grid import Grid, Line, Value
from bim_fundacoes.write.tables.text import one_line

_HEADER_ROW = 4
_NARROWEST, _WIDEST, _UPRIGHT_PAGE = 9, 62, 150  # in characters
_LINE_PT, _TALLEST_PT = 13.0, 409.0
_FILLS = {"header": "D9E1EA", "group": "EEF1F5", "alert": "FCE4E4"}
_BOLD = ("title", "status", "alert", "header", "group", "total")
_PROPERTIES = "docProps/core.xml"
_NO_DATE = datetime(1980, 1, 1)  # the earliest that a zip holds, and that of its members


def save_xlsx(grids: Iterable[Grid], path: Path, *, job: str, status: str, alert: bool) -> None:
    """Each sheet has its title, its note, the `status` and the `job` over its header, which is always row 4."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for grid in grids:
        _Sheet(book, grid).fill(f"{status} | {job}", alert)
    properties = book.properties
    properties.creator, properties.title, properties.language = f"{PRODUCT} {version()}", one_line(job), "pt-BR"
    properties.created = properties.modified = _NO_DATE
    packed = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(packed, "w")).save()  # `Workbook.save` would read the clock
    with zipfile.ZipFile(packed) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            # The program's name stays legible in the file's bytes, which is how a later run knows the file as ours.
            target.writestr(
                member, source.read(name), zipfile.ZIP_STORED if name == _PROPERTIES else zipfile.ZIP_DEFLATED
            )


class _Sheet:
    def __init__(self, book: Workbook, grid: Grid) -> None:
        self._book, self._grid = book, grid
        self._sheet: Worksheet = book.create_sheet(grid.name)
        self._widths = _widths(grid)
        self._styles: dict[tuple[str, int | None], str] = {}

    def fill(self, status: str, alert: bool) -> None:
        sheet, grid = self._sheet, self._grid
        self._across(1, grid.title, "title")
        self._across(2, grid.note, "note")
        self._across(3, status, "alert" if alert else "status")
        for at, heading in enumerate(grid.headings):
            self._put(_HEADER_ROW, at, heading.title, "header", heading.places)
            sheet.column_dimensions[get_column_letter(at + 1)].width = self._widths[at]
        deepest = max(
            _line_count(each.title, width + 1) for each, width in zip(grid.headings, self._widths, strict=True)
        )
        sheet.row_dimensions[_HEADER_ROW].height = _LINE_PT * (deepest + grid.filtered) + 3
        row = _HEADER_ROW
        for line in grid.lines:
            if line.kind == "total" and grid.filtered:
                sheet.auto_filter.ref = f"A{_HEADER_ROW}:{get_column_letter(len(self._widths))}{row}"
                row += 1  # an empty row keeps Excel from sorting the total into the list
                sheet.row_dimensions[row].height = 3
            row += 1
            self._line(row, line)
        sheet.freeze_panes = f"{'B' if grid.filtered else 'A'}{_HEADER_ROW + 1}"
        sheet.sheet_view.showGridLines = False
        self._set_up_page()

    def _line(self, row: int, line: Line) -> None:
        if line.kind == "note":
            self._across(row, str(line.cells[0]), "note")
            return
        for at, heading in enumerate(self._grid.headings):
            value = line.cells[at] if at < len(line.cells) else None
            places = heading.places if line.places is None else line.places
            self._put(row, at, value, line.kind, None if isinstance(value, str) else places)

    def _across(self, row: int, text: str, look: str) -> None:
        self._put(row, 0, text, look, None)
        self._sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(self._widths))
        lines = 1.4 if look == "title" else _line_count(text, sum(self._widths) * (0.9 if look in _BOLD else 1.25))
        self._sheet.row_dimensions[row].height = min(_LINE_PT * lines + 3, _TALLEST_PT)

    def _put(self, row: int, at: int, value: Value, look: str, places: int | None) -> None:
        cell = self._sheet.cell(row, at + 1)
        assert isinstance(cell, Cell)
        cell.style = self._style(look, places)
        if isinstance(value, str):
            cell.value = text = one_line(value) or None
            if text:
                cell.data_type = "s"  # openpyxl takes "=..." for a formula and "#N/A" for an error
                if not text[0].isalpha():
                    cell.quotePrefix = True  # so that it is still text after someone edits the cell
        elif value is not None and math.isfinite(value):
            cell.value = round(value, 6) + 0

    def _style(self, look: str, places: int | None) -> str:
        if (look, places) not in self._styles:
            style = _named_style(look, places)
            if style.name not in self._book.style_names:
                self._book.add_named_style(style)
            self._styles[look, places] = style.name
        return self._styles[look, places]

    def _set_up_page(self) -> None:
        sheet = self._sheet
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        sheet.page_setup.orientation = "landscape" if sum(self._widths) > _UPRIGHT_PAGE else "portrait"
        sheet.page_margins = PageMargins(left=0.6, right=0.4, top=0.5, bottom=0.7, footer=0.35)
        sheet.print_title_rows = f"{_HEADER_ROW - 1}:{_HEADER_ROW}"
        sheet.oddFooter = footer = HeaderFooterItem()
        for part, text in ((footer.left, f"{PRODUCT} {version()}"), (footer.right, "&A - página &P de &N")):
            part.text, part.font, part.size = text, "Arial", 8


def _named_style(look: str, places: int | None) -> NamedStyle:
    style = NamedStyle(look if places is None else f"{look} {places}")
    size = {"title": 13, "note": 9}.get(look, 10)
    style.font = Font(name="Arial", size=size, bold=look in _BOLD, color="C00000" if look == "alert" else "000000")
    if look in _FILLS:
        style.fill = PatternFill("solid", fgColor=_FILLS[look])
    if look == "header":
        side = "left" if places is None else "right"
        style.alignment = Alignment(horizontal=side, vertical="top", wrap_text=True, indent=int(places is None))
    elif places is None:
        style.alignment = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
    else:
        style.alignment = Alignment(horizontal="right", vertical="center")
        style.number_format = f"#,##0.{'0' * places}".removesuffix(".")
    if look in ("body", "group", "header"):
        style.border = Border(bottom=Side("thin", color="D0D0D0"))
    elif look == "total":
        style.border = Border(top=Side("thin", color="000000"))
    return style


def _widths(grid: Grid) -> list[float]:
    """Each column fits its longest cell, up to a limit past which text wraps, and the longest word of its heading."""
    sizes = [[_NARROWEST - 3.0, *map(len, heading.title.split())] for heading in grid.headings]
    for line in (line for line in grid.lines if line.kind != "note"):
        for own, heading, value in zip(sizes, grid.headings, line.cells, strict=False):
            if isinstance(value, str):
                own.append(len(value) * (1.2 if value.isupper() else 1.0))
            elif value is not None:
                own.append(len(f"{value:,.{heading.places or 0}f}"))
    return [round(min(max(own) + 3, _WIDEST), 1) for own in sizes]


def _line_count(text: str, width: float) -> int:
    return max(len(textwrap.wrap(text, int(width))), 1)
