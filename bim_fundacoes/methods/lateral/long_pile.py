"""Closed solutions for a long pile with its head at ground level, in ground where K = nh·z."""

import math
from dataclasses import dataclass

# Matlock & Reese's Am and Bm, recomputed from the beam equation, at z/T = 0, 0.2, ... 1.6, 2, 2.5, 3 and 4.
_AM = (0, 0.197, 0.378, 0.530, 0.647, 0.725, 0.765, 0.770, 0.744, 0.627, 0.421, 0.224, 0)
_BM = (1, 0.998, 0.986, 0.959, 0.913, 0.851, 0.774, 0.686, 0.593, 0.404, 0.200, 0.059, -0.042)


@dataclass(frozen=True)
class Solution:
    """The movement of the head, and the largest moment."""

    y_mm: float
    moment_knm: float


def relative_stiffness_m(*, ei_knm2: float, nh_kn_m3: float) -> float:
    """T = (EI/nh)^(1/5). Matlock & Reese 1960."""
    return math.pow(ei_knm2 / nh_kn_m3, 0.2)


def matlock_reese(*, ei_knm2: float, t_m: float, h_kn: float, m_knm: float, fixed: bool) -> Solution:
    """Matlock & Reese 1960. A head fixed against rotation takes no applied moment."""
    if fixed:
        return Solution(1000 * 0.93 * h_kn * t_m**3 / ei_knm2, abs(0.93 * h_kn * t_m))
    y_m = (2.435 * h_kn * t_m**3 + 1.623 * m_knm * t_m**2) / ei_knm2
    return Solution(1000 * y_m, max(abs(a * h_kn * t_m + b * m_knm) for a, b in zip(_AM, _BM, strict=True)))


def miche(*, ei_knm2: float, t_m: float, h_kn: float) -> Solution:
    """Miche 1930: a free head under a force alone."""
    return Solution(1000 * 2.40 * h_kn * t_m**3 / ei_knm2, abs(0.79 * h_kn * t_m))


def closed_solutions(
    *, ei_knm2: float, nh_kn_m3: float, length_m: float, h_kn: float, m_knm: float, fixed: bool
) -> dict[str, Solution]:
    """Those whose range holds this pile, by author. None does when it is shorter than 4 T."""
    t_m = relative_stiffness_m(ei_knm2=ei_knm2, nh_kn_m3=nh_kn_m3)
    if length_m < 4 * t_m:
        return {}
    found = {"matlock_reese": matlock_reese(ei_knm2=ei_knm2, t_m=t_m, h_kn=h_kn, m_knm=m_knm, fixed=fixed)}
    return found if fixed or m_knm else found | {"miche": miche(ei_knm2=ei_knm2, t_m=t_m, h_kn=h_kn)}
