"""What an outline is called on a drawing: its two sides and its angle, from the axes of the setting-out."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from shapely import Polygon

from bim_fundacoes.model.design import Cap, Collar, Footing
from bim_fundacoes.model.plane import turned
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.groups import millimetres
from bim_fundacoes.write.drawings.lettering import cm, decimal

_SAME_M = 5e-4
_LEAST_ROUND_CORNERS, _ROUND_SHARE = 12, 0.01


@dataclass(frozen=True)
class Figure:
    """The first of `sides_m` lies `angle_rad` from x, within 45°. A polygon's are those of the rectangle round it."""

    kind: Literal["rectangle", "circle", "polygon"]
    sides_m: tuple[float, float]
    angle_rad: float

    @property
    def size(self) -> str:
        if self.kind == "circle":
            return f"ø{cm(self.sides_m[0])}"
        return "x".join(map(cm, self.sides_m)) + " pol." * (self.kind == "polygon")

    @property
    def angle(self) -> str:
        return decimal(math.degrees(self.angle_rad), 1)


def plan_figure(element: Cap | Footing | Collar, axes: Axes) -> Figure:
    """A polygon's sides are taken between its corners to the millimetre, as the chains of its details add up."""
    own_rad = None if isinstance(element, Collar) else element.angle_rad - axes.frame.angle_rad
    figure = figure_of(axes.frame.inward(element.outline_m), own_rad)
    if own_rad is None or figure.kind != "polygon":
        return figure
    corners_mm = np.reshape(millimetres(element.frame.inward(element.outline_m)), (-1, 2))
    along_m, across_m = (np.ptp(corners_mm, axis=0) / 1000).tolist()
    crosswise = abs(math.sin(own_rad - figure.angle_rad)) > 0.5
    return replace(figure, sides_m=(across_m, along_m) if crosswise else (along_m, across_m))


def figure_of(outline_m: ArrayLike, angle_rad: float | None = None) -> Figure:
    """Of an outline given on those axes. Its sides are taken square to `angle_rad`, or else to its longest edge."""
    corners_m = np.asarray(outline_m, dtype=float)
    corners_m = corners_m - Polygon(corners_m).centroid.coords[0]
    radii_m = np.linalg.norm(corners_m, axis=1)
    edges_m = np.roll(corners_m, -1, axis=0) - corners_m
    lengths_m = np.linalg.norm(edges_m, axis=1)
    even = np.ptp(radii_m) < _ROUND_SHARE * radii_m.max() and lengths_m.max() < radii_m.max()
    if even and len(corners_m) >= _LEAST_ROUND_CORNERS:
        diameter_m = round(2 * float(radii_m.mean()), 6)
        return Figure("circle", (diameter_m, diameter_m), 0.0)
    if angle_rad is None:
        angle_rad = math.atan2(*edges_m[lengths_m.round(4).argmax()][::-1])
    angle_rad = math.radians((math.degrees(angle_rad) + 44.99) % 90 - 44.99)
    first_m, second_m = np.ptp(turned(corners_m, -angle_rad), axis=0).round(6).tolist()
    full = first_m * second_m - Polygon(corners_m).area < _SAME_M * (first_m + second_m)
    return Figure("rectangle" if full else "polygon", (first_m, second_m), angle_rad)
