"""The detail of a box: its sides, to build it, and its faces or corners from the column's axes, to place it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from bim_fundacoes.model.design import Beam, Footing
from bim_fundacoes.model.plane import Array, Frame, axis_frame, turned
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.forms.chains import SAME_M, chain, stations_m
from bim_fundacoes.write.drawings.forms.marks import break_line
from bim_fundacoes.write.drawings.forms.moulds import LAYERS, Mould, MouldGroup
from bim_fundacoes.write.drawings.forms.names import height
from bim_fundacoes.write.drawings.groups import Index, millimetres
from bim_fundacoes.write.drawings.heading import headed
from bim_fundacoes.write.drawings.labels import Labeller, first_free, stepping
from bim_fundacoes.write.drawings.lettering import NAME_MM, cm, decimal, listed, width_mm
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.plan_figure import figure_of
from bim_fundacoes.write.drawings.sketch import Box, Dimension, Layer, Path, Sketch, Text, xy
from bim_fundacoes.write.drawings.tables import table
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.footing_body import is_sloped

_LARGEST_AT_25_M, _LARGEST_AT_50_M = 1.6, 15.0
_FIRST_ROW_MM, _ROW_MM = 7.0, 7.0


def mould_detail(group: MouldGroup, index: Index, axes: Axes) -> Sketch:
    """It lies as on the plan. Unless its sides follow x and y, a table gives its corners."""
    mould = group.members[0]
    size_m = np.ptp(np.vstack([mould.corners_m, (0, 0)]), axis=0).max()
    head = mould.broken and size_m <= 2 * _LARGEST_AT_25_M
    view = View(25 if head or size_m <= _LARGEST_AT_25_M else 50 if size_m <= _LARGEST_AT_50_M else 100)
    axis_lines, figure = _concrete(view, mould), figure_of(mould.corners_m, mould.angle_rad)
    square = mould.is_square_to(0.0)
    if figure.kind == "circle":
        reach_m = figure.sides_m[0] / 2 * np.array([[-1], [1]])
        _chains(view, replace(mould, corners_m=mould.corners_m.mean(axis=0) + reach_m), 0.0)
    elif square or mould.is_square_to(figure.angle_rad):
        _chains(view, mould, 0.0 if square else figure.angle_rad)
    else:
        _sides(view, mould)
    _draw_axes(view, axis_lines)
    body: Sketch = view
    if not square and figure.kind != "circle":
        _number_corners(view, mould)
        body = stacked([view, _corner_table(mould)], 4)
    names = {member.element.name for member in group.members}
    title = f"{group.name}: {'cabeça de ' * mould.broken}{listed(names)}"
    return headed(body, title, _facts(group, view.scale, axes), names & index.failed, title_mm=NAME_MM)


def _facts(group: MouldGroup, scale: int, axes: Axes) -> Iterator[str]:
    mould = group.members[0]
    heights: dict[str, set[str]] = defaultdict(set)
    for element in (member.element for member in group.members):
        web = f", alma de {cm(element.width_m)}" if isinstance(element, Beam) else ""
        sloped = isinstance(element, Footing) and is_sloped(element)
        heights[f"h={height(element)}{' (centro/borda)' * sloped}{web}"].add(element.name)
    said = (words + f" ({listed(names)})" * (len(heights) > 1) for words, names in heights.items())
    yield f"{'; '.join(said)}; ESC. 1:{scale}"
    if mould.column:
        yield f"Eixos de {listed(member.column.name for member in group.members if member.column)}"
    else:
        x_m, y_m = axes.frame.inward((mould.frame.x_m, mould.frame.y_m))
        yield f"Eixos em x={decimal(x_m, 3)} e y={decimal(y_m, 3)}"


def _concrete(view: View, mould: Mould) -> list[LineString]:
    """Returns the column's axes, which are left to be drawn."""
    element = mould.element
    view.path(view.mm(mould.corners_m), LAYERS[type(element)], closed=not mould.broken)
    if mould.broken:
        break_line(view, view.mm(mould.corners_m[[0, -1]]))
    if isinstance(element, Footing) and is_sloped(element):
        plateau_m = mould.frame.inward(element.plateau_m)
        view.outline(plateau_m, Layer.CONCRETE)
        for hip_m in zip(mould.frame.inward(element.outline_m), plateau_m, strict=True):
            view.line(hip_m, Layer.HATCH)
    view.dots([(0, 0)], 0.7, Layer.COLUMN)
    view.reserve(Box(-0.7, -0.7, 0.7, 0.7).corners)
    left, bottom, right, top = view.box
    return [LineString([(left - 2, 0), (right + 2, 0)]), LineString([(0, bottom - 2), (0, top + 2)])]


