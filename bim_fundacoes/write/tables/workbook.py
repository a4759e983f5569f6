"""quantitativos.xlsx: the summary, the quantities and the cost."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from bim_fundacoes.model.design import Design, Pile
from bim_fundacoes.write.bill import NO_PRICE, Bill, bill_of
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.schedule import STEEL
from bim_fundacoes.write.drawings.title_block import FOR_REVIEW, PRELIMINARY
from bim_fundacoes.write.footing_body import on_footings
from bim_fundacoes.write.pile_kinds import is_cast, material_name
from bim_fundacoes.write.product import PRODUCT, version
from bim_fundacoes.write.site_names import job_facts
from bim_fundacoes.write.tables.element_sheets import bars_grid, diameters_grid, elements_grid, kinds_grid
from bim_fundacoes.write.tables.grid import Grid, Heading, Line
from bim_fundacoes.write.tables.pile_sheets import pile_types_grid, piles_grid


def write_workbook(design: Design, path: Path) -> None:
    """Every number is a plain value. A design on footings has no sheets of piles."""
    from bim_fundacoes.write.tables.xlsx import save_xlsx

    bill, index = bill_of(design), Index(design)
    grids = [
        _summary_grid(design, bill),
        *(() if on_footings(design) else (piles_grid(index), pile_types_grid(design))),
        *(elements_grid(index), kinds_grid(bill), bars_grid(design), diameters_grid(bill), _cost_grid(bill)),
    ]
    job = " | ".join(filter(None, (design.site.name, design.site.job.code, design.site.job.revision)))
    status = PRELIMINARY if design.preliminary else FOR_REVIEW
    save_xlsx(grids, path, job=job, status=status, alert=design.preliminary)


def _summary_grid(design: Design, bill: Bill) -> Grid:
    facts = job_facts(design.site.job, "firm", "client", "address", "engineer", "crea", "art", "date")
    facts.append(("Programa", f"{PRODUCT} {version()}"))
    note = " | ".join(f"{title}: {value}" for title, value in facts if value)
    lines = (
        *_quantities(design, bill),
        Line(("Custo",), "group"),
        *(
            Line((f"Custo: {each.title.lower()}", *((each.amount, "R$") if each.priced else (None, None, NO_PRICE))))
            for each in bill.sections
        ),
        Line(("Custo total", bill.total, "R$"), "total"),
        Line(("Verificações",), "group"),
        Line(("Verificações feitas", len(design.checks), "un"), places=0),
        Line(("Verificações não atendidas", len(design.failures), "un"), places=0),
        Line(("Itens não verificados", len(design.not_checked), "un", "ver o memorial"), places=0),
        Line(("Notas",), "group"),
        *(Line((text,), "note") for text in (*_unconfirmed(design), _source(bill), *_unpriced(bill), *bill.notes)),
    )
    headings = (Heading("Item"), Heading("Valor", 2), Heading("Unidade"), Heading("Observação"))
    return Grid("Resumo", "Quantitativos e custo das fundações", note, headings, lines, filtered=False)


def _quantities(design: Design, bill: Bill) -> Iterator[Line]:
    yield Line(("Elementos",), "group")
    yield from (Line((kind.title, kind.count, "un"), places=0) for kind in bill.kinds if kind.count)
    yield Line(("Quantidades",), "group")
    if design.piles:
        yield Line(("Comprimento das estacas", sum(pile.length_m for pile in design.piles), "m", "da C.A. à ponta"))
    cast_m3: dict[str, float] = defaultdict(float)
    for element in filter(is_cast, design.elements):
        where = ", estacas" if isinstance(element, Pile) else ", demais elementos" * bool(design.piles)
        cast_m3[material_name(element) + where] += element.quantities.concrete_m3
    yield from (Line((material, volume_m3, "m³", "volume teórico")) for material, volume_m3 in cast_m3.items())
    whole = bill.all_kinds
    yield Line(("Fôrmas", whole.quantities.formwork_m2, "m²", "apenas as laterais"))
    yield Line(("Lastro", whole.quantities.blinding_m3, "m³"))
    yield Line(("Escavação", whole.quantities.excavation_m3, "m³", "estimativa: ver as notas"))
    yield Line((f"Aço {STEEL}", whole.steel_kg, "kg", "peso líquido, com os arranques"), places=1)
    yield Line(("Perdas de aço", sum(size.waste_kg for size in bill.steel), "kg", "incluídas no custo"), places=1)


def _cost_grid(bill: Bill) -> Grid:
    """Subtotals have their own column, so that either column adds up to the total."""
    lines = []
    for number, section in enumerate(bill.sections, 1):
        subtotal = section.amount if section.priced else None
        lines.append(Line((str(number), section.title, *[None] * 4, subtotal), "group"))
        for at, each in enumerate(section.lines, 1):
            figures = (each.quantity, each.unit_price, each.amount)
            lines.append(Line((f"{number}.{at}", each.description, each.unit, *figures, None, each.remark)))
    lines.append(Line(("Total", *[None] * 4, bill.total, bill.total), "total"))
    lines += (Line((text,), "note") for text in bill.notes)
    numbers = (Heading(title, 2) for title in ("Quantidade", "Preço unitário (R$)", "Valor (R$)", "Subtotal (R$)"))
    headings = (Heading("Item"), Heading("Descrição"), Heading("Unidade"), *numbers, Heading("Observação"))
    return Grid("Custo", "Custo estimado", _source(bill), headings, tuple(lines), filtered=False)


def _unconfirmed(design: Design) -> Iterator[str]:
    """What makes a design preliminary though every check passes."""
    if any(pile.preliminary for pile in design.piles):
        yield "Preliminar: as resistências da rocha não foram confirmadas pelo responsável técnico."
    if design.tied_only:
        yield "Preliminar: o travamento dos blocos contra o empuxo do solo não foi confirmado."


def _source(bill: Bill) -> str:
    return f"Fonte e data dos preços: {bill.source}"


def _unpriced(bill: Bill) -> Iterator[str]:
    if bill.unpriced:
        yield f"Sem preço, e fora do total: {'; '.join(line.description for line in bill.unpriced)}."
