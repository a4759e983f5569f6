"""Why a pile in soil goes no deeper, why there is none, and why a borehole says nothing of one."""

import math
from dataclasses import replace

from bim_fundacoes.methods.soil.coefficients import SOILS
from bim_fundacoes.methods.soil.drag import Loading
from bim_fundacoes.methods.soil.length import Shaft, least_depth_m
from bim_fundacoes.methods.soil.pile_factors import has_factors
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.rigs import stop_range_n
from bim_fundacoes.model.messages import Message, message


def why_silent(shaft: Shaft, log: Profile, length_m: float) -> Message | None:
    """Why a borehole gives no capacity to a pile of this length, if it gives none."""
    if not has_factors(shaft.size.type):
        return message("pile_type_needs_given")
    tip_m = float(shaft.tips_m(log, length_m)[0])
    if tip_m < shaft.least_tip_m(log):
        return message("pile_too_shallow", least_m=least_depth_m(shaft.size.diameter_m))
    if (tip := log.index_at(tip_m)) is None:
        return message("pile_tip_outside_log", borehole=log.name)
    return None if log.readings[tip].soil in SOILS else message("pile_tip_unknown_soil", borehole=log.name)


def why_no_deeper(shaft: Shaft) -> Message:
    """The highest thing that a tip cannot pass: the end of a log, a hard layer, water, rock or the rig's reach."""
    if ended := limiting_logs(shaft):
        return message("pile_limit_log", borehole=ended[0].name, last_m=ended[0].readings[-1].depth_m)
    return max(_rig_limits(shaft), key=lambda limit: limit[0])[1]


def limiting_logs(shaft: Shaft) -> list[Profile]:
    """The logs that end highest, if they end before anything stops the rig."""
    ends_m = [round(log.mouth_m - log.readings[-1].depth_m, 6) for log in shaft.logs]
    if any(round(level_m, 6) >= max(ends_m) for level_m, _ in _rig_limits(shaft)):
        return []
    return [log for log, end_m in zip(shaft.logs, ends_m, strict=True) if end_m == max(ends_m)]


def _rig_limits(shaft: Shaft) -> list[tuple[float, Message]]:
    """The levels where the rig stops, each with its cause; minus infinity where a cause is absent."""
    limits = [(shaft.rock_m, message("pile_limit_rock")), (shaft.reach_m, message("pile_limit_rig"))]
    for log in shaft.logs:
        water_m = shaft.dry_to_m(log)
        limits.append((log.mouth_m - water_m, message("pile_limit_water", borehole=log.name, water_m=water_m)))
        if hard := shaft.hard_layer(log):
            why = message("pile_limit_hard", borehole=log.name, depth_m=hard.depth_m, n=hard.n_spt)
            limits.append((log.mouth_m - hard.depth_m, why))
    return limits


def why_no_pile(shaft: Shaft, limit_kn: float) -> list[Message]:
    """Why a shaft has no candidate: what bars the whole region, or else the fault of each borehole."""
    if not shaft.logs:
        return [message("pile_no_ground")]
    if barred := _dragged_down(shaft, limit_kn) or _bars_the_shortest(shaft):
        return [barred]
    faulty = [alone for log in shaft.logs if not (alone := replace(shaft, logs=(log,))).candidates(limit_kn)]
    problems = [_dragged_down(alone, limit_kn) or _fault(alone) for alone in faulty]
    return problems or [message("spt_no_common_tip", diameter_m=shaft.size.diameter_m)]


def _dragged_down(shaft: Shaft, limit_kn: float) -> Message | None:
    """Negative friction, where there would be a pile without it."""
    trials, unhindered = shaft.at_readings, replace(shaft, loading=Loading()).candidates()
    if not (trials and unhindered):
        return None
    deepest = unhindered[-1]
    forces = {"drag_kn": float(trials.drag_kn[deepest]), "soil_kn": float(trials.soil.allowable_kn[deepest])}
    by_section = limit_kn <= forces["drag_kn"]
    why = message("pile_drag_over_section", kn=limit_kn) if by_section else why_no_deeper(shaft)
    return message("pile_drag_leaves_none", diameter_m=shaft.size.diameter_m, why=why, **forces)


def _bars_the_shortest(shaft: Shaft) -> Message | None:
    """Water, rock or the rig's reach, where it lies above the first tip that is deep enough and in natural soil."""
    diameter_m = shaft.size.diameter_m
    length_m = max(shaft.least_tip_m(log) - shaft.top_m(log) for log in shaft.logs)
    if trials := shaft.at_readings:
        fit = ~trials.flagged(lambda flag: flag in ("too_shallow", "no_bearing"))
        length_m = float(trials.lengths_m[fit.argmax()]) if fit.any() else length_m
    for log in shaft.logs:
        if shaft.tips_m(log, length_m)[0] > (water_m := shaft.dry_to_m(log)):
            return message("pile_water_too_high", borehole=log.name, water_m=water_m)
    if math.isfinite(shaft.rock_m) and length_m >= round(shaft.cutoff_m - shaft.rock_m, 6):
        return message("pile_rock_too_high", diameter_m=diameter_m, head_m=round(shaft.ground_m - shaft.rock_m, 3))
    if shaft.beyond_reach(length_m)[0]:
        return message("pile_rig_too_short", diameter_m=diameter_m, depth_m=shaft.rules.max_depth_m or 0.0)
    return None


def _fault(shaft: Shaft) -> Message:
    """Why its one borehole allows no pile."""
    (log,) = shaft.logs
    least_m, hard = shaft.least_tip_m(log), shaft.hard_layer(log)
    common: dict[str, str | float] = {"borehole": log.name, "diameter_m": shaft.size.diameter_m, "least_m": least_m}
    if hard and hard.depth_m < least_m:
        refusal_n = stop_range_n(shaft.size, hard.soil, shaft.rules)[1]
        return message("spt_stops_rig", depth_m=hard.depth_m, n=hard.n_spt, limit=refusal_n, **common)
    depths_m = log.depths_m[log.depths_m >= least_m]
    if len(depths_m) < 2 or shaft.in_borehole(log, depths_m[0] - shaft.top_m(log)).flags["log_short"][0]:
        return message("spt_log_too_short", last_m=float(log.depths_m.max(initial=0.0)), **common)
    return message("spt_no_bearing_soil", **common)
