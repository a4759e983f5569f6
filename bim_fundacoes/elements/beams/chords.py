"""A beam's main bars, top and bottom: which size, and how many."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bim_fundacoes.elements.bar_choice import sizes_mm
from bim_fundacoes.elements.beams.demand import Demand, demand
from bim_fundacoes.elements.beams.ends import Ends, anchored, bend_m
from bim_fundacoes.elements.beams.grid import Grid, corner_m
from bim_fundacoes.elements.beams.layers import Stack, free_depth_m, spread_order, stacked
from bim_fundacoes.elements.beams.loaded import Gauge, LoadedBeam
from bim_fundacoes.elements.beams.rooms import core_half_m, stops_m
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.detailing import required_anchorage_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.plane import round_down

MOST_LAYERS, MOST_SIZES = 3, 4
_WIDEST_PITCH_M, _PITCH_WITH_LEGS_M = 0.2, 0.12
_THICKEST_LAPPED_BOTTOM_MM = 16.0  # of a strap: its stirrups' hooks wrap both pieces
_LEG_CLEAR_M = 0.015  # from the tip of a leg to the opposite chord


@dataclass(frozen=True, eq=False)
class Chord:
    """`anchorage_m` is lb,nec."""

    bars: Stack
    demand: Demand
    ends: Ends
    anchorage_m: float

    @property
    def under_m(self) -> float:
        """How far a layer passes under a head's columns, on average; the least of its layers."""
        layers = self.bars.places[1]
        means = (past[layers == k].mean() for past in self.ends.past_m.values() for k in range(len(self.bars.lanes)))
        return float(min(means, default=math.inf))

    def passing_cm2(self, sign: int) -> float:
        """The steel that bends under a head's columns. A bar counts by the part of its bend that is under them."""
        shares = (self.ends.past_m[sign] / bend_m(self.bars.bar_mm)).clip(0, 1)
        return float(shares.sum()) * bar_area_cm2(self.bars.bar_mm)

    def lack(self, beam: LoadedBeam, *, top: bool) -> float:
        """0 when it passes; else a measure of how far it is from that."""
        lack = max(self.anchorage_m - self.ends.room_m, 0) + max(self.demand.used(self.bars) - 1, 0)
        lack += max(spread_m(self.bars) - 0.1 * beam.height_m, 0) + max(len(self.bars.lanes) - MOST_LAYERS, 0)
        if top:
            lack += max(bend_m(self.bars.bar_mm) - self.under_m, 0)
            lack += sum(max(1 - self.passing_cm2(k) / max(x.as_cm2, 1e-6), 0) for k, x in self.demand.ties.items())
        return round(lack, 6)


def spread_m(stack: Stack) -> float:
    """From the first layer to the centroid of all."""
    return stack.centroid_m - stack.depths_m[0] - (stack.piled - 0.5) * stack.bar_mm / 1000


def few_sizes(sizes: Sequence[float], used_mm: Collection[float]) -> list[float]:
    """Those of `sizes` that keep a beam within four, if there are any."""
    return [size for size in sizes if size in used_mm or len(used_mm) < MOST_SIZES] or list(sizes)


def top_chord(beam: LoadedBeam, gauge: Gauge) -> Chord:
    """The top bars that anchor with little steel, few bars and few layers. They set the lanes for all the others."""
    half_m, side_m = core_half_m(beam, gauge.hoop_mm), element_cover_m(beam.settings.concrete) + gauge.stirrup_mm / 1000
    options = []
    for bar_mm in sizes_mm(10, 25):
        grid, fewest = _lanes(beam, gauge, half_m, bar_mm)
        first_m = free_depth_m(side_m, gauge.piled * bar_mm / 1000, beam.taken_m)

        def stack(count: int, bar_mm: float = bar_mm, grid: Grid = grid, first_m: float = first_m) -> Stack:
            lanes = replace(grid, count=min(count, grid.count))
            order = range(lanes.count)
            return stacked(bar_mm, count, lanes, order, first_m=first_m, piled=gauge.piled, taken_m=beam.taken_m)

        fits = grid.pitch_m >= _least_pitch_m(beam, gauge, grid, bar_mm) - 1e-6
        options += [(not fits, *each) for each in _enough(beam, gauge, stack, fewest, top=True)]
    return _best(beam, options, lambda bars, asked: _top_anchored(beam, gauge, bars, asked), top=True)


