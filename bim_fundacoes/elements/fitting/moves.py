"""The small moves of a steel fixer: a spaced bar slides along, and a starter shifts in its links and turns its foot."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from bim_fundacoes.elements.fitting.body import TOLERANCE_M, Body, Flags
from bim_fundacoes.elements.fitting.segments import Segments, is_flat, placed_m
from bim_fundacoes.model.plane import Array

FARTHEST_M = 0.06
_STEP_M = 0.003
_TURNS_RAD = np.radians([0, *(sign * angle for angle in range(15, 180, 15) for sign in (1, -1)), 180])
_SHIFTS_TRIED = 40


def _shifts_m() -> Array:
    """A grid of moves in plan, nearest first."""
    steps = np.arange(-FARTHEST_M, FARTHEST_M + 1e-9, _STEP_M).round(4)
    grid = np.array([(x, y) for x in steps for y in steps])
    grid = grid[np.hypot(*grid.T).round(6).argsort(kind="stable")]
    near: Array = grid[np.hypot(*grid.T) <= FARTHEST_M]
    return near


SHIFTS_M = _shifts_m()


def _normal(cage: Segments, copy: int) -> Array:
    """Across the plane in which a bar is bent."""
    angle_rad = cage.places[copy, 3] % math.pi
    flat = is_flat(cage.bars[cage.marks[copy]])
    return np.array([0.0, 0.0, 1.0] if flat else [-math.sin(angle_rad), math.cos(angle_rad), 0.0])


def lying_together(cage: Segments, copy: int, nominal: Array) -> list[int]:
    """The copies that slide as one: the pieces of a lapped bar or hoop, or the stirrups that make up a set."""
    bar, normal = cage.bars[cage.marks[copy]], _normal(cage, copy)
    kind = (bar.role, bar.diameter_mm, bar.spacing_m, is_flat(bar))
    alike = np.array([(each.role, each.diameter_mm, each.spacing_m, is_flat(each)) == kind for each in cage.bars])
    offsets_m = (nominal[:, :3] - nominal[copy, :3]) @ normal
    found = alike[cage.marks] & cage.kept & (np.abs(offsets_m) < 2.2 * bar.diameter_mm / 1000)
    if not is_flat(bar):
        found &= np.abs(np.sin(nominal[:, 3] - nominal[copy, 3])) < 1e-3
    together: list[int] = np.flatnonzero(found).tolist()
    return together


def slide(cage: Segments, copies: Sequence[int], nominal: Array, body: Body, others: Flags) -> bool:
    """To the nearest place that is clear of `others`, or else meets the fewest. True if it is clear."""
    bar, others = cage.bars[cage.marks[copies[0]]], others.copy()
    others[list(copies)] = False
    steps = np.arange(1, min(FARTHEST_M, (bar.spacing_m or 0.0) / 2) / _STEP_M + 1e-6)
    moves_m = np.r_[0, np.column_stack([steps, -steps]).ravel()][:, None] * _STEP_M * _normal(cage, copies[0])
    moves = np.pad(moves_m, ((0, 0), (0, 1)))
    lines = [placed_m(cage.own_m[cage.marks[copy]], nominal[copy] + moves) for copy in copies]
    own = np.concatenate([cage.of(copy) for copy in copies])
    a, b = (np.concatenate([line[:, part] for line in lines], axis=1) for part in (np.s_[:-1], np.s_[1:]))
    met = cage.met(own, a, b, others).sum(axis=1)
    covered = np.all([body.covers(line, bar.diameter_mm, starter=bar.role == "starter") for line in lines], axis=0)
    best = int((met + len(others) * ~covered).argmin())
    for copy in copies:
        cage.move(copy, nominal[copy] + moves[best])
    return bool(covered[best] and not met[best])


def inside_links(cage: Segments, links: Flags) -> shapely.Geometry:
    """The plan area within the starters' links."""
    marks = np.unique(cage.marks[links]).tolist()
    plans = [line for mark in marks for line in np.unique(cage.lines_m(mark)[..., :2], axis=0)]
    return shapely.union_all([shapely.multipoints(line).convex_hull for line in plans])


def reseat(
    cage: Segments,
    copy: int,
    nominal: Array,
    body: Body,
    room: tuple[shapely.Geometry, float],
    others: tuple[Flags, Flags],
) -> None:
    """Moves a starter to the nearest place where its shaft and its foot are clear of their two sets of `others`.

    `room` is the area that it must stay in, and the least depth of its foot, which may be raised onto another bar.
    """
    bar, line_m, own = cage.bars[cage.marks[copy]], cage.own_m[cage.marks[copy]], cage.of(copy)
    bar_m, place = bar.diameter_mm / 1000, nominal[copy]
    of_shaft, of_foot = (each & (np.arange(len(each)) != copy) for each in others)
    shifts_m = SHIFTS_M[shapely.contains_xy(room[0], *(place[:2] + SHIFTS_M).T)]
    lifts_m = [k * bar_m for k in range(4) if not k or bar_m / 2 - place[2] - k * bar_m >= room[1] - TOLERANCE_M]
    poses = np.array([(0, 0, lift_m, turn) for lift_m in lifts_m for turn in _TURNS_RAD])
    tried: list[Array] = []
    for batch_m in np.split(shifts_m, [30, 200]):
        places = place + np.pad(batch_m, ((0, 0), (0, 2)))
        if not len(places):
            continue
        shafts = placed_m(line_m[-2:], places)
        for free in places[~cage.met(own[-1:], shafts[:, :1], shafts[:, 1:], of_shaft).any(axis=1)]:
            if len(tried) > _SHIFTS_TRIED:
                return
            if tried and np.linalg.norm(np.array(tried) - free, axis=1).min() < 2.5 * _STEP_M:
                continue
            tried.append(free)
            lines = placed_m(line_m, free + poses)
            fit = np.flatnonzero(body.holds(lines[:, 0], bar.diameter_mm))
            fit = fit[body.covers(lines[fit], bar.diameter_mm, starter=True)] if len(fit) else fit
            for some in (each for each in np.split(fit, [3]) if len(each)):
                clear = some[~cage.met(own[:-1], lines[some, :-2], lines[some, 1:-1], of_foot).any(axis=1)]
                if len(clear):
                    cage.move(copy, free + poses[clear[0]])
                    return
