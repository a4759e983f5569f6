"""A cap's piles as the settlement methods see them. Depths are below the site's ground level."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.member.material import stiffness
from bim_fundacoes.elements.piling import Bearing, Piling
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.settlement.transfer import Segment, Transfer
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.geometry import CapPlan, PilePlan
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class LikePiles:
    """The piles of one cap that share a size, a cut-off and a length: as a rule, all. Each carries `load_kn`.

    `xy_m` is in world axes. `cap_xy_m` holds every pile of the cap, in the cap's axes.
    `friction` has the logs that know the tip, each with its segments in depths from its own mouth.
    Ground that drags the pile down has none.
    """

    size: PileSize
    zone: Zone
    bearing: Bearing
    xy_m: Array
    cap_xy_m: Array
    ground_level_m: float
    top_m: float
    tip_m: float
    modulus_mpa: float
    area_m2: float
    load_kn: float
    friction: dict[Profile, Sequence[Segment]]

    @property
    def axial_kn(self) -> float:
        return 1000 * self.modulus_mpa * self.area_m2

    def transfer(self, log: Profile | None) -> Transfer:
        """With no log there is no friction, and the whole load reaches the tip."""
        mouth_m = self.ground_level_m - log.mouth_m if log else 0.0
        shaft = [(from_m + mouth_m, to_m + mouth_m, rl_kn) for from_m, to_m, rl_kn in self.friction[log]] if log else []
        return Transfer(
            diameter_m=self.size.diameter_m,
            base_diameter_m=math.sqrt(4 * self.size.tip_m2 / math.pi),
            top_m=self.top_m,
            tip_m=self.tip_m,
            axial_kn=self.axial_kn,
            load_kn=self.load_kn,
            shaft=tuple(shaft),
        )


def like_piles(cap: CapPlan, piles: Sequence[PilePlan], zone: Zone, load_kn: float, piling: Piling) -> list[LikePiles]:
    """The cap's load is shared equally by its piles (project rule)."""
    alike: dict[tuple[str, str, float, float, float], list[PilePlan]] = defaultdict(list)
    for pile in piles:
        alike[pile.type, pile.variant, pile.diameter_m, round(pile.cutoff_m, 6), round(pile.length_m, 6)].append(pile)
    level_m, cap_xy_m, groups = piling.site.ground_level_m, cap.frame.inward(_xy_m(piles)), []
    for plans in alike.values():
        plan, size = plans[0], piling.size_of(plans[0])
        made = stiffness(size, piling.site.settings)
        groups.append(
            LikePiles(
                size=size,
                zone=zone,
                bearing=piling.bearing(plan, zone),
                xy_m=_xy_m(plans),
                cap_xy_m=cap_xy_m,
                ground_level_m=level_m,
                top_m=round(level_m - plan.cutoff_m, 6),
                tip_m=round(level_m - plan.tip_m, 6),
                modulus_mpa=made.movement_mpa,
                area_m2=made.area_m2,
                load_kn=load_kn / len(piles),
                friction=dict(piling.friction(plan, zone)),
            )
        )
    return groups


def _xy_m(piles: Sequence[PilePlan]) -> Array:
    return np.array([(pile.x_m, pile.y_m) for pile in piles], float)
