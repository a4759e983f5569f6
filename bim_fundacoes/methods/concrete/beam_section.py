"""A rectangular section in bending, shear and torsion, to C40, with no compression steel. NBR 6118:2023."""

import math
from dataclasses import dataclass

from bim_fundacoes.methods.concrete.materials import (
    FYK_MPA,
    fcd_mpa,
    fctd_mpa,
    fctm_mpa,
    min_steel_ratio,
    steel_for_cm2,
    strut_efficiency,
)

DUCTILITY_LIMIT = 0.45  # x/d, 14.6.4.3
MAX_STEEL_RATIO = 0.04  # 17.3.5.2.4


def limit_moment_knm(*, b_m: float, d_m: float, fck_mpa: float) -> float:
    """The design moment that takes the neutral axis to the ductility limit. 17.2.2."""
    return 0.68 * DUCTILITY_LIMIT * (1 - 0.4 * DUCTILITY_LIMIT) * b_m * d_m**2 * fcd_mpa(fck_mpa) * 1000


def neutral_axis_m(*, md_knm: float, b_m: float, d_m: float, fck_mpa: float) -> float:
    """Depth x under the rectangular stress block; it stops at 1.25 d where the concrete cannot hold Md. 17.2.2."""
    return 1.25 * d_m * (1 - math.sqrt(max(0.0, 1 - md_knm / (425 * b_m * d_m**2 * fcd_mpa(fck_mpa)))))


def bending_steel_cm2(*, md_knm: float, b_m: float, d_m: float, fck_mpa: float) -> float:
    """Tension steel, valid up to `limit_moment_knm`. 17.2.2."""
    return steel_for_cm2(md_knm / (d_m - 0.4 * neutral_axis_m(md_knm=md_knm, b_m=b_m, d_m=d_m, fck_mpa=fck_mpa)))


def min_bending_steel_cm2(*, b_m: float, h_m: float, fck_mpa: float) -> float:
    """As,min. 17.3.5.2.1."""
    return min_steel_ratio(fck_mpa) * b_m * h_m * 1e4


def skin_steel_cm2(*, b_m: float, h_m: float) -> float:
    """Side steel on each face; none up to 0.60 m of height (the ceiling is unconfirmed). 17.3.5.2.3."""
    return 0.0 if h_m <= 0.6 + 1e-9 else min(10 * b_m, 5.0) * h_m


def corbel_steel_cm2(*, pd_kn: float, overhang_m: float, d_m: float) -> float:
    """Tie of a corbel (consolo), whose load is within d of the support. NBR 9062 (unconfirmed)."""
    return steel_for_cm2((0.1 + overhang_m / d_m) * pd_kn)


@dataclass(frozen=True)
class Shear:
    """`stirrups_cm2_m` counts all legs and is not below the minimum."""

    vrd2_kn: float
    vc_kn: float
    least_cm2_m: float
    stirrups_cm2_m: float
    max_spacing_m: float
    max_leg_gap_m: float


def shear(*, vd_kn: float, b_m: float, d_m: float, fck_mpa: float) -> Shear:
    """Model I with vertical stirrups: 17.4.2.2 and 17.4.1.1.1. Spacings: 18.3.3.2 (across, unconfirmed)."""
    vrd2_kn = 270 * strut_efficiency(fck_mpa) * fcd_mpa(fck_mpa) * b_m * d_m
    vc_kn = 600 * fctd_mpa(fck_mpa) * b_m * d_m
    least = 0.2 * fctm_mpa(fck_mpa) / FYK_MPA * b_m * 1e4
    return Shear(
        vrd2_kn=vrd2_kn,
        vc_kn=vc_kn,
        least_cm2_m=least,
        stirrups_cm2_m=max(least, steel_for_cm2((vd_kn - vc_kn) / (0.9 * d_m))),
        max_spacing_m=min(0.6 * d_m, 0.3) if vd_kn <= 0.67 * vrd2_kn else min(0.3 * d_m, 0.2),
        max_leg_gap_m=min(d_m, 0.8) if vd_kn <= 0.2 * vrd2_kn else min(0.6 * d_m, 0.35),
    )


def plain_shear_kn(*, b_m: float, d_m: float, as_cm2: float, fck_mpa: float) -> float:
    """VRd1, the shear carried with no stirrups. 19.4.1."""
    ratio = min(as_cm2 / 1e4 / (b_m * d_m), 0.02)
    return 250 * fctd_mpa(fck_mpa) * max(1.0, 1.6 - d_m) * (1.2 + 40 * ratio) * b_m * d_m


@dataclass(frozen=True)
class Torsion:
    """`leg_cm2_m` is added to each outer leg of the stirrups, and `along_cm2` goes round the perimeter."""

    trd2_knm: float
    leg_cm2_m: float
    along_cm2: float


def torsion(*, td_knm: float, b_m: float, h_m: float, corner_m: float, fck_mpa: float) -> Torsion:
    """The equivalent hollow section with 45° struts; `corner_m` is face to corner bar (unconfirmed). 17.5.1."""
    wall_m = b_m * h_m / (2 * (b_m + h_m))
    inset_m = max(wall_m, 2 * corner_m)
    width_m, height_m = max(b_m - inset_m, 0.01), max(h_m - inset_m, 0.01)
    leg_cm2_m = steel_for_cm2(td_knm / (2 * width_m * height_m))
    return Torsion(
        trd2_knm=500 * strut_efficiency(fck_mpa) * fcd_mpa(fck_mpa) * width_m * height_m * min(wall_m, width_m),
        leg_cm2_m=leg_cm2_m,
        along_cm2=leg_cm2_m * 2 * (width_m + height_m),
    )
