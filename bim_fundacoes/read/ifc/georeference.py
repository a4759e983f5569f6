"""The model's map conversion. One that can be read in two ways is reported and not used: a crew stakes these points.

ISO 16739-1, IfcMapConversion; for IFC2X3, buildingSMART's User Guide for Geo-referencing in IFC (2020).
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.ifc.opening import DAMAGE

_SCALE_RANGE = 0.005  # a map's scale factor is this close to 1
_LARGEST_M = 5e7  # some grids put the zone's number before the easting
_FAR_M = 5e4  # coordinates this large are a map's, not a building's
_UTM_EAST_M, _UTM_NORTH_M = (1e5, 9e5), (0.0, 1.02e7)
# By name, or by the EPSG codes of WGS 84, SIRGAS 2000, SAD 69 and Córrego Alegre.
_UTM = re.compile(
    r"UTM|EPSG:+ ?(32[67][0-5]\d|3196[5-9]|3197\d|3198[0-5]|2916[89]|2917[0-2]|2918[7-9]|2919[0-5]|2252[1-5])\b"
)
_METRES = {"METRE": 1.0, "METER": 1.0, "METRO": 1.0, "M": 1.0, "MILLIMETRE": 0.001, "MM": 0.001, "FOOT": 0.3048}
_NUMBERS = ("Eastings", "Northings", "OrthogonalHeight", "XAxisAbscissa", "XAxisOrdinate", "Scale")


@dataclass(frozen=True)
class _Written:
    """A conversion as the file has it. `map_unit_m` is None where it declares no unit for the map."""

    east: float
    north: float
    height: float
    angle_rad: float
    scale: float | None
    map_unit_m: float | None
    crs: str
    is_utm: bool


class _DoubtError(Exception):
    def __init__(self, code: str, **values: float) -> None:
        self.reason: Message = message(code, **values)


def read_survey(model: ifcopenshell.file, file: str, centre_m: XY, found: Findings) -> Survey | None:
    """None if the model has no conversion, or a doubtful one. `centre_m` is a point of the building."""
    try:
        written = set(_conversions(model))
        if len(written) > 1:
            raise _DoubtError("survey_why_several")
        return _survey(model, written.pop(), centre_m, file, found) if written else None
    except _DoubtError as doubt:
        reason = doubt.reason
    except DAMAGE:
        reason = message("survey_why_incomplete")
    found.warnings.append(message("survey_doubtful", file=file, reason=reason))
    return None


def _conversions(model: ifcopenshell.file) -> Iterator[_Written]:
    operations = () if model.schema == "IFC2X3" else model.by_type("IfcCoordinateOperation")
    for operation in operations:
        if not operation.is_a("IfcMapConversion"):
            raise _DoubtError("survey_why_kind")
        values, crs = operation.get_info(), operation.TargetCRS.get_info()
        if (factor := values.get("FactorX", 1.0)) != values.get("FactorY", 1.0):
            raise _DoubtError("survey_why_kind")
        if factor != 1:
            values["Scale"] = factor * (values["Scale"] or 1.0)
        yield _written(values, crs, _metres(crs["MapUnit"]) if crs.get("MapUnit") else None)
    for owner in () if operations else (*model.by_type("IfcProject"), *model.by_type("IfcSite")):
        sets = {str(name).lower(): values for name, values in ifcopenshell.util.element.get_psets(owner).items()}
        if conversion := sets.get("epset_mapconversion"):
            system = sets.get("epset_projectedcrs", {})
            yield _written(conversion, system, _METRES.get(str(system.get("MapUnit")).upper()))


def _metres(unit: Entity) -> float:
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue) * _metres(factor.UnitComponent)
    if unit.Name != "METRE":
        raise _DoubtError("survey_why_kind")
    return float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix))


def _written(values: dict[str, Any], crs: dict[str, Any], map_unit_m: float | None) -> _Written:
    east, north, height, along, across, scale = (values.get(name) for name in _NUMBERS)
    half_an_axis = (along is None) != (across is None) and abs(along or across or 0) not in (0, 1)
    if east is None or north is None or half_an_axis:
        raise _DoubtError("survey_why_incomplete")
    name = " ".join(str(crs.get("Name") or "").split())
    is_utm = any(_UTM.search(str(crs.get(key)).upper()) for key in ("Name", "Description", "MapProjection"))
    angle_rad = round(math.atan2(across or 0.0, along or 0.0), 14) + 0.0
    return _Written(east + 0.0, north + 0.0, (height or 0) + 0.0, angle_rad, scale or None, map_unit_m, name, is_utm)


def _survey(model: ifcopenshell.file, written: _Written, centre_m: XY, file: str, found: Findings) -> Survey | None:
    on_the_map = math.hypot(*centre_m) > _FAR_M
    if not (written.east or written.north or written.angle_rad or on_the_map):
        return None  # what an exporter writes when it was told nothing
    unit_m = ifcopenshell.util.unit.calculate_unit_scale(model)
    readings = [_reading(written, unit_m, map_m) for map_m in _map_units_m(written, unit_m)]
    possible = [each for each in readings if _is_on_earth(each, centre_m, written.is_utm)]
    if on_the_map and math.hypot(written.east, written.north) * (written.map_unit_m or 1.0) > _FAR_M:
        raise _DoubtError("survey_why_twice")
    if not possible:
        raise _DoubtError("survey_why_off_map", east_m=readings[0].east_m, north_m=readings[0].north_m)
    if len({(each.east_m, each.north_m) for each in possible}) > 1:
        raise _DoubtError("survey_why_unit", east=written.east, north=written.north)
    survey = possible[0]
    _check_placements(model, survey, unit_m)
    if not survey.scale:
        raise _DoubtError("survey_why_scale", scale=float(written.scale or 1))
    if survey is not readings[0] or not _near_one((written.scale or 1) * (written.map_unit_m or unit_m) / unit_m):
        found.warnings.append(message("survey_units_read", file=file, east_m=survey.east_m, north_m=survey.north_m))
    return survey


def _map_units_m(written: _Written, unit_m: float) -> list[float]:
    """With none declared the schema says the project's, but exporters also write metres; a scale may tell."""
    if written.map_unit_m:
        return [written.map_unit_m]
    if written.scale and _near_one(written.scale / unit_m):
        return [1.0]
    return list(dict.fromkeys([unit_m, 1.0]))


