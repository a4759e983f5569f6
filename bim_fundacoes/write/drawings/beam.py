"""The detail of a strap or tie beam: elevation with its stirrup zones, plan, sections and its bars drawn apart."""

import string
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.design import Beam, Cap, Footing
from bim_fundacoes.model.plane import Array, chords
from bim_fundacoes.write.drawings.arrangement import Extra, abreast
from bim_fundacoes.write.drawings.bar_starts import first_of_each_layer, layer_name, start_tables, starts_m
from bim_fundacoes.write.drawings.collar import carrier_detail, drawn_apart
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.groups import Group, Index
from bim_fundacoes.write.drawings.heading import materials
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, Seen, X, Y, Z, copies_of
from bim_fundacoes.write.drawings.labels import ROW_MM, Tag, first_free, rail, stepping
from bim_fundacoes.write.drawings.lettering import cm, level, mark_range
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.pulled_out import families, longest, pulled_out
from bim_fundacoes.write.drawings.schedule import Detail
from bim_fundacoes.write.drawings.section_marks import hoop_levels, label_section
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text, xy
from bim_fundacoes.write.drawings.splices import splice_views
from bim_fundacoes.write.drawings.starters import Foot, draw_columns, feet_on, rises_m
from bim_fundacoes.write.drawings.strap_head import head_plans
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.drawings.zones import Zone, stirrup_zones
from bim_fundacoes.write.footing_body import top_depths_m
from bim_fundacoes.write.site_names import KIND_NAMES

_SCALE, _SECTION_SCALE = 50, 25
_CHORDS = ("top", "bottom")
_BEND_M = 0.15  # a section this near the end of a top bar would cut its bend
_MOST_STARTS = 3  # listed in a call-out
_TOP_POINTS = 200  # along the top of a support
_DOWN = np.array([0.0, -1.0])


def beam_detail(group: Group[Beam], index: Index) -> Detail:
    beam = group.first
    bars, outline_m = copies_of(beam.bars), beam.frame.inward(beam.outline_m)
    zones, feet = stirrup_zones(bars), feet_on(group, index)
    hooked_m = [c.lines_m[..., X] for c in bars if c.bar.role == "top" and c.extent_m(Z) > 0]
    ends_m = np.concatenate([[], *(np.r_[each.min(axis=1), each.max(axis=1)] for each in hooked_m)])
    clear = [zone for zone in zones if (abs(ends_m - zone.middle_m) > _BEND_M).all()] or zones
    typical = [zone for zone in clear if len(zone.stations_m) > 3] or clear
    distinct = sorted({zone.marks: zone.middle_m for zone in reversed(typical)}.values()) or [beam.length_m / 2]
    cuts = dict(zip(string.ascii_uppercase, distinct, strict=False))
    lengthwise = [bar for bar in beam.bars if bar.role in (*_CHORDS, "skin")]
    datum_m = outline_m[:, X].min() if beam.heads else index.bearings_m(beam)[0, 1]
    rows = [
        *(_aligned(family, beam, datum_m) for family in families(lengthwise) if family[0].role == "top"),
        _elevation(group, index, feet, bars, zones, cuts),
        *(_aligned(family, beam, datum_m) for family in families(lengthwise) if family[0].role != "top"),
    ]
    sections = abreast([_section(beam, outline_m, bars, name, at_m) for name, at_m in cuts.items()])
    elevation, plans = stacked(rows, 3, in_line=True), list(head_plans(beam, feet, bars))

    def near(bar: Bar) -> Sketch:
        return sections if bar.role == "stirrup" or not plans else plans[0]

    splices = splice_views(bars, outline_m, ["ponta" if end < len(beam.heads) else "centro do apoio" for end in (0, 1)])
    starts = start_tables([c for c in bars if c.bar.role in _CHORDS and beam.heads], datum_m, beam.height_m)
    extras = [
        *(Extra(view, elevation) for view in (*plans, *splices, sections)),
        *(Extra(table, sections) for table in starts),
        *drawn_apart((bar for bar in beam.bars if bar not in lengthwise), bars, near),
    ]
    return carrier_detail(group, index, _facts(group, index, bars), [[[elevation]]], extras)


