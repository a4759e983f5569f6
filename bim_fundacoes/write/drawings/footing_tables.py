"""What the setting-out drawing says of footings and collars: their tables, their summary and their notes."""

import math
from collections.abc import Iterator, Sequence

from bim_fundacoes.model.design import Design, Footing
from bim_fundacoes.write.drawings.axes import Axes, Coordinates
from bim_fundacoes.write.drawings.groups import Index, in_order
from bim_fundacoes.write.drawings.lettering import cm, decimal, level, listed, shortened
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.plan_figure import plan_figure
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import Row, filled_columns, table
from bim_fundacoes.write.footing_body import (
    blinding_m,
    is_rectangle,
    is_sloped,
    rectangles_m,
)
from bim_fundacoes.write.site_names import KIND_NAMES

_NAMES_MM = 50.0
_UNSHORED_M = 1.25  # NR-18, 18.7.2.3 (unconfirmed)


def footing_rows(index: Index, axes: Axes) -> tuple[list[str], list[Row]]:
    """The header, and a row for each footing."""
    where, ground_m = Coordinates(axes), index.design.site.ground_level_m

    def row(footing: Footing) -> dict[str, str]:
        contact, settled = footing.contact, footing.settlement
        return {
            "Sapata": index.starred(footing.name),
            "Pilares": shortened(listed(index.columns_over(footing)), _NAMES_MM),
            **dict(zip(where.header, where.cells((footing.x_m, footing.y_m)), strict=True)),
            "Planta\n(cm)": plan_figure(footing, axes).size,
            "Ângulo\ncom x (°)": plan_figure(footing, axes).angle,
            "h\n(cm)": cm(footing.height_m),
            "Borda\n(cm)": cm(footing.edge_height_m) * is_sloped(footing),
            "Topo\n(m)": level(footing.top_m),
            "Base\n(m)": level(footing.bottom_m),
            "Prof.\n(m)": decimal(ground_m - footing.bottom_m, 2),
            "Tensão\n(kPa)": decimal(contact.max_pressure_kpa) if contact else "",
            "Adm.\n(kPa)": decimal(contact.allowable_kpa) if contact else "",
            "Sond.": shortened(contact.borehole, _NAMES_MM / 2) if contact else "",
            "Recalque\nest. (mm)": decimal(settled.settlement_mm, 1) if settled else "",
        }

    return filled_columns([row(footing) for footing in in_order(index.design.footings)])


def corner_rows(index: Index, axes: Axes) -> tuple[list[str], list[Row]]:
    """Each footing's four corners on the site's axes, counter-clockwise from the lower left."""
    rows: list[Row] = []
    for footing in in_order(index.design.footings):
        corners_m = axes.frame.inward(footing.frame.outward(rectangles_m(footing)[0])).round(6).tolist()
        first = corners_m.index(min(corners_m, key=sum))
        ring_m = corners_m[first:] + corners_m[:first]
        rows.append((footing.name, *(decimal(value_m, 3) for corner_m in ring_m for value_m in corner_m)))
    return ["Sapata", *(f"{axis}{number}\n(m)" for number in range(1, 5) for axis in "xy")], rows


def collar_rows(index: Index, axes: Axes) -> tuple[list[str], list[Row]]:
    header = ["Nome", "Tipo", "Pilar", "Apoio", "Planta\n(cm)", "Ângulo\ncom x (°)", "h\n(cm)", "Topo\n(m)"]
    return header, [
        (
            index.starred(collar.name),
            KIND_NAMES[collar.kind].split()[0].lower(),
            collar.column,
            collar.support,
            plan_figure(collar, axes).size if is_rectangle(collar) else "ver detalhe",
            plan_figure(collar, axes).angle,
            cm(collar.height_m),
            level(collar.top_m),
        )
        for collar in in_order(index.design.collars)
    ]


