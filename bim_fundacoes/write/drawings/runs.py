"""Straight bars in a plan, gathered into the runs that one label can count."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import Array
from bim_fundacoes.write.drawings.in_place import BAND_GAP
from bim_fundacoes.write.drawings.labels import Side
from bim_fundacoes.write.drawings.lettering import cm

_PARTED_GAP = 1.33  # in spacings, where a bar of another mark lies in the gap
_COUNTED_GAPS = (2.3, 1.3)  # in least gaps: wider than one empty place in a band; or else between close, equal bands
_WIDEST_COUNTED_M = 0.35
_EVEN_M = 0.002
_MERGING_MM = 1.0  # on paper: bars drawn closer than this run into one black patch
_IN_FROM_END_MM = 22.0
_LEAST_DENSE = 8  # fewer may be the pieces of one lapped bar
_MOST_ALIKE = 3  # equal runs that are labelled one by one


@dataclass(frozen=True)
class Straight:
    """One bar that is a line from above, on paper. Layers count from 1."""

    bar: Bar
    side: Side
    line_mm: Array
    layer: int

    @cached_property
    def _angle_rad(self) -> float:
        (x0, y0), (x1, y1) = self.line_mm
        return (math.atan2(y1 - y0, x1 - x0) + 0.005) % math.pi - 0.005

    @property
    def heading_deg(self) -> int:
        return round(math.degrees(self._angle_rad) + 0.01)

    @cached_property
    def across_mm(self) -> float:
        return float(self.line_mm[0] @ (-math.sin(self._angle_rad), math.cos(self._angle_rad)))


def labelled_runs(bars: Sequence[Straight], mm_per_m: float, *, layered: bool) -> Iterator[tuple[list[Straight], str]]:
    """Each run with its label, as "5 N1 c/11,5 (2ª)". Many equal ones share one, as "7 faixas de 5 N1 c/11,5 (2ª)"."""
    alike: dict[tuple[str, int, int], list[Straight]] = defaultdict(list)
    for each in sorted(bars, key=lambda each: each.across_mm):
        alike[each.bar.mark, each.heading_deg, each.layer].append(each)
    for own in alike.values():
        splits = [_split(own, bars, mm_per_m, counted_gap) for counted_gap in _COUNTED_GAPS]
        equal = (runs for runs in splits if len(runs) > 1 and len({_label(run, mm_per_m) for run in runs}) == 1)
        runs = next(equal, splits[0])
        labels = [_label(run, mm_per_m) + f" ({run[0].layer}ª)" * layered for run in runs]
        if len(runs) > _MOST_ALIKE and len(set(labels)) == 1 and len(runs[0]) > 1:
            yield [each for run in runs for each in run], f"{len(runs)} faixas de {labels[0]}"
        else:
            yield from zip(runs, labels, strict=True)


def _split(own: list[Straight], bars: Sequence[Straight], mm_per_m: float, counted_gap: float) -> list[list[Straight]]:
    """Parallel bars of one mark and layer, in order across, parted at each wide gap."""
    bar, heading_deg, across_mm = own[0].bar, own[0].heading_deg, [each.across_mm for each in own]
    gaps_m = np.diff(across_mm) / mm_per_m
    if bar.spacing_m:
        others = (each for each in bars if each.bar is not bar and each.bar.role == bar.role)
        others_mm = sorted(each.across_mm for each in others if each.heading_deg == heading_deg)
        parted = np.diff(np.searchsorted(others_mm, across_mm)) > 0
        wide = gaps_m > bar.spacing_m * np.where(parted, _PARTED_GAP, BAND_GAP)
    else:
        beside_m = gaps_m[gaps_m > bar.diameter_mm / 1000 + _EVEN_M]  # the pieces of a lapped bar touch
        wide = gaps_m > min(counted_gap * beside_m.min(initial=np.inf), _WIDEST_COUNTED_M)
    return [own[start:end] for start, end in itertools.pairwise([0, *(np.flatnonzero(wide) + 1).tolist(), len(own)])]


def thinned(run: Sequence[Straight], mm_per_m: float) -> tuple[list[Straight], list[Array]]:
    """The bars of a run to draw; and a line across each band so dense that only its first and last bar are drawn."""
    across_mm = np.array([each.across_mm for each in run])
    beside_mm = (run[0].bar.diameter_mm / 1000 + _EVEN_M) * mm_per_m
    kept, lines_mm = [], []
    breaks = np.flatnonzero(np.diff(across_mm) >= 2 * _MERGING_MM)  # one empty place does not end a band
    for band in np.split(np.arange(len(run)), breaks + 1):
        edges = band[[0, -1]]
        dense = len(band) >= _LEAST_DENSE and np.median(np.diff(across_mm[band])) < _MERGING_MM
        kept += [run[at] for at in band if not dense or abs(across_mm[edges] - across_mm[at]).min() < beside_mm]
        if dense:
            start, end = sorted(run[edges[0]].line_mm.tolist(), key=sum)
            along = np.subtract(end, start) / math.dist(start, end)
            at, step = end - _IN_FROM_END_MM * along, run[edges[1]].line_mm[0] - start
            lines_mm.append(np.array([at, at + step - (step @ along) * along]))
    return kept, lines_mm


def even_gap_m(gaps_m: Array) -> float | None:
    """The gap between some bars, if it is the same all along."""
    return float(gaps_m.mean()) if len(gaps_m) and np.ptp(gaps_m) < _EVEN_M < gaps_m.min() else None


def _label(run: Sequence[Straight], mm_per_m: float) -> str:
    """A counted band is given its spacing, if that is even."""
    bar, gaps_m = run[0].bar, np.diff([each.across_mm for each in run]) / mm_per_m
    spacing_m = (bar.spacing_m or even_gap_m(gaps_m)) if len(gaps_m) else None
    return f"{len(run)} {bar.mark}" + (f" c/{cm(spacing_m)}" if spacing_m else "")
