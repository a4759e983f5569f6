"""Bars seen from above, each mark named on a leader."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import shapely

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import XY, Array, turned
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z, layer_numbers
from bim_fundacoes.write.drawings.labels import Side, Tag, name_in_line, rail
from bim_fundacoes.write.drawings.runs import Straight, labelled_runs
from bim_fundacoes.write.drawings.sketch import Layer, xy
from bim_fundacoes.write.drawings.view import View

_HOOKED_M = 0.12  # a hoop whose ends are this close is hooked, not lapped
_MOST_STATIONS = 12  # an outline with more corners is a curve, and only its extent is dimensioned
_COUNTED = ("tie", "mesh", "bottom", "top")
_SAME_M = 0.005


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


def mark_plan(
    view: View,
    bars: Sequence[Copies],
    *,
    main: Collection[str] = (),
    closed: Side = "right",
    layers: Sequence[float] = (),
    outline_m: Array | None = None,
    more: Mapping[Side, Sequence[Tag]] | None = None,
) -> None:
    """Draw the bars. Straight ones are labelled by the run of one mark, with its count and its place among `layers`.

    Any other mark is named once each way. `closed` is the side on which hoops are named; `more` are other labels.
    Skew runs are named beyond `outline_m`.
    """
    pen = BarPen(view, (X, Y), main)
    tags: dict[Side, list[Tag]] = {side: list((more or {}).get(side, ())) for side in ("right", "above")}
    named: set[tuple[str, Side]] = set()
    straight: list[Straight] = []
    hangers: dict[Bar, list[tuple[int, Array, int]]] = defaultdict(list)  # for each face: count, lines and layer
    for copies in bars:
        bar, lines_mm = copies.bar, pen.project(copies)
        side = _side(copies)
        if bar.role == "starter" and copies.extent_m(Z) > 0:
            tips_mm = view.mm(copies.lines_m[:, copies.line_m[:, Z].argmax(), :2])
            pen.dots(bar, tips_mm)
            lines_mm, side = tips_mm[:, None], "above"
        elif lines_mm.shape[1] > 2:
            side = closed
            _lap_ends(view, copies, lines_mm[0])
        elif lines_mm.shape[1] == 2 and bar.role in _COUNTED:
            numbers = layer_numbers(layers, copies.lines_m)
            straight += [Straight(bar, side, *each) for each in zip(lines_mm, numbers, strict=True)]
            continue
        if bar.role == "suspension":
            hangers[bar] += [(len(lines_mm), lines_mm, layer_numbers(layers, copies.lines_m)[0])]
        elif (bar.mark, side) not in named:
            named.add((bar.mark, side))
            tags[side].append((_point(view, lines_mm, side, tags[side]), bar.mark))
    for bar, faces in hangers.items():
        _, lines_mm, layer = max(faces, key=lambda face: face[1][..., X].mean())
        counts = " a ".join(str(count) for count in sorted({min(n for n, *_ in faces), max(n for n, *_ in faces)}))
        label = f"{bar.mark}: {counts} por face" + f" ({layer}ª)" * (len(layers) > 1)
        tags["right"].append((_point(view, lines_mm, "right", tags["right"]), label))
    skew = []
    for run, label in labelled_runs(straight, view.mm_per_m, layered=len(layers) > 1):
        side = run[0].side
        if run[0].heading_deg % 90:
            skew.append((run[len(run) // 2].line_mm, label))
        else:
            tags[side].append((_point(view, np.array([each.line_mm for each in run]), side, tags[side]), label))
    edge = view.box
    leaders = [*rail(view, tags["right"], "right", edge.right), *rail(view, tags["above"], "above", edge.top)]
    concrete = shapely.Polygon(edge.corners if outline_m is None else view.mm(outline_m))
    for line_mm, label in skew:
        leaders.append(name_in_line(view, line_mm, label, concrete, leaders))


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
