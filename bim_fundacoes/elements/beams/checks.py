"""The checks of a beam's section, of its main bars and of its heads."""

from dataclasses import replace
from functools import lru_cache

import shapely
from shapely import Polygon

from bim_fundacoes.elements.beams.chords import MOST_LAYERS, Chord, spread_m
from bim_fundacoes.elements.beams.ends import bend_m
from bim_fundacoes.elements.beams.laps import Laps
from bim_fundacoes.elements.beams.loaded import Force, LoadedBeam, LoadedHead
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.elements.shapes import narrowest_stirrup_m
from bim_fundacoes.elements.starters import check_pulled_starters, check_starters
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.detailing import required_anchorage_m
from bim_fundacoes.methods.concrete.materials import fcd_mpa
from bim_fundacoes.methods.concrete.strut_tie import node_limits_mpa
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import Message, message

_NECK_MPA = 9.5  # keeps a wide head from ending in a thin span (project rule)


def check_section(beam: LoadedBeam, top: Chord, bottom: Chord, checks: Checklist) -> None:
    b_m, h_m, grid = beam.width_m, beam.height_m, top.bars.grid
    _check_ductility(beam, top, bottom, checks)
    checks.add("beam_not_deep", (2 * h_m, beam.span_m), "m", "NBR 6118:2023, 22.4.1", "2·h ≤ a")
    if not checks.checks[-1].ok:
        checks.checks[-1] = replace(checks.checks[-1], reason=message("beam_deep", beam.name))
    _check_chord(beam, "beam_top", top, beam.hogging, checks)
    _check_chord(beam, "beam_bottom", bottom, beam.sagging, checks)
    layers = max(len(top.bars.lanes), len(bottom.bars.lanes))
    checks.add("beam_layer_count", (layers, MOST_LAYERS), "", "project rule", "layers ≤ 3")
    sides = (top.bars.area_cm2 + bottom.bars.area_cm2, beam_section.max_steel_cm2(b_m=b_m, h_m=h_m))
    checks.add("beam_max_steel", sides, "cm²", "NBR 6118:2023, 17.3.5.2.4", "As + As' ≤ 0.04·b·h")
    sides = (max(spread_m(top.bars), spread_m(bottom.bars)), 0.1 * h_m)
    checks.add("beam_layers", sides, "m", "NBR 6118:2023, 17.2.4.1", "a ≤ 0.1·h")
    gap_m = grid.pitch_m - top.bars.bar_mm / 1000
    wanted_m = max(beam.settings.beams.vibrator_gap_m, grid.least_pitch_m(top.bars.bar_mm) - top.bars.bar_mm / 1000)
    checks.add("beam_top_gap", (wanted_m, gap_m), "m", "NBR 6118:2023, 18.3.2.2", "a,min ≤ ah", bar_mm=top.bars.bar_mm)
    sides = (narrowest_stirrup_m(grid.stirrup_mm), 2 * grid.half_m)
    checks.add("beam_width", sides, "m", "project rule", "max(0.10 m, 10·φt) ≤ width of the stirrups")


def _check_ductility(beam: LoadedBeam, top: Chord, bottom: Chord, checks: Checklist) -> None:
    """For the chord whose neutral axis is deeper."""
    chord, force = max((top, beam.hogging), (bottom, beam.sagging), key=lambda each: each[0].demand.bending.x_over_d)
    section = {"b_m": beam.width_m, "d_m": chord.demand.d_m, "fck_mpa": beam.settings.concrete.fck_mpa}
    limit_knm, clause = beam_section.limit_moment_knm(**section), "NBR 6118:2023, 14.6.4.3"
    if not chord.demand.opposite_cm2:
        formula = "Md ≤ 0.251·b·d²·fcd (x/d ≤ 0.45)"
        checks.add("beam_ductility", (force.value, limit_knm), "kN·m", clause, formula, force.case, **section)
    for pulled, pressed, force in ((top, bottom, beam.hogging), (bottom, top, beam.sagging)):
        if asked_cm2 := pulled.demand.opposite_cm2:
            section["d_m"] = pulled.demand.d_m
            checks.add(
                "beam_compression_steel",
                (asked_cm2, pressed.bars.area_cm2),
                "cm²",
                f"{clause} and 17.2.2",
                "(Md − Mlim)/(σ2·(d − d2)) ≤ As', σ2 = min(fyd, 0.0035·Es·(1 − d2/(0.45·d)))",
                force.case,
                md_knm=force.value,
                mlim_knm=beam_section.limit_moment_knm(**section),
                d2_m=pulled.demand.d2_m or 0.0,
                **section,
            )


