"""Sets of parallel bars, and the cutting of their lengths to few marks."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bim_fundacoes.elements.shapes import ACROSS_RAD, BarList
from bim_fundacoes.methods.concrete.detailing import bend_radius_m, hook_leg_m, lap_m
from bim_fundacoes.model.bar import STOCK_LENGTH_M, Role, bar_area_cm2
from bim_fundacoes.model.plane import XYZ, Array, Frame, round_down, round_up

MOST_SIZES = 4
_STAGGER = 0.65  # of a lap, from the even place of a joint
_NEW_SIZE = 1.06  # what another diameter in the same cap is taken to cost
_FIXING_CM2 = 0.12  # what handling one more bar is taken to cost, as section


@dataclass(frozen=True)
class Face:
    """The level at which the bottom or the top steel starts. `sign` is the way in: up from the bottom."""

    level_m: float
    sign: int

    def z_m(self, depth_m: float) -> float:
        return self.level_m + self.sign * depth_m


@dataclass(frozen=True, eq=False)
class Rank:
    """Bars along the x axis of `line`, each a row (y, depth of its outer side from the face, x0, x1).

    A leg of `leg_m` at each end points into the cap.
    """

    role: Role
    bar_mm: float
    line: Frame
    rows_m: Array
    leg_m: float
    spacing_m: float | None = None

    @property
    def count(self) -> int:
        return len(self.rows_m)

    @property
    def area_cm2(self) -> float:
        return self.count * bar_area_cm2(self.bar_mm)

    @property
    def lapped(self) -> bool:
        """Its bars are then in pieces, one lying on the other."""
        return is_lapped(float((self.rows_m[:, 3] - self.rows_m[:, 2]).max(initial=0)), self.leg_m)

    @property
    def depth_m(self) -> float:
        """To the inner side of its level runs."""
        return float(self.rows_m[:, 1].max(initial=0)) + self.bar_mm / 1000 * (1 + self.lapped)

    @property
    def centroid_m(self) -> float:
        return float(self.rows_m[:, 1].mean()) + self.bar_mm / 1000 * (0.5 + self.lapped)

    @property
    def tips_m(self) -> float:
        """To the ends of its legs."""
        return self.depth_m + max(self.leg_m - self.bar_mm / 1000, 0.0)

    def deeper(self, by_m: float) -> "Rank":
        return Rank(
            self.role, self.bar_mm, self.line, self.rows_m + np.array([0, by_m, 0, 0]), self.leg_m, self.spacing_m
        )

    def add_to(self, bars: BarList, face: Face) -> None:
        """Every other bar that is lapped is turned end for end, so that only half of the laps are in one section."""
        bar_m, leg_m = self.bar_mm / 1000, face.sign * self.leg_m
        lap = round_up(lap_m(bar_mm=self.bar_mm, fck_mpa=bars.fck_mpa, tension=True, good_bond=face.sign > 0), 0.1)
        rows = self.rows_m[np.lexsort(self.rows_m[:, :2].round(4).T)]
        middles = self.line.outward(np.column_stack([rows[:, 2:].mean(axis=1), rows[:, 0]])).tolist()
        alike = defaultdict(list)
        for k, ((x, y), (_, depth_m, start_m, end_m)) in enumerate(zip(middles, rows.tolist(), strict=True)):
            pieces = _pieces_m(round_down(end_m - start_m, 0.01), self.leg_m, lap)
            angle_rad = self.line.angle_rad + math.pi * (k % 2) * (len(pieces) > 1)
            for piece, ends_m in enumerate(pieces):
                legs_m = (leg_m * (piece == 0), leg_m * (piece == len(pieces) - 1))
                points_m, first_m = _bent(self.bar_mm, ends_m, legs_m, bars.fck_mpa)
                z_m = face.z_m(depth_m + bar_m * (0.5 + piece % 2))
                place = Frame(x + first_m * math.cos(angle_rad), y + first_m * math.sin(angle_rad), z_m, angle_rad)
                alike[points_m].append(place)
        for points_m, places in alike.items():
            bars.add(self.role, self.bar_mm, points_m, places, self.spacing_m)


@lru_cache(maxsize=4096)
def _bent(
    bar_mm: float, ends_m: tuple[float, float], legs_m: tuple[float, float], fck_mpa: float
) -> tuple[tuple[XYZ, ...], float]:
    """The shape of a bar that needs no lap, and where along its line its own origin is."""
    one = BarList(fck_mpa)
    one.run("tie", bar_mm, Frame(), ends_m, legs_m)
    (bar,) = one.bars()
    return bar.points_m, bar.places[0].x_m


def _pieces_m(length_m: float, leg_m: float, overlap_m: float) -> list[tuple[float, float]]:
    """The ends of a bar's pieces, from its middle. NBR 6118:2023, 9.5.2.1 parts two laps by 0.2 of their length."""
    if not is_lapped(length_m, leg_m):
        return [(-length_m / 2, length_m / 2)]
    shift_m = round_up(_STAGGER * overlap_m, 0.05)
    count = max(2, math.ceil(length_m / (STOCK_LENGTH_M - max(overlap_m, overlap_m / 2 + shift_m + leg_m) - 0.1)))
    joints_m = [round(k * length_m / count + shift_m, 1) for k in range(1, count)]
    starts_m, ends_m = [0.0, *(x - overlap_m / 2 for x in joints_m)], [*(x + overlap_m / 2 for x in joints_m), length_m]
    return [(start_m - length_m / 2, end_m - length_m / 2) for start_m, end_m in zip(starts_m, ends_m, strict=True)]


