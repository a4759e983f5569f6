"""From the rows of one borehole to its readings, one to a metre."""

import re
from collections.abc import Sequence
from itertools import pairwise

from bim_fundacoes.methods.soil.spt import UNKNOWN, gives_no_friction, soil_class
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Reading
from bim_fundacoes.read.cells import is_blank
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.names import folded
from bim_fundacoes.read.spt import form, layers
from bim_fundacoes.read.spt.counts import count_of
from bim_fundacoes.read.spt.depths import SAME_M, Placed, placed
from bim_fundacoes.read.spt.draft import Draft, LogRow, Said

_Test = tuple[float, int, LogRow]
"""The depth of a row, its index in the draft, and the row."""


def readings_of(draft: Draft, found: Findings) -> tuple[Reading, ...]:
    """Also adds to the draft's facts what the descriptions say of the water and of the end. Raises InputError."""
    if (log := placed(draft, found)) is None:
        return ()
    layered = bool(draft.layers) or any(not is_blank(row.base) for _, row in log)
    rows = sorted(
        ((at_m, index, row) for index, (at_m, row) in enumerate(log) if at_m is not None), key=lambda e: e[:2]
    )
    tests = _tests(draft, rows, layered, found)
    _read_remarks(draft, log, tests)
    if not tests:
        return ()
    _check_steps(draft.name, tests, found)
    readings = []
    for (depth_m, _, row), description in zip(tests, _soils(draft, log, rows, tests, found), strict=True):
        if not re.search(r"[^\W\d_]", description) or "\ufffd" in description or description.startswith("#"):
            found.problems.append(message("spt_no_soil", at=row.at, value=quoted(description or row.soil)))
        with found.carrying_on():
            n_spt, text = count_of(row)
            no_friction = gives_no_friction(description)
            readings.append(Reading(depth_m, n_spt, soil_class(description), description, no_friction, text))
    found.warnings += [
        message("spt_soil_unknown", borehole=draft.name, description=quoted(description))
        for description in dict.fromkeys(each.description for each in readings if each.soil == UNKNOWN)
    ]
    return tuple(readings)


def _soils(
    draft: Draft, log: Sequence[Placed], rows: Sequence[_Test], tests: Sequence[_Test], found: Findings
) -> list[str]:
    """A table of layers serves the tests that have no description of their own."""
    own = dict(zip((index for _, index, _ in rows), layers.with_ditto([row.soil for *_, row in rows]), strict=True))
    if any(not is_blank(row.base) for _, row in log) and (strata := layers.written_layers(log)):
        own = {}
    else:
        strata = layers.listed_layers(draft)
        for _, row in (each for each in log if each[0] is None and each[1].soil not in own.values()):
            if layers.describes(row.soil) and is_blank(row.base):
                found.problems.append(message("spt_soil_no_depth", at=row.at, value=quoted(row.soil)))
    layers.note_missed(draft.name, strata, [depth_m for depth_m, *_ in tests], found)
    return [own.get(index) or layers.soil_at(strata, depth_m, index) for depth_m, index, _ in tests]


def _tests(draft: Draft, rows: Sequence[_Test], layered: bool, found: Findings) -> list[_Test]:
    """The log less the rows that stand for no test: what was augered at the top, and what follows its end."""
    start, stop = 0, len(rows)
    while start < stop and _is_before_the_start(rows[start][0], rows[start][2], layered):
        start += 1
    while stop > start and _is_after_the_end(rows[stop - 1][2], layered):
        stop -= 1
    skipped = [row for *_, row in (*rows[:start], *rows[stop:])]
    if start == stop:
        found.problems.append(message("spt_no_tests", file=draft.file, borehole=draft.name))
    elif lines := [str(line) for line in sorted({row.line for row in skipped})]:
        found.warnings.append(message("spt_rows_skipped", file=draft.file, borehole=draft.name, lines=listed(lines)))
    # A row between two tests that only marks where a layer ends is no missing test.
    return [
        each
        for each in rows[start:stop]
        if each[2].counted or is_blank(each[2].base) or each[0] % 1 == rows[start][0] % 1
    ]


def _is_dashed(row: LogRow) -> bool:
    """A dash says that there was no test, where an empty cell may have been forgotten."""
    return not row.counted and any((row.count, *row.increments))


def _closing_word(row: LogRow) -> str:
    """`IMP`, or the like, in place of the blows."""
    cells = [cell for cell in (*row.increments, row.first, row.count) if not is_blank(cell)]
    return (
        cells[0] if cells and all(re.match(r"imp\b", folded(e)) or form.ENDED.match(folded(e)) for e in cells) else ""
    )


def _is_before_the_start(depth_m: float, row: LogRow, layered: bool) -> bool:
    return not row.counted and (depth_m < 1 or layered or row.shared or _is_dashed(row))


def _is_after_the_end(row: LogRow, layered: bool) -> bool:
    if row.counted:
        return bool(_closing_word(row))
    return layered or row.shared or _is_dashed(row) or is_blank(row.soil) or bool(form.ENDED.search(folded(row.soil)))


def _read_remarks(draft: Draft, log: Sequence[Placed], tests: Sequence[_Test]) -> None:
    last = tests[-1][1] if tests else 0
    for index, (_, row) in enumerate(log):
        if word := _closing_word(row):
            draft.facts["end"].append(Said(word, "", row.at))
        for field, label, value in form.facts_in(row.soil):
            if value and (
                field == "water_depth_m" or (field == "end" and index >= last and not (row.shared and index > last + 1))
            ):
                draft.facts[field].append(Said(value, label, row.at))


def _check_steps(name: str, tests: Sequence[_Test], found: Findings) -> None:
    for (above_m, _, above), (depth_m, _, row) in pairwise(tests):
        if abs(depth_m - above_m - 1) > SAME_M:
            code = "spt_depth_twice" if depth_m - above_m < SAME_M else "spt_not_every_metre"
            found.problems.append(
                message(code, at=row.at, borehole=name, depth_m=depth_m, above_m=above_m, other=above.at)
            )
