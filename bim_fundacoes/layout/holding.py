"""In which plan directions a cap is kept from tilting by its piles, by beams, or by neither."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import pdist

from bim_fundacoes.elements.loaded_piles import Hold
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import Array

LEAST_RESTRAINT = 0.5
"""A row is tied by a beam at 30° or more to it; see `restraint`."""

_THINNEST_UNTIED_M = 0.30  # NBR 6122:2010, 8.5.6


def restraint(free: Array, directions: ArrayLike) -> Array:
    """How well beams in these directions hold each direction that the piles do not: 1 for a beam square to it."""
    held = free @ np.reshape(directions, (-1, 2)).T
    return np.array(np.sqrt(np.linalg.eigvalsh(held @ held.T).clip(0)))


def needs_ties(size: PileSize, rules: Beams) -> bool:
    """Whether one pile or one row of this size may not be left to take moments in bending."""
    return rules.tie_caps or size.diameter_m < _THINNEST_UNTIED_M


@dataclass(frozen=True, eq=False)
class Holding:
    """Two directions at right angles, the rows of `axes`, with the hold on the piles' heads in each."""

    axes: Array
    holds: tuple[Hold, Hold]

    @property
    def tied(self) -> Array:
        """The rows of `axes` in which beams take the moment that the piles cannot."""
        return self.axes[[hold.spacing_m is None and hold.tied for hold in self.holds]]

    @property
    def loose(self) -> Array:
        """1 for a direction in which only the piles' bending is left to take it, else 0."""
        return np.array([hold.spacing_m is None and not hold.tied for hold in self.holds], float)


def holds_of(piles_m: ArrayLike, free_count: int, tied: tuple[bool, bool]) -> tuple[Hold, Hold]:
    """Of piles that take no moment in the last `free_count` of the two directions."""
    spacing_m = round(float(pdist(np.asarray(piles_m)).min()), 3) if free_count < 2 else None
    return Hold(spacing_m, tied[0]), Hold(None if free_count else spacing_m, tied[1])


def holding(piles_m: ArrayLike, free: Array, directions: Array) -> Holding:
    """The axes run along and across a row; for one pile, as its beams hold it best and worst; else as the cap's."""
    axes = np.eye(2)
    if len(free) == 1:
        axes = np.array([free[0, ::-1] * [1, -1], free[0]])
    elif len(free) == 2:
        strengths, vectors = np.linalg.eigh(directions.T @ directions)
        axes = vectors.T[::-1] if np.ptp(strengths) > 1e-4 else axes
    first, second = (np.linalg.norm(axes @ directions.T, axis=1).round(6) >= LEAST_RESTRAINT).tolist()
    return Holding(axes, holds_of(piles_m, len(free), (first, second)))
