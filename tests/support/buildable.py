"""Faults of a design's bars, found from their centre lines alone."""

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.model.design import Beam


def bar_points(bar):
    """Its centre line, copy by copy, in the element's frame."""
    line = bar.centre_line_m()
    return np.array([place.outward(line) for place in bar.places])


def bar_faults(design):
    """Bends that do not fit, bars longer than the stock, and bars without their cover. Starters rise out of the top."""
    caps = {cap.name: cap for cap in design.caps}
    for element in (*design.caps, *design.beams):
        hosts = [element, *(caps[name] for name in element.supports)] if isinstance(element, Beam) else [element]
        body = shapely.union_all([Polygon(element.frame.inward(host.outline_m)).buffer(1e-5) for host in hosts])
        for bar in element.bars:
            where = f"{element.name} {bar.mark} ({bar.role})"
            if not bar.straights_m.min() >= -1e-3:
                yield f"{where}: its bends do not fit"
                continue
            if bar.length_m > 12.0:
                yield f"{where}: {bar.length_m:.2f} m long"
            points, needed = bar_points(bar), element.cover_m + bar.diameter_mm / 2000 - 0.006
            if bar.role == "starter":
                needed = min(needed, 0.035)
            core = body.buffer(-needed)
            if not shapely.covers(core, shapely.linestrings(points[..., :2] + 1e-9 * points[..., 2:])).all():
                yield f"{where}: lacks cover in plan"
            if points[..., 2].min() < needed - element.height_m:
                yield f"{where}: lacks cover below"
            if bar.role != "starter" and points[..., 2].max() > -needed:
                yield f"{where}: lacks cover on top"
