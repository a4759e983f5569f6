"""The bars of a beam, in three dimensions."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.beams.chords import Chord
from bim_fundacoes.elements.beams.grid import Grid, Loop, within
from bim_fundacoes.elements.beams.laps import Laps
from bim_fundacoes.elements.beams.loaded import LoadedBeam, LoadedHead
from bim_fundacoes.elements.beams.rooms import caged_outline_m, hoop_line_m, stirrup_rooms_m, stops_m
from bim_fundacoes.elements.beams.steel import BeamSteel
from bim_fundacoes.elements.beams.stirrups import Stirrups
from bim_fundacoes.elements.shapes import ACROSS_RAD, BarList, spread
from bim_fundacoes.elements.starters import add_starters
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m, hook_leg_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.bar import STOCK_LENGTH_M, Bar
from bim_fundacoes.model.plane import Frame, inset, round_down, round_up, turned

_BEFORE_LEGS_M = 0.06  # from the outside of a leg to the end of a skin bar
_LEAST_CROWN_M = 0.05
_TIP_STEP_M = 0.25  # in a pointed head, the least difference of width that earns a mark


def beam_bars(beam: LoadedBeam, steel: BeamSteel) -> tuple[Bar, ...]:
    """Top bars, bottom bars, stirrups, skin bars, and each head's hoops and starters."""
    bars = BarList(beam.settings.concrete.fck_mpa)
    _add_chord(bars, steel.top, steel.laps[0], 0.0, -1)
    _add_chord(bars, steel.bottom, steel.laps[1], -beam.height_m, 1)
    for stirrups in sorted(steel.stirrups, key=lambda each: each.need.zone_m):
        _add_stirrups(bars, beam, steel, stirrups)
    _add_skin(bars, beam, steel)
    for head in beam.heads:
        _add_hoops(bars, beam, steel, head)
    for head in beam.heads:
        concrete, depth_m = beam.settings.concrete, beam.height_m - steel.bottom.bars.inner_m
        core = Polygon(inset(head.outline_m, element_cover_m(concrete)))
        for seat, nd_kn in zip(head.seats, head.seat_kn, strict=True):
            add_starters(bars, seat, nd_kn=nd_kn, depth_m=depth_m, core=core, concrete=concrete)
    return bars.bars()


def _add_chord(bars: BarList, chord: Chord, laps: Laps | None, face_m: float, up: int) -> None:
    """Every other piece of a lapped bar lies on the inside of its neighbours."""
    stack, legs_m, bar_m = chord.bars, chord.ends.legs_m, chord.bars.bar_mm / 1000
    for k, (offset_m, layer, (start_m, end_m)) in enumerate(zip(*stack.places, chord.ends.xs_m.tolist(), strict=True)):
        middles_m = laps.middles_m[k % len(laps.middles_m)] if laps else ()
        half_m, last = laps.length_m / 2 if laps else 0.0, len(middles_m)
        for piece, (a, b) in enumerate(pairwise([start_m, *middles_m, end_m])):
            a = end_m - round_up(end_m - a + half_m, 0.05) if piece else a
            b = a + round_up(b + half_m - a, 0.05) if piece < last else b
            line = Frame(0.0, offset_m, face_m + up * (stack.depths_m[int(layer)] + (0.5 + piece % 2) * bar_m))
            legs = (up * legs_m[0] * (piece == 0), up * legs_m[1] * (piece == last))
            bars.run("top" if up < 0 else "bottom", stack.bar_mm, line, (a, max(b, a + 0.3)), legs)


def _crown_m(beam: LoadedBeam, steel: BeamSteel) -> float:
    """How far the stirrups rise above top bars that a joint has pushed well down, to leave no thick plain layer."""
    bars = steel.top.bars
    drop_m = bars.depths_m[0] - bars.grid.stirrup_mm / 1000 - element_cover_m(beam.settings.concrete)
    return round_down(drop_m, 0.01) if drop_m >= _LEAST_CROWN_M else 0.0


def _add_stirrups(bars: BarList, beam: LoadedBeam, steel: BeamSteel, stirrups: Stirrups) -> None:
    """They close round the first layers of both chords. The inner ones stand against the outer one."""
    grid, each = steel.top.bars.grid, stirrups.each
    top_m = steel.top.bars.depths_m[0] - grid.stirrup_mm / 1000 - _crown_m(beam, steel)
    height_m = max(round(beam.height_m - top_m - steel.bottom.bars.depths_m[0] + grid.stirrup_mm / 1000, 3), 0.15)
    held_mm = round(2000 * grid.corner_m - 2 * each.bar_mm, 2)
    for x, loops in _stations(beam, steel, stirrups):
        for k, (low_m, high_m) in enumerate(loops):
            place = Frame(x + bool(k) * each.bar_mm / 1000, (low_m + high_m) / 2, -top_m, ACROSS_RAD)
            size_m = (round(high_m - low_m, 2), height_m)
            bars.legged_stirrups(each.bar_mm, size_m, 2, place, each.spacing_m, held_mm=held_mm, hooks_below=True)


