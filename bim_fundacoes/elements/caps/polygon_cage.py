"""The cage of any other group: a polygon, a cap cut by the lot, or one with skew ties.

Bent to such an outline, every bar of a mesh would be a mark. So the meshes are straight, in a few lengths,
and equal C-shaped hangers round the faces lap with both and are the suspension steel.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

from bim_fundacoes.elements.bar_choice import sizes_mm
from bim_fundacoes.elements.caps.bands import Bed, laid_bands
from bim_fundacoes.elements.caps.cage import Cage, Mat, Uprights, Wants, between_piles
from bim_fundacoes.elements.caps.ranks import Face, Rank, along, bar_cost, bend_m, hook_m, passing_cm2, sizes_left
from bim_fundacoes.elements.caps.shell import Shell, core_of
from bim_fundacoes.elements.caps.tiers import are_parallel
from bim_fundacoes.elements.shapes import ACROSS_RAD, spread
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, clear_gap_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.bar import Role, bar_area_cm2
from bim_fundacoes.model.plane import (
    XY,
    Array,
    Frame,
    Outline,
    axis_frame,
    inset,
    round_down,
    round_up,
    strip_chords,
)

_MESH_SPACINGS_M = (0.2, 0.17, 0.15, 0.12, 0.1)
_HANGER_SPACINGS_M = (0.2, 0.17, 0.15, 0.12, 0.1, 0.08, 0.06)
_EASY_SPACING_M = 0.1
_SHORTEST_BAR_M = 0.45
_STEP_M, _MOST_LENGTHS = 0.4, 4  # of the bars of a mesh
_SHORTEST_FOOT_M = 0.3
_GRID_M = 0.01
_OFF_PILE_M = 0.02
_TIE_SIZE = 0.0  # keeps one of the cap's sizes for the ties

_Stretch = tuple[Frame, Array, NDArray[np.bool_]]  # a face; places along it; and whether each is between the piles


def polygon_cage(wants: Wants) -> Cage:
    """From each face inwards: the hangers' feet, the mesh along x, the mesh along y, and the bands."""
    mesh, hangers, count = _light_steel(wants)
    bar_m, floor_m = hangers.bar_mm / 1000, _floor_m(wants, hangers.bar_mm)
    used = (wants.shell.bar_mm, hangers.bar_mm, mesh[0].bar_mm)
    bands = laid_bands(_bed(wants, "tie", hangers, mesh), wants.ties, wants.tie_sizes_mm, used)
    ceiling = Face(floor_m + hangers.size_m[1] - 2 * bar_m, -1)
    top = _top(wants, ceiling, hangers, mesh, (*used, bands[0].bars.bar_mm))
    return Cage(Mat(Face(floor_m, 1), bands, mesh), top, (hangers,), (hangers.bar_mm, count))


def _bed(wants: Wants, role: Role, hangers: Uprights, mesh: Sequence[Rank]) -> Bed:
    feet = dict.fromkeys((place.angle_rad, 0.0) for place in hangers.places)
    under = (*feet, *((rank.line.angle_rad, rank.depth_m) for rank in mesh))
    return replace(wants.bed(role, core_of(wants.shell, hangers.bar_mm / 1000)), under=under, slanted=True)


def _top(wants: Wants, face: Face, hangers: Uprights, below: Sequence[Rank], used_mm: tuple[float, ...]) -> Mat:
    """A mesh on the lines of the bottom one, if no pile is pulled and one will do; else the lightest, on bands."""
    piles_m, rows, sizes = wants.cap.piles_m, [rank.rows_m for rank in below], sizes_left(sizes_mm(8, 25), used_mm)
    meshes = [_mesh("top", size, rows, below[0].spacing_m) for size in sizes]
    for mesh in () if wants.cap.pulled else meshes:
        if min(map(passing_cm2, mesh)) >= wants.top_cm2:
            held = [passing_cm2(mesh[k], piles_m[:, k].min(), piles_m[:, k].max()) for k in (0, 1)]
            if all(wants.hogging_cm2[k] <= held[k] + 1e-6 for k in (0, 1)):
                return Mat(face, (), mesh)
            if mesh[0].bar_mm > below[0].bar_mm:
                break
    if not wants.top_ties:
        return Mat(face, (), meshes[-1])
    mesh, used_mm = meshes[0], (*used_mm, sizes[0])
    needs = wants.top_needs([wants.top_cm2 - passing_cm2(rank) for rank in mesh])
    sizes = sizes_left(wants.tie_sizes_mm, used_mm)
    return Mat(face, laid_bands(_bed(wants, "top", hangers, mesh), needs, tuple(sizes), used_mm), mesh)


def _floor_m(wants: Wants, hanger_mm: float) -> float:
    """The feet pass under the mesh. They stand between the piles, so they may be lower than the heads."""
    return max(wants.floor_m, element_cover_m(wants.cap.settings.concrete) + hanger_mm / 1000 - wants.cap.height_m)


