"""Shear in a circular section with round hoops. NBR 6118:2023, 17.4.2.2 (model I), with the pile's own γc.

The code has no rule for circles: bw = D, d = D/2 + 2·rs/π and the factor π/4 on the hoops are project rules.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bim_fundacoes.methods.concrete.beam_section import Shear, shear
from bim_fundacoes.methods.concrete.detailing import link_spacing_m
from bim_fundacoes.methods.concrete.materials import FYD_MPA, GAMMA_C, fctd_mpa
from bim_fundacoes.methods.concrete.pile_bending import fibre_stresses_mpa
from bim_fundacoes.methods.concrete.pile_section import PileSection
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.plane import Array


def is_cracked(section: PileSection, *, nd_kn: ArrayLike, md_knm: ArrayLike) -> NDArray[np.bool_]:
    """Md/W − Nd/Ac > 0.7·fctm."""
    least_mpa, _ = fibre_stresses_mpa(section, nd_kn=nd_kn, md_knm=md_knm)
    return -least_mpa > fctd_mpa(section.concrete.fck_mpa, gamma_c=1.0)


def aci_shear_stress_mpa(fck_mpa: float) -> float:
    """1.7·√(0.007·fck): the limit on Vd/Ac that Souza 2003 takes from ACI 343R. For comparison only."""
    return 1.7 * math.sqrt(0.007 * fck_mpa)


@dataclass(frozen=True)
class RoundShear:
    """A shaft whose bars lie on a ring of this radius. Areas of hoops count both legs."""

    section: PileSection
    ring_radius_m: float

    @property
    def d_m(self) -> float:
        return self.section.diameter_m / 2 + 2 * self.ring_radius_m / math.pi

    @property
    def _weakening(self) -> float:
        """The pile's design strengths over those of a beam in the same concrete."""
        return GAMMA_C / self.section.concrete.gamma_c

    def _as_beam(self, vd_kn: float) -> Shear:
        fck_mpa = self.section.concrete.fck_mpa
        return shear(vd_kn=vd_kn / self._weakening, b_m=self.section.diameter_m, d_m=self.d_m, fck_mpa=fck_mpa)

    @cached_property
    def _unloaded(self) -> Shear:
        return self._as_beam(0.0)

    @property
    def vrd2_kn(self) -> float:
        return self._weakening * self._unloaded.vrd2_kn

    @property
    def least_cm2_m(self) -> float:
        return self._unloaded.least_cm2_m

    def vc_kn(self, nd_kn: ArrayLike) -> Array:
        """None in tension, and no more for compression."""
        return np.where(np.asarray(nd_kn) < 0, 0.0, self._weakening * self._unloaded.vc_kn)

    def vsw_kn(self, hoops_cm2_m: float) -> float:
        """Vsw = (π/4)·(Asw/s)·0.9·d·fyd."""
        return math.pi / 4 * hoops_cm2_m * 0.9 * self.d_m * FYD_MPA / 10

    def hoops_cm2_m(self, *, vd_kn: ArrayLike, nd_kn: ArrayLike, md_knm: ArrayLike) -> Array:
        """Asw/s, at least the minimum; 0 where ties suffice: no tension, no crack and Vd ≤ Vc (project rule)."""
        excess_kn = np.asarray(vd_kn, dtype=float) - self.vc_kn(nd_kn)
        needed = (np.asarray(nd_kn) < 0) | (excess_kn > 0) | is_cracked(self.section, nd_kn=nd_kn, md_knm=md_knm)
        return np.where(needed, np.maximum(excess_kn / self.vsw_kn(1.0), self.least_cm2_m), 0.0)

    def spacing_m(self, *, hoops_cm2_m: float, vd_kn: float, hoop_mm: float, bar_mm: float) -> float:
        """The widest spacing of these hoops: as ties (18.4.3) and, where an area is needed, as stirrups (18.3.3.2)."""
        ties_m = link_spacing_m(bar_mm=bar_mm, least_side_m=self.section.diameter_m)
        if not hoops_cm2_m:
            return ties_m
        return min(ties_m, 2 * bar_area_cm2(hoop_mm) / hoops_cm2_m, self._as_beam(vd_kn).max_spacing_m)
