"""The bill of quantities and cost (planilha orçamentária), in Portuguese, as plain records for any writer to print."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bim_fundacoes.methods.cost import EXCAVATION_FACTOR, pile_rates, priced_as
from bim_fundacoes.methods.cost_items import Item, Part, Work, cost_items, part_cost, part_of, summed
from bim_fundacoes.model.design import Design, Element, Pile, Quantities
from bim_fundacoes.model.settings import Prices
from bim_fundacoes.write.drawings.lettering import decimal, listed
from bim_fundacoes.write.drawings.schedule import STEEL, steel_by_diameter
from bim_fundacoes.write.footing_body import on_footings
from bim_fundacoes.write.pile_kinds import is_cast, kind_of, material_name, section_name, type_title
from bim_fundacoes.write.site_names import KIND_PLURALS

_TITLES: dict[Part, str] = {
    "mobilisation": "Mobilização",
    "piles": "Estacas",
    "load_tests": "Provas de carga",
    "caps": "Blocos",
    "footings": "Sapatas",
    "collars": KIND_PLURALS["collar"],
    "strap_beams": KIND_PLURALS["strap"],
    "tie_beams": KIND_PLURALS["tie"],
    "starters": "Arranques dos pilares",
}
_WORKS: dict[Work, tuple[str, str]] = {
    "mobilisation": ("{type}: mobilização do equipamento", "un"),
    "drilling": ("{pile}: {sinking}", "m"),
    "rock": ("{pile}: acréscimo por perfuração em rocha", "m"),
    "pile_body": ("{pile}: {body}", "m"),
    "cage": ("{pile}: armadura não detalhada", "un"),
    "splice": ("{pile}: emenda", "un"),
    "trimming": ("{pile}: arrasamento", "un"),
    "static_test": ("{type}: prova de carga estática", "un"),
    "concrete": ("{material}", "m³"),
    "formwork": ("Fôrmas laterais", "m²"),
    "blinding": ("Lastro de concreto magro", "m³"),
    "excavation": ("Escavação", "m³"),
    "steel": ("Aço {steel}, peso líquido", "kg"),
    "steel_waste": ("Aço {steel}, perdas de {waste} %", "kg"),
}
NO_PRICE = "sem preço: fora do total"


@dataclass(frozen=True)
class Line:
    """In R$. `unit_price` and `amount` are None for work without a price. `remark` says what is doubtful in it."""

    description: str
    unit: str
    quantity: float
    unit_price: float | None
    amount: float | None
    remark: str = ""


@dataclass(frozen=True)
class Section:
    """One `part` of `Design.cost`. Its lines' amounts are whole cents, and add up to `amount`."""

    part: Part
    title: str
    lines: tuple[Line, ...]
    amount: float

    @property
    def priced(self) -> bool:
        """Whether any of its work has a price. If none has, its `amount` of zero is not a cost."""
        return any(line.amount is not None for line in self.lines)


@dataclass(frozen=True)
class KindTotal:
    """The elements of one kind. Only what is cast on site is concrete; steel is net, and starters are a kind."""

    title: str
    count: int
    quantities: Quantities
    steel_kg: float


@dataclass(frozen=True)
class SteelTotal:
    """The bars of one diameter. `length_m` adds up the cut lengths as drawn; `mass_kg` is net of `waste_kg`."""

    diameter_mm: float
    length_m: float
    mass_kg: float
    waste_kg: float


@dataclass(frozen=True)
class Bill:
    """`source` says where the prices come from, and their date. `notes` say how it was measured and what it omits."""

    sections: tuple[Section, ...]
    kinds: tuple[KindTotal, ...]
    all_kinds: KindTotal
    steel: tuple[SteelTotal, ...]
    source: str
    notes: tuple[str, ...]

    @property
    def total(self) -> float:
        return round(sum(section.amount for section in self.sections), 2)

    @property
    def unpriced(self) -> tuple[Line, ...]:
        return tuple(line for section in self.sections for line in section.lines if line.amount is None)


def bill_of(design: Design) -> Bill:
    """It has no section and no kind that the design lacks."""
    prices = design.site.settings.prices
    titles = _TITLES | ({"collars": "Tocos de pilar"} if on_footings(design) else {})
    items = cost_items(design.elements, design.load_tests, prices)
    sections = [Section(part, titles[part], _lines(own, prices), part_cost(own)) for part, own in items.items() if own]
    kinds = []
    for part, own in items.items():
        members = [each for each in design.elements if part_of(each) == part]
        steel_kg = sum(item.quantity for item in own if item.work == "steel")
        if members or steel_kg:
            kinds.append(KindTotal(titles[part], len(members), cast_quantities(members), steel_kg))
    whole = KindTotal("Total", len(design.elements), cast_quantities(design.elements), sum(k.steel_kg for k in kinds))
    steel = _by_diameter(design.elements, prices)
    return Bill(tuple(sections), tuple(kinds), whole, steel, prices.source, tuple(_notes(design)))


