"""The steel of a strap beam or a tie beam, in numbers: its stirrups, skin and hoops round the main bars."""

import itertools
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.elements.bar_choice import Spaced, sizes_mm, spaced
from bim_fundacoes.elements.beams.chords import Chord, check_chords, chord
from bim_fundacoes.elements.beams.loaded import Force, LoadedBeam, LoadedHead
from bim_fundacoes.elements.shapes import narrowest_stirrup_m
from bim_fundacoes.elements.starters import check_pulled_starters, check_starters
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.materials import element_cover_m, fcd_mpa, steel_for_cm2
from bim_fundacoes.methods.concrete.strut_tie import node_limits_mpa
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import inset, round_up

_CLEAR_M = 0.03  # from a cap's face to the first stirrup of the span
_LONG_OVERHANG_M = 0.5
_CORBEL_HOOP_SHARE = 0.4  # NBR 9062 (unconfirmed)


@dataclass(frozen=True)
class Skin:
    """Bars on each side face, at these levels."""

    bar_mm: float
    levels_m: tuple[float, ...]


@dataclass(frozen=True)
class Stirrups:
    """Stirrups between two values of x."""

    zone_m: tuple[float, float]
    each: Spaced
    legs: int


@dataclass(frozen=True, kw_only=True)
class BeamSteel:
    """`side_m` is from a face to the main bars. `skin` is None where none is needed."""

    top: Chord
    bottom: Chord
    stirrups: Stirrups
    head_stirrups: tuple[tuple[Stirrups, ...], ...]
    head_hoops: tuple[Spaced, ...]
    skin: Skin | None
    side_m: float
    checks: tuple[Check, ...]
    warnings: tuple[Message, ...]


@lru_cache(maxsize=2048)
def beam_steel(beam: LoadedBeam) -> BeamSteel:
    """Repeats until the effective depth and the stirrups' size agree with the bars chosen."""
    cover_m = element_cover_m(beam.settings.concrete)
    stirrup_mm, under_m = 6.3, cover_m + 0.015
    while True:
        steel = _steel_at(beam, max(beam.height_m - under_m, beam.height_m / 2), cover_m + stirrup_mm / 1000)
        real_m = steel.side_m + max(steel.top.bars.centroid_m, steel.bottom.bars.centroid_m)
        real_mm = max(each.each.bar_mm for each in itertools.chain([steel.stirrups], *steel.head_stirrups))
        if real_mm <= stirrup_mm and (real_m <= under_m + 1e-6 or under_m >= beam.height_m / 2):
            return steel
        stirrup_mm, under_m = max(stirrup_mm, real_mm), max(under_m, round_up(real_m, 0.005))


def _steel_at(beam: LoadedBeam, d_m: float, side_m: float) -> BeamSteel:
    checks, warnings = Checklist(beam.name), []
    b_m, h_m, fck_mpa = beam.width_m, beam.height_m, beam.settings.concrete.fck_mpa
    moment = max(beam.hogging, beam.sagging, key=lambda force: force.value)
    checks.add(
        "beam_ductility",
        (moment.value, beam_section.limit_moment_knm(b_m=b_m, d_m=d_m, fck_mpa=fck_mpa)),
        "kN·m",
        "NBR 6118:2023, 14.6.4.3",
        "Md ≤ 0.251·b·d²·fcd (x/d ≤ 0.45)",
        moment.case,
        b_m=b_m,
        d_m=d_m,
        fck_mpa=fck_mpa,
    )
    checks.add("beam_not_deep", (2 * h_m, beam.span_m), "m", "NBR 6118:2023, 22.4.1", "2·h ≤ a")
    corbels = [head for head in beam.heads if head.overhang_m <= d_m]
    corbel_cm2 = {
        head.sign: beam_section.corbel_steel_cm2(pd_kn=head.shear.value, overhang_m=head.overhang_m, d_m=d_m)
        for head in corbels
    }
    if corbels:
        warnings.append(message("beam_corbel", beam.name))
    core = inset(beam.body_m, side_m)
    top = chord(beam, core, side_m, d_m, least_cm2=max(corbel_cm2.values(), default=0.0))
    lifted_cm2 = [
        beam_section.corbel_steel_cm2(pd_kn=head.pull.value, overhang_m=head.overhang_m, d_m=d_m) for head in corbels
    ]
    bottom = chord(beam, core, side_m, d_m, least_cm2=max(lifted_cm2, default=0.0), under=top)
    check_chords(beam, top, bottom, d_m, side_m, checks)
    last_m = max(beam.length_m, beam.faces_m[1]) if beam.loose_end else beam.faces_m[1] - _CLEAR_M
    hold_cm2_m = steel_for_cm2(beam.shear.value) / max(last_m - beam.faces_m[1], 0.1) if beam.loose_end else 0.0
    zone_m = (beam.faces_m[0] + _CLEAR_M, last_m)
    stirrups = _stirrups(beam, checks, beam.shear, zone_m, b_m=b_m, d_m=d_m, widest_m=b_m, least_cm2_m=hold_cm2_m)
    heads = [_head(beam, head, checks, d_m, side_m, corbel_cm2.get(head.sign, 0.0)) for head in beam.heads]
    for head in beam.heads:
        _check_seats(beam, head, checks, side_m + top.bars.centroid_m)
    if beam.heads:
        check_starters(checks, beam.settings.concrete, h_m - side_m - bottom.bars.thickness_m)
        check_pulled_starters(checks, (seat for head in beam.heads for seat in head.seats))
    skin = _skin(beam, checks, (side_m + bottom.bars.thickness_m - h_m, -side_m - top.bars.thickness_m), d_m)
    return BeamSteel(
        top=top,
        bottom=bottom,
        stirrups=stirrups,
        head_stirrups=tuple(each for each, _ in heads),
        head_hoops=tuple(each for _, each in heads),
        skin=skin,
        side_m=side_m,
        checks=tuple(dict.fromkeys(checks.checks)),
        warnings=tuple(warnings),
    )


