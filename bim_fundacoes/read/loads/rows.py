"""The rows of a load table, gathered by column, in kN and kN·m and still in the table's own axes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.cells import is_blank
from bim_fundacoes.read.findings import Findings, quoted
from bim_fundacoes.read.loads.case_names import action_of
from bim_fundacoes.read.loads.headings import Heading, is_load
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import COMPONENTS, LARGEST, MAX, MIN, Entry
from bim_fundacoes.read.names import case_key, is_guid, name_key, squeezed
from bim_fundacoes.read.numbers import decimal_mark, number
from bim_fundacoes.read.table import Row, TextTable
from bim_fundacoes.read.units import FORCE_KN, MOMENT_KNM

_SHOWN = {"kn": "kN", "t": "tf"}


class Rows:
    """`loads` are the headings of loads that have something under them; `rows` are those of each entry."""

    def __init__(self, table: TextTable, headings: Sequence[Heading], keys: Loads | None, found: Findings) -> None:
        self.table, self.found = table, found
        # An optional heading with nothing under it is as good as absent.
        self.given = {key for key in table.headings if not all(is_blank(row.cells[key]) for row in table.rows)}
        loads = [each for each in headings if is_load(each)]
        self.loads = [each for each in loads if each.key in self.given]
        if not any(each.field == "n_kn" for each in self.loads):
            self.loads += [each for each in loads if each.field == "n_kn"][:1]
        self._unfilled = len(table.rows) > 1 and bool(self.loads) and not any(e.key in self.given for e in self.loads)
        if self._unfilled:
            found.problems.append(message("loads_unfilled", file=table.file, heading=quoted(self.loads[0].text)))
        self.envelope = _is_envelope(self.loads)
        found.problems += [] if self.envelope else _bounds_in_cases(table.file, self.loads)
        self.units: dict[str, str] = {}
        self._scales = {each: self._scale(each, keys) for each in self.loads}
        self.mark: str | None = None
        with found.carrying_on():
            self.mark = decimal_mark(
                table, [each.key for each in headings if is_load(each) or each.field in ("x_m", "y_m")]
            )
        self.entries: dict[str, Entry] = {}
        self.rows: dict[str, list[Row]] = defaultdict(list)
        self.actions: dict[str, str] = {}
        self._spellings: dict[str, str] = {}
        self._above = ""
        for row in table.rows:
            self._add(row)

    def _scale(self, heading: Heading, keys: Loads | None) -> float:
        """kN or kN·m in one unit of a heading: its own, or else the one declared."""
        moment = heading.field.endswith("knm")
        force_unit, moment_unit = (keys.force_unit, keys.moment_unit) if keys else (None, None)
        declared = (moment_unit or (force_unit and f"{force_unit}.m")) if moment else force_unit
        unit = heading.unit or squeezed(declared or "")
        if (scale := (MOMENT_KNM if moment else FORCE_KN).get(unit)) is not None:
            force = next(each for each in ("kgf", "kn", "tf", "t") if unit.startswith(each))
            shown = _SHOWN.get(force, force) + (f".{unit.removeprefix(force)}" if moment else "")
            known = self.units.get(heading.field, shown).split(" / ")
            self.units[heading.field] = " / ".join(dict.fromkeys([*known, shown]))
        elif heading.unit:
            self.found.problems.append(
                message("loads_bad_unit", file=self.table.file, heading=quoted(heading.text), example=heading.field)
            )
        else:
            first = next(each for each in self.loads if not each.unit)
            self.found.problems.append(message("loads_no_unit", file=self.table.file, heading=quoted(first.text)))
        return scale or 1.0

    def _add(self, row: Row) -> None:
        merged = row.cells.get("case") or row.cells.get("action")
        if not (name := str(row.cells["column"]) or (self._above if merged else "")):
            self._blank(row, "column")
            return
        self._above = name
        entry = self.entries.setdefault(name if is_guid(name) else name_key(name), Entry(name, self.table.at(row)))
        self.rows[entry.name].append(row)
        values = {each: self._value(row, each) for each in self.loads}
        if (own := self._case(row)) is None:
            return
        for case, components in (_bounds(values) if self.envelope else _by_case(values, own)).items():
            if case in entry.cases:
                at, line = self.table.at(row), entry.lines[case]
                self.found.problems.append(message("loads_row_twice", entry.name, at=at, case=quoted(case), line=line))
                return
            entry.cases[case], entry.lines[case] = Load(case, wind=None, **{"n_kn": 0.0, **components}), row.line
        if self.envelope and entry.cases[MIN].n_kn > entry.cases[MAX].n_kn:
            self.found.problems.append(message("loads_min_over_max", entry.name, at=self.table.at(row)))

    def _case(self, row: Row) -> str | None:
        """The name of the row's case as first spelt, after noting its action."""
        action = None
        if "action" in self.given and not (action := action_of(row.cells["action"])):
            value = quoted(row.cells["action"])
            self.found.problems.append(message("loads_bad_action", at=self.table.at(row), value=value))
            return None
        written = str(row.cells["case"] if "case" in self.given else row.cells["action"] if action else MAX)
        if not written:
            self._blank(row, "case")
            return None
        case = self._spellings.setdefault(case_key(written), written)
        if action and (first := self.actions.setdefault(case, action)) != action:
            at = self.table.at(row)
            self.found.problems.append(message("loads_two_actions", at=at, case=quoted(case), now=action, first=first))
        return case

    def _value(self, row: Row, heading: Heading) -> float:
        """The number in a cell. Where there is none the table is unsound, and what is returned is never used."""
        if self._unfilled:
            return 0.0
        cell = row.cells[heading.key]
        value = self.number(cell)
        if value is not None and abs(value * self._scales[heading]) <= LARGEST:
            return value * self._scales[heading]
        at, text = self.table.at(row), quoted(heading.text)
        self.found.problems.append(
            message("loads_value_blank", at=at, heading=text)
            if is_blank(cell)
            else message("number_bad", at=at, heading=text, value=quoted(cell))
        )
        return 0.0

    def number(self, cell: str) -> float | None:
        """By the table's decimal mark."""
        return next((value for mark in self.mark or ".," if (value := number(cell, mark)) is not None), None)

    def _blank(self, row: Row, name: str) -> None:
        self.found.problems.append(
            message("table_cell_blank", at=self.table.at(row), heading=self.table.headings[name])
        )


