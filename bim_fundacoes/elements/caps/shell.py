"""The horizontal hoops that are the outermost bars of every cap, and the room that they leave inside."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.bar_choice import sizes_mm
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.shapes import ACROSS_RAD, bendable
from bim_fundacoes.methods.concrete.cap_rules import MAX_SPACING_M
from bim_fundacoes.methods.concrete.detailing import bend_radius_m, stirrup_tail_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.bar import STOCK_LENGTH_M, bar_area_cm2
from bim_fundacoes.model.plane import (
    Outline,
    as_outline,
    chords,
    inset,
    largest_part,
    round_down,
    round_up,
    turned,
)

_EASY_SPACING_M, _CLOSEST_M = 0.10, 0.07
_OFF_FACE_M = 0.04  # the first and the last hoop are tied to the legs, past their bends
_UNBOUND_M = 0.06
_LEVEL_STEP_M = 0.002
_ROUND_NOTCH_M = 0.002
_SLIGHTEST_CORNER_RAD = math.radians(25)


@dataclass(frozen=True)
class Hoops:
    bar_mm: float
    levels_m: tuple[float, ...]
    spacing_m: float

    @property
    def count(self) -> int:
        return len(self.levels_m)

    @property
    def leg_cm2(self) -> float:
        """On one face."""
        return self.count * bar_area_cm2(self.bar_mm)


def steel_levels_m(cap: LoadedCap) -> tuple[float, float]:
    """The steel lies above the pile heads and the cover, and below the cover and the top bars of the beams."""
    cover_m = element_cover_m(cap.settings.concrete)
    return max(cap.settings.caps.embedment_m, cover_m) - cap.height_m, -cover_m - cap.top_drop_m


def hoops_for(cap: LoadedCap, leg_cm2: float) -> Hoops:
    """The thinnest hoops that are not closer than 0.10 m; else the thickest, as close as concrete can be placed.

    Where the top bars of beams keep the others far down, one lies over those bars and more between them.
    """
    (floor_m, ceiling_m), over = steel_levels_m(cap), int(cap.top_drop_m >= _UNBOUND_M)
    lowest_m, span_m = floor_m + _OFF_FACE_M, max(ceiling_m - floor_m - 2 * _OFF_FACE_M, _CLOSEST_M)
    for bar_mm in sizes_mm(8, 25):
        count = max(math.ceil(leg_cm2 / bar_area_cm2(bar_mm)) - over, math.ceil(span_m / MAX_SPACING_M - 1e-6) + 1)
        if span_m / (count - 1) >= _EASY_SPACING_M - 1e-6 or count == 2:
            break
    count = min(count, math.floor(span_m / _CLOSEST_M + 1e-6) + 1)
    levels_m = [lowest_m + span_m * k / (count - 1) for k in range(count)]
    if over:
        top_m = ceiling_m + cap.top_drop_m - bar_mm / 2000
        levels_m += [*_between_beams_m(cap, bar_mm, levels_m[-1], top_m), top_m]
    return Hoops(bar_mm, tuple(levels_m), round_up(float(np.diff(levels_m).max()), 0.01))


def _between_beams_m(cap: LoadedCap, bar_mm: float, low_m: float, high_m: float) -> list[float]:
    """Levels that keep hoops within the largest spacing between two others, as far as the beams' layers leave room."""
    free_m = np.arange(low_m + _CLOSEST_M, high_m - _CLOSEST_M, _LEVEL_STEP_M).round(4)
    for upper_m, lower_m in cap.beam_bars_m:
        free_m = free_m[(-free_m <= upper_m - bar_mm / 2000) | (-free_m >= lower_m + bar_mm / 2000)]
    found: list[float] = []
    while (gaps := math.ceil((high_m - low_m) / MAX_SPACING_M - 1e-6)) > 1 and len(free_m):
        too_far = free_m > low_m + MAX_SPACING_M
        low_m = float(free_m[(np.abs(free_m - low_m - (high_m - low_m) / gaps) + too_far).round(5).argmin()])
        found.append(low_m)
        free_m = free_m[free_m >= low_m + _CLOSEST_M]
    return found


def hook_reach_m(bar_mm: float) -> float:
    """How far the tails of a stirrup's 135° hooks come from its outer corner, along either side."""
    radius_m = bend_radius_m(bar_mm, stirrup=True)
    return radius_m + (radius_m + stirrup_tail_m(bar_mm)) / math.sqrt(2) + bar_mm / 1000


