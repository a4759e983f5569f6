"""The bars on a beam's sides: skin bars (pele), and in its heads the level hoops (costura) between them."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from bim_fundacoes.elements.bar_choice import sizes_mm
from bim_fundacoes.elements.beams.chords import MOST_SIZES
from bim_fundacoes.elements.beams.demand import Demand
from bim_fundacoes.elements.beams.loaded import LoadedBeam, LoadedHead
from bim_fundacoes.elements.working import BARS
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.materials import FYD_MPA, steel_for_cm2
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Checklist

_CORBEL_HOOP_SHARE = 0.4  # NBR 9062 (unconfirmed)
_WIDEST_M, _CLOSEST_SKIN_M, _CLOSEST_HOOPS_M = 0.2, 0.09, 0.06
_SKIN = f"As,pele ≤ As,ef; As,pele = min(0.001·b, 5 cm²/m)·h; {BARS}"
_HOOPS = (
    f"As,calc ≤ As,ef; As,calc = max({_CORBEL_HOOP_SHARE}·As,tir/2 + Asl/3, As,transv); "
    f"As,transv = Pd·max(ap − b, 0)/(8·0.9·d·fyd); {BARS}"
)


@dataclass(frozen=True)
class Sides:
    """`skins` bars on each face divide the height between the chords, and each part has `each` hoops."""

    between_m: tuple[float, float]
    skin_mm: float
    skins: int
    hoop_mm: float
    each: int

    @property
    def hoop_spacing_m(self) -> float:
        return (self.between_m[1] - self.between_m[0]) / (self.skins + 1) / self.each

    @property
    def skin_levels_m(self) -> list[float]:
        return [float(z) for z in np.linspace(*self.between_m, self.skins + 2)[1:-1]]

    @property
    def hoop_levels_m(self) -> list[float]:
        return [self.between_m[0] + (k + 0.5) * self.hoop_spacing_m for k in range((self.skins + 1) * self.each)]


def side_bars(
    beam: LoadedBeam,
    between_m: tuple[float, float],
    top: Demand,
    along_cm2: dict[int, float],
    used_mm: set[float],
    checks: Checklist,
) -> Sides:
    """The lightest that add no fifth size to the beam, if any do. `along_cm2` is each head's steel for torsion."""
    d_m, free_m = top.d_m, max(between_m[1] - between_m[0], 0.02)
    skin_cm2 = beam_section.skin_steel_cm2(b_m=beam.width_m, h_m=beam.height_m)
    asked = [_hoops_asked(beam, head, top, along_cm2[head.sign]) for head in beam.heads]
    hoop_cm2 = max((cm2 for cm2, _ in asked), default=0.0)
    working_m = min(max(beam.height_m - d_m / 3 + between_m[1], 0.02), free_m)  # of the top 2d/3, under the top bars
    hoop_length_m = sum(2 * head.overhang_m + 2 for head in beam.heads)
    options = []
    for skin_mm, hoop_mm in product(sizes_mm(6.3, 16 if skin_cm2 else 6.3), sizes_mm(8, 16 if beam.heads else 8)):
        skins = max(math.ceil(skin_cm2 / bar_area_cm2(skin_mm)), math.ceil(free_m / min(d_m / 3, _WIDEST_M)) - 1)
        widest_m = min(_WIDEST_M, working_m / max(math.ceil(hoop_cm2 / bar_area_cm2(hoop_mm)) - 0.499, 0.5))
        for count in (skins, skins + 1) if skin_cm2 else (0,):
            each = math.ceil(free_m / (count + 1) / widest_m)
            sides = Sides((between_m[1] - free_m, between_m[1]), skin_mm, count, hoop_mm, each)
            lack_m = max(_CLOSEST_SKIN_M - free_m / (count + 1), 0) * bool(count)
            lack_m += max(min(_CLOSEST_HOOPS_M, free_m) - sides.hoop_spacing_m, 0) * bool(beam.heads)
            sizes = used_mm | {size for size, some in ((skin_mm, count), (hoop_mm, beam.heads)) if some}
            volume = 2 * count * beam.span_m * skin_mm**2 + (count + 1) * each * hoop_length_m * hoop_mm**2
            options.append(((round(lack_m, 4), max(len(sizes), MOST_SIZES), round(volume, 3)), sides))
    sides = min(options, key=lambda option: option[0])[1]
    if skin_cm2:
        areas, formula = (skin_cm2, sides.skins * bar_area_cm2(sides.skin_mm)), _SKIN
        values = {"b_m": beam.width_m, "h_m": beam.height_m, "n": sides.skins, "bar_mm": sides.skin_mm}
        checks.add("beam_skin", areas, "cm²", "NBR 6118:2023, 17.3.5.2.3", formula, "", **values)
    working = math.floor(working_m / max(sides.hoop_spacing_m, min(_CLOSEST_HOOPS_M, free_m)) + 0.5)
    for head, (cm2, values) in zip(beam.heads, asked, strict=True):
        checks.add(
            "head_hoops",
            (cm2, working * bar_area_cm2(sides.hoop_mm)),
            "cm²",
            "NBR 9062; NBR 6118:2023, 17.5.1.6",
            _HOOPS,
            head.shear.case,
            n=working,
            bar_mm=sides.hoop_mm,
            **values,
        )
    return sides


def _hoops_asked(beam: LoadedBeam, head: LoadedHead, top: Demand, along_cm2: float) -> tuple[float, dict[str, float]]:
    """The steel in each side, within the top 2d/3, with the numbers behind it.

    A column wider than the main bars is carried across to them: the hoops are also the tie of that little corbel.
    """
    d_m, tie_cm2 = top.d_m, top.ties[head.sign].corbel_cm2
    wide_m = float(np.ptp(np.concatenate([seat.outline_m for seat in head.seats])[:, 1]))
    across_cm2 = steel_for_cm2(head.shear.value * max(wide_m - beam.width_m, 0.0) / (8 * 0.9 * d_m))
    needed = max(_CORBEL_HOOP_SHARE * tie_cm2 / 2 + along_cm2 / 3, across_cm2)
    values = {"corbel_cm2": tie_cm2, "td_knm": head.torsion.value, "asl_cm2": along_cm2, "across_cm2": across_cm2}
    values |= {"pd_kn": head.shear.value, "ap_m": wide_m, "b_m": beam.width_m, "fyd_mpa": FYD_MPA}
    return needed, values | {"d_m": d_m}
