"""The cage of a cap on one row of piles: closed stirrups round the ties, the corner bars and the top bars."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.bar_choice import Spaced, sizes_mm
from bim_fundacoes.elements.caps.bands import Band, laid_bands, tie_room_m
from bim_fundacoes.elements.caps.cage import Cage, Mat, Uprights, Wants, in_halves
from bim_fundacoes.elements.caps.ranks import Face, Rank, along, bar_cost, bend_m, cut, hook_m, is_lapped, sizes_left
from bim_fundacoes.elements.caps.shell import box_in, core_of, hook_reach_m
from bim_fundacoes.elements.shapes import ACROSS_RAD, narrowest_stirrup_m, spread
from bim_fundacoes.methods.concrete.cap_rules import BAND_DIAMETERS, MAX_SPACING_M
from bim_fundacoes.methods.concrete.detailing import bend_radius_m, clear_gap_m, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.plane import Array, Frame, round_down, strip_chords

_SLACK_M = 0.15  # by how much a bar may be shortened to share a mark
_STARTERS_M = (0.03, 0.085)  # from a column's face, where its starters and their links stand
_MOST_TOP_LAYERS = 3
_LAYER_COST = 0.1


def row_cage(wants: Wants, stirrups: Spaced, legs: int) -> Cage:
    """The stirrups are all alike, also where the lot cuts the cap. Inner ones stand between the ties."""
    cap, shell, leg_m = wants.cap, wants.shell, stirrups.bar_mm / 1000
    xs_m = cap.piles_m[:, 0]
    x0, x1, y0, y1 = box_in(shell, (float(xs_m.min()) - cap.pile_m / 4, float(xs_m.max()) + cap.pile_m / 4))
    size_m = (max(round_down(y1 - y0, 0.01), 0.1), round_down(wants.ceiling_m - wants.floor_m, 0.01))
    row = _Row(wants, stirrups.bar_mm, (y0 + y1) / 2 + np.array([-0.5, 0.5]) * size_m[0])
    corners, room_m = row.corner_bars((shell.bar_mm, stirrups.bar_mm))
    used = (shell.bar_mm, stirrups.bar_mm, corners.bar_mm)
    widest_m = min(2 * room_m, BAND_DIAMETERS * cap.pile_m - 2 * float(np.abs(cap.piles_m[:, 1]).max()))
    bed = replace(wants.bed("tie", core_of(shell)), gap_m=(leg_m + row.pin_m) * (legs > 2), widest_m=widest_m)
    bands = laid_bands(bed, wants.ties, wants.tie_sizes_mm, used)
    inner_m = row.inner_halves_m(legs, bands[0].bars)
    top = row.top_band(inner_m, (*used, bands[0].bars.bar_mm))
    step_m = leg_m * (1 + in_halves(stirrups.bar_mm, size_m))  # from one stirrup of a set to the next
    set_m = (len(inner_m) + 1) * step_m - leg_m
    corner_m = max(reach_m for *_, reach_m in shell.corners) + set_m
    level_m = top.bars.rows_m[:, 2:] + np.array([1, -1]) * (bend_m(top.bars.bar_mm) + set_m)
    stations_m = spread(
        max(x0 + corner_m, level_m[:, 0].max()), min(x1 - corner_m, level_m[:, 1].min()), stirrups.spacing_m
    )
    sets = [((y0 + y1) / 2, size_m[0]), *((0.0, 2 * half_m) for half_m in inner_m)]
    uprights = (
        Uprights(
            "stirrup",
            stirrups.bar_mm,
            (width_m, size_m[1]),
            tuple(Frame(x - k * step_m, y, wants.floor_m + size_m[1], ACROSS_RAD) for x in stations_m.tolist()),
            stirrups.spacing_m,
            top.bars.bar_mm,
        )
        for k, (y, width_m) in enumerate(sets)
    )
    bottom = Mat(Face(wants.floor_m + leg_m, 1), bands, (corners,))
    return Cage(bottom, Mat(Face(wants.floor_m + size_m[1] - leg_m, -1), (top,), ()), tuple(uprights))


class _Row:
    """The section inside a stirrup of `leg_mm`, whose outer faces are at `sides_m`."""

    def __init__(self, wants: Wants, leg_mm: float, sides_m: Array) -> None:
        self.wants, self.leg_mm, self.sides_m = wants, leg_mm, sides_m
        self.leg_m, self.concrete = leg_mm / 1000, wants.cap.settings.concrete
        self.pin_m = bend_radius_m(leg_mm, stirrup=True) - self.leg_m / 2

    def _corner_m(self, bar_mm: float) -> float:
        """From a leg's outer face to the bar that lies in its bend."""
        return self.leg_m + max(self.pin_m, bar_mm / 2000)

    def _pitch_m(self, bar_mm: float) -> float:
        return bar_mm / 1000 + clear_gap_m(bar_mm=bar_mm, aggregate_mm=self.concrete.aggregate_mm)

    def _reach_m(self, offsets_m: Array, bar_mm: float) -> Array:
        reach: Array = np.nan_to_num(strip_chords(core_of(self.wants.shell), offsets_m, bar_mm / 2000)) * [-1, 1]
        return reach.clip(self.wants.cap.pile_m / 2)

    def corner_bars(self, used_mm: Sequence[float]) -> tuple[Rank, float]:
        """The distribution steel, in the bottom corners; and how far from the row the ties may then lie."""
        options = [
            (math.ceil(self.wants.mesh_cm2 / 2 / bar_area_cm2(size) - 1e-9) or 1, size)
            for size in self.wants.tie_sizes_mm
        ]
        each, bar_mm = min(options, key=lambda option: (option[0], bar_cost(option[1], used_mm)))
        inside_m = self._corner_m(max(bar_mm, 25.0)) + self._pitch_m(bar_mm) * np.arange(each)
        offsets_m = np.concatenate([self.sides_m[0] + inside_m, self.sides_m[1] - inside_m])
        reach = cut(self._reach_m(offsets_m, bar_mm), np.zeros(2), 2 * _SLACK_M, set())
        rank = Rank(
            "mesh", bar_mm, along(0), np.column_stack([offsets_m, 0 * offsets_m, reach * [-1, 1]]), hook_m(bar_mm)
        )
        thickest_mm = max(self.wants.tie_sizes_mm)
        gap_m = self._pitch_m(thickest_mm) - thickest_mm / 1000
        return rank, float(np.abs(offsets_m).min()) - bar_mm / 2000 - gap_m

    def inner_halves_m(self, legs: int, ties: Rank) -> list[float]:
        """Half the width of each inner stirrup: evenly spread, but between two ties and off the columns' starters."""
        half_m, narrowest_m = float(np.abs(self.sides_m).min()), max(narrowest_stirrup_m(self.leg_mm), 0.14)
        places = np.arange(round_down(narrowest_m / 2 + 0.0049, 0.005), half_m - self._corner_m(25) - 0.05, 0.005)
        if not len(places):
            places = np.array([narrowest_m / 2])
        beyond_m = np.abs(ties.rows_m[:, 0]) - places[:, None]
        blocked = ((beyond_m > -self._corner_m(ties.bar_mm) + 5e-4) & (beyond_m < ties.bar_mm / 2000 - 5e-4)).any(
            axis=1
        )
        cost = 10.0 * blocked
        for seat in (seat.bare for seat in self.wants.cap.seats if seat.column):
            ys_m = np.array(seat.outline_m)[:, 1]
            for leg_m in (places - self.leg_m / 2, self.leg_m / 2 - places):
                within_m = np.minimum(leg_m - ys_m.min(), ys_m.max() - leg_m)
                cost += (within_m > _STARTERS_M[0]) & (within_m < _STARTERS_M[1])
        found: list[float] = []
        for k in range(legs // 2 - 1):
            found.append(float(places[(cost + np.abs(places - half_m * (2 * k + 1) / (legs - 1))).round(6).argmin()]))
            cost += 5.0 * (np.abs(places - found[-1]) < 0.08)
        return sorted(found, reverse=True)

    def top_band(self, inner_m: Sequence[float], used_mm: Sequence[float]) -> Band:
        """A bar in each top corner of each stirrup, and as many more as the steel or its anchorage asks."""
        options = [
            self._top_band(size, inner_m) for size in sizes_left(sizes_mm(8, max(self.wants.tie_sizes_mm)), used_mm)
        ]

        def rating(band: Band) -> tuple[float, ...]:
            short_m = max(band.anchorage_m - band.room_m, 0.0) * self.wants.cap.pulled
            layers = len(set(band.bars.rows_m[:, 1].tolist()))
            cost = band.bars.count * bar_cost(band.bars.bar_mm, used_mm) * (1 + _LAYER_COST * layers)
            return max(band.needed_cm2 - band.bars.area_cm2, 0.0), round(short_m, 4), cost

        return min(options, key=rating)

    def _top_band(self, bar_mm: float, inner_m: Sequence[float]) -> Band:
        cap, ((tie, needed_cm2),), bar_m = self.wants.cap, self.wants.top_ties, bar_mm / 1000
        needed_cm2 = max(needed_cm2, self.wants.top_cm2)
        corner_m = self._corner_m(bar_mm)
        lefts_m = np.array([self.sides_m[0], *(-half_m for half_m in inner_m)])
        corners_m = np.sort([*(lefts_m + corner_m), *(np.array([self.sides_m[1], *inner_m]) - corner_m)])
        off_hook_m = math.sqrt(2) * (corner_m + bar_m / 2) - corner_m + self.leg_m + bar_m / 2
        pitch_m = max(self._pitch_m(bar_mm), off_hook_m, corner_m + bar_m / 2) + 0.002
        piles_m = np.array([-cap.piles_m[:, 0].min(), cap.piles_m[:, 0].max()])
        start_m = piles_m - tie_room_m(beyond_axis_m=0.0, pile_m=cap.pile_m)
        edge_m = self._reach_m(corners_m, bar_mm).min(axis=0) - 0.005
        over_m = bar_m * (1 + is_lapped(float(edge_m.sum()) + 0.3, hook_m(bar_mm)))
        over_m += clear_gap_m(bar_mm=bar_mm, aggregate_mm=self.concrete.aggregate_mm, between_layers=True)
        stressed = steel_for_cm2(tie.force_kn) / bar_area_cm2(bar_mm)

        def anchorage_m(count: int) -> float:
            bond = {"bar_mm": bar_mm, "fck_mpa": self.concrete.fck_mpa, "as_ratio": stressed / count}
            return required_anchorage_m(**bond, good_bond=False, hook=True)

        def enough(layers: Sequence[Array]) -> bool:
            count, room_m = sum(map(len, layers)), (edge_m - start_m).min() - (len(layers) - 1) * over_m
            return count * bar_area_cm2(bar_mm) >= needed_cm2 and (not cap.pulled or anchorage_m(count) <= room_m)

        bays_m = np.diff(corners_m)
        gaps = np.ceil(bays_m / MAX_SPACING_M - 1e-6).clip(1)
        layers = [_filled(corners_m, gaps)]
        while not enough(layers) and (pitches_m := bays_m / (gaps + 1)).max() >= pitch_m:
            gaps += pitches_m > pitches_m.max() - 1e-3
            layers = [_filled(corners_m, gaps)]
        from_hook_m = layers[0][:, None] - lefts_m
        under_m = layers[0][~((from_hook_m > 0) & (from_hook_m < hook_reach_m(self.leg_mm) + bar_m)).any(axis=1)]
        for _ in range(_MOST_TOP_LAYERS - 1):
            for count in range(2, len(under_m) + 1) if not enough(layers) else ():
                more = [*layers, under_m[np.linspace(0, len(under_m) - 1, count).round().astype(int)]]
                if enough(more) or count == len(under_m):
                    layers = more
                    break
        needs_m, lengths_m, rows = anchorage_m(sum(map(len, layers))), set[float](), []
        most = dict(zip(layers[0].tolist(), self._reach_m(layers[0], bar_mm), strict=True))
        for k, offsets_m in enumerate(layers):
            least_m = (start_m + needs_m + 1e-3 + (len(layers) - 1 - k) * over_m) * cap.pulled
            reach = cut(np.array([most[y] for y in offsets_m.tolist()]), least_m, 2 * _SLACK_M, lengths_m)
            most |= zip(offsets_m.tolist(), reach - over_m, strict=True)
            rows.append(np.column_stack([offsets_m, np.full(len(reach), k * over_m), reach * [-1, 1]]))
        bars = Rank("top", bar_mm, along(0), np.concatenate(rows), hook_m(bar_mm))
        ends_m = bars.rows_m[:, 2:] * [-1, 1]
        return Band(tie, needed_cm2, bars, needs_m, float((ends_m - start_m).min()), float((ends_m - piles_m).min()))


def _filled(corners_m: Array, gaps: Array) -> Array:
    """The corners, with each bay between two of them cut into so many equal gaps."""
    bays = zip(corners_m, corners_m[1:], gaps.astype(int).tolist(), strict=False)
    return np.concatenate([*(np.linspace(a, b, n, endpoint=False) for a, b, n in bays), corners_m[-1:]])
