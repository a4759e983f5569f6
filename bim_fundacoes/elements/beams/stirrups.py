"""A beam's stirrups: along the span, over its laps, in its heads and where it is held down."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from bim_fundacoes.elements.bar_choice import Spaced, sizes_mm, spaced
from bim_fundacoes.elements.beams.chords import few_sizes
from bim_fundacoes.elements.beams.grid import Grid, Loop, leg_gap_m, stirrup_sets, within
from bim_fundacoes.elements.beams.laps import LAP_STIRRUP_SPACING_M, Laps
from bim_fundacoes.elements.beams.loaded import Force, LoadedBeam, LoadedHead
from bim_fundacoes.elements.beams.rooms import head_reach_m, stirrup_rooms_m
from bim_fundacoes.elements.shapes import narrowest_stirrup_m
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.materials import element_cover_m, steel_for_cm2

CLEAR_M = 0.03  # from a cap's face to the first stirrup of the span
_LONG_OVERHANG_M = 0.5
_EASY_M, _CLOSE_M = 0.1, 0.07
_NO_TORSION = beam_section.Torsion(math.inf, 0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class Need:
    """What is asked of the stirrups between two values of x. Those within `hung_over_m` lift `hung_kn` together.

    `outers` has their outer stirrup; in a head that the lot cuts, also the narrower one at the columns' inner face.
    """

    zone_m: tuple[float, float]
    force: Force
    b_m: float
    d_m: float
    shear: beam_section.Shear
    outers: tuple[Loop, ...]
    hung_kn: float = 0.0
    hung_over_m: float = math.inf
    torsion: beam_section.Torsion = _NO_TORSION
    head: LoadedHead | None = None
    least_leg_cm2_m: float = 0.0
    closest_m: float = math.inf

    @property
    def max_spacing_m(self) -> float:
        return min(self.shear.max_spacing_m, self.closest_m)

    def leg_cm2_m(self, legs: int) -> float:
        hanger_cm2_m = steel_for_cm2(self.hung_kn) / self.hung_over_m
        needed = max(self.shear.stirrups_cm2_m, hanger_cm2_m) / legs + self.torsion.leg_cm2_m
        return max(needed, self.least_leg_cm2_m)


@dataclass(frozen=True)
class Stirrups:
    """`sets` has the stirrups that stand together at one station, for each of the need's outer ones."""

    need: Need
    each: Spaced
    sets: tuple[tuple[Loop, ...], ...]

    @property
    def legs(self) -> int:
        return 2 * min(map(len, self.sets))

    @property
    def leg_gap_m(self) -> float:
        return max(map(leg_gap_m, self.sets)) - self.each.bar_mm / 1000

    @property
    def passes(self) -> bool:
        return self.need.leg_cm2_m(self.legs) <= self.each.cm2_m


def span_need(beam: LoadedBeam, grid: Grid, d_m: float) -> Need:
    return Need(
        zone_m=(beam.faces_m[0] + CLEAR_M, beam.faces_m[1] - CLEAR_M),
        force=beam.shear,
        b_m=beam.width_m,
        d_m=d_m,
        shear=beam.shear_of(beam.shear.value, beam.width_m, d_m),
        outers=(grid.core,),
    )


def holding_need(beam: LoadedBeam, span: Need) -> Need:
    """Inside the far cap of a strap with a loose end, stirrups hold its whole shear down."""
    zone_m = (beam.faces_m[1] + 2 * CLEAR_M, max(beam.length_m, beam.faces_m[1] + 0.25))
    return replace(span, zone_m=zone_m, hung_kn=beam.shear.value, hung_over_m=zone_m[1] - zone_m[0])


