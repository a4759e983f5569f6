"""Tables and paragraphs, from lines and single-line texts."""

import itertools
from collections.abc import Iterable, Mapping, Sequence

from bim_fundacoes.model.plane import XY
from bim_fundacoes.write.drawings.lettering import LINE_PITCH, NAME_MM, SMALL_MM, shortened, width_mm, wrapped
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text

ROW_MM = 4.4
_TITLE_MM = 7.0
_PADDING_MM = 1.5

Row = Sequence[str] | str  # cells, or one heading across the table


def table(title: str, header: Sequence[str], rows: Sequence[Row], *, least_width_mm: float = 0) -> Sketch:
    """A ruled table. A line break in a header cell starts its second line; the first column is set left."""
    heads = [cell.split("\n") for cell in header]
    columns = zip(heads, *([[cell] for cell in row] for row in rows if not isinstance(row, str)), strict=True)
    widths = [max(width_mm(line) for cell in column for line in cell) + 2 * _PADDING_MM for column in columns]
    spare = max(least_width_mm, width_mm(title, NAME_MM) + 2 * _PADDING_MM, sum(widths)) - sum(widths)
    edges = [0.0, *itertools.accumulate(width + spare / len(widths) for width in widths)]

    sketch = Sketch()
    sketch.text(Text(title, (edges[-1] / 2, -_TITLE_MM / 2), height_mm=NAME_MM))
    y = -_TITLE_MM
    sketch.path([(0, y), (edges[-1], y)], Layer.TABLE)
    ruled_from = y
    for line in itertools.zip_longest(*heads, fillvalue=""):
        _cells(sketch, line, edges, y)
        y -= ROW_MM
    rules: list[XY] = []  # one path, turning along the border
    for index, row in enumerate(rows):
        if isinstance(row, str):
            _rule(sketch, edges, ruled_from, y)
            ruled_from = y - ROW_MM
            sketch.text(Text(shortened(row, edges[-1] - 2 * _PADDING_MM), (_PADDING_MM, y - ROW_MM / 2), "left"))
        else:
            _cells(sketch, row, edges, y)
        rules += [(0, y), (edges[-1], y)][:: -1 if index % 2 else 1]
        y -= ROW_MM
    if rules:
        sketch.path(rules, Layer.HATCH)
    _rule(sketch, edges, ruled_from, y)
    sketch.path(Box(0, y, edges[-1], 0).corners, Layer.TABLE, closed=True)
    return sketch


def long_table(title: str, header: Sequence[str], rows: Sequence[Row], *, height_mm: float) -> list[Sketch]:
    """A table in as few equal pieces as fit a height; none if it has no rows."""
    most = int((height_mm - _TITLE_MM) / ROW_MM) - 2
    count = -(-len(rows) // most)
    size = -(-len(rows) // max(count, 1))
    pieces = [
        table(title if count == 1 else f"{title} ({index + 1}/{count})", header, rows[index * size :][:size])
        for index in range(count)
    ]
    for before, piece in itertools.pairwise(pieces):
        piece.continues = before
    return pieces


def filled_columns(records: Sequence[Mapping[str, str]]) -> tuple[list[str], list[Row]]:
    """A header and rows from cells under their titles, without the columns that are empty throughout."""
    header = [title for title in (records[0] if records else ()) if any(record[title] for record in records)]
    return header, [[record[title] or "-" for title in header] for record in records]


def paragraphs(title: str, texts: Iterable[str], limit_mm: float, *, numbered: bool = False) -> Sketch:
    """Texts wrapped to a width, under a title if there is one."""
    sketch = Sketch()
    if title:
        sketch.text(Text(title, (0, 5.5), "left", NAME_MM))
    indent_mm, y = 7.0 * numbered, 0.0
    for number, text in enumerate(texts, 1):
        if numbered:
            sketch.text(Text(f"{number}.", (0, y), "left"))
        for line in wrapped(text, limit_mm - indent_mm - 1):
            sketch.text(Text(line, (indent_mm, y), "left"))
            y -= LINE_PITCH * SMALL_MM
    return sketch


def _cells(sketch: Sketch, cells: Sequence[str], edges: Sequence[float], top: float) -> None:
    y = top - ROW_MM / 2
    for index, cell in enumerate(cells):
        if cell and index:
            sketch.text(Text(cell, (edges[index + 1] - _PADDING_MM, y), "right"))
        elif cell:
            sketch.text(Text(cell, (_PADDING_MM, y), "left"))


def _rule(sketch: Sketch, edges: Sequence[float], top: float, bottom: float) -> None:
    for x in edges[1:-1] if top > bottom else ():
        sketch.path([(x, top), (x, bottom)], Layer.TABLE)
