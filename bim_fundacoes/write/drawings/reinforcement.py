"""armacao.dxf: the cages, caps, footings and beams, each sheet with the schedule of the details on it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.beam import beam_detail
from bim_fundacoes.write.drawings.cage import cage_detail
from bim_fundacoes.write.drawings.cap import cap_detail
from bim_fundacoes.write.drawings.footing import footing_detail
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.lettering import listed, natural_order
from bim_fundacoes.write.drawings.notes import reinforcement_notes
from bim_fundacoes.write.drawings.packing import Packing
from bim_fundacoes.write.drawings.paper import A0, A1, COLUMN_MM, Paper, paper_for
from bim_fundacoes.write.drawings.schedule import Detail, schedule, schedule_rows, summary
from bim_fundacoes.write.drawings.sheet import GAP_MM, Drawing, Page, column_mm, numbered, page_for, sheet_code
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import ROW_MM, paragraphs

_PREFIX, _SCALE = "ARM", 25
_SHEETS_ON_A1 = 4  # a job that would fill more goes on A0
_OPEN_SHEETS = 8  # a detail may fill a gap this far back


@dataclass
class _Batch:
    """The details that share a sheet, each with its kind, and the height that their schedule brings the column to."""

    paper: Paper
    packing: Packing
    column_mm: float
    details: list[tuple[str, Detail]] = field(default_factory=list)


def reinforcement_drawing(index: Index, axes: Axes) -> Drawing:
    design = index.design
    kinds = {
        "ESTACAS": [cage_detail(group, index) for group in index.cages],
        "BLOCOS": [cap_detail(group, index, axes) for group in index.cap_groups()],
        "SAPATAS": [footing_detail(group, index, axes) for group in index.footing_groups()],
        "VIGAS": [beam_detail(group, index) for group in index.beam_groups()],
    }
    details = [(kind, each) for kind, own in kinds.items() for each in sorted(own, key=lambda x: -x.sketch.box.height)]
    notes, whole = reinforcement_notes(design), summary("RESUMO GERAL DA OBRA", design.elements)
    # No sheet's summary is taller than the whole job's.
    batches = _batches(details, column_mm(design, [schedule([]), whole, notes]) + 2 * ROW_MM)
    pages = [(_page(design, batch, notes), _title(batch)) for batch in batches]
    if len(pages) > 1:
        for part in (whole, *_contents(batches)):
            if not pages[-1][0].add(part):
                pages.append((page_for(design, part, [notes], A1), "ARMAÇÃO - RESUMO GERAL E ÍNDICE"))
    elif not pages:
        nothing = paragraphs("SEM ARMAÇÃO", ["Nenhum elemento de fundação pôde ser projetado."], COLUMN_MM)
        pages.append((page_for(design, nothing, [notes], A1), "ARMAÇÃO DAS FUNDAÇÕES"))
    return Drawing("armacao.dxf", numbered(design, _PREFIX, [(page.trimmed(), title, _SCALE) for page, title in pages]))


def _batches(details: Sequence[tuple[str, Detail]], fixed_mm: float) -> list[_Batch]:
    """Each detail goes on the first open sheet with room for it and for its rows. A column starts at `fixed_mm`."""
    area_mm2 = sum(detail.sketch.box.width * detail.sketch.box.height for _, detail in details)
    usual = A1 if area_mm2 <= _SHEETS_ON_A1 * A1.room_mm[0] * A1.room_mm[1] else A0
    batches: list[_Batch] = []
    for kind, detail in details:
        box, rows_mm = detail.sketch.box, ROW_MM * sum(len(schedule_rows(part)) for part in detail.parts) / 2
        for batch in batches[-_OPEN_SHEETS:]:
            if batch.paper.holds(0, batch.column_mm + rows_mm) and batch.packing.add(detail.sketch):
                break
        else:
            paper = paper_for(box.width, max(box.height, fixed_mm + rows_mm), usual)
            batch = _Batch(paper, Packing(*paper.room_mm, gap_mm=GAP_MM), fixed_mm)
            batch.packing.add(detail.sketch)
            batches.append(batch)
        batch.details.append((kind, detail))
        batch.column_mm += rows_mm
    return batches


def _page(design: Design, batch: _Batch, notes: Sketch) -> Page:
    details = sorted((detail for _, detail in batch.details), key=lambda detail: natural_order(detail.title))
    parts = [part for detail in details for part in detail.parts]
    members = [member for part in parts for member in part.members]
    return page_for(
        design, batch.packing.sketch, [schedule(parts), summary("RESUMO DESTA FOLHA", members), notes], batch.paper
    )


def _title(batch: _Batch) -> str:
    *others, last = dict.fromkeys(kind for kind, _ in batch.details)
    return "ARMAÇÃO DE " + " E ".join(filter(None, (", ".join(others), last)))


def _contents(batches: Sequence[_Batch]) -> list[Sketch]:
    """Which sheet each element is on, in pieces that are easy to place."""
    lines = []
    for number, batch in enumerate(batches, 1):
        names = (name for _, detail in batch.details for name in detail.title.rpartition(" (")[0].split("="))
        lines.append(f"{sheet_code(_PREFIX, number)}: {listed(names)}")
    return [paragraphs("ÍNDICE DOS DETALHES", lines[at : at + 20], COLUMN_MM) for at in range(0, len(lines), 20)]
