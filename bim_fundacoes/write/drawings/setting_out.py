"""locacao.dxf: the plan at the model's coordinates, then its tables and the details of the pile groups."""

from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.footing_tables import footing_summary
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.legend import legend
from bim_fundacoes.write.drawings.notes import setting_out_notes
from bim_fundacoes.write.drawings.packing import Packing, stacked
from bim_fundacoes.write.drawings.pile_groups import pile_group_details
from bim_fundacoes.write.drawings.pile_tables import pile_summary
from bim_fundacoes.write.drawings.plan import site_plan
from bim_fundacoes.write.drawings.sheet import A1, Sheet, paper_for, side_by_side
from bim_fundacoes.write.drawings.site_tables import site_tables
from bim_fundacoes.write.drawings.sketch import Drawing
from bim_fundacoes.write.footing_body import on_footings

_GAP_MM = 5.0


def setting_out_drawing(index: Index, axes: Axes) -> Drawing:
    design = index.design
    plan, notes = site_plan(index, axes), setting_out_notes(design, axes)
    summaries = [pile_summary(design)] if design.piles else [footing_summary(design)] if design.footings else []
    column = [stacked([*summaries, legend(design)], 10)]
    column_mm = column[0].box.height + notes.box.height + _GAP_MM
    papers = [paper_for(plan.box, column_mm)]
    pages = [Packing(*papers[0].room_mm, gap_mm=_GAP_MM)]
    plan_x, plan_y = pages[0].add(plan)
    for parts in (site_tables(index, axes, A1.room_mm[1]), pile_group_details(index, axes)):
        start = 0  # each kind keeps its order from sheet to sheet
        for part in parts:
            start = next((at for at in range(start, len(pages)) if pages[at].room_for(part)), len(pages))
            if start == len(pages):
                papers.append(paper_for(part.box, column_mm, papers[0]))
                pages.append(Packing(*papers[-1].room_mm, gap_mm=_GAP_MM))
            pages[start].add(part)
    sheets = [
        Sheet(paper, page.sketch, column if page is pages[0] else [], notes)
        for paper, page in zip(papers, pages, strict=True)
    ]
    title = "LOCAÇÃO DAS SAPATAS" if on_footings(design) else "LOCAÇÃO DAS ESTACAS"
    sketch, (x, y) = side_by_side(design, sheets, title=title, scales="INDICADAS")
    origin_m = (axes.frame.x_m - (x + plan_x) / plan.mm_per_m, axes.frame.y_m - (y + plan_y) / plan.mm_per_m)
    return Drawing(sketch, plan.scale, origin_m)
