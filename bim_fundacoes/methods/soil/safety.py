"""From ultimate resistances to allowable loads: methods, boreholes, wind and uplift. NBR 6122:2019, 6.2.1.2.1 and 6.3.

Resistances come in arrays by method, borehole and tip, in that order.
"""

from dataclasses import dataclass

import numpy as np

from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.plane import Array

GLOBAL_FACTOR = 2.0
XI_ROUTE_FACTOR = 1.4
WIND_FACTOR = 1.6
USUAL_WIND_INCREASE = 0.15
UPLIFT_SHARE = 0.7
"""Of the friction in compression. Usual practice (Velloso & Lopes 2010), not a value of the code."""

_XI = {1: (1.42, 1.42), 2: (1.35, 1.27), 3: (1.33, 1.23), 4: (1.31, 1.2), 5: (1.29, 1.15), 6: (1.27, 1.13)}
_XI_FROM_TEN = (1.27, 1.11)


def xi_factors(boreholes: int, *, complementary_tests: bool) -> tuple[float, float]:
    """ξ1 and ξ2. Seven to nine boreholes take those of six (project rule)."""
    xi1, xi2 = _XI_FROM_TEN if boreholes >= 10 else _XI[min(boreholes, 6)]
    return (0.9 * xi1, 0.9 * xi2) if complementary_tests else (xi1, xi2)


def characteristic_kn(ultimate_kn: Array, *, complementary_tests: bool) -> Array:
    """Rk = min(Rmean/ξ1, Rmin/ξ2), by method and tip."""
    xi1, xi2 = xi_factors(ultimate_kn.shape[1], complementary_tests=complementary_tests)
    rk_kn: Array = np.minimum(ultimate_kn.mean(axis=1) / xi1, ultimate_kn.min(axis=1) / xi2)
    return rk_kn


def combined(by_method: Array, rules: Piles) -> Array:
    """The least of the methods (project rule), or their mean."""
    result: Array = by_method.min(axis=0) if rules.combine == "min" else by_method.mean(axis=0)
    return result


def in_weakest(by_method: Array, rules: Piles) -> Array:
    """The methods combined within each borehole, and then the least of the boreholes."""
    result: Array = combined(by_method, rules).min(axis=0)
    return result


def global_allowable_kn(ultimate_kn: Array, by_author_kn: Array) -> Array:
    """R/2, or what the author's partial factors give if that is less."""
    allowable_kn: Array = np.minimum(ultimate_kn / GLOBAL_FACTOR, by_author_kn)
    return allowable_kn


def uplift_kn(shaft_kn: Array) -> Array:
    """Tadm = 0.7 Rl/2, with no tip and no own weight."""
    return UPLIFT_SHARE * shaft_kn / GLOBAL_FACTOR


@dataclass(frozen=True, eq=False)
class SoilLoad:
    """What a set of boreholes allows, by tip; `wind_kn` holds where wind is the main variable action."""

    allowable_kn: Array
    wind_kn: Array


def wind_reference_kn(ultimate_kn: Array, rules: Piles) -> Array:
    """The resistance on which a factor of 1.6 must remain under wind: Rmin, or Rmean in the ξ route."""
    if rules.safety_route == "global":
        return in_weakest(ultimate_kn, rules)
    return combined(ultimate_kn.mean(axis=1), rules)


def soil_load(ultimate_kn: Array, by_author_kn: Array, rules: Piles) -> SoilLoad:
    """Rmin/2, or Rk/1.4. On either route the authors' partial factors bind in the weakest borehole (project rule).

    The wind's increase stops where the factor of safety would fall below 1.6.
    """
    if rules.safety_route == "global":
        allowable_kn = in_weakest(global_allowable_kn(ultimate_kn, by_author_kn), rules)
    else:
        rk_kn = characteristic_kn(ultimate_kn, complementary_tests=rules.complementary_tests)
        allowable_kn = combined(np.minimum(rk_kn / XI_ROUTE_FACTOR, by_author_kn.min(axis=1)), rules)
    raised_kn = np.minimum(
        (1 + rules.wind_increase) * allowable_kn, wind_reference_kn(ultimate_kn, rules) / WIND_FACTOR
    )
    return SoilLoad(allowable_kn, np.maximum(allowable_kn, raised_kn))
