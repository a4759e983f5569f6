"""The bars of a cap on two or more piles, in three dimensions."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.mesh import mesh_lines, top_side_m
from bim_fundacoes.elements.caps.steel import CapSteel
from bim_fundacoes.elements.shapes import ACROSS_RAD, BarList, spread
from bim_fundacoes.methods.concrete.cap_rules import SECONDARY_SHARE
from bim_fundacoes.methods.concrete.detailing import hook_leg_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.plane import Frame, chords, inset, round_down, round_up, strip_chords

_LEAST_STIRRUP_M = 0.2


def add_cap_bars(bars: BarList, cap: LoadedCap, steel: CapSteel) -> None:
    """Ties, then the bottom steel, the top steel and the skin."""
    cover_m = element_cover_m(cap.settings.concrete)
    for band in steel.bands:
        bar_mm = band.bars.bar_mm
        leg_m = round_up(hook_leg_m(bar_mm), 0.05)
        for offset_m, up_m in band.bars.places_m():
            x, y, z = band.line.outward([0, offset_m, up_m + bar_mm / 2000]).tolist()
            ends_m = (band.ends_m[0] + up_m, band.ends_m[1] - up_m)
            bars.run("tie", bar_mm, Frame(x, y, z, band.line.angle_rad), ends_m, (leg_m, leg_m))
    top_m = -cover_m
    if cap.in_line:
        _add_stirrups(bars, cap, steel, top_m)
        _add_corner_bars(bars, cap, steel)
        top_m -= steel.bottom.bar_mm / 1000
    else:
        level_m, mesh = steel.floor_m, steel.bottom
        leg_m = round_down(top_m - level_m - 1.5 * mesh.bar_mm / 1000, 0.01)
        for axis in (0, 1):
            for offset_m, ends_m in _in_steps(mesh_lines(cap.outline_m, steel.side_m, mesh.spacing_m, axis)):
                line = _line(axis, offset_m, level_m + mesh.bar_mm / 2000)
                bars.run("mesh", mesh.bar_mm, line, ends_m, (leg_m, leg_m), mesh.spacing_m)
            level_m += mesh.bar_mm / 1000
    for axis, top in enumerate(steel.top[: 1 if cap.in_line else 2]):
        leg_m = -round_up(hook_leg_m(top.bar_mm), 0.05)
        for offset_m, ends_m in _in_steps(mesh_lines(cap.outline_m, top_side_m(steel.side_m), top.spacing_m, axis)):
            line = _line(axis, offset_m, top_m - top.bar_mm / 2000)
            bars.run("top", top.bar_mm, line, ends_m, (leg_m, leg_m), top.spacing_m)
        top_m -= top.bar_mm / 1000
    levels_m = spread(steel.floor_m + 0.05, -cover_m - 0.03, steel.skin.spacing_m)
    bars.hoops("skin", steel.skin.bar_mm, inset(cap.outline_m, cover_m), levels_m, steel.skin.spacing_m)


def _line(axis: int, offset_m: float, level_m: float) -> Frame:
    return Frame(offset_m, 0.0, level_m, ACROSS_RAD) if axis else Frame(0.0, offset_m, level_m)


def _in_steps(lines: Sequence[tuple[float, float, float]]) -> Iterator[tuple[float, tuple[float, float]]]:
    """Each bar is shortened to whole steps of 10 cm under the longest, so that a polygon has fewer marks."""
    longest_m = max((end_m - start_m for _, start_m, end_m in lines), default=0.0)
    for offset_m, start_m, end_m in lines:
        half_m = (round_down(longest_m, 0.01) - round_up(round(longest_m - end_m + start_m, 3), 0.1)) / 2
        yield offset_m, ((start_m + end_m) / 2 - half_m, (start_m + end_m) / 2 + half_m)


def _add_stirrups(bars: BarList, cap: LoadedCap, steel: CapSteel, top_m: float) -> None:
    stirrups = steel.bottom
    core = inset(cap.outline_m, steel.side_m - stirrups.bar_mm / 1000)
    stations = spread(core[:, 0].min() + 0.08, core[:, 0].max() - 0.08, stirrups.spacing_m)
    height_m = round_down(top_m - steel.floor_m, 0.01)
    for x, (low_m, high_m) in zip(stations, strip_chords(core[:, ::-1], stations, 0.02).tolist(), strict=True):
        if high_m - low_m >= _LEAST_STIRRUP_M:
            place = Frame(x, (low_m + high_m) / 2, steel.floor_m + height_m, ACROSS_RAD)
            bars.legged_stirrups(stirrups.bar_mm, (high_m - low_m, height_m), steel.legs, place, stirrups.spacing_m)


def _add_corner_bars(bars: BarList, cap: LoadedCap, steel: CapSteel) -> None:
    """The distribution steel of a row: a bar in each bottom corner of the stirrups, beside the band of ties."""
    band = steel.bands[0]
    wanted_cm2 = SECONDARY_SHARE * band.needed_cm2 / 2
    bar_mm = next((size for size in (10.0, 12.5, 16.0, 20.0) if bar_area_cm2(size) >= wanted_cm2), 25.0)
    core = inset(cap.outline_m, steel.side_m)
    low_m, high_m = chords(core[:, ::-1], cap.piles_m[:, 0]).T
    offsets = np.array([low_m.max(), high_m.min()]) + np.array([1, -1]) * (bar_mm / 2000 + 0.003)
    leg_m = round_up(hook_leg_m(bar_mm), 0.05)
    for offset_m, (start_m, end_m) in zip(offsets.tolist(), chords(core, offsets).tolist(), strict=True):
        line = Frame(0.0, offset_m, band.line.z_m + bar_mm / 2000)
        bars.run("mesh", bar_mm, line, (start_m, end_m), (leg_m, leg_m))
