"""The last chapters: quantities and cost, controls on site, the list of drawings and the signature."""

from collections.abc import Iterator, Sequence

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.bill import KindTotal
from bim_fundacoes.write.drawings.sheet import Drawing
from bim_fundacoes.write.pile_kinds import type_title
from bim_fundacoes.write.report.blocks import Block, Bullets, Cell, Heading, Paragraph, Signature, Toned
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.texts import text
from bim_fundacoes.write.report.words import NOTHING, exact, grouped, number, said
from bim_fundacoes.write.site_names import JOB_LABELS

_BLANK = "_" * 22


def quantities(subject: Subject) -> Iterator[Block]:
    bill = subject.bill
    if not subject.design.elements:
        return
    yield Heading("Quantidades e custo")
    header = ("Elementos", "Número", "Concreto (m³)", "Fôrmas (m²)", "Lastro (m³)", "Escavação (m³)", "Aço (kg)")
    yield table("Quantidades líquidas", header, [*map(_kind, bill.kinds), _strong(_kind(bill.all_kinds))])
    if bill.steel:
        rows = [
            (exact(x.diameter_mm), *(grouped(v, 1) for v in (x.length_m, x.mass_kg, x.waste_kg))) for x in bill.steel
        ]
        yield table("Aço CA-50, por bitola", ("ø (mm)", "Comprimento (m)", "Massa líquida (kg)", "Perdas (kg)"), rows)
    lines: list[Sequence[Cell]] = []
    for section in bill.sections:
        lines.append(_strong((section.title, "", "", "", grouped(section.amount))))
        for line in section.lines:
            described = line.description + f" ({line.remark})" * bool(line.remark)
            lines.append((described, line.unit, *map(grouped, (line.quantity, line.unit_price, line.amount))))
    lines.append(_strong(("Total", "", "", "", grouped(bill.total))))
    yield Paragraph(bill.source, "Fonte e data dos preços:", introduces=True)
    yield table("Custo estimado", ("Serviço", "Un.", "Quantidade", "Preço (R$)", "Valor (R$)"), lines, "ll")
    yield Bullets([Paragraph(note) for note in bill.notes], small=True)


def controls(design: Design) -> Iterator[Block]:
    if not design.elements:
        return
    yield Heading("Controle da execução")
    yield Bullets([text("controls.footings" if design.footings else "controls.piles"), text("controls.notes")])
    if design.load_tests:
        rows = [
            (
                type_title(tests.type),
                said(tests.why),
                str(tests.piles),
                number(tests.stress_mpa, 2),
                Toned(str(tests.static), "strong"),
                f"{tests.static_kept} estática e " * bool(tests.static_kept) + f"{tests.dynamic} dinâmicos"
                if tests.dynamic
                else "",
            )
            for tests in design.load_tests
        ]
        header = ("Tipo", "Motivo", "Estacas", "Tensão (MPa)", "Provas estáticas", "Ou então")
        yield table("Provas de carga obrigatórias, a fazer no início da obra", header, rows, "ll")


def drawing_list(drawings: Sequence[Drawing]) -> Iterator[Block]:
    rows = [
        (x.code, x.title, drawing.file, x.paper.name, f"1:{x.scale}") for drawing in drawings for x in drawing.sheets
    ]
    if rows:
        yield Heading("Pranchas")
        yield table("Lista de pranchas", ("Código", "Título", "Arquivo", "Formato", "Escala"), rows, "lllll")


def signature(design: Design) -> Iterator[Block]:
    job = design.site.job
    yield Heading("Responsabilidade técnica")
    state = "É preliminar, e não libera a execução. " * design.preliminary
    yield Paragraph(
        f"Este memorial só vale revisto e assinado pelo responsável técnico, com os seus anexos. {state}Os avisos e "
        "os itens não verificados da seção 2 fazem parte dele.",
        introduces=True,
    )
    yield Signature(
        [
            job.engineer or JOB_LABELS["engineer"],
            f"CREA {job.crea or _BLANK}     ART {job.art or _BLANK}",
            f"Local e data: {_BLANK * 2}",
        ]
    )


def _kind(kind: KindTotal) -> list[str]:
    own = kind.quantities
    amounts = (own.concrete_m3, own.formwork_m2, own.blinding_m3, own.excavation_m3)
    figures = [*(grouped(each) if each else NOTHING for each in amounts), grouped(kind.steel_kg, 1)]
    return [kind.title, str(kind.count or NOTHING), *figures]


def _strong(cells: Sequence[str]) -> list[Cell]:
    return [Toned(each, "strong") for each in cells]
