"""The sheets of the survey (como construído): the plan of the offsets, its tables and its notes."""

from collections.abc import Iterator
from dataclasses import replace

from bim_fundacoes.methods.loads.tolerances import OFFSET_SHARE, OUT_OF_PLUMB, OVERLOAD_SHARE
from bim_fundacoes.model.as_built import AsBuilt
from bim_fundacoes.model.review import Review
from bim_fundacoes.write.drawings.as_built.plan import (
    ARROW_MM_PER_M,
    LONGEST_ARROW_MM,
    offsets_legend,
    offsets_plan,
)
from bim_fundacoes.write.drawings.as_built.tables import survey_tables, verdict_summary
from bim_fundacoes.write.drawings.axes import Axes, site_axes
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.lettering import cm
from bim_fundacoes.write.drawings.notes import notes
from bim_fundacoes.write.drawings.pens import PENS, Pen
from bim_fundacoes.write.drawings.plan_parts import MOST_PARTS, plan_parts
from bim_fundacoes.write.drawings.plan_set import PlanSet, plan_drawing
from bim_fundacoes.write.drawings.sheet import Drawing
from bim_fundacoes.write.drawings.sketch import Layer
from bim_fundacoes.write.phrases import grouped, merged

_PENS = PENS | {Layer.BEAM: Pen(3, 0.13), Layer.CAP: Pen(3, 0.25), Layer.COLUMN: Pen(5, 0.18)}


def as_built_drawing(built: AsBuilt, review: Review) -> Drawing:
    """It is stamped preliminary while any cap has a failure, accepted or not."""
    failures = (*review.failures, *(check for cap in built.caps for check in cap.failures))
    design = replace(built.design, checks=tuple(dict.fromkeys(failures)))
    index, axes = Index(design), site_axes(design)
    parts = plan_parts(design, axes, MOST_PARTS)
    layer = Layer.PILE_AGAIN if parts[0].name or parts[0].frame.angle_rad else Layer.PILE
    content = PlanSet(
        file="desvios.dxf",
        prefix="DES",
        title="ESTACAS COMO EXECUTADAS",
        rest="TABELAS",
        plans=[offsets_plan(built, index, axes, part, layer) for part in parts],
        legend=offsets_legend(index),
        notes=notes(replace(design, checks=()), _notes(review, axes)),
        summaries=[verdict_summary(built)],
        tables=survey_tables(built, review, axes),
    )
    return replace(plan_drawing(design, content), pens=_PENS)


def _notes(review: Review, axes: Axes) -> Iterator[str]:
    yield f"Levantamento comparado com as estacas de {review.model.name}."
    yield f"dx e dy: da posição projetada à executada, nos eixos da locação, com origem no {axes.landmark}."
    yield (
        f"As estacas estão em escala. As setas são exageradas: {ARROW_MM_PER_M / 100:g} mm no papel para cada 1 cm de "
        f"desvio, até {cm(LONGEST_ARROW_MM / ARROW_MM_PER_M)} cm."
    )
    yield (
        f"Tolerâncias (NBR 6122:2019, 8.5): desvio de {100 * OFFSET_SHARE:g} % do diâmetro e desaprumo de "
        f"1/{1 / OUT_OF_PLUMB:g}. Com desvio maior, o bloco é recalculado; só em grupos não alinhados se aceita até "
        f"{100 * OVERLOAD_SHARE:g} % acima da carga admissível."
    )
    yield "N: reação em serviço. Padm: carga admissível, sem majoração para o vento."
    yield "ACEITO e ACEITO APÓS RECÁLCULO: valem a fôrma e a armadura do projeto, com as barras sobre as estacas."
    yield "ALTERAR ARMADURA: as estacas servem, mas o bloco ou as suas vigas têm de ser detalhados de novo."
    yield "REJEITADO: só armadura não resolve. Não executar o bloco antes da solução do responsável técnico."
    yield "Para cada viga vale o pior dos pareceres dos seus dois blocos."
    own = (each for each in review.not_checked if each.code.startswith("as_built_"))
    for alike in grouped(own, lambda each: each.code):
        yield f"NÃO VERIFICADO - {merged(alike, 'pt')}"
