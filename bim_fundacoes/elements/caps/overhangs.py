"""A column that stands beyond the outer piles hangs on the top steel, which must anchor under it (project rule).

One that is lifted hangs on the bottom steel in the same way.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely

from bim_fundacoes.elements.caps.cage import Cage
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.ranks import Rank
from bim_fundacoes.methods.concrete import strut_tie
from bim_fundacoes.methods.concrete.detailing import required_anchorage_m
from bim_fundacoes.methods.concrete.materials import FYD_MPA, steel_for_cm2
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import XY

_CORE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 4
_BEYOND_M = 0.02
_SLIGHT_KNM = 0.5


@dataclass(frozen=True)
class _Overhang:
    """Along `angle_rad`: the outer piles' axes, where the anchorage starts, and the moment on the former.

    `nd_kn` is the load beyond the cut that gives the moment, positive in the sense that pulls this face.
    """

    angle_rad: float
    piles_m: float
    cut_m: float
    on_top: bool
    md_knm: float
    nd_kn: float
    case: str


@dataclass(frozen=True)
class Hanging:
    """`anchored_cm2` counts each bar across the cut by its cosine, and by the share of its anchorage that it has."""

    overhang: _Overhang
    z_m: float
    anchored_cm2: float

    @property
    def needed_cm2(self) -> float:
        return steel_for_cm2(self.overhang.md_knm / self.z_m)

    @property
    def use(self) -> float:
        return self.needed_cm2 / max(self.anchored_cm2, 1e-9)


def _outwards(cap: LoadedCap) -> Iterator[tuple[int, float]]:
    """Each rectangle with a corner of its core outside the piles, and the direction from them to it."""
    plane = [1, not cap.in_line]
    hull = shapely.convex_hull(shapely.multipoints(cap.piles_m * plane))
    corners = (cap.blocks_m[:, None, :2] + cap.blocks_m[:, None, 2:] * _CORE) * plane
    lines = shapely.get_coordinates(shapely.shortest_line(hull, shapely.points(corners.reshape(-1, 2))))
    steps: list[XY] = (lines[1::2] - lines[::2]).tolist()
    found = (
        (k // 4, round(math.atan2(dy, dx), 4)) for k, (dx, dy) in enumerate(steps) if math.hypot(dx, dy) > _BEYOND_M
    )
    yield from dict.fromkeys(found)


@lru_cache(maxsize=64)
def _overhangs(cap: LoadedCap) -> tuple[_Overhang, ...]:
    """The anchorage starts at the column's inner face. Columns nearer to the piles are judged on their own cuts."""
    found = []
    for block, angle_rad in _outwards(cap):
        along = np.array([math.cos(angle_rad), math.sin(angle_rad)])
        stations_m, down_kn = strut_tie.quarter_forces(cap.blocks_m, cap.block_loads, angle_rad)
        piles_m = float((cap.piles_m @ along).max())
        cut_m = max(piles_m, float(cap.blocks_m[block, :2] @ along - math.hypot(*cap.blocks_m[block, 2:] * along) / 2))
        moments_knm = down_kn @ ((stations_m - piles_m) * (stations_m > cut_m))
        loads_kn = down_kn @ (stations_m > cut_m)
        for sign in (1, -1):
            case = int((sign * moments_knm).argmax())
            if (md_knm := sign * float(moments_knm[case])) > _SLIGHT_KNM:
                nd_kn = sign * float(loads_kn[case])
                found.append(_Overhang(angle_rad, piles_m, cut_m, sign > 0, md_knm, nd_kn, cap.cases[case]))
    return tuple(found)


def _anchored_cm2(rank: Rank, overhang: _Overhang, fck_mpa: float) -> float:
    """A bar with less than the least anchorage of NBR 6118:2023, 9.4.2.5 on either side counts for nothing."""
    cosine = math.cos(rank.line.angle_rad - overhang.angle_rad)
    if abs(cosine) < 1e-3:
        return 0.0
    along = [math.cos(overhang.angle_rad), math.sin(overhang.angle_rad)]
    ends_m = np.array([rank.line.outward(rank.rows_m[:, [k, 0]]) @ along for k in (2, 3)])
    inside_m, beyond_m = overhang.piles_m - ends_m.min(axis=0), ends_m.max(axis=0) - overhang.cut_m
    room_m = np.minimum(inside_m, beyond_m) / abs(cosine)
    full_m, least_m = (
        required_anchorage_m(
            bar_mm=rank.bar_mm, fck_mpa=fck_mpa, good_bond=not overhang.on_top, hook=rank.leg_m > 0, as_ratio=ratio
        )
        for ratio in (1.0, 0.0)
    )
    return float((np.minimum(room_m / full_m, 1) * (room_m >= least_m)).sum()) * abs(cosine) * bar_area_cm2(rank.bar_mm)


def worst_hanging(cap: LoadedCap, cage: Cage, z_m: float, top_z_m: float) -> Hanging | None:
    """None if no column's core reaches beyond the piles."""
    found = []
    for overhang in _overhangs(replace(cap, height_m=0.0)):
        mat, lever_m = (cage.top, top_z_m) if overhang.on_top else (cage.bottom, z_m)
        anchored_cm2 = sum(_anchored_cm2(rank, overhang, cap.settings.concrete.fck_mpa) for rank in mat.ranks)
        found.append(Hanging(overhang, lever_m, anchored_cm2))
    return max(found, key=lambda each: round(each.use, 6), default=None)


def check_overhang(cap: LoadedCap, across_m: float, d_m: float, checks: Checklist) -> None:
    """Of columns that are `across_m` wide, about one pile or across a row."""
    sides, values = (max(across_m - cap.pile_m, 0) / 2, d_m / 2), {"a_m": across_m, "pile_m": cap.pile_m, "d_m": d_m}
    checks.add("cap_overhang", sides, "m", "project rule", "max(a − D, 0)/2 ≤ d/2", "", **values)


def check_hanging(hanging: Hanging, checks: Checklist) -> None:
    overhang = hanging.overhang
    load = {"nd_kn": overhang.nd_kn, "e_m": overhang.md_knm / overhang.nd_kn} if overhang.nd_kn > 1 else {}
    checks.add(
        "cap_overhang_anchorage",
        (hanging.needed_cm2, hanging.anchored_cm2),
        "cm²",
        "NBR 6118:2023, 9.4.2.5; project rule",
        "Md/(z·fyd) ≤ As,anc" + "; Md = Nd·e" * bool(load),
        overhang.case,
        md_knm=overhang.md_knm,
        z_m=hanging.z_m,
        top=overhang.on_top,
        direction_deg=math.degrees(overhang.angle_rad),
        piles_m=overhang.piles_m,
        cut_m=overhang.cut_m,
        fyd_mpa=FYD_MPA,
        **load,
    )
    if not checks.checks[-1].ok:
        checks.checks[-1] = replace(checks.checks[-1], reason=message("cap_overhang_no_room", checks.element))
