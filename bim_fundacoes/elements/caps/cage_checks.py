"""The checks of a cap's cage. Each compares what is needed with the bars that are placed."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.caps.bands import Band
from bim_fundacoes.elements.caps.cage import Cage, Mat, Wants
from bim_fundacoes.elements.caps.forces import CapForces
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.ranks import passing_cm2
from bim_fundacoes.elements.caps.rule_lines import LEAST_BAND, TIES_STEEL, ties_values
from bim_fundacoes.elements.working import BARS, bond_values, down_to_fck
from bim_fundacoes.methods.concrete.cap_rules import SECONDARY_SHARE
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import message

_TIES = "NBR 6118:2023, 22.7.4.1.1"
_TOP = "NBR 6118:2023, 22.7.4.1.5"
_BETWEEN_LEGS_M = 0.02
_SECONDARY = f"{SECONDARY_SHARE}·As,tir"


def suspended_kn(cap: LoadedCap) -> tuple[float, str]:
    """The Nd of the suspension steel, n times the largest reaction by size, and its combination."""
    largest_kn = np.abs(cap.reactions_kn).max(axis=1)
    return len(cap.piles) * float(largest_kn.max()), cap.cases[int(largest_kn.argmax())]


def check_cage(wants: Wants, cage: Cage, forces: CapForces, d_m: float, top_z_m: float, checks: Checklist) -> None:
    """The forces were found at the depth `d_m`, and those of the top steel on the lever arm `top_z_m`."""
    cap = wants.cap
    for band in _unlike(cage.bottom.bands):
        _check_tie(cap, band, forces, d_m, checks)
    _check_anchorage("cap_tie_anchorage", cap, cage.bottom.bands, _TIES, checks)
    past_m = min(band.past_m for band in cage.bottom.bands)
    checks.add("cap_tie_hooks", (cap.pile_m / 2, past_m), "m", _TIES, "D/2 ≤ e", pile_m=cap.pile_m)
    _give_reason(checks, "cap_hooks_no_room")
    under = {"h_m": cap.height_m, "d_prime_m": cap.height_m - d_m, "d_prime_real_m": cap.height_m - cage.d_m}
    formula = "d ≤ d,real; d = h − d'; d,real = h − d',real"
    checks.add("effective_depth", (d_m, cage.d_m), "m", "NBR 6118:2023, 22.7.3", formula, "", **under)
    if cap.beam_bars_m:
        sides = (max(depth_m for _, depth_m in cap.beam_bars_m), cage.bottom.inner_m)
        checks.add("cap_under_beams", sides, "m", "project rule", "pv ≤ pb")
    _check_mesh(wants, cage, forces, checks)
    _check_top(wants, cage, forces, top_z_m, checks)
    rise_m = cage.top.face.level_m - cage.bottom.face.level_m
    up_m = max(rank.tips_m for rank in (cage.bottom.ranks if cap.in_line else [x.bars for x in cage.bottom.bands]))
    down_m = max(rank.tips_m for rank in cage.top.ranks)
    sides, formula = (up_m + down_m + _BETWEEN_LEGS_M, rise_m), f"g,inf + g,sup + {_BETWEEN_LEGS_M} m ≤ hs"
    checks.add("cap_cage_height", sides, "m", "NBR 6118:2023, 9.4.2.3", formula, bottom_m=up_m, top_m=down_m)


def _give_reason(checks: Checklist, code: str) -> None:
    if not checks.checks[-1].ok:
        checks.checks[-1] = replace(checks.checks[-1], reason=message(code, checks.element))


def _unlike(bands: Sequence[Band]) -> list[Band]:
    return list({(round(band.needed_cm2, 2), band.bars.count): band for band in bands}.values())


def _band_values(cap: LoadedCap, band: Band) -> dict[str, float]:
    (x0, y0), (x1, y1) = band.tie.start_m, band.tie.end_m
    bars = {"steel_mpa": cap.steel_mpa, "count": band.bars.count, "bar_mm": band.bars.bar_mm}
    force = {"t_kn": band.tie.force_kn, "direction_deg": round(math.degrees(math.atan2(y1 - y0, x1 - x0)), 1) % 180}
    return force | dict(band.tie.values) | bars


def _check_tie(cap: LoadedCap, band: Band, forces: CapForces, d_m: float, checks: Checklist) -> None:
    tie, least = band.tie, "As,min, As,viga" if band.tie.least_cm2 else "As,min"
    lever = "z = min(d − y/2, d/k2)" if cap.in_line and not cap.layout else "z = d − y/2"
    lines = (f"max(T/σs, {least}) ≤ As,ef", f"T = {tie.terms}", *tie.lines, lever, LEAST_BAND, BARS)
    values = _band_values(cap, band) | {"d_m": d_m, "y_m": 2 * (d_m - forces.z_m), "h_m": cap.height_m}
    values |= {"pile_m": cap.pile_m} | ({"k2": cap.settings.caps.two_pile_factor} if cap.in_line else {})
    if tie.least_cm2:
        values["least_cm2"] = tie.least_cm2
    checks.add("cap_tie", (band.needed_cm2, band.bars.area_cm2), "cm²", _TIES, "; ".join(lines), tie.case, **values)


def _check_anchorage(code: str, cap: LoadedCap, bands: Sequence[Band], clause: str, checks: Checklist) -> None:
    worst = max(bands, key=lambda band: round(band.anchorage_m - band.room_m, 4))
    good = worst.bars.role != "top"
    checks.add(
        code,
        (worst.anchorage_m, worst.room_m),
        "m",
        clause,
        down_to_fck(
            f"lb,nec ≤ lb,disp; lb,nec = max(0.7·lb·As,calc/As,ef, 0.3·lb, 10·φ, 0.1 m); As,calc = T/fyd; {BARS}"
        ),
        worst.tie.case,
        **bond_values(bar_mm=worst.bars.bar_mm, fck_mpa=cap.settings.concrete.fck_mpa, good_bond=good),
        t_kn=worst.tie.force_kn,
        count=worst.bars.count,
        as_calc_cm2=steel_for_cm2(worst.tie.force_kn),
        as_ef_cm2=worst.bars.area_cm2,
    )
    _give_reason(checks, "cap_hooks_no_room")


def _check_mesh(wants: Wants, cage: Cage, forces: CapForces, checks: Checklist) -> None:
    cap, given_cm2 = wants.cap, min(map(passing_cm2, cage.bottom.mesh))
    values = ties_values(cap, wants.top_cm2 / SECONDARY_SHARE) | {"bar_mm": cage.bottom.mesh[0].bar_mm}
    values["count"] = round(given_cm2 / bar_area_cm2(values["bar_mm"]))
    needed = _SECONDARY
    if forces.mesh_kn:
        needed, values["mesh_kn"] = f"max({needed}, Tm/σs)", forces.mesh_kn
    formula = f"{needed} ≤ As,ef; {TIES_STEEL}; {BARS}"
    case = max(forces.ties, key=lambda tie: tie.force_kn).case
    checks.add("cap_mesh", (wants.mesh_cm2, given_cm2), "cm²", "NBR 6118:2023, 22.7.4.1.2", formula, case, **values)
    if cage.hanging:
        (bar_mm, legs), (nd_kn, case) = cage.hanging, suspended_kn(cap)
        checks.add(
            "cap_suspension",
            (wants.suspension_cm2, legs * bar_area_cm2(bar_mm)),
            "cm²",
            "NBR 6118:2023, 22.7.4.1.3; Leonhardt & Mönnig 1978",
            "Nd/(1.5·n·σs) ≤ As,ef; Nd = ne·Rd; As,ef = nr·π·φ²/4",
            case,
            nd_kn=nd_kn,
            rd_kn=nd_kn / len(cap.piles),
            ne=len(cap.piles),
            n=cap.hanging_piles,
            steel_mpa=cap.steel_mpa,
            legs=legs,
            bar_mm=bar_mm,
        )


def _check_top(wants: Wants, cage: Cage, forces: CapForces, top_z_m: float, checks: Checklist) -> None:
    """Against hogging, only the bars of a mesh count that pass the outer piles: in a polygon, many do not."""
    cap, top, sides = wants.cap, cage.top, []
    for axis in (0,) if cap.in_line else (0, 1):
        piles_m = cap.piles_m[:, axis]
        for needed_cm2, sections_m in ((wants.top_cm2, ()), (wants.hogging_cm2[axis], (piles_m.min(), piles_m.max()))):
            mesh_cm2 = passing_cm2(top.mesh[axis], *sections_m) if top.mesh else 0.0
            sides.append((needed_cm2, top.bands_cm2(axis) + mesh_cm2, axis, bool(sections_m)))
    needed_cm2, given_cm2, axis, hogs = max(sides, key=lambda side: round(side[0] / max(side[1], 1e-9), 6))
    needed, line, values = _SECONDARY, TIES_STEEL, ties_values(cap, wants.top_cm2 / SECONDARY_SHARE)
    if hogs:
        t_kn, twist_kn = needed_cm2 / cap.steel_cm2(1.0), cap.twist_kn * (axis == 0)
        needed, line = "T/σs", "T = Md/z + Tt" if twist_kn else "T = Md/z"
        values = {"t_kn": t_kn, "md_knm": (forces.hogging_kn[axis] - twist_kn) * forces.top_z_m, "z_m": top_z_m}
        values |= {"torsion_kn": twist_kn * forces.top_z_m / top_z_m, "steel_mpa": cap.steel_mpa}
    given, bars = _top_bars(top, axis, given_cm2)
    formula = f"{needed} ≤ As,ef; {line}; {given}"
    checks.add("cap_top_steel", (needed_cm2, given_cm2), "cm²", _TOP, formula, "", axis=axis, **values, **bars)
    if top.bands and (cap.pulled or not cap.in_line):
        for band in (band for band in _unlike(top.bands) if band.tie.force_kn > 1e-3):
            both, values = (cap.steel_cm2(band.tie.force_kn), band.bars.area_cm2), _band_values(cap, band)
            formula = "; ".join(("T/σs ≤ As,ef", f"T = {band.tie.terms}", *band.tie.lines, BARS))
            checks.add("cap_top_tie", both, "cm²", _TOP, formula, band.tie.case, **values)
        _check_anchorage("cap_top_anchorage", cap, top.bands, "NBR 6118:2023, 9.4.2.5", checks)


def _top_bars(top: Mat, axis: int, given_cm2: float) -> tuple[str, dict[str, float]]:
    """The line and the values of the top steel along an axis: a row's one band, a mesh, or bands with a mesh."""
    bands_cm2 = top.bands_cm2(axis)
    if given_cm2 > bands_cm2:
        bar_mm = top.mesh[axis].bar_mm
        values = {"count": round((given_cm2 - bands_cm2) / bar_area_cm2(bar_mm)), "bar_mm": bar_mm}
        return (f"{BARS} + As,f", values | {"bands_cm2": bands_cm2}) if bands_cm2 else (BARS, values)
    if len(top.bands) == 1 and bands_cm2:
        return BARS, {"count": top.bands[0].bars.count, "bar_mm": top.bands[0].bars.bar_mm}
    return "As,ef = As,f", {"bands_cm2": bands_cm2}
