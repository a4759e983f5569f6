"""From a survey to a verdict on each cap. NBR 6122:2019, 8.5."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from bim_fundacoes.chain.as_built.allowances import survey_checks
from bim_fundacoes.chain.as_built.recalculation import (
    built_reactions,
    checks_again,
    reactions_of,
    recalculated,
    unknown_steel,
)
from bim_fundacoes.chain.judging.steel import OF_PLACING
from bim_fundacoes.methods.loads.rigid_cap import pile_group
from bim_fundacoes.methods.loads.tolerances import LOW_CUTOFF_M, offset_tolerance_m
from bim_fundacoes.model.as_built import Arrangement, AsBuilt, BuiltCap, BuiltPile, Ruling, Surveyed
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.verdict import Verdict

_ARRANGEMENTS: tuple[Arrangement, ...] = ("group", "line", "single")  # by the directions that take no moment
_LONGER_M = 0.5  # a pile that is longer by more than this ends in other ground (project rule)


def judge_as_built(verdict: Verdict, design: Design, survey: Sequence[Surveyed]) -> tuple[Verdict, AsBuilt]:
    """`verdict`, which holds `design`, with the checks of the piles as they were built.

    A cap whose piles are all within tolerance, and none short, keeps the checks of its design.
    """
    surveyed, loaded = (
        {each.name: each for each in survey},
        {x.element for x in verdict.checks if x.code == "pile_load"},
    )
    designed = {name: each for name, each in reactions_of(design).items() if name in loaded}
    groups: dict[str, list[BuiltPile]] = defaultdict(list)
    for plan in verdict.geometry.piles:
        pile = BuiltPile(
            designed=plan, surveyed=surveyed.get(plan.name), tolerance_m=offset_tolerance_m(plan.diameter_m)
        )
        groups[plan.cap].append(replace(pile, designed_loads=designed.get(plan.name)))
    short = {name for name, piles in groups.items() if any(map(_is_short, piles))}
    off = {name for name, piles in groups.items() if not all(pile.within_tolerance for pile in piles)}
    again = recalculated(
        design, surveyed, {name for name in short | off if all(x.designed_loads for x in groups[name])}
    )
    overloads = {name for name in off - short if _arrangement(groups[name]) == "group"}
    checks = checks_again(verdict.checks, design, again.design, overloads) if again.caps else list(verdict.checks)
    for name, piles in groups.items():
        checks += [check for pile in piles for check in survey_checks(pile, recalculated=name in again.caps)]

    owners = _owners(verdict.geometry, again.caps)
    unproved = {cap for name in unknown_steel(verdict.checks, design) for cap in owners.get(name, ())}
    failures: dict[str, list[Check]] = defaultdict(list)
    for check in checks:
        for name in () if check.ok else owners.get(check.element, ()):
            failures[name].append(check)
    loads = {name: each for name, each in built_reactions(design, surveyed, again).items() if name in loaded}
    caps = tuple(
        BuiltCap(
            name=name,
            guid=verdict.places[name].guid if name in verdict.places else "",
            arrangement=_arrangement(piles),
            verdict=_ruling(piles, failures[name], recalculated=name in again.caps, proved=name not in unproved),
            piles=tuple(replace(pile, loads=loads.get(pile.designed.name)) for pile in piles),
            failures=tuple(failures[name]),
        )
        for name, piles in groups.items()
    )
    built = AsBuilt(design, caps)
    not_checked = [*verdict.not_checked, *_new(again.design.not_checked, design.not_checked), *_not_checked(built)]
    warnings = [*verdict.warnings, *_new(again.design.warnings, design.warnings), *_warnings(built, again.caps)]
    return replace(verdict, checks=tuple(checks), not_checked=tuple(not_checked), warnings=tuple(warnings)), built


def _is_short(pile: BuiltPile) -> bool:
    return bool(pile.surveyed and pile.surveyed.length_m and pile.surveyed.length_m < pile.designed.length_m)


def _arrangement(piles: Sequence[BuiltPile]) -> Arrangement:
    """As designed: a row does not become a group by being built crooked."""
    return _ARRANGEMENTS[len(pile_group([(each.designed.x_m, each.designed.y_m) for each in piles]).free)]


def _owners(geometry: Geometry, moved: Collection[str]) -> dict[str, Sequence[str]]:
    """The caps that answer for each element. For a beam, those of its supports that `moved`, or else both."""
    owners: dict[str, Sequence[str]] = {pile.name: [pile.cap] for pile in geometry.piles}
    owners |= {name: [cap.name] for cap in geometry.caps for name in (cap.name, *cap.columns)}
    owners |= {collar.name: [collar.support] for collar in geometry.collars}
    for beam in geometry.beams:
        owners[beam.name] = [name for name in beam.supports if name in moved] or beam.supports
        owners |= {name: [head.cap] for head in beam.heads for name in head.columns}
    return owners


def _ruling(piles: Sequence[BuiltPile], failures: Sequence[Check], *, recalculated: bool, proved: bool) -> Ruling:
    """`proved`: the model holds the bars that a recalculation was compared with."""
    if failures:
        return "reinforce" if all(map(_is_of_detailing, failures)) else "rejected"
    if not all(pile.surveyed and pile.designed_loads for pile in piles) or (recalculated and not proved):
        return "not_checked"
    return "recalculated" if recalculated else "accepted"


def _is_of_detailing(check: Check) -> bool:
    """Other bars mend it, or a wider edge round a pile that is still wholly under its cap."""
    return check.code in ("built_steel", *OF_PLACING) or (check.code == "cap_edge_built" and check.capacity >= 0)


def _new(after: Sequence[Message], before: Sequence[Message]) -> list[Message]:
    known = {(each.code, each.element) for each in before}
    return [each for each in after if (each.code, each.element) not in known]


def _not_checked(built: AsBuilt) -> Iterator[Message]:
    surveyed = [pile.surveyed for pile in built.piles if pile.surveyed]
    for pile in built.piles:
        if not pile.surveyed:
            yield message("as_built_not_surveyed", pile.designed.name)
        elif (pile.surveyed.length_m or 0.0) > pile.designed.length_m + _LONGER_M:
            yield message("as_built_longer", pile.designed.name, extra_m=_LONGER_M)
    for field in ("cutoff_m", "length_m", "diameter_m", "out_of_plumb"):
        lacking = [each.name for each in surveyed if getattr(each, field) is None]
        for name in [""] if len(lacking) == len(surveyed) else lacking:
            yield message(f"as_built_no_{field}", name)


def _warnings(built: AsBuilt, recalculated: Collection[str]) -> Iterator[Message]:
    for cap in built.caps:
        if cap.name in recalculated and len(cap.piles) > 1 and any(map(_is_short, cap.piles)):
            yield message("as_built_shortest", cap.name)
    for pile in built.piles:
        cutoff_m = pile.surveyed.cutoff_m if pile.surveyed else None
        if cutoff_m is not None and round(cutoff_m - pile.designed.cutoff_m, 3) > LOW_CUTOFF_M:
            yield message("as_built_high", pile.designed.name, over_m=LOW_CUTOFF_M)
