"""The lot's boundary (divisa), and whether the columns stand inside it."""

import re
from collections.abc import Sequence

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Outline, as_outline
from bim_fundacoes.model.site import LOT_TOLERANCE_M
from bim_fundacoes.read.findings import listed, refusal

_AREA_SLACK = 0.01
_MOST_LISTED = 12


def read_boundary(corners: Sequence[Sequence[float]], file: str, key: str | Message) -> Outline:
    """The corners that `key` names, in the order given, less any that repeats the one before it."""
    points = [(float(x), float(y)) for x, y in corners]
    distinct = [point for point, after in zip(points, [*points[1:], points[0]], strict=True) if point != after]
    if len(distinct) < 3 or Polygon(distinct).convex_hull.area < 1e-6:
        raise refusal("lot_no_area", file=file, key=key)
    if not (lot := Polygon(distinct)).is_valid:
        x_m, y_m = map(float, re.findall(r"-?\d[\d.e+-]*", shapely.is_valid_reason(lot))[:2])
        raise refusal("lot_crosses_itself", file=file, key=key, x_m=x_m, y_m=y_m)
    return as_outline(lot)


def columns_outside(lot_m: Outline, sections: Sequence[tuple[str, Outline]]) -> list[Message]:
    """A problem for each named section that crosses the divisa, or a single one if the lot is somewhere else."""
    lot = Polygon(lot_m)
    shapes = [Polygon(outline) for _, outline in sections]
    if len(shapes) > 1 and not shapely.intersects(lot, shapes).any():
        names = listed([name for name, _ in sections])
        return [message("lot_elsewhere", names=names, lot=extent([lot]), columns=extent(shapes))]
    allowed = lot.buffer(LOT_TOLERANCE_M + 1e-6, join_style="mitre")
    problems = []
    for (name, _), shape in zip(sections, shapes, strict=True):
        if not allowed.covers(shape):
            beyond = shapely.get_coordinates(shape.difference(lot).segmentize(0.01))
            by_m = float(shapely.distance(lot, shapely.points(beyond)).max())
            x_m, y_m = (round(each, 2) + 0.0 for each in shape.centroid.coords[0])
            problems.append(message("column_outside_lot", name, x_m=x_m, y_m=y_m, by_m=by_m))
    return problems


def extent(shapes: Sequence[BaseGeometry]) -> Message:
    """The range of their coordinates, for a message."""
    x0, y0, x1, y1 = map(float, shapely.total_bounds(shapes))
    return message("read_extent", x0=x0, y0=y0, x1=x1, y1=y1)


def has_area(area_m2: float, stated_m2: float) -> bool:
    """Whether an area is the one that the project states, as nearly as a deed and a survey agree."""
    return abs(area_m2 - stated_m2) <= _AREA_SLACK * stated_m2


def in_turn(items: Sequence[Message | str]) -> Message | str:
    """Phrases for a message, parted by semicolons: the first dozen, and how many more there are."""
    text = items[0]
    for item in items[1:_MOST_LISTED]:
        text = message("lot_and", first=text, second=item)
    more = len(items) - _MOST_LISTED
    return message("read_and_more", names=text, count=more) if more > 0 else text
