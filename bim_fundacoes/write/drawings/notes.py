"""The notes of each drawing, filled from the design."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.footing_tables import footing_notes
from bim_fundacoes.write.drawings.lettering import bar_size, cm, decimal, level, listed, shortened
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.pile_notes import factored_pull_notes, missing_bars_notes, pile_notes
from bim_fundacoes.write.drawings.pins import pin_notes
from bim_fundacoes.write.drawings.plan_figure import plan_figure
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import paragraphs
from bim_fundacoes.write.footing_body import blinding_m, on_footings
from bim_fundacoes.write.pile_kinds import is_cast

STANDARDS = "Normas: NBR 6122:2019 (emenda de 2022) e NBR 6118:2023."
_READING_CAPS = (
    "A armadura principal dos blocos fica acima da cabeça das estacas. Nas plantas, (1ª), (2ª)... é a camada, "
    "contada de baixo. De uma faixa muito densa só se desenham as barras extremas, unidas por uma linha com dois "
    "pontos. Tracejado: estacas em planta, barras das estacas em corte e blocos de apoio das vigas. "
    "C.A. é a cota de arrasamento."
)
_READING_FOOTINGS = (
    "Nas plantas das sapatas, cada faixa mostra uma só barra; a linha que a cruza vai da primeira à última. Apoiar a "
    "1ª camada, a de baixo, em espaçadores. Tracejado: vigas sobre as sapatas e sapatas sob as vigas."
)
_MOST_FAILURES = 8
_WIDTH_MM = 0.93 * COLUMN_MM  # room for a program that has no Arial


def notes(design: Design, texts: Iterable[str]) -> Sketch:
    """A drawing's notes, after whatever keeps the job from being built."""
    return paragraphs("NOTAS", [*_alerts(design), *texts], _WIDTH_MM, numbered=True)


def setting_out_notes(design: Design, axes: Axes) -> Sketch:
    return notes(design, _setting_out(design, axes))


def reinforcement_notes(design: Design) -> Sketch:
    return notes(design, _reinforcement(design))


def _alerts(design: Design) -> Iterator[str]:
    """What keeps the job from being built as drawn. It heads the notes of every sheet."""
    yield from _failures(design)
    if names := [pile.name for pile in design.piles if pile.preliminary]:
        which = "" if len(names) == len(design.piles) else f" Estacas: {shortened(listed(names), COLUMN_MM)}."
        yield (
            "PRELIMINAR - ROCHA NÃO CONFIRMADA: a carga das estacas em rocha vem de correlações. Não executar antes "
            f"que o responsável técnico confirme as resistências da rocha e reemita o projeto.{which}"
        )
    if design.tied_only:
        yield (
            "PRELIMINAR - TRAVAMENTO NÃO CONFIRMADO: as estacas contam com as vigas para travar os blocos contra o "
            "empuxo do solo. Não executar antes que o responsável técnico confirme o ponto fixo e reemita o projeto."
        )
    yield from missing_bars_notes(design)


def _failures(design: Design) -> Iterator[str]:
    failed: dict[str, set[str]] = defaultdict(set)
    for check in design.failures:
        failed[check.title("pt")].add(check.element)
    for title, names in list(failed.items())[:_MOST_FAILURES]:
        yield f"VERIFICAÇÃO NÃO ATENDIDA - {title}: {shortened(listed(names), COLUMN_MM)}"
    if len(failed) > _MOST_FAILURES:
        yield "Há outras verificações não atendidas: ver o memorial de cálculo."


def plan_notes(design: Design, axes: Axes) -> Iterator[str]:
    """The units, the origin and the datum, which every plan starts with."""
    site, frame = design.site, axes.frame
    yield "Dimensões em cm; níveis, coordenadas e cotas acumuladas em m. O valor escrito prevalece sobre a escala."
    yield (
        f"Origem da locação (x=0, y=0): {axes.landmark}, em X={decimal(frame.x_m, 3)} e Y={decimal(frame.y_m, 3)} "
        f"do modelo. O eixo x faz {decimal(axes.angle_deg, 4)}° com o X do modelo. Ângulos no sentido anti-horário."
    )
    if survey := site.survey:
        east_m, north_m = survey.to_survey(frame.x_m, frame.y_m)
        system = f" ({shortened(survey.crs, COLUMN_MM / 2)})" if survey.crs else ""
        yield (
            f"E e N são coordenadas topográficas{system}, pelo georreferenciamento do modelo. A origem da locação fica "
            f"em E={decimal(east_m, 3)} e N={decimal(north_m, 3)}. O topógrafo deve conferi-las em dois pontos "
            "conhecidos antes de locar."
        )
    yield "As cotas acumuladas vão da origem ao centro de cada pilar. Conferir todas as medidas na obra."
    datum = f"RN: {site.job.datum.rstrip('.')}" if site.job.datum else "Amarrar ao RN da obra"
    yield f"Níveis do modelo estrutural. Terreno em {level(site.ground_level_m)}. {datum}."


