"""The main bars of a cap, at its bottom or its top: hooked bars of one size, in bands over the piles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from bim_fundacoes.elements.bar_choice import Layers
from bim_fundacoes.elements.caps.forces import Tie
from bim_fundacoes.elements.caps.ranks import Rank, bar_cost, cut, hook_m, is_lapped
from bim_fundacoes.elements.caps.tiers import Hooks, Lane, are_parallel, lanes_of, tiers_of
from bim_fundacoes.methods.concrete import cap_rules
from bim_fundacoes.methods.concrete.detailing import clear_gap_m, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.model.bar import Role, bar_area_cm2
from bim_fundacoes.model.plane import XY, Outline
from bim_fundacoes.model.settings import Concrete

_WIDTHS = np.array([1.0, 0.93, 0.86, 0.78, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2])  # of a lane's
_MOST_LAYERS = 5
_BENDING_M = 0.002  # a bar's shape is given to the millimetre
_ROUNDING_M = 0.005  # what cutting a bar to whole centimetres may take from each end
# By how much a bar may be shortened to share a mark, and the widest band. Less of each leaves more to the next level.
_SQUARE_TRIES, _SKEW_TRIES, _LAST_TRIES = ((0.1, 1.0),), ((0.3, 1.0), (0.1, 0.8)), ((0.04, 0.7), (0.02, 0.4))
_LAST_SLACK_M = 0.45
_HOPELESS_M = 0.15
_WORTH_TRYING = 1.08  # another size is tried if it could be this much cheaper
_SKEW_WIDTH = 0.7  # bands that end on slanting faces are best 0.85 D wide: their bars differ less
_LAYER_COST, _MARK_COST, _NARROW_COST = 0.06, 0.02, 0.25

Needs = tuple[tuple[Tie, float], ...]  # each tie, with the steel that it needs in cm²


@dataclass(frozen=True)
class Bed:
    """What a set of bands lies in and on.

    `under` has the direction and the depth of each layer of lighter bars that is between them and the face.
    `thinnest_m` is the least thickness of a level, and `gap_m` a gap wider than the standard's, if one is wanted.
    Bands are `slanted` where they may end on a face that is not square to them.
    """

    role: Role
    core_m: Outline
    piles: tuple[XY, ...]
    pile_m: float
    height_m: float
    concrete: Concrete
    under: tuple[tuple[float, float], ...] = ()
    thinnest_m: float = 0.0
    gap_m: float = 0.0
    widest_m: float = math.inf
    slanted: bool = False


@dataclass(frozen=True)
class Band:
    """`room_m` is the least length from a pile's inner face to a bar's end; `past_m`, from its axis to a leg's."""

    tie: Tie
    needed_cm2: float
    bars: Rank
    anchorage_m: float
    room_m: float
    past_m: float

    def short_m(self, pile_m: float) -> float:
        """By how much it fails to anchor or to pass its pile. Each cm² that it lacks counts as a metre."""
        lacks = (self.anchorage_m - self.room_m, pile_m / 2 - self.past_m, self.needed_cm2 - self.bars.area_cm2)
        return round(max(0.0, *lacks), 5)


def tie_room_m(*, beyond_axis_m: float, pile_m: float) -> float:
    """A tie's anchorage starts at the pile's inner face. NBR 6118:2023, 22.7.4.1.1."""
    return beyond_axis_m + cap_rules.square_side_m(pile_m) / 2


@lru_cache(maxsize=1024)
def laid_bands(bed: Bed, needs: Needs, sizes_mm: tuple[float, ...], used_mm: tuple[float, ...]) -> tuple[Band, ...]:
    """The cheapest bands that anchor, for ties and the steel that each needs; else those that come nearest."""
    gap_m = clear_gap_m(bar_mm=max(sizes_mm), aggregate_mm=bed.concrete.aggregate_mm)
    lanes = lanes_of(bed.core_m, tuple((tie.start_m, tie.end_m) for tie, _ in needs), bed.piles, bed.pile_m, gap_m)
    lanes = tuple(replace(lane, half_width_m=min(lane.half_width_m, bed.widest_m / 2)) for lane in lanes)

    def lightness(tier: Sequence[int]) -> tuple[float, bool]:
        on_parallel = any(are_parallel(lanes[k].line.angle_rad, angle) for k in tier for angle, _ in bed.under)
        return -max(round(needs[k][1], 2) for k in tier), on_parallel

    tiers = sorted(tiers_of(bed.core_m, lanes, gap_m), key=lightness)
    layers = [_Layer(bed, bar_mm, bar_cost(bar_mm, used_mm), lanes, needs, tiers) for bar_mm in sizes_mm]
    fewest = min(layer.least_layers for layer in layers)
    layers = sorted((x for x in layers if x.least_layers <= fewest + 2), key=lambda layer: layer.least_cost)
    rating, bands, chosen = (math.inf, math.inf), list[Band](), layers[0]
    for layer in layers:
        for limits in _SKEW_TRIES if bed.slanted else _SQUARE_TRIES:
            if rating <= (0.0, _WORTH_TRYING * layer.least_cost) or not (laid := layer.lay(limits, rating[0])):
                break
            if (own := layer.rating(laid)) < rating:
                rating, bands, chosen = own, laid, layer
            if not own[0] and all(band.bars.count <= layer.fewest(band.needed_cm2) + 1 for band in laid):
                break
    for limits in _LAST_TRIES if len(tiers) > 1 else ():
        if 0 < rating[0] < _HOPELESS_M and (laid := chosen.lay(limits, rating[0])) and chosen.rating(laid) < rating:
            rating, bands = chosen.rating(laid), laid
    return tuple(bands)


