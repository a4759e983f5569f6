"""From a project file to a Site, with every problem of every input in one error."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from shapely import Polygon

from bim_fundacoes.elements.kinds import ground_problems
from bim_fundacoes.elements.raking import raked_problems
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Column, Load, Site
from bim_fundacoes.read.findings import Findings, listed
from bim_fundacoes.read.forced_layouts import with_forced_layouts
from bim_fundacoes.read.ifc.founded import ModelColumns, read_columns
from bim_fundacoes.read.ifc.opening import open_model
from bim_fundacoes.read.join import Joined, join
from bim_fundacoes.read.loads.combined import Combined, combine
from bim_fundacoes.read.loads.records import LoadTable
from bim_fundacoes.read.loads.table import read_load_table
from bim_fundacoes.read.loads.wind import note_wind
from bim_fundacoes.read.lot.site import with_lot
from bim_fundacoes.read.piles.unused import unused_settings
from bim_fundacoes.read.project import Project, beside, read_project
from bim_fundacoes.read.regions import with_regions
from bim_fundacoes.read.spt.boreholes import boreholes_of, project_logs
from bim_fundacoes.read.spt.datum import with_map_positions
from bim_fundacoes.read.spt.ground import note_ground
from bim_fundacoes.read.spt.table import Log

_CRUSHING_MPA = 100.0  # no column carries this over its whole outline (project rule)


def read_site(project: str | os.PathLike[str]) -> Site:
    """Read a `project.toml`, or the one in a folder, and the files that it names.

    Raises InputError, whose `problems` are all the faults found in all of them.
    """
    found = Findings()
    parts = read_project(Path(project), found)
    logs = project_logs(parts, found)
    model = _model(parts, logs or (), found)
    table, loads = _loads(parts, found)
    joined = _joined(model, table, found)
    columns = _columns(joined, loads, found)
    ground_level_m = _ground_level_m(parts, joined, found)
    boreholes = boreholes_of(logs, parts.soil, ground_level_m) if parts.soil and logs else ()
    survey = model.survey if model else None
    site = Site(parts.name, columns, boreholes, ground_level_m, None, model=parts.model, survey=survey)
    site = with_map_positions(site, logs or (), found)
    site = with_lot(site, parts, [(each.name, each.section.outline_m) for each in joined], found)
    if parts.settings and parts.soil and logs is not None:
        whole = len(columns) == len(joined)  # a column with no load is not yet a Column
        site = with_regions(replace(site, settings=parts.settings), columns if whole else (), parts.file.name, found)
        site = with_forced_layouts(site, columns if whole else (), parts.file.name, found)
        found.problems += ground_problems(site if columns else _with_stand_in(site, loads))
        if "piles" in site.settings.foundation.kinds:
            found.warnings += unused_settings(site, parts.file.name)
        found.problems += raked_problems(site if whole else replace(site, columns=()), parts.file.name)
        note_ground(site, found)
        note_wind(site, found)
    return found.closing(site)


def _model(parts: Project, logs: Sequence[Log], found: Findings) -> ModelColumns | None:
    levels_m = [parts.soil.ground_level_m if parts.soil else None, *(log.facts.mouth_m for log in logs)]
    highest_m = max((each for each in levels_m if each is not None), default=None)
    with found.carrying_on():
        if parts.model and parts.columns:
            return read_columns(open_model(parts.model, found), parts.model.name, parts.columns, highest_m, found)
    return None


def _loads(parts: Project, found: Findings) -> tuple[LoadTable | None, dict[str, Combined]]:
    table = None
    with found.carrying_on():
        if parts.loads and parts.loads.file:
            table = read_load_table(beside(parts.file, parts.loads.file), found, parts.loads)
            if table.sound:
                return table, combine(table, parts.loads, found)
    return table, {}


def _joined(model: ModelColumns | None, table: LoadTable | None, found: Findings) -> list[Joined]:
    if model is None:
        return []
    return (
        join(model, table, found) if table else [Joined(each.mark or each.guid, each, None) for each in model.founded]
    )


def _columns(joined: Sequence[Joined], loads: dict[str, Combined], found: Findings) -> tuple[Column, ...]:
    columns = tuple(
        Column(
            name=each.name,
            guid=each.section.guid,
            x_m=each.section.x_m,
            y_m=each.section.y_m,
            base_m=each.section.base_m,
            outline_m=each.section.outline_m,
            loads=own.loads,
            design_loads=own.design_loads,
            permanent_kn=own.permanent_kn,
            frequent_loads=own.frequent_loads,
        )
        for each in joined
        if each.entry and (own := loads.get(each.entry.name))
    )
    largest_kn = {column: column.heaviest_kn for column in columns}
    if idle := [column.name for column, n_kn in largest_kn.items() if n_kn <= 0]:
        found.warnings.append(message("columns_not_compressed", names=listed(idle)))
    if crushed := [
        column.name
        for column, n_kn in largest_kn.items()
        if n_kn > 1000 * _CRUSHING_MPA * Polygon(column.outline_m).convex_hull.area
    ]:
        found.warnings.append(message("columns_crushed", names=listed(crushed), mpa=_CRUSHING_MPA))
    return columns


def _ground_level_m(parts: Project, joined: Sequence[Joined], found: Findings) -> float:
    if parts.soil and parts.soil.ground_level_m is not None:
        return parts.soil.ground_level_m
    level_m = min((each.section.base_m for each in joined), default=0.0)
    found.warnings.append(message("ground_level_assumed", level_m=level_m))
    return level_m


def _with_stand_in(site: Site, loads: dict[str, Combined]) -> Site:
    """For a run that has failed already: the heaviest load at ground level, so that the logs are still judged."""
    heaviest = (Load("", max((load.n_kn for own in loads.values() for load in own.loads), default=0.0)),)
    return replace(site, columns=(Column("", "", 0.0, 0.0, site.ground_level_m, (), heaviest, heaviest),))
