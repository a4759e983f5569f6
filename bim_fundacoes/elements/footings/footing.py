"""One footing under its design loads: its profile, its checks and its bars."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from bim_fundacoes.elements.fitting.body import Body
from bim_fundacoes.elements.fitting.fit import fitted
from bim_fundacoes.elements.footings.bars import footing_bars
from bim_fundacoes.elements.footings.checks import least_height_m, load_checks, profile_checks
from bim_fundacoes.elements.footings.estimate import estimated
from bim_fundacoes.elements.footings.forces import Forces
from bim_fundacoes.elements.footings.links import check_links, exposed_levels_m
from bim_fundacoes.elements.footings.loaded import LoadedFooting, Profile
from bim_fundacoes.elements.footings.solid import HEIGHT_STEP_M, footing_quantities, level_profile, sloped_profile
from bim_fundacoes.elements.footings.steel import Steel
from bim_fundacoes.elements.starters import starter_depth_m
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.methods.footing.regions import base_corners_m
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.design import Footing
from bim_fundacoes.model.geometry import FootingPlan
from bim_fundacoes.model.plane import as_outline, round_down, round_up

__all__ = ["design_footing", "estimated", "footing_quantities", "sized_profile"]

_LEAST_MESH_M = 0.02
_NOT_THE_RIM = {
    "footing_column_bearing",
    "footing_rigid",
    "footing_diagonal",
    "starter_anchorage",
    "footing_bottom_x",
    "footing_bottom_y",
}


def design_footing(plan: FootingPlan, footing: LoadedFooting) -> Verified[Footing]:
    """Reinforces and checks a footing of the given size. The ground under it is judged elsewhere."""
    concrete, profile, forces = footing.settings.concrete, footing.profile, Forces(footing)
    steel = Steel(forces, profile)
    checks, warnings = profile_checks(steel)
    slopes = (profile.edge_height_m, profile.plateau_m) if profile.edge_height_m < profile.height_m else (None, None)
    body = Body(as_outline(base_corners_m(footing.size_m)), profile.height_m, steel.cover_m, *slopes)
    bars, links = footing_bars(steel), Checklist(footing.name)
    exposed = exposed_levels_m(footing.size_m, bars)
    cage = fitted(footing.name, bars, body, concrete, keep_links=bool(exposed))
    check_links(links, exposed, exposed_levels_m(footing.size_m, cage.bars))
    element = Footing(
        **{field.name: getattr(plan, field.name) for field in fields(FootingPlan)},
        fck_mpa=concrete.fck_mpa,
        cover_m=steel.cover_m,
        bars=cage.bars,
        quantities=footing_quantities(footing.size_m, profile, footing.settings.footings.blinding_m),
    )
    return Verified(element, (*load_checks(forces), *checks, *cage.checks, *links.checks), warnings)


def sized_profile(footing: LoadedFooting, least_m: float) -> Profile:
    """The lowest profile from `least_m` up that passes, with its lowest rim; else the first that fails least.

    The footing's own profile is not read.
    """
    forces, concrete, rules = Forces(footing), footing.settings.concrete, footing.settings.footings
    needed_m = max(least_height_m(forces), rules.min_height_m)
    if any(seat.column for seat in footing.seats):
        needed_m = max(needed_m, starter_depth_m(concrete) + element_cover_m(concrete) + _LEAST_MESH_M)
    last_m = max(round_down(rules.max_height_m, HEIGHT_STEP_M), round_up(least_m, HEIGHT_STEP_M))
    first_m = min(round_up(max(needed_m, least_m), HEIGHT_STEP_M), last_m)
    tried = []
    for height_m in np.arange(first_m, last_m + 1e-6, HEIGHT_STEP_M).round(3).tolist():
        for profile in _profiles(forces, height_m):
            failed = {check.code for check in profile_checks(Steel(forces, profile))[0] if not check.ok}
            if not failed:
                return profile
            tried.append((len(failed), profile))
            if failed & _NOT_THE_RIM:
                break
    return min(tried, key=lambda each: each[0])[1]


def _profiles(forces: Forces, height_m: float) -> Iterator[Profile]:
    """Of one height, with ever higher rims up to a level top. Only one plain seat that never pulls has slopes."""
    footing, edge_m = forces.footing, 0.0
    sloped = footing.settings.footings.sloped and forces.plain and not (footing.level or forces.pulled)
    while sloped:
        profile = sloped_profile(footing.size_m, footing.seats[0].outline_m, height_m, edge_m)
        if sloped := profile.edge_height_m < height_m:
            yield profile
        edge_m = profile.edge_height_m + HEIGHT_STEP_M
    yield level_profile(footing.size_m, height_m)
