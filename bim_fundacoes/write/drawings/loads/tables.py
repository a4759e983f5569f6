"""The tables of the load plan."""

import math

from bim_fundacoes.model.site import Column
from bim_fundacoes.model.units import KN_PER_TF
from bim_fundacoes.write.drawings.axes import Axes, Coordinates
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.legend import PULLED
from bim_fundacoes.write.drawings.lettering import decimal, level, shortened
from bim_fundacoes.write.drawings.loads.listing import Listed, Listing, Total, tension_mark
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.plan_figure import figure_of
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import filled_columns, long_table, table

_NAME_MM, _FULL_NAME_MM = 50.0, 130.0


def load_tables(index: Index, axes: Axes, listing: Listing, height_mm: float) -> list[Sketch]:
    """The columns, their loads and the totals, in pieces no taller than a height."""
    numbers = {total.case: str(number) for number, total in enumerate(listing.totals, 1)}
    which = "POR COMBINAÇÃO" if listing.complete else "- COMBINAÇÕES DETERMINANTES"
    tables = {
        "PILARES": [_column_row(column, index, axes) for column in listing.columns],
        f"CARGAS DE SERVIÇO {which}": [_load_row(row, numbers[row.case]) for row in listing.rows],
        "TOTAIS POR COMBINAÇÃO": [
            _total_row(each, numbers[each.case], len(listing.columns)) for each in listing.totals
        ],
    }
    return [
        piece
        for title, records in tables.items()
        for piece in long_table(title, *filled_columns(records), height_mm=height_mm)
    ]


def load_summary(listing: Listing) -> Sketch:
    """The weight of the building, by the combinations that every column has."""
    whole = sorted((each for each in listing.totals if each.columns == len(listing.columns)), key=lambda x: x.n_kn)
    ends = {"Maior": whole[-1], "Menor": whole[0]} if len(whole) > 1 else dict(zip(["Total"], whole, strict=False))
    sums_kn = {f"{word}: {shortened(total.case, 2 * _NAME_MM)}": total.n_kn for word, total in ends.items()}
    if any(len(column.loads) > 1 for column in listing.columns) or not whole:
        sums_kn["Soma dos Nmáx, não concomitantes"] = math.fsum(column.heaviest_kn for column in listing.columns)
    rows = [(name, decimal(kn, 1), _tf(kn)) for name, kn in sums_kn.items()]
    header = (f"Pilares: {len(listing.columns)}", "N (kN)", "N (tf)")
    return table("CARGA VERTICAL TOTAL, DE SERVIÇO", header, rows, least_width_mm=COLUMN_MM)


def _tf(force_kn: float) -> str:
    return decimal(force_kn / KN_PER_TF, 1)


def _column_row(column: Column, index: Index, axes: Axes) -> dict[str, str]:
    where, figure = Coordinates(axes), figure_of(axes.frame.inward(column.outline_m))
    factored_kn = [load.n_kn for load in column.design_loads]
    return {
        "Pilar": shortened(index.starred(column.name), _NAME_MM),
        "Seção\n(cm)": figure.size,
        "Ângulo\ncom x (°)": figure.angle * (figure.kind != "circle"),
        **dict(zip(where.header[:2], where.cells((column.x_m, column.y_m)), strict=False)),
        "Base\n(m)": level(column.base_m),
        "Nmáx\n(kN)": decimal(column.heaviest_kn, 1),
        "Nmáx\n(tf)": _tf(column.heaviest_kn),
        "Nmín\n(kN)": decimal(min(load.n_kn for load in column.loads), 1) * (len(column.loads) > 1),
        "Nd máx\n(kN)": decimal(max(factored_kn), 1),
        "Nd mín\n(kN)": decimal(min(factored_kn), 1) * (len(set(factored_kn)) > 1),
        "Tração": tension_mark(column),
        "Apoio": shortened(index.carrier.get(column.name, "SEM FUNDAÇÃO"), _NAME_MM),
    }


def _load_row(row: Listed, number: str) -> dict[str, str]:
    n_kn, *others = row.forces.tolist()
    titles = ("Mx\n(kN.m)", "My\n(kN.m)", "Hx\n(kN)", "Hy\n(kN)")
    return {
        "Pilar": shortened(row.column.name, _NAME_MM),
        "Nº": number,
        "Combinação": shortened(row.case, _NAME_MM),
        "N\n(kN)": decimal(n_kn, 1),
        "N\n(tf)": _tf(n_kn),
        **{title: decimal(value, 1) for title, value in zip(titles, others, strict=True)},
        "Extremo": " ".join(row.governs),
        "Tração": PULLED * (n_kn < 0),
    }


def _total_row(total: Total, number: str, columns: int) -> dict[str, str]:
    return {
        "Nº": number,
        "Combinação": shortened(total.case, _FULL_NAME_MM),
        "N total\n(kN)": decimal(total.n_kn, 1),
        "N total\n(tf)": _tf(total.n_kn),
        "Hx total\n(kN)": decimal(total.hx_kn, 1),
        "Hy total\n(kN)": decimal(total.hy_kn, 1),
        "Soma\nparcial": f"{total.columns} de {columns} pilares" * (total.columns < columns),
    }
