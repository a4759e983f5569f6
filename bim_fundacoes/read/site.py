"""From a project file to a Site, with every problem of every input in one error."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from bim_fundacoes.elements.kinds import ground_problems
from bim_fundacoes.elements.raking import raked_problems
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Column, Load, Site
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.loads.wind import note_wind
from bim_fundacoes.read.lot.site import with_lot
from bim_fundacoes.read.overrides import with_overrides
from bim_fundacoes.read.piles.unused import unused_settings
from bim_fundacoes.read.previous import with_previous
from bim_fundacoes.read.project import Project, read_project
from bim_fundacoes.read.regions import with_regions
from bim_fundacoes.read.sources import sources_of
from bim_fundacoes.read.spt.boreholes import boreholes_of, project_logs
from bim_fundacoes.read.spt.datum import with_map_positions
from bim_fundacoes.read.spt.ground import note_ground
from bim_fundacoes.read.spt.table import Log
from bim_fundacoes.read.structure import Structure, read_structure


def read_site(project: str | os.PathLike[str], previous: str | os.PathLike[str] | None = None) -> Site:
    """Read a `project.toml`, or the one in a folder, and the files that it names.

    `previous` is the output folder, or the result.json, of the design that this one revises.
    Raises InputError, whose `problems` are all the faults found in all of them.
    """
    found = Findings()
    return site_of(read_project(Path(project), found), found, previous)


def site_of(parts: Project, found: Findings, previous: str | os.PathLike[str] | None = None) -> Site:
    """`read_site`, for a project file that has been read."""
    logs = project_logs(parts, found)
    structure = read_structure(parts, _highest_ground_m(parts, logs or ()), found)
    ground_level_m = _ground_level_m(parts, structure, found)
    boreholes = boreholes_of(logs, parts.soil, ground_level_m) if parts.soil and logs else ()
    site = Site(parts.name, structure.columns, boreholes, ground_level_m, None, model=parts.model)
    site = with_map_positions(replace(site, survey=structure.survey, job=parts.job or site.job), logs or (), found)
    site = with_lot(site, parts, [(each.name, each.section.outline_m) for each in structure.joined], found)
    if parts.settings and parts.soil and logs is not None:
        site = _with_settings(replace(site, settings=parts.settings), structure, parts.file.name, found)
    if previous is not None:
        site = with_previous(site, Path(previous), found)
    tables = (("loads", parts.loads), ("columns", parts.columns), ("lot", parts.lot))
    site = replace(site, read_with=tuple((name, table) for name, table in tables if table))
    return replace(found.closing(site), output=parts.output or site.output, sources=sources_of(parts))


def _with_settings(site: Site, structure: Structure, file: str, found: Findings) -> Site:
    """What the settings say of the columns and the ground. Names are checked only once every column is known."""
    columns = structure.columns if structure.is_whole else ()
    site = with_overrides(with_regions(site, columns, file, found), columns, file, found)
    found.problems += ground_problems(site if site.columns else _with_stand_in(site, structure.heaviest_kn))
    if "piles" in site.settings.foundation.kinds:
        found.warnings += unused_settings(site, file)
    found.problems += raked_problems(replace(site, columns=columns), file)
    note_ground(site, found)
    note_wind(site, found)
    return site


def _highest_ground_m(parts: Project, logs: Sequence[Log]) -> float | None:
    levels_m = [parts.soil.ground_level_m if parts.soil else None, *(log.facts.mouth_m for log in logs)]
    return max((each for each in levels_m if each is not None), default=None)


def _ground_level_m(parts: Project, structure: Structure, found: Findings) -> float:
    if parts.soil and parts.soil.ground_level_m is not None:
        return parts.soil.ground_level_m
    level_m = min((each.section.base_m for each in structure.joined), default=0.0)
    found.warnings.append(message("ground_level_assumed", level_m=level_m))
    return level_m


def _with_stand_in(site: Site, heaviest_kn: float) -> Site:
    """For a run that has failed already: the heaviest load at ground level, so that the logs are still judged."""
    heaviest = (Load("", heaviest_kn),)
    return replace(site, columns=(Column("", "", 0.0, 0.0, site.ground_level_m, (), heaviest, heaviest),))
