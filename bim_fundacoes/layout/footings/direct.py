"""Footings straight under their columns: isolated (sapata isolada) or combined (sapata associada)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.layout.footings.field import Field, Trial
from bim_fundacoes.layout.footings.loads import under_columns
from bim_fundacoes.layout.footings.proposal import Offer
from bim_fundacoes.layout.outlines import BEYOND_COLUMN_M
from bim_fundacoes.layout.plot import centre_of_load_m, distinct
from bim_fundacoes.layout.proposal import Columns
from bim_fundacoes.methods.footing.size import SIDE_STEP_M, buildable_side_m, equal_overhang_size_m
from bim_fundacoes.model.plane import XY, Array, Frame, round_down, round_up

_RATIOS = (1.0, 1.4, 1.95, 2.5)  # from 2 up the bulb is deeper
_OFF_CENTRE = (1.25, 1.45)  # a side over twice the distance to the divisa; at 1.5 the load is on the edge of the kern
_FLUSH_M = 0.003  # that a column drawn on the divisa may stand past its footing
_FAR_M = 1e3
_HEMMING_M = 3.0  # a keep-out this near a column shapes its footing, as the divisa does


@dataclass(frozen=True, eq=False)
class _Spot:
    """Axes on the centre of load. `room_m` has the distances to the divisa: towards −x and −y, then +x and +y.

    `tight_m` are the sides of the least centred rectangle that holds the columns, and `seat_m` those of their box.
    """

    frame: Frame
    room_m: Array
    tight_m: Array
    seat_m: XY
    gap_m: float


def direct_offers(field: Field, columns: Columns, most_mm: float, *, wide: bool) -> tuple[list[Offer], bool]:
    """The least footing of each shape; and whether the divisa hems in that of equal overhangs."""
    centre = centre_of_load_m(columns)
    angles = [*[field.axis_rad(columns)] * (len(columns) > 1), *(field.axis_rad((each,)) for each in columns[:2])]
    angles = distinct([*angles, *field.divisa_rad(centre, field.rules.max_side_m / 2)], math.pi / 2)
    found: dict[object, Offer] = {}
    hemmed = False
    for k, angle_rad in enumerate(angles if wide else angles[:3]):
        spot = _spot(field, columns, Frame(*centre, 0.0, angle_rad))
        plain = field.least_pad(columns, partial(_trial, field, columns, spot, None, 1.0), most_mm)
        tight = plain is None or bool((np.array(plain.size_m) / 2 > spot.room_m.min(axis=0) - SIDE_STEP_M).any())
        hemmed |= tight and k == 0
        shapes: list[tuple[float | None, float]] = [
            (ratio, 1.0) for ratio in _ratios(field.rules.max_side_ratio, wide=wide)
        ]
        shapes += [(None, stretch) for stretch in _OFF_CENTRE if tight]
        pads = (field.least_pad(columns, partial(_trial, field, columns, spot, *each), most_mm) for each in shapes)
        for pad in filter(None, (plain, *pads)):
            found.setdefault((pad.frame, pad.size_m), Offer((pad,), pad.cost))
    return list(found.values()), hemmed


def _ratios(largest: float, *, wide: bool) -> Iterator[float]:
    """Of the side along x to that along y."""
    for ratio in dict.fromkeys(min(each, largest) for each in (*_RATIOS[1 - wide :], *[largest] * wide)):
        yield from dict.fromkeys((ratio, 1 / ratio))


def _spot(field: Field, columns: Columns, frame: Frame) -> _Spot:
    boxes = [frame.inward(column.outline_m).round(5) for column in columns]
    points, room_m = np.concatenate(boxes), np.full((2, 2), _FAR_M)
    half_m = np.abs(points).max(axis=0)
    limits: list[BaseGeometry] = []
    if field.site.lot_m:
        limits.append(shapely.LinearRing(frame.inward(field.site.lot_m).round(5)))
    if field.avoidance and not field.avoids(columns, shapely.Point(frame.x_m, frame.y_m).buffer(_HEMMING_M)):
        limits.append(shapely.transform(field.avoidance.edge, frame.inward))
    for ring in limits:
        for axis in (0, 1):
            strip = np.where(np.arange(2) == axis, _FAR_M, half_m - 2 * _FLUSH_M)
            along = shapely.get_coordinates(ring & shapely.box(*-strip, *strip))[:, axis]
            behind_m, ahead_m = room_m[:, axis]
            room_m[:, axis] = (-along[along < 0]).min(initial=behind_m), along[along >= 0].min(initial=ahead_m)
    spans = sorted((box[:, 0].min(), box[:, 0].max()) for box in boxes)
    gaps_m = np.array([low for low, _ in spans[1:]]) - np.maximum.accumulate([high for _, high in spans])[:-1]
    lx_m, ly_m = np.ptp(points, axis=0).round(3).tolist()
    return _Spot(frame, room_m.round(4), 2 * half_m, (lx_m, ly_m), round(float(gaps_m.max(initial=0.0)), 3))


def _trial(
    field: Field, columns: Columns, spot: _Spot, ratio: float | None, stretch: float, area_m2: float
) -> Trial | str:
    """As near to the ratio, or to equal overhangs, as the divisa allows. With a `stretch` it may stand off centre."""
    most_m = [_longest_m(min(room), max(room), spot.tight_m[k], stretch) for k, room in enumerate(spot.room_m.T)]
    least_m = [
        min(buildable_side_m(tight + 2 * BEYOND_COLUMN_M), most)
        for tight, most in zip(spot.tight_m, most_m, strict=True)
    ]
    if any(
        least < max(tight - 2 * _FLUSH_M, buildable_side_m(0))
        for least, tight in zip(least_m, spot.tight_m, strict=True)
    ):
        return "divisa"
    tight_x, tight_y = spot.tight_m.tolist()
    wanted_m = (
        math.sqrt(area_m2 * ratio) if ratio else equal_overhang_size_m(area_m2=area_m2, column_m=(tight_x, tight_y))[0]
    )

    def side_m(axis: int, length_m: float) -> float:
        return min(max(buildable_side_m(length_m), least_m[axis]), most_m[axis])

    ly_m = side_m(1, area_m2 / side_m(0, wanted_m))
    lx_m = side_m(0, max(wanted_m, area_m2 / ly_m))
    largest = field.rules.max_side_ratio
    if lx_m > least_m[0]:
        ly_m = side_m(1, max(ly_m, lx_m / largest))
    if ly_m > least_m[1]:
        lx_m = side_m(0, max(lx_m, ly_m / largest))
    slender = (lx_m > max(least_m[0], largest * ly_m + 1e-6)) or (ly_m > max(least_m[1], largest * lx_m + 1e-6))
    if slender or lx_m * ly_m < area_m2 - 1e-3:
        return "divisa"
    half_m = np.array([lx_m, ly_m]) / 2
    shift_m = np.clip(0.0, half_m - spot.room_m[0], spot.room_m[1] - half_m).round(4) + 0.0
    x_m, y_m = spot.frame.outward(shift_m).tolist()
    return Trial(
        frame=Frame(x_m, y_m, 0.0, spot.frame.angle_rad),
        size_m=(lx_m, ly_m),
        least_m=(lx_m if shift_m[0] else least_m[0], ly_m if shift_m[1] else least_m[1]),
        seat_m=spot.seat_m,
        level_top=len(columns) > 1,
        least_height_m=spot.gap_m / 3,
        loads=under_columns,
    )


def _longest_m(nearest_m: float, farthest_m: float, tight_m: float, stretch: float) -> float:
    """A round side between these distances to the divisa. To hold a column that stands on it, a little off centre."""
    whole_m, holding_m = nearest_m + farthest_m + 2e-4, tight_m - 2 * _FLUSH_M
    side_m = round_down(min(2 * stretch * nearest_m + 2e-4, whole_m), SIDE_STEP_M)
    if side_m < holding_m <= 2 * nearest_m + 2e-4:
        return min(round_up(holding_m, SIDE_STEP_M), round_down(whole_m, 0.001))
    return side_m