def _skin(beam: LoadedBeam, checks: Checklist, between_m: tuple[float, float], d_m: float) -> Skin | None:
    """Evenly spread between the two chords; the thinnest bars that need be no closer than 0.10 m."""
    needed = beam_section.skin_steel_cm2(b_m=beam.width_m, h_m=beam.height_m)
    if not needed:
        return None
    free_m = between_m[1] - between_m[0]
    for bar_mm in sizes_mm(8, 16):
        count = max(math.ceil(needed / bar_area_cm2(bar_mm)), math.ceil(free_m / min(d_m / 3, 0.2)) - 1)
        if free_m / (count + 1) >= 0.1:
            break
    sides = (needed, count * bar_area_cm2(bar_mm))
    checks.add("beam_skin", sides, "cm²", "NBR 6118:2023, 17.3.5.2.3", "0.001·b·h ≤ As", count=count, bar_mm=bar_mm)
    return Skin(bar_mm, tuple(np.linspace(*between_m, count + 2)[1:-1].tolist()))


def _check_seats(beam: LoadedBeam, head: LoadedHead, checks: Checklist, tie_m: float) -> None:
    """Each column on the concrete, and all of them on the node that anchors the main bars, `tie_m` below the top."""
    fck_mpa, case = beam.settings.concrete.fck_mpa, head.shear.case
    sections = [Polygon(seat.outline_m) for seat in head.seats]
    for section, nd_kn in zip(sections, head.seat_kn, strict=True):
        sides = (nd_kn, section.area * fcd_mpa(fck_mpa) * 1000)
        checks.add("head_bearing", sides, "kN", "NBR 6118:2023, 21.2.1", "Nd ≤ Ap·fcd", case, ap_m2=section.area)
    node = shapely.union_all(shapely.buffer(sections, tie_m, join_style="mitre")) & Polygon(head.outline_m)
    sides = (sum(head.seat_kn) / max(node.area, 1e-4) / 1000, node_limits_mpa(fck_mpa)[2])
    formula = "Nd/A ≤ 0.72·αv2·fcd, A being the section spread at 45° to the main bars"
    checks.add("head_node", sides, "MPa", "NBR 6118:2023, 22.3.2", formula, case, a_m2=node.area, s_m=tie_m)


