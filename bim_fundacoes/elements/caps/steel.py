"""The steel of a cap on two or more piles: what its forces ask for, and the cage that gives it at its real depth."""

import math
from dataclasses import dataclass, replace

from bim_fundacoes.elements.bar_choice import Spaced, sizes_mm
from bim_fundacoes.elements.beams.layers import free_depth_m
from bim_fundacoes.elements.caps.box_cage import box_cage
from bim_fundacoes.elements.caps.cage import Cage, Wants
from bim_fundacoes.elements.caps.cage_checks import check_cage, suspended_kn
from bim_fundacoes.elements.caps.forces import CapForces, cap_forces
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.overhangs import check_hanging, worst_hanging
from bim_fundacoes.elements.caps.polygon_cage import polygon_cage
from bim_fundacoes.elements.caps.row_cage import row_cage
from bim_fundacoes.elements.caps.rule_lines import SIDE_STEEL, TIES_STEEL, TORSION_STEEL, ties_values, torsion_values
from bim_fundacoes.elements.caps.shear import check_as_beam, row_stirrups
from bim_fundacoes.elements.caps.shell import Hoops, Shell, hoops_for, shell_of, steel_levels_m
from bim_fundacoes.elements.caps.top_ties import as_one, top_ties
from bim_fundacoes.elements.working import BARS
from bim_fundacoes.methods.concrete import cap_rules
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.plane import round_up

_ROUNDING_KN = 0.01  # what the rounding of coordinates leaves of a moment that is nil
_DEPTH_STEP_M, _MOST_TURNS = 0.005, 6
_LEAST_GROWTH, _MOST_GROWTH = 1.2, 4.0  # of the top steel in one turn, for its anchorage
# Higher ties widen a pile's node, and each trial has its own steel.
_HELPED_BY_BARS = ("cap_pile_node", "cap_beam_bending")
_AROUND_PILE_M = 0.4  # a group's skin is that of a row this much wider than a pile. Machado 1985


@dataclass(frozen=True, kw_only=True)
class CapSteel:
    """`under_m` is the height above the underside at which the forces take the ties."""

    forces: CapForces
    shell: Shell
    skin: Hoops
    cage: Cage
    under_m: float
    checks: tuple[Check, ...]

    @property
    def ledge_m(self) -> float:
        """The depth of the top of the bottom steel, where the starters stand."""
        return self.cage.bottom.inner_m


def _least_under_m(cap: LoadedCap) -> float:
    """The least height of the ties' centroid above the underside."""
    edges = cap_rules.edges(pile_m=cap.pile_m, clear_m=cap.settings.caps.pile_edge_m)
    return max(edges.under_ties_m, cap.settings.caps.embedment_m + 0.02)


def may_hold(cap: LoadedCap, like: CapSteel | None, least_deg: float) -> bool:
    """Whether its concrete is worth laying bars in, judged with the cage of a shallower trial if there was one."""
    checks = Checklist(cap.name)
    under_m = like.under_m - _DEPTH_STEP_M if like else _least_under_m(cap)
    d_m = max(cap.height_m - under_m, cap.height_m / 2)
    if cap_forces(cap, d_m, checks).angle_deg < least_deg:
        return False
    if like:
        check_as_beam(cap, d_m, [like.cage.bottom.bands_cm2(axis) for axis in (0, 1)], checks)
    return all(check.ok or check.code in _HELPED_BY_BARS for check in checks.checks)


def cap_steel(cap: LoadedCap) -> CapSteel:
    """Takes the depths of the innermost bottom band and top bars, and repeats until the bars chosen agree with them."""
    under_m, over_m, half_m = _least_under_m(cap), 0.0, cap.height_m / 2
    for turn in range(_MOST_TURNS):
        steel, stressed = _steel_at(cap, min(under_m, half_m), min(max(over_m, under_m), half_m))
        real_under_m, real_over_m = cap.height_m - steel.cage.d_m, steel.cage.top_depth_m * stressed
        settled = real_under_m <= under_m + 1e-6 and real_over_m <= max(over_m, under_m) + 1e-6
        ceiling_m = -steel_levels_m(cap)[1]
        free_m = free_depth_m(ceiling_m, steel.cage.top.inner_m - ceiling_m, cap.beam_bars_m)
        if free_m > ceiling_m:  # the top steel is too thick for the space between two layers of the beams
            cap, settled = replace(cap, top_drop_m=round(cap.top_drop_m + free_m - ceiling_m, 4)), False
        if settled or max(under_m, over_m) >= half_m:
            break
        step_m = _DEPTH_STEP_M * 2 ** max(turn - 1, 0)
        under_m, over_m = max(under_m, round_up(real_under_m, step_m)), max(over_m, round_up(real_over_m, step_m))
    return steel


