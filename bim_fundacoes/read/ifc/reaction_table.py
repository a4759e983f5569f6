"""The reactions of a model as a load table: each support is given to the column that stands on it."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import shapely

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.ifc.founded import ModelColumns
from bim_fundacoes.read.ifc.nodes import Node
from bim_fundacoes.read.ifc.reactions import Reaction
from bim_fundacoes.read.ifc.sections import Section
from bim_fundacoes.read.ifc.supports import wall_supports
from bim_fundacoes.read.loads.records import Entry

# Project rules: how far a node may be from the section in plan, and from its base in level.
_NEAR_M, _LEVEL_M = 0.1, 1.5
_OFF_CENTRE_M = 0.05


def column_entries(
    reactions: Sequence[Reaction], columns: ModelColumns, excluded: Collection[Node], found: Findings
) -> dict[Section, Entry]:
    """The loads of each founded section, at its base. What is left over on either side is reported."""
    file, nodes = columns.file, list(dict.fromkeys(each.node for each in reactions))
    finder = _Finder(columns.founded)
    sections = {node: finder.section(node) for node in nodes if node not in excluded}
    entries: dict[Section, Entry] = {}
    sources: dict[tuple[Section, str], Reaction] = {}
    for reaction in sorted(reactions, key=lambda each: each.is_zero):
        if section := sections.get(reaction.node):
            first = sources.setdefault((section, reaction.load.case), reaction)
            if first is not reaction and not reaction.is_zero:
                _twice(first, reaction, section, file, found)
    for reaction in reactions:
        if (section := sections.get(reaction.node)) and sources[section, reaction.load.case] is reaction:
            entry = entries.setdefault(section, _entry(reaction.node, (section.x_m, section.y_m), file))
            entry.cases[reaction.load.case] = _at_base(reaction, section)
    loaded = {each.node for each in reactions if not each.is_zero}
    _left_over([node for node, section in sections.items() if not section and node in loaded], columns, found)
    if names := [node.label for node in nodes if node in excluded and node in loaded]:
        found.warnings.append(message("reactions_excluded", file=file, names=listed(names)))
    _note_offsets({node: section for node, section in sections.items() if section and node in loaded}, file, found)
    cases = dict.fromkeys(each.load.case for each in reactions)
    for section in columns.founded:
        name = section.mark or section.guid
        if section not in entries:
            place = {"x_m": section.x_m, "y_m": section.y_m, "near_m": _NEAR_M, "level_m": _LEVEL_M}
            found.problems.append(message("reaction_missing", name, file=file, guid=section.guid, **place))
        elif missing := [quoted(case) for case in cases if case not in entries[section].cases]:
            found.problems.append(message("reaction_case_missing", name, file=file, cases=listed(missing)))
    return entries


def stray_entries(reactions: Sequence[Reaction], columns: ModelColumns) -> list[Entry]:
    """The loads of the supports that no founded column stands on, under the nodes' names."""
    finder, entries = _Finder(columns.founded), dict[Node, Entry]()
    for each in reactions:
        if not each.is_zero and not finder.section(each.node):
            entry = entries.setdefault(each.node, _entry(each.node, each.node.at_m[:2], columns.file))
            entry.cases[each.load.case] = each.load
    return list(entries.values())


def _entry(node: Node, position_m: XY, file: str) -> Entry:
    return Entry(node.label, message("reaction_at", file=file, name=quoted(node.label)), position_m)


class _Finder:
    def __init__(self, sections: Sequence[Section]) -> None:
        self._sections = sections
        self._by_guid = {section.guid: section for section in sections}
        self._tree = shapely.STRtree([shapely.MultiPoint([*e.outline_m, (e.x_m, e.y_m)]).convex_hull for e in sections])

    def section(self, node: Node) -> Section | None:
        """The one that the file links it to; else the nearest of those that it lies in or beside."""
        near = self._tree.query(shapely.Point(node.at_m[:2]), predicate="dwithin", distance=_NEAR_M)
        linked = [self._by_guid[guid] for guid in (node.guid, *node.column_guids()) if guid in self._by_guid]
        by_distance = sorted((self._sections[each] for each in near), key=lambda each: _offset_m(node, each))
        return next((each for each in (*linked, *by_distance) if abs(node.at_m[2] - each.base_m) <= _LEVEL_M), None)


def _offset_m(node: Node, section: Section) -> float:
    return math.dist(node.at_m[:2], (section.x_m, section.y_m))


def _at_base(reaction: Reaction, section: Section) -> Load:
    """A horizontal force at a node above the base has a moment about it."""
    load, above_m = reaction.load, reaction.node.at_m[2] - section.base_m
    return replace(load, mx_knm=load.mx_knm - load.hy_kn * above_m, my_knm=load.my_knm + load.hx_kn * above_m)


def _twice(first: Reaction, second: Reaction, section: Section, file: str, found: Findings) -> None:
    name, case = section.mark or section.guid, quoted(first.load.case)
    if first.group != second.group:
        groups = ", ".join(quoted((each.group.aliases or (each.group.name,))[-1]) for each in (first, second))
        found.problems.append(message("reactions_case_twice", file=file, case=case, groups=groups))
    elif first.node == second.node:
        found.problems.append(message("reaction_twice", file=file, name=quoted(first.node.label), case=case))
    else:
        nodes = ", ".join(f"{each.node.name} {each.node.guid}".strip() for each in (first, second))
        found.problems.append(message("reactions_one_column", name, file=file, nodes=nodes))


def _left_over(nodes: Sequence[Node], columns: ModelColumns, found: Findings) -> None:
    """A support that carries load and no founded column. Under a wall it is not checked; elsewhere it is an error."""
    if walls := [node.label for node in nodes if node.is_under_wall]:
        found.not_checked.append(wall_supports(columns.file, walls))
    for node in (node for node in nodes if not node.is_under_wall):
        x_m, y_m, z_m = node.at_m
        place = {"x_m": x_m, "y_m": y_m, "z_m": z_m, "near_m": _NEAR_M, "level_m": _LEVEL_M}
        name = quoted(node.label)
        found.problems.append(message("reaction_no_column", file=columns.file, name=name, guid=node.guid, **place))


def _note_offsets(sections: dict[Node, Section], file: str, found: Findings) -> None:
    if off := [each.mark or each.guid for node, each in sections.items() if _offset_m(node, each) > _OFF_CENTRE_M]:
        found.warnings.append(message("reactions_off_centre", file=file, names=listed(off), off_m=_OFF_CENTRE_M))
    if moved := [e.mark or e.guid for node, e in sections.items() if abs(node.at_m[2] - e.base_m) > _OFF_CENTRE_M]:
        found.warnings.append(message("reactions_off_level", file=file, names=listed(moved)))