def _setting_out(design: Design, axes: Axes) -> Iterator[str]:
    site = design.site
    yield from plan_notes(design, axes)
    if site.lot_m is None:
        yield "O lote não foi informado: as distâncias à divisa NÃO foram verificadas."
    if site.keep_outs:
        yield "Interferências na posição informada ao projeto: confirmar no local antes de escavar ou perfurar."
    if unplaced := [borehole.name for borehole in site.boreholes if not borehole.at_m]:
        yield f"Sondagens sem posição informada: {shortened(listed(unplaced), COLUMN_MM)}. Ver o relatório de sondagem."
    if any(plan_figure(cap, axes).kind == "polygon" for cap in design.caps):
        yield "pol.: bloco poligonal, dado pelo retângulo que o envolve. O contorno está nas fôrmas."
    if design.piles:
        yield from pile_notes(design)
    if design.footings:
        yield from footing_notes(design)
    yield STANDARDS
    if design.not_checked or design.warnings:
        yield "Há avisos ou itens não verificados, listados no memorial de cálculo: ler antes de assinar."


def _reinforcement(design: Design) -> Iterator[str]:
    settings = design.site.settings
    yield "Dimensões em cm, bitolas em mm, níveis em m. O valor escrito prevalece sobre a escala."
    starters = {bar.diameter_mm for element in design.elements for bar in element.bars if bar.role == "starter"}
    size = f" (ø{bar_size(max(starters))})" if starters else ""
    yield (
        f"OS ARRANQUES DOS PILARES SÃO PRESUMIDOS{size}: confirmar bitola, quantidade, posição e transpasse no projeto "
        "dos pilares antes de cortar o aço."
    )
    yield (
        "As pernas são medidas externas. C é o comprimento de corte, pelo eixo da barra, já descontadas as dobras. "
        "VAR é a perna que varia de uma posição a outra. c/ é o espaçamento máximo, salvo o vão máx. "
        "indicado sob a chamada."
    )
    yield from pin_notes(bar for element in design.elements for bar in element.bars)
    yield "A chamada de cada barra vale para um elemento; a tabela de aço já inclui as repetições. Pesos sem perdas."
    footed, blinding = on_footings(design), f"{cm(blinding_m(design))} cm"
    if design.beams and settings.caps.blinding_m != blinding_m(design):
        blinding += f" ({cm(settings.caps.blinding_m)} cm nas vigas)"
    yield (
        f"Classe de agressividade {settings.concrete.exposure}. Agregado de até {settings.concrete.aggregate_mm:g} mm "
        f"em {'sapatas' if footed else 'blocos'} e vigas, sobre lastro de {blinding}. Concreto e cobrimento em cada "
        "detalhe."
    )
    yield _READING_FOOTINGS if footed else _READING_CAPS
    yield "Onde duas barras se encontrarem, deslocar alguns centímetros a que tem c/, sem tirar nenhuma."
    if design.beams:
        yield (
            "Nas vigas, o início de cada barra é medido da ponta esquerda ou da face do apoio esquerdo; nos cortes, a "
            "distância do topo ou do fundo vai ao eixo da barra."
        )
    if any(bar.spiral for pile in design.piles for bar in pile.bars):
        yield "Espirais: C é o comprimento desenvolvido, de aço em rolo e sem emendas; c/ é o passo máximo."
    if any(not is_cast(pile) for pile in design.piles):
        yield "Estacas pré-moldadas ou metálicas não têm gaiola neste projeto, e não entram nos resumos."
    yield from factored_pull_notes(design)
    yield f"Posição de cada {'sapata' if footed else 'bloco'}: ver a locação. {STANDARDS}"
