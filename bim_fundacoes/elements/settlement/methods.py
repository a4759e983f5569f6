"""Each settlement method on the piles of a site: a figure with the numbers behind it, or why there is none."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.settlement.ground import Grounds, rock_head_m
from bim_fundacoes.elements.settlement.piles import LikePiles
from bim_fundacoes.methods.settlement.aoki_lopes import Group, Parts, aoki_lopes
from bim_fundacoes.methods.settlement.layers import Strata
from bim_fundacoes.methods.settlement.raft import equivalent_raft
from bim_fundacoes.methods.settlement.single_pile import (
    cintra_aoki_soil_mm,
    poulos_davis_influence,
    poulos_davis_mm,
    randolph_wroth,
)
from bim_fundacoes.methods.settlement.transfer import Transfer, shortening_mm
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.check import numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import SAME_M
from bim_fundacoes.model.settlement_settings import SettlementRules

IN_ROCK = "rock_shortening"
AUTHORS = {
    "aoki_lopes": "Aoki & Lopes 1975",
    "cintra_aoki": "Cintra & Aoki 2010",
    "randolph_wroth": "Randolph & Wroth 1978",
    "poulos_davis": "Poulos & Davis 1980",
}
_NEED_FRICTION = ("aoki_lopes", "cintra_aoki")
_SAME_CHART_M = 0.5
_RANDOLPH_WROTH = (
    "ρs = P·(1 + b·T/(π·λ))/(G·r·(b + 2·π·η·T/ζ)); b = 4/((1 − ν)·ξ); "
    "T = Le/(r·μL)·(1 − exp(−2·μL))/(1 + exp(−2·μL)); μL = Le/r·√(2/(ζ·λ)); "
    "ζ = ln((0.25 + (2.5·η·(1 − ν) − 0.25)·ξ)·Le/r); λ = Eeq/G; η = Em/EL; ξ = EL/Eb; G = EL/(2·(1 + ν)); r = D/2"
)


@dataclass(frozen=True)
class Figure:
    """The settlement of like piles. `log` and `strata` are those that it was computed in, where it read any.

    `formula` defines the parts that have a closed form.
    """

    method: str
    parts: Parts
    formula: str
    values: tuple[tuple[str, float], ...]
    log: Profile | None = None
    strata: Strata | None = None


Outcome = Figure | Message
Chosen = tuple[LikePiles, Profile | None]
"""Piles, and the log that stands for their ground."""


def outcomes(caps: Sequence[Sequence[Chosen]], grounds: Grounds) -> dict[LikePiles, Outcome]:
    """By the method of the settings. Piles that get no figure still load the others, unless pulled or in rock."""
    method = grounds.rules.method
    found: dict[LikePiles, Outcome] = {}
    groups: dict[LikePiles, Group] = {}
    logs = {piles: log for cap in caps for piles, log in cap}
    for piles, log in logs.items():
        if refusal := _refusal(piles, log, grounds):
            found[piles] = refusal
        elif _in_rock(piles):
            found[piles] = _rock(piles)
        elif method == "poulos_davis":
            found[piles] = _poulos_davis(piles, grounds.rules)
        if piles.load_kn > 0 and not _in_rock(piles):
            strata = None if piles in found else grounds.strata(piles, log)
            groups[piles] = Group(piles.transfer(log), piles.xy_m, strata)
    in_soil: dict[Group, Parts] = {}
    if method == "aoki_lopes":
        in_soil = aoki_lopes([own for cap in caps if (own := [groups[piles] for piles, _ in cap if piles in groups])])
    for piles, group in groups.items():
        if group.strata:
            each = (
                _transferred(group.pile, group.strata, in_soil[group])
                if method == "aoki_lopes"
                else _ALONE[method](piles, group.pile, group.strata, grounds.rules)
            )
            found[piles] = each if isinstance(each, Message) else Figure(method, *each, logs[piles], group.strata)
    return found


def mean_parts(figures: dict[LikePiles, Figure]) -> Parts:
    """A cap settles by the mean of its piles (project rule)."""
    rows = [(each.parts.shortening_mm, each.parts.soil_mm, each.parts.neighbours_mm) for each in figures.values()]
    counts = np.array([len(piles.xy_m) for piles in figures])
    return Parts(*(counts @ np.array(rows) / counts.sum()).tolist())


def _in_rock(piles: LikePiles) -> bool:
    return piles.tip_m > rock_head_m(piles.zone) - SAME_M


def _refusal(piles: LikePiles, log: Profile | None, grounds: Grounds) -> Message | None:
    """Why the method does not hold for these piles."""
    rules, base_m = grounds.rules, grounds.base_m(piles.zone)
    if piles.load_kn <= 0:
        return message("settlement_why_pulled")
    if not _in_rock(piles):
        if piles.tip_m > base_m - SAME_M:
            return message("settlement_why_base", base_m=base_m)
        if piles.bearing.socket_m:
            return message("settlement_why_rock")
        needs_log = rules.method in _NEED_FRICTION or not (rules.layers or rules.method == "poulos_davis")
        if log is None and needs_log:
            return message("settlement_why_tip" if piles.zone.logs else "settlement_why_no_logs")
    if round(piles.load_kn - piles.bearing.allowable_kn, 3) > 0:
        return message("settlement_why_overloaded")
    return None


def _rock(piles: LikePiles) -> Figure:
    """The whole load shortens the pile down to the middle of its socket (project rule)."""
    head_m, socket_diameter_m = max(rock_head_m(piles.zone), piles.top_m), piles.bearing.socket_diameter_m
    soil_m, socket_m = head_m - piles.top_m, max(piles.tip_m - head_m, 0.0)
    socket_m2 = min(math.pi * socket_diameter_m**2 / 4, piles.area_m2) if socket_diameter_m else piles.area_m2
    like_length_m = soil_m + socket_m / 2 * piles.area_m2 / socket_m2
    parts = Parts(shortening_mm(load_kn=piles.load_kn, length_m=like_length_m, axial_kn=piles.axial_kn), 0.0)
    values = numbers(above_rock_m=soil_m, socket_m=socket_m, socket_m2=socket_m2)
    return Figure(IN_ROCK, parts, "ρe = P·(Lsolo/A + Ls/(2·Ar))/Ep", values)


def _poulos_davis(piles: LikePiles, rules: SettlementRules) -> Outcome:
    """With the factors typed for the nearest length."""
    diameter_m, length_m = piles.size.diameter_m, piles.tip_m - piles.top_m
    rows = [row for row in rules.poulos_davis if abs(row.diameter_m - diameter_m) < SAME_M]
    row = min(rows, key=lambda row: abs(row.length_m - length_m), default=None)
    if row is None or abs(row.length_m - length_m) > _SAME_CHART_M + SAME_M:
        return message("settlement_why_no_factors", diameter_m=diameter_m, length_m=round(length_m))
    factors = {"i0": row.i0, "rk": row.rk, "rv": row.rv, "rh_or_rb": row.rh_or_rb}
    influence = poulos_davis_influence(**factors)
    soil_mm = poulos_davis_mm(
        load_kn=piles.load_kn, influence=influence, e_soil_mpa=row.e_soil_mpa, diameter_m=diameter_m
    )
    values = numbers(**factors, e_soil_mpa=row.e_soil_mpa)
    return Figure("poulos_davis", Parts(0.0, soil_mm), "ρs = P·I0·Rk·Rν·Rh/(E·D)", values)


_Worked = tuple[Parts, str, tuple[tuple[str, float], ...]]


def _transferred(pile: Transfer, strata: Strata, parts: Parts) -> _Worked:
    values = numbers(friction_kn=pile.ultimate_friction_kn, tip_load_kn=pile.tip_kn, base_depth_m=strata.base_m)
    if not pile.ultimate_friction_kn:
        return parts, "ρe = P·(zp − zt)/(A·Ep)", values
    centre_m = np.average(pile.centre_m, weights=pile.friction_kn)
    formula = "ρe = (Pp·(zp − zt) + (P − Pp)·(zl − zt))/(A·Ep); Pp = max(P − Rl, 0)"
    return parts, formula, (*values, *numbers(friction_depth_m=centre_m))


def _cintra_aoki(_: LikePiles, pile: Transfer, strata: Strata, __: SettlementRules) -> _Worked:
    return _transferred(pile, strata, Parts(pile.shortening_mm, cintra_aoki_soil_mm(pile, strata)))


def _randolph_wroth(piles: LikePiles, pile: Transfer, strata: Strata, rules: SettlementRules) -> _Worked | Message:
    """The soil at the tip's level is the last layer of the shaft, and that of the base is the next one."""
    shaft_m = strata.thickness_m(pile.top_m, pile.tip_m)
    stubby = message("settlement_why_stubby", ratio=rules.least_slenderness)
    if not shaft_m.any():
        return stubby
    inputs = {
        "length_m": float(shaft_m.sum()),
        "e_pile_mpa": piles.modulus_mpa * piles.area_m2 / (math.pi * pile.diameter_m**2 / 4),
        "e_tip_mpa": float(strata.e_mpa[np.flatnonzero(shaft_m)[-1]]),
        "e_mean_mpa": float(np.average(strata.e_mpa, weights=shaft_m)),
        "e_base_mpa": float(strata.e_mpa[strata.index_below(pile.tip_m)]),
        "nu": float(np.average(strata.nu, weights=shaft_m)),
    }
    found = randolph_wroth(
        load_kn=pile.load_kn, diameter_m=pile.diameter_m, least_slenderness=rules.least_slenderness, **inputs
    )
    if found is None:
        return stubby
    free_m = max(strata.surface_m - pile.top_m, 0.0)
    parts = Parts(shortening_mm(load_kn=pile.load_kn, length_m=free_m, axial_kn=pile.axial_kn), found.settlement_mm)
    values = numbers(**inputs, free_m=free_m, tip_share=found.tip_share)
    return parts, "ρe = P·Lf/(A·Ep); " * bool(free_m) + _RANDOLPH_WROTH, values


def _equivalent_raft(piles: LikePiles, pile: Transfer, strata: Strata, rules: SettlementRules) -> _Worked:
    raft = equivalent_raft(pile, piles.cap_xy_m, strata, end_bearing=rules.raft_end_bearing)
    values = numbers(raft_depth_m=raft.depth_m, b_m=raft.sides_m[0], l_m=raft.sides_m[1], base_depth_m=strata.base_m)
    return Parts(raft.shortening_mm, raft.soil_mm), "ρe = P·(zr − zt)/(A·Ep)", values


_ALONE: dict[str, Callable[[LikePiles, Transfer, Strata, SettlementRules], _Worked | Message]] = {
    "cintra_aoki": _cintra_aoki,
    "randolph_wroth": _randolph_wroth,
    "equivalent_raft": _equivalent_raft,
}
