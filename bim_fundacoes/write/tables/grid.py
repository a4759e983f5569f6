"""A sheet of the workbook as plain records: one table, under a title and a note."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

Value = str | float | None
_Of = TypeVar("_Of")


@dataclass(frozen=True)
class Heading:
    """A column of numbers shown to `places` decimals, or of text when that is None."""

    title: str
    places: int | None = None


@dataclass(frozen=True)
class Line:
    """A `note` is one text across the table. `places` overrides the columns' own."""

    cells: tuple[Value, ...]
    kind: Literal["body", "group", "total", "note"] = "body"
    places: int | None = None


@dataclass(frozen=True)
class Grid:
    """A `filtered` table has only body lines, and then its total."""

    name: str
    title: str
    note: str
    headings: tuple[Heading, ...]
    lines: tuple[Line, ...]
    filtered: bool = True


@dataclass(frozen=True)
class Field(Generic[_Of]):
    """A column, and what it holds for each record. The total adds up those that are `summed`."""

    title: str
    value: Callable[[_Of], Value]
    places: int | None = None
    summed: bool = False


def listing(name: str, title: str, note: str, fields: Sequence[Field[_Of]], records: Iterable[_Of]) -> Grid:
    """A line for each record, and a total."""
    rows = [tuple(field.value(record) for field in fields) for record in records]
    totals = (
        sum(cell for row in rows if isinstance(cell := row[at], int | float)) if field.summed else None
        for at, field in enumerate(fields[1:], 1)
    )
    headings = tuple(Heading(field.title, field.places) for field in fields)
    return Grid(name, title, note, headings, (*map(Line, rows), Line(("Total", *totals), "total")))
