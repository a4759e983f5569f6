"""The steel of a cap on two or more piles, in numbers: which bars, at which level, and every check on them."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import LineString, Polygon

from bim_fundacoes.elements.bar_choice import Layers, Spaced, in_layers, sizes_mm, spaced
from bim_fundacoes.elements.caps.forces import CapForces, Tie, cap_forces
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.mesh import bottom_mesh, top_mesh, top_side_m
from bim_fundacoes.elements.caps.shear import check_as_beam, row_stirrups
from bim_fundacoes.methods.concrete import cap_rules
from bim_fundacoes.methods.concrete.detailing import required_anchorage_m
from bim_fundacoes.methods.concrete.materials import element_cover_m, steel_for_cm2
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.plane import XY, Frame, Outline, chords, inset, round_up

_BESIDE_BAND_M = 0.055  # room for a corner bar of the stirrups, and a gap


@dataclass(frozen=True)
class Band:
    """A tie's bars. They run along the x axis of `line`, between `ends_m`; its z is the underside of the first layer.

    `room_m` is the shortest length from a pile's inner face to a bar's end.
    """

    tie: Tie
    needed_cm2: float
    bars: Layers
    line: Frame
    ends_m: tuple[float, float]
    anchorage_m: float
    room_m: float


@dataclass(frozen=True, kw_only=True)
class CapSteel:
    """`bottom` is the mesh of a group of piles, or the stirrups of a row. `side_m` is from a face to the inner bars."""

    forces: CapForces
    bands: tuple[Band, ...]
    bottom: Spaced
    legs: int
    top: tuple[Spaced, Spaced]
    skin: Spaced
    side_m: float
    floor_m: float
    d_m: float
    checks: tuple[Check, ...]


def cap_steel(cap: LoadedCap) -> CapSteel:
    """Takes the effective depth to the highest band, and repeats until the bars chosen agree with it."""
    edges = cap_rules.edges(pile_m=cap.pile_m, clear_m=cap.settings.caps.pile_edge_m)
    under_m = max(edges.under_ties_m, cap.settings.caps.embedment_m + 0.02)
    while True:
        steel = _steel_at(cap, max(cap.height_m - under_m, cap.height_m / 2), edges.largest_tie_mm)
        real_m = cap.height_m + max(band.line.z_m + band.bars.centroid_m for band in steel.bands)
        if real_m <= under_m + 1e-6 or under_m >= cap.height_m / 2:
            return steel
        under_m = round_up(real_m, 0.005)


def _steel_at(cap: LoadedCap, d_m: float, largest_mm: float) -> CapSteel:
    checks = Checklist(cap.name)
    forces = cap_forces(cap, d_m, checks)
    crossing_cm2 = [cap.steel_cm2(forces.crossing_kn(axis)) for axis in (0, 1)]
    cover_m = element_cover_m(cap.settings.concrete)
    skin = _skin(cap, max(crossing_cm2), checks)
    side_m = round(cover_m + skin.bar_mm / 1000, 4)
    floor_m = max(cap.settings.caps.embedment_m, cover_m) - cap.height_m
    if cap.in_line:
        bottom, legs = row_stirrups(cap, d_m, checks)
        side_m, under_ties_m = side_m + bottom.bar_mm / 1000, bottom.bar_mm / 1000
    else:
        bottom, legs = bottom_mesh(cap, max(crossing_cm2), forces.mesh_kn, side_m, checks), 0
        under_ties_m = 2 * bottom.bar_mm / 1000
    bands = _bands(cap, forces.ties, side_m, floor_m + under_ties_m, largest_mm)
    _check_bands(cap, bands, forces.z_m, d_m, checks)
    provided_cm2 = [sum(band.bars.area_cm2 * band.tie.crossing(axis) for band in bands) for axis in (0, 1)]
    check_as_beam(cap, d_m, provided_cm2, checks)
    top = top_mesh(cap, forces, max(crossing_cm2), side_m, _top_room_m(cap, side_m), checks)
    return CapSteel(
        forces=forces,
        bands=tuple(bands),
        bottom=bottom,
        legs=legs,
        top=top,
        skin=skin,
        side_m=side_m,
        floor_m=floor_m,
        d_m=d_m,
        checks=tuple(checks.checks),
    )


def _skin(cap: LoadedCap, ties_cm2: float, checks: Checklist) -> Spaced:
    width_m = float(cap.size_m[1]) if cap.in_line else cap.pile_m + 0.4
    needed = max(
        cap_rules.side_steel_cm2_m(width_m), cap_rules.SKIN_SHARE * ties_cm2 / cap.height_m, cap.twist.leg_cm2_m
    )
    skin = spaced(needed, max_spacing_m=cap_rules.MAX_SPACING_M)
    formula = "max(7.5·b, As,ties/(8h)" + ", A90" * bool(cap.twist.leg_cm2_m) + ") ≤ As/s"
    checks.add("cap_skin", (needed, skin.cm2_m), "cm²/m", "Machado 1985", formula, b_m=width_m, ties_cm2=ties_cm2)
    return skin


@lru_cache(maxsize=4096)
def _strip(outline_m: Outline, start: XY, end: XY, width_m: float, side_m: float) -> tuple[Frame, float, float, float]:
    """A tie's axis, and the width and the ends of the band about it that stays `side_m` inside the faces."""
    line = Frame(*start, 0.0, round(math.atan2(end[1] - start[1], end[0] - start[0]), 6))
    width_m = min(
        width_m, 2 * (Polygon(outline_m).exterior.distance(LineString([start, end])) - side_m - _BESIDE_BAND_M)
    )
    width_m = max(width_m, 0.1)
    core = line.inward(inset(outline_m, side_m))
    ends = np.nan_to_num(chords(core, np.linspace(-1, 1, 9) * width_m / 2, math.dist(start, end) / 2))
    return line, width_m, float(ends[:, 0].max()), float(ends[:, 1].min())


