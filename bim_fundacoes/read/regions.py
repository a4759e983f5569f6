"""The regions of `[[soil.regions]]`, with their boreholes and columns under the names that the design uses."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from shapely import MultiPoint

from bim_fundacoes.elements.zones import Zones
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Borehole, Column, Site
from bim_fundacoes.model.soil_settings import Region, Soil
from bim_fundacoes.read.findings import Findings, listed, quoted, suggestion
from bim_fundacoes.read.lot.boundary import extent, read_boundary
from bim_fundacoes.read.names import folded, name_key


def with_regions(site: Site, columns: Sequence[Column], file: str, found: Findings) -> Site:
    """The site with its sound regions. With no `columns`, as when they are at fault, who is in them is not checked."""
    soil, before = site.settings.soil, len(found.problems)
    soil = soil.model_copy(update={"regions": _resolved(soil.regions, site.boreholes, columns, file, found)})
    site = replace(site, settings=site.settings.model_copy(update={"soil": soil}))
    if columns and (soil.regions or soil.reach_m) and len(found.problems) == before:
        _check_members(site, file, found)
    return site


def _resolved(
    regions: Sequence[Region], boreholes: Sequence[Borehole], columns: Sequence[Column], file: str, found: Findings
) -> tuple[Region, ...]:
    names = [folded(region.name) for region in regions]
    found.problems += [
        message("project_value_twice", file=file, key="soil.regions", value=quoted(region.name))
        for place, region in enumerate(regions)
        if names.index(names[place]) < place
    ]
    logs = {name_key(each.name): each.name for each in boreholes}
    sound = []
    for place, region in enumerate(regions, 1):
        before, key = len(found.problems), f"soil.regions[{place}]"
        own = {"boreholes": _known(region.boreholes, logs, "borehole_unknown", file, f"{key}.boreholes", found)}
        if columns:
            own["columns"] = known_columns(region.columns, columns, file, key, found)
        with found.carrying_on():
            if region.boundary:
                read_boundary(region.boundary, file, f"{key}.boundary")
        if len(found.problems) == before:
            sound.append(region.model_copy(update=own))
    return tuple(sound)


def known_columns(
    written: Sequence[str], columns: Sequence[Column], file: str, table: str, found: Findings, key: str = "columns"
) -> tuple[str, ...]:
    """The names that the design uses for those in a table's `key`; any other is a problem."""
    marks = {mark: each.name for each in columns for mark in (name_key(each.name), each.guid)}
    return _known(written, marks, "region_column_unknown", file, f"{table}.{key}", found)


def _known(
    written: Sequence[str], names: Mapping[str, str], code: str, file: str, key: str, found: Findings
) -> tuple[str, ...]:
    known = []
    for name in written:
        if match := names.get(name) or names.get(name_key(name)):
            known.append(match)
        else:
            near = suggestion(name, list(dict.fromkeys(names.values())))
            found.problems.append(message(code, file=file, key=key, name=quoted(name), suggestion=near))
    return tuple(dict.fromkeys(known))


def _check_members(site: Site, file: str, found: Findings) -> None:
    """A region with no column, a column in several or in none, and a borehole that no foundation would use."""
    soil = site.settings.soil
    homes: dict[str, list[Region]] = {column.name: [] for column in site.columns}
    for region in soil.regions:
        if not (members := _members(site, region)):
            building = MultiPoint([(column.x_m, column.y_m) for column in site.columns])
            found.problems.append(message("region_empty", file=file, region=region.name, columns=extent([building])))
        for name in members:
            homes[name].append(region)
    _check_shared(homes, file, found)
    if soil.regions and (outside := [name for name, regions in homes.items() if not regions]):
        found.warnings.append(message("region_columns_outside", names=listed(outside)))
    zones = Zones(site, tuple(Profile(each, site.settings.piles.reading_covers) for each in site.boreholes))
    used = {log.name for column in site.columns for log in zones.under([column]).logs}
    if unused := [each.name for each in site.boreholes if each.name not in used]:
        found.warnings.append(message("boreholes_unused", names=listed(unused)))


def _members(site: Site, region: Region) -> list[str]:
    """The columns that the design will take to be in it."""
    alone = site.settings.model_copy(update={"soil": Soil(regions=(region,))})
    zones = Zones(replace(site, settings=alone), ())
    return [column.name for column in site.columns if zones.under([column]).name]


def _check_shared(homes: Mapping[str, Sequence[Region]], file: str, found: Findings) -> None:
    """Naming a column twice is a slip. Outlines may meet on a line of columns, which then take the worse ground."""
    shared = defaultdict(list)
    for name, regions in homes.items():
        if len(naming := [region.name for region in regions if name in region.columns]) > 1:
            found.problems.append(message("region_column_twice", name, file=file, regions=", ".join(naming)))
        elif len(regions) > 1:
            shared[", ".join(region.name for region in regions)].append(name)
    found.warnings += [message("regions_overlap", regions=key, names=listed(names)) for key, names in shared.items()]
