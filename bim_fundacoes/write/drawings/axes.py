"""The axes that the crew sets out from, and coordinates along them."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.model.design import Design
from bim_fundacoes.model.lot import corner_name
from bim_fundacoes.model.plane import XY, Frame, turned
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.write.drawings.lettering import decimal

_SURROUNDINGS_M = 15.0  # a lot is cut off, and a borehole left out, farther than this from the building
_BESIDE_M = 3.0  # a keep-out is followed this far past all else that is shown


@dataclass(frozen=True)
class Axes:
    """`frame` is square to the building, on a `landmark`. `window` is the part of the world that the plan shows."""

    frame: Frame
    landmark: str
    window: Polygon
    survey: Survey | None = None

    @property
    def angle_deg(self) -> float:
        return math.degrees(self.frame.angle_rad)

    def bearing(self, angle_rad: float) -> str:
        """A direction of the model, in degrees from the x axis."""
        return decimal(round(math.degrees(angle_rad) - self.angle_deg, 1) % 360, 1)

    def turn(self, angle_rad: float) -> str:
        """The same from -45°, so that a slight turn reads as it does in the tables."""
        return decimal((round(math.degrees(angle_rad) - self.angle_deg, 1) + 45) % 360 - 45, 1)


class Coordinates:
    """A point from the origin of the setting-out, in the model too where that is not the same, and on the map."""

    def __init__(self, axes: Axes) -> None:
        self._frame, self._survey = axes.frame, axes.survey
        both = max(abs(axes.frame.x_m), abs(axes.frame.y_m)) > 1e-6 or bool(axes.frame.angle_rad)
        self._count = 4 if both else 2
        self.header = ("x\n(m)", "y\n(m)", "X modelo\n(m)", "Y modelo\n(m)")[: self._count]
        self.header += ("E\n(m)", "N\n(m)") if axes.survey else ()

    def cells(self, point_m: XY) -> list[str]:
        local_m = (*self._frame.inward(point_m), *point_m)[: self._count]
        return [decimal(value, 3) for value in (*local_m, *(self._survey.to_survey(*point_m) if self._survey else ()))]


def site_axes(design: Design) -> Axes:
    """The origin is the lower left corner of the lot, or the lower left column where no corner is near."""
    site, angle_rad = design.site, _main_direction_rad(design)
    outlines = [*(column.outline_m for column in site.columns), *(cap.outline_m for cap in design.caps)]
    outlines += [footing.outline_m for footing in design.footings]
    outlines += [(pile.toe_m,) for pile in design.piles if pile.rake_rad]
    built = turned(np.concatenate(outlines), -angle_rad)
    low, high = built.min(axis=0), built.max(axis=0)
    near = shapely.box(*(low - _SURROUNDINGS_M), *(high + _SURROUNDINGS_M))
    marks = {f"centro do pilar {column.name}": (column.x_m, column.y_m) for column in site.columns}
    if site.lot_m:
        lot = turned(site.lot_m, -angle_rad)
        shown = np.concatenate([built, shapely.get_coordinates(shapely.LinearRing(lot).intersection(near))])
        low, high = shown.min(axis=0), shown.max(axis=0)
        corners_m = [side.points_m[0] for side in site.sides]
        corners = np.flatnonzero(shapely.intersects_xy(near, turned(corners_m, -angle_rad))).tolist()
        marks = {f"vértice {corner_name(number)} da divisa": corners_m[number] for number in corners} or marks
    logs = turned(np.reshape([log.at_m for log in site.boreholes if log.at_m], (-1, 2)), -angle_rad)
    beside = shapely.box(*(low - _BESIDE_M), *(high + _BESIDE_M))
    avoided = (shapely.transform(each.shape, lambda at: turned(at, -angle_rad)) for each in site.keep_outs)
    avoided_m = [shapely.get_coordinates(each & beside) for each in avoided]
    gone_m = [turned(x.outline_m, -angle_rad) for x in design.revisions[-1].marks if x.state == "removed"]
    shown = np.vstack([low, high, logs[shapely.intersects_xy(near, logs)], *avoided_m, *gone_m])
    low, high = shown.min(axis=0), shown.max(axis=0)
    landmark = min(marks, key=lambda name: round(turned(marks[name], -angle_rad).sum(), 3))
    window = Polygon(turned(shapely.box(*(low - 0.01), *(high + 0.01)).exterior.coords, angle_rad))
    return Axes(Frame(*marks[landmark], angle_rad=angle_rad), landmark, window, site.survey)


def _main_direction_rad(design: Design) -> float:
    """The direction, within 45° of the model's X, that most of the length of the lot's and columns' sides follows."""
    outlines = [
        np.array(outline) for outline in (design.site.lot_m, *(c.outline_m for c in design.site.columns)) if outline
    ]
    sides = np.concatenate([np.roll(outline, -1, axis=0) - outline for outline in outlines])
    lengths = np.linalg.norm(sides, axis=1)
    angles = (np.degrees(np.arctan2(sides[:, 1], sides[:, 0])) + 44.9) % 90 - 44.9
    votes: dict[float, float] = defaultdict(float)
    for angle, length in zip(angles.round(1).tolist(), lengths.tolist(), strict=True):
        votes[angle] += length
    winner = max(votes, key=lambda angle: (round(votes[angle], 2), -abs(angle)))
    return math.radians(round(angles[np.where(angles.round(1) == winner, lengths, 0).argmax()], 4))