def _is_envelope(loads: Sequence[Heading]) -> bool:
    """A largest N alone, or with plain moments, is an ordinary row."""
    return not any(each.case for each in loads) and any(
        each.side or each.bound == "min" or (each.bound and each.field != "n_kn") for each in loads
    )


def _bounds_in_cases(file: str, loads: Sequence[Heading]) -> Iterator[Message]:
    """A case has one value of each component, and they act together."""
    firsts: dict[tuple[str, str], Heading] = {}
    for each in loads:
        first = firsts.setdefault((each.case, each.field), each)
        if first is not each and not each.case:
            yield message("table_heading_twice", file=file, first=quoted(first.text), second=quoted(each.text))
        elif first is not each or (each.field != "n_kn" and (each.bound or each.side)):
            yield message("loads_bound_in_case", file=file, heading=quoted(each.text))


def _is_no_pull(heading: Heading, value: float) -> bool:
    """A negative N of zero says that the column is never pulled, and not that its load falls to zero."""
    return heading.field == "n_kn" and heading.side == "-" and not value


def _by_case(values: dict[Heading, float], own: str) -> dict[str, dict[str, float]]:
    cases: dict[str, dict[str, float]] = defaultdict(dict)
    for heading, value in values.items():
        if not _is_no_pull(heading, value):
            cases[heading.case or own][heading.field] = -abs(value) if heading.side == "-" else value
    return cases


def _bounds(values: dict[Heading, float]) -> dict[str, dict[str, float]]:
    """The largest and the least of each component. N goes by its headings, so that a fault in them shows."""
    signed = {
        each: -abs(value) if each.side == "-" else value
        for each, value in values.items()
        if not _is_no_pull(each, value)
    }
    by_field = {
        field: [value for each, value in signed.items() if each.field == field] or [0.0] for field in COMPONENTS
    }
    bounds = {case: {field: pick(by_field[field]) for field in COMPONENTS} for case, pick in ((MAX, max), (MIN, min))}
    for each, value in signed.items():
        if each.field == "n_kn" and each.bound and not each.side:
            bounds[each.bound]["n_kn"] = value
    return bounds
