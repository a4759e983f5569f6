"""A beam's main bars, top and bottom: how many, and how they anchor."""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.bar_choice import Layers, in_layers, sizes_mm
from bim_fundacoes.elements.beams.loaded import LoadedBeam
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.concrete.detailing import bend_radius_m, hook_leg_m, required_anchorage_m
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import Array, round_down, round_up, strip_chords

_VIBRATOR_GAP_M = 0.035  # between top bars (project rule)
_MOST_LAYERS = 3
_LENGTH_STEP_M = 0.1
_BETWEEN_LEGS_M = 0.025


@dataclass(frozen=True, eq=False, kw_only=True)
class Chord:
    """`places_m` has a row per bar: its offset, its distance from the first layer, and the x of its two ends.

    `room_m` is the shortest length that a bar has to anchor in. At a head the bars must also pass under the column
    before they turn down: they do so by `under_m`, and their bend takes `bend_m`.
    """

    bars: Layers
    needed_cm2: float
    places_m: Array
    reach_m: tuple[float, float]
    legs_m: tuple[float, float]
    anchorage_m: float
    room_m: float
    bend_m: float
    under_m: float

    @property
    def lack_m(self) -> float:
        """0 when it anchors."""
        return max(self.anchorage_m - self.room_m, 0) + max(self.bend_m - self.under_m, 0)


def chord(
    beam: LoadedBeam, core_m: Array, side_m: float, d_m: float, *, least_cm2: float = 0.0, under: Chord | None = None
) -> Chord:
    """The top bars or, `under` them, the bottom ones: those that anchor with little steel, few bars and few layers."""
    concrete, b_m = beam.settings.concrete, beam.width_m
    md_knm = (beam.sagging if under else beam.hogging).value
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
            least_gap_m=0.0 if under else _VIBRATOR_GAP_M,
            least=math.ceil(width_m / 0.2) + 1,
        )
        for bar_mm in sizes_mm(10, 25)
        for extra in (1.0, 1.2)
    ]
    fewest = max(_MOST_LAYERS, min(bars.layers for bars in options))
    options.sort(key=lambda bars: bars.area_cm2 * (1 + 0.1 * bars.layers + 0.025 * bars.count))
    tried = []
    for bars in dict.fromkeys(bars for bars in options if bars.layers <= fewest):
        tried.append(_anchored(beam, core_m, bars, needed, side_m, under))
        if not tried[-1].lack_m:
            break
    return min(tried, key=lambda each: each.lack_m)


def _anchored(
    beam: LoadedBeam, core_m: Array, bars: Layers, needed: float, side_m: float, under: Chord | None
) -> Chord:
    """Anchorage is the length along the bar, leg included, from the column's inner face or from the cap's face.

    No credit is taken for the hook. At a head the top bars go down the whole end face, and under a lifted column the
    bottom bars go up it. Each layer's legs stand inside those of the layer before, and the bottom bars' inside those
    of the top bars.
    """
    bar_mm, fck_mpa = bars.bar_mm, beam.settings.concrete.fck_mpa
    ratio = needed / bars.area_cm2 if beam.heads else 1.0  # a tie is anchored for its full stress
    anchorage_m = required_anchorage_m(bar_mm=bar_mm, fck_mpa=fck_mpa, good_bond=bool(under), as_ratio=ratio)
    hook_m = round_up(hook_leg_m(bar_mm), 0.05)
    free_m = beam.height_m - 2 * side_m - (under.bars.thickness_m if under else 0.0)
    longest_m = round_down(free_m - bars.thickness_m - 0.015, 0.01)
    lost_m = 3 * bar_mm / 1000 + 0.01  # in the bend, and in rounding the length
    heads = {head.sign: head for head in beam.heads if head.pull.value or not under}
    within_m = max(anchorage_m + lost_m + bars.thickness_m - hook_m, 0.0)
    reach_m = (
        under.reach_m
        if under
        else (
            -math.inf if 1 in heads else min(0.0, beam.faces_m[0] - within_m),
            math.inf if -1 in heads else max(beam.length_m, beam.faces_m[1] + within_m),
        )
    )
    offsets, depths = np.array(bars.places_m()).T
    middle_m, back_m = beam.length_m / 2, depths + (under.bars.thickness_m + _BETWEEN_LEGS_M if under else 0.0)
    stops = np.nan_to_num(strip_chords(core_m, offsets, bar_mm / 2000 - 1e-3, middle_m), nan=middle_m)
    ends = [np.maximum(stops[:, 0], reach_m[0]) + back_m, np.minimum(stops[:, 1], reach_m[1]) - back_m]
    if under:  # these need not follow a skew face, so each layer is of one length
        ends = [(ends[0] - depths).max() + depths, (ends[1] + depths).min() - depths]
    elif len(heads) == 1:  # these must, but run on at the far end to a few round lengths
        ends[1] = _run_on_m(offsets, ends[0], ends[1], stops[:, 1], bars.pitch_m)
    legs, rooms, passing = [], [], [math.inf]
    for sign, face_m, end in zip((1, -1), beam.faces_m, ends, strict=True):
        past = sign * ((heads[sign].faces_m(offsets) if sign in heads else face_m) - end)
        straight_m = float(past.min()) - lost_m
        wanted_m = math.inf if sign in heads else max(hook_m, round_up(anchorage_m - straight_m, 0.05))
        legs.append(min(wanted_m, longest_m))
        rooms.append(straight_m + legs[-1] if hook_leg_m(bar_mm) <= longest_m else 0.0)
        if sign in heads and not under:
            passing.append(float(past[depths == 0].mean() - depths.max()))
    return Chord(
        bars=bars,
        needed_cm2=needed,
        places_m=np.column_stack([offsets, depths, *ends]),
        reach_m=reach_m,
        legs_m=(legs[0], legs[1]),
        anchorage_m=anchorage_m,
        room_m=min(rooms),
        bend_m=bend_radius_m(bar_mm) + bar_mm / 2000,
        under_m=min(passing),
    )


