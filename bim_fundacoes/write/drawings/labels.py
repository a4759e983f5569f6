"""Labels that do not collide: try places in order of preference, and move away on a leader when none is free."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry, LineString, Point, Polygon, STRtree

from bim_fundacoes.model.plane import XY, Array
from bim_fundacoes.write.drawings.lettering import SMALL_MM, width_mm
from bim_fundacoes.write.drawings.sketch import Layer, Sketch, Text, xy

Side = Literal["right", "above", "below"]
Tag = tuple[XY, str]  # a point and what to call it

_MOST_TURNED_DEG = 100.5  # a text that is nearly upright reads like the upright ones, or 80 is taken for 08
ROW_MM = 4.0  # between stacked labels
_AROUND = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))
_LEADER_COST = 1.5  # of each step away from its subject, against the costs of covering an obstacle
_BETWEEN_MM = 3.5  # labels in one line; any nearer, they read as one
_STEP_MM = 3.0
_LIKE_MM = 8  # leaders are compared in steps of this length


def upright_deg(direction: Array) -> float:
    """The angle of a text along a line, so that it reads from the bottom or from the right of the sheet."""
    angle = math.degrees(math.atan2(direction[1], direction[0]))
    return _MOST_TURNED_DEG - (_MOST_TURNED_DEG - angle) % 180


def first_free(sketch: Sketch, places: Iterable[Text]) -> Text:
    """The first of an endless run of places that touches no other label."""
    return next(text for text in places if sketch.is_free(text.corners))


def stepping(text: Text, direction: Array) -> Iterator[Text]:
    """The text, then the same further and further along a unit vector."""
    return (replace(text, at=xy(text.at + step * direction)) for step in itertools.count())


def leader(sketch: Sketch, anchor: XY, text: Text) -> None:
    """A line from a point to the edge of its label, which later labels keep off."""
    line = shapely.shortest_line(Point(anchor), Polygon(text.corners))
    if line.length > 0.3:
        sketch.path(line.coords, Layer.DIMENSION)
        sketch.reserve(_strip(line))


def spread(wanted: Sequence[float], pitch: float = ROW_MM) -> list[float]:
    """Positions at least `pitch` apart, in the same order as the ascending `wanted` and as near as they can be."""
    runs: list[tuple[float, int]] = []  # the first position of a tight run, and its length
    for position in wanted:
        start, count = position, 1
        while runs and runs[-1][0] + runs[-1][1] * pitch > start:
            before, more = runs.pop()
            start, count = (before * more + (start - more * pitch) * count) / (more + count), more + count
        runs.append((start, count))
    return [start + index * pitch for start, count in runs for index in range(count)]


def rail(sketch: Sketch, tags: Iterable[Tag], side: Side, edge_mm: float) -> list[LineString]:
    """Labels in a row beyond one edge of a view, each on a leader with an arrow at its point. Returns the leaders."""
    along, sign = int(side == "right"), -1 if side == "below" else 1
    ordered = sorted(tags, key=lambda tag: (round(tag[0][along], 1), tag[0][1 - along]))
    if not ordered:
        return []
    leaders, wanted = [], [anchor[along] for anchor, _ in ordered]
    pitch_mm = max(width_mm(content) for _, content in ordered) + _BETWEEN_MM
    level = side != "right" and pitch_mm * len(ordered) < 0.8 * sketch.box.width
    places = spread(wanted, pitch_mm if level else ROW_MM)
    jog_mm = 1 + 0.3 * max(abs(place - at) for place, at in zip(places, wanted, strict=True))
    order = slice(None, None, -1 if along else 1)
    out = np.array([0.0, sign])[order]
    for (anchor, content), at, place in zip(ordered, wanted, places, strict=True):
        knee, end = np.array([(at, edge_mm + sign * 1.5), (place, edge_mm + sign * (1.5 + jog_mm))])[:, order]
        if level:
            text = Text(content, xy(end + 2.2 * out))
        else:
            text = Text(content, xy(end + out), "left" if sign > 0 else "right", angle_deg=90 * (1 - along))
        placed = first_free(sketch, stepping(text, out))
        sketch.text(placed)
        leaders.append(_arrow(sketch, [anchor, knee, end + placed.at - np.array(text.at)], out))
    return leaders


def name_in_line(
    sketch: Sketch, line_mm: Array, content: str, body: Polygon, leaders: Sequence[LineString]
) -> LineString:
    """Label a skew line along itself, beyond the body, at the end that is less in the way. Returns its leader."""
    options = []
    upward = sorted(line_mm, key=lambda point: point[1])
    for start, end in (upward, upward[::-1]):
        along = (end - start) / math.dist(start, end)
        inside = LineString([start, end + along * body.length]).intersection(body)
        tip = end + along * (((shapely.get_coordinates(inside) - end) @ along).max(initial=0) + 3)
        text = Text(content, xy(tip + along * (width_mm(content) / 2 + 1)), angle_deg=upright_deg(along))
        clear = (each for each in stepping(text, along) if not any(map(Polygon(each.corners).intersects, leaders)))
        placed = first_free(sketch, clear)
        options.append(
            (
                round(math.dist(placed.at, end) - width_mm(content) / 2) // _LIKE_MM,
                placed,
                [end, tip + placed.at - np.array(text.at)],
                along,
            )
        )
    _, placed, points, along = min(options, key=lambda option: option[0])
    sketch.text(placed)
    return _arrow(sketch, points, along)


def _arrow(sketch: Sketch, points: Sequence[XY | Array], out: Array) -> LineString:
    """A leader with its arrow at the first point, which it leaves along `out`."""
    barbs = points[0] + 1.2 * out + np.outer((0.35, -0.35), (-out[1], out[0]))
    sketch.path(np.vstack([points[0], barbs, *points]), Layer.DIMENSION)
    return LineString(points)


class Labeller:
    """Names things on a plan. A label never covers another, and covers as little of the obstacles as it can."""

    def __init__(self, sketch: Sketch, obstacles: Sequence[tuple[Geometry, float]]) -> None:
        """`obstacles` come with the cost of covering each."""
        self._sketch = sketch
        self._tree = STRtree([shape for shape, _ in obstacles])
        self._costs = np.array([cost for _, cost in obstacles])

    def name(self, text: Text, subject: Polygon, *, close: Sequence[Text] = (), own: int = -1) -> None:
        """Put `text` by its subject: at one of `close` if given, else touching it, else away on a leader.

        `own` numbers the obstacle round a subject that stands among its like. It is not counted, and the name goes
        squarely beside the subject or else on a leader.
        """
        best: tuple[float, Text, XY | None] | None = None
        for step in itertools.count():
            if best and best[0] <= step * _LEADER_COST:
                break
            places = list(close) if close and not step else _ring(text, subject, step * _STEP_MM)
            if own >= 0 and not step:
                places = places[:4]
            costs = self._covering(places, own) + step * _LEADER_COST
            for index in np.argsort(costs, kind="stable"):
                place, cost = places[index], float(costs[index])
                if best and best[0] <= cost:
                    break
                if not self._sketch.is_free(place.corners):
                    continue
                line = shapely.shortest_line(subject, Polygon(place.corners))
                if step and line.length > 1 and not self._sketch.is_free(_strip(line)):
                    cost += 10
                if not best or cost < best[0]:
                    best = cost, place, xy(np.array(line.coords[0])) if step or line.length > 1.5 else None
        assert best
        _, place, anchor = best
        self._sketch.text(place)
        if anchor:
            leader(self._sketch, anchor, place)

    def _covering(self, places: Sequence[Text], own: int) -> Array:
        boxes = np.asarray(shapely.polygons([place.corners for place in places]))
        which, hit = self._tree.query(boxes, predicate="intersects")
        return np.bincount(which, self._costs[hit] * (hit != own), len(places)).astype(float)


def within(text: Text, subject: Polygon) -> list[Text]:
    """Places inside a rectangle, along one of its sides or another, where a name cannot be taken for a neighbour's."""
    corners, inner = shapely.get_coordinates(subject), subject.buffer(-0.5)
    middle, places = corners[:-1].mean(axis=0), []
    for start, end in itertools.pairwise(corners):
        edge = (start + end) / 2
        inward = (middle - edge) / math.dist(middle, edge)
        angle_deg = round(upright_deg(end - start), 3)
        places += [replace(text, at=xy(edge + gap_mm * inward), angle_deg=angle_deg) for gap_mm in (3, 7)]
    places.sort(key=lambda place: abs(place.angle_deg))
    return [place for place in places if inner.contains(Polygon(place.corners))]