def _check_chord(beam: LoadedBeam, code: str, chord: Chord, force: Force, checks: Checklist) -> None:
    bars, asked, crack = chord.bars, chord.demand, chord.demand.crack
    checks.add(
        f"{code}_steel",
        (asked.as_cm2, bars.area_cm2),
        "cm²",
        "NBR 6118:2023, 17.2.2, 17.3.5.2.1 and 18.3.2.4",
        "max(As(Md) + Nd/(2·fyd), ρmin·b·h, As,corbel, (Vd·al/d + Nd)/fyd, As') ≤ As",
        force.case,
        md_knm=force.value,
        nd_kn=beam.axial.value,
        b_m=beam.width_m,
        d_m=asked.d_m,
        x_over_d=asked.bending.x_over_d,
        corbel_cm2=asked.corbel_cm2,
        support_cm2=asked.support_cm2,
        compression_cm2=asked.compression_cm2,
        count=bars.count,
        bar_mm=bars.bar_mm,
    )
    checks.add(
        f"{code}_anchorage",
        (chord.anchorage_m, chord.ends.room_m),
        "m",
        "NBR 6118:2023, 9.4.2.5",
        "lb,nec = lb·As,calc/As,ef ≤ l" if beam.heads else "lb ≤ l",
        force.case,
        bar_mm=bars.bar_mm,
        as_calc_cm2=asked.as_cm2,
        as_ef_cm2=bars.area_cm2,
    )
    checks.add(
        f"{code}_cracks",
        (crack.width_mm, crack.limit_mm),
        "mm",
        "NBR 6118:2023, 17.3.3.2 and table 13.4",
        "φ·σs/(12.5·2.25·Es)·min(3·σs/fctm, 4/ρr + 45) ≤ wk,lim",
        crack.moment.case,
        m_knm=crack.moment.value,
        sigma_mpa=crack.stress_mpa,
        rho_r=crack.ratio,
        bar_mm=bars.bar_mm,
    )


def check_laps(beam: LoadedBeam, laps: Laps, checks: Checklist) -> None:
    """They lie in the span, among its stirrups."""
    clear_m = min(laps.zones_m[0][0] - beam.faces_m[0], beam.faces_m[1] - laps.zones_m[-1][1])
    formula = "0 ≤ distance from a cap's face to a lap of l0t = 2·lb"
    values = {"l0t_m": laps.length_m, "bar_mm": laps.bar_mm, "share": 1 / len(laps.middles_m)}
    checks.add("beam_laps", (0.0, clear_m), "m", "NBR 6118:2023, 9.5.2", formula, "", **values)


def check_heads(beam: LoadedBeam, top: Chord, bottom: Chord, checks: Checklist) -> None:
    bars, concrete, d_m = top.bars, beam.settings.concrete, top.demand.d_m
    formula = "bend radius + φ/2 ≤ mean length of a layer past the column's inner face"
    checks.add("head_bend", (bend_m(bars.bar_mm), top.under_m), "m", "project rule", formula, layers=len(bars.lanes))
    for head in beam.heads:
        tie, pd_kn = top.demand.ties[head.sign], head.shear.value
        checks.add(
            "head_tie",
            (tie.as_cm2, top.passing_cm2(head.sign)),
            "cm²",
            "NBR 6118:2023, 18.3.2.3.1",
            "max(As(Md)·M(face + al)/Md, As,corbel) ≤ As that bends under the column",
            head.shear.case,
            m_knm=tie.md_knm,
            md_knm=beam.hogging.value,
            al_m=tie.shift_m,
            corbel_cm2=tie.corbel_cm2,
        )
        sides, formula = (head.reaction.value, neck_kn(beam)), f"Rd ≤ {_NECK_MPA} MPa·b·h of the span"
        section = {"b_m": beam.width_m, "h_m": beam.height_m}
        checks.add("head_neck", sides, "kN", "project rule", formula, head.reaction.case, **section)
        if top.demand.opposite_cm2:
            _check_pressed_bars(beam, head, top, bottom, checks)
        if head.overhang_m <= d_m:
            ratio = bars.area_cm2 / 1e4 / (head.width_m * d_m)
            limit_mpa = beam_section.corbel_strut_mpa(
                overhang_m=head.overhang_m, d_m=d_m, as_ratio=ratio, fck_mpa=concrete.fck_mpa
            )
            short = 2 * head.overhang_m <= d_m
            checks.add(
                "corbel_strut",
                (pd_kn / (head.width_m * d_m) / 1000, limit_mpa),
                "MPa",
                "NBR 9062 (unconfirmed)",
                "Pd/(b·d) ≤ " + ("min(3 + 0.9·ρ·fyd, 0.27·αv2·fcd, 8)" if short else "0.18·fcd/√(0.81 + (e/d)²)"),
                head.shear.case,
                pd_kn=pd_kn,
                b_m=head.width_m,
                d_m=d_m,
                e_m=head.overhang_m,
                rho=ratio,
            )
        _check_seats(beam, head, checks, bars.centroid_m)
    check_starters(checks, concrete, beam.height_m - bottom.bars.inner_m)
    check_pulled_starters(checks, (seat for head in beam.heads for seat in head.seats), beam.settings.concrete)


