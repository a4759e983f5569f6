"""Loads that a modeller typed into the columns' properties, read as the rows of a load table."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import ifcopenshell
import ifcopenshell.util.element
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.read.cells import StoredNumber, is_blank
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal, suggestion
from bim_fundacoes.read.ifc.founded import ModelColumns
from bim_fundacoes.read.ifc.load_units import ModelUnits, Unit, load_unit
from bim_fundacoes.read.loads.header import heading_problems
from bim_fundacoes.read.loads.headings import Heading, heading_of, is_load, split_unit
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import MAX, LoadTable
from bim_fundacoes.read.loads.table import loads_of
from bim_fundacoes.read.names import folded, squeezed
from bim_fundacoes.read.table import Row, TextTable
from bim_fundacoes.read.units import FORCE_KN, MOMENT_KNM

LOAD_SET = "BimFundacoes_Cargas"

_MEASURES = {"IfcForceMeasure": False, "IfcTorqueMeasure": True}  # whether it is a moment


@dataclass(frozen=True)
class _Properties(TextTable):
    """Each row is a property set, which `Row.sheet` names."""

    def at(self, row: Row) -> Message:
        return message("properties_at", file=self.file, set=quoted(row.sheet or ""), name=row.cells["column"])


def has_load_set(model: ifcopenshell.file, name: str) -> bool:
    """Whether anything in the model has a set of this name, alone or followed by a case."""
    return any(_case_of(each.Name, name) is not None for each in model.by_type("IfcPropertySet"))


def property_loads(
    model: ifcopenshell.file,
    columns: ModelColumns,
    names: Mapping[str, str],
    units: ModelUnits,
    keys: Loads,
    found: Findings,
) -> LoadTable:
    """A row for each set of each founded column. `names` are the columns' own in the table, by GlobalId."""
    file, wanted = columns.file, keys.property_set or LOAD_SET
    elements = {str(each.GlobalId): each for each in model.by_type("IfcColumn")}
    sets = {guid: _sets(elements[guid], wanted) for guid in names if guid in elements}
    if not any(sets.values()):
        others = dict.fromkeys(name for guid in sets for name in ifcopenshell.util.element.get_psets(elements[guid]))
        raise refusal("properties_no_set", file=file, set=quoted(wanted), suggestion=suggestion(wanted, [*others]))
    reader = _Reader(file, units, keys.n_property)
    for guid, titled in sets.items():
        for (title, case), properties in titled.items():
            reader.add(names[guid], title, case, properties)
    text, headings = reader.table(wanted)
    own = Findings(problems=[*reader.problems, *_shared_out(columns, elements, wanted)])
    if wanted == LOAD_SET:
        own.problems += heading_problems(text, headings)
    elif text.ignored:
        own.warnings.append(message("properties_ignored", file=file, names=listed([*map(quoted, text.ignored)])))
    table = loads_of("model", text, headings, keys, own)
    if table.sound and (nil := [e.name for e in table.entries if not any(load.n_kn for load in e.cases.values())]):
        own.problems.append(message("properties_zero", file=file, names=listed(nil)))
    loaded = {entry.name for entry in table.entries}
    if bare := [name for name in names.values() if name not in loaded]:
        own.problems.append(message("properties_missing", file=file, set=quoted(wanted), names=listed(bare)))
    found.add(own)
    return replace(table, sound=table.sound and not own.problems)


