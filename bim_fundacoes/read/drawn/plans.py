"""The plan of one pile, cap, footing or collar, from its solid."""

import math
from collections.abc import Sequence
from typing import Literal, get_args

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.methods.loads.rigid_cap import LEAST_GYRATION_M, pile_group
from bim_fundacoes.model.geometry import CapPlan, CollarPlan, FootingPlan, PilePlan
from bim_fundacoes.model.pile_size import PileType
from bim_fundacoes.model.plane import XY, Outline, as_outline, largest_part, turned
from bim_fundacoes.model.site import Column
from bim_fundacoes.read.drawn.items import Items
from bim_fundacoes.read.drawn.solids import LEVEL_M, Shaft, Solid

_SAME_SIZE = 0.01  # of a diameter: a mesh's corners may lie just inside the circle
_ALIGNED_M = 0.002
_FULL = 0.75  # of a prism's top, of which a column may cut some


def pile_plan(name: str, solid: Solid, shaft: Shaft, cap: str, piling: Piling | None) -> PilePlan:
    """Its type is the one that the model gives, or else the only one that the project offers, in all or in its size."""
    said_type, variant, diameter_m = solid.said.get("PileType"), str(solid.said.get("Variant", "")), shaft.diameter_m
    pile_type = str(said_type) if said_type in get_args(PileType) else ""
    if piling:
        rules = piling.rules
        sizes = [each for each in (*piling.offered, *rules.sections) if each.type == pile_type or not pile_type]
        types = {pile_type} if pile_type else {each.type for each in rules.given} or set(rules.types)
        sizes = [x for x in sizes if x.type in types and abs(x.diameter_m - diameter_m) <= _SAME_SIZE * diameter_m]
        sizes = [each for each in sizes if shaft.square or each.shape not in ("square", "profile")]
        sizes = [each for each in sizes if (each.shape in ("square", "profile")) == shaft.square] or sizes
        sizes = [each for each in sizes if each.variant == variant] or sizes
        if len({(each.type, each.variant) for each in sizes}) == 1 and len(types) == 1:
            nearest = min(sizes, key=lambda each: abs(each.diameter_m - shaft.diameter_m))
            pile_type, variant, diameter_m = nearest.type, nearest.variant, nearest.diameter_m
        elif len(types) == 1 and not sizes:
            pile_type, variant = types.pop(), ""
            if pile_type in ("precast", "steel"):  # its section is the maker's, and no row gives it
                pile_type = ""
        else:
            pile_type = ""
    return PilePlan(
        name=name,
        guid=solid.place.guid,
        cap=cap,
        type=pile_type,
        variant=variant,
        diameter_m=diameter_m,
        x_m=shaft.head_m[0],
        y_m=shaft.head_m[1],
        cutoff_m=shaft.cutoff_m,
        length_m=shaft.length_m,
        rake_rad=shaft.rake_rad,
        azimuth_rad=shaft.azimuth_rad,
    )


def cap_plan(name: str, solid: Solid, piles_m: Sequence[XY], items: Items) -> CapPlan:
    """With no columns yet. Its x axis runs along a row of piles: with its own sides, if the row is nearly so."""
    outline_m, placed_rad = _outline(solid.shadow), items.angle_rad(solid.element)
    angles_rad = _side_angles_rad(outline_m, placed_rad)
    x_m, y_m = np.mean(piles_m, axis=0).tolist() if piles_m else solid.shadow.centroid.coords[0]
    if piles_m and len(free := pile_group(piles_m).free) == 1:
        offsets_m = np.subtract(piles_m, (x_m, y_m))
        along = [each for each in angles_rad if np.abs(turned(offsets_m, -each)[:, 1]).max() < LEAST_GYRATION_M]
        angles_rad = along or [_nearest_rad(math.atan2(-free[0, 0], free[0, 1]), placed_rad)]
    return CapPlan(
        name=name,
        guid=solid.place.guid,
        columns=(),
        x_m=x_m,
        y_m=y_m,
        angle_rad=angles_rad[0],
        outline_m=_as_drawn(outline_m, solid, items),
        top_m=solid.top_m,
        height_m=solid.height_m,
    )


