"""How the model's world coordinates lie on the surveyor's map."""

import math
from dataclasses import dataclass

from bim_fundacoes.model.plane import XY


@dataclass(frozen=True)
class Survey:
    """The model's origin is at (`east_m`, `north_m`), and its x axis `angle_rad` anticlockwise from east.

    `scale` is map metres per model metre, close to 1. `height_m` is the altitude of the model's z = 0, and `crs`
    the name of the map's reference system, which may be empty. ISO 16739-1, IfcMapConversion.
    """

    east_m: float
    north_m: float
    angle_rad: float = 0.0
    scale: float = 1.0
    height_m: float = 0.0
    crs: str = ""

    def to_survey(self, x_m: float, y_m: float) -> XY:
        """The easting and northing of a point of the model."""
        cos, sin = self.scale * math.cos(self.angle_rad), self.scale * math.sin(self.angle_rad)
        return self.east_m + x_m * cos - y_m * sin, self.north_m + x_m * sin + y_m * cos

    def to_model(self, e_m: float, n_m: float) -> XY:
        """The model's x and y of a point of the map."""
        cos, sin = math.cos(self.angle_rad) / self.scale, math.sin(self.angle_rad) / self.scale
        east_m, north_m = e_m - self.east_m, n_m - self.north_m
        return east_m * cos + north_m * sin, north_m * cos - east_m * sin
