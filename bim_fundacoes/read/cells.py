"""What a file of tables holds, whatever its format: sheets, of lines, of cells."""

import re
from dataclasses import dataclass, field

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.names import folded

_TOTAL = re.compile(r"(?:(?:sub-?|grand |carga |peso )?tota(?:l|is|ls)|soma|somatori[oa]|sum|σ|∑)(?![^\W_])")


class StoredNumber(str):
    """A cell that a workbook holds as a number, so that its point is a decimal one whatever the text cells show."""

    __slots__ = ()


class StoredDate(str):
    """A cell that a workbook holds as a date or a time, in ISO form."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Line:
    """A row that is not empty, less the empty cells at its end. `number` counts from 1, as an editor does.

    A merged cell fills its whole range: `across` are the places filled from the left, `down` those filled from above.
    `width` is the number of cells that a line of text has, the empty ones too.
    """

    number: int
    cells: tuple[str, ...]
    across: frozenset[int] = frozenset()
    down: frozenset[int] = frozenset()
    width: int = field(default=0, compare=False)

    def cell(self, place: int) -> str:
        """The cell at a place, empty beyond the end."""
        return self.cells[place] if place < len(self.cells) else ""

    @property
    def typed(self) -> tuple[str, ...]:
        """The cells as a text file would have them: a merged cell only at its first place."""
        if not self.across and not self.down:
            return self.cells
        return tuple(
            "" if place in self.across or place in self.down else cell for place, cell in enumerate(self.cells)
        )


@dataclass(frozen=True)
class Sheet:
    """A workbook's sheet, with its `name`; or a whole text file, with its `separator` (a space for aligned text)."""

    file: str
    name: str | None
    rows: tuple[Line, ...]
    separator: str | None = None

    @property
    def title(self) -> str:
        """The file and the sheet, for a message."""
        return self.file if self.name is None else f"{self.file} ({self.name})"

    def at(self, number: int) -> Message:
        """Where a row is, for a message."""
        return place_of(self.file, self.name, number)


def place_of(file: str, sheet: str | None, number: int) -> Message:
    """A line of a text file, or a row of a sheet."""
    if sheet is None:
        return message("read_at_line", file=file, line=number)
    return message("read_at_row", file=file, sheet=sheet, line=number)


def is_blank(cell: str) -> bool:
    """Whether a cell gives no value: it is empty or holds a dash."""
    return not cell.strip("-–—− ")


def is_total(line: Line) -> bool:
    """Whether a row starts with `Total`, `Soma` or the like."""
    return is_total_name(next((cell for cell in line.cells if not is_blank(cell)), ""))


def is_total_name(text: str) -> bool:
    """Whether a text starts with `Total`, `Soma` or the like."""
    return bool(_TOTAL.match(folded(text)))
