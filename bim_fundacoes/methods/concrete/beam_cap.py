"""A cap taken as a beam each way (CEB 1970): the forces at its two reference sections, and that code's own limits.

Each function looks at the +x side of one column; mirror or turn the cap for the others.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from bim_fundacoes.methods.concrete.materials import GAMMA_C
from bim_fundacoes.methods.concrete.strut_tie import beyond_cuts
from bim_fundacoes.model.plane import Array

REACH_HEIGHTS = (0.5, 1.5)  # the range of c0/h (unconfirmed)


def sections_m(*, side_m: float, d_m: float) -> tuple[float, float]:
    """From the column's centre to the bending section, 0.15·a inside its face, and to the shear section."""
    return 0.35 * side_m, (side_m + d_m) / 2


@dataclass(frozen=True, eq=False)
class Beyond:
    """What acts beyond a section, by case: its piles, less the cap's own weight and the other columns."""

    piles: Array
    weight: Array
    columns: Array

    @property
    def net(self) -> Array:
        return self.piles - self.weight - self.columns


@dataclass(frozen=True, eq=False, kw_only=True)
class Span:
    """A cap seen along x. Its weight is spread over its outline, and the reactions include it.

    `others_m` has a row (x, side) for each other column, and `others` their (N, Sx) in each case.
    """

    outline_m: Array
    piles_m: Array
    pile_m: float
    reactions_kn: Array
    weight_kpa: Array
    others_m: Array
    others: Array

    def moment_knm(self, x_m: float) -> Beyond:
        """Sagging is positive."""
        piles = self.reactions_kn @ np.clip(self.piles_m - x_m, 0, None)
        return Beyond(piles, self.weight_kpa * self._plan(x_m)[1], self._columns(x_m)[1])

    def shear_kn(self, x_m: float) -> Beyond:
        """A pile that the section cuts counts in proportion."""
        piles = self.reactions_kn @ pile_shares(self.piles_m - x_m, self.pile_m)
        return Beyond(piles, self.weight_kpa * self._plan(x_m)[0], self._columns(x_m)[0])

    def _plan(self, x_m: float) -> tuple[float, float]:
        """The area beyond a section, and its first moment about it."""
        far_m = float(np.abs(self.outline_m).max()) + abs(x_m) + 1
        part = shapely.clip_by_rect(shapely.Polygon(self.outline_m), x_m, -far_m, far_m, far_m)
        return (part.area, part.area * (part.centroid.x - x_m)) if part.area else (0.0, 0.0)

    def _columns(self, x_m: float) -> tuple[Array, Array]:
        cuts, sides = x_m - self.others_m[:, :1], self.others_m[:, 1:]
        force, moment = beyond_cuts(cuts, sides, self.others[..., 0], self.others[..., 1])
        return force[:, 0], moment[:, 0]


def pile_shares(beyond_m: Array, pile_m: float) -> Array:
    """How much of its reaction a pile whose axis is so far beyond a section adds to the shear there."""
    return np.clip(beyond_m / pile_m + 0.5, 0, 1)


def in_range(*, c0_m: float, h_m: float) -> bool:
    """`c0_m` is from the column's face to the axis of the farthest pile."""
    return REACH_HEIGHTS[0] * h_m - 1e-4 <= c0_m <= REACH_HEIGHTS[1] * h_m + 1e-4


def shear_limit_kn(*, c0_m: float, b2_m: float, d_m: float, fck_mpa: float) -> float:
    """At the shear section, over the width b2 = column + d. CEB 1970 (unconfirmed)."""
    return 790 / GAMMA_C * (1 - c0_m / (5 * d_m)) * b2_m * d_m * math.sqrt(fck_mpa)


def corner_limit_kn(*, pile_m: float, d_m: float, fck_mpa: float) -> float:
    """The largest reaction of a corner pile. CEB 1970 (unconfirmed)."""
    return 380 / GAMMA_C * (pile_m + d_m) * d_m * math.sqrt(fck_mpa)
