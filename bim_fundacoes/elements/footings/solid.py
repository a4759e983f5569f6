"""A footing's concrete: the shape of its top, its thickness at a point, and its quantities."""

import math
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.footings.loaded import Profile
from bim_fundacoes.methods.cost import prism_quantities
from bim_fundacoes.methods.footing.regions import base_corners_m
from bim_fundacoes.methods.footing.size import STEEPEST_TOP_DEG, least_edge_height_m
from bim_fundacoes.model.design import Quantities
from bim_fundacoes.model.plane import XY, Array, Outline, as_outline, round_up

HEIGHT_STEP_M = 0.05
LEDGE_M = 0.05  # round the column, for its formwork to stand on (practice)
_LEAST_DROP_M = 0.1  # less is not worth a slope


def level_profile(size_m: XY, height_m: float) -> Profile:
    """Of one height throughout."""
    return Profile(height_m, height_m, as_outline(base_corners_m(size_m)))


def sloped_edge_m(*, height_m: float, run_m: float, least_m: float = 0.0) -> float:
    """The lowest rim when the shortest slope is `run_m` long in plan; the height itself if no slope is worth it."""
    steepest_m = height_m - run_m * math.tan(math.radians(STEEPEST_TOP_DEG))
    edge_m = round_up(max(least_edge_height_m(height_m), steepest_m, least_m), HEIGHT_STEP_M)
    return edge_m if height_m - edge_m > _LEAST_DROP_M - 1e-6 else height_m


def sloped_profile(size_m: XY, column: Outline, height_m: float, least_edge_m: float) -> Profile:
    """Sloping from a ledge round the column; level where the column is too near a side."""
    x0, y0 = (-round_up(LEDGE_M - each, 0.005) for each in np.min(column, axis=0).tolist())
    x1, y1 = (round_up(LEDGE_M + each, 0.005) for each in np.max(column, axis=0).tolist())
    plateau = ((x0, y0), (x1, y0), (x1, y1), (x0, y1))
    edge_m = sloped_edge_m(height_m=height_m, run_m=float(runs_m(size_m, plateau).min()), least_m=least_edge_m)
    return Profile(height_m, edge_m, plateau) if edge_m < height_m else level_profile(size_m, height_m)


def runs_m(size_m: XY, outline: Outline) -> Array:
    """From an outline to the footing's sides: a row for x and one for y, with the lower side first."""
    runs: Array = np.column_stack([np.min(outline, axis=0), -np.max(outline, axis=0)]) + np.array(size_m)[:, None] / 2
    return runs


def slope_deg(size_m: XY, profile: Profile) -> float:
    """That of the steepest face."""
    drop_m = profile.height_m - profile.edge_height_m
    return math.degrees(math.atan2(drop_m, max(runs_m(size_m, profile.plateau_m).min(), 0.0)))


def thickness_m(size_m: XY, profile: Profile, points_m: Array) -> float:
    """The least at these points."""
    inside_m = runs_m(size_m, as_outline(points_m)).clip(0)
    share = (inside_m / np.maximum(runs_m(size_m, profile.plateau_m), 1e-9)).min()
    return profile.edge_height_m + min(float(share), 1.0) * (profile.height_m - profile.edge_height_m)


def solid_quantities(
    *, size_m: XY, plateau_m: XY, height_m: float, edge_height_m: float, blinding_m: float
) -> Quantities:
    """A prism under a prismatoid whose slopes need no form. It is dug as a cap is, over its own height."""
    (lx, ly), (px, py) = size_m, plateau_m
    prism = prism_quantities(area_m2=lx * ly, sides_m=2 * (lx + ly), height_m=height_m, blinding_m=blinding_m)
    sloped_m3 = (height_m - edge_height_m) / 6 * (lx * ly + px * py + (lx + px) * (ly + py))
    return replace(prism, concrete_m3=lx * ly * edge_height_m + sloped_m3, formwork_m2=2 * (lx + ly) * edge_height_m)


def footing_quantities(size_m: XY, profile: Profile, blinding_m: float) -> Quantities:
    """Those of a footing with this profile."""
    px_m, py_m = np.ptp(profile.plateau_m, axis=0).tolist()
    return solid_quantities(
        size_m=size_m,
        plateau_m=(px_m, py_m),
        height_m=profile.height_m,
        edge_height_m=profile.edge_height_m,
        blinding_m=blinding_m,
    )