def footing_summary(design: Design) -> Sketch:
    """Net quantities of each kind of element."""
    rows: list[Row] = []
    kinds = (
        ("Sapatas", design.footings),
        ("Tocos", design.collars),
        ("Vigas", design.beams),
        ("Total", design.elements),
    )
    for title, elements in (kind for kind in kinds if kind[1]):
        names = ("concrete_m3", "formwork_m2", "blinding_m3", "excavation_m3")
        sums = (math.fsum(getattr(element.quantities, name) for element in elements) for name in names)
        rows.append((title, str(len(elements)), *(decimal(amount, 2) for amount in sums)))
    header = ("Elemento", "Quant.", "Concreto\n(m³)", "Fôrmas\n(m²)", "Lastro\n(m³)", "Escavação\n(m³)")
    return table("RESUMO DAS FUNDAÇÕES", header, rows, least_width_mm=COLUMN_MM)


def footing_notes(design: Design) -> Iterator[str]:
    """Only what applies to the footings of this design."""
    footings, site = design.footings, design.site
    yield (
        "Na tabela, x e y dão o centro da sapata; Base é a cota de assentamento, sobre o lastro, e Prof. a sua "
        "profundidade. Tensão é a maior pressão de serviço no solo, e Adm. é a admissível."
    )
    yield from _stress(footings)
    if any(footing.settlement for footing in footings):
        alone = site.settings.footings.neighbours == "advisory"
        yield "O recalque estimado é imediato e inclui o efeito das sapatas vizinhas." + alone * (
            " Os limites de recalque e de distorção foram verificados com cada sapata isolada."
        )
    if any(warning.code.startswith("footing_neighbours") for warning in design.warnings):
        yield "COM O EFEITO DAS VIZINHAS, O RECALQUE OU A DISTORÇÃO PASSA DO LIMITE: avaliar antes de liberar."
    if increase := site.settings.footings.wind_increase:
        yield f"Nas combinações em que o vento é a ação principal, admitiu-se tensão {decimal(100 * increase)}% maior."
    yield (
        "Um engenheiro deve inspecionar e liberar o fundo de cada cava antes do lastro. Não assentar em aterro, solo "
        "orgânico ou amolecido; se o solo diferir das sondagens, parar e consultar o responsável técnico."
    )
    yield (
        f"Escavar à mão os últimos centímetros, nivelar o fundo e cobri-lo no mesmo dia com {cm(blinding_m(design))} "
        "cm de concreto magro (lastro), abaixo da cota de assentamento. Manter a cava seca."
    )
    floor_m = min(footing.bottom_m for footing in footings) - blinding_m(design)
    if site.ground_level_m - floor_m > _UNSHORED_M:
        yield f"Cavas com mais de {decimal(_UNSHORED_M, 2)} m: escorar ou taludar. A contenção é projeto à parte."
    waters_m = [log.mouth_m - log.water_m for log in site.boreholes if log.water_m is not None]
    if max(waters_m, default=-math.inf) > floor_m:
        yield f"HÁ ÁGUA ACIMA DO FUNDO DAS CAVAS (N.A. até {level(max(waters_m))}): prever rebaixamento."
    if len({level(footing.bottom_m) for footing in footings}) > 1:
        yield "Entre sapatas vizinhas em cotas diferentes, executar primeiro a mais profunda (NBR 6122, 7.7.4)."
    if any(beam.kind == "strap" for beam in design.beams):
        yield "As vigas de equilíbrio não se apoiam no solo: fora das sapatas, deixar terra fofa ou EPS sob o lastro."
    yield "Reaterrar em camadas compactadas antes de carregar os pilares: o cálculo conta com o peso do reaterro."
    yield "Antes de escavar, localizar redes enterradas e vistoriar os vizinhos; não descalçar as suas fundações."


def _stress(footings: Sequence[Footing]) -> Iterator[str]:
    contacts = [footing.contact for footing in footings if footing.contact]
    if stresses := [contact.allowable_kpa for contact in contacts]:
        span = " a ".join(dict.fromkeys(decimal(kpa) for kpa in (min(stresses), max(stresses))))
        source = (
            "estimada pelo SPT" if any(contact.borehole for contact in contacts) else "dada pelo responsável técnico"
        )
        yield f"TENSÃO ADMISSÍVEL DO SOLO: {span} kPa, {source}. Confirmá-la na obra."
    if names := [footing.name for footing in footings if not footing.contact]:
        yield f"SEM TENSÃO ADMISSÍVEL - NÃO EXECUTAR: {shortened(listed(names), COLUMN_MM)}."