def _steel_at(cap: LoadedCap, under_m: float, over_m: float) -> tuple[CapSteel, bool]:
    """With the ties and the top steel taken this far from their faces. Also: whether the top steel is stressed."""
    d_m = cap.height_m - under_m
    checks = Checklist(cap.name)
    forces = cap_forces(cap, d_m, checks)
    ties_cm2 = max(cap.steel_cm2(forces.crossing_kn(axis)) for axis in (0, 1))
    floor_m, ceiling_m = steel_levels_m(cap)
    skin = _skin(cap, ties_cm2, ceiling_m + cap.top_drop_m - floor_m, checks)
    lever = max(1 - (over_m - under_m) / forces.z_m, 0.01)
    along_kn, across_kn = (each / lever * (each > _ROUNDING_KN) for each in forces.hogging_kn)
    hogging_kn, stressed = (along_kn, across_kn), cap.pulled or bool(along_kn or across_kn)
    tops = top_ties(cap, hogging_kn, forces.top_z_m * lever) if stressed or cap.in_line else []
    least_cm2 = cap_rules.least_band_cm2(pile_m=cap.pile_m, h_m=cap.height_m)
    ties = [as_one(cap, forces.ties)] if cap.in_line else forces.ties
    edges = cap_rules.edges(pile_m=cap.pile_m, clear_m=cap.settings.caps.pile_edge_m)
    wants = Wants(
        cap=cap,
        shell=shell_of(cap.outline_m, element_cover_m(cap.settings.concrete), skin.bar_mm),
        floor_m=floor_m,
        ceiling_m=ceiling_m,
        ties=tuple((tie, max(cap.steel_cm2(tie.force_kn), least_cm2, tie.least_cm2)) for tie in ties),
        top_ties=tuple((tie, cap.steel_cm2(tie.force_kn)) for tie in tops),
        tie_sizes_mm=tuple(sizes_mm(10, edges.largest_tie_mm)),
        mesh_cm2=max(cap_rules.SECONDARY_SHARE * ties_cm2, cap.steel_cm2(forces.mesh_kn)),
        top_cm2=cap_rules.SECONDARY_SHARE * ties_cm2,
        hogging_cm2=(cap.steel_cm2(hogging_kn[0]), cap.steel_cm2(hogging_kn[1])),
        suspension_cm2=cap.suspension_cm2(suspended_kn(cap)[0]),
    )
    cage = _anchored_cage(wants, d_m, (forces.z_m, forces.top_z_m * lever), checks)
    check_cage(wants, cage, forces, d_m, forces.top_z_m * lever, checks)
    if stressed:
        depths_m = (cap.height_m - over_m, cap.height_m - cage.top_depth_m)
        checks.add("cap_top_depth", depths_m, "m", "NBR 6118:2023, 22.7.3", "d ≤ d,real")
    check_as_beam(cap, d_m, [cage.bottom.bands_cm2(axis) for axis in (0, 1)], checks)
    steel = CapSteel(
        forces=forces, shell=wants.shell, skin=skin, cage=cage, under_m=under_m, checks=tuple(checks.checks)
    )
    return steel, stressed


def _anchored_cage(wants: Wants, d_m: float, levers_m: tuple[float, float], checks: Checklist) -> Cage:
    """With more top bars, if those that hold a column beyond the piles would not anchor under it."""
    cap, tried = wants.cap, []
    stirrups = row_stirrups(cap, d_m, checks) if cap.in_line else None
    for _ in range(_MOST_TURNS):
        cage = _cage(wants, stirrups)
        if not (hanging := worst_hanging(cap, cage, *levers_m)):
            return cage
        tried.append((cage, hanging))
        if not (1 < hanging.use < _MOST_GROWTH and hanging.overhang.on_top):
            break
        wants = replace(wants, top_cm2=max(wants.top_cm2, hanging.needed_cm2) * max(hanging.use, _LEAST_GROWTH))
    cage, hanging = tried[-1] if tried[-1][1].use <= 1 else tried[0]
    check_hanging(hanging, checks)
    return cage


def _cage(wants: Wants, stirrups: tuple[Spaced, int] | None) -> Cage:
    """Where Machado's largest tie needs so many layers that the inner hooks fall short, the next size is tried."""

    def built(each: Wants) -> Cage:
        return row_cage(each, *stirrups) if stirrups else box_cage(each) or polygon_cage(each)

    cage, pile_m, largest_mm = built(wants), wants.cap.pile_m, max(wants.tie_sizes_mm)
    short = [band.bars for band in cage.bottom.bands if band.short_m(pile_m)]
    if not short or short[0].bar_mm < largest_mm:
        return cage
    thicker = built(replace(wants, tie_sizes_mm=tuple(sizes_mm(largest_mm, math.inf)[:2])))
    return cage if any(band.short_m(pile_m) for band in thicker.bottom.bands) else thicker


def _skin(cap: LoadedCap, ties_cm2: float, rise_m: float, checks: Checklist) -> Hoops:
    width_m = float(cap.size_m[1]) if cap.in_line else cap.pile_m + _AROUND_PILE_M
    needed = max(
        cap_rules.side_steel_cm2_m(width_m) * rise_m,
        cap_rules.SKIN_SHARE * ties_cm2,
        cap.twist.leg_cm2_m * cap.height_m,
    )
    skin = hoops_for(cap, needed)
    terms, lines = f"{SIDE_STEEL}·hs, As,tir/8", [TIES_STEEL] + [f"b = D + {_AROUND_PILE_M} m"] * (not cap.in_line)
    values = {"b_m": width_m, "hs_m": rise_m, "pile_m": cap.pile_m, "count": skin.count, "bar_mm": skin.bar_mm}
    values |= ties_values(cap, ties_cm2)
    if cap.twist.leg_cm2_m:
        terms, lines, values = f"{terms}, A90·h", [*lines, TORSION_STEEL], values | torsion_values(cap)
    formula = "; ".join((f"max({terms}) ≤ As,ef", *lines, BARS))
    checks.add("cap_skin", (needed, skin.leg_cm2), "cm²", "Machado 1985", formula, "", **values)
    return skin