def footing_plan(name: str, solid: Solid, placed_rad: float) -> FootingPlan:
    """With no columns yet."""
    outline_m, (x_m, y_m) = _outline(solid.shadow), solid.shadow.centroid.coords[0]
    angle_rad, points_m = _side_angles_rad(outline_m, placed_rad)[0], solid.triangles.reshape(-1, 3)
    at_corners = (points_m[np.linalg.norm(points_m[:, :2] - each, axis=1) < _ALIGNED_M, 2] for each in outline_m)
    edge_m = min(each.max(initial=solid.bottom_m) for each in at_corners) - solid.bottom_m
    level = solid.height_m - edge_m < LEVEL_M or solid.top_face.is_empty
    return FootingPlan(
        name=name,
        guid=solid.place.guid,
        columns=(),
        x_m=x_m,
        y_m=y_m,
        angle_rad=angle_rad,
        outline_m=_from_lower_left(outline_m, angle_rad),
        plateau_m=_from_lower_left(outline_m if level else _outline(solid.top_face), angle_rad),
        top_m=solid.top_m,
        height_m=solid.height_m,
        edge_height_m=solid.height_m if level else round(float(edge_m), 5),
    )


def collar_plan(
    name: str, solid: Solid, column: Column, support: str, kind: Literal["collar", "stub"], items: Items
) -> CollarPlan:
    outline_m, placed_rad = _as_drawn(_outline(solid.shadow), solid, items), items.angle_rad(solid.element)
    return CollarPlan(
        name=name,
        guid=solid.place.guid,
        kind=kind,
        column=column.name,
        support=support,
        x_m=column.x_m,
        y_m=column.y_m,
        angle_rad=placed_rad if kind == "stub" else _side_angles_rad(outline_m, placed_rad)[0],
        outline_m=outline_m,
        top_m=solid.top_m,
        height_m=solid.height_m,
    )


def is_prism(solid: Solid) -> bool:
    """Whether it has about its whole height over its whole outline."""
    level = (np.abs(solid.triangles[..., 2] - solid.bottom_m) < LEVEL_M).all(axis=1)
    bottom_m2 = float(shapely.area(shapely.polygons(solid.triangles[level][..., :2])).sum()) if level.any() else 0.0
    return bool(min(solid.top_face.area, 1.2 * bottom_m2) >= _FULL * solid.shadow.area)


def is_frustum(solid: Solid) -> bool:
    """Whether a footing's top is level or slopes straight to its rim, with no step or pedestal."""
    points_m = solid.triangles.reshape(-1, 3)
    between = points_m[(points_m[:, 2] > solid.bottom_m + LEVEL_M) & (points_m[:, 2] < solid.top_m - LEVEL_M)]
    inside = shapely.contains_xy(solid.shadow.buffer(-_ALIGNED_M), between[:, 0], between[:, 1])
    return not (solid.top_face.is_empty or inside.any())


def _outline(shape: BaseGeometry) -> Outline:
    """Without the points that a mesh leaves along its sides, the first one included."""
    ring = largest_part(shape).exterior.coords[:-1]
    far = int(np.linalg.norm(np.subtract(ring, np.mean(ring, axis=0)), axis=1).argmax())
    return as_outline(largest_part(shapely.Polygon([*ring[far:], *ring[:far]])))


def _as_drawn(outline_m: Outline, solid: Solid, items: Items) -> Outline:
    """From the corner at which its profile starts, which is where hoops are closed and lapped."""
    point_m = items.first_point_m(solid.element)
    first = 0 if point_m is None else int(np.linalg.norm(outline_m - point_m[:2], axis=1).argmin())
    return (*outline_m[first:], *outline_m[:first])


def _from_lower_left(outline_m: Outline, angle_rad: float) -> Outline:
    first = int(turned(outline_m, -angle_rad).sum(axis=1).argmin())
    return (*outline_m[first:], *outline_m[:first])


def _side_angles_rad(outline_m: Outline, placed_rad: float) -> list[float]:
    """The direction in which it was placed, if a side is along it or square to it; then its sides', longest first."""
    sides_m = np.roll(outline_m, -1, axis=0) - np.array(outline_m)
    order = np.argsort(-np.linalg.norm(sides_m, axis=1).round(3), kind="stable")
    own = [_nearest_rad(math.atan2(y, x), placed_rad) for x, y in sides_m[order].tolist()]
    return [placed_rad, *own] if np.abs(turned(sides_m, -placed_rad)).min() < _ALIGNED_M else own


def _nearest_rad(angle_rad: float, placed_rad: float) -> float:
    """Of the two ways along a line."""
    return placed_rad + math.remainder(angle_rad - placed_rad, math.pi)
