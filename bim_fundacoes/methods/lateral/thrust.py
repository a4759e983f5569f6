"""Thrust of soft clay on a pile under a one-sided surcharge q (efeito Tschebotarioff). Depths count from the head."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.methods.lateral.winkler import Ramp, on_mesh
from bim_fundacoes.model.plane import Array

RIGID_RATIO = 5.0
"""A pile is rigid up to this d/Le. Oteo, in Alonso 2012."""

_FICTITIOUS_FILL_KN_M3 = 18.0
_CELLS = 400


@dataclass(frozen=True)
class Pressure:
    """A method's peak pressure, its line load on the pile, and the depth of the hinge that ends the span."""

    peak_kpa: float
    loads: tuple[Ramp, ...]
    span_m: float


def tschebotarioff(*, surcharge_kpa: float, diameter_m: float, top_m: float, bottom_m: float) -> Pressure:
    """A triangle with 0.4·q at mid-layer, for rigid piles. Tschebotarioff 1973, in Alonso 2012."""
    peak_kpa, middle_m = 0.4 * surcharge_kpa, (top_m + bottom_m) / 2
    w_kn_m = peak_kpa * diameter_m
    return Pressure(peak_kpa, (Ramp(top_m, middle_m, 0, w_kn_m), Ramp(middle_m, bottom_m, w_kn_m, 0)), bottom_m)


def de_beer_factor(*, surcharge_kpa: float, phi_deg: float, slope_deg: float | None, run_m: float | None) -> float:
    """f = (α − φ'/2)/(90° − φ'/2), within 0 and 1. De Beer & Wallays 1972, in Alonso 2012.

    α is the slope of a fill of 18 kN/m³ that gives q: given, or from its horizontal run (Soares 2017), or 90°.
    """
    if slope_deg is None:
        slope_deg = math.degrees(math.atan2(surcharge_kpa / _FICTITIOUS_FILL_KN_M3, run_m)) if run_m else 90.0
    return min(max((slope_deg - phi_deg / 2) / (90 - phi_deg / 2), 0.0), 1.0)


def de_beer_depth_m(*, surcharge_kpa: float, top_kpa: float, effective_kn_m3: float) -> float:
    """zd, the depth into the layer at which the effective stress before filling equals q. De Beer & Wallays 1972."""
    return (surcharge_kpa - top_kpa) / effective_kn_m3


def de_beer_wallays(
    *, f: float, surcharge_kpa: float, diameter_m: float, top_m: float, bottom_m: float, zd_m: float | None = None
) -> Pressure:
    """A uniform f·q. A `zd_m` inside the layer ends the load there, and the span at 5·zd. De Beer & Wallays 1972."""
    loaded_m = zd_m if zd_m is not None and 0 < zd_m < bottom_m - top_m else bottom_m - top_m
    w_kn_m = f * surcharge_kpa * diameter_m
    load = Ramp(top_m, top_m + loaded_m, w_kn_m, w_kn_m)
    return Pressure(f * surcharge_kpa, (load,), min(bottom_m, top_m + 5 * loaded_m))


@dataclass(frozen=True, eq=False)
class Span:
    """The pile as a beam from the cap, which does not sway, to a hinge. Span moments are positive."""

    depths_m: Array
    moment_knm: Array
    shear_kn: Array

    @classmethod
    def of(cls, pressure: Pressure, *, fixed: bool) -> "Span":
        """By statics. A fixed head takes ∫ w·a·(l² − a²) da / (2·l²), where a is the height above the hinge."""
        l_m = pressure.span_m
        edges_m = [min(edge_m, l_m) for load in pressure.loads for edge_m in load[:2]]
        depths_m = np.union1d(np.linspace(0, l_m, _CELLS + 1), edges_m)
        cells_m, a_m = np.diff(depths_m), l_m - (depths_m[:-1] + depths_m[1:]) / 2
        parts_kn = on_mesh(depths_m, pressure.loads).mean(axis=1) * cells_m
        head_knm = parts_kn @ (a_m * (l_m**2 - a_m**2)) / (2 * l_m**2) if fixed else 0.0
        shear_kn = (parts_kn @ a_m + head_knm) / l_m - np.append(0, parts_kn).cumsum()
        return cls(depths_m, np.append(-head_knm, (shear_kn[:-1] + shear_kn[1:]) / 2 * cells_m).cumsum(), shear_kn)

    @property
    def largest_knm(self) -> float:
        return float(np.abs(self.moment_knm).max())

    @property
    def base_kn(self) -> float:
        """The reaction at the hinge."""
        return -float(self.shear_kn[-1])


def elastic_length_m(*, ei_knm2: float, g_mpa: float) -> float:
    """Le = (EI/G)^(1/4), with the soft layer's G. Oteo, in Alonso 2012."""
    return math.pow(ei_knm2 / (1000 * g_mpa), 0.25)


def oteo_knm(*, coefficient: float, f: float, surcharge_kpa: float, diameter_m: float, le_m: float) -> float:
    """M = C·f·q·D·Le², with C read from his chart at d/Le. Oteo, in Alonso 2012."""
    return coefficient * f * surcharge_kpa * diameter_m * le_m**2


@dataclass(frozen=True)
class Ratton:
    """The ground above the soft layer, the soft layer and the ground below it. Ratton 1985, in Alonso 2012."""

    ei_knm2: float
    thicknesses_m: Sequence[float]
    moduli_mpa: Sequence[float]

    @property
    def lengths_m(self) -> Array:
        """li = (4·EI/Ei)^(1/4)."""
        return np.array([math.pow(4 * self.ei_knm2 / (1000 * e_mpa), 0.25) for e_mpa in self.moduli_mpa])

    @property
    def mean_length_m(self) -> float:
        return float(np.average(self.lengths_m, weights=self.thicknesses_m))

    @property
    def relative_stiffness(self) -> float:
        """S = Σ Hi/li: one entry of his chart."""
        return float(np.sum(np.array(self.thicknesses_m) / self.lengths_m))

    def modulus_ratio(self, surcharge_kpa: float) -> float:
        """E2/q: the other entry."""
        return 1000 * self.moduli_mpa[1] / surcharge_kpa

    def moment_knm(self, *, coefficient: float, surcharge_kpa: float) -> float:
        """M = C·q·l*²·H2/100."""
        return coefficient * surcharge_kpa * self.mean_length_m**2 * self.thicknesses_m[1] / 100
