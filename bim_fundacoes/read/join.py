"""Which rows of the load table belong to which column of the model: by mark, by GlobalId or by position."""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.findings import Findings, listed
from bim_fundacoes.read.ifc.founded import ModelColumns
from bim_fundacoes.read.ifc.marks import looks_like_mark
from bim_fundacoes.read.ifc.sections import Section
from bim_fundacoes.read.loads.agreement import NEAR_M, check_agreement
from bim_fundacoes.read.loads.records import Entry, LoadTable
from bim_fundacoes.read.names import name_key, natural_order, nearest

_FOUNDATION = re.compile(r"(?:b|bl|bloco|s|sapata|pilar)?(\d+[a-z]?)")  # of a name's key


@dataclass(frozen=True)
class Joined:
    """A founded column under the name that the design will use. `entry` is None when it has no loads."""

    name: str
    section: Section
    entry: Entry | None


def join(model: ModelColumns, table: LoadTable, found: Findings) -> list[Joined]:
    """Every founded column, in the order of their names. Whatever is left over on either side is a problem."""
    matcher = _Matcher(model, table)
    entries: dict[Section, Entry] = {}
    doubted: set[Section] = set()
    unmatched = []
    for entry in table.entries:
        sections = matcher.sections(entry)
        if not sections:
            unmatched.append(entry)
        elif len(sections) > 1:
            places = listed([f"({each.x_m:.2f}; {each.y_m:.2f})" for each in sections])
            found.problems.append(message("column_mark_shared", entry.name, at=entry.at, places=places))
            doubted.update(sections)
        elif (first := entries.setdefault(sections[0], entry)) is not entry:
            found.problems.append(message("column_loaded_twice", entry.name, at=entry.at, other=first.name))
    bare = [section for section in model.founded if section not in entries and section not in doubted]
    found.problems += [_no_load(section, table.file) for section in bare]
    found.problems += [_no_column(entry, model, bare) for entry in unmatched]
    check_agreement(table, entries, found)
    if renamed := [
        f"{entry.name} = {section.mark}"
        for section, entry in entries.items()
        if matcher.has_own_mark(section) and not matcher.named(entry)
    ]:
        found.warnings.append(message("loads_renamed", file=table.file, pairs=listed(renamed)))
    names = _names(matcher, entries, found)
    joined = [Joined(names.get(each) or each.mark or each.guid, each, entries.get(each)) for each in model.founded]
    return sorted(joined, key=lambda each: natural_order(each.name))


class _Matcher:
    def __init__(self, model: ModelColumns, table: LoadTable) -> None:
        self.founded = model.founded
        self.by_guid: dict[str, list[Section]] = defaultdict(list)
        self.by_mark: dict[str, list[Section]] = defaultdict(list)
        for section in model.founded:
            self.by_guid[section.guid].append(section)
            self.by_mark[name_key(section.mark)].append(section)
        self.centres = np.array([(each.x_m, each.y_m) for each in model.founded], dtype=float).reshape(-1, 2)
        self.own_names = not any(map(self.named, table.entries))
        self.left_out = {name_key(each.mark) for each in model.left_out}

    def named(self, entry: Entry) -> list[Section]:
        return self.by_guid.get(entry.name) or self.by_mark.get(name_key(entry.name), [])

    def has_own_mark(self, section: Section) -> bool:
        return looks_like_mark(section.mark) and len(self.by_mark[name_key(section.mark)]) == 1

    def sections(self, entry: Entry) -> list[Section]:
        """A position decides only where the name does not.

        It gives a marked column a load of another name only if the table uses none of the model's marks.
        Failing that, the foundation B1 or S1, or a plain 1, is the column P1.
        """
        named = self.named(entry)
        if len(named) == 1:
            return named
        if near := [each for each in self._near(entry) if self.own_names or not self.has_own_mark(each)]:
            return near
        number = None if name_key(entry.name) in self.left_out else _FOUNDATION.fullmatch(name_key(entry.name))
        return named or (self.by_mark.get(f"p{number[1]}", []) if number else [])

    def _near(self, entry: Entry) -> list[Section]:
        if entry.position_m is None:
            return []
        away_m = np.linalg.norm(self.centres - entry.position_m, axis=1)
        return [self.founded[at] for at in np.flatnonzero(away_m <= NEAR_M)]


def _names(matcher: _Matcher, entries: dict[Section, Entry], found: Findings) -> dict[Section, str]:
    """The model's mark; else the table's name; else a new number, from the top left as on a drawing."""
    names = {}
    for section, entry in entries.items():
        if matcher.has_own_mark(section):
            names[section] = section.mark
        elif entry.name != section.guid:
            names[section] = entry.name
    taken = {name_key(name) for name in names.values()} | set(matcher.by_mark)
    free = (name for number in itertools.count(1) if name_key(name := f"P{number}") not in taken)
    nameless = sorted((each for each in entries if each not in names), key=lambda each: (-round(each.y_m), each.x_m))
    names |= dict(zip(nameless, free, strict=False))
    if nameless:
        found.warnings.append(message("columns_numbered", names=listed([names[each] for each in nameless])))
    return names


def _no_load(section: Section, file: str) -> Message:
    code = "column_no_load" if looks_like_mark(section.mark) else "column_unmarked_no_load"
    return message(code, section.mark or section.guid, file=file, guid=section.guid, x_m=section.x_m, y_m=section.y_m)


def _no_column(entry: Entry, model: ModelColumns, bare: Sequence[Section]) -> Message:
    key = name_key(entry.name)
    reasons = [each.reason for each in model.left_out if entry.name == each.guid or key == name_key(each.mark)]
    if reasons:  # the lowest piece's reason says more than that the others stand on it
        reason = min(reasons, key=lambda each: each.code == "column_why_stacked")
        return message("load_column_not_founded", entry.name, at=entry.at, reason=reason)
    if near := nearest(entry.name, (section.mark for section in bare)):
        return message("load_no_column_near", entry.name, at=entry.at, model=model.file, nearest=near)
    return message("load_no_column", entry.name, at=entry.at, model=model.file)