def _reading(written: _Written, unit_m: float, map_m: float) -> Survey:
    """The scale should also convert the units, but exporters leave that out. It is 0 where it is neither."""
    given = written.scale or 1.0
    scale = next(filter(_near_one, (given * map_m / unit_m, given)), 0.0)
    east_m, north_m, height_m = (value * map_m for value in (written.east, written.north, written.height))
    return Survey(east_m, north_m, written.angle_rad, round(scale, 12), height_m, written.crs)


def _near_one(scale: float) -> bool:
    return abs(scale - 1) <= _SCALE_RANGE


def _is_on_earth(survey: Survey, centre_m: XY, is_utm: bool) -> bool:
    east_m, north_m = replace(survey, scale=1.0).to_survey(*centre_m)
    if is_utm:
        return _UTM_EAST_M[0] <= east_m <= _UTM_EAST_M[1] and _UTM_NORTH_M[0] <= north_m <= _UTM_NORTH_M[1]
    return abs(east_m) <= _LARGEST_M and abs(north_m) <= _LARGEST_M


def _check_placements(model: ifcopenshell.file, survey: Survey, unit_m: float) -> None:
    """Programs disagree on a context that is moved, and some put the offset or the turn in the site as well."""
    matrix_of = ifcopenshell.util.placement
    for context in model.by_type("IfcGeometricRepresentationContext", include_subtypes=False):
        if not np.allclose(matrix_of.get_axis2placement(context.WorldCoordinateSystem)[:2], np.eye(4)[:2], atol=1e-6):
            raise _DoubtError("survey_why_context")
    for site in model.by_type("IfcSite"):
        matrix = matrix_of.get_local_placement(site.ObjectPlacement)
        offset_m, turn_rad = matrix[:2, 3] * unit_m, math.atan2(matrix[1, 0], matrix[0, 0])
        moved_twice = math.hypot(*offset_m) > 0.1 and math.dist(offset_m, (survey.east_m, survey.north_m)) < 0.01
        if moved_twice or (abs(turn_rad) > 1e-4 and abs(turn_rad - survey.angle_rad) < 1e-6):
            raise _DoubtError("survey_why_twice")
