"""The design verified again, with its piles where the survey found them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from bim_fundacoes.chain.as_built.allowances import with_allowance
from bim_fundacoes.chain.as_built.steel import cage_checks, steel_checks
from bim_fundacoes.chain.consistency import centred, geometry_problems
from bim_fundacoes.chain.judging.steel import depends_on_bars
from bim_fundacoes.chain.verify import verify
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.head_loads import head_loads
from bim_fundacoes.layout.load_path import load_path
from bim_fundacoes.model.as_built import Reactions, Surveyed
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design, Pile
from bim_fundacoes.model.geometry import Geometry, PilePlan


@dataclass(frozen=True)
class Recalculation:
    """`design` has the piles of `caps` as built, and all others as designed."""

    design: Design
    caps: frozenset[str]


def recalculated(design: Design, surveyed: Mapping[str, Surveyed], caps: Collection[str]) -> Recalculation:
    """For those of `caps` whose built piles stand in an arrangement that `verify` models."""
    modelled = _modelled(design, surveyed, caps)
    return Recalculation(verify(design.site, _built(design, surveyed, modelled)) if modelled else design, modelled)


def reactions_of(design: Design) -> dict[str, Reactions]:
    return {pile.name: Reactions(pile.max_load_kn, pile.min_load_kn, pile.allowable_kn) for pile in design.piles}


def built_reactions(design: Design, surveyed: Mapping[str, Surveyed], again: Recalculation) -> dict[str, Reactions]:
    """Those that were checked, in a recalculated cap; elsewhere, with every pile where it was found."""
    checked = reactions_of(again.design)
    caps = _modelled(design, surveyed, {pile.cap for pile in design.piles if pile.name in surveyed})
    path = load_path(Piling(design.site), centred(_built(design, surveyed, caps)), design=False)
    found = {pile.name: checked[pile.name] for pile in design.piles if pile.cap in again.caps}
    for name in caps - again.caps:
        loads = head_loads(path.caps[name])
        extremes = loads.largest_kn.max(axis=0).tolist(), loads.least_kn.min(axis=0).tolist()
        for pile, max_kn, min_kn in zip(path.caps[name].piles, *extremes, strict=True):
            found[pile.name] = Reactions(max_kn, min_kn, checked[pile.name].allowable_kn)
    return found


def checks_again(reported: Sequence[Check], design: Design, again: Design, overloads: Collection[str]) -> list[Check]:
    """`reported`, with each check of `design` that has changed replaced. `overloads` are the caps allowed one.

    No allowance covers a check that the design itself fails. One that was not reported shows only if it now fails.
    """
    before, after, unknown = set(design.checks), set(again.checks), unknown_steel(reported, design)
    unreported = {_key(each) for each in before} - {_key(each) for each in reported}
    failed, changed = {_key(each) for each in design.failures}, {_key(each) for each in before - after}
    piles = {pile.cap: pile for pile in again.piles} | {pile.name: pile for pile in again.piles}
    checks = [x for x in reported if x in after or _key(x) not in changed or not (x.ok or x in before)]
    for check in (each for each in again.checks if each not in before):
        if not check.ok and _key(check) not in failed:
            pile = piles.get(check.element)
            checks.append(with_allowance(check, pile, overload=pile.cap in overloads) if pile else check)
        elif _key(check) not in unreported:
            checks.append(check)
    return [*checks, *(each for each in _steel_checks(design, again) if not (each.ok and each.element in unknown))]


def unknown_steel(reported: Sequence[Check], design: Design) -> set[str]:
    """The elements whose bars in the model are not those of `design`, so that nothing proves them."""
    keys = {_key(each) for each in reported}
    return {each.element for each in design.checks if depends_on_bars(each) and _key(each) not in keys}


def _key(check: Check) -> tuple[str, str]:
    return check.element, check.code


def _steel_checks(design: Design, again: Design) -> Iterator[Check]:
    before, after = _by_element(design), _by_element(again)
    for old, new in zip(design.elements, again.elements, strict=True):
        if before[old.name] == after[old.name] and old.bars == new.bars:
            continue
        if isinstance(old, Pile) and isinstance(new, Pile):
            yield from cage_checks(old, new)
        else:
            yield from steel_checks(old, new, before[old.name], after[old.name])


def _by_element(design: Design) -> dict[str, list[Check]]:
    checks = defaultdict(list)
    for check in design.checks:
        checks[check.element].append(check)
    return checks


def _modelled(design: Design, surveyed: Mapping[str, Surveyed], caps: Collection[str]) -> frozenset[str]:
    """Less the caps that `verify` would refuse, and the supports of the beams that it would."""
    left = frozenset(cap.name for cap in design.caps if cap.name in caps)
    supports = {beam.name: beam.supports for beam in design.beams}
    while left and (problems := geometry_problems(design.site, _built(design, surveyed, left))):
        refused = {name for each in problems for name in supports.get(each.element, (each.element,))}
        left = left - refused if left & refused else frozenset()
    return left


def _built(design: Design, surveyed: Mapping[str, Surveyed], caps: Collection[str]) -> Geometry:
    """A cap's piles are all shortened as much as the shortest of them; none is lengthened."""
    shares = dict.fromkeys(caps, 1.0)
    for pile in design.piles:
        if pile.cap in caps and pile.name in surveyed and (length_m := surveyed[pile.name].length_m):
            shares[pile.cap] = min(shares[pile.cap], length_m / pile.length_m)

    def built(pile: PilePlan) -> PilePlan:
        at = surveyed.get(pile.name, pile)
        length_m = pile.length_m if shares[pile.cap] == 1 else round(pile.length_m * shares[pile.cap], 3)
        return replace(pile, x_m=at.x_m, y_m=at.y_m, length_m=length_m)

    return replace(design.geometry, piles=tuple(built(each) if each.cap in caps else each for each in design.piles))
