"""Choosing bars for an area of steel: side by side in layers, or at a spacing."""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.methods.concrete.detailing import BAR_SIZES_MM, clear_gap_m
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.plane import round_down

_SPACINGS_M = (0.05, 0.06, 0.07, 0.08, 0.1, 0.12, 0.15, 0.17, 0.2, 0.25, 0.3)
_EASY_SPACING_M = 0.10
_LARGEST_SPACED_MM = 20.0


def sizes_mm(least_mm: float, largest_mm: float) -> list[float]:
    """The commercial diameters of a range."""
    return [size for size in BAR_SIZES_MM if least_mm <= size <= largest_mm]


@dataclass(frozen=True)
class Layers:
    """`count` equal bars in a strip `width_m` wide, outside to outside, filled from the face inwards."""

    bar_mm: float
    count: int
    per_layer: int
    width_m: float
    pitch_m: float

    @property
    def area_cm2(self) -> float:
        return self.count * bar_area_cm2(self.bar_mm)

    @property
    def layers(self) -> int:
        return math.ceil(self.count / self.per_layer)

    @property
    def thickness_m(self) -> float:
        return self.bar_mm / 1000 + (self.layers - 1) * self.pitch_m

    @property
    def centroid_m(self) -> float:
        """From the outside of the first layer."""
        return self.bar_mm / 2000 + self.pitch_m * sum(k // self.per_layer for k in range(self.count)) / self.count

    def places_m(self) -> list[tuple[float, float]]:
        """Each bar's offset from the middle of the strip, and its layer's distance from the first.

        A layer that is not full is filled from the sides, over bars of the first.
        """
        across = np.linspace(-1, 1, min(self.count, self.per_layer)) * (self.width_m - self.bar_mm / 1000) / 2
        order = sorted(across.tolist(), key=lambda offset: (-round(abs(offset), 6), offset))
        return [(order[k % self.per_layer], k // self.per_layer * self.pitch_m) for k in range(self.count)]


def in_layers(
    as_cm2: float, *, bar_mm: float, width_m: float, aggregate_mm: float, least_gap_m: float = 0.0, least: int = 2
) -> Layers:
    """The fewest bars of this size that give the area."""
    gap_m = max(clear_gap_m(bar_mm=bar_mm, aggregate_mm=aggregate_mm), least_gap_m)
    return Layers(
        bar_mm=bar_mm,
        count=max(least, math.ceil(as_cm2 / bar_area_cm2(bar_mm) - 1e-9)),
        per_layer=max(2, math.floor((width_m + gap_m) / (bar_mm / 1000 + gap_m) + 1e-9)),
        width_m=width_m,
        pitch_m=bar_mm / 1000 + clear_gap_m(bar_mm=bar_mm, aggregate_mm=aggregate_mm, between_layers=True),
    )


@dataclass(frozen=True)
class Spaced:
    """Bars at a spacing."""

    bar_mm: float
    spacing_m: float

    @property
    def cm2_m(self) -> float:
        return bar_area_cm2(self.bar_mm) / self.spacing_m


def spaced(
    cm2_m: float, *, max_spacing_m: float, least_mm: float = 8.0, largest_mm: float = _LARGEST_SPACED_MM
) -> Spaced:
    """The thinnest bar that is not closer than 0.10 m; else the largest, as close as concrete can be placed."""
    for bar_mm in sizes_mm(least_mm, max(least_mm, largest_mm)):
        needed_m = round_down(bar_area_cm2(bar_mm) / max(cm2_m, 1e-9) - 1e-6, 0.01)
        if needed_m >= min(_EASY_SPACING_M, max_spacing_m):
            break
    widest_m = min(needed_m, max_spacing_m) + 1e-9
    return Spaced(bar_mm, max((each for each in _SPACINGS_M if each <= widest_m), default=_SPACINGS_M[0]))
