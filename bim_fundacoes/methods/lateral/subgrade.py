"""Horizontal springs from the blow count. K is force per length of pile per movement, and grows with depth."""

from functools import lru_cache

import numpy as np

from bim_fundacoes.methods.lateral.winkler import Ramp

CLOSEST_DIAMETERS = 3.0
"""The closest spacing that Davisson's group factor covers."""

_CLAY_N = (0, 2, 4, 8, 15, 30)
_CLAY_M_KN_M4 = (500, 1000, 2000, 4000, 6000, 8000)
_SAND_NH_KN_M3 = ((100.0, 100.0), (2600.0, 1500.0), (8000.0, 5000.0), (20_000.0, 12_500.0))  # dry, submerged


def clay_m_kn_m4(n_spt: float) -> float:
    """m in K = m·z·D. Tietz 1976, in Campos 2015."""
    return float(np.interp(n_spt, _CLAY_N, _CLAY_M_KN_M4))


def sand_nh_kn_m3(n_spt: float, *, submerged: bool) -> float:
    """nh in K = nh·z. Alonso 2012; the ranges of N are a project rule."""
    return _SAND_NH_KN_M3[(n_spt >= 2) + (n_spt > 8) + (n_spt > 18)][submerged]


@lru_cache(maxsize=4096)
def gradient_kn_m3(soil: str, n_spt: float, *, submerged: bool, diameter_m: float) -> float:
    """K/z in `sand`, `clay` or `peat`, which has none. Any other ground takes the lower of sand and clay."""
    by_soil = {"sand": sand_nh_kn_m3(n_spt, submerged=submerged), "clay": clay_m_kn_m4(n_spt) * diameter_m}
    return 0.0 if soil == "peat" else by_soil.get(soil, min(by_soil.values()))


def springs(top_m: float, bottom_m: float, *, surface_m: float, nh_kn_m3: float = 0.0, k_kpa: float = 0.0) -> Ramp:
    """K = k + nh·z over a layer. z counts from the ground's surface, and does not restart at each layer."""
    top_m = max(top_m, surface_m)
    return Ramp(top_m, bottom_m, k_kpa + nh_kn_m3 * (top_m - surface_m), k_kpa + nh_kn_m3 * (bottom_m - surface_m))


def group_factor(*, spacing_m: float, diameter_m: float) -> float:
    """On K, for piles one behind another: 0.25 at 3 D, and kept below it; 1 at 8 D. Davisson 1970."""
    return min(max(0.25 + 0.75 * (spacing_m / diameter_m - CLOSEST_DIAMETERS) / (8 - CLOSEST_DIAMETERS), 0.25), 1.0)
