"""The last step of detailing: bars that would meet are moved apart, and the cage is checked as it then stands."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from bim_fundacoes.elements.fitting.body import TOLERANCE_M, Body, Flags
from bim_fundacoes.elements.fitting.moves import inside_links, lying_together, reseat, slide
from bim_fundacoes.elements.fitting.segments import Indices, Segments, is_flat
from bim_fundacoes.elements.starters import starter_depth_m
from bim_fundacoes.model.bar import STOCK_LENGTH_M, Bar
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.settings import Concrete

_ROUNDS = 3
_LEAST_LINKS = 2


@dataclass(frozen=True)
class Fitted:
    bars: tuple[Bar, ...]
    checks: tuple[Check, ...]


def fitted(name: str, bars: tuple[Bar, ...], body: Body, concrete: Concrete, *, keep_links: bool = False) -> Fitted:
    """The bars of element `name`. Only spaced bars and starters move, and no shape changes.

    With `keep_links`, spaced bars also make way for a starter link that would be left out.
    """
    bars, faults = _fitted(bars, body, concrete, keep_links)
    reason = message(faults[0][0], name, marks=faults[0][1]) if faults else None
    clause, formula = "NBR 6118:2023, 7.4.7, 9.4.2.3, 18.3.2.2", "n ≤ 0"
    values = (("cover_m", body.cover_m), ("aggregate_mm", concrete.aggregate_mm))
    check = Check("bars_fit", name, len(faults), 0, "", clause, formula, values=values, reason=reason)
    return Fitted(bars, (check,))


@lru_cache(maxsize=4096)
def _fitted(
    bars: tuple[Bar, ...], body: Body, concrete: Concrete, keep_links: bool
) -> tuple[tuple[Bar, ...], list[tuple[str, str]]]:
    """With the faults that remain, each as a message code and the marks."""
    if unmade := [bar for bar in bars if not bar.straights_m.min() >= -1e-3 or bar.length_m > STOCK_LENGTH_M + 1e-6]:
        return bars, [("bar_cannot_be_made", bar.mark) for bar in unmade]
    if not bars:
        return bars, []
    cage = Segments(bars, concrete.aggregate_mm)
    pairs = _Fixer(cage, body, starter_depth_m(concrete), keep_links).fix()
    faults = [("bars_meet", f"{bars[a].mark} / {bars[b].mark}") for a, b in np.unique(cage.marks[pairs], axis=0)]
    for mark, bar in enumerate(bars):
        if not body.covers(cage.lines_m(mark), bar.diameter_mm, starter=bar.role == "starter").all():
            faults.append(("bar_lacks_cover", bar.mark))
    return cage.as_bars(), faults


class _Fixer:
    """Counted bars stay. Starters give way to them, spaced bars to both, and the starters' links to all."""

    def __init__(self, cage: Segments, body: Body, least_depth_m: float, keep_links: bool) -> None:
        self.cage, self.body, self.least_depth_m, self.nominal = cage, body, least_depth_m, cage.places.copy()
        kinds = np.array([(bar.role == "starter", is_flat(bar), bool(bar.spacing_m)) for bar in cage.bars])[cage.marks]
        starter, self.flat, spaced = kinds.T
        self.links, self.starters, self.spaced = starter & self.flat, starter & ~self.flat, spaced & ~starter
        self.keep_links = keep_links

    def fix(self) -> Indices:
        """Returns the pairs of copies that are still too close."""
        cage, pairs = self.cage, self.cage.faults()
        firm = ~self.spaced & ~self.links
        for turn in range(_ROUNDS):
            among = pairs[~self.links[pairs].any(axis=1) | self.starters[pairs].any(axis=1)]
            if not len(among):
                break
            before = cage.places.copy()
            # A level hoop cannot slide off an upright bar. Later the starters give way to everything.
            self._reseat(among, (firm | self.flat | bool(turn), firm | (bool(turn) & ~self.links)))
            moved = np.flatnonzero((cage.places != before).any(axis=1))
            self._slide(cage.faults() if len(moved) else among)
            if turn and (cage.places == before).all():
                break
            pairs = cage.faults()
        if self.links[pairs].any():
            self._make_room(np.unique(pairs[self.links[pairs].any(axis=1)]))
            self._thread_links(np.unique(pairs[self.links[pairs]]))
            pairs = cage.faults()
        return pairs

    def _reseat(self, pairs: Indices, others: tuple[Flags, Flags]) -> None:
        both = np.vstack([pairs, pairs[:, ::-1]])
        copies = np.unique(both[self.starters[both[:, 0]] & others[0][both[:, 1]], 0])
        if len(copies) and self.links.any():
            half_m = self.cage.bars[self.cage.marks[copies[0]]].diameter_mm / 2000
            room = shapely.buffer(inside_links(self.cage, self.links), TOLERANCE_M - half_m)
            for copy in copies.tolist():
                reseat(self.cage, copy, self.nominal, self.body, (room, self.least_depth_m), others)

    def _slide(self, pairs: Indices) -> None:
        clear: set[int] = set()
        tried: set[int] = set()
        for pair in pairs[~self.links[pairs].any(axis=1)].tolist():
            for copy in pair[::-1]:
                if self.spaced[copy] and copy not in tried and not clear.intersection(pair):
                    copies = lying_together(self.cage, copy, self.nominal)
                    tried.update(copies)
                    if slide(self.cage, copies, self.nominal, self.body, ~self.links):
                        clear.update(copies)

    def _make_room(self, copies: Indices) -> None:
        """An upright leg that crosses the links slides off them, if it can do so and stay clear of all else."""
        cage = self.cage
        for copy in copies[(self.spaced & ~self.flat)[copies]].tolist():
            together = lying_together(cage, copy, self.nominal)
            before = cage.places[together]
            if not slide(cage, together, self.nominal, self.body, np.ones_like(self.links)):
                for each, place in zip(together, before, strict=True):
                    cage.move(each, place)

    def _thread_links(self, copies: Indices) -> None:
        """A link that finds no room is left out; but two of each mark stay, above the concrete if need be."""
        cage, everything = self.cage, np.ones_like(self.links)
        settled = ~np.isin(np.arange(len(everything)), copies)
        for copy in copies.tolist():
            together = [k for k in lying_together(cage, copy, self.nominal) if self._same_link(k, copy)]
            settled[together] = True
            if together and not slide(cage, together, self.nominal, self.body, everything):
                cage.kept[together] = self.keep_links and self._make_way(together, settled)
        for mark in np.unique(cage.marks[~cage.kept]).tolist():
            plans = self.nominal[:, [0, 1, 3]]
            for plan in np.unique(plans[cage.marks == mark], axis=0):
                stack = (cage.marks == mark) & (plans == plan).all(axis=1)
                wanted = max(0, _LEAST_LINKS - int(cage.kept[stack].sum()))
                top_m = self.nominal[stack, 2].max()
                top_m += max(0.0, round(-0.1 - top_m, 1))  # the pieces of a link keep their levels apart
                for k, copy in enumerate(np.flatnonzero(stack & ~cage.kept)[:wanted].tolist()):
                    up_m = top_m + (k + 1) * (cage.bars[mark].spacing_m or 0.0) - self.nominal[copy, 2]
                    cage.move(copy, self.nominal[copy] + [0, 0, up_m, 0])
                    cage.kept[copy] = True

    def _make_way(self, link: list[int], settled: Flags) -> bool:
        """Slides the spaced bars that meet a link. False if it still meets a bar; none has then come nearer another."""
        cage, own = self.cage, np.concatenate([self.cage.of(copy) for copy in link])
        others = settled & ~np.isin(np.arange(len(settled)), link)
        for copy in np.flatnonzero(cage.met(own, cage.a[own][None], cage.b[own][None], others)[0]).tolist():
            if not self.spaced[copy]:
                return False
            copies, before = lying_together(cage, copy, self.nominal), cage.places.copy()
            if not slide(cage, copies, self.nominal, self.body, settled):
                for each in copies:
                    cage.move(each, before[each])
                return False
        return True

    def _same_link(self, one: int, other: int) -> bool:
        """The pieces of one link overlap in plan; the links of two columns do not."""
        a, b = (self.cage.a[self.cage.of(copy), :2] for copy in (one, other))
        return bool((a.min(axis=0) < b.max(axis=0)).all() and (b.min(axis=0) < a.max(axis=0)).all())