def _check_pressed_bars(beam: LoadedBeam, head: LoadedHead, top: Chord, bottom: Chord, checks: Checklist) -> None:
    """Compression steel works hardest over the support, and its hooks do not count."""
    bars, asked_cm2 = bottom.bars, top.demand.opposite_cm2
    ends_m = bottom.ends.xs_m[:, 0] if head.sign > 0 else beam.length_m - bottom.ends.xs_m[:, 1]
    needed_m = required_anchorage_m(
        bar_mm=bars.bar_mm, fck_mpa=beam.settings.concrete.fck_mpa, as_ratio=asked_cm2 / bars.area_cm2
    )
    checks.add(
        "beam_bottom_anchorage",
        (needed_m, head.overhang_m - float(ends_m.max())),
        "m",
        "NBR 6118:2023, 9.4.2.1 and 9.4.2.5",
        "lb,nec = lb·As',calc/As',ef ≤ straight length behind the support",
        beam.hogging.case,
        bar_mm=bars.bar_mm,
        as_calc_cm2=asked_cm2,
        as_ef_cm2=bars.area_cm2,
    )


def beam_warnings(beam: LoadedBeam, d_m: float) -> tuple[Message, ...]:
    rules, warnings = beam.settings.beams, []
    if any(head.overhang_m <= d_m for head in beam.heads):
        warnings.append(message("beam_corbel", beam.name))
    stable_m = round(beam_section.stable_width_m(length_m=beam.length_m, h_m=beam.height_m), 2)
    if beam.width_m < stable_m:
        warnings.append(message("beam_slender", beam.name, width_m=beam.width_m, stable_m=stable_m))
    if rules.theta_deg is None and rules.strut_angle_deg != 45:
        warnings.append(message("beam_angle_unused", angle_deg=rules.strut_angle_deg))
    return tuple(warnings)


def neck_kn(beam: LoadedBeam) -> float:
    """The largest reaction of a head, for the section that it narrows to."""
    return 1000 * _NECK_MPA * beam.width_m * beam.height_m


def bearing_kn(beam: LoadedBeam, seat: Seat) -> float:
    """What the concrete takes on a column's own section."""
    return float(Polygon(seat.outline_m).area) * fcd_mpa(beam.settings.concrete.fck_mpa) * 1000


@lru_cache(maxsize=4096)
def node_area_m2(head: LoadedHead, tie_m: float) -> float:
    """The columns' sections, spread at 45° to main bars at this depth."""
    spread = shapely.buffer([Polygon(seat.outline_m) for seat in head.seats], tie_m, join_style="mitre")
    return max(float((shapely.union_all(spread) & Polygon(head.outline_m)).area), 1e-4)


def _check_seats(beam: LoadedBeam, head: LoadedHead, checks: Checklist, tie_m: float) -> None:
    """Each column on the concrete, and all of them on the node that anchors the main bars, `tie_m` below the top."""
    fck_mpa, case = beam.settings.concrete.fck_mpa, head.shear.case
    for seat, nd_kn in zip(head.seats, head.seat_kn, strict=True):
        sides, ap_m2 = (nd_kn, bearing_kn(beam, seat)), Polygon(seat.outline_m).area
        checks.add("head_bearing", sides, "kN", "NBR 6118:2023, 21.2.1", "Nd ≤ Ap·fcd", case, ap_m2=ap_m2)
    a_m2 = node_area_m2(head, tie_m)
    sides = (sum(head.seat_kn) / a_m2 / 1000, node_limits_mpa(fck_mpa)[2])
    formula = "Nd/A ≤ 0.72·αv2·fcd, A being the section spread at 45° to the main bars"
    checks.add("head_node", sides, "MPa", "NBR 6118:2023, 22.3.2", formula, case, a_m2=a_m2, s_m=tie_m)
