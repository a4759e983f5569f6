"""A table as aligned lines of text."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from bim_fundacoes.cli.terminal import Line


@dataclass(frozen=True)
class TextColumn:
    """Neighbours with the same `group` share it as a heading above their own."""

    heading: str
    cells: Sequence[str]
    group: str = ""
    align: str = ">"


def laid_out(columns: Iterable[TextColumn]) -> Iterator[Line]:
    """Two lines of headings, or one where no column is in a group, then the rows."""
    blocks = []
    for group, members in groupby(columns, key=lambda column: column.group):
        cells = []
        for column in members:
            width = max(map(len, [column.heading, *column.cells]))
            cells.append([format(text, f"{column.align}{width}") for text in (column.heading, *column.cells)])
        lines = [group, *("  ".join(row) for row in zip(*cells, strict=True))]
        blocks.append([line.rjust(max(map(len, lines))) for line in lines])
    for row in zip(*blocks, strict=True):
        if text := "  ".join(row).rstrip():
            yield Line(text, wrap=False)
