"""Sizes for the caps, beams and piles of a chosen scheme, under the loads that those very sizes give."""

from collections import defaultdict
from collections.abc import Iterable

from bim_fundacoes.chain.beam_sizing import size_beam
from bim_fundacoes.chain.collaring import size_cap
from bim_fundacoes.chain.ground_checks import GROUND_CODES, ground_checks
from bim_fundacoes.chain.verify import pile_groups
from bim_fundacoes.elements.loaded_piles import LoadedPiles
from bim_fundacoes.elements.pile import design_piles, least_cap_height_m
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.assemble import Assembly
from bim_fundacoes.layout.load_path import load_path
from bim_fundacoes.layout.rules import UNDER_BEAM_M
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.geometry import Geometry, PilePlan

_PASSES = 6
_LONGER, _LENGTHENINGS = 1.12, 8


def sized(assembly: Assembly) -> Geometry:
    """The first pass may make a cap shallower than its estimate; after that heights only grow, so the passes end."""
    piling, geometry = assembly.ground.piling, assembly.geometry()
    for turn in range(_PASSES):
        before = dict(assembly.heights_m), dict(assembly.widths_m), dict(assembly.collars)
        path = load_path(piling, geometry, design=True)
        path.join(lambda beam: size_beam(assembly, beam.plan.name, beam))
        groups = pile_groups(load_path(piling, geometry, design=False), path)
        under_beams_m: dict[str, float] = defaultdict(float)
        for name, beam in path.beams.items():
            for cap in beam.caps:
                depth_m = cap.top_m - beam.plan.top_m + assembly.heights_m[name] + UNDER_BEAM_M
                under_beams_m[cap.name] = max(under_beams_m[cap.name], depth_m)
        for name, loads in path.caps.items():
            least_m = max(under_beams_m[name], _anchoring_height_m(groups[name], piling))
            size_cap(assembly, loads, least_m, first=not turn)
        if before == (assembly.heights_m, assembly.widths_m, assembly.collars):
            break
        geometry = assembly.geometry()
    return geometry


def _anchoring_height_m(group: LoadedPiles, piling: Piling) -> float:
    """The shallowest cap that takes these piles' bars."""
    checks = (check for pile in design_piles(group, piling) for check in pile.checks if check.code == "pile_anchorage")
    heights_m = [least_cap_height_m(group.size, piling), *(dict(x.values)["least_cap_height_m"] for x in checks)]
    return max(heights_m) + group.tilt_m


def lengthen(assembly: Assembly, failures: Iterable[Check]) -> bool:
    """Takes deeper, step by step, the piles of caps that fail as a group or settle too much. False if none can go."""
    piling, before = assembly.ground.piling, dict(assembly.tips_m)
    for _ in range(_LENGTHENINGS):
        names = dict.fromkeys(check.element for check in failures if check.code in GROUND_CODES and not check.ok)
        names = {name: None for name in names if name not in assembly.lengths_m}
        piles = assembly.geometry().piles_by_cap() if names else {}
        deeper = {name: tip_m for name in names if (tip_m := _deeper_tip_m(assembly, piles[name][0])) is not None}
        if not deeper:
            break
        assembly.tips_m |= deeper
        geometry = assembly.geometry()
        service, factored = (load_path(piling, geometry, design=each) for each in (False, True))
        failures = ground_checks(piling, service, factored, pile_groups(service, factored)).checks
    return assembly.tips_m != before


def _deeper_tip_m(assembly: Assembly, pile: PilePlan) -> float | None:
    """A step down, or as far as the logs go, to a tip that carries no less.

    It stays above the incompressible base, in which no settlement could be checked.
    """
    piling, base_m = assembly.ground.piling, assembly.ground.settings.soil.rigid_base_m
    size, zone = piling.size_of(pile), piling.zone(assembly.caps[pile.cap].columns)
    allowable_kn, found = piling.bearing(pile, zone).allowable_kn, None
    for bearing in piling.longer(size, pile.cutoff_m, zone, than_m=pile.depth_m):
        tip_m = pile.cutoff_m - bearing.length_m
        if base_m and tip_m < piling.site.ground_level_m - base_m + 1e-3:
            break
        if bearing.allowable_kn >= allowable_kn:
            found = tip_m
            if bearing.length_m >= _LONGER * pile.depth_m:
                break
    return found
