"""The detail of a strap or tie beam: elevation with its stirrup zones, plan, sections and its bars drawn apart."""

import string
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.design import Beam
from bim_fundacoes.model.plane import Array, chords
from bim_fundacoes.write.drawings.groups import Group, Index
from bim_fundacoes.write.drawings.heading import headed, materials
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, Seen, X, Y, Z, copies_of
from bim_fundacoes.write.drawings.labels import ROW_MM, Tag, first_free, rail, stepping
from bim_fundacoes.write.drawings.lettering import cm, level
from bim_fundacoes.write.drawings.packing import compact
from bim_fundacoes.write.drawings.plan_marks import mark_plan
from bim_fundacoes.write.drawings.pulled_out import pulled_out
from bim_fundacoes.write.drawings.schedule import Detail
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text, xy
from bim_fundacoes.write.drawings.starters import draw_columns
from bim_fundacoes.write.drawings.view import View

_SCALE, _SECTION_SCALE = 50, 25
_SAME_ZONE_M = 0.06  # an inner stirrup stands beside the outer one
_DOWN = np.array([0.0, -1.0])


@dataclass(frozen=True)
class _Zone:
    """A run of evenly spaced stirrups. `sets` names each mark in it, as in "12 N4 c/15"."""

    stations_m: Array
    marks: tuple[str, ...]
    sets: tuple[str, ...]

    @property
    def middle_m(self) -> float:
        return float(self.stations_m[len(self.stations_m) // 2])


def beam_detail(group: Group[Beam], index: Index) -> Detail:
    beam = group.first
    bars, outline_m = copies_of(beam.bars), beam.frame.inward(beam.outline_m)
    zones = _zones(bars)
    distinct = sorted({zone.marks: zone.middle_m for zone in reversed(zones)}.values()) or [beam.length_m / 2]
    cuts = dict(zip(string.ascii_uppercase, distinct, strict=False))
    lengthwise = [bar for bar in beam.bars if bar.role in ("top", "bottom", "skin")]
    rows = [
        *(_aligned(bar) for bar in lengthwise if bar.role == "top"),
        _elevation(group, index, bars, zones, cuts),
        *(_aligned(bar) for bar in lengthwise if bar.role != "top"),
        *([_plan(beam, index, bars)] if beam.columns else []),
    ]
    strip, y = Sketch(), 0.0
    for row in rows:
        strip.put(row, (row.box.left, y))
        y -= row.box.height + 4
    sections = [_section(beam, outline_m, bars, name, at_m) for name, at_m in cuts.items()]
    body = compact([strip], [*sections, *(pulled_out([bar]) for bar in beam.bars if bar not in lengthwise)])
    failed = [member.name for member in group.members if member.name in index.failed]
    return Detail(group.title, group.members, headed(body, group.title, _facts(group), failed))


def _facts(group: Group[Beam]) -> Iterator[str]:
    beam = group.first
    kind = "Viga de equilíbrio" if beam.kind == "strap" else "Viga de travamento"
    yield f"{kind} {cm(beam.width_m)}x{cm(beam.height_m)}. {materials(beam)}"
    if beam.kind == "strap":
        yield "A ARMADURA PRINCIPAL É A SUPERIOR."
    for member in group.members:
        columns = f", sob {', '.join(member.columns)}" if member.columns else ""
        ends = f"de {member.supports[0]} (à esquerda) a {member.supports[1]}"
        yield f"{member.name}: {ends}{columns}; topo {level(member.top_m)}."


def _main_role(beam: Beam) -> str:
    return "top" if beam.kind == "strap" else ""


def _aligned(bar: Bar) -> Sketch:
    """The bar drawn apart, in line with its place in the elevation."""
    view = pulled_out([bar], _SCALE)
    sketch = Sketch()
    sketch.put(view, (view.box.left + bar.places[0].x_m * view.mm_per_m, 0))
    return sketch


def _zones(bars: Sequence[Copies]) -> list[_Zone]:
    zones: list[_Zone] = []
    for copies in (copies for copies in bars if copies.bar.role == "stirrup"):
        bar = copies.bar
        stations_m, counts = np.unique(copies.middles_m(X).round(4), return_counts=True)
        gaps_m = np.diff(stations_m)
        widest_m = 1.05 * (bar.spacing_m or gaps_m.min(initial=np.inf))
        for run in np.split(np.arange(len(stations_m)), np.flatnonzero(gaps_m > widest_m) + 1):
            spacing = f" c/{cm(bar.spacing_m)}" if bar.spacing_m else ""
            zones.append(_Zone(stations_m[run], (bar.mark,), (f"{counts[run].sum()} {bar.mark}{spacing}",)))
    merged: list[_Zone] = []
    for zone in sorted(zones, key=lambda zone: zone.stations_m[0]):
        if merged and abs(zone.stations_m[[0, -1]] - merged[-1].stations_m[[0, -1]]).max() < _SAME_ZONE_M:
            outer = merged.pop()
            zone = _Zone(outer.stations_m, outer.marks + zone.marks, outer.sets + zone.sets)
        merged.append(zone)
    return merged


def _elevation(
    group: Group[Beam], index: Index, bars: Sequence[Copies], zones: Sequence[_Zone], cuts: dict[str, float]
) -> View:
    beam, view = group.first, View(_SCALE)
    xs_m = beam.frame.inward(beam.outline_m)[:, X]
    left_m, right_m, bearings_m = xs_m.min(), xs_m.max(), index.bearings_m(beam)
    view.outline(Box(left_m, -beam.height_m, right_m, 0).corners, Layer.BEAM)
    pen = BarPen(view, (X, Z), _main_role(beam))
    for copies in bars:
        if copies.bar.role != "starter":
            pen.project(copies)
    tags = draw_columns(view, pen, X, index.sections_m(beam), bars)
    for name, at_m in cuts.items():
        x = at_m * view.mm_per_m
        view.cut_mark(name, (x, -beam.height_m * view.mm_per_m - 1), (x, 1))
    names = []
    for side, (start_m, end_m, centre_m) in enumerate(bearings_m):
        caps = [index.caps[member.supports[side]] for member in group.members]
        depth_m = beam.top_m - caps[0].bottom_m
        view.outline(Box(start_m, -depth_m, end_m, caps[0].top_m - beam.top_m).corners, Layer.HIDDEN)
        view.line([(centre_m, 0.1), (centre_m, -max(depth_m, beam.height_m) - 0.05)], Layer.AXIS)
        names.append(Text("/".join(dict.fromkeys(cap.name for cap in caps)), (centre_m * view.mm_per_m, 5)))
    rail(view, tags, "above", view.box.top)
    for text in names:
        view.text(first_free(view, stepping(text, -_DOWN)))
    view.chains("left", min(left_m, bearings_m.min()), [-beam.height_m, 0])
    ends_m = [left_m, right_m]
    if zones:
        view.chains("below", -beam.height_m, [*ends_m, *(x for zone in zones for x in zone.stations_m[[0, -1]])])
    top = view.box.bottom - 2.5
    for zone in zones:
        middle = zone.stations_m[[0, -1]].mean() * view.mm_per_m
        for row, content in enumerate(zone.sets):
            view.text(first_free(view, stepping(Text(content, (middle, top - row * ROW_MM)), _DOWN)))
    view.chains("below", -beam.height_m, [*ends_m, *bearings_m[:, 2]], ends_m, clear=True)
    return view.titled("ELEVAÇÃO")


def _plan(beam: Beam, index: Index, bars: Sequence[Copies]) -> View:
    """The widened head of a strap, with its columns and the bars that lie flat."""
    view, outline_m, columns_m = View(_SCALE), beam.frame.inward(beam.outline_m), index.sections_m(beam)
    view.outline(outline_m, Layer.BEAM)
    for column_m in columns_m:
        view.outline(column_m, Layer.COLUMN)
    view.line([(outline_m[:, X].min(), 0), (outline_m[:, X].max(), 0)], Layer.AXIS)
    mark_plan(view, [copies for copies in bars if copies.bar.role in ("top", "hoop")], main=_main_role(beam))
    view.chains("left", outline_m[:, X].min(), outline_m[:, Y], [outline_m[:, Y].min(), outline_m[:, Y].max()])
    view.chains("below", outline_m[:, Y].min(), outline_m[:, X])
    return view.titled("PLANTA")


def _section(beam: Beam, outline_m: Array, bars: Sequence[Copies], name: str, at_m: float) -> View:
    view = View(_SECTION_SCALE)
    left_m, right_m = chords(outline_m[:, ::-1], [at_m])[0]
    if np.isnan(left_m):
        left_m, right_m = -beam.width_m / 2, beam.width_m / 2
    view.outline(Box(left_m, -beam.height_m, right_m, 0).corners, Layer.BEAM)
    pen = BarPen(view, (Y, Z), _main_role(beam))
    seen = pen.section([copies for copies in bars if copies.bar.role != "starter"], at_m)
    rail(view, [tag for order, mark in enumerate(seen) for tag in _tags(mark, order)], "right", view.box.right)
    view.chains("below", -beam.height_m, [left_m, right_m])
    view.chains("left", left_m, [-beam.height_m, 0])
    return view.titled(f"CORTE {name}-{name}")


def _tags(seen: Seen, order: int) -> Iterator[Tag]:
    """Top and bottom bars are counted layer by layer."""
    points, (_, bottom, right, top) = seen.points_mm, Box.around(seen.points_mm)
    if not seen.cut:
        yield (right, bottom + (top - bottom) * (0.35 + 0.1 * (order % 4))), seen.bar.mark
    elif seen.bar.role in ("top", "bottom"):
        levels = points[:, 1].round(1)
        for y, count in Counter(levels.tolist()).items():
            yield (points[levels == y, 0].max(), y), f"{count} {seen.bar.mark}"
    else:
        count = f"2x{len(points) // 2} " if seen.bar.role == "skin" and not len(points) % 2 else ""
        wanted = (right, bottom + (top - bottom) * (0.2 if seen.bar.role == "skin" else 0.5))
        yield xy(points[np.linalg.norm(points - wanted, axis=1).argmin()]), count + seen.bar.mark
