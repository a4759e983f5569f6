"""The detail of a spread footing (sapata): its plan, a section each way and its bars drawn apart."""

import string
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from bim_fundacoes.model.design import Footing
from bim_fundacoes.model.plane import Array, chords
from bim_fundacoes.write.drawings.arrangement import Extra, Grid
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.collar import carrier_detail, drawn_apart
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.groups import Group, Index, strap_head_m
from bim_fundacoes.write.drawings.heading import facing, materials
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z, copies_of
from bim_fundacoes.write.drawings.lettering import cm, decimal, level, listed, shortened
from bim_fundacoes.write.drawings.mats import draw_mats, in_mat
from bim_fundacoes.write.drawings.plan_marks import column_faces_m, mark_plan
from bim_fundacoes.write.drawings.schedule import Detail
from bim_fundacoes.write.drawings.section_marks import (
    LOWER_ROLES,
    cage_drops_m,
    label_section,
    layer_levels,
    scale_for,
    section_tags,
)
from bim_fundacoes.write.drawings.sketch import Box, Layer, xy
from bim_fundacoes.write.drawings.splices import splice_views
from bim_fundacoes.write.drawings.starters import Foot, draw_columns, feet_on, outline_feet, rises_m, starters_of
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.footing_body import blinding_m, footing_title, is_sloped, plan_size_m, rectangles_m

_NAMES_MM = 30.0
_OBLONG = 1.3  # a plan that is so much taller than wide has its long section beside it, in projection
_STRAP_SHOWN_M = 0.2  # beyond the footing


@dataclass(frozen=True)
class _Cut:
    """A section whose horizontal is `axis`, at `at_m` along the other, and the columns that it shows."""

    name: str
    axis: int
    at_m: float
    feet: Sequence[Foot]


@dataclass(frozen=True)
class _Strap:
    """The end of a strap that is cast with a footing, between two heights. `name` is that of all its equals."""

    name: str
    outline_m: Array
    bottom_m: float
    top_m: float


@dataclass(frozen=True)
class _Parts:
    """A footing and what stands on it, in its own frame. `columns_m` include those on its straps."""

    footing: Footing
    scale: int
    base_m: Array
    plateau_m: Array
    feet: Sequence[Foot]
    columns_m: Sequence[Array]
    straps: Sequence[_Strap]
    bars: Sequence[Copies]
    blinding_m: float


def footing_detail(group: Group[Footing], index: Index, axes: Axes) -> Detail:
    footing, feet = group.first, feet_on(group, index)
    scale = scale_for(max(plan_size_m(footing)))
    columns_m = [footing.frame.inward(index.columns[name].outline_m) for name in index.columns_over(footing)]
    straps = [
        _Strap(
            shortened("/".join(dict.fromkeys(beam.name for beam in beams)), _NAMES_MM),
            part_m,
            beams[0].bottom_m - footing.top_m,
            beams[0].top_m - footing.top_m,
        )
        for beams in index.straps_drawn(group)
        for part_m in strap_head_m(beams[0], footing, _STRAP_SHOWN_M)
    ]
    bars, lean_m = copies_of(footing.bars), blinding_m(index.design)
    parts = _Parts(footing, scale, *rectangles_m(footing), feet, columns_m, straps, bars, lean_m)
    cuts, one_level = _cuts(parts), len({level(member.top_m) for member in group.members}) == 1
    drawn = [_section(parts, cut, levels=one_level and cut is cuts[0]) for cut in cuts]
    plans, titles = _plans(parts, cuts), [f"CORTE {cut.name}-{cut.name}" for cut in cuts]
    width_m, depth_m = np.ptp(parts.base_m, axis=0)
    oblong = len(cuts) == 2 and depth_m > _OBLONG * width_m
    if oblong:
        drawn[1] = drawn[1].on_its_side()
    first, *others = (view.titled(title) for view, title in zip(drawn, titles, strict=True))
    grids: list[Grid] = [[plans, [first, *others]], [plans[:1], [first, *others]], [*([p] for p in plans), [first]]]
    if oblong:
        grids = [[[*plans, *others], [first]]]
    extras = [
        *(Extra(view, plans[0]) for view in (*plans, *splice_views(bars, parts.base_m))),
        *(Extra(view, first) for view in others),
        *drawn_apart(footing.bars, bars, lambda bar: first if bar.role == "starter" else plans[-(bar.role == "top")]),
    ]
    return carrier_detail(group, index, _facts(group, index, axes, one_level), grids, extras)


