"""The columns to found and the loads on them, where both come from the model."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import ifcopenshell

from bim_fundacoes.model.messages import message
from bim_fundacoes.read.findings import Findings, refusal
from bim_fundacoes.read.ifc.founded import ModelColumns, list_columns, read_columns
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.load_properties import LOAD_SET, has_load_set, property_loads
from bim_fundacoes.read.ifc.load_units import ModelUnits, model_units
from bim_fundacoes.read.ifc.marks import looks_like_mark
from bim_fundacoes.read.ifc.nodes import Node
from bim_fundacoes.read.ifc.opening import refusing_damage
from bim_fundacoes.read.ifc.reaction_table import column_entries, stray_entries
from bim_fundacoes.read.ifc.reactions import Reaction, force_reactions, read_reactions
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
    if not model.by_type("IfcColumn"):
        if not (columns := listed_columns(model, file, rules, found)).founded:
            raise refusal("ifc_no_columns", file=file)
        return columns
    if rules.sections:
        found.warnings.append(message("support_sections_unused", file=file))
    nodes = {each.GlobalId for each in model.by_type("IfcStructuralPointConnection")}
    own = rules.model_copy(update={"exclude": tuple(name for name in rules.exclude if name not in nodes)})
    return read_columns(model, file, own, ground_level_m, found)


def listed_columns(model: ifcopenshell.file, file: str, rules: Columns, found: Findings) -> ModelColumns:
    """As `columns_to_found`, with no ground level known; there may be none."""
    with refusing_damage(file):
        if not model.by_type("IfcColumn") and (nodes := support_nodes(model)):
            return with_supports(list_columns(model, file, Columns(), None, found), nodes, rules, found)
    return list_columns(model, file, rules, None, found)


def has_loads(model: ifcopenshell.file, file: str) -> bool:
    """Whether it has reactions, or our property set."""
    with refusing_damage(file):
        return has_load_set(model, LOAD_SET) or bool(force_reactions(model))


def model_loads(
    model: ifcopenshell.file, columns: ModelColumns, exclude: Sequence[str], keys: Loads, found: Findings
) -> LoadTable:
    """The loads to design for: from the set that `keys` name; else from our own set; else from the reactions."""
    with refusing_damage(columns.file):
        units, before = model_units(model, keys.force_unit, keys.moment_unit), len(found.problems)
        if table := _from_properties(model, columns, units, keys, found):
            return table
        reactions = _reactions(model, columns.file, units, keys, found)
        used, actions = chosen(list(dict.fromkeys(each.group for each in reactions)), keys, columns.file, found)
        reactions = [each for each in reactions if each.group in used]
        by_name = not columns.listing
        left = {each.node for each in reactions for name in exclude if names_node(name, each.node, by_name=by_name)}
        table = _table(reactions, columns, left, units, found)
        return replace(table, actions=actions, sound=len(found.problems) == before)


def every_load(model: ifcopenshell.file, columns: ModelColumns, keys: Loads, found: Findings) -> LoadTable | None:
    """For show: as `model_loads`, but with every group of reactions and every support. None if values are at fault."""
    with refusing_damage(columns.file):
        units = model_units(model, keys.force_unit, keys.moment_unit)
        if table := _from_properties(model, columns, units, keys, found):
            found.problems += table.questions
            return table if table.sound else None
        reactions = _reactions(model, columns.file, units, keys, found)
        groups = list(dict.fromkeys(each.group for each in reactions))
        factored = all(group.basis == "design" for group in groups)
        with found.carrying_on():
            chosen(groups, keys.model_copy(update={"basis": "design"} if factored else {}), columns.file, found)
        table = _table(reactions, columns, set(), units, found)
        actions = {group.name: group.action for group in groups if group.action}
        return replace(table, entries=(*table.entries, *stray_entries(reactions, columns)), actions=actions)


def table_names(sections: Sequence[Section]) -> dict[Section, str]:
    """What a load table must call each: its mark or number, if no other has it, and else its GlobalId."""
    counts = Counter(name_key(each.mark) for each in sections)
    own = {each for each in sections if counts[name_key(each.mark)] == 1}
    return {e: e.mark if e in own and (looks_like_mark(e.mark) or e.mark.isdecimal()) else e.guid for e in sections}


def _from_properties(
    model: ifcopenshell.file, columns: ModelColumns, units: ModelUnits, keys: Loads, found: Findings
) -> LoadTable | None:
    """None where the reactions are to be used."""
    if not keys.property_set and (keys.result_groups or not has_load_set(model, LOAD_SET)):
        return None
    if not keys.property_set and force_reactions(model):
        found.warnings.append(message("properties_over_reactions", file=columns.file, set=LOAD_SET))
    _note_unused({"result_groups"}, keys, found)
    names = {section.guid: name for section, name in table_names(columns.founded).items()}
    return property_loads(model, columns, names, units, keys, found)


def _reactions(model: ifcopenshell.file, file: str, units: ModelUnits, keys: Loads, found: Findings) -> list[Reaction]:
    if not force_reactions(model):
        raise refusal("model_no_loads", file=file, set=LOAD_SET)
    used = {unit.name for unit in (units.force, units.moment) if unit}
    overruled = {name for name in ("force_unit", "moment_unit") if getattr(keys, name) not in used}
    _note_unused({"n_property", *overruled}, keys, found)
    return read_reactions(model, file, units, found)


def _table(
    reactions: Sequence[Reaction], columns: ModelColumns, excluded: set[Node], units: ModelUnits, found: Findings
) -> LoadTable:
    entries, names = column_entries(reactions, columns, excluded, found), table_names(columns.founded)
    if any(abs(each.torsion_knm) > 1e-6 for each in reactions):
        found.not_checked.append(message("loads_torsion", file=columns.file))
    bases = {each.group.basis for each in reactions}
    return LoadTable(
        columns.file,
        tuple(replace(entry, name=names[section]) for section, entry in entries.items()),
        actions={},
        sound=True,
        layout="model",
        basis=bases.pop() if len(bases) == 1 else None,
        units={e: unit.name for e in COMPONENTS if (unit := units.moment if e.endswith("knm") else units.force)},
    )


def _note_unused(names: set[str], keys: Loads, found: Findings) -> None:
    if unused := sorted(name for name in names if getattr(keys, name)):
        found.warnings.append(message("model_keys_unused", keys=", ".join(f"loads.{name}" for name in unused)))
