"""Leaving out, step by step, the IfcColumn elements that need no foundation."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence

import ifcopenshell

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.findings import Findings, listed, quoted
from bim_fundacoes.read.ifc.bearings import LEAST_STOREY_M, on_beams, on_footings
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.marks import has_property, looks_like_mark, mark_of
from bim_fundacoes.read.ifc.pieces import Mesher, Piece
from bim_fundacoes.read.ifc.stacks import is_absurd, is_lying, is_plate, supports
from bim_fundacoes.read.names import name_key

_ONE_STACK_M = 1.0  # between the pieces of a column, in plan


class Sorter:
    """`marks`, `meshed` and `reasons` are by entity number. An element with a reason is not founded."""

    def __init__(self, model: ifcopenshell.file, file: str, rules: Columns, found: Findings) -> None:
        self.elements = sorted(model.by_type("IfcColumn"), key=lambda element: element.id())
        self._model, self._file, self._rules, self._found = model, file, rules, found
        mesher = Mesher()
        self.marks = {element.id(): mark_of(element, rules.mark_property) for element in self.elements}
        self.meshed = {element.id(): mesher.piece(element) for element in self.elements}
        self.reasons: dict[int, Message] = {}
        self._shared = _shared_marks((self.marks[number], piece) for number, piece in self.meshed.items() if piece)
        if (name := rules.mark_property) and not any(has_property(element, name) for element in self.elements):
            found.problems.append(message("ifc_no_mark_property", file=file, name=quoted(name)))
        self._excluded = set().union(*self._named("exclude", rules.exclude).values())
        self._included: set[int] = set()
        for name, numbers in self._named("include", rules.include).items():
            if numbers <= self._excluded:
                found.problems.append(message("ifc_included_and_excluded", name=quoted(name)))
            self._included |= numbers - self._excluded

    def founded(self, ground_level_m: float | None) -> list[Piece]:
        """The foot of each stack that reaches the ground, in the order of the file."""
        bottoms = self._bottoms(self._pieces())
        return self._on_ground(bottoms, ground_level_m) if bottoms else []

    def label(self, piece: Piece) -> str:
        """Its name in a message: its mark, unless it has none of its own."""
        mark = self.marks[piece.element.id()]
        return mark if looks_like_mark(mark) and name_key(mark) not in self._shared else piece.guid

    def _named(self, key: str, names: Sequence[str]) -> dict[str, set[int]]:
        """The elements that each name is the GlobalId or the mark of."""
        by_guid, by_mark = defaultdict(set), defaultdict(set)
        for element in self.elements if names else ():
            by_guid[str(element.GlobalId)].add(element.id())
            by_mark[name_key(self.marks[element.id()])].add(element.id())
        named = {name: by_guid[name.strip()] or by_mark[name_key(name)] for name in names}
        self._found.problems += [
            message(f"ifc_{key}_unknown", file=self._file, name=quoted(name)) for name in names if not named[name]
        ]
        return {name: numbers for name, numbers in named.items() if numbers}

    def _pieces(self) -> list[Piece]:
        """The elements that are not excluded and have the body of a column."""
        pieces, plates, absurd = [], [], []
        for element in self.elements:
            number, guid = element.id(), str(element.GlobalId)
            if number in self._excluded:
                self.reasons[number] = message("column_why_excluded")
            elif (piece := self.meshed[number]) is None:
                self._found.problems.append(message("ifc_no_body", self.marks[number], file=self._file, guid=guid))
                self.reasons[number] = message("column_why_no_body")
            elif is_absurd(piece):
                absurd.append(piece)
            elif piece.foot.area == 0 or (is_plate(piece) and number not in self._included):
                plates.append(piece)
            else:
                pieces.append(piece)
        self._found.problems += self._left_out(absurd, "ifc_absurd", "column_why_size")
        self._found.warnings += self._left_out(plates, "ifc_plates", "column_why_shape")
        return pieces

    def _bottoms(self, pieces: Sequence[Piece]) -> list[Piece]:
        """The lowest piece of each stack. One with no mark takes that of the first piece above it that has one."""
        under = supports(pieces)
        stacks: dict[Piece, list[Piece]] = defaultdict(list)
        bottom_of: dict[Piece, Piece] = {}
        for piece in sorted(pieces, key=lambda each: each.base_m):
            bottom = bottom_of[piece] = bottom_of[under[piece]] if piece in under else piece
            stacks[bottom].append(piece)
        for bottom, stack in stacks.items():
            marks = [self.marks[piece.element.id()] for piece in stack]
            mark = self.marks[bottom.element.id()] = next(filter(looks_like_mark, marks), marks[0])
            stacked = message("column_why_stacked", below=self.label(bottom))
            self.reasons |= {piece.element.id(): stacked for piece in stack[1:]}
            for piece, own in zip(stack, marks, strict=True):
                if piece.element.id() in self._included:
                    self._included.add(bottom.element.id())
                    if looks_like_mark(own) and name_key(own) != name_key(mark):
                        self._found.problems.append(message("ifc_included_stacked", own, below=mark))
        lying = [
            bottom
            for bottom, stack in stacks.items()
            if bottom.element.id() not in self._included and is_lying(bottom, max(each.top_m for each in stack))
        ]
        self._found.warnings += self._left_out(lying, "ifc_lying", "column_why_shape")
        return self._remaining(pieces)

    def _on_ground(self, bottoms: Sequence[Piece], ground_level_m: float | None) -> list[Piece]:
        """Without those that stand on a beam or a slab (pilares que nascem), by their level or by what is drawn."""
        datum_m = _lowest_floor_m([piece.base_m for piece in bottoms])
        if ground_level_m is not None:
            datum_m = max(datum_m, ground_level_m)
        highest_m = round(datum_m + self._rules.level_band_m, 6)
        free = [piece for piece in bottoms if piece.element.id() not in self._included]
        high = [piece for piece in free if piece.base_m > highest_m]
        footed = set(on_footings(self._model, high))
        if high := [piece for piece in high if piece not in footed]:
            for piece in high:
                self.reasons[piece.element.id()] = message("column_why_high", base_m=piece.base_m, highest_m=highest_m)
            names = listed([self.label(piece) for piece in high])
            self._found.warnings.append(message("ifc_columns_high", names=names, highest_m=highest_m))
        carried = on_beams(self._model, bottoms, [piece for piece in free if piece.base_m <= highest_m])
        self._found.warnings += self._left_out(carried, "ifc_on_beams", "column_why_on_beam")
        return self._remaining(bottoms)

    def _remaining(self, pieces: Sequence[Piece]) -> list[Piece]:
        return [piece for piece in pieces if piece.element.id() not in self.reasons]

    def _left_out(self, pieces: Sequence[Piece], code: str, why: str) -> list[Message]:
        """Gives each its reason, and returns the one message about them all, if there are any."""
        self.reasons |= {piece.element.id(): message(why) for piece in pieces}
        return [message(code, file=self._file, names=listed(list(map(self.label, pieces))))] if pieces else []


def _shared_marks(marked: Iterable[tuple[str, Piece]]) -> set[str]:
    """The keys of those found in more than one place, as the name of a steel section is."""
    places: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for mark, piece in marked:
        places[name_key(mark)].append(piece.foot.bounds[:2])
    return {
        key for key, (first, *others) in places.items() if any(math.dist(first, at) > _ONE_STACK_M for at in others)
    }


def _lowest_floor_m(bases_m: Sequence[float]) -> float:
    """The lowest base; or the median one, where the others are too little below it to be a storey: a lift pit."""
    median_m = statistics.median_high(bases_m)
    return median_m if median_m - min(bases_m) < LEAST_STOREY_M else min(bases_m)
