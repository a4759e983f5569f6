"""The detail of a collar (colarinho) or a stub (toco), which goes inside that of the element that it stands on."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.design import Collar
from bim_fundacoes.write.drawings.arrangement import Extra, Grid
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.groups import Carrier, Group, Index
from bim_fundacoes.write.drawings.heading import framed, materials
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, X, Y, Z, copies_of
from bim_fundacoes.write.drawings.labels import rail
from bim_fundacoes.write.drawings.lettering import NAME_MM, cm, listed
from bim_fundacoes.write.drawings.plan_marks import faces_m, mark_plan
from bim_fundacoes.write.drawings.pulled_out import families, pulled_out
from bim_fundacoes.write.drawings.schedule import Detail
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, xy
from bim_fundacoes.write.drawings.spacings import wide_gaps_m
from bim_fundacoes.write.drawings.starters import feet_on, starter_shares
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.footing_body import is_rectangle, plan_size_m
from bim_fundacoes.write.site_names import KIND_NAMES

_SCALE = 25


def carrier_detail(
    group: Group[Carrier], index: Index, facts: Iterable[str], grids: Sequence[Grid], extras: Sequence[Extra]
) -> Detail:
    """The finished detail of a cap, a footing or a beam.

    In it go its collars, each with marks of its own. One that has no bars takes only a line of the heading.
    """
    collars = index.collar_groups(group)
    inner, plain = [_detail(equal, index) for equal in collars], [equal for equal in collars if not equal.first.bars]
    parts = [*extras, *(Extra(detail.sketch) for detail in inner if detail.members[0].bars)]
    shares = starter_shares(feet_on(group, index), copies_of(bar for bar in group.first.bars if bar.role == "starter"))
    lines = [*facts, *shares]
    lines += [f"{equal.name}: {_summary(equal)} Armado pelos arranques e seus estribos." for equal in plain]
    failed = [name for each in (group, *plain) for name in index.failed_among(each)]
    return Detail(group.title, group.members, framed(group.title, lines, failed, grids, parts), inner)


def drawn_apart(bars: Iterable[Bar], in_place: Sequence[Copies], near: Callable[[Bar], Sketch]) -> list[Extra]:
    """Some of an element's bars, each family near a view that shows it."""
    gaps_m = wide_gaps_m(in_place)
    return [Extra(pulled_out(family, gaps_m=gaps_m), near(family[0])) for family in families(bars)]


def _detail(group: Group[Collar], index: Index) -> Detail:
    collar = group.first
    if not collar.bars:
        return Detail(group.title, group.members, Sketch())
    plan, elevation = _plan(collar, index), _elevation(collar)
    extras = [Extra(elevation, plan), *drawn_apart(collar.bars, copies_of(collar.bars), lambda _: elevation)]
    facts = [_summary(group), "Os arranques o atravessam. Montar a sua armadura antes de concretar o apoio."]
    grids = [[[plan], [elevation]], [[plan]]]
    sketch = framed(group.title, facts, index.failed_among(group), grids, extras, title_mm=NAME_MM)
    return Detail(group.title, group.members, sketch)


def _summary(group: Group[Collar]) -> str:
    collar = group.first
    size = "x".join(map(cm, plan_size_m(collar))) if is_rectangle(collar) else "com a seção da planta"
    columns = listed(member.column for member in group.members)
    return f"{KIND_NAMES[collar.kind]} {size}, h={cm(collar.height_m)}, sob {columns}. {materials(collar)}"


def _plan(collar: Collar, index: Index) -> View:
    view, outline_m = DetailView(_SCALE), collar.frame.inward(collar.outline_m)
    column_m = collar.frame.inward(index.columns[collar.column].outline_m)
    view.outline(outline_m, Layer.COLLAR)
    view.outline(column_m, Layer.COLUMN)
    mark_plan(view, copies_of(collar.bars))
    low_m, high_m = outline_m.min(axis=0), outline_m.max(axis=0)
    for axis in (X, Y):
        stations_m = [*faces_m(outline_m, axis), *faces_m(column_m, axis)]
        view.chains("left" if axis else "below", low_m[1 - axis], stations_m, [low_m[axis], high_m[axis]])
    return view.titled("PLANTA")


def _elevation(collar: Collar) -> View:
    """With the levels of its first and last hoops, and how far its bars go into its support."""
    view, xs_m = DetailView(_SCALE), collar.frame.inward(collar.outline_m)[:, X]
    view.outline(Box(xs_m.min(), -collar.height_m, xs_m.max(), 0).corners, Layer.COLLAR)
    pen, tags, ends_m = BarPen(view, (X, Z)), {}, [-collar.height_m, 0.0]
    levels_m: list[float] = []
    foot_m = -collar.height_m
    for copies in copies_of(collar.bars):
        line_mm = pen.project(copies)[len(copies.offsets_m) // 2]
        tags[copies.bar.mark] = xy(np.array([line_mm[:, 0].max(), line_mm[:, 1].min() + 0.2 * np.ptp(line_mm[:, 1])]))
        foot_m = min(foot_m, round(copies.lines_m[..., Z].min(), 2))
        levels_m += copies.offsets_m[:, Z].tolist() if copies.extent_m(Z) < 1e-6 else []
    rail(view, [(point, mark) for mark, point in tags.items()], "right", view.box.right)
    view.chains("left", xs_m.min(), [*ends_m, min(levels_m, default=0), max(levels_m, default=0)], [*ends_m, foot_m])
    return view.titled("ELEVAÇÃO")
