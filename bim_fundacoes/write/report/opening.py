"""The first page, which gives the outcome, and the particulars of the job."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from bim_fundacoes.model.design import Design, Pile
from bim_fundacoes.write.drawings.groups import size_key
from bim_fundacoes.write.pile_body import lacks_its_bars
from bim_fundacoes.write.pile_kinds import section_name, type_title
from bim_fundacoes.write.product import PRODUCT, version
from bim_fundacoes.write.report.blocks import Banner, Block, Facts, Heading, Opening, Paragraph
from bim_fundacoes.write.report.findings import in_brief
from bim_fundacoes.write.report.schedules import utilisation_plan
from bim_fundacoes.write.report.subject import Subject
from bim_fundacoes.write.report.tables import table
from bim_fundacoes.write.report.words import counted, exact, grouped, span
from bim_fundacoes.write.site_names import KIND_NAMES, KIND_PLURALS, job_facts

_BREVITY = ((99, 999), (99, 270), (99, 140), (12, 140), (9, 140), (6, 140), (3, 140), (1, 140))  # entries, letters
_PLANS_MM = (130.0, 105.0, 85.0, 70.0, 55.0)  # heights, where the page has room for a plan
_MOST_ON_PLAN = 100
_MOST_SIZES = 4
_ROLES = {
    "project": "Projeto",
    "model": "Modelo IFC",
    "loads": "Cargas",
    "spt": "Sondagens",
    "lot": "Lote",
    "catalogue": "Catálogo de estacas",
}


def first_page(subject: Subject) -> Opening:
    design, job = subject.design, subject.site.job
    particulars = [*job_facts(job, "client", "address"), ("Resp. técnico", job.engineer)]
    particulars.append(("Revisão e data", " · ".join(filter(None, (job.revision, job.date)))))
    solution = Facts(list(_solution(subject)), 1)
    fixed: list[Block] = [Facts(particulars), _verdict(design), Heading("Solução", 3), solution]
    endings = [in_brief(design, most, letters) for most, letters in _BREVITY]
    heights_mm = _PLANS_MM if 0 < len(subject.supports) <= _MOST_ON_PLAN else ()
    return Opening(fixed, [*([*endings[0], utilisation_plan(subject, each)] for each in heights_mm), *endings])


def identification(design: Design) -> Iterator[Block]:
    site, job = design.site, design.site.job
    yield Heading("Identificação")
    yield Facts([("Obra", site.name), *job_facts(job, "address", "datum")], 1)
    yield Facts(
        job_facts(
            job, "client", "firm", "engineer", "crea", "drawn_by", "art", "checked_by", "code", "date", "revision"
        )
    )
    yield Paragraph(
        f"Calculado com o programa {PRODUCT}, versão {version()}. Os mesmos arquivos e a mesma versão dão o mesmo "
        "resultado. O arquivo result.json traz todas as verificações, com as suas fórmulas e os seus números."
    )
    if site.sources:
        rows = [(_ROLES[each.role], each.name, f"{each.sha256[:32]}\n{each.sha256[32:]}") for each in site.sources]
        yield table("Arquivos de entrada", ("Conteúdo", "Arquivo", "Soma de verificação (SHA-256)"), rows, "lll")
    else:
        yield Paragraph("Os arquivos de entrada não foram registrados.")


def _verdict(design: Design) -> Banner:
    made, failed = counted(len(design.checks), "verificação feita", "verificações feitas"), len(design.failures)
    said = [f"{counted(failed, 'não atendida', 'não atendidas')}, em {made}."] * bool(failed)
    if any(pile.preliminary for pile in design.piles):
        said.append("A carga das estacas em rocha vem de correlações que o responsável técnico ainda não confirmou.")
    if design.tied_only:
        said.append("As vigas travam os blocos contra o empuxo do solo, e o seu ponto fixo não foi confirmado.")
    if any(map(lacks_its_bars, design.piles)):
        said.append("Há estacas cuja armadura não foi detalhada: não executar sem o detalhe do responsável técnico.")
    if design.preliminary:
        return Banner("Projeto preliminar: não liberado para execução", " ".join(said), "failed")
    said.append("Os avisos e os itens não verificados, abaixo e na seção 2, cabem ao responsável técnico.")
    return Banner(f"{made}, nenhuma reprovada", " ".join(said), "passed")


def _solution(subject: Subject) -> Iterator[tuple[str, str]]:
    design, bill = subject.design, subject.bill
    founded = sum(column.name in subject.index.carrier for column in subject.columns)
    left_out = f"; {len(subject.columns) - founded} SEM FUNDAÇÃO" * (founded < len(subject.columns))
    total_kn = sum(column.heaviest_kn for column in subject.columns)
    yield (
        "Pilares",
        f"{len(subject.columns)}; as maiores cargas de serviço somam {grouped(total_kn, 0)} kN{left_out}",
    )
    if not design.elements:
        yield "Fundação", "Nenhum elemento pôde ser dimensionado."
        return
    if design.piles:
        yield "Estacas", "\n".join(_piles(design))
    if stresses := [footing.contact.allowable_kpa for footing in design.footings if footing.contact]:
        yield "Tensão admissível", f"{span(stresses, 0)} kPa"
    kinds = Counter[str]([*(beam.kind for beam in design.beams), *(collar.kind for collar in design.collars)])
    parts = [(len(design.caps), "bloco", "blocos"), (len(design.footings), "sapata", "sapatas")]
    parts += [(kinds[kind], name.lower(), KIND_PLURALS[kind].lower()) for kind, name in KIND_NAMES.items()]
    yield "Elementos", ", ".join(counted(*part) for part in parts if part[0])
    if settled := list(subject.settled_mm.values()):
        lacking = len(subject.supports) - len(settled)
        rules, said = design.site.settings, [f"{span(settled)} mm"]
        alone = bool(design.footings) and rules.footings.neighbours == "advisory" and len(design.footings) > 1
        said.append(
            f"limite de {exact(rules.settlement.max_total_mm)} mm" + ", verificado SEM o efeito das vizinhas" * alone
        )
        yield "Recalque imediato", "; ".join(said + [f"não calculado em {lacking} dos apoios"] * bool(lacking))
    else:
        yield "Recalque", "NÃO CALCULADO"
    whole = bill.all_kinds.quantities
    yield (
        "Quantidades",
        f"{grouped(whole.concrete_m3, 1)} m³ de concreto, {grouped(bill.all_kinds.steel_kg, 0)} kg de aço (sem "
        f"perdas), {grouped(whole.formwork_m2, 1)} m² de fôrmas, {grouped(whole.excavation_m3, 1)} m³ de escavação",
    )
    partial = "; há itens sem preço" * bool(bill.unpriced)
    yield "Custo estimado", f"R$ {grouped(design.cost.total)}{partial}. Preços: {bill.source}"


def _piles(design: Design) -> Iterator[str]:
    by_size: dict[object, list[Pile]] = defaultdict(list)
    for pile in sorted(design.piles, key=size_key):
        by_size[size_key(pile)].append(pile)
    for own in list(by_size.values())[:_MOST_SIZES]:
        yield (
            f"{len(own)} × {type_title(own[0].type).removeprefix('Estaca ')} {section_name(own[0])}, "
            f"L = {span((pile.length_m for pile in own), 2)} m, Padm = {span(pile.allowable_kn for pile in own)} kN"
        )
    if len(by_size) > 1:
        others = f" (com mais {len(by_size) - _MOST_SIZES} seções)" * (len(by_size) > _MOST_SIZES)
        yield f"Ao todo{others}, {len(design.piles)} estacas e {grouped(sum(p.length_m for p in design.piles), 1)} m"
