"""Piles as they were drawn or built, in the form that `verify` takes. Each step errs towards safety."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.methods.loads.rigid_cap import pile_group
from bim_fundacoes.model.geometry import CapPlan, PilePlan
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.plane import Array, Frame, turned

_PLUMB = 0.01  # NBR 6122:2019, 8.5: a lean that needs no further check
_LONGER_M = 0.5  # than a given pile, and still that pile (project rule)
_REGULAR_M = 0.01  # a tenth of the thinnest pile, the offset that NBR 6122, 8.5, accepts with no recalculation
_SIZES_M = (0.1, 2.5)


def plumbed(pile: PilePlan) -> PilePlan:
    """Vertical, if it is within the tolerance."""
    return upright(pile) if 0 < math.tan(pile.rake_rad) <= _PLUMB + 1e-9 else pile


def upright(pile: PilePlan) -> PilePlan:
    return replace(pile, length_m=pile.depth_m, rake_rad=0.0, azimuth_rad=0.0)


def typed(pile: PilePlan, rules: Piles) -> PilePlan:
    """With a size that a project could offer. One of no known type takes the project's first."""
    diameter_m = min(max(pile.diameter_m, _SIZES_M[0]), _SIZES_M[1])
    pile_type = pile.type or (rules.given[0].type if rules.given else rules.types[0])
    return replace(pile, type=pile_type, diameter_m=diameter_m)


def as_given(pile: PilePlan, rules: Piles) -> PilePlan:
    """One that is a little longer than a given pile counts as that pile."""
    lengths_m = [each.length_m for each in rules.given if each.is_size(pile.type, pile.diameter_m, pile.variant)]
    depth_m = max((each for each in lengths_m if 0 <= pile.depth_m - each <= _LONGER_M), default=pile.depth_m)
    return pile if depth_m == pile.depth_m else _to_depth(pile, depth_m)


def trued(piles: Sequence[PilePlan]) -> list[PilePlan]:
    """Raked piles go down to the highest tip, and lean in the plane of their row if they are within the tolerance."""
    if not any(pile.rake_rad for pile in piles):
        return list(piles)
    free, depth_m = pile_group([(pile.x_m, pile.y_m) for pile in piles]).free, min(pile.depth_m for pile in piles)
    found = []
    for pile in piles:
        heading = np.array([math.cos(pile.azimuth_rad), math.sin(pile.azimuth_rad)])
        across = heading @ free.T @ free
        x, y = (heading - across).tolist()
        askew = 1e-4 < math.tan(pile.rake_rad) * np.linalg.norm(across) <= _PLUMB
        own = replace(pile, azimuth_rad=math.atan2(y, x)) if askew else pile
        found.append(own if own.depth_m == depth_m else _to_depth(own, depth_m))
    return found


def regular(piles: Sequence[PilePlan], cap: CapPlan) -> list[PilePlan]:
    """Piles within a centimetre of a symmetric pattern are put on it, about their own centroid.

    Blévot's method takes only exact patterns, and a few millimetres must not change the method that sized the cap.
    """
    heads_m = np.array([(pile.x_m, pile.y_m) for pile in piles]).reshape(-1, 2)
    if len(piles) < 2:
        return list(piles)
    x_m, y_m = heads_m.mean(axis=0).tolist()
    frame = Frame(x_m, y_m, 0.0, cap.angle_rad)
    drawn_m = points_m = frame.inward(heads_m)
    mirrors = [[np.eye(2), np.diag(signs)] for signs in ((1, -1), (-1, 1))]
    for group in (*mirrors, *([turned(np.eye(2), k * math.tau / n) for k in range(n)] for n in (3, 5))):
        even_m = np.mean([_nearest(points_m, points_m @ each) for each in group], axis=0)
        if np.linalg.norm(even_m - drawn_m, axis=1).max() <= _REGULAR_M:
            points_m = even_m
    if np.abs(points_m - drawn_m).max() < 2e-4:
        return list(piles)
    return [replace(pile, x_m=x, y_m=y) for pile, (x, y) in zip(piles, frame.outward(points_m).tolist(), strict=True)]


def _nearest(points_m: Array, others_m: Array) -> Array:
    """For each point, the nearest of the others."""
    return np.array(others_m[np.linalg.norm(points_m[:, None] - others_m, axis=2).argmin(axis=1)])


def _to_depth(pile: PilePlan, depth_m: float) -> PilePlan:
    return replace(pile, length_m=depth_m / math.cos(pile.rake_rad))