def _run_on_m(offsets: Array, starts: Array, ends: Array, stops: Array, pitch_m: float) -> Array:
    """Later ends that give round lengths, each leg still outside that of the bar below; if the cover allows it."""
    later = ends.copy()
    for offset in np.unique(offsets):
        stack, below_m = np.flatnonzero(offsets == offset), -math.inf
        for k in stack[::-1]:
            later[k] = below_m = starts[k] + round_up(max(ends[k], below_m + pitch_m) - starts[k], _LENGTH_STEP_M)
        if below_m > stops[stack[0]]:
            later[stack] = ends[stack]
    return later


def check_chords(beam: LoadedBeam, top: Chord, bottom: Chord, d_m: float, side_m: float, checks: Checklist) -> None:
    for code, each, force in (("beam_top", top, beam.hogging), ("beam_bottom", bottom, beam.sagging)):
        checks.add(
            f"{code}_steel",
            (each.needed_cm2, each.bars.area_cm2),
            "cm²",
            "NBR 6118:2023, 17.2.2 and 17.3.5.2.1",
            "max(Md/(fyd·(d − 0.4x)), ρmin·b·h, As,corbel) ≤ As",
            force.case,
            md_knm=force.value,
            b_m=beam.width_m,
            d_m=d_m,
            count=each.bars.count,
            bar_mm=each.bars.bar_mm,
        )
        checks.add(
            f"{code}_anchorage",
            (each.anchorage_m, each.room_m),
            "m",
            "NBR 6118:2023, 9.4.2.5",
            "lb,nec = lb·As,calc/As,ef ≤ l" if beam.heads else "lb ≤ l",
            force.case,
            bar_mm=each.bars.bar_mm,
            as_calc_cm2=each.needed_cm2,
            as_ef_cm2=each.bars.area_cm2,
        )
    if beam.heads:
        formula = "bend radius + φ/2 ≤ mean length of the innermost layer past the column's inner face"
        checks.add("head_bend", (top.bend_m, top.under_m), "m", "project rule", formula, layers=top.bars.layers)
    layers = max(top.bars.layers, bottom.bars.layers)
    checks.add("beam_layer_count", (layers, _MOST_LAYERS), "", "project rule", "layers ≤ 3")
    most_cm2 = beam_section.MAX_STEEL_RATIO * beam.width_m * beam.height_m * 1e4
    sides = (top.bars.area_cm2 + bottom.bars.area_cm2, most_cm2)
    checks.add("beam_max_steel", sides, "cm²", "NBR 6118:2023, 17.3.5.2.4", "As + As' ≤ 0.04·b·h")
    spread_m = max(each.bars.centroid_m - each.bars.bar_mm / 2000 for each in (top, bottom))
    checks.add("beam_layers", (spread_m, 0.1 * beam.height_m), "m", "NBR 6118:2023, 17.2.4.1", "a ≤ 0.1·h")
    real_m = beam.height_m - side_m - max(top.bars.centroid_m, bottom.bars.centroid_m)
    checks.add("effective_depth", (d_m, real_m), "m", "NBR 6118:2023, 17.2.2", "d ≤ d,real")