def _light_steel(wants: Wants) -> tuple[tuple[Rank, ...], Uprights, int]:
    """The bottom mesh, and the thinnest hangers that are easy to place, with the number that count as suspension."""
    cap, shell, concrete, options = wants.cap, wants.shell, wants.cap.settings.concrete, []
    reach_m = cap.pile_m / (math.sqrt(2) if cap.head.square else 2) + _OFF_PILE_M
    for bar_mm in sizes_mm(8, 25):
        foot_m = _foot_m(shell, bar_mm, concrete.fck_mpa)
        stretches = _stretches(shell, bar_mm, foot_m, cap.piles, cap.pile_m, reach_m)
        most = sum(float(np.ptp(at_m[hang])) / _EASY_SPACING_M + 2 for _, at_m, hang in stretches if hang.any())
        if most * bar_area_cm2(bar_mm) < wants.suspension_cm2 and bar_mm < 16:
            continue
        mesh = _bottom_mesh(wants, core_of(shell, bend_m(bar_mm)), (shell.bar_mm, bar_mm, _TIE_SIZE))
        thickest_mm = max(bar_mm, mesh[0].bar_mm)
        apart_m = thickest_mm / 1000 + clear_gap_m(bar_mm=thickest_mm, aggregate_mm=concrete.aggregate_mm)
        free = [_beside(stretch, foot_m, mesh, apart_m) for stretch in stretches]
        for spacing_m in _HANGER_SPACINGS_M:
            picked = [(face, at_m, hang, _picked(at_m, spacing_m, apart_m)) for face, at_m, hang in free]
            count = sum(int(hang[ks].sum()) for _, _, hang, ks in picked)
            if enough := count * bar_area_cm2(bar_mm) >= wants.suspension_cm2:
                break
        options.append(
            (not enough, spacing_m < _EASY_SPACING_M, bar_mm if enough else -bar_mm, mesh, picked, count, spacing_m)
        )
        if enough and spacing_m >= _EASY_SPACING_M:
            break
    *_, size, mesh, picked, count, spacing_m = min(options, key=lambda option: option[:3])
    bar_mm = abs(size)
    level_m = _floor_m(wants, bar_mm) - bar_mm / 1000
    places = tuple(
        Frame(x, y, level_m, round(face.angle_rad + ACROSS_RAD, 6))
        for face, at_m, _, ks in picked
        for x, y in face.outward(np.outer(at_m[ks], (1, 0))).tolist()
    )
    size_m = (_foot_m(shell, bar_mm, concrete.fck_mpa), round_down(wants.ceiling_m - level_m, 0.01))
    return mesh, Uprights("suspension", bar_mm, size_m, places, spacing_m), count


def _bottom_mesh(wants: Wants, core_m: Outline, used_mm: Sequence[float]) -> tuple[Rank, ...]:
    options = []
    for spacing_m in _MESH_SPACINGS_M:
        rows = _mesh_rows(core_m, spacing_m)
        for bar_mm in sizes_left(sizes_mm(8, 25), used_mm):
            mesh = _mesh("mesh", bar_mm, rows, spacing_m)
            short_cm2 = max(wants.mesh_cm2 - min(map(passing_cm2, mesh)), 0.0)
            options.append((short_cm2, bar_cost(bar_mm, used_mm) * sum(map(len, rows)), mesh))
            if not short_cm2:
                break
        if bar_mm == 8 and not short_cm2:
            break
    return min(options, key=lambda option: option[:2])[2]


def _mesh(role: Role, bar_mm: float, rows: Sequence[Array], spacing_m: float | None) -> tuple[Rank, ...]:
    first, second = (Rank(role, bar_mm, along(k), rows[k] * np.array([1, 0, 1, 1]), 0.0, spacing_m) for k in (0, 1))
    return first, second.deeper(first.depth_m)


@lru_cache(maxsize=2048)
def _mesh_rows(core_m: Outline, spacing_m: float) -> tuple[Array, ...]:
    """The bars along x and along y, each shortened about its middle to one of a few lengths."""
    found = []
    for axis in (0, 1):
        core = along(axis).inward(core_m)
        offsets = spread(core[:, 1].min() + 0.02, core[:, 1].max() - 0.02, spacing_m)
        starts, ends = strip_chords(core, offsets, 0.013).T
        long = ends - starts >= min(_SHORTEST_BAR_M, np.nanmax(ends - starts))
        found.append(np.column_stack([offsets, 0 * offsets, starts, ends])[long])
    rows = np.concatenate(found)
    halves, middles = _stepped(rows[:, 3] - rows[:, 2]) / 2, rows[:, 2:].mean(axis=1)
    rows[:, 2], rows[:, 3] = middles - halves, middles + halves
    return tuple(np.split(rows, [len(found[0])]))