def _facts(group: Group[Beam], index: Index, bars: Sequence[Copies]) -> Iterator[str]:
    beam = group.first
    yield f"{KIND_NAMES[beam.kind]} {cm(beam.width_m)}x{cm(beam.height_m)}. {materials(beam)}"
    if beam.kind == "strap":
        yield "A ARMADURA PRINCIPAL É A SUPERIOR."
        if isinstance(index.supports[beam.supports[0]], Footing):
            yield "Fora das sapatas, a viga não se apoia no solo."
    yield from hoop_levels(bars)
    for member in group.members:
        columns = f", sob {', '.join(member.columns)}" if member.columns else ""
        ends = f"de {member.supports[0]} (à esquerda) a {member.supports[1]}"
        yield f"{member.name}: {ends}{columns}; topo {level(member.top_m)}."


def _main_role(beam: Beam) -> list[str]:
    return ["top"] * (beam.kind == "strap")


def _aligned(family: Sequence[Bar], beam: Beam, datum_m: float) -> Sketch:
    """The bar drawn apart, in line with its place in the elevation, and how far it starts from `datum_m`.

    That is a strap's left end; or, as a tie has no end to measure from, the face of its left support.
    """
    remarks = []
    for bar in family:
        distances_m = np.unique(np.concatenate([starts_m(copies, datum_m) for copies in copies_of([bar])]))
        inside, beyond = _listed(-distances_m[distances_m < 0]), _listed(distances_m[distances_m >= 0])
        remarks.append(
            f", entra {inside} no apoio" * bool(inside)
            + f", a {beyond} {'da ponta' if beam.heads else 'do apoio'}" * bool(beyond)
        )
    view, bar = pulled_out(family, _SCALE, remarks), longest(family)
    sketch = Sketch()
    first_m = min(copies.lines_m[..., X].min() for copies in copies_of([bar]))
    origin_m = first_m - min(point[X] for point in bar.points_m)
    sketch.put(view, (view.box.left + origin_m * view.mm_per_m, 0))
    return sketch


def _listed(distances_m: Array) -> str:
    """Bars that follow a skew face start at too many places to list."""
    figures = [cm(distance_m) for distance_m in np.sort(distances_m)]
    return "/".join(figures) if len(figures) <= _MOST_STARTS else f"{figures[0]} até {figures[-1]}"


def _elevation(
    group: Group[Beam],
    index: Index,
    feet: Sequence[Foot],
    bars: Sequence[Copies],
    zones: Sequence[Zone],
    cuts: dict[str, float],
) -> View:
    beam, view = group.first, DetailView(_SCALE)
    xs_m = beam.frame.inward(beam.outline_m)[:, X]
    left_m, right_m, bearings_m = xs_m.min(), xs_m.max(), index.bearings_m(beam)
    view.outline(Box(left_m, -beam.height_m, right_m, 0).corners, Layer.BEAM)
    pen = BarPen(view, (X, Z), _main_role(beam))
    for copies in bars:
        if copies.bar.role != "starter":
            pen.project(first_of_each_layer(copies) if beam.heads and copies.bar.role in _CHORDS else copies)
    tags = draw_columns(view, pen, X, feet, bars, name_links=False)
    for name, at_m in cuts.items():
        x = at_m * view.mm_per_m
        view.cut_mark(name, (x, -beam.height_m * view.mm_per_m - 1), (x, 1))
    names = []
    for side, (start_m, end_m, centre_m) in enumerate(bearings_m):
        caps = [index.supports[member.supports[side]] for member in group.members]
        depth_m = beam.top_m - caps[0].bottom_m
        view.outline(_bearing_m(beam, caps[0], start_m, end_m), Layer.HIDDEN)
        view.line([(centre_m, 0.1), (centre_m, -max(depth_m, beam.height_m) - 0.05)], Layer.AXIS)
        names.append(Text("/".join(dict.fromkeys(cap.name for cap in caps)), (centre_m * view.mm_per_m, 5)))
    label_section(view, tags)
    for text in names:
        view.text(first_free(view, stepping(text, -_DOWN)))
    view.chains("left", min(left_m, bearings_m.min()), [-beam.height_m, 0, *rises_m(feet, bars)])
    ends_m = [left_m, right_m]
    if zones:
        stations_m = [left_m + round(x_m - left_m, 2) for zone in zones for x_m in zone.stations_m[[0, -1]]]
        view.chains("below", -beam.height_m, [*ends_m, *stations_m])
    top = view.box.bottom - 2.5
    for zone in zones:
        middle = zone.stations_m[[0, -1]].mean() * view.mm_per_m
        for row, content in enumerate(zone.lines()):
            view.text(first_free(view, stepping(Text(content, (middle, top - row * ROW_MM)), _DOWN)))
    view.chains("below", -beam.height_m, [*ends_m, *bearings_m[:, 2]], ends_m, clear=True)
    return view.titled("ELEVAÇÃO")


