"""The cage of a rectangular cap on a grid of piles.

Each direction has one level, shared by its bands and by the U bars of the mesh that lie between them.
The legs of the bottom mesh so rise between the piles, where they are the suspension steel.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from bim_fundacoes.elements.bar_choice import sizes_mm
from bim_fundacoes.elements.caps.bands import Band, Needs, laid_bands
from bim_fundacoes.elements.caps.cage import Cage, Mat, Wants, between_piles
from bim_fundacoes.elements.caps.ranks import Face, Rank, along, bar_cost, bend_m, hook_m, is_lapped, sizes_left
from bim_fundacoes.elements.caps.shell import core_of
from bim_fundacoes.elements.shapes import spread
from bim_fundacoes.methods.concrete.cap_rules import BAND_DIAMETERS
from bim_fundacoes.model.bar import Role, bar_area_cm2
from bim_fundacoes.model.plane import Array, round_down, round_up

_SPACINGS_M = (0.2, 0.18, 0.16, 0.15, 0.14, 0.13, 0.12, 0.11, 0.1, 0.09, 0.08, 0.07)
_TOP_SPACINGS_M = _SPACINGS_M[:-3]  # the concrete is poured through the top
_LEAST_STRIP_M = 0.2
_LAPPED_MESH_M = 0.032  # the level that a mesh in lapped pieces is given
_SAME_LEGS_M = 0.035

_Enough = Callable[[float, Sequence[Array]], bool]


def _suits(wants: Wants) -> bool:
    """The cap is a rectangle, and its ties run along both of its sides with room for a mesh between them."""
    apart_m = BAND_DIAMETERS * wants.cap.pile_m + _LEAST_STRIP_M

    def in_grid(needs: Needs) -> bool:
        ends = np.array([(tie.start_m, tie.end_m) for tie, _ in needs])
        rows = [np.sort(ends[np.ptp(ends[..., k], axis=1) < 1e-4, 0, k]) for k in (0, 1)]
        return sum(map(len, rows)) == len(ends) and all(len(x) > 1 and np.diff(x).min() >= apart_m for x in rows)

    return wants.shell.is_box and all(in_grid(needs) for needs in (wants.ties, wants.top_ties) if needs)


def box_cage(wants: Wants) -> Cage | None:
    """The top steel hangs inside the legs of the bottom mesh. None for another shape, or if no mesh has room."""
    if not _suits(wants):
        return None
    cap, used = wants.cap, (wants.shell.bar_mm,)
    rise_m = wants.ceiling_m - wants.floor_m
    thinnest_m = _LAPPED_MESH_M * is_lapped(float(cap.size_m.max()), rise_m)
    bed = replace(wants.bed("tie", core_of(wants.shell)), thinnest_m=thinnest_m)
    bands = laid_bands(bed, wants.ties, wants.tie_sizes_mm, used)
    weave = _Weave(wants, "mesh", 0.0, bands, rise_m)

    def hanging(lines: Sequence[Array]) -> int:
        piles = [along(axis).inward(cap.piles_m) for axis in (0, 1)]
        return sum(
            int(between_piles(lines[axis], piles[axis][:, 1], side * piles[axis][:, 0], cap.pile_m).sum())
            for axis in (0, 1)
            for side in (-1, 1)
        )

    sizes = (*used, bands[0].bars.bar_mm)
    mesh, enough = weave.lightest(
        (wants.mesh_cm2, wants.mesh_cm2),
        _SPACINGS_M,
        sizes,
        lambda bar_mm, lines: hanging(lines) * bar_area_cm2(bar_mm) >= wants.suspension_cm2,
    )
    if not enough:
        return None
    bar_mm = mesh[0].bar_mm
    top = _top(wants, bar_mm / 1000, (*sizes, bar_mm))
    legs = hanging([rank.rows_m[:, 0] for rank in mesh])
    return Cage(Mat(Face(wants.floor_m, 1), bands, mesh), top, hanging=(bar_mm, legs))


def _top(wants: Wants, within_m: float, used_mm: tuple[float, ...]) -> Mat:
    """A mesh, if no pile is pulled and one will do; else bands, with a light mesh between them."""
    face = Face(wants.ceiling_m, -1)
    if not wants.cap.pulled:
        needed = (max(wants.top_cm2, wants.hogging_cm2[0]), max(wants.top_cm2, wants.hogging_cm2[1]))
        mesh, enough = _Weave(wants, "top", within_m, (), None).lightest(needed, _TOP_SPACINGS_M, used_mm)
        if enough or not wants.top_ties:
            return Mat(face, (), mesh)
    thinnest_m = _LAPPED_MESH_M * is_lapped(float(wants.cap.size_m.max()), hook_m(25))
    bed = replace(wants.bed("top", core_of(wants.shell, within_m)), thinnest_m=thinnest_m)
    needs = wants.top_needs([wants.top_cm2 / 2] * 2)
    bands = laid_bands(bed, needs, tuple(sizes_left(wants.tie_sizes_mm, used_mm)), used_mm)
    mat = Mat(face, bands, ())
    left = (wants.top_cm2 - mat.bands_cm2(0), wants.top_cm2 - mat.bands_cm2(1))
    weave = _Weave(wants, "top", within_m, bands, None)
    return replace(mat, mesh=weave.lightest(left, _TOP_SPACINGS_M, (*used_mm, bands[0].bars.bar_mm))[0])


@dataclass(frozen=True)
class _Weave:
    """A mesh of U bars between bands, `within_m` inside the hoops. Its legs rise `rise_m`, or are hooks."""

    wants: Wants
    role: Role
    within_m: float
    bands: Sequence[Band]
    rise_m: float | None

    @cached_property
    def _ranks(self) -> list[list[Rank]]:
        return [[x.bars for x in self.bands if round(math.sin(x.bars.line.angle_rad)) == axis] for axis in (0, 1)]

    @cached_property
    def _depths_m(self) -> list[float]:
        return [min((float(rank.rows_m[:, 1].min()) for rank in ranks), default=0.0) for ranks in self._ranks]

    @cached_property
    def _edges_m(self) -> list[list[Array]]:
        """The outer bars of each band, across each direction."""
        middles = [[along(k).inward([x.line.x_m, x.line.y_m])[1] for x in self._ranks[k]] for k in (0, 1)]
        return [
            sorted(
                (y + np.sort(x.rows_m[:, 0])[[0, -1]] for y, x in zip(middles[k], self._ranks[k], strict=True)), key=min
            )
            for k in (0, 1)
        ]

    def _box_m(self, axis: int, inside_m: float) -> Array:
        corners = along(axis).inward(self.wants.shell.outside_m)
        return np.array([corners.min(axis=0) + inside_m, corners.max(axis=0) - inside_m])

    def _limits_m(self, axis: int, bar_mm: float) -> tuple[float, float]:
        """Clear of the corners, and on the level part of the bars that cross nearer to the face."""
        shell = self.wants.shell
        corner_m = max(reach_m for *_, reach_m in shell.corners) + bar_mm / 2000
        low_m, high_m = self._box_m(axis, max(corner_m, shell.bar_mm / 1000 + self.within_m + bend_m(bar_mm)))[:, 1]
        for rank in self._ranks[1 - axis]:
            level = [
                (rank.rows_m[:, 2].max() + bend_m(rank.bar_mm), 0),
                (rank.rows_m[:, 3].min() - bend_m(rank.bar_mm), 0),
            ]
            first_m, last_m = np.sort(along(axis).inward(rank.line.outward(level))[:, 1])
            low_m, high_m = max(low_m, first_m), min(high_m, last_m)
        return float(low_m), float(high_m)

    def _lines_m(self, axis: int, limits_m: tuple[float, float], spacing_m: float) -> Array:
        if not (edges := self._edges_m[axis]):
            return spread(*limits_m, spacing_m)
        before = np.arange(edges[0][0] - spacing_m, limits_m[0], -spacing_m)[::-1]
        between = [spread(one[1], other[0], spacing_m)[1:-1] for one, other in pairwise(edges)]
        return np.concatenate([before, *between, np.arange(edges[-1][1] + spacing_m, limits_m[1], spacing_m)])

    def _sizes_mm(self) -> list[float]:
        """Beside bands, no thicker than they are, and thin enough for their level even where it is lapped."""
        if not self.bands:
            return sizes_mm(8, 25)
        lapped = is_lapped(float(self.wants.cap.size_m.max()), self.rise_m or hook_m(25))
        return sizes_mm(8, min(self.bands[0].bars.bar_mm, 1000 * max(self._depths_m) / (1 + lapped) + 1e-6))

    def lightest(
        self,
        needed_cm2: tuple[float, float],
        spacings_m: Sequence[float],
        used_mm: Sequence[float],
        also: _Enough = lambda *_: True,
    ) -> tuple[tuple[Rank, ...], bool]:
        """The cheapest that gives these areas and satisfies `also`, and True; else the heaviest."""
        options, spans_m = [], self.wants.cap.size_m
        for bar_mm in sizes_left(self._sizes_mm(), used_mm):
            limits, area_cm2 = [self._limits_m(axis, bar_mm) for axis in (0, 1)], bar_area_cm2(bar_mm)
            lines, chosen_m, fixed = [np.zeros(0)] * 2, [spacings_m[0]] * 2, False
            for spacing_m in spacings_m:
                for axis in (0, 1):
                    if not fixed or len(lines[axis]) * area_cm2 < needed_cm2[axis]:
                        lines[axis], chosen_m[axis] = self._lines_m(axis, limits[axis], spacing_m), spacing_m
                fixed = fixed or also(bar_mm, lines)
                if enough := fixed and all(len(lines[k]) * area_cm2 >= needed_cm2[k] for k in (0, 1)):
                    break
            metres = sum(len(lines[k]) * (spans_m[k] + 2 * (self.rise_m or hook_m(bar_mm))) for k in (0, 1))
            options.append(
                (not enough, metres * bar_cost(bar_mm, used_mm) if enough else -bar_mm, bar_mm, lines, chosen_m)
            )
            if chosen_m == [spacings_m[0]] * 2 and bar_mm in used_mm:
                break
        short, _, bar_mm, lines, chosen_m = min(options, key=lambda option: option[:3])
        return self._placed(bar_mm, lines, chosen_m), not short

    def _placed(self, bar_mm: float, lines: Sequence[Array], spacings_m: Sequence[float]) -> tuple[Rank, ...]:
        ranks: list[Rank] = []
        bar_m, depths_m = bar_mm / 1000, list(self._depths_m)
        for axis, offsets_m in enumerate(lines):
            if axis and not self.bands:
                depths_m[1] = ranks[0].depth_m
            start_m, end_m = self._box_m(axis, self.wants.shell.bar_mm / 1000 + self.within_m)[:, 0].tolist()
            leg_m = hook_m(bar_mm)
            if self.rise_m is not None:
                from_m = max(depths_m) if max(depths_m) < _SAME_LEGS_M else depths_m[axis]
                leg_m = max(
                    round_down(self.rise_m - from_m - bar_m * (0.5 + is_lapped(end_m - start_m, self.rise_m)), 0.01),
                    leg_m,
                )
            rows = np.column_stack([offsets_m, np.tile([depths_m[axis], start_m, end_m], (len(offsets_m), 1))])
            pitches_m = np.diff(offsets_m)
            near_m = pitches_m[pitches_m < spacings_m[axis] + 1e-4]
            spacing_m = round_up(float(near_m.max()), 0.01) if len(near_m) else spacings_m[axis]
            ranks.append(Rank(self.role, bar_mm, along(axis), rows, leg_m, spacing_m))
        return tuple(ranks)
