"""The header of an SPT table: one to four rows that say what each column holds, and for which borehole."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bim_fundacoes.read.cells import Line, is_blank
from bim_fundacoes.read.numbers import small_number
from bim_fundacoes.read.spt.headings import COUNTS, FACTS, INCREMENTS, KEYS, field_of, split_name
from bim_fundacoes.read.units import is_unit, with_unit

_MOST_BELOW = 2  # rows of subheadings
# "Inicial" or "2" under a heading that is not read is not read either, but these mean the same under any.
_PLAIN = re.compile(r"^n$|spt|golpe|solo|soil|prof|descri|classif|30|\+|furo|amostra", re.IGNORECASE)
_SHORT = re.compile(
    r"(?:30|45)(?: ?cm)?|(?:i|f|ini|inic|fin)\.?", re.IGNORECASE
)  # subheadings that say nothing by themselves


@dataclass(frozen=True)
class Column:
    """`field` is None under a heading that is not read; `owner` is the borehole that the heading names."""

    place: int
    heading: str
    field: str | None
    owner: str | None = None


@dataclass(frozen=True)
class Header:
    """It takes up the rows of its sheet from index `start` to just before `stop`."""

    start: int
    stop: int
    columns: tuple[Column, ...]

    @property
    def fields(self) -> set[str]:
        return {column.field for column in self.columns if column.field}

    @property
    def kind(self) -> str | None:
        """A table of `tests`, of `layers`, of rock `core`, or a `list` of boreholes; None if it is none of them."""
        fields = self.fields
        if not fields & {*KEYS}:
            return "list" if "borehole" in fields and fields & {*FACTS} and not fields & {*COUNTS} else None
        if fields & {*COUNTS}:
            return "tests"
        if "core" in fields:
            return "core"
        if {"base", "soil"} <= fields and "first" not in fields:
            return "layers"
        return "list" if "borehole" in fields and fields & {*FACTS} and not fields & {"soil", "first"} else None

    def views(self) -> list[tuple[str | None, list[Column]]]:
        """For each borehole that has columns of its own, those and the common ones; else all, with no owner."""
        columns = [column for column in self.columns if column.field]
        views: list[tuple[str | None, list[Column]]] = []
        for owner in dict.fromkeys(column.owner for column in columns if column.owner):
            own = [column for column in columns if column.owner == owner]
            lacking = self.fields - {column.field for column in own}
            common = [column for column in columns if column.owner is None and column.field in lacking]
            views.append((owner, own + common))
        return views or [(None, columns)]


def headers_in(rows: Sequence[Line]) -> Iterator[Header]:
    """Every header of a sheet, in order: a printed log has one to a page."""
    index = free = 0
    while index < len(rows):
        if (header := header_at(rows, index, free)) and header.kind:
            yield header
            index = free = header.stop
        else:
            index += 1


def header_at(rows: Sequence[Line], index: int, free: int = 0) -> Header | None:
    """The header whose main row this is, if it can be one. The rows before `free` belong to another."""
    cells = [cell for cell in rows[index].typed if cell]
    numbers = [cell for cell in cells if _is_number(cell)]
    if len(cells) < 2 or any(cell.endswith(":") for cell in cells) or numbers not in ([], ["1", "2", "3"]):
        return None
    keys = [place for place, cell in enumerate(rows[index].typed) if field_of(cell) in (*KEYS, "borehole")]
    if not keys:
        return None
    start = index - (index > free and _is_above(rows[index - 1]))
    stop = index + 1
    while stop < min(len(rows), index + 1 + _MOST_BELOW) and _is_below(rows[stop], keys):
        stop += 1
    columns = _with_north(_with_marks(list(_columns(rows[start:stop]))))
    header = Header(start, stop, tuple(_with_owners(columns)))
    if "borehole" in header.fields and any(column.owner for column in columns):  # "Furo | SP01 | Cota | ..."
        return None
    return header


def _is_number(cell: str) -> bool:
    return small_number(cell) is not None


def _is_above(line: Line) -> bool:
    """The names of boreholes that stand side by side, or what a group of columns has in common."""
    cells = [cell for cell in line.typed if cell]
    names = [name for name, rest in map(split_name, cells) if name and not rest]
    if names:
        return len(set(names)) == len(names) > 1 and all(field_of(cell) or split_name(cell)[0] for cell in cells)
    return all(field_of(cell) in (*COUNTS, "depth_m") or field_of(f"{cell} 1") == "cm1" for cell in cells)


def _is_below(line: Line, keys: Sequence[int]) -> bool:
    """Units or subheadings; never a row with a depth or a name of its own."""
    typed = dict(enumerate(line.typed))
    if any(cell and not is_unit(cell) and field_of(cell) not in KEYS for cell in (typed.get(key) for key in keys)):
        return False
    cells = [cell for cell in line.typed if not is_blank(cell)]
    known = [each for each in cells if is_unit(each) or field_of(each) or split_name(each)[0] or _SHORT.fullmatch(each)]
    return 2 * len(known) > len(cells)


def _columns(lines: Sequence[Line]) -> Iterator[Column]:
    """In a text file a heading over several subheadings is written once, so it carries on to the right."""
    above = [""] * len(lines)
    for place in range(max(len(line.cells) for line in lines)):
        typed = [line.typed[place] if place < len(line.cells) else "" for line in lines]
        if not any(typed):
            continue
        first = next(level for level, cell in enumerate(typed) if cell)
        carried = [line.cell(place) or (above[level] if not line.across else "") for level, line in enumerate(lines)]
        above = carried[:first] + typed[first:]
        parts = list(dict.fromkeys(cell for cell in above if not is_blank(cell)))
        if len(parts) > 1 and is_unit(parts[-1]):
            parts[-2:] = [with_unit(*parts[-2:])]
        names, rests = zip(*map(split_name, parts), strict=True) if parts else ((), ())
        owner = next(filter(None, names), None)
        yield Column(place, " ".join(parts), _field([rest for rest in rests if rest], owner), owner)


def _field(parts: Sequence[str], owner: str | None) -> str | None:
    """Of all the words together, or else of the lowest that say something by themselves."""
    if not parts:
        return "n_spt" if owner else None
    if len(parts) > 1 and parts[-1] in ("30", "45") and field_of(parts[-2]) in ("blows", "increments"):
        return "increments"
    for start in range(len(parts)):
        if field := field_of(" ".join(parts[start:])):
            stands_alone = _PLAIN.search(parts[start]) or field_of(parts[start - 1])
            return field if not start or (stands_alone and field not in FACTS) else None
    return None


def _with_marks(columns: list[Column]) -> list[Column]:
    """`15 cm`, `30 cm` and `45 cm` in a row are the three increments, though `30 cm` alone is N."""
    marks = [re.findall(r"\d+", column.heading)[-1:] for column in columns]
    for start in range(len(columns) - 2):
        if marks[start : start + 3] == [["15"], ["30"], ["45"]] and columns[start].field in COUNTS:
            owned = len({column.owner for column in columns[start : start + 3]}) == 1
            for place, field in enumerate(INCREMENTS, start):
                columns[place] = replace(columns[place], field=field, owner=columns[place].owner if owned else None)
    return columns


def _with_north(columns: Sequence[Column]) -> list[Column]:
    """`N` beside `E` is a northing, not a count; with no `E`, `N (m)` is neither."""
    easts = [column.place for column in columns if column.field == "east"]
    counts = [column for column in columns if column.field in COUNTS]
    beside = [each for each in counts if each.heading.upper() == "N" and any(abs(each.place - e) == 1 for e in easts)]
    tests = any(each.field in ("depth_m", "sample") and each.heading[:1].upper() != "Z" for each in columns)
    north = beside[-1:] if len(counts) > 1 or not tests else []
    return [replace(column, field="north") if column in north else column for column in columns]


def _with_owners(columns: Sequence[Column]) -> Iterator[Column]:
    """A heading that is repeated for each borehole belongs to the one on its left; a depth, to the one on its right."""
    owned = [column for column in columns if column.owner and column.field]
    for column in columns:
        alike = [other for other in columns if other.field == column.field]
        if owned and column.field and not column.owner and len(alike) > 1:
            leads = alike[0].place < owned[0].place
            near = [each for each in (owned if leads else owned[::-1]) if (each.place > column.place) == leads]
            yield replace(column, owner=near[0].owner) if near else column
        elif column.owner and column.field in KEYS and len(alike) == 1:
            yield replace(column, owner=None)
        else:
            yield column