def _draw_axes(view: View, lines: list[LineString]) -> None:
    """Broken round the figures."""
    figures = [Polygon(item.text.corners) for item, _ in view.items() if isinstance(item, Dimension)]
    for piece in shapely.get_parts(shapely.difference(lines, shapely.union_all(figures))):
        if piece.length:
            view.path(piece.coords, Layer.AXIS)


def _real_corners_m(mould: Mould) -> Array:
    return mould.corners_m[1:-1] if mould.broken else mould.corners_m


def _chains(view: View, mould: Mould, angle_rad: float) -> None:
    """Along each side: the faces, the plateau of a footing, and the whole.

    Only along x and y does a chain take in the column's axis: a turned one would be misread as doing so.
    """
    element = mould.element
    for turn_rad, usual in ((angle_rad, -1), (angle_rad + math.pi / 2, 1)):
        along_m = turned(_real_corners_m(mould), -turn_rad)[:, 0]
        rows = [stations_m(along_m if angle_rad else [0, *along_m])]
        if isinstance(element, Footing) and is_sloped(element):
            rows.append(stations_m([*along_m, *turned(mould.frame.inward(element.plateau_m), -turn_rad)[:, 0]]))
        if len(stations_m(along_m)) > 2 or along_m.min() < 0 < along_m.max():
            rows.append(stations_m([along_m.min(), along_m.max()]))
        across_m = turned(mould.corners_m, -turn_rad)[:, 1]
        side = -usual if (usual * across_m).max() < -SAME_M and angle_rad else usual  # away from the column
        edge_m = side * max(0, *(side * across_m))
        line = Frame(*xy(turned((0, edge_m * view.mm_per_m), turn_rad)), angle_rad=turn_rad)
        offset_mm = _FIRST_ROW_MM
        for row in dict.fromkeys(tuple(each) for each in rows if len(each) > 1):
            figures = [_add(view, each).corners for each in chain(line, list(row), side * offset_mm, view.scale)]
            reach_mm = (side * line.inward(np.reshape(figures, (-1, 2)))[:, 1]).max(initial=0)
            offset_mm = max(offset_mm + _ROW_MM, reach_mm + 4.5)


def _add(view: View, dimension: Dimension) -> Text:
    out = np.subtract(dimension.base, dimension.start) / math.dist(dimension.base, dimension.start)
    text = first_free(view, stepping(dimension.text, out))
    view.dimension(replace(dimension, text=text))
    return text


def _edges_m(mould: Mould) -> list[tuple[Array, Array]]:
    """From each real corner to the next."""
    corners_m = _real_corners_m(mould)
    return list(zip(corners_m, corners_m[1:] if mould.broken else np.roll(corners_m, -1, axis=0), strict=False))


def _sides(view: View, mould: Mould) -> None:
    """Each side that has room for its figure, clear of the concrete."""
    inside = Polygon(view.mm(mould.corners_m)).buffer(-0.2)
    for start_m, end_m in _edges_m(mould):
        line, length_m = axis_frame(xy(view.mm(start_m)), xy(view.mm(end_m))), math.dist(start_m, end_m)
        if width_mm(cm(length_m)) + 1 < length_m * view.mm_per_m:
            [dimension] = chain(line, stations_m([0, length_m]), -_FIRST_ROW_MM, view.scale)
            if not inside.intersects(LineString(dimension.strokes())):
                _add(view, dimension)


def _number_corners(view: View, mould: Mould) -> None:
    drawn = [item for item, _ in view.items()]
    lines = [LineString([*each.points, *each.points[: each.closed]]) for each in drawn if isinstance(each, Path)]
    lines += [LineString(each.strokes()) for each in drawn if isinstance(each, Dimension)]
    labeller = Labeller(view, [(line, 5.0) for line in lines])
    for number, corner_mm in enumerate(view.mm(_real_corners_m(mould)), 1):
        view.dots([corner_mm], 0.4, Layer.TEXT)
        labeller.name(Text(_letter(number), (0, 0)), Point(corner_mm).buffer(0.5, quad_segs=2))


def _letter(number: int) -> str:
    return chr(ord("a") + (number - 1) % 26) * ((number - 1) // 26 + 1)


def _corner_table(mould: Mould) -> Sketch:
    corners_m = _real_corners_m(mould)
    sides = [
        f"{_letter(at)}-{_letter(at % len(corners_m) + 1)}: {cm(stations_m([0, math.dist(*edge_m)])[-1])}"
        for at, edge_m in enumerate(_edges_m(mould), 1)
    ]
    rows = [
        (_letter(at), *(cm(mm / 1000) for mm in millimetres(corner_m)), side)
        for at, (corner_m, side) in enumerate(zip(corners_m, [*sides, "-"], strict=False), 1)
    ]
    return table("POSIÇÃO DOS CANTOS", ("Canto", "x (cm)", "y (cm)", "Lado (cm)"), rows)
