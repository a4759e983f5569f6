"""The detail of a pile's cage (gaiola): elevation, section and its bars drawn apart."""

import itertools
from collections.abc import Iterator

import numpy as np

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.plane import XY, Array
from bim_fundacoes.write.drawings.arrangement import Extra, abreast
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.groups import Group, Index
from bim_fundacoes.write.drawings.heading import framed, materials
from bim_fundacoes.write.drawings.in_place import BarPen, X, Y, Z, copies_of
from bim_fundacoes.write.drawings.labels import Tag, rail
from bim_fundacoes.write.drawings.lettering import cm, decimal
from bim_fundacoes.write.drawings.pulled_out import pulled_out
from bim_fundacoes.write.drawings.schedule import Detail
from bim_fundacoes.write.drawings.sketch import Layer, xy
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.pile_body import is_hooked, is_pulled, is_raked, reaches_tip, stretches
from bim_fundacoes.write.pile_kinds import section_name, type_title

_TALLEST_MM = {25: 130.0, 50: 250.0, 75: 300.0, 100: 330.0}  # of a cage, at each scale
_INSET_MM = 0.9  # of every other piece of a lapped bar, so that the lap shows
_BELOW_BREAK_MM = 8.0
_ROCK_MM = 4.0  # the width of the hatch round a socket


def cage_detail(group: Group[Pile], index: Index) -> Detail:
    pile = group.first
    length_mm = 1000 * (pile.cage_length_m + pile.anchorage_m)
    scale = next((scale for scale, most_mm in _TALLEST_MM.items() if length_mm / scale <= most_mm), 200)
    straight = [pulled_out([bar], scale) for bar in pile.bars if not bar.ring]
    elevation, section = abreast([_elevation(group, scale), *straight]), _section(pile)
    extras = [
        Extra(section, elevation),
        *([Extra(_hooks(pile), section)] if is_hooked(pile) else []),
        *(Extra(pulled_out([bar]), section) for bar in pile.bars if bar.ring),
    ]
    title = f"GAIOLA {group.title}"
    return Detail(
        title, group.members, framed(title, _facts(group), index.failed_among(group), [[[elevation]]], extras)
    )


def _facts(group: Group[Pile]) -> Iterator[str]:
    pile = group.first
    yield f"{type_title(pile.type)} {section_name(pile)}. {materials(pile)}"
    yield f"Estacas marcadas {group.name} na tabela da locação, que dá a C.A. e a ponta de cada uma."
    if pile.socket_m:
        yield f"Embutida {decimal(pile.socket_m, 2)} m em rocha, com ø{cm(stretches(pile)[-1].width_m)}."
    if reaches_tip(pile):
        yield "A gaiola vai até a ponta: se a estaca for alongada, alongar a gaiola."
    if is_hooked(pile) or any(map(is_pulled, group.members)):
        yield f"HÁ ESTACAS TRACIONADAS: as barras entram {cm(pile.anchorage_m)} cm no bloco. Não cortá-las."
    if any(map(is_raked, group.members)):
        yield "HÁ ESTACAS INCLINADAS: as medidas são pelo eixo, e a gaiola precisa de espaçadores no lado de baixo."
    yield "Usar espaçadores (roletes) que garantam o cobrimento ao longo de toda a gaiola."


def _elevation(group: Group[Pile], scale: int) -> View:
    pile, view = group.first, DetailView(scale)
    radius_m, tip_m = pile.diameter_m / 2, _shaft(view, group)
    long, rings = ([bar for bar in pile.bars if bar.ring == ring] for ring in (False, True))
    lines = {bar: _outer_bars(view, bar, inset=bool(piece % 2)) for piece, bar in enumerate(long)}
    lines |= {copies.bar: BarPen(view, (X, Z)).project(copies).reshape(-1, 2) for copies in copies_of(rings)}
    spans_m = {bar: (at[:, 1].min() / view.mm_per_m, at[:, 1].max() / view.mm_per_m) for bar, at in lines.items()}
    edge_mm = _reach_m(pile)[0] * view.mm_per_m
    tags: list[Tag] = []
    for piece, bar in enumerate(long):
        down = 0.9 if 0 < piece == len(long) - 1 else 0.45  # a short last piece is mostly lap
        tags.append((xy((1 - down) * lines[bar][-2] + down * lines[bar][-1]), f"{bar.count} {bar.mark}"))
    tags += [(_ring_point(lines[bar]), _ring_label(bar)) for bar in rings]
    for upper, lower in itertools.pairwise(long):
        if (lap_m := spans_m[lower][1] - spans_m[upper][0]) > 0:
            tags.append(((edge_mm, (spans_m[upper][0] + lap_m / 2) * view.mm_per_m), f"transpasse {cm(lap_m)}"))
    rail(view, tags, "right", view.box.right)
    zones_m = [0.0, *(end_m for bar in rings for end_m in spans_m[bar])]
    ends_m = [0.0, *(end_m for bar in long for end_m in spans_m[bar])]
    view.chains("left", -radius_m, ends_m, *[[min(ends_m), 0.0]] * (len(long) > 1))
    view.chains("left", -radius_m, *[zones_m] * (len(rings) > 1))
    levels = [(0.0, "C.A."), (tip_m, "ponta")]
    if pile.socket_m and tip_m == -pile.length_m:
        levels.append((min(tip_m + pile.socket_m, 0.0), "topo da rocha"))
        view.chains("left", -radius_m, [tip_m, levels[-1][0], 0.0])
    lengths_m = [member.length_m for member in group.members]
    span = " a ".join(dict.fromkeys(decimal(length_m, 2) for length_m in (min(lengths_m), max(lengths_m))))
    view.measure((-radius_m, tip_m), (-radius_m, 0), -radius_m * view.mm_per_m - view.box.left + 4, f"L={span} m")
    view.level_marks(-radius_m, levels)
    return view.titled("ELEVAÇÃO")


