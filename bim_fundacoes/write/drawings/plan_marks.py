"""Bars seen from above, each mark named on a leader."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z
from bim_fundacoes.write.drawings.labels import Side, Tag, rail
from bim_fundacoes.write.drawings.lettering import cm
from bim_fundacoes.write.drawings.mats import draw_mats, runs_square
from bim_fundacoes.write.drawings.sketch import Layer, xy
from bim_fundacoes.write.drawings.view import View

_HOOKED_M = 0.12  # a hoop whose ends are this close is hooked, not lapped
_MOST_STATIONS = 12  # an outline with more corners is a curve, and only its extent is dimensioned
_BAND_GAP_M = 0.25  # main bars farther apart than this are in different bands


def faces_m(outline_m: Array, axis: int) -> list[float]:
    """Where an outline is dimensioned along an axis."""
    stations_m = outline_m[:, axis]
    return stations_m.tolist() if len(stations_m) <= _MOST_STATIONS else [stations_m.min(), stations_m.max()]


def mark_plan(
    view: View,
    bars: Sequence[Copies],
    *,
    main: Collection[str] = (),
    typical: Collection[str] = (),
    closed: Side = "right",
) -> tuple[list[float], list[float]]:
    """Draw the bars. Each band of the roles `main` is labelled with its count; any other mark once each way.

    Of the roles `typical`, a band is one bar and a line across it. `closed` is the side on which hoops are named.
    Returns, along x and y, where those bands start and end, if they differ from a single one over the whole width.
    """
    pen = BarPen(view, (X, Y), main)
    mats = [copies for copies in bars if copies.bar.role in typical and runs_square(copies)]
    tags, bands_m = draw_mats(view, mats)
    named: set[tuple[str, Side]] = set()
    for copies in (copies for copies in bars if not any(copies is mat for mat in mats)):
        bar, lines_mm = copies.bar, pen.project(copies)
        side: Side = "above" if copies.extent_m(Y) > copies.extent_m(X) + 0.01 else "right"
        if bar.role == "starter" and copies.extent_m(Z) > 0:
            tips_mm = view.mm(copies.lines_m[:, copies.line_m[:, Z].argmax(), :2])
            pen.dots(bar, tips_mm)
            lines_mm, side = tips_mm[:, None], "above"
        elif lines_mm.shape[1] > 2:
            side = closed
            _lap_ends(view, copies, lines_mm[0])
        if bar.role in main and lines_mm.shape[1] == 2:
            tags[side] += [(xy(_point(band, side)), label) for band, label in _bands(lines_mm, view, bar.mark)]
        elif (bar.mark, side) not in named:
            named.add((bar.mark, side))
            tags[side].append((xy(_point(lines_mm, side, tags[side])), bar.mark))
    edge = view.box
    rail(view, tags["right"], "right", edge.right)
    rail(view, tags["above"], "above", edge.top)
    return bands_m


def _lap_ends(view: View, copies: Copies, line_mm: Array) -> None:
    """A barb at each end of a piece of hoop, whose lap would not show otherwise."""
    ends, steps = line_mm[[0, -1]], line_mm[[1, -2]] - line_mm[[0, -1]]
    if copies.bar.role == "starter" or copies.bar.ring or math.dist(*ends) < _HOOKED_M * view.mm_per_m:
        return
    for end, step, turn_rad in zip(ends, steps, (0.7, -0.7), strict=True):
        view.path([end, end + turned(step, turn_rad) * 1.8 / np.linalg.norm(step)], Layer.BAR_IN_PLACE)


def _bands(lines_mm: Array, view: View, mark: str) -> Iterator[tuple[Array, str]]:
    """The lines of each band, and its label: the count, and the spacing if it is one even layer."""
    step = lines_mm[0, 1] - lines_mm[0, 0]
    across_m = lines_mm[:, 0] @ (step[1], -step[0]) / np.linalg.norm(step) / view.mm_per_m
    order = np.argsort(across_m)
    for band in np.split(order, np.flatnonzero(np.diff(across_m[order]) > _BAND_GAP_M) + 1):
        gaps_m = np.diff(across_m[band])
        even = len(gaps_m) and np.ptp(gaps_m) < 0.002 < gaps_m.min()
        yield lines_mm[band], f"{len(band)} {mark}" + (f" c/{cm(gaps_m.mean())}" if even else "")


def _point(lines_mm: Array, side: Side, taken: Sequence[Tag] = ()) -> Array:
    """A point on one of the lines, towards the side of the labels and, if it can be, out of line with `taken`."""
    out = int(side == "above")
    if lines_mm.shape[1] > 2:  # a closed bar: along its outermost long leg
        nearest_mm = lines_mm[lines_mm[:, 0, out].argmax()]
        starts, steps = nearest_mm[:-1], np.diff(nearest_mm, axis=0)
        long = abs(steps[:, 1 - out]) >= 0.3 * abs(steps[:, 1 - out]).max()
        leg = np.where(long, (starts + steps / 2)[:, out], -np.inf).argmax()
        points = starts[leg] + np.outer((0.3, 0.7, 0.5, 0.15, 0.85), steps[leg])
    else:
        ends = lines_mm[:, np.argsort(lines_mm[0, :, out])]
        share = 0.9 if np.ptp(ends[0, :, 1 - out]) < 0.1 else 0.5  # skew bands cross at their ends
        points = np.roll(share * ends[:, -1] + (1 - share) * ends[:, 0], -(len(ends) // 2), axis=0)
    gaps = abs(points[:, [1 - out]] - [anchor[1 - out] for anchor, _ in taken]).min(axis=1, initial=4.0)
    point: Array = points[gaps.argmax()]
    return point
