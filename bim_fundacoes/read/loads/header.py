"""A load table's header, of one row or several, made into one row of headings."""

import difflib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import Line, Sheet, is_blank, is_total, is_total_name
from bim_fundacoes.read.findings import quoted
from bim_fundacoes.read.limits import HEADER_ROWS
from bim_fundacoes.read.loads.case_names import action_of, basis_of
from bim_fundacoes.read.loads.headings import Heading, heading_of, is_heading_part, is_load, is_qualifier, split_unit
from bim_fundacoes.read.loads.records import COMPONENTS, GRAVITY
from bim_fundacoes.read.names import folded, squeezed
from bim_fundacoes.read.numbers import small_number
from bim_fundacoes.read.table import TextTable
from bim_fundacoes.read.units import FORCE_KN

_DEEPEST = 4  # rows of a header
_LIKE_A_LOAD = re.compile(
    r"(?<![a-z])(kn|tf|kgf|tonf?(?![a-z]))|\(t\)|^(?:[mvqfh][fkd]?[xy]{0,2}|m[12]|r[xy])\b(?!\W*[a-z])"
    r"|^(?:momento?|carga|esforco|forca|reacao|cortante|horizontal|tracao|compressao|arrancamento)s?\b"
)
_FIGURE = re.compile(r"[-+−]?\d[\d.,]*")
_ENVELOPE = re.compile(r"envoltoria|envelope|(?:esforcos|valores|cargas|reacoes) maxim")


@dataclass(frozen=True)
class Headed:
    """A sheet whose first row is its whole header, and those of its headings that are known, by their text.

    `named_totals` are the rows that start with `Total` only because it is the name of their case.
    """

    sheet: Sheet
    headings: dict[str, Heading]
    named_totals: frozenset[Line]


def headed(sheet: Sheet) -> Headed | None:
    """The sheet from its header on, if some rows name the columns and their loads."""
    rows = [line for line in sheet.rows if not all(map(is_blank, line.cells))]
    for first, line in enumerate(rows[:HEADER_ROWS]):
        if len(set(line.cells) - {""}) < 2 or (name_place := _name_place(line)) is None:
            continue
        end = first + 1
        while end < min(first + _DEEPEST, len(rows)) and _goes_on(rows[end], name_place):
            end += 1
        start = first
        while start > max(first - 2, 0) and _needs(rows[start - 1], _stacks(rows[start:end])):
            start -= 1
        stacks = _stacks(rows[start:end])
        headings = _headings(stacks, rows[end:])
        if any(each.field == "column" for each in headings) and any(_bears(each) for each in headings):
            across = frozenset.intersection(*(each.across for each in rows[start:end]))
            width = max(each.width for each in rows[start:end])
            header = Line(line.number, tuple(" ".join(stack) for stack in stacks), across, width=width)
            repeats = {each.cells for each in rows[start:end]}
            body = [each for each in rows[end:] if each.cells not in repeats]
            places = {each.field: header.cells.index(each.text) for each in headings}
            by_text = {each.text: each for each in headings}
            return Headed(replace(sheet, rows=(header, *body)), by_text, _named_totals(body, places))
    return None


def heading_problems(table: TextTable, headings: Sequence[Heading]) -> Iterator[Message]:
    """Headings that may hold loads and so must not just be ignored, and loads that belong to no case."""
    absent = {*COMPONENTS, "case", "action"} - {each.field for each in headings}
    known = {squeezed(field): field for field in sorted(absent)}
    for text in table.ignored:
        if near := difflib.get_close_matches(squeezed(text), known, n=1, cutoff=0.75):
            yield message("loads_heading_misspelt", file=table.file, heading=quoted(text), nearest=known[near[0]])
        elif _LIKE_A_LOAD.search(folded(text)) or is_qualifier(text) or action_of(text):
            yield message("loads_heading_unknown", file=table.file, heading=quoted(text))
    if not any(each.field == "b_m" for each in headings):  # an H alone is no side of a section
        for each in headings:
            if squeezed(each.text) == "h":
                yield message("loads_heading_unknown", file=table.file, heading=quoted(each.text))
    loads = [each for each in headings if is_load(each)]
    if any(each.case for each in loads):
        for each in loads:
            if not each.case:
                yield message("loads_heading_no_case", file=table.file, heading=quoted(each.text))


def _named_totals(body: Sequence[Line], places: dict[str, int]) -> frozenset[Line]:
    """A `Total` under the heading of the cases is a case if it is beside a column's name, or if every column has it."""
    if "case" not in places or "action" in places:
        return frozenset()
    name, case = places["column"], places["case"]
    totals = [line for line in body if is_total(line) and is_total_name(line.cell(case))]
    columns = {line.cell(name) for line in body if not is_total(line) and line.cell(name) and line.cell(case)}
    counts = Counter(line.cell(case) for line in totals if not line.cell(name))
    return frozenset(
        line
        for line in totals
        if line.cell(name) in columns or (not line.cell(name) and counts[line.cell(case)] >= len(columns))
    )


def _bears(heading: Heading) -> bool:
    return heading.field == "n_kn" or (is_load(heading) and bool(heading.case))