@dataclass(frozen=True)
class Shell:
    """The hoops in plan. `outside_m` is counter-clockwise; `corners` has (x, y, how far other bars keep away)."""

    outside_m: Outline
    bar_mm: float
    corners: tuple[tuple[float, float, float], ...]
    posts_m: Outline

    @property
    def is_box(self) -> bool:
        """A rectangle along the cap's axes."""
        sides = np.diff(self.outside_m, axis=0, append=self.outside_m[:1])
        return len(sides) == 4 and bool((np.abs(sides).min(axis=1) < 1e-3).all())


@lru_cache(maxsize=1024)
def shell_of(outline_m: Outline, cover_m: float, bar_mm: float) -> Shell:
    """A post, a straight upright bar as thick as the hoops, fits in each of their bends."""
    shape, bar_m = Polygon(outline_m), bar_mm / 1000
    if shape.area < shape.convex_hull.area - 1e-6:  # a bend round a notch comes nearer to it than its legs do
        cover_m = max(cover_m, bend_radius_m(bar_mm, stirrup=True)) + _ROUND_NOTCH_M
    points = bendable(inset(outline_m, cover_m), bar_mm)
    sides = np.roll(points, -1, axis=0) - points
    lengths = np.hypot(*sides.T)
    after = sides / lengths[:, None]
    before = np.roll(after, 1, axis=0)
    turns = np.arctan2((turned(before, ACROSS_RAD) * after).sum(axis=1), (before * after).sum(axis=1))
    hooked = len(points) == 4 and np.abs(turns - ACROSS_RAD).max() < 0.01 and lengths.sum() < STOCK_LENGTH_M
    if hooked:  # it is bent to whole centimetres
        spare_m = np.array([length_m - round_down(length_m, 0.01) for length_m in lengths.tolist()])[:, None] / 2
        points = points + after * spare_m - before * np.roll(spare_m, 1, axis=0)
    outer_m = bend_radius_m(bar_mm, stirrup=True) + bar_m / 2
    post_m = outer_m / np.cos(turns / 2) - outer_m + 1.5 * bar_m
    clear_m = np.maximum(outer_m * np.tan(turns / 2) + bar_m, post_m + 1.5 * bar_m)
    if hooked:
        clear_m = np.maximum(clear_m, 1.2 * hook_reach_m(bar_mm))
    inwards = turned(before + after, ACROSS_RAD)
    posts = points + inwards / np.hypot(*inwards.T)[:, None] * post_m[:, None]
    corners = np.column_stack([points, clear_m])[turns > 0].round(5).tolist()
    return Shell(
        as_outline(points),
        bar_mm,
        tuple((x, y, reach_m) for x, y, reach_m in corners),
        as_outline(posts[turns > _SLIGHTEST_CORNER_RAD]),
    )


@lru_cache(maxsize=4096)
def core_of(shell: Shell, within_m: float = 0.0) -> Outline:
    """Where bars may stand: `within_m` inside the hoops, and clear of their bends, hooks and posts."""
    inner = Polygon(inset(shell.outside_m, shell.bar_mm / 1000 + within_m))
    corners = np.array(shell.corners)
    discs = shapely.buffer(shapely.points(corners[:, :2]), corners[:, 2] / math.cos(math.pi / 8), quad_segs=2)
    rest = inner - shapely.union_all(discs)
    return as_outline(largest_part(inner if rest.is_empty else rest))


@lru_cache(maxsize=1024)
def box_in(shell: Shell, span_m: tuple[float, float]) -> tuple[float, float, float, float]:
    """(x0, x1, y0, y1) of the rectangle inside the hoops that is widest all along `span_m`, and then longest."""
    inner = inset(shell.outside_m, shell.bar_mm / 1000)
    xs = np.clip(np.concatenate([inner[:, 0], span_m]), *span_m)
    across = np.nan_to_num(chords(inner[:, ::-1], xs))
    y0, y1 = float(across[:, 0].max()), float(across[:, 1].min())
    along = np.nan_to_num(chords(inner, np.clip(np.append(inner[:, 1], [y0, y1]), y0 + 1e-4, y1 - 1e-4)))
    return float(along[:, 0].max()), float(along[:, 1].min()), y0, y1


def largest_box_in(shell: Shell, pile_m: float) -> tuple[float, float, float, float]:
    """The largest of a few rectangles inside the hoops, over one pile at the origin."""
    xs_m = inset(shell.outside_m, shell.bar_mm / 1000 + 1e-4)[:, 0]
    ends_m = [np.linspace(side * pile_m / 4, end_m, 5).tolist() for side, end_m in ((-1, xs_m.min()), (1, xs_m.max()))]
    spans = [(ends_m[0][0], ends_m[1][0])] if shell.is_box else product(*ends_m)
    return max((box_in(shell, span_m) for span_m in spans), key=lambda x: round((x[1] - x[0]) * (x[3] - x[2]), 6))
