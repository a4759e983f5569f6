"""The steel of a strap beam or a tie beam, in numbers: which bars, and every check on them."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.bar_choice import Layers, Spaced, in_layers, sizes_mm, spaced
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.elements.starters import check_starters
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.detailing import hook_leg_m, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import element_cover_m, fcd_mpa, steel_for_cm2
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Array, Outline, chords, hull_corners, inset, round_down, round_up, strip_chords
from bim_fundacoes.model.settings import Settings

LEAST_WIDTH_M, LEAST_HEIGHT_M, LONGEST_SPAN_HEIGHTS = 0.2, 0.4, 12  # project rules
_VIBRATOR_GAP_M = 0.035  # between top bars (project rule)
_CORBEL_HOOP_SHARE = 0.4  # NBR 9062 (unconfirmed)


@dataclass(frozen=True)
class Force:
    """The largest design value of a force or a moment, and the combination that gives it."""

    value: float
    case: str = ""


@dataclass(frozen=True, kw_only=True)
class LoadedHead:
    """A strap's head. `sign` is +1 at the beam's start and -1 at its end: the direction from the column to its cap.

    `hanger_m` is the length over which stirrups lift `reaction` to the top of the cap; 0 over a single pile.
    """

    sign: int
    outline_m: Outline
    overhang_m: float
    seats: tuple[Seat, ...]
    seat_kn: tuple[float, ...]
    shear: Force
    torsion: Force
    reaction: Force
    hanger_m: float

    @cached_property
    def face_m(self) -> float:
        """The x of the columns' inner face, on the beam's axis or at their nearest point."""
        points = np.concatenate([seat.outline_m for seat in self.seats])
        hull = hull_corners(points)
        return float(
            chords(hull, [np.clip(0, hull[:, 1].min() + 1e-3, hull[:, 1].max() - 1e-3)])[0, (self.sign + 1) // 2]
        )

    @cached_property
    def width_m(self) -> float:
        """Its width at that face."""
        return float(np.nan_to_num(np.ptp(chords(np.array(self.outline_m)[:, ::-1], [self.face_m])), nan=0.01))


@dataclass(frozen=True, kw_only=True)
class LoadedBeam:
    """A beam in its own frame, under design loads. `body_m` outlines it together with the caps that it runs into.

    `faces_m` are the x of the caps' faces on the span's side. `hogging` puts the top in tension.
    """

    name: str
    body_m: Outline
    length_m: float
    span_m: float
    faces_m: tuple[float, float]
    width_m: float
    height_m: float
    hogging: Force
    sagging: Force
    shear: Force
    heads: tuple[LoadedHead, ...]
    settings: Settings


@dataclass(frozen=True)
class Chord:
    """The top or the bottom bars. Each layer's legs stand `bars.pitch_m` inside those of the layer before.

    `reach_m` is how far the bars would go at each end; the cover may stop them sooner.
    """

    bars: Layers
    needed_cm2: float
    reach_m: tuple[float, float]
    legs_m: tuple[float, float]
    anchorage_m: float
    room_m: float


@dataclass(frozen=True)
class Stirrups:
    each: Spaced
    legs: int


@dataclass(frozen=True, kw_only=True)
class BeamSteel:
    """`side_m` is from a face to the main bars. `skin` is None where none is needed."""

    top: Chord
    bottom: Chord
    stirrups: Stirrups
    head_stirrups: tuple[Stirrups, ...]
    head_hoops: tuple[Spaced, ...]
    skin: Spaced | None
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
        real_mm = max(each.each.bar_mm for each in (steel.stirrups, *steel.head_stirrups))
        if real_mm <= stirrup_mm and (real_m <= under_m + 1e-6 or under_m >= beam.height_m / 2):
            return steel
        stirrup_mm, under_m = max(stirrup_mm, real_mm), max(under_m, round_up(real_m, 0.005))


def bar_ends_m(core_m: Array, chord: Chord, length_m: float) -> list[tuple[float, float, float, float]]:
    """(offset, distance from the first layer, start, end) of each bar, stopped by the outline `core_m`."""
    places = np.array(chord.bars.places_m())
    half_m = chord.bars.bar_mm / 2000 - 1e-3
    ends = np.nan_to_num(strip_chords(core_m, places[:, 0], half_m, length_m / 2), nan=length_m / 2)
    starts = np.maximum(ends[:, 0], chord.reach_m[0]) + places[:, 1] * bool(chord.legs_m[0])
    stops = np.minimum(ends[:, 1], chord.reach_m[1]) - places[:, 1] * bool(chord.legs_m[1])
    return [(y, z, a, b) for y, z, a, b in np.column_stack([places, starts, stops]).tolist()]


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
    top = _chord(beam, core, side_m, d_m, top=True, least_cm2=max(corbel_cm2.values(), default=0.0))
    bottom = _chord(beam, core, side_m, d_m, top=False, least_cm2=0.0)
    _check_chords(beam, top, bottom, d_m, side_m, checks)
    stirrups = _stirrups(beam, checks, beam.shear, b_m=b_m, d_m=d_m, widest_m=b_m)
    heads = [_head(beam, head, checks, d_m, side_m, corbel_cm2.get(head.sign, 0.0)) for head in beam.heads]
    if beam.heads:
        check_starters(checks, beam.settings.concrete, h_m - side_m - bottom.bars.thickness_m)
    skin_cm2 = beam_section.skin_steel_cm2(b_m=b_m, h_m=h_m)
    return BeamSteel(
        top=top,
        bottom=bottom,
        stirrups=stirrups,
        head_stirrups=tuple(each for each, _ in heads),
        head_hoops=tuple(each for _, each in heads),
        skin=spaced(skin_cm2 / (h_m - 0.3), max_spacing_m=min(d_m / 3, 0.2)) if skin_cm2 else None,
        side_m=side_m,
        checks=tuple(checks.checks),
        warnings=tuple(warnings),
    )


def _chord(beam: LoadedBeam, core_m: Array, side_m: float, d_m: float, *, top: bool, least_cm2: float) -> Chord:
    """The bars that anchor at both ends with the least steel, few layers being preferred."""
    concrete, b_m = beam.settings.concrete, beam.width_m
    md_knm = (beam.hogging if top else beam.sagging).value
    needed = max(
        beam_section.bending_steel_cm2(md_knm=md_knm, b_m=b_m, d_m=d_m, fck_mpa=concrete.fck_mpa),
        beam_section.min_bending_steel_cm2(b_m=b_m, h_m=beam.height_m, fck_mpa=concrete.fck_mpa),
        least_cm2,
    )
    width_m = b_m - 2 * side_m - 0.004
    options = [
        in_layers(
            needed * extra,
            bar_mm=bar_mm,
            width_m=width_m,
            aggregate_mm=concrete.aggregate_mm,
            least_gap_m=_VIBRATOR_GAP_M if top else 0.0,
            least=math.ceil(width_m / 0.2) + 1,
        )
        for bar_mm in sizes_mm(10, 25)
        for extra in (1.0, 1.2)
    ]
    options.sort(key=lambda bars: bars.area_cm2 * (1 + 0.05 * bars.layers + 0.005 * bars.count))
    tried = []
    for bars in options:
        tried.append(_anchored(beam, core_m, bars, needed, side_m, top=top))
        if tried[-1].anchorage_m <= tried[-1].room_m:
            break
    return min(tried, key=lambda chord: chord.anchorage_m - chord.room_m)


def _anchored(beam: LoadedBeam, core_m: Array, bars: Layers, needed: float, side_m: float, *, top: bool) -> Chord:
    """Anchorage is the length along the bar, leg included, from the column's inner face or from the cap's face.

    No credit is taken for the hook. At a head the top bars go down the whole end face.
    """
    anchorage_m = required_anchorage_m(
        bar_mm=bars.bar_mm, fck_mpa=beam.settings.concrete.fck_mpa, good_bond=not top, as_ratio=needed / bars.area_cm2
    )
    hook_m = round_up(hook_leg_m(bars.bar_mm), 0.05)
    longest_m = round_down(beam.height_m - 2 * side_m - bars.thickness_m - 0.02, 0.01)
    heads = {head.sign: head for head in beam.heads}
    faces = [
        heads[sign].face_m if top and sign in heads else face_m
        for sign, face_m in zip((1, -1), beam.faces_m, strict=True)
    ]
    lost_m = 3 * bars.bar_mm / 1000 + 0.01  # in the bend, and in rounding the length
    within_m = max(anchorage_m + lost_m + bars.thickness_m - hook_m, 0.0)
    reach_m = (
        -math.inf if 1 in heads else min(0.0, faces[0] - within_m),
        math.inf if -1 in heads else max(beam.length_m, faces[1] + within_m),
    )
    ends = np.array(bar_ends_m(core_m, Chord(bars, needed, reach_m, (hook_m, hook_m), 0.0, 0.0), beam.length_m))
    straight_m = (faces[0] - ends[:, 2].max() - lost_m, ends[:, 3].min() - faces[1] - lost_m)
    first, last = (
        longest_m if top and sign in heads else min(max(hook_m, round_up(anchorage_m - each, 0.05)), longest_m)
        for sign, each in zip((1, -1), straight_m, strict=True)
    )
    room_m = min(straight_m[0] + first, straight_m[1] + last) if hook_leg_m(bars.bar_mm) <= longest_m else 0.0
    return Chord(bars, needed, reach_m, (first, last), anchorage_m, room_m)


def _check_chords(beam: LoadedBeam, top: Chord, bottom: Chord, d_m: float, side_m: float, checks: Checklist) -> None:
    for code, chord, force in (("beam_top", top, beam.hogging), ("beam_bottom", bottom, beam.sagging)):
        checks.add(
            f"{code}_steel",
            (chord.needed_cm2, chord.bars.area_cm2),
            "cm²",
            "NBR 6118:2023, 17.2.2 and 17.3.5.2.1",
            "max(Md/(fyd·(d − 0.4x)), ρmin·b·h, As,corbel) ≤ As",
            force.case,
            md_knm=force.value,
            b_m=beam.width_m,
            d_m=d_m,
            count=chord.bars.count,
            bar_mm=chord.bars.bar_mm,
        )
        checks.add(
            f"{code}_anchorage",
            (chord.anchorage_m, chord.room_m),
            "m",
            "NBR 6118:2023, 9.4.2.5",
            "lb,nec = lb·As,calc/As,ef ≤ l",
            force.case,
            bar_mm=chord.bars.bar_mm,
            as_calc_cm2=chord.needed_cm2,
            as_ef_cm2=chord.bars.area_cm2,
        )
    most_cm2 = beam_section.MAX_STEEL_RATIO * beam.width_m * beam.height_m * 1e4
    sides = (top.bars.area_cm2 + bottom.bars.area_cm2, most_cm2)
    checks.add("beam_max_steel", sides, "cm²", "NBR 6118:2023, 17.3.5.2.4", "As + As' ≤ 0.04·b·h")
    spread_m = max(chord.bars.centroid_m - chord.bars.bar_mm / 2000 for chord in (top, bottom))
    checks.add("beam_layers", (spread_m, 0.1 * beam.height_m), "m", "NBR 6118:2023, 17.2.4.1", "a ≤ 0.1·h")
    real_m = beam.height_m - side_m - max(top.bars.centroid_m, bottom.bars.centroid_m)
    checks.add("effective_depth", (d_m, real_m), "m", "NBR 6118:2023, 17.2.2", "d ≤ d,real")


def _stirrups(
    beam: LoadedBeam,
    checks: Checklist,
    force: Force,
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
    return Stirrups(each, legs)


def _head(
    beam: LoadedBeam, head: LoadedHead, checks: Checklist, d_m: float, side_m: float, corbel_cm2: float
) -> tuple[Stirrups, Spaced]:
    """The stirrups and the horizontal hoops of a head."""
    fck_mpa, h_m = beam.settings.concrete.fck_mpa, beam.height_m
    for seat, nd_kn in zip(head.seats, head.seat_kn, strict=True):
        area_m2 = Polygon(seat.outline_m).area
        sides = (nd_kn, area_m2 * fcd_mpa(fck_mpa) * 1000)
        checks.add("head_bearing", sides, "kN", "NBR 6118:2023, 21.2.1", "Nd ≤ Ap·fcd", head.shear.case, ap_m2=area_m2)
    torsion = beam_section.torsion(
        td_knm=head.torsion.value, b_m=head.width_m, h_m=h_m, corner_m=side_m + 0.005, fck_mpa=fck_mpa
    )
    stirrups = _stirrups(
        beam,
        checks,
        head.shear,
        b_m=head.width_m,
        d_m=d_m,
        widest_m=float(np.ptp(np.array(head.outline_m)[:, 1])),
        prefix="head",
        least_cm2_m=steel_for_cm2(head.reaction.value) / head.hanger_m if head.hanger_m else 0.0,
        outer_cm2_m=torsion.leg_cm2_m,
        torsion_share=head.torsion.value / torsion.trd2_knm,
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
