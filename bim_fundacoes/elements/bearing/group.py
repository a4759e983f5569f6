"""The piles of one cap together: their sum, and the block of soil that they may fail with, down or up."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from bim_fundacoes.elements.loaded_piles import LoadedPiles
from bim_fundacoes.elements.piling import Bearing
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.soil.group import Block, block_of, group_kn, sand_shear_kpa
from bim_fundacoes.methods.soil.parameters import Parameters, parameters
from bim_fundacoes.methods.soil.profile import Profile, Slice
from bim_fundacoes.methods.soil.safety import GLOBAL_FACTOR
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Array, Outline

_CLAUSE = "NBR 6122:2019, 8.3"
_LIFTED = {True: "γ'·(B·L·Z + (B + L)·Z²/4 + Z³/12)", False: "2·(B + L)·Z·su + γ'·B·L·Z"}  # in sand, and in clay
_PRESSED = "Rb = 2·(B + L)·Z·su + B·L·Nc·su,b; Nc = 5·(1 + 0.2·B/L)·(1 + 0.2·min(Z/B, 2.5))"


@dataclass(frozen=True, kw_only=True)
class _Prism:
    """The block in one log. `down_kn` is None under a tip in sand, where the piles do not fail as a block."""

    borehole: str
    block: Block
    shaft_kpa: float
    base_kpa: float
    effective_kn_m3: float
    down_kn: float | None
    up_kn: float
    lifts_sand: bool


def group_checks(
    piles: LoadedPiles,
    bearing: Bearing,
    *,
    piles_m: Outline,
    vertical_kn: tuple[Array, Array],
    design_kn: Array,
    ignore_to_m: float,
) -> tuple[list[Check], list[Message]]:
    """The checks, and what was not checked. `piles_m` are in the cap's axes.

    Case by case, `vertical_kn` bound the sum of their service loads, and `design_kn` is the least design one.
    """
    plan, count, logs = piles.plans[0], len(piles.plans), piles.zone.logs
    if count == 1:
        return [], []
    block = block_of(piles_m, diameter_m=plan.diameter_m, length_m=plan.length_m)
    tip_m = round(plan.tip_m, 6)
    found = [_prism(log, block, tip_m, bearing.neutral_m, ignore_to_m) for log in logs if not bearing.on_rock]
    prisms = [each for each in found if each]
    if not bearing.on_rock and not prisms:
        return [], [message("pile_group_unknown")]
    checks = Checklist(plan.cap)
    _press(checks, piles, bearing, prisms, vertical_kn[1])
    if min(vertical_kn[0].min(), design_kn.min()) < 0 and prisms:
        factored = bool(design_kn.min() < GAMMA_F * vertical_kn[0].min() - 1e-3)
        _pull(checks, piles, bearing, prisms, design_kn if factored else vertical_kn[0], factored=factored)
    return checks.checks, [message("pile_group_unknown")] * (None in found)


def _press(checks: Checklist, piles: LoadedPiles, bearing: Bearing, prisms: list[_Prism], loads_kn: Array) -> None:
    count, formula = len(piles.plans), "ΣNk ≤ n·Padm"
    weakest = min((each for each in prisms if each.down_kn is not None), key=lambda x: x.down_kn or 0, default=None)
    singles_kn = np.where(piles.service.wind, bearing.wind_kn or bearing.allowable_kn, bearing.allowable_kn)
    block_kn, drag_kn = weakest.down_kn if weakest else None, bearing.drag_kn
    ultimate_kn = [
        group_kn(piles=count, single_kn=GLOBAL_FACTOR * (kn + drag_kn), block_kn=block_kn) for kn in singles_kn
    ]
    allowed_kn = (np.array(ultimate_kn) / GLOBAL_FACTOR - count * drag_kn).clip(0)
    worst = int((loads_kn - allowed_kn).round(3).argmax())
    values = {"n": count, "padm_kn": singles_kn[worst]}
    if weakest:
        allowed = f"max(Rb/{GLOBAL_FACTOR:g} − n·Qn, 0)" if drag_kn else f"Rb/{GLOBAL_FACTOR:g}"
        formula = f"ΣNk ≤ min(n·Padm, {allowed}); {_PRESSED}"
        values |= _sides(weakest) | {"nc": weakest.block.nc, "su_base_kpa": weakest.base_kpa, "qn_kn": drag_kn}
    sides = (loads_kn[worst], allowed_kn[worst])
    checks.add("pile_group", sides, "kN", _CLAUSE, formula, piles.service.cases[worst], **values)
    checks.checks[-1] = replace(checks.checks[-1], subject=weakest.borehole if weakest else "")


def _pull(
    checks: Checklist, piles: LoadedPiles, bearing: Bearing, prisms: list[_Prism], loads_kn: Array, *, factored: bool
) -> None:
    """A design pull is held to γf times the allowable one, as for a single pile (project rule)."""
    count, weakest, single_kn = len(piles.plans), min(prisms, key=lambda each: each.up_kn), bearing.uplift_kn or 0.0
    allowed_kn = group_kn(piles=count, single_kn=GLOBAL_FACTOR * single_kn, block_kn=weakest.up_kn) / GLOBAL_FACTOR
    checks.add(
        "pile_group_uplift",
        (-loads_kn.min(), GAMMA_F * allowed_kn if factored else allowed_kn),
        "kN",
        _CLAUSE,
        (f"ΣTd ≤ {GAMMA_F}·" if factored else "ΣTk ≤ ")
        + f"min(n·Tgeo, Tb/{GLOBAL_FACTOR:g}); Tb = {_LIFTED[weakest.lifts_sand]}",
        (piles.design if factored else piles.service).cases[int(loads_kn.argmin())],
        n=count,
        tadm_kn=single_kn,
        t_block_kn=weakest.up_kn,
        gamma_eff_kn_m3=weakest.effective_kn_m3,
        **_sides(weakest),
    )
    checks.checks[-1] = replace(checks.checks[-1], subject=weakest.borehole)


def _sides(prism: _Prism) -> dict[str, float]:
    return {"b_m": prism.block.b_m, "l_m": prism.block.l_m, "z_m": prism.block.z_m, "su_kpa": prism.shaft_kpa}


@lru_cache(maxsize=4096)
def _prism(log: Profile, whole: Block, tip_level_m: float, neutral_m: float, ignore_to_m: float) -> _Prism | None:
    """None when the log does not know the tip. The sides count below the neutral point and below `ignore_to_m`.

    The base is the weaker of the tip's clay and the mean of the clay within B below it. In uplift, ground with both
    sand and clay takes the smaller of the two blocks (project rules).
    """
    tip_m = log.depth_m(tip_level_m)
    if (at_tip := log.index_at(tip_m)) is None:
        return None
    top_m = max(round(tip_m - whole.z_m, 6), 0.0)
    sides_from_m = min(max(round(tip_m - whole.z_m + neutral_m, 6), top_m, ignore_to_m), tip_m)
    block = Block(whole.b_m, whole.l_m, tip_m - top_m)
    strength_kn_m, weight_kpa, stress_kpa, sandy = 0.0, 0.0, 0.0, set()
    for part, soil in _strata(log, 0.0, top_m, sides_from_m, tip_m):
        middle_kpa = stress_kpa + soil.effective_kn_m3 * part.thickness_m / 2
        stress_kpa += soil.effective_kn_m3 * part.thickness_m
        if part.top_m >= top_m:
            weight_kpa += soil.effective_kn_m3 * part.thickness_m
            sandy.add(soil.phi_deg > 0)
        if part.top_m >= sides_from_m and not part.reading.no_friction:
            shear_kpa = soil.su_kpa + sand_shear_kpa(effective_kpa=middle_kpa, phi_deg=soil.phi_deg)
            strength_kn_m += shear_kpa * part.thickness_m
    if not sandy:
        return None
    shaft_kpa, gamma = strength_kn_m / block.z_m, weight_kpa / block.z_m
    tip = parameters(log.readings[at_tip].soil, log.readings[at_tip].n_spt, below_water=True)
    clay = [(x.thickness_m, soil.su_kpa) for x, soil in _strata(log, tip_m, tip_m + block.b_m) if not soil.phi_deg]
    base_kpa = min(tip.su_kpa, sum(m * kpa for m, kpa in clay) / sum(m for m, _ in clay)) if clay else tip.su_kpa
    uplifts_kn = {
        True: block.sand_uplift_kn(gamma_eff_kn_m3=gamma),
        False: block.clay_uplift_kn(su_shaft_kpa=shaft_kpa, gamma_eff_kn_m3=gamma),
    }
    lifts_sand = min(sandy, key=uplifts_kn.__getitem__)
    return _Prism(
        borehole=log.name,
        block=block,
        shaft_kpa=shaft_kpa,
        base_kpa=base_kpa,
        effective_kn_m3=gamma,
        down_kn=None if tip.phi_deg else block.clay_kn(su_shaft_kpa=shaft_kpa, su_base_kpa=base_kpa),
        up_kn=uplifts_kn[lifts_sand],
        lifts_sand=lifts_sand,
    )


def _strata(log: Profile, *depths_m: float) -> Iterator[tuple[Slice, Parameters]]:
    """From the first depth to the last, cut at each and at the water. Water that is not known is at the mouth."""
    water_m = log.water_m or 0.0
    cuts = sorted({*depths_m, min(max(water_m, depths_m[0]), depths_m[-1])})
    for top_m, bottom_m in pairwise(cuts):
        for part in log.between(top_m, bottom_m):
            yield part, parameters(part.reading.soil, part.reading.n_spt, below_water=top_m >= water_m)
