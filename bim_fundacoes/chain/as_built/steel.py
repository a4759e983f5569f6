"""Whether the bars of the design still serve an element that was verified again."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Element, Pile
from bim_fundacoes.model.messages import Message, message

_AREAS = ("cm²", "cm²/m")
_MAIN_ROLES = ("top", "bottom")
_LIMITS = ("beam_max_steel",)  # their capacity is no steel of the design's
_PARALLEL_DEG = 20.0
_PROJECT = "project rule"
Need = tuple[float, float, str, Message]  # needed and given, their unit, and which steel


def steel_checks(old: Element, new: Element, before: Sequence[Check], after: Sequence[Check]) -> list[Check]:
    """The worst need of a cap, a collar or a beam against its designed steel, given its checks before and after.

    Each area that a check now asks for must fit in the area that the design gave it. Anchorage and cracks ask for
    no area, so the main bars that `verify` now chooses must be no heavier than the designed ones either.
    """
    needs = [*_needs(before, after), *_tie_needs(old, new)]
    areas_cm2 = {role: (_area_cm2(new, role), _area_cm2(old, role)) for role in _MAIN_ROLES}
    needs += [(*pair, "cm²", message(f"built_role_{role}")) for role, pair in areas_cm2.items() if pair[0] > pair[1]]
    return _worst("built_steel", old.name, needs)


def cage_checks(old: Pile, new: Pile) -> list[Check]:
    """The cage that `verify` now chooses must be no heavier and no longer than the one in the ground."""
    if not new.bars:
        return []
    along = (_area_cm2(new, "longitudinal"), _area_cm2(old, "longitudinal"), "cm²", message("built_role_longitudinal"))
    across = (_hoops_cm2_m(new), _hoops_cm2_m(old), "cm²/m", message("built_role_hoop"))
    checks = Checklist(old.name)
    checks.add("built_cage_length", (new.cage_length_m, old.cage_length_m), "m", _PROJECT, "L,nec ≤ L,proj")
    return [*_worst("built_cage", old.name, [along, across]), *checks.checks]


def _worst(code: str, element: str, needs: Sequence[Need]) -> list[Check]:
    if not (needs := [each for each in needs if each[0] > 0]):
        return []
    needed, given, unit, what = max(needs, key=lambda each: each[0] / each[1] if each[1] else math.inf)
    checks = Checklist(element)
    checks.add(code, (needed, given), unit, _PROJECT, "As,nec ≤ As,proj")
    return [each if each.ok else replace(each, reason=what) for each in checks.checks]


def _hoops_cm2_m(pile: Pile) -> float:
    """Where they are closest."""
    hoops = (bar for bar in pile.bars if bar.role == "hoop")
    return max((bar_area_cm2(bar.diameter_mm) / bar.spacing_m for bar in hoops if bar.spacing_m), default=0.0)


def _area_cm2(element: Element, role: str) -> float:
    return round(sum(len(bar.places) * bar_area_cm2(bar.diameter_mm) for bar in element.bars if bar.role == role), 6)


def _tie_needs(old: Element, new: Element) -> Iterator[Need]:
    """Direction by direction, since crooked piles may call for a tie where the design has none."""
    before, after = _ties(old), _ties(new)
    for direction_deg, _ in after:
        needed_cm2, given_cm2 = (
            round(sum(area_cm2 for own_deg, area_cm2 in side if _parallel(own_deg, direction_deg)), 6)
            for side in (after, before)
        )
        if needed_cm2 > given_cm2:
            yield needed_cm2, given_cm2, "cm²", message("built_role_tie")


def _ties(element: Element) -> list[tuple[float, float]]:
    """The direction and the area of each bar."""
    ties = (bar for bar in element.bars if bar.role == "tie")
    return [(math.degrees(at.angle_rad), bar_area_cm2(bar.diameter_mm)) for bar in ties for at in bar.places]


def _parallel(first_deg: float, second_deg: float) -> bool:
    return abs(math.remainder(first_deg - second_deg, 180)) <= _PARALLEL_DEG


def _needs(before: Sequence[Check], after: Sequence[Check]) -> Iterator[Need]:
    """Where the checks of one kind no longer pair off, each is held to the least steel among the old ones."""
    for check in after:
        if check.unit in _AREAS and check.code not in _LIMITS and check.demand > 0:
            olds, news = ([each for each in side if _alike(each, check)] for side in (before, after))
            kind = [each for each in before if each.code == check.code]
            same = [olds[news.index(check)]] if len(olds) == len(news) else olds or kind
            given = min((each.capacity for each in same), default=0.0)
            yield check.demand, given, check.unit, message(f"check_{check.code}")


def _alike(first: Check, second: Check) -> bool:
    """The same check, of bars that run the same way."""
    one, other = dict(first.values), dict(second.values)
    parallel = _parallel(one.get("direction_deg", 0.0), other.get("direction_deg", 0.0))
    return first.code == second.code and one.get("axis") == other.get("axis") and parallel
