"""One strap beam or tie beam under its loads: its section, its checks and its bars."""

import math
from bisect import bisect_left
from dataclasses import fields, replace

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.beams.loaded import LoadedBeam, LoadedHead
from bim_fundacoes.elements.beams.steel import BeamSteel, Stirrups, beam_steel
from bim_fundacoes.elements.fitting.body import Body
from bim_fundacoes.elements.fitting.fit import fitted
from bim_fundacoes.elements.shapes import ACROSS_RAD, BarList, narrowest_stirrup_m, spread
from bim_fundacoes.elements.starters import add_starters
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.methods.concrete.detailing import basic_anchorage_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.methods.cost import prism_quantities
from bim_fundacoes.model.design import Beam
from bim_fundacoes.model.geometry import BeamPlan
from bim_fundacoes.model.plane import Array, Frame, Outline, inset, round_down, strip_chords


def design_beam(plan: BeamPlan, beam: LoadedBeam, *, parts_m: tuple[Outline, ...], sides_m: float) -> Verified[Beam]:
    """Reinforces and checks a beam of the given size. `parts_m` is the concrete it adds, with `sides_m` of forms."""
    concrete, steel = beam.settings.concrete, beam_steel(beam)
    bars = BarList(concrete.fck_mpa)
    _add_chords(bars, beam, steel)
    _add_span(bars, beam, steel)
    for k, head in enumerate(beam.heads):
        _add_head(bars, beam, steel, k, head)
    cage = fitted(plan.name, bars.bars(), Body(beam.body_m, beam.height_m, element_cover_m(concrete)), concrete)
    element = Beam(
        **{field.name: getattr(plan, field.name) for field in fields(BeamPlan)},
        fck_mpa=concrete.fck_mpa,
        cover_m=element_cover_m(concrete),
        bars=cage.bars,
        quantities=prism_quantities(
            area_m2=sum(Polygon(part).area for part in parts_m),
            sides_m=sides_m,
            height_m=beam.height_m,
            blinding_m=beam.settings.caps.blinding_m,
        ),
        parts_m=parts_m,
    )
    return Verified(element, (*steel.checks, *cage.checks), steel.warnings)


def sized_beam_height_m(beam: LoadedBeam, most_m: float) -> float | None:
    """A least height that passes, from the beam's own up to `most_m`, if any: a few steps in turn, then by halves."""
    heights_m: list[float] = np.arange(beam.height_m, most_m + 1e-6, 0.05).round(3).tolist()

    def passes(height_m: float) -> bool:
        return all(check.ok for check in beam_steel(replace(beam, height_m=height_m)).checks)

    near, far = heights_m[:4], heights_m[4:]
    if found_m := next(filter(passes, near), None):
        return found_m
    return far[bisect_left(far, True, key=passes)] if far and passes(far[-1]) else None


def _add_chords(bars: BarList, beam: LoadedBeam, steel: BeamSteel) -> None:
    """The top bars, with their legs down, and the bottom bars, with theirs up."""
    for chord, up in ((steel.top, -1), (steel.bottom, 1)):
        bar_mm = chord.bars.bar_mm
        face_m = -steel.side_m if up < 0 else steel.side_m - beam.height_m
        for offset_m, within_m, start_m, end_m in chord.places_m.tolist():
            line = Frame(0.0, offset_m, face_m + up * (within_m + bar_mm / 2000))
            legs_m = (up * chord.legs_m[0], up * chord.legs_m[1])
            bars.run("top" if up < 0 else "bottom", bar_mm, line, (start_m, end_m), legs_m)


def _add_span(bars: BarList, beam: LoadedBeam, steel: BeamSteel) -> None:
    """Its stirrups, and skin bars that run into both caps."""
    cover_m = element_cover_m(beam.settings.concrete)
    core = inset(beam.body_m, cover_m)
    _add_stirrups(bars, beam, steel.stirrups, core, beam.width_m / 2 - cover_m)
    if skin := steel.skin:
        within_m = basic_anchorage_m(bar_mm=skin.bar_mm, fck_mpa=beam.settings.concrete.fck_mpa, good_bond=False)
        offsets = np.array([-1, 1]) * (beam.width_m / 2 - steel.side_m - skin.bar_mm / 2000)
        for y, (start_m, end_m) in zip(
            offsets, strip_chords(core, offsets, skin.bar_mm / 2000, beam.length_m / 2).tolist(), strict=True
        ):
            ends_m = (max(start_m, beam.faces_m[0] - within_m), min(end_m, beam.faces_m[1] + within_m))
            for z in skin.levels_m if ends_m[1] > ends_m[0] else ():
                bars.run("skin", skin.bar_mm, Frame(0.0, y, z), ends_m)


def _add_stirrups(bars: BarList, beam: LoadedBeam, stirrups: Stirrups, core_m: Array, half_m: float) -> None:
    """As wide as `core_m`, up to `half_m` each side of the axis. In a pointed tip they narrow and lose inner legs."""
    cover_m, each = element_cover_m(beam.settings.concrete), stirrups.each
    stations = spread(*stirrups.zone_m, each.spacing_m)
    rooms = strip_chords(core_m[:, ::-1], stations, 1.5 * each.bar_mm / 1000).clip(-half_m, half_m)
    height_m = round_down(beam.height_m - 2 * cover_m, 0.01)
    for x, (low_m, high_m) in zip(stations.tolist(), rooms.tolist(), strict=True):
        if (width_m := high_m - low_m) >= narrowest_stirrup_m(each.bar_mm) - 1e-6:
            legs = min(stirrups.legs, max(2, 2 * int(width_m / 0.16 + 0.5)))
            place = Frame(x, (low_m + high_m) / 2, -cover_m, ACROSS_RAD)
            bars.legged_stirrups(each.bar_mm, (width_m, height_m), legs, place, each.spacing_m)


def _add_head(bars: BarList, beam: LoadedBeam, steel: BeamSteel, k: int, head: LoadedHead) -> None:
    """Stirrups from the tip to the far face of the cap, hoops inside them, and the columns' starters."""
    concrete, hoops = beam.settings.concrete, steel.head_hoops[k]
    cover_m = element_cover_m(concrete)
    core = inset(head.outline_m, cover_m)
    for stirrups in steel.head_stirrups[k]:
        _add_stirrups(bars, beam, stirrups, core, math.inf)
    levels_m = spread(steel.side_m + 0.04 - beam.height_m, -steel.side_m - 0.04, hoops.spacing_m)
    bars.hoops("hoop", hoops.bar_mm, inset(head.outline_m, steel.side_m), levels_m, hoops.spacing_m)
    depth_m = beam.height_m - steel.side_m - steel.bottom.bars.thickness_m
    for seat, nd_kn in zip(head.seats, head.seat_kn, strict=True):
        add_starters(bars, seat, nd_kn=nd_kn, depth_m=depth_m, core=Polygon(core), concrete=concrete)
