"""Bars drawn apart, as the bender reads them: the shape, each leg's outside length, and the call-out."""

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np

from bim_fundacoes.model.bar import Bar, Spiral
from bim_fundacoes.model.plane import Array, round_up
from bim_fundacoes.write.bar_uses import lies_flat, use_of
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.in_place import centre_line_m
from bim_fundacoes.write.drawings.labels import ROW_MM, first_free, stepping, upright_deg
from bim_fundacoes.write.drawings.lettering import bar_size, cm, decimal, natural_order, width_mm
from bim_fundacoes.write.drawings.pins import own_pin
from bim_fundacoes.write.drawings.sketch import Layer, Text, xy
from bim_fundacoes.write.drawings.view import View

_OPENING_MM = 1.2  # between the two legs of a lap, which in the bar touch
_OFF_LEG_MM = 2.5
_SMALL_BAR_MM = 25.0  # on paper, so that of two like stirrups the larger is not drawn the smaller
_LEAST_FAMILY = 3
_TURNS_SHOWN = 3
_PLAIN_POINTS = 3  # a bar with no more has no text near another leg


def cut_length_cm(bar: Bar) -> int:
    """The C of a call-out: along the axis, rounded up."""
    return round(100 * round_up(bar.length_m, 0.01))


def call_out(bar: Bar) -> str:
    """For one element, as in "14 N2 ø10 c/11 C=168"."""
    spacing = f" c/{cm(bar.spacing_m)}" if bar.spacing_m else ""
    return f"{bar.count} {bar.mark} ø{bar_size(bar.diameter_mm)}{spacing} C={cut_length_cm(bar)}"


def families(bars: Iterable[Bar]) -> list[list[Bar]]:
    """The marks that share one picture: straight or upright bars that differ only in width, or else each alone."""
    found: dict[Hashable, list[Bar]] = defaultdict(list)
    for bar in bars:
        steps = np.diff(bar.points_m, axis=0).round(3) + 0.0
        level = _level_legs(bar)
        if len({_whole_cm(bar.legs_m[leg]) for leg in level}) == 1 and (len(steps) == 1 or not lies_flat(bar)):
            steps[level, 0] = np.sign(steps[level, 0])
            found[bar.role, bar.diameter_mm, bar.bend_radius_m, bar.spacing_m, steps.tobytes()].append(bar)
        else:
            found[bar.mark].append(bar)
    kept = [
        part
        for family in found.values()
        for part in ([family] if len(family) >= _LEAST_FAMILY else [[bar] for bar in family])
    ]
    return sorted(kept, key=lambda family: natural_order(family[0].mark))


def longest(family: Sequence[Bar]) -> Bar:
    """The member that is pictured."""
    return max(family, key=lambda bar: bar.length_m)


def pulled_out(
    family: Sequence[Bar],
    scale: int | None = None,
    remarks: Sequence[str] = (),
    gaps_m: Mapping[str, float] | None = None,
) -> View:
    """One picture and its call-outs, each with its remark. A small bar is drawn larger, unless the scale is given.

    `gaps_m` are, by mark, those that are wider than its c/.
    """
    bar = longest(family)
    _, short_m, long_m = np.sort(np.ptp(bar.points_m, axis=0))
    usual = int(np.clip(1000 * long_m / _SMALL_BAR_MM, 20, 50)) if short_m < 2.0 and long_m < 6.0 else 100
    view = DetailView(scale or usual)
    if bar.spiral:
        _coil(view, bar, bar.spiral)
    elif bar.ring:
        _ring(view, bar)
    else:
        legs = [_whole_cm(leg_m) for leg_m in bar.legs_m]
        varying = _level_legs(bar) if len(family) > 1 else []
        _bent(view, bar, ["VAR" if leg in varying else length for leg, length in enumerate(legs)])
    lines = [call_out(bar)]
    if len(bar.points_m) == 2:
        lines = [call_out(member) for member in family]
    elif len(family) > 1:
        lines = [f"{call_out(member)} (VAR={_whole_cm(member.legs_m[_level_legs(member)[0]])})" for member in family]
    lines = [line + remark for line, remark in itertools.zip_longest(lines, remarks, fillvalue="")]
    lines = [*lines[:-1], f"{lines[-1]} ({use_of(bar)})"] if len(remarks) == 1 else [*lines, f"({use_of(bar)})"]
    if wide_m := [gaps_m[member.mark] for member in family if gaps_m and member.mark in gaps_m]:
        lines.append(f"vão máx. {cm(round_up(max(wide_m), 0.005))} no desvio")
    lines += own_pin(bar)
    middle, top = (view.box.left + view.box.right) / 2, view.box.bottom - 2.5
    if _hangs_round(bar, max(map(width_mm, lines)) / view.mm_per_m):
        top = max(z_m for _, _, z_m in bar.points_m) * view.mm_per_m - 3
    for row, line in enumerate(lines):
        view.text(Text(line, (middle, top - row * ROW_MM)))
    if len(bar.points_m) > _PLAIN_POINTS and lies_flat(bar):
        view.tidy()
    return view


def _hangs_round(bar: Bar, text_m: float) -> bool:
    """Whether it is a level bar with legs that point down, far enough apart to hold its call-out."""
    xs_m, _, zs_m = zip(*bar.points_m, strict=True)
    level = [zs_m[leg] for leg in _level_legs(bar)]
    return level == [max(zs_m)] and not lies_flat(bar) and len(xs_m) <= 4 and max(xs_m) - min(xs_m) > 1.15 * text_m


def _whole_cm(length_m: float) -> str:
    return f"{100 * length_m + 1e-6:.0f}"