def _lanes(beam: LoadedBeam, gauge: Gauge, half_m: float, bar_mm: float) -> tuple[Grid, int]:
    """The most lanes for top bars of this size; and the fewest that serve the stirrups and the bottom bars."""
    concrete, b_m = beam.settings.concrete, beam.width_m
    held_mm = max(bar_mm, gauge.piled * _bottom_mm(beam, gauge, bar_mm))
    grid = Grid(
        half_m=half_m,
        count=2,
        corner_m=corner_m(gauge.stirrup_mm, held_mm),
        stirrup_mm=gauge.stirrup_mm,
        aggregate_mm=concrete.aggregate_mm,
    )
    width_m, d_m = grid.pitch_m, 0.8 * beam.height_m
    most = max(2, math.floor(width_m / _least_pitch_m(beam, gauge, grid, bar_mm) + 1e-6) + 1)
    legged = 2 * half_m > beam.shear_of(beam.shear.value, b_m, d_m).max_leg_gap_m
    fewest = max(math.ceil(width_m / (_PITCH_WITH_LEGS_M if legged else _WIDEST_PITCH_M)) + 1, 4 * legged)
    bottom_cm2 = beam_section.bending_steel_cm2(md_knm=beam.sagging.value, b_m=b_m, d_m=d_m, fck_mpa=concrete.fck_mpa)
    if beam.heads:
        fewest = max(fewest, math.ceil(bottom_cm2 / bar_area_cm2(bar_mm) / 2))
    hook_m = grid.least_pitch_m(max(_bottom_mm(beam, gauge, bar_mm), 16.0), hooked=gauge.piled)
    return replace(grid, count=most, hook_m=hook_m), min(fewest, most)


def _bottom_mm(beam: LoadedBeam, gauge: Gauge, top_mm: float) -> float:
    """The thickest bottom bar that the lanes are sure to take."""
    return min(top_mm, _THICKEST_LAPPED_BOTTOM_MM) if beam.heads and gauge.piled > 1 else top_mm


def _least_pitch_m(beam: LoadedBeam, gauge: Gauge, grid: Grid, bar_mm: float) -> float:
    below_m = grid.least_pitch_m(_bottom_mm(beam, gauge, bar_mm), hooked=gauge.piled)
    return max(grid.least_pitch_m(bar_mm), bar_mm / 1000 + beam.settings.beams.vibrator_gap_m, below_m)


def _enough(
    beam: LoadedBeam, gauge: Gauge, stack: Callable[[int], Stack], fewest: int, *, top: bool, least_cm2: float = 0.0
) -> Iterator[tuple[Stack, Demand]]:
    """The fewest bars that do for strength and for cracks at their own depth; and a fifth more, which anchor sooner."""
    count = fewest
    while True:
        bars = stack(count)
        asked = demand(beam, gauge, bars, top=top, least_cm2=least_cm2)
        if asked.used(bars) <= 1 or len(bars.lanes) > MOST_LAYERS:
            break
        wanted = math.ceil(asked.as_cm2 / bar_area_cm2(bars.bar_mm) - 1e-9)
        count = max(count + 1, min(wanted, (MOST_LAYERS + 1) * max(bars.grid.count, count)))
    yield bars, asked
    more = math.ceil(1.2 * asked.as_cm2 / bar_area_cm2(bars.bar_mm))
    if more > count and len(bars.lanes) <= MOST_LAYERS:
        bars = stack(more)
        yield bars, demand(beam, gauge, bars, top=top, least_cm2=least_cm2)


def _best(
    beam: LoadedBeam, options: list[tuple[bool, Stack, Demand]], ended: Callable[[Stack, Demand], Chord], *, top: bool
) -> Chord:
    """The cheapest option that passes, else the nearest to it. One flagged, or of many layers, is a last resort."""

    def rank(option: tuple[bool, Stack, Demand]) -> tuple[bool, int]:
        return option[0], max(len(option[1].lanes), MOST_LAYERS)

    def price(bars: Stack) -> float:
        return round(bars.area_cm2 * (1 + 0.1 * len(bars.lanes) + 0.025 * bars.count), 6)

    first, tried = min(map(rank, options)), []
    for _, bars, asked in sorted((each for each in options if rank(each) == first), key=lambda each: price(each[1])):
        chord = ended(bars, asked)
        if not (lack := chord.lack(beam, top=top)):
            return chord
        tried.append((lack, chord))
    return min(tried, key=lambda each: each[0])[1]


