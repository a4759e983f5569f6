"""One candidate for each column, no two in conflict, at least cost: a set partition, solved as a MILP."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Generic, TypeVar

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from bim_fundacoes.layout.conflicts import conflicts
from bim_fundacoes.layout.option import Option

_GAP, _NODES = 0.002, 500  # the search stops on these and never on the clock, so it can be repeated
_FIRST = 10  # other columns that may be left out for the sake of one
_Row = tuple[dict[int, float], float, float]
_Option = TypeVar("_Option", bound=Option)


class Chooser(Generic[_Option]):
    """Works out the conflicts once, and solves again only the parts of the site where a candidate was struck out.

    Other columns are left out sooner than those named in `first`.
    """

    def __init__(self, candidates: Sequence[_Option], first: Collection[str] = ()) -> None:
        self.candidates, self._first = tuple(candidates), first
        self._of_column: dict[str, list[int]] = defaultdict(list)
        for k, each in enumerate(candidates):
            for name in each.names:
                self._of_column[name].append(k)
        self._rows = [*self._conflict_rows(), *self._lift_rows()]
        links = [(k, next(iter(terms))) for terms, _, _ in self._rows for k in terms]
        links += [(k, members[0]) for members in self._of_column.values() for k in members]
        ends = np.array(links, int).reshape(-1, 2).T
        graph = coo_array((np.ones(len(links), bool), (ends[0], ends[1])), shape=(len(candidates),) * 2)
        self._part = connected_components(graph, directed=False)[1].tolist() if candidates else []
        self._rows_of: dict[int, list[_Row]] = defaultdict(list)
        for row in self._rows:
            self._rows_of[self._part[next(iter(row[0]))]].append(row)
        self._solved: dict[tuple[int, ...], list[int]] = {}

    def choose(self, struck: Collection[_Option]) -> tuple[_Option, ...]:
        """Leaves out as few columns as it can."""
        parts = defaultdict(list)
        for k, each in enumerate(self.candidates):
            if each not in struck:
                parts[self._part[k]].append(k)
        chosen = []
        for part, members in parts.items():
            if tuple(members) not in self._solved:
                self._solved[tuple(members)] = self._solve(members, self._rows_of[part])
            chosen += self._solved[tuple(members)]
        return tuple(self.candidates[k] for k in sorted(chosen))

    def _conflict_rows(self) -> list[_Row]:
        """A candidate excludes, all at once, those of another column that it conflicts with."""
        names = [each.names for each in self.candidates]
        sets, firm = [frozenset(each) for each in names], [each.firm for each in self.candidates]
        against: dict[tuple[int, str], list[int]] = defaultdict(list)
        for i, j in conflicts(self.candidates).tolist():
            if names[i][0] < names[j][0] and sets[i].isdisjoint(sets[j]) and not (firm[i] and firm[j]):
                against[i, names[j][0]].append(j)
        merged: dict[tuple[str, tuple[int, ...]], list[int]] = defaultdict(list)
        for (i, _), others in against.items():
            merged[names[i][0], tuple(others)].append(i)
        return [(dict.fromkeys([*own, *others], 1.0), -np.inf, 1.0) for (_, others), own in merged.items()]

    def _lift_rows(self) -> list[_Row]:
        """A strap needs a cap at its far end, and the straps on one cap may not lift it."""
        landing = defaultdict(list)
        for k, each in enumerate(self.candidates):
            if each.strap and each.strap.partner:
                landing[each.strap.partner.name, each.strap.onto].append((k, each.strap))
        rows: list[_Row] = []
        for (name, onto), straps in landing.items():
            hosts = {
                k: onto or each.caps[0]
                for k, each in ((k, self.candidates[k]) for k in self._of_column[name])
                if (onto in each.caps if onto else not each.strap)
            }
            lifts = {k: max(strap.lift_kn, 0.0) for k, strap in straps}
            most_kn = sum(lifts.values())
            room = {k: -min(round(cap.lift_kn(straps[0][1].end_m), 1), most_kn) for k, cap in hosts.items()}
            rows.append((lifts | room, -np.inf, 0.0))
            by_head = defaultdict(list)
            for k, _ in straps:
                by_head[self.candidates[k].names[0]].append(k)
            rows += [(dict.fromkeys(own, 1.0) | dict.fromkeys(hosts, -1.0), -np.inf, 0.0) for own in by_head.values()]
        return rows

    def _solve(self, members: list[int], rows: list[_Row]) -> list[int]:
        """Each column also has a variable for going without, dearer than any way of founding it."""
        names = list(dict.fromkeys(name for k in members for name in self.candidates[k].names))
        if len(names) == 1 and not rows:
            return [min(members, key=lambda k: self.candidates[k].cost)]
        place = {k: n for n, k in enumerate(members)} | {-1 - n: len(members) + n for n in range(len(names))}
        rows = rows + [(dict.fromkeys([*self._of_column[name], -1 - n], 1.0), 1.0, 1.0) for n, name in enumerate(names)]
        entries = [(r, place[k], value) for r, row in enumerate(rows) for k, value in row[0].items() if k in place]
        at_row, at_column, values = zip(*entries, strict=True)
        costs = [self.candidates[k].cost for k in members]
        without = 20 * max(*costs, 1.0)
        result = milp(
            [*costs, *(without * (_FIRST if name in self._first else 1) for name in names)],
            integrality=np.ones(len(place), int),
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(
                csr_array((values, (at_row, at_column)), shape=(len(rows), len(place))),
                [row[1] for row in rows],
                [row[2] for row in rows],
            ),
            options={"mip_rel_gap": _GAP, "node_limit": _NODES},
        )
        return [] if result.x is None else [k for k in members if result.x[place[k]] > 0.5]
