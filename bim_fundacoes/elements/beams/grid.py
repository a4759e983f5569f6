"""A beam's section as a row of lanes. Main bars lie in the lanes and stirrup legs between them, so they never meet."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from bim_fundacoes.elements.shapes import narrowest_stirrup_m
from bim_fundacoes.methods.concrete.detailing import bend_radius_m, clear_gap_m, stirrup_tail_m
from bim_fundacoes.model.plane import Array, round_down, round_up

Loop = tuple[float, float]
"""A closed stirrup: the offsets of its two outer faces from the beam's axis."""

_SLACK_M = 0.01  # a stirrup's width is rounded up to the centimetre, on the side away from its hooks
_INSIDE_M = 0.03  # from an outer stirrup's face to that of an inner one
_TINY_M = 1e-6


@dataclass(frozen=True, kw_only=True)
class Grid:
    """`count` lanes inside a stirrup that reaches `half_m` each side of the axis. They go on, empty, in a wider head.

    `stirrup_mm` is the beam's thickest stirrup. Every stirrup is bent to the outer radius `corner_m`, which is also the
    distance from its face to the lane in its corner. Its hooks are at the bottom, round the bar in that lane;
    a bar that is not in a hook must be `hook_m` from it.
    """

    half_m: float
    count: int
    corner_m: float
    stirrup_mm: float
    aggregate_mm: float
    hook_m: float = 0.0

    @property
    def pitch_m(self) -> float:
        return max(2 * (self.half_m - self.corner_m), 0.01) / (self.count - 1)

    @cached_property
    def offsets_m(self) -> Array:
        return (np.arange(self.count, dtype=float) - (self.count - 1) / 2) * self.pitch_m

    @property
    def core(self) -> Loop:
        """The stirrup round all the lanes."""
        return -self.half_m, self.half_m

    @property
    def hook_height_m(self) -> float:
        """How far a hook's tail rises above the outside of its stirrup."""
        tail_m = stirrup_tail_m(self.stirrup_mm)
        return self.corner_m + (self.corner_m + tail_m) / math.sqrt(2)

    def leg_pitch_m(self, bar_mm: float) -> float:
        """The pitch that lets a stirrup's leg stand between two lanes."""
        return self.corner_m + bar_mm / 2000 + _SLACK_M

    def least_pitch_m(self, bar_mm: float, *, hooked: int = 0) -> float:
        """For the clear gap, and a leg between two lanes. A pile of `hooked` bars also clears the next hook."""
        radius_m = bar_mm / 2000
        gap_m = clear_gap_m(bar_mm=bar_mm, aggregate_mm=self.aggregate_mm)
        above_m = self.stirrup_mm / 1000 + (2 * hooked - 1) * radius_m - self.corner_m
        past_hook_m = math.sqrt(2) * (self.corner_m + radius_m) + above_m if hooked else 0.0
        return max(2 * radius_m + gap_m, self.leg_pitch_m(bar_mm), past_hook_m)

    def holds(self, bar_mm: float, piled: int) -> bool:
        """Whether bottom bars of this size, `piled` one on another, fit in the hooks and between them."""
        inside = piled * bar_mm / 2000 <= self.corner_m - self.stirrup_mm / 1000 + _TINY_M
        return inside and self.least_pitch_m(bar_mm, hooked=piled) <= min(self.pitch_m, self.hook_m) + _TINY_M

    def lanes_of(self, loop: Loop) -> list[int]:
        """The lanes of the beam that lie in a stirrup's corners."""
        lanes = (round(self._lane(loop[0] + self.corner_m)), round(self._lane(loop[1] - self.corner_m)))
        return [lane for lane in lanes if 0 <= lane < self.count]

    def widest(self, room_m: Loop) -> Loop | None:
        """The widest stirrup in a room, if any."""
        low_m, high_m = room_m
        if not high_m - low_m >= narrowest_stirrup_m(self.stirrup_mm) - _TINY_M:
            return None
        if low_m <= _TINY_M - self.half_m and high_m >= self.half_m - _TINY_M:
            half_m = round_down(high_m - low_m, 0.01) / 2
            middle_m = min(max((low_m + high_m) / 2, self.half_m - half_m), half_m - self.half_m)
            if half_m - middle_m - self.half_m >= self.hook_m - _TINY_M:
                return round(middle_m - half_m, 4), round(middle_m + half_m, 4)
            return -self.half_m, round(round_down(high_m + self.half_m, 0.01) - self.half_m, 4)
        first, last = self._lanes_in(room_m)
        trials = ((first, last), (first + 1, last), (first, last - 1), (first + 1, last - 1))
        return next((loop for lanes in trials if (loop := self._loop(*lanes)) and within(loop, room_m)), None)

    def placed(self, width_m: float, room_m: Loop) -> Loop | None:
        """A stirrup of this width, on the lanes, as near to the middle of a room as it goes."""
        first, last = self._lanes_in(room_m)
        across = math.floor((width_m - 2 * self.corner_m) / self.pitch_m + 1e-4)
        loops = [loop for lane in range(first, last - across + 1) if (loop := self._loop(lane, lane + across))]
        fitting = [loop for loop in loops if within(loop, room_m) and abs(loop[1] - loop[0] - width_m) < 1e-3]
        return min(fitting, key=lambda loop: round(abs(sum(loop) - sum(room_m)), 4), default=None)

    def _lane(self, offset_m: float) -> float:
        return offset_m / self.pitch_m + (self.count - 1) / 2

    def _lanes_in(self, room_m: Loop) -> tuple[int, int]:
        first, last = self._lane(room_m[0] + self.corner_m), self._lane(room_m[1] - self.corner_m)
        return math.ceil(first - 1e-4), math.floor(last + 1e-4)

    def _loop(self, first: int, last: int) -> Loop | None:
        """With these lanes in its corners. None if it is too narrow, or if a leg would meet the skin bars."""
        width_m = round_up((last - first) * self.pitch_m + 2 * self.corner_m, 0.01)
        on_skin = (last == -1 or first == self.count) and self.pitch_m < 2 * self.corner_m + _SLACK_M
        if last <= first or on_skin or width_m < narrowest_stirrup_m(self.stirrup_mm) - _TINY_M:
            return None
        low_m = (first - (self.count - 1) / 2) * self.pitch_m - self.corner_m
        return round(low_m, 4), round(low_m + width_m, 4)

    def spread(self, outer: Loop, count: int, across: int) -> tuple[Loop, ...] | None:
        """`count` equal stirrups, each `across` lanes wide, evenly inside another."""
        width_m, loops = across * self.pitch_m + 2 * self.corner_m, []
        between_m = (outer[1] - outer[0] - count * width_m) / (count + 1)
        for k in range(count):
            lane = self._lane(outer[0] + between_m + k * (width_m + between_m) + self.corner_m)
            first = math.floor(lane + 0.5 + (1e-4 if 2 * k >= count else -1e-4))
            if not (loop := self._loop(first, first + across)):
                return None
            loops.append(loop)
        gap_m = clear_gap_m(bar_mm=self.stirrup_mm, aggregate_mm=self.aggregate_mm)
        apart = all(b[0] - a[1] >= gap_m for a, b in pairwise(loops))
        inside = within((loops[0][0] - _INSIDE_M, loops[-1][1] + _INSIDE_M), outer)
        return tuple(loops) if apart and inside else None


