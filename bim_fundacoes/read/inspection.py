"""One input read on its own, with no project: what `inspect` shows and `init` starts from."""

from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import get_args

from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.ifc.founded import ModelColumns
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.load_units import model_units
from bim_fundacoes.read.ifc.model_loads import every_load, has_loads, listed_columns
from bim_fundacoes.read.ifc.opening import open_model, refusing_damage
from bim_fundacoes.read.kinds import Kind, kind_of
from bim_fundacoes.read.loads.keys import ForceUnit, Loads
from bim_fundacoes.read.loads.records import LoadTable
from bim_fundacoes.read.loads.table import read_load_table
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.lot.file import read_lot_file
from bim_fundacoes.read.project import is_project
from bim_fundacoes.read.spt.boreholes import table_logs
from bim_fundacoes.read.spt.table import Log


@dataclass(frozen=True)
class ModelFacts:
    """`exporter` may be empty. A model that `has_loads` may still need a project's keys to give them."""

    columns: ModelColumns
    schema: str
    exporter: str
    length_unit: str
    has_loads: bool


@dataclass(frozen=True)
class Inspection:
    """The problems in `found` are not faults of the file, but what a project must settle before a design."""

    file: str
    kind: Kind
    found: Findings = field(default_factory=Findings)
    model: ModelFacts | None = None
    loads: LoadTable | None = None
    logs: tuple[Log, ...] = ()
    lot: DescribedLot | None = None


def inspect_file(path: Path, force_unit: str | None = None) -> Inspection:
    """Raises InputError for a file that cannot be read."""
    if is_project(path):
        raise refusal("inspect_project", file=str(path))
    keys, kind, found = _load_keys(force_unit), kind_of(path), Findings()
    if kind == "model":
        seen = inspect_model(path, keys)
        if seen.model and seen.model.has_loads and not seen.model.columns.listing and not seen.loads:
            raise InputError(dict.fromkeys(seen.found.problems))  # its loads were all that there was to show
        return seen
    seen = Inspection(path.name, kind or "lot", found)
    with found.carrying_on():
        if kind == "loads":
            seen = replace(seen, loads=read_load_table(path, found, keys))
        elif kind == "spt":
            seen = replace(seen, logs=table_logs(path, found) or ())
        else:
            seen = replace(seen, lot=read_lot_file(path, found))
    if found.problems:
        raise InputError(dict.fromkeys(map(_reworded, found.problems)))
    found.problems += seen.loads.questions if seen.loads else ()
    return seen


def inspect_model(path: Path, keys: Loads | None = None) -> Inspection:
    """Its columns by the default rules, and every load that it holds."""
    found, file, loads = Findings(), path.name, None
    model = open_model(path, found)
    columns = listed_columns(model, file, Columns(), found)
    with refusing_damage(file):
        makers = [each.ApplicationFullName for each in model.by_type("IfcApplication")]
        exporter = str(next(filter(None, (*makers, model.header.file_name.originating_system)), ""))
        length_unit = model_units(model).length.name
    facts = ModelFacts(columns, str(model.schema_identifier), exporter, length_unit, has_loads(model, file))
    with found.carrying_on():
        if facts.has_loads:
            loads = every_load(model, columns, keys or _load_keys(None), found)
    return Inspection(file, "model", found, facts, loads and _by_name(loads, columns))


def _load_keys(force_unit: str | None) -> Loads:
    """Nothing is combined here, so the basis is only a stand-in."""
    units: dict[str, ForceUnit] = {unit.lower(): unit for unit in get_args(ForceUnit)}
    if force_unit is None:
        return Loads(basis="characteristic")
    if force_unit.lower() not in units:
        raise refusal("inspect_bad_unit", value=quoted(force_unit), units=", ".join(units.values()))
    return Loads(basis="characteristic", force_unit=units[force_unit.lower()])


def _by_name(loads: LoadTable, columns: ModelColumns) -> LoadTable:
    """A name that is no mark still says more than a GlobalId, if it is the column's own."""
    counts = Counter(each.mark for each in columns.founded)
    names = {each.guid: each.mark for each in columns.founded if each.mark and counts[each.mark] == 1}
    return replace(loads, entries=tuple(replace(e, name=names.get(e.name, e.name)) for e in loads.entries))


def _reworded(problem: Message) -> Message:
    """A table was tried as a lot only because it was nothing else."""
    return message("inspect_unknown", **dict(problem.values)) if problem.code == "lot_no_headings" else problem
