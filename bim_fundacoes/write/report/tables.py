"""Tables whose columns are measured here, so that no text runs out of its cell and the typesetter measures nothing."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from bim_fundacoes.write.drawings.lettering import NAME_MM, width_mm, wrapped
from bim_fundacoes.write.report.blocks import WIDTH_MM, Cell, Grid, Toned

USUAL_PT, DENSE_PT, _SMALLEST_PT = 7.5, 6.5, 5.5
_CAPITALS_MM_PER_PT = 0.688 * 25.4 / 72
_BOLD = 1.1  # wider than the regular face
_PADDING_MM = 2.3
_GUTTER_MM = 2.0  # the template indents a text that follows a figure by as much
_FEW_LINES = 16
_LONGEST_WORD_MM, _WIDE_MM = 36.0, 34.0
_ALIGNS = {"l": "left", "c": "center", "r": "right"}


def table(
    caption: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    aligns: str = "l",
    *,
    note: str = "",
    size_pt: float = USUAL_PT,
    ruled: bool = False,
) -> Grid:
    """`aligns` has l, c or r for the first columns; the others go right. A column with no text is left out."""
    body = list(rows)
    full = [row for row in body if len(row) > 1]
    kept = [k for k in range(len(header)) if not full or any(_text(row[k]) for row in full)]
    titles = [header[k] for k in kept]
    columns = [[Toned(header[k], "strong"), *(row[k] for row in full)] for k in kept]
    sides = [_ALIGNS[aligns[k : k + 1] or "r"] for k in kept]
    gutters_mm = [_GUTTER_MM * (pair == ("right", "left")) for pair in pairwise(["", *sides])]
    needs_mm, room_mm = [_needs_mm(column, size_pt) for column in columns], WIDTH_MM - sum(gutters_mm)
    while size_pt > _SMALLEST_PT and sum(least for least, _ in needs_mm) > room_mm:
        size_pt -= 0.5
        needs_mm = [_needs_mm(column, size_pt) for column in columns]
    widths_mm = _shared(needs_mm, room_mm)
    fitted = [_fitted([row[k] for k in kept], widths_mm, size_pt) if len(row) > 1 else row for row in body]
    lines = [_lines(row, widths_mm, size_pt) for row in fitted]
    return Grid(
        caption,
        [_broken(title, width, size_pt) for title, width in zip(titles, widths_mm, strict=True)],
        fitted,
        [round(width + gutter, 2) for width, gutter in zip(widths_mm, gutters_mm, strict=True)],
        sides,
        size_pt,
        note,
        ruled=ruled,
        short=sum(lines) <= _FEW_LINES,
        tall_rows=max(lines, default=0) > _FEW_LINES,
    )


def _lines(row: Sequence[Cell], widths_mm: Sequence[float], size_pt: float) -> int:
    """About how many it takes."""
    return max(
        sum(math.ceil(_text_mm(line, size_pt) / width) for line in _text(cell).split("\n"))
        for cell, width in zip(row, widths_mm if len(row) > 1 else [WIDTH_MM], strict=True)
    )


def cell_mm(cell: Cell, size_pt: float) -> float:
    """The width of the column that holds it with no line broken."""
    return max(_text_mm(line, size_pt) for line in _text(cell).split("\n")) * _weight(cell) + _PADDING_MM


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text


def _words(text: str) -> list[str]:
    """A no-break space holds a word together."""
    return text.replace("\n", " ").split(" ")


def _weight(cell: Cell) -> float:
    return _BOLD if isinstance(cell, Toned) else 1.0


def _text_mm(text: str, size_pt: float) -> float:
    return width_mm(text, NAME_MM) * size_pt * _CAPITALS_MM_PER_PT / NAME_MM


def _needs_mm(column: Sequence[Cell], size_pt: float) -> tuple[float, float]:
    """The width of its longest word, and of its longest line but for a few far longer. A title may be broken."""
    cells = set(column[1:])
    words = (_text_mm(word, size_pt) * _weight(cell) for cell in (column[0], *cells) for word in _words(_text(cell)))
    least_mm = min(max(words, default=0.0), _LONGEST_WORD_MM) + _PADDING_MM
    lines_mm = sorted(cell_mm(cell, size_pt) for cell in cells) or [0.0]
    usual_mm = max(1.3 * lines_mm[int(0.8 * (len(lines_mm) - 1))], _WIDE_MM)
    return least_mm, max(least_mm, min(lines_mm[-1], usual_mm), cell_mm(column[0], size_pt) / 2.2)


def _shared(needs_mm: Sequence[tuple[float, float]], room_mm: float) -> list[float]:
    """Spare width goes to all alike. Where it is short, the widest columns give way first, so no figure is broken."""
    if sum(least for least, _ in needs_mm) > room_mm:
        needs_mm = [(0.0, least) for least, _ in needs_mm]
    spare_mm = room_mm - sum(most for _, most in needs_mm)
    if spare_mm >= 0:
        return [round(most + spare_mm / len(needs_mm), 2) for _, most in needs_mm]
    low_mm, high_mm = 0.0, room_mm
    while high_mm - low_mm > 0.01:
        ceiling_mm = (low_mm + high_mm) / 2
        fits = sum(max(least, min(most, ceiling_mm)) for least, most in needs_mm) <= room_mm
        low_mm, high_mm = (ceiling_mm, high_mm) if fits else (low_mm, ceiling_mm)
    widths_mm = [max(least, min(most, low_mm)) for least, most in needs_mm]
    return [round(each * room_mm / sum(widths_mm), 2) for each in widths_mm]


def _fitted(row: Sequence[Cell], widths_mm: Sequence[float], size_pt: float) -> list[Cell]:
    return [
        _broken(cell, width, size_pt)
        if isinstance(cell, str)
        else Toned(_broken(cell.text, width / _BOLD, size_pt), cell.tone)
        for cell, width in zip(row, widths_mm, strict=True)
    ]


def _broken(text: str, column_mm: float, size_pt: float) -> str:
    """With a line break inside any word that is wider than the column."""
    room_mm = column_mm - 0.8 * _PADDING_MM
    for word in _words(text):
        if _text_mm(word, size_pt) > room_mm:
            text = text.replace(word, "\n".join(wrapped(word, room_mm, size_pt * _CAPITALS_MM_PER_PT)))
    return text


def merged(rows: Iterable[tuple[str, Sequence[Cell]]]) -> list[list[Cell]]:
    """One line for all the names whose cells are the same."""
    found: dict[tuple[Cell, ...], list[str]] = {}
    for name, cells in rows:
        found.setdefault(tuple(cells), []).append(name)
    return [[", ".join(own), *cells] for cells, own in found.items()]
