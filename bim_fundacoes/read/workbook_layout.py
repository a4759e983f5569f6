"""What openpyxl's streaming reader does not tell of a sheet: its true extent, merges, hidden parts and formulas."""

from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from openpyxl.utils import column_index_from_string, range_boundaries

from bim_fundacoes.read import limits

_TRUE = ("1", "true")


@dataclass
class SheetLayout:
    """Rows and columns count from 1. Only cells that hold something count.

    Of the formulas, by row and column: `unsaved` have no value, `zeros` have 0, and `computed` counts the others.
    """

    rows: set[int] = field(default_factory=set)
    cells: int = 0
    last_row: int = 0
    last_column: int = 0
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # left, top, right, bottom
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    unsaved: list[tuple[int, int]] = field(default_factory=list)
    zeros: list[tuple[int, int]] = field(default_factory=list)
    computed: int = 0


def layout_of(file: str, part: IO[bytes]) -> SheetLayout:
    """One quick pass over a sheet's XML, which stops at the first limit that is passed."""
    scan = _Scan(file)
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = scan.start, scan.end, scan.text
    parser.ParseFile(part)
    return scan.layout


class _Scan:
    def __init__(self, file: str) -> None:
        self.file, self.layout = file, SheetLayout()
        self.row = self.column = 0
        self.tag = self.kind = self.value = ""
        self.formula = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.tag = tag = name.rpartition(" ")[2]
        if tag == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self.column = column_index_from_string(letters) if letters else self.column + 1
            self.kind, self.value, self.formula = attributes.get("t", ""), "", False
        elif tag == "f":
            self.formula = True
        elif tag == "row":
            self.row, self.column = int(float(attributes.get("r", self.row + 1))), 0
            if attributes.get("hidden") in _TRUE:
                self.layout.hidden_rows.add(self.row)
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            last = min(int(attributes["max"]), limits.COLUMNS)
            self.layout.hidden_columns.update(range(max(1, int(attributes["min"])), last + 1))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(attributes["ref"])
            self.layout.merged.append((left or 1, top or 1, right or limits.COLUMNS, bottom or limits.ROWS))

    def text(self, text: str) -> None:
        if self.tag in ("v", "t"):
            self.value += text.strip()

    def end(self, name: str) -> None:
        self.tag = ""
        if name.rpartition(" ")[2] != "c":
            return
        layout = self.layout
        if self.formula:
            if self.value == "0":
                layout.zeros.append((self.row, self.column))
            elif self.value or self.kind == "str":  # an empty text is a result too
                layout.computed += 1
            else:
                layout.unsaved.append((self.row, self.column))
        if not self.value:
            return
        if self.row not in layout.rows or self.column > layout.last_column:
            layout.rows.add(self.row)
            layout.last_row, layout.last_column = max(layout.last_row, self.row), max(layout.last_column, self.column)
            layout.cells = len(layout.rows) * layout.last_column
            limits.check_table(self.file, rows=layout.last_row, columns=layout.last_column, cells=layout.cells)
