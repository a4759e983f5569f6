"""The ties of a cap, and how the general rule lays them: in bands over the rows, or in a net from pile to pile."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from bim_fundacoes.elements.caps.band_working import MomentLines, net_working, row_working
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.methods.concrete import skew_cuts, strut_tie
from bim_fundacoes.model.check import numbers
from bim_fundacoes.model.plane import XY, Array

_IN_ROW_M = 0.005
_Band = tuple[tuple[XY, XY], float, str, MomentLines]  # its ends, its force times the lever arm, and the case


@dataclass(frozen=True)
class Tie:
    """A band of bottom steel from the axis of one pile to that of another; a triangle's `radial` one, to the centre.

    `least_cm2` is its share of the least steel of a beam.
    Its force is the expression `terms`, with the definitions in `lines` and the numbers in `values`.
    """

    start_m: XY
    end_m: XY
    force_kn: float
    case: str
    radial: bool = False
    least_cm2: float = 0.0
    values: tuple[tuple[str, float], ...] = ()
    terms: str = ""
    lines: tuple[str, ...] = ()

    def crossing(self, axis: int) -> float:
        """The cosine at which it crosses the middle of the cap; 0 if it does not."""
        crosses = (self.start_m[axis] > 0.01) != (self.end_m[axis] > 0.01)
        return crosses * abs(self.end_m[axis] - self.start_m[axis]) / math.dist(self.start_m, self.end_m)

    def times(self, symbol: str, name: str, factor: float) -> "Tie":
        """With its force multiplied, and the factor among its terms and values."""
        if factor == 1:
            return self
        terms = f"{symbol}·({self.terms})" if " + " in self.terms else f"{symbol}·{self.terms}"
        return replace(self, force_kn=self.force_kn * factor, values=(*self.values, (name, factor)), terms=terms)

    def plus(self, symbol: str, name: str, force_kn: float) -> "Tie":
        """With a further force, which joins its terms and values."""
        if not force_kn:
            return self
        terms = f"{self.terms} + {symbol}" if self.terms else symbol
        return replace(self, force_kn=self.force_kn + force_kn, values=(*self.values, (name, force_kn)), terms=terms)


def pile_rows(piles_m: Array, axis: int) -> Array:
    """A mask for each row of two or more piles along an axis."""
    same = np.abs(piles_m[:, None, 1 - axis] - piles_m[:, 1 - axis]) < _IN_ROW_M
    return np.unique(same[same.sum(axis=1) > 1], axis=0).astype(float)


def row_ends(cap: LoadedCap, row: Array, axis: int) -> tuple[XY, XY]:
    members = sorted((pile for pile, held in zip(cap.piles, row, strict=True) if held), key=lambda pile: pile[axis])
    return members[0], members[-1]


def general_ties(cap: LoadedCap, lever_m: float) -> list[Tie]:
    """The bottom ties for the moments along x and y, raised until they hold every skew cut too."""
    piles = tuple((x, 0.0) for x, _ in cap.piles) if cap.in_line else cap.piles  # a row has one band, along its axis
    bands, factor, added_knm = _band_moments(replace(cap, piles=piles, height_m=0.0))
    ties = []
    for ends, knm, case, working in bands:
        values = working.values + numbers(band_md_knm=knm, z_m=lever_m)
        ties.append(Tie(*ends, knm / lever_m, case, values=values, terms="Md/z", lines=working.lines))
    return [tie.times("ko", "skew_factor", factor).plus("To", "skew_kn", added_knm / lever_m) for tie in ties]


def top_ties_kn(cap: LoadedCap, lever_m: float) -> tuple[float, float]:
    """The top ties along x and y, in all, for the hogging moments along those axes and on every skew cut."""
    along_x, along_y = _top_moments_knm(replace(cap, height_m=0.0))
    return along_x / lever_m, along_y / lever_m


@lru_cache(maxsize=64)
def _band_moments(cap: LoadedCap) -> tuple[list[_Band], float, float]:
    """With the factor and the addition of the skew cuts. No height enters, so all that are tried share the answer."""
    bands = _laid(cap)
    if cap.in_line:
        return bands, 1.0, 0.0
    ends_m, moments_knm = np.array([ends for ends, *_ in bands]), np.array([knm for _, knm, *_ in bands])
    cuts = skew_cuts.sagging_cuts(cap.piles_m, cap.reactions_kn, cap.blocks_m, cap.block_loads, ends_m)
    return bands, *cuts.raised(moments_knm, np.linalg.norm(ends_m[:, 1] - ends_m[:, 0], axis=1))


@lru_cache(maxsize=64)
def _top_moments_knm(cap: LoadedCap) -> list[float]:
    statics = (cap.piles_m, cap.reactions_kn, cap.blocks_m, cap.block_loads)
    if cap.in_line:
        return [strut_tie.hogging_knm(*statics, 0.0), 0.0]
    moments_knm = [strut_tie.hogging_knm(*statics, angle) for angle in (0.0, math.pi / 2)]
    factor, added_knm = skew_cuts.hogging_cuts(*statics, np.array(cap.outline_m)).raised(
        np.array(moments_knm), cap.size_m
    )
    return [factor * each + added_knm for each in moments_knm]


def _laid(cap: LoadedCap) -> list[_Band]:
    """Bands along the rows of piles; where they cannot all end on piles, a net of ties from pile to pile."""
    statics = (cap.piles_m, cap.reactions_kn, cap.blocks_m, cap.block_loads)
    rows = [pile_rows(cap.piles_m, axis) for axis in (0, 1)]
    if not all(_in_bands(cap.piles_m, rows[axis], axis) for axis in (0, 1)):
        scale = strut_tie.net_scale_kn(*statics)
        case, scale_kn = cap.cases[int(scale.argmax())], float(scale.max())
        net = net_working(cap, int(scale.argmax()), scale_kn)
        return [
            ((cap.piles[i], cap.piles[j]), scale_kn * share, case, replace(net, values=(*net.values, ("net_m", share))))
            for i, j, share in _net(cap.piles)
        ]
    return [band for axis in (0, 1) if len(rows[axis]) for band in _row_bands(cap, rows[axis], axis)]


def _row_bands(cap: LoadedCap, rows: Array, axis: int) -> Iterator[_Band]:
    """Under one column, mirrored rows get equal bands, so that the cage cannot be set the wrong way."""
    along_m, reactions_kn = cap.piles_m[:, axis], cap.reactions_kn
    stations_m, moments_knm = strut_tie.section_moments(
        cap.piles_m, reactions_kn, cap.blocks_m, cap.block_loads, axis * math.pi / 2
    )
    away = np.abs(rows @ cap.piles_m[:, 1 - axis] / rows.sum(axis=1))
    alike = np.abs(away[:, None] - away) < _IN_ROW_M if len(cap.blocks_m) == 1 else np.eye(len(rows), dtype=bool)
    shared = strut_tie.row_moments_knm(along_m, rows, reactions_kn, stations_m, moments_knm)
    for row, its, each in zip(rows, alike, (shared[:, None] * alike).max(axis=2).T, strict=True):
        case = int(each.argmax())
        working = row_working(along_m, rows, its, reactions_kn[case], (stations_m, moments_knm[case]))
        yield row_ends(cap, row, axis), float(each[case]), cap.cases[case], working


@lru_cache(maxsize=256)
def _net(piles: tuple[XY, ...]) -> list[tuple[int, int, float]]:
    return strut_tie.tie_net(np.array(piles))


def _in_bands(piles_m: Array, rows: Array, axis: int) -> bool:
    """Whether every pile that pushes along this axis is in a row that reaches both sides of the centroid."""
    along = piles_m[:, axis]
    straddles = all(along[row > 0].min() < 0 < along[row > 0].max() for row in rows)
    return straddles and bool((np.abs(along[rows.sum(axis=0) == 0]) < _IN_ROW_M).all())
