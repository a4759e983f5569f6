"""A load table in any layout that is known, recognised by its headings."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import Sheet
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.loads import cypecad, eberick
from bim_fundacoes.read.loads.actions import with_actions
from bim_fundacoes.read.loads.axes import oriented
from bim_fundacoes.read.loads.case_names import basis_of
from bim_fundacoes.read.loads.header import Headed, headed, heading_problems
from bim_fundacoes.read.loads.headings import Heading, heading_of, is_load
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.placing import place
from bim_fundacoes.read.loads.records import COMPONENTS, Basis, Layout, LoadTable
from bim_fundacoes.read.loads.rows import Rows
from bim_fundacoes.read.names import folded, name_key, squeezed
from bim_fundacoes.read.sheets import read_sheets
from bim_fundacoes.read.table import TextTable, note_unread, table_in

_REQUIRED = ("column", "n_kn")


def read_load_table(path: Path, found: Findings, keys: Loads | None = None) -> LoadTable:
    """The columns and their cases in the order of the file, in kN and kN·m and in our signs."""
    sheets = read_sheets(path, found, headings_in=lambda cells: len({*map(_field_of, cells)} - {None}))
    notes = Findings()
    layout, text, headings = _recognised(sheets, notes)
    own = Findings(problems=[*heading_problems(text, headings)], warnings=[*notes.warnings])
    table = loads_of(layout, text, headings, keys, own, cypecad.angles_deg(sheets) if layout == "cypecad" else None)
    found.add(own)
    return replace(table, skipped=tuple(notes.warnings))


def loads_of(
    layout: Layout,
    text: TextTable,
    headings: Sequence[Heading],
    keys: Loads | None,
    found: Findings,
    angles_deg: Mapping[str, float] | None = None,
) -> LoadTable:
    """From cells under known headings. `found` is this table's own: any problem in it makes the table unsound."""
    rows = Rows(text, headings, keys, found)
    found.problems[:0] = _cases_without_n(text, rows.loads)
    no_section = place(rows, headings, keys, found)
    if angles_deg:
        for entry in rows.entries.values():
            entry.angle_deg = angles_deg.get(name_key(entry.name))
    table = LoadTable(
        text.file,
        tuple(rows.entries.values()),
        rows.actions,
        sound=False,
        layout=layout,
        units={component: rows.units[component] for component in COMPONENTS if component in rows.units},
        no_section=tuple(no_section),
        bounds="envelope" if rows.envelope else None,
    )
    found.warnings += _unit_notes(table, rows.loads, keys)
    found.not_checked += _not_given(table, headings, rows)
    if not found.problems:
        wholes = {each.case for each in rows.loads if each.case and each.bound}
        table = with_actions(table, wholes, any(each.case for each in rows.loads), keys, found)
    if not found.problems:
        bases = _bases(table, rows.loads)
        table = replace(table, basis=min(bases) if len(bases) == 1 else None, mixed=len(bases) > 1)
        found.warnings += _reaction_notes(table, rows.loads, keys)
        table = table if layout == "model" else oriented(table, keys, found)  # a model's are when they are combined
    return replace(table, sound=not found.problems)


def is_load_table(sheets: Sequence[Sheet]) -> bool:
    """Whether any of the sheets has the headings of one."""
    return any(_plain(sheet, [])[1] for sheet in sheets)


@lru_cache(maxsize=4096)
def _field_of(cell: str) -> str | None:
    return heading.field if (heading := heading_of([cell])) else None


def _plain(sheet: Sheet, skipped: list[Message]) -> tuple[Layout | None, Headed | None]:
    """The sheet as a table with one row of headings, and its layout if that had to be rearranged."""
    if blocks := eberick.unblocked(sheet, skipped):
        return "eberick_forces", headed(blocks)
    if starts := cypecad.starts(sheet, skipped):
        return "cypecad", headed(starts)
    return None, headed(sheet)


