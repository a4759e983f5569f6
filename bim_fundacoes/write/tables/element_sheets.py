"""The workbook's sheets of concrete and steel: by element, by kind of element, by bar and by diameter."""

from collections.abc import Iterable

from bim_fundacoes.model.bar import Bar, bar_area_cm2, steel_mass_kg
from bim_fundacoes.model.design import Beam, Cap, Collar, Design, Element, Footing, Pile
from bim_fundacoes.write.bar_uses import use_of
from bim_fundacoes.write.bill import Bill, KindTotal, SteelTotal, cast_quantities
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.heading import FAILS
from bim_fundacoes.write.drawings.lettering import listed, natural_order
from bim_fundacoes.write.drawings.pulled_out import cut_length_cm
from bim_fundacoes.write.drawings.schedule import STEEL
from bim_fundacoes.write.pile_kinds import material_name
from bim_fundacoes.write.site_names import KIND_NAMES
from bim_fundacoes.write.tables.grid import Field, Grid, listing


def steel_kg(elements: Iterable[Element]) -> float:
    return sum(bar.mass_kg for element in elements for bar in element.bars)


def remark(element: Element, index: Index) -> str:
    return FAILS if element.name in index.failed else ""


def elements_grid(index: Index) -> Grid:
    def columns(element: Element) -> str:
        if isinstance(element, Cap | Footing):
            return listed(index.columns_over(element))
        return listed(element.columns) if isinstance(element, Beam) else getattr(element, "column", "")

    def mass_kg(element: Element, *, starters: bool) -> float:
        return sum(bar.mass_kg for bar in element.bars if (bar.role == "starter") == starters)

    fields: list[Field[Element]] = [
        Field("Elemento", lambda each: each.name),
        Field("Tipo", _kind),
        Field("Pilares", columns),
        Field("Material", material_name),
        Field("Concreto (m³)", lambda each: cast_quantities([each]).concrete_m3, 2, summed=True),
        Field("Fôrmas (m²)", lambda each: each.quantities.formwork_m2 or None, 2, summed=True),
        Field("Lastro (m³)", lambda each: each.quantities.blinding_m3 or None, 3, summed=True),
        Field("Escavação (m³)", lambda each: each.quantities.excavation_m3 or None, 2, summed=True),
        Field("Aço sem arranques (kg)", lambda each: mass_kg(each, starters=False), 1, summed=True),
        Field("Arranques (kg)", lambda each: mass_kg(each, starters=True) or None, 1, summed=True),
        Field("Observação", lambda each: remark(each, index)),
    ]
    note = "Quantidades líquidas, sem perdas. O concreto de uma viga dentro do seu apoio é contado no apoio."
    title = "Concreto, fôrmas, lastro e escavação por elemento"
    return listing("Concreto", title, note, fields, _in_order(index.design))


def kinds_grid(bill: Bill) -> Grid:
    fields: list[Field[KindTotal]] = [
        Field("Tipo", lambda kind: kind.title),
        Field("Quantidade", lambda kind: kind.count or None, 0),
        Field("Concreto (m³)", lambda kind: kind.quantities.concrete_m3, 2, summed=True),
        Field("Fôrmas (m²)", lambda kind: kind.quantities.formwork_m2, 2, summed=True),
        Field("Lastro (m³)", lambda kind: kind.quantities.blinding_m3, 2, summed=True),
        Field("Escavação (m³)", lambda kind: kind.quantities.excavation_m3, 2, summed=True),
        Field("Aço (kg)", lambda kind: kind.steel_kg, 1, summed=True),
    ]
    note = "Quantidades líquidas, sem perdas. Concreto é tudo o que é moldado in loco."
    return listing("Concreto por tipo", "Quantidades por tipo de elemento", note, fields, bill.kinds)


def bars_grid(design: Design) -> Grid:
    fields: list[Field[tuple[Element, Bar]]] = [
        Field("Elemento", lambda row: row[0].name),
        Field("Tipo", lambda row: _kind(row[0])),
        Field("Posição", lambda row: row[1].mark),
        Field("Função", lambda row: use_of(row[1])),
        Field("Bitola (mm)", lambda row: row[1].diameter_mm, 1),
        Field("Quantidade", lambda row: row[1].count, 0, summed=True),
        Field("C. unit. (cm)", lambda row: cut_length_cm(row[1]), 0),
        Field("C. total (m)", lambda row: row[1].count * cut_length_cm(row[1]) / 100, 2, summed=True),
        Field("Peso (kg)", lambda row: row[1].mass_kg, 2, summed=True),
    ]
    note = (
        "Uma linha para cada posição de cada elemento. C é o comprimento de corte das pranchas, arredondado para cima; "
        "o peso vem do comprimento exato, sem perdas."
    )
    rows = ((element, bar) for element in _in_order(design) for bar in element.bars)
    return listing("Aço por barra", f"Aço {STEEL} por barra", note, fields, rows)


def diameters_grid(bill: Bill) -> Grid:
    def kg_m(size: SteelTotal) -> float:
        return steel_mass_kg(area_cm2=bar_area_cm2(size.diameter_mm), length_m=1.0)

    fields: list[Field[SteelTotal]] = [
        Field("Aço", lambda _: STEEL),
        Field("Bitola (mm)", lambda size: size.diameter_mm, 1),
        Field("Massa linear (kg/m)", kg_m, 3),
        Field("Comprimento (m)", lambda size: size.length_m, 2, summed=True),
        Field("Peso líquido (kg)", lambda size: size.mass_kg, 1, summed=True),
        Field("Perdas (kg)", lambda size: size.waste_kg, 1, summed=True),
        Field("Peso com perdas (kg)", lambda size: size.mass_kg + size.waste_kg, 1, summed=True),
    ]
    note = "O comprimento soma os de corte, arredondados para cima; o peso vem dos exatos. Inclui os arranques."
    return listing("Aço por bitola", f"Aço {STEEL} por bitola", note, fields, bill.steel)


def _in_order(design: Design) -> list[Element]:
    """Kind by kind, with the piles last."""
    straps, ties = ([beam for beam in design.beams if beam.kind == kind] for kind in ("strap", "tie"))
    kinds: tuple[Iterable[Element], ...] = (design.caps, design.footings, design.collars, straps, ties, design.piles)
    return [element for kind in kinds for element in sorted(kind, key=lambda each: natural_order(each.name))]


def _kind(element: Element) -> str:
    if isinstance(element, Beam | Collar):
        return KIND_NAMES[element.kind]
    return "Estaca" if isinstance(element, Pile) else "Bloco" if isinstance(element, Cap) else "Sapata"
