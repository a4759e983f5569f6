"""One borehole's columns under a header: from a line of the sheet to a row of its log."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.read.cells import Line, Sheet, is_blank
from bim_fundacoes.read.findings import quoted, refusal
from bim_fundacoes.read.spt.counts import is_count
from bim_fundacoes.read.spt.draft import LayerRow, LogRow, Said
from bim_fundacoes.read.spt.header import Column, Header
from bim_fundacoes.read.spt.headings import FACTS, INCREMENTS, KEYS, PENETRATIONS
from bim_fundacoes.read.spt.layers import describes

_BLOWS = ("blows", "increments")
_MAY_REPEAT = (*_BLOWS, "driven", "water_depth_m", "core")
_MAY_BE_A_BOREHOLE = re.compile(r"(?i)(?:n?[ _-]?spt)?[ _-]?[123]")
_NUMBER_LIKE = re.compile(r"(?:\[\w+\] ?)?[-+−]?[.,]?\d(?!.*[^\W\d]{3})")


class View:
    """`owner` is None where the header does not say whose the rows are."""

    def __init__(
        self, sheet: Sheet, header: Header, owner: str | None, columns: Sequence[Column], body: Sequence[Line]
    ):
        self.sheet, self.owner, self.columns, self.kind = sheet, owner, columns, header.kind
        self.shared = len(header.views()) > 1
        self.places: dict[str, list[int]] = defaultdict(list)
        at = sheet.at(sheet.rows[header.stop - 1].number)
        for column in columns:
            self._add(column, at)
        tests = [line for line in body if self._has_depth(line)]
        self._spread(header, at, tests)
        self._settle(at, tests)

    def _add(self, column: Column, at: Message) -> None:
        field = column.field or ""
        if self.places[field] and field not in _MAY_REPEAT:
            first = next(quoted(each.heading) for each in self.columns if each.field == field)
            if field == "n_spt":
                raise refusal("spt_which_count", at=at, heading=first)
            raise refusal("table_heading_twice", file=self.sheet.file, first=first, second=quoted(column.heading))
        self.places[field].append(column.place)

    def _spread(self, header: Header, at: Message, tests: Sequence[Line]) -> None:
        """One heading over three columns of blows stands for the increments; over two, it does not say which is N."""
        headed = sorted(column.place for column in header.columns)
        for column in (each for each in self.columns if each.field in (*_BLOWS, "n_spt", "driven")):
            stop = next((place for place in headed if place > column.place), None)
            if stop is None:  # where commas separate, cells beyond the header are halves of numbers
                stop = column.place + (1 if self.sheet.separator == "," else 3)
            more = [place for place in range(column.place + 1, stop) if any(_typed(line, place) for line in tests)]
            places = self.places[column.field or ""]
            places += more
            if len(places) > (1 if column.field == "n_spt" else 3):
                raise refusal("spt_which_count", at=at, heading=quoted(column.heading))

    def _settle(self, at: Message, tests: Sequence[Line]) -> None:
        """Which columns hold the increments, and which the centimetres of each. `Golpes` on its own is N."""
        blows = sorted(self.places["blows"] + self.places["increments"])
        numbered = [place for field in INCREMENTS for place in self.places[field]]
        self._driven = [place for field in PENETRATIONS for place in self.places[field]] or self.places["driven"]
        lone = len(blows) == 1 and bool(self.places["blows"]) and not numbered
        if lone and not self.places["n_spt"] and not self._driven:
            self.places["n_spt"], blows = blows, []
        self._increments = numbered or blows
        whole = lone and not self._driven and any(_typed(line, place).isdigit() for line in tests for place in blows)
        headings = [each.heading for each in self.columns if each.place in numbered]
        bare = headings and not self.places["n_spt"] and all(map(_MAY_BE_A_BOREHOLE.fullmatch, headings))
        if whole or bare or len(self._increments) == 2 or (len(numbered) == 1 and not self.places["blows1"]):
            heading = next(quoted(each.heading) for each in self.columns if each.place == self._increments[0])
            raise refusal("spt_which_count", at=at, heading=heading)
        if self._driven and len(self._driven) != len(self._increments):
            heading = next(quoted(each.heading) for each in self.columns if each.place == self._driven[0])
            raise refusal("spt_driven_unpaired", at=at, heading=heading)

    def cell(self, line: Line, field: str) -> str:
        """What was typed under a field on this very row."""
        return _typed(line, self.places[field][0]) if self.places[field] else ""

    def filled(self, line: Line, field: str) -> str:
        """The same, or the text of a merged cell that comes down from above."""
        places = self.places[field]
        return line.cell(places[0]) if places and places[0] not in line.across else ""

    def _has_depth(self, line: Line) -> bool:
        return any(_NUMBER_LIKE.match(self.cell(line, field)) for field in KEYS)

    def holds(self, line: Line, labelled: bool) -> bool:
        """Whether a line is a row of the table. One with a count is, however wrong its depth, unless labelled."""
        if self.kind == "list":
            return any(self.facts(line))
        like_a_test = not labelled or describes(self.cell(line, "soil"))
        return self._has_depth(line) or (like_a_test and self._has_count(line))

    def is_test(self, line: Line) -> bool:
        """Whether a line has both a depth and a count at this table's places."""
        return self._has_depth(line) and self._has_count(line)

    def _has_count(self, line: Line) -> bool:
        return any(is_count(_typed(line, place)) for place in (*self.places["n_spt"], *self._increments))

    def claims(self) -> set[int]:
        """The places that it reads."""
        return {place for places in self.places.values() for place in places}

    def row(self, line: Line) -> LogRow:
        depth, top, base = (self.cell(line, field) for field in ("depth_m", "top", "base"))
        if self.places["top"] and not self.places["depth_m"] and not self._of_layers():
            depth, base = top if is_blank(base) or is_blank(top) else f"{top} - {base}", ""
        increments = [_typed(line, place) for place in self._increments]
        for index, place in enumerate(self._driven):
            if not is_blank(driven := _typed(line, place)) and not is_blank(increments[index]):
                increments[index] += f"/{driven}"
        return LogRow(
            at=self.sheet.at(line.number),
            line=line.number,
            depth=depth,
            sample=self.cell(line, "sample"),
            base=base,
            increments=tuple(increments),
            first=self.cell(line, "first"),
            count=self.cell(line, "n_spt"),
            soil=self.filled(line, "soil"),
            shared=self.shared,
        )

    def _of_layers(self) -> bool:
        """Whether `from` and `to` bound the layers, and not each test."""
        return any(column.field in ("top", "base") and "camada" in column.heading.lower() for column in self.columns)

    def layer(self, line: Line) -> LayerRow:
        top, base = self.cell(line, "top"), self.cell(line, "base")
        return LayerRow(self.sheet.at(line.number), top, base, self.filled(line, "soil"))

    def facts(self, line: Line) -> Iterator[tuple[str, Said]]:
        """The borehole's own facts that stand on a row, under their headings."""
        for column in self.columns:
            if column.field in FACTS and not is_blank(cell := line.cell(column.place)):
                yield column.field, Said(cell, column.heading, self.sheet.at(line.number), self.cell(line, "depth_m"))

    def core(self, line: Line) -> Message | None:
        """The refusal of a row of rock coring."""
        cells = [cell for place in self.places["core"] if not is_blank(cell := _typed(line, place))]
        return message("spt_rock_core", at=self.sheet.at(line.number), value=quoted(cells[0])) if cells else None


def _typed(line: Line, place: int) -> str:
    return "" if place in line.across or place in line.down else line.cell(place)
