"""An SPT table: one row for each metre of each borehole."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from bim_fundacoes.methods.soil.spt import UNKNOWN, blow_count, gives_no_friction, soil_class
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Reading
from bim_fundacoes.model.soil_settings import BoreholeFacts
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.names import folded, name_key, squeezed
from bim_fundacoes.read.numbers import small_number
from bim_fundacoes.read.spt.facts import FACT_HEADINGS, facts_in
from bim_fundacoes.read.table import Row, TextTable, is_blank, read_table

_HEADINGS = {
    "borehole": "borehole|furo|sondagem",
    "depth_m": "(depth|prof|profundidade)m?",
    "n_spt": "nspt|n|spt|n30|30cmfinais",
    "soil": "soil|solo|tipodesolo|material|(descricao|classificacao)(domaterial|dosolo)?",
    **FACT_HEADINGS,
}
_REQUIRED = ("borehole", "depth_m", "n_spt", "soil")
_DEEPEST_M = 200
_DRIVE_M = 0.45
_SAME_M = 0.001


@dataclass(frozen=True)
class Log:
    """The readings of one borehole, and what the table says of its position, level and water."""

    facts: BoreholeFacts
    readings: tuple[Reading, ...]


def read_logs(path: Path, found: Findings) -> tuple[Log, ...] | None:
    """The logs in the order of the file; None if any row is at fault."""
    table = read_table(path, found, recognise=_field, required=_REQUIRED, prose="soil")
    before = len(found.problems)
    logs = tuple(
        Log(facts_in(table, name, rows, found), _readings(table, name, rows, found))
        for name, rows in _by_borehole(table, found)
    )
    return logs if len(found.problems) == before else None


def _field(heading: str) -> str | None:
    return next((field for field, forms in _HEADINGS.items() if re.fullmatch(forms, squeezed(heading))), None)


def _by_borehole(table: TextTable, found: Findings) -> list[tuple[str, list[Row]]]:
    """A blank name continues the borehole above, as a merged cell does."""
    logs: dict[str, tuple[str, list[Row]]] = {}
    name = ""
    for row in table.rows:
        if name := row.cells["borehole"] or name:
            logs.setdefault(name_key(name), (name, []))[1].append(row)
        else:
            found.problems.append(message("table_cell_blank", at=table.at(row), heading=table.headings["borehole"]))
    return list(logs.values())


def _readings(table: TextTable, name: str, rows: Sequence[Row], found: Findings) -> tuple[Reading, ...]:
    depths = [(_depth_m(row.cells["depth_m"]), row) for row in rows]
    found.problems += [
        message("spt_bad_depth", at=table.at(row), value=quoted(row.cells["depth_m"]))
        for depth_m, row in depths
        if depth_m is None
    ]
    log = sorted(((depth_m, row) for depth_m, row in depths if depth_m is not None), key=lambda each: each[0])
    descriptions = dict(zip((row.line for _, row in log), _descriptions([row for _, row in log]), strict=True))
    tests = _tests(table, name, log, found)
    if len(log) == len(rows):
        _check_steps(table, name, tests, found)
    readings = []
    for depth_m, row in tests:
        description = descriptions[row.line]
        if not re.search(r"[^\W\d_]", description) or "\ufffd" in description:
            found.problems.append(message("spt_no_soil", at=table.at(row), value=quoted(row.cells["soil"])))
        try:
            n_spt = blow_count(row.cells["n_spt"])
        except ValueError:
            found.problems.append(message("spt_bad_count", at=table.at(row), value=quoted(row.cells["n_spt"])))
        else:
            no_friction = gives_no_friction(description)
            readings.append(Reading(depth_m, n_spt, soil_class(description), description, no_friction))
    found.warnings += [
        message("spt_soil_unknown", borehole=name, description=quoted(description))
        for description in dict.fromkeys(each.description for each in readings if each.soil == UNKNOWN)
    ]
    return tuple(readings)


def _depth_m(cell: str) -> float | None:
    """Where the test starts: `7`, `7,00 m` and `7,00 - 7,45` are all 7 m."""
    start, *end = (small_number(part) for part in re.split(r"(?<=\d) ?(?:-|–|a) ?(?=\d)", re.sub(r" ?m\b", "", cell)))
    if start is None or not 0 <= start <= _DEEPEST_M:
        return None
    return start if all(each is not None and 0 < each - start < _DRIVE_M + 0.11 for each in end) else None


def _descriptions(rows: Sequence[Row]) -> list[str]:
    """With "Idem" replaced by the description above it."""
    descriptions, above = [], ""
    for row in rows:
        text = row.cells["soil"]
        if ditto := re.match(r"idem\b", text, re.IGNORECASE):
            text = above and above.rstrip(".") + text[ditto.end() :]
        above = text
        descriptions.append(text)
    return descriptions


def _tests(table: TextTable, name: str, log: Sequence[tuple[float, Row]], found: Findings) -> list[tuple[float, Row]]:
    """The log less the rows that stand for no test: the augered sample at the top, and those after its end."""
    tests = list(log)
    if tests and tests[0][0] == 0 and is_blank(tests[0][1].cells["n_spt"]):
        del tests[0]
    while tests and _is_after_the_end(tests[-1][1]):
        tests.pop()
    if log and not tests:
        found.problems.append(message("spt_no_tests", file=table.file, borehole=name))
    elif skipped := sorted({row.line for _, row in log} - {row.line for _, row in tests}):
        lines = listed([str(line) for line in skipped])
        found.warnings.append(message("spt_rows_skipped", file=table.file, borehole=name, lines=lines))
    return tests


def _is_after_the_end(row: Row) -> bool:
    count, soil = folded(row.cells["n_spt"]), folded(row.cells["soil"])
    if is_blank(count):
        return is_blank(soil) or bool(re.search("impenetravel|limite d|paralisad|fim d", soil))
    return bool(re.match(r"imp\b|impenetravel", count))


def _check_steps(table: TextTable, name: str, tests: Sequence[tuple[float, Row]], found: Findings) -> None:
    for (above_m, above), (depth_m, row) in pairwise(tests):
        if abs(depth_m - above_m - 1) > _SAME_M:
            code = "spt_depth_twice" if depth_m - above_m < _SAME_M else "spt_not_every_metre"
            found.problems.append(
                message(code, at=table.at(row), borehole=name, depth_m=depth_m, above_m=above_m, line=above.line)
            )
