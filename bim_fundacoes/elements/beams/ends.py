"""Where the bars of a chord end, and how they anchor there.

Anchorage is the length along the bar, leg included, with no credit for the hook. Each layer's legs stand inside those
of the layer before, and the bottom bars' inside those of the top bars.
"""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.beams.layers import Stack
from bim_fundacoes.elements.beams.loaded import LoadedBeam, LoadedHead
from bim_fundacoes.methods.concrete.detailing import bend_radius_m, hook_leg_m
from bim_fundacoes.model.plane import Array, round_down, round_up

_PAST_AXIS_M = 0.1  # a hook holds a joint only beyond the support's axis
_RUN_ON_M, _PLAY_M = 0.4, 0.1  # what a bar may gain, or lose in a crowded cap, so as to share a mark
_SHORTENED_M = 0.04  # the same between two heads


@dataclass(frozen=True, eq=False)
class Ends:
    """`xs_m` has the two ends of each bar, outside measure. `room_m` is the shortest length that a bar anchors in.

    `past_m` has, for each head that it is the tie of, how far each bar goes behind the columns' inner face.
    """

    xs_m: Array
    legs_m: tuple[float, float]
    room_m: float
    past_m: dict[int, Array]


Above = tuple[Stack, Ends]


@dataclass(frozen=True, eq=False)
class _End:
    """Measured outwards: each bar may end between `low_m` and `high_m`, before its layer is set back."""

    low_m: Array
    high_m: Array
    from_m: Array
    hooked: bool
    whole_leg: bool = False


def bend_m(bar_mm: float) -> float:
    """The length in plan that a bend takes."""
    return bend_radius_m(bar_mm) + bar_mm / 2000


def anchored(
    beam: LoadedBeam, stack: Stack, stops_m: Array, *, anchorage_m: float, longest_m: float, under: Above | None
) -> Ends:
    """The ends of the top bars or, `under` them, of the bottom ones. No leg is longer than `longest_m`.

    At a head the top bars go down the whole end face, and if its bottom is pulled the bottom bars go up it.
    """
    back_m, lost_m = stack.places[1] * stack.nest_m, _lost_m(stack.bar_mm)
    ends = [_end(beam, stack, end, stops_m, anchorage_m, longest_m, under) for end in (0, 1)]
    backs = [back_m * end.hooked for end in ends]
    reaches = _equalled(ends, backs)
    legs, rooms, past = [], [], {}
    for sign, end, reach_m in zip((1, -1), ends, reaches, strict=True):
        straight_m = float((reach_m - end.from_m).min()) - lost_m * end.hooked
        wanted_m = (
            math.inf if end.whole_leg else round_up(max(hook_leg_m(stack.bar_mm), anchorage_m - straight_m), 0.05)
        )
        legs.append(max(min(wanted_m, longest_m), 0.05) * end.hooked)
        rooms.append(0.0 if end.hooked and longest_m < hook_leg_m(stack.bar_mm) else straight_m + legs[-1])
        if end.whole_leg:
            past[sign] = reach_m - end.from_m
    return Ends(np.column_stack([-reaches[0], reaches[1]]), (legs[0], legs[1]), min(rooms), past)


def _lost_m(bar_mm: float) -> float:
    """What the bend takes off the sum of the outside measures."""
    return 3 * bar_mm / 1000


def _end(
    beam: LoadedBeam, stack: Stack, end: int, stops_m: Array, anchorage_m: float, longest_m: float, under: Above | None
) -> _End:
    out, offsets_m = 2 * end - 1, stack.places[0]
    head: LoadedHead | None = next((each for each in beam.heads if each.sign == -out), None)
    every, stop_m, face_m = np.ones(stack.count), out * stops_m[:, end], out * beam.faces_m[end]
    inside_m = every * math.inf
    if under and under[1].legs_m[end]:
        same_lane = np.abs(offsets_m[:, None] - under[0].places[0]) < 1e-4
        inside_m = np.where(same_lane, out * under[1].xs_m[:, end], math.inf).min(axis=1) - under[0].nest_m
    if head and not under:
        return _End(stop_m, stop_m, out * head.faces_m(offsets_m), hooked=True, whole_leg=True)
    last_m = min(float(stop_m.min()), beam.stop_m if end and beam.stop_m is not None else math.inf)
    straight_m = last_m - stack.bar_mm / 2000
    if head:
        if head.pull.value or head.opened:
            reach_m = np.minimum(stop_m, inside_m)
            return _End(reach_m, reach_m, out * head.faces_m(offsets_m), hooked=True, whole_leg=True)
        hooked = straight_m - face_m < anchorage_m + 0.01
        reach_m = every * (min(last_m, inside_m.min()) if hooked else straight_m)
        return _End(reach_m, reach_m, every * face_m, hooked)
    axis_m = end * beam.length_m
    may_be_straight = (beam.heads and not beam.loose_end) or longest_m < hook_leg_m(stack.bar_mm)
    if may_be_straight and face_m + anchorage_m + 0.01 <= straight_m:
        low_m = max(min(axis_m, straight_m - _PLAY_M), face_m + anchorage_m)
        return _End(every * low_m, every * min(straight_m, low_m + _RUN_ON_M), every * face_m, hooked=False)
    last_m, back_m = min(last_m, float(inside_m.min())), (len(stack.lanes) - 1) * stack.nest_m
    bare_m = face_m + anchorage_m + _lost_m(stack.bar_mm) + back_m
    wished_m = max(axis_m + _PAST_AXIS_M + back_m, bare_m - round_up(hook_leg_m(stack.bar_mm), 0.05))
    play_m = _PLAY_M if beam.heads and not under else 0.01
    low_m = min(wished_m, max(last_m - play_m, bare_m - longest_m), last_m)
    return _End(every * low_m, every * min(last_m, low_m + _RUN_ON_M), every * face_m, hooked=True)


def _equalled(ends: list[_End], backs: list[Array]) -> list[Array]:
    """How far each bar reaches at each end, so that the lengths are round and few.

    The start is as given. Between two hooks, the bars of one lane move together, to keep their legs nested.
    """
    start_m = ends[0].low_m
    nested = ends[1].hooked
    shift_m = start_m - (0.0 if nested else backs[0])
    low_m, high_m = ends[1].low_m + shift_m, ends[1].high_m + shift_m
    fixed = ends[0].whole_leg and ends[1].whole_leg
    lengths_m = _few(low_m - _SHORTENED_M * fixed, high_m, longest=fixed)
    share_m = (high_m - lengths_m) / 2 * fixed
    return [start_m - backs[0] - share_m, lengths_m - shift_m + share_m - backs[1]]


def _few(low_m: Array, high_m: Array, *, longest: bool) -> Array:
    """Few lengths in whole centimetres, one in each range; in steps of 5 cm where there is room."""
    lengths_m = np.full(len(low_m), np.nan)
    while (left := np.isnan(lengths_m)).any():
        most_m = round_down(float(high_m[left].min()), 0.01)
        group = left & (low_m <= high_m[left].min() + 1e-9) & ((low_m <= most_m) | (high_m < most_m + 0.01))
        group[np.where(left, high_m, np.inf).argmin()] = True
        lengths_m[group] = most_m if longest else min(most_m, round_up(float(low_m[group].max()), 0.05))
    return lengths_m
