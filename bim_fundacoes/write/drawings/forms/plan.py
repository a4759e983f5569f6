"""The formwork plan: the concrete with its names and sizes, its faces from the columns' axes, and the cuts."""

import itertools
import math
from collections.abc import Iterator, Sequence

import shapely
from shapely import LineString, Point, Polygon, STRtree

from bim_fundacoes.model.design import Beam, Cap, Footing
from bim_fundacoes.model.plane import Frame, largest_part, turned
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.forms.chains import chain, stations_m
from bim_fundacoes.write.drawings.forms.cuts import Cut
from bim_fundacoes.write.drawings.forms.moulds import Mould
from bim_fundacoes.write.drawings.forms.names import caption
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.labels import within
from bim_fundacoes.write.drawings.plan_clouds import on_formwork
from bim_fundacoes.write.drawings.plan_parts import Part
from bim_fundacoes.write.drawings.plan_view import PlanView
from bim_fundacoes.write.drawings.sketch import Box, Dimension, Layer, xy
from bim_fundacoes.write.pile_body import corners_m, is_square

_OFFSETS_MM = (3.5, 6.0, 9.0)
_HALO_MM = 4.0
_MARK_MM = 5.0  # from the window to the mark of a cut
_CROSSING_COST = 12.0  # more, for a name across a line: these names are long, and a leader serves them better
_ON_SUPPORT_COST = 6.0  # more, for the name of a beam
_BROKEN_COST = 0.5  # lines that cost less are broken round a text


def formwork_plan(index: Index, axes: Axes, part: Part, moulds: Sequence[Mould], cuts: Sequence[Cut]) -> PlanView:
    design, view = index.design, PlanView(index, axes, part)
    near = [beam for beam in design.beams if part.window.intersects(Polygon(beam.outline_m))]
    beams = [(beam, view.beam(beam, Layer.BEAM)) for beam in near]
    view.obstacles += [(stretch, 4.0) for _, stretch in beams if stretch]
    _heads(view, near)
    shapes = {cap.name: view.shape(cap.outline_m, Layer.CAP, inside=0.6, edge=4) for cap in design.caps}
    shapes |= {footing.name: view.footing(footing) for footing in design.footings}
    collars = {each.column: view.shape(each.outline_m, Layer.COLLAR, inside=2, edge=4) for each in design.collars}
    _piles(view)
    columns = [(column, view.column(column, hatched=True)) for column in view.columns]
    for cut in cuts:
        _mark(view, cut)
    _faces(view, moulds, list(shapes.values()))

    lines = [(shape, _CROSSING_COST) for shape, cost in view.obstacles if cost >= 1 and not shapely.area(shape)]
    labeller = view.labeller(lines)
    for column, shape in columns:
        if collar := index.collar_under.get(column.name):
            content = f"{index.starred(column.name)} sobre {caption(collar, axes)}"
            labeller.name(view.label(collar.name, content), collars[column.name])
        else:
            labeller.name(view.column_label(column), shape)
    shown = {name: support for name, support in index.supports.items() if view.shows(support.outline_m)}
    # A name that comes close to another support would be read as that one's.
    apart = view.labeller([*((shapes[name].buffer(_HALO_MM, quad_segs=2), 6.0) for name in shown), *lines])
    for number, (name, support) in enumerate(shown.items()):
        text, seen = view.label(name, caption(support, axes)), largest_part(shapes[name] & view.window)
        apart.name(text, seen, close=within(text, seen) if isinstance(support, Footing) else (), own=number)
    core = Polygon(view.at(part.core.exterior.coords))
    labeller = view.labeller([*((shape, _ON_SUPPORT_COST) for shape in shapes.values()), *lines])
    for beam, stretch in beams:
        if stretch and (stretch.intersects(core) or view.shows(beam.outline_m)):
            text = view.label(beam.name, caption(beam, axes))
            labeller.name(text, stretch, close=view.beside(beam, text, stretch))
    return view.finished("PLANTA DE FÔRMAS", labeller, on_formwork)


def _heads(view: PlanView, beams: Sequence[Beam]) -> None:
    """A strap's sides where it passes over the support that it brings its columns to."""
    for beam in beams:
        for head in beam.heads:
            support = Polygon(view.at(view.index.supports[head.cap].outline_m)).buffer(-0.05) & view.window
            for line in shapely.get_parts(shapely.LinearRing(view.at(beam.outline_m)) & support):
                if line.length:
                    view.faint(line, Layer.BEAM, 1.0)


