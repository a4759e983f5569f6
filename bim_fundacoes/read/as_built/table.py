"""From a surveyor's table to the piles of a design that it measures."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

from bim_fundacoes.model.as_built import Surveyed
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.as_built.headings import NAME, SYSTEMS, field_of
from bim_fundacoes.read.as_built.measures import Measures
from bim_fundacoes.read.as_built.positions import Point, positions, systems_of
from bim_fundacoes.read.findings import Findings, quoted, refusal, suggestion
from bim_fundacoes.read.names import name_key
from bim_fundacoes.read.sheets import read_sheets
from bim_fundacoes.read.table import Row, TextTable, has_header, is_blank, table_in


def read_survey(
    path: Path, piles: Sequence[PilePlan], setting_out: Frame, survey: Survey | None, found: Findings
) -> tuple[Surveyed, ...]:
    """The piles that it places; a row with no coordinates places none. Raises InputError with every problem.

    `setting_out` and `survey` are the two other systems that its coordinates may be in.
    """
    table, systems = _table(path, found), systems_of(setting_out, survey)
    measures, rows, points = Measures(table, found), {}, []
    for row, pile in _named_rows(table, piles, found):
        given = measures.pairs(row)
        if known := {system: pair for system, pair in given.items() if system in systems}:
            rows[pile.name] = row
            points.append(Point(table.at(row), pile, known))
        elif given:
            found.problems.append(message("as_built_no_map", file=table.file))
    places = positions(table.file, points, systems, piles, found)
    surveyed = tuple(
        measures.surveyed(rows[each.pile.name], each.pile, places[each.pile.name]) for each in points if places
    )
    if found.problems or not surveyed:
        raise InputError(dict.fromkeys(found.problems) or [message("as_built_no_piles", file=table.file)])
    return surveyed


def _table(path: Path, found: Findings) -> TextTable:
    recognise = cache(field_of)
    sheets = read_sheets(path, found, headings_in=lambda cells: len(set(map(recognise, cells)) - {None}))
    for required in SYSTEMS.values():
        if any(has_header(sheet, recognise, required) for sheet in sheets):
            return table_in(sheets, found, recognise=recognise, required=required)
    raise refusal("as_built_no_headings", file=path.name)


def _by_name(piles: Sequence[PilePlan]) -> dict[str, PilePlan]:
    """Under its name, its GlobalId, and the loose form of its name if no other pile shares that."""
    counts = Counter(name_key(pile.name) for pile in piles)
    loose = {name_key(pile.name): pile for pile in piles if counts[name_key(pile.name)] == 1}
    return loose | {key: pile for pile in piles for key in (pile.guid, pile.name) if key}


def _pile(cell: str, piles: Mapping[str, PilePlan]) -> PilePlan | None:
    """estacas.csv puts an apostrophe before a name that looks like a number."""
    return piles.get(cell) or piles.get(name_key(cell.removeprefix("'")))


def _named_rows(table: TextTable, piles: Sequence[PilePlan], found: Findings) -> Iterator[tuple[Row, PilePlan]]:
    """The names are under whichever heading has the most of them: `Ponto` may only number the rows."""
    known, lines = _by_name(piles), dict[str, int]()
    fields = [field for field in table.headings if field.startswith(NAME)]
    if not fields:
        raise refusal("as_built_no_headings", file=table.file)
    field = max(fields, key=lambda each: sum(bool(_pile(row.cells[each], known)) for row in table.rows))
    for row in table.rows:
        name, at = row.cells[field], table.at(row)
        if is_blank(name):
            found.problems.append(message("as_built_no_name", at=at))
        elif not (pile := _pile(name, known)):
            hint = suggestion(name, [each.name for each in piles])
            found.problems.append(message("as_built_unknown_pile", at=at, name=quoted(name), hint=hint))
        elif pile.name in lines:
            found.problems.append(message("as_built_pile_twice", pile.name, at=at, line=lines[pile.name]))
        else:
            lines[pile.name] = row.line
            yield row, pile
