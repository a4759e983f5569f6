"""One cap under its loads: its height, its checks and its bars."""

from dataclasses import dataclass, fields, replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.caps.bars import add_cap_bars
from bim_fundacoes.elements.caps.bearing import bearing_starters_cm2, check_bearing, own_loads_kn
from bim_fundacoes.elements.caps.depth import ANGLE_SLACK_DEG, HEIGHT_STEP_M, first_height
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.one_pile import OnePileSteel, add_one_pile_bars, one_pile_steel
from bim_fundacoes.elements.caps.steel import CapSteel, cap_steel, may_hold
from bim_fundacoes.elements.fitting.body import Body
from bim_fundacoes.elements.fitting.fit import Fitted, fitted
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.elements.starters import (
    COLUMNS_OWN,
    add_starters,
    check_pulled_starters,
    check_starters,
    starter_depth_m,
)
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.methods.concrete import cap_rules
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.methods.cost import prism_quantities
from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Cap
from bim_fundacoes.model.geometry import CapPlan
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import inset, round_up

_CROWDED = {
    "cap_tie_anchorage",
    "cap_tie_hooks",
    "cap_top_anchorage",
    "cap_overhang_anchorage",
    "cap_suspension",
    "cap_mesh",
}
_MOST_MISSES = 4


@dataclass(frozen=True)
class _Outcome:
    steel: CapSteel | OnePileSteel
    checks: tuple[Check, ...]


def design_cap(plan: CapPlan, cap: LoadedCap, passing: tuple[Bar, ...] = ()) -> Verified[Cap]:
    """Reinforces and checks a cap of the given size. Its bars keep clear of those of other elements, `passing`."""
    concrete, outcome, cage = cap.settings.concrete, _outcome(cap), _cage(cap, passing)
    steel, shape, cover_m = outcome.steel, Polygon(cap.outline_m), element_cover_m(concrete)
    element = Cap(
        **{field.name: getattr(plan, field.name) for field in fields(CapPlan)},
        fck_mpa=concrete.fck_mpa,
        cover_m=cover_m,
        bars=cage.bars[: len(cage.bars) - len(passing)],
        quantities=prism_quantities(
            area_m2=shape.area, sides_m=shape.length, height_m=cap.height_m, blinding_m=cap.settings.caps.blinding_m
        ),
        method=steel.forces.method if isinstance(steel, CapSteel) else "one_pile",
    )
    warnings = steel.forces.warnings if isinstance(steel, CapSteel) else ()
    not_checked = (message("cap_pile_joint"),) if cap.head.thin else ()
    return Verified(element, (*outcome.checks, *cage.checks), warnings, not_checked)


def cap_checks(cap: LoadedCap) -> tuple[Check, ...]:
    """Those of `design_cap` that need no bars in place."""
    return _outcome(cap).checks


def sized_height_m(cap: LoadedCap, least_m: float) -> float:
    """The least height from `least_m` up that passes and whose bars fit; the first one tried if none does.

    Outside Blévot's layouts the struts also reach the angle of the settings, if the largest height allows it.
    """
    rules = cap.settings.caps
    least_m = max(least_m, cap_rules.rigid_height_m(_overhang_m(cap)))
    if any(seat.column for seat in cap.seats):
        least_m = max(least_m, starter_depth_m(cap.settings.concrete) + rules.embedment_m)
    least_m, aimed_deg = first_height(cap, least_m)
    return _least_height_m(replace(cap, height_m=round_up(least_m, HEIGHT_STEP_M)), aimed_deg)


