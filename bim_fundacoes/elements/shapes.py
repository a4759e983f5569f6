"""The bent shapes that caps and beams share, and the list that gives equal bars one mark."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.concrete.detailing import bend_radius_m, hook_leg_m, lap_m, stirrup_tail_m
from bim_fundacoes.model.bar import STOCK_LENGTH_M, Bar, Role
from bim_fundacoes.model.plane import XYZ, Array, Frame, round_down, round_up, turned

ACROSS_RAD = math.pi / 2
_Shape = tuple[Role, float, tuple[XYZ, ...], float, float | None]


class BarList:
    """The bars of one element, marked N1, N2... in the order in which each shape first appears."""

    def __init__(self, fck_mpa: float) -> None:
        self.fck_mpa = fck_mpa
        self._places: dict[_Shape, list[Frame]] = {}

    def bars(self) -> tuple[Bar, ...]:
        return tuple(
            Bar(f"N{number}", role, bar_mm, points, radius_m, tuple(places), spacing_m)
            for number, ((role, bar_mm, points, radius_m, spacing_m), places) in enumerate(self._places.items(), 1)
        )

    def add(
        self,
        role: Role,
        bar_mm: float,
        points_m: ArrayLike,
        places: Iterable[Frame],
        spacing_m: float | None = None,
        *,
        closed: bool = False,
        held_mm: float = 0.0,
    ) -> None:
        """Any shape, to the millimetre. A `closed` one is bent round a stirrup's pin, or round the bar it holds."""
        points = tuple((x, y, z) for x, y, z in (np.asarray(points_m, dtype=float).round(3) + 0.0).tolist())
        rounded = [Frame(_tidy(p.x_m), _tidy(p.y_m), _tidy(p.z_m), p.angle_rad) for p in places]
        if rounded:
            shape = (role, bar_mm, points, _radius_m(bar_mm, held_mm) if closed else bend_radius_m(bar_mm), spacing_m)
            self._places.setdefault(shape, []).extend(rounded)

    def run(
        self,
        role: Role,
        bar_mm: float,
        line: Frame,
        ends_m: tuple[float, float],
        legs_m: tuple[float, float] = (0.0, 0.0),
        spacing_m: float | None = None,
    ) -> None:
        """A bar along the x axis of `line`, outside to outside of `ends_m`, with a leg up (+) or down (-) at each end.

        One longer than the stock is lapped, the pieces lying one over the other.
        """
        half_m = bar_mm / 2000
        length_m = round_down(ends_m[1] - ends_m[0], 0.01)
        start_m = (ends_m[0] + ends_m[1] - length_m) / 2
        overlap_m = self._lap_m(bar_mm)
        spare_m = STOCK_LENGTH_M - overlap_m - max(map(abs, legs_m))
        pieces = 1 if length_m + sum(map(abs, legs_m)) <= STOCK_LENGTH_M else max(2, math.ceil(length_m / spare_m))
        for piece, (a, b) in enumerate(pairwise(np.linspace(0, length_m, pieces + 1).round(2))):
            first, last = (legs_m[0] if piece == 0 else 0.0), (legs_m[1] if piece == pieces - 1 else 0.0)
            a += (half_m if first else 0.0) - (overlap_m / 2 if piece else 0.0)
            b += (overlap_m / 2 if piece < pieces - 1 else 0.0) - (half_m if last else 0.0)
            points = [(0.0, 0.0, 0.0), (b - a, 0.0, 0.0)]
            if first:
                points.insert(0, (0.0, 0.0, first - math.copysign(half_m, first)))
            if last:
                points.append((b - a, 0.0, last - math.copysign(half_m, last)))
            inward_m = math.copysign(2 * half_m, sum(legs_m)) * (piece % 2)
            x, y, z = line.outward([start_m + a, 0.0, inward_m]).tolist()
            self.add(role, bar_mm, points, [Frame(x, y, z, line.angle_rad)], spacing_m)

    def legged_stirrups(
        self,
        bar_mm: float,
        size_m: tuple[float, float],
        legs: int,
        place: Frame,
        spacing_m: float,
        *,
        held_mm: float = 0.0,
        hooks_below: bool = False,
    ) -> None:
        """An upright stirrup of outside width and height `size_m`, with narrower ones beside it to make up the legs.

        `place` is the middle of its top face. Its hooks wrap a bar of `held_mm` in a top corner, or in a bottom one.
        """
        width_m, height_m = round_down(size_m[0], 0.01), size_m[1]
        pitch_m = (width_m - bar_mm / 1000) / (legs - 1)
        inner_m = max(round_down(pitch_m + bar_mm / 1000, 0.01), min(narrowest_stirrup_m(bar_mm), width_m))
        inner = [(inner_m, (2 * k + 2 - legs / 2) * pitch_m, bar_mm / 1000) for k in range(legs // 2 - 1)]
        for each_m, across_m, behind_m in [(width_m, 0.0, 0.0), *inner]:
            corners = _hooked_rectangle(each_m, height_m, bar_mm, held_mm) * [1, -1 if hooks_below else 1]
            points = np.column_stack([corners[:, 0], np.zeros(len(corners)), corners[:, 1] - height_m / 2])
            x, y, z = place.outward([across_m, behind_m, 0.0]).tolist()
            self.add(
                "stirrup", bar_mm, points, [Frame(x, y, z, place.angle_rad)], spacing_m, closed=True, held_mm=held_mm
            )

    def hoops(
        self,
        role: Role,
        bar_mm: float,
        outside_m: Array,
        levels_m: Iterable[float],
        spacing_m: float,
        *,
        held_mm: float = 0.0,
    ) -> None:
        """Flat hoops inside a counter-clockwise outline: hooked if it is a small rectangle, else in lapped pieces."""
        sides = np.roll(outside_m, -1, axis=0) - outside_m
        lengths = np.hypot(*sides.T)
        square = (
            len(sides) == 4 and np.abs((sides * np.roll(sides, 1, axis=0)).sum(axis=1)).max() < 1e-3 * lengths.max()
        )
        if square and lengths.sum() < STOCK_LENGTH_M - 0.5:
            k = int(np.argmax(np.round(lengths[:2], 3)))
            corners = _hooked_rectangle(round_down(lengths[k], 0.01), round_down(lengths[1 - k], 0.01), bar_mm, held_mm)
            (x, y), angle = outside_m.mean(axis=0), round(math.atan2(sides[k, 1], sides[k, 0]), 5)
            places = [Frame(x, y, z, angle) for z in levels_m]
            self.add(role, bar_mm, np.pad(corners, ((0, 0), (0, 1))), places, spacing_m, closed=True, held_mm=held_mm)
            return
        levels = list(levels_m)
        for piece, path in enumerate(_lapped_pieces(_centre_line(outside_m, bar_mm), bar_mm, self._lap_m(bar_mm))):
            (x, y), (dx, dy) = path[0], path[1] - path[0]
            angle = round(math.atan2(dy, dx), 5)
            points = np.pad(turned(path - path[0], -angle), ((0, 0), (0, 1)))
            places = [Frame(x, y, z - piece % 2 * bar_mm / 1000, angle) for z in levels]
            self.add(role, bar_mm, points, places, spacing_m, closed=True)

    def _lap_m(self, bar_mm: float) -> float:
        return round_up(lap_m(bar_mm=bar_mm, fck_mpa=self.fck_mpa, tension=True, good_bond=False), 0.1)


def narrowest_stirrup_m(bar_mm: float) -> float:
    """The least width that holds a stirrup's bends and hooks (project rule)."""
    return max(0.1, bar_mm / 100)


def _tidy(coordinate_m: float) -> float:
    return round(float(coordinate_m), 4) + 0.0


def spread(first_m: float, last_m: float, spacing_m: float) -> Array:
    """Evenly spaced places from one end to the other, never farther apart than `spacing_m`."""
    if last_m <= first_m:
        return np.array([(first_m + last_m) / 2])
    return np.linspace(first_m, last_m, math.ceil(round((last_m - first_m) / spacing_m, 4)) + 1)


def bendable(outline_m: Array, bar_mm: float) -> Array:
    """A counter-clockwise outline less the corners that are too close to the next for two bends. It only shrinks."""
    points, least_m = outline_m, 2 * bend_radius_m(bar_mm, stirrup=True) + 3 * bar_mm / 1000
    while len(points) > 4:
        after, before = np.roll(points, -1, axis=0) - points, points - np.roll(points, 1, axis=0)
        ears = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
        cramped = (np.minimum(np.hypot(*after.T), np.hypot(*before.T)) < least_m) & (ears > 0)
        if not cramped.any():
            break
        points = np.delete(points, np.where(cramped, ears.round(7), np.inf).argmin(), axis=0)
    return points


def _radius_m(bar_mm: float, held_mm: float) -> float:
    return max(bend_radius_m(bar_mm, stirrup=True), (held_mm + bar_mm) / 2000)


def _hooked_rectangle(width_m: float, height_m: float, bar_mm: float, held_mm: float) -> Array:
    """The corners of a centred stirrup whose two 135° hooks wrap its top left corner."""
    x, y = (width_m - bar_mm / 1000) / 2, (height_m - bar_mm / 1000) / 2
    radius_m = _radius_m(bar_mm, held_mm)
    beyond_m = math.sqrt(2) * radius_m
    tail_m = (radius_m + beyond_m + stirrup_tail_m(bar_mm)) / math.sqrt(2)
    first, last = (-x - beyond_m, y), (-x, y + beyond_m)
    tails = [(a + tail_m, b - tail_m) for a, b in (first, last)]
    return np.array([tails[0], first, (x, y), (x, -y), (-x, -y), last, tails[1]])


def _centre_line(outside_m: Array, bar_mm: float) -> Array:
    """The corners of a bar that lies against the inside of a counter-clockwise outline."""
    points = bendable(outside_m, bar_mm)
    sides = np.roll(points, -1, axis=0) - points
    inward = turned(sides / np.hypot(*sides.T)[:, None], ACROSS_RAD)
    before = np.roll(inward, 1, axis=0)
    centre: Array = points + (inward + before) / (1 + (inward * before).sum(axis=1, keepdims=True)) * bar_mm / 2000
    return centre


def _lapped_pieces(ring_m: Array, bar_mm: float, overlap_m: float) -> list[Array]:
    """An even number of pieces that go round a ring, from the middle of its longest side. None ends at a bend."""
    lengths = np.hypot(*(np.roll(ring_m, -1, axis=0) - ring_m).T)
    round_m, clear_m = float(lengths.sum()), hook_leg_m(bar_mm)
    overlap_m = min(overlap_m, round_m / 2)  # a small link closes by going round its corners
    corners = np.tile(ring_m, (5, 1))
    stations = np.concatenate([[0], np.tile(lengths, 5).cumsum()[:-1]])
    longest = int(lengths.round(3).argmax())
    count = 2 * math.ceil(round_m / (STOCK_LENGTH_M - overlap_m - 4 * clear_m) / 2)
    joints = round_m + stations[longest] + lengths[longest] / 2 + np.linspace(0, round_m, count + 1)
    pieces = []
    for a, b in pairwise(joints):
        inside = stations[(stations > a - overlap_m / 2) & (stations < b + overlap_m / 2)]
        start, end = a - overlap_m / 2, b + overlap_m / 2
        if len(inside):  # run on, straight, past the first and the last bend
            k, j = np.searchsorted(stations, [inside[0], inside[-1]])
            start = max(min(start, inside[0] - clear_m), stations[k - 1])
            end = min(max(end, inside[-1] + clear_m), stations[j + 1])
        along = [start, *inside, end]
        pieces.append(np.column_stack([np.interp(along, stations, corners[:, axis]) for axis in (0, 1)]))
    return pieces
