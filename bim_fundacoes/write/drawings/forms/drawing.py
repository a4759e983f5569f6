"""The formwork drawing (fôrmas da fundação): its plan, sections, details and tables."""

from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.forms.cuts import cuts_of
from bim_fundacoes.write.drawings.forms.details import mould_detail
from bim_fundacoes.write.drawings.forms.moulds import mould_groups, moulds_of
from bim_fundacoes.write.drawings.forms.notes import formwork_legend, formwork_notes
from bim_fundacoes.write.drawings.forms.plan import formwork_plan
from bim_fundacoes.write.drawings.forms.sections import section_views
from bim_fundacoes.write.drawings.forms.tables import element_tables, quantity_summary
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.plan_parts import MOST_PARTS, plan_parts
from bim_fundacoes.write.drawings.plan_set import TABLE_MM, PlanSet, plan_drawing
from bim_fundacoes.write.drawings.sheet import Drawing


def formwork_drawing(index: Index, axes: Axes) -> Drawing:
    """It is split and turned as the setting-out plan is."""
    design = index.design
    parts, moulds, cuts = plan_parts(design, axes, MOST_PARTS), moulds_of(index, axes), cuts_of(design, axes)
    groups = mould_groups(moulds)
    sections = [view for cut in cuts for view in section_views(cut, index, axes)]
    details = {mould_detail(group, index, axes): group.name for group in groups}
    content = PlanSet(
        file="formas.dxf",
        prefix="FOR",
        title="FÔRMAS DA FUNDAÇÃO",
        rest="CORTES E DETALHES",
        plans=[formwork_plan(index, axes, part, moulds, cuts) for part in parts],
        legend=formwork_legend(design),
        notes=formwork_notes(design, axes, cuts),
        summaries=quantity_summary(design),
        tables=element_tables(index, axes, groups, TABLE_MM),
        details=[*sections, *details],
        codes=details,
    )
    return plan_drawing(design, content)
