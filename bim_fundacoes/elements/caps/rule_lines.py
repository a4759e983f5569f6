"""The lines that the formulas of several checks of a cap share, and their numbers. See docs/checks.md."""

from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.methods.concrete.materials import FYD_MPA

LEAST_BAND = "As,min = 0.0015·0.85·D·h"
SIDE_STEEL = "0.00075·b"
SPLITTING = "T = 0.28·Nd·(1 − min(a, D)/max(a, D))"
TIES_STEEL = "As,tir = Tdir/σs"
WALLS = "Ae = (b − t)·(h − t); t = max(he, 2·c1); he = b·h/(2·(b + h))"
TORSION_STEEL = f"A90 = Td/(2·Ae·fyd); {WALLS}"


def ties_values(cap: LoadedCap, ties_cm2: float) -> dict[str, float]:
    """Those of `TIES_STEEL`."""
    return {"ties_cm2": ties_cm2, "tdir_kn": ties_cm2 / cap.steel_cm2(1.0), "steel_mpa": cap.steel_mpa}


def torsion_values(cap: LoadedCap) -> dict[str, float]:
    """Those of `TORSION_STEEL`."""
    section = {"b_m": float(cap.size_m[1]), "h_m": cap.height_m, "c1_m": cap.corner_m}
    return section | {"td_knm": cap.torsion.value, "a90_cm2_m": cap.twist.leg_cm2_m, "fyd_mpa": FYD_MPA}
