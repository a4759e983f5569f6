"""A bar exists once, as a 3D centre line with its repeats. Solid, drawing, cut length and mass all derive from it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from bim_fundacoes.model.plane import XYZ, Array, Frame

STEEL_KG_M3 = 7850.0  # NBR 7480
STOCK_LENGTH_M = 12.0
_SAME_POINT_M = 5e-4

Role = Literal[
    "tie",  # a cap's main bars, in bands over the piles
    "mesh",  # a cap's bottom distribution bars; their legs, if they have any, are the suspension steel
    "suspension",  # C-shaped hangers round the faces of a cap whose mesh has no legs
    "top",  # top bars of a cap, a footing or a beam: the main steel of a strap
    "bottom",  # bottom bars of a beam or a footing
    "skin",  # side bars (pele)
    "stirrup",  # closed and vertical
    "hoop",  # closed and horizontal: splitting, corbel and cage hoops
    "longitudinal",  # a cage's bars
    "starter",  # a column's starters (arranques) and their links
]


def bar_area_cm2(diameter_mm: float) -> float:
    """Nominal area of one bar."""
    return math.pi * diameter_mm**2 / 400


def steel_mass_kg(*, area_cm2: float, length_m: float) -> float:
    """Net mass of a length of steel."""
    return STEEL_KG_M3 * area_cm2 / 1e4 * length_m


@dataclass(frozen=True, kw_only=True)
class Spiral:
    """A helix of whole `turns` about the z axis, from `top_m` down, with `closed_turns` more lying flat at each end."""

    radius_m: float
    top_m: float
    height_m: float
    turns: int
    closed_turns: float = 1.5

    @property
    def length_m(self) -> float:
        round_m = math.tau * self.radius_m
        return math.hypot(self.turns * round_m, self.height_m) + 2 * self.closed_turns * round_m


@dataclass(frozen=True)
class Bar:
    """One mark (posição) of CA-50 steel.

    `points_m` are the corners where the straight parts of the centre line would meet; each is rounded with
    `bend_radius_m`, measured to the centre line. `places` put one copy each in the element's frame.
    A bent bar lies in its own x-z plane when upright and in its x-y plane when flat. A `ring` is a circular
    hoop of radius `bend_radius_m` whose ends overlap. `spacing_m` is the c/ of the call-out, if it has one.

    A `spiral` is one bar, wound from a coil: `count` is 1 and `length_m` is the whole of it. Its `points_m` are a
    single falling turn and its `places` stack that turn end to end, so that it is as light to model as hoops are.
    The closed turns at its ends are in its length and its mass only.
    """

    mark: str
    role: Role
    diameter_mm: float
    points_m: tuple[XYZ, ...]
    bend_radius_m: float
    places: tuple[Frame, ...]
    spacing_m: float | None = None
    ring: bool = False
    spiral: Spiral | None = None

    @property
    def count(self) -> int:
        return 1 if self.spiral else len(self.places)

    @cached_property
    def _turns_rad(self) -> Array:
        """The angle turned at each point; 0 at both ends."""
        steps = np.diff(self.points_m, axis=0)
        steps /= np.linalg.norm(steps, axis=1, keepdims=True)
        return np.pad(np.arccos(np.clip((steps[:-1] * steps[1:]).sum(axis=1), -1, 1)), 1)

    @cached_property
    def straights_m(self) -> Array:
        """The straight length of each leg, between its bends. Negative where two bends do not fit."""
        taken = self.bend_radius_m * np.tan(self._turns_rad / 2)
        lengths: Array = np.linalg.norm(np.diff(self.points_m, axis=0), axis=1)
        return lengths - taken[:-1] - taken[1:]

    @cached_property
    def length_m(self) -> float:
        """Cut length of one bar, along its axis."""
        if self.spiral:
            return self.spiral.length_m
        return float(self.straights_m.sum() + self.bend_radius_m * self._turns_rad.sum())

    @property
    def legs_m(self) -> tuple[float, ...]:
        """Each leg measured outside to outside, as the bender reads it."""
        outer_m = self.bend_radius_m + self.diameter_mm / 2000
        added = outer_m * np.tan(np.minimum(self._turns_rad, math.pi / 2) / 2)
        return tuple((self.straights_m + added[:-1] + added[1:]).tolist())

    @property
    def mass_kg(self) -> float:
        """Net mass of all the copies."""
        return steel_mass_kg(area_cm2=bar_area_cm2(self.diameter_mm), length_m=self.count * self.length_m)

    def centre_line_m(self, step_deg: float = 30.0) -> Array:
        """The centre line in the bar's own axes, with each bend as chords of at most `step_deg`."""
        bends = self._bends_m(lambda turn: math.ceil(math.degrees(turn) / step_deg - 1e-3))
        path = np.vstack([self.points_m[0], *bends, self.points_m[-1]])
        distinct: Array = path[np.r_[True, np.linalg.norm(np.diff(path, axis=0), axis=1) > _SAME_POINT_M]]
        return distinct

    def lines_and_arcs_m(self) -> tuple[Array, list[tuple[int, ...]]]:
        """The exact centre line: its points, and the indices of each straight (two) and of each bend (three)."""
        points = [np.array(self.points_m[0])]
        pieces: list[tuple[int, ...]] = []
        for start, *rest in (*self._bends_m(lambda _: 2), np.array(self.points_m[-1:])):
            for new in ([start], rest):
                if new and math.dist(points[-1], new[0]) > _SAME_POINT_M:
                    pieces.append(tuple(range(len(points) - 1, len(points) + len(new))))
                    points += new
        return np.array(points), pieces

    def _bends_m(self, chords: Callable[[float], int]) -> Iterator[Array]:
        """Points along each bend, ends included; `chords` gives the number of steps for an angle turned."""
        points = np.array(self.points_m)
        for before, corner, after, turn in zip(points, points[1:], points[2:], self._turns_rad[1:], strict=False):
            if turn < 1e-6:
                continue
            along = (corner - before) / np.linalg.norm(corner - before)
            inward = after - corner - along * ((after - corner) @ along)
            inward /= np.linalg.norm(inward)
            start = corner - along * self.bend_radius_m * math.tan(turn / 2)
            angles = np.linspace(0, turn, chords(turn) + 1)[:, None]
            yield start + self.bend_radius_m * (along * np.sin(angles) + inward * (1 - np.cos(angles)))
