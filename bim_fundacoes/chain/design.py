"""The main job: propose a layout, size it, verify it, and choose again without whatever failed."""

from collections.abc import Callable
from dataclasses import replace

from bim_fundacoes.chain.sizing import sized
from bim_fundacoes.chain.strikes import Strikes
from bim_fundacoes.chain.verify import pile_designs, tied_checks, verified
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.assemble import Assembly
from bim_fundacoes.layout.candidates import Pool
from bim_fundacoes.layout.choice import Chooser
from bim_fundacoes.layout.ground import Ground
from bim_fundacoes.layout.load_path import load_path
from bim_fundacoes.layout.proposal import Scheme
from bim_fundacoes.layout.ties import with_ties
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.site import Column, Site

_ROUNDS = 60
_PILE_CODES = ("pile_load", "pile_tension")
_BLOCKERS = ("soil", "strap", "partner", "tension", "struts", "divisa", "conflict", "load")  # the most telling first


def design(site: Site, progress: Callable[[Message], None] | None = None) -> Design:
    """The cheapest verified foundation that the search finds. `progress` is told of each stage as it starts.

    A column that cannot be founded has a failed check that says why, and the rest is designed without it.
    """
    tell = progress or (lambda stage: None)
    tell(message("stage_candidates", count=len(site.columns)))
    ground = Ground(Piling(site))
    pool, strikes = Pool(ground), Strikes()
    chooser = Chooser(pool.candidates)
    for turn in range(1, _ROUNDS + 1):
        tell(message("stage_choice", count=len(pool.candidates) - len(strikes.candidates), turn=turn))
        scheme = Scheme(chooser.choose(strikes.candidates))
        while (left := _unfounded(site, scheme)) and pool.widen(left, scheme):
            chooser = Chooser(pool.candidates)
            scheme = Scheme(chooser.choose(strikes.candidates))
        assembly = Assembly(ground, with_ties(ground, scheme, strikes.ties))
        geometry = assembly.geometry()
        if turn < _ROUNDS and strikes.add(
            _early_failures(ground.piling, geometry), assembly, geometry, pool.candidates
        ):
            continue
        tell(message("stage_elements", caps=len(geometry.caps), beams=len(geometry.beams)))
        geometry = sized(assembly)
        result = verified(ground.piling, geometry)
        if not strikes.add(result.failures, assembly, geometry, pool.candidates):
            break
    offered = {name for each in pool.candidates if each not in strikes.candidates for name in each.names}
    checks = (
        replace(check, reason=_why(ground, strikes, check.element, offered))
        if check.code == "column_founded" and not check.ok
        else check
        for check in result.checks
    )
    return replace(result, checks=tuple(checks))


def _unfounded(site: Site, scheme: Scheme) -> list[Column]:
    founded = {name for each in scheme.candidates for name in each.names}
    return [column for column in site.columns if column.name not in founded]


def _early_failures(piling: Piling, geometry: Geometry) -> list[Check]:
    """Those that need no bars, at the estimated sizes."""
    service = load_path(piling.site, geometry, design=False)
    if untied := [check for check in tied_checks(service) if not check.ok]:
        return untied
    piles = pile_designs(piling, service, load_path(piling.site, geometry, design=True))
    return [check for each in piles for check in each.checks if check.code in _PILE_CODES and not check.ok]


def _why(ground: Ground, strikes: Strikes, name: str, offered: set[str]) -> Message:
    """The rule that left a column without a foundation, and what would free it."""
    if check := strikes.causes.get(name):
        title = message(f"check_{check.code}")
        return message(
            "unfounded_check", name, check=title, demand=check.demand, capacity=check.capacity, unit=check.unit
        )
    if name in offered:
        return message("unfounded_conflict", name)
    blocked = ground.blocked[name]
    reasons = [each for each in _BLOCKERS if blocked[each] and (each != "partner" or blocked["divisa"])]
    return message(f"unfounded_{reasons[0] if reasons else 'load'}", name)
