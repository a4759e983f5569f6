"""A beam's plan from its solid, which may stop at the faces of its caps: its axis, its supports and its heads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import ifcopenshell.util.element
import numpy as np
import shapely
from ifcopenshell import entity_instance as Entity
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.layout.outlines import beam_shape, head_width_m
from bim_fundacoes.layout.plot import centre_of_load_m
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, FootingPlan, Head
from bim_fundacoes.model.guid import OUR_SET
from bim_fundacoes.model.plane import XY, Array, Frame, as_outline, axis_frame, largest_part
from bim_fundacoes.model.site import Column
from bim_fundacoes.read.drawn.items import Items
from bim_fundacoes.read.drawn.recognition import TOUCH_M
from bim_fundacoes.read.drawn.solids import Solid

_SAME_M = 0.001
_PARALLEL_M = 2e-4  # between the ends of an edge, across the axis
_FAR_M = 1e3


@dataclass(frozen=True)
class Support:
    """A cap or a footing that a beam runs into, with the columns that stand over it."""

    plan: CapPlan | FootingPlan
    columns: tuple[Column, ...]

    @property
    def shape(self) -> Polygon:
        return Polygon(self.plan.outline_m)

    @property
    def middle_m(self) -> XY:
        centroid = self.shape.centroid
        return centroid.x, centroid.y


@dataclass(frozen=True)
class Span:
    """A straight beam: `axis` has its x along it, from the first of `ends` to the second. `unit_m` is the file's."""

    solid: Solid
    axis: Frame
    width_m: float
    ends: tuple[Support, Support]
    unit_m: float

    def reversed(self) -> "Span":
        axis = Frame(self.axis.x_m, self.axis.y_m, 0.0, self.axis.angle_rad + math.pi)
        return replace(self, axis=axis, ends=(self.ends[1], self.ends[0]))

    def along_m(self, point_m: XY) -> float:
        return float(self.axis.inward(point_m)[0])

    def on_axis_m(self, point_m: XY) -> XY:
        """The nearest point of the axis; the point itself if it is as good as on it."""
        along_m, off_m = self.axis.inward(point_m).tolist()
        x_m, y_m = self.axis.outward([along_m, 0.0]).tolist()
        return point_m if abs(off_m) < _SAME_M / 2 else (x_m, y_m)


def span_of(solid: Solid, supports: Sequence[Support], items: Items) -> Span | None:
    """Between the outermost two supports on the axis of its narrowest stretch, pointing the way it was placed."""
    caps = shapely.union_all([each.shape for each in supports]).buffer(2 * _SAME_M)
    for axis, width_m in _axes(solid.shadow, caps, items.angle_rad(solid.element)):
        line = shapely.LineString(axis.outward([(-_FAR_M, 0.0), (_FAR_M, 0.0)]))
        crossed = [each for each in supports if each.shape.intersects(line)]
        if len(crossed) > 1:
            crossed.sort(key=lambda each: axis.inward(each.middle_m)[0])
            return Span(solid, axis, width_m, (crossed[0], crossed[-1]), items.unit_m)
    return None


def _axes(shadow: BaseGeometry, caps: BaseGeometry, placed_rad: float) -> Iterator[tuple[Frame, float]]:
    """Each direction in which it has free sides, the longest first, with the least width between two of them."""
    rings = [np.array(as_outline(largest_part(part))) for part in shapely.get_parts(shadow)]
    starts, ends = np.concatenate(rings), np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])
    free = ~shapely.covers(caps, shapely.linestrings(np.stack([starts, ends], axis=1)))
    starts, ends = starts[free], ends[free]
    lengths_m = np.linalg.norm(ends - starts, axis=1)
    found = []
    for start, end, length_m in zip(starts.tolist(), ends.tolist(), lengths_m, strict=True):
        angle_rad = placed_rad + math.remainder(axis_frame(start, end).angle_rad - placed_rad, math.pi)
        frame = Frame(
            start[0], start[1], 0.0, placed_rad if abs(angle_rad - placed_rad) * length_m < _PARALLEL_M else angle_rad
        )
        first, last = frame.inward(starts), frame.inward(ends)
        parallel = np.abs(first[:, 1] - last[:, 1]) < _PARALLEL_M
        right, left = (first[parallel & (sign * (last - first)[:, 0] > TOUCH_M / 4), 1] for sign in (1, -1))
        if len(right) and len(left) and left.min() - right.max() > TOUCH_M:
            x_m, y_m = frame.outward([0.0, (left.min() + right.max()) / 2]).tolist()
            axis = Frame(x_m, y_m, 0.0, frame.angle_rad), round(float(left.min() - right.max()), 4)
            found.append((-round(lengths_m[parallel].sum(), 3), -length_m, axis))
    return (axis for *_, axis in sorted(found, key=lambda each: each[:2]))


