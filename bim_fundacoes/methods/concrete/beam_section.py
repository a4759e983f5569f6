"""A rectangular section in bending, shear and torsion, and its cracks, to C40. NBR 6118:2023."""

import math
from dataclasses import dataclass

from bim_fundacoes.methods.concrete.materials import (
    ES_MPA,
    FYD_MPA,
    FYK_MPA,
    fcd_mpa,
    fctd_mpa,
    fctm_mpa,
    min_steel_ratio,
    steel_for_cm2,
    strut_efficiency,
)
from bim_fundacoes.model.settings import Exposure

DUCTILITY_LIMIT = 0.45  # x/d, 14.6.4.3
MAX_STEEL_RATIO = 0.04  # 17.3.5.2.4
CRACK_LIMIT_MM: dict[Exposure, float] = {"I": 0.4, "II": 0.3, "III": 0.3, "IV": 0.2}  # table 13.4
MODULAR_RATIO = 15  # 17.3.3.2


def limit_moment_knm(*, b_m: float, d_m: float, fck_mpa: float, xd_limit: float = DUCTILITY_LIMIT) -> float:
    """The design moment that takes the neutral axis to the ductility limit. 17.2.2."""
    return 0.68 * xd_limit * (1 - 0.4 * xd_limit) * b_m * d_m**2 * fcd_mpa(fck_mpa) * 1000


def neutral_axis_m(*, md_knm: float, b_m: float, d_m: float, fck_mpa: float) -> float:
    """Depth x under the rectangular stress block; it stops at 1.25 d where the concrete cannot hold Md. 17.2.2."""
    return 1.25 * d_m * (1 - math.sqrt(max(0.0, 1 - md_knm / (425 * b_m * d_m**2 * fcd_mpa(fck_mpa)))))


def bending_steel_cm2(*, md_knm: float, b_m: float, d_m: float, fck_mpa: float) -> float:
    """Tension steel, valid up to `limit_moment_knm`. 17.2.2."""
    return steel_for_cm2(md_knm / (d_m - 0.4 * neutral_axis_m(md_knm=md_knm, b_m=b_m, d_m=d_m, fck_mpa=fck_mpa)))


@dataclass(frozen=True)
class Bending:
    """`tension_cm2` includes half of an axial pull, whose other half goes to the opposite face."""

    x_over_d: float
    tension_cm2: float
    compression_cm2: float


def bending(
    *,
    md_knm: float,
    b_m: float,
    d_m: float,
    fck_mpa: float,
    d2_m: float | None = None,
    pull_kn: float = 0.0,
    xd_limit: float = DUCTILITY_LIMIT,
) -> Bending:
    """Past the ductility limit, steel `d2_m` below the compressed face takes the rest, at its real stress. 17.2.2.

    With no `d2_m` there is no such steel, and x/d passes the limit.
    """
    limit_knm = limit_moment_knm(b_m=b_m, d_m=d_m, fck_mpa=fck_mpa, xd_limit=xd_limit)
    rest_kn = compression_cm2 = 0.0
    if d2_m is not None and md_knm > limit_knm and d2_m < xd_limit * d_m:
        rest_kn, md_knm = (md_knm - limit_knm) / (d_m - d2_m), limit_knm
        compression_cm2 = 10 * rest_kn / min(FYD_MPA, 0.0035 * ES_MPA * (1 - d2_m / (xd_limit * d_m)))
    section = {"md_knm": md_knm, "b_m": b_m, "d_m": d_m, "fck_mpa": fck_mpa}
    tension_cm2 = bending_steel_cm2(**section) + steel_for_cm2(rest_kn + pull_kn / 2)
    return Bending(neutral_axis_m(**section) / d_m, tension_cm2, compression_cm2)


def max_steel_cm2(*, b_m: float, h_m: float) -> float:
    """The most that As + As' may be. 17.3.5.2.4."""
    return MAX_STEEL_RATIO * b_m * h_m * 1e4


def cracked_stress_mpa(*, m_knm: float, b_m: float, d_m: float, as_cm2: float, pull_kn: float = 0.0) -> float:
    """σs in the cracked elastic section, with half of an axial pull. Compression steel is left out. 17.3.3.2."""
    ratio = MODULAR_RATIO * as_cm2 / 1e4 / (b_m * d_m)
    x_m = d_m * (math.sqrt(ratio**2 + 2 * ratio) - ratio)
    return 10 * (m_knm / (d_m - x_m / 3) + pull_kn / 2) / as_cm2


def crack_width_mm(*, bar_mm: float, stress_mpa: float, ratio: float, fck_mpa: float) -> float:
    """wk of ribbed bars; `ratio` is their area over the concrete within 7.5φ of them (unconfirmed). 17.3.3.2."""
    return bar_mm * stress_mpa / (12.5 * 2.25 * ES_MPA) * min(3 * stress_mpa / fctm_mpa(fck_mpa), 4 / ratio + 45)


def stable_width_m(*, length_m: float, h_m: float) -> float:
    """The least width of a beam that nothing holds sideways. 15.10."""
    return max(length_m / 50, 0.4 * h_m)


def min_bending_steel_cm2(*, b_m: float, h_m: float, fck_mpa: float) -> float:
    """As,min. 17.3.5.2.1."""
    return min_steel_ratio(fck_mpa) * b_m * h_m * 1e4


