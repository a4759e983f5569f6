"""What a failed check rules out of the next choice."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from bim_fundacoes.layout.assemble import Assembly
from bim_fundacoes.layout.proposal import Candidate, Footprint
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.geometry import Geometry


class Strikes:
    """Candidates and ties that are out, and the check that last struck one of each column's candidates."""

    def __init__(self) -> None:
        self.candidates: set[Candidate] = set()
        self.ties: set[frozenset[Footprint]] = set()
        self.causes: dict[str, Check] = {}

    def add(self, failures: Iterable[Check], assembly: Assembly, geometry: Geometry, pool: Sequence[Candidate]) -> bool:
        """Strikes what failed, and its columns' candidates that would fail alike. False if nothing is new."""
        before = len(self.candidates) + len(self.ties)
        kin = defaultdict(list)
        for each in pool:
            kin[each.names].append(each)
        caps = {pile.name: assembly.caps[pile.cap] for pile in geometry.piles} | assembly.caps
        caps = {column.name: cap for cap in assembly.owners for column in cap.columns} | caps
        for check in failures:
            if (link := assembly.links.get(check.element)) and not link.owner:
                self.ties.add(frozenset(link.caps))
            elif cap := link.caps[0] if link else caps.get(check.element):
                failed = self._culprit(check, cap, assembly)
                self.causes |= dict.fromkeys(failed.names, check)
                self.candidates.add(failed)
                if cap in failed.caps:
                    end = failed.caps.index(cap)
                    self.candidates.update(each for each in kin[failed.names] if _alike(check, each, failed, end))
        return len(self.candidates) + len(self.ties) > before

    @staticmethod
    def _culprit(check: Check, cap: Footprint, assembly: Assembly) -> Candidate:
        """A pulled pile is blamed on the strap that lifts its cap most, if there is one."""
        lifting = [link.owner for link in assembly.links.values() if link.owner and link.caps[1] is cap]
        if check.code == "pile_tension" and lifting:
            return max(lifting, key=lambda each: each.strap.lift_kn if each.strap else 0.0)
        return assembly.owners[cap]


def _alike(check: Check, other: Candidate, failed: Candidate, end: int) -> bool:
    if len(other.caps) != len(failed.caps) or bool(other.strap) != bool(failed.strap):
        return False
    if other.strap and failed.strap and other.strap.end_m != failed.strap.end_m:
        return False
    cap, bad = other.caps[end], failed.caps[end]
    free, bad_free = len(cap.form.group.free), len(bad.form.group.free)
    if check.code == "pile_load":
        return free >= bad_free and cap.spare_kn <= bad.spare_kn + (check.demand - check.capacity) / 2
    parallel = abs(math.sin(cap.frame.angle_rad - bad.frame.angle_rad)) < 0.1
    if check.code == "cap_tied":
        return free > bad_free or (free == bad_free and (free == 2 or parallel))
    if check.code.startswith(("head_", "beam_")):
        return cap.centre_m == bad.centre_m
    return cap.form is bad.form and (parallel or free == 2)