def _stirrups(
    beam: LoadedBeam,
    checks: Checklist,
    force: Force,
    zone_m: tuple[float, float],
    *,
    b_m: float,
    d_m: float,
    widest_m: float,
    prefix: str = "beam",
    least_cm2_m: float = 0.0,
    outer_cm2_m: float = 0.0,
    torsion_share: float = 0.0,
) -> Stirrups:
    """`least_cm2_m` is a floor on all the legs, and `outer_cm2_m` is added to each.

    `torsion_share` is the part of the struts' strength that torsion takes (17.7.2.2).
    """
    concrete = beam.settings.concrete
    section = beam_section.shear(vd_kn=force.value, b_m=b_m, d_m=d_m, fck_mpa=concrete.fck_mpa)
    checks.add(
        f"{prefix}_strut",
        (force.value, section.vrd2_kn * (1 - torsion_share)),
        "kN",
        "NBR 6118:2023, 17.4.2.2 and 17.7.2.2",
        "Vd ≤ 0.27·αv2·fcd·b·d·(1 − Td/TRd2)",
        force.case,
        b_m=b_m,
        d_m=d_m,
        td_over_trd2=torsion_share,
    )
    across_m = widest_m - 2 * element_cover_m(concrete)
    fewest = 2 * math.ceil((math.ceil(across_m / section.max_leg_gap_m - 1e-9) + 1) / 2)
    total = max(section.stirrups_cm2_m, least_cm2_m)
    for legs in range(max(fewest, 2), max(fewest, math.floor(across_m / 0.11) + 1, 2) + 1, 2):
        needed = total / legs + outer_cm2_m
        each = spaced(needed, max_spacing_m=section.max_spacing_m, least_mm=6.3, largest_mm=12.5)
        if each.spacing_m >= 0.1:
            break
    checks.add(
        f"{prefix}_stirrups",
        (needed * legs, each.cm2_m * legs),
        "cm²/m",
        "NBR 6118:2023, 17.4.2.2 and 17.4.1.1.1",
        "max((Vd − Vc)/(0.9·d·fywd), Asw,min, Asw,hanger) + n·A90 ≤ n·Aφ/s",
        force.case,
        vd_kn=force.value,
        vc_kn=section.vc_kn,
        hanger_cm2_m=least_cm2_m,
        a90_cm2_m=outer_cm2_m,
        n=legs,
    )
    least_m = widest_m - across_m + narrowest_stirrup_m(each.bar_mm)
    checks.add("beam_width", (least_m, widest_m), "m", "project rule", "2·c + max(0.10 m, 10·φt) ≤ b")
    return Stirrups(zone_m, each, legs)


def _head_zones(head: LoadedHead, cover_m: float) -> list[tuple[tuple[float, float], float]]:
    """The stretches of a head's stirrups, each with its hanger steel. A long overhang is a stretch of its own."""
    xs = inset(head.outline_m, cover_m)[:, 0]
    first_m, last_m = float(xs.min()) + 0.025, float(xs.max()) - 0.025
    if head.hanger_m is None:
        return [((first_m, last_m), 0.0)]
    low_m, high_m = head.hanger_m
    hanger_cm2_m = steel_for_cm2(head.reaction.value) / max(high_m - low_m, 0.05)
    if head.sign > 0 and low_m - first_m > _LONG_OVERHANG_M:
        return [((first_m, low_m - 0.1), 0.0), ((low_m, last_m), hanger_cm2_m)]
    if head.sign < 0 and last_m - high_m > _LONG_OVERHANG_M:
        return [((high_m + 0.1, last_m), 0.0), ((first_m, high_m), hanger_cm2_m)]
    return [((first_m, last_m), hanger_cm2_m)]


def _head(
    beam: LoadedBeam, head: LoadedHead, checks: Checklist, d_m: float, side_m: float, corbel_cm2: float
) -> tuple[tuple[Stirrups, ...], Spaced]:
    """The stirrups and the horizontal hoops of a head."""
    fck_mpa, h_m = beam.settings.concrete.fck_mpa, beam.height_m
    torsion = beam_section.torsion(
        td_knm=head.torsion.value, b_m=head.width_m, h_m=h_m, corner_m=side_m + 0.005, fck_mpa=fck_mpa
    )
    stirrups = tuple(
        _stirrups(
            beam,
            checks,
            head.shear,
            zone_m,
            b_m=head.width_m,
            d_m=d_m,
            widest_m=float(np.ptp(np.array(head.outline_m)[:, 1])),
            prefix="head",
            least_cm2_m=hanger_cm2_m,
            outer_cm2_m=torsion.leg_cm2_m,
            torsion_share=head.torsion.value / torsion.trd2_knm,
        )
        for zone_m, hanger_cm2_m in _head_zones(head, element_cover_m(beam.settings.concrete))
    )
    # A column wider than the main bars is carried across to them: the top hoops are the tie of that little corbel.
    wide_m = float(np.ptp(np.concatenate([seat.outline_m for seat in head.seats])[:, 1]))
    across_cm2 = steel_for_cm2(head.shear.value * max(wide_m - beam.width_m, 0.0) / (8 * 0.9 * d_m))
    side_cm2 = _CORBEL_HOOP_SHARE * corbel_cm2 / 2 + torsion.along_cm2 / 3
    needed = max(side_cm2, across_cm2) / (2 * d_m / 3)
    hoops = spaced(needed, max_spacing_m=0.2, largest_mm=16)
    checks.add(
        "head_hoops",
        (needed, bar_area_cm2(hoops.bar_mm) / hoops.spacing_m),
        "cm²/m",
        "NBR 9062; NBR 6118:2023, 17.5.1.6",
        "max(0.2·As,corbel + Asl/3, Pd·(a − b)/(7.2·d·fyd))/(2d/3) ≤ Aφ/s",
        head.shear.case,
        corbel_cm2=corbel_cm2,
        td_knm=head.torsion.value,
        asl_cm2=torsion.along_cm2,
        across_cm2=across_cm2,
    )
    return stirrups, hoops