def skin_steel_cm2(*, b_m: float, h_m: float) -> float:
    """Side steel on each face; none up to 0.60 m of height (the ceiling is unconfirmed). 17.3.5.2.3."""
    return 0.0 if h_m <= 0.6 + 1e-9 else min(10 * b_m, 5.0) * h_m


def corbel_steel_cm2(*, pd_kn: float, overhang_m: float, d_m: float) -> float:
    """Tie of a corbel (consolo), whose load is within d of the support. NBR 9062 (unconfirmed)."""
    return steel_for_cm2((0.1 + overhang_m / d_m) * pd_kn)


def corbel_strut_mpa(*, overhang_m: float, d_m: float, as_ratio: float, fck_mpa: float) -> float:
    """τwu, the largest Pd/(b·d) of a corbel loaded on its top. NBR 9062 (unconfirmed).

    Up to d/2 it is that of shear friction, on a tie of `as_ratio`; beyond, that of a strut 0.2·d wide at fcd.
    """
    if overhang_m <= d_m / 2:
        return min(3.0 + 0.9 * as_ratio * FYD_MPA, 0.27 * strut_efficiency(fck_mpa) * fcd_mpa(fck_mpa), 8.0)
    return 0.18 * fcd_mpa(fck_mpa) / math.hypot(0.9, overhang_m / d_m)


@dataclass(frozen=True)
class Shear:
    """`stirrups_cm2_m` counts all legs and is not below the minimum. `shift_m` is al, that of the tension's diagram."""

    vrd2_kn: float
    vc_kn: float
    least_cm2_m: float
    stirrups_cm2_m: float
    max_spacing_m: float
    max_leg_gap_m: float
    shift_m: float = 0.0


def shear(*, vd_kn: float, b_m: float, d_m: float, fck_mpa: float, theta_deg: float | None = None) -> Shear:
    """Vertical stirrups by model I (17.4.2.2) or, given the struts' angle, by model II (17.4.2.3, unconfirmed).

    The minimum is that of 17.4.1.1.1, and the spacings those of 18.3.3.2 (across, unconfirmed).
    """
    tan = 1.0 if theta_deg is None else math.tan(math.radians(theta_deg))
    vrd2_kn = 540 * strut_efficiency(fck_mpa) * fcd_mpa(fck_mpa) * b_m * d_m * tan / (1 + tan**2)
    vc_kn = 600 * fctd_mpa(fck_mpa) * b_m * d_m
    if theta_deg is None:
        shift_m = d_m * min(1.0, vd_kn / (2 * (vd_kn - vc_kn))) if vd_kn > vc_kn else d_m
    else:
        shift_m = d_m / (2 * tan)
        vc_kn *= min(1.0, max(0.0, (vrd2_kn - vd_kn) / (vrd2_kn - vc_kn)))
    least = 0.2 * fctm_mpa(fck_mpa) / FYK_MPA * b_m * 1e4
    return Shear(
        vrd2_kn=vrd2_kn,
        vc_kn=vc_kn,
        least_cm2_m=least,
        stirrups_cm2_m=max(least, steel_for_cm2((vd_kn - vc_kn) * tan / (0.9 * d_m))),
        max_spacing_m=min(0.6 * d_m, 0.3) if vd_kn <= 0.67 * vrd2_kn else min(0.3 * d_m, 0.2),
        max_leg_gap_m=min(d_m, 0.8) if vd_kn <= 0.2 * vrd2_kn else min(0.6 * d_m, 0.35),
        shift_m=shift_m,
    )


def plain_shear_kn(*, b_m: float, d_m: float, as_cm2: float, fck_mpa: float) -> float:
    """VRd1, the shear carried with no stirrups. 19.4.1."""
    ratio = min(as_cm2 / 1e4 / (b_m * d_m), 0.02)
    return 250 * fctd_mpa(fck_mpa) * max(1.0, 1.6 - d_m) * (1.2 + 40 * ratio) * b_m * d_m


@dataclass(frozen=True)
class Torsion:
    """`leg_cm2_m` is added to each outer leg of the stirrups, and `along_cm2` goes round the perimeter.

    `core_m2` is Ae, within the centre line of the wall, and `wall_m` is he.
    """

    trd2_knm: float
    leg_cm2_m: float
    along_cm2: float
    core_m2: float
    wall_m: float


def torsion(
    *, td_knm: float, b_m: float, h_m: float, corner_m: float, fck_mpa: float, theta_deg: float | None = None
) -> Torsion:
    """The equivalent hollow section; `corner_m` is face to corner bar (unconfirmed). 17.5.1.

    Its struts lie as those of the shear do: at `theta_deg`, or at 45° in model I. 17.7.2.1.
    """
    tan = 1.0 if theta_deg is None else math.tan(math.radians(theta_deg))
    wall_m = b_m * h_m / (2 * (b_m + h_m))
    inset_m = max(wall_m, 2 * corner_m)
    width_m, height_m = max(b_m - inset_m, 0.01), max(h_m - inset_m, 0.01)
    flow_cm2_m = steel_for_cm2(td_knm / (2 * width_m * height_m))
    strut_kpa = 1000 * strut_efficiency(fck_mpa) * fcd_mpa(fck_mpa) * tan / (1 + tan**2)
    return Torsion(
        trd2_knm=strut_kpa * width_m * height_m * min(wall_m, width_m),
        leg_cm2_m=flow_cm2_m * tan,
        along_cm2=flow_cm2_m / tan * 2 * (width_m + height_m),
        core_m2=width_m * height_m,
        wall_m=min(wall_m, width_m),
    )
