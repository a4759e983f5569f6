"""A lot from its measures: the coordinates of its corners, or the direction and length of its sides."""

import math
from collections.abc import Sequence

import numpy as np

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.read.findings import Findings, quoted, refusal
from bim_fundacoes.read.lot.boundary import read_boundary
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.names import name_key

_CLOSING_M, _CLOSING_SHARE = 0.05, 1 / 2000  # a deed may miss by the larger (project rule)
_EASTINGS_M, _NORTHINGS_M = (1e5, 1e6), (1e6, 1.1e7)  # UTM, south of the equator
_DEGREES_ACROSS = 0.5


def from_coordinates(file: str, points_m: Sequence[XY], names: Sequence[str]) -> DescribedLot:
    """`points_m` are (E, N), in order; the last may repeat the first."""
    east_m, north_m = np.reshape(points_m, (-1, 2)).T
    if np.abs(points_m).max() <= 180 and 0 < max(np.ptp(east_m), np.ptp(north_m)) < _DEGREES_ACROSS:
        raise refusal("lot_geographic", file=file)
    if _all_in(east_m.tolist(), _NORTHINGS_M) and _all_in(north_m.tolist(), _EASTINGS_M):
        raise refusal("lot_axes_swapped", file=file, east_m=float(east_m[0]), north_m=float(north_m[0]))
    boundary_m = read_boundary(points_m, file, message("lot_the_outline"))
    by_point = dict(reversed(list(zip(points_m, names, strict=False))))
    own = [by_point.get(point, "") for point in boundary_m]
    return DescribedLot("coordinates", file, boundary_m, _corner_names(file, own))


def from_courses(file: str, courses: Sequence[XY], names: Sequence[str], found: Findings) -> DescribedLot:
    """Each course is an azimuth in degrees and a length. The closing error is shared by length (Bowditch)."""
    azimuths_rad, lengths_m = np.radians([each[0] for each in courses]), np.array([each[1] for each in courses])
    ends_m = np.cumsum(lengths_m[:, None] * np.column_stack([np.sin(azimuths_rad), np.cos(azimuths_rad)]), axis=0)
    miss_m, perimeter_m = math.hypot(*ends_m[-1]), float(lengths_m.sum())
    most_m = max(_CLOSING_M, _CLOSING_SHARE * perimeter_m)
    if round(miss_m, 6) > most_m:
        azimuth_deg = math.degrees(math.atan2(*-ends_m[-1])) % 360
        values = {"miss_m": miss_m, "most_m": most_m, "azimuth_deg": azimuth_deg}
        raise refusal("lot_deed_open", file=file, count=len(courses), **values)
    found.warnings.append(message("lot_deed_closing", file=file, miss_m=miss_m, perimeter_m=perimeter_m))
    ends_m -= np.cumsum(lengths_m)[:, None] / perimeter_m * ends_m[-1]
    corners_m = [(0.0, 0.0), *(ends_m[:-1].round(9) + 0.0).tolist()]
    boundary_m = read_boundary(corners_m, file, message("lot_the_outline"))
    return DescribedLot("deed", file, boundary_m, _corner_names(file, names) if len(names) == len(boundary_m) else ())


def _all_in(values: Sequence[float], limits: XY) -> bool:
    return all(limits[0] <= value < limits[1] for value in values)


def _corner_names(file: str, names: Sequence[str]) -> tuple[str, ...]:
    """None unless every corner has one."""
    seen = set()
    for name in filter(None, names):
        if name_key(name) in seen:
            raise refusal("lot_corner_twice", file=file, name=quoted(name))
        seen.add(name_key(name))
    return tuple(names) if all(names) else ()
