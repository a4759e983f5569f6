"""The lines of a check's formula that lead from fck to a strength or an anchorage, to C50. See docs/checks.md."""

from bim_fundacoes.methods.concrete.detailing import bond_mpa
from bim_fundacoes.methods.concrete.materials import FYD_MPA, GAMMA_C

FCD = f"fcd = fck/{GAMMA_C}"
SOFTENED = f"αv2 = 1 − fck[MPa]/250; {FCD}"
FCTD = f"fctd = 0.7·fctm/{GAMMA_C}; fctm = (0.3·fck[MPa]^(2/3)) MPa"
BARS = "As,ef = n·π·φ²/4"
LB = f"lb = max(φ·fyd/(4·fbd), 25·φ); fbd = 2.25·η2·fctd; {FCTD}"


def lb_values(*, bar_mm: float, fck_mpa: float, good_bond: bool = True) -> dict[str, float]:
    """Those of `LB`. η3 is 1 up to the thickest bar, of 32 mm."""
    bar = {"bar_mm": bar_mm, "fck_mpa": fck_mpa}
    return bar | {"fyd_mpa": FYD_MPA, "eta_2": bond_mpa(**bar, good_bond=good_bond) / bond_mpa(**bar, good_bond=True)}
