"""What a failed check rules out of the next choice."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from bim_fundacoes.chain.ground_checks import GROUND_CODES
from bim_fundacoes.layout.assemble import Assembly, Link
from bim_fundacoes.layout.proposal import Candidate, Footprint
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.geometry import Geometry

_TOO_DEEP = ("pile_within_logs", "pile_within_reach", "pile_refusal", "pile_tip_soil")
_PATIENCE = 8  # options of some columns whose concrete fails one same check, before their like are given up
_FIXED_HEIGHT = "height_m"
_ANY_STRAP = "head_bearing"  # the column alone decides it


class Strikes:
    """Candidates and ties that are out, and the check that last struck one of each column's candidates.

    The columns in `given_up` have failed so often in their imposed height that no more options are worth making.
    """

    def __init__(self) -> None:
        self.candidates: set[Candidate] = set()
        self.ties: set[frozenset[Footprint]] = set()
        self.causes: dict[str, Check] = {}
        self.given_up: set[str] = set()
        self._pulled: set[Candidate] = set()
        self._pulls_allowed = False
        self._tries: Counter[tuple[tuple[str, ...], str]] = Counter()

    def add(self, failures: Iterable[Check], assembly: Assembly, geometry: Geometry, pool: Sequence[Candidate]) -> bool:
        """Strikes what failed, and its columns' candidates that would fail alike. False if nothing is new."""
        before = len(self.candidates) + len(self.ties)
        kin = defaultdict(list)
        for each in (each for each in pool if not each.firm):
            kin[each.names].append(each)
        caps = {pile.name: assembly.caps[pile.cap] for pile in geometry.piles} | assembly.caps
        caps |= {collar.name: assembly.caps[collar.support] for collar in geometry.collars}
        caps = {column.name: cap for cap in assembly.owners for column in cap.columns} | caps
        broken: set[tuple[Candidate, str]] = set()
        shallow_ones: set[Candidate] = set()
        for check in failures:
            link = assembly.links.get(check.element)
            shallow = _too_shallow(link, assembly) if link and check.code == "beam_in_cap" else None
            if link and not link.owner and not shallow:
                self.ties.add(frozenset(link.caps))
            elif cap := shallow or (link.caps[0] if link else caps.get(check.element)):
                failed = _pulling(cap, assembly) if check.code == "pile_tension" else assembly.owners[cap]
                if failed.firm:
                    continue
                if assembly.ground.imposed(cap.columns).height_m and not check.code.startswith("pile_"):
                    shallow_ones.add(failed)
                self._pulled.discard(failed)
                self.causes |= dict.fromkeys(failed.names, check)
                self.candidates.add(failed)
                if cap in failed.caps:
                    end = failed.caps.index(cap)
                    self.candidates.update(each for each in kin[failed.names] if _alike(each, failed, end, check))
                if not check.code.startswith("pile_") and check.code not in (*GROUND_CODES, "cap_tied"):
                    broken.add((failed, check.code))
        self._tries.update((failed.names, code) for failed, code in broken)
        for failed, code in broken:
            if code == _ANY_STRAP or self._tries[failed.names, code] >= _PATIENCE:
                self.candidates.update(each for each in kin[failed.names] if bool(each.strap) == bool(failed.strap))
        for failed in shallow_ones:
            self._tries[failed.names, _FIXED_HEIGHT] += 1
            if self._tries[failed.names, _FIXED_HEIGHT] >= _PATIENCE:
                self.given_up.update(failed.names)
                self.candidates.update(kin[failed.names])
        return len(self.candidates) + len(self.ties) > before

    def add_pulled(self, names: Iterable[str], assembly: Assembly, pool: Sequence[Candidate]) -> bool:
        """Sets aside the caps of these names that were not priced for a pull: another option may need no long cage."""
        before = len(self.candidates)
        for cap in (assembly.caps[name] for name in names if not self._pulls_allowed):
            if not cap.pull_kn and not (failed := _pulling(cap, assembly)).firm:
                kin = (each for each in pool if each.names == failed.names and not each.firm)
                new = {each for each in kin if _pulls_alike(each, failed, cap)}
                self._pulled |= new - self.candidates
                self.candidates |= new
        return len(self.candidates) > before

    def allow_pulls(self) -> bool:
        """Takes back what `add_pulled` set aside, for good. False if there was nothing."""
        pulled, self._pulled = self._pulled, set()
        self._pulls_allowed |= bool(pulled)
        self.candidates -= pulled
        return bool(pulled)


def _too_shallow(link: Link, assembly: Assembly) -> Footprint | None:
    """The cap whose fixed height has no room for a beam, if it and not the beam is to give way."""
    if link.owner and link.caps[1].kept and not link.caps[1].kept.built:
        return link.caps[1]
    imposed = (cap for cap in link.caps if assembly.ground.imposed(cap.columns).height_m)
    return None if link.owner else next(imposed, None)


def _pulling(cap: Footprint, assembly: Assembly) -> Candidate:
    """A pulled pile is blamed on the strap that lifts its cap most, if there is one."""
    lifting = [link.owner for link in assembly.links.values() if link.owner and link.caps[1] is cap]
    lifting = [each for each in lifting if not each.firm]
    return max(lifting, key=lambda each: each.strap.lift_kn if each.strap else 0.0, default=assembly.owners[cap])


def _pulls_alike(other: Candidate, failed: Candidate, cap: Footprint) -> bool:
    """The same cap; or a strap that lifts the same one about as much."""
    if cap in failed.caps:
        return _alike(other, failed, failed.caps.index(cap))
    ours, bad = other.strap, failed.strap
    return bool(ours and bad and ours.end_m == bad.end_m and ours.lift_kn >= bad.lift_kn - 0.05 * abs(bad.lift_kn))


def _alike(other: Candidate, failed: Candidate, end: int, check: Check | None = None) -> bool:
    if len(other.caps) != len(failed.caps) or bool(other.strap) != bool(failed.strap):
        return False
    if other.strap and failed.strap and other.strap.end_m != failed.strap.end_m:
        return False
    cap, bad = other.caps[end], failed.caps[end]
    free, bad_free = len(cap.form.group.free), len(bad.form.group.free)
    code = check.code if check else ""
    if code == "cap_one_rock":
        return True
    if check and (code in _TOO_DEEP or (code == "pile_load" and not check.capacity)):
        return cap.form.size == bad.form.size and cap.height_m >= bad.height_m
    if code in GROUND_CODES:
        return len(cap.piles_m) * cap.form.size.diameter_m <= len(bad.piles_m) * bad.form.size.diameter_m + 1e-6
    if check and code == "pile_load":
        return free >= bad_free and cap.spare_kn <= bad.spare_kn + (check.demand - check.capacity) / 2
    parallel = abs(math.sin(cap.frame.angle_rad - bad.frame.angle_rad)) < 0.1
    if code == "cap_tied":
        return free > bad_free or (free == bad_free and (free == 2 or parallel))
    if code.startswith(("head_", "beam_")):
        return cap.centre_m == bad.centre_m
    return cap.form is bad.form and cap.pull_kn <= bad.pull_kn and (parallel or free == 2)
