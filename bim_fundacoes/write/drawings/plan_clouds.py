"""What the last revision touched, on a plan: clouds round what is new or changed, and a cross where something was."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree

from bim_fundacoes.model.plane import largest_part
from bim_fundacoes.model.revision import Mark
from bim_fundacoes.write.drawings.clouds import areas_round, cloud_lines, crossed_out, triangle, triangle_corners
from bim_fundacoes.write.drawings.labels import Labeller
from bim_fundacoes.write.drawings.sketch import Dimension, Layer, Text, xy
from bim_fundacoes.write.drawings.surroundings import parts_within

if TYPE_CHECKING:
    from bim_fundacoes.write.drawings.plan_view import PlanView

Shown = Callable[[Mark], bool]
_UNSEEN = {"bars", "cover", "concrete", "load", "combinations"}
_BEAMS = ("strap", "tie")
_NEAR_MM = 12.0  # a name this close to its element goes into the cloud with it
_PAST_WINDOW_MM = 5.0
_PLACES = 48  # tried for a triangle, round its cloud


def on_formwork(mark: Mark) -> bool:
    """A plan of the concrete does not show bars or loads, and this one shows only the heads of the piles."""
    return mark.state != "changed" or bool(set(mark.what) - _UNSEEN - ({"length"} if mark.kind == "pile" else set()))


def on_setting_out(mark: Mark) -> bool:
    return mark.kind not in ("tie", "collar", "stub") and (mark.state != "changed" or bool(set(mark.what) - _UNSEEN))


def on_loads(mark: Mark) -> bool:
    return mark.kind == "column"


def draw_clouds(view: "PlanView", labeller: Labeller, shown: Shown) -> None:
    """After the names, and before the faint lines: a cloud is broken where it crosses a text."""
    revision = view.index.design.revisions[-1]
    marks = [(mark, _shape(view, mark)) for mark in revision.marks if shown(mark)]
    marks = [(mark, shape) for mark, shape in marks if shape.intersects(view.window)]
    if not marks:
        return
    gone = [(mark, shape) for mark, shape in marks if mark.state == "removed" and _is_vacant(view, mark)]
    bases = [shape for mark, shape in gone if mark.kind in ("cap", "footing")]
    for mark, shape in gone:
        _within(view, shape.exterior, Layer.REMOVED)
        if mark.kind in ("cap", "footing", *_BEAMS) or not any(map(shape.centroid.within, bases)):
            _cross_out(view, labeller, mark, shape)
    limit = view.window.buffer(_PAST_WINDOW_MM if view.part.name else 10 * _PAST_WINDOW_MM, join_style="mitre")
    shapes = [shapely.make_valid(shape) & limit for shape in (*(shape for _, shape in marks), *_names(view, marks))]
    obstacles = STRtree([shape for shape, cost in view.obstacles if cost >= 1])
    areas = areas_round(shapes)
    clouds = shapely.union_all(areas).buffer(1.5)
    shapely.prepare(clouds)
    for area in areas:
        for line in cloud_lines(area):
            view.faint(line, Layer.REVISION)
        _tag(view, revision.code, area, obstacles, clouds)


def _shape(view: "PlanView", mark: Mark) -> Polygon:
    """On paper. A tie beam, or any that was removed, stops at the supports that are there."""
    shape = Polygon(mark.outline_m)
    if mark.kind == "tie" or (mark.kind, mark.state) == ("strap", "removed"):
        supports = (Polygon(each.outline_m) for each in view.index.supports.values())
        between = shape.buffer(0) - shapely.union_all([each for each in supports if each.intersects(shape)])
        shape = largest_part(between) if between.area else shape
    return Polygon(view.at(shape.exterior.coords))


def _is_vacant(view: "PlanView", mark: Mark) -> bool:
    """A cross on top of something that is to be built would be taken for that one's."""
    design, shape = view.index.design, Polygon(mark.outline_m)
    if mark.kind == "column":
        return not any(shape.intersects(Polygon(column.outline_m)) for column in design.site.columns)
    if mark.kind == "pile":
        gaps_m = shapely.distance(shape, shapely.points(np.reshape([(x.x_m, x.y_m) for x in design.piles], (-1, 2))))
        return bool((gaps_m > [pile.diameter_m / 2 for pile in design.piles]).all())
    cover = shape.centroid if mark.kind in _BEAMS else shape
    built = design.geometry.carriers if mark.kind in _BEAMS else view.index.supports.values()
    return not any(cover.intersects(Polygon(each.outline_m)) for each in built)


def _within(view: "PlanView", whole: LineString, layer: Layer) -> None:
    for line in parts_within(whole, view.window):
        view.faint(line, layer)


def _cross_out(view: "PlanView", labeller: Labeller, mark: Mark, shape: Polygon) -> None:
    for line in crossed_out(shape):
        _within(view, line, Layer.REVISION)
    if view.shows(mark.outline_m):
        word = "EXCLUÍDA" if mark.kind in ("pile", "footing", *_BEAMS) else "EXCLUÍDO"
        subject = shape.centroid.buffer(3.0, quad_segs=2) if mark.kind in _BEAMS else shape
        reused = any(each.name == mark.name for each in view.index.design.elements)
        labeller.name(Text(f"{mark.name}{' ANTERIOR' * reused} {word}", (0, 0), layer=Layer.REVISION), subject)


def _names(view: "PlanView", marks: list[tuple[Mark, Polygon]]) -> Iterator[Polygon]:
    """The names of the marked elements, and the figures of their dimensions."""
    shapes = {mark.name: shape for mark, shape in marks}
    measured = STRtree([shape for mark, shape in marks if mark.kind in ("cap", "footing") and mark.state != "removed"])
    for item, _ in view.items():
        if isinstance(item, Text) and (shape := shapes.get(item.content.partition(" ")[0])):
            yield from (box for box in [Polygon(item.corners)] if box.distance(shape) < _NEAR_MM)
        elif isinstance(item, Dimension) and len(measured.query(LineString([item.start, item.end]), "dwithin", 0.5)):
            yield Polygon(item.text.corners)


def _tag(view: "PlanView", code: str, area: Polygon, obstacles: STRtree, clouds: Polygon) -> None:
    """At the upper right of its cloud, or wherever round it covers least."""
    for gap_mm in range(6, 300, 2):
        ring = area.buffer(gap_mm, quad_segs=3).exterior
        centres = shapely.get_coordinates(
            shapely.line_interpolate_point(ring, np.arange(_PLACES) * ring.length / _PLACES)
        )
        options = []
        for centre in centres:
            corners = triangle_corners(code, centre)
            shape = Polygon(corners).buffer(0.8, join_style="mitre")
            if view.is_free(list(map(xy, shapely.get_coordinates(shape)[:-1]))):
                covered = len(obstacles.query(shape, predicate="intersects")) + clouds.intersects(shape)
                options.append((covered, not view.window.contains(shape), -round(centre.sum(), 3), xy(centre)))
        if options and (not min(options)[0] or gap_mm >= 10):
            triangle(view, code, np.array(min(options)[-1]))
            return
