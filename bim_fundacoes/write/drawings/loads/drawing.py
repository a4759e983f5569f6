"""The load plan (planta de locação e cargas dos pilares) and its tables."""

import shapely

from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.lettering import decimal
from bim_fundacoes.write.drawings.loads.listing import listing_of, tension_mark
from bim_fundacoes.write.drawings.loads.notes import load_legend, load_notes
from bim_fundacoes.write.drawings.loads.signs import sign_sketch
from bim_fundacoes.write.drawings.loads.tables import load_summary, load_tables
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.plan_clouds import on_loads
from bim_fundacoes.write.drawings.plan_figure import figure_of
from bim_fundacoes.write.drawings.plan_parts import Part, plan_parts
from bim_fundacoes.write.drawings.plan_set import TABLE_MM, PlanSet, plan_drawing
from bim_fundacoes.write.drawings.plan_view import PlanView
from bim_fundacoes.write.drawings.sheet import Drawing

_CROSSING_COST = 5.0  # more, for a label across the divisa
_HALO_MM, _HALO_COST = 4.0, 6.0  # a load that comes close to another column would be read as that one's


def load_drawing(index: Index, axes: Axes) -> Drawing:
    """Every component is along the axes of the setting-out. The sketch of the signs is on every sheet."""
    design = index.design
    parts, listing = plan_parts(design, axes, most=1), listing_of(design.site.columns, axes.frame.angle_rad)
    plans = [_plan(index, axes, part) for part in parts]
    content = PlanSet(
        file="cargas.dxf",
        prefix="CAR",
        title="LOCAÇÃO E CARGAS DOS PILARES",
        rest="TABELAS",
        plans=plans,
        legend=load_legend(design),
        notes=stacked([sign_sketch(plans[0].axes_rad), load_notes(design, axes, listing)]),
        summaries=[load_summary(listing)],
        tables=load_tables(index, axes, listing, TABLE_MM),
    )
    return plan_drawing(design, content)


def _plan(index: Index, axes: Axes, part: Part) -> PlanView:
    view = PlanView(index, axes, part)
    columns = [(column, view.column(column, hatched=True)) for column in view.columns]
    lines = [(shape, _CROSSING_COST) for shape, cost in view.obstacles if cost >= 1 and not shapely.area(shape)]
    labeller = view.labeller([*((shape.buffer(_HALO_MM, quad_segs=2), _HALO_COST) for _, shape in columns), *lines])
    for number, (column, shape) in enumerate(columns):
        size = figure_of(axes.frame.inward(column.outline_m)).size
        more = f" {size} N={decimal(column.heaviest_kn)} kN {tension_mark(column)}"
        labeller.name(view.column_label(column, more.rstrip()), shape, own=number)
    return view.finished("PLANTA DE CARGAS", labeller, on_loads)
