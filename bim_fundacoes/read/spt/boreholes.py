"""Boreholes: the logs of the SPT table, with what `[[soil.boreholes]]` and `[soil]` add to them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Borehole
from bim_fundacoes.model.soil_settings import BoreholeFacts, Soil
from bim_fundacoes.read.findings import Findings, quoted, suggestion
from bim_fundacoes.read.names import name_key
from bim_fundacoes.read.project import Project, beside
from bim_fundacoes.read.spt.datum import at_model_levels, at_own_levels
from bim_fundacoes.read.spt.table import Log, read_logs

_SAME_M = 0.005


def project_logs(parts: Project, found: Findings) -> tuple[Log, ...] | None:
    """The logs of a project; None when they cannot be read."""
    with found.carrying_on():
        if parts.soil:
            soil, file = parts.soil, parts.file.name
            logs = read_logs([beside(parts.file, each) for each in soil.spt], found)
            if logs is not None:
                logs = _with_facts(logs, ", ".join(soil.spt), soil.boreholes, file, found)
                return at_model_levels(logs, soil.datum_z_m, file, found)
    return None


def table_logs(path: Path, found: Findings) -> tuple[Log, ...] | None:
    """The logs of a file that no project names, at their own levels; None when they cannot be read."""
    logs = read_logs(path, found)
    return logs and at_own_levels(_with_facts(logs, path.name, (), path.name, found), found)


def water_under_m(mouth_m: float, water_level_m: float) -> float:
    """The depth of a water level below a mouth; 0 where the mouth is under water."""
    return max(0.0, round(mouth_m - water_level_m, 6))


def _with_facts(
    logs: Sequence[Log], table: str, given: Sequence[BoreholeFacts], file: str, found: Findings
) -> tuple[Log, ...]:
    """The logs, with the facts of the project file joined to those of the table. The two may not disagree."""
    by_name = {name_key(log.facts.name): log for log in logs}
    seen = set()
    for facts in given:
        key, name = name_key(facts.name), quoted(facts.name)
        if key in seen:
            found.problems.append(message("project_value_twice", file=file, key="soil.boreholes", value=name))
        elif log := by_name.get(key):
            by_name[key] = replace(log, facts=_joined(log.facts, facts, file, found))
        else:
            near = suggestion(facts.name, [log.facts.name for log in logs])
            found.problems.append(
                message("borehole_unknown", file=file, key="soil.boreholes", name=name, suggestion=near)
            )
        seen.add(key)
    for key, log in by_name.items():
        _check(log, f"{file}, soil.boreholes" if key in seen else table, found)
    return tuple(by_name.values())


def boreholes_of(logs: Sequence[Log], soil: Soil, ground_level_m: float) -> tuple[Borehole, ...]:
    """A borehole with no level of its own is at the ground level; one with no water has the site's water level."""
    boreholes = []
    for log in logs:
        facts = log.facts
        mouth_m = ground_level_m if facts.mouth_m is None else facts.mouth_m
        water_m = math.inf if facts.dry else facts.water_depth_m
        if water_m is None and soil.water_depth_m is not None:
            water_m = water_under_m(mouth_m, ground_level_m - soil.water_depth_m)
        at_m = None if facts.x_m is None or facts.y_m is None else (facts.x_m, facts.y_m)
        boreholes.append(Borehole(facts.name, mouth_m, log.readings, at_m, water_m, log.end))
    return tuple(boreholes)


def _joined(table: BoreholeFacts, project: BoreholeFacts, file: str, found: Findings) -> BoreholeFacts:
    values: dict[str, float | bool] = {"dry": table.dry or project.dry}
    for key in ("x_m", "y_m", "mouth_m", "water_depth_m"):
        old, new = getattr(table, key), getattr(project, key)
        if old is not None and new is not None and abs(old - new) > _SAME_M:
            found.problems.append(
                message("borehole_facts_differ", file=file, borehole=table.name, key=key, project=new, table=old)
            )
        elif new is not None:
            values[key] = new
    return table.model_copy(update=values)


def _check(log: Log, at: str, found: Findings) -> None:
    facts = log.facts
    if (facts.x_m is None) != (facts.y_m is None):
        found.problems.append(message("borehole_half_position", at=at, borehole=facts.name))
    if facts.water_depth_m is None:
        return
    if facts.dry:
        found.problems.append(message("borehole_dry_and_wet", at=at, borehole=facts.name, water_m=facts.water_depth_m))
    elif facts.water_depth_m > (last_m := log.readings[-1].depth_m) + 1:
        found.warnings.append(
            message("borehole_water_below_log", borehole=facts.name, water_m=facts.water_depth_m, last_m=last_m)
        )
