"""Where the surveyed piles are. Coordinates that only fit the design when read another way are refused."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median_low

from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY, Frame
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.findings import Findings, listed

_UNCHANGED_M = 0.001  # the rounding of estacas.csv
_AGREE_M = 0.005
_USUAL_M = 0.05  # a table that fits this well is not read another way
_BETTER = 3.0  # how many times closer another reading must come
_ASTRAY_M = 1.0  # for the middle one of a table's offsets
_FARTHEST_M = 3.0  # for any one
_ON_MARK_M = 0.25

ToModel = Callable[[float, float], XY]


@dataclass(frozen=True)
class Point:
    """One row: its pile, and its two coordinates in metres for each system that it fills."""

    at: Message
    pile: PilePlan
    given: Mapping[str, XY]


def systems_of(setting_out: Frame, survey: Survey | None) -> dict[str, ToModel]:
    """From each system that the site has to the model's."""

    def from_setting_out(x_m: float, y_m: float) -> XY:
        x, y = setting_out.outward((x_m, y_m)).tolist()
        return x, y

    systems: dict[str, ToModel] = {"setting_out": from_setting_out, "model": lambda x_m, y_m: (x_m, y_m)}
    return systems | ({"map": survey.to_model} if survey else {})


def positions(
    file: str, points: Sequence[Point], systems: Mapping[str, ToModel], piles: Sequence[PilePlan], found: Findings
) -> dict[str, XY]:
    """By pile, in the model. Of a row in several systems, as estacas.csv has, the one that was edited counts."""
    if faults := [fault for system in systems for fault in _misfit(file, system, points, systems, len(piles))]:
        found.problems += faults
        return {}
    places, unchanged = {}, []
    for point in points:
        read = {system: systems[system](*pair) for system, pair in point.given.items()}
        moved = {system: at_m for system, at_m in read.items() if _offset_m(point, at_m) > _UNCHANGED_M}
        system, at_m = next(iter((moved or read).items()))
        if other := next((each for each in moved if math.dist(moved[each], at_m) > _AGREE_M), None):
            first, second = _named(system), _named(other)
            found.problems.append(
                message("as_built_disagree", point.pile.name, at=point.at, first=first, second=second)
            )
        elif fault := _astray(point, system, systems[system], piles):
            found.problems.append(fault)
        places[point.pile.name] = at_m
        unchanged += [point.pile.name] * (not moved)
    if unchanged:
        found.warnings.append(message("as_built_unchanged", file=file, names=listed(unchanged)))
    return places


def _named(system: str) -> Message:
    return message(f"as_built_system_{system}")


def _offset_m(point: Point, at_m: XY) -> float:
    return math.dist(at_m, (point.pile.x_m, point.pile.y_m))


def _misfit(
    file: str, system: str, points: Sequence[Point], systems: Mapping[str, ToModel], count: int
) -> Iterator[Message]:
    """The fault of a system's edited rows as a whole. A few rows alone may be piles that really are far off."""
    own = [each for each in points if system in each.given]
    edited = [each for each in own if _offset_m(each, systems[system](*each.given[system])) > _UNCHANGED_M]
    if not edited:
        return

    def middle_m(to_model: ToModel, order: int = 1) -> float:
        return median_low(_offset_m(each, to_model(*each.given[system][::order])) for each in edited)

    stated_m = middle_m(systems[system])
    others = [(middle_m(to_model, order), name, order) for name, to_model in systems.items() for order in (1, -1)]
    best_m, name, order = min(others, key=lambda each: (round(each[0], 4), each[1] != system, -each[2]))
    values: dict[str, str | float | Message] = {"file": file, "system": _named(system), "offset_m": stated_m}
    if stated_m > _USUAL_M and best_m < min(stated_m / _BETTER, _ASTRAY_M):
        code = "as_built_swapped" if name == system else "as_built_other_system" + "_swapped" * (order < 0)
        yield message(code, **values, other=_named(name), best_m=best_m)
    elif stated_m > _ASTRAY_M and len(edited) >= min(3, count):
        yield message("as_built_no_fit", **values)


def _astray(point: Point, system: str, to_model: ToModel, piles: Sequence[PilePlan]) -> Message | None:
    """The fault of one row: its coordinates swapped, another pile's, or nowhere near."""
    at_m, name = to_model(*point.given[system]), point.pile.name
    offset_m = _offset_m(point, at_m)
    if offset_m <= _BETTER * _ON_MARK_M:
        return None
    if other := next((each for each in piles if math.dist(at_m, (each.x_m, each.y_m)) < _ON_MARK_M), None):
        return message("as_built_other_pile", name, at=point.at, offset_m=offset_m, other=other.name)
    if _offset_m(point, to_model(*point.given[system][::-1])) < _ON_MARK_M:
        return message("as_built_row_swapped", name, at=point.at, offset_m=offset_m)
    return message("as_built_row_far", name, at=point.at, offset_m=offset_m) if offset_m > _FARTHEST_M else None
