"""What an engineer should be told about the ground along a pile.

The messages name a diameter or a borehole, never a pile or its cut-off, so that a whole job shares each of them.
"""

import math
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.soil import drag, pile_factors
from bim_fundacoes.methods.soil.capacity import DECOURT_LEAST_N, TEIXEIRA_RANGE_N, TIP_OVER_SHAFT
from bim_fundacoes.methods.soil.coefficients import AUTHORS
from bim_fundacoes.methods.soil.length import InBorehole, Shaft, Trials
from bim_fundacoes.methods.soil.parameters import SOFT_N, is_soft
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.rigs import RIGS, stop_range_n
from bim_fundacoes.methods.soil.safety import USUAL_WIND_INCREASE
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.soil_settings import Soil

_OURS = "project rule"
_TIP = "zp ≤ zmax; zp = C0 − CA + L"
_METHODS_APART = 1.5  # the ratio beyond which two methods are said to disagree (project rule)


def rig_warnings(shaft: Shaft, length_m: float, *, drills_rock: bool) -> list[Message]:
    """Where the rig may not get through."""
    size = shaft.size
    warnings = [
        message(
            "pile_crosses_hard_layer",
            diameter_m=size.diameter_m,
            borehole=log.name,
            depth_m=hard.depth_m,
            n=hard.n_spt,
            limit=stop_range_n(size, hard.soil, shaft.rules)[1],
        )
        for log in shaft.logs
        if not drills_rock and (hard := shaft.hard_layer(log)) and shaft.crosses_hard_layer(log, length_m)[0]
    ]
    if shaft.beyond_reach(length_m)[0]:
        warnings.append(message("pile_beyond_rig", diameter_m=size.diameter_m))
    return warnings


def water_checks(shaft: Shaft, length_m: float) -> list[Check]:
    """A hole that must stay dry, in the borehole with the highest water."""
    if not (logs := [log for log in shaft.logs if math.isfinite(shaft.dry_to_m(log))]):
        return []
    log = max(logs, key=lambda log: log.mouth_m - shaft.dry_to_m(log))
    return [_tip_check("pile_above_water", "Carvalho & Bezerra 2012", shaft, log, length_m, shaft.dry_to_m(log))]


def _tip_check(code: str, clause: str, shaft: Shaft, log: Profile, length_m: float, deepest_m: float) -> Check:
    """The depth of the tip in one log."""
    checks, sides = Checklist(""), (float(shaft.tips_m(log, length_m)[0]), deepest_m)
    checks.add(code, sides, "m", clause, _TIP, mouth_m=log.mouth_m, cutoff_m=shaft.cutoff_m, length_m=length_m)
    return replace(checks.checks[0], subject=log.name)


def broken_limits(shaft: Shaft, length_m: float, *, given: bool, on_rock: bool) -> list[Check]:
    """A failure for each limit on the tip that is broken, as when a cap ends deeper than its piles were chosen for.

    The engineer's own pile needs only one log that holds its tip.
    """
    checks, most_m = Checklist(""), shaft.rules.max_depth_m
    if most_m and not given:
        sides = shaft.ground_m - shaft.cutoff_m + length_m, most_m
        levels = {"ground_m": shaft.ground_m, "cutoff_m": shaft.cutoff_m, "length_m": length_m}
        checks.add("pile_within_reach", sides, "m", _OURS, _TIP, "", **levels)
    ends_m = {log: log.bottom_m if given else log.readings[-1].depth_m for log in shaft.logs if log.readings}
    if ends_m and not on_rock:
        log = (min if given else max)(ends_m, key=lambda log: log.mouth_m - ends_m[log])
        within = _tip_check("pile_within_logs", _OURS, shaft, log, length_m, ends_m[log])
        checks.checks.append(replace(within, reason=message("pile_below_logs")))
        if not given:
            _add_ground_limits(checks, shaft, list(ends_m), length_m)
    return [check for check in checks.checks if not check.ok]


def _add_ground_limits(checks: Checklist, shaft: Shaft, logs: list[Profile], length_m: float) -> None:
    """The first layer that the rig would not cross, and tips in ground that bears nothing."""
    for log in logs:
        if (hard := shaft.hard_layer(log)) and shaft.crosses_hard_layer(log, length_m)[0]:
            sides = hard.n_spt, stop_range_n(shaft.size, hard.soil, shaft.rules)[1]
            checks.add("pile_refusal", sides, "", "Cintra & Aoki 2010", "N ≤ Nlim", depth_m=hard.depth_m)
            checks.checks[-1] = replace(checks.checks[-1], subject=log.name)
            break
    tips = {log: log.index_at(float(shaft.tips_m(log, length_m)[0])) for log in logs}
    unfit = [log.name for log, tip in tips.items() if tip is not None and log.readings[tip].no_friction]
    checks.checks.append(Check("pile_tip_soil", "", len(unfit), 0, "", _OURS, "n ≤ 0", subject=", ".join(unfit)))


def water_not_checked(shaft: Shaft) -> list[Message]:
    unknown = not shaft.logs or any(log.water_m is None for log in shaft.logs)
    return [message("pile_water_unknown", type=shaft.size.type)] if unknown and RIGS[shaft.size.type].dry else []