def _stations(beam: LoadedBeam, steel: BeamSteel, stirrups: Stirrups) -> Iterator[tuple[float, tuple[Loop, ...]]]:
    """The x of each set. Behind the columns' inner face, a pointed head has single stirrups of few widths."""
    head, stations_m = stirrups.need.head, spread(*stirrups.need.zone_m, stirrups.each.spacing_m).tolist()
    if head is None:
        yield from ((x, stirrups.sets[0]) for x in stations_m)
        return
    stations_m = stations_m[:: -head.sign]
    widths_m = {round(high_m - low_m, 2) for loops in stirrups.sets for low_m, high_m in loops}
    for x, room_m in zip(stations_m, stirrup_rooms_m(beam, head, steel.gauge.hoop_mm, stations_m), strict=True):
        if loops := next((loops for loops in stirrups.sets if within(loops[0], room_m)), None):
            yield x, loops
        elif loop := _in_tip(steel.top.bars.grid, room_m, widths_m):
            widths_m.add(round(loop[1] - loop[0], 2))
            yield x, (loop,)


def _in_tip(grid: Grid, room_m: Loop, widths_m: set[float]) -> Loop | None:
    """One of the widths in use, unless a much wider one fits."""
    if not (widest := grid.widest(room_m)):
        return None
    near_m = (width_m for width_m in sorted(widths_m, reverse=True) if width_m > widest[1] - widest[0] - _TIP_STEP_M)
    return next((loop for width_m in near_m if (loop := grid.placed(width_m, room_m))), widest)


def _add_skin(bars: BarList, beam: LoadedBeam, steel: BeamSteel) -> None:
    """Against the stirrups, and in their empty top corners. They run lb into the caps, up to the main bars' legs."""
    bar_mm, grid, top, bottom = steel.sides.skin_mm, steel.top.bars.grid, steel.top.ends, steel.bottom.ends
    within_m = basic_anchorage_m(bar_mm=bar_mm, fck_mpa=beam.settings.concrete.fck_mpa, good_bond=False)
    offsets_m = np.array([-1, 1]) * (grid.half_m - (grid.stirrup_mm + bar_mm / 2) / 1000)
    limits_m = np.vstack([top.xs_m, bottom.xs_m]) + np.array([_BEFORE_LEGS_M, -_BEFORE_LEGS_M])
    limits_m = np.vstack([limits_m, stops_m(beam, offsets_m, bar_mm, steel.gauge.hoop_mm)])
    start_m = max(float(limits_m[:, 0].max()), beam.faces_m[0] - within_m)
    end_m = min(float(limits_m[:, 1].min()), beam.faces_m[1] + within_m)
    places = [(y, z) for y in offsets_m.tolist() for z in steel.sides.skin_levels_m]
    if crown_m := _crown_m(beam, steel):
        piled = 1 + (end_m - start_m > STOCK_LENGTH_M)  # the second piece of a lap lies on the first
        level_m = crown_m - steel.top.bars.depths_m[0] - (piled - 0.5) * bar_mm / 1000
        places += [(y, level_m) for y in grid.offsets_m[[0, -1]].tolist()]
    for y, z in places if end_m > start_m + 0.1 else ():
        bars.run("skin", bar_mm, Frame(0.0, y, z), (start_m, end_m))


def _add_hoops(bars: BarList, beam: LoadedBeam, steel: BeamSteel, head: LoadedHead) -> None:
    """Each goes round the tip, and back to the far face of the cap, where its two ends hook inwards."""
    sides, cover_m = steel.sides, element_cover_m(beam.settings.concrete)
    outline_m = caged_outline_m(beam, head, steel.gauge.hoop_mm)
    ring = hoop_line_m(outline_m, cover_m, steel.gauge.hoop_mm)
    after, spacing_m = np.roll(ring, -1, axis=0), round_up(sides.hoop_spacing_m, 0.01)
    levels_m, crown_m = sides.hoop_levels_m, _crown_m(beam, steel)
    levels_m += [(crown_m - sides.skin_mm / 1000) / 2 - steel.top.bars.depths_m[0]] * bool(crown_m)
    lengths_m = np.hypot(*(after - ring).T)
    root = int((head.sign * (ring + after)[:, 0]).argmax())
    across_m = float(lengths_m[root])
    if lengths_m.sum() > STOCK_LENGTH_M:
        bars.hoops("hoop", sides.hoop_mm, inset(outline_m, cover_m), levels_m, spacing_m)
        return
    hook_m = min(round_up(hook_leg_m(sides.hoop_mm), 0.05), round_down(across_m / 2, 0.01)) - sides.hoop_mm / 2000
    path = np.roll(ring, -root - 1, axis=0)
    along = (path[0] - path[-1]) / across_m
    path = np.vstack([path[0] - hook_m * along, path, path[-1] + hook_m * along])
    angle_rad = round(math.atan2(along[1], along[0]), 5)
    points = np.pad(turned(path - path[0], -angle_rad), ((0, 0), (0, 1)))
    places = [Frame(path[0, 0], path[0, 1], z, angle_rad) for z in levels_m]
    bars.add("hoop", sides.hoop_mm, points, places, spacing_m, closed=True)