@lru_cache(maxsize=2048)
def _least_height_m(cap: LoadedCap, aimed_deg: float) -> float:
    """From its own height up."""
    rules, first_m = cap.settings.caps, cap.height_m
    last_m, steel, misses, next_m = max(first_m, rules.max_height_m), None, 0, first_m
    for height_m in np.arange(first_m, last_m + 1e-6, HEIGHT_STEP_M).round(3).tolist():
        trial, aims = replace(cap, height_m=height_m), height_m + HEIGHT_STEP_M < last_m + 1e-6
        if height_m > 2 * first_m + 1 or misses > _MOST_MISSES:
            break
        if height_m < next_m or (
            len(cap.piles) > 1 and not may_hold(trial, steel, (aimed_deg - ANGLE_SLACK_DEG) * aims)
        ):
            continue
        outcome = _outcome(trial)
        steel = outcome.steel if isinstance(outcome.steel, CapSteel) else None
        failed = {check.code for check in outcome.checks if not check.ok} - {COLUMNS_OWN}
        if not failed and aims and steel and steel.forces.angle_deg < aimed_deg - ANGLE_SLACK_DEG:
            continue
        if not failed and all(check.ok for check in _cage(trial, ()).checks):
            return float(height_m)
        if not failed or failed & _CROWDED:  # depth helps these only by lightening the steel
            next_m, misses = height_m + HEIGHT_STEP_M * (2**misses - 0.5), misses + 1
    return first_m


def _overhang_m(cap: LoadedCap) -> float:
    """How far the cap reaches past the faces of its columns, along x or y."""
    seats, outline = np.concatenate([seat.outline_m for seat in cap.seats]), np.array(cap.outline_m)
    return float(max(*(seats.min(axis=0) - outline.min(axis=0)), *(outline.max(axis=0) - seats.max(axis=0)), 0))


def _edge_m(cap: LoadedCap) -> float:
    """The least distance from a pile to the cap's faces. A square pile has its sides along the cap's axes."""
    shape, points, half_m = Polygon(cap.outline_m), shapely.points(cap.piles_m), cap.pile_m / 2
    inside = shapely.contains(shape, points)
    if cap.head.square:
        squares = shapely.buffer(points, half_m, cap_style="square")
        return float((shapely.distance(shape.exterior, squares) * inside).min())
    return float((shapely.distance(shape.exterior, points) * inside).min()) - half_m


def _ledge_m(steel: CapSteel | OnePileSteel) -> float:
    """The depth of the top of the bottom steel, where the starters stand."""
    return steel.d_m if isinstance(steel, OnePileSteel) else steel.ledge_m


@lru_cache(maxsize=2048)
def _outcome(cap: LoadedCap) -> _Outcome:
    steel = cap_steel(cap) if len(cap.piles) > 1 else one_pile_steel(cap)
    checks, overhang_m = Checklist(cap.name), _overhang_m(cap)
    rigid_m = cap_rules.rigid_height_m(overhang_m)
    checks.add("cap_rigid", (rigid_m, cap.height_m), "m", "NBR 6118:2023, 22.7.1", "2·a/3 ≤ h", a_m=overhang_m)
    checks.add("cap_edge", (cap.settings.caps.pile_edge_m, _edge_m(cap)), "m", "practice", "e,min ≤ e")
    if len(cap.piles) > 1:
        check_bearing(cap, checks)
    if any(seat.column for seat in cap.seats):
        check_starters(checks, cap.settings.concrete, _ledge_m(steel))
        check_pulled_starters(checks, (seat.bare for seat in cap.seats), cap.settings.concrete)
    return _Outcome(steel, (*checks.checks, *steel.checks))


@lru_cache(maxsize=1024)
def _cage(cap: LoadedCap, passing: tuple[Bar, ...]) -> Fitted:
    concrete, steel = cap.settings.concrete, _outcome(cap).steel
    bars, cover_m = BarList(concrete.fck_mpa), element_cover_m(concrete)
    if isinstance(steel, CapSteel):
        add_cap_bars(bars, steel)
    else:
        add_one_pile_bars(bars, cap, steel)
    core = Polygon(inset(cap.outline_m, cover_m))
    for seat, (nd_kn, _), least_cm2 in zip(cap.seats, own_loads_kn(cap), bearing_starters_cm2(cap), strict=True):
        add_starters(
            bars,
            seat.bare,
            nd_kn=nd_kn,
            depth_m=_ledge_m(steel),
            core=core,
            concrete=concrete,
            least_cm2=least_cm2,
        )
    return fitted(cap.name, (*bars.bars(), *passing), Body(cap.outline_m, cap.height_m, cover_m), concrete)
