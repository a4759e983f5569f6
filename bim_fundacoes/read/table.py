"""A delimited text table, found by its headings: any separator, titles above it, blank rows within it."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.text import read_text

_SEPARATORS = ("\t", ";", ",", "|")
_LATEST_HEADER = 50  # rows

Recogniser = Callable[[str], str | None]
"""From a heading to the field that it names, or None."""


@dataclass(frozen=True)
class Row:
    """The trimmed cells of every field in the header. `line` counts from 1, as an editor does."""

    line: int
    cells: dict[str, str]


@dataclass(frozen=True)
class TextTable:
    """`headings` are as written, by field; `ignored` are the headings that name no field."""

    file: str
    headings: dict[str, str]
    ignored: tuple[str, ...]
    rows: tuple[Row, ...]

    def at(self, row: Row) -> Message:
        """Where a row is, for a message."""
        return message("read_at_line", file=self.file, line=row.line)


def is_blank(cell: str) -> bool:
    """Whether a cell gives no value: it is empty or holds a dash."""
    return not cell.strip("-–— ")


def read_table(
    path: Path, found: Findings, *, recognise: Recogniser, required: Collection[str], prose: str | None = None
) -> TextTable:
    """The rows under the header. `prose` is a field of free text which, if last, may hold unquoted separators."""
    file, text = path.name, read_text(path)
    separator, header_line, header = _header(file, text, recognise, required)
    fields = [recognise(heading) for heading in header]
    headings: dict[str, str] = {}
    for field, heading in zip(fields, header, strict=True):
        if field in headings:
            raise refusal("table_heading_twice", file=file, first=quoted(headings[field]), second=quoted(heading))
        if field:
            headings[field] = heading
    rows, problems = [], []
    for line, cells in _records(file, text, separator):
        if line <= header_line or all(map(is_blank, cells)) or cells == header or _is_comment(cells):
            continue
        if prose and fields[-1] == prose and len(cells) > len(header) and cells[len(header) - 1][:1].isalpha():
            cells[len(header) - 1 :] = [f"{separator} ".join(cells[len(header) - 1 :])]
        if any(cell for place, cell in enumerate(cells) if place >= len(header) or (place and not header[place])):
            problems.append(message("table_row_too_long", file=file, line=line, separator=repr(separator)))
        cells += [""] * (len(header) - len(cells))
        rows.append(Row(line, {field: cell for field, cell in zip(fields, cells, strict=False) if field}))
    if problems or not rows:
        raise InputError(problems or [message("table_no_rows", file=file)])
    ignored = tuple(heading for field, heading in zip(fields, header, strict=True) if heading and not field)
    if ignored:
        found.warnings.append(message("table_headings_ignored", file=file, headings=", ".join(map(quoted, ignored))))
    return TextTable(file, headings, ignored, tuple(rows))


def _is_comment(cells: list[str]) -> bool:
    """A note after `#`, but not a row that starts with a spreadsheet's `#REF!`."""
    return cells[0].startswith("#" if len(cells) == 1 else "# ")


def _header(file: str, text: str, recognise: Recogniser, required: Collection[str]) -> tuple[str, int, list[str]]:
    """The separator, the line and the cells of the first row that names the most of the required fields."""
    start = "\n".join(text.split("\n", _LATEST_HEADER)[:_LATEST_HEADER])
    candidates = [
        ([field for field in required if field not in map(recognise, cells)], line, separator, cells)
        for separator in _SEPARATORS
        for line, cells in _records(file, start, separator, strict=False)
    ]
    if not candidates:
        raise refusal("file_empty", file=file)
    missing, line, separator, cells = min(candidates, key=lambda each: (len(each[0]), each[1], -len(each[3])))
    if missing:
        seen = quoted(separator.join(cells))
        raise refusal("table_heading_missing", file=file, missing=", ".join(missing), line=line, seen=seen)
    return separator, line, cells


def _records(file: str, text: str, separator: str, *, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line and its cells, less the empty ones at its end."""
    # Padding after a closing quote is no fault; a quote that never closes is, and would swallow the rows below.
    text = re.sub(rf'" +(?=[{re.escape(separator)}\n]|$)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for record in reader:
            cells = [" ".join(cell.split()) for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise refusal("table_bad_quotes", file=file, line=line) from None
