"""The columns of a job with no model: their places and sections are in the load table."""

import shapely

from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.read.findings import Findings, listed
from bim_fundacoes.read.ifc.sections import Section
from bim_fundacoes.read.join import Joined
from bim_fundacoes.read.loads.records import LoadTable
from bim_fundacoes.read.names import name_key, natural_order

_OVERLAP_M2 = 1e-4


def tabled_columns(table: LoadTable, job: str, ground_level_m: float | None, found: Findings) -> list[Joined]:
    """In the order of their names. A GlobalId depends on the job's name and the column's, and on nothing else."""
    if bare := [entry.name for entry in table.entries if not entry.section]:
        if not table.sound:
            return []
        code = "table_no_sections" if len(bare) == len(table.entries) else "table_some_sections"
        raise InputError(table.no_section or [message(code, file=table.file, names=listed(bare))])
    level_m = ground_level_m or 0.0
    joined, unlevelled = [], []
    for entry in sorted(table.entries, key=lambda entry: natural_order(entry.name)):
        if entry.section and entry.position_m:
            base_m, guid = entry.section.base_m, stable_guid("column", job, name_key(entry.name))
            unlevelled += [entry.name] if base_m is None else []
            at_m = (*entry.position_m, level_m if base_m is None else base_m)
            joined.append(Joined(entry.name, Section(entry.name, guid, *at_m, entry.section.outline_m), entry))
    found.problems += [*table.no_section, *_overlaps(joined, table.file)]
    if table.layout == "eberick_drawing":
        found.warnings.append(message("loads_sides_unconfirmed", file=table.file))
    if len(unlevelled) == len(joined):
        found.warnings.append(message("table_base_assumed", file=table.file, level_m=level_m))
    elif unlevelled and not table.no_section:
        found.problems.append(message("table_some_levels", file=table.file, names=listed(unlevelled)))
    return joined


def _overlaps(joined: list[Joined], file: str) -> list[Message]:
    """Columns may touch, as at a joint, but a row copied with its coordinates puts two in one place."""
    shapes = [shapely.Polygon(each.section.outline_m) for each in joined]
    pairs = [
        f"{joined[one].name} / {joined[other].name}"
        for one, other in sorted(shapely.STRtree(shapes).query(shapes, predicate="intersects").T.tolist())
        if one < other and shapes[one].intersection(shapes[other]).area > _OVERLAP_M2
    ]
    return [message("table_columns_overlap", file=file, pairs=listed(pairs))] if pairs else []