def cast_quantities(elements: Sequence[Element]) -> Quantities:
    """Of those that are cast on site: a precast pile is bought by the metre."""
    return summed([each for each in elements if is_cast(each)])


def _lines(items: Sequence[Item], prices: Prices) -> tuple[Line, ...]:
    return tuple(
        Line(
            _description(item, prices),
            _WORKS[item.work][1],
            item.quantity,
            item.unit_price,
            None if item.unit_price is None else amount,
            _remark(item, prices),
        )
        for item, amount in zip(items, _to_the_cent(items), strict=True)
    )


def _to_the_cent(items: Sequence[Item]) -> list[float]:
    """Rounded by largest remainder, so that the amounts as printed add up to their part."""
    exact, total = [100 * item.amount for item in items], part_cost(items)
    if not math.isfinite(total):
        return [item.amount for item in items]
    cents = [math.floor(each) for each in exact]
    for at in sorted(range(len(items)), key=lambda at: cents[at] - exact[at])[: round(100 * total) - sum(cents)]:
        cents[at] += 1
    return [each / 100 for each in cents]


def _description(item: Item, prices: Prices) -> str:
    words = {"steel": STEEL, "waste": f"{100 * prices.steel_waste:g}".replace(".", ",")}
    if item.pile_type:
        words["type"] = type_title(item.pile_type)
    if item.like:
        words["material"] = material = material_name(item.like)
        if isinstance(item.like, Pile):
            words["pile"] = f"{words['type']} {section_name(item.like)}"
            words["sinking"] = "cravação" if kind_of(item.pile_type).driven else "perfuração"
            words["body"] = material[0].lower() + material[1:] if is_cast(item.like) else "fornecimento"
    return _WORKS[item.work][0].format_map(words)


def _remark(item: Item, prices: Prices) -> str:
    if item.unit_price is None:
        return NO_PRICE
    if not isinstance(item.like, Pile) or item.work == "splice":
        return ""
    if (other := priced_as(item.pile_type, prices)) != item.pile_type:
        return f"preço de outro tipo: {kind_of(other).name}"
    return "" if pile_rates(other, item.like.diameter_m, prices).tabulated else "preço estimado de outros diâmetros"


def _by_diameter(elements: Sequence[Element], prices: Prices) -> tuple[SteelTotal, ...]:
    return tuple(
        SteelTotal(size, length_m, mass_kg, mass_kg * prices.steel_waste)
        for size, length_m, mass_kg in steel_by_diameter(elements)
    )


def _notes(design: Design) -> Iterator[str]:
    carried = {name for element in design.geometry.carriers for name in element.columns}
    if left_out := [column.name for column in design.site.columns if column.name not in carried]:
        yield f"Pilares sem fundação, fora das quantidades e do custo: {listed(left_out)}."
    prices, example = design.site.settings.prices, Prices()
    if prices.model_dump() == example.model_dump():
        yield "Os preços são os de um exemplo publicado, desatualizados: informe os da obra em [prices]."
    elif prices.source == example.source:
        yield "O projeto altera preços sem dar a fonte (prices.source); os demais são os do exemplo, desatualizados."
    if design.piles:
        yield (
            "Estacas medidas no eixo, da cota de arrasamento à ponta: sem o trecho acima do arrasamento e, nas "
            "moldadas in loco, sem sobreconsumo."
        )
    yield "O concreto comum a dois elementos é contado uma só vez. As fôrmas são apenas as laterais."
    above = ", até o terreno" if on_footings(design) else ", sem o solo acima do topo dos blocos e das vigas"
    yield f"Escavação estimada em {decimal(EXCAVATION_FACTOR, 1)} vez o volume do prisma de cada elemento{above}."
    yield "O aço é o peso líquido, pelo comprimento exato no eixo da barra; as perdas são dadas à parte."
    yield "Os valores vêm das quantidades e dos preços sem arredondar, e são acertados ao centavo."
    yield "O custo não inclui reaterro, bota-fora, escoramento, rebaixamento do lençol, locação nem BDI."
