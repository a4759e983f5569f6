"""Strengths, cover and minimum steel of NBR 6118:2023. Stresses in MPa."""

import math

from bim_fundacoes.model.settings import Concrete, Exposure

GAMMA_C = 1.4
GAMMA_S = 1.15
FYK_MPA = 500.0  # CA-50
FYD_MPA = FYK_MPA / GAMMA_S
ES_MPA = 210_000.0
CONCRETE_KN_M3 = 25.0

MIN_FCK_MPA: dict[Exposure, float] = {"I": 20, "II": 25, "III": 30, "IV": 40}  # table 7.1
SOIL_COVER_M: dict[Exposure, float] = {"I": 0.03, "II": 0.03, "III": 0.04, "IV": 0.05}  # table 7.2


def fcd_mpa(fck_mpa: float, gamma_c: float = GAMMA_C) -> float:
    """Design compressive strength. 12.3.3."""
    return fck_mpa / gamma_c


def fctm_mpa(fck_mpa: float) -> float:
    """Mean tensile strength. 8.2.5."""
    return 0.3 * math.pow(fck_mpa, 2 / 3) if fck_mpa <= 50 else 2.12 * math.log(1 + 0.1 * (fck_mpa + 8))


def fctd_mpa(fck_mpa: float, gamma_c: float = GAMMA_C) -> float:
    """Design tensile strength, from the lower characteristic value. 8.2.5 and 9.3.2.1."""
    return 0.7 * fctm_mpa(fck_mpa) / gamma_c


def strut_efficiency(fck_mpa: float) -> float:
    """αv2, the softening of cracked concrete. 17.4.2.2."""
    return 1 - fck_mpa / 250


def min_steel_ratio(fck_mpa: float) -> float:
    """ρmin of a rectangular section in bending, to C40; between classes, the next one up. Table 17.3."""
    return 0.0015 if fck_mpa <= 30 else 0.00164 if fck_mpa <= 35 else 0.00179


def cover_m(*, chosen_m: float, exposure: Exposure) -> float:
    """The chosen cover, never below that of a face in contact with soil. Table 7.2."""
    return max(chosen_m, SOIL_COVER_M[exposure])


def element_cover_m(concrete: Concrete) -> float:
    """The cover of caps and beams."""
    return cover_m(chosen_m=concrete.cover_m, exposure=concrete.exposure)


def steel_for_cm2(force_kn: float, stress_mpa: float = FYD_MPA) -> float:
    """Area of CA-50 that yields under a design force, or that works at a lower stress."""
    return 10 * force_kn / stress_mpa


def secant_modulus_mpa(fck_mpa: float) -> float:
    """Ecs = αi·5600·√fck, for granite or gneiss aggregate, to C50. 8.2.8."""
    return min(0.8 + 0.2 * fck_mpa / 80, 1.0) * 5600 * math.sqrt(fck_mpa)