class _Layer:
    """Lays bands of one bar size, level by level from the face."""

    def __init__(
        self,
        bed: Bed,
        bar_mm: float,
        price: float,
        lanes: Sequence[Lane],
        needs: Needs,
        tiers: Sequence[Sequence[int]],
    ) -> None:
        self.bed, self.bar_mm, self.price = bed, bar_mm, price
        self.lanes, self.needs, self.tiers = lanes, needs, tiers
        self.bar_m, self.leg_m, aggregate_mm = bar_mm / 1000, hook_m(bar_mm), bed.concrete.aggregate_mm
        self.beside_m = max(clear_gap_m(bar_mm=bar_mm, aggregate_mm=aggregate_mm), bed.gap_m)
        self.over_m = clear_gap_m(bar_mm=bar_mm, aggregate_mm=aggregate_mm, between_layers=True)
        # Over another set of parallel bars, whose places it does not share, a bar keeps the side gap at 45° too.
        self.above_m = max(self.over_m, clear_gap_m(bar_mm=bar_mm, aggregate_mm=aggregate_mm) / math.sqrt(2))
        self.inner_m = tie_room_m(beyond_axis_m=0.0, pile_m=bed.pile_m)
        self.full_m, self.shortest_m = self.anchorage_m(1.0), self.anchorage_m(0.0)
        counts = [self.fewest(needed_cm2) for _, needed_cm2 in needs]
        deep = [
            math.ceil(n / self._abreast(x.half_width_m - self.bar_m / 2)) for n, x in zip(counts, lanes, strict=True)
        ]
        more = [max(deep[k] for k in tier) - 1 for tier in tiers]
        depth_m = self.bar_m * (len(tiers) - 0.5) + (self.bar_m + self.over_m) * (sum(more) - more[-1] / 2)
        self.least_layers, self.least_cost = max(deep), self._cost([tie for tie, _ in needs], counts, depth_m)

    def _abreast(self, half_m: float) -> int:
        return math.floor(2 * max(half_m, 0.0) / (self.bar_m + self.beside_m) + 1e-9) + 1

    def anchorage_m(self, as_ratio: float) -> float:
        fck_mpa, good = self.bed.concrete.fck_mpa, self.bed.role != "top"
        return required_anchorage_m(bar_mm=self.bar_mm, fck_mpa=fck_mpa, good_bond=good, hook=True, as_ratio=as_ratio)

    def fewest(self, needed_cm2: float, width_m: float | None = None) -> int:
        """No two bars of a band are farther apart than those of a mesh."""
        spread = math.ceil((width_m or self.bed.pile_m / 2) / cap_rules.MAX_SPACING_M - 1e-6) + 1
        return max(math.ceil(needed_cm2 / bar_area_cm2(self.bar_mm) - 1e-9), spread)

    def _cost(self, ties: Sequence[Tie], counts: Sequence[int], depth_m: float) -> float:
        ends_m = self.bed.pile_m + 2 * self.leg_m
        metres = sum(
            count * (math.dist(tie.start_m, tie.end_m) + ends_m) for tie, count in zip(ties, counts, strict=True)
        )
        return metres * self.price * (1 + 2 * depth_m / self.bed.height_m)

    def short_m(self, bands: Sequence[Band]) -> float:
        return max(band.short_m(self.bed.pile_m) for band in bands)

    def rating(self, bands: Sequence[Band]) -> tuple[float, float]:
        rows = np.concatenate([band.bars.rows_m for band in bands])
        marks = max(len(set((rows[:, 3] - rows[:, 2]).round(2).tolist())) - len(self.tiers), 0)
        depth_m = max(band.bars.centroid_m for band in bands) - rows[:, 1].min()
        cost = self._cost([band.tie for band in bands], [band.bars.count for band in bands], depth_m)
        return self.short_m(bands), cost * (1 + _MARK_COST * min(marks, 10))

    def lay(self, limits: tuple[float, float], beaten_m: float) -> list[Band]:
        """Nothing, once it is well behind another choice that falls short by `beaten_m`."""
        slack_m, widest = limits
        hooks, under, bands = Hooks(self.bar_mm, self.over_m), list(self.bed.under), []
        lengths_m: set[float] = set()
        depth_m = max((each for _, each in under), default=0.0)
        for tier in self.tiers:
            angles = {self.lanes[k].line.angle_rad for k in tier}
            parallel = [at_m + self.above_m for other, at_m in under if any(are_parallel(x, other) for x in angles)]
            depth_m = max([depth_m, *parallel])
            last = tier is self.tiers[-1]
            limits = (_LAST_SLACK_M if last and self.bed.slanted else slack_m, widest)
            level = [self._band(k, hooks, depth_m, limits, lengths_m) for k in tier]
            if not last and self.short_m(level) > beaten_m:
                return []
            for band in () if last else level:
                hooks.add(band.bars)
            depth_m = max(depth_m + self.bed.thinnest_m, *(band.bars.depth_m for band in level))
            under += [(angle, depth_m) for angle in angles]
            bands += level
        return bands

    def _band(self, k: int, hooks: Hooks, depth_m: float, limits: tuple[float, float], lengths_m: set[float]) -> Band:
        lane, (tie, needed_cm2), core_m, (slack_m, widest) = self.lanes[k], self.needs[k], self.bed.core_m, limits
        halves_m = (lane.half_width_m - self.bar_m / 2) * _WIDTHS * widest
        reach = hooks.reach_m(core_m, lane.line, np.concatenate([halves_m, -halves_m, [0.0]]))
        lapped = is_lapped(float(reach.sum(axis=1).max()), self.leg_m)
        within = np.minimum(reach[:-1].reshape(2, -1, 2).min(axis=0), reach[-1])
        within = np.minimum.accumulate(within[::-1])[::-1] - _ROUNDING_M
        start_m = lane.half_span_m - self.inner_m * np.array(lane.ends_on_pile)
        past_m = np.array(lane.piles_m) + self.bar_m / 2 + _BENDING_M
        stressed = steel_for_cm2(tie.force_kn) / bar_area_cm2(self.bar_mm)
        rooms = np.column_stack([halves_m, (within - start_m).min(axis=1), (within - past_m).min(axis=1)]).tolist()
        layers = self._layers(needed_cm2, stressed, rooms, self.bar_m * (1 + lapped) + self.over_m)
        anchorage_m = self.anchorage_m(stressed / layers.count)
        least_m = np.maximum(start_m + anchorage_m, past_m + self.bed.pile_m / 2) + 1e-3
        offsets_m, ups_m = np.array(layers.places_m()).T
        most_m, reaches = hooks.reach_m(core_m, lane.line, offsets_m[: layers.per_layer]), []
        for layer in range(layers.layers):  # each bar stands inside the one under it
            most_m = most_m[: layers.count - layer * layers.per_layer].clip(lane.half_span_m / 2)
            reaches.append(cut(most_m, least_m + (layers.layers - 1 - layer) * layers.pitch_m, slack_m, lengths_m))
            most_m = reaches[-1] - layers.pitch_m
        ends = np.concatenate(reaches)
        bars = Rank(
            self.bed.role,
            self.bar_mm,
            lane.line,
            np.column_stack([offsets_m, depth_m + ups_m, ends * [-1, 1]]),
            self.leg_m,
        )
        return Band(tie, needed_cm2, bars, anchorage_m, float((ends - start_m).min()), float((ends - past_m).min()))

    def _layers(self, needed_cm2: float, stressed: float, rooms: Sequence[list[float]], pitch_m: float) -> Layers:
        """`rooms` has each half width, with its room to anchor and past the pile. `stressed` is As,calc in bars."""
        options, best_width = [], _SKEW_WIDTH if self.bed.slanted else 1.0
        for share, (half_m, room_m, past_m) in zip(_WIDTHS.tolist(), rooms, strict=True):
            per_layer = self._abreast(half_m)
            fewest = self.fewest(needed_cm2, 2 * half_m)
            first = math.ceil(fewest / per_layer)
            for layers in range(first, min(first + 2, _MOST_LAYERS) + 1) if per_layer > 1 else ():
                left_m = room_m - (layers - 1) * pitch_m
                wanted = math.ceil(self.full_m * stressed / max(left_m, self.shortest_m) - 1e-9)
                count = max(fewest, min(wanted, per_layer * layers))
                short_m = max(self.shortest_m, self.full_m * stressed / count) - left_m
                short_m = max(short_m, self.bed.pile_m / 2 - past_m + (layers - 1) * pitch_m, 0.0)
                cost = count * (1 + _LAYER_COST * (layers - 1) + _NARROW_COST * abs(share - best_width))
                options.append((round(short_m, 5), cost, count, per_layer, half_m))
                if not short_m:
                    break
        half_m = max(rooms[0][0], (self.bar_m + self.beside_m) / 2)
        most = (min(self.fewest(needed_cm2), _MOST_LAYERS * self._abreast(half_m)), self._abreast(half_m), half_m)
        count, per_layer, half_m = min(options)[2:] if options else most
        per_layer = math.ceil(count / math.ceil(count / per_layer))
        return Layers(self.bar_mm, count, per_layer, 2 * half_m + self.bar_m, pitch_m)
