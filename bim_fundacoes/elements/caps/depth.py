"""How deep a cap must be: where its sizing starts, and a quick estimate of where that will end."""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.caps.as_beam import sides
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.starters import starter_depth_m
from bim_fundacoes.methods.concrete import beam_cap, blevot, cap_rules, strut_tie
from bim_fundacoes.methods.concrete.beam_section import min_bending_steel_cm2, plain_shear_kn
from bim_fundacoes.model.plane import Array, chords, round_up
from bim_fundacoes.model.settings import Settings

HEIGHT_STEP_M = 0.05
UNDER_TIES_M = 0.11  # usual, from the underside to the centroid of the ties
ANGLE_SLACK_DEG = 0.5
_HEAVY_TIES = 0.004  # of b·d


@dataclass(frozen=True, eq=False, kw_only=True)
class Draft:
    """A cap with no height yet, in its own frame. `piles_kn` has each pile's largest design load.

    `layout` is Blévot's, if that applies; `bearing_m` the diameter that the struts bear on.
    """

    settings: Settings
    outline_m: Array
    piles_m: Array
    pile_m: float
    bearing_m: float
    piles_kn: Array
    blocks_m: Array
    layout: blevot.Layout | None

    @property
    def large(self) -> bool:
        return len(self.piles_m) > self.settings.caps.beam_model_above_piles

    def aimed_deg(self) -> float:
        """The angle for the flattest strut of the general rule; 0 for other caps.

        A large cap is also checked as a beam, so it only keeps the nodes over its piles within fcd2.
        """
        rules = self.settings.caps
        if self.layout or len(self.piles_m) == 1:
            return 0.0
        if not self.large:
            return rules.strut_angle_deg
        under_m = cap_rules.edges(pile_m=self.pile_m, clear_m=rules.pile_edge_m).under_ties_m
        area_m2 = strut_tie.pile_node_m2(self.bearing_m, max(under_m - rules.embedment_m, 0.02))
        used = (
            float(self.piles_kn.max()) / area_m2 / 1000 / strut_tie.node_limits_mpa(self.settings.concrete.fck_mpa)[1]
        )
        angle_rad = max(math.asin(math.sqrt(min(used, 1.0))), math.atan(strut_tie.FLATTEST_TAN))
        return min(math.degrees(angle_rad) + ANGLE_SLACK_DEG, rules.strut_angle_deg)

    def strut_depth_m(self, under_m: float) -> float:
        """The least d for the slope of the struts. An angle that is only aimed at stops at the largest height."""
        rules = self.settings.caps
        if self.layout:
            ax_m, ay_m = self.blocks_m[0, 2:].tolist()
            arm_m = math.hypot(*self.layout.arms_m(ax_m=ax_m, ay_m=ay_m, side=rules.column_side))
            return blevot.least_depth_m(self.layout, arm_m, rules.depth_rule)
        arm_m = float(strut_tie.strut_arms_m(self.piles_m, self.blocks_m)[1].max()) / (
            1 - strut_tie.SHALLOWEST_NODE / 2
        )
        aimed_m = min(arm_m * math.tan(math.radians(self.aimed_deg())), rules.max_height_m - under_m)
        return aimed_m if self.large or len(self.piles_m) == 1 else max(aimed_m, arm_m * strut_tie.FLATTEST_TAN)


def first_height(cap: LoadedCap, least_m: float) -> tuple[float, float]:
    """The height from `least_m` up below which it is too flat or too weak in shear, and the angle for its struts."""
    draft = Draft(
        settings=cap.settings,
        outline_m=np.array(cap.outline_m),
        piles_m=cap.piles_m,
        pile_m=cap.pile_m,
        bearing_m=cap.head.bearing_m,
        piles_kn=np.abs(cap.reactions_kn).max(axis=0),
        blocks_m=cap.blocks_m,
        layout=cap.layout,
    )
    rules = cap.settings.caps
    strut_m = draft.strut_depth_m(rules.embedment_m) + rules.embedment_m
    least_m = round_up(max(least_m, min(strut_m, rules.max_height_m)), HEIGHT_STEP_M)
    while cap.large and not cap.in_line and least_m < rules.max_height_m - 1e-6 and _shears(cap, least_m):
        least_m = round(least_m + HEIGHT_STEP_M, 3)
    return least_m, draft.aimed_deg()


def _shears(cap: LoadedCap, height_m: float) -> bool:
    """Whether a cap so high would need stirrups, even with heavy ties that lay on the pile heads."""
    d_m, fck_mpa = height_m - cap.settings.caps.embedment_m, cap.settings.concrete.fck_mpa
    held_kn_m = plain_shear_kn(b_m=1.0, d_m=d_m, as_cm2=_HEAVY_TIES * d_m * 1e4, fck_mpa=fck_mpa)
    return any(abs(side.shear.force) > held_kn_m * side.shear.b_m for side in sides(cap, d_m))


