"""The scale of a plan, its direction on the paper, and the parts into which a large one is split."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.model.design import Design
from bim_fundacoes.model.plane import Array, Frame
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.paper import A0, A2, PAPERS, Paper

MOST_PARTS = 8
"""Of a plan that the crew builds from, before it goes to a smaller scale."""
_SCALES = (50, 100)
_GENERAL_SCALES = (200, 250, 500, 1000, 2000, 5000, 10000)
_ROUND_MM = (120.0, 120.0)  # what the cumulative dimensions, the margins and the title add to a window
_ROUND_GENERAL_MM = (70.0, 90.0)
_OVERLAP_M, _CLEAR_M = 1.5, 0.5
_SHIFT = 0.15  # of a part's width, by which its limit may move to pass between foundations
_SLIGHT_RAD = math.radians(3)


@dataclass(frozen=True)
class Part:
    """What one plan shows. `window` holds `core` and the overlap with the next parts; both are in the world.

    `frame` is on the origin of the setting-out, with its x along the paper's horizontal. The whole has no `name`.
    """

    name: str
    scale: int
    frame: Frame
    window: Polygon
    core: Polygon
    paper: Paper


def plan_parts(design: Design, axes: Axes, most: int) -> list[Part]:
    """The plan at 1:50 if that takes at most `most` sheets, else at 1:100.

    It is turned square to the paper, unless the building is nearly so already and one sheet holds it.
    """
    for scale in _SCALES:
        if abs(axes.frame.angle_rad) < _SLIGHT_RAD and (whole := _whole(axes, 0.0, scale, _ROUND_MM, PAPERS)):
            return [whole]
        if whole := _whole(axes, axes.frame.angle_rad, scale, _ROUND_MM, PAPERS):
            return [whole]
        if len(parts := _split(design, axes, scale)) <= most:
            break
    return parts


def general_part(axes: Axes) -> Part:
    """The whole site as it lies in the model: at 1:100 if an A2 sheet holds that, else as large as A1 allows."""
    papers = [paper for paper in PAPERS if paper.name != A0.name]
    tries = [(100, [A2]), *((scale, papers) for scale in _GENERAL_SCALES)]
    parts = (_whole(axes, 0.0, scale, _ROUND_GENERAL_MM, own) for scale, own in tries)
    frame = replace(axes.frame, angle_rad=0.0)
    return next(filter(None, parts), Part("", _GENERAL_SCALES[-1], frame, axes.window, axes.window, A0))


def _whole(axes: Axes, angle_rad: float, scale: int, round_mm: Sequence[float], papers: Sequence[Paper]) -> Part | None:
    frame = replace(axes.frame, angle_rad=angle_rad)
    size_mm = np.ptp(frame.inward(axes.window.exterior.coords), axis=0) * 1000 / scale + round_mm
    paper = next((paper for paper in papers if paper.holds(*size_mm)), None)
    return Part("", scale, frame, axes.window, axes.window, paper) if paper else None


def _split(design: Design, axes: Axes, scale: int) -> list[Part]:
    """A grid of as few parts as will do, on the smallest paper. Each foundation is whole in one of them."""
    outlines = [each.outline_m for kind in (design.site.columns, design.caps, design.footings) for each in kind]
    boxes_m = np.array([shapely.MultiPoint(axes.frame.inward(each)).bounds for each in outlines])
    return min((_grid(axes, boxes_m, scale, paper) for paper in PAPERS[1:]), key=len)


def _grid(axes: Axes, boxes_m: Array, scale: int, paper: Paper) -> list[Part]:
    corners_m = axes.frame.inward(axes.window.exterior.coords)
    room_m = (np.array(paper.room_mm) - _ROUND_MM) * scale / 1000
    across, up = (
        _bands(corners_m[:, axis].min(), corners_m[:, axis].max(), boxes_m[:, axis::2], room_m[axis]) for axis in (0, 1)
    )
    centres_m = (boxes_m[:, :2] + boxes_m[:, 2:]) / 2
    parts: list[Part] = []
    for (y_core, y_window), (x_core, x_window) in itertools.product(up[::-1], across):
        core, window = (shapely.box(x[0], y[0], x[1], y[1]) for x, y in ((x_core, y_core), (x_window, y_window)))
        if shapely.intersects_xy(core, centres_m).any():
            core, window = (shapely.transform(each, axes.frame.outward) for each in (core, window))
            parts.append(Part(str(len(parts) + 1), scale, axes.frame, window, core, paper))
    return parts


def _bands(low_m: float, high_m: float, spans_m: Array, room_m: float) -> list[tuple[Array, Array]]:
    """Along one axis, as few cores as will do, each with its window. They meet between foundations if they can."""
    for count in itertools.count(1):
        even_m, width_m = np.linspace(low_m, high_m, count + 1), (high_m - low_m) / count
        clear_m = [low_m, *(_clearest_m(cut_m, _SHIFT * width_m, spans_m) for cut_m in even_m[1:-1]), high_m]
        for cuts_m in (clear_m, even_m):
            cores_m = map(np.array, itertools.pairwise(cuts_m))
            bands = [(core_m, _window_m(core_m, spans_m).clip(low_m, high_m)) for core_m in cores_m]
            if max(np.ptp(window_m) for _, window_m in bands) <= room_m:
                return bands
        if width_m < room_m / 2:  # one foundation is too large for any part
            break
    return bands


def _window_m(core_m: Array, spans_m: Array) -> Array:
    """It takes in all that is centred in the core."""
    centres_m = spans_m.mean(axis=1)
    own_m = spans_m[(core_m[0] <= centres_m) & (centres_m <= core_m[1])]
    return np.array([own_m.min(initial=core_m[0]) - _OVERLAP_M, own_m.max(initial=core_m[1]) + _OVERLAP_M])


def _clearest_m(cut_m: float, reach_m: float, spans_m: Array) -> float:
    """The nearest place that crosses the fewest foundations."""
    places_m = cut_m + np.array(sorted(np.linspace(-reach_m, reach_m, 41).round(6), key=abs))
    crossed = ((spans_m[:, :1] - _CLEAR_M < places_m) & (places_m < spans_m[:, 1:] + _CLEAR_M)).sum(axis=0)
    return float(places_m[crossed.argmin()])
