"""What the `capacity` command is asked: the ground of an SPT table or of a project, and one pile in it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_args

from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.pile_settings import Method, Piles
from bim_fundacoes.model.pile_size import SAME_M, CataloguePile, PileSize, PileType, Shape
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Site
from bim_fundacoes.model.soil_settings import Soil
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal, suggestion
from bim_fundacoes.read.names import folded, squeezed
from bim_fundacoes.read.numbers import small_number
from bim_fundacoes.read.piles import words
from bim_fundacoes.read.piles.offer import with_catalogues
from bim_fundacoes.read.piles.sizes import impossible, lacking, name_of
from bim_fundacoes.read.project import is_project, read_settings
from bim_fundacoes.read.regions import with_regions
from bim_fundacoes.read.spt.boreholes import boreholes_of, project_logs, table_logs, water_under_m
from bim_fundacoes.read.spt.ground import note_ground
from bim_fundacoes.read.spt.table import Log

_RANGES = {"diameter": (0.1, 2.5, "m"), "cutoff": (0, 60, "m"), "water": (0, 200, "m"), "load": (10, 100_000, "kN")}


@dataclass(frozen=True, kw_only=True)
class Request:
    """The command's options, as they were typed."""

    source: Path
    type: str
    diameter: str
    shape: str | None = None
    catalogue: str | None = None
    variant: str | None = None
    load: str | None = None
    cutoff: str | None = None
    water: str | None = None
    methods: str | None = None
    region: str | None = None


@dataclass(frozen=True)
class Study:
    """A site with no columns, whose settings offer only `size`. `cutoff_m` is a level."""

    site: Site
    size: PileSize
    cutoff_m: float


def read_study(request: Request) -> Study:
    """Raises InputError with the faults of all the options, or else with those of the files."""
    found = Findings()
    kind, shape, methods = _type(request.type, found), _shape(request.shape, found), _methods(request.methods, found)
    numbers = {name: _number(name, getattr(request, name), found) for name in _RANGES}
    if kind is None or numbers["diameter"] is None or found.problems:
        raise InputError(found.problems)
    site = _in_region(_ground(request.source, kind, found), request.region, found)
    if (water_m := numbers["water"]) is not None:
        site = _with_water(site, water_m)
    piles = site.settings.piles
    if request.catalogue:
        asked = Piles(types=(kind,), catalogues=(request.catalogue,))
        asked = with_catalogues(asked, lambda name: Path(name).expanduser(), "--catalogue", found)
        rows: Sequence[CataloguePile] = asked.sections
    else:
        rows = _offered(piles)
    site = found.closing(site)
    plain = PileSize(type=kind, diameter_m=numbers["diameter"], shape=shape or "circle")
    size = _size(plain, [row for row in rows if row.type == kind], request, found)
    if numbers["load"]:
        size = CataloguePile(**size.model_dump(exclude={"load_kn"}), load_kn=numbers["load"])
    offer = {"types": (kind,), "diameters_m": (size.diameter_m,), "given": (), "catalogues": ()}
    sections = (size,) if isinstance(size, CataloguePile) else ()
    piles = piles.model_copy(update={**offer, "sections": sections, "methods": methods or piles.methods})
    site = found.closing(replace(site, settings=site.settings.model_copy(update={"piles": piles})))
    return Study(site, size, site.ground_level_m - (numbers["cutoff"] or 0.0))


def _unknown(option: str, text: str, choices: Sequence[str], found: Findings) -> None:
    near = suggestion(text, choices, squeezed)
    found.problems.append(message("option_unknown_word", option=option, value=quoted(text), suggestion=near))


def _type(text: str, found: Findings) -> PileType | None:
    if (kind := words.pile_type(text)) is None:
        _unknown("type", text, get_args(PileType), found)
    return kind


def _shape(text: str | None, found: Findings) -> Shape | None:
    if text is not None and words.shape(text) not in ("circle", "square"):
        _unknown("shape", text, ("circle", "square"), found)
    return words.shape(text or "")


def _methods(text: str | None, found: Findings) -> tuple[Method, ...]:
    known: dict[str, Method] = {squeezed(method): method for method in get_args(Method)}
    names = [] if text is None else text.split(",")
    for name in names:
        if squeezed(name) not in known:
            _unknown("methods", name, list(known.values()), found)
    return tuple(dict.fromkeys(known[squeezed(name)] for name in names if squeezed(name) in known))


def _number(option: str, text: str | None, found: Findings) -> float | None:
    """With either decimal mark. A load of `1.200` is below the range, and so is never misread."""
    if text is None:
        return None
    least, most, unit = _RANGES[option]
    if (value := small_number(text.strip())) is None or not least <= value <= most:
        found.problems.append(
            message("option_bad_number", option=option, value=quoted(text), least=least, most=most, unit=unit)
        )
        return None
    return value