def _piles(view: PlanView) -> None:
    turn_rad = view.part.frame.angle_rad
    for pile in view.index.design.piles:
        if view.shows((pile.x_m, pile.y_m)):
            centre_m = view.part.frame.inward((pile.x_m, pile.y_m))
            view.pile(centre_m, pile, Layer.HIDDEN, turn_rad)
            if is_square(pile):
                section = Polygon(view.mm(centre_m + corners_m(pile, turn_rad)))
            else:
                section = Point(view.mm(centre_m)).buffer(pile.diameter_m / 2 * view.mm_per_m, quad_segs=4)
            view.obstacles.append((section.exterior, 2.0))


def _mark(view: PlanView, cut: Cut) -> None:
    """Beyond both edges of the window, if the cut passes through it, and clear of what is written there."""
    corners_m = cut.frame.inward(view.part.window.exterior.coords)
    if not corners_m[:, 1].min() < 0 < corners_m[:, 1].max():
        return
    line = Frame(*xy(view.at(cut.frame.outward((0, 0)))), 0, cut.frame.angle_rad - view.part.frame.angle_rad)
    tips = []
    for edge_mm, out in ((view.mm(corners_m[:, 0].min()), -1), (view.mm(corners_m[:, 0].max()), 1)):
        tip = next(
            at
            for at in itertools.count(float(edge_mm) + out * _MARK_MM, out)
            if view.is_free([*map(xy, line.outward(Box(at - 3 * out, -1, at + 6 * out, 8).corners))])
        )
        stroke = line.outward(Box(tip - 3 * out, -0.35, tip + 4 * out, 0.35).corners)
        view.shade(stroke, solid=True)
        view.obstacles.append((Polygon(stroke), 8.0))
        tips.append(xy(line.outward((tip, 0))))
    view.cut_mark(cut.name, *tips)


def _faces(view: PlanView, moulds: Sequence[Mould], supports: Sequence[Polygon]) -> None:
    """Dimension each support that is square to the axes, on whichever side has room. The details have them all."""
    ink = STRtree([shape for shape, cost in view.obstacles if cost >= _BROKEN_COST])
    concrete, drawn = STRtree(supports), list[LineString]()
    for mould in moulds:
        if not isinstance(mould.element, Cap | Footing) or not view.shows(mould.element.outline_m):
            continue
        if not (mould.column and mould.is_square_to(0.0)):
            continue
        for axis in (0, 1):
            for dimensions, tail in _places(view, mould, axis):
                boxes = [Polygon(each.text.corners) for each in dimensions]
                strokes = [LineString(each.strokes()) for each in dimensions]
                if (
                    all(view.is_free(each.text.corners) for each in dimensions)
                    and not ink.query(boxes, predicate="intersects").size
                    and not concrete.query(strokes, predicate="intersects").size
                    and not shapely.intersects(
                        shapely.union_all([*boxes, *map(shapely.envelope, strokes)]), drawn
                    ).any()
                    and not (len(boxes) > 1 and boxes[0].intersects(boxes[1]))
                ):
                    for each in dimensions:
                        view.dimension(each)
                    drawn += [*strokes, *(box.exterior for box in boxes)]
                    view.obstacles += [(line, 3.0) for line in strokes]
                    view.faint(tail, Layer.AXIS)
                    break


def _places(view: PlanView, mould: Mould, axis: int) -> Iterator[tuple[list[Dimension], LineString]]:
    """Chains along one axis, nearest first, each with the column's axis drawn out to it."""
    centre = view.at((mould.frame.x_m, mould.frame.y_m))
    along_m, across_m = turned(mould.corners_m, -axis * math.pi / 2).T
    angle_rad, stations = view.axes_rad + axis * math.pi / 2, stations_m([0, *along_m])
    for offset_mm in _OFFSETS_MM:
        for side in (1, -1):
            edge = centre + turned((0, side * (side * across_m).max() * view.mm_per_m), angle_rad)
            line = Frame(*xy(edge), angle_rad=angle_rad)
            yield chain(line, stations, side * offset_mm, view.scale), LineString([centre, edge])