def _shaft(view: View, group: Group[Pile]) -> float:
    """Draw the pile, whole or broken off under its cage, and return the height at which its tip is shown."""
    pile, step_m = group.first, _BELOW_BREAK_MM / view.mm_per_m
    radius_m, tip_m = pile.diameter_m / 2, -pile.cage_length_m - 3 * step_m
    if len({round(member.length_m, 2) for member in group.members}) > 1 or -pile.length_m < tip_m:
        for end_m, break_m in ((0, tip_m + 1.5 * step_m), (tip_m, tip_m + step_m)):
            view.line([(-radius_m, break_m), (-radius_m, end_m), (radius_m, end_m), (radius_m, break_m)], Layer.CAP)
            view.broken_off((-radius_m, break_m), (radius_m, break_m))
        return tip_m
    side = [(each.width_m / 2, -depth_m) for each in stretches(pile) for depth_m in (each.from_m, each.to_m)]
    view.outline([*side, *((-x_m, z_m) for x_m, z_m in reversed(side))], Layer.CAP)
    if pile.socket_m:
        (x, foot), head = view.mm(side[-1]), min(pile.socket_m - pile.length_m, 0.0) * view.mm_per_m
        half = [(x, foot), (x, head), (x + _ROCK_MM, head), (x + _ROCK_MM, foot - _ROCK_MM)]
        view.shade([*half, *((-across, up) for across, up in reversed(half))])
    return -pile.length_m


def _outer_bars(view: View, bar: Bar, *, inset: bool) -> Array:
    """Draw one bar on each side, as more would blot the view, and return their points. The section counts them."""
    radius_mm = max(float(np.hypot(at.x_m, at.y_m)) for at in bar.places) * view.mm_per_m - _INSET_MM * inset
    line_mm: Array = view.mm(np.array(bar.points_m)[:, [X, Z]]) + np.array([radius_mm, 0])
    for side in (1, -1):
        view.path(line_mm * (side, 1), Layer.MAIN_BAR_IN_PLACE)
    return line_mm


def _ring_point(points_mm: Array) -> XY:
    """The right end of a hoop or a turn, a fifth of the way down its stretch."""
    right = points_mm[points_mm[:, 0] > points_mm[:, 0].max() - 0.02]
    return xy(right[np.argsort(-right[:, 1])[len(right) // 5]])


def _ring_label(bar: Bar) -> str:
    return (
        f"{bar.count} " * (not bar.spiral)
        + bar.mark
        + (f" c/{cm(bar.spacing_m)}" if bar.spacing_m else "")
        + " espiral" * bool(bar.spiral)
    )


def _reach_m(pile: Pile) -> tuple[float, float]:
    """From the pile's axis to the axes of its bars, and to the outside of its cage."""
    bars_m = max(float(np.hypot(at.x_m, at.y_m)) for bar in pile.bars for at in bar.places)
    return bars_m, max((bar.bend_radius_m if bar.ring else bars_m) + bar.diameter_mm / 2000 for bar in pile.bars)


def _section(pile: Pile) -> View:
    view, radius_m = DetailView(10 if pile.diameter_m <= 0.8 else 25), pile.diameter_m / 2
    view.pile((0, 0), pile, Layer.CAP, pile.angle_rad)
    rock_m = stretches(pile)[-1].width_m / 2
    if rock_m != radius_m:
        view.circle((0, 0), rock_m * view.mm_per_m, Layer.HIDDEN)
    tags: list[Tag] = []
    for bar in [bar for bar in pile.bars if not bar.ring][:1]:
        centres_mm = view.mm([(at.x_m, at.y_m) for at in bar.places])
        BarPen(view, (X, Y), ["longitudinal"]).dots(bar, centres_mm)
        tags.append((xy(centres_mm[centres_mm.sum(axis=1).argmax()]), f"{bar.count} {bar.mark}"))
    for bar in [bar for bar in pile.bars if bar.ring][:1]:
        view.circle((0, 0), ring_mm := bar.bend_radius_m * view.mm_per_m, Layer.BAR_IN_PLACE)
        tags.append(((0.94 * ring_mm, -0.34 * ring_mm), bar.mark))
    tags += [((0.6 * rock_m * view.mm_per_m, -0.8 * rock_m * view.mm_per_m), "na rocha")] * (rock_m != radius_m)
    rail(view, tags, "right", view.box.right)
    cage_m = _reach_m(pile)[1]
    view.chains("below", 0, [-rock_m, -cage_m, cage_m, rock_m], [-rock_m, rock_m], [-radius_m, radius_m])
    return view.titled("SEÇÃO")


def _hooks(pile: Pile) -> View:
    """Seen from above, to show which way they turn."""
    view = DetailView(10 if pile.diameter_m <= 0.8 else 25)
    view.pile((0, 0), pile, Layer.HIDDEN, pile.angle_rad)
    pen = BarPen(view, (X, Y), ["longitudinal"])
    for copies in copies_of(bar for bar in pile.bars if not bar.ring and len(bar.points_m) > 2):
        pen.project(copies)
        pen.dots(copies.bar, view.mm(copies.offsets_m[:, :2]))
    return view.titled("GANCHOS NO BLOCO")
