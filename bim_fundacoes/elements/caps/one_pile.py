"""The cap on one pile: bearing under the column, and a cage against splitting."""

from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.bar_choice import Spaced
from bim_fundacoes.elements.caps.bearing import whole_gain
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.overhangs import check_overhang
from bim_fundacoes.elements.caps.rule_lines import LEAST_BAND, SPLITTING
from bim_fundacoes.elements.caps.shell import Hoops, hook_reach_m, hoops_for, largest_box_in, shell_of, steel_levels_m
from bim_fundacoes.elements.shapes import ACROSS_RAD, BarList, spread
from bim_fundacoes.elements.working import bond_values, down_to_fck
from bim_fundacoes.methods.concrete import cap_rules
from bim_fundacoes.methods.concrete.detailing import lap_m
from bim_fundacoes.methods.concrete.materials import FYD_MPA, element_cover_m, fcd_mpa, steel_for_cm2
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.plane import Array, Frame, round_down


@dataclass(frozen=True)
class OnePileSteel:
    """Horizontal hoops against splitting. The upright stirrups, both ways, are of the least size."""

    hoops: Hoops
    d_m: float
    checks: tuple[Check, ...]


_STIRRUPS = Spaced(8.0, cap_rules.MAX_SPACING_M)


def one_pile_steel(cap: LoadedCap) -> OnePileSteel:
    """Several columns, or the parts of one, are taken as the rectangle round them all."""
    checks, concrete = Checklist(cap.name), cap.settings.concrete
    cover_m, totals_kn = element_cover_m(concrete), np.abs(cap.loads[..., 0].sum(axis=1))
    floor_m, _ = steel_levels_m(cap)
    d_m = -floor_m - 2 * _STIRRUPS.bar_mm / 1000
    nd_kn, case = float(totals_kn.max()), cap.cases[int(totals_kn.argmax())]
    sides_m: Array = 2 * (np.abs(cap.blocks_m[:, :2]) + cap.blocks_m[:, 2:] / 2).max(axis=0)
    depth = {"pile_m": cap.pile_m, "h_m": cap.height_m, "d_prime_m": cap.height_m - d_m}
    formula = f"{cap_rules.ONE_PILE_DEPTH}·D ≤ d; d = h − d'"
    checks.add("cap_depth", (cap_rules.ONE_PILE_DEPTH * cap.pile_m, d_m), "m", "practice", formula, "", **depth)
    check_overhang(cap, float(sides_m.max()), d_m, checks)
    if cap.pulled:
        lap = lap_m(bar_mm=concrete.starter_bar_mm, fck_mpa=concrete.fck_mpa, tension=True)
        values = bond_values(bar_mm=concrete.starter_bar_mm, fck_mpa=concrete.fck_mpa, good_bond=True)
        values |= {"d_m": d_m, "c_m": cover_m}
        formula = down_to_fck("l0t ≤ d − c; l0t = 2·lb")
        checks.add("cap_lap", (lap, d_m - cover_m), "m", "NBR 6118:2023, 9.5.2.2", formula, "", **values)
    _check_bearing(cap, checks)
    splitting_kn, a_m = max(
        (cap_rules.splitting_kn(nd_kn=nd_kn, side_m=side, pile_m=cap.pile_m), side) for side in sides_m.tolist()
    )
    needed = max(steel_for_cm2(splitting_kn), cap_rules.least_band_cm2(pile_m=cap.pile_m, h_m=cap.height_m))
    hoops = hoops_for(cap, needed / 2)
    checks.add(
        "cap_splitting",
        (needed, 2 * hoops.leg_cm2),
        "cm²",
        "NBR 6118:2023, 22.7.4.2; Langendonck",
        f"max(T/fyd, As,min) ≤ As,ef; {SPLITTING}; {LEAST_BAND}; As,ef = 2·n·π·φ²/4",
        case,
        nd_kn=nd_kn,
        a_m=a_m,
        t_kn=splitting_kn,
        fyd_mpa=FYD_MPA,
        pile_m=cap.pile_m,
        h_m=cap.height_m,
        count=hoops.count,
        bar_mm=hoops.bar_mm,
    )
    return OnePileSteel(hoops, d_m, tuple(checks.checks))


def _check_bearing(cap: LoadedCap, checks: Checklist) -> None:
    """Under the worst rectangle, in the combination that presses it most."""
    fck_mpa, bearings = cap.settings.concrete.fck_mpa, []
    gain = whole_gain(cap.seats[0].outline_m, cap.outline_m, cap.height_m) * (len(cap.blocks_m) == 1)
    for (_, _, ax_m, ay_m), loads_kn in zip(cap.blocks_m.tolist(), cap.block_loads[..., 0].T, strict=True):
        side_m = min(float(cap.size_m.min()), gain * max(ax_m, ay_m))
        bearing_kn = cap_rules.bearing_kn(ax_m=ax_m, ay_m=ay_m, cap_side_m=side_m, fck_mpa=fck_mpa)
        bearings.append((float(loads_kn.max()), bearing_kn, ax_m, ay_m, side_m, cap.cases[loads_kn.argmax()]))
    load_kn, bearing_kn, ax_m, ay_m, side_m, case = max(bearings, key=lambda each: each[0] / each[1])
    if len(bearings) == 1:
        load_kn, case = cap.seats[0].pressed(load_kn, case)
    kappa = bearing_kn / (1000 * ax_m * ay_m * fcd_mpa(fck_mpa))
    spreads = f"κ = min(b/max(ax, ay), {cap_rules.MOST_BEARING_GAIN})" if kappa > 1 + 1e-6 else ""
    values = {"ax_m": ax_m, "ay_m": ay_m, "b_m": side_m, "kappa": kappa, "fck_mpa": fck_mpa}
    formula = down_to_fck("Nd ≤ ax·ay·fcd·κ", spreads)
    checks.add("cap_bearing", (load_kn, bearing_kn), "kN", "NBR 6118:2023, 21.2.1", formula, case, **values)


def add_one_pile_bars(bars: BarList, cap: LoadedCap, steel: OnePileSteel) -> None:
    """The hoops are outermost; the stirrups along y lie inside those along x, and all keep out of the corners."""
    hoops, (floor_m, ceiling_m) = steel.hoops, steel_levels_m(cap)
    shell = shell_of(cap.outline_m, element_cover_m(cap.settings.concrete), hoops.bar_mm)
    bars.hoops("hoop", hoops.bar_mm, np.array(shell.outside_m), hoops.levels_m, hoops.spacing_m)
    box = np.reshape(largest_box_in(shell, cap.pile_m), (2, 2))
    bar_m, height_m = _STIRRUPS.bar_mm / 1000, round_down(ceiling_m - floor_m, 0.01)
    corner_m = max(hook_reach_m(_STIRRUPS.bar_mm), *(reach_m - hoops.bar_mm / 1000 for *_, reach_m in shell.corners))
    for axis in (0, 1):
        (start_m, end_m), (low_m, high_m) = box[axis].tolist(), box[1 - axis].tolist()
        size_m = (end_m - start_m, round_down(height_m - 2 * axis * bar_m, 0.01))
        for offset_m in spread(low_m + corner_m + bar_m, high_m - corner_m - bar_m, _STIRRUPS.spacing_m).tolist():
            x, y = ((start_m + end_m) / 2, offset_m)[:: 1 - 2 * axis]
            place = Frame(x, y, floor_m + axis * bar_m + size_m[1], axis * ACROSS_RAD)
            bars.legged_stirrups(_STIRRUPS.bar_mm, size_m, 2, place, _STIRRUPS.spacing_m)
