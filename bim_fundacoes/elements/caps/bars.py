"""The bars of a cap, in three dimensions."""

from collections.abc import Iterable

import numpy as np

from bim_fundacoes.elements.caps.cage import Uprights, in_halves
from bim_fundacoes.elements.caps.steel import CapSteel
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.methods.concrete.detailing import lap_m
from bim_fundacoes.model.plane import Frame, round_down, round_up


def add_cap_bars(bars: BarList, steel: CapSteel) -> None:
    """In the order in which they are marked: the bottom steel, the upright bars, the top steel and the skin."""
    cage, shell, skin = steel.cage, steel.shell, steel.skin
    for rank in cage.bottom.ranks:
        rank.add_to(bars, cage.bottom.face)
    add_uprights(bars, cage.uprights)
    for rank in cage.top.ranks:
        rank.add_to(bars, cage.top.face)
    bars.hoops("skin", skin.bar_mm, np.array(shell.outside_m), skin.levels_m, skin.spacing_m)
    if cage.hanging:  # a group has no stirrups to hold the corners of its hoops
        floor_m = cage.bottom.face.level_m + skin.bar_mm / 2000
        post = [(0.0, 0.0, 0.0), (0.0, 0.0, round_down(cage.top.face.level_m - floor_m - skin.bar_mm / 2000, 0.01))]
        bars.add("skin", skin.bar_mm, post, [Frame(x, y, floor_m) for x, y in shell.posts_m])


def add_uprights(bars: BarList, sets: Iterable[Uprights]) -> None:
    for each in sets:
        if each.role == "stirrup" and in_halves(each.bar_mm, each.size_m):
            _add_halves(bars, each)
        elif each.role == "stirrup":
            for place in each.places:
                bars.legged_stirrups(each.bar_mm, each.size_m, 2, place, each.spacing_m, held_mm=each.held_mm)
        else:
            half_m, (foot_m, height_m) = each.bar_mm / 2000, each.size_m
            corners = [(foot_m, half_m), (half_m, half_m), (half_m, height_m - half_m), (foot_m, height_m - half_m)]
            bars.add(each.role, each.bar_mm, [(x, 0.0, z) for x, z in corners], each.places, each.spacing_m)


def _add_halves(bars: BarList, stirrups: Uprights) -> None:
    bar_m, (width_m, height_m) = stirrups.bar_mm / 1000, stirrups.size_m
    leg_m = round_up((height_m + lap_m(bar_mm=stirrups.bar_mm, fck_mpa=bars.fck_mpa, tension=True)) / 2, 0.05)
    x, leg_m = (width_m - bar_m) / 2, min(leg_m, height_m - 2 * bar_m) - bar_m / 2
    for z, rise_m, behind_m in ((bar_m / 2 - height_m, leg_m, 0.0), (-bar_m / 2, -leg_m, bar_m)):
        points = [(-x, 0.0, rise_m), (-x, 0.0, 0.0), (x, 0.0, 0.0), (x, 0.0, rise_m)]
        origins = ((place.outward([0.0, behind_m, z]).tolist(), place.angle_rad) for place in stirrups.places)
        places = [Frame(x_m, y_m, z_m, angle_rad) for (x_m, y_m, z_m), angle_rad in origins]
        bars.add("stirrup", stirrups.bar_mm, points, places, stirrups.spacing_m, closed=True, held_mm=stirrups.held_mm)
