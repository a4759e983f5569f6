"""The notes and the legend of the formwork drawing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bim_fundacoes.methods.cost import EXCAVATION_FACTOR
from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.forms.cuts import Cut
from bim_fundacoes.write.drawings.forms.tables import formed_kinds
from bim_fundacoes.write.drawings.heading import materials
from bim_fundacoes.write.drawings.legend import Legend
from bim_fundacoes.write.drawings.lettering import cm, decimal, listed, shortened
from bim_fundacoes.write.drawings.notes import STANDARDS, notes, plan_notes
from bim_fundacoes.write.drawings.paper import COLUMN_MM
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch
from bim_fundacoes.write.footing_body import blinding_m, is_sloped, on_footings
from bim_fundacoes.write.site_names import KIND_NAMES


def formwork_notes(design: Design, axes: Axes, cuts: Sequence[Cut]) -> Sketch:
    said = _formwork(design, cuts) if design.elements else ["Nenhuma fundação foi dimensionada."]
    return notes(design, [*plan_notes(design, axes), *said, STANDARDS])


def formwork_legend(design: Design) -> Sketch:
    """Of the plan, the sections and the details."""
    legend = Legend()
    legend.area(Layer.COLUMN, "Pilar, com o centro marcado; nos detalhes, só o centro e os eixos", 3, hatched=True)
    if design.caps:
        legend.area(Layer.CAP, "B: bloco, com os lados em x e em y, a altura h e (o nível do topo)")
    if design.footings:
        edge = " no centro/na borda" * any(map(is_sloped, design.footings))
        legend.area(Layer.FOOTING, f"S: sapata, com os lados em x e em y, a altura h{edge} e (o nível do topo)")
    for kind, prefix in (("collar", "CL"), ("stub", "T")):
        if any(collar.kind == kind for collar in design.collars):
            name = f"{prefix}: {KIND_NAMES[kind].lower()}"
            legend.area(Layer.COLLAR, f"{name}, com os lados, a altura h e (o nível do topo)")
    for kind, prefix in (("strap", "VE"), ("tie", "VB")):
        if any(beam.kind == kind for beam in design.beams):
            name = f"{prefix}: {KIND_NAMES[kind].lower()}"
            legend.area(Layer.BEAM, f"{name}, com largura x altura e (o nível do topo)", 1.6)
    if design.piles:
        x, y = legend.row("Estaca; nos cortes, tracejada se fica fora do plano do corte")
        legend.circle((x, y), 2.5, Layer.HIDDEN)
        legend.word("C.A.", "Cota de arrasamento; Embut. é o quanto a estaca entra no bloco")
    if design.elements:
        legend.word("pol.", "Contorno poligonal: lados do retângulo que o envolve; ver o detalhe")
        legend.shade(legend.row("Lastro de concreto magro, nos cortes") + Box(-6, -0.5, 6, 0.5).corners, solid=True)
        legend.line(Layer.GROUND, "Terreno, nos cortes")
        arrow = np.array([(-5, -2), (2, -2), (2, 2), (1.4, 0.5), (2.6, 0.5), (2, 2)])
        legend.path(legend.row("Posição de um corte; a seta dá o sentido da vista") + arrow, Layer.TEXT)
    return legend.closed(design)


def _formwork(design: Design, cuts: Sequence[Cut]) -> Iterator[str]:
    footed, settings = on_footings(design), design.site.settings
    carried = {name for element in design.geometry.carriers for name in element.columns}
    if bare := [column.name for column in design.site.columns if column.name not in carried]:
        yield f"PILARES SEM FUNDAÇÃO, fora das quantidades: {shortened(listed(bare), COLUMN_MM)}."
    yield (
        "As medidas são as do concreto, internas às fôrmas. Cada fôrma é locada pelos eixos x e y de um pilar: as "
        "tabelas dão o seu detalhe (F1, F2...), desenhado com x para a direita e y para cima. Nas peças giradas, o "
        "1º lado segue o ângulo da tabela."
    )
    if design.beams:
        yield (
            "Nas vigas, (x1, y1) e (x2, y2) são dois pontos do eixo, e o vão livre vai de face a face dos apoios, pelo "
            "eixo. Concretar as vigas junto com os apoios."
        )
    if any(beam.heads for beam in design.beams):
        yield "A cabeça de cada viga de equilíbrio é detalhada inteira; só a parte que sai do apoio leva fôrma própria."
    where = "; ".join(f"{cut.name}-{cut.name} em {cut.where}" for cut in cuts)
    piled = " C.A. é a cota de arrasamento; estacas tracejadas ficam fora do plano." * bool(design.piles)
    yield (
        f"Cortes: {where}. Mostram só o que o plano corta, com o terreno plano, no nível adotado no projeto; a faixa "
        f"preta é o lastro.{piled}"
    )
    made_of: dict[str, list[str]] = defaultdict(list)
    for kind, elements in formed_kinds(design).items():
        for material in sorted(set(map(materials, elements))):
            made_of[material].append(kind.lower())
    concretes = (f"{', '.join(kinds).capitalize()}: " * (len(made_of) > 1) + each for each, kinds in made_of.items())
    yield f"{' '.join(concretes)} Classe de agressividade {settings.concrete.exposure}."
    other = f"de {cm(settings.caps.blinding_m)} cm sob " * (settings.caps.blinding_m != blinding_m(design))
    beams = f" e {other}as vigas" * bool(design.beams)
    under = f"{cm(blinding_m(design))} cm sob {'as sapatas' if footed else 'os blocos'}{beams}"
    yield f"Lastro de concreto magro de {under}, abaixo do nível do fundo."
    if design.piles:
        yield "Antes de montar as fôrmas, arrasar as estacas na C.A. e conferir a sua posição: ver a locação."
    if design.footings:
        yield "Tensão admissível, liberação das cavas, escoramento e reaterro: ver as notas da locação."
    yield "Posicionar os arranques dos pilares antes de concretar: ver a armação."
    dug = "até o terreno" if footed else "sem o solo acima do topo dos blocos e das vigas"
    yield (
        "Quantidades líquidas, sem perdas: o concreto comum a duas peças conta uma só vez, e as fôrmas são só as "
        f"laterais. Escavação estimada em {decimal(EXCAVATION_FACTOR, 1)} vez o prisma de cada peça, {dug}."
    )