def _bearing_m(beam: Beam, support: Cap | Footing, start_m: float, end_m: float) -> Array:
    """The outline of a support where the beam's axis cuts it."""
    xs_m = np.linspace(end_m, start_m, _TOP_POINTS)
    tops_m = np.full(len(xs_m), support.top_m - beam.top_m)
    if isinstance(support, Footing):
        tops_m -= top_depths_m(support, support.frame.inward(beam.frame.outward(np.outer(xs_m, (1, 0)))))
    top_m = shapely.get_coordinates(shapely.LineString(np.column_stack([xs_m, tops_m])).simplify(0.01))
    return np.vstack([[(x_m, support.bottom_m - beam.top_m) for x_m in (start_m, end_m)], top_m])


def _section(beam: Beam, outline_m: Array, bars: Sequence[Copies], name: str, at_m: float) -> View:
    view = DetailView(_SECTION_SCALE)
    left_m, right_m = chords(outline_m[:, ::-1], [at_m])[0]
    if np.isnan(left_m):
        left_m, right_m = -beam.width_m / 2, beam.width_m / 2
    view.outline(Box(left_m, -beam.height_m, right_m, 0).corners, Layer.BEAM)
    pen = BarPen(view, (Y, Z), _main_role(beam))
    seen = pen.section([copies for copies in bars if copies.bar.role != "starter"], at_m)
    rail(view, [*_layer_tags(seen, beam.height_m, view.mm_per_m), *_side_tags(seen)], "right", view.box.right)
    view.chains("below", -beam.height_m, [left_m, right_m])
    view.chains("left", left_m, [-beam.height_m, 0])
    return view.titled(f"CORTE {name}-{name}")


def _layer_tags(seen: Sequence[Seen], height_m: float, mm_per_m: float) -> Iterator[Tag]:
    """Each layer of top or bottom bars, counted, with its marks from left to right and the level of its axis."""
    layers: dict[tuple[float, str], list[tuple[float, str]]] = defaultdict(list)
    for mark in seen:
        for x, y in mark.points_mm.tolist() if mark.cut and mark.bar.role in _CHORDS else ():
            layers[round(-y / mm_per_m, 4), mark.bar.role].append((x, mark.bar.mark))
    for (depth_m, role), dots in layers.items():
        counts = Counter(mark for _, mark in sorted(dots))
        each = " + ".join(f"{count} {mark}" for mark, count in counts.items())
        each = each if len(counts) < 3 else ", ".join(mark for _, mark in sorted(dots))
        yield (max(dots)[0], -depth_m * mm_per_m), f"{each} ({layer_name(role, depth_m, height_m)})"


def _side_tags(seen: Sequence[Seen]) -> Iterator[Tag]:
    """Stirrups, hoops and skin bars."""
    alike: dict[tuple[str, str], list[Seen]] = defaultdict(list)
    for mark in seen:
        if mark.bar.role not in _CHORDS:
            alike[mark.bar.role, "" if mark.cut else mark.bar.mark].append(mark)
    for order, ((role, _), marks) in enumerate(alike.items()):
        points, names = np.concatenate([mark.points_mm for mark in marks]), mark_range(m.bar.mark for m in marks)
        _, bottom, right, top = Box.around(points)
        wanted = (right, bottom + (top - bottom) * (0.7 - 0.15 * (order % 4)))
        anchor = xy(points[np.linalg.norm(points - wanted, axis=1).argmin()]) if marks[0].cut else wanted
        both_faces = role == "skin" and len(marks) == 1 and 2 * (points[:, 0] > 0).sum() == len(points)
        yield anchor, f"2x{len(points) // 2} {names}" if both_faces else names
