"""From a project, or from a model alone, to the foundations that are drawn in it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import ifcopenshell
import numpy as np

from bim_fundacoes.model.drawn import Drawn
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.site import Column, Load, Site
from bim_fundacoes.model.verdict import Place
from bim_fundacoes.read.drawn.arrangement import Arrangement
from bim_fundacoes.read.drawn.bars import read_steel
from bim_fundacoes.read.drawn.beams import bodiless_beam
from bim_fundacoes.read.drawn.items import Items
from bim_fundacoes.read.drawn.recognition import Finder, ceiling_m
from bim_fundacoes.read.drawn.solids import Solid
from bim_fundacoes.read.drawn.stale import stale_properties
from bim_fundacoes.read.findings import Findings, listed, refusal
from bim_fundacoes.read.ifc.founded import list_columns
from bim_fundacoes.read.ifc.grids import replace_grid_placements
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.marks import mark_of
from bim_fundacoes.read.ifc.opening import open_model, refusing_damage
from bim_fundacoes.read.project import Project, is_project, read_project
from bim_fundacoes.read.site import site_of

_COLUMN_BOX_M = 1.0  # how much of a column its place shows
_OF_A_DESIGN = "ifc_has_foundations"  # a warning that has no sense here


def read_drawn(project_or_ifc: Path, model: Path | None = None) -> Drawn:
    """`model` takes the place of a project's own; one with no columns has only the foundations of the project's.

    Raises InputError, also for a model with no foundations.
    """
    found = Findings()
    parts = read_project(project_or_ifc, found) if model or is_project(project_or_ifc) else None
    path = (model or parts.model) if parts else project_or_ifc
    if path is None:
        raise InputError([*found.problems, message("drawn_no_model", file=parts.file.name if parts else "")])
    try:
        file = open_model(path, found)
    except InputError as error:
        raise InputError([*found.problems, *error.problems]) from None
    with refusing_damage(path.name):
        replace_grid_placements(file)
        items = Items(file)
        finder = Finder(file, items)
        column_piles = finder.piles_among_columns()
    guids = tuple(each.place.guid for each in column_piles)
    site = _site(parts, path, file, guids, found) if parts else None
    columns = site.columns if site else _bare_columns(file, path.name, guids, found)
    with refusing_damage(path.name):
        solids = finder.recognise(columns, column_piles)
        hidden = {each: bodiless_beam(each, items) for each in solids.bodiless}
        beams = sorted([*solids.beams, *filter(None, hidden.values())], key=lambda each: each.element.id())
        solids = replace(solids, beams=tuple(beams))
        if unread := [str(each.Name or each.GlobalId) for each, beam in hidden.items() if beam is None]:
            found.not_checked.append(message("drawn_no_body", names=listed(unread)))
        if not (every := (*solids.piles, *solids.blocks, *solids.beams)):
            raise refusal("drawn_nothing", file=path.name, count=len(columns))
        labels = [mark_of(each.element, "Name" if each.said else None) or each.element.is_a() for each in every]
        names = dict(zip(every, _distinct(labels, [each.name for each in columns]), strict=True))
        arranged = Arrangement(solids, names, columns, site, items)
        geometry = arranged.geometry
        steel = read_steel(file, items, geometry, ceiling_m(columns)) if site else {}
        stale = list(stale_properties(geometry, {name: each.said for each, name in names.items()}))
    return Drawn(
        site=site,
        columns=columns,
        geometry=geometry,
        places=_places(columns, names),
        steel=steel,
        unmodelled=tuple(arranged.unmodelled),
        warnings=tuple(dict.fromkeys(each for each in (*found.warnings, *stale) if each.code != _OF_A_DESIGN)),
        not_checked=tuple(dict.fromkeys(found.not_checked)),
    )


def _site(parts: Project, path: Path, file: ifcopenshell.file, piles: tuple[str, ...], found: Findings) -> Site:
    if parts.model and len(file.by_type("IfcColumn")) > len(piles):
        rules = parts.columns and parts.columns.model_copy(update={"exclude": (*parts.columns.exclude, *piles)})
        parts = replace(parts, model=path, columns=rules)
    return replace(site_of(parts, found), warnings=())


def _bare_columns(file: ifcopenshell.file, name: str, piles: tuple[str, ...], found: Findings) -> tuple[Column, ...]:
    """Those that need a foundation, each under a load of nothing."""
    sections = list_columns(file, name, Columns(exclude=piles), None, found).founded
    if found.problems:
        raise InputError(found.problems)
    none, names = (Load("", 0.0),), _distinct([each.mark or each.guid for each in sections], ())
    return tuple(
        Column(own, each.guid, each.x_m, each.y_m, each.base_m, each.outline_m, none, none)
        for own, each in zip(names, sections, strict=True)
    )


def _distinct(labels: Sequence[str], taken: Iterable[str]) -> list[str]:
    """A name that is in use gets a number: E1, E1 (2), E1 (3)."""
    used = set(taken)
    reserved, names, counts = used | set(labels), [], dict.fromkeys(labels, 1)
    for label in labels:
        name = label
        while name in (used if name == label else reserved):
            counts[label] += 1
            name = f"{label} ({counts[label]})"
        used.add(name)
        names.append(name)
    return names


def _places(columns: Sequence[Column], names: dict[Solid, str]) -> dict[str, Place]:
    places = {name: solid.place for solid, name in names.items()}
    for column in columns:
        (x0, y0), (x1, y1) = (f(column.outline_m, axis=0).tolist() for f in (np.min, np.max))
        places[column.name] = Place(column.guid, (x0, y0, column.base_m), (x1, y1, column.base_m + _COLUMN_BOX_M))
    return places
