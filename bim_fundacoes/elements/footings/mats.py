"""Mats of parallel bars: their size and number for the steel asked, and how they lie on and inside one another."""

import math
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from bim_fundacoes.elements.bar_choice import sizes_mm
from bim_fundacoes.elements.footings.forces import Peak
from bim_fundacoes.methods.concrete.detailing import bend_radius_m, clear_gap_m
from bim_fundacoes.methods.footing.bending import LARGEST_BAR_MM, SPACING_M
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.plane import XY, Array, round_up

_MOST_LAYERS = 3
_LEAST_BOTTOM_MM, _LEAST_TOP_MM = 10.0, 8.0  # practice
_BAR_WORTH_CM2 = 0.1  # one more bar to cut and tie, as an area of steel (project rule)


@dataclass(frozen=True)
class Zone:
    """A strip of a mat, with the steel that its moment needs and its least steel. `count` is of one layer."""

    range_m: XY
    moment: Peak
    needed_cm2: float
    least_cm2: float
    count: int = 0

    @property
    def asked_cm2(self) -> float:
        return max(self.needed_cm2, self.least_cm2)


@dataclass(frozen=True, kw_only=True)
class Mat:
    """The bars along one axis of a footing, at the bottom or at the `top`. The outermost are `half_span_m` from it.

    `d_m` is their effective depth, and `working_m` the part of it that is counted on. By layer, from the face inwards,
    `levels_m` are their axes above the base, and `insets_m` are from the footing's sides to their ends.
    """

    axis: int
    top: bool
    side_m: float
    half_span_m: float
    d_m: float
    working_m: float
    zones: tuple[Zone, ...] = ()
    bar_mm: float = 0.0
    layers: int = 1
    levels_m: tuple[float, ...] = ()
    insets_m: tuple[float, ...] = ()

    def provided_cm2(self, zone: Zone) -> float:
        return zone.count * self.layers * bar_area_cm2(self.bar_mm)

    @property
    def area_cm2(self) -> float:
        return sum(map(self.provided_cm2, self.zones))

    def row_m(self, k: int) -> tuple[float, float, float]:
        """Where zone `k` starts and ends, and its bars less its spaces: a half for each end of the mat that it has."""
        first, last, (start_m, end_m) = k == 0, k == len(self.zones) - 1, self.zones[k].range_m
        return -self.half_span_m if first else start_m, self.half_span_m if last else end_m, (first + last) / 2

    def places_m(self, k: int) -> tuple[Array, float]:
        """Where the bars of zone `k` lie across the footing, and their pitch."""
        (start_m, end_m, ends), count = self.row_m(k), self.zones[k].count
        pitch_m = (end_m - start_m) / (count - ends)
        return start_m + pitch_m * (np.arange(count) + (0.5 if k else 0.0)), pitch_m


def counted(mat: Mat, bar_mm: float, layers: int | None = None) -> Mat:
    """With the fewest bars of this size within the limits of spacing, in the fewest layers unless these are given."""
    fewest, most, wanted = [], [], [zone.asked_cm2 / bar_area_cm2(bar_mm) for zone in mat.zones]
    for start_m, end_m, ends in map(mat.row_m, range(len(mat.zones))):
        fewest.append(max(math.ceil((end_m - start_m) / SPACING_M[1] + ends - 1e-6), 2))
        most.append(max(math.floor((end_m - start_m) / SPACING_M[0] + ends + 1e-6), 2))
    layers = layers or min(max(1, *(math.ceil(n / room) for n, room in zip(wanted, most, strict=True))), _MOST_LAYERS)
    zones = tuple(
        replace(zone, count=min(max(math.ceil(n / layers), least), room))
        for zone, n, least, room in zip(mat.zones, wanted, fewest, most, strict=True)
    )
    return replace(mat, zones=zones, bar_mm=bar_mm, layers=layers)


def with_bars(mats: list[Mat], starter_mm: float) -> list[Mat]:
    """The lightest bars in the fewest layers, of two sizes at most besides that of the starters."""
    sizes = sizes_mm(_LEAST_TOP_MM, LARGEST_BAR_MM)
    options = [[counted(mat, size) for size in sizes if mat.top or size >= _LEAST_BOTTOM_MM] for mat in mats]
    rated = [sorted(((_burden(mat), mat) for mat in each), key=lambda x: x[0]) for each in options]
    choices = [
        [next(each for each in own if each[1].bar_mm in (*pair, starter_mm)) for own in rated]
        for pair in combinations(sizes, 2)
    ]
    return [mat for _, mat in min(choices, key=lambda choice: round(sum(burden for burden, _ in choice), 6))]


def _burden(mat: Mat) -> float:
    """Its volume of steel and its labour. Another layer is a last resort, and too little steel is worse still."""
    short_cm2 = sum(max(zone.asked_cm2 - mat.provided_cm2(zone), 0.0) for zone in mat.zones)
    bars = mat.layers * sum(zone.count for zone in mat.zones)
    return (mat.area_cm2 * mat.layers + _BAR_WORTH_CM2 * bars + 1e3 * short_cm2) * mat.side_m


def stacked(
    mats: list[Mat], *, cover_m: float, top_face_m: float, aggregate_mm: float, lanes_m: list[list[XY]]
) -> list[Mat]:
    """Two bottom mats and any two top ones, with their levels, their ends and their outermost bars.

    The layers of a mesh cross in turn. The legs of each layer stand inside those of the one before, the top ones
    innermost, and the outermost bars keep clear of the bends that they cross. By axis, no leg stands in `lanes_m`.
    """
    levels_m: list[list[float]] = [[] for _ in mats]
    insets_m: list[list[float]] = [[] for _ in mats]
    filled_m, nested_m = {False: 0.0, True: 0.0}, [cover_m, cover_m]
    thickest_mm = max(mat.bar_mm for mat in mats)
    gap_m = clear_gap_m(bar_mm=thickest_mm, aggregate_mm=aggregate_mm)
    turns = sorted((mat.top, layer, k) for k, mat in enumerate(mats) for layer in range(mat.layers))
    for top, layer, k in turns:
        axis, bar_mm, half_m = mats[k].axis, mats[k].bar_mm, mats[k].bar_mm / 2000
        clear_m = clear_gap_m(bar_mm=bar_mm, aggregate_mm=aggregate_mm, between_layers=True)
        levels_m[k].append(max(filled_m[top], levels_m[k][-1] + half_m + clear_m if layer else 0.0) + half_m)
        filled_m[top] = levels_m[k][-1] + half_m
        for start_m, end_m in lanes_m[axis]:
            if start_m - 2 * half_m < nested_m[axis] < end_m:
                nested_m[axis] = round_up(end_m, 0.005)
        insets_m[k].append(nested_m[axis])
        nested_m[axis] += round_up(2 * half_m + gap_m, 0.01)
    placed = []
    for k, mat in enumerate(mats):
        crossing = mats[k ^ 1]
        clear_m = insets_m[k ^ 1][-1] + bend_radius_m(crossing.bar_mm) + (crossing.bar_mm + mat.bar_mm) / 2000
        levels = tuple(top_face_m - z if mat.top else cover_m + z for z in levels_m[k])
        half_span_m = max(crossing.side_m / 2 - clear_m, SPACING_M[0] / 2)
        placed.append(replace(mat, levels_m=levels, insets_m=tuple(insets_m[k]), half_span_m=half_span_m))
    return placed