def is_lapped(length_m: float, leg_m: float) -> bool:
    return length_m + 2 * leg_m > STOCK_LENGTH_M - 1e-6


def along(axis: int) -> Frame:
    """The frame of bars parallel to an axis of the cap."""
    return Frame(angle_rad=axis * ACROSS_RAD)


def hook_m(bar_mm: float) -> float:
    """The leg of a hooked bar, as it is ordered."""
    return round_up(hook_leg_m(bar_mm), 0.05)


def bend_m(bar_mm: float) -> float:
    """How much of a bar's length, from the outside of its leg, is not level."""
    return bend_radius_m(bar_mm) + bar_mm / 2000


def sizes_left(wanted_mm: Sequence[float], used_mm: Sequence[float]) -> list[float]:
    """Those of the wanted diameters that keep the cap to `MOST_SIZES`; all of them if none does."""
    return [size for size in wanted_mm if len({size, *used_mm}) <= MOST_SIZES] or list(wanted_mm)


def bar_cost(bar_mm: float, used_mm: Sequence[float]) -> float:
    """For comparing choices of bars, per metre."""
    return (bar_area_cm2(bar_mm) + _FIXING_CM2) * (1.0 if bar_mm in used_mm else _NEW_SIZE)


def cut(most_m: Array, least_m: Array, slack_m: float, known_m: set[float]) -> Array:
    """How far each bar reaches to either side of a point, between two bounds, in as few lengths as may be.

    No bar loses more than `slack_m`. The lengths in `known_m` are preferred, and new ones are added to it.
    """
    longest = np.floor(most_m.sum(axis=1) * 100 + 1e-4) / 100
    spare = np.clip(most_m - least_m, 0, None)
    shortest = np.minimum(np.maximum((most_m - spare).sum(axis=1), longest - slack_m), longest)
    windows, chosen = list(zip(longest.tolist(), (shortest - 1e-6).tolist(), strict=True)), {}
    for most, least in sorted(set(windows)):
        neat = round_down(most, 0.05)
        new = neat if neat >= least and slack_m > 0.1 else most
        chosen[most, least] = max((each for each in known_m if least <= each <= most + 1e-6), default=new)
        known_m.add(chosen[most, least])
    lengths = np.array([chosen[window] for window in windows])
    shares = (spare + 1e-9) / (spare + 1e-9).sum(axis=1, keepdims=True)
    reaches: Array = most_m - shares * (most_m.sum(axis=1) - lengths)[:, None]
    return reaches


def passing_cm2(rank: Rank, first_m: float = 0.0, last_m: float = 0.0) -> float:
    """The steel of a rank at the weaker of two sections across it."""
    starts, ends = rank.rows_m[:, 2], rank.rows_m[:, 3]
    return min(int(((starts < at_m) & (at_m < ends)).sum()) for at_m in (first_m, last_m)) * bar_area_cm2(rank.bar_mm)