def _stepped(lengths_m: Array) -> Array:
    """Each length rounded down to one of a few, chosen so that the squares of the losses add up to little."""
    whole = np.floor(lengths_m / 0.05 + 1e-6) * 0.05
    steps, choices = [whole.min()], np.unique(whole)

    def rounded(to_m: Sequence[float]) -> Array:
        return np.sort(to_m)[np.searchsorted(np.sort(to_m), whole + 1e-6) - 1]

    def best_with(others: list[float]) -> float:
        return float(min(choices, key=lambda each: round(((whole - rounded([*others, each])) ** 2).sum(), 9)))

    while len(steps) < _MOST_LENGTHS and (whole - rounded(steps)).max() > _STEP_M + 1e-6:
        steps.append(best_with(steps))
    for k in range(1, len(steps)):
        steps[k] = best_with(steps[:k] + steps[k + 1 :])
    return rounded(steps)


@lru_cache(maxsize=1024)
def _foot_m(shell: Shell, bar_mm: float, fck_mpa: float) -> float:
    """Long enough to lap with the mesh, if the cap is wide enough."""
    wanted_m = round_up(max(basic_anchorage_m(bar_mm=bar_mm, fck_mpa=fck_mpa), _SHORTEST_FOOT_M), 0.05)
    room_m = 0.7 * shapely.maximum_inscribed_circle(Polygon(shell.outside_m), 0.01).length
    return max(min(wanted_m, round_down(room_m, 0.05)), hook_m(bar_mm))


@lru_cache(maxsize=1024)
def _stretches(
    shell: Shell, bar_mm: float, foot_m: float, piles: tuple[XY, ...], pile_m: float, reach_m: float
) -> tuple[_Stretch, ...]:
    """Where a hanger's foot meets no pile, no corner and no foot from another face."""
    return tuple(_free_stretches(shell, bar_mm / 1000, foot_m, np.array(piles), pile_m, reach_m))


def _free_stretches(
    shell: Shell, bar_m: float, foot_m: float, piles_m: Array, pile_m: float, reach_m: float
) -> Iterator[_Stretch]:
    points = inset(shell.outside_m, shell.bar_mm / 1000)
    sides = np.stack([points, np.roll(points, -1, axis=0)], axis=1)
    faces, lines, corners = (
        [axis_frame(a, b) for a, b in sides.tolist()],
        shapely.linestrings(sides),
        np.array(shell.corners),
    )
    angles = np.array([face.angle_rad for face in faces])
    for face, length_m in zip(faces, [math.dist(a, b) for a, b in sides.tolist()], strict=True):
        half = math.floor((length_m / 2 - 2 * bar_m) / _GRID_M)
        at_m = length_m / 2 + _GRID_M * np.arange(-half, half + 1)
        (xs, ys), (cx, cy) = face.inward(piles_m).T, face.inward(corners[:, :2]).T
        free = (np.hypot(at_m[:, None] - xs, (ys - foot_m).clip(0)) >= reach_m + bar_m / 2).all(axis=1)
        free &= (np.hypot(at_m[:, None] - cx, cy) >= corners[:, 2] + bar_m).all(axis=1)
        tips = shapely.points(face.outward(np.column_stack([at_m, np.full(len(at_m), foot_m)])))
        wanted_m = foot_m - 1e-4 + (2 * bar_m + 0.02) * np.abs(np.sin((angles - face.angle_rad) / 2))
        free &= (shapely.distance(np.array(tips).reshape(-1, 1), lines) >= wanted_m).all(axis=1)
        ks = np.flatnonzero(free)
        for run in np.split(ks, np.flatnonzero(np.diff(ks) > 1) + 1) if len(ks) else ():
            yield face, at_m[run], between_piles(at_m[run], xs, ys, pile_m)


def _beside(stretch: _Stretch, foot_m: float, mesh: Sequence[Rank], apart_m: float) -> _Stretch:
    """Less the places where a foot would run too close along a bar of the mesh."""
    face, at_m, hang = stretch
    for rank in mesh:
        if are_parallel(rank.line.angle_rad, face.angle_rad + ACROSS_RAD):
            feet = np.stack([np.column_stack([at_m, np.full(len(at_m), y)]) for y in (0.0, foot_m)])
            low, high = np.sort(rank.line.inward(face.outward(feet))[..., 1], axis=0)[..., None]
            free = ((rank.rows_m[:, 0] <= low - apart_m) | (rank.rows_m[:, 0] >= high + apart_m)).all(axis=1)
            return face, at_m[free], hang[free]
    return stretch


def _picked(at_m: Array, spacing_m: float, apart_m: float) -> list[int]:
    """The places nearest to an even spread, less any that would crowd the one before."""
    if not len(at_m):
        return []
    ends_m = (at_m[0], at_m[-1]) if at_m[-1] - at_m[0] > spacing_m / 2 else (at_m.mean(), at_m.mean())
    kept: list[int] = []
    for k in np.abs(spread(*ends_m, spacing_m)[:, None] - at_m).round(6).argmin(axis=1).tolist():
        if not kept or at_m[k] - at_m[kept[-1]] >= apart_m:
            kept.append(k)
    return kept
