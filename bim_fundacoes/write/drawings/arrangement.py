"""The parts of one detail on the least paper: its views in projection, and the rest in the gaps, near their views."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bim_fundacoes.write.drawings.paper import A1
from bim_fundacoes.write.drawings.sketch import Box, Sketch

Grid = Sequence[Sequence[Sketch]]
"""Rows of views. The origins of a row are level, and those of the first view of each row are one under another."""

BORDER_MM = 4.0  # round a detail
_ROOM_MM = (A1.room_mm[0] - 2 * BORDER_MM, A1.room_mm[1] - 2 * BORDER_MM)
_GAP_MM = 6.0
_WIDER_MM = (0, 25, 50, 80, 120, 170, 240)  # than the views
_BEST_SHAPE, _SHAPE_COST = 1.4, 0.1  # width over height; and the share of paper that a shape e times off is worth
_DEEP_MM = 1e6
_Edges = tuple[float, float, float, float]


@dataclass(frozen=True)
class Extra:
    """A part that may go anywhere, and is best `near` a view."""

    sketch: Sketch
    near: Sketch | None = None


class _Layout(NamedTuple):
    """Where each part lies. The whole starts at the origin, and runs to the right and down."""

    places: dict[Sketch, Box]
    width: float
    height: float


def arranged(heading: Sketch, grids: Sequence[Grid], extras: Sequence[Extra]) -> Sketch:
    """The heading, and under it whichever grid serves best. An extra that is in that grid stays there."""
    ordered = sorted(extras, key=lambda extra: -max(extra.sketch.box.width, 1.5 * extra.sketch.box.height))
    options: list[tuple[_Layout, _Layout]] = []
    for fixed in sorted((_laid_out(heading, grid) for grid in grids), key=_cost):
        loose = [extra.sketch for extra in ordered if extra.sketch not in fixed.places]
        for width in _widths(fixed, loose):
            least = _Layout({}, width, fixed.height)
            if options and width * fixed.height > min(_cost(whole) for whole, _ in options) and _fits(least):
                break
            options.append((_filled(fixed, loose, width), fixed))
            if options[-1][0].height <= fixed.height:
                break
    whole, fixed = min(options, key=lambda option: _cost(option[0]))
    sketch = Sketch()
    for part, box in _gathered(whole, fixed, ordered).items():
        sketch.put(part, (box.left, box.top))
    return sketch


def abreast(views: Sequence[Sketch]) -> Sketch:
    """Side by side, with their origins level."""
    sketch, x = Sketch(), 0.0
    for view in views:
        sketch.put(view, (x, view.box.top))
        x += view.box.width + _GAP_MM
    return sketch


def _fits(whole: _Layout) -> bool:
    return whole.width <= _ROOM_MM[0] and whole.height <= _ROOM_MM[1]


def _cost(layout: _Layout) -> float:
    shape = abs(math.log(layout.width / layout.height / _BEST_SHAPE))
    return layout.width * layout.height * (1 + _SHAPE_COST * shape) * (1 if _fits(layout) else 10)


def _widths(fixed: _Layout, loose: Sequence[Sketch]) -> list[float]:
    least = max([fixed.width, *(part.box.width for part in loose)])
    return sorted({min(least + more, max(_ROOM_MM[0], least)) for more in _WIDER_MM})


def _layout(places: dict[Sketch, Box]) -> _Layout:
    return _Layout(places, max(box.right for box in places.values()), -min(box.bottom for box in places.values()))


def _at(part: Sketch, left: float, top: float) -> Box:
    return Box(left, top - part.box.height, left + part.box.width, top)


def _laid_out(heading: Sketch, grid: Grid) -> _Layout:
    """Each row goes as high as those before let it."""
    places, origin = {heading: _at(heading, 0, 0)}, max(-row[0].box.left for row in grid)
    for row in grid:
        lefts = [origin + row[0].box.left]
        for view in row[:-1]:
            lefts.append(lefts[-1] + view.box.width + _GAP_MM)
        level = min(
            _floor(places, left, left + view.box.width) - view.box.top for view, left in zip(row, lefts, strict=True)
        )
        places |= {view: _at(view, left, level + view.box.top) for view, left in zip(row, lefts, strict=True)}
    return _layout(places)


def _floor(places: dict[Sketch, Box], left: float, right: float) -> float:
    over = (box for box in places.values() if box.left - _GAP_MM < right and left < box.right + _GAP_MM)
    return min((box.bottom - _GAP_MM for box in over), default=0.0)


def _filled(fixed: _Layout, loose: Sequence[Sketch], width: float) -> _Layout:
    """Each part as high, and then as far left, as it can go."""
    places, room = dict(fixed.places), _Room(fixed, width, _DEEP_MM)
    for part in loose:
        left, _, _, top = max(room.holding(part), key=lambda free: (free[3], -free[0]))
        places[part] = room.take(_at(part, left, top))
    return _layout(places)


def _gathered(whole: _Layout, fixed: _Layout, extras: Sequence[Extra]) -> dict[Sketch, Box]:
    """On the same paper, with each extra as near its view as it can go. The last try leaves the large ones be."""
    loose = [extra for extra in extras if extra.sketch not in fixed.places]
    for kept in sorted({0, len(loose) // 3, 2 * len(loose) // 3}):
        places = fixed.places | {extra.sketch: whole.places[extra.sketch] for extra in loose[:kept]}
        room = _Room(_layout(places), whole.width, whole.height)
        for extra in loose[kept:]:
            view = whole.places[extra.near or extra.sketch]
            spots = list(room.corners(extra.sketch))
            if not spots:
                break
            places[extra.sketch] = room.take(_nearest(spots, places.get(extra.near or extra.sketch, view)))
        else:
            return places
    return whole.places


def _nearest(spots: Sequence[Box], view: Box) -> Box:
    """Of those that are about as near, the one that is most in line with the view."""

    def distance(spot: Box) -> float:
        across = max(view.left - spot.right, spot.left - view.right, 0)
        up = max(view.bottom - spot.top, spot.bottom - view.top, 0)
        return across + up + 0.2 * math.hypot(spot.left + spot.right - view.left - view.right, spot.top - view.top)

    return min(spots, key=distance)


class _Room:
    """The paper that is left, as the largest rectangles that are clear of every part by the gap."""

    def __init__(self, fixed: _Layout, width: float, height: float) -> None:
        self._free: list[_Edges] = [(0.0, -height, width, 0.0)]
        for box in fixed.places.values():
            self.take(box)

    def holding(self, part: Sketch) -> list[_Edges]:
        width, height = part.box.width - 1e-6, part.box.height - 1e-6
        return [free for free in self._free if free[2] - free[0] >= width and free[3] - free[1] >= height]

    def corners(self, part: Sketch) -> Iterator[Box]:
        for left, _, right, top in self.holding(part):
            yield from (_at(part, left, top), _at(part, right - part.box.width, top))

    def take(self, box: Box) -> Box:
        x0, y0, x1, y1 = box[0] - _GAP_MM, box[1] - _GAP_MM, box[2] + _GAP_MM, box[3] + _GAP_MM
        kept, cut = [], []
        for free in self._free:
            left, bottom, right, top = free
            if left < x1 and x0 < right and bottom < y1 and y0 < top:
                cut += [(left, bottom, x0, top), (x1, bottom, right, top), (left, bottom, right, y0)]
                cut.append((left, y1, right, top))
            else:
                kept.append(free)
        cut = [each for each in cut if each[2] - each[0] > _GAP_MM < each[3] - each[1]]
        for new in sorted(cut, key=lambda each: (each[0] - each[2]) * (each[3] - each[1])):
            left, bottom, right, top = new
            for old in kept:
                if old[0] <= left and old[1] <= bottom and right <= old[2] and top <= old[3]:
                    break
            else:
                kept.append(new)
        self._free = kept
        return box
