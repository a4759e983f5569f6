"""The checks of a cap's cage. Each compares what is needed with the bars that are placed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.elements.caps.bands import Band
from bim_fundacoes.elements.caps.cage import Cage, Wants
from bim_fundacoes.elements.caps.forces import CapForces
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.ranks import passing_cm2
from bim_fundacoes.methods.concrete.cap_rules import SECONDARY_SHARE
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import message

_TIES = "NBR 6118:2023, 22.7.4.1.1"
_TOP = "NBR 6118:2023, 22.7.4.1.5"
_BETWEEN_LEGS_M = 0.02


def suspended_kn(cap: LoadedCap) -> tuple[float, str]:
    """The Nd of the suspension steel, n times the largest reaction by size, and its combination."""
    largest_kn = np.abs(cap.reactions_kn).max(axis=1)
    return len(cap.piles) * float(largest_kn.max()), cap.cases[int(largest_kn.argmax())]


def check_cage(wants: Wants, cage: Cage, forces: CapForces, d_m: float, top_z_m: float, checks: Checklist) -> None:
    """The forces were found at the depth `d_m`, and those of the top steel on the lever arm `top_z_m`."""
    cap = wants.cap
    for band in _unlike(cage.bottom.bands):
        formula = "max(T/σs, 0.0015·0.85·D·h" + (", share of ρmin·b·h) ≤ As" if band.tie.least_cm2 else ") ≤ As")
        values = _band_values(cap, band) | {"d_m": d_m, "z_m": forces.z_m, "pile_m": cap.pile_m, "h_m": cap.height_m}
        if band.tie.least_cm2:
            values["least_cm2"] = band.tie.least_cm2
        checks.add("cap_tie", (band.needed_cm2, band.bars.area_cm2), "cm²", _TIES, formula, band.tie.case, **values)
    _check_anchorage("cap_tie_anchorage", cap, cage.bottom.bands, _TIES, checks)
    past_m = min(band.past_m for band in cage.bottom.bands)
    checks.add("cap_tie_hooks", (cap.pile_m / 2, past_m), "m", _TIES, "D/2 ≤ e, from a pile's axis to a hook")
    _give_reason(checks, "cap_hooks_no_room")
    checks.add("effective_depth", (d_m, cage.d_m), "m", "NBR 6118:2023, 22.7.3", "d ≤ d,real")
    if cap.beam_bars_m:
        sides = (max(depth_m for _, depth_m in cap.beam_bars_m), cage.bottom.inner_m)
        checks.add(
            "cap_under_beams", sides, "m", "project rule", "depth of the beams' bars ≤ depth of the bottom steel"
        )
    _check_mesh(wants, cage, forces, checks)
    _check_top(wants, cage, top_z_m, checks)
    rise_m = cage.top.face.level_m - cage.bottom.face.level_m
    up_m = max(rank.tips_m for rank in (cage.bottom.ranks if cap.in_line else [x.bars for x in cage.bottom.bands]))
    down_m = max(rank.tips_m for rank in cage.top.ranks)
    sides, formula = (up_m + down_m + _BETWEEN_LEGS_M, rise_m), "bottom hooks + top hooks + 0.02 m ≤ hs"
    checks.add("cap_cage_height", sides, "m", "NBR 6118:2023, 9.4.2.3", formula, bottom_m=up_m, top_m=down_m)


def _give_reason(checks: Checklist, code: str) -> None:
    if not checks.checks[-1].ok:
        checks.checks[-1] = replace(checks.checks[-1], reason=message(code, checks.element))


def _unlike(bands: Sequence[Band]) -> list[Band]:
    return list({(round(band.needed_cm2, 2), band.bars.count): band for band in bands}.values())


def _band_values(cap: LoadedCap, band: Band) -> dict[str, float]:
    bars = {"steel_mpa": cap.steel_mpa, "count": band.bars.count, "bar_mm": band.bars.bar_mm}
    return {"t_kn": band.tie.force_kn} | dict(band.tie.values) | bars


def _check_anchorage(code: str, cap: LoadedCap, bands: Sequence[Band], clause: str, checks: Checklist) -> None:
    worst = max(bands, key=lambda band: round(band.anchorage_m - band.room_m, 4))
    good = worst.bars.role != "top"
    checks.add(
        code,
        (worst.anchorage_m, worst.room_m),
        "m",
        clause,
        "lb,nec = max(0.7·lb·As,calc/As,ef, 0.3·lb, 10φ, 0.1 m) ≤ l" + ", in poor bond" * (not good),
        worst.tie.case,
        bar_mm=worst.bars.bar_mm,
        lb_m=basic_anchorage_m(bar_mm=worst.bars.bar_mm, fck_mpa=cap.settings.concrete.fck_mpa, good_bond=good),
        as_calc_cm2=steel_for_cm2(worst.tie.force_kn),
        as_ef_cm2=worst.bars.area_cm2,
    )
    _give_reason(checks, "cap_hooks_no_room")


def _check_mesh(wants: Wants, cage: Cage, forces: CapForces, checks: Checklist) -> None:
    cap, given_cm2 = wants.cap, min(map(passing_cm2, cage.bottom.mesh))
    values = {"ties_cm2": wants.top_cm2 / SECONDARY_SHARE, "bar_mm": cage.bottom.mesh[0].bar_mm}
    values["count"] = round(given_cm2 / bar_area_cm2(values["bar_mm"]))
    formula = "0.2·As,ties ≤ As"
    if forces.mesh_kn:
        formula = "max(0.2·As,ties, Tmesh/σs) ≤ As"
        values |= {"mesh_kn": forces.mesh_kn, "steel_mpa": cap.steel_mpa}
    case = max(forces.ties, key=lambda tie: tie.force_kn).case
    checks.add("cap_mesh", (wants.mesh_cm2, given_cm2), "cm²", "NBR 6118:2023, 22.7.4.1.2", formula, case, **values)
    if cage.hanging:
        (bar_mm, legs), (nd_kn, case) = cage.hanging, suspended_kn(cap)
        checks.add(
            "cap_suspension",
            (wants.suspension_cm2, legs * bar_area_cm2(bar_mm)),
            "cm²",
            "NBR 6118:2023, 22.7.4.1.3; Leonhardt & Mönnig 1978",
            "Nd/(1.5·n·σs) ≤ As, of the legs between the piles",
            case,
            nd_kn=nd_kn,
            n=cap.hanging_piles,
            steel_mpa=cap.steel_mpa,
            legs=legs,
            bar_mm=bar_mm,
        )


def _check_top(wants: Wants, cage: Cage, top_z_m: float, checks: Checklist) -> None:
    """Against hogging, only the bars of a mesh count that pass the outer piles: in a polygon, many do not."""
    cap, top, sides = wants.cap, cage.top, []
    for axis in (0,) if cap.in_line else (0, 1):
        piles_m = cap.piles_m[:, axis]
        for needed_cm2, sections_m in ((wants.top_cm2, ()), (wants.hogging_cm2[axis], (piles_m.min(), piles_m.max()))):
            mesh_cm2 = passing_cm2(top.mesh[axis], *sections_m) if top.mesh else 0.0
            sides.append((needed_cm2, top.bands_cm2(axis) + mesh_cm2, axis))
    needed_cm2, given_cm2, axis = max(sides, key=lambda side: round(side[0] / max(side[1], 1e-9), 6))
    checks.add(
        "cap_top_steel",
        (needed_cm2, given_cm2),
        "cm²",
        _TOP,
        "max(0.2·As,ties, M⁻/(z·σs)) ≤ As",
        axis=axis,
        ties_cm2=wants.top_cm2 / SECONDARY_SHARE,
        hogging_x_kn=wants.hogging_cm2[0] / cap.steel_cm2(1.0),
        hogging_y_kn=wants.hogging_cm2[1] / cap.steel_cm2(1.0),
        z_m=top_z_m,
        steel_mpa=cap.steel_mpa,
    )
    if top.bands and (cap.pulled or not cap.in_line):
        for band in (band for band in _unlike(top.bands) if band.tie.force_kn > 1e-3):
            both, values = (cap.steel_cm2(band.tie.force_kn), band.bars.area_cm2), _band_values(cap, band)
            checks.add("cap_top_tie", both, "cm²", _TOP, "T/σs ≤ As", band.tie.case, **values)
        _check_anchorage("cap_top_anchorage", cap, top.bands, "NBR 6118:2023, 9.4.2.5", checks)