def _anchorage_m(beam: LoadedBeam, bars: Stack, asked: Demand, *, top: bool) -> float:
    """A tie is anchored for its full stress."""
    ratio = asked.as_cm2 / bars.area_cm2 if beam.heads else 1.0
    fck_mpa = beam.settings.concrete.fck_mpa
    return required_anchorage_m(bar_mm=bars.bar_mm, fck_mpa=fck_mpa, good_bond=not top, as_ratio=ratio)


def _top_anchored(beam: LoadedBeam, gauge: Gauge, bars: Stack, asked: Demand) -> Chord:
    """A layer that is not full takes the lanes that pass farthest under the columns; of equal ones, the outer."""
    offsets_m = bars.grid.offsets_m
    stops = stops_m(beam, offsets_m, bars.bar_mm, gauge.hoop_mm)
    pasts_m = [head.sign * (head.faces_m(offsets_m) - stops[:, (1 - head.sign) // 2]) for head in beam.heads]
    past_m = np.min(pasts_m, axis=0).round(2) if pasts_m else np.zeros(len(offsets_m))
    order = np.lexsort((-np.abs(offsets_m).round(5), -past_m)).tolist()
    bars = replace(bars, lanes=tuple(tuple(sorted(order[: len(layer)])) for layer in bars.lanes))
    anchorage_m = _anchorage_m(beam, bars, asked, top=True)
    floor_m = gauge.bottom_inner_m + _LEG_CLEAR_M
    if beam.heads:  # the legs stand among stirrups, above their hooks
        floor_m = max(floor_m, gauge.bottom_first_m - gauge.stirrup_mm / 1000 + bars.grid.hook_height_m)
    longest_m = round_down(beam.height_m - bars.depths_m[-1] - (gauge.piled - 1) * bars.bar_mm / 1000 - floor_m, 0.01)
    own = stops[[lane for layer in bars.lanes for lane in layer]]
    ends = anchored(beam, bars, own, anchorage_m=anchorage_m, longest_m=longest_m, under=None)
    return Chord(bars, asked, ends, anchorage_m)


def bottom_chord(beam: LoadedBeam, gauge: Gauge, top: Chord, corners: Sequence[int], used_mm: set[float]) -> Chord:
    """In the lanes of the top bars, first those in the stirrups' `corners`. A second layer lies above their hooks."""
    grid, h_m, stirrup_m = top.bars.grid, beam.height_m, gauge.stirrup_mm / 1000
    taken_m = tuple((h_m - high_m, h_m - low_m) for low_m, high_m in beam.taken_m)
    order, options = spread_order(grid.count, corners), []
    fewest = max(len(set(corners)), min(math.ceil(2 * grid.offsets_m[-1] / (2 * _WIDEST_PITCH_M)) + 1, grid.count))
    sizes = [size for size in sizes_mm(10, 25) if grid.holds(size, gauge.piled)] or [10.0]
    for bar_mm in sizes:
        # The stirrups are a whole number of centimetres high.
        room_m = h_m - top.bars.depths_m[0] + stirrup_m
        first_m = room_m - round_down(room_m - element_cover_m(beam.settings.concrete), 0.01) + stirrup_m
        while free_depth_m(first_m, gauge.piled * bar_mm / 1000, taken_m) > first_m:
            first_m += 0.01
        above_m = first_m - stirrup_m + grid.hook_height_m

        def stack(count: int, bar_mm: float = bar_mm, first_m: float = first_m, above_m: float = above_m) -> Stack:
            count += count < grid.count and count % 2 > grid.count % 2
            return stacked(
                bar_mm, count, grid, order, first_m=first_m, piled=gauge.piled, taken_m=taken_m, second_m=above_m
            )

        options += [
            (False, *each) for each in _enough(beam, gauge, stack, fewest, top=False, least_cm2=top.demand.opposite_cm2)
        ]

    free_m = h_m - top.bars.inner_m - 2 * top.bars.bar_mm / 1000  # under the top bars' bends

    def ended(bars: Stack, asked: Demand) -> Chord:
        anchorage_m = _anchorage_m(beam, bars, asked, top=False)
        longest_m = round_down(free_m - bars.inner_m + bars.bar_mm / 1000, 0.01)
        stops = stops_m(beam, bars.places[0], bars.bar_mm, gauge.hoop_mm)
        ends = anchored(beam, bars, stops, anchorage_m=anchorage_m, longest_m=longest_m, under=(top.bars, top.ends))
        return Chord(bars, asked, ends, anchorage_m)

    wished = few_sizes(sizes, used_mm)
    found = _best(beam, [each for each in options if each[1].bar_mm in wished], ended, top=False)
    return _best(beam, options, ended, top=False) if found.lack(beam, top=False) and wished != sizes else found
