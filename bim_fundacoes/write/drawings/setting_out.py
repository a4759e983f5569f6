"""locacao.dxf: the setting-out plan, its tables and the details of the pile groups."""

from dataclasses import replace

from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.footing_tables import footing_summary
from bim_fundacoes.write.drawings.groups import Index
from bim_fundacoes.write.drawings.legend import setting_out_legend
from bim_fundacoes.write.drawings.notes import setting_out_notes
from bim_fundacoes.write.drawings.pens import PENS, Pen
from bim_fundacoes.write.drawings.pile_groups import pile_group_detail, pile_groups
from bim_fundacoes.write.drawings.pile_tables import pile_summary
from bim_fundacoes.write.drawings.plan import general_plan, site_plan
from bim_fundacoes.write.drawings.plan_parts import MOST_PARTS, general_part, plan_parts
from bim_fundacoes.write.drawings.plan_set import TABLE_MM, PlanSet, plan_drawing
from bim_fundacoes.write.drawings.sheet import Drawing
from bim_fundacoes.write.drawings.site_tables import site_tables
from bim_fundacoes.write.drawings.sketch import Layer
from bim_fundacoes.write.footing_body import on_footings

_PENS = PENS | {Layer.BEAM: Pen(3, 0.13, "DASHED")}
_PILE_PENS = _PENS | {Layer.CAP: Pen(3, 0.25, "DASHED"), Layer.COLUMN: Pen(5, 0.18)}  # so that the piles stand out


def setting_out_drawing(index: Index, axes: Axes) -> Drawing:
    """One plan lies at the model's coordinates: the crew's, or a general one where that is turned or split."""
    design = index.design
    parts, groups = plan_parts(design, axes, MOST_PARTS), pile_groups(index, axes)
    moved = bool(parts[0].name or parts[0].frame.angle_rad)
    details = {pile_group_detail(group, index, axes): group.name for group in groups}
    content = PlanSet(
        file="locacao.dxf",
        prefix="LOC",
        title="LOCAÇÃO DAS SAPATAS" if on_footings(design) else "LOCAÇÃO DAS ESTACAS",
        rest="DETALHES",
        plans=[site_plan(index, axes, part, Layer.PILE_AGAIN if moved else Layer.PILE) for part in parts],
        legend=setting_out_legend(design),
        notes=setting_out_notes(design, axes),
        summaries=[pile_summary(design)] if design.piles else [footing_summary(design)] if design.footings else [],
        tables=site_tables(index, axes, groups, TABLE_MM),
        details=list(details),
        codes=details,
        general=general_plan(index, axes, general_part(axes), parts) if moved else None,
    )
    return replace(plan_drawing(design, content), pens=_PILE_PENS if design.piles else _PENS)
