"""A load table: one row for each case of each column."""

from pathlib import Path

from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.findings import Findings, quoted
from bim_fundacoes.read.loads.headings import COMPONENTS, field_of, has_torsion, heading_problems, scale
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import Entry, LoadTable
from bim_fundacoes.read.names import case_key, is_guid, name_key, squeezed
from bim_fundacoes.read.numbers import decimal_mark, number
from bim_fundacoes.read.table import Row, TextTable, is_blank, read_table

_ONLY_CASE = "max"
_ACTIONS = {"g": "G", "gmin": "Gmin", "q": "Q", "w": "W"}
_TOTALS = ("total", "totais", "totalgeral", "soma", "sum")
_LARGEST = 1e7  # kN or kN·m: a million tonnes


def read_load_table(path: Path, found: Findings, keys: Loads | None = None) -> LoadTable:
    """The columns and their cases in the order of the file, in kN and kN·m."""
    table = read_table(path, found, recognise=field_of, required=("column", "n_kn"))
    before = len(found.problems)
    found.problems += heading_problems(table)
    reader = _Reader(table, found)
    for row in table.rows:
        reader.add(row)
    if not reader.entries:
        raise InputError([message("table_no_rows", file=table.file)])
    if absent := [component for component in COMPONENTS if component not in reader.given]:
        found.not_checked.append(message("loads_components_absent", file=table.file, components=", ".join(absent)))
    if has_torsion(table):
        found.not_checked.append(message("loads_torsion", file=table.file))
    return LoadTable(table.file, tuple(reader.entries.values()), reader.actions, len(found.problems) == before)


class _Reader:
    """Takes the rows one by one."""

    def __init__(self, table: TextTable, found: Findings) -> None:
        self.table, self.found = table, found
        # An optional heading with nothing under it is as good as absent.
        self.given = {"n_kn"} | {name for row in table.rows for name, cell in row.cells.items() if not is_blank(cell)}
        self.mark: str | None = None
        with found.carrying_on():
            self.mark = decimal_mark(table, [name for name in (*COMPONENTS, "x_m", "y_m") if name in self.given])
        self.entries: dict[str, Entry] = {}
        self.actions: dict[str, str] = {}
        self._spellings: dict[str, str] = {}
        self._above = ""

    def add(self, row: Row) -> None:
        name = row.cells["column"]
        if squeezed(name) in _TOTALS:
            self.found.warnings.append(message("loads_total_skipped", at=self.table.at(row)))
            self._above = ""
            return
        if not name and row.cells.get("case"):  # a merged cell
            name = self._above
        if not name:
            self._blank(row, "column")
            return
        self._above = name
        entry = self.entries.setdefault(name if is_guid(name) else name_key(name), Entry(name, self.table.at(row)))
        self._place(entry, row)
        values = {
            component: self._value(row, component) * (scale(component, self.table.headings[component]) or 1.0)
            for component in COMPONENTS
            if component in self.given
        }
        if (case := self._case(row)) is None:
            return
        if case in entry.cases:
            at, line = self.table.at(row), entry.lines[case]
            self.found.problems.append(message("loads_row_twice", entry.name, at=at, case=quoted(case), line=line))
        else:
            entry.cases[case], entry.lines[case] = Load(case, wind=None, **values), row.line

    def _case(self, row: Row) -> str | None:
        """The name of the row's case as first spelt, after noting its action."""
        at, action = self.table.at(row), ""
        if "action" in self.given and not (action := _ACTIONS.get(squeezed(row.cells["action"]), "")):
            self.found.problems.append(message("loads_bad_action", at=at, value=quoted(row.cells["action"])))
            return None
        written = row.cells["case"] if "case" in self.given else action or _ONLY_CASE
        if not written:
            self._blank(row, "case")
            return None
        case = self._spellings.setdefault(case_key(written), written)
        if action and (first := self.actions.setdefault(case, action)) != action:
            self.found.problems.append(message("loads_two_actions", at=at, case=quoted(case), now=action, first=first))
        return case

    def _place(self, entry: Entry, row: Row) -> None:
        if {"x_m", "y_m"} <= self.given and not (is_blank(row.cells["x_m"]) and is_blank(row.cells["y_m"])):
            position_m = (self._value(row, "x_m"), self._value(row, "y_m"))
            if entry.position_m not in (None, position_m):
                self.found.problems.append(message("loads_two_positions", entry.name, at=self.table.at(row)))
            entry.position_m = entry.position_m or position_m

    def _value(self, row: Row, name: str) -> float:
        """The number in a cell. Where there is none the table is unsound, and what is returned is never used."""
        cell, heading = row.cells[name], quoted(self.table.headings[name])
        if is_blank(cell):
            self.found.problems.append(message("loads_value_blank", at=self.table.at(row), heading=heading))
            return 0.0
        values = [value for mark in self.mark or ".," if (value := number(cell, mark)) is not None]
        if not values or (name in COMPONENTS and abs(values[0]) > _LARGEST):
            self.found.problems.append(
                message("number_bad", at=self.table.at(row), heading=heading, value=quoted(cell))
            )
            return 0.0
        return values[0]

    def _blank(self, row: Row, name: str) -> None:
        self.found.problems.append(
            message("table_cell_blank", at=self.table.at(row), heading=self.table.headings[name])
        )
