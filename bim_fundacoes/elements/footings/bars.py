"""A footing's bars: the legs that anchor them, and their shapes and places."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.footings.mats import Mat
from bim_fundacoes.elements.footings.steel import Steel
from bim_fundacoes.elements.shapes import ACROSS_RAD, BarList
from bim_fundacoes.elements.starters import add_starters
from bim_fundacoes.methods.concrete.detailing import hook_leg_m, lap_m, required_anchorage_m
from bim_fundacoes.methods.footing.regions import base_corners_m, half_planes
from bim_fundacoes.model.bar import STOCK_LENGTH_M, Bar
from bim_fundacoes.model.plane import Frame, round_down, round_up

_ABOVE_MESH_M = 0.04  # where the legs of top bars stop, clear of the bottom bends
_STAGGER = 0.65  # of a lap, to each side, so that those of neighbouring bars are in different sections. 9.5.2.1


@dataclass(frozen=True)
class Ends:
    """How a mat is anchored, at its worse end. What a leg has beyond a standard hook counts in `available_m`.

    `as_ratio` is the share of the steel's strength that is anchored, from `from_m` inside the footing's side.
    """

    leg_m: float
    required_m: float = 0.0
    available_m: float = 0.0
    as_ratio: float = 0.0
    from_m: float = 0.0


def mat_ends(steel: Steel, mat: Mat) -> Ends:
    """Hooks, with legs as long as the anchorage needs and the rim allows. Top bars with no room are straight."""
    hook_m, fck_mpa = hook_leg_m(mat.bar_mm), steel.settings.concrete.fck_mpa
    room_m = mat.levels_m[-1] - steel.floor_m - _ABOVE_MESH_M if mat.top else steel.ceiling_m - mat.levels_m[-1]
    room_m = round_down(room_m, 0.01)
    hooked = room_m >= hook_m or not mat.top
    used = min(max(zone.needed_cm2 / mat.provided_cm2(zone) for zone in mat.zones), 1.0)
    found = []
    for from_m, share in (
        _top_starts(steel, mat) if mat.top else [*_bottom_starts(steel, mat), *_behind_seats(steel, mat)]
    ):
        required_m = required_anchorage_m(
            bar_mm=mat.bar_mm, fck_mpa=fck_mpa, good_bond=not mat.top, hook=hooked, as_ratio=share * used
        )
        found.append(Ends(0.0, required_m, max(from_m - mat.insets_m[-1], 0.0), share * used, from_m))
    worst = max(found, key=lambda each: each.required_m - each.available_m, default=Ends(0.0))
    wanted_m = round_up(hook_m + max(worst.required_m - worst.available_m, 0.0), 0.05)
    leg_m = max(min(wanted_m, room_m), round_up(hook_m, 0.005)) if hooked else 0.0
    return Ends(leg_m, worst.required_m, worst.available_m + max(leg_m - hook_m, 0.0), worst.as_ratio, worst.from_m)


def _bottom_starts(steel: Steel, mat: Mat) -> list[tuple[float, float]]:
    """At each cantilever: where an inclined crack meets the bars, h/2 from the edge, and the share of their pull there.

    That is the moment about S1 of the pressure outside the crack (EN 1992-1-1, 9.8.2.2, unconfirmed).
    """
    forces, arms_m = steel.forces, steel.forces.arms_m[mat.axis]
    from_m = np.minimum(steel.profile.height_m / 2, arms_m)
    beyond = forces.cantilevers(mat.axis)
    beyond[:, 0] -= arms_m - from_m
    force_kn, moment_knm = forces.ground(beyond)
    shares = (moment_knm + force_kn * (arms_m - from_m)).max(axis=0) / max(steel.sagging[mat.axis].value, 1e-6)
    return [(at_m, share) for at_m, share in zip(from_m.tolist(), shares.clip(0, 1).tolist(), strict=True) if at_m]


def _behind_seats(steel: Steel, mat: Mat) -> list[tuple[float, float]]:
    """The same, at the inner side of the seat nearest each end. A moment there pulls the bars from behind it."""
    forces, sagging_knm = steel.forces, max(steel.sagging[mat.axis].value, 1e-6)
    if forces.plain:
        from_m, moments_knm = mat.side_m - forces.arms_m[mat.axis], forces.cantilever_knm(mat.axis)
    else:
        lower_m, upper_m = forces.faces_m[:, mat.axis].T
        cuts_m = np.array([upper_m.min(), lower_m.max()])
        from_m, moments_knm = (
            mat.side_m / 2 + cuts_m * [1, -1],
            forces.across(half_planes(np.eye(2)[mat.axis], cuts_m))[1],
        )
    shares = (moments_knm.max(axis=0) / sagging_knm).clip(0, 1)
    return [(at_m, share) for at_m, share in zip(from_m.tolist(), shares.tolist(), strict=True) if share > 1e-3]


def _top_starts(steel: Steel, mat: Mat) -> list[tuple[float, float]]:
    """All the pull is anchored from S1, or from the inner face of the last of several seats."""
    forces = steel.forces
    if not steel.hogging[mat.axis].value:
        return []
    if forces.plain:
        return [(arm_m, 1.0) for arm_m in forces.arms_m[mat.axis].tolist() if arm_m]
    lower_m, upper_m = forces.faces_m[:, mat.axis].T
    return [(mat.side_m / 2 + float(upper_m.min()), 1.0), (mat.side_m / 2 - float(lower_m.max()), 1.0)]


def footing_bars(steel: Steel) -> tuple[Bar, ...]:
    """The mats, and the starters that stand on the bottom ones."""
    footing, concrete = steel.forces.footing, steel.settings.concrete
    bars = BarList(concrete.fck_mpa)
    for mat in steel.mats:
        _add_mat(bars, mat, mat_ends(steel, mat).leg_m, steel.profile.height_m)
    core = Polygon(base_corners_m(footing.size_m)).buffer(-steel.cover_m, join_style="mitre")
    depth_m = steel.profile.height_m - steel.floor_m
    for seat, bearing, (nd_kn, _) in steel.seated:
        least_cm2 = bearing.starters_cm2(nd_kn)
        add_starters(bars, seat, nd_kn=nd_kn, depth_m=depth_m, core=core, concrete=concrete, least_cm2=least_cm2)
    return bars.bars()


def _add_mat(bars: BarList, mat: Mat, leg_m: float, height_m: float) -> None:
    """A bar longer than the stock is in pieces that lap side by side, and every other one is turned end for end."""
    leg_m *= -1 if mat.top else 1
    overlap_m = round_up(lap_m(bar_mm=mat.bar_mm, fck_mpa=bars.fck_mpa, tension=True, good_bond=not mat.top), 0.1)
    for level_m, inset_m in zip(mat.levels_m, mat.insets_m, strict=True):
        pieces = _pieces_m(round_down(mat.side_m - 2 * inset_m, 0.01), abs(leg_m), overlap_m)
        laid = 0
        for zone in range(len(mat.zones)):
            places_m, pitch_m = mat.places_m(zone)
            spacing_m = round_up(pitch_m, 0.005)
            for across_m in places_m.tolist():
                angle_rad = mat.axis * ACROSS_RAD + math.pi * (laid % 2) * (len(pieces) > 1)
                for k, ends_m in enumerate(pieces):
                    at_m = across_m - math.copysign(mat.bar_mm / 1000, across_m) * (k % 2)
                    line = Frame(at_m * mat.axis, at_m * (1 - mat.axis), level_m - height_m, angle_rad)
                    legs_m = (leg_m * (k == 0), leg_m * (k == len(pieces) - 1))
                    bars.run("top" if mat.top else "bottom", mat.bar_mm, line, ends_m, legs_m, spacing_m)
                laid += 1


def _pieces_m(length_m: float, leg_m: float, overlap_m: float) -> list[tuple[float, float]]:
    """The ends of each piece of a centred bar."""
    if length_m + 2 * leg_m <= STOCK_LENGTH_M:
        return [(-length_m / 2, length_m / 2)]
    count = max(2, math.ceil(length_m / max(STOCK_LENGTH_M - (0.5 + _STAGGER) * overlap_m - leg_m - 0.02, 1.0)))
    joints_m = [round(length_m * k / count + _STAGGER * overlap_m, 2) for k in range(1, count)]
    return [
        (max(a - overlap_m / 2, 0.0) - length_m / 2, min(b + overlap_m / 2, length_m) - length_m / 2)
        for a, b in pairwise([0.0, *joints_m, length_m])
    ]
