"""The ultimate horizontal force on a pile. Broms 1964.

His failure modes are solved by statics on his soil pressures, so they hold in layered ground (project rule) and give
his closed forms in uniform ground. They were not compared with his charts. Depths count from the head.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.methods.lateral.winkler import Ramp
from bim_fundacoes.model.plane import Array

MODES = ("short", "intermediate", "long")
_STEP_M = 0.02


def clay_resistance(top_m: float, bottom_m: float, *, surface_m: float, su_kpa: float, diameter_m: float) -> Ramp:
    """p = 9·su·D, and nothing down to 1.5 D below the surface."""
    p_kn_m = 9 * su_kpa * diameter_m
    return Ramp(min(max(top_m, surface_m + 1.5 * diameter_m), bottom_m), bottom_m, p_kn_m, p_kn_m)


def sand_resistance(
    top_m: float, bottom_m: float, *, top_kpa: float, effective_kn_m3: float, phi_deg: float, diameter_m: float
) -> Ramp:
    """p = 3·Kp·σ'v·D, where σ'v is `top_kpa` at the top of the layer."""
    per_kpa = 3 * math.tan(math.radians(45 + phi_deg / 2)) ** 2 * diameter_m
    return Ramp(top_m, bottom_m, per_kpa * top_kpa, per_kpa * (top_kpa + effective_kn_m3 * (bottom_m - top_m)))


@dataclass(frozen=True, eq=False)
class Resistance:
    """The ground's ultimate force from the head down to each depth, and its moment about the head.

    A short pile wholly in sand turns about its toe. In any other ground the pressure reverses below a pivot.
    """

    depths_m: Array
    force_kn: Array
    moment_knm: Array
    all_sand: bool

    @classmethod
    def of(cls, ramps: Sequence[Ramp], *, length_m: float, all_sand: bool) -> "Resistance":
        """`ramps` run downwards and do not overlap."""
        table = np.array([Ramp(0, 0, 0, 0), *(each for each in ramps if each.bottom_m > each.top_m)], float)
        depths_m = np.union1d(np.linspace(0, length_m, math.ceil(length_m / _STEP_M) + 1), table[:, :2])
        middles_m = (depths_m[:-1] + depths_m[1:]) / 2
        top_m, bottom_m, at_top, at_bottom = table[np.searchsorted(table[:, 0], middles_m, side="right") - 1].T
        p_kn_m = at_top + (at_bottom - at_top) * (middles_m - top_m) / np.maximum(bottom_m - top_m, 1e-9)
        parts_kn = np.append(0, np.where(middles_m < bottom_m, p_kn_m, 0) * np.diff(depths_m))
        return cls(depths_m, parts_kn.cumsum(), (parts_kn * np.append(0, middles_m)).cumsum(), all_sand)

    def between_kn(self, top_m: float, bottom_m: float) -> float:
        return float(np.diff(np.interp([top_m, bottom_m], self.depths_m, self.force_kn))[0])

    def usage(self, h_kn: Array, m_knm: Array, *, yield_knm: float, fixed: bool) -> Array:
        """H/Hu at the same e = M0/H, with a row for each of `MODES`; 0 where a mode cannot form. Loads are magnitudes.

        It also holds for a moment alone. A fixed head takes no applied moment.
        """
        total_kn, total_knm, length_m = self.force_kn[-1], self.moment_knm[-1], self.depths_m[-1]
        if total_kn <= 0 or yield_knm <= 0:
            return np.tile(np.where(h_kn + m_knm > 0, math.inf, 0.0), (len(MODES), 1))
        if fixed:
            if self.all_sand:
                turning_kn = total_kn + (yield_knm - total_knm) / length_m
            else:
                turning_kn = 2 * self._force_at((total_knm + yield_knm) / 2) - total_kn
            return np.array([h_kn / total_kn, h_kn / turning_kn, h_kn / self._force_at(2 * yield_knm)])
        if self.all_sand:
            short = (h_kn * length_m + m_knm) / (total_kn * length_m - total_knm)
        else:
            short = _towards(h_kn, m_knm, 2 * self.force_kn - total_kn, total_knm - 2 * self.moment_knm)
        long = _towards(h_kn, m_knm, self.force_kn, yield_knm - self.moment_knm)
        return np.array([short, np.zeros_like(short), long])

    def _force_at(self, moment_knm: float) -> float:
        return float(np.interp(moment_knm, self.moment_knm, self.force_kn, right=math.inf))


def _towards(h_kn: Array, m_knm: Array, limit_kn: Array, limit_knm: Array) -> Array:
    """How far each load goes towards a curve of failure loads, which is straight between its points; 0 if it misses."""
    angles = np.arctan2(limit_kn, limit_knm)
    after = np.searchsorted(angles, np.arctan2(h_kn, m_knm), side="right")
    meets = (after > 0) & (after < len(angles))
    after = after.clip(1, len(angles) - 1)
    rise_kn, rise_knm = limit_kn[after] - limit_kn[after - 1], limit_knm[after] - limit_knm[after - 1]
    reach = limit_knm[after] * rise_kn - limit_kn[after] * rise_knm
    return np.where(meets, np.abs(m_knm * rise_kn - h_kn * rise_knm) / np.maximum(reach, 1e-12), 0.0)
