"""What a vertical plane cuts, in metres: along the plane, and up to the model's levels."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import LineString, MultiPoint, Polygon
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.model.design import Beam, Cap, Footing, Pile
from bim_fundacoes.model.plane import Frame, turned, without_slivers
from bim_fundacoes.model.site import Column
from bim_fundacoes.write.drawings.forms.moulds import Formed
from bim_fundacoes.write.drawings.groups import Index, in_order
from bim_fundacoes.write.footing_body import blinding_m, is_sloped, top_depths_m
from bim_fundacoes.write.pile_body import corners_m, drift, is_raked, is_square

_PILE_SHOWN_M, _COLUMN_SHOWN_M = 0.6, 0.5
_RAKE_STEPS = 9
_GRID_M = 1e-5
_SLIVER_M = 2e-3


@dataclass(frozen=True)
class Profile:
    """`concrete` is net of what comes before it and of the piles' heads. Piles and columns are broken off.

    `hidden` are the outlines of the piles that the plane misses, under the caps that it cuts.
    """

    concrete: list[tuple[Formed, BaseGeometry]]
    columns: list[tuple[Column, Polygon]]
    piles: list[tuple[Pile, Polygon]]
    hidden: list[tuple[Pile, Polygon]]
    blinding: BaseGeometry

    @property
    def solid(self) -> BaseGeometry:
        return shapely.union_all(
            [shape for _, shape in (*self.concrete, *self.columns, *self.piles)], grid_size=_GRID_M
        )


def profile_of(index: Index, plane: Frame) -> Profile:
    """The plane passes through the x axis of a frame."""
    design = index.design
    formed: list[Formed] = [*in_order(index.supports.values()), *design.collars, *design.beams]
    whole = [(each, shapely.union_all(parts)) for each in formed if (parts := list(_solids(each, plane)))]
    piles, hidden = [], []
    for cap in (each for each, _ in whole if isinstance(each, Cap)):
        foot_m = cap.bottom_m - _PILE_SHOWN_M
        for pile in index.piles_of[cap.name]:
            if (cut := _pile(pile, plane, foot_m)).area:
                piles.append((pile, cut))
            else:
                hidden.append((pile, _pile(pile, plane, foot_m, seen=True)))
    taken, concrete, beds = shapely.union_all([shape for _, shape in piles]), [], []
    for element, shape in whole:
        if not (net := without_slivers(shape - taken, _SLIVER_M)).is_empty:
            concrete.append((element, net))
        taken |= shape
        if isinstance(element, Cap | Footing | Beam):
            thick_m = design.site.settings.caps.blinding_m if isinstance(element, Beam) else blinding_m(design)
            beds += _boxes(element.outline_m, plane, element.bottom_m - thick_m, element.bottom_m)
    columns = [(column, shape) for column in design.site.columns for shape in _column(column, index, plane)]
    return Profile(concrete, columns, piles, hidden, without_slivers(shapely.union_all(beds) - taken, _SLIVER_M))


def _stretches_m(outline_m: ArrayLike) -> list[tuple[float, float]]:
    """Of the x axis, inside an outline."""
    corners_m = np.asarray(outline_m)
    (left_m, low_m), (right_m, high_m) = corners_m.min(axis=0), corners_m.max(axis=0)
    if low_m > -_GRID_M or high_m < _GRID_M:
        return []
    inside = shapely.get_parts(Polygon(corners_m) & LineString([(left_m - 1, 0), (right_m + 1, 0)]))
    return [(part.bounds[0], part.bounds[2]) for part in inside if part.length > _GRID_M]


def _boxes(outline_m: ArrayLike, plane: Frame, low_m: float, high_m: float) -> list[Polygon]:
    return [shapely.box(start_m, low_m, end_m, high_m) for start_m, end_m in _stretches_m(plane.inward(outline_m))]


def _solids(element: Formed, plane: Frame) -> Iterator[Polygon]:
    if not (isinstance(element, Footing) and is_sloped(element)):
        yield from _boxes(element.outline_m, plane, element.bottom_m, element.top_m)
        return
    base_m, plateau_m = plane.inward(element.outline_m), plane.inward(element.plateau_m)
    for start_m, end_m in _stretches_m(base_m):
        creases = shapely.MultiLineString([*map(list, zip(base_m, plateau_m, strict=True)), [*plateau_m, plateau_m[0]]])
        crossed_m = shapely.get_coordinates(creases & LineString([(start_m, 0), (end_m, 0)]))[:, 0]
        along_m = np.unique([start_m, *crossed_m, end_m])
        points_m = element.frame.inward(plane.outward(np.column_stack([along_m, 0 * along_m])))
        top_m = np.column_stack([along_m, element.top_m - top_depths_m(element, points_m)])
        yield Polygon([(start_m, element.bottom_m), (end_m, element.bottom_m), *top_m[::-1]])


def _pile(pile: Pile, plane: Frame, foot_m: float, *, seen: bool = False) -> Polygon:
    """What the plane cuts of it, down to a level; or, if `seen`, its whole width."""
    head_m, moving = plane.inward((pile.x_m, pile.y_m)), drift(pile, plane.angle_rad)
    angles = np.linspace(0, math.tau, 64, endpoint=False)
    ring_m = pile.diameter_m / 2 * np.column_stack([np.cos(angles), np.sin(angles)])
    section_m = corners_m(pile, plane.angle_rad) if is_square(pile) else ring_m
    lean_rad = pile.azimuth_rad - plane.angle_rad
    if is_raked(pile):
        section_m = turned(turned(section_m, -lean_rad) * (1 / math.cos(pile.rake_rad), 1), lean_rad)
    points_m = []
    for level_m in np.linspace(pile.cutoff_m, max(foot_m, pile.tip_m), _RAKE_STEPS if is_raked(pile) else 2):
        at_m = section_m + head_m + moving * (pile.cutoff_m - level_m)
        ends_m = [at_m[:, 0].min(), at_m[:, 0].max()] if seen else np.ravel(_stretches_m(at_m))
        points_m += [(end_m, level_m) for end_m in ends_m]
    hull = MultiPoint(points_m).convex_hull
    return hull if isinstance(hull, Polygon) else Polygon()


def _column(column: Column, index: Index, plane: Frame) -> list[Polygon]:
    """From the concrete that it stands on, which may be below its base."""
    if not _stretches_m(plane.inward(column.outline_m)):
        return []
    carriers = [each for each in index.design.geometry.carriers if column.name in each.columns]
    under = index.collar_under.get(column.name) or next(iter(carriers), None)
    foot_m = under.top_m if under else column.base_m
    top_m = max(foot_m, column.base_m, index.design.site.ground_level_m) + _COLUMN_SHOWN_M
    return _boxes(column.outline_m, plane, foot_m, top_m)
