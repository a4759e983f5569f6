"""Pile patterns, in units of the spacing, about their centroid and longest along x. The nearest piles are 1 apart."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from bim_fundacoes.model.plane import Array

MOST_PILES = 100
_RISE = math.sqrt(3) / 2
_SLIMMEST = 3.0  # length over width of a large group


@dataclass(frozen=True, eq=False)
class Pattern:
    """`turn_rad` is the least quarter, half or whole turn that leaves it the same."""

    points: Array
    turn_rad: float

    @property
    def count(self) -> int:
        return len(self.points)


def _rows(*counts: int, pitch: float = 1.0, rise: float = 1.0) -> Pattern:
    """Centred rows along x, with these numbers of piles."""
    points = np.array([((k - (n - 1) / 2) * pitch, row * rise) for row, n in enumerate(counts) for k in range(n)])
    points -= points.mean(axis=0)

    def same(other: Array) -> bool:
        return bool(np.abs(points[:, None] - other).sum(axis=2).min(axis=1).max() < 1e-9)

    return Pattern(points, math.pi / 2 if same(points[:, ::-1] * [-1, 1]) else math.pi if same(-points) else math.tau)


def _staggered(longest: int, rows: int, *, long_first: bool = True) -> list[int]:
    return [longest - (row % 2 == long_first) for row in range(rows)]


@cache
def patterns() -> tuple[Pattern, ...]:
    """Rows, the triangle and the trapezium, full grids, and symmetric staggered rows; by number of piles."""
    diagonal = {"pitch": math.sqrt(2), "rise": math.sqrt(0.5)}
    found = [_rows(n) for n in (1, 2, 3, 4)]
    found += [_rows(2, 1, rise=_RISE), _rows(3, 2, rise=_RISE), _rows(2, 1, 2, pitch=math.sqrt(3), rise=0.5)]
    found += [_rows(*_staggered(n, rows), **diagonal) for n, rows in ((2, 3), (3, 3), (3, 5))]
    for rows in range(2, 11):
        for longest in range(2, 13):
            if rows <= longest <= _SLIMMEST * rows:
                found.append(_rows(*[longest] * rows))
            if rows % 2 and max(3, 0.8 * rows) <= longest <= _SLIMMEST * rows:
                found += [_rows(*_staggered(longest, rows, long_first=first), rise=_RISE) for first in (True, False)]
    return tuple(sorted((each for each in found if each.count <= MOST_PILES), key=lambda each: each.count))