def _recognised(sheets: Sequence[Sheet], notes: Findings) -> tuple[Layout, TextTable, list[Heading]]:
    """The one table of the file, which may run over several sheets."""
    read = [_plain(sheet, notes.warnings) for sheet in sheets]
    tables = [(layout, table) for layout, table in read if table]
    if not tables:
        table_in(sheets, notes, recognise=_field_of, required=_REQUIRED)  # says which heading is missing
        raise refusal("loads_not_recognised", file=sheets[0].file)
    keys = {text: heading.key for _, table in tables for text, heading in table.headings.items()}
    kept = {line for _, table in tables for line in table.named_totals}
    text = table_in([table.sheet for _, table in tables], notes, recognise=keys.get, required=("column",), kept=kept)
    note_unread([sheet for sheet, (_, table) in zip(sheets, read, strict=True) if not table], notes)
    layout, first = tables[0]
    headings = [first.headings[each] for each in text.headings.values()]
    if not any(map(is_load, headings)):  # a row of units spoilt the header, and a later row passed for it
        raise refusal("loads_not_recognised", file=text.file)
    return layout or _layout(headings), text, headings


def _layout(headings: Sequence[Heading]) -> Layout:
    loads = [each for each in headings if is_load(each)]
    name = next(squeezed(each.text) for each in headings if each.field == "column")
    if name == "elem" and all(each.case for each in loads):
        return "tqs"
    if name.endswith("nome") and any(each.side and each.bound for each in loads):
        return "eberick_loads" if all(each.field == "n_kn" for each in loads) else "eberick_drawing"
    return "plain"


def _cases_without_n(text: TextTable, loads: Sequence[Heading]) -> Iterator[Message]:
    pressed = {each.case for each in loads if each.field == "n_kn"}
    for case in dict.fromkeys(each.case for each in loads if each.case and each.case not in pressed):
        yield message("loads_case_no_n", file=text.file, case=quoted(case))


def _bases(table: LoadTable, loads: Sequence[Heading]) -> set[Basis]:
    """What the headings (Nk, Nd), the names of the cases or the layout show."""
    shown = [each.basis for each in loads if not each.case or each.case in table.cases]
    if not table.actions:
        shown += map(basis_of, table.cases)
    elif table.layout in ("eberick_forces", "eberick_loads", "cypecad"):
        shown.append("characteristic")
    return {each for each in shown if each}


def _reaction_notes(table: LoadTable, loads: Sequence[Heading], keys: Loads | None) -> Iterator[Message]:
    """An upward reaction is positive like our N, and moments and shears both reversed still pair: only a name tells."""
    named = [each.text for each in loads if re.search(r"(?<![a-z])(?:reac|rz)", folded(each.text))]
    if named and any(each.field != "n_kn" for each in loads) and not (keys and keys.components):
        yield message("loads_seem_reactions", file=table.file, heading=quoted(named[0]))


def _unit_notes(table: LoadTable, loads: Sequence[Heading], keys: Loads | None) -> Iterator[Message]:
    if keys and (keys.force_unit or keys.moment_unit) and all(each.unit for each in loads):
        yield message("loads_units_in_file", file=table.file)


def _not_given(table: LoadTable, headings: Sequence[Heading], rows: Rows) -> Iterator[Message]:
    given = {each.field for each in rows.loads}
    if absent := [component for component in COMPONENTS if component not in given]:
        yield message("loads_components_absent", file=table.file, components=", ".join(absent))
    lacking: dict[str, list[str]] = {}
    for case in dict.fromkeys(each.case for each in headings if is_load(each) and each.case and not each.bound):
        own = {each.field for each in rows.loads if each.case == case}
        lacking.setdefault(", ".join(each for each in COMPONENTS if each in given - own), []).append(quoted(case))
    for components, cases in lacking.items():
        if components:
            yield message("loads_case_components_absent", file=table.file, components=components, cases=listed(cases))
    if any(each.field == "torsion" and each.key in rows.given for each in headings):
        yield message("loads_torsion", file=table.file)
