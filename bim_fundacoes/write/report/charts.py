"""Pictures against depth: a borehole's log, and a pile's capacity in it."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np
import shapely

from bim_fundacoes.elements.bearing.adopted import Adopted
from bim_fundacoes.elements.bearing.table import MethodLoads
from bim_fundacoes.methods.soil.coefficients import AUTHORS
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.pile_settings import Method
from bim_fundacoes.write.capacity_colours import CURVES, DRAG, MOST_N, ROCK, WATER, soil_colour
from bim_fundacoes.write.capacity_words import soil_name
from bim_fundacoes.write.drawings.lettering import shortened
from bim_fundacoes.write.drawings.sketch import Box
from bim_fundacoes.write.report.blocks import Picture
from bim_fundacoes.write.report.canvas import GREY, INK, RULE, THIN, Canvas, Pen, key, round_step
from bim_fundacoes.write.report.words import exact, level, number

_SOILS_MM, _COUNTS_MM, _LOADS_MM = 24.0, 25.0, 48.0
_LOG_MM, _CHART_MM = 215.0, 72.0  # the greatest heights
_METRE_MM = 3.0
_SMALL_MM = 1.45
_PARTS = {  # of a method's load: its name, and the width and dashes of its curve
    "allowable_kn": ("admissível", 0.45, "none"),
    "shaft_kn": ("Rl", 0.2, "1.2 0.6"),
    "tip_used_kn": ("Rp contada", 0.25, "0.3 0.5"),
}
_PILE = Pen(INK, 0.15, fill="#a8a8a8")
_ROCK = Pen(GREY, 0.12, fill=ROCK)
_DRAG = Pen(DRAG, 0.3, "2 0.5 0.4 0.5")


def log_picture(log: Profile, deepest_m: float) -> Picture:
    """Logs with the same `deepest_m` are at one scale."""
    canvas, scale = Canvas(), min(max(_METRE_MM, 55 / deepest_m), _LOG_MM / deepest_m, 7.0)
    right, per_blow = _SOILS_MM + _COUNTS_MM, (_COUNTS_MM - 6) / MOST_N
    foot = -scale * (max(log.bottom_m, log.readings[-1].depth_m + 0.5))
    canvas.text(log.name, (0, 8.6), "left", height_mm=2.1, bold=True)
    canvas.text(f"Boca em {level(log.mouth_m)}; {water_level(log)}", (0, 5.2), "left")
    for blows in range(0, MOST_N + 1, 10):
        canvas.line([(_SOILS_MM + blows * per_blow, 0), (_SOILS_MM + blows * per_blow, foot)], RULE)
        canvas.text(str(blows), (_SOILS_MM + blows * per_blow, 1.6), height_mm=1.3, colour=GREY)
    canvas.text("N", (right - 1.5, 1.6), height_mm=1.3, colour=GREY)
    for name, layer in groupby(log.slices, lambda each: soil_name(each.reading, "pt")):
        own = list(layer)
        top, bottom = -scale * own[0].top_m, -scale * own[-1].bottom_m
        canvas.box(Box(0, bottom, _SOILS_MM, top), Pen(GREY, 0.12, fill=soil_colour(own[0].reading)))
        canvas.text_if_free(name, [(_SOILS_MM / 2, (top + bottom) / 2)], _SMALL_MM)
    points = [(_SOILS_MM + min(x.n_spt, MOST_N) * per_blow, -scale * x.depth_m) for x in log.readings]
    canvas.line(points, Pen(INK, 0.22))
    for (x, y), reading in zip(points, log.readings, strict=True):
        canvas.circle((x, y), 0.3, Pen(fill=INK))
        canvas.text_if_free(exact(round(reading.n_spt, 1)), [(right - 2.8, y)], _SMALL_MM)
    if log.water_m is not None and -scale * log.water_m >= foot:
        y = -scale * log.water_m
        canvas.line([(_SOILS_MM, y), (right - 6, y)], Pen(WATER, 0.35))
        canvas.line([(right - 8, y), (right - 9, y + 1.5), (right - 7, y + 1.5)], Pen(WATER, fill=WATER), closed=True)
    _depth_axis(canvas, Box(0, foot, right, 0), scale, round_step(deepest_m, 18), 0.0)
    return canvas.picture()


def water_level(log: Profile) -> str:
    if log.water_m is None:
        return "N.A. não informado"
    return f"N.A. a {number(log.water_m, 2)} m" if math.isfinite(log.water_m) else "furo seco"


def _depth_axis(canvas: Canvas, frame: Box, scale: float, step_m: float, from_m: float) -> None:
    canvas.box(frame, THIN)
    step_m = max(step_m, 1.0)
    for depth_m in np.arange(0, from_m + frame.height / scale + 1e-6, step_m).tolist():
        y = -scale * (depth_m - from_m)
        canvas.line([(frame.left - 0.7, y), (frame.left, y)], THIN)
        canvas.text(exact(depth_m), (frame.left - 1.2, y), "right", height_mm=_SMALL_MM, colour=GREY)


def capacity_key(methods: Sequence[Method], *, drag: bool, rock: bool) -> Picture:
    entries = [
        (f"{AUTHORS[method]}: {name}", Pen(CURVES[method][0], width, dashes))
        for method in methods
        for name, width, dashes in _PARTS.values()
    ]
    entries += [("Atrito negativo", _DRAG)] * drag + [("Rocha", _ROCK)] * rock
    return key([*entries, ("Estaca; o ponto é a sua Padm", _PILE)])


def capacity_pictures(panels: Sequence[tuple[Adopted, Profile, str]], methods: Sequence[Method]) -> list[Picture]:
    """At one scale: for each, the piles, the log and the name of the pile that stands for them."""
    curves = [_points(piles, log, methods) for piles, log, _ in panels]
    tips_m = [piles.lengths.shaft.top_m(log) + piles.bearing.length_m for piles, log, _ in panels]
    from_m = min(0.0, *(piles.lengths.shaft.top_m(log) for piles, log, _ in panels))
    to_m = max(*(log.bottom_m for _, log, _ in panels), max(tips_m) + 1)
    shown_kn = [
        getattr(each, part)
        for curve, tip_m in zip(curves, tips_m, strict=True)
        for depth_m, loads in curve
        for each in loads
        for part in _PARTS
        if depth_m <= tip_m + 1
    ]
    most_kn = 1.05 * max(10.0, *shown_kn, *(piles.bearing.allowable_kn for piles, _, _ in panels))
    scale, per_kn = _CHART_MM / (to_m - from_m), _LOADS_MM / most_kn
    frame, pictures = Box(0, -_CHART_MM, _LOADS_MM, 0), []
    for (piles, log, name), curve, tip_m in zip(panels, curves, tips_m, strict=True):
        canvas, bearing = Canvas(), piles.bearing
        canvas.text(shortened(log.name, 20), (0, 5.4), "left", height_mm=2.0, bold=True)
        canvas.text(shortened(name, 40), (_LOADS_MM, 5.4), "right")
        if bearing.on_rock:
            canvas.box(frame._replace(top=min(scale * (from_m - log.depth_m(piles.lengths.shaft.rock_m)), 0)), _ROCK)
        for load_kn in np.arange(0, most_kn, round_step(most_kn, 6)).tolist():
            canvas.line([(load_kn * per_kn, 0), (load_kn * per_kn, -_CHART_MM)], RULE)
            if load_kn * per_kn < _LOADS_MM - 2:
                canvas.text(exact(load_kn), (load_kn * per_kn, 1.7), height_mm=_SMALL_MM, colour=GREY)
        for k, method in enumerate(methods):
            for part, (_, width, dashes) in _PARTS.items():
                points = [(getattr(loads[k], part) * per_kn, scale * (from_m - depth_m)) for depth_m, loads in curve]
                _clipped(canvas, points, frame, Pen(CURVES[method][0], width, dashes))
        if bearing.drag_kn:
            rows = piles.curve(log)
            _clipped(canvas, [(x.drag_kn * per_kn, scale * (from_m - x.reading.depth_m)) for x in rows], frame, _DRAG)
        tip = scale * (from_m - tip_m)
        canvas.box(Box(_LOADS_MM + 0.8, tip, _LOADS_MM + 2.4, tip + scale * bearing.length_m), _PILE)
        canvas.line([(0, tip), (_LOADS_MM + 0.8, tip)], Pen(INK, 0.18))
        canvas.circle((bearing.allowable_kn * per_kn, tip), 0.7, Pen(fill=INK))
        _depth_axis(canvas, frame, scale, round_step(to_m - from_m, 16), from_m)
        pictures.append(canvas.picture())
    return pictures


def _points(piles: Adopted, log: Profile, methods: Sequence[Method]) -> list[tuple[float, Sequence[MethodLoads]]]:
    """By depth of the tip: at each reading, and at the adopted tip, which may lie between two."""
    found: dict[float, Sequence[MethodLoads]] = {
        row.reading.depth_m: [each for method in methods for each in row.methods if each.method == method]
        for row in piles.curve(log)
        if "in_rock" not in row.flags
    }
    if at_tip := piles.at_tip(log):
        by_method = {each.method: each for each in at_tip.methods}
        found[float(piles.lengths.shaft.tips_m(log, piles.bearing.length_m)[0])] = [by_method[x] for x in methods]
    return sorted(found.items(), key=lambda point: point[0])


def _clipped(canvas: Canvas, points: Sequence[tuple[float, float]], frame: Box, pen: Pen) -> None:
    if len(points) > 1:
        inside = shapely.clip_by_rect(shapely.LineString(points), frame.left - 0.1, frame.bottom, frame.right, 0.1)
        for part in shapely.get_parts(inside):
            canvas.line(shapely.get_coordinates(part), pen)
