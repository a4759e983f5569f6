"""What stands on the foundation: each column's section and loads, from the model, the load table or both."""

from dataclasses import dataclass

from shapely import Polygon

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Column
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.findings import Findings, listed
from bim_fundacoes.read.ifc.founded import ModelColumns
from bim_fundacoes.read.ifc.model_loads import columns_to_found, model_loads
from bim_fundacoes.read.ifc.opening import open_model
from bim_fundacoes.read.join import Joined, join
from bim_fundacoes.read.loads.combined import Combined, combine
from bim_fundacoes.read.loads.records import LoadTable
from bim_fundacoes.read.loads.table import read_load_table
from bim_fundacoes.read.project import Project, beside
from bim_fundacoes.read.tabled_columns import tabled_columns

_CRUSHING_MPA = 100.0  # no column carries this over its whole outline (project rule)


@dataclass(frozen=True)
class Structure:
    """`joined` are all the founded columns; `columns` are those that have their loads, which in a sound job is all."""

    joined: tuple[Joined, ...]
    columns: tuple[Column, ...]
    heaviest_kn: float
    survey: Survey | None

    @property
    def is_whole(self) -> bool:
        return len(self.columns) == len(self.joined)


def read_structure(parts: Project, highest_ground_m: float | None, found: Findings) -> Structure:
    """As much of it as can be read. A fault in one input does not hide those of the other."""
    model, table = _from_model(parts, highest_ground_m, found)
    loads: dict[str, Combined] = {}
    with found.carrying_on():
        if parts.loads and parts.loads.file:
            table = read_load_table(beside(parts.file, parts.loads.file), found, parts.loads)
        if parts.loads and table and table.sound:
            loads = combine(table, parts.loads, found)
    joined = _joined(parts, model, table, found)
    columns = tuple(_column(each, own) for each in joined if each.entry and (own := loads.get(each.entry.name)))
    _note_odd_loads(columns, found)
    heaviest_kn = max((load.n_kn for own in loads.values() for load in own.loads), default=0.0)
    return Structure(tuple(joined), columns, heaviest_kn, model.survey if model else None)


def _from_model(
    parts: Project, highest_ground_m: float | None, found: Findings
) -> tuple[ModelColumns | None, LoadTable | None]:
    """The file is parsed once, for its columns and its loads."""
    columns = table = None
    with found.carrying_on():
        if parts.model and parts.columns:
            opened = open_model(parts.model, found)
            columns = columns_to_found(opened, parts.model.name, parts.columns, highest_ground_m, found)
            if parts.loads and parts.loads.source and not parts.loads.file:
                table = model_loads(opened, columns, parts.columns.exclude, parts.loads, found)
    return columns, table


def _joined(parts: Project, model: ModelColumns | None, table: LoadTable | None, found: Findings) -> list[Joined]:
    if model and not all(each.outline_m for each in model.founded):
        return []
    if model and table and (table.sound or table.layout != "model"):
        return join(model, table, found)
    if model:
        return [Joined(each.mark or each.guid, each, None) for each in model.founded]
    with found.carrying_on():
        if table and not parts.names_model:
            return tabled_columns(table, parts.name, parts.soil.ground_level_m if parts.soil else None, found)
    return []


def _column(joined: Joined, own: Combined) -> Column:
    section = joined.section
    return Column(
        name=joined.name,
        guid=section.guid,
        x_m=section.x_m,
        y_m=section.y_m,
        base_m=section.base_m,
        outline_m=section.outline_m,
        loads=own.loads,
        design_loads=own.design_loads,
        permanent_kn=own.permanent_kn,
        frequent_loads=own.frequent_loads,
    )


def _note_odd_loads(columns: tuple[Column, ...], found: Findings) -> None:
    if idle := [column.name for column in columns if column.heaviest_kn <= 0]:
        found.warnings.append(message("columns_not_compressed", names=listed(idle)))
    if crushed := [
        column.name
        for column in columns
        if column.heaviest_kn > 1000 * _CRUSHING_MPA * Polygon(column.outline_m).convex_hull.area
    ]:
        found.warnings.append(message("columns_crushed", names=listed(crushed), mpa=_CRUSHING_MPA))
