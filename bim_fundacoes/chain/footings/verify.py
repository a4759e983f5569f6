"""From any geometry on footings to a design. Nothing that a search believed is used."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from typing import TypeVar

from shapely import Polygon

from bim_fundacoes.chain.carriers import concrete_not_checked, design_beams, extended_columns
from bim_fundacoes.chain.controls import site_warnings
from bim_fundacoes.chain.costing import cost_of
from bim_fundacoes.elements.fitting.joints import joint_checks
from bim_fundacoes.elements.footings.footing import design_footing
from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.elements.footings.ground_checks import Bearing, Bedded, bearing
from bim_fundacoes.elements.footings.ground_settlement import settle_footings
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.settlement.site import Settled, listed
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.layout.footings.field import bedded
from bim_fundacoes.layout.footings.load_path import FootingPath, footing_path
from bim_fundacoes.layout.footings.loads import backfill_level_m
from bim_fundacoes.layout.footings.rules import footing_checks
from bim_fundacoes.layout.plot import centre_of_load_m
from bim_fundacoes.layout.rules import crossings, site_checks
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.methods.cost import EXCAVATION_FACTOR
from bim_fundacoes.methods.footing.stress import DEPTH_ON_SAND_M
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.design import Beam, Collar, Design, Footing, Quantities
from bim_fundacoes.model.geometry import CollarPlan, Geometry
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.settings import Concrete

_USUAL_KPA = (50.0, 600.0)  # of an allowable stress on soil (project rule)
_BASEMENT_M = 2.0  # below the ground level (project rule)
_Dug = TypeVar("_Dug", Footing, Beam)


def verified_footings(subsoil: Subsoil, geometry: Geometry) -> Design:
    """`verify`, for a geometry on footings that is known to be consistent."""
    site, settings = subsoil.site, subsoil.site.settings
    service, factored = (footing_path(subsoil, geometry, design=each) for each in (False, True))
    factored.join()
    bases = beds(subsoil, service, factored)
    bearings = {name: bearing(each, subsoil) for name, each in bases.items()}
    settled = settlements(subsoil, service, bases)
    concrete = [design_footing(each.plan, each.loaded(settings)) for each in factored.footings.values()]
    beam_designs = [_over_footing(each, factored) for each in design_beams(geometry, factored.beams)]
    footings = []
    for (name, own), made in zip(factored.footings.items(), concrete, strict=True):
        footing = replace(made.element, contact=bearings[name].contact, settlement=settled.by_cap.get(name))
        fill_m = backfill_level_m(site, own.loads.cases.columns) - footing.top_m
        footings.append(_dug(footing, Polygon(footing.outline_m).area * fill_m))
    beams = tuple(
        _dug(beam, sum(Polygon(part).area for part in beam.parts_m) * factored.beams[beam.name].fill_m)
        for beam in (each.element for each in beam_designs)
    )
    stubs = tuple(_stub(plan, settings.concrete) for plan in geometry.collars)
    rules = footing_checks(subsoil, geometry)
    checks = [*site_checks(Piling(site), geometry), *rules, *(x for each in bearings.values() for x in each.checks)]
    checks += joint_checks(footings, beams)
    warnings = [*site.warnings, *site_warnings(site, ()), *_ground_warnings(subsoil, bases, rules)]
    warnings += _shallow(subsoil, service, bases) if settings.footings.allowable_kpa is None else _given(subsoil, bases)
    not_checked = [*site.not_checked, *_not_checked(subsoil, geometry, bearings)]
    found: list[Verified[Footing | Beam] | Settled] = [*concrete, *beam_designs, settled]
    for each in found:
        checks += each.checks
        warnings += each.warnings
        not_checked += each.not_checked
    return Design(
        site=site,
        piles=(),
        caps=(),
        beams=beams,
        footings=tuple(footings),
        collars=stubs,
        checks=tuple(checks),
        not_checked=tuple(dict.fromkeys([*not_checked, *concrete_not_checked(site, factored.beams)])),
        warnings=tuple(dict.fromkeys([*warnings, *crossings(geometry), *extended_columns(site, geometry)])),
        cost=cost_of([*footings, *stubs, *beams], (), settings.prices),
    )


def beds(subsoil: Subsoil, service: FootingPath, factored: FootingPath) -> dict[str, Bedded]:
    """What each footing puts on the ground."""
    return {
        name: bedded(name, each.size_m, each.plan.bottom_m, subsoil, each.loads, factored.footings[name].loads)
        for name, each in service.footings.items()
    }


def settlements(subsoil: Subsoil, service: FootingPath, bases: Mapping[str, Bedded]) -> Settled:
    """Distortion is measured between the places where the columns stand."""
    placed = [
        (bases[name], each.plan.frame, centre_of_load_m(each.loads.cases.columns))
        for name, each in service.footings.items()
    ]
    return settle_footings(placed, subsoil)


def _over_footing(strap: Verified[Beam], factored: FootingPath) -> Verified[Beam]:
    """With its forces over the divisa footing among the values of its top steel."""
    more = numbers(**factored.beams[strap.element.name].over_footing_values())
    checks = (replace(x, values=x.values + more) if x.code == "beam_top_steel" else x for x in strap.checks)
    return replace(strap, checks=tuple(checks))


def _dug(element: _Dug, fill_m3: float) -> _Dug:
    """With the ground above it in its excavation."""
    excavation_m3 = max(element.quantities.excavation_m3 + EXCAVATION_FACTOR * fill_m3, 0.0)
    return replace(element, quantities=replace(element.quantities, excavation_m3=excavation_m3))


def _stub(plan: CollarPlan, concrete: Concrete) -> Collar:
    """Its bars are the starters and links of its support, which run through it. It stands in that support's pit."""
    section = Polygon(plan.outline_m)
    return Collar(
        **{field.name: getattr(plan, field.name) for field in fields(CollarPlan)},
        fck_mpa=concrete.fck_mpa,
        cover_m=element_cover_m(concrete),
        bars=(),
        quantities=Quantities(concrete_m3=section.area * plan.height_m, formwork_m2=section.length * plan.height_m),
    )


