"""The shape in which a footing is modelled and drawn, and what it is called on site."""

import numpy as np
from numpy.typing import ArrayLike
from shapely import Polygon

from bim_fundacoes.model.design import Cap, Collar, Design, Footing
from bim_fundacoes.model.plane import Array

_SAME_M = 1e-4


def on_footings(design: Design) -> bool:
    """Whether the outputs speak of footings and not of piles, even if no column could be founded."""
    return bool(design.footings) or not (design.piles or "piles" in design.site.settings.foundation.kinds)


def blinding_m(design: Design) -> float:
    """The lean concrete (lastro) under a cap or a footing."""
    settings = design.site.settings
    return settings.footings.blinding_m if on_footings(design) else settings.caps.blinding_m


def plan_size_m(element: Cap | Footing | Collar) -> list[float]:
    """Its extent along its own x and y."""
    sides_m: list[float] = np.ptp(element.frame.inward(element.outline_m), axis=0).round(6).tolist()
    return sides_m


def is_rectangle(collar: Collar) -> bool:
    """Whether its two sides describe it. A stub has its column's section, whatever that is."""
    return bool(Polygon(collar.frame.inward(collar.outline_m)).area > (1 - 1e-3) * np.prod(plan_size_m(collar)))


def is_sloped(footing: Footing) -> bool:
    return footing.height_m - footing.edge_height_m > _SAME_M


def footing_title(footing: Footing) -> str:
    if not footing.columns:
        return "Sapata de divisa"
    return "Sapata associada" if len(footing.columns) > 1 else "Sapata isolada"


def rectangles_m(footing: Footing) -> tuple[Array, Array]:
    """Its base and its plateau in its own frame, each counter-clockwise from the lower left corner."""

    def corners(outline_m: ArrayLike) -> Array:
        points_m = footing.frame.inward(outline_m).round(6)
        (left, low), (right, high) = points_m.min(axis=0), points_m.max(axis=0)
        return np.array([(left, low), (right, low), (right, high), (left, high)])

    return corners(footing.outline_m), corners(footing.plateau_m)


def top_depths_m(footing: Footing, points_m: ArrayLike) -> Array:
    """How far its top lies below the plateau, at points given in its own frame."""
    (base, plateau), at_m = rectangles_m(footing), np.asarray(points_m, dtype=float)
    runs_m = np.concatenate([plateau[0] - base[0], base[2] - plateau[2]])
    beyond_m = np.hstack([plateau[0] - at_m, at_m - plateau[2]])
    shares = np.where(runs_m > _SAME_M, beyond_m / runs_m.clip(_SAME_M), 0.0)
    depths_m: Array = shares.max(axis=1).clip(0, 1) * (footing.height_m - footing.edge_height_m)
    return depths_m
