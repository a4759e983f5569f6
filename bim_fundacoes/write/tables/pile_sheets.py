"""The workbook's sheets of piles: each one, and by type and section."""

import math
from collections import defaultdict
from collections.abc import Sequence

from bim_fundacoes.model.design import Design, Pile
from bim_fundacoes.write.bill import cast_quantities
from bim_fundacoes.write.drawings.axes import site_axes
from bim_fundacoes.write.drawings.groups import Index, in_order, size_key
from bim_fundacoes.write.drawings.lettering import decimal
from bim_fundacoes.write.pile_body import is_pulled, is_raked, lacks_its_bars
from bim_fundacoes.write.pile_kinds import kind_of, material_name, section_name, type_title
from bim_fundacoes.write.tables.element_sheets import remark, steel_kg
from bim_fundacoes.write.tables.grid import Field, Grid, listing


def piles_grid(index: Index) -> Grid:
    site, axes = index.design.site, site_axes(index.design)

    def at_m(pile: Pile, axis: int) -> float:
        return round(float(axes.frame.inward((pile.x_m, pile.y_m))[axis]), 3)

    def remarks(pile: Pile) -> str:
        raked = f"inclinada {decimal(math.degrees(pile.rake_rad), 1)}°" * is_raked(pile)
        said = (remark(pile, index), raked, "armadura não detalhada" * lacks_its_bars(pile))
        return "; ".join(filter(None, said))

    fields: list[Field[Pile]] = [
        Field("Estaca", lambda pile: pile.name),
        Field("Bloco", lambda pile: pile.cap),
        Field("Tipo", lambda pile: kind_of(pile.type).name),
        Field("Seção (cm)", section_name),
        Field("x (m)", lambda pile: at_m(pile, 0), 3),
        Field("y (m)", lambda pile: at_m(pile, 1), 3),
        Field("Carga (kN)", lambda pile: pile.max_load_kn, 1),
        Field("Carga adm. (kN)", lambda pile: pile.allowable_kn, 1),
        Field("Adm. com vento (kN)", lambda pile: pile.allowable_wind_kn, 1),
        Field("Tração (kN)", lambda pile: -pile.min_load_kn if is_pulled(pile) else None, 1),
        Field("C.A. (m)", lambda pile: pile.cutoff_m, 2),
        Field("Cota da ponta (m)", lambda pile: pile.tip_m, 2),
        Field("L (m)", lambda pile: pile.length_m, 2, summed=True),
        Field("Prof. (m)", lambda pile: site.ground_level_m - pile.tip_m, 2, summed=True),
        Field("Em rocha (m)", lambda pile: pile.socket_m or None, 2, summed=True),
        Field("Volume (m³)", lambda pile: cast_quantities([pile]).concrete_m3, 2, summed=True),
        Field("Aço (kg)", lambda pile: steel_kg([pile]), 1, summed=True),
        Field("Gaiola", lambda pile: index.cage_of.get(pile.name)),
        Field("Sondagem", lambda pile: pile.borehole),
        Field("Observação", remarks),
    ]
    note = (
        f"x e y: eixos da locação, com origem no {axes.landmark}. C.A.: cota de arrasamento. L vai da C.A. à ponta; "
        "Prof., do terreno à ponta, na vertical. Cargas de serviço. Volume teórico do que é moldado in loco."
    )
    return listing("Estacas", "Estacas", note, fields, in_order(index.design.piles))


def pile_types_grid(design: Design) -> Grid:
    kinds: dict[tuple[object, str], list[Pile]] = defaultdict(list)
    for pile in sorted(design.piles, key=size_key):
        kinds[size_key(pile), material_name(pile)].append(pile)
    ground_m = design.site.ground_level_m
    fields: list[Field[Sequence[Pile]]] = [
        Field("Tipo", lambda piles: type_title(piles[0].type)),
        Field("Seção (cm)", lambda piles: section_name(piles[0])),
        Field("Material", lambda piles: material_name(piles[0])),
        Field("Menor carga adm. (kN)", lambda piles: min(pile.allowable_kn for pile in piles), 1),
        Field("Maior carga adm. (kN)", lambda piles: max(pile.allowable_kn for pile in piles), 1),
        Field("Quantidade", len, 0, summed=True),
        Field("L total (m)", lambda piles: sum(pile.length_m for pile in piles), 2, summed=True),
        Field("Prof. total (m)", lambda piles: sum(ground_m - pile.tip_m for pile in piles), 2, summed=True),
        Field("Em rocha (m)", lambda piles: sum(pile.socket_m for pile in piles), 2, summed=True),
        Field("Volume (m³)", lambda piles: cast_quantities(piles).concrete_m3, 2, summed=True),
        Field("Aço (kg)", steel_kg, 1, summed=True),
    ]
    note = "L vai da cota de arrasamento à ponta, e é o comprimento orçado; Prof., do terreno à ponta, na vertical."
    return listing("Estacas por tipo", "Estacas por tipo e seção", note, fields, kinds.values())
