"""The chapters of the report, in order. One that has nothing to say of a design is left out."""

from collections.abc import Sequence

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.lettering import shortened
from bim_fundacoes.write.drawings.sheet import Drawing
from bim_fundacoes.write.drawings.title_block import PRELIMINARY
from bim_fundacoes.write.product import PRODUCT, version
from bim_fundacoes.write.report import (
    capacity,
    check_tables,
    choice,
    closing,
    examples,
    findings,
    ground,
    loads,
    methods,
    opening,
    pile_actions,
    revisions,
    schedules,
    settings,
    settlement,
)
from bim_fundacoes.write.report.blocks import Document
from bim_fundacoes.write.report.subject import Subject

_TITLE = "Memorial de cálculo das fundações"


def document_of(design: Design, drawings: Sequence[Drawing]) -> Document:
    subject, job = Subject(design), design.site.job
    blocks = [
        opening.first_page(subject),
        *opening.identification(design),
        *revisions.section(design),
        *findings.chapter(design),
        *methods.chapter(design),
        *ground.chapter(subject),
        *loads.chapter(subject),
        *choice.chapter(design),
        *capacity.chapter(subject),
        *schedules.chapter(subject),
        *examples.chapter(subject),
        *settlement.chapter(subject),
        *pile_actions.chapter(subject),
        *closing.quantities(subject),
        *closing.controls(design),
        *closing.drawing_list(drawings),
        *closing.signature(design),
        *settings.annex(design.site),
        *loads.annex(subject),
        *check_tables.annex(subject),
    ]
    return Document(
        title=_TITLE,
        project=shortened(design.site.name, 130),
        firm=job.firm,
        reference=" · ".join(shortened(each, 45) for each in ("Memorial de cálculo", job.code, job.revision) if each),
        program=f"{PRODUCT} {version()}",
        stamp=PRELIMINARY * design.preliminary,
        blocks=blocks,
    )