def tie_room_m(*, beyond_axis_m: float, pile_m: float) -> float:
    """A tie's anchorage starts at the pile's inner face. NBR 6118:2023, 22.7.4.1.1."""
    return beyond_axis_m + cap_rules.square_side_m(pile_m) / 2


def _top_room_m(cap: LoadedCap, side_m: float) -> float:
    """For the top bars over the pile nearest to a face. Those of a polygon are cut to steps of 10 cm."""
    face_m = float(shapely.distance(Polygon(cap.outline_m).exterior, shapely.points(cap.piles_m)).min())
    if cap.in_line:
        ends_m, piles_m = np.array(cap.outline_m)[:, 0], cap.piles_m[:, 0]
        face_m = float(min(piles_m.min() - ends_m.min(), ends_m.max() - piles_m.max()))
    return tie_room_m(beyond_axis_m=face_m - top_side_m(side_m) - 0.05 * (len(cap.outline_m) > 4), pile_m=cap.pile_m)


def _band(cap: LoadedCap, tie: Tie, least_cm2: float, side_m: float, largest_mm: float) -> Band:
    """The bars that anchor, in the fewest layers, with the least steel; thinner and more of them if they must be."""
    concrete = cap.settings.concrete
    band_m = cap_rules.BAND_DIAMETERS * cap.pile_m
    line, width_m, first_m, last_m = _strip(cap.outline_m, tie.start_m, tie.end_m, band_m, side_m)
    beyond_m = min(-first_m, last_m - math.dist(tie.start_m, tie.end_m))
    tie_cm2 = steel_for_cm2(tie.force_kn)
    needed = max(cap.steel_cm2(tie.force_kn), least_cm2)
    options = []
    for bar_mm in sizes_mm(10, largest_mm):
        for extra in (1.0, 1.15, 1.3, 1.6):
            least = math.ceil(width_m / cap_rules.MAX_SPACING_M) + 1
            bars = in_layers(
                needed * extra, bar_mm=bar_mm, width_m=width_m, aggregate_mm=concrete.aggregate_mm, least=least
            )
            ratio = tie_cm2 / bars.area_cm2
            anchorage_m = required_anchorage_m(bar_mm=bar_mm, fck_mpa=concrete.fck_mpa, hook=True, as_ratio=ratio)
            room_m = tie_room_m(beyond_axis_m=beyond_m - (bars.layers - 1) * bars.pitch_m, pile_m=cap.pile_m)
            options.append(Band(tie, needed, bars, line, (first_m, last_m), anchorage_m, room_m))
            if anchorage_m <= room_m:
                break
    return min(
        options,
        key=lambda b: (max(b.anchorage_m - b.room_m, 0), b.bars.layers, b.bars.area_cm2 * (1 + 0.02 * b.bars.count)),
    )