def _facts(group: Group[Footing], index: Index, axes: Axes, one_level: bool) -> Iterator[str]:
    footing = group.first
    edge = f", {cm(footing.edge_height_m)} na borda" * is_sloped(footing)
    size = "x".join(map(cm, plan_size_m(footing)))
    yield f"{footing_title(footing)} {size}, h={cm(footing.height_m)}{edge}. {materials(footing)}"
    stresses = [member.contact.allowable_kpa for member in group.members if member.contact]
    if stresses:
        span = " a ".join(dict.fromkeys(decimal(kpa) for kpa in (min(stresses), max(stresses))))
        yield f"Sobre lastro de {cm(blinding_m(index.design))} cm, em solo com tensão admissível de {span} kPa."
    if any(bar.role == "top" for bar in footing.bars):
        yield "HÁ ARMADURA SUPERIOR: apoiá-la de modo que não desça na concretagem."
    yield from layer_levels(copies_of(footing.bars), footing.height_m)
    yield facing(group, axes)
    if beams := index.beams_on(group):
        drawn = listed({beam.name for alike in index.straps_drawn(group) for beam in alike})
        yield f"Montar a armadura de {beams} antes de concretar." + " Posição das vigas: ver a locação." * (
            drawn != beams
        )
    if not one_level:
        yield "Níveis de cada sapata: ver a tabela de sapatas, na locação."


def _cuts(parts: _Parts) -> list[_Cut]:
    """One along the line of the columns and one across it at each, with the one along x first."""
    centres_m = np.array([foot.column_m.mean(axis=0) for foot in parts.feet] or [parts.plateau_m.mean(axis=0)])
    along = int(np.ptp(centres_m, axis=0).argmax())
    stations: dict[float, list[Foot]] = defaultdict(list)
    for centre_m, foot in zip(centres_m, parts.feet, strict=False):
        stations[round(centre_m[along], 2)].append(foot)
    across = sorted(stations.items()) or [(centres_m[0, along], [])]
    cuts = [(along, centres_m[0, 1 - along], parts.feet), *((1 - along, at_m, feet) for at_m, feet in across)]
    cuts.sort(key=lambda cut: cut[0])
    return [_Cut(name, *cut) for name, cut in zip(string.ascii_uppercase, cuts, strict=False)]


def _plans(parts: _Parts, cuts: Sequence[_Cut]) -> list[View]:
    """One plan, unless there are bars other than the bottom ones and the starters."""
    lower = [copies for copies in parts.bars if copies.bar.role in LOWER_ROLES]
    upper = [copies for copies in parts.bars if copies.bar.role not in LOWER_ROLES]
    if all(copies.bar.role == "starter" for copies in upper):
        return [_plan(parts, parts.bars, cuts, top=True).titled("PLANTA")]
    return [
        _plan(parts, lower, cuts, top=False).titled("PLANTA INFERIOR"),
        _plan(parts, upper, (), top=True).titled("PLANTA SUPERIOR"),
    ]


