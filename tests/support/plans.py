"""Geometries drawn by hand, for `verify`."""

import numpy as np
from shapely import LineString, box

from bim_fundacoes.model.geometry import BeamPlan, CapPlan, Geometry, Head, PilePlan
from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.plane import as_outline


def cap(name, columns, piles, height_m, *, diameter_m=0.5, length_m=18.0, edge_m=0.5, angle_rad=0.0):
    """A rectangular cap round piles in world coordinates, and its piles."""
    (x0, y0), (x1, y1), (x, y) = np.min(piles, axis=0), np.max(piles, axis=0), np.mean(piles, axis=0).tolist()
    outline = as_outline(box(x0 - edge_m, y0 - edge_m, x1 + edge_m, y1 + edge_m))
    where = {"x_m": x, "y_m": y, "angle_rad": angle_rad, "outline_m": outline, "top_m": 0.0, "height_m": height_m}
    size = {"type": "cfa", "diameter_m": diameter_m, "cutoff_m": 0.05 - height_m, "length_m": length_m}
    return CapPlan(name=name, guid=stable_guid(name), columns=tuple(columns), **where), [
        PilePlan(name=f"{name}-{k}", guid=stable_guid(name, str(k)), cap=name, x_m=px, y_m=py, **size)
        for k, (px, py) in enumerate(piles, 1)
    ]


def beam(name, supports, start, end, width_m, height_m, *, carries=(), behind_m=0.0):
    """A tie, or a strap that `carries` columns at its start and reaches `behind_m` behind it."""
    along = (np.array(end) - start) / np.hypot(*(np.array(end) - start))
    outline = as_outline(LineString([start - behind_m * along, end]).buffer(width_m / 2, cap_style="flat"))
    return BeamPlan(
        name=name,
        guid=stable_guid(name),
        kind="strap" if carries else "tie",
        heads=(Head(columns=tuple(carries), cap=supports[0], width_m=width_m),) if carries else (),
        supports=tuple(supports),
        start_m=start,
        end_m=end,
        outline_m=outline,
        width_m=width_m,
        height_m=height_m,
        top_m=0.0,
    )


def geometry(*caps, beams=()):
    return Geometry(tuple(pile for _, piles in caps for pile in piles), tuple(plan for plan, _ in caps), tuple(beams))


def square(x, y, side_m=1.5):
    return [(x + i * side_m / 2, y + j * side_m / 2) for j in (-1, 1) for i in (-1, 1)]


def checks(design, code, element=None):
    return [check for check in design.checks if check.code == code and element in (None, check.element)]


def failed(design):
    return {check.code for check in design.failures}
