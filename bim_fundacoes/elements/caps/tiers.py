"""Where bands of ties may lie: their lines, their levels, and the room that the hooks of lower bands leave them."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import LineString, Polygon

from bim_fundacoes.elements.caps.ranks import Rank, bend_m
from bim_fundacoes.methods.concrete.cap_rules import BAND_DIAMETERS
from bim_fundacoes.model.plane import XY, Array, Frame, Outline, strip_chords, turned

_PARALLEL_SIN = math.sin(math.radians(8))
_ON_LINE_M = 0.1
_NARROWEST_M = 0.05  # half a band


@dataclass(frozen=True)
class Lane:
    """The strip of one band. `line` has its origin midway between the tie's ends, `half_span_m` from each.

    `piles_m` is how far its outermost piles are from that origin, backwards and forwards. `ends_on_pile` likewise.
    """

    line: Frame
    half_span_m: float
    half_width_m: float
    piles_m: tuple[float, float]
    ends_on_pile: tuple[bool, bool]


def are_parallel(one_rad: float, other_rad: float) -> bool:
    """Nearly enough for bars to need a gap between them."""
    return abs(math.sin(one_rad - other_rad)) < _PARALLEL_SIN


@lru_cache(maxsize=1024)
def lanes_of(
    core_m: Outline, ties: tuple[tuple[XY, XY], ...], piles: tuple[XY, ...], pile_m: float, gap_m: float
) -> tuple[Lane, ...]:
    """As wide as NBR 6118:2023, 22.7.4.1.1 allows, less what the faces and the parallel bands beside it take."""
    ends, lanes = np.array(ties), []
    steps, middles = ends[:, 1] - ends[:, 0], ends.mean(axis=1)
    angles = [round(math.atan2(dy, dx) % math.pi, 6) % 3.141593 for dx, dy in steps.round(5).tolist()]
    faces_m = [Polygon(core_m).exterior.distance(LineString(tie)) for tie in ties]
    for k, angle in enumerate(angles):
        line, half_span_m = Frame(float(middles[k, 0]), float(middles[k, 1]), 0.0, angle), math.hypot(*steps[k]) / 2
        beside = np.abs(line.inward(middles)[:, 1])[[are_parallel(angle, other) for other in angles]]
        room_m = (beside[beside > pile_m / 2].min(initial=np.inf) - gap_m) / 2
        half_m = max(min(BAND_DIAMETERS * pile_m / 2, faces_m[k] - gap_m, room_m), _NARROWEST_M)
        xs, ys = line.inward(piles).T
        xs = xs[np.abs(ys) < max(_ON_LINE_M, np.abs(ys).min() + 1e-6)]
        back, forth = (bool((np.abs(xs - side * half_span_m) < _ON_LINE_M).any()) for side in (-1, 1))
        lanes.append(Lane(line, half_span_m, float(half_m), (-float(xs.min()), float(xs.max())), (back, forth)))
    return tuple(lanes)


@lru_cache(maxsize=1024)
def tiers_of(core_m: Outline, lanes: tuple[Lane, ...], gap_m: float) -> tuple[tuple[int, ...], ...]:
    """The fewest levels, each with lanes that do not meet: taken by direction, or in turn round a ring."""
    core = Polygon(core_m)
    strips = shapely.intersection(
        [
            Polygon(lane.line.outward(np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (core.length, half_m)))
            for lane in lanes
            for half_m in [lane.half_width_m + gap_m / 2 - 5e-4]
        ],
        core,
    )
    meet, options = shapely.intersects(strips[:, None], strips), []
    for keys in ([round(x.line.angle_rad, 2) for x in lanes], [math.atan2(x.line.y_m, x.line.x_m) for x in lanes]):
        tiers: list[list[int]] = []
        for k in np.argsort(keys, kind="stable").tolist():
            free = next((tier for tier in tiers if not meet[k, tier].any()), None)
            if free is None:
                tiers.append([k])
            else:
                free.append(k)
        options.append(tuple(map(tuple, tiers)))
    return min(options, key=len)


class Hooks:
    """The ends of the bands already laid, which rise through the levels above them. All bars are of one size.

    A higher bar starts to bend before a lower one does, and its leg stands a clear gap inside the other's.
    """

    def __init__(self, bar_mm: float, gap_m: float) -> None:
        self.bar_m, self.bend_m, self.gap_m = bar_mm / 1000, bend_m(bar_mm), gap_m
        self._zones = np.zeros((0, 2, 4, 3))  # each a bend and a leg, as half-planes a·x + b·y ≥ c; the front is first

    def add(self, rank: Rank) -> None:
        ys, apart_m = rank.rows_m[:, 0], self.bar_m + self.gap_m
        low, high = int(ys.argmin()), int(ys.argmax())
        for side, xs in ((-1, -rank.rows_m[:, 2]), (1, rank.rows_m[:, 3])):
            slope = (xs[high] - xs[low]) / max(ys[high] - ys[low], 1e-6)
            front_m = float((xs - slope * ys).min())
            normals = turned([(side, -slope), (-side, 0), (0, 1), (0, -1)], rank.line.angle_rad)
            bend = (
                np.array([front_m - self.bend_m, -xs.max(), ys[low], -ys[high]]) - np.array([0, 1, 1, 1]) * self.bar_m
            )
            leg = np.array([front_m - self.bar_m / 2, -xs.max(), ys[low], -ys[high]])
            leg -= apart_m * np.array([math.hypot(1, slope), 1, 1, 1])
            shift = normals @ (rank.line.x_m, rank.line.y_m)
            zone = [np.column_stack([normals, each + shift]) for each in (bend, leg)]
            self._zones = np.concatenate([self._zones, [zone]])

    def reach_m(self, core_m: Outline, line: Frame, offsets_m: Array) -> Array:
        """How far a bar at each offset from a line may run from its origin, backwards and forwards."""
        reach = np.nan_to_num(strip_chords(line.inward(core_m), offsets_m, self.bar_m / 2)) * [-1, 1]
        if not len(self._zones):
            return reach
        cos, sin = math.cos(line.angle_rad), math.sin(line.angle_rad)
        starts = np.column_stack([line.x_m - sin * offsets_m, line.y_m + cos * offsets_m, -np.ones(len(offsets_m))])
        inside = np.moveaxis(self._zones @ starts.T, -1, 0)[:, None]
        rate = (self._zones[..., :2] @ (cos, sin) + 1e-12) * np.array([-1, 1])[:, None, None, None]
        crossing = -inside / rate
        entries = np.where(rate > 0, crossing, -np.inf)
        entry, leaving = entries.max(axis=-1), np.where(rate > 0, np.inf, crossing).min(axis=-1)
        limit = entry + self.bar_m / 2
        limit[..., 0] = np.maximum(entry[..., 0], entries[..., 0, 0] + self.bend_m)
        free: Array = np.minimum(reach, np.where(leaving > np.maximum(entry, 0), limit, np.inf).min(axis=(2, 3)))
        return free