def _plan(parts: _Parts, bars: Sequence[Copies], cuts: Sequence[_Cut], *, top: bool) -> View:
    view, sloped = DetailView(parts.scale), top and is_sloped(parts.footing)
    view.outline(parts.base_m, Layer.FOOTING)
    if sloped:
        view.outline(parts.plateau_m, Layer.FOOTING)
        for hip_m in zip(parts.base_m, parts.plateau_m, strict=True):
            view.line(hip_m, Layer.CONCRETE)
    names = outline_feet(view, parts.feet)
    for strap in parts.straps:
        view.outline(strap.outline_m, Layer.HIDDEN)
    for column_m in () if parts.feet else parts.columns_m:
        view.outline(column_m, Layer.COLUMN)
    edge = view.box
    for cut in cuts:
        at = cut.at_m * view.mm_per_m
        ends = ((at, edge.bottom - 1), (at, edge.top + 1)) if cut.axis else ((edge.left - 1, at), (edge.right + 1, at))
        view.cut_mark(cut.name, *ends)
    tags, bands_m = draw_mats(view, [copies for copies in bars if in_mat(copies)], parts.columns_m)
    tags["above"] += names
    mark_plan(view, [copies for copies in bars if not in_mat(copies)], more=tags, unnamed=["starter"])
    low_m, high_m = parts.base_m[0], parts.base_m[2]
    for axis in (X, Y):
        ends_m = [low_m[axis], high_m[axis]]
        rows_m = [bands_m[axis]]
        if top:
            rows_m.append([face for column_m in parts.columns_m for face in column_faces_m(column_m, axis)])
            rows_m.append(parts.plateau_m[:, axis].tolist() if sloped else [])
        view.chains("left" if axis else "below", low_m[1 - axis], *([*ends_m, *row] for row in rows_m if row), ends_m)
    return view


def _section(parts: _Parts, cut: _Cut, *, levels: bool) -> DetailView:
    view, footing, axis = DetailView(parts.scale), parts.footing, cut.axis
    (left_m, right_m), top_m = parts.base_m[::2, axis], parts.plateau_m[::2, axis]
    base_m, edge_m = -footing.height_m, footing.edge_height_m - footing.height_m
    sides = [(left_m, edge_m), (left_m, base_m), (right_m, base_m), (right_m, edge_m), (top_m[1], 0), (top_m[0], 0)]
    view.outline(shapely.get_coordinates(shapely.Polygon(sides).simplify(1e-6))[:-1], Layer.FOOTING)
    view.outline(Box(left_m, base_m - parts.blinding_m, right_m, base_m).corners, Layer.HATCH)
    pen = BarPen(view, (axis, Z), main=LOWER_ROLES)
    seen = pen.section([copies for copies in parts.bars if copies.bar.role != "starter"], cut.at_m)
    tags = section_tags(view, seen, footing.height_m)
    starters = [copies for foot in cut.feet for copies in starters_of(foot, parts.feet, parts.bars)]
    tags["right"].append(((right_m * view.mm_per_m, (base_m - parts.blinding_m / 2) * view.mm_per_m), "lastro"))
    for strap in parts.straps:
        start_m, end_m = chords(strap.outline_m[:, [axis, 1 - axis]], [cut.at_m])[0]
        if end_m > start_m:
            view.outline(Box(start_m, strap.bottom_m, end_m, strap.top_m).corners, Layer.HIDDEN)
            tags["right"].append((xy(view.mm((end_m, 0.25 * strap.bottom_m + 0.75 * strap.top_m))), strap.name))
    label_section(view, tags, draw_columns(view, pen, axis, cut.feet, starters))
    stubs_m = [foot.base_m for foot in cut.feet if foot.base_m]
    drops_m = [[base_m, -drop_m, 0] for drop_m in cage_drops_m(footing, parts.bars)]
    view.chains(
        "left", left_m, *drops_m, [base_m, edge_m, 0, *rises_m(cut.feet, starters)], *[[base_m, 0]] * is_sloped(footing)
    )
    if levels:
        marks = [(z_m, level(footing.top_m + z_m)) for z_m in sorted({0.0, *stubs_m}, reverse=True)]
        view.level_marks(left_m, [*marks, (base_m, f"base {level(footing.bottom_m)}")])
    return view
