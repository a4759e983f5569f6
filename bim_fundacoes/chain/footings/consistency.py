"""What a geometry on footings must be before it can be verified."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from shapely import Polygon

from bim_fundacoes.methods.footing.regions import base_corners_m
from bim_fundacoes.model.geometry import FootingPlan, Geometry
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Array, Outline
from bim_fundacoes.model.site import LOT_TOLERANCE_M, Site

_SAME_M = 0.002
_NARROWEST_M, _THINNEST_EDGE_M = 0.3, 0.1


def footing_problems(site: Site, geometry: Geometry) -> Iterator[Message]:
    """Those that are its own: the names, and the beams' ends, are judged as on piles."""
    if geometry.piles or geometry.caps:
        yield message("geometry_mixed")
    heads = Counter(head.cap for beam in geometry.beams for head in beam.heads)
    for plan in geometry.footings:
        if not _is_footing(plan):
            yield message("geometry_footing", plan.name, side_m=_NARROWEST_M, edge_m=_THINNEST_EDGE_M)
        elif plan.edge_height_m < plan.height_m and any(plan.name in beam.supports for beam in geometry.beams):
            yield message("geometry_footing_sloped", plan.name)
        if bool(plan.columns) + heads[plan.name] != 1:
            yield message("geometry_cap_load", plan.name)
    yield from (message("geometry_footing_tie", beam.name) for beam in geometry.beams if beam.kind == "tie")
    columns, carriers = {each.name: each for each in site.columns}, {each.name: each for each in geometry.carriers}
    counts = Counter(stub.column for stub in geometry.collars)
    for stub in geometry.collars:
        column, support = columns.get(stub.column), carriers.get(stub.support)
        sound = (
            stub.kind == "stub" and stub.height_m > 0 and len(stub.outline_m) > 2 and Polygon(stub.outline_m).is_valid
        )
        if not (
            sound
            and column
            and support
            and counts[stub.column] == 1
            and stub.column in support.columns
            and abs(stub.bottom_m - support.top_m) <= _SAME_M
            and Polygon(stub.outline_m).buffer(LOT_TOLERANCE_M).covers(Polygon(column.outline_m))
        ):
            yield message("geometry_stub", stub.name)


def _is_footing(plan: FootingPlan) -> bool:
    base, top = _box(plan, plan.outline_m), _box(plan, plan.plateau_m)
    if base is None or top is None:
        return False
    centred = np.abs(base.sum(axis=0)).max() <= _SAME_M and np.ptp(base, axis=0).min() >= _NARROWEST_M
    within = (top[0] >= base[0] - _SAME_M).all() and (top[1] <= base[1] + _SAME_M).all()
    return bool(centred and within and _THINNEST_EDGE_M <= plan.edge_height_m <= plan.height_m)


def _box(plan: FootingPlan, outline: Outline) -> Array | None:
    """The lowest and the highest corner of a rectangle on the footing's axes; None for any other shape."""
    if len(outline) != 4:
        return None
    points = plan.frame.inward(outline)
    box = np.array([points.min(axis=0), points.max(axis=0)])
    corners = box.mean(axis=0) + base_corners_m(tuple(box[1] - box[0]))
    square = np.abs(corners[:, None] - points).max(axis=2).min(axis=1).max() <= _SAME_M
    return box if square and np.ptp(box, axis=0).min() > _SAME_M else None
