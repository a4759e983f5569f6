"""A footing's mats in plan: one bar for each band, and a line across it from the band's first bar to its last."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import Array
from bim_fundacoes.write.drawings.in_place import BAND_GAP, Copies, X, Y, half_cm, layer_numbers, layers_m
from bim_fundacoes.write.drawings.labels import Side, Tag
from bim_fundacoes.write.drawings.lettering import cm
from bim_fundacoes.write.drawings.sketch import Layer, xy
from bim_fundacoes.write.drawings.view import View

_SQUARE_M = 1e-3
_ALIKE_M = 0.15  # bands whose ends are no farther apart are nested, and need no dimension
_APART_MM = 3.0  # between the pictures of bands that overlap


@dataclass(frozen=True)
class _Band:
    """Bars of one mark that run along `axis` between `ends_m`, side by side at `across_m`, in one layer."""

    bar: Bar
    axis: int
    ends_m: tuple[float, float]
    across_m: Array
    layer: int

    @property
    def label(self) -> str:
        spacing_m = self.bar.spacing_m or np.diff(self.across_m).max(initial=0).round(2)
        return f"{len(self.across_m)} {self.bar.mark}" + f" c/{cm(spacing_m)}" * (len(self.across_m) > 1)


def in_mat(copies: Copies) -> bool:
    """Whether it is a top or bottom bar that, seen from above, is a line along x or y."""
    square = (copies.extent_m(X) < _SQUARE_M) != (copies.extent_m(Y) < _SQUARE_M)
    return square and copies.bar.role in ("bottom", "mesh", "top")


def draw_mats(
    view: View, bars: Sequence[Copies], columns_m: Sequence[Array]
) -> tuple[dict[Side, list[Tag]], tuple[list[float], list[float]]]:
    """Returns the labels; and along x and y the first and last bars of the bands, and their ends if unlike.

    The bar that stands for a band keeps off the columns, if it can.
    """
    tags: dict[Side, list[Tag]] = {"right": [], "above": []}
    stations_m: tuple[list[float], list[float]] = [], []
    layers = layers_m(copies for copies in bars if copies.bar.role != "top").tolist()
    bands = [band for copies in bars for band in _bands(copies, layers)]
    for axis in (X, Y):
        own = [band for band in bands if band.axis == axis]
        under = [
            (each.min() - _APART_MM, each.max() + _APART_MM) for each in (view.mm(c[:, 1 - axis]) for c in columns_m)
        ]
        taken: list[float] = []
        ranges: list[tuple[float, float, float]] = []
        for band in own:
            first, last = view.mm(band.across_m[[0, -1]])
            start, end = view.mm(band.ends_m)
            at = min(
                view.mm(band.across_m),
                key=lambda x: (_crowds(x, taken), any(a < x < b for a, b in under), abs(x - 0.2 * first - 0.8 * last)),
            )
            beside = [line for line, low, high in ranges if low < last and first < high]
            line = 0.88 * start + 0.12 * end
            while _crowds(line, beside):
                line += _APART_MM
            taken.append(at)
            ranges.append((line, first, last))
            order = slice(None, None, -1 if axis else 1)
            view.path(np.array([(start, at), (end, at)])[:, order], Layer.MAIN_BAR_IN_PLACE)
            if last > first:
                ticks = [(line - 2, first), (line + 2, first), (line, first), (line, last), (line - 2, last)]
                view.path(np.array([*ticks, (line + 2, last)])[:, order], Layer.BAR_IN_PLACE)
                view.circle(xy(np.array([line, at])[order]), 0.7, Layer.BAR_IN_PLACE)
            layer = f" ({band.layer}ª camada)" * (len(layers) > 1 and band.bar.role != "top")
            point = xy(np.array([0.05 * start + 0.95 * end, at])[order])
            tags["above" if axis else "right"].append((point, band.label + layer))
        nested = own and np.ptp([band.across_m[[0, -1]] for band in own], axis=0).max() <= _ALIKE_M
        for band in own[:1] if nested else own:
            stations_m[1 - axis].extend(map(half_cm, band.across_m[[0, -1]]))
        if own and np.ptp([band.ends_m for band in own], axis=0).max() > _ALIKE_M:
            stations_m[axis].extend(end_m for band in own for end_m in band.ends_m)
    return tags, stations_m


def _crowds(at_mm: float, taken_mm: Sequence[float]) -> bool:
    return any(abs(at_mm - other) < _APART_MM - 1e-6 for other in taken_mm)


def _bands(copies: Copies, layers: Sequence[float]) -> Iterator[_Band]:
    axis = int(copies.extent_m(Y) > copies.extent_m(X))
    lines_m = copies.lines_m
    along_m = lines_m[..., axis].round(2)
    keys = np.column_stack([along_m.min(axis=1), along_m.max(axis=1), layer_numbers(layers, lines_m)])
    for start_m, end_m, layer in np.unique(keys, axis=0).tolist():
        own_m = lines_m[(keys == (start_m, end_m, layer)).all(axis=1)]
        across_m = np.sort(own_m[:, 0, 1 - axis])
        gaps_m = np.diff(across_m)
        widest_m = BAND_GAP * (copies.bar.spacing_m or (np.median(gaps_m) if len(gaps_m) else 0.0))
        for run_m in np.split(across_m, np.flatnonzero(gaps_m > widest_m) + 1):
            yield _Band(copies.bar, axis, (start_m, end_m), run_m, int(layer))
