"""The detail of a pile's cage (gaiola): elevation, section and its bars drawn apart."""

from collections.abc import Iterator, Sequence

import numpy as np

from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.pile_size import PileType
from bim_fundacoes.write.drawings.groups import Group, Index
from bim_fundacoes.write.drawings.heading import headed, materials
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z, copies_of
from bim_fundacoes.write.drawings.labels import rail
from bim_fundacoes.write.drawings.lettering import cm, decimal
from bim_fundacoes.write.drawings.packing import packed, stacked
from bim_fundacoes.write.drawings.plan_marks import mark_plan
from bim_fundacoes.write.drawings.pulled_out import pulled_out
from bim_fundacoes.write.drawings.schedule import Detail
from bim_fundacoes.write.drawings.sketch import Layer
from bim_fundacoes.write.drawings.view import View

_TYPES: dict[PileType, str] = {"cfa": "hélice contínua"}
_TALLEST_MM = 330.0
_BELOW_BREAK_MM = 8.0


def pile_type(pile: Pile) -> str:
    return next((name for code, name in _TYPES.items() if code == pile.type), pile.type)


def cage_detail(group: Group[Pile], index: Index) -> Detail:
    pile = group.first
    bars, length_mm = copies_of(pile.bars), 1000 * (pile.cage_length_m + pile.anchorage_m)
    scale = next((scale for scale in (25, 50, 100) if length_mm / scale <= _TALLEST_MM), 200)
    straight = [pulled_out([bar], scale) for bar in pile.bars if not bar.ring]
    beside = stacked([_section(pile, bars), *(pulled_out([bar]) for bar in pile.bars if bar.ring)], 10)
    body = packed([_elevation(group, bars, scale), *straight, beside], np.inf, gap_mm=6)
    title = f"GAIOLA {group.title}"
    failed = [member.name for member in group.members if member.name in index.failed]
    return Detail(title, group.members, headed(body, title, _facts(group), failed))


def _facts(group: Group[Pile]) -> Iterator[str]:
    pile = group.first
    yield f"Estaca {pile_type(pile)} ø{cm(pile.diameter_m)}. {materials(pile)}"
    yield f"Estacas marcadas {group.name} na tabela da locação, que dá a C.A. e a ponta de cada uma."
    yield "Usar espaçadores (roletes) que garantam o cobrimento ao longo de toda a gaiola."


def _elevation(group: Group[Pile], bars: Sequence[Copies], scale: int) -> View:
    pile, view = group.first, View(scale)
    radius_m, step_m = pile.diameter_m / 2, _BELOW_BREAK_MM / view.mm_per_m
    lengths_m = sorted({round(member.length_m, 2) for member in group.members})
    tip_m = -pile.cage_length_m - 3 * step_m
    if len(lengths_m) == 1 and -pile.length_m >= tip_m:
        tip_m = -pile.length_m
        view.outline([(-radius_m, 0), (radius_m, 0), (radius_m, tip_m), (-radius_m, tip_m)], Layer.CAP)
    else:
        for end_m, break_m in ((0, tip_m + 1.5 * step_m), (tip_m, tip_m + step_m)):
            view.line([(-radius_m, break_m), (-radius_m, end_m), (radius_m, end_m), (radius_m, break_m)], Layer.CAP)
            view.broken_off((-radius_m, break_m), (radius_m, break_m))
    pen, tags, stations_m = BarPen(view, (X, Z), "longitudinal"), [], [0.0]
    for copies in bars:
        bar, points = copies.bar, pen.project(copies).reshape(-1, 2)
        if bar.ring:
            spacing = f" c/{cm(bar.spacing_m)}" if bar.spacing_m else ""
            tags.append(((points[:, 0].max(), points[len(points) // 3, 1]), bar.mark + spacing))
        else:
            tags.append(((points[:, 0].max(), points[:, 1].max() - 2), bar.mark))
            stations_m += [points[:, 1].min() / view.mm_per_m, points[:, 1].max() / view.mm_per_m]
    rail(view, tags, "right", view.box.right)
    view.chains("left", -radius_m, stations_m)
    span = " a ".join(dict.fromkeys(decimal(length_m, 2) for length_m in (lengths_m[0], lengths_m[-1])))
    view.measure((-radius_m, tip_m), (-radius_m, 0), -radius_m * view.mm_per_m - view.box.left + 4, f"L={span} m")
    view.level_marks(-radius_m, [(0, "C.A."), (tip_m, "ponta")])
    return view.titled("ELEVAÇÃO")


def _section(pile: Pile, bars: Sequence[Copies]) -> View:
    view, radius_m = View(10 if pile.diameter_m <= 0.6 else 25), pile.diameter_m / 2
    view.pile((0, 0), pile.diameter_m, Layer.CAP)
    mark_plan(view, [*bars[:1], *(copies for copies in bars if copies.bar.ring)], main="longitudinal")
    cage_m = max(
        float(np.hypot(*copies.lines_m[0, :, [X, Y]]).max()) + copies.bar.diameter_mm / 2000 for copies in bars
    )
    view.chains("below", 0, [-radius_m, -cage_m, cage_m, radius_m], [-radius_m, radius_m])
    return view.titled("SEÇÃO")
