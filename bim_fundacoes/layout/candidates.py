"""The pool of candidates for a site: a narrow search everywhere, and a wide one round the columns that it fails."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from bim_fundacoes.layout.clusters import clusters, inseparable, may_balance, may_share, one_head
from bim_fundacoes.layout.conflicts import conflicts
from bim_fundacoes.layout.direct import direct_candidates
from bim_fundacoes.layout.ground import Ground
from bim_fundacoes.layout.kept_options import kept_candidates
from bim_fundacoes.layout.plot import centre_of_load_m
from bim_fundacoes.layout.proposal import Candidate, Columns, Scheme
from bim_fundacoes.layout.straps import double_candidates, strap_candidates
from bim_fundacoes.model.site import Column

_CLUSTERS, _WIDE_CLUSTERS = 3, 6
_CLOSE_M, _WIDE_CLOSE_M = 0.6, 3.0  # gaps between columns that may always share a cap
_HEAD_GAP_M, _WIDE_HEAD_GAP_M = 0.6, 1.2
_KEPT, _WIDE_KEPT = 20, 70
_PARTNERS, _WIDE_PARTNERS = 4, 8
_INSISTINGS, _FIRM = 3, 6


class Pool:
    """Candidates in a fixed order."""

    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        self.candidates = list(kept_candidates(ground))
        self._seen: set[object] = set()
        self._direct: dict[Columns, list[Candidate]] = {}
        self._widened: set[Column] = set()
        self._anchored: set[Columns] = set()
        self._strapped: set[Columns] = set()
        self._insisted: Counter[Columns] = Counter()
        self._kept_inner = {column for each in self.candidates if not each.strap for column in each.columns}
        columns = ground.opened
        self._own = {column: inseparable(ground, [column]) for column in ground.site.columns}
        hemmed = [each for each in dict.fromkeys(self._own[x] for x in columns) if self._add_direct(each, wide=False)]
        shared = clusters(ground, self._crowded(), columns, kept=_CLUSTERS, gaps_m=(_CLOSE_M,))
        hemmed += [each for each in shared if each not in self._direct and self._add_direct(each, wide=False)]
        self._add_straps(hemmed, wide=False)

    def widen(self, unfounded: Sequence[Column], scheme: Scheme) -> bool:
        """More options for these columns and their neighbours. False when there are no more to try."""
        ground, before = self.ground, len(self.candidates)
        near = dict.fromkeys(each for column in unfounded for each in (column, *ground.near((column,), _WIDE_CLOSE_M)))
        near = {column: None for column in near if column.name in ground.keeping.opened}
        if fresh := [column for column in near if column not in self._widened]:
            self._widened.update(fresh)
            links = {column: list(ground.near((column,), _WIDE_CLOSE_M)) for column in near}
            shared = clusters(ground, links, unfounded, kept=_WIDE_CLUSTERS, gaps_m=(_WIDE_HEAD_GAP_M, 2.0))
            groups = dict.fromkeys([*(self._own[column] for column in fresh), *shared])
            hemmed = [each for each in groups if self._add_direct(each, wide=True) or each[0] in unfounded]
            self._add_straps(hemmed, wide=True)
            return True
        divisa_caps = [cap for each in scheme.candidates if each.strap and not each.strap.onto for cap in each.caps]
        for own in dict.fromkeys(self._own[column] for column in unfounded):
            for cap in divisa_caps if one_head(ground, own, _WIDE_HEAD_GAP_M) else ():
                reach = math.dist(centre_of_load_m(own), cap.centre_m) <= ground.settings.beams.max_span_m
                asked = may_balance(ground, own, cap.columns)
                if reach and asked and ground.level((*own, *cap.columns)) and (own, cap) not in self._seen:
                    self._seen.add((own, cap))
                    self._keep(strap_candidates(ground, own, cap.columns[0], onto=cap, wide=True), _KEPT)
        return len(self.candidates) > before

    def anchor(self, unfounded: Sequence[Column]) -> bool:
        """Caps on tension piles, for the columns that the straps of these ones would lift. False if none is new."""
        before = len(self.candidates)
        straps = (each.strap for each in self.candidates if each.strap and set(each.columns) & set(unfounded))
        for columns in dict.fromkeys([self._own[strap.partner] for strap in straps if strap.partner]):
            if columns not in self._anchored and self._direct.get(columns):
                self._anchored.add(columns)
                found, _ = direct_candidates(self.ground, columns, wide=True, anchored=True)
                self._keep([each for each in found if each.caps[0].pull_kn and self._clear(each)], _KEPT)
        return len(self.candidates) > before

    def insist(self, unfounded: Sequence[Column], scheme: Scheme) -> bool:
        """Firm options for those of these columns that have overrides. False when there are no more to try.

        In turn: the cheapest of their own, failed or not; those that did not seem to hold; and those that have no room.
        """
        ground = self.ground
        groups = dict.fromkeys(self._own[x] for x in unfounded if x.name in ground.overridden & ground.keeping.opened)
        left = [own for own in groups if self._insisted[own] < _INSISTINGS]
        for own in left:
            self._insisted[own] += 1
            found = [each for each in self.candidates if each.columns == own and len(each.caps) == 1 and not each.firm]
            if self._insisted[own] > 1:
                ground.insisted.update(column.name for column in own)
                found = self._unjudged(own, scheme, anywhere=self._insisted[own] == _INSISTINGS)
            for each in sorted(found, key=lambda each: (bool(each.strap), each.cost))[:_FIRM]:
                self.candidates.append(replace(each, firm=True, strap=each.strap and replace(each.strap, lift_kn=0.0)))
        return bool(left)

    def _unjudged(self, own: Columns, scheme: Scheme, *, anywhere: bool) -> list[Candidate]:
        ground = self.ground
        partner, placed = ground.imposed(own).partner, ground.placed(own)
        direct = direct_candidates(ground, own, wide=False, anywhere=anywhere)[0]
        direct = [each for each in direct if anywhere or self._clear(each)]
        if not (own in self._strapped or (one_head(ground, own, _WIDE_HEAD_GAP_M) and (placed or not direct))):
            return direct
        under = {column: each for each in scheme.candidates for column in each.columns}
        found: list[Candidate] = []
        for other in [x for x in ground.partners(own) if x in under and (partner or not under[x].strap)][:_PARTNERS]:
            onto = next((cap for cap in under[other].caps if under[other].strap and other in cap.columns), None)
            found += strap_candidates(ground, own, other, onto=onto, wide=False)
        return found if partner or (found and not anywhere) else direct

    def _clear(self, direct: Candidate) -> bool:
        """Whether no other column stands on its cap."""
        return set(self.ground.touching(direct.caps[0].shape, 0.0)) <= set(direct.columns)

    def _keep(self, found: list[Candidate], most: int) -> list[Candidate]:
        """The cheapest, and then those of each kind in turn: the dearer ones are there to dodge a neighbour."""
        found = [each for each in found if not each.strap or self.ground.avoids(each.columns, each.strap.shape)]
        seen: Counter[object] = Counter()
        ranked = []
        for k, each in enumerate(sorted(found, key=lambda each: each.cost)):
            form, strap = each.caps[0].form, each.strap
            turn, pulled = round(each.caps[0].frame.angle_rad, 2), each.caps[0].pull_kn > 0
            kind = strap.end_m if strap else (form.size, len(form.group.free), turn, pulled)
            seen[kind] += 1
            ranked.append((0 if k < most // 2 else seen[kind], k, each))
        kept = [each for _, _, each in sorted(sorted(ranked, key=lambda row: row[:2])[:most], key=lambda row: row[1])]
        for each in kept:
            far = each.strap and (each.strap.end_m, each.strap.onto)
            key = (each.names, far, *((cap.form, cap.frame, cap.pull_kn) for cap in each.caps))
            if key not in self._seen:
                self._seen.add(key)
                self.candidates.append(each)
        return kept

    def _add_direct(self, columns: Columns, *, wide: bool) -> bool:
        """True when the divisa hems them in."""
        ground = self.ground
        if not may_share(ground, columns):
            ground.block(columns, "conflict")
            self._direct[columns] = []
            return False
        found, hemmed = direct_candidates(ground, columns, wide=wide)
        rule = ground.imposed(columns)
        if rule.partner and (rule.piles_m or columns in self._strapped or (not wide and (hemmed or not found))):
            self._strapped.add(columns)
            found = []
        hemmed |= bool(rule.piles_m)
        clear = [each for each in found if self._clear(each)]
        if found and not clear:
            ground.block(columns, "conflict")
        self._direct[columns] = self._keep(clear, _WIDE_KEPT if wide else _KEPT)
        return hemmed or not found

    def _crowded(self) -> dict[Column, list[Column]]:
        """For each column, those that are close to it, or whose cheapest caps clash with its own."""
        ground = self.ground
        best = [found[0] for found in self._direct.values() if found]
        links = {
            column: list(ground.near((column,), _CLOSE_M if self._direct[self._own[column]] else 2.0))
            for column in ground.opened
        }
        for i, j in conflicts(best).tolist():
            links[best[i].columns[0]].append(best[j].columns[0])
        for column, others in list(links.items()):
            for other in (each for each in others if each in links):
                links[other] += [column] * (column not in links[other])
        return links

    def _add_straps(self, hemmed: list[Columns], *, wide: bool) -> None:
        ground = self.ground
        heads = [each for each in hemmed if one_head(ground, each, _WIDE_HEAD_GAP_M if wide else _HEAD_GAP_M)]
        inner = {column for columns, found in self._direct.items() if found for column in columns} | self._kept_inner
        for columns in heads:
            clear = ground.partners(columns)
            found: list[Candidate] = []
            tried = 0
            for partner in (other for other in clear if other in inner):
                options = strap_candidates(ground, columns, partner, wide=wide)
                found, tried = found + options, tried + bool(options)
                if tried == (_WIDE_PARTNERS if wide else _PARTNERS):
                    break
            if wide or not found:
                for opposite in dict.fromkeys(self._own[other] for other in clear if other not in inner):
                    if one_head(ground, opposite, _WIDE_HEAD_GAP_M) and may_balance(ground, opposite, columns):
                        found += double_candidates(ground, columns, opposite)
            if not clear:
                ground.block(columns, "partner")
            self._keep(found, _WIDE_KEPT if wide else _KEPT)
