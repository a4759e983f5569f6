"""The checks of a beam's section and of its heads."""

from dataclasses import replace
from functools import lru_cache

import shapely
from shapely import Polygon

from bim_fundacoes.elements.beams.chord_checks import (
    check_bend,
    check_chord,
    check_ductility,
    check_pressed_bars,
    check_tie,
)
from bim_fundacoes.elements.beams.chords import MOST_LAYERS, Chord, spread_m
from bim_fundacoes.elements.beams.loaded import LoadedBeam, LoadedHead
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.elements.shapes import narrowest_stirrup_m
from bim_fundacoes.elements.starters import check_pulled_starters, check_starters
from bim_fundacoes.elements.working import down_to_fck
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.materials import FYD_MPA, fcd_mpa
from bim_fundacoes.methods.concrete.strut_tie import node_limits_mpa
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.messages import Message, message

_NECK_MPA = 9.5  # keeps a wide head from ending in a thin span (project rule)


def check_section(beam: LoadedBeam, top: Chord, bottom: Chord, checks: Checklist) -> None:
    b_m, h_m, grid = beam.width_m, beam.height_m, top.bars.grid
    check_ductility(beam, top, bottom, checks)
    checks.add("beam_not_deep", (2 * h_m, beam.span_m), "m", "NBR 6118:2023, 22.4.1", "2·h ≤ L", h_m=h_m)
    if not checks.checks[-1].ok:
        checks.checks[-1] = replace(checks.checks[-1], reason=message("beam_deep", beam.name))
    check_chord(beam, top, checks, top=True)
    check_chord(beam, bottom, checks, top=False)
    layers = max(len(top.bars.lanes), len(bottom.bars.lanes))
    checks.add("beam_layer_count", (layers, MOST_LAYERS), "", "project rule", f"nc ≤ {MOST_LAYERS}")
    checks.add(
        "beam_max_steel",
        (top.bars.area_cm2 + bottom.bars.area_cm2, beam_section.max_steel_cm2(b_m=b_m, h_m=h_m)),
        "cm²",
        "NBR 6118:2023, 17.3.5.2.4",
        f"As,sup + As,inf ≤ {beam_section.MAX_STEEL_RATIO}·b·h",
        as_sup_cm2=top.bars.area_cm2,
        as_inf_cm2=bottom.bars.area_cm2,
        b_m=b_m,
        h_m=h_m,
    )
    sides = (max(spread_m(top.bars), spread_m(bottom.bars)), 0.1 * h_m)
    checks.add("beam_layers", sides, "m", "NBR 6118:2023, 17.2.4.1", "a ≤ 0.1·h", h_m=h_m)
    _check_gap(beam, top, checks)
    sides = (narrowest_stirrup_m(grid.stirrup_mm), 2 * grid.half_m)
    checks.add("beam_width", sides, "m", "project rule", "max(0.1 m, 10·φt) ≤ be", bar_mm=grid.stirrup_mm)


def _check_gap(beam: LoadedBeam, top: Chord, checks: Checklist) -> None:
    grid, bar_mm, vibrator_m = top.bars.grid, top.bars.bar_mm, beam.settings.beams.vibrator_gap_m
    checks.add(
        "beam_top_gap",
        (max(vibrator_m, grid.least_pitch_m(bar_mm) - bar_mm / 1000), grid.pitch_m - bar_mm / 1000),
        "m",
        "NBR 6118:2023, 18.3.2.2",
        "max(20 mm, φ, 1.2·dmax, avib, aest) ≤ ah; ah = s − φ",
        bar_mm=bar_mm,
        dmax_mm=grid.aggregate_mm,
        avib_m=vibrator_m,
        aest_m=grid.leg_pitch_m(bar_mm) - bar_mm / 1000,
        s_m=grid.pitch_m,
    )


def check_heads(beam: LoadedBeam, top: Chord, bottom: Chord, checks: Checklist) -> None:
    concrete = beam.settings.concrete
    check_bend(top, checks)
    for head in beam.heads:
        check_tie(beam, head, top, checks)
        sides, formula = (head.reaction.value, neck_kn(beam)), f"Rd ≤ {_NECK_MPA} MPa·b·h"
        section = {"b_m": beam.width_m, "h_m": beam.height_m}
        checks.add("head_neck", sides, "kN", "project rule", formula, head.reaction.case, **section)
        if top.demand.opposite_cm2:
            check_pressed_bars(beam, head, top, bottom, checks)
        if head.overhang_m <= top.demand.d_m:
            _check_corbel(beam, head, top, checks)
        _check_seats(beam, head, checks, top.bars.centroid_m)
    check_starters(checks, concrete, beam.height_m - bottom.bars.inner_m)
    check_pulled_starters(checks, (seat for head in beam.heads for seat in head.seats), concrete)


def _check_corbel(beam: LoadedBeam, head: LoadedHead, top: Chord, checks: Checklist) -> None:
    d_m, pd_kn, fck_mpa = top.demand.d_m, head.shear.value, beam.settings.concrete.fck_mpa
    ratio = top.bars.area_cm2 / 1e4 / (head.width_m * d_m)
    limit_mpa = beam_section.corbel_strut_mpa(overhang_m=head.overhang_m, d_m=d_m, as_ratio=ratio, fck_mpa=fck_mpa)
    limit = "0.18·fcd/√(0.81 + (e/d)²); d/2 < e"
    if 2 * head.overhang_m <= d_m:
        limit = "min(3 MPa + 0.9·ρ·fyd, 0.27·αv2·fcd, 8 MPa); e ≤ d/2; ρ = As,ef/(b·d)"
    checks.add(
        "corbel_strut",
        (pd_kn / (head.width_m * d_m) / 1000, limit_mpa),
        "MPa",
        "NBR 9062 (unconfirmed)",
        down_to_fck(f"Pd/(b·d) ≤ τwu; τwu = {limit}"),
        head.shear.case,
        pd_kn=pd_kn,
        b_m=head.width_m,
        d_m=d_m,
        e_m=head.overhang_m,
        as_ef_cm2=top.bars.area_cm2,
        fck_mpa=fck_mpa,
        fyd_mpa=FYD_MPA,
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
        sides, values = (nd_kn, bearing_kn(beam, seat)), {"ap_m2": Polygon(seat.outline_m).area, "fck_mpa": fck_mpa}
        checks.add("head_bearing", sides, "kN", "NBR 6118:2023, 21.2.1", down_to_fck("Nd ≤ Ap·fcd"), case, **values)
    nd_kn, an_m2 = sum(head.seat_kn), node_area_m2(head, tie_m)
    sides, formula = (nd_kn / an_m2 / 1000, node_limits_mpa(fck_mpa)[2]), down_to_fck("Nd/An ≤ 0.72·αv2·fcd")
    values = {"nd_kn": nd_kn, "an_m2": an_m2, "y_m": tie_m, "fck_mpa": fck_mpa}
    checks.add("head_node", sides, "MPa", "NBR 6118:2023, 22.3.2", formula, case, **values)
