"""The lines of a finished view, and the small moves that take its texts off them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.sketch import Circle, Dimension, Item, Path, Text, xy

_SPARE_MM = 0.25  # a line may enter a text's room this far without touching a letter
_TURN = np.linspace(0, math.tau, 25)
_ROUND = np.column_stack([np.cos(_TURN), np.sin(_TURN)])
_STEPS_MM = np.arange(-14, 14.1, 0.5)
_MOVES_MM = np.array([(along, up) for along in _STEPS_MM for up in _STEPS_MM])
_FARTHEST_MM = 6.0  # for a text that is not a dimension's
_TRIED_AT_ONCE = 64


def uncrossed(items: Sequence[Item]) -> Iterator[tuple[int, Text | Dimension]]:
    """For each text that a line crosses and that has a clear place near by: its index, and the item as moved."""
    written = {at: item for at, item in enumerate(items) if isinstance(item, Text | Dimension)}
    lines = [line for item in items for line in _lines(item)]
    if not (written and lines):
        return
    segments = np.stack([np.concatenate([line[part] for line in lines]) for part in (np.s_[:-1], np.s_[1:])], axis=1)
    rooms = np.array([_text(item).corners for item in written.values()])
    for own in np.flatnonzero(_crossed(rooms, segments)).tolist():
        at, item = list(written.items())[own]
        others = np.delete(rooms, own, axis=0)
        outlines = [np.stack([others, np.roll(others, turn, axis=1)], axis=2).reshape(-1, 2, 2) for turn in (1, 2)]
        taken, moves = np.concatenate([segments, *outlines]), _moves(item)
        for batch in np.split(moves, range(_TRIED_AT_ONCE, len(moves), _TRIED_AT_ONCE)):
            if len(clear := batch[~_crossed(rooms[own] + batch[:, None], taken, spare_mm=0.0)]):
                rooms[own] += clear[0]
                text = replace(_text(item), at=xy(_text(item).at + clear[0]))
                yield at, replace(item, text=text) if isinstance(item, Dimension) else text
                break


def crosses_text(items: Sequence[Item], segments: Array) -> bool:
    """Whether some segment, given by its two ends, runs through a text or a figure."""
    rooms = [_text(item).corners for item in items if isinstance(item, Text | Dimension)]
    return bool(rooms) and bool(_crossed(np.array(rooms), segments).any())


def _text(item: Text | Dimension) -> Text:
    return item.text if isinstance(item, Dimension) else item


def _lines(item: Item) -> list[Array]:
    match item:
        case Path():
            return [item.points, item.points[[-1, 0]]] if item.closed else [item.points]
        case Circle():
            return [item.centre + item.radius_mm * _ROUND]
        case Dimension():
            start, end, base = item.start, item.end, item.base
            return [np.array([start, base, (base[0] + end[0] - start[0], base[1] + end[1] - start[1]), end])]
    return []


def _moves(item: Text | Dimension) -> Array:
    """Nearest first. A figure stays by its own stretch of its dimension line, so that it is not read as another's."""
    text = _text(item)
    angle_rad, (along, up) = math.radians(text.angle_deg), _MOVES_MM.T
    if isinstance(item, Dimension):
        half_span, half_text = math.dist(item.start, item.end) / 2, math.dist(*text.corners[:2]) / 2
        middle = np.add(item.base, np.subtract(item.end, item.start) / 2)
        aside, off = turned(text.at - middle, -angle_rad)
        reach = half_span - half_text + 0.5 if half_span > half_text else half_span + half_text + 1
        allowed = (abs(aside + along) <= reach) & (abs(off + up) <= max(3.6, abs(off)))
    else:
        allowed = np.hypot(along, up) <= _FARTHEST_MM
    moves = _MOVES_MM[allowed]
    return turned(moves[np.hypot(moves[:, 0], 2 * moves[:, 1]).argsort(kind="stable")], angle_rad)


def _crossed(rooms: Array, segments: Array, spare_mm: float = _SPARE_MM) -> NDArray[np.bool_]:
    """Which rectangles, given by their corners in order, some segment enters."""
    low, high = rooms.min(axis=1), rooms.max(axis=1)
    (x0, y0), (x1, y1) = np.minimum(segments[:, 0], segments[:, 1]).T, np.maximum(segments[:, 0], segments[:, 1]).T
    room, segment = np.nonzero((low[:, :1] < x1) & (x0 < high[:, :1]) & (low[:, 1:] < y1) & (y0 < high[:, 1:]))
    crossed = np.zeros(len(rooms), dtype=bool)
    if not len(room):
        return crossed
    sides = rooms[room][:, [1, 3]] - rooms[room][:, :1]
    sizes = np.linalg.norm(sides, axis=2)
    ends = (segments[segment] - rooms[room].mean(axis=1, keepdims=True)) @ (sides / sizes[..., None]).swapaxes(1, 2)
    half, middle, reach = sizes / 2 - spare_mm, ends.mean(axis=1), (ends[:, 1] - ends[:, 0]) / 2
    across = abs(middle[:, 0] * reach[:, 1] - middle[:, 1] * reach[:, 0]) <= (half * abs(reach[:, ::-1])).sum(axis=1)
    crossed[room[across & (abs(middle) < half + abs(reach)).all(axis=1)]] = True
    return crossed