def _ground_warnings(subsoil: Subsoil, bases: Mapping[str, Bedded], rules: Sequence[Check]) -> Iterator[Message]:
    doubts: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name, each in bases.items():
        for doubt in subsoil.doubts(each.zone, each.level_m, each.size_m):
            doubts[doubt].append(name)
    for (code, borehole), names in doubts.items():
        yield message(code, borehole=borehole, names=listed(names))
    if any(check.code == "footing_levels" for check in rules):
        highest_m = max(each.level_m for each in bases.values())
        deeper = sorted((x for x in bases.values() if x.level_m < highest_m - 1e-4), key=lambda x: round(x.level_m, 4))
        yield message("footing_lower_first", names=listed([each.name for each in deeper]))


def _given(subsoil: Subsoil, bases: Mapping[str, Bedded]) -> Iterator[Message]:
    """What speaks against the engineer's stress, where a base is not on proved rock."""
    given_kpa, (low_kpa, high_kpa) = subsoil.rules.allowable_kpa or 0.0, _USUAL_KPA
    on_soil = [each for each in bases.values() if not subsoil.on_rock(each.zone, each.level_m)]
    if on_soil and not low_kpa <= given_kpa <= high_kpa:
        usual = {"kgf_cm2": given_kpa / 100, "low_kpa": low_kpa, "high_kpa": high_kpa}
        yield message("footing_given_unusual", given_kpa=given_kpa, **usual)
    logged = {x.name: subsoil.from_logs(x.zone, x.level_m, x.size_m) for x in on_soil if x.zone.logs}
    if unfit := {name: each.why for name, each in logged.items() if each.why}:
        why = next(iter(unfit.values()))
        yield message("footing_given_unfit", given_kpa=given_kpa, names=listed([*unfit]), why=why)
    if lower := {name: each for name, each in logged.items() if 0 < each.kpa < given_kpa}:
        least, names = min(lower.values(), key=lambda each: each.kpa), listed([*lower])
        yield message("footing_given_higher", given_kpa=given_kpa, borehole=least.borehole, kpa=least.kpa, names=names)


def _shallow(subsoil: Subsoil, service: FootingPath, bases: Mapping[str, Bedded]) -> Iterator[Message]:
    """Bases on sand with little ground beside them. Columns that start far down stand on a basement's floor."""
    names = []
    for name, base in bases.items():
        columns, surface_m = service.footings[name].loads.cases.columns, subsoil.surface_m(base.zone)
        floor_m, lowest_m = min(backfill_level_m(subsoil.site, columns), surface_m), min(x.base_m for x in columns)
        if subsoil.rules.soil_cover_m is None and subsoil.site.ground_level_m - lowest_m >= _BASEMENT_M:
            floor_m = min(floor_m, lowest_m)
        if round(floor_m - base.level_m, 3) < DEPTH_ON_SAND_M and subsoil.on_sand(base.zone, base.level_m):
            names.append(name)
    if names:
        yield message("footing_shallow_on_sand", names=listed(names), depth_m=DEPTH_ON_SAND_M)


def _not_checked(subsoil: Subsoil, geometry: Geometry, bearings: Mapping[str, Bearing]) -> Iterator[Message]:
    if sliding := [name for name, each in bearings.items() if each.may_slide]:
        yield message("footing_sliding_unknown", names=listed(sliding))
    if any(column.permanent_kn is None for column in subsoil.site.columns):
        yield message("footing_permanent_unknown")
    if subsoil.rules.allowable_kpa is None:
        yield message("footing_special_ground")
    if geometry.collars:
        yield message("footing_stubs")
