"""Bars seen from above, each mark named on a leader."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import shapely

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import XY, Array, turned
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z, half_cm, layer_numbers
from bim_fundacoes.write.drawings.labels import Side, Tag, name_in_line, rail
from bim_fundacoes.write.drawings.lettering import cm
from bim_fundacoes.write.drawings.runs import Straight, labelled_runs, thinned
from bim_fundacoes.write.drawings.sketch import Layer, Text, xy
from bim_fundacoes.write.drawings.view import View

_HOOKED_M = 0.12  # a hoop whose ends are this close is hooked, not lapped
_MOST_STATIONS = 12  # an outline with more corners is a curve, and only its extent is dimensioned
_COUNTED = ("tie", "mesh", "bottom", "top")
_SAME_M = 0.001
_SPAN_DOT_MM = 0.6
_DENSE = "FAIXAS DENSAS: SÓ A PRIMEIRA E A ÚLTIMA BARRA ESTÃO DESENHADAS"
_BETWEEN_BANDS_M = 0.25
_NEXT_M = 0.06  # a band that starts so near the first bar is measured from that bar


def faces_m(outline_m: Array, axis: int) -> list[float]:
    """Where an outline is dimensioned along an axis."""
    stations_m = outline_m[:, axis]
    return stations_m.tolist() if len(stations_m) <= _MOST_STATIONS else [stations_m.min(), stations_m.max()]


def column_faces_m(outline_m: Array, axis: int) -> list[float]:
    """A column is dimensioned to its faces; one that is skew to the view, to its centre."""
    steps_m = abs(np.roll(outline_m, -1, axis=0) - outline_m)
    if len(outline_m) <= _MOST_STATIONS and (steps_m.min(axis=1) > _SAME_M).all():
        return [shapely.Polygon(outline_m).centroid.coords[0][axis]]
    return faces_m(outline_m, axis)


def bar_stations_m(bars: Sequence[Copies], axis: int, ends_m: Sequence[float]) -> list[float]:
    """Along an axis: the first and last of the bars that cross it, and of each band of ties among them.

    Each is rounded from the nearer of the two ends.
    """
    crossing = [
        copies
        for copies in bars
        if copies.bar.role in (*_COUNTED, "stirrup") and copies.extent_m(axis) < _SAME_M < copies.extent_m(1 - axis)
    ]
    all_m, ties_m = (
        np.sort([at for copies in crossing if copies.bar.role in roles for at in copies.middles_m(axis)])
        for roles in ((*_COUNTED, "stirrup"), ("tie",))
    )
    if not len(all_m):
        return []
    bands_m = np.split(ties_m, np.flatnonzero(np.diff(ties_m) > _BETWEEN_BANDS_M) + 1)
    inner_m = (at for band in bands_m if len(band) for at in band[[0, -1]])
    stations_m = [all_m[0], all_m[-1], *(at for at in inner_m if all_m[0] + _NEXT_M < at < all_m[-1] - _NEXT_M)]
    faces = (min(ends_m, key=lambda end_m: abs(end_m - at)) for at in stations_m)
    return [
        face + math.copysign(half_cm(abs(at - face)), at - face) for at, face in zip(stations_m, faces, strict=True)
    ]


def mark_plan(
    view: View,
    bars: Sequence[Copies],
    *,
    main: Collection[str] = (),
    closed: Side = "right",
    layers: Sequence[float] = (),
    outline_m: Array | None = None,
    more: Mapping[Side, Sequence[Tag]] | None = None,
    unnamed: Collection[str] = (),
) -> None:
    """Draw the bars. Straight ones are labelled by the run of one mark, with its count and its place among `layers`.

    Any other mark is named once each way. `closed` is the side on which hoops are named; `more` are other labels.
    Skew runs are named beyond `outline_m`. Bars of the roles `unnamed` are left for another view to name.
    """
    pen = BarPen(view, (X, Y), main)
    tags: dict[Side, list[Tag]] = {side: list((more or {}).get(side, ())) for side in ("right", "above")}
    others: dict[tuple[str, Side], list[tuple[Bar, Array]]] = defaultdict(list)
    straight: list[Straight] = []
    hangers: dict[Bar, list[tuple[int, Array, int]]] = defaultdict(list)  # for each face: count, lines and layer
    for copies in bars:
        bar, lines_mm = copies.bar, pen.lines_mm(copies)
        side = _side(copies)
        if lines_mm.shape[1] == 2 and bar.role in _COUNTED and bar.role not in unnamed:
            numbers = layer_numbers(layers, copies.lines_m)
            straight += [Straight(bar, side, *each) for each in zip(lines_mm, numbers, strict=True)]
            continue
        pen.draw(bar, lines_mm)
        if bar.role == "starter" and copies.extent_m(Z) > 0:
            tips_mm = view.mm(copies.lines_m[:, copies.line_m[:, Z].argmax(), :2])
            pen.dots(bar, tips_mm)
            lines_mm, side = tips_mm[:, None], "above"
        elif lines_mm.shape[1] > 2:
            side = closed
            _lap_ends(view, copies, lines_mm[0])
        if bar.role == "suspension":
            hangers[bar] += [(len(lines_mm), lines_mm, layer_numbers(layers, copies.lines_m)[0])]
        elif bar.role not in unnamed:
            others[bar.mark, side].append((bar, lines_mm))
    for (_, side), own in others.items():
        bar, lines_mm = max(own, key=lambda each: each[1][..., int(side == "above")].mean())
        whole = bar.role == "stirrup" and closed == "right" and sum(len(each) for _, each in own) == bar.count > 1
        label = f"{bar.count} {bar.mark} c/{cm(bar.spacing_m)}" if whole and bar.spacing_m else bar.mark
        tags[side].append((_point(view, lines_mm, side, tags[side]), label))
    for bar, faces in hangers.items():
        counts = Counter(count for count, *_ in faces)
        for count in sorted(counts):
            _, lines_mm, layer = max((f for f in faces if f[0] == count), key=lambda face: face[1][..., X].mean())
            where = (
                "nesta face" if counts[count] == 1 else "por face" + f", em {counts[count]} faces" * (len(counts) > 1)
            )
            label = f"{bar.mark}: {count} {where}" + f" ({layer}ª)" * (len(layers) > 1)
            tags["right"].append((_point(view, lines_mm, "right", tags["right"]), label))
    skew, dense = [], False
    for whole_run, label in labelled_runs(straight, view.mm_per_m, layered=len(layers) > 1):
        run, spans_mm = thinned(whole_run, view.mm_per_m)
        side, lines_mm = run[0].side, np.array([each.line_mm for each in run])
        pen.draw(run[0].bar, lines_mm)
        dense |= bool(spans_mm)
        for span_mm in spans_mm:
            view.path(span_mm, Layer.DIMENSION)
            view.dots(span_mm, _SPAN_DOT_MM, Layer.DIMENSION)
        if run[0].heading_deg % 90:
            skew.append((run[len(run) // 2].line_mm, label))
        else:
            tags[side].append((_point(view, lines_mm, side, tags[side]), label))
    edge = view.box
    leaders = [*rail(view, tags["right"], "right", edge.right), *rail(view, tags["above"], "above", edge.top)]
    concrete = shapely.Polygon(edge.corners if outline_m is None else view.mm(outline_m))
    for line_mm, label in skew:
        leaders.append(name_in_line(view, line_mm, label, concrete, leaders))
    if dense:
        view.text(Text(_DENSE, (edge.left, view.box.top + 3), "left"))


def _side(copies: Copies) -> Side:
    return "above" if copies.extent_m(Y) > copies.extent_m(X) + 0.01 else "right"


def _lap_ends(view: View, copies: Copies, line_mm: Array) -> None:
    """A barb at each end of a piece of hoop, whose lap would not show otherwise."""
    ends, steps = line_mm[[0, -1]], line_mm[[1, -2]] - line_mm[[0, -1]]
    if copies.bar.role == "starter" or copies.bar.ring or math.dist(*ends) < _HOOKED_M * view.mm_per_m:
        return
    for end, step, turn_rad in zip(ends, steps, (0.7, -0.7), strict=True):
        view.path([end, end + turned(step, turn_rad) * 1.8 / np.linalg.norm(step)], Layer.BAR_IN_PLACE)


def _point(view: View, lines_mm: Array, side: Side, taken: Sequence[Tag]) -> XY:
    """A point on one of the lines, towards the side of the labels and, if it can be, out of line with `taken`."""
    out = int(side == "above")
    if lines_mm.shape[1] > 2:  # a closed bar: along its outermost long leg
        nearest_mm = lines_mm[lines_mm[:, 0, out].argmax()]
        starts, steps = nearest_mm[:-1], np.diff(nearest_mm, axis=0)
        long = abs(steps[:, 1 - out]) >= 0.3 * abs(steps[:, 1 - out]).max()
        leg = np.where(long, (starts + steps / 2)[:, out], -np.inf).argmax()
        points = starts[leg] + np.outer((0.3, 0.7, 0.5, 0.15, 0.85), steps[leg])
    else:
        ends = np.take_along_axis(lines_mm, np.argsort(lines_mm[..., [out]], axis=1), axis=1)
        points = np.roll(0.9 * ends[:, -1] + 0.1 * ends[:, 0], -(len(ends) // 2), axis=0)
    others = [*(anchor for anchor, _ in taken), *view.cut_points_mm]
    gaps = abs(points[:, [1 - out]] - [other[1 - out] for other in others]).min(axis=1, initial=4.0)
    return xy(points[gaps.argmax()])
