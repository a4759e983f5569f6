"""Where the bars of a chord lie in the section: in which lanes, and at which depths."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_fundacoes.elements.beams.grid import Grid
from bim_fundacoes.methods.concrete.detailing import clear_gap_m
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.plane import Array, round_up

Bands = tuple[tuple[float, float], ...]


@dataclass(frozen=True, kw_only=True)
class Stack:
    """The bars of one chord. `lanes` has those of each layer, and `depths_m` its distance from the chord's own face.

    Where bars are lapped, one piece lies on the inside of the other: `piled` is then 2.
    """

    bar_mm: float
    grid: Grid
    lanes: tuple[tuple[int, ...], ...]
    depths_m: tuple[float, ...]
    piled: int

    @cached_property
    def count(self) -> int:
        return sum(map(len, self.lanes))

    @property
    def area_cm2(self) -> float:
        return self.count * bar_area_cm2(self.bar_mm)

    @property
    def bands_m(self) -> Bands:
        """The depths between which each layer lies."""
        return tuple((depth_m, depth_m + self.piled * self.bar_mm / 1000) for depth_m in self.depths_m)

    @property
    def inner_m(self) -> float:
        """The depth of its inner side."""
        return self.bands_m[-1][1]

    @cached_property
    def centroid_m(self) -> float:
        """That of the inner pieces, if they are lapped."""
        outer_m = sum(len(lanes) * depth_m for lanes, depth_m in zip(self.lanes, self.depths_m, strict=True))
        return outer_m / self.count + (self.piled - 0.5) * self.bar_mm / 1000

    @property
    def nest_m(self) -> float:
        """From the leg of one layer to that of the next, which stands inside it."""
        return round_up(layer_pitch_m(self.bar_mm, self.grid.aggregate_mm, 1), 0.005)

    @cached_property
    def places(self) -> tuple[Array, Array]:
        """Each bar's offset from the axis, and the number of its layer."""
        lanes = [lane for layer in self.lanes for lane in layer]
        return self.grid.offsets_m[lanes], np.repeat(np.arange(len(self.lanes), dtype=float), [*map(len, self.lanes)])


def layer_pitch_m(bar_mm: float, aggregate_mm: float, piled: int) -> float:
    return piled * bar_mm / 1000 + clear_gap_m(bar_mm=bar_mm, aggregate_mm=aggregate_mm, between_layers=True)


def free_depth_m(least_m: float, thick_m: float, taken_m: Bands) -> float:
    """The least depth at which a layer this thick meets none of the bands that are taken."""
    for low_m, high_m in sorted(taken_m):
        if least_m < high_m - 1e-5 and least_m + thick_m > low_m + 1e-5:
            least_m = high_m
    return least_m


def stacked(
    bar_mm: float,
    count: int,
    grid: Grid,
    order: Sequence[int],
    *,
    first_m: float,
    piled: int,
    taken_m: Bands,
    second_m: float = 0.0,
) -> Stack:
    """Fills the lanes in this `order`, layer by layer. The second is no shallower than `second_m`."""
    lanes = [tuple(sorted(order[: count - done])) for done in range(0, count, grid.count)]
    depths_m, pitch_m = [first_m], layer_pitch_m(bar_mm, grid.aggregate_mm, piled)
    for _ in lanes[1:]:
        depths_m.append(free_depth_m(max(depths_m[-1] + pitch_m, second_m), piled * bar_mm / 1000, taken_m))
    return Stack(bar_mm=bar_mm, grid=grid, lanes=tuple(lanes), depths_m=tuple(depths_m), piled=piled)


def spread_order(count: int, first: Sequence[int]) -> list[int]:
    """Lanes from the `first` ones on, each pair in the widest gaps that are left."""
    order = list(dict.fromkeys(first))
    while len(order) < count:
        free = (lane for lane in range(count) if lane not in order)
        lane = max(free, key=lambda lane: min(abs(lane - other) for other in order))
        order += [each for each in dict.fromkeys((lane, count - 1 - lane)) if each not in order]
    return order
