"""The lines that many checks' formulas share, in the notation of docs/checks.md."""

import re
from functools import cache

from bim_fundacoes.methods.concrete.detailing import POOR_BOND
from bim_fundacoes.methods.concrete.materials import FYD_MPA, GAMMA_C

Working = tuple[str, dict[str, float]]
"""Lines of a formula, with the values that they read."""

BARS = "As,ef = n·π·φ²/4"
_MATERIALS = {
    "lb": "max(φ·fyd/(4·fbd), 25·φ)",
    "fbd": "2.25·η2·fctd",
    "fctd": f"0.7·fctm/{GAMMA_C}",
    "fctm": "(0.3·fck[MPa]^(2/3)) MPa",
    "αv2": "1 − fck[MPa]/250",
    "fcd": f"fck/{GAMMA_C}",
}


@cache
def down_to_fck(*lines: str) -> str:
    """The lines that are not empty, then those of the strengths that they use. To C50, and for bars under 32 mm."""
    formula = "; ".join(filter(None, lines))
    for symbol, expression in _MATERIALS.items():
        if re.search(rf"\b{symbol}\b(?!,\w)", formula) and f"; {symbol} = " not in formula:
            formula += f"; {symbol} = {expression}"
    return formula


def bond_values(*, bar_mm: float, fck_mpa: float, good_bond: bool) -> dict[str, float]:
    """Those that the lines of lb read."""
    return {"bar_mm": bar_mm, "fck_mpa": fck_mpa, "fyd_mpa": FYD_MPA, "eta_2": 1.0 if good_bond else POOR_BOND}
