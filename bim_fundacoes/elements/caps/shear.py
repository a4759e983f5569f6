"""Shear in a cap: the stirrups of a row of piles, and the concrete alone in a group."""

from collections.abc import Sequence

import numpy as np

from bim_fundacoes.elements.bar_choice import Spaced, spaced
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.methods.concrete import cap_rules, strut_tie
from bim_fundacoes.methods.concrete.beam_section import plain_shear_kn, shear
from bim_fundacoes.methods.concrete.materials import steel_for_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import chords

_WIDE_LINE_M = 0.4  # a wider cap on a row of piles has stirrups with four legs


def _shear_kn(cap: LoadedCap, axis: int, d_m: float) -> tuple[float, str]:
    shears = strut_tie.section_shears_kn(
        cap.piles_m[:, axis],
        cap.reactions_kn,
        cap.blocks_m[:, [axis, axis + 2]],
        cap.block_loads[..., 0],
        pile_m=cap.pile_m,
        d_m=d_m,
    )
    return float(shears.max()), cap.cases[int(shears.argmax())]


def row_stirrups(cap: LoadedCap, d_m: float, checks: Checklist) -> tuple[Spaced, int]:
    """A row's stirrups: side steel, the splitting across the row, the shear between several columns, and torsion."""
    (length_m, width_m), fck_mpa = cap.size_m.tolist(), cap.settings.concrete.fck_mpa
    legs = 4 if width_m > _WIDE_LINE_M else 2
    splitting_kn = sum(
        cap_rules.splitting_kn(nd_kn=float(nd_kn), side_m=float(side_m), pile_m=cap.pile_m)
        for nd_kn, side_m in zip(np.abs(cap.block_loads[..., 0]).max(axis=0), cap.blocks_m[:, 3], strict=True)
    )
    needed, max_spacing_m = steel_for_cm2(splitting_kn) / length_m, cap_rules.MAX_SPACING_M
    vd_kn, case = _shear_kn(cap, 0, d_m)
    section = shear(vd_kn=vd_kn, b_m=width_m, d_m=d_m, fck_mpa=fck_mpa)
    if len(cap.blocks_m) > 1:
        needed, max_spacing_m = max(needed, section.stirrups_cm2_m / legs), min(max_spacing_m, section.max_spacing_m)
        formula = "Vd ≤ VRd2 = 0.27·αv2·fcd·b·d"
        checks.add("cap_shear", (vd_kn, section.vrd2_kn), "kN", "NBR 6118:2023, 17.4.2.2", formula, case, d_m=d_m)
    if cap.torsion.value:
        sides = (cap.torsion.value, cap.twist.trd2_knm * max(1 - vd_kn / section.vrd2_kn, 0.0))
        clause, formula = "NBR 6118:2023, 17.5.1.5 and 17.7.2.2", "Td ≤ TRd2·(1 − Vd/VRd2)"
        checks.add("cap_torsion", sides, "kN·m", clause, formula, cap.torsion.case, vd_kn=vd_kn, b_m=width_m)
    needed = max(needed + cap.twist.leg_cm2_m, cap_rules.side_steel_cm2_m(width_m))
    stirrups = spaced(needed, max_spacing_m=max_spacing_m)
    checks.add(
        "cap_stirrups",
        (needed, stirrups.cm2_m),
        "cm²/m",
        "NBR 6118:2023, 22.7.4.1.5; Machado 1985",
        "max(7.5·b, max(T/(fyd·L), Asw/(n·s)) + A90) ≤ As/s",
        b_m=width_m,
        n=legs,
        splitting_kn=splitting_kn,
        length_m=length_m,
        a90_cm2_m=cap.twist.leg_cm2_m,
    )
    overhang_m = float((np.abs(cap.blocks_m[:, 1]) + cap.blocks_m[:, 3] / 2).max()) - cap.pile_m / 2
    checks.add("cap_overhang", (max(overhang_m, 0), d_m / 2), "m", "project rule", "(a − D)/2 ≤ d/2", d_m=d_m)
    return stirrups, legs


def check_plain_shear(cap: LoadedCap, d_m: float, crossing_cm2: Sequence[float], checks: Checklist) -> None:
    """Under several columns a group's cap has no stirrups, so it must be deep enough to do without."""
    outline, sides = np.array(cap.outline_m), []
    for axis in (0, 1):
        vd_kn, case = _shear_kn(cap, axis, d_m)
        cuts = np.clip(
            (cap.blocks_m[:, [axis]] + (cap.blocks_m[:, [axis + 2]] + d_m) / 2 * [-1, 1]).ravel(),
            cap.piles_m[:, axis].min(),
            cap.piles_m[:, axis].max(),
        )
        b_m = float(np.ptp(chords(outline[:, :: 2 * axis - 1], cuts), axis=1).min())
        as_cm2 = crossing_cm2[axis]
        vrd1_kn = plain_shear_kn(b_m=b_m, d_m=d_m, as_cm2=as_cm2, fck_mpa=cap.settings.concrete.fck_mpa)
        sides.append((vd_kn, vrd1_kn, case, b_m))
    vd_kn, vrd1_kn, case, b_m = max(sides, key=lambda side: round(side[0] / side[1], 6))
    formula = "Vd ≤ VRd1 = 0.25·fctd·k·(1.2 + 40ρ)·b·d"
    checks.add("cap_shear", (vd_kn, vrd1_kn), "kN", "NBR 6118:2023, 19.4.1", formula, case, b_m=b_m, d_m=d_m)
