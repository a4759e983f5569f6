"""What an engineer should be told about the ground along a pile.

The messages name a diameter or a borehole, never a pile or its cut-off, so that a whole job shares each of them.
"""

import math
from dataclasses import replace

from bim_fundacoes.methods.soil.capacity import DECOURT_LEAST_N, TEIXEIRA_RANGE_N
from bim_fundacoes.methods.soil.coefficients import AUTHORS, PILE_FACTORS
from bim_fundacoes.methods.soil.length import InBorehole, Shaft, Trial, least_depth_m
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.messages import Message, message

_METHODS_APART = 1.5  # the ratio beyond which two methods are said to disagree (project rule)
_SOFT_CLAY_N = 5


def ground_warnings(shaft: Shaft, trial: Trial, lowest_tip_m: float | None) -> list[Message]:
    """Where the rig may not get through, and where the methods are on weak footing."""
    warnings = [
        message(
            "pile_crosses_hard_layer",
            diameter_m=shaft.diameter_m,
            borehole=log.name,
            depth_m=hard.depth_m,
            n=hard.n_spt,
            limit=shaft.refusal_n,
        )
        for log in shaft.logs
        if (hard := shaft.hard_layer_crossed(log, trial.length_m))
    ]
    if lowest_tip_m is not None and round(shaft.cutoff_m - trial.length_m - lowest_tip_m, 6) < 0:
        warnings.append(message("pile_beyond_rig", diameter_m=shaft.diameter_m))
    if not trial.found:
        return warnings
    borrowed = [method for method in PILE_FACTORS[shaft.pile_type].borrowed if method in shaft.rules.methods]
    warnings += [message("pile_borrowed_factors", method=AUTHORS[method]) for method in borrowed]
    low, *others = sorted(trial.weakest.resistances, key=lambda each: each.allowable_kn)
    if others and others[-1].allowable_kn > _METHODS_APART * low.allowable_kn:
        authors = {"high": AUTHORS[others[-1].method], "low": AUTHORS[low.method]}
        warnings.append(message("pile_methods_disagree", diameter_m=shaft.diameter_m, ratio=_METHODS_APART, **authors))
    for borehole in trial.found:
        warnings += [
            message(code, diameter_m=shaft.diameter_m, borehole=borehole.log.name) for code in _doubts(borehole)
        ]
    return warnings


def _doubts(borehole: InBorehole) -> list[str]:
    """The codes of the warnings that one borehole gives rise to."""
    by_method = {each.method: each for each in borehole.resistances}
    any_one, teixeira = borehole.resistances[0], by_method.get("teixeira")
    softest = min((part.reading.n_spt for part in any_one.shaft), default=math.inf)
    doubts = {
        "pile_weak_below": any_one.weak_below,
        "pile_tip_in_fill": any_one.tip_reading.no_friction,
        "pile_near_log_end": any(each.log_short for each in borehole.resistances),
        "pile_decourt_soft": "decourt_quaresma" in by_method and softest < DECOURT_LEAST_N,
        "pile_teixeira_range": teixeira and not TEIXEIRA_RANGE_N[0] < teixeira.n_tip < TEIXEIRA_RANGE_N[1],
    }
    return [code for code, holds in doubts.items() if holds]


def ground_not_checked(shaft: Shaft, trial: Trial) -> list[Message]:
    """Soft clay, which may drag the pile down, push it sideways or let it buckle."""
    soft = any(
        part.reading.n_spt <= _SOFT_CLAY_N and (part.reading.soil.startswith("argila") or part.reading.no_friction)
        for log in shaft.logs
        for part in log.between(log.depth_m(shaft.cutoff_m), log.depth_m(shaft.cutoff_m - trial.length_m))
    )
    return [message("pile_soft_ground", n=_SOFT_CLAY_N)] if soft else []


def why_silent(shaft: Shaft, log: Profile, length_m: float) -> Message:
    """Why a borehole gives no capacity to a pile of this length."""
    tip_m = log.depth_m(shaft.cutoff_m - length_m)
    if tip_m < shaft.least_tip_m(log):
        return message("pile_too_shallow", least_m=least_depth_m(shaft.diameter_m))
    code = "pile_tip_outside_log" if log.index_at(tip_m) is None else "pile_tip_unknown_soil"
    return message(code, borehole=log.name)


def why_no_deeper(shaft: Shaft, lowest_tip_m: float | None) -> Message:
    """The highest of the things that a tip cannot pass: the end of a log, a hard layer and the rig's reach."""
    if ended := limiting_logs(shaft, lowest_tip_m):
        return message("pile_limit_log", borehole=ended[0].name, last_m=ended[0].readings[-1].depth_m)
    return max(_rig_limits(shaft, lowest_tip_m), key=lambda limit: limit[0])[1]


def limiting_logs(shaft: Shaft, lowest_tip_m: float | None) -> list[Profile]:
    """The logs that end highest, if they end before anything stops the rig."""
    ends_m = [round(log.mouth_m - log.readings[-1].depth_m, 6) for log in shaft.logs]
    if any(round(level_m, 6) >= max(ends_m) for level_m, _ in _rig_limits(shaft, lowest_tip_m)):
        return []
    return [log for log, end_m in zip(shaft.logs, ends_m, strict=True) if end_m == max(ends_m)]


def _rig_limits(shaft: Shaft, lowest_tip_m: float | None) -> list[tuple[float, Message]]:
    """The levels where the rig stops, each with its cause."""
    limits = [] if lowest_tip_m is None else [(lowest_tip_m, message("pile_limit_rig"))]
    for log in shaft.logs:
        if hard := shaft.hard_layer(log):
            why = message("pile_limit_hard", borehole=log.name, depth_m=hard.depth_m, n=hard.n_spt)
            limits.append((log.mouth_m - hard.depth_m, why))
    return limits


def why_no_pile(shaft: Shaft) -> list[Message]:
    """Why a shaft has no candidate: the rig's reach, or the fault of each borehole that allows none by itself."""
    if next(shaft.candidates(None), None):
        return [message("pile_rig_too_short", diameter_m=shaft.diameter_m, depth_m=shaft.rules.max_depth_m or 0.0)]
    problems = []
    for log in shaft.logs:
        alone = replace(shaft, logs=(log,))
        if next(alone.candidates(None), None):
            continue
        least_m = shaft.least_tip_m(log)
        last_m = log.readings[-1].depth_m if log.readings else 0.0
        hard = shaft.hard_layer(log)
        common: dict[str, str | float] = {"borehole": log.name, "diameter_m": shaft.diameter_m, "least_m": least_m}
        if hard and hard.depth_m < least_m:
            problems.append(
                message("spt_stops_rig", depth_m=hard.depth_m, n=hard.n_spt, limit=shaft.refusal_n, **common)
            )
        elif _ends_too_soon(alone, log):
            problems.append(message("spt_log_too_short", last_m=last_m, **common))
        else:
            problems.append(message("spt_no_bearing_soil", **common))
    return problems or [message("spt_no_common_tip", diameter_m=shaft.diameter_m)]


def _ends_too_soon(shaft: Shaft, log: Profile) -> bool:
    """Whether the log ends above what the methods read for the shortest pile."""
    depths_m = [each.depth_m for each in log.readings if each.depth_m >= shaft.least_tip_m(log)]
    if len(depths_m) < 2:
        return True
    return any(each.log_short for each in shaft.trial(depths_m[0] - log.depth_m(shaft.cutoff_m)).resistances)