class _Reader:
    """Gathers the cells by heading. A measure of force or moment is converted to the unit of its heading."""

    def __init__(self, file: str, units: ModelUnits, n_property: str | None) -> None:
        self._file, self._units, self._n_property = file, units, n_property
        self._headings = {"column": Heading("column", "column")}
        self._rows: list[Row] = []
        self._ignored: dict[str, None] = {}
        self.problems: list[Message] = []

    def add(self, name: str, title: str, case: str, properties: list[Entity]) -> None:
        cells = {"column": name} | ({"case": case} if case else {})
        at = message("properties_at", file=self._file, set=quoted(title), name=name)
        read: dict[str, Heading] = {}
        for each in properties:
            if (heading := self._heading(each.Name or "")) is None:
                self._ignored[each.Name or ""] = None
            elif not each.is_a("IfcPropertySingleValue"):
                self.problems.append(message("properties_not_single", at=at, property=quoted(heading.text)))
            elif each.NominalValue and not is_blank(" ".join(str(each.NominalValue.wrappedValue).split())):
                heading, cells[heading.key] = self._cell(each, heading, at)
                first, twin = self._headings.setdefault(heading.key, heading), read.setdefault(heading.key, heading)
                if twin is not heading or first.unit != heading.unit:
                    both = {"first": quoted(first.text), "second": quoted(heading.text)}
                    self.problems.append(message("properties_disagree", at=at, **both))
        if any(is_load(heading) for heading in read.values()):
            self._rows.append(Row(len(self._rows) + 1, cells, title))

    def table(self, wanted: str) -> tuple[TextTable, list[Heading]]:
        if not any(heading.field == "n_kn" for heading in self._headings.values()):
            seen = [each.text for each in self._headings.values() if each.field != "column"] + [*self._ignored]
            names = listed([*map(quoted, seen)]) or "-"
            raise InputError([*self.problems, message("properties_no_n", file=self._file, set=wanted, names=names)])
        if any("case" in row.cells for row in self._rows):
            self._headings.setdefault("case", Heading("case", "case"))
        blank = dict.fromkeys(self._headings, "")
        rows = [replace(row, cells=blank | row.cells) for row in self._rows]
        for row in rows if "case" in blank else ():
            row.cells["case"] = row.cells["case"] or row.cells.get("action") or MAX
        texts = {key: heading.text for key, heading in self._headings.items()}
        return _Properties(self._file, texts, tuple(self._ignored), tuple(rows)), list(self._headings.values())

    def _heading(self, name: str) -> Heading | None:
        if self._n_property and squeezed(name) == squeezed(self._n_property):
            return Heading(name, "n_kn", split_unit(name)[1])
        heading = heading_of([name])
        if heading is None or (self._n_property and heading.field == "n_kn"):
            return None
        return heading if is_load(heading) or heading.field in ("case", "action", "torsion") else None

    def _cell(self, given: Entity, heading: Heading, at: Message) -> tuple[Heading, str]:
        """The heading, with kN where only the value has a unit, and the value."""
        kind, value = given.NominalValue.is_a(), given.NominalValue.wrappedValue
        if type(value) not in (int, float) or not is_load(heading):
            return heading, " ".join(str(value).split())
        is_moment = heading.field.endswith("knm")
        if not given.Unit and kind not in _MEASURES:
            if not re.fullmatch(r"Ifc(Real|Integer|NumericMeasure|CountMeasure)", kind):
                self.problems.append(message("properties_not_force", at=at, property=quoted(heading.text), kind=kind))
            return heading, StoredNumber(repr(value))
        if _is_moment(given) != is_moment:
            self.problems.append(message("properties_not_force", at=at, property=quoted(heading.text), kind=kind))
        unit = load_unit(given.Unit) if given.Unit else self._units.moment if is_moment else self._units.force
        if unit is None:
            return heading, StoredNumber(repr(value))
        if not heading.unit:
            return replace(heading, unit="knm" if is_moment else "kn"), StoredNumber(repr(value * unit.size))
        if not _is_same(unit, (MOMENT_KNM if is_moment else FORCE_KN).get(heading.unit)):
            self.problems.append(message("properties_two_units", at=at, property=quoted(heading.text), unit=unit.name))
        return heading, StoredNumber(repr(value))


def _is_moment(given: Entity) -> bool | None:
    """None for what is neither a force nor a moment."""
    if given.Unit:
        return {"FORCEUNIT": False, "TORQUEUNIT": True}.get(getattr(given.Unit, "UnitType", ""))
    return _MEASURES[given.NominalValue.is_a()]


def _is_same(unit: Unit, size: float | None) -> bool:
    return size is not None and abs(unit.size / size - 1) < 1e-3


def _case_of(title: str | None, wanted: str) -> str | None:
    """What follows the wanted name in a set's title, which may be nothing; None if it is another set."""
    title, length = " ".join((title or "").split()), len(wanted := " ".join(wanted.split()))
    if folded(title[:length]) != folded(wanted) or title[length : length + 1] not in ("", "_", " ", ".", "-", ":"):
        return None
    return re.sub(r"^(?:[_.:]| ?- | )?", "", title[length:]).removeprefix("-").strip()


def _sets(element: Entity, wanted: str) -> dict[tuple[str, str], list[Entity]]:
    """Its properties by the title and the case of their set. Its own values replace those of its type."""
    links = [link for link in element.IsDefinedBy if link.is_a("IfcRelDefinesByProperties")]
    own = [each for link in links for each in _definitions(link.RelatingPropertyDefinition)]
    kind = ifcopenshell.util.element.get_type(element)
    found: dict[tuple[str, str], dict[str, Entity]] = {}
    for each in (*((kind and kind.HasPropertySets) or ()), *own):
        if each.is_a("IfcPropertySet") and (case := _case_of(each.Name, wanted)) is not None:
            found.setdefault((each.Name, case), {}).update({item.Name: item for item in each.HasProperties or ()})
    return {key: list(properties.values()) for key, properties in found.items()}


def _definitions(related: Entity | tuple[Entity, ...]) -> tuple[Entity, ...]:
    """IFC4 can relate several sets at once."""
    if isinstance(related, tuple):
        return related
    return tuple(related.wrappedValue) if related.is_a("IfcPropertySetDefinitionSet") else (related,)


def _shared_out(columns: ModelColumns, elements: Mapping[str, Entity], wanted: str) -> Iterator[Message]:
    """On a column drawn in several pieces, a load on each may be its share or the whole."""
    for part in (each for each in columns.left_out if each.reason.code == "column_why_part"):
        properties = [each for own in _sets(elements[part.guid], wanted).values() for each in own]
        headings = [(heading_of([each.Name or ""]), getattr(each, "NominalValue", None)) for each in properties]
        if any(heading and is_load(heading) and value and value.wrappedValue for heading, value in headings):
            yield message("properties_on_part", part.mark, file=columns.file, guid=part.guid, reason=part.reason)
