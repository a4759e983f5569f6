"""A buried, unprotected steel section in compression. NBR 6122, table 5, and NBR 8800:2008, 5.3 (unconfirmed)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from bim_fundacoes.methods.soil.spt import is_fill
from bim_fundacoes.model.cage_settings import Corroding
from bim_fundacoes.model.site import Reading

GAMMA_A1 = 1.10
CORROSION_MM: dict[Corroding, float] = {  # the 2010 edition's values
    "natural": 1.0,
    "organic_clay": 1.5,
    "porous_unsaturated": 1.5,
    "uncontrolled_fill": 2.0,
    "peat": 3.0,
    "contaminated": 3.2,
}


def worst_ground(readings: Iterable[Reading]) -> Corroding:
    """The most corrosive ground that the driller described. No log shows that a fill was controlled."""
    grounds: list[Corroding] = ["natural", *(_ground(reading.description) for reading in readings)]
    return max(grounds, key=lambda ground: CORROSION_MM[ground])


def _ground(description: str) -> Corroding:
    text = description.lower()
    if "contaminad" in text:
        return "contaminated"
    if "turf" in text:
        return "peat"
    if is_fill(text):
        return "uncontrolled_fill"
    if "organic" in text or "orgânic" in text:
        return "organic_clay"
    return "porous_unsaturated" if "poros" in text else "natural"


def corroded_area_cm2(*, area_cm2: float, perimeter_cm: float, ground: Corroding) -> float:
    """A' = A − u·t, with u the perimeter of the faces that touch soil."""
    return max(area_cm2 - perimeter_cm * CORROSION_MM[ground] / 10, 0.0)


@dataclass(frozen=True, kw_only=True)
class SteelSection:
    """What corrosion leaves. `q_local` and `critical_kn` are this section's; with no `critical_kn` it cannot buckle."""

    area_cm2: float
    fy_mpa: float
    q_local: float
    critical_kn: float | None = None

    @property
    def squash_kn(self) -> float:
        return self.q_local * self.area_cm2 * self.fy_mpa / 10

    @property
    def elastic(self) -> bool:
        """Whether it buckles before it yields: λ0 > 1.5."""
        return self.critical_kn is not None and self.squash_kn > 1.5**2 * self.critical_kn

    @property
    def chi(self) -> float:
        """χ = 0.658^(λ0²) up to λ0 = 1.5, then 0.877/λ0², with λ0² = Q·A'·fy/Ncr. 5.3.3."""
        if self.critical_kn is None:
            return 1.0
        if self.critical_kn <= 0:
            return 0.0
        squared = self.squash_kn / self.critical_kn
        return 0.877 / squared if self.elastic else math.pow(0.658, squared)

    @property
    def resistance_kn(self) -> float:
        """NRd = χ·Q·A'·fy/γa1. 5.3.2."""
        return self.chi * self.squash_kn / GAMMA_A1
