"""Where a load enters a cap, and the rectangles that stand for it in the strut models."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.model.plane import Array, Outline, as_outline, hull_corners, largest_part, rounded_outline, turned

_THINNEST_M = 0.11
_SAME_KN = 0.01
_SLIVER_M = 0.002
_ROUND = 0.93  # of the area of a circle of the same perimeter
_CONVEX_SHARE = 0.98  # of its hull's area


@dataclass(frozen=True)
class Seat:
    """A column's section, or the patch where a strap beam or a base plate bears, in the element's frame.

    `column` is empty unless it has starters. `step_m` is how far its base is above the element's top.
    `pull` is the design tension in its starters when the column is lifted, with the combination.
    `push` is the column's own largest design load, with the combination.
    On a collar, the outline is the collar's and `section_m` is the column's.
    A strap is `cast_in`: it has no face of contact.
    """

    outline_m: Outline
    column: str = ""
    step_m: float = 0.0
    pull: tuple[float, str] = (0.0, "")
    section_m: Outline = ()
    cast_in: bool = False
    push: tuple[float, str] = (0.0, "")

    def pressed(self, nd_kn: float, case: str) -> tuple[float, str]:
        """The load on its face, from the largest that it brings to the element: a strap relieves only what is below."""
        return self.push if self.push[0] > nd_kn + _SAME_KN else (nd_kn, case)

    @property
    def bare(self) -> "Seat":
        """With the column's own section, which its starters follow."""
        return replace(self, outline_m=self.section_m, section_m=()) if self.section_m else self


def is_thin(outline: Outline) -> bool:
    """Whether most of a section is too thin for reinforced concrete, as a steel profile is."""
    shape = Polygon(outline)
    thick = shape.buffer(-_THINNEST_M / 2, join_style="mitre").buffer(_THINNEST_M / 2, join_style="mitre")
    return thick.area < shape.area / 2


def bearing_outline(outline: Outline) -> Outline:
    """The section itself; under a thin one, a base plate that just holds it, about the same centroid."""
    if not is_thin(outline):
        return outline
    plate = hull_corners(np.array(outline))
    return rounded_outline(plate + area_moments(outline)[1] - area_moments(as_outline(plate))[1])


@lru_cache(maxsize=1024)
def is_round(outline: Outline) -> bool:
    """Whether a section is a circle in facets, none of which gives it a direction."""
    shape = Polygon(outline)
    return bool(4 * math.pi * shape.area >= _ROUND * shape.length**2)


def long_axis_rad(outline: Outline) -> float:
    """The direction of a section's longest side."""
    sides = np.roll(outline, -1, axis=0) - np.array(outline)
    dx, dy = sides[np.hypot(*sides.T).round(3).argmax()]
    return math.atan2(dy, dx)


def convex_parts(outline: Outline) -> list[Outline]:
    """A convex section as it is; an L, a U or a T in slices, cut across or along its longest side."""
    shape = Polygon(outline)
    if shape.area >= _CONVEX_SHARE * shape.convex_hull.area:
        return [outline]
    angle = long_axis_rad(outline)
    return min((_slices(outline, angle + turn) for turn in (0, math.pi / 2)), key=len)


def _slices(outline: Outline, angle_rad: float) -> list[Outline]:
    local = turned(as_outline(largest_part(Polygon(outline).simplify(0.015))), -angle_rad)
    shape, xs = Polygon(local), np.sort(local[:, 0])
    cuts = xs[np.diff(xs, prepend=-np.inf) > _SLIVER_M]
    strips = [shape & shapely.box(a, local[:, 1].min() - 1, b, local[:, 1].max() + 1) for a, b in pairwise(cuts)]
    thinned = shapely.get_parts(shapely.buffer(strips, -_SLIVER_M, join_style="mitre"))
    parts = shapely.buffer(thinned, _SLIVER_M, join_style="mitre")
    kept = [largest_part(part) for part in parts if part.area > 1e-3 * shape.area]
    return [as_outline(turned(as_outline(part), angle_rad)) for part in kept]


def area_moments(outline: Outline) -> tuple[float, Array, Array]:
    """A polygon's area, its centroid, and its matrix of second moments about the centroid."""
    origin = np.array(outline[0])
    a = np.array(outline) - origin
    b = np.roll(a, -1, axis=0)
    twice = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    twice *= np.sign(twice.sum())
    area = float(twice.sum() / 2)
    centroid = twice @ (a + b) / (6 * area)
    second = sum(np.einsum("k,ki,kj->ij", twice, p, p) for p in (a, b, a + b)) / 24
    return area, centroid + origin, second - area * np.outer(centroid, centroid)


@lru_cache(maxsize=4096)
def rectangles(outline: Outline) -> tuple[Array, Array]:
    """A row (x, y, ax, ay) per convex part, and the matrices that give each its share of the section's wrench.

    A rectangle has its part's area and the proportions of its second moments. The stress is linear over the section.
    """
    areas, centres, seconds = (np.array(each) for each in zip(*map(area_moments, convex_parts(outline)), strict=True))
    sides = np.sqrt(12 * seconds[:, [0, 1], [0, 1]] / areas[:, None])
    sides *= np.sqrt(areas / sides.prod(axis=1))[:, None]
    offsets = centres - areas @ centres / areas.sum()
    centres = offsets + area_moments(outline)[1]  # slicing loses slivers, and must not move the load
    flexibility = np.linalg.inv(seconds.sum(axis=0) + np.einsum("k,ki,kj->ij", areas, offsets, offsets))
    shares = np.zeros((len(areas), 3, 3))
    shares[:, 0, 0] = areas / areas.sum()
    shares[:, 0, 1:] = areas[:, None] * offsets @ flexibility
    shares[:, 1:, 1:] = seconds @ flexibility
    return np.column_stack([centres, sides]), shares
