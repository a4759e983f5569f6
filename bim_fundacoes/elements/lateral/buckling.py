"""Whether a pile that stands above the ground, or crosses very soft ground, may buckle."""

import math
from dataclasses import dataclass, replace

from bim_fundacoes.elements.lateral.model import Placed, Restraint
from bim_fundacoes.methods.lateral import buckling
from bim_fundacoes.methods.lateral.winkler import Beam, Bed

_STANDS_M = 0.1  # a head this little above the ground is no free length


@dataclass(frozen=True, kw_only=True)
class Buckling:
    """`reach_m` is the length below the cut-off that takes part. A pile with no support has an infinite `le_m`."""

    critical_kn: float
    le_m: float
    slenderness: float
    reach_m: float


def may_buckle(pile: Placed) -> bool:
    """A pile wholly in sand or firmer clay needs no check."""
    return pile.free_m > _STANDS_M or any(ground.very_soft_m for ground in pile.grounds)


def buckling_of(pile: Placed, bed: Bed, restraint: Restraint) -> Buckling:
    """In the worst log. A held head is pinned, and the tip is held where it is in firm ground (project rules).

    Beams do not hold a cap that stands above the ground: it sways together with the caps that they tie it to.
    """
    held = pile.rules.caps_held or (restraint.held and pile.cutoff_m - pile.ground_level_m <= _STANDS_M)
    beam = Beam(
        bed=bed,
        ei_knm2=pile.movement_ei_knm2,
        head="pinned" if held else restraint.swaying,
        factor=restraint.factor,
        held_tips=tuple(ground.firm_tip for ground, _ in pile.springs),
    )
    if not beam.critical_kn:
        return Buckling(critical_kn=0.0, le_m=math.inf, slenderness=math.inf, reach_m=pile.length_m)
    le_m = buckling.buckling_length_m(ei_knm2=beam.ei_knm2, critical_kn=beam.critical_kn)
    slenderness = buckling.slenderness(le_m=le_m, inertia_m4=pile.least_inertia_m4, area_m2=pile.section.area_m2)
    ends_m = [pile.free_m + le_m]
    stocky_kn, stocky_m = beam.critical_kn * (slenderness / buckling.STOCKY) ** 2, le_m * buckling.STOCKY / slenderness
    for top_m, bottom_m in {edges_m for ground in pile.grounds for edges_m in ground.very_soft_m}:
        # A deep layer counts only if the pile is slender there too, and not just near its head.
        if not replace(beam, clamped_to_m=top_m - stocky_m).is_stable(stocky_kn):
            ends_m.append(bottom_m + le_m / 2)
    reach_m = min(max(ends_m), pile.length_m) if slenderness > buckling.STOCKY else 0.0
    return Buckling(critical_kn=beam.critical_kn, le_m=le_m, slenderness=slenderness, reach_m=reach_m)
