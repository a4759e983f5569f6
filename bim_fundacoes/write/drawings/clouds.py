"""Revision clouds (nuvens de revisão), each with the triangle of its revision, on the plans and round the details."""

import itertools
import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry, LinearRing, LineString, Polygon

from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.model.revision import Revision
from bim_fundacoes.write.drawings.lettering import SMALL_MM, listed, shortened, width_mm
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text, xy

ROW_SIGN = "Δ"
"""After a name in a table."""
_CHORD_MM, _ARC_RAD, _ARC_STEPS = 7.0, math.radians(130), 6
_TAG_MM = 8.0  # the widest code in a triangle
_NOT_IN_DETAILS = {"moved", "top", "cutoff", "azimuth"}


def scalloped(ring: LinearRing, chord_mm: float = _CHORD_MM) -> LineString:
    """Arcs all along a ring, which bulge to its right: outwards, if it runs anticlockwise."""
    count = max(round(ring.length / chord_mm), 6)
    ends = shapely.get_coordinates(shapely.line_interpolate_point(ring, np.linspace(0, ring.length, count + 1)))
    angles = np.linspace(-_ARC_RAD / 2, _ARC_RAD / 2, _ARC_STEPS + 1)[:-1, None]
    radius = 0.5 / math.sin(_ARC_RAD / 2)
    along, out = 0.5 + radius * np.sin(angles), radius * (np.cos(angles) - math.cos(_ARC_RAD / 2))
    arcs = [a + along * (b - a) + out * turned(b - a, -math.pi / 2) for a, b in itertools.pairwise(ends)]
    return LineString(np.vstack([*arcs, ends[:1]]))


def cloud_lines(area: Polygon) -> Iterator[LineString]:
    """Round it, and round each of its holes."""
    area = shapely.geometry.polygon.orient(area)
    return map(scalloped, (area.exterior, *area.interiors))


def triangle_corners(code: str, centre_mm: Array) -> Array:
    """Of the equilateral triangle that holds a revision's code."""
    half_mm = width_mm(_tag(code)) / 2 + 2.3
    corners: Array = centre_mm + np.array([(-half_mm, -1.9), (half_mm, -1.9), (0, half_mm * math.sqrt(3) - 1.9)])
    return corners


def triangle(sketch: Sketch, code: str, centre_mm: Array) -> None:
    """The code is centred on `centre_mm`."""
    corners = triangle_corners(code, centre_mm)
    sketch.path(corners, Layer.REVISION, closed=True)
    sketch.text(Text(_tag(code), xy(centre_mm), layer=Layer.REVISION))
    sketch.reserve(list(map(xy, corners)))


def _tag(code: str) -> str:
    """As is usual, R02 is 2."""
    number = code.upper().removeprefix("REV").removeprefix("R").strip(" .-")
    return shortened((number.lstrip("0") or "0") if number.isdigit() else code, _TAG_MM) or "-"


def crossed_out(shape: Polygon) -> list[LineString]:
    """The cross on what was removed: over the whole of a compact shape, and in the middle of a long one."""
    reach_mm = max(math.sqrt(shape.area) / 2 if shape.length**2 < 25 * shape.area else 0.0, 2.5)
    centre = np.array(shape.centroid.coords[0])
    return [LineString(centre + reach_mm * np.array([(-1, -way), (1, way)])) for way in (1, -1)]


def clouded_detail(detail: Sketch, names: Collection[str], revision: Revision) -> Sketch:
    """The detail of the elements `names`: in a cloud that lists those that are new or changed, if any is."""
    changed = [
        mark.name
        for mark in revision.marks
        if mark.kind != "column" and mark.name in names
        if mark.state == "added" or set(mark.what) - _NOT_IN_DETAILS
    ]
    if not changed:
        return detail
    sketch, width, height = Sketch(), detail.box.width, detail.box.height
    sketch.put(detail, (0, 0))
    ring = Polygon(Box(0, -height, width, 0).corners).buffer(3.5, quad_segs=3).exterior
    sketch.path(scalloped(LinearRing(ring.coords[::-1]), 1.5 * _CHORD_MM).coords, Layer.REVISION)
    triangle(sketch, revision.code, np.array([7.0, 9.5]))
    note = Text(
        f"Revisão {revision.code} ({ROW_SIGN} na tabela de aço): {listed(changed)}",
        (15, 9.5),
        "left",
        layer=Layer.REVISION,
    )
    sketch.text(replace(note, content=shortened(note.content, width - 15, SMALL_MM)))
    return sketch


def areas_round(shapes: Sequence[Geometry], clear_mm: float = 2.5) -> list[Polygon]:
    """Shapes that are close share one area, which has no narrow bay and no small hole."""
    whole = shapely.union_all(shapely.buffer(shapes, clear_mm + _CHORD_MM, quad_segs=4))
    return [each for each in shapely.get_parts(whole.buffer(-_CHORD_MM, quad_segs=4)) if each.area]