def _ring(text: Text, subject: Polygon, gap_mm: float) -> list[Text]:
    """Level places all round the subject, `gap_mm` off it."""
    half = np.array([width_mm(text.content, text.height_mm) / 2 + 0.5, 0.72 * text.height_mm + 0.1])
    outline = shapely.get_coordinates(subject)
    middle = (outline.min(axis=0) + outline.max(axis=0)) / 2
    ways = np.array(_AROUND, dtype=float)
    units = ways / np.linalg.norm(ways, axis=1, keepdims=True)
    reach = (outline - middle) @ units.T
    extreme = reach > reach.max(axis=0) - 0.01
    edges = (extreme.T @ outline) / extreme.sum(axis=0)[:, None]
    centres = edges + gap_mm * units + ways * half
    slide = np.array([max(half[0] - SMALL_MM, 0), 0])
    return [replace(text, at=xy(centre)) for centre in (*centres, *(centres[:2] + slide), *(centres[:2] - slide))]


def _strip(line: LineString) -> list[XY]:
    """A thin rectangle along a straight line, a little short of both its ends."""
    start, end = np.array(line.coords)
    along = 0.1 * (end - start) / line.length
    across = np.array([-along[1], along[0]])
    return [xy(start + along - across), xy(end - along - across), xy(end - along + across), xy(start + along + across)]
