"""The tables of the setting-out drawing."""

import math
from collections import defaultdict

import numpy as np
from shapely import LinearRing, Point

from bim_fundacoes.model.design import Design, Pile
from bim_fundacoes.model.plane import XY
from bim_fundacoes.write.drawings.axes import Axes, corner_name
from bim_fundacoes.write.drawings.cage import pile_type
from bim_fundacoes.write.drawings.groups import Index, in_order
from bim_fundacoes.write.drawings.lettering import cm, decimal, level, listed, natural_order, shortened
from bim_fundacoes.write.drawings.sheet import COLUMN_MM
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import long_table, table

_NEAR_DIVISA_M = 3.0
_NAMES_MM = 60.0


def pile_summary(design: Design) -> Sketch:
    """By type and diameter. The allowable load is a range where lengths differ."""
    sizes: dict[tuple[float, str], list[Pile]] = defaultdict(list)
    for pile in design.piles:
        sizes[pile.diameter_m, f"{pile_type(pile)} C{pile.fck_mpa:g}"].append(pile)

    def totals(piles: list[Pile]) -> tuple[str, ...]:
        length_m, concrete_m3 = np.sum([(pile.length_m, pile.quantities.concrete_m3) for pile in piles], axis=0)
        return str(len(piles)), decimal(length_m, 2), decimal(concrete_m3, 1)

    rows = []
    for (diameter_m, kind), piles in sorted(sizes.items()):
        loads = sorted(pile.allowable_kn for pile in piles)
        allowable = " a ".join(dict.fromkeys(decimal(load, 1) for load in (loads[0], loads[-1])))
        rows.append((kind, cm(diameter_m), allowable, *totals(piles)))
    rows.append(("Total", "", "", *totals(list(design.piles))))
    header = ("Tipo", "Ø\n(cm)", "Carga adm.\n(kN)", "Quant.", "L total\n(m)", "Concreto\nteórico (m³)")
    return table("RESUMO DAS ESTACAS", header, rows, least_width_mm=COLUMN_MM)


def site_tables(index: Index, axes: Axes, height_mm: float) -> list[Sketch]:
    """Piles, columns, caps and the lot's corners, in pieces no taller than a height."""
    design, site = index.design, index.design.site
    where = _Coordinates(axes)
    boundary = LinearRing(site.lot_m) if site.lot_m else None

    def pile_row(pile: Pile) -> tuple[str, ...]:
        divisa_m = boundary.distance(Point(pile.x_m, pile.y_m)) if boundary else math.inf
        return (
            pile.name + " *" * (pile.name in index.failed),
            pile.cap,
            *where.cells((pile.x_m, pile.y_m)),
            cm(pile.diameter_m),
            decimal(pile.max_load_kn, 1),
            level(pile.cutoff_m),
            level(pile.tip_m),
            decimal(pile.length_m, 2),
            decimal(site.ground_level_m - pile.tip_m, 2),
            index.cage_of.get(pile.name, "-"),
            pile.borehole or "-",
            decimal(divisa_m, 2) if divisa_m <= _NEAR_DIVISA_M else "-",
        )

    piles = ("Estaca", "Bloco", *where.header, "Ø\n(cm)", "Carga\n(kN)", "C.A.\n(m)", "Ponta\n(m)", "L\n(m)")
    piles += ("Perfur.\n(m)", "Gaiola", "Sond.", "À divisa\n(m)")
    column_rows = [
        (column.name, *where.cells((column.x_m, column.y_m)), level(column.base_m), index.carrier.get(column.name, "-"))
        for column in sorted(site.columns, key=lambda column: natural_order(column.name))
    ]
    caps = ("Bloco", "Pilares", "Estacas", "Planta\n(cm)", "h\n(cm)", "Ângulo\ncom x (°)", "Topo\n(m)", "Fundo\n(m)")
    cap_rows = [
        (
            cap.name + " *" * (cap.name in index.failed),
            shortened(listed(cap.columns), _NAMES_MM) or "-",
            str(len(index.piles_of[cap.name])),
            "x".join(cm(side_m) for side_m in np.ptp(cap.frame.inward(cap.outline_m), axis=0)),
            cm(cap.height_m),
            axes.bearing(cap.angle_rad),
            level(cap.top_m),
            level(cap.bottom_m),
        )
        for cap in in_order(design.caps)
    ]
    corner_rows = [(corner_name(number), *where.cells(corner)) for number, corner in enumerate(site.lot_m or ())]
    tables = (
        ("TABELA DE ESTACAS", piles, [pile_row(pile) for pile in in_order(design.piles)]),
        ("TABELA DE BLOCOS", caps, cap_rows),
        ("CENTROS DOS PILARES", ("Pilar", *where.header, "Base\n(m)", "Apoio"), column_rows),
        ("VÉRTICES DA DIVISA", ("Vértice", *where.header), corner_rows),
    )
    return [piece for title, header, rows in tables for piece in long_table(title, header, rows, height_mm=height_mm)]


class _Coordinates:
    """A point from the origin of the setting-out, and in the model too where that is not the same."""

    def __init__(self, axes: Axes) -> None:
        self._frame = axes.frame
        self._both = max(abs(axes.frame.x_m), abs(axes.frame.y_m)) > 1e-6 or bool(axes.frame.angle_rad)
        self.header = ("x\n(m)", "y\n(m)", "X modelo\n(m)", "Y modelo\n(m)")[: 4 if self._both else 2]

    def cells(self, point_m: XY) -> list[str]:
        return [decimal(value, 3) for value in (*self._frame.inward(point_m), *point_m)][: len(self.header)]
