"""Pile patterns, in units of the spacing, about their centroid and longest along x. The nearest piles are 1 apart."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from bim_fundacoes.model.cap_settings import PatternName
from bim_fundacoes.model.plane import Array, turned

MOST_PILES = 100
RINGS: frozenset[PatternName] = frozenset(("5pent", "5+1", "6hex"))
_FEWEST_UNNAMED = 8  # smaller grids and staggered rows have names of their own
_RISE = math.sqrt(3) / 2
_SLIMMEST = 3.0  # length over width of a large group


@dataclass(frozen=True, eq=False)
class Pattern:
    """`turn_rad` is the least quarter, half or whole turn that leaves it the same.

    One that is `in_metres` has piles that were placed one by one, whatever their spacing.
    """

    name: PatternName
    points: Array
    turn_rad: float
    in_metres: bool = False

    @property
    def count(self) -> int:
        return len(self.points)


def _pattern(name: PatternName, points: Array) -> Pattern:
    def same(other: Array) -> bool:
        return bool(np.abs(points[:, None] - other).sum(axis=2).min(axis=1).max() < 1e-9)

    turn_rad = math.pi / 2 if same(points[:, ::-1] * [-1, 1]) else math.pi if same(-points) else math.tau
    return Pattern(name, points, turn_rad)


def _rows(name: PatternName, *counts: int, pitch: float = 1.0, rise: float = 1.0) -> Pattern:
    """Centred rows along x, with these numbers of piles."""
    points = np.array([((k - (n - 1) / 2) * pitch, row * rise) for row, n in enumerate(counts) for k in range(n)])
    return _pattern(name, points - points.mean(axis=0))


def _polygon(name: PatternName, corners: int, *, centre: bool = False) -> Pattern:
    """With one side along x. A centre pile pushes the corners out until it too keeps the spacing."""
    radius = max(1 / (2 * math.sin(math.pi / corners)), float(centre))
    points = [turned((0.0, -radius), (k + 0.5) * math.tau / corners) for k in range(corners)]
    return _pattern(name, np.array(points + [np.zeros(2)] * centre).round(12) + 0.0)


def _staggered(longest: int, rows: int, *, long_first: bool = True) -> list[int]:
    return [longest - (row % 2 == long_first) for row in range(rows)]


@cache
def patterns() -> tuple[Pattern, ...]:
    """Rows, polygons and the trapezium, full grids, and symmetric staggered rows; by number of piles."""
    diagonal = {"pitch": math.sqrt(2), "rise": math.sqrt(0.5)}
    found = [_rows("1", 1), _rows("2", 2), _rows("3line", 3), _rows("4line", 4), _rows("3", 2, 1, rise=_RISE)]
    found += [_rows("4", 2, 2), _rows("5trap", 3, 2, rise=_RISE)]
    found += [_rows("4+1rect", 2, 1, 2, pitch=math.sqrt(3), rise=0.5), _rows("4+1", 2, 1, 2, **diagonal)]
    found += [_rows("6rect", 3, 3), _rows("6+1", 2, 3, 2, rise=_RISE)]
    found += [_polygon("5pent", 5), _polygon("5+1", 5, centre=True), _polygon("6hex", 6)]
    found += [_rows("staggered", *_staggered(3, rows), **diagonal) for rows in (3, 5)]
    large = []
    for rows in range(2, 11):
        for longest in range(2, 13):
            if rows <= longest <= _SLIMMEST * rows:
                large.append(_rows("grid", *[longest] * rows))
            if rows % 2 and max(3, 0.8 * rows) <= longest <= _SLIMMEST * rows:
                for first in (True, False):
                    large.append(_rows("staggered", *_staggered(longest, rows, long_first=first), rise=_RISE))
    found += [each for each in large if _FEWEST_UNNAMED <= each.count <= MOST_PILES]
    return tuple(sorted(found, key=lambda each: each.count))


@cache
def patterns_from(least: int, extra: int, names: frozenset[PatternName]) -> tuple[Pattern, ...]:
    """Those of these names with `least` piles and up to `extra` more (more still if large); else the next smallest."""
    enough = [each for each in patterns() if each.count >= least and each.name in names]
    most = max([least + max(extra, extra * least // 8), *(each.count for each in enough[:1])])
    return tuple(each for each in enough if each.count <= most)
