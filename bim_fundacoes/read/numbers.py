"""Numbers with a decimal point or a decimal comma, decided once for a whole table."""

import math
import re
from collections.abc import Collection, Iterable

from bim_fundacoes.model.messages import Message
from bim_fundacoes.read.cells import StoredDate, StoredNumber
from bim_fundacoes.read.findings import quoted, refusal
from bim_fundacoes.read.table import TextTable

_GROUPING = {".": ",", ",": "."}
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}([{group} ])[0-9]{{3}}(?:\1[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?|[{mark}][0-9]+)"
        r"(?:[eE][+-]?[0-9]+)?"
    )
    for mark, group in _GROUPING.items()
}


def number(cell: str, mark: str) -> float | None:
    """The value of a cell whose decimal mark is `mark`; None if it is not a finite number."""
    if isinstance(cell, StoredDate):
        return None
    if isinstance(cell, StoredNumber):
        mark = "."
    text = cell.replace("\u2212", "-").replace("\u2013", "-")
    if not _FORMS[mark].fullmatch(text):
        return None
    value = float(text.replace(_GROUPING[mark], "").replace(" ", "").replace(mark, "."))
    return value + 0.0 if math.isfinite(value) else None


def small_number(cell: str) -> float | None:
    """The value of a cell that never groups thousands, such as a depth: either mark is the decimal one."""
    return number(cell.replace(",", "."), ".")


def decimal_mark(table: TextTable, fields: Collection[str]) -> str:
    """The mark that the numbers of these fields show. Refuses a table that shows both, or only `1.234`."""
    return mark_of((table.at(row), [row.cells[field] for field in fields]) for row in table.rows)


def mark_of(rows: Iterable[tuple[Message, Iterable[str]]]) -> str:
    """As `decimal_mark`, of any cells, each row of them with its place. A workbook's true numbers show no mark."""
    shown: dict[str, tuple[Message, str]] = {}
    doubtful = None
    for at, cells in rows:
        for cell in cells:
            if isinstance(cell, StoredNumber) or ("." not in cell and "," not in cell):
                continue
            values = {mark: value for mark in _FORMS if (value := number(cell, mark)) is not None}
            if len(values) == 1:
                shown.setdefault(next(iter(values)), (at, cell))
            elif len(set(values.values())) == 2:
                doubtful = doubtful or (at, cell)
    if len(shown) == 2:
        (at, point), (other, comma) = shown["."], shown[","]
        raise refusal("number_marks_mixed", at=at, point=quoted(point), other=other, comma=quoted(comma))
    if doubtful and not shown:
        raise refusal("number_ambiguous", at=doubtful[0], value=quoted(doubtful[1]))
    return next(iter(shown), ".")
