"""A circular section under axial force and bending (flexão composta). NBR 6118:2023, 17.2.2.

Plane sections, the gross area of concrete and none of it in tension. Compression is positive.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bim_fundacoes.methods.concrete.materials import ES_MPA, FYD_MPA
from bim_fundacoes.methods.concrete.pile_section import PEAK_STRAIN, PileSection
from bim_fundacoes.model.plane import Array

_CRUSHING_STRAIN = 0.0035
_LARGEST_STRETCH = 0.010
_STRIPS = 120
_PLANES = 80  # about each of the three pivots
_SMEARED_BARS = 72
_HALVINGS = 16


@dataclass(frozen=True, eq=False)
class _Planes:
    """The forces on each ultimate strain plane, in order of rising N: the concrete's, and those of 1 cm² of steel."""

    concrete_kn: Array
    concrete_knm: Array
    steel_kn: Array
    steel_knm: Array

    def moment_knm(self, steel_cm2: float, nd_kn: ArrayLike) -> Array:
        """Between planes the chord is taken, which lies inside the curve."""
        n_kn, m_knm = self.concrete_kn + steel_cm2 * self.steel_kn, self.concrete_knm + steel_cm2 * self.steel_knm
        return np.asarray(np.interp(np.asarray(nd_kn, dtype=float), n_kn, m_knm, left=0.0, right=0.0))


def _ultimate_strains(*, diameter_m: float, d_m: float) -> tuple[Array, Array]:
    """The strain of the top fibre and the curvature of each plane, with the farthest bar at depth `d_m`. Figure 17.1.

    The planes turn about the farthest bar at 10 ‰, then the top at 3.5 ‰, then 3/7 of the depth at 2 ‰.
    """
    step = np.linspace(0, 1, _PLANES + 1)[1:]
    top_a = np.r_[-_LARGEST_STRETCH, -FYD_MPA / ES_MPA + step * (_CRUSHING_STRAIN + FYD_MPA / ES_MPA)]
    shallowest_m = d_m * _CRUSHING_STRAIN / (_CRUSHING_STRAIN + _LARGEST_STRETCH)
    curvature_b = _CRUSHING_STRAIN / (shallowest_m + step * (diameter_m - shallowest_m))
    curvature_c = _CRUSHING_STRAIN / diameter_m * (1 - step)
    top_c = PEAK_STRAIN + curvature_c * 3 / 7 * diameter_m
    top = np.r_[top_a, np.full(_PLANES, _CRUSHING_STRAIN), top_c]
    return top, np.r_[(top_a + _LARGEST_STRETCH) / d_m, curvature_b, curvature_c]


@lru_cache(maxsize=2048)
def _planes(section: PileSection, ring_radius_m: float, count: int, turn_rad: float) -> _Planes:
    radius_m = section.diameter_m / 2
    edges_rad = np.linspace(0, math.pi, _STRIPS + 1)
    strips_m2 = radius_m**2 * np.diff(edges_rad - np.sin(2 * edges_rad) / 2)
    strips_m = 2 / 3 * radius_m**3 * np.diff(np.sin(edges_rad) ** 3) / strips_m2
    bars_m = ring_radius_m * np.cos(turn_rad + math.tau * np.arange(count) / count)
    top, curvature = _ultimate_strains(diameter_m=section.diameter_m, d_m=radius_m - bars_m.min())

    def strains(heights_m: Array) -> Array:
        return top[:, None] - curvature[:, None] * (radius_m - heights_m)

    parabola = 1 - (1 - (strains(strips_m) / PEAK_STRAIN).clip(0, 1)) ** 2
    strips_kn = 1000 * section.concrete.design_stress_mpa * parabola * strips_m2
    bars_kn = (ES_MPA * strains(bars_m)).clip(-FYD_MPA, FYD_MPA) / 10 / count
    return _Planes(strips_kn.sum(axis=1), strips_kn @ strips_m, bars_kn.sum(axis=1), bars_kn @ bars_m)


def resisting_moment_knm(
    section: PileSection, *, ring_radius_m: float, count: int, steel_cm2: float, nd_kn: ArrayLike
) -> Array:
    """MRd at each axial force, and 0 at one that the section cannot carry.

    Nobody sets a cage's rotation, so it is the lower of two: with a bar at the top, and turned by half a pitch.
    """
    upright, turned = (_planes(section, ring_radius_m, count, turn_rad) for turn_rad in (0.0, math.pi / count))
    return np.maximum(np.minimum(upright.moment_knm(steel_cm2, nd_kn), turned.moment_knm(steel_cm2, nd_kn)), 0.0)


def bending_steel_cm2(section: PileSection, *, ring_radius_m: float, nd_kn: ArrayLike, md_knm: ArrayLike) -> float:
    """The least steel, smeared round a ring, that resists every pair of forces, and at least the minimum.

    It stops at a quarter of the section, far beyond what can be built.
    """
    planes = _planes(section, ring_radius_m, _SMEARED_BARS, 0.0)
    n_kn, m_knm = np.ravel(nd_kn).astype(float), np.ravel(md_knm).astype(float)
    low_cm2, high_cm2 = section.least_steel_cm2, section.area_cm2 / 4

    def unresisted(steel_cm2: float) -> NDArray[np.bool_]:
        least_kn, most_kn = planes.concrete_kn[[0, -1]] + steel_cm2 * planes.steel_kn[[0, -1]]
        return np.asarray((m_knm > planes.moment_knm(steel_cm2, n_kn).clip(0)) | (n_kn < least_kn) | (n_kn > most_kn))

    if not unresisted(low_cm2).any():
        return low_cm2
    for _ in range(_HALVINGS):
        middle_cm2 = math.sqrt(low_cm2 * high_cm2)
        if (left := unresisted(middle_cm2)).any():
            low_cm2, n_kn, m_knm = middle_cm2, n_kn[left], m_knm[left]
        else:
            high_cm2 = middle_cm2
    return high_cm2


def fibre_stresses_mpa(section: PileSection, *, nd_kn: ArrayLike, md_knm: ArrayLike) -> tuple[Array, Array]:
    """The least and the largest stress on the plain, uncracked shaft: N/Ac ∓ M/W, with W = π·D³/32."""
    mean_mpa = 10 * np.asarray(nd_kn, dtype=float) / section.area_cm2
    bending_mpa = np.asarray(md_knm, dtype=float) / (1000 * math.pi * section.diameter_m**3 / 32)
    return mean_mpa - bending_mpa, mean_mpa + bending_mpa