def _name_place(line: Line) -> int | None:
    headings = (heading_of([cell]) for cell in line.cells)
    return next((place for place, each in enumerate(headings) if each and each.field == "column"), None)


def _goes_on(line: Line, name_place: int) -> bool:
    """Whether a row is more of the header above it."""
    under_name = line.cell(name_place)
    if not is_blank(under_name) and _name_place(Line(0, (under_name,))) is None:
        return False
    cells = [cell for cell in line.cells if not is_blank(cell)]
    return any(map(is_heading_part, cells)) and not any(small_number(cell) is not None for cell in cells)


def _stacks(rows: Sequence[Line]) -> list[list[str]]:
    """Each column's cells, downwards. An empty cell or a dash over others goes on with the group on its left."""
    width = max(len(line.cells) for line in rows)
    grid = [["" if is_blank(cell := line.cell(place)) else cell for place in range(width)] for line in rows]
    for place in range(1, width):
        for level, cells in enumerate(grid[:-1]):
            if not cells[place]:
                if not all(any(split_unit(row[at])[0] for row in grid[level + 1 :]) for at in (place - 1, place)):
                    break
                cells[place] = cells[place - 1]
            elif cells[place] != cells[place - 1]:
                break
    stacks = [list(dict.fromkeys(cells[place] for cells in grid if cells[place])) for place in range(width)]
    while stacks and not stacks[-1]:
        stacks.pop()
    return stacks


def _needs(above: Line, stacks: Sequence[Sequence[str]]) -> bool:
    """Whether the row above tells like headings apart, says what is positive and negative, or gives their units."""
    if not any(above.typed[1:]):
        return False
    for cell, stack in zip(above.typed[1:], stacks[1:], strict=False):
        if split_unit(cell)[1] and (heading := heading_of(stack)) and not heading.unit and heading.field != "column":
            return True
    counts = Counter(tuple(stack) for stack in stacks if stack and is_heading_part(stack[-1]))
    loose = any(not heading_of(stack) and not split_unit(stack[-1])[1] for stack in counts)
    return loose or max(counts.values(), default=0) > 1


def _headings(stacks: Sequence[Sequence[str]], body: Sequence[Line]) -> list[Heading]:
    """A second name, such as the cap's beside the column's, is left unread."""
    known = [heading for stack in stacks if (heading := heading_of(stack))]
    names = sorted(
        (each for each in known if each.field == "column"), key=lambda each: "pilar" not in folded(each.text)
    )
    known = [each for each in known if each.field != "column" or each.text == names[0].text]
    cased = [each for each in known if is_load(each) and each.case]
    if not cased or not names:
        return known
    by_rows = any(each.field in ("case", "action") for each in known)
    if len({each.case for each in cased}) == 1 and len(cased) == sum(map(is_load, known)):
        title = cased[0].case
        bounded = any(each.bound or each.side for each in cased) or _ENVELOPE.match(folded(title))
        if by_rows or (bounded and action_of(title, coded=True) in (None, "G+Q")):
            return [_untitled(each, by_rows) if is_load(each) else each for each in known]
    if any(action_of(each.case, coded=True) in GRAVITY for each in cased) and not by_rows:
        return [*map(_as_case, known), *_other_cases(stacks, names[0], cased, body)]
    if by_rows or any(each.field == "n_kn" and not each.case for each in known):
        return [each for each in known if each not in cased]
    return known


def _untitled(heading: Heading, by_rows: bool) -> Heading:
    """One title over all the loads names no case, but may say that they are maxima, or design values."""
    largest = "max" if _ENVELOPE.match(folded(heading.case)) and not by_rows else ""
    return replace(heading, case="", bound=heading.bound or largest, basis=heading.basis or basis_of(heading.case))


def _as_case(heading: Heading) -> Heading:
    """Beside single cases, a total or a largest N is a combination of them."""
    if heading.field != "n_kn" or heading.case:
        return heading
    words = re.sub(r" ?[(\[][^()]*[)\]]", "", heading.text)
    return replace(heading, case=words, bound=heading.bound or "max")


def _other_cases(
    stacks: Sequence[Sequence[str]], name: Heading, cased: Sequence[Heading], body: Sequence[Line]
) -> Iterator[Heading]:
    """Beside single cases, any other heading in a unit of force is a case too.

    So is one with numbers and no unit, if it stands among them; or anywhere after the `name`, if they have none.
    """
    texts = [" ".join(stack) for stack in stacks]
    first, last = texts.index(name.text), len(stacks)
    if all(each.unit for each in cased):
        first, last = texts.index(cased[0].text), texts.index(cased[-1].text)
    for place, stack in enumerate(stacks):
        split = [split_unit(part) for part in stack]
        words, units = " ".join(words for words, _ in split if words), [unit for _, unit in split if unit]
        unit = units[-1] if units else ""
        among = not unit and first < place < last and any(_FIGURE.fullmatch(line.cell(place)) for line in body)
        if words and (unit in FORCE_KN or among) and not heading_of(stack):
            yield Heading(texts[place], "n_kn", unit, case=words, bound="max" if is_total_name(words) else "")
