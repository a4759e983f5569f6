"""The bearing of each column's own section on a cap of two or more piles, and the starters that share it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.seat import Seat, area_moments, convex_parts, long_axis_rad, rectangles
from bim_fundacoes.elements.starters import most_starters_cm2
from bim_fundacoes.elements.working import down_to_fck
from bim_fundacoes.methods.concrete import cap_rules
from bim_fundacoes.methods.concrete.materials import FYD_MPA, fcd_mpa, steel_for_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Outline, round_up, rounded_outline, turned
from bim_fundacoes.model.settings import Concrete


@dataclass(frozen=True)
class Bearing:
    """The part `spread_m2` of the section's `area_m2` bears at `gain`·fcd. `most_cm2` of starters fit in it."""

    area_m2: float
    spread_m2: float
    gain: float
    concrete_kn: float
    most_cm2: float

    @property
    def most_kn(self) -> float:
        return self.concrete_kn + self.most_cm2 / steel_for_cm2(1.0)

    def starters_cm2(self, nd_kn: float) -> float:
        """For the load that the concrete leaves, as far as they fit."""
        return min(round_up(steel_for_cm2(max(nd_kn - self.concrete_kn, 0.0)), 0.01), self.most_cm2)


@lru_cache(maxsize=2048)
def bearings(seats: tuple[Seat, ...], outline_m: Outline, height_m: float, concrete: Concrete) -> tuple[Bearing, ...]:
    """Of each seat on a cap of this plan and height."""
    found = []
    for k, seat in enumerate(seats):
        others = [each.outline_m for each in (*seats[:k], *seats[k + 1 :])]
        area_m2, (spread_m2, gain) = Polygon(seat.outline_m).area, _spread(seat.outline_m, others, outline_m, height_m)
        given = {"area_m2": area_m2, "spread_m2": spread_m2, "gain": gain}
        concrete_kn = cap_rules.spread_bearing_kn(**given, fck_mpa=concrete.fck_mpa)
        found.append(Bearing(**given, concrete_kn=concrete_kn, most_cm2=most_starters_cm2(seat.bare, concrete)))
    return tuple(found)


@lru_cache(maxsize=2048)
def whole_gain(section_m: Outline, outline_m: Outline, height_m: float) -> float:
    """That of a lone column on one pile, in its own axes and at its own place. A long one has none (project rule)."""
    spread_m2, gain = _spread(section_m, (), outline_m, height_m)
    return gain if spread_m2 > 0.999 * Polygon(section_m).area else 1.0


def _spread(section_m: Outline, others: Sequence[Outline], outline_m: Outline, height_m: float) -> tuple[float, float]:
    """The area that gains, and by what factor its sides grow. An L or a U gains nothing (project rule).

    They grow at 1:2 within the cap's height, up to its faces and half way to another column.
    The rest of a long section keeps the concrete under itself.
    """
    if len(convex_parts(section_m)) > 1:
        return 0.0, 1.0
    angle_rad, centre_m = long_axis_rad(section_m), area_moments(section_m)[1]
    sides_m = rectangles(rounded_outline(turned(section_m - centre_m, -angle_rad)))[0][0, 2:]
    part_m = np.minimum(sides_m, cap_rules.BEARING_SIDE_RATIO * sides_m.min())
    corners_m = turned(outline_m - centre_m, -angle_rad)
    edges_m = np.roll(corners_m, -1, axis=0) - corners_m
    normals = edges_m[:, ::-1] * [1, -1] / np.hypot(*edges_m.T)[:, None]
    rooms_m = np.abs((normals * corners_m).sum(axis=1)) - np.abs(normals) @ sides_m / 2
    growths = [*(2 * rooms_m / (np.abs(normals) @ part_m)), height_m / part_m.max()]
    growths += [Polygon(section_m).distance(Polygon(each)) / math.hypot(*part_m) for each in others]
    spread_m2 = Polygon(section_m).area * float(part_m.prod() / sides_m.prod())
    return spread_m2, float(np.clip(1 + min(growths), 1.0, cap_rules.MOST_BEARING_GAIN))


def own_loads_kn(cap: LoadedCap) -> list[tuple[float, str]]:
    """Each seat's largest load and its combination, less its share of the cap's weight."""
    loads_kn = cap.loads[..., 0]
    shares = np.abs(loads_kn) + 1e-6
    own_kn = loads_kn - cap.weight_kn[:, None] * shares / shares.sum(axis=1, keepdims=True)
    return [
        seat.pressed(max(float(each.max()), 0.0), cap.cases[int(each.argmax())])
        for seat, each in zip(cap.seats, own_kn.T, strict=True)
    ]


def bearing_starters_cm2(cap: LoadedCap) -> list[float]:
    """What each seat's starters must be for its bearing. On one pile they are not counted."""
    if len(cap.piles) == 1:
        return [0.0] * len(cap.seats)
    each = zip(bearings(cap.seats, cap.outline_m, cap.height_m, cap.settings.concrete), own_loads_kn(cap), strict=True)
    return [bearing.starters_cm2(nd_kn) for bearing, (nd_kn, _) in each]


def check_bearing(cap: LoadedCap, checks: Checklist) -> None:
    """The top node is checked on a wider area, inside the cap; this is the contact itself, under the worst column."""
    concrete = cap.settings.concrete
    under = bearings(cap.seats, cap.outline_m, cap.height_m, concrete)
    check_seats(checks, "cap_bearing", zip(cap.seats, under, own_loads_kn(cap), strict=True), concrete)


def check_seats(
    checks: Checklist, code: str, each: Iterable[tuple[Seat, Bearing, tuple[float, str]]], concrete: Concrete
) -> None:
    """The worst of these seats, each with its largest load and that load's combination."""
    found = [(bearing, *load, seat.column) for seat, bearing, load in each if not seat.cast_in]
    if not found:
        return
    bearing, nd_kn, case, column = max(found, key=lambda x: (x[1] > x[0].most_kn, round(x[1] / x[0].concrete_kn, 6)))
    as_cm2 = bearing.starters_cm2(nd_kn)
    checks.add(
        code,
        (nd_kn, bearing.concrete_kn + as_cm2 / steel_for_cm2(1.0)),
        "kN",
        "NBR 6118:2023, 21.2.1; project rule",
        down_to_fck("Nd ≤ fcd·(Ap + (κ − 1)·A2) + fyd·As"),
        case,
        ap_m2=bearing.area_m2,
        a2_m2=bearing.spread_m2,
        kappa=bearing.gain,
        fcd_mpa=fcd_mpa(concrete.fck_mpa),
        fck_mpa=concrete.fck_mpa,
        fyd_mpa=FYD_MPA,
        as_cm2=as_cm2,
        most_cm2=bearing.most_cm2,
    )
    if len(found) > 1:
        checks.checks[-1] = replace(checks.checks[-1], subject=column)
    if not checks.checks[-1].ok:
        checks.checks[-1] = replace(checks.checks[-1], reason=message("cap_column_too_small", checks.element))
