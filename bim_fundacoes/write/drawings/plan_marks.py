"""Bars seen from above, each mark named on a leader."""

import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import XY, Array, turned
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z
from bim_fundacoes.write.drawings.labels import Side, Tag, name_in_line, rail
from bim_fundacoes.write.drawings.lettering import cm
from bim_fundacoes.write.drawings.mats import BAND_GAP
from bim_fundacoes.write.drawings.sketch import Layer, xy
from bim_fundacoes.write.drawings.view import View

_HOOKED_M = 0.12  # a hoop whose ends are this close is hooked, not lapped
_MOST_STATIONS = 12  # an outline with more corners is a curve, and only its extent is dimensioned
_COUNTED = ("tie", "mesh", "bottom", "top")
_PARTED_SHARE = 0.7  # of the widest gap in a run, where a bar of another mark lies in it
_SAME_M = 0.005
_BAND_GAP_M = 0.25  # main bars farther apart than this are in different bands


@dataclass(frozen=True)
class _Straight:
    """One bar that is a line from above, on paper. Layers count from 1."""

    bar: Bar
    side: Side
    line_mm: Array
    layer: int

    @cached_property
    def _angle_rad(self) -> float:
        (x0, y0), (x1, y1) = self.line_mm
        return (math.atan2(y1 - y0, x1 - x0) + 0.005) % math.pi - 0.005

    @property
    def heading_deg(self) -> int:
        return round(math.degrees(self._angle_rad) + 0.01)

    @cached_property
    def across_mm(self) -> float:
        return float(self.line_mm[0] @ (-math.sin(self._angle_rad), math.cos(self._angle_rad)))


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


def layers_m(bars: Iterable[Copies]) -> Array:
    """The levels on which bars lie, from the lowest up."""
    levels_m = np.sort([level_m for copies in bars for level_m in copies.lines_m[..., Z].min(axis=1)])
    found: Array = levels_m[np.diff(levels_m, prepend=-np.inf) > _SAME_M]
    return found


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
    straight: list[_Straight] = []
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
            numbers = np.searchsorted(layers, copies.lines_m[..., Z].min(axis=1) + 1e-9).tolist()
            straight += [_Straight(bar, side, *each) for each in zip(lines_mm, numbers, strict=True)]
            continue
        if (bar.mark, side) not in named:
            named.add((bar.mark, side))
            tags[side].append((_point(view, lines_mm, side, tags[side]), bar.mark))
    skew = []
    for run in _runs(straight, view.mm_per_m):
        side, label = run[0].side, _label(run, view.mm_per_m, layered=len(layers) > 1)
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


def _runs(bars: Sequence[_Straight], mm_per_m: float) -> Iterator[list[_Straight]]:
    """Parallel bars of one mark that lie side by side, with no wide gap between them."""
    alike: dict[tuple[str, int], list[_Straight]] = defaultdict(list)
    for each in bars:
        alike[each.bar.mark, each.heading_deg].append(each)
    for own in alike.values():
        own.sort(key=lambda each: each.across_mm)
        spacing_m = own[0].bar.spacing_m
        widest_mm = mm_per_m * (BAND_GAP * spacing_m if spacing_m else _BAND_GAP_M)
        across_mm, kind = [each.across_mm for each in own], (own[0].bar.role, own[0].heading_deg)
        others_mm = sorted(e.across_mm for e in bars if (e.bar.role, e.heading_deg) == kind and e.bar is not own[0].bar)
        parted = np.diff(np.searchsorted(others_mm, across_mm)) > 0
        breaks = np.flatnonzero(np.diff(across_mm) > widest_mm * np.where(parted, _PARTED_SHARE, 1)) + 1
        yield from (own[start:end] for start, end in itertools.pairwise([0, *breaks.tolist(), len(own)]))


def _label(run: Sequence[_Straight], mm_per_m: float, *, layered: bool) -> str:
    """As in "5 N1 c/11,5 (2ª)". A counted band has the spacing of its layers, if that is even."""
    bar, numbers = run[0].bar, sorted({each.layer for each in run})
    gaps_m = np.diff([each.across_mm for each in run if each.layer == numbers[0]]) / mm_per_m
    even = len(gaps_m) and np.ptp(gaps_m) < 0.002 < gaps_m.min()
    spacing_m = (bar.spacing_m or (even and float(gaps_m.mean()))) if len(gaps_m) else None
    layers = f" ({', '.join(f'{number}ª' for number in numbers)})" if layered else ""
    return f"{len(run)} {bar.mark}" + (f" c/{cm(spacing_m)}" if spacing_m else "") + layers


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
