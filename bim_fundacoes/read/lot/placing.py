"""Putting a lot on the model: as it is, by the model's map conversion, or by two common points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY, Outline, axis_frame, turned
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.findings import Findings, quoted, refusal, suggestion
from bim_fundacoes.read.lot.boundary import extent
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.lot.keys import CommonPoint, Lot
from bim_fundacoes.read.names import name_key

AGREE_M = 0.05  # between the survey's and the model's distance from one common point to the other (project rule)
_SHORTEST_BASE_M = 2.0
_LONGEST_REACH = 4.0  # of the lot from the common points, in their distance: an error in one grows as much
_SAME_MAP_M = 1000.0


@dataclass(frozen=True)
class Placing:
    """`axes` is None when the lot's axes are the model's. `how` words it."""

    axes: Survey | None
    how: Message

    def on_model(self, points_m: Sequence[XY]) -> Outline:
        """To the micrometre, which takes out the noise of seven-digit northings."""
        if self.axes is None:
            return tuple(points_m)
        moved = (self.axes.to_model(*point) for point in points_m)
        return tuple((round(x_m, 6) + 0.0, round(y_m, 6) + 0.0) for x_m, y_m in moved)


def spots_of(keys: Lot, survey: Survey | None, sections: Sequence[Outline]) -> list[XY]:
    """Where a column may be in the lot's axes, as far as that is known before the lot is."""
    if not sections:
        return []
    middle = np.mean([each[0] for each in sections], axis=0)
    x_m, y_m = Polygon(min(sections, key=lambda each: round(math.dist(each[0], middle), 3))).centroid.coords[0]
    if keys.common_points:
        surveyed = [_xy(each.survey_m) for each in keys.common_points if each.survey_m]
        modelled = [_xy(each.model_m) for each in keys.common_points]
        return [fitted(surveyed, modelled).to_survey(x_m, y_m)] if len(surveyed) == 2 else []
    spots = {"model": (x_m, y_m), "map": survey.to_survey(x_m, y_m) if survey else None}
    return [spot for axes, spot in spots.items() if spot and keys.axes in (None, axes)]


def fitted(surveyed: Sequence[XY], modelled: Sequence[XY]) -> Survey:
    """The shift and turn that lay one pair of points along the other, middle on middle. It never scales."""
    on_map, on_model = (axis_frame(pair[0], pair[1]).angle_rad for pair in (surveyed, modelled))
    angle_rad = math.remainder(on_map - on_model, math.tau)
    east_m, north_m = (np.mean(surveyed, axis=0) - turned(np.mean(modelled, axis=0), angle_rad)).tolist()
    return Survey(east_m, north_m, angle_rad)


def placing_of(
    lot: DescribedLot, keys: Lot, survey: Survey | None, sections: Sequence[Outline], file: str, found: Findings
) -> Placing:
    """With no key to say, the columns tell the model's axes from its map's. The lot is never moved to fit them."""
    if keys.common_points:
        placing = _by_points(lot, keys.common_points, file, found)
        _compare_with_map(lot, placing, survey, found)
        return placing
    if lot.form == "deed":
        raise refusal("lot_deed_unplaced", source=lot.source, corners=", ".join(lot.corners))
    if keys.axes == "map" and not survey and sections:
        raise refusal("lot_no_map", file=file)
    as_it_is, by_map = Placing(None, message("lot_in_model_axes")), Placing(survey, message("lot_by_map"))
    if keys.axes or not sections:
        return by_map if keys.axes == "map" else as_it_is
    shapes = [Polygon(each) for each in sections]
    choices = [as_it_is, by_map] if survey else [as_it_is]
    met = [each for each in choices if shapely.intersects(Polygon(each.on_model(lot.boundary_m)), shapes).any()]
    if lot.form == "typed":
        return (met or choices)[0]
    if not met:
        ranges = {"lot": extent([Polygon(lot.boundary_m)]), "columns": extent(shapes)}
        tried = message("lot_nor_by_map") if survey else ""
        raise refusal("lot_unplaced", source=lot.source, tried=tried, **ranges)
    if (apart_m := _apart_m(lot, met[0], met[-1])) > AGREE_M:
        raise refusal("lot_which_axes", source=lot.source, apart_m=apart_m)
    return met[0]


def _by_points(lot: DescribedLot, points: Sequence[CommonPoint], file: str, found: Findings) -> Placing:
    surveyed = [_surveyed(lot, each, file, f"lot.common_points[{k}]") for k, each in enumerate(points, 1)]
    modelled = [_xy(each.model_m) for each in points]
    survey_m, model_m = math.dist(*surveyed), math.dist(*modelled)
    if (miss_m := round(abs(survey_m - model_m), 6)) > AGREE_M:
        raise refusal("lot_points_disagree", file=file, survey_m=survey_m, model_m=model_m, most_m=AGREE_M)
    if model_m < _SHORTEST_BASE_M:
        raise refusal("lot_points_together", file=file, model_m=model_m, least_m=_SHORTEST_BASE_M)
    reach_m = max(math.dist(corner, np.mean(surveyed, axis=0)) for corner in lot.boundary_m)
    if reach_m > _LONGEST_REACH * model_m:
        found.warnings.append(message("lot_points_near", model_m=model_m, grows_m=0.01 * reach_m / model_m))
    axes = fitted(surveyed, modelled)
    turn_deg = round(-math.degrees(axes.angle_rad), 4) + 0.0
    return Placing(axes, message("lot_by_points", turn_deg=turn_deg, miss_m=miss_m))


def _surveyed(lot: DescribedLot, point: CommonPoint, file: str, key: str) -> XY:
    if point.survey_m and not point.corner:
        return _xy(point.survey_m)
    if point.survey_m or not point.corner:
        raise refusal("lot_point_which", file=file, key=key)
    for name, corner in (*lot.corners.items(), *lot.numbered.items()):
        if name_key(name) == name_key(point.corner):
            return corner
    near = suggestion(point.corner, list(lot.corners))
    raise refusal("lot_corner_unknown", file=file, key=key, name=quoted(point.corner), suggestion=near)


def _compare_with_map(lot: DescribedLot, placing: Placing, survey: Survey | None, found: Findings) -> None:
    """The piles' survey coordinates come from the map conversion, so one that the points contradict matters."""
    if survey and math.hypot(survey.east_m, survey.north_m) > _SAME_MAP_M:
        apart_m = _apart_m(lot, placing, Placing(survey, placing.how))
        if AGREE_M < apart_m < _SAME_MAP_M:
            found.warnings.append(message("lot_map_differs", apart_m=apart_m))


def _apart_m(lot: DescribedLot, first: Placing, second: Placing) -> float:
    return max(map(math.dist, first.on_model(lot.boundary_m), second.on_model(lot.boundary_m)))


def _xy(vertex: Sequence[float]) -> XY:
    return float(vertex[0]), float(vertex[1])
