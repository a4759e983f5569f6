"""The columns of a model that need a foundation, and why each of the others does not."""

from dataclasses import dataclass

import ifcopenshell
import ifcopenshell.util.element
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Outline
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.findings import Findings, listed, refusal
from bim_fundacoes.read.ifc.bearings import their_foundations
from bim_fundacoes.read.ifc.footprints import site_footprints
from bim_fundacoes.read.ifc.georeference import read_survey
from bim_fundacoes.read.ifc.grids import replace_grid_placements
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.marks import mark_of
from bim_fundacoes.read.ifc.opening import refusing_damage
from bim_fundacoes.read.ifc.sections import Section, measured, sections_of
from bim_fundacoes.read.ifc.sorting import Sorter


@dataclass(frozen=True)
class LeftOut:
    """An IfcColumn that gets no foundation."""

    mark: str
    guid: str
    reason: Message


@dataclass(frozen=True)
class Listed:
    """An IfcColumn as measured: the centroid, level and outline of its own foot, or None and () if it has no body.

    `name` is its mark, or else its IFC name. `reason` says why it is not founded.
    """

    guid: str
    name: str
    x_m: float | None
    y_m: float | None
    base_m: float | None
    outline_m: Outline
    reason: Message | None

    @property
    def founded(self) -> bool:
        return self.reason is None


@dataclass(frozen=True)
class ModelColumns:
    """Every IfcColumn of `file` is in `listing`, and is founded or left out.

    `footprints` are the site's outlines that hold the founded columns, largest first: candidates for the lot.
    """

    file: str
    founded: tuple[Section, ...]
    left_out: tuple[LeftOut, ...]
    listing: tuple[Listed, ...] = ()
    survey: Survey | None = None
    footprints: tuple[Outline, ...] = ()


def read_columns(
    model: ifcopenshell.file, file: str, rules: Columns, ground_level_m: float | None, found: Findings
) -> ModelColumns:
    """As `list_columns`, for a design: a model with nothing to found is refused."""
    columns = list_columns(model, file, rules, ground_level_m, found)
    if not columns.listing:
        raise refusal("ifc_no_columns", file=file)
    if not columns.founded:
        raise refusal("ifc_none_founded", file=file, count=len(columns.listing))
    return columns


def list_columns(
    model: ifcopenshell.file, file: str, rules: Columns, ground_level_m: float | None, found: Findings
) -> ModelColumns:
    """Founds the foot of each stack that starts near the lowest floor, or near the highest ground. There may be none.

    `model` comes from `open_model`, and `file` is its name in messages.
    """
    with refusing_damage(file):
        replace_grid_placements(model)
        _note_other_elements(model, file, found)
        sorter = Sorter(model, file, rules, found)
        marked = [(sorter.marks[piece.element.id()], piece) for piece in sorter.founded(ground_level_m)]
        sections, parts = sections_of(marked, file, sorter.label, found)
        for part, whole in parts.items():
            sorter.reasons[part.element.id()] = message("column_why_part", whole=sorter.label(whole))
        listing = tuple(_listed(sorter, element) for element in sorter.elements)
        footprints = site_footprints(model, [section.outline_m for section in sections])
    left_out = tuple(LeftOut(each.name, each.guid, each.reason) for each in listing if each.reason)
    places_m = [(section.x_m, section.y_m) for section in sections] or [(0.0, 0.0)]
    survey = read_survey(model, file, places_m[0], found)
    return ModelColumns(file, sections, left_out, listing, survey, footprints)


def _listed(sorter: Sorter, element: Entity) -> Listed:
    guid, name, reason = str(element.GlobalId), sorter.marks[element.id()], sorter.reasons.get(element.id())
    if (piece := sorter.meshed[element.id()]) is None or piece.foot.is_empty:
        return Listed(guid, name, None, None, None, (), reason)
    (x_m, y_m), outline_m = measured(piece.foot)
    return Listed(guid, name, x_m, y_m, piece.base_m, outline_m, reason)


def _note_other_elements(model: ifcopenshell.file, file: str, found: Findings) -> None:
    """Walls that would need foundations too, and foundations of others that are there already."""
    if walls := [wall for wall in model.by_type("IfcWall") if _bears(wall)]:
        names = listed(list(dict.fromkeys(mark_of(wall, None) or str(wall.GlobalId) for wall in walls)))
        found.not_checked.append(message("ifc_bearing_walls", file=file, count=len(walls), names=names))
    rafts = [slab for slab in model.by_type("IfcSlab") if slab.PredefinedType == "BASESLAB"]
    if count := len(their_foundations(model)) + len(rafts):
        found.warnings.append(message("ifc_has_foundations", file=file, count=count))


def _bears(wall: Entity) -> bool:
    """By its own word or its type's, or by its kind."""
    said = ifcopenshell.util.element.get_pset(wall, "Pset_WallCommon", "LoadBearing")
    return said is True or ifcopenshell.util.element.get_predefined_type(wall) in ("SHEAR", "RETAININGWALL")
