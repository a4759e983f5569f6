"""Whether the bars of the design still serve an element that was verified again."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Element, Pile
from bim_fundacoes.model.messages import Message, message

_AREAS = ("cm²", "cm²/m")
_MAIN_ROLES = ("tie", "top", "bottom")
_CAGE_ROLES = ("longitudinal", "hoop")
_LIMITS = ("beam_max_steel",)  # their capacity is no steel of the design's
_PARALLEL_DEG = 20.0
_FORMULA = "As,nec ≤ As,proj"


def steel_check(old: Element, new: Element, before: Sequence[Check], after: Sequence[Check]) -> Check | None:
    """The worst of its needs against the designed steel, given its checks before and after. None with no steel.

    Each area that a check now asks for must fit in the area that the design gave it. Anchorage and cracks ask for
    no area, so the main bars that `verify` now chooses must be no heavier than the designed ones either.
    """
    cage = isinstance(old, Pile)
    needs = [] if cage else list(_needs(before, after))
    for role in _CAGE_ROLES if cage else _MAIN_ROLES:
        needed_cm2, given_cm2 = _area_cm2(new, role), _area_cm2(old, role)
        if needed_cm2 > given_cm2 or (cage and needed_cm2):
            needs.append((needed_cm2, given_cm2, "cm²", message(f"built_role_{role}")))
    if not needs:
        return None
    needed, given, unit, what = max(needs, key=lambda each: each[0] / each[1] if each[1] else math.inf)
    checks = Checklist(old.name)
    checks.add(
        "built_cage" if cage else "built_steel", (round(needed, 2), round(given, 2)), unit, "project rule", _FORMULA
    )
    return checks.checks[0] if checks.checks[0].ok else replace(checks.checks[0], reason=what)


def _area_cm2(element: Element, role: str) -> float:
    return round(sum(len(bar.places) * bar_area_cm2(bar.diameter_mm) for bar in element.bars if bar.role == role), 6)


def _needs(before: Sequence[Check], after: Sequence[Check]) -> Iterator[tuple[float, float, str, Message]]:
    """Where the checks of one kind no longer pair off, each is held to the least steel among the old ones."""
    for check in after:
        if check.unit in _AREAS and check.code not in _LIMITS and check.demand > 0:
            olds, news = ([each for each in side if _alike(each, check)] for side in (before, after))
            same = [olds[news.index(check)]] if len(olds) == len(news) else olds
            given = min((each.capacity for each in same), default=0.0)
            yield check.demand, given, check.unit, message(f"check_{check.code}")


def _alike(first: Check, second: Check) -> bool:
    """The same check, of bars that run the same way."""
    one, other = dict(first.values), dict(second.values)
    turn_deg = math.remainder(one.get("direction_deg", 0.0) - other.get("direction_deg", 0.0), 180)
    return first.code == second.code and one.get("axis") == other.get("axis") and abs(turn_deg) <= _PARALLEL_DEG
