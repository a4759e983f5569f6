"""The plan of the offsets: each pile as designed and as built, with an arrow that exaggerates the offset."""

import math

import numpy as np
from shapely import LineString, Point, Polygon

from bim_fundacoes.model.as_built import AsBuilt, BuiltPile, Ruling
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.legend import Legend
from bim_fundacoes.write.drawings.lettering import NAME_MM, cm
from bim_fundacoes.write.drawings.plan_parts import Part
from bim_fundacoes.write.drawings.plan_view import PlanView
from bim_fundacoes.write.drawings.sketch import Layer, Sketch, Text, xy

RULINGS: dict[Ruling, str] = {
    "accepted": "ACEITO",
    "recalculated": "ACEITO APÓS RECÁLCULO",
    "reinforce": "ALTERAR ARMADURA",
    "rejected": "REJEITADO",
    "not_checked": "NÃO VERIFICADO",
}
ARROW_MM_PER_M = 200.0
"""An offset of 1 cm is an arrow of 2 mm on paper, at any scale."""
LONGEST_ARROW_MM = 40.0
_HEAD_MM, _HALO_MM, _APART_MM = 2.0, 3.0, 5.0


def offsets_plan(built: AsBuilt, index: Index, axes: Axes, part: Part, layer: Layer) -> PlanView:
    """`layer` is that of the built piles."""
    design, view = index.design, PlanView(index, axes, part)
    for beam in design.beams:
        view.beam(beam, Layer.BEAM)
    outlines = {cap.name: cap.outline_m for cap in design.caps if view.shows(cap.outline_m)}
    shapes = {cap.name: view.shape(cap.outline_m, Layer.CAP, inside=0.3, edge=3.5) for cap in design.caps}
    for column in view.columns:
        view.column(column, hatched=False)
    piles = [(x, _pile(view, x, layer)) for x in built.piles if view.shows((x.designed.x_m, x.designed.y_m))]

    labeller = view.labeller((shape.buffer(_HALO_MM, quad_segs=2), 2.0) for _, shape in piles)
    for number, (pile, shape) in enumerate(piles):
        offset = f"e={cm(pile.offset_m)}" if pile.surveyed else "N.L."
        text = Text(
            f"{pile.designed.name} {offset}", (0, 0), layer=Layer.TEXT if pile.within_tolerance else Layer.ALERT
        )
        labeller.name(text, shape, own=number)
    labeller = view.labeller((shape.buffer(_APART_MM, quad_segs=2), 2.0) for shape in shapes.values())
    for cap in (each for each in built.caps if each.name in outlines):
        text_layer = Layer.ALERT if cap.failures else Layer.TEXT
        text = Text(f"{cap.name} {RULINGS[cap.verdict]}", (0, 0), height_mm=NAME_MM, layer=text_layer)
        labeller.name(text, shapes[cap.name])
    return view.finished("DESVIOS DAS ESTACAS", labeller)


def offsets_legend(index: Index) -> Sketch:
    legend = Legend()
    legend.circle(xy(legend.row("Estaca como projetada")), 2.5, Layer.HIDDEN)
    legend.circle(xy(legend.row("Estaca como executada")), 2.5, Layer.PILE_AGAIN)
    for layer, meaning in ((Layer.TEXT, "dentro"), (Layer.ALERT, "fora")):
        _arrow(
            legend, legend.row(f"Desvio {meaning} da tolerância (seta de 5 cm)") - (5, 0), np.array([10.0, 0]), layer
        )
    legend.word("e", "Desvio total, em cm")
    legend.word("N.L.", "Estaca não levantada")
    legend.area(Layer.COLUMN, "Pilar, com o centro marcado", 3)
    legend.area(Layer.CAP, "B: bloco, como projetado, e o seu parecer")
    if index.design.beams:
        legend.area(Layer.BEAM, "Viga", 1.6)
    return legend.closed(index.design, starred=False)


def _pile(view: PlanView, pile: BuiltPile, layer: Layer) -> Polygon:
    """Returns the paper that it takes. The circles are to scale."""
    designed, at = pile.designed, pile.surveyed or pile.designed
    designed_mm, built_mm = view.at([(designed.x_m, designed.y_m), (at.x_m, at.y_m)])
    radius_mm = designed.diameter_m / 2 * view.mm_per_m
    view.circle(xy(designed_mm), radius_mm, Layer.HIDDEN)
    if pile.surveyed:
        view.circle(xy(built_mm), (pile.surveyed.diameter_m or designed.diameter_m) / 2 * view.mm_per_m, layer)
    if pile.offset_m:
        reach_mm = turned(pile.shift_m, -view.part.frame.angle_rad) * ARROW_MM_PER_M
        reach_mm *= min(1.0, LONGEST_ARROW_MM / math.hypot(*reach_mm))
        _arrow(view, designed_mm, reach_mm, Layer.TEXT if pile.within_tolerance else Layer.ALERT)
        view.obstacles.append((LineString([designed_mm, designed_mm + reach_mm]).buffer(0.8, quad_segs=1), 8.0))
    shape = Polygon((Point(designed_mm) | Point(built_mm)).convex_hull.buffer(radius_mm + 0.2, quad_segs=4))
    view.obstacles.append((shape, 8.0))
    return shape


def _arrow(sketch: Sketch, start_mm: Array, reach_mm: Array, layer: Layer) -> None:
    tip_mm, head_mm = start_mm + reach_mm, min(_HEAD_MM, math.hypot(*reach_mm) / 2)
    barbs_mm = tip_mm + head_mm * turned([(-1, 0.3), (-1, -0.3)], math.atan2(reach_mm[1], reach_mm[0]))
    sketch.path([start_mm, tip_mm, *barbs_mm, tip_mm], layer)