def estimated_height_m(draft: Draft, least_m: float) -> float | None:
    """Near what the checks will ask for; None if its concrete would be crushed, or it would be too deep."""
    settings, blocks_m = draft.settings, draft.blocks_m
    reach_m = (np.abs(blocks_m[:, :2]) + blocks_m[:, 2:] / 2).max(axis=0)
    free = np.ptp(draft.piles_m, axis=0) < 1e-6
    d_m = max(2 * float(reach_m[free].max(initial=0)) - draft.pile_m, starter_depth_m(settings.concrete))
    if free.all():
        ax_m, ay_m = blocks_m[0, 2:].tolist()
        side_m = max(float(np.ptp(draft.outline_m[:, 0])), 2 * float(reach_m.min()) + 0.1)
        bearing_kn = cap_rules.bearing_kn(ax_m=ax_m, ay_m=ay_m, cap_side_m=side_m, fck_mpa=settings.concrete.fck_mpa)
        d_m = max(d_m, cap_rules.ONE_PILE_DEPTH * draft.pile_m) if draft.piles_kn[0] <= bearing_kn else math.inf
    else:
        d_m = max(d_m, draft.strut_depth_m(UNDER_TIES_M))
        if draft.layout:
            d_m = max(d_m, _uncrushed_m(draft, draft.layout))
        elif draft.large:
            d_m = _beam_depth_m(draft, d_m, reach_m)
    height_m = round_up(min(max(d_m + UNDER_TIES_M, least_m), 1e3), HEIGHT_STEP_M)
    return height_m if height_m <= settings.caps.max_height_m + HEIGHT_STEP_M else None


def _uncrushed_m(draft: Draft, layout: blevot.Layout) -> float:
    """The d at which Blévot's stresses hold; infinite past 55°."""
    (ax_m, ay_m), nd_kn = draft.blocks_m[0, 2:].tolist(), layout.piles * float(draft.piles_kn.max())
    struts = blevot.struts(
        layout,
        nd_kn=nd_kn,
        column_kn=nd_kn,
        column_m2=ax_m * ay_m,
        arms_m=layout.arms_m(ax_m=ax_m, ay_m=ay_m, side=draft.settings.caps.column_side),
        pile_m=draft.bearing_m,
        d_m=1.0,
        fck_mpa=draft.settings.concrete.fck_mpa,
        rules=draft.settings.caps,
    )
    used = max(struts.column_mpa / struts.column_limit_mpa, struts.pile_mpa / struts.pile_limit_mpa)
    sin2 = used * math.sin(math.radians(struts.angle_deg)) ** 2
    if sin2 > math.sin(math.radians(blevot.STEEPEST_DEG)) ** 2:
        return math.inf
    return math.hypot(*struts.arms_m) * math.sqrt(sin2 / (1 - sin2))


def _beam_depth_m(draft: Draft, least_m: float, reach_m: Array) -> float:
    """The d from `least_m` up at which a large cap is rigid, and its overhangs need no stirrups."""
    fck_mpa, deepest_m = draft.settings.concrete.fck_mpa, draft.settings.caps.max_height_m - UNDER_TIES_M
    overhang_m = float((np.abs(draft.outline_m).max(axis=0) - reach_m).max())
    least_m = max(least_m, cap_rules.rigid_height_m(overhang_m) - UNDER_TIES_M)
    depths_m = np.arange(least_m, max(least_m, deepest_m) + HEIGHT_STEP_M, HEIGHT_STEP_M)
    per_m = min_bending_steel_cm2(b_m=1.0, h_m=1.0, fck_mpa=fck_mpa)
    held_kn_m = [plain_shear_kn(b_m=1.0, d_m=d_m, as_cm2=per_m * d_m, fck_mpa=fck_mpa) for d_m in depths_m.tolist()]
    holds = np.ones(len(depths_m), bool)
    for axis in (0, 1):
        along_m, cuts_m = draft.piles_m[:, axis], reach_m[axis] + depths_m / 2
        shears_kn = draft.piles_kn @ beam_cap.pile_shares(np.abs(along_m)[:, None] - cuts_m, draft.pile_m) / 2
        widths_m = np.ptp(chords(draft.outline_m[:, :: 2 * axis - 1], cuts_m.clip(max=along_m.max())), axis=1)
        holds &= shears_kn <= widths_m * held_kn_m
    return float(depths_m[holds.argmax()]) if holds.any() else math.inf
