"""Preliminary soil parameters from the blow count: the one source for every check that needs them."""

import math
from dataclasses import dataclass
from functools import lru_cache

from bim_fundacoes.methods.soil.coefficients import SOILS
from bim_fundacoes.model.site import Reading

WATER_KN_M3 = 10.0
N_CAP = 50.0
SOFT_N = 5
"""Clay up to this blow count may drag a pile down, or push it sideways (project rule)."""

_MODULUS_FACTOR = {"areia": 3, "silte": 5, "argila": 7}


def capped_n(n_spt: float, cap: float = N_CAP) -> float:
    """The blow count that a correlation may use."""
    return min(n_spt, cap)


def group(soil: str) -> str:
    """`areia`, `silte` or `argila`: the first word of a class."""
    return soil.partition("_")[0]


def is_sandy(soil: str) -> bool:
    """Sands and sandy silts are drained; the rest is taken as clay (project rule)."""
    return group(soil) == "areia" or soil.startswith("silte_areno")


def is_soft(reading: Reading) -> bool:
    """Soft clay, clayey silt, peat, or soft ground with no class."""
    clayey = group(reading.soil) == "argila" or reading.soil.startswith("silte_argilo") or reading.soil not in SOILS
    return clayey and reading.n_spt <= SOFT_N


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """`gamma_kn_m3` is the total unit weight, and `effective_kn_m3` that less the water's where it is submerged."""

    gamma_kn_m3: float
    effective_kn_m3: float
    phi_deg: float
    su_kpa: float
    e_mpa: float
    nu: float


@lru_cache(maxsize=4096)
def parameters(soil: str, n_spt: float, *, below_water: bool) -> Parameters:
    """γ of Godoy 1972; φ' of Godoy 1983 and Teixeira 1996, up to 40°; su, E and ν of Teixeira & Godoy 1996.

    Ground with no class is given those of plain clay, the weakest (project rule).
    """
    soil = soil if soil in SOILS else "argila"
    n, sandy = capped_n(n_spt), is_sandy(soil)
    density = (n > 8) + (n > 18)
    clay_kn_m3 = 13 + 2 * sum(n > limit for limit in (2, 5, 10, 19))
    gamma_kn_m3 = float(18 + density + below_water if sandy else clay_kn_m3)
    nu = {"areia": (0.2, 0.3, 0.4)[density], "silte": 0.4, "argila": 0.45 if below_water else 0.2}
    return Parameters(
        gamma_kn_m3=gamma_kn_m3,
        effective_kn_m3=gamma_kn_m3 - WATER_KN_M3 * below_water,
        phi_deg=min(28 + 0.4 * n, 15 + math.sqrt(20 * n), 40.0) if sandy else 0.0,
        su_kpa=0.0 if sandy else 10.0 * n,
        e_mpa=_MODULUS_FACTOR[group(soil)] * SOILS[soil].modulus_mpa * max(n, 1),
        nu=nu[group(soil)],
    )


def shear_modulus_mpa(*, e_mpa: float, nu: float) -> float:
    """G = E / (2 (1 + ν))."""
    return e_mpa / (2 * (1 + nu))
