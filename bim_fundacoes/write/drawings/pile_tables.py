"""The table of the piles and their summary. A column that says nothing of this design is left out."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from shapely import LinearRing, Point

from bim_fundacoes.model.design import Design, Pile
from bim_fundacoes.write.drawings.axes import Axes, Coordinates
from bim_fundacoes.write.drawings.groups import Index, in_order, size_key
from bim_fundacoes.write.drawings.lettering import cm, decimal, level, shortened
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import Row, filled_columns, table
from bim_fundacoes.write.pile_body import axis_at_m, is_pulled, is_raked, rests_on_rock
from bim_fundacoes.write.pile_kinds import is_cast, kind_of, material_name, section_name, type_title

_NEAR_DIVISA_M = 3.0
_NAME_MM = 62.0


def pile_summary(design: Design) -> Sketch:
    """By type and section. The allowable load is a range where lengths differ."""
    kinds: dict[str, dict[str, list[Pile]]] = defaultdict(lambda: defaultdict(list))
    for pile in sorted(design.piles, key=size_key):
        kinds[f"{type_title(pile.type)} - {material_name(pile)}"][section_name(pile)].append(pile)

    def totals(piles: Sequence[Pile]) -> tuple[str, ...]:
        cast_m3 = sum(pile.quantities.concrete_m3 for pile in piles if is_cast(pile))
        length_m = sum(pile.length_m for pile in piles)
        return str(len(piles)), decimal(length_m, 2), decimal(cast_m3, 1) if cast_m3 else "-"

    rows: list[Row] = []
    for kind, sections in kinds.items():
        rows.append(kind)
        for section, piles in sections.items():
            loads = sorted(pile.allowable_kn for pile in piles)
            allowable = " a ".join(dict.fromkeys(decimal(load, 1) for load in (loads[0], loads[-1])))
            rows.append((shortened(section, _NAME_MM), allowable, *totals(piles)))
    rows.append(("Total", "", *totals(design.piles)))
    if rock_m := sum(pile.socket_m for pile in design.piles):
        rows.append(f"Do comprimento total, {decimal(rock_m, 2)} m são em rocha.")
    header = ("Seção\n(cm)", "Carga adm.\n(kN)", "Quant.", "L total\n(m)", "Volume\nteórico (m³)")
    return table("RESUMO DAS ESTACAS", header, rows, least_width_mm=COLUMN_MM)


def pile_rows(index: Index, where: Coordinates) -> tuple[list[str], list[Row]]:
    """The header, and a row for each pile."""
    cells = _cells(index)
    return filled_columns(
        [
            {"Estaca": index.starred(pile.name), "Bloco": pile.cap}
            | dict(zip(where.header, where.cells((pile.x_m, pile.y_m)), strict=True))
            | {title: cell(pile) for title, cell in cells.items()}
            for pile in in_order(index.design.piles)
        ]
    )


def rake_rows(index: Index, axes: Axes) -> tuple[list[str], list[Row]]:
    """For each raked pile: how it leans, where the rig enters the ground, and where its toe ends."""
    header = ["Estaca", "Inclinação\n(°)", "H:V", "Direção\ncom x (°)"]
    header += [f"{axis} {place}\n(m)" for place in ("no terreno", "da ponta") for axis in "xy"]
    rows: list[Row] = []
    for pile in in_order(filter(is_raked, index.design.piles)):
        points_m = axes.frame.inward([axis_at_m(pile, index.design.site.ground_level_m), pile.toe_m])
        slope = decimal(math.degrees(pile.rake_rad), 1), f"1:{decimal(1 / math.tan(pile.rake_rad), 2)}"
        rows.append((pile.name, *slope, axes.bearing(pile.azimuth_rad), *(decimal(at_m, 3) for at_m in points_m.flat)))
    return header, rows


def _cells(index: Index) -> dict[str, Callable[[Pile], str]]:
    """What each column holds for a pile, under its title."""
    site, piles = index.design.site, index.design.piles
    boundary = LinearRing(site.lot_m) if site.lot_m else None
    types, tips = len({pile.type for pile in piles}) > 1, len({pile.tip_counted for pile in piles}) > 1

    def divisa(pile: Pile) -> str:
        divisa_m = boundary.distance(Point(pile.x_m, pile.y_m)) if boundary else math.inf
        return decimal(divisa_m, 2) if divisa_m <= _NEAR_DIVISA_M else ""

    def with_wind(pile: Pile) -> str:
        wind_kn = pile.allowable_wind_kn
        return decimal(wind_kn, 1) if wind_kn is not None and wind_kn > pile.allowable_kn else ""

    return {
        "Tipo": lambda pile: kind_of(pile.type).name if types else "",
        "Seção\n(cm)": lambda pile: shortened(section_name(pile), _NAME_MM),
        "Carga\n(kN)": lambda pile: decimal(pile.max_load_kn, 1),
        "Adm.\n(kN)": lambda pile: decimal(pile.allowable_kn, 1),
        "Adm. com\nvento (kN)": with_wind,
        "Tração\n(kN)": lambda pile: decimal(-pile.min_load_kn, 1) if is_pulled(pile) else "",
        "Atrito\nneg. (kN)": lambda pile: decimal(pile.drag_kn, 1) if pile.drag_kn else "",
        "Md\n(kN.m)": lambda pile: decimal(pile.moment_knm, 1) if pile.moment_knm and not pile.bars else "",
        "Vd\n(kN)": lambda pile: decimal(pile.shear_kn, 1) if pile.shear_kn and not pile.bars else "",
        "Incl.\n(°)": lambda pile: decimal(math.degrees(pile.rake_rad), 1) * is_raked(pile),
        "C.A.\n(m)": lambda pile: level(pile.cutoff_m),
        "Ponta\n(m)": lambda pile: level(pile.tip_m),
        "L\n(m)": lambda pile: decimal(pile.length_m, 2),
        "Prof.\n(m)": lambda pile: decimal(site.ground_level_m - pile.tip_m, 2),
        "Rocha\n(m)": lambda pile: decimal(pile.socket_m, 2) if pile.socket_m else "apoiada" * rests_on_rock(pile),
        "Ø rocha\n(cm)": lambda pile: cm(pile.socket_diameter_m or pile.diameter_m) if pile.socket_m else "",
        "Ponta\ncontada": lambda pile: ("SIM" if pile.tip_counted else "não") if tips else "",
        "Gaiola": lambda pile: index.cage_of.get(pile.name, ""),
        "Região": lambda pile: shortened(pile.region, _NAME_MM / 2),
        "Sond.": lambda pile: pile.borehole,
        "À divisa\n(m)": divisa,
    }
