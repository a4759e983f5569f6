"""Where beams meet in a cap or a footing: a level for each layer of bars, so that none passes through another."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import combinations

from bim_fundacoes.elements.beams.layers import Bands, free_depth_m
from bim_fundacoes.elements.beams.steel import beam_steel
from bim_fundacoes.layout.beam_loads import BeamLoads
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.geometry import BeamPlan

_OPPOSITE_RAD = math.radians(160)
_BETWEEN_ENDS_M = 0.02
_CAP_TOP_STEEL_M = 0.06  # its stirrups or two layers of mesh


def join(
    beams: Iterable[BeamLoads], size: Callable[[BeamLoads], BeamPlan] | None = None
) -> dict[str, tuple[float, Bands]]:
    """Tells each beam which levels others have taken. Returns, for each support, its top steel's drop and those levels.

    The straps with most to carry choose first, and ties last. A layer may lie between two of another beam.
    Two straps that come to one column from opposite sides end face to face instead, and share their levels.
    `size` gives each beam a section when its turn comes.
    """
    ordered = sorted(beams, key=_precedence)
    facing = _facing(ordered)
    levels: dict[str, list[tuple[BeamLoads, Bands]]] = defaultdict(list)
    for beam in ordered:
        met = (each for name in beam.plan.supports for each in levels[name] if (beam, each[0]) not in facing)
        beam.taken_m = _below(beam.plan.top_m, met)
        bands_m = beam_steel((replace(beam, plan=size(beam)) if size else beam).loaded()).bands_m
        for name in beam.plan.supports:
            levels[name].append((beam, bands_m))
    drops_m = {}
    for beam in ordered:
        cover_m = element_cover_m(beam.settings.concrete)
        for cap in beam.caps:
            taken_m = _below(cap.top_m, levels[cap.name])
            drops_m[cap.name] = round(free_depth_m(cover_m, _CAP_TOP_STEEL_M, taken_m) - cover_m, 4), taken_m
    return drops_m


def _precedence(beam: BeamLoads) -> float:
    """It does not depend on any size, so that sizing cannot change the order."""
    moments_knm = (each.forces[..., 0].sum(axis=1).max() * beam.overhang_m(end) for end, each in beam.cases.items())
    return -round(float(max(moments_knm, default=-1e9)), 1)


def _below(top_m: float, layers: Iterable[tuple[BeamLoads, Bands]]) -> Bands:
    """The layers of some beams, as depths below a level."""
    drops = ((top_m - beam.plan.top_m, band) for beam, bands_m in layers for band in bands_m)
    return tuple(sorted({(round(low_m + by_m, 5), round(high_m + by_m, 5)) for by_m, (low_m, high_m) in drops}))


def _facing(beams: list[BeamLoads]) -> set[tuple[BeamLoads, BeamLoads]]:
    """Stops opposite straps short of each other, and returns them in pairs. A column must hold both down."""
    ending: dict[str, list[BeamLoads]] = defaultdict(list)
    for beam in beams:
        if len(beam.cases) == 1 and not beam.loose_end:
            ending[beam.plan.supports[1]].append(beam)
    pairs = set()
    for a, b in (pair for straps in ending.values() for pair in combinations(straps, 2)):
        turn_rad = abs(math.remainder(a.plan.frame.angle_rad - b.plan.frame.angle_rad, math.tau))
        if turn_rad >= _OPPOSITE_RAD and math.dist(a.plan.end_m, b.plan.end_m) < 1e-3:
            pairs |= {(a, b), (b, a)}
            for beam in (a, b):
                back_m = _BETWEEN_ENDS_M / 2 + beam.plan.width_m / 2 / math.tan(turn_rad / 2)
                beam.stop_m = round(min(beam.length_m - back_m, beam.stop_m or math.inf), 3)
    return pairs
