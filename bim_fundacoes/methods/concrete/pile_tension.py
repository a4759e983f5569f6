"""The bars of a pulled pile, whose concrete carries nothing. NBR 6122:2019, 8.6.2."""

import math
from dataclasses import dataclass

from bim_fundacoes.methods.concrete.materials import ES_MPA, FYD_MPA, fctm_mpa, steel_for_cm2
from bim_fundacoes.methods.concrete.pile_section import LEAST_BARS, PileSection
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.settings import Exposure

CRACK_WIDTH_MM: dict[Exposure, float] = {"I": 0.4, "II": 0.3, "III": 0.3, "IV": 0.2}  # NBR 6118:2023, table 13.4
SACRIFICED_MM = 2.0


def crack_stress_mpa(*, bar_mm: float, fck_mpa: float, wk_mm: float) -> float:
    """The service stress that opens a crack of wk: the first expression of NBR 6118:2023, 17.3.3.2, which is safe."""
    return min(math.sqrt(wk_mm * 12.5 * 2.25 * ES_MPA * fctm_mpa(fck_mpa) / (3 * bar_mm)), FYD_MPA)


@dataclass(frozen=True, kw_only=True)
class PulledBars:
    """Bars of one size in a shaft. With no `wk_mm` cracks are not checked, and each bar counts as 2 mm thinner."""

    section: PileSection
    bar_mm: float
    wk_mm: float | None

    @property
    def counted(self) -> float:
        """The share of a bar's area that counts for strength."""
        return 1.0 if self.wk_mm else (1 - SACRIFICED_MM / self.bar_mm) ** 2

    @property
    def crack_mpa(self) -> float:
        fck_mpa = self.section.concrete.fck_mpa
        return crack_stress_mpa(bar_mm=self.bar_mm, fck_mpa=fck_mpa, wk_mm=self.wk_mm) if self.wk_mm else math.inf

    def strength_cm2(self, design_kn: float) -> float:
        """Td/fyd."""
        return steel_for_cm2(design_kn) / self.counted

    def cracking_cm2(self, service_kn: float) -> float:
        """Tk/σw, under the whole service pull (project rule)."""
        return 10 * service_kn / self.crack_mpa

    def steel_cm2(self, *, service_kn: float, design_kn: float) -> float:
        """The largest of strength, cracking and the minimum."""
        return max(self.section.least_steel_cm2, self.strength_cm2(design_kn), self.cracking_cm2(service_kn))

    def count(self, *, service_kn: float, design_kn: float) -> int:
        """The fewest bars."""
        steel_cm2 = self.steel_cm2(service_kn=service_kn, design_kn=design_kn)
        return max(LEAST_BARS, math.ceil(steel_cm2 / bar_area_cm2(self.bar_mm)))

    def service_kn(self, steel_cm2: float, gamma_f: float = GAMMA_F) -> float:
        """The service pull that this area may take."""
        return steel_cm2 / max(self.strength_cm2(gamma_f), self.cracking_cm2(1.0))
