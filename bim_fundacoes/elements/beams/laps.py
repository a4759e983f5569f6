"""Laps (emendas) of main bars that are longer than the stock. NBR 6118:2023, 9.5.2."""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.beams.ends import Ends
from bim_fundacoes.elements.beams.layers import Stack
from bim_fundacoes.elements.beams.loaded import LoadedBeam
from bim_fundacoes.methods.concrete.detailing import lap_m
from bim_fundacoes.model.bar import STOCK_LENGTH_M, bar_area_cm2
from bim_fundacoes.model.plane import round_up

LAP_STIRRUP_SPACING_M = 0.15  # 9.5.2.4.1
_STAGGER = 1.3  # lap lengths between two laps that are not in one section. 9.5.2.1
_SPARE_M = 0.07  # pieces are rounded up


@dataclass(frozen=True)
class Laps:
    """`middles_m` has the x of the laps of each group of bars: one group, or two that alternate among layers."""

    bar_mm: float
    length_m: float
    middles_m: tuple[tuple[float, ...], ...]

    @property
    def zones_m(self) -> list[tuple[float, float]]:
        return sorted((x - self.length_m / 2, x + self.length_m / 2) for group in self.middles_m for x in group)

    @property
    def across_cm2_m(self) -> float:
        """Steel across the lap for the force of one bar, within its outer thirds. 9.5.2.4.1."""
        return bar_area_cm2(self.bar_mm) / (2 * self.length_m / 3)


def too_long(ends: Ends) -> bool:
    return float(np.ptp(ends.xs_m, axis=1).max()) + sum(ends.legs_m) > STOCK_LENGTH_M


def lapped(beam: LoadedBeam, stack: Stack, ends: Ends, *, top: bool) -> Laps:
    """Laps for the full stress, where the moment is least.

    That is by the far cap of a strap with one head. In other beams it is mid-span on top, and a quarter of it below.
    """
    fck_mpa, (first_m, last_m) = beam.settings.concrete.fck_mpa, beam.faces_m
    length_m = round_up(lap_m(bar_mm=stack.bar_mm, fck_mpa=fck_mpa, tension=True, good_bond=not top), 0.1)
    shifts_m = [0.0] if len(stack.lanes) == 1 else [round_up(_STAGGER * length_m / 2, 0.05) * k for k in (-1, 1)]
    reach_m = length_m / 2 + shifts_m[-1]
    start_m = float(ends.xs_m[:, 0].min()) - ends.legs_m[0]
    end_m = float(ends.xs_m[:, 1].max()) + ends.legs_m[1]
    piece_m = STOCK_LENGTH_M - reach_m - _SPARE_M
    if end_m - start_m <= 2 * piece_m:
        share = 1.0 if len(beam.heads) == 1 else 0.5 if top else 0.75
        wished_m = min(first_m + share * (last_m - first_m), last_m - reach_m - 0.1)
        joints_m = [min(max(wished_m, end_m - piece_m), start_m + piece_m)]
    else:
        count = max(3, math.ceil((end_m - start_m) / max(piece_m - reach_m, 1.0)))
        joints_m = np.linspace(start_m, end_m, count + 1)[1:-1].tolist()
    return Laps(stack.bar_mm, length_m, tuple(tuple(round(x + by_m, 2) for x in joints_m) for by_m in shifts_m))
