"""A table, found by its headings: in any sheet, with titles above it and blank rows, notes and totals within it."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.read.cells import Line, Sheet, is_blank, is_total, place_of
from bim_fundacoes.read.delimited import ALIGNED
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.limits import HEADER_ROWS
from bim_fundacoes.read.sheets import read_sheets
from bim_fundacoes.read.units import is_unit, with_unit

__all__ = ["Recogniser", "Row", "TextTable", "has_header", "is_blank", "read_table", "table_in", "table_of"]

_MOST_PROBLEMS = 50
_SPREADSHEET_ERROR = re.compile(r"#(?:N/[AD]|[A-ZÚ/0]{3,}[!?]|#+)|Err:\d{3}")
_NOTE = re.compile(
    r"(?:obs|observa\w+|notas?|notes?|fonte|source|legenda)\b.*|(?:\S+ )*?[^\W\d]{2,}\S* [^\W\d]{2,}\S* .+", re.I
)

Recogniser = Callable[[str], str | None]
"""From a heading to the field that it names, or None."""


@dataclass(frozen=True)
class Row:
    """The trimmed cells of every field in the header. `line` counts from 1, as an editor does."""

    line: int
    cells: dict[str, str]
    sheet: str | None = None


@dataclass(frozen=True)
class TextTable:
    """`headings` are as written, by field; `ignored` are the headings that name no field."""

    file: str
    headings: dict[str, str]
    ignored: tuple[str, ...]
    rows: tuple[Row, ...]

    def at(self, row: Row) -> Message:
        """Where a row is, for a message."""
        return place_of(self.file, row.sheet, row.line)


def read_table(
    path: Path, found: Findings, *, recognise: Recogniser, required: Collection[str], prose: str | None = None
) -> TextTable:
    """The rows under the header. `prose` is a field of free text which, if last, may hold unquoted separators."""
    recognise = cache(recognise)
    sheets = read_sheets(path, found, headings_in=lambda cells: len(set(required) & set(map(recognise, cells))))
    return table_in(sheets, found, recognise=recognise, required=required, prose=prose)


def table_in(
    sheets: Sequence[Sheet],
    found: Findings,
    *,
    recognise: Recogniser,
    required: Collection[str],
    prose: str | None = None,
    kept: Collection[Line] = (),
) -> TextTable:
    """The one table of a file. It may run over several sheets, if they have the same headings."""
    missing = [len(_header(sheet, recognise, required)[0]) for sheet in sheets]
    headed = [sheet for sheet, count in zip(sheets, missing, strict=True) if not count]
    first, *others = (
        table_of(sheet, found, recognise=recognise, required=required, prose=prose, kept=kept)
        for sheet in headed or [sheets[missing.index(min(missing))]]
    )
    names = listed([quoted(sheet.name or "") for sheet in headed])
    if any(other.headings != first.headings for other in others):
        raise refusal("table_sheets_differ", file=first.file, names=names)
    if others:
        found.warnings.append(message("table_sheets_joined", file=first.file, names=names))
    note_unread([sheet for sheet, count in zip(sheets, missing, strict=True) if count], found)
    ignored = tuple(dict.fromkeys(heading for table in (first, *others) for heading in table.ignored))
    return replace(first, ignored=ignored, rows=tuple(row for table in (first, *others) for row in table.rows))


def note_unread(sheets: Sequence[Sheet], found: Findings) -> None:
    """Says which sheets of a workbook held no table."""
    if sheets:
        names = listed([quoted(sheet.name or "") for sheet in sheets])
        found.warnings.append(message("table_sheets_unread", file=sheets[0].file, names=names))


def has_header(sheet: Sheet, recognise: Recogniser, required: Collection[str]) -> bool:
    """Whether some row near the top names all the required fields."""
    return not _header(sheet, recognise, required)[0]


def table_of(
    sheet: Sheet,
    found: Findings,
    *,
    recognise: Recogniser,
    required: Collection[str],
    prose: str | None = None,
    kept: Collection[Line] = (),
) -> TextTable:
    """The rows under one sheet's header, less its totals and notes, which a warning names. `kept` are no totals."""
    missing, header, body = _header(sheet, recognise, required)
    file = sheet.file
    if missing:
        seen = quoted((sheet.separator or " | ").join(header.typed))
        raise refusal(
            "table_heading_missing", file=sheet.title, missing=", ".join(missing), line=header.number, seen=seen
        )
    places, ignored = _places(file, header, recognise)
    repeats = {line.cells for line in sheet.rows[:body] if line.number >= header.number}
    headed = {0} | {place for place, heading in enumerate(header.typed) if heading}
    rows: list[Row] = []
    skipped: list[str] = []
    problems: list[Message] = []
    for line in sheet.rows[body:]:
        if all(map(is_blank, line.cells)) or line.cells in repeats or is_comment(line):
            continue
        if (is_total(line) and line not in kept) or _is_note(line, places.get(prose or "")):
            skipped.append(f"{line.number} ({quoted(next(cell for cell in line.cells if not is_blank(cell)))})")
            continue
        if places.get(prose or "") == len(header.cells) - 1:
            line = with_prose(line, len(header.cells) - 1, sheet.separator)
        rows.append(Row(line.number, {field: line.cell(place) for field, place in places.items()}, sheet.name))
        fault = stray_cell(sheet, line, headed) or _spilt(sheet, line, header, places.values())
        if len(problems) < _MOST_PROBLEMS and (fault := fault or _error(sheet, rows[-1])):
            problems.append(fault)
    if problems or not rows:
        raise InputError(problems or [message("table_no_rows", file=file)])
    if skipped:
        found.warnings.append(message("table_rows_skipped", file=sheet.title, lines=listed(skipped)))
    if ignored:
        found.warnings.append(message("table_headings_ignored", file=file, headings=", ".join(map(quoted, ignored))))
    return TextTable(file, {field: header.cells[place] for field, place in places.items()}, ignored, tuple(rows))