def _bands(cap: LoadedCap, ties: tuple[Tie, ...], side_m: float, floor_m: float, largest_mm: float) -> list[Band]:
    """Bands that meet lie one over the other, the most loaded lowest."""
    least_cm2 = cap_rules.least_band_cm2(pile_m=cap.pile_m, h_m=cap.height_m)
    in_order = sorted(ties, key=lambda tie: -round(tie.force_kn, 1))
    bands = [_band(cap, tie, max(least_cm2, tie.least_cm2), side_m, largest_mm) for tie in in_order]
    strips = [LineString(b.line.outward([(x, 0) for x in b.ends_m])).buffer(b.bars.width_m / 2, 1) for b in bands]
    directions = [round(band.line.angle_rad % math.pi, 2) % 3.14 for band in bands]
    tiers: list[list[int]] = []
    for direction in dict.fromkeys(directions):
        members = [k for k, each in enumerate(directions) if each == direction]
        free = (tier for tier in tiers if not any(strips[k].intersects(strips[j]) for k in members for j in tier))
        if (tier := next(free, None)) is None:
            tiers.append(members)
        else:
            tier.extend(members)
    placed = []
    for tier in tiers:
        for band in (bands[k] for k in tier):
            line = Frame(band.line.x_m, band.line.y_m, floor_m, band.line.angle_rad)
            placed.append(Band(band.tie, band.needed_cm2, band.bars, line, band.ends_m, band.anchorage_m, band.room_m))
        floor_m += max(bands[k].bars.thickness_m for k in tier)
    return placed


def _check_bands(cap: LoadedCap, bands: list[Band], z_m: float, d_m: float, checks: Checklist) -> None:
    clause = "NBR 6118:2023, 22.7.4.1.1"
    for band in {(round(b.needed_cm2, 2), b.bars.bar_mm, b.bars.count): b for b in bands}.values():
        checks.add(
            "cap_tie",
            (band.needed_cm2, band.bars.area_cm2),
            "cm²",
            clause,
            "max(T/fyd, 0.0015·0.85·D·h" + (", share of ρmin·b·h) ≤ As" if len(cap.seats) > 1 else ") ≤ As"),
            band.tie.case,
            t_kn=band.tie.force_kn,
            d_m=d_m,
            z_m=z_m,
            **dict(band.tie.values),
            count=band.bars.count,
            bar_mm=band.bars.bar_mm,
        )
    worst = max(bands, key=lambda band: round(band.anchorage_m - band.room_m, 4))
    checks.add(
        "cap_tie_anchorage",
        (worst.anchorage_m, worst.room_m),
        "m",
        clause,
        "lb,nec = 0.7·lb·As,calc/As,ef ≤ l",
        worst.tie.case,
        bar_mm=worst.bars.bar_mm,
        as_calc_cm2=steel_for_cm2(worst.tie.force_kn),
        as_ef_cm2=worst.bars.area_cm2,
    )
    highest_m = max(band.line.z_m + band.bars.centroid_m for band in bands)
    checks.add("effective_depth", (d_m, -highest_m), "m", "NBR 6118:2023, 22.7.3", "d ≤ d,real")
