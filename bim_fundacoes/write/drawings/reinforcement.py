"""armacao.dxf: the cages, caps, footings and beams, each sheet with the schedule of the details on it."""

from dataclasses import dataclass, field

from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.beam import beam_detail
from bim_fundacoes.write.drawings.cage import cage_detail
from bim_fundacoes.write.drawings.cap import cap_detail
from bim_fundacoes.write.drawings.footing import footing_detail
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.notes import reinforcement_notes
from bim_fundacoes.write.drawings.packing import Packing
from bim_fundacoes.write.drawings.schedule import Detail, schedule, schedule_rows, summary
from bim_fundacoes.write.drawings.sheet import A0, A1, Paper, Sheet, paper_for, side_by_side
from bim_fundacoes.write.drawings.sketch import Drawing
from bim_fundacoes.write.drawings.tables import ROW_MM, paragraphs

_FILE_SCALE = 25
_GAP_MM = 5.0
_SHEETS_ON_A1 = 4  # a job that would fill more goes on A0
_OPEN_SHEETS = 2  # a detail may fill a gap this far back, so that the names stay nearly in order


@dataclass
class _Page:
    paper: Paper
    packing: Packing
    column_mm: float
    details: list[Detail] = field(default_factory=list)


def reinforcement_drawing(index: Index, axes: Axes) -> Drawing:
    design = index.design
    details = [
        *(cage_detail(group, index) for group in index.cages),
        *(cap_detail(group, index, axes) for group in index.cap_groups()),
        *(footing_detail(group, index, axes) for group in index.footing_groups()),
        *(beam_detail(group, index) for group in index.beam_groups()),
    ]
    notes, whole = reinforcement_notes(design), summary("RESUMO GERAL DA OBRA", design.elements)
    # No sheet's summary is taller than the whole job's, which the first sheet also carries.
    fixed_mm = notes.box.height + schedule([]).box.height + 2 * ROW_MM + whole.box.height + 3 * _GAP_MM
    pages = _paginated(details, fixed_mm, whole.box.height + 2 * _GAP_MM)
    sheets: list[Sheet] = []
    for page in pages:
        members = [member for detail in page.details for member in detail.members]
        tables = [schedule(page.details), summary("RESUMO DESTA FOLHA", members)]
        first_of_many = len(pages) > 1 and not sheets
        sheets.append(Sheet(page.paper, page.packing.sketch, [*tables, whole] if first_of_many else tables, notes))
    if not sheets:
        nothing = paragraphs("SEM ARMAÇÃO", ["Nenhum elemento de fundação pôde ser projetado."], A1.room_mm[0])
        sheets.append(Sheet(paper_for(nothing.box, notes.box.height), nothing, [], notes))
    sketch, _ = side_by_side(design, sheets, title="ARMAÇÃO DAS FUNDAÇÕES", scales="INDICADAS")
    return Drawing(sketch, _FILE_SCALE)


def _paginated(details: list[Detail], fixed_mm: float, first_mm: float) -> list[_Page]:
    """Every sheet's column holds `fixed_mm` besides its schedule's rows, and the first `first_mm` more."""
    area_mm2 = sum(detail.sketch.box.width * detail.sketch.box.height for detail in details)
    least = A1 if area_mm2 <= _SHEETS_ON_A1 * A1.room_mm[0] * A1.room_mm[1] else A0
    pages: list[_Page] = []
    for detail in details:
        rows_mm = ROW_MM * sum(len(schedule_rows(part)) for part in detail.parts) / 2
        for page in pages[-_OPEN_SHEETS:]:
            if page.paper.holds(detail.sketch.box, page.column_mm + rows_mm) and page.packing.room_for(detail.sketch):
                break
        else:
            column_mm = fixed_mm + (0 if pages else first_mm)
            paper = paper_for(detail.sketch.box, column_mm + rows_mm, least)
            page = _Page(paper, Packing(*paper.room_mm, gap_mm=_GAP_MM), column_mm)
            pages.append(page)
        page.packing.add(detail.sketch)
        page.details += detail.parts
        page.column_mm += rows_mm
    return pages
