"""Shear in a footing: diagonal compression at each seat, Machado's check, and shear and punching between seats."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.footings.forces import FLUSH_M, Forces
from bim_fundacoes.elements.footings.solid import runs_m, thickness_m
from bim_fundacoes.elements.footings.steel import Steel
from bim_fundacoes.elements.seat import area_moments, long_axis_rad
from bim_fundacoes.elements.working import Working, down_to_fck
from bim_fundacoes.methods.concrete.beam_section import plain_shear_kn
from bim_fundacoes.methods.footing import shear, size
from bim_fundacoes.methods.footing.regions import base_corners_m, half_planes
from bim_fundacoes.methods.loads.rigid_cap import moved
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import XY, Array, Outline, as_outline, hull_corners, largest_part, turned


@dataclass(frozen=True)
class Machado:
    """His shear stress and its limit, with the case and the numbers behind them."""

    stress_mpa: float
    limit_mpa: float
    case: str
    slenderness: float
    d2_m: float
    around_m: XY


def machado(steel: Steel) -> Machado | None:
    """None unless the footing has one plain seat that stands clear of its sides."""
    forces, d_m, profile = steel.forces, steel.d_m, steel.profile
    if not forces.plain or forces.overhangs_m.min() <= FLUSH_M:
        return None
    (ax_m, ay_m), (cx_m, cy_m) = np.ptp(forces.faces_m[0], axis=1).tolist(), forces.overhangs_m.max(axis=1).tolist()
    around_m = base_corners_m((ax_m + d_m, ay_m + d_m)) + forces.centres_m[0]
    d2_m = max(thickness_m(forces.size_m, profile, around_m) - (profile.height_m - d_m), 0.01)
    load, slenderness = forces.peak(forces.footing.loads[..., 0]), size.slenderness(overhangs=(cx_m, cy_m), d_m=d_m)
    return Machado(
        shear.machado_stress_mpa(nd_kn=load.value, size_m=forces.size_m, column_m=(ax_m, ay_m), d_m=d_m, d2_m=d2_m),
        shear.machado_limit_mpa(slenderness=slenderness, fck_mpa=steel.settings.concrete.fck_mpa),
        load.case,
        slenderness,
        d2_m,
        (min(ax_m + d_m, forces.size_m[0]), min(ay_m + d_m, forces.size_m[1])),
    )


@dataclass(frozen=True)
class _Contour:
    """The convex polygon round some seats, and the rectangle of its perimeter that stands for it, along `angle_rad`."""

    seats: tuple[int, ...]
    outline_m: Outline
    angle_rad: float
    column_m: XY


@lru_cache(maxsize=1024)
def _contour(outlines: tuple[Outline, ...], seats: tuple[int, ...]) -> _Contour:
    hull = as_outline(hull_corners(np.concatenate([outlines[k] for k in seats])))
    angle_rad = long_axis_rad(as_outline(largest_part(shapely.oriented_envelope(Polygon(hull)))))
    sides_m = np.ptp(turned(hull, -angle_rad), axis=0)
    ax_m, ay_m = (sides_m * Polygon(hull).length / (2 * sides_m.sum())).tolist()
    return _Contour(seats, hull, angle_rad, (ax_m, ay_m))


def _contours(forces: Forces, within_m: float) -> list[_Contour]:
    """One for each group of seats that are nearer each other than `within_m`."""
    outlines = tuple(seat.outline_m for seat in forces.footing.seats)
    if len(outlines) == 1:
        return [_contour(outlines, (0,))]
    shapes = np.array([Polygon(each) for each in outlines])
    near = shapely.distance(shapes[:, None], shapes) <= within_m
    groups = {tuple(np.flatnonzero(row).tolist()) for row in np.linalg.matrix_power(near, len(near))}
    return [_contour(outlines, seats) for seats in sorted(groups)]


def _own_wrenches(forces: Forces, contour: _Contour, less: Array | float = 0.0) -> Array:
    """By case, the seats' load about their centroid and along the contour's sides; `less` is about the origin."""
    areas_m2 = [area_moments(forces.footing.seats[k].outline_m)[0] for k in contour.seats]
    centre_m = np.average(forces.centres_m[list(contour.seats)], axis=0, weights=areas_m2)
    wrenches = moved(forces.wrenches[:, contour.seats].sum(axis=1) - less, -centre_m)
    wrenches[:, 1:] = turned(wrenches[:, 1:], -contour.angle_rad)
    return wrenches


def _counted(size_m: XY, outline: Outline, d_m: float) -> Polygon:
    """The part of the footing in which a contour round a seat counts. NBR 6118:2023, 19.5.2.3 and 19.5.2.4.

    A face at the edge does not, and those that run to it count for 1.5·d and half their length at most.
    A rib from edge to edge keeps both its sides whole.
    """
    runs, extents_m = runs_m(size_m, outline), np.ptp(outline, axis=0)
    flush = runs <= FLUSH_M
    cut_m = np.where(flush.all(axis=1), 0.0, extents_m - np.minimum(1.5 * d_m, extents_m / 2))
    margins_m = np.where(flush, np.maximum(runs + cut_m[:, None], 0.0) + 1e-4, 0.0)
    (x0, y0), (x1, y1) = (np.array(size_m)[:, None] / 2 - margins_m).T
    counted: Polygon = shapely.box(-x0, -y0, x1, y1)
    return counted


def check_diagonal(checks: Checklist, steel: Steel, **also: float) -> None:
    """At the worst seat, or group of close seats. `also` are numbers to be shown beside it."""
    forces, d_m, found = steel.forces, steel.d_m, []
    for contour in dict.fromkeys([*_contours(forces, 0.0), *_contours(forces, d_m)]):
        u0_m = (Polygon(contour.outline_m).exterior & _counted(forces.size_m, contour.outline_m, d_m)).length
        if u0_m > 0.01:
            wrenches = _own_wrenches(forces, contour)
            stresses_mpa = shear.contour_stress_mpa(wrenches, column_m=contour.column_m, d_m=d_m, perimeter_m=u0_m)
            k = int(stresses_mpa.argmax())
            found.append((stresses_mpa[k], k, contour, wrenches[k], u0_m))
    if found:
        stress_mpa, k, contour, wrench, u0_m = max(found, key=lambda each: each[0])
        lines, values = _stress_lines(contour, wrench, away=False)
        fck_mpa = steel.settings.concrete.fck_mpa
        checks.add(
            "footing_diagonal",
            (stress_mpa, shear.diagonal_limit_mpa(fck_mpa)),
            "MPa",
            "NBR 6118:2023, 22.6.2.2 and 19.5.3.1",
            down_to_fck("τSd ≤ τRd2", lines, "τRd2 = 0.27·αv2·fcd"),
            forces.footing.cases[k],
            **values,
            u0_m=u0_m,
            d_m=d_m,
            fck_mpa=fck_mpa,
            **also,
        )


def _stress_lines(contour: _Contour, wrench: Array, *, away: bool) -> Working:
    """Those of τSd, on the faces or `away` from them by 2·d."""
    values = dict(
        zip(("fd_kn", "md1_knm", "md2_knm", "c1_m", "c2_m"), (*np.abs(wrench), *contour.column_m), strict=True)
    )
    counted, shares, moduli = "u" if away else "u0", [], []
    for i, j in ((1, 2), (2, 1)):
        if values[f"md{i}_knm"] > 1e-6:
            values[f"k{i}"] = shear.moment_share(along_m=values[f"c{i}_m"], across_m=values[f"c{j}_m"])
            shares.append(f"K{i}·Md{i}/W{i}")
            moduli.append(f"W{i} = c{i}²/2 + c1·c2" + f" + 4·c{j}·d + 16·d² + 2·π·d·c{i}" * away)
    if not shares:
        return f"τSd = Fd/({counted}·d)", values
    stress = f"τSd = (Fd + ut·({' + '.join(shares)}))/({counted}·d)"
    return "; ".join([stress, "ut = 2·(c1 + c2)" + " + 4·π·d" * away, *moduli]), values


def check_between_seats(checks: Checklist, steel: Steel) -> None:
    """One-way shear at d from the faces; and punching too, where the footing is not rigid from seat to seat."""
    forces = steel.forces
    rigid = round(size.least_rigid_height_m((forces.reach_m, 0.0)), 3) <= steel.profile.height_m
    for axis in (0, 1):
        _check_one_way(checks, steel, axis, rigid)
    if not rigid:
        _check_punching(checks, steel)


def _tension_cm2(steel: Steel, axis: int) -> float:
    """The lesser of the top and the bottom steel, over the whole width."""
    return min(mat.area_cm2 for mat in steel.mats if mat.axis == axis)


def _check_one_way(checks: Checklist, steel: Steel, axis: int, rigid: bool) -> None:
    """Across the whole width. In a bay that is not rigid, also on a strip from its middle to the nearest seat."""
    forces, d_m, width_m = steel.forces, steel.d_m, steel.forces.size_m[1 - axis]
    lower_m, upper_m = forces.faces_m[:, axis].T
    cuts_m = np.concatenate([lower_m - d_m, upper_m + d_m])
    clear = ((cuts_m[:, None] <= lower_m - d_m) | (cuts_m[:, None] >= upper_m + d_m)).all(axis=1)
    cuts_m = cuts_m[clear & (cuts_m > lower_m.min()) & (cuts_m < upper_m.max())]
    shears_kn = [np.abs(forces.across(half_planes(np.eye(2)[axis], cuts_m))[0])] if len(cuts_m) else []
    if not rigid and not len(cuts_m) and np.ptp(forces.faces_m[:, axis]) > forces.reach_m:
        net_kpa = forces.pressure.corners_kpa.max(axis=1, keepdims=True) - forces.weight_kpa[:, None]
        shears_kn.append(net_kpa * (forces.reach_m - d_m) * width_m)
    if shears_kn:
        worst, as_cm2, fck_mpa = (
            forces.peak(np.hstack(shears_kn)),
            _tension_cm2(steel, axis),
            steel.settings.concrete.fck_mpa,
        )
        checks.add(
            f"footing_shear_{'xy'[axis]}",
            (worst.value, plain_shear_kn(b_m=width_m, d_m=d_m, as_cm2=as_cm2, fck_mpa=fck_mpa)),
            "kN",
            "NBR 6118:2023, 19.4.1",
            down_to_fck(
                "Vd ≤ VRd1; VRd1 = 0.25·fctd·k·(1.2 + 40·ρ)·b·d; k = max(1, 1.6 − d[m]); ρ = min(As/(b·d), 0.02)"
            ),
            worst.case,
            b_m=width_m,
            d_m=d_m,
            as_cm2=as_cm2,
            fck_mpa=fck_mpa,
        )


def _check_punching(checks: Checklist, steel: Steel) -> None:
    """On the part of the contour at 2d that counts, less the net pressure within it."""
    forces, d_m, fck_mpa, found = steel.forces, steel.d_m, steel.settings.concrete.fck_mpa, []
    base = Polygon(base_corners_m(forces.size_m))
    for contour in dict.fromkeys([*_contours(forces, 2 * d_m), *_contours(forces, 4 * d_m)]):
        around = Polygon(contour.outline_m).buffer(2 * d_m)
        if (u_m := (around.exterior & _counted(forces.size_m, contour.outline_m, d_m)).length) > d_m:
            inside = hull_corners(shapely.get_coordinates(around & base))
            wrenches = _own_wrenches(forces, contour, forces.pressure.on([inside], forces.weight_kpa)[:, 0])
            wrenches[:, 1:] = _own_wrenches(forces, contour)[:, 1:]
            stresses_mpa = shear.contour_stress_mpa(
                wrenches, column_m=contour.column_m, d_m=d_m, away_m=2 * d_m, perimeter_m=u_m
            )
            k = int(stresses_mpa.argmax())
            found.append((stresses_mpa[k], k, contour, wrenches[k], u_m))
    if found:
        stress_mpa, k, contour, wrench, u_m = max(found, key=lambda each: each[0])
        lines, values = _stress_lines(contour, wrench, away=True)
        ratios = {f"rho_{'xy'[x.axis]}": x.area_cm2 / 1e4 / (forces.size_m[1 - x.axis] * x.d_m) for x in steel.mats[:2]}
        ratio = math.sqrt(math.prod(ratios.values()))
        checks.add(
            "footing_punching",
            (stress_mpa, shear.punching_limit_mpa(d_m=d_m, steel_ratio=ratio, fck_mpa=fck_mpa)),
            "MPa",
            "NBR 6118:2023, 19.5.3.2",
            f"τSd ≤ τRd1; {lines}; τRd1 = (0.13·ke·(100·ρ·fck[MPa])^(1/3)) MPa; "
            "ke = min(1 + √(0.2 m/d), 2); ρ = min(√(ρx·ρy), 0.02)",
            forces.footing.cases[k],
            **values | ratios,
            u_m=u_m,
            d_m=d_m,
            fck_mpa=fck_mpa,
        )
