"""Starter bars (arranques). The columns' own steel is not known, so these are the least that a column may have.

Under a column that is lifted, or that a moment bends open, they also carry its pull. Under one that is too small to
bear on its cap, they carry the rest of its load.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.seat import Seat, convex_parts, is_thin, long_axis_rad
from bim_fundacoes.elements.shapes import BarList, bendable, spread
from bim_fundacoes.elements.working import bond_values, down_to_fck
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, clear_gap_m, hook_leg_m, lap_m, link_spacing_m
from bim_fundacoes.methods.concrete.materials import FYD_MPA, steel_for_cm2
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import (
    Array,
    Frame,
    Outline,
    as_outline,
    inset,
    largest_part,
    round_down,
    round_up,
    turned,
)
from bim_fundacoes.model.settings import Concrete
from bim_fundacoes.model.site import Column, Load

COLUMNS_OWN = "starter_tension"
"""The check that depends on the column alone: no size or layout of its foundation mends it."""
_COLUMN_COVER_M = 0.045  # next to the soil. NBR 6118:2023, table 7.2
_LEAST_COVER_M = 0.02
_NARROWEST_LINK_M = 0.085  # that its hooks fit in
_ROUND = 1.06  # a section's area over that of the circle inside it
_WIDEST_GAP_M = 0.4  # between a column's bars. 18.4.2.2
_LEVER = 0.8  # between the halves of a column's bars, in sides (project rule)
_MOST_STEEL = 0.04  # of a column's section, so that the lap has 8 %. 17.3.5.3.2


def least_column_steel_cm2(*, area_m2: float, nd_kn: float) -> float:
    """As,min of a column. NBR 6118:2023, 17.3.5.3.1."""
    return max(40 * area_m2, steel_for_cm2(0.15 * nd_kn))


def joint_moments_knm(free: Array, wrenches: Array, points_m: Array, area_m2: float) -> tuple[Array, Array]:
    """By case and free direction: the columns' moment that must turn into the beams, and what the joint can pass.

    That is the load at the columns' face, and half of the least starters at 0.8 of their side (project rule).
    """
    sides_m = np.ptp(points_m @ free.T, axis=0)
    pull_kn = least_column_steel_cm2(area_m2=area_m2, nd_kn=0.0) / 2 / steel_for_cm2(1.0)
    return np.abs(wrenches[:, 1:] @ free.T), (wrenches[:, :1].clip(0) / 2 + _LEVER * pull_kn) * sides_m


def starters_pull_kn(column: Column, load: Load) -> float:
    """What bars spread round a column must carry in all, if it is positive: −N + 2·ΣM/(0.8·a) (project rule)."""
    angle_rad = long_axis_rad(column.outline_m)
    sides_m = np.ptp(turned(column.outline_m, -angle_rad), axis=0)
    moments_knm = np.abs(turned([load.my_knm, -load.mx_knm], -angle_rad))
    return float(2 * (moments_knm / (_LEVER * sides_m)).sum()) - load.n_kn


def starter_depth_m(concrete: Concrete) -> float:
    """How deep a starter must go. It may be compressed, so its foot earns no reduction."""
    return basic_anchorage_m(bar_mm=concrete.starter_bar_mm, fck_mpa=concrete.fck_mpa)


def check_starters(checks: Checklist, concrete: Concrete, depth_m: float) -> None:
    """`depth_m` runs from the top face to the steel that the starters stand on."""
    checks.add(
        "starter_anchorage",
        (starter_depth_m(concrete), depth_m),
        "m",
        "NBR 6118:2023, 22.7.4.1.4",
        down_to_fck("lb ≤ lb,disp"),
        "",
        **bond_values(bar_mm=concrete.starter_bar_mm, fck_mpa=concrete.fck_mpa, good_bond=True),
    )


@lru_cache(maxsize=1024)
def most_starters_cm2(seat: Seat, concrete: Concrete) -> float:
    """What fits in a column; 0 under a base plate."""
    placed_cm2 = _most_bars(seat, concrete) * bar_area_cm2(concrete.starter_bar_mm)
    return min(_MOST_STEEL * 1e4 * float(Polygon(seat.outline_m).area), placed_cm2)


def _most_bars(seat: Seat, concrete: Concrete) -> int:
    bar_mm = concrete.starter_bar_mm
    pitch_m = bar_mm / 500 + clear_gap_m(bar_mm=bar_mm, aggregate_mm=concrete.aggregate_mm)
    rings = (_bars_ring_m(link, bar_mm) for link in link_outlines_m(seat, concrete))
    return sum(int((np.hypot(*(np.roll(ring, 1, axis=0) - ring).T) // pitch_m).clip(1).sum()) for ring in rings)


def check_pulled_starters(checks: Checklist, seats: Iterable[Seat], concrete: Concrete) -> None:
    """The starters of a column that pulls them must fit in it, each with the column's bar beside it."""
    bar_mm = concrete.starter_bar_mm
    for seat in (seat for seat in seats if seat.column and seat.pull[0]):
        area_m2, (td_kn, case) = Polygon(seat.outline_m).area, seat.pull
        count, sides = _most_bars(seat, concrete), (steel_for_cm2(td_kn), most_starters_cm2(seat, concrete))
        formula = f"Td/fyd ≤ min({_MOST_STEEL}·Ac, n·π·φ²/4)"
        values = {"td_kn": td_kn, "ac_m2": area_m2, "n": count, "bar_mm": bar_mm, "fyd_mpa": FYD_MPA}
        checks.add(COLUMNS_OWN, sides, "cm²", "NBR 6118:2023, 17.3.5.3.2, 18.4.2.2", formula, case, **values)
        reason = None if checks.checks[-1].ok else message("starters_do_not_fit", seat.column)
        checks.checks[-1] = replace(checks.checks[-1], reason=reason, subject=seat.column)


