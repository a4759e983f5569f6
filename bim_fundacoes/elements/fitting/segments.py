"""An element's bars as straight segments, and the rule of which ones are too close."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from bim_fundacoes.elements.fitting.body import TOLERANCE_M, Flags
from bim_fundacoes.methods.concrete.detailing import clear_gap_m
from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import Array, Frame

Indices = NDArray[np.intp]
_SAGITTA_M = 0.0004  # how far the chords of a bend may stray from it
_STRAIGHT_M = 0.05
_PARALLEL = math.cos(math.radians(5))
_PAST_LAP_M = 0.3


def is_flat(bar: Bar) -> bool:
    """Whether it is bent in a level plane."""
    return any(y for _, y, _ in bar.points_m)


def own_line_m(bar: Bar) -> Array:
    """Its centre line in its own axes, finely enough to judge contact."""
    return bar.centre_line_m(math.degrees(2 * math.acos(1 - _SAGITTA_M / max(bar.bend_radius_m, 0.01))))


def placed_m(line_m: Array, places: Array) -> Array:
    """Copies of a line, one for each row (x, y, z, angle)."""
    cos, sin = np.cos(places[:, 3:]), np.sin(places[:, 3:])
    x, y, z = line_m.T
    lines_m: Array = np.stack([x * cos - y * sin, x * sin + y * cos, z + 0 * cos], axis=-1) + places[:, None, :3]
    return lines_m


class Segments:
    """A *copy* is one physical bar: `marks` gives its index in `bars`, and `places` its row (x, y, z, angle).

    Segment k runs from `a[k]` to `b[k]`, and belongs to copy `owners[k]`.
    """

    def __init__(self, bars: Sequence[Bar], aggregate_mm: float) -> None:
        self.bars, self.own_m = bars, [own_line_m(bar) for bar in bars]
        self.marks = np.repeat(np.arange(len(bars)), [len(bar.places) for bar in bars])
        self.places = np.array([(p.x_m, p.y_m, p.z_m, p.angle_rad) for bar in bars for p in bar.places], dtype=float)
        self.kept = np.ones(len(self.marks), dtype=bool)
        lines = [self.lines_m(mark) for mark in range(len(bars))]
        self.a = np.concatenate([each[:, :-1].reshape(-1, 3) for each in lines])
        self.b = np.concatenate([each[:, 1:].reshape(-1, 3) for each in lines])
        counts = np.array([len(line) - 1 for line in self.own_m])[self.marks]
        self.owners, self._starts = np.repeat(np.arange(len(counts)), counts), np.r_[0, counts.cumsum()]
        self._mark = self.marks[self.owners]
        roles = [bar.role for bar in bars]
        self._role = np.array([roles.index(role) for role in roles])[self._mark]
        self._radii_m = np.array([bar.diameter_mm / 2000 for bar in bars])[self._mark]
        self._transverse = np.array([bar.role in ("stirrup", "hoop") or is_flat(bar) for bar in bars])[self._mark]
        self._upright_role = np.isin(roles, ("starter", "longitudinal"))[self._mark]
        self._gaps_m = np.array(
            [
                [clear_gap_m(bar_mm=bar.diameter_mm, aggregate_mm=aggregate_mm, between_layers=k) for bar in bars]
                for k in (False, True)
            ]
        )[:, self._mark]
        steps = self.b - self.a
        self._level = np.abs(steps[:, 2]) < 1e-3
        foot = np.equal(roles, "starter")[self._mark] & self._level & ~self._transverse
        self._straight = (np.linalg.norm(steps, axis=1) > _STRAIGHT_M) & ~foot
        self._reach_m = (self._radii_m + self._straight * self._gaps_m[0] / 2 * 1.4)[:, None]

    def lines_m(self, mark: int) -> Array:
        """The centre lines of the copies of one mark."""
        return placed_m(self.own_m[mark], self.places[(self.marks == mark) & self.kept])

    def of(self, copy: int) -> Indices:
        """The segments of one copy."""
        return np.arange(self._starts[copy], self._starts[copy + 1])

    def move(self, copy: int, place: Array) -> None:
        self.places[copy], own = place, self.of(copy)
        line_m = placed_m(self.own_m[self.marks[copy]], place[None])[0]
        self.a[own], self.b[own] = line_m[:-1], line_m[1:]

    def as_bars(self) -> tuple[Bar, ...]:
        """The marks with their places as they stand."""
        rows = np.column_stack([self.places[:, :3].round(4) + 0.0, self.places[:, 3]])
        return tuple(
            replace(bar, places=tuple(Frame(*row) for row in rows[(self.marks == mark) & self.kept].tolist()))
            for mark, bar in enumerate(self.bars)
        )

    def faults(self) -> Indices:
        """The pairs of copies that pass through each other or lack their gap."""
        low, high = np.minimum(self.a, self.b) - self._reach_m, np.maximum(self.a, self.b) + self._reach_m
        boxes = np.asarray(shapely.linestrings(np.stack([low[:, :2], high[:, :2]], axis=1)))
        i, j = shapely.STRtree(boxes).query(boxes)
        near = (self.owners[i] < self.owners[j]) & (low[i, 2] < high[j, 2]) & (low[j, 2] < high[i, 2])
        i, j = i[near], j[near]
        bad = self._too_close(i, self.a[i], self.b[i], j) & self.kept[self.owners[i]] & self.kept[self.owners[j]]
        return np.unique(np.column_stack([self.owners[i[bad]], self.owners[j[bad]]]), axis=0)

    def met(self, own: Indices, a: Array, b: Array, others: Flags) -> Flags:
        """For each trial position (`a`, `b`) of segments `own`: which of the copies `others` it is too close to."""
        low, high = np.minimum(a, b) - self._reach_m[own], np.maximum(a, b) + self._reach_m[own]
        lows, highs = np.minimum(self.a, self.b) - self._reach_m, np.maximum(self.a, self.b) + self._reach_m
        swept_low, swept_high = low.min(axis=0), high.max(axis=0)
        around = (lows < swept_high.max(axis=0)).all(axis=1) & (highs > swept_low.min(axis=0)).all(axis=1)
        near = np.flatnonzero(around & (others & self.kept)[self.owners])
        k, j = np.nonzero(((lows[near] < swept_high[:, None]) & (highs[near] > swept_low[:, None])).all(axis=2))
        j = near[j]
        trial, pair = np.nonzero(((lows[j] < high[:, k]) & (highs[j] > low[:, k])).all(axis=2))
        k, j = k[pair], j[pair]
        bad = self._too_close(own[k], a[trial, k], b[trial, k], j)
        found = np.zeros((len(a), len(self.marks)), dtype=bool)
        found[trial[bad], self.owners[j[bad]]] = True
        return found

    def _too_close(self, i: Indices, a: Array, b: Array, j: Indices) -> Flags:
        """NBR 6118:2023, 18.3.2.2 asks a gap of parallel bars.

        Here that means bars of one role and the level runs of all main bars, but for laps; and a stirrup or a hoop
        from others of its mark, unless they touch. Any other two bars may touch (project rule).
        """
        c, d = self.a[j], self.b[j]
        apart = shortest_vectors(a, b, c, d)
        clear_m = np.sqrt(_dot(apart, apart)) - self._radii_m[i] - self._radii_m[j]
        bad: Flags = clear_m < -TOLERANCE_M
        alike = self._role[i] == self._role[j]
        asked = ~self._transverse[i] & ~self._transverse[j] & (alike | self._level[i])
        asked |= (self._mark[i] == self._mark[j]) & (clear_m > 2 * TOLERANCE_M)
        k = np.flatnonzero(asked & self._straight[i] & self._straight[j])
        i, j, a, c, d, apart = i[k], j[k], a[k], c[k], d[k], apart[k]
        length_m = np.linalg.norm(b[k] - a, axis=1)
        way = (b[k] - a) / length_m[:, None]
        start_m, end_m = np.sort([_dot(c - a, way), _dot(d - a, way)], axis=0)
        beside = end_m - start_m > _PARALLEL * np.linalg.norm(d - c, axis=1)
        beside &= np.minimum(end_m, length_m) - np.maximum(start_m, 0) > _STRAIGHT_M / 2
        past_m = np.maximum(np.minimum(start_m, end_m - length_m), np.minimum(-start_m, length_m - end_m))
        stacked = np.where(self._level[i], apart[:, 2] ** 2 > _dot(apart, apart) / 2, ~self._upright_role[i])
        wanted_m = np.maximum(self._gaps_m[stacked * 1, i], self._gaps_m[stacked * 1, j])
        bad[k] |= beside & ~(alike[k] & (past_m > _PAST_LAP_M)) & (clear_m[k] < wanted_m - TOLERANCE_M)
        return bad


def _dot(u: Array, v: Array) -> Array:
    product: Array = np.einsum("ij,ij->i", u, v)
    return product


def shortest_vectors(a: Array, b: Array, c: Array, d: Array) -> Array:
    """From segment cd to segment ab. Ericson 2005, 5.1.9."""
    u, v, w = b - a, d - c, a - c
    uu, uv, vv, uw, vw = _dot(u, u), _dot(u, v), _dot(v, v), _dot(u, w), _dot(v, w)
    s = ((uv * vw - vv * uw) / np.maximum(uu * vv - uv**2, 1e-18)).clip(0, 1)
    t = ((uv * s + vw) / vv).clip(0, 1)
    s = ((uv * t - uw) / uu).clip(0, 1)
    shortest: Array = w + s[:, None] * u - t[:, None] * v
    return shortest