def method_warnings(shaft: Shaft, trials: Trials) -> list[Message]:
    """Where the methods are on weak footing, for a pile of one length."""
    size, rules = shaft.size, shaft.rules
    warnings = [
        message("pile_borrowed_factors", method=AUTHORS[method], type=size.type)
        for method in pile_factors.borrowed(size, rules)
    ]
    if "decourt_quaresma" in rules.methods and pile_factors.published(size).n_max_borrowed:
        hardest_n = max(each.pile.log.n_spt[each.pile.shaft_m[0] > 0].max(initial=0) for each in trials.boreholes)
        if hardest_n > pile_factors.DECOURT_LIMITS_N[0]:
            warnings.append(message("pile_borrowed_n_limit", type=size.type, n=pile_factors.published(size).n_max))
    usual = pile_factors.published(size).tip_rule
    if TIP_OVER_SHAFT[pile_factors.tip_rule(size, rules)] > TIP_OVER_SHAFT[usual]:
        warnings.append(message("pile_tip_rule_loose", type=size.type, usual=usual))
    if rules.wind_increase > USUAL_WIND_INCREASE:
        warnings.append(message("pile_wind_special", usual=USUAL_WIND_INCREASE))
    low, *others = sorted(trials.weakest(0).resistances, key=lambda each: float(each.allowable_kn[0]))
    if others and others[-1].allowable_kn[0] > _METHODS_APART * low.allowable_kn[0]:
        authors = {"high": AUTHORS[others[-1].method], "low": AUTHORS[low.method]}
        warnings.append(message("pile_methods_disagree", diameter_m=size.diameter_m, ratio=_METHODS_APART, **authors))
    for each in trials.boreholes:
        warnings += [message(code, diameter_m=size.diameter_m, borehole=each.pile.log.name) for code in _doubts(each)]
    return warnings


def _doubts(borehole: InBorehole) -> list[str]:
    """The codes of the warnings that one borehole gives rise to."""
    pile, by_method = borehole.pile, {each.method: each for each in borehole.resistances}
    shaft_m, very_soft, teixeira = pile.shaft_m[0], pile.log.n_spt < DECOURT_LEAST_N, by_method.get("teixeira")
    floats = pile.size.type == "precast" and 2 * shaft_m[very_soft & (pile.log.each(is_soft) > 0)].sum() > shaft_m.sum()
    doubts = {
        "pile_weak_below": borehole.flags["weak_below"][0],
        "pile_tip_in_fill": borehole.flags["no_bearing"][0],
        "pile_near_log_end": borehole.flags["log_short"][0],
        "pile_decourt_soft": "decourt_quaresma" in by_method and shaft_m[very_soft].any(),
        "pile_teixeira_range": teixeira and not TEIXEIRA_RANGE_N[0] < teixeira.n_tip[0] < TEIXEIRA_RANGE_N[1],
        "pile_teixeira_floating": teixeira and floats,
    }
    return [code for code, holds in doubts.items() if holds]


def _soft_between(log: Profile, top_m: float, bottom_m: float) -> bool:
    return bool(log.readings) and bool(drag.neutral_m(log, top_m=top_m, tips_m=np.array([bottom_m]))[0] > top_m)


def _crosses_soft(shaft: Shaft, log: Profile, length_m: float) -> bool:
    return _soft_between(log, shaft.top_m(log), min(shaft.top_m(log) + length_m, log.depth_m(shaft.rock_m)))


def drag_warnings(shaft: Shaft, length_m: float, soil: Soil) -> list[Message]:
    """What negative friction rests on, in the boreholes whose soft clay settles."""
    warnings, diameter_m = [], shaft.size.diameter_m
    for log in filter(shaft.loading.acts_on, shaft.logs):
        if _soft_between(log, float(shaft.tips_m(log, length_m)[0]), min(log.bottom_m, log.depth_m(shaft.rock_m))):
            warnings.append(message("pile_over_settling_clay", diameter_m=diameter_m, borehole=log.name))
        if not _crosses_soft(shaft, log, length_m):
            continue
        warnings.append(message("pile_dragged", diameter_m=diameter_m))
        if log.water_m is None:
            warnings.append(message("pile_drag_no_water", borehole=log.name))
        if shaft.loading.surcharge_kpa and soil.logged_fill is None and drag.filled_readings(log):
            warnings.append(message("pile_drag_fill_twice", borehole=log.name))
    return warnings


def drag_not_checked(shaft: Shaft, length_m: float, zone: Zone, soil: Soil) -> list[Message]:
    """Soft clay of which the project does not say whether it settles, or settling ground with no log."""
    if not shaft.logs:
        return [] if zone.surcharge_kpa == 0 and not soil.water_lowering_m else [message("pile_drag_no_logs")]
    soft = [log for log in shaft.logs if _crosses_soft(shaft, log, length_m)]
    if soft and zone.surcharge_kpa is None:
        return [message("pile_negative_friction", n=SOFT_N)]
    unsaid = soil.logged_fill is None and any(
        drag.filled_readings(log) and not shaft.loading.acts_on(log) for log in soft
    )
    return [message("pile_negative_friction_fill", n=SOFT_N)] if unsaid else []
