"""Settlement of one pile that has no neighbours."""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.methods.settlement.layers import Strata
from bim_fundacoes.methods.settlement.transfer import Transfer
from bim_fundacoes.methods.soil.parameters import shear_modulus_mpa

_AOKI_MODULUS_FACTOR = {"precast": 6, "steel": 6, "franki": 6, "cfa": 4, "hollow_auger": 4, "omega": 4}
_BORED_MODULUS_FACTOR = 3


def aoki_modulus_mpa(*, pile_type: str, k_kpa: float, n_spt: float) -> float:
    """E0 = 6 K N for driven piles, 4 K N for augered and 3 K N for bored ones. Cintra & Aoki 2010 (unconfirmed)."""
    return _AOKI_MODULUS_FACTOR.get(pile_type, _BORED_MODULUS_FACTOR) * k_kpa / 1000 * max(n_spt, 1)


def cintra_aoki_soil_mm(pile: Transfer, strata: Strata) -> float:
    """ρs = Σ Δσ H / Es below the tip, each force spreading at 1H:2V. Aoki 1984; Cintra & Aoki 2010.

    Es = E0 ((σ0 + Δσ) / σ0)^n. Janbu 1963.
    """
    z_m, thickness_m, layer = strata.sublayers(pile.tip_m)
    from_tip_kpa = pile.tip_kn / (pile.base_diameter_m + z_m - pile.tip_m) ** 2
    from_shaft_kpa = (pile.friction_kn / (pile.diameter_m + z_m[:, None] - pile.centre_m) ** 2).sum(axis=1)
    added_kpa = 4 / math.pi * (from_tip_kpa + from_shaft_kpa)
    e_mpa = strata.e_mpa[layer] * (1 + added_kpa / strata.overburden_kpa(z_m)) ** strata.janbu_n[layer]
    return float(np.sum(added_kpa * thickness_m / e_mpa))


@dataclass(frozen=True)
class ElasticPile:
    """The head's settlement, and the share of the load that reaches the tip."""

    settlement_mm: float
    tip_share: float


def randolph_wroth(
    *,
    load_kn: float,
    diameter_m: float,
    length_m: float,
    e_pile_mpa: float,
    e_tip_mpa: float,
    e_mean_mpa: float,
    e_base_mpa: float,
    nu: float,
    least_slenderness: float,
) -> ElasticPile | None:
    """A compressible pile, `length_m` in the ground. Randolph & Wroth 1978.

    The soil's moduli are those at the tip's level, along the shaft and under the base. `e_pile_mpa` is that of a
    solid circle. None for a stubby pile, or where the radius of influence does not pass the pile's own.
    """
    radius_m, g_mpa = diameter_m / 2, shear_modulus_mpa(e_mpa=e_tip_mpa, nu=nu)
    eta, xi, lam, slender = e_mean_mpa / e_tip_mpa, e_tip_mpa / e_base_mpa, e_pile_mpa / g_mpa, length_m / radius_m
    influence_radii = (0.25 + (2.5 * eta * (1 - nu) - 0.25) * xi) * slender
    if length_m < least_slenderness * diameter_m or influence_radii <= 1:
        return None
    zeta = math.log(influence_radii)
    mu_l = slender * math.sqrt(2 / (zeta * lam))
    t, base = slender * math.tanh(mu_l) / mu_l, 4 / ((1 - nu) * xi)
    s = base + 2 * math.pi * eta * t / zeta
    kn_mm = g_mpa * radius_m * s / (1 + base * t / (math.pi * lam))
    return ElasticPile(load_kn / kn_mm, base / (s * math.cosh(mu_l)))


def poulos_davis_influence(*, i0: float, rk: float, rv: float, rh_or_rb: float) -> float:
    """I = I0 Rk Rν Rh for a floating pile, or with Rb for one on a stiff base. Poulos & Davis 1980."""
    return i0 * rk * rv * rh_or_rb


def poulos_davis_mm(*, load_kn: float, influence: float, e_soil_mpa: float, diameter_m: float) -> float:
    """ρ = P I / (E D). Poulos & Davis 1980."""
    return load_kn * influence / (e_soil_mpa * diameter_m)