def corner_m(stirrup_mm: float, held_mm: float) -> float:
    """The outer radius of a stirrup's bends: round its pin, or round what it holds if that is thicker."""
    return round(max(bend_radius_m(stirrup_mm, stirrup=True) + stirrup_mm / 2000, (stirrup_mm + held_mm / 2) / 1000), 5)


def within(loop: Loop, room_m: Loop) -> bool:
    return loop[0] >= room_m[0] - 1e-4 and loop[1] <= room_m[1] + 1e-4


def leg_gap_m(loops: tuple[Loop, ...]) -> float:
    """The largest distance between neighbouring legs, to their outer faces."""
    return max(b - a for a, b in pairwise(sorted(face for loop in loops for face in loop)))


@lru_cache(maxsize=8192)
def stirrup_sets(grid: Grid, outer: Loop, gap_m: float) -> tuple[tuple[Loop, ...], ...]:
    """An outer stirrup with none, one, two... equal ones inside it, as many as fit.

    A single inner one goes round all the main bars if that leaves no legs more than `gap_m` apart.
    """
    width_m = outer[1] - outer[0]
    found: list[tuple[Loop, ...]] = [(outer,)]
    for count in range(1, math.floor(width_m / narrowest_stirrup_m(grid.stirrup_mm)) + 1):
        even = round((width_m / (2 * count + 1) - 2 * grid.corner_m) / grid.pitch_m)
        widths = dict.fromkeys([grid.count - 1] * (count == 1) + [max(even, 1) + k for k in (0, 1, -1, 2)])
        trials = [(outer, *inner) for across in widths if (inner := grid.spread(outer, count, across))]
        if trials:
            found.append(min(trials, key=lambda loops: round(max(leg_gap_m(loops), gap_m), 4)))
    return tuple(found)
