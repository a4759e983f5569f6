"""The section of a cast-in-place pile in compression. NBR 6122:2019, 8.6.3. Stresses in MPa."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from bim_fundacoes.methods.concrete.materials import ES_MPA, fcd_mpa
from bim_fundacoes.model.settings import Exposure

MIN_STEEL_RATIO = 0.004  # table 4
LEAST_BARS = 6  # in a circular section: NBR 6118:2023, 18.4.2.2
PEAK_STRAIN = 0.002
SQUASHED_STEEL_MPA = PEAK_STRAIN * ES_MPA  # at the concrete's peak strain CA-50 has not yet yielded

Shedding = Sequence[tuple[float, float]]
"""Lengths below the cut-off, from 0 down, each with the service load that friction has taken out by then."""


@dataclass(frozen=True, kw_only=True)
class PileConcrete:
    """A row of table 4. Up to a service stress of `plain_mpa` the shaft needs only a cage `least_cage_m` long.

    The defaults are those of a type that is always reinforced. One that is not `listed` for the exposure is refused.
    """

    fck_mpa: float
    gamma_c: float
    plain_mpa: float = 0.0
    least_cage_m: float = math.inf
    listed: bool = True

    @property
    def design_stress_mpa(self) -> float:
        """σcd = 0.85 ηc fcd. NBR 6118:2023, 8.2.10.1."""
        return 0.85 * min(1.0, math.pow(40 / self.fck_mpa, 1 / 3)) * fcd_mpa(self.fck_mpa, self.gamma_c)


def _rows(mild: PileConcrete, fck_mpa: float, gamma_c: float) -> tuple[PileConcrete, PileConcrete]:
    return mild, replace(mild, fck_mpa=fck_mpa, gamma_c=gamma_c)


_WET = _rows(PileConcrete(fck_mpa=30.0, gamma_c=2.7, plain_mpa=6.0, least_cage_m=4.0), 40.0, 3.6)
_DRY = _rows(PileConcrete(fck_mpa=25.0, gamma_c=3.1, plain_mpa=5.0, least_cage_m=2.0), 40.0, 5.0)
_STRAUSS = PileConcrete(fck_mpa=20.0, gamma_c=2.5, plain_mpa=5.0, least_cage_m=2.0)
_REINFORCED = PileConcrete(fck_mpa=20.0, gamma_c=1.8)
_ROOT = PileConcrete(fck_mpa=20.0, gamma_c=1.6)

_TABLE_4 = {  # exposure classes I and II, then III and IV
    "cfa": _WET,
    "omega": _WET,  # unconfirmed
    "bored_fluid": _WET,
    "bored_dry": _DRY,
    "hand_auger": _DRY,  # by analogy
    "strauss": (_STRAUSS, replace(_STRAUSS, listed=False)),  # unconfirmed in III and IV
    "franki": (_REINFORCED, _REINFORCED),  # unconfirmed in III and IV
    "caisson": _rows(PileConcrete(fck_mpa=25.0, gamma_c=2.2, plain_mpa=5.0, least_cage_m=3.0), 40.0, 3.6),  # cage: 2010
    "root": (_ROOT, _ROOT),
    "micropile": (_REINFORCED, _REINFORCED),  # 2010 edition
    "hollow_auger": (_REINFORCED, _REINFORCED),  # 2010 edition
}
CAST_IN_PLACE = frozenset(_TABLE_4)
GROUTED = frozenset({"root", "micropile"})
CAGE_PUSHED_IN = frozenset({"cfa", "omega"})

_ROOT_CASINGS_MM = {150: 140, 200: 170, 250: 220, 310: 273, 410: 356}  # by nominal diameter (ABC Fundações)


def pile_concrete(pile_type: str, exposure: Exposure) -> PileConcrete:
    """The concrete that table 4 prescribes for a cast-in-place type."""
    return _TABLE_4[pile_type][exposure in ("III", "IV")]


def root_casing_m(nominal_m: float) -> tuple[float, bool]:
    """A root pile's casing, and whether the contractor's table has it. Other sizes take the table's least ratio."""
    if casing_mm := _ROOT_CASINGS_MM.get(round(1000 * nominal_m)):
        return casing_mm / 1000, True
    return round(nominal_m * min(casing / nominal for nominal, casing in _ROOT_CASINGS_MM.items()), 3), False


def lapped_steel_ratio(pile_type: str, nominal_m: float) -> float:
    """The most steel in any section, laps included: 6 % in root piles over 310 mm, else 8 %, as in a column."""
    return 0.06 if pile_type == "root" and nominal_m > 0.3105 else 0.08


def eccentricity_factor(diameter_m: float) -> float:
    """k = 1 + 6/D, with D in cm and k at least 1.1: the older allowance for accidental eccentricity (Alonso)."""
    return max(1 + 0.06 / diameter_m, 1.1)


def force_kn(*, stress_mpa: float, diameter_m: float) -> float:
    """The force of a uniform stress on the gross section."""
    return 1000 * stress_mpa * math.pi * diameter_m**2 / 4


@dataclass(frozen=True)
class PileSection:
    """A circular shaft. `load_factor` is the k that multiplies a design load."""

    diameter_m: float
    concrete: PileConcrete
    load_factor: float = 1.0

    @property
    def area_cm2(self) -> float:
        return 1e4 * math.pi * self.diameter_m**2 / 4

    @property
    def least_steel_cm2(self) -> float:
        return MIN_STEEL_RATIO * self.area_cm2

    @property
    def plain_kn(self) -> float:
        """The service load up to which no steel need be calculated."""
        return force_kn(stress_mpa=self.concrete.plain_mpa, diameter_m=self.diameter_m)

    def stress_mpa(self, load_kn: float) -> float:
        """σ = N / Ac."""
        return 10 * load_kn / self.area_cm2

    def resistance_kn(self, steel_cm2: float) -> float:
        """The largest design load: (σcd Ac + σs As) / k."""
        squash_kn = (self.concrete.design_stress_mpa * self.area_cm2 + SQUASHED_STEEL_MPA * steel_cm2) / 10
        return squash_kn / self.load_factor

    def steel_cm2(self, design_kn: float) -> float:
        """The steel that a design load needs, and never less than the minimum."""
        excess_kn = self.load_factor * (design_kn - self.resistance_kn(0))
        return max(10 * excess_kn / SQUASHED_STEEL_MPA, self.least_steel_cm2)

    def cage_length_m(self, *, service_kn: float, length_m: float, shedding: Sequence[Shedding]) -> float:
        """The table's minimum, or down to where friction has brought the stress to the limit of the plain shaft.

        The slowest `shedding` governs. With none, friction is unknown and an overstressed pile is caged to its tip.
        """
        return min(max(self.concrete.least_cage_m, shed_length_m(service_kn - self.plain_kn, shedding)), length_m)


def shed_length_m(load_kn: float, shedding: Sequence[Shedding]) -> float:
    """The length in which the slowest friction takes out a service load; infinite if it does not, or is not known."""
    return max((_length_to_shed_m(load_kn, each) for each in shedding), default=math.inf) if load_kn > 0 else 0.0


def _length_to_shed_m(load_kn: float, shedding: Shedding) -> float:
    for (top_m, top_kn), (bottom_m, bottom_kn) in pairwise(shedding):
        if top_kn < load_kn <= bottom_kn:
            return top_m + (bottom_m - top_m) * (load_kn - top_kn) / (bottom_kn - top_kn)
    return math.inf
