"""The one reader under every table: a text file or a workbook, known by its content and not by its name."""

from collections.abc import Callable, Sequence
from pathlib import Path

from bim_fundacoes.read.cells import Line, Sheet
from bim_fundacoes.read.delimited import text_sheet
from bim_fundacoes.read.findings import Findings, refusal
from bim_fundacoes.read.text import ZIP, read_bytes, text_of

__all__ = ["Line", "Sheet", "read_sheets"]

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "table_is_xls",
    b"%PDF": "table_is_pdf",
    b"\x89PNG": "table_is_pdf",
    b"\xff\xd8\xff": "table_is_pdf",
    b"AC10": "table_is_dwg",
}


def read_sheets(
    path: Path, found: Findings | None = None, *, headings_in: Callable[[Sequence[str]], int] | None = None
) -> tuple[Sheet, ...]:
    """The visible sheets that hold something: at least one. `found` is told of hidden sheets, rows and columns.

    `headings_in` counts the headings that the caller knows in a row, which settles a text file's separator.
    """
    file, data = path.name, read_bytes(path)
    for start, code in _OTHER_FORMATS.items():
        if data.startswith(start) and not (start == b"AC10" and b"\0" not in data[:16]):
            raise refusal(code, file=file)
    if data.startswith(ZIP):
        from bim_fundacoes.read.workbook import workbook_sheets  # openpyxl is slow to import

        sheets = workbook_sheets(file, data, found or Findings())
    else:
        text = text_of(file, data)
        if text.lstrip()[:14].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "{\\rtf")):
            raise refusal("table_is_markup", file=file)
        sheets = [text_sheet(file, text, headings_in)]
    if not any(sheet.rows for sheet in sheets):
        raise refusal("file_empty", file=file)
    return tuple(sheet for sheet in sheets if sheet.rows)
