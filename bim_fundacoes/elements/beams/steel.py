"""The steel of a strap beam or a tie beam, in numbers."""

from dataclasses import dataclass
from functools import lru_cache

from bim_fundacoes.elements.beams.checks import beam_warnings, check_heads, check_section
from bim_fundacoes.elements.beams.chord_checks import check_laps
from bim_fundacoes.elements.beams.chords import Chord, bottom_chord, top_chord
from bim_fundacoes.elements.beams.laps import Laps, lapped, too_long
from bim_fundacoes.elements.beams.layers import Bands
from bim_fundacoes.elements.beams.loaded import Gauge, LoadedBeam
from bim_fundacoes.elements.beams.sides import Sides, side_bars
from bim_fundacoes.elements.beams.stirrup_checks import check_stirrups
from bim_fundacoes.elements.beams.stirrups import (
    Stirrups,
    chosen,
    closed_up,
    head_needs,
    holding_need,
    over_laps,
    span_need,
)
from bim_fundacoes.methods.concrete.detailing import link_spacing_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.plane import round_up

_LINK_MM = 6.3  # of the starters


@dataclass(frozen=True, kw_only=True)
class BeamSteel:
    """`laps` are those of the top and of the bottom chord. `gauge` is what all of it was laid out for."""

    top: Chord
    bottom: Chord
    laps: tuple[Laps | None, Laps | None]
    stirrups: tuple[Stirrups, ...]
    sides: Sides
    gauge: Gauge
    height_m: float
    checks: tuple[Check, ...]
    warnings: tuple[Message, ...]

    @property
    def bands_m(self) -> Bands:
        """The depths, below the beam's top, between which each layer of main bars lies."""
        below = ((self.height_m - high_m, self.height_m - low_m) for low_m, high_m in self.bottom.bars.bands_m)
        return (*self.top.bars.bands_m, *below)


@lru_cache(maxsize=4096)
def beam_steel(beam: LoadedBeam) -> BeamSteel:
    """Repeats until the bars chosen take no more room than was left for them. The gauge only grows, so that ends."""
    stirrup_mm = 10.0 if beam.heads else 6.3
    side_m = element_cover_m(beam.settings.concrete) + stirrup_mm / 1000
    gauge = Gauge(stirrup_mm, 10.0, 1, round_up(side_m + 0.018, 0.005), side_m + 0.01, round_up(side_m + 0.026, 0.005))
    while True:
        steel = _steel_at(beam, gauge)
        grown = Gauge._make(map(max, gauge, _taken_up(beam, steel)))
        if grown == gauge:
            return steel
        gauge = grown


def _taken_up(beam: LoadedBeam, steel: BeamSteel) -> Gauge:
    top, bottom = steel.top, steel.bottom
    compressed = top.demand.opposite_cm2 or bottom.demand.opposite_cm2
    shallower = bottom.demand.d_m < min(each.need.d_m for each in steel.stirrups) - 1e-6
    d2_m = max(top.bars.centroid_m * bool(bottom.demand.opposite_cm2), bottom.bars.centroid_m)
    return Gauge(
        stirrup_mm=max(each.each.bar_mm for each in steel.stirrups),
        hoop_mm=steel.sides.hoop_mm,
        piled=2 if too_long(top.ends) or too_long(bottom.ends) else 1,
        d2_m=round_up(min(d2_m, beam.height_m / 2), 0.005) if compressed or shallower else 0.0,
        bottom_first_m=round(min(bottom.bars.depths_m[0], beam.height_m / 2), 4),
        bottom_inner_m=round_up(min(bottom.bars.inner_m, beam.height_m / 2), 0.005),
    )


def _steel_at(beam: LoadedBeam, gauge: Gauge) -> BeamSteel:
    """The top bars set the lanes, and the stirrups stand between those. The bottom bars lie in their corners."""
    checks, h_m, top = Checklist(beam.name), beam.height_m, top_chord(beam, gauge)
    grid, d_m = top.bars.grid, min(top.demand.d_m, h_m - gauge.d2_m)
    used_mm = {top.bars.bar_mm, *((_LINK_MM, beam.settings.concrete.starter_bar_mm) if beam.heads else ())}
    stirrups: list[Stirrups] = []
    for need in (need for head in beam.heads for need in head_needs(beam, head, grid, d_m, gauge.hoop_mm)):
        stirrups.append(chosen(need, grid, used_mm, like=stirrups[0] if stirrups else None))
        used_mm.add(stirrups[-1].each.bar_mm)
    span = chosen(span_need(beam, grid, d_m), grid, used_mm)
    used_mm.add(span.each.bar_mm)
    if beam.loose_end:
        stirrups.append(chosen(holding_need(beam, span.need), grid, used_mm, like=span))
        used_mm.add(stirrups[-1].each.bar_mm)
    bottom = bottom_chord(beam, gauge, top, [lane for loop in span.sets[0] for lane in grid.lanes_of(loop)], used_mm)
    used_mm.add(bottom.bars.bar_mm)
    pressed_mm = [b.bars.bar_mm for a, b in ((top, bottom), (bottom, top)) if a.demand.opposite_cm2]
    if pressed_mm:  # stirrups keep them from buckling. NBR 6118:2023, 18.2.4
        spacing_m = link_spacing_m(bar_mm=min(pressed_mm), least_side_m=beam.width_m)
        span, *stirrups = (closed_up(each, spacing_m=spacing_m) for each in (span, *stirrups))
    laps = [lapped(beam, x.bars, x.ends, top=x is top) if too_long(x.ends) else None for x in (top, bottom)]
    stirrups += over_laps(span, [each for each in laps if each])
    check_section(beam, top, bottom, checks)
    for each in filter(None, laps):
        check_laps(beam, each, checks, top=each is laps[0])
    for zone in stirrups:
        check_stirrups(beam, zone, checks)
    if beam.heads:
        check_heads(beam, top, bottom, checks)
    along_cm2 = {each.need.head.sign: each.need.torsion.along_cm2 for each in stirrups if each.need.head}
    sides = side_bars(beam, (bottom.bars.inner_m - h_m, -top.bars.inner_m), top.demand, along_cm2, used_mm, checks)
    return BeamSteel(
        top=top,
        bottom=bottom,
        laps=(laps[0], laps[1]),
        stirrups=tuple(stirrups),
        sides=sides,
        gauge=gauge,
        height_m=h_m,
        checks=tuple(dict.fromkeys(checks.checks)),
        warnings=beam_warnings(beam, top.demand.d_m),
    )
