"""Equilibrium of a cap on straight cuts in every direction (project rule, on statics).

Moments along x and y alone miss the twist of columns that stand on a diagonal, and the pull of a corner pile.
Arguments are those of `strut_tie`.
"""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.methods.concrete.strut_tie import hogging_moments, section_moments
from bim_fundacoes.model.plane import Array, chords, turned

_BESIDE_M = 0.002
_GRAZING = 0.1  # steel that crosses a cut by less than this cannot be what holds it
_SLIGHT_KNM = 0.5


@dataclass(frozen=True, eq=False)
class Cuts:
    """The largest moment on each cut, and a row per cut of what a unit force in each tie pulls across it."""

    moments_knm: Array
    pulls: Array

    def raised(self, ties_knm: Array, lengths_m: Array) -> tuple[float, float]:
        """A factor on the ties, or an addition to each, with which they hold every cut: whichever is less steel.

        Each tie is given as its force times the lever arm.
        """
        counts = (self.moments_knm > _SLIGHT_KNM) & (self.pulls.sum(axis=1) > _GRAZING)
        needed_knm, pulls = self.moments_knm[counts], self.pulls[counts]
        held_knm = pulls @ ties_knm
        factor = float((needed_knm / held_knm.clip(1e-9)).max(initial=1.0))
        added_knm = float(((needed_knm - held_knm) / pulls.sum(axis=1)).max(initial=0.0))
        by_factor = factor < 1e3 and (factor - 1) * (ties_knm @ lengths_m) <= added_knm * lengths_m.sum() + 1e-6
        return (round(factor, 6), 0.0) if by_factor else (1.0, round(added_knm, 3))


def _angles_rad(columns_m: Array) -> list[float]:
    """Closer under several columns, whose moment changes quickly with the direction."""
    return [math.radians(each) for each in range(0, 180, 15 if len(columns_m) == 1 else 3)]


def sagging_cuts(piles_m: Array, reactions_kn: Array, columns_m: Array, loads: Array, ends_m: Array) -> Cuts:
    """For ties between the pairs of points `ends_m`. Past the outer piles, those count that end on the last one."""
    lengths_m, moments, pulls = np.linalg.norm(ends_m[:, 1] - ends_m[:, 0], axis=1), [], []
    for angle in _angles_rad(columns_m):
        stations, each = section_moments(piles_m, reactions_kn, columns_m, loads, angle)
        first, last = np.sort(ends_m @ [math.cos(angle), math.sin(angle)], axis=1).T
        beside = np.concatenate([stations - _BESIDE_M, stations + _BESIDE_M])
        cuts = beside.clip(first.min() + _BESIDE_M, last.max() - _BESIDE_M)[:, None]
        moments.append(np.tile(each.max(axis=0), 2))
        pulls.append((last - first) / lengths_m * ((first < cuts) & (cuts < last)))
    return Cuts(np.concatenate(moments), np.vstack(pulls))


def hogging_cuts(piles_m: Array, reactions_kn: Array, columns_m: Array, loads: Array, outline_m: Array) -> Cuts:
    """For two even meshes, along x and y, on the skew cuts: each has the share of its bars that the cut meets."""
    across_m, moments, pulls = np.ptp(outline_m, axis=0)[::-1], [np.zeros(0)], [np.zeros((0, 2))]
    for angle in _angles_rad(columns_m):
        cosines = np.array([math.cos(angle), math.sin(angle)])
        if np.abs(cosines).min() > 1e-6:
            stations, each = hogging_moments(piles_m, reactions_kn, columns_m, loads, angle)
            if each.max() > _SLIGHT_KNM:
                cuts_m = np.nan_to_num(np.ptp(chords(turned(outline_m, math.pi / 2 - angle), stations), axis=1))
                moments.append(each)
                pulls.append(cuts_m[:, None] * cosines**2 / across_m)
    return Cuts(np.concatenate(moments), np.vstack(pulls))
