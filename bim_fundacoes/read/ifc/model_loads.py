"""The columns to found and the loads on them, where both come from the model."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import ifcopenshell

from bim_fundacoes.model.messages import message
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.ifc.founded import ModelColumns, list_columns, read_columns
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.load_properties import LOAD_SET, has_load_set, property_loads
from bim_fundacoes.read.ifc.load_units import ModelUnits, model_units
from bim_fundacoes.read.ifc.marks import looks_like_mark
from bim_fundacoes.read.ifc.opening import DAMAGE
from bim_fundacoes.read.ifc.reaction_table import column_entries
from bim_fundacoes.read.ifc.reactions import force_reactions, read_reactions
from bim_fundacoes.read.ifc.result_groups import chosen
from bim_fundacoes.read.ifc.sections import Section
from bim_fundacoes.read.ifc.supports import names_node, support_nodes, with_supports
from bim_fundacoes.read.loads.keys import Loads
from bim_fundacoes.read.loads.records import COMPONENTS, LoadTable
from bim_fundacoes.read.names import name_key


def columns_to_found(
    model: ifcopenshell.file, file: str, rules: Columns, ground_level_m: float | None, found: Findings
) -> ModelColumns:
    """Its IfcColumn elements or, if it has none, its supports. `columns.exclude` may name either."""
    with _refusing_damage(file):
        if not model.by_type("IfcColumn") and (nodes := support_nodes(model)):
            columns = with_supports(list_columns(model, file, Columns(), None, found), nodes, rules, found)
            if not columns.founded:
                raise refusal("ifc_no_columns", file=file)
            return columns
    if rules.sections:
        found.warnings.append(message("support_sections_unused", file=file))
    guids = {each.GlobalId for each in model.by_type("IfcStructuralPointConnection")}
    return read_columns(
        model,
        file,
        rules.model_copy(update={"exclude": tuple(name for name in rules.exclude if name not in guids)}),
        ground_level_m,
        found,
    )


def has_loads(model: ifcopenshell.file, file: str) -> bool:
    """Whether it has reactions, or our property set."""
    with _refusing_damage(file):
        return has_load_set(model, LOAD_SET) or bool(force_reactions(model))


def model_loads(
    model: ifcopenshell.file, columns: ModelColumns, exclude: Sequence[str], keys: Loads, found: Findings
) -> LoadTable:
    """From the property set that `keys` name; else from our own set; else from the reactions."""
    file, names = columns.file, {each.guid: name for each, name in table_names(columns.founded).items()}
    with _refusing_damage(file):
        units, has_reactions = model_units(model, keys.force_unit, keys.moment_unit), bool(force_reactions(model))
        if keys.property_set or (has_load_set(model, LOAD_SET) and not keys.result_groups):
            if has_reactions and not keys.property_set:
                found.warnings.append(message("properties_over_reactions", file=file, set=LOAD_SET))
            _note_unused({"result_groups"}, keys, found)
            return property_loads(model, columns, names, units, keys, found)
        if not has_reactions:
            raise refusal("model_no_loads", file=file, set=LOAD_SET)
        used = {unit.name for unit in (units.force, units.moment) if unit}
        overruled = {name for name in ("force_unit", "moment_unit") if getattr(keys, name) not in used}
        _note_unused({"n_property", *overruled}, keys, found)
        return _reaction_loads(model, columns, exclude, units, keys, found)


def table_names(sections: Sequence[Section]) -> dict[Section, str]:
    """What a load table must call each: its mark or number, if no other has it, and else its GlobalId."""
    counts = Counter(name_key(each.mark) for each in sections)
    own = {each for each in sections if counts[name_key(each.mark)] == 1}
    return {e: e.mark if e in own and (looks_like_mark(e.mark) or e.mark.isdecimal()) else e.guid for e in sections}


def _reaction_loads(
    model: ifcopenshell.file,
    columns: ModelColumns,
    exclude: Sequence[str],
    units: ModelUnits,
    keys: Loads,
    found: Findings,
) -> LoadTable:
    file, before = columns.file, len(found.problems)
    reactions = read_reactions(model, file, units, found)
    groups = list(dict.fromkeys(each.group for each in reactions))
    used, actions = groups, {group.name: group.action for group in groups if group.action}
    with found.carrying_on():
        used, actions = chosen(groups, keys, file, found)
    reactions = [each for each in reactions if each.group in used]
    by_node = not columns.listing
    left = {each.node for each in reactions for name in exclude if names_node(name, each.node, by_name=by_node)}
    entries, names = column_entries(reactions, columns, left, found), table_names(columns.founded)
    if any(abs(each.torsion_knm) > 1e-6 for each in reactions):
        found.not_checked.append(message("loads_torsion", file=file))
    bases = {group.basis for group in used}
    return LoadTable(
        file,
        tuple(replace(entry, name=names[section]) for section, entry in entries.items()),
        actions,
        sound=len(found.problems) == before,
        layout="model",
        basis=bases.pop() if len(bases) == 1 else None,
        units={e: unit.name for e in COMPONENTS if (unit := units.moment if e.endswith("knm") else units.force)},
    )


def _note_unused(names: set[str], keys: Loads, found: Findings) -> None:
    if unused := sorted(name for name in names if getattr(keys, name)):
        found.warnings.append(message("model_keys_unused", keys=", ".join(f"loads.{name}" for name in unused)))


@contextmanager
def _refusing_damage(file: str) -> Iterator[None]:
    try:
        yield
    except DAMAGE as error:
        raise refusal("ifc_damaged", file=file, reason=quoted(str(error))) from error
