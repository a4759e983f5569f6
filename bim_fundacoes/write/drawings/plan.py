"""The setting-out plan (planta de locação): piles or footings, columns and boreholes, each named."""

import math
from dataclasses import replace

from shapely import LineString, Polygon

from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.plane import largest_part
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.groups import Index, size_key
from bim_fundacoes.write.drawings.labels import within
from bim_fundacoes.write.drawings.legend import PULLED, borehole_symbol, pile_symbol, pile_symbols
from bim_fundacoes.write.drawings.lettering import NAME_MM, SMALL_MM, decimal, level
from bim_fundacoes.write.drawings.plan_figure import plan_figure
from bim_fundacoes.write.drawings.plan_parts import Part
from bim_fundacoes.write.drawings.plan_view import PlanView
from bim_fundacoes.write.drawings.sketch import Layer, Text
from bim_fundacoes.write.pile_body import is_pulled, is_raked

_HALO_MM, _APART_MM = 4.0, 5.0  # how far a name keeps from other piles, and from other caps
_LEAST_NAMED_SCALE = 250  # at a smaller scale, names would bury the general plan


def site_plan(index: Index, axes: Axes, part: Part, pile_layer: Layer) -> PlanView:
    """One part of the plan that the crew works from."""
    design, view = index.design, PlanView(index, axes, part)
    straps = [(beam, view.beam(beam, Layer.BEAM, faint=True)) for beam in design.beams if beam.kind == "strap"]
    caps = [(cap, view.shape(cap.outline_m, Layer.CAP, inside=0.3, edge=3.5)) for cap in design.caps]
    footings = [(footing, view.footing(footing)) for footing in design.footings]
    piles, boreholes = _piles(view, pile_layer), _boreholes(view)
    columns = [(column, view.column(column, hatched=not design.piles)) for column in view.columns]

    # A name that comes close to another pile would be read as that pile's.
    labeller = view.labeller((shape.buffer(_HALO_MM, quad_segs=2), 2.0) for _, shape in piles)
    for number, (pile, shape) in enumerate(piles):
        rake = f" {decimal(math.degrees(pile.rake_rad), 1).removesuffix(',0')}°" * is_raked(pile)
        labeller.name(view.label(pile.name, pile.name + rake + f" {PULLED}" * is_pulled(pile)), shape, own=number)
    for column, shape in columns:
        labeller.name(view.column_label(column), shape)
    labeller = view.labeller((shape.buffer(_APART_MM, quad_segs=2), 2.0) for _, shape in caps)
    for cap, shape in caps:
        if view.shows(cap.outline_m):
            text = view.label(cap.name, cap.name, NAME_MM if view.scale == 50 else SMALL_MM)
            labeller.name(text, largest_part(shape & view.window))
    for footing, shape in footings:
        if view.shows(footing.outline_m):
            text = view.label(
                footing.name, f"{footing.name} {plan_figure(footing, axes).size} ({level(footing.bottom_m)})"
            )
            labeller.name(text, shape, close=within(text, shape))
    for beam, stretch in straps:
        if stretch:
            text = view.label(beam.name, beam.name)
            labeller.name(text, stretch, close=view.beside(beam, text, stretch))
    for name, shape in boreholes:
        labeller.name(Text(name, (0, 0)), shape)
    return view.finished("PLANTA DE LOCAÇÃO", labeller)


def general_plan(index: Index, axes: Axes, part: Part, parts: list[Part]) -> PlanView:
    """The whole site as it lies in the model, to overlay other drawings, with the limits of the parts."""
    design, view = index.design, PlanView(index, axes, part, ordinates=False)
    for beam in design.beams:
        view.beam(beam, Layer.BEAM, faint=True)
    named = [(cap.name, view.shape(cap.outline_m, Layer.CAP, inside=3, edge=1.7)) for cap in design.caps]
    named += [(footing.name, view.footing(footing)) for footing in design.footings]
    _piles(view, Layer.PILE)
    boreholes = _boreholes(view)
    columns = [(column, view.shape(column.outline_m, Layer.COLUMN, inside=6, edge=0)) for column in view.columns]
    cores = [(each.name, Polygon(view.at(each.core.exterior.coords))) for each in parts if each.name]
    for _, core in cores:
        view.faint(core.exterior, Layer.MATCH, 1.0)
    labeller = view.labeller()
    for name, core in cores:
        text = Text(f"PARTE {name}", (0, 0), height_mm=NAME_MM)
        labeller.name(text, core, close=within(text, core))
    for name, shape in named if view.scale <= _LEAST_NAMED_SCALE else ():
        labeller.name(view.label(name, name), shape)
    for column, shape in columns:
        if column.name not in index.carrier:
            labeller.name(view.column_label(column), shape)
    for name, shape in boreholes:
        labeller.name(Text(name, (0, 0)), shape)
    return view.finished("PLANTA GERAL, NAS COORDENADAS DO MODELO", labeller)


def _piles(view: PlanView, layer: Layer) -> list[tuple[Pile, Polygon]]:
    """Draw those that the view shows."""
    drawn, symbols, turn_rad = [], pile_symbols(view.index.design), view.part.frame.angle_rad
    for pile in view.index.design.piles:
        if not view.shows((pile.x_m, pile.y_m)):
            continue
        head_mm, toe_mm = view.at([(pile.x_m, pile.y_m), pile.toe_m])
        if is_raked(pile):
            view.rake_arrow(head_mm / view.mm_per_m, pile, turn_rad)
            view.path([head_mm, toe_mm], Layer.HIDDEN)
            view.pile(toe_mm / view.mm_per_m, pile, Layer.HIDDEN, turn_rad)
            view.obstacles.append((LineString([head_mm, toe_mm]).buffer(0.8, quad_segs=1), 2.0))
        on_paper, radius_mm = replace(pile, angle_rad=pile.angle_rad - turn_rad), pile.diameter_m / 2 * view.mm_per_m
        drawn.append((pile, pile_symbol(view, head_mm, radius_mm, symbols[size_key(pile)][0], on_paper, layer)))
    view.obstacles += [(shape, 8.0) for _, shape in drawn]
    return drawn


def _boreholes(view: PlanView) -> list[tuple[str, Polygon]]:
    """Draw those that the view shows, and give the label of each."""
    drawn = [
        (f"{borehole.name} ({level(borehole.mouth_m)})", borehole_symbol(view, view.at(at_m), Layer.BOREHOLE))
        for borehole in view.index.design.site.boreholes
        if (at_m := borehole.at_m) and view.shows(at_m)
    ]
    view.obstacles += [(shape, 8.0) for _, shape in drawn]
    return drawn
