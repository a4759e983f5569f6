"""The tables of the setting-out drawing."""

import math
from collections.abc import Sequence

from bim_fundacoes.model.design import Cap
from bim_fundacoes.model.lot import corner_name
from bim_fundacoes.model.site import Borehole
from bim_fundacoes.write.drawings.axes import Axes, Coordinates
from bim_fundacoes.write.drawings.footing_tables import collar_rows, corner_rows, footing_rows
from bim_fundacoes.write.drawings.groups import Group, Index, in_order
from bim_fundacoes.write.drawings.lettering import cm, decimal, level, listed, natural_order, shortened
from bim_fundacoes.write.drawings.pile_tables import pile_rows, rake_rows
from bim_fundacoes.write.drawings.plan_figure import plan_figure
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import Row, filled_columns, long_table

_NAMES_MM = 60.0


def site_tables(index: Index, axes: Axes, groups: Sequence[Group[Cap]], height_mm: float) -> list[Sketch]:
    """The foundations, columns, boreholes and the lot's corners, in pieces no taller than a height."""
    site, where = index.design.site, Coordinates(axes)
    column_rows = [
        (
            index.starred(column.name),
            *where.cells((column.x_m, column.y_m)),
            level(column.base_m),
            index.carrier.get(column.name, "-"),
        )
        for column in sorted(site.columns, key=lambda column: natural_order(column.name))
    ]
    logs = ("Sondagem", *where.header, "Boca\n(m)", "N.A.\n(m)", "Último ensaio\n(prof., m)")
    log_rows = [dict(zip(logs, _borehole_row(borehole, where), strict=True)) for borehole in site.boreholes]
    lot_rows = [(corner_name(number), *where.cells(side.points_m[0])) for number, side in enumerate(site.sides)]
    tables = (
        ("TABELA DE ESTACAS", *pile_rows(index, where)),
        ("ESTACAS INCLINADAS", *rake_rows(index, axes)),
        ("TABELA DE BLOCOS", *_cap_rows(index, axes, groups)),
        ("TABELA DE SAPATAS", *footing_rows(index, axes)),
        ("CANTOS DAS SAPATAS", *corner_rows(index, axes)),
        ("TOCOS" if index.design.footings else "COLARINHOS", *collar_rows(index, axes)),
        ("CENTROS DOS PILARES", ("Pilar", *where.header, "Base\n(m)", "Apoio"), column_rows),
        ("SONDAGENS", *filled_columns(log_rows)),
        ("VÉRTICES DA DIVISA", ("Vértice", *where.header), lot_rows),
    )
    return [piece for title, header, rows in tables for piece in long_table(title, header, rows, height_mm=height_mm)]


def _cap_rows(index: Index, axes: Axes, groups: Sequence[Group[Cap]]) -> tuple[list[str], list[Row]]:
    caps = in_order(index.design.caps)
    detail = {cap.name: group.name for group in groups for cap in group.members}
    header = ["Bloco", "Pilares", "Estacas", "Detalhe", "Planta\n(cm)", "h\n(cm)"]
    header += ["Ângulo\ncom x (°)", "Topo\n(m)", "Fundo\n(m)"]
    header += ["Recalque\nest. (mm)"] * any(cap.settlement for cap in caps)
    return header, [
        (
            index.starred(cap.name),
            shortened(listed(index.columns_over(cap)), _NAMES_MM) + " (viga)" * (not cap.columns),
            str(len(index.piles_of[cap.name])),
            detail.get(cap.name, "-"),
            plan_figure(cap, axes).size,
            cm(cap.height_m),
            plan_figure(cap, axes).angle,
            level(cap.top_m),
            level(cap.bottom_m),
            decimal(cap.settlement.settlement_mm, 1) if cap.settlement else "-",
        )[: len(header)]
        for cap in caps
    ]


def _borehole_row(borehole: Borehole, where: Coordinates) -> Row:
    """The water table is a level, like the mouth."""
    place = where.cells(borehole.at_m) if borehole.at_m else [""] * len(where.header)
    water_m = borehole.water_m
    water = "-" if water_m is None else "seco" if water_m == math.inf else level(borehole.mouth_m - water_m)
    last = decimal(borehole.readings[-1].depth_m, 2) if borehole.readings else "-"
    return shortened(borehole.name, _NAMES_MM), *place, level(borehole.mouth_m), water, last
