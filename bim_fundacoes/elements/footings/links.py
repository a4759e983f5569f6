"""The links of starters that stand near a footing's side, where no concrete keeps them from buckling outwards."""

import numpy as np

from bim_fundacoes.elements.fitting.moves import FARTHEST_M
from bim_fundacoes.elements.fitting.segments import is_flat
from bim_fundacoes.elements.footings.loaded import LoadedFooting
from bim_fundacoes.elements.footings.solid import runs_m
from bim_fundacoes.elements.starters import link_mm, link_outlines_m
from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import XY, as_outline

EXPOSED_M = 0.15
"""A link this near a side may not be left out (project rule)."""
_SHORTER_M = 0.005  # a link's sides are rounded down to the centimetre


def link_lanes_m(footing: LoadedFooting) -> list[list[XY]]:
    """By axis: between which distances from the footing's sides the links run along them. No leg may stand there."""
    concrete = footing.settings.concrete
    lanes: list[list[XY]] = [[], []]
    thick_m = link_mm(concrete.starter_bar_mm) / 1000 + _SHORTER_M
    for link in (link for seat in footing.seats for link in link_outlines_m(seat, concrete)):
        for axis, runs in enumerate(runs_m(footing.size_m, as_outline(link)).tolist()):
            across_m = float(np.ptp(link[:, axis]))
            lanes[axis] += [(at_m, at_m + thick_m) for run_m in runs for at_m in (run_m, run_m + across_m - thick_m)]
    return [sorted(each) for each in lanes]


def exposed_levels_m(size_m: XY, bars: tuple[Bar, ...]) -> list[tuple[str, float]]:
    """The mark and the level of each link near a side."""
    return [
        (bar.mark, place.z_m)
        for bar in bars
        if bar.role == "starter" and is_flat(bar)
        for place in bar.places
        if runs_m(size_m, as_outline(place.outward(bar.points_m)[:, :2])).min() < EXPOSED_M
    ]


def check_links(checks: Checklist, asked: list[tuple[str, float]], placed: list[tuple[str, float]]) -> None:
    """Of `exposed_levels_m`, before and after the bars are fitted. A link put above the column's base is lost."""
    if asked:
        tops_m = dict(sorted(asked))
        kept = sum(level_m <= tops_m[mark] + FARTHEST_M + 1e-3 for mark, level_m in placed)
        checks.add("footing_links", (len(asked), kept), "", "NBR 6118:2023, 18.4.3", "nnec ≤ nef", amax_m=EXPOSED_M)