def head_needs(beam: LoadedBeam, head: LoadedHead, grid: Grid, d_m: float, hoop_mm: float) -> list[Need]:
    """From the tip to the far face of the cap. A long overhang, clear of the hangers, is a stretch of its own."""
    sign, (tip_m, root_m) = head.sign, head_reach_m(beam, head, hoop_mm)
    near_m, far_m = (head.hanger_m or (tip_m, root_m))[::sign]
    near_m, far_m = sign * max(sign * near_m, sign * tip_m), sign * min(sign * far_m, sign * root_m)
    face_m = sign * min(max(sign * head.face_m, sign * tip_m), sign * root_m)
    rooms = stirrup_rooms_m(beam, head, hoop_mm, [root_m, face_m, near_m])
    full = grid.widest(rooms[0]) or grid.core
    outers = [full] if within(full, rooms[1]) else [full, grid.widest(rooms[1]) or grid.core]
    if not within(outers[-1], rooms[2]):  # hangers count only where they have their legs
        near_m = face_m
    ledge_m = min(head.width_m - outers[-1][1] + outers[-1][0], head.width_m / 2) / 2
    need = Need(
        zone_m=(min(tip_m, root_m), max(tip_m, root_m)),
        force=beam.head_shear(head),
        b_m=head.width_m,
        d_m=d_m,
        shear=beam.shear_of(beam.head_shear(head).value, head.width_m, d_m),
        outers=tuple(outers),
        torsion=beam.torsion_of(head, max(ledge_m, element_cover_m(beam.settings.concrete)) + grid.corner_m),
        head=head,
    )
    if head.hanger_m is None:
        return [need]
    hangers = replace(need, hung_kn=head.reaction.value, hung_over_m=max(sign * (far_m - near_m), 0.05))
    if sign * (near_m - tip_m) <= _LONG_OVERHANG_M:
        return [hangers]
    before_m, hung = near_m - sign * _EASY_M, tuple(outers[: 1 if within(full, rooms[2]) else 2])
    return [
        replace(hangers, zone_m=(min(near_m, root_m), max(near_m, root_m)), outers=hung),
        replace(need, zone_m=(min(tip_m, before_m), max(tip_m, before_m))),
    ]


def chosen(need: Need, grid: Grid, used_mm: Collection[float], *, like: Stirrups | None = None) -> Stirrups:
    """The fewest legs and the thinnest bar that are not closer than 0.10 m; else closer ones; 12.5 mm last.

    Those `like` others have the same bar and, if it will do, the same legs.
    """
    gap_m = round(need.shear.max_leg_gap_m, 3)
    choices = [stirrup_sets(grid, outer, gap_m) for outer in need.outers]
    fewest = [next((k for k, x in enumerate(sets) if leg_gap_m(x) <= gap_m + 0.006), len(sets) - 1) for sets in choices]
    sizes = [size for size in sizes_mm(6.3, 12.5) if size < 12.5 or narrowest_stirrup_m(size) <= 2 * grid.half_m]

    def options(bars_mm: Sequence[float]) -> Iterator[Stirrups]:
        for inner in range(max(map(len, choices))):
            sets = tuple(each[min(max(inner, k), len(each) - 1)] for each, k in zip(choices, fewest, strict=True))
            for bar_mm in bars_mm:
                yield _spaced(need, sets, bar_mm)

    wished = few_sizes(sizes, used_mm)
    thin = [size for size in wished if size < 12.5]
    trials = [(thin, _EASY_M), (thin, _CLOSE_M), (sizes[:3], _CLOSE_M), (sizes, _CLOSE_M), (sizes, 0.0)]
    for bars_mm, least_m in [([like.each.bar_mm], _CLOSE_M), *trials] if like else trials:
        for each in options(bars_mm):
            if each.passes and each.each.spacing_m >= min(least_m, 0.8 * need.max_spacing_m):
                return each
    return list(options(sizes[-1:]))[-1]


def _spaced(need: Need, sets: tuple[tuple[Loop, ...], ...], bar_mm: float) -> Stirrups:
    cm2_m = need.leg_cm2_m(2 * min(map(len, sets)))
    return Stirrups(need, spaced(cm2_m, max_spacing_m=need.max_spacing_m, least_mm=bar_mm, largest_mm=bar_mm), sets)


def closed_up(stirrups: Stirrups, *, spacing_m: float, leg_cm2_m: float = 0.0) -> Stirrups:
    """The same stirrups, no farther apart than this, and with at least this steel in each leg."""
    need = stirrups.need
    need = replace(need, closest_m=min(need.closest_m, spacing_m), least_leg_cm2_m=max(need.least_leg_cm2_m, leg_cm2_m))
    return _spaced(need, stirrups.sets, stirrups.each.bar_mm)


def over_laps(span: Stirrups, laps: Sequence[Laps]) -> list[Stirrups]:
    """The span in stretches: its stirrups close up from the first lap to the last."""
    if not laps:
        return [span]
    close = closed_up(span, spacing_m=LAP_STIRRUP_SPACING_M, leg_cm2_m=max(each.across_cm2_m for each in laps))
    (first_m, last_m), step_m = span.need.zone_m, span.each.spacing_m
    if close.each == span.each:
        return [close]
    low_m = min(each.zones_m[0][0] for each in laps)
    high_m = max(each.zones_m[-1][1] for each in laps)
    low_m, high_m = (
        low_m if low_m > first_m + 2 * step_m else first_m,
        high_m if high_m < last_m - 2 * step_m else last_m,
    )
    stretches = [(span, first_m, low_m - step_m), (close, low_m, high_m), (span, high_m + step_m, last_m)]
    return [replace(each, need=replace(each.need, zone_m=(a, b))) for each, a, b in stretches if b > a]
