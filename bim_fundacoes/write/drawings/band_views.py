"""The sections of a cap's bands of skew ties: along them, with their hooks, and across them, with their layers."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bim_fundacoes.model.plane import Array, chords
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.in_place import BarPen, X, Y, Z, half_cm, layer_numbers
from bim_fundacoes.write.drawings.labels import Tag, rail
from bim_fundacoes.write.drawings.lettering import cm, listed, natural_order
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.pile_heads import draw_heads
from bim_fundacoes.write.drawings.runs import even_gap_m
from bim_fundacoes.write.drawings.sketch import Layer, Sketch, Text
from bim_fundacoes.write.drawings.tie_bands import Band
from bim_fundacoes.write.drawings.view import DIMENSION_ROW_MM

_SECTION_SCALE = 10
_ALIKE_M, _ON_AXIS_M = 0.022, 0.002
_OVER_BARS_MM = 3.0
_STACKED = 3  # sections under one title
HOW_TO_READ = "As faixas são vistas de fora do bloco; nas suas seções, o centro do bloco fica à direita."


class _Row(NamedTuple):
    """How far each bar of one mark goes beyond the end piles, in some bands."""

    mark: str
    names: tuple[str, ...]
    ends_m: Array


def band_views(bands: Sequence[Band], scale: int, layers: Sequence[float]) -> Iterator[Sketch]:
    """A section across each band; and sections along them, one for those on equally spaced piles."""
    distinct = list({band.name: band for band in bands}.values())
    size = math.ceil(len(distinct) / math.ceil(len(distinct) / _STACKED or 1)) or 1
    for at in range(0, len(distinct), size):
        *upper, last = (_across(band, layers) for band in distinct[at : at + size])
        yield stacked([*upper, last.titled("SEÇÕES DAS FAIXAS")], 5, in_line=True)
    shared: dict[tuple[float, ...], list[Band]] = defaultdict(list)
    for band in distinct:
        shared[tuple(map(half_cm, np.diff(band.piles_m)))].append(band)
    for own in shared.values():
        shown = max(own, key=lambda band: (len(band.beyond_m), abs(math.sin(2 * band.angle_rad)) > 0.1))
        yield _along(shown, own, scale).titled(f"AO LONGO DE {shown.name}")


def _along(band: Band, alike: Sequence[Band], scale: int) -> DetailView:
    """The foot of the cap under one band, from outside; and under it, where the bars end in all that are `alike`."""
    view, floor_m = DetailView(scale), -band.under.cap.height_m
    outline_m = band.under.outline_m
    left_m, right_m = chords(outline_m, [band.at_m])[0]
    if np.isnan(left_m):  # a given cap that misses its piles
        left_m, right_m = outline_m[:, X].min(), outline_m[:, X].max()
    top_m = max(copies.lines_m[..., Z].max() for copies in band.bars) + _OVER_BARS_MM / view.mm_per_m
    view.line([(left_m, top_m), (left_m, floor_m), (right_m, floor_m), (right_m, top_m)], Layer.CAP)
    draw_heads(view, band.under, X, band.at_m, (left_m, right_m))
    pen = BarPen(view, (X, Z), ["tie"])
    for copies in band.bars:
        pen.project(copies)
    for at_m in band.piles_m:
        view.line([(at_m, top_m), (at_m, view.box.bottom / view.mm_per_m)], Layer.AXIS)
    edge_m, piles_m = view.box.bottom / view.mm_per_m, band.piles_m
    rows = _rows(alike)
    right_mm = (piles_m[-1] + max(0.0, *(row.ends_m[:, 1].min() for row in rows))) * view.mm_per_m
    for row in rows:
        before_m, after_m = row.ends_m.min(axis=0)
        line_mm = view.box.bottom - DIMENSION_ROW_MM
        view.chains("below", edge_m, [piles_m[0] - before_m, *piles_m, piles_m[-1] + after_m])
        where = f" em {listed(row.names)}" * (len(alike) > 1) + " (mín.)" * bool(np.ptp(row.ends_m, axis=0).any())
        view.text(Text(row.mark + where, (right_mm + 2, line_mm + 0.5), "left"))
    return view


def _rows(bands: Sequence[Band]) -> list[_Row]:
    """One for each mark, shared by the bands in which its bars end nearly alike."""
    rows: list[_Row] = []
    for band in bands:
        for mark, ends_m in band.beyond_m.items():
            for at, row in enumerate(rows):
                if row.mark == mark and abs(row.ends_m.min(axis=0) - ends_m.min(axis=0)).max() < _ALIKE_M:
                    rows[at] = _Row(mark, (*row.names, band.name), np.vstack([row.ends_m, ends_m]))
                    break
            else:
                rows.append(_Row(mark, (band.name,), ends_m))
    return sorted(rows, key=lambda row: natural_order(row.mark))


def _across(band: Band, layers: Sequence[float]) -> DetailView:
    view, floor_m = DetailView(_SECTION_SCALE), -band.under.cap.height_m
    offs_m = [off_m for _, off_m, _ in band.dots]
    left_m, right_m = min(*offs_m, 0) - 0.04, max(*offs_m, 0) + 0.04
    view.line([(left_m, floor_m), (right_m, floor_m)], Layer.CAP)
    pen, bars, tags = BarPen(view, (Y, Z), ["tie"]), {c.bar.mark: c.bar for c in band.bars}, list[Tag]()
    for mark, bar in bars.items():
        pen.dots(bar, view.mm([(off_m, level_m) for level_m, off_m, own in band.dots if own == mark]))
    for level_m, group in itertools.groupby(band.dots, lambda dot: dot[0]):
        row = list(group)
        [number] = layer_numbers(layers, np.array([[(0, 0, level_m + 0.001)]]))
        runs = (f"{len(list(run))} {mark}" for mark, run in itertools.groupby(mark for *_, mark in row))
        gap_m = even_gap_m(np.diff([off_m for _, off_m, _ in row]))
        spacing = f" c/{cm(gap_m)}" if gap_m else ""
        point = (row[-1][1] * view.mm_per_m + 0.8, level_m * view.mm_per_m)
        tags.append((point, f"{' + '.join(runs)}{spacing} ({number}ª)"))
    view.path([(0, floor_m * view.mm_per_m), (0, view.box.top + 2.5)], Layer.AXIS)
    view.text(Text(f"{band.name} - eixo das estacas", (0, view.box.top + 2.2)))
    rail(view, tags, "right", right_m * view.mm_per_m)
    for start_m, end_m in itertools.pairwise(sorted([min(offs_m), 0.0, max(offs_m)])):
        if end_m - start_m > _ON_AXIS_M:
            view.measure((start_m, floor_m), (end_m, floor_m), -6)
    if side := band.side:
        view.text(Text(f"lado: {side}", (right_m * view.mm_per_m + 2, floor_m * view.mm_per_m - 4), "left"))
    return view
