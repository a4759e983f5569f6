"""Faults of a design's bars, found from their centre lines alone."""

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Polygon

from bim_fundacoes.model.design import Beam


def bar_points(bar):
    """Its centre line, copy by copy, in the element's frame."""
    line = bar.centre_line_m()
    return np.array([place.outward(line) for place in bar.places])


def _clashes(element):
    """Parallel main bars that run through one another, by more than a third of their diameter."""
    roles = ("top", "bottom") if isinstance(element, Beam) else ("tie",)
    points, owners, radii, angles = [], [], [], []
    for bar in (bar for bar in element.bars if bar.role in roles):
        for line, place in zip(bar_points(bar), bar.places, strict=True):
            along = np.concatenate([[0], np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum()])
            stations = np.arange(0, along[-1], 0.008)
            points.append(np.column_stack([np.interp(stations, along, line[:, k]) for k in range(3)]))
            owners += [len(points)] * len(stations)
            angles += [place.angle_rad] * len(stations)
            radii += [bar.diameter_mm / 2000] * len(stations)
    if points:
        points, owners, radii = np.vstack(points), np.array(owners), np.array(radii)
        i, j = KDTree(points).query_pairs(1.4 * radii.max(), output_type="ndarray").T
        hit = (owners[i] != owners[j]) & (np.linalg.norm(points[i] - points[j], axis=1) < (radii[i] + radii[j]) * 2 / 3)
        hit &= np.abs(np.sin(np.array(angles)[i] - np.array(angles)[j])) < 0.1
        if hit.any():
            yield f"{element.name}: main bars clash at {points[i[hit][0]].round(2)}"


def bar_faults(design):
    """Clashes, bends that do not fit, bars longer than the stock, and lack of cover. Starters rise out of the top."""
    caps = {cap.name: cap for cap in design.caps}
    for element in (*design.caps, *design.beams):
        hosts = [element, *(caps[name] for name in element.supports)] if isinstance(element, Beam) else [element]
        body = shapely.union_all([Polygon(element.frame.inward(host.outline_m)).buffer(1e-5) for host in hosts])
        yield from _clashes(element)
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
