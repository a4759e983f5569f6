"""The cumulative dimensions (cotas acumuladas): the distance of each line of columns from the origin."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from shapely import LineString

from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.labels import first_free, spread, stepping, upright_deg
from bim_fundacoes.write.drawings.lettering import decimal, listed, shortened
from bim_fundacoes.write.drawings.sketch import Layer, Text, xy
from bim_fundacoes.write.drawings.view import View

_NAMES_MM = 44.0
_MOST_FULL_AXES = 40  # with more, only an axis that several columns share is drawn across the plan
_MARGIN_MM = 18.0  # between the window and the figures


def draw_ordinates(
    view: View, names: Sequence[str], centres_m: Array, window_m: Array, angle_rad: float
) -> list[LineString]:
    """Write them below and left of a window. Returns the axes on paper, which are left to be drawn.

    Points are given along the axes of the setting-out, which start at the view's origin and are turned `angle_rad`.
    """
    low_m, high_m = window_m.min(axis=0), window_m.max(axis=0)
    axes = []
    for axis in (0, 1):
        lines: dict[float, list[int]] = defaultdict(list, {0.0: []} if low_m[axis] <= 0 <= high_m[axis] else {})
        for number, centre_m in enumerate(centres_m):
            lines[round(centre_m[axis], 3)].append(number)
        values_m = sorted(lines)
        wanted = view.mm(values_m)
        places = spread(wanted.tolist())
        edge = float(view.mm(low_m[1 - axis])) - _MARGIN_MM
        end = edge - 4 - 0.4 * abs(wanted - places).max(initial=0)
        out = _on_paper([(0, -1)], axis, angle_rad)[0]
        angle_deg = upright_deg(out)
        reads_outward = turned((1, 0), math.radians(angle_deg)) @ out > 0
        for value_m, at, place in zip(values_m, wanted, places, strict=True):
            origin_m = [float(np.clip(0, low_m[1 - axis], high_m[1 - axis]))] * (not value_m)
            far = float(view.mm(max([*centres_m[lines[value_m], 1 - axis], *origin_m])))
            if len(lines) > _MOST_FULL_AXES and len(lines[value_m]) < 2:
                far = edge + _MARGIN_MM / 2
            axes.append(LineString(_on_paper([(at, far), (at, edge)], axis, angle_rad)))
            *leader, start = _on_paper([(at, edge), (place, end), (place, end - 2), (place, end - 3)], axis, angle_rad)
            view.path(leader, Layer.DIMENSION)
            columns = shortened(listed(names[number] for number in lines[value_m]), _NAMES_MM)
            parts = [f"{'xy'[axis]}={decimal(value_m, 3)}", columns][:: 1 if reads_outward else -1]
            text = Text("  ".join(parts).strip(), xy(start), "left" if reads_outward else "right", angle_deg=angle_deg)
            view.text(first_free(view, stepping(text, out)))
    return axes


def _on_paper(points: list[tuple[float, float]], axis: int, angle_rad: float) -> Array:
    """Points given along one of the axes and then across it."""
    return turned(np.array(points)[:, :: -1 if axis else 1], angle_rad)