def head_columns(span: Span, standing: Sequence[Column]) -> tuple[tuple[Column, ...], bool]:
    """Those that it carries behind its first support, and whether some are `standing` on the beam's own solid.

    Columns that are wholly over the cap look the same on a strap and on the cap. There our own word on the beam
    decides or, without it, their being on its axis and behind the middle of the cap.
    """
    near = span.ends[0]
    middle_m = span.along_m(near.middle_m)
    face_m = span.axis.inward(near.plan.outline_m)[:, 0].max()
    own = [x for x in standing if span.along_m((x.x_m, x.y_m)) < face_m]
    columns = tuple(dict.fromkeys([*near.columns, *own]))
    if not columns:
        return (), False
    along_m, off_m = span.axis.inward(centre_of_load_m(columns))
    behind = along_m < middle_m - TOUCH_M
    if own and ((behind and abs(off_m) <= span.width_m / 2) or not near.columns):
        return columns, True
    if "Kind" in span.solid.said:
        named = f", {span.solid.said.get('Columns', '')}, "
        return columns if any(f", {each.name}, " in named for each in columns) else (), False
    return columns if abs(off_m) < TOUCH_M and behind else (), False


def beam_plan(
    name: str, span: Span, heads: Sequence[Sequence[Column]], hidden: BaseGeometry, lot: Polygon | None
) -> BeamPlan:
    """`heads` has the columns at its first end, or at both. Its solid may leave out whatever is `hidden`."""
    solid, supports = span.solid, span.ends
    points = [centre_of_load_m(tuple(columns)) for columns in heads]
    points += [(each.plan.x_m, each.plan.y_m) for each in supports[len(heads) :]]
    if len(heads) == 1:
        points[1] = _far_end_m(span, points[0])
    start_m, end_m = map(span.on_axis_m, points)
    headed = [(columns, each.shape) for columns, each in zip(heads, supports, strict=False)]
    usual, frame = beam_shape(start_m, end_m, span.width_m, headed, lot), axis_frame(start_m, end_m)
    widths_m = [head_width_m(columns, frame, span.width_m) for columns in heads]
    if not ((usual ^ solid.shadow) - hidden).buffer(-_SAME_M).is_empty:
        widths_m = [_head_width_m(span, frame, end, usual_m) for end, usual_m in enumerate(widths_m)]
        whole = solid.shadow | (usual & hidden)
        usual = largest_part(whole.buffer(TOUCH_M, join_style="mitre").buffer(-TOUCH_M, join_style="mitre"))
    return BeamPlan(
        name=name,
        guid=solid.place.guid,
        kind="strap" if heads else "tie",
        heads=tuple(
            Head(columns=tuple(each.name for each in columns), cap=support.plan.name, width_m=width_m)
            for columns, support, width_m in zip(heads, supports, widths_m, strict=False)
        ),
        supports=(supports[0].plan.name, supports[1].plan.name),
        start_m=start_m,
        end_m=end_m,
        outline_m=as_outline(usual),
        width_m=span.width_m,
        height_m=solid.height_m,
        top_m=solid.top_m,
    )


def _head_width_m(span: Span, frame: Frame, end: int, usual_m: float) -> float:
    """As drawn behind the middle of its cap, and never more than its columns ask."""
    plan = span.ends[end].plan
    points_m, middle_m = frame.inward(shapely.get_coordinates(span.solid.shadow)), frame.inward([plan.x_m, plan.y_m])[0]
    behind = points_m[(points_m[:, 0] > middle_m) == bool(end), 1]
    return min(usual_m, max(round(float(np.ptp(behind)), 4), span.width_m)) if len(behind) else usual_m


def _far_end_m(span: Span, start_m: XY) -> XY:
    """A strap ends under a column on its axis, or over the middle of the piles. Its length tells which, if it can."""
    far = span.ends[1]
    centre_m, under_m = (far.plan.x_m, far.plan.y_m), [(each.x_m, each.y_m) for each in far.columns]
    points_m = [x for x in under_m if abs(span.axis.inward(x)[1]) < TOUCH_M and shapely.intersects_xy(far.shape, *x)]
    length_m = _size(span.solid.element, "Length") * span.unit_m
    for point_m in (*points_m, centre_m):
        if abs(math.dist(start_m, point_m) - length_m) < _SAME_M:
            return point_m
    return min(points_m, key=lambda each: math.dist(each, centre_m), default=centre_m)


def _size(element: Entity, name: str) -> float:
    """Of its quantities, in the file's unit; zero if it has none."""
    sets = ifcopenshell.util.element.get_psets(element, qtos_only=True).values()
    return next((own[name] for own in sets if isinstance(own.get(name), float)), 0.0)


def bodiless_beam(element: Entity, items: Items) -> Solid | None:
    """One of ours that lies wholly within caps and other beams, as the box that its placement and quantities give."""
    matrix, sizes = items.placement(element), [_size(element, name) for name in ("Length", "Width", "Height")]
    kind = ifcopenshell.util.element.get_pset(element, OUR_SET, "Kind")
    if element.Representation or matrix is None or kind not in ("strap", "tie") or not all(sizes):
        return None
    top: Array = np.array([(0, -0.5, 0), (1, -0.5, 0), (1, 0.5, 0), (0, 0.5, 0)])[[(0, 1, 2), (0, 2, 3)], :]
    return Solid(element, np.concatenate([top, top - (0, 0, 1)]) * sizes @ matrix[:3, :3].T + matrix[:3, 3])
