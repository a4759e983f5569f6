"""armacao.dxf: the cages, caps, footings and beams, each sheet with the schedule of the details on it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from bim_fundacoes.model.design import Design
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.beam import beam_detail
from bim_fundacoes.write.drawings.cage import cage_detail
from bim_fundacoes.write.drawings.cap import cap_detail
from bim_fundacoes.write.drawings.clouds import ROW_SIGN, clouded_detail
from bim_fundacoes.write.drawings.footing import footing_detail
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.lettering import listed, natural_order
from bim_fundacoes.write.drawings.notes import reinforcement_notes
from bim_fundacoes.write.drawings.paper import A0, A1, COLUMN_MM
from bim_fundacoes.write.drawings.schedule import Detail, schedule, schedule_rows, summary
from bim_fundacoes.write.drawings.sheet import Drawing, Page, numbered, page_for, sheet_code
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import ROW_MM, paragraphs

_PREFIX, _SCALE = "ARM", 25
_SHEETS_ON_A1 = 4  # a job that would fill more goes on A0
_OPEN_SHEETS = 20  # a detail may fill a gap this far back
_LIKE_MM = 20.0
_SPLIT_MM = 3 * ROW_MM  # what parting a schedule in two halves may add to it


@dataclass
class _Batch:
    """The details that share a page, each with its kind."""

    page: Page
    details: list[tuple[str, Detail]] = field(default_factory=list)


def reinforcement_drawing(index: Index, axes: Axes) -> Drawing:
    design = index.design
    kinds = {
        "ESTACAS": [cage_detail(group, index) for group in index.cages],
        "BLOCOS": [cap_detail(group, index, axes) for group in index.cap_groups()],
        "SAPATAS": [footing_detail(group, index, axes) for group in index.footing_groups()],
        "VIGAS": [beam_detail(group, index) for group in index.beam_groups()],
    }
    details = [
        (kind, _clouded(design, each))
        for kind, own in kinds.items()
        for each in (own if kind == "ESTACAS" else sorted(own, key=_tallest_first))
    ]
    notes, whole = reinforcement_notes(design), summary("RESUMO GERAL DA OBRA", design.elements)
    # No sheet's summary is taller than the whole job's.
    batches = _batches(design, details, [schedule([]), whole, notes])
    for batch in batches:
        batch.page.column = [*_tables(batch), notes]
    pages = [(batch.page, _title(batch)) for batch in batches]
    if len(pages) > 1:
        for part in (whole, *_contents(batches)):
            if not any(page.add(part) for page, _ in pages[len(batches) - 1 :]):
                pages.append((page_for(design, part, [notes], A1), "ARMAÇÃO - RESUMO GERAL E ÍNDICE"))
    elif not pages:
        nothing = paragraphs("SEM ARMAÇÃO", ["Nenhum elemento de fundação pôde ser projetado."], COLUMN_MM)
        pages.append((page_for(design, nothing, [notes], A1), "ARMAÇÃO DAS FUNDAÇÕES"))
    return Drawing("armacao.dxf", numbered(design, _PREFIX, [(page.trimmed(), title, _SCALE) for page, title in pages]))


def _tallest_first(detail: Detail) -> float:
    """Details of about one height keep the order of their names."""
    return -(detail.sketch.box.height // _LIKE_MM)


def _clouded(design: Design, detail: Detail) -> Detail:
    names = {member.name for part in detail.parts for member in part.members}
    sketch = clouded_detail(detail.sketch, names, design.revisions[-1])
    return detail if sketch is detail.sketch else replace(detail, sketch=sketch, title=f"{detail.title} {ROW_SIGN}")


def _batches(design: Design, details: Sequence[tuple[str, Detail]], column: Sequence[Sketch]) -> list[_Batch]:
    """Each detail goes on the first open sheet with room for it, and for its rows on top of an empty `column`."""
    area_mm2 = sum(detail.sketch.box.width * detail.sketch.box.height for _, detail in details)
    usual = A1 if area_mm2 <= _SHEETS_ON_A1 * A1.room_mm[0] * A1.room_mm[1] else A0
    batches: list[_Batch] = []
    for kind, detail in details:
        rows_mm = ROW_MM * sum(len(schedule_rows(part)) for part in detail.parts) / 2
        batch = next((each for each in batches[-_OPEN_SHEETS:] if each.page.add(detail.sketch, rows_mm)), None)
        if not batch:
            batches.append(batch := _Batch(page_for(design, detail.sketch, column, usual, rows_mm + _SPLIT_MM)))
        batch.details.append((kind, detail))
    return batches


def _tables(batch: _Batch) -> list[Sketch]:
    details = sorted((detail for _, detail in batch.details), key=lambda detail: natural_order(detail.title))
    parts = [part for detail in details for part in detail.parts]
    return [schedule(parts), summary("RESUMO DESTA FOLHA", [member for part in parts for member in part.members])]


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