def _header(sheet: Sheet, recognise: Recogniser, required: Collection[str]) -> tuple[list[str], Line, int]:
    """Of the first row that names the most required fields: those it lacks, the row, and where the values start."""
    candidates = []
    for index, line in enumerate(sheet.rows[:HEADER_ROWS]):
        below = sheet.rows[index + 1 : index + 2]
        header, body = (_with_units(line, below[0]), index + 2) if below and _is_units(below[0]) else (line, index + 1)
        named = set(map(recognise, header.cells))
        candidates.append(([field for field in required if field not in named], header, body))
        if not candidates[-1][0]:
            break
    return min(candidates, key=lambda each: len(each[0]))


def _is_units(line: Line) -> bool:
    cells = [cell for cell in line.typed if not is_blank(cell)]
    return bool(cells) and all(map(is_unit, cells))


def _with_units(header: Line, units: Line) -> Line:
    below = dict(enumerate(units.typed))
    cells = [
        cell if not cell or is_blank(below.get(place, "")) else with_unit(cell, below[place])
        for place, cell in enumerate(header.cells)
    ]
    return replace(header, cells=tuple(cells))


def _places(file: str, header: Line, recognise: Recogniser) -> tuple[dict[str, int], tuple[str, ...]]:
    """Where each field is, and the headings that name none."""
    places: dict[str, int] = {}
    ignored = []
    for place, heading in enumerate(header.cells):
        if not heading or place in header.across:
            continue
        if not (field := recognise(heading)):
            ignored.append(heading)
        elif places.setdefault(field, place) != place:
            first = quoted(header.cells[places[field]])
            raise refusal("table_heading_twice", file=file, first=first, second=quoted(heading))
    return places, tuple(ignored)


def is_comment(line: Line) -> bool:
    """A note after `#`, but not a row that starts with a spreadsheet's `#REF!`."""
    return line.cells[0].startswith("#" if len(line.cells) == 1 else "# ")


def _is_note(line: Line, prose: int | None) -> bool:
    """A sentence alone on its row, such as a footer. A name alone is a row that lacks its values."""
    filled = [(place, cell) for place, cell in enumerate(line.typed) if cell]
    return len(filled) == 1 and filled[0][0] != prose and not line.down and bool(_NOTE.fullmatch(filled[0][1][:200]))


def with_prose(line: Line, last: int, separator: str | None) -> Line:
    """With a last cell of free text put together again, where its own commas cut it."""
    if separator and len(line.cells) > last + 1 and line.cells[last][:1].isalpha():
        return replace(line, cells=(*line.cells[:last], f"{separator.strip()} ".join(line.cells[last:])))
    return line


def stray_cell(sheet: Sheet, line: Line, headed: Collection[int]) -> Message | None:
    """The fault of a value at a place that has no heading, or of values that may be under the wrong ones."""
    for place, cell in enumerate(line.typed):
        if cell and place not in headed:
            if sheet.separator is None:
                return message("table_cell_unheaded", at=sheet.at(line.number), value=quoted(cell))
            return message("table_row_too_long", file=sheet.file, line=line.number, separator=repr(sheet.separator))
    if sheet.separator == ALIGNED and len(line.cells) <= max(headed):
        return message("table_row_too_short", at=sheet.at(line.number))
    return None


def _spilt(sheet: Sheet, line: Line, header: Line, read: Collection[int]) -> Message | None:
    """A comma too many, with digits under a heading that is not read: `P1,1,250,` under `Pilar,Carga,Obs`."""
    if sheet.separator != "," or line.width <= header.width:
        return None
    if any(cell.isdigit() and place not in read for place, cell in enumerate(line.cells)):
        return message("table_row_too_long", file=sheet.file, line=line.number, separator=repr(sheet.separator))
    return None


def _error(sheet: Sheet, row: Row) -> Message | None:
    cell = next(filter(_SPREADSHEET_ERROR.fullmatch, row.cells.values()), None)
    return message("table_cell_error", at=sheet.at(row.line), value=quoted(cell)) if cell else None
