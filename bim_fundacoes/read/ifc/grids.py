"""Placements on a grid, which ifcopenshell cannot build, as the local placements that they stand for."""

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.plane import Array


def replace_grid_placements(model: ifcopenshell.file) -> None:
    """In memory only. A placement on curved or parallel axes stays, and its element is reported as having no shape."""
    for placement in model.by_type("IfcGridPlacement"):
        if local := _as_local(model, placement):
            for user in model.get_inverse(placement):
                if user.is_a("IfcProduct"):
                    user.ObjectPlacement = local
                elif user.is_a("IfcLocalPlacement"):
                    user.PlacementRelTo = local


def _as_local(model: ifcopenshell.file, placement: Entity) -> Entity | None:
    axis = placement.PlacementLocation.IntersectingAxes[0]
    grids = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)
    origin = _crossing(placement.PlacementLocation)
    if origin is None or not grids:
        return None
    towards, along = placement.PlacementRefDirection, np.array([1.0, 0.0, 0.0])
    if towards and towards.is_a("IfcDirection"):
        along = np.array(towards.DirectionRatios)
    elif towards:
        if (target := _crossing(towards)) is None:
            return None
        along = target - origin
    axes = model.create_entity(
        "IfcAxis2Placement3D",
        model.create_entity("IfcCartesianPoint", origin.tolist()),
        model.create_entity("IfcDirection", [0.0, 0.0, 1.0]),
        model.create_entity("IfcDirection", [float(along[0]), float(along[1]), 0.0]),
    )
    return model.create_entity("IfcLocalPlacement", grids[0].ObjectPlacement, axes)


def _crossing(intersection: Entity) -> Array | None:
    """Where two straight axes meet, each moved to its left by its offset; in the grid's own coordinates."""
    offsets = [*(intersection.OffsetDistances or ()), 0.0, 0.0, 0.0]
    normals, distances = [], []
    for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False):
        if (ends := _ends(axis.AxisCurve)) is None:
            return None
        along = (ends[1] - ends[0]) * (1 if axis.SameSense else -1)
        normals.append(np.array([-along[1], along[0]]) / (np.linalg.norm(along) or 1.0))
        distances.append(normals[-1] @ ends[0] + offset)
    if abs(np.linalg.det(normals)) < 1e-9:
        return None
    return np.append(np.linalg.solve(normals, distances), offsets[2])


def _ends(curve: Entity) -> Array | None:
    if curve.is_a("IfcPolyline"):
        points = [point.Coordinates for point in curve.Points]
    elif curve.is_a("IfcIndexedPolyCurve"):
        points = curve.Points.CoordList
    else:
        return None
    return np.array(points, dtype=float)[:, :2] if len(points) == 2 else None
