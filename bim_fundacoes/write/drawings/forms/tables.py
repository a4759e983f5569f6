"""The tables of the formwork drawing: each element with its quantities, and the totals."""

from collections import defaultdict
from collections.abc import Sequence

from bim_fundacoes.model.design import Beam, Cap, Collar, Design, Footing, Quantities
from bim_fundacoes.write.bill import cast_quantities
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.forms.moulds import Formed, MouldGroup
from bim_fundacoes.write.drawings.forms.names import size
from bim_fundacoes.write.drawings.groups import Index, in_order
from bim_fundacoes.write.drawings.lettering import cm, decimal, level, listed, shortened
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.plan_figure import plan_figure
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import filled_columns, long_table, table
from bim_fundacoes.write.footing_body import is_sloped, on_footings
from bim_fundacoes.write.site_names import KIND_PLURALS

_NAMES_MM = 50.0


def element_tables(index: Index, axes: Axes, groups: Sequence[MouldGroup], height_mm: float) -> list[Sketch]:
    """In pieces no taller than a height."""
    details: dict[str, set[str]] = defaultdict(set)
    for group in groups:
        for mould in group.members:
            details[mould.element.name].add(group.name)

    def row(element: Formed) -> dict[str, str]:
        return {
            "Nome": shortened(index.starred(element.name), _NAMES_MM),
            "Detalhe": listed(details[element.name]) or "seção do pilar" * isinstance(element, Collar),
            **(_beam_cells(element, index, axes) if isinstance(element, Beam) else _box_cells(element, index, axes)),
            "Topo\n(m)": level(element.top_m),
            "Fundo\n(m)": level(element.bottom_m),
            **_amounts(element.quantities),
        }

    return [
        piece
        for title, elements in formed_kinds(index.design).items()
        for piece in long_table(title.upper(), *filled_columns([*map(row, in_order(elements))]), height_mm=height_mm)
    ]


def quantity_summary(design: Design) -> list[Sketch]:
    """None if nothing was designed."""
    kinds = formed_kinds(design)
    kinds["Total"] = [element for elements in kinds.values() for element in elements]
    records = [
        {"Elemento": title, "Quant.": str(len(elements)), **_amounts(cast_quantities(elements))}
        for title, elements in kinds.items()
        if elements
    ]
    title = "QUANTIDADES" + ", SEM AS ESTACAS" * bool(design.piles)
    return [table(title, *filled_columns(records), least_width_mm=COLUMN_MM)] if records else []


def formed_kinds(design: Design) -> dict[str, Sequence[Formed]]:
    return {
        "Blocos": design.caps,
        "Sapatas": design.footings,
        KIND_PLURALS["stub" if on_footings(design) else "collar"]: design.collars,
        KIND_PLURALS["strap"]: [beam for beam in design.beams if beam.kind == "strap"],
        KIND_PLURALS["tie"]: [beam for beam in design.beams if beam.kind == "tie"],
    }


def _amounts(quantities: Quantities) -> dict[str, str]:
    amounts = {
        "Concreto\n(m³)": quantities.concrete_m3,
        "Fôrmas\n(m²)": quantities.formwork_m2,
        "Lastro\n(m³)": quantities.blinding_m3,
        "Escavação\n(m³)": quantities.excavation_m3,
    }
    return {title: decimal(amount, 2) * bool(amount) for title, amount in amounts.items()}


def _box_cells(element: Cap | Footing | Collar, index: Index, axes: Axes) -> dict[str, str]:
    columns = (element.column,) if isinstance(element, Collar) else index.columns_over(element)
    figure = plan_figure(element, axes)
    return {
        "Pilares": shortened(listed(columns), _NAMES_MM),
        "Planta\n(cm)": figure.size,
        "Ângulo\ncom x (°)": figure.angle,
        "h\n(cm)": cm(element.height_m),
        "Borda\n(cm)": cm(element.edge_height_m) if isinstance(element, Footing) and is_sloped(element) else "",
    }


def _beam_cells(beam: Beam, index: Index, axes: Axes) -> dict[str, str]:
    """The span is along its axis, between the faces of its supports."""
    (_, leaves_m, _), (enters_m, *_) = index.bearings_m(beam)
    ends_m = axes.frame.inward([beam.start_m, beam.end_m]).ravel()
    return {
        "Apoios": shortened(" - ".join(beam.supports), _NAMES_MM),
        "Seção\n(cm)": size(beam, axes),
        "Vão livre\n(cm)": cm(enters_m - leaves_m) if enters_m > leaves_m else "",
        **{f"{name}\n(m)": decimal(each_m, 3) for name, each_m in zip(("x1", "y1", "x2", "y2"), ends_m, strict=True)},
    }
