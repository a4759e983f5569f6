"""An xlsx workbook's sheets, with the values that the spreadsheet showed when it was saved."""

import datetime
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.parsers.expat import ExpatError

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import get_column_letter
from openpyxl.utils.exceptions import InvalidFileException

from bim_fundacoes.model.messages import message
from bim_fundacoes.read import limits
from bim_fundacoes.read.cells import Line, Sheet, StoredDate, StoredNumber, is_total
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.text import visible
from bim_fundacoes.read.workbook_layout import SheetLayout, layout_of

# openpyxl has no error of its own for a damaged file: it raises whatever the damage leads to.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ExpatError, SyntaxError, InvalidFileException),
    *(LookupError, ValueError, TypeError, AttributeError, ArithmeticError),
)
_Grid = dict[int, dict[int, str]]
"""The cells that hold something, by row number and place."""


def workbook_sheets(file: str, data: bytes, found: Findings) -> list[Sheet]:
    """The visible sheets. Hidden rows and columns are read, as saving to CSV would keep them."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.check_unzipped(file, archive, limits.UNZIPPED_TABLE_BYTES)
            parts = archive.namelist()
        if "content.xml" in parts or "xl/workbook.bin" in parts or not any(part.startswith("xl/") for part in parts):
            raise refusal("table_is_other_archive", file=file)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that it would not write back
            return list(_sheets(file, data, found))
    except _DAMAGE:
        raise refusal("workbook_damaged", file=file) from None


def _sheets(file: str, data: bytes, found: Findings) -> Iterator[Sheet]:
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read()
    parts = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
    if not parts:  # "Strict Open XML", whose names openpyxl does not know
        raise refusal("workbook_damaged", file=file)
    limits.check_table(file, sheets=len(parts))
    stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', reader.archive.read(reader.parser.workbook_part_name)))
    worksheets: list[Any] = reader.wb.worksheets
    if hidden := [quoted(each.title) for each in worksheets if each.sheet_state != "visible"]:
        found.warnings.append(message("workbook_hidden_sheets", file=file, names=listed(hidden)))
    rows = cells = 0
    for worksheet in (each for each in worksheets if each.sheet_state == "visible"):
        with reader.archive.open(parts[worksheet.title]) as part:
            layout = layout_of(file, part)
        rows, cells = rows + len(layout.rows), cells + layout.cells
        limits.check_table(file, rows=rows, cells=cells)
        grid = _grid(worksheet, layout)
        sheet = Sheet(file, worksheet.title, tuple(_lines(file, grid, layout)))
        _refuse_unsaved(sheet, layout.unsaved or (layout.zeros if stale and not layout.computed else []))
        _note_hidden(sheet, layout, found)
        yield sheet


def _grid(worksheet: Any, layout: SheetLayout) -> _Grid:
    grid: _Grid = {}
    if layout.last_row:
        # Not the size that the file declares, which some programs leave at A1 and formatting can make endless.
        rows = worksheet.iter_rows(min_row=1, min_col=1, max_row=layout.last_row, max_col=layout.last_column)
        for number, row in enumerate(rows, start=1):
            if number not in layout.rows:
                continue
            cells = {place: text for place, cell in enumerate(row) if cell.value is not None and (text := _text(cell))}
            if cells:
                grid[number] = cells
    return grid


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return StoredDate(str(value).removesuffix(" 00:00:00"))
    if not isinstance(value, int | float):
        return " ".join(visible(str(value).replace("_x000D_", " ")).split())
    shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "") if cell.has_style else ""
    if "%" in shown:
        return f"{value * 100:.15g}%"
    if "?/" in shown:  # 30/15 typed in a cell of fractions is kept as 2
        return f"{value:.15g} ({shown})"
    text = f"{value:.15g}"  # all the digits that a spreadsheet shows: 0.1 + 0.2 is 0.3
    # Even as plain text, it must not look like grouped thousands.
    return StoredNumber(text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text)


def _lines(file: str, grid: _Grid, layout: SheetLayout) -> Iterator[Line]:
    """The rows that hold something of their own, with merged cells filled."""
    across: dict[int, set[int]] = {}
    down: dict[int, set[int]] = {}
    filled = 0
    for left, top, right, bottom in layout.merged:
        text = grid.get(top, {}).get(left - 1, "")
        numbers = [number for number in range(top, min(bottom, layout.last_row) + 1) if number in grid]
        places = range(left - 1, min(right, layout.last_column))
        limits.check_table(file, cells=(filled := filled + len(numbers) * len(places)))
        for number in numbers:
            grid[number].update(dict.fromkeys(places, text))  # over what LibreOffice keeps hidden under a merge
            across.setdefault(number, set()).update(places[1:])
            if number > top:
                down.setdefault(number, set()).update(places)
    for number, row in grid.items():
        last = max((place for place, text in row.items() if text), default=-1)
        cells = tuple(row.get(place, "") for place in range(last + 1))
        line = Line(number, cells, frozenset(across.get(number, ())), frozenset(down.get(number, ())))
        if any(line.typed):
            yield line


def _refuse_unsaved(sheet: Sheet, formulas: list[tuple[int, int]]) -> None:
    """A program that writes formulas does not work them out: it saves no value, or zeros. Totals are never read."""
    totals = {line.number for line in sheet.rows if is_total(line)} if formulas else set()
    if cells := [f"{get_column_letter(column)}{number}" for number, column in formulas if number not in totals]:
        raise refusal("workbook_formula_unsaved", file=sheet.file, sheet=sheet.name or "", cells=listed(cells))


def _note_hidden(sheet: Sheet, layout: SheetLayout, found: Findings) -> None:
    rows = [str(line.number) for line in sheet.rows if line.number in layout.hidden_rows]
    columns = [
        get_column_letter(column)
        for column in sorted(layout.hidden_columns)
        if column <= layout.last_column and any(line.cell(column - 1) for line in sheet.rows)
    ]
    for code, names in (("workbook_hidden_rows", rows), ("workbook_hidden_columns", columns)):
        if names:
            found.warnings.append(message(code, file=sheet.file, sheet=sheet.name or "", names=listed(names)))
