"""How deep each row of a log is: by its depth, or by its sample's number where the depths are those of the layers."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bim_fundacoes.model.messages import message
from bim_fundacoes.read.cells import StoredDate, is_blank
from bim_fundacoes.read.findings import Findings, quoted
from bim_fundacoes.read.numbers import small_number
from bim_fundacoes.read.spt.draft import Draft, LogRow

DEEPEST_M = 200
DRIVE_M = 0.45
SAME_M = 0.001

Placed = tuple[float | None, LogRow]
"""A row, with the depth at which its test starts; None where it has only a description or the base of a layer."""


def depth_m(cell: str) -> float | None:
    """Where a test starts: `7`, `7,00 m` and `7,00 - 7,45` are all 7 m."""
    if isinstance(cell, StoredDate):
        return None
    start, *end = (small_number(part) for part in re.split(r"(?<=\d) ?(?:-|–|a|à) ?(?=\d)", re.sub(r" ?m\b", "", cell)))
    if start is None or not 0 <= start <= DEEPEST_M:
        return None
    return start if all(each is not None and 0 < each - start < DRIVE_M + 0.11 for each in end) else None


def _sample_m(cell: str) -> float | None:
    """Sample 7 is driven from 7 m. A mark beside the number, such as `[P]` for a lost sample, changes nothing."""
    number = re.fullmatch(r"(\d{1,3})(?:[.,]0+)?[ªº°]?", re.sub(r"[\[(]\w{1,3}[\])]|\s", "", cell))
    return float(number[1]) if number and int(number[1]) <= DEEPEST_M else None


def placed(draft: Draft, found: Findings) -> list[Placed] | None:
    """The rows in the order of the file; None if a depth is at fault."""
    rows = draft.rows
    tests = [row for row in rows if row.counted]
    by_sample = any(row.sample for row in tests) and any(is_blank(row.depth) for row in tests)
    if by_sample:
        found.warnings.append(message("spt_depth_by_sample", file=draft.file))
        if not _are_test_depths(tests):
            rows = [row if row.base else replace(row, base=row.depth, depth="") for row in rows]
    log: list[Placed] = []
    before = len(found.problems)
    for row in rows:
        cell = row.sample if by_sample else row.depth
        value = _sample_m(cell) if by_sample else depth_m(cell)
        if value is None and (row.counted or not is_blank(cell)):
            code = "spt_bad_sample" if by_sample else "spt_bad_depth"
            found.problems.append(message(code, at=row.at, value=quoted(cell)))
        log.append((value, row))
    if len(found.problems) > before:
        return None
    ends = [value for value, row in log if value is not None and row.counted and not re.search("[-–aà]", row.depth)]
    if len(ends) > 1 and all(abs(value % 1 - DRIVE_M) < SAME_M for value in ends[:-1]):
        found.warnings.append(message("spt_depths_are_ends", file=draft.file, borehole=draft.name))
        return [(value and float(int(value)), row) for value, row in log]
    return log


def _are_test_depths(tests: Sequence[LogRow]) -> bool:
    """In a table with every soil on its row, a few missing depths do not make the others layer bases."""
    return all(row.soil and (is_blank(row.depth) or depth_m(row.depth) == _sample_m(row.sample)) for row in tests)