def _level_legs(bar: Bar) -> list[int]:
    return [leg for leg, (start, end) in enumerate(itertools.pairwise(bar.points_m)) if start[1:] == end[1:]]


def _ring(view: View, bar: Bar) -> None:
    """A circular hoop, opened into a spiral so that its lap shows."""
    radius_mm, sweep_rad = bar.bend_radius_m * view.mm_per_m, bar.length_m / bar.bend_radius_m
    angles = np.linspace(0, sweep_rad, 48)
    radii = radius_mm + _OPENING_MM * angles / math.tau
    angles += math.pi / 2 - (sweep_rad - math.tau) / 2
    view.path(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]), Layer.BAR)
    view.text(Text(f"transpasse {_whole_cm(bar.length_m - math.tau * bar.bend_radius_m)}", (0, view.box.top + 2.5)))
    outer_m = 2 * bar.bend_radius_m + bar.diameter_mm / 1000
    view.text(Text(f"ø externo {cm(outer_m)}", (0, view.box.bottom - 3)))


def _coil(view: View, bar: Bar, spiral: Spiral) -> None:
    """A few turns of a spiral from the side, between its closed ends."""
    radius_mm, pitch_mm = view.mm([spiral.radius_m, spiral.height_m / spiral.turns])
    turns = np.linspace(0, _TURNS_SHOWN, 24 * _TURNS_SHOWN + 1)
    coil = np.column_stack([radius_mm * np.cos(math.tau * turns), -pitch_mm * turns])
    view.path([(-radius_mm, 0), *coil, (-radius_mm, coil[-1, 1])], Layer.BAR)
    lines = (
        f"ø externo {cm(2 * spiral.radius_m + bar.diameter_mm / 1000)}",
        f"{spiral.turns} voltas em {cm(spiral.height_m)}",
        f"+ {decimal(spiral.closed_turns, 1)} fechada em cada ponta",
    )
    top = view.box.bottom - 3
    for row, line in enumerate(lines):
        view.text(Text(line, (0, top - row * ROW_MM)))


def _bent(view: View, bar: Bar, legs: Sequence[str]) -> None:
    corners = view.mm(np.array(bar.points_m)[:, [0, 1 if lies_flat(bar) else 2]])
    steps = np.diff(corners, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    along = steps / lengths[:, None]
    turns = np.arctan2(
        along[:-1, 0] * along[1:, 1] - along[:-1, 1] * along[1:, 0], (along[:-1] * along[1:]).sum(axis=1)
    )
    outward = along[:, ::-1] * ((1, -1) if turns.sum() > 0 else (-1, 1))
    laps = [(a, b) for a, b in itertools.combinations(range(len(legs)), 2) if _overlap(corners, along, a, b)]
    corners = _opened(corners, outward, {later for _, later in laps})
    points_m = tuple((x, y, 0.0) for x, y in (corners / view.mm_per_m).tolist())
    view.line(centre_line_m(points_m, bar.bend_radius_m, 30)[:, :2], Layer.BAR)

    last = len(legs) - 1
    hooks = {leg for leg, bend in ((0, 0), (last, -1)) if last > 3 and abs(turns[bend]) > math.radians(125)}
    inside = {earlier for earlier, _ in laps} | ({1} if last == 2 and turns.sum() > 0 else set())
    for leg in sorted(set(range(len(legs))) - hooks, key=lambda leg: -lengths[leg]):
        out = -outward[leg] if leg in inside else outward[leg]
        at = (corners[leg] + corners[leg + 1]) / 2 + _OFF_LEG_MM * out
        view.text(first_free(view, stepping(Text(legs[leg], xy(at), angle_deg=upright_deg(along[leg])), out)))
    if hooks:
        tails = "/".join(dict.fromkeys(legs[leg] for leg in sorted(hooks)))
        angles = "/".join(dict.fromkeys(f"{math.degrees(abs(turns[-bool(leg)])):.0f}°" for leg in sorted(hooks)))
        view.text(Text(f"ganchos a {angles}: {tails}", ((view.box.left + view.box.right) / 2, view.box.bottom - 2.5)))
    for bend, turn in enumerate(np.degrees(abs(turns))):
        if abs(turn - 90) > 0.5 and turn > 0.5 and not hooks & {bend, bend + 1}:
            out = along[bend] - along[bend + 1]
            out /= np.linalg.norm(out)
            content = f"{180 - turn:.0f}°"
            at = corners[bend + 1] + out * (2.5 + abs(out[0]) * width_mm(content) / 2)
            view.text(first_free(view, stepping(Text(content, xy(at), layer=Layer.DIMENSION), out)))


def _overlap(corners: Array, along: Array, first: int, second: int) -> bool:
    """Whether two legs run the same way along one line, and share some of it."""
    if along[first] @ along[second] < 0.9999:
        return False
    ends = corners[[first + 1, second, second + 1]] - corners[first]
    length, start, end = ends @ along[first]
    return bool(abs(ends[1] @ (along[first, 1], -along[first, 0])) < 0.3 and min(length, end) - max(start, 0) > 0.3)


def _opened(corners: Array, outward: Array, moved: set[int]) -> Array:
    """The corners with some legs moved outwards, parallel to themselves."""
    if not moved:
        return corners
    shifts = np.array([_OPENING_MM * (leg in moved) for leg in range(len(outward))])
    meeting = [slice(max(corner - 1, 0), corner + 1) for corner in range(len(corners))]
    opened: Array = corners + [np.linalg.lstsq(outward[legs], shifts[legs], rcond=1e-3)[0] for legs in meeting]
    return opened
