"""Designing from a previous design: keep what passes, and search again only round what does not."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice
from typing import TypeVar

from bim_fundacoes.chain.built_piles import built_piles, clear_of_abandoned
from bim_fundacoes.chain.imposing import columns_served, with_reason
from bim_fundacoes.chain.verify import verify
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.starters import COLUMNS_OWN
from bim_fundacoes.layout.built import mends, refitted, unstrapped
from bim_fundacoes.layout.earlier import Earlier, unmet_keys
from bim_fundacoes.layout.ground import Ground
from bim_fundacoes.layout.kept import Keeping, Kept
from bim_fundacoes.layout.plot import Plot
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design, Element
from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.previous import Previous
from bim_fundacoes.model.site import Column, Site

Search = Callable[[Site, Keeping], Design]
_Element = TypeVar("_Element", bound=Element)
_SLIGHT = 1.1  # demand over capacity, up to which a failure may be the doing of a neighbour that fails by more
_NEAR_M = 3.0
_RINGS = 3  # round a column left out: the near foundations may change; all within a beam's span may; all those must
_MENDS = 3


def kept_or_searched(site: Site, previous: Previous, search: Search) -> Design:
    """The site on the kind of foundation that `previous` has."""
    earlier = Earlier(Plot(site), previous, built_piles(site))
    site = clear_of_abandoned(site, previous, earlier)
    revision = _Revision(site, earlier)
    result = verify(site, earlier.geometry) if revision.whole else search(site, revision.terms())
    while revision.advance(result):
        result = search(site, revision.terms())
    return _with_own_guids(revision.explained(result), revision.terms(), earlier)


class _Revision:
    """`_held` has each foundation that is kept, with the form that it is kept in. Each step ends, so the loop does."""

    def __init__(self, site: Site, earlier: Earlier) -> None:
        self._plot, self._earlier = Plot(site), earlier
        fit = [x for x in earlier.foundations if x not in earlier.shifted and not any(unmet_keys(self._plot, x))]
        self.whole = len(fit) == len(earlier.foundations) and sum(len(x.names) for x in fit) == len(site.columns)
        fit += [
            new for x in earlier.foundations if x.built and x in earlier.shifted for new in refitted(self._ground, x)
        ]
        self._held = {each: each for each in fit}
        self._resized: list[Kept] = []
        self._was: dict[Kept, list[Check]] = {}
        self._mends: dict[Kept, Iterator[Kept]] = {}
        self._final: set[Kept] = set()
        self._rings: list[tuple[int, list[Column]]] = []
        self._trying: list[list[Column]] = []
        self._given_up: set[Column] = set()

    @cached_property
    def _ground(self) -> Ground:
        return Ground(Piling(self._plot.site))

    def terms(self) -> Keeping:
        """A strap onto a cap that is not held is not held either, unless its own piles are built."""
        plot, loose, dropped = self._plot, set[str](), set[str]()
        for ring, left in (*self._rings, *enumerate(self._trying)):
            near = plot.near(tuple(left), plot.settings.beams.max_span_m if ring else _NEAR_M)
            (dropped if ring == _RINGS - 1 else loose).update(column.name for column in (*left, *near))
        held = [x for x in self._held.values() if x.built or dropped.isdisjoint(x.names)]
        while unborne := [x for x in held if x.onto and x.onto not in {b.plan.name for y in held for b in y.bases}]:
            held = [x for x in held if x not in unborne]
            held += [new for x in unborne if x.built for new in unstrapped(self._ground, x)]
        closed = {name for each in held if each.built or loose.isdisjoint(each.names) for name in each.names}
        return Keeping(
            held=tuple(held),
            resized=tuple(each for each in self._resized if each not in self._held),
            opened=frozenset(plot.order.keys() - closed),
            ties=self._earlier.ties,
            last_tie=self._earlier.last_tie,
        )

    def advance(self, result: Design) -> bool:
        """Changes the terms for the next search; False if this result stands.

        Columns that are left out are seen to first, since their neighbours may fail only for want of their beams.
        """
        if self._restore_built(result) or self._widen(result) or self._take_back(result, failing=False):
            return True
        return self._release(result) or self._take_back(result, failing=True)

    def _restore_built(self, result: Design) -> bool:
        """Built piles whose strap found nothing to rest on take their columns straight on their cap.

        And those that were spared new beams are spared no more, if a column is left out.
        """
        left = {column.name for column in self._left(result)}
        lost = [x for x in self._held if x.built and x.strap and left.intersection(x.names)]
        for kept in lost:
            del self._held[kept]
            self._held |= {each: each for each in unstrapped(self._ground, kept)}
        spared = [kept for kept, form in self._held.items() if left and form.bases[0].spared]
        for kept in spared:
            self._next_form(kept)
        return bool(lost or spared)

    def _release(self, result: Design) -> bool:
        """Lets go of the held foundations that fail, the grave ones first; one on built piles takes its next form.

        Those at the ends of a tie that fails come last.
        """
        faults = _faults(result)
        failing = {x: own for x in self._held if x not in self._final and (own := _of(x, faults))}
        ties = {beam.name for beam in result.beams if not beam.heads}
        direct = {
            kept: found
            for kept, own in failing.items()
            if (found := [x for x in own if x.element not in ties or x.code == "beam_in_cap"])
        }
        grave = [kept for kept, own in direct.items() if _badness(own)[1] >= _SLIGHT]
        for kept in grave or direct or failing:
            own = failing[kept]
            self._was.setdefault(kept, own)
            if kept.built:
                self._mend(kept, own, result)
            else:
                self._let_go(kept, own, resizable=kept in direct)
        return bool(failing)

    def _let_go(self, kept: Kept, faults: Sequence[Check], *, resizable: bool) -> None:
        del self._held[kept]
        piles = [pile for base in kept.bases for pile in base.piles] if resizable else []
        if piles and not (kept.onto or any(x.rake_rad for x in piles) or any(x.code == "pile_load" for x in faults)):
            self._resized.append(kept)

    def _mend(self, kept: Kept, faults: Sequence[Check], result: Design) -> None:
        if kept not in self._mends:
            overload = max((x.ratio or math.inf for x in faults if x.code == "pile_load"), default=0.0)
            old, caps = {x.guid for x in self._earlier.geometry.beams}, {base.plan.name for base in kept.bases}
            burdened = any(x.guid not in old and caps & set(x.supports) for x in result.beams)
            spared = [replace(kept, bases=tuple(replace(base, spared=True) for base in kept.bases))] * burdened
            self._mends[kept] = chain(spared, islice(mends(self._ground, kept, result.geometry, overload), _MENDS))
        self._next_form(kept)

    def _next_form(self, kept: Kept) -> None:
        self._held[kept] = next(self._mends[kept], kept)
        if self._held[kept] is kept:
            self._final.add(kept)

    def _widen(self, result: Design) -> bool:
        """Frees ever more foundations round the columns that are left out, and settles on the least that helped."""
        left = [x for x in self._left(result) if x not in self._given_up and self._may_be_helped(x)]
        if left and len(self._trying) < _RINGS and self._held:
            self._trying.append(left)
            return True
        counts, tried = [*map(len, self._trying), len(left)], self._trying
        self._rings += list(enumerate(tried))[: (best := counts.index(min(counts)))]
        self._given_up.update([*tried, left][best])
        self._trying = []
        return best < len(tried)

    def _may_be_helped(self, column: Column) -> bool:
        """One that is too thin for any strap can be, by a neighbour that is near enough to share a cap."""
        crushed = any(
            x.code == "head_bearing" for kept, own in self._was.items() if column in kept.columns for x in own
        )
        return not crushed or any(self._plot.near((column,), _NEAR_M))

    def _take_back(self, result: Design, *, failing: bool) -> bool:
        """A foundation is kept after all if designing it again left its column out, or is `failing` no less."""
        faults, left = _faults(result), {column.name for column in self._left(result)}
        back = [
            kept
            for kept, was in self._was.items()
            if kept not in self._held
            and kept not in self._final
            and (left.intersection(kept.names) or (failing and _badness(_of(kept, faults)) >= _badness(was)))
        ]
        self._held |= {each: each for each in back}
        self._final.update(back)
        return bool(back)

    def _left(self, result: Design) -> list[Column]:
        names = {check.element for check in result.failures if check.code == "column_founded"}
        return [column for column in self._plot.site.columns if column.name in names]

    def explained(self, result: Design) -> Design:
        """With a reason on the failures of what was kept."""
        served = columns_served(result.geometry)
        codes = {name: "built_fails" if x.built else "kept_fails" for x in self._final for name in x.names}

        def noted(check: Check) -> Check:
            code = next((codes[x] for x in served.get(check.element, (check.element,)) if x in codes), None)
            return with_reason(check, message(code)) if code else check

        return replace(result, checks=tuple(x if x.ok else noted(x) for x in result.checks)) if codes else result


def _faults(result: Design) -> dict[str, list[Check]]:
    """By column, the failures of its foundation. A tie, or a beam too deep for its supports, counts against them."""
    served, faults = columns_served(result.geometry), defaultdict(list)
    beams, bottoms_m = {x.name: x for x in result.beams}, {x.name: x.bottom_m for x in result.geometry.carriers}
    for check in (each for each in result.failures if each.code not in (COLUMNS_OWN, "column_founded")):
        elements = (
            [x.name for x in result.piles if x.type == check.element] if check.code == "pile_type" else [check.element]
        )
        if check.code == "beam_in_cap":
            beam = beams[check.element]
            elements = [x for x in beam.supports if beam.bottom_m - bottoms_m[x] < check.demand - 1e-4]
        elif check.element in beams and not beams[check.element].heads:
            elements = list(beams[check.element].supports)
        for name in (name for each in elements for name in served.get(each, (each,))):
            faults[name].append(check)
    return faults


def _of(kept: Kept, faults: dict[str, list[Check]]) -> list[Check]:
    return list(dict.fromkeys(check for name in kept.names for check in faults.get(name, ())))


def _badness(faults: Sequence[Check]) -> tuple[int, float]:
    """Their number, and the worst demand over capacity."""
    return len(faults), round(max((check.ratio or math.inf for check in faults), default=0.0), 2)


def _with_own_guids(result: Design, keeping: Keeping, earlier: Earlier) -> Design:
    """A new element would have the GlobalId of a kept or an abandoned one, if its column has that of the old column."""
    kept = [x for each in keeping.held for base in each.bases for x in (base.plan, *base.piles, *base.collars)]
    beams = [*(each.strap for each in keeping.held if each.strap), *(each.plan for each in keeping.ties)]
    present = {each.name for each in result.elements}
    names = {each.guid: each.name for each in (*kept, *beams) if each.name in present}
    left = (base for each in earlier.foundations for base in each.bases if base.built and not base.columns)
    names |= {each.guid: each.name for base in left for each in (base.plan, *base.piles)}

    def own(elements: tuple[_Element, ...]) -> tuple[_Element, ...]:
        return tuple(
            x if names.get(x.guid, x.name) == x.name else replace(x, guid=stable_guid(x.guid, x.name)) for x in elements
        )

    piles, caps, beams_now = own(result.piles), own(result.caps), own(result.beams)
    return replace(
        result, piles=piles, caps=caps, beams=beams_now, footings=own(result.footings), collars=own(result.collars)
    )