def _ground(source: Path, kind: PileType, found: Findings) -> Site:
    if is_project(source):
        parts = read_settings(source, kind, found)
        file, settings, logs = parts.file.name, parts.settings, project_logs(parts, found)
        if logs == ():
            found.problems.append(message("study_no_logs", file=file))
    else:
        file, settings, logs = source.name, Settings(), table_logs(source, found)
    if not settings or not logs:
        raise InputError(dict.fromkeys(found.problems))
    level_m = _ground_level_m(settings.soil, logs, found)
    site = Site(source.name, (), boreholes_of(logs, settings.soil, level_m), level_m, None, settings)
    site = with_regions(site, (), file, found)
    note_ground(site, found)
    return site


def _ground_level_m(soil: Soil, logs: Sequence[Log], found: Findings) -> float:
    """With no columns to go by, it is the lowest mouth, so that a pile cut off there is in the ground at every one."""
    if soil.ground_level_m is not None:
        return soil.ground_level_m
    if not (mouths_m := [log.facts.mouth_m for log in logs if log.facts.mouth_m is not None]):
        return 0.0
    if lacking_one := [log.facts.name for log in logs if log.facts.mouth_m is None]:
        found.problems.append(message("study_mouths_missing", names=listed(lacking_one)))
    found.warnings.append(message("study_ground_at_mouth", level_m=min(mouths_m)))
    return min(mouths_m)


def _in_region(site: Site, name: str | None, found: Findings) -> Site:
    """The site as a column of that region sees it; with no name, as one that is in no region does."""
    soil, boreholes = site.settings.soil, site.boreholes
    names = [region.name for region in soil.regions]
    own: dict[str, object] = {"regions": (), "reach_m": None}
    if region := next((each for each in soil.regions if folded(each.name) == folded(name or "")), None):
        boreholes = tuple(each for each in boreholes if each.name in region.boreholes)
        own |= {key: value for key in ("surcharge_kpa", "rock") if (value := getattr(region, key)) is not None}
    elif name is not None and not found.problems:
        _unknown("region", name, names, found)
    elif names:
        found.warnings.append(message("study_regions_ignored", names=listed(names)))
    settings = site.settings.model_copy(update={"soil": soil.model_copy(update=own)})
    return replace(site, boreholes=boreholes, settings=settings)


def _with_water(site: Site, depth_m: float) -> Site:
    """One water level, in place of each borehole's own."""
    soil = site.settings.soil.model_copy(update={"water_depth_m": depth_m})
    boreholes = tuple(
        replace(each, water_m=water_under_m(each.mouth_m, site.ground_level_m - depth_m)) for each in site.boreholes
    )
    return replace(site, boreholes=boreholes, settings=site.settings.model_copy(update={"soil": soil}))


def _offered(piles: Piles) -> Sequence[CataloguePile]:
    """A given pile lends its section and its load, and the logs decide its length. Of one size, the strongest."""
    given = {
        (each.type, each.variant, each.diameter_m): CataloguePile(
            **each.model_dump(include=set(PileSize.model_fields)), load_kn=each.allowable_kn
        )
        for each in sorted(piles.given, key=lambda each: each.allowable_kn)
    }
    return tuple(given.values()) or piles.sections


def _size(plain: PileSize, rows: Sequence[CataloguePile], request: Request, found: Findings) -> PileSize:
    """The row that the options point to; else the plain section, unless a row was asked for."""
    matches = [
        row
        for row in rows
        if abs(row.diameter_m - plain.diameter_m) < SAME_M
        and (request.shape is None or row.shape == plain.shape)
        and (request.variant is None or squeezed(row.variant) == squeezed(request.variant))
    ]
    if len(matches) > 1:
        raise refusal("study_which_variant", pile=name_of(plain), names=listed([quoted(e.variant) for e in matches]))
    if matches:
        return matches[0]
    sizes = ", ".join(f"{row.diameter_m:g} {row.variant}".strip() for row in rows) or "-"
    if request.catalogue or request.variant is not None:
        pile = name_of(plain.model_copy(update={"variant": request.variant or ""}))
        raise refusal("study_no_such_row", pile=pile, sizes=sizes)
    if lacking(plain):
        raise refusal("study_needs_section", pile=name_of(plain))
    found.problems += impossible(plain, "--shape")
    if rows:
        found.warnings.append(message("study_plain_size", pile=name_of(plain), sizes=sizes))
    return plain
