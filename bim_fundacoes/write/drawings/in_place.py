"""Bars where they lie in the concrete: projected on a view, or cut by a section."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import XYZ, Array, Frame, turned
from bim_fundacoes.write.drawings.sketch import Layer
from bim_fundacoes.write.drawings.view import View

X, Y, Z = 0, 1, 2
BAND_GAP = 1.9  # in spacings: a bar that was slid aside leaves a smaller gap
_SAME_LAYER_M = 0.005
_IN_PLANE_M = 0.02  # a bar that strays no more than this from a plane runs along it
_ALONGSIDE_M = 0.035  # bars this close to one another are wired together, and show in the same section
_LEAST_DOT_MM = 0.3
_OWN = Frame()


@dataclass(frozen=True)
class Copies:
    """The copies of one mark that are turned `angle_rad`: the centre line, and where each copy moves it."""

    bar: Bar
    line_m: Array
    offsets_m: Array
    angle_rad: float

    @cached_property
    def lines_m(self) -> Array:
        """Indexed by copy, point and axis."""
        return self.line_m + self.offsets_m[:, None]

    @cached_property
    def _extents_m(self) -> list[float]:
        return [max(values) - min(values) for values in self.line_m.T.tolist()]

    def extent_m(self, axis: int) -> float:
        """How far one copy reaches along an axis."""
        return self._extents_m[axis]

    def middles_m(self, axis: int) -> Array:
        middles: Array = self.offsets_m[:, axis] + self.line_m[:, axis].min() + self.extent_m(axis) / 2
        return middles


@dataclass(frozen=True)
class Seen:
    """A mark in a section, in paper millimetres: the dots where it is cut, or else its copy furthest right."""

    bar: Bar
    points_mm: Array
    cut: bool


def copies_of(bars: Iterable[Bar], frame: Frame = _OWN) -> list[Copies]:
    """`frame` is that of the bars' element, in the axes that they are wanted in."""
    found = []
    for bar in bars:
        line_m = centre_line_m(bar.points_m, bar.bend_radius_m, 15 if bar.ring else 45)
        by_angle = defaultdict(list)
        for place in bar.places:
            by_angle[round((place.angle_rad + frame.angle_rad) % math.tau, 6)].append((place.x_m, place.y_m, place.z_m))
        found += [Copies(bar, turned(line_m, angle), frame.outward(at), angle) for angle, at in by_angle.items()]
    return found


@lru_cache(maxsize=4096)
def centre_line_m(points_m: tuple[XYZ, ...], bend_radius_m: float, step_deg: float) -> Array:
    """That of any bar of this shape, of which a job has few."""
    return Bar("", "tie", 0.0, points_m, bend_radius_m, ()).centre_line_m(step_deg)


def half_cm(length_m: float) -> float:
    """To the nearest half centimetre, which is as closely as a bar is placed."""
    return round(2 * float(length_m) + 1e-4, 2) / 2


def layers_m(bars: Iterable[Copies]) -> Array:
    """The levels on which bars lie, from the lowest up."""
    levels_m = np.sort([level_m for copies in bars for level_m in copies.lines_m[..., Z].min(axis=1)])
    found: Array = levels_m[np.diff(levels_m, prepend=-np.inf) > _SAME_LAYER_M]
    return found


def layer_numbers(layers: Sequence[float], lines_m: Array) -> list[int]:
    """Which of the levels `layers` each line lies on, counted from 1."""
    numbers: list[int] = np.searchsorted(layers, lines_m[..., Z].min(axis=1) + 1e-9).tolist()
    return numbers


class BarPen:
    """Draws bars on a view whose horizontal and vertical are two of the element's axes, and no line twice."""

    def __init__(self, view: View, axes: tuple[int, int], main: Collection[str] = ()) -> None:
        """Bars of the roles `main` are drawn heavier."""
        self._view, self._axes, self._main = view, list(axes), main
        self._drawn: set[bytes] = set()

    def project(self, copies: Copies) -> Array:
        """Draw every copy, and return their lines on paper."""
        lines_mm = self.lines_mm(copies)
        self.draw(copies.bar, lines_mm)
        return lines_mm

    def lines_mm(self, copies: Copies) -> Array:
        line_mm = _without_depth(self._view.mm(copies.line_m[:, self._axes]))
        return line_mm + self._view.mm(copies.offsets_m[:, self._axes])[:, None]

    def draw(self, bar: Bar, lines_mm: Array) -> None:
        if lines_mm.shape[1] == 1:
            self.dots(bar, lines_mm[:, 0])
            return
        for line_mm, rounded_mm in zip(lines_mm, lines_mm.round(1) + 0.0, strict=True):
            if (key := rounded_mm.tobytes()) not in self._drawn:
                self._drawn.add(key)
                self._view.path(line_mm, self._layer(bar))

    def dots(self, bar: Bar, centres_mm: Array) -> None:
        radius_mm = max(bar.diameter_mm / 2 / self._view.scale, _LEAST_DOT_MM)
        self._view.dots(sorted(set(map(tuple, centres_mm.round(2).tolist()))), radius_mm, self._layer(bar))

    def section(self, bars: Sequence[Copies], at_m: float) -> list[Seen]:
        """Bars through the plane as dots, and of those along it the nearest of each role."""
        depth = 3 - sum(self._axes)
        along = [copies for copies in bars if copies.extent_m(depth) <= _IN_PLANE_M]
        offs_m, seen = [abs(copies.middles_m(depth) - at_m) for copies in along], []
        nearest_m: dict[str, float] = {}
        for copies, off_m in zip(along, offs_m, strict=True):
            nearest_m[copies.bar.role] = min(nearest_m.get(copies.bar.role, math.inf), off_m.min())
        for copies, off_m in zip(along, offs_m, strict=True):
            near = off_m <= nearest_m[copies.bar.role] + _ALONGSIDE_M
            if near.any():
                lines_mm = self.project(replace(copies, offsets_m=copies.offsets_m[near]))
                seen.append(Seen(copies.bar, lines_mm[lines_mm[..., 0].max(axis=1).argmax()], False))
        for copies in bars:
            if copies.extent_m(depth) > _IN_PLANE_M and len(points_m := _crossings(copies.lines_m, depth, at_m)):
                centres_mm = self._view.mm(points_m[:, self._axes])
                self.dots(copies.bar, centres_mm)
                if copies.bar.role == "stirrup":  # its legs, beyond the plane
                    self.project(copies)
                seen.append(Seen(copies.bar, centres_mm, True))
        return seen

    def _layer(self, bar: Bar) -> Layer:
        return Layer.MAIN_BAR_IN_PLACE if bar.role in self._main else Layer.BAR_IN_PLACE


def _crossings(lines_m: Array, axis: int, at_m: float) -> Array:
    start, end = lines_m[:, :-1].reshape(-1, 3), lines_m[:, 1:].reshape(-1, 3)
    cut = (start[:, axis] > at_m) != (end[:, axis] > at_m)
    start, end = start[cut], end[cut]
    points: Array = start + (end - start) * ((at_m - start[:, axis]) / (end[:, axis] - start[:, axis]))[:, None]
    return points


def _without_depth(line_mm: Array) -> Array:
    """A bar seen edge on as its two ends, and one seen end on as a point."""
    start = line_mm[np.linalg.norm(line_mm - line_mm[0], axis=1).argmax()]
    reach = line_mm - start
    far = reach[np.linalg.norm(reach, axis=1).argmax()]
    length = np.linalg.norm(far)
    if length < 0.05:
        return line_mm[:1]
    return np.array([start, start + far]) if abs(reach @ (far[1], -far[0])).max() < 0.05 * length else line_mm
