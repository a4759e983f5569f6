"""Signs that a load table and the model do not share their axes or their numbering. Thresholds are project rules."""

import math
from collections.abc import Mapping

import numpy as np
import shapely

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.read.findings import Findings, listed
from bim_fundacoes.read.ifc.sections import Section
from bim_fundacoes.read.loads.axes import forces
from bim_fundacoes.read.loads.records import Entry, LoadTable

NEAR_M = 0.1  # between a position in the table and a centroid in the model
_SAME_AREA = 0.1
_TURNED_DEG = 1.0
_ASKEW_DEG = 25.0
_FEWEST = 4  # columns, for the wind to tell anything


def check_agreement(table: LoadTable, entries: Mapping[Section, Entry], found: Findings) -> None:
    """Positions, sections, and the way that the winds tilt the building."""
    if not table.sound:
        return
    _check_positions(table, {section: entry for section, entry in entries.items() if entry.position_m}, found)
    if others := [
        entry.name
        for section, entry in entries.items()
        if entry.area_m2
        and not math.isclose(entry.area_m2, shapely.Polygon(section.outline_m).area, rel_tol=_SAME_AREA)
    ]:
        found.warnings.append(message("loads_sections_differ", file=table.file, names=listed(others)))
    if (angle_deg := _tilt_deg(table, entries)) is not None and abs(angle_deg) > _ASKEW_DEG:
        found.warnings.append(message("loads_wind_askew", file=table.file, turn_deg=_turn_deg(table, angle_deg)))


def _check_positions(table: LoadTable, entries: Mapping[Section, Entry], found: Findings) -> None:
    """Another origin does no harm. Turned axes do, since the moments and shears are in them."""
    given = np.array([entry.position_m for entry in entries.values()], dtype=float).reshape(-1, 2)
    modelled = _centres(entries)
    away_m = np.linalg.norm(given - modelled, axis=1)
    if not (away_m > NEAR_M).any():
        return
    on_columns = shapely.STRtree([*map(shapely.Point, modelled)]).query(shapely.points(given), "dwithin", NEAR_M)[0]
    if len(set(on_columns)) == len(entries):  # the same places under other names: a turn may fit too, in a regular plan
        names = [entry.name for entry, metres in zip(entries.values(), away_m, strict=True) if metres > NEAR_M]
        found.warnings.append(message("loads_numbered_otherwise", file=table.file, names=listed(names)))
    if len(entries) > 2:
        given, modelled = given - given.mean(axis=0), modelled - modelled.mean(axis=0)
        angle_rad = _angle_rad(given, modelled)
        if np.linalg.norm(turned(given, angle_rad) - modelled, axis=1).max() <= NEAR_M:
            loads = forces([load for entry in table.entries for load in entry.cases.values()])
            if abs(math.degrees(angle_rad)) > _TURNED_DEG and loads[:, 1:].any():
                turn_deg = _turn_deg(table, math.degrees(angle_rad))
                found.problems.append(message("loads_table_turned", file=table.file, turn=f"{turn_deg:.1f}"))
            return
        if np.median(away_m) > NEAR_M:
            away_m = np.linalg.norm(given - modelled - np.median(given - modelled, axis=0), axis=1)
    if moved := [entry.name for entry, metres in zip(entries.values(), away_m, strict=True) if metres > NEAR_M]:
        found.warnings.append(message("loads_positions_differ", file=table.file, names=listed(moved), near_m=NEAR_M))


def _tilt_deg(table: LoadTable, entries: Mapping[Section, Entry]) -> float | None:
    """From the winds' total shear to the side that they press down, which by statics is the leeward one."""
    winds = [case for case, action in table.actions.items() if action == "W"]
    if len(entries) < _FEWEST or any(wind not in entry.cases for wind in winds for entry in entries.values()):
        return None
    centres = _centres(entries)
    centres -= centres.mean(axis=0)
    pushes, tilts = [], []
    for wind in winds:
        rows = forces([entry.cases[wind] for entry in entries.values()])
        couple = rows[:, 0] @ centres
        push, tilt = rows[:, 3:].sum(axis=0), couple + rows[:, [2, 1]].sum(axis=0) * (1, -1)
        if push.any() and np.linalg.norm(couple) > 0.3 * np.linalg.norm(tilt) > 0:
            pushes.append(push / np.linalg.norm(push))
            tilts.append(tilt / np.linalg.norm(tilt))
    return math.degrees(_angle_rad(np.array(pushes), np.array(tilts))) if pushes else None


def _centres(entries: Mapping[Section, Entry]) -> Array:
    return np.array([(section.x_m, section.y_m) for section in entries], dtype=float).reshape(-1, 2)


def _angle_rad(vectors: Array, others: Array) -> float:
    """The turn that best takes the vectors to the others."""
    cross = vectors[:, 0] @ others[:, 1] - vectors[:, 1] @ others[:, 0]
    return math.atan2(cross, (vectors * others).sum())


def _turn_deg(table: LoadTable, more_deg: float) -> float:
    return math.remainder(table.turn_deg + more_deg, 360)
