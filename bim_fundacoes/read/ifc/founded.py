"""The columns of a model that need a foundation, and why each of the others does not."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import ifcopenshell
import ifcopenshell.util.element
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.guid import OUR_SET
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Outline
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.ifc.grids import replace_grid_placements
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.marks import has_property, looks_like_mark, mark_of
from bim_fundacoes.read.ifc.pieces import Mesher, Piece
from bim_fundacoes.read.ifc.sections import Section, measured, sections_of
from bim_fundacoes.read.ifc.stacks import is_lying, is_plate, supports
from bim_fundacoes.read.names import name_key

_LEAST_STOREY_M = 2.5  # project rule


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
    """Every IfcColumn of `file` is in `listing`, and is a part of a founded section or is left out.

    `footprints` are the outlines of the model's site, largest first: candidates for the lot, never taken as it.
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
    elements = sorted(model.by_type("IfcColumn"), key=lambda element: element.id())
    try:
        replace_grid_placements(model)
        sorter = _Sorter(file, elements, rules, found)
        pieces = sorter.pieces(elements)
        _note_other_elements(model, file, found)
    except (AttributeError, TypeError, RuntimeError) as error:  # the parser accepts attributes of any type
        raise refusal("ifc_damaged", file=file, reason=quoted(str(error))) from error
    sections: tuple[Section, ...] = ()
    if bottoms := sorter.bottoms(pieces):
        founded = sorter.near_ground(bottoms, ground_level_m)
        sections = sections_of([(sorter.marks[piece.element.id()], piece) for piece in founded], file, found)
    return ModelColumns(file, sections, tuple(sorter.left_out), tuple(map(sorter.listed, elements)))


class _Sorter:
    """Leaves out, step by step, what needs no foundation."""

    def __init__(self, file: str, elements: Sequence[Entity], rules: Columns, found: Findings) -> None:
        self.file, self.rules, self.found = file, rules, found
        self.marks = {element.id(): mark_of(element, rules.mark_property) for element in elements}
        self.left_out: list[LeftOut] = []
        self.reasons: dict[int, Message] = {}
        mesher = Mesher()
        self.meshed = {element.id(): mesher.piece(element) for element in elements}
        if (name := rules.mark_property) and not any(has_property(element, name) for element in elements):
            found.problems.append(message("ifc_no_mark_property", file=file, name=quoted(name)))

    def pieces(self, elements: Sequence[Entity]) -> list[Piece]:
        """The elements that are not excluded and have the body of a column."""
        pieces, plates = [], []
        unused = dict.fromkeys(self.rules.exclude)
        excluded = {name: name_key(name) for name in self.rules.exclude}
        for element in elements:
            mark = self.marks[element.id()]
            if names := [name for name, key in excluded.items() if name == element.GlobalId or key == name_key(mark)]:
                unused = {name: None for name in unused if name not in names}
                self._leave_out(element, message("column_why_excluded"))
            elif (piece := self.meshed[element.id()]) is None:
                self.found.problems.append(message("ifc_no_body", mark, file=self.file, guid=str(element.GlobalId)))
                self._leave_out(element, message("column_why_no_body"))
            elif is_plate(piece):
                plates.append(piece)
            else:
                pieces.append(piece)
        self.found.problems += [message("ifc_exclude_unknown", file=self.file, name=quoted(name)) for name in unused]
        self._report(plates, "ifc_plates", message("column_why_shape"))
        return pieces

    def bottoms(self, pieces: Sequence[Piece]) -> list[Piece]:
        """The lowest piece of each stack. One with no mark takes that of the first piece above it that has one."""
        under = supports(pieces)
        stacks: dict[Piece, list[Piece]] = defaultdict(list)
        bottom_of: dict[Piece, Piece] = {}
        for piece in sorted(pieces, key=lambda each: each.base_m):
            bottom = bottom_of[piece] = bottom_of[under[piece]] if piece in under else piece
            stacks[bottom].append(piece)
            if bottom is not piece:
                self._leave_out(piece.element, message("column_why_stacked", below=self._label(bottom)))
        for bottom, stack in stacks.items():
            marks = [self.marks[piece.element.id()] for piece in stack]
            self.marks[bottom.element.id()] = next(filter(looks_like_mark, marks), marks[0])
        lying = [bottom for bottom, stack in stacks.items() if is_lying(bottom, max(each.top_m for each in stack))]
        self._report(lying, "ifc_lying", message("column_why_shape"))
        return [piece for piece in pieces if piece in stacks and piece not in lying]

    def near_ground(self, bottoms: Sequence[Piece], ground_level_m: float | None) -> list[Piece]:
        """Those within the level band. The others stand on a beam or a slab (pilares que nascem)."""
        datum_m = _lowest_floor_m([piece.base_m for piece in bottoms])
        if ground_level_m is not None:
            datum_m = max(datum_m, ground_level_m)
        highest_m = round(datum_m + self.rules.level_band_m, 6)
        high = [piece for piece in bottoms if piece.base_m > highest_m]
        for piece in high:
            self._leave_out(piece.element, message("column_why_high", base_m=piece.base_m, highest_m=highest_m))
        if high:
            names = listed([self._label(piece) for piece in high])
            self.found.warnings.append(message("ifc_columns_high", names=names, highest_m=highest_m))
        return [piece for piece in bottoms if piece.base_m <= highest_m]

    def listed(self, element: Entity) -> Listed:
        guid, name, reason = str(element.GlobalId), self.marks[element.id()], self.reasons.get(element.id())
        if (piece := self.meshed[element.id()]) is None or piece.foot.is_empty:
            return Listed(guid, name, None, None, None, (), reason)
        (x_m, y_m), outline_m = measured(piece.foot)
        return Listed(guid, name, x_m, y_m, piece.base_m, outline_m, reason)

    def _label(self, piece: Piece) -> str:
        mark = self.marks[piece.element.id()]
        return mark if looks_like_mark(mark) else piece.guid

    def _leave_out(self, element: Entity, reason: Message) -> None:
        self.reasons[element.id()] = reason
        self.left_out.append(LeftOut(self.marks[element.id()], str(element.GlobalId), reason))

    def _report(self, pieces: Sequence[Piece], code: str, reason: Message) -> None:
        for piece in pieces:
            self._leave_out(piece.element, reason)
        if pieces:
            self.found.warnings.append(message(code, file=self.file, names=listed(list(map(self._label, pieces)))))


def _lowest_floor_m(bases_m: Sequence[float]) -> float:
    """The lowest base; or the median one, where the others are too little below it to be a storey: a lift pit."""
    median_m = statistics.median_high(bases_m)
    return median_m if median_m - min(bases_m) < _LEAST_STOREY_M else min(bases_m)


def _note_other_elements(model: ifcopenshell.file, file: str, found: Findings) -> None:
    """Walls that would need foundations too, and foundations of others that are there already."""
    bearing = [
        wall
        for wall in model.by_type("IfcWall")
        if ifcopenshell.util.element.get_pset(wall, "Pset_WallCommon", "LoadBearing")
    ]
    if bearing:
        found.not_checked.append(message("ifc_bearing_walls", file=file, count=len(bearing)))
    foundations = [*model.by_type("IfcPile"), *model.by_type("IfcFooting")]
    if count := sum(not ifcopenshell.util.element.get_pset(each, OUR_SET) for each in foundations):
        found.warnings.append(message("ifc_has_foundations", file=file, count=count))
