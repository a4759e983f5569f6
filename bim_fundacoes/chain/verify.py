"""From any geometry to a design: its reactions, bars, checks and cost. Nothing that a search believed is used."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import shapely
from shapely import Polygon, STRtree

from bim_fundacoes.chain.consistency import centred, geometry_problems
from bim_fundacoes.elements.beam import design_beam
from bim_fundacoes.elements.cap import design_cap
from bim_fundacoes.elements.pile import design_pile
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.seat import is_thin
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.layout.cap_loads import LEAST_RESTRAINT
from bim_fundacoes.layout.load_path import LoadPath, load_path
from bim_fundacoes.layout.rules import crossings, site_checks
from bim_fundacoes.methods.cost import concrete_cost, pile_cost, steel_cost
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Beam, Cap, Cost, Design, Pile
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.plane import as_outline, largest_part
from bim_fundacoes.model.settings import Prices
from bim_fundacoes.model.site import Site

_SLIVER_M = 0.001
_NOT_CHECKED = ("starters_assumed", "bar_clashes")


def verify(site: Site, geometry: Geometry) -> Design:
    """Reinforces and checks the concrete of `geometry` under the loads of `site`; it changes no size.

    Raises InputError when the geometry's parts do not fit together, such as a pile that names no cap.
    """
    if problems := geometry_problems(site, geometry):
        raise InputError(problems)
    return verified(Piling(site), centred(geometry))


def verified(piling: Piling, geometry: Geometry) -> Design:
    """`verify`, for a geometry known to be consistent."""
    site = piling.site
    service, factored = load_path(site, geometry, design=False), load_path(site, geometry, design=True)
    by_name = {each.element.name: each for each in pile_designs(piling, service, factored)}
    piles = [by_name[pile.name] for pile in geometry.piles]
    caps = [design_cap(cap.plan, cap.loaded(site.settings)) for cap in factored.caps.values()]
    beams = list(_beam_designs(geometry, factored))
    everything: list[Verified[Pile | Cap | Beam]] = [*piles, *caps, *beams]
    checks = [*site_checks(piling, geometry), *tied_checks(service), *(c for each in everything for c in each.checks)]
    checks += [check for cap in factored.caps.values() for check in cap.joint_checks()]
    warnings = [*site.warnings, *(w for each in everything for w in each.warnings)]
    not_checked = [*site.not_checked, *(n for each in everything for n in each.not_checked)]
    elements = [each.element for each in everything]
    return Design(
        site=site,
        piles=tuple(each.element for each in piles),
        caps=tuple(each.element for each in caps),
        beams=tuple(each.element for each in beams),
        checks=tuple(checks),
        not_checked=tuple(dict.fromkeys([*not_checked, *_not_checked(site, geometry)])),
        warnings=tuple(dict.fromkeys([*warnings, *crossings(geometry), *_extended_columns(site, geometry)])),
        cost=_cost(elements, site.settings.prices),
    )


def pile_designs(piling: Piling, service: LoadPath, factored: LoadPath) -> Iterator[Verified[Pile]]:
    """Every pile, cap by cap."""
    for name, cap in service.caps.items():
        for plan, in_service, design in zip(cap.piles, cap.pile_loads(), factored.caps[name].pile_loads(), strict=True):
            yield design_pile(plan, piling=piling, service=in_service, design=design, cap_height_m=cap.plan.height_m)


def tied_checks(path: LoadPath) -> Iterator[Check]:
    """One pile is tied two ways, and a row across its line."""
    for name, restraint in path.restraints.items():
        checks = Checklist(name)
        formula = "0.5 ≤ min √Σ cos²(beam, free direction)"
        checks.add("cap_tied", (LEAST_RESTRAINT, restraint), "", "NBR 6122:2019, 8.5.6", formula)
        yield from checks.checks


def _beam_designs(geometry: Geometry, path: LoadPath) -> Iterator[Verified[Beam]]:
    shapes = [Polygon(each.outline_m) for each in geometry.carriers]
    tree = STRtree(shapes)
    for k, plan in enumerate(geometry.beams, len(geometry.caps)):
        earlier = shapely.union_all([shapes[j] for j in sorted(tree.query(shapes[k], "intersects")) if j < k])
        parts = [part for part in shapely.get_parts(shapes[k] - earlier) if part.area > _SLIVER_M * part.length]
        joints = earlier.buffer(1e-5)
        yield design_beam(
            plan,
            path.beams[plan.name].loaded(),
            parts_m=tuple(as_outline(largest_part(part)) for part in parts),
            sides_m=sum((part.exterior - joints).length for part in parts),
        )


def _not_checked(site: Site, geometry: Geometry) -> Iterator[Message]:
    yield from map(message, _NOT_CHECKED)
    yield from (message("base_plate", column.name) for column in site.columns if is_thin(column.outline_m))
    if geometry.beams:
        yield message("beam_cracking")
    if any(beam.heads for beam in geometry.beams) and any(column.permanent_kn is None for column in site.columns):
        yield message("least_load_assumed")


def _extended_columns(site: Site, geometry: Geometry) -> Iterator[Message]:
    bases_m = {column.name: column.base_m for column in site.columns}
    for element in geometry.carriers:
        for name in element.columns:
            if (step_m := round(bases_m[name] - element.top_m, 2)) > 0:
                yield message("column_extended", name, step_m=step_m, carrier=element.name)


def _cost(elements: Sequence[Pile | Cap | Beam], prices: Prices) -> Cost:
    parts: dict[str, float] = defaultdict(float)
    for element in elements:
        if isinstance(element, Pile):
            part, cost = "piles", pile_cost(diameter_m=element.diameter_m, length_m=element.length_m, prices=prices)
        else:
            part = f"{element.kind}_beams" if isinstance(element, Beam) else "caps"
            cost = concrete_cost(element.quantities, prices)
        parts[part] += cost
        for bar in element.bars:
            parts["starters" if bar.role == "starter" else part] += steel_cost(bar.mass_kg, prices)
    rigs = {element.type for element in elements if isinstance(element, Pile)}
    names = ("piles", "caps", "strap_beams", "tie_beams", "starters")
    return Cost(**{name: round(parts[name], 2) for name in names}, mobilisation=len(rigs) * prices.mobilisation)
