"""Collars for the columns of one cap: the options from the least up, and where each stands."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.collars.collar import collar_quantities
from bim_fundacoes.elements.collars.sizes import collar_height_m, collar_sides_m, takes_collar
from bim_fundacoes.elements.seat import Seat, is_round, long_axis_rad
from bim_fundacoes.layout.beam_loads import column_seat
from bim_fundacoes.layout.outlines import BEYOND_COLUMN_M
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.methods.cost import concrete_cost, steel_cost
from bim_fundacoes.model.geometry import CapPlan, CollarPlan
from bim_fundacoes.model.plane import XY, Array, Frame, hull_corners, rounded_outline
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Column

_STEEL_KG_M3 = 90.0  # a collar's cage, and the longer starters, for estimates
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2


@dataclass(frozen=True)
class CollarOption:
    """A collar under each of `columns`, whose `sides_m` run along and across its direction in `angles_rad`."""

    columns: Columns
    sides_m: tuple[XY, ...]
    angles_rad: tuple[float, ...]

    @property
    def top_m(self) -> float:
        """Of the cap: low enough for every collar to be as high as it must."""
        pairs = zip(self.columns, self.sides_m, strict=True)
        return round(min(column.base_m - collar_height_m(sides_m) for column, sides_m in pairs), 6)

    @property
    def height_m(self) -> float:
        """How far the cap is lowered."""
        return min(column.base_m for column in self.columns) - self.top_m

    @property
    def corners_m(self) -> list[Array]:
        """Each collar's, in world coordinates."""
        each = zip(self.columns, self.sides_m, self.angles_rad, strict=True)
        return [_frame(column, angle_rad).outward(_CORNERS * sides_m) for column, sides_m, angle_rad in each]

    def cost(self, settings: Settings, cap_m2: float) -> float:
        """An estimate, with the digging that lowers a cap of this area."""
        pairs, prices = zip(self.columns, self.sides_m, strict=True), settings.prices
        each = [collar_quantities(sides, x.base_m - self.top_m, cap_m2 / len(self.columns)) for x, sides in pairs]
        return sum(concrete_cost(own, prices) + steel_cost(_STEEL_KG_M3 * own.concrete_m3, prices) for own in each)


def _frame(column: Column, angle_rad: float) -> Frame:
    return Frame(column.x_m, column.y_m, column.base_m, angle_rad)


def collar_options(settings: Settings, columns: Columns, cap_rad: float) -> tuple[CollarOption, ...]:
    """From the least up, while they do not run into one another. None if one of the columns can have no collar.

    Each lies along its column's longest side; that of a round column, along its cap's own x axis, `cap_rad`.
    """
    angles_rad = (cap_rad if is_round(x.outline_m) else long_axis_rad(x.outline_m) for x in columns)
    return _options(settings, columns, tuple(math.remainder(angle_rad, math.pi) for angle_rad in angles_rad))


@lru_cache(maxsize=4096)
def _options(settings: Settings, columns: Columns, angles_rad: tuple[float, ...]) -> tuple[CollarOption, ...]:
    series = []
    for column, angle_rad in zip(columns, angles_rad, strict=True):
        section_m = rounded_outline(_frame(column, angle_rad).inward(column.outline_m))
        if not (settings.collars.allowed and takes_collar(section_m)):
            return ()
        series.append(collar_sides_m(section_m, max(load.n_kn for load in column.design_loads), settings.concrete))
    options = (CollarOption(columns, sides_m, angles_rad) for sides_m in zip(*series, strict=False))
    return tuple(option for option in options if len(columns) == 1 or _apart(option))


def _apart(option: CollarOption) -> bool:
    shapes = [Polygon(corners) for corners in option.corners_m]
    return bool(shapely.union_all(shapes).area >= sum(shape.area for shape in shapes) - 1e-6)


def seats_on(cap: CapPlan, columns: Columns, collars: Iterable[CollarPlan]) -> tuple[Seat, ...]:
    """Each column on this cap. One that has a collar bears with the collar's section."""
    wider = {each.column: rounded_outline(cap.frame.inward(each.outline_m)) for each in collars}
    seats = (column_seat(column, cap.frame) for column in columns)
    return tuple(
        replace(x, outline_m=wider[x.column], section_m=x.outline_m) if x.column in wider else x for x in seats
    )


def holding_collars(cap: Polygon, option: CollarOption) -> Polygon:
    """A cap's outline, with any face moved out, by steps of 2.5 cm, that would not hold the collars."""
    corners = hull_corners(np.array(cap.exterior.coords))
    sides = np.roll(corners, -1, axis=0) - corners
    normals = sides[:, ::-1] * [1, -1] / np.hypot(*sides.T)[:, None]
    reach_m = ((corners - corners[0]) * normals).sum(axis=1)
    short_m = ((np.vstack(option.corners_m) - corners[0]) @ normals.T).max(axis=0) + BEYOND_COLUMN_M - reach_m
    if short_m.max() < 1e-4:
        return cap
    reach_m += 0.025 * np.ceil(short_m.clip(0) / 0.025 - 1e-2)
    pairs = np.stack([normals, np.roll(normals, -1, axis=0)], axis=1)
    moved = np.linalg.solve(pairs, np.column_stack([reach_m, np.roll(reach_m, -1)])[..., None])[..., 0]
    return Polygon(hull_corners(moved + corners[0]))
