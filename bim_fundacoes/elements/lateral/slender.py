"""A pile that may buckle, as a slender column: its moments and its checks."""

import math
from dataclasses import replace

from bim_fundacoes.elements.lateral.buckling import Buckling
from bim_fundacoes.elements.lateral.model import Placed
from bim_fundacoes.elements.loaded_piles import LoadedPiles
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.methods.concrete.materials import fcd_mpa
from bim_fundacoes.methods.concrete.pile_section import CAST_IN_PLACE, pile_concrete
from bim_fundacoes.methods.lateral import buckling
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Array

LEAST_KN = 1.0  # so that a pile with no support fails even when it is pulled
BEYOND = 1e6  # stands for an infinite slenderness or usage, which a result file cannot hold

_EULER = "le = π·√(EI/Ncr)"


def column_knm(
    group: LoadedPiles, piling: Piling, slender: Buckling, nd_kn: Array
) -> tuple[Array, Array, dict[str, float]]:
    """The least first-order moment and the second-order one, with a row for each combination, and their values."""
    size, concrete_kn = group.size, None
    values = {"diameter_m": size.diameter_m}
    if size.type in CAST_IN_PLACE:
        concrete = pile_concrete(size.type, piling.site.settings.concrete.exposure)
        values |= {"ac_m2": size.material_m2, "fcd_mpa": fcd_mpa(concrete.fck_mpa, concrete.gamma_c)}
        concrete_kn = 1000 * size.material_m2 * values["fcd_mpa"]
    second_knm = buckling.second_order_knm(
        nd_kn, le_m=slender.le_m, diameter_m=size.diameter_m, concrete_kn=concrete_kn
    )
    return buckling.least_moment_knm(nd_kn, diameter_m=size.diameter_m)[:, None], second_knm[:, None], values


def check_buckling(
    checks: Checklist, group: LoadedPiles, pile: Placed, slender: Buckling, column_kn: Array, values: dict[str, float]
) -> None:
    """A pile with no support has no buckling length to work out."""
    supported, lines = math.isfinite(slender.le_m), ["Nd ≤ Ncr"]
    values = values | {"ei_knm2": pile.movement_ei_knm2}
    if "m2d_knm" in values and column_kn.max() >= LEAST_KN:
        softened = "(D·max(Nd/(Ac·fcd) + 0.5, 1))" if "fcd_mpa" in values else "D"
        lines += ["M1d,min = Nd·(0.015 m + 0.03·D)", f"M2d = Nd·le²/10·0.005/{softened}"]
    sides, case = (max(column_kn.max(), LEAST_KN), slender.critical_kn), group.design.cases[column_kn.argmax()]
    formula = "; ".join([*lines, *[_EULER] * supported])
    checks.add("pile_buckling", sides, "kN", "NBR 6122:2019, 8.6.1 (unconfirmed)", formula, case, **values)
    if group.size.type == "steel":
        return
    sides = (min(slender.slenderness, BEYOND), buckling.MOST_SLENDER)
    formula = f"λ ≤ {buckling.MOST_SLENDER:g}" + f"; λ = le/i; {_EULER}; i = √(I/Ac)" * supported
    values |= {"inertia_m4": pile.least_inertia_m4, "ac_m2": pile.section.area_m2}
    checks.add("pile_slenderness", sides, "", "NBR 6118:2023, 15.8.3.3.2", formula, "", **values)
    if not checks.checks[-1].ok:
        checks.checks[-1] = replace(checks.checks[-1], reason=message("pile_too_slender"))
