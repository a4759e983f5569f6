"""From any geometry to a design: its reactions, bars, checks and cost. Nothing that a search believed is used."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bim_fundacoes.chain.carriers import SLIGHT_KN, concrete_not_checked, design_beams, extended_columns
from bim_fundacoes.chain.consistency import centred, geometry_problems
from bim_fundacoes.chain.controls import load_tests, site_warnings, type_checks
from bim_fundacoes.chain.costing import cost_of, price_warnings
from bim_fundacoes.chain.footings.verify import verified_footings
from bim_fundacoes.chain.ground_checks import ground_checks
from bim_fundacoes.chain.raked_checks import raked_findings
from bim_fundacoes.chain.revising.history import revised
from bim_fundacoes.elements.collars.joint import design_collared
from bim_fundacoes.elements.fitting.joints import joint_checks
from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.elements.loaded_piles import LoadedPiles
from bim_fundacoes.elements.pile import design_piles
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.settlement.site import Settled
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.layout.head_loads import loaded_piles
from bim_fundacoes.layout.holding import LEAST_RESTRAINT
from bim_fundacoes.layout.load_path import LoadPath, load_path
from bim_fundacoes.layout.relief import relief_findings
from bim_fundacoes.layout.rules import crossings, site_checks
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Design, Element
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.site import Site


def verify(site: Site, geometry: Geometry) -> Design:
    """Reinforces and checks the concrete of `geometry` under the loads of `site`; it changes no size.

    Raises InputError when the geometry's parts do not fit together, such as a pile that names no cap.
    """
    if problems := geometry_problems(site, geometry):
        raise InputError(problems)
    if geometry.footings:
        return revised(site, verified_footings(Subsoil(site), geometry))
    return revised(site, verified(Piling(site), centred(geometry)))


def verified(piling: Piling, geometry: Geometry) -> Design:
    """`verify`, for a geometry known to be consistent."""
    site, prices = piling.site, piling.site.settings.prices
    service, factored = load_path(piling, geometry, design=False), load_path(piling, geometry, design=True)
    factored.join()
    groups = pile_groups(service, factored)
    alike = (part for group in groups.values() for part in _by_length(group, piling))
    by_name = {each.element.name: each for part in alike for each in design_piles(part, piling)}
    pile_designs = [by_name[pile.name] for pile in geometry.piles]
    blocks = [
        design_collared(cap.plan, cap.loaded(site.settings), geometry.collars, cap.cases.columns)
        for cap in factored.caps.values()
    ]
    cap_designs, collar_designs = [cap for cap, _ in blocks], [collar for _, own in blocks for collar in own]
    beam_designs = list(design_beams(geometry, factored.beams))
    ground = ground_checks(piling, service, factored, groups)
    found: list[Verified[Element] | Settled] = [*pile_designs, *cap_designs, *collar_designs, *beam_designs, ground]
    collars = tuple(each.element for each in collar_designs)
    piles, beams = tuple(each.element for each in pile_designs), tuple(each.element for each in beam_designs)
    caps = tuple(replace(each.element, settlement=ground.by_cap.get(each.element.name)) for each in cap_designs)
    tests = load_tests(piling, piles)
    checks = [*site_checks(piling, geometry), *type_checks(piling, piles), *tied_checks(service)]
    checks += [check for each in found for check in each.checks]
    checks += [check for cap in factored.caps.values() for check in cap.joint_checks()]
    warnings = [*site.warnings, *site_warnings(site, piles), *(w for each in found for w in each.warnings)]
    warnings += [*crossings(geometry), *extended_columns(site, geometry), *price_warnings(piles, tests, prices)]
    raked_checks, raked_warnings = raked_findings(piling, service, piles)
    relief_checks, relief_warnings = relief_findings(service, factored, piles)
    checks += [*raked_checks, *relief_checks, *joint_checks(caps, beams)]
    warnings += [*raked_warnings, *relief_warnings]
    not_checked = [*site.not_checked, *(n for each in found for n in each.not_checked), *_not_checked(site, factored)]
    return Design(
        site=site,
        piles=piles,
        caps=caps,
        beams=beams,
        checks=tuple(checks),
        not_checked=tuple(dict.fromkeys(not_checked)),
        warnings=tuple(dict.fromkeys(warnings)),
        cost=cost_of([*piles, *caps, *collars, *beams], tests, prices),
        load_tests=tests,
        collars=collars,
    )


def pile_groups(service: LoadPath, factored: LoadPath) -> dict[str, LoadedPiles]:
    """The piles of each cap, by its name."""
    return {name: loaded_piles(cap, factored.caps[name]) for name, cap in service.caps.items()}


def _by_length(group: LoadedPiles, piling: Piling) -> Iterator[LoadedPiles]:
    """Piles of one cap that start or end at different levels share its load as equals, but not their capacity."""
    levels = [(pile.cutoff_m, pile.length_m) for pile in group.plans]
    if group.built or len(set(levels)) == 1:
        yield group
        return
    for level in dict.fromkeys(levels):
        own = [k for k, each in enumerate(levels) if each == level]
        service, design = (
            replace(loads, least_kn=loads.least_kn[:, own], largest_kn=loads.largest_kn[:, own])
            for loads in (group.service, group.design)
        )
        plans = tuple(group.plans[k] for k in own)
        yield replace(group, plans=plans, size=piling.size_of(plans[0]), service=service, design=design)


def tied_checks(path: LoadPath) -> Iterator[Check]:
    """One pile is tied two ways, and a row across its line."""
    for name, restraint in path.restraints.items():
        checks = Checklist(name)
        checks.add("cap_tied", (LEAST_RESTRAINT, restraint), "", "NBR 6122:2019, 8.5.6", "t,min ≤ t")
        yield from checks.checks


def _not_checked(site: Site, path: LoadPath) -> Iterator[Message]:
    yield from concrete_not_checked(site, path.beams)
    if any(len(cap.piles) == 1 and np.abs(cap.shears[:, 2]).max() > SLIGHT_KN for cap in path.caps.values()):
        yield message("pile_torsion")