def add_starters(
    bars: BarList,
    seat: Seat,
    *,
    nd_kn: float,
    depth_m: float,
    core: Polygon,
    concrete: Concrete,
    least_cm2: float = 0.0,
) -> None:
    """L bars that lap above the column's base, with their feet inside `core`, and the links that hold them."""
    bar_mm, section = concrete.starter_bar_mm, Polygon(seat.outline_m)
    tie_mm = link_mm(bar_mm)
    pulled_cm2 = seat.pull[0] and min(steel_for_cm2(seat.pull[0]), most_starters_cm2(seat, concrete))  # or it fails
    steel_cm2 = max(least_column_steel_cm2(area_m2=section.area, nd_kn=nd_kn), pulled_cm2, least_cm2)
    half_m, foot_m = bar_mm / 2000, round_up(hook_leg_m(bar_mm), 0.05)
    above_m = seat.step_m + lap_m(bar_mm=bar_mm, fck_mpa=concrete.fck_mpa, tension=seat.pull[0] > 0)
    depth_m = round_down(depth_m, 0.01)
    height_m = round_up(depth_m + above_m, 0.05)
    shape = [(foot_m - half_m, 0, 0), (0, 0, 0), (0, 0, height_m - half_m)]
    parts = _parts(seat)
    parts_m2, foot_room = sum(Polygon(part).area for part in parts), core.buffer(-half_m)
    spacing_m = round_down(link_spacing_m(bar_mm=bar_mm, least_side_m=math.inf), 0.01)
    for part in parts:
        polygon = Polygon(part)
        count = math.ceil(steel_cm2 * polygon.area / parts_m2 / bar_area_cm2(bar_mm) - 1e-9)
        link = _link_m(polygon, concrete, count)
        points = _round_the_link(_bars_ring_m(link, bar_mm), count)
        angles = _foot_angles(points, foot_m, foot_room)
        places = [Frame(x, y, half_m - depth_m, angle) for (x, y), angle in zip(points, angles, strict=True)]
        bars.add("starter", bar_mm, shape, places)
        bars.hoops(
            "starter", tie_mm, link, spread(foot_m - depth_m, seat.step_m - 0.1, spacing_m), spacing_m, held_mm=bar_mm
        )


def _parts(seat: Seat) -> list[Outline]:
    """Those that get a ring of starters."""
    return [part for part in convex_parts(seat.outline_m) if not is_thin(part)] if seat.column else []


def link_outlines_m(seat: Seat, concrete: Concrete) -> list[Array]:
    """The outside of each of its links; that of a round column with the most sides that it may have."""
    return [_link_m(Polygon(part), concrete, math.inf) for part in _parts(seat)]


def link_mm(bar_mm: float) -> float:
    return 6.3 if bar_mm <= 25 else 8.0


def _bars_ring_m(link_m: Array, bar_mm: float) -> Array:
    return inset(as_outline(link_m), (link_mm(bar_mm) + bar_mm / 2) / 1000)


def _link_m(part: Polygon, concrete: Concrete, count: float) -> Array:
    """The outside of the link of a convex part. A thin part gives up cover, so that its link holds two rows of bars.

    A round part's link is a regular polygon, with a bar in each corner.
    """
    centre, edge = shapely.get_coordinates(shapely.maximum_inscribed_circle(part, 1e-4))
    bar_mm, radius_m = concrete.starter_bar_mm, math.dist(centre, edge)
    tie_mm, gap_m = link_mm(bar_mm), clear_gap_m(bar_mm=bar_mm, aggregate_mm=concrete.aggregate_mm)
    narrowest_m = max(_NARROWEST_LINK_M, (2 * tie_mm + 3.5 * bar_mm) / 1000 + gap_m)
    cover_m = min(_COLUMN_COVER_M, max(_LEAST_COVER_M, round(radius_m - narrowest_m / 2, 3)))
    if part.area > _ROUND * math.pi * radius_m**2:
        return bendable(inset(as_outline(largest_part(part.simplify(0.01))), cover_m), tie_mm)
    sides = 2 * math.ceil(max(3, min(count, 12) / 2, math.pi * radius_m / _WIDEST_GAP_M))
    angles = np.arange(sides) * math.tau / sides
    return bendable(centre + (radius_m - cover_m) * np.column_stack([np.cos(angles), np.sin(angles)]), tie_mm)


def _round_the_link(corners_m: Array, count: int) -> Array:
    """At least `count` places: the corners, and more along the sides, opposite sides alike."""
    sides = np.roll(corners_m, -1, axis=0) - corners_m
    lengths = np.hypot(*sides.T)
    gaps = np.ceil((lengths / _WIDEST_GAP_M).round(3)).clip(1)
    while gaps.sum() < count:
        pitches = lengths / (gaps + 1)
        gaps[pitches > pitches.max() - 5e-4] += 1
    return np.array(
        [a + side * k / n for a, side, n in zip(corners_m, sides, gaps, strict=True) for k in range(int(n))]
    )


def _foot_angles(points_m: Array, foot_m: float, core: Polygon) -> list[float]:
    """For each bar, the direction nearest to outwards in which its foot keeps its cover."""
    angles = np.radians(np.arange(0, 360, 45))
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    outwards = (points_m - points_m.mean(axis=0)) / np.maximum(np.ptp(points_m, axis=0), 1e-3)
    tips = points_m[:, None] + foot_m * directions
    outside_m = shapely.distance(core, shapely.points(tips))
    return [float(angle) for angle in angles[(outwards @ directions.T - 1e3 * outside_m).round(4).argmax(axis=1)]]
