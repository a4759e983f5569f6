"""The section of each founded column at its base, from the one or more pieces that it was drawn as."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import XY, Outline, as_outline, largest_part
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.ifc.marks import looks_like_mark
from bim_fundacoes.read.ifc.pieces import Piece
from bim_fundacoes.read.names import name_key

_TOUCHING_M = 0.002
_SAME_PLACE = 0.9  # of the larger section
_CUT_FOOT = 0.6  # of the column seen from above
_LEANING = 0.02  # of its height
_TUBE_WALL_M = 0.04
_LEAST_BORE_M2 = 1e-4  # a mesh leaves specks between its triangles
_SLIT_M = 0.0004
_FILLED = 1.02  # outline over material


@dataclass(frozen=True)
class Section:
    """A founded column, before it has its loads. `mark` may be empty, or shared. (x, y) is the centroid."""

    mark: str
    guid: str
    x_m: float
    y_m: float
    base_m: float
    outline_m: Outline


def sections_of(
    marked: Sequence[tuple[str, Piece]], file: str, label: Callable[[Piece], str], found: Findings
) -> tuple[tuple[Section, ...], dict[Piece, Piece]]:
    """Pieces that touch and share a mark are one column, as a core drawn wall by wall is. So is a piece drawn twice.

    Also gives each piece that was joined to another, with the one that names their section. `label` names a
    piece in a message.
    """
    if not marked:
        return (), {}
    feet = np.array([piece.foot for _, piece in marked])
    links = []
    for first, second in shapely.STRtree(feet).query(feet, predicate="dwithin", distance=_TOUCHING_M).T:
        if first >= second:
            continue
        (mark, one), (other_mark, other) = marked[first], marked[second]
        both_marked, same_mark = (
            looks_like_mark(mark) and looks_like_mark(other_mark),
            name_key(mark) == name_key(other_mark),
        )
        twice = one.foot.intersection(other.foot).area > _SAME_PLACE * max(one.foot.area, other.foot.area)
        if twice and both_marked and not same_mark:
            found.problems.append(message("ifc_same_place", mark, file=file, other=other_mark))
        elif twice or (both_marked and same_mark):
            links.append((first, second))
    graph = coo_array((np.ones(len(links)), np.array(links, dtype=int).reshape(-1, 2).T), shape=(len(feet),) * 2)
    groups: dict[int, list[tuple[str, Piece]]] = {}
    for number, each in zip(connected_components(graph, directed=False)[1], marked, strict=True):
        groups.setdefault(int(number), []).append(each)
    for group in groups.values():
        group.sort(key=lambda each: not looks_like_mark(each[0]))
    sections = tuple(_section(group, label(group[0][1]), found) for group in groups.values())
    first_with: dict[str, Section] = {}
    for section in sections:
        if (earlier := first_with.setdefault(section.guid, section)) is not section:
            found.warnings.append(message("ifc_guid_twice", section.mark, guid=section.guid, other=earlier.mark))
    return sections, {piece: group[0][1] for group in groups.values() for _, piece in group[1:]}


def _section(group: Sequence[tuple[str, Piece]], name: str, found: Findings) -> Section:
    mark, first = group[0]
    pieces = [piece for _, piece in group]
    foot = shapely.union_all([piece.foot for piece in pieces]) if len(pieces) > 1 else first.foot
    (x_m, y_m), outline_m = measured(foot)
    if len(pieces) > 1:
        found.warnings.append(message("ifc_pieces_joined", name, count=len(pieces)))
    if (outline_m2 := shapely.Polygon(outline_m).area) > _FILLED * foot.area:
        found.warnings.append(message("ifc_section_filled", name, percent=100 * foot.area / outline_m2))
    if leans_m := [piece.lean_m for piece in pieces if piece.lean_m > _LEANING * (piece.top_m - piece.base_m)]:
        found.warnings.append(message("ifc_leaning", name, lean_m=max(leans_m)))
    elif any(piece.foot.area < _CUT_FOOT * piece.shadow.area for piece in pieces):
        found.warnings.append(message("ifc_foot_small", name))
    return Section(mark, first.guid, x_m, y_m, min(piece.base_m for piece in pieces), outline_m)


def measured(foot: BaseGeometry) -> tuple[XY, Outline]:
    """The centroid of its material, and its outline: the outer one, or the convex one if it is in separate parts."""
    origin = np.round(shapely.get_coordinates(foot)[0])  # near the origin, a centroid keeps its digits
    whole = foot = shapely.transform(foot, lambda points: points - origin)
    x_m, y_m = (float(value) + 0.0 for value in np.round(np.array(foot.centroid.coords[0]) + origin, 6))
    if foot.area == 0:
        return (x_m, y_m), ()
    if shapely.get_num_geometries(whole) > 1:
        whole = whole.buffer(_TOUCHING_M, join_style="mitre").buffer(-_TOUCHING_M, join_style="mitre")
    outline = largest_part(whole.convex_hull if shapely.get_num_geometries(whole) > 1 else _slit(whole))
    corners = np.round(np.array(as_outline(largest_part(shapely.normalize(outline)))) + origin, 6) + 0.0
    return (x_m, y_m), as_outline(corners)


def _slit(section: BaseGeometry) -> BaseGeometry:
    """A steel tube cut open by a hairline. An outline has no hole, and a filled tube would be designed as concrete."""
    (shape,) = shapely.get_parts(section)
    bores = [hole for hole in map(shapely.Polygon, shape.interiors) if hole.area > _LEAST_BORE_M2]
    if len(bores) != 1 or not shape.buffer(-_TUBE_WALL_M / 2).is_empty:
        return section
    cut = shapely.shortest_line(bores[0].centroid, shape.exterior).buffer(_SLIT_M / 2, cap_style="square")
    wall: BaseGeometry = shapely.Polygon(shape.exterior).difference(bores[0]).difference(cut)
    return wall
