"""A pile catalogue: one row for each size that a supplier offers."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from pydantic import ValidationError

from bim_fundacoes.methods.concrete.pile_section import CAST_IN_PLACE
from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.pile_size import CataloguePile, PileType, Shape
from bim_fundacoes.read.findings import Findings, quoted, suggestion
from bim_fundacoes.read.numbers import decimal_mark, number
from bim_fundacoes.read.piles import words
from bim_fundacoes.read.piles.sizes import impossible, key_of, lacking, name_of
from bim_fundacoes.read.project_errors import wanted
from bim_fundacoes.read.table import Row, TextTable, is_blank, read_table

_REQUIRED = ("pile_type", "size_m", "nominal_load_kn")
_KEYS = {"size_m": "diameter_m", "nominal_load_kn": "load_kn"}  # where `CataloguePile` has another name
_ROUNDING = 0.01


@dataclass(frozen=True)
class Offer:
    """One row. `pile` is None when the row `lacks` data that the design needs."""

    line: int
    type: PileType
    source: str
    pile: CataloguePile | None = None
    lacks: tuple[str, ...] = ()


def read_catalogue(path: Path, found: Findings) -> tuple[Offer, ...]:
    """The rows in the order of the file. Raises InputError with every value that cannot be right."""
    table = read_table(path, found, recognise=words.field_of, required=_REQUIRED, prose="note")
    scales = {field: words.scale(field, text) for field, text in table.headings.items() if field in words.QUANTITIES}
    if unknown := [field for field, scale in scales.items() if scale is None]:
        raise InputError(
            message("catalogue_no_unit", file=table.file, heading=quoted(table.headings[field]), example=field)
            for field in unknown
        )
    reader = _Reader(table, {field: scale for field, scale in scales.items() if scale})
    offers = [offer for row in table.rows if (offer := reader.offer(row))]
    if reader.problems:
        raise InputError(reader.problems)
    return tuple(offers)


class _Reader:
    """Takes the rows one by one."""

    def __init__(self, table: TextTable, scales: dict[str, float]) -> None:
        self.table, self.scales, self.mark = table, scales, decimal_mark(table, scales)
        self.problems: list[Message] = []
        self._seen: set[tuple[str, str, float]] = set()
        self._above = ""

    def offer(self, row: Row) -> Offer | None:
        """None when the row is at fault."""
        before = len(self.problems)
        kind, shape, values = self._type(row), self._shape(row), self._values(row)
        if kind is None or len(self.problems) > before:
            return None
        source = row.cells.get("source", "")
        lacks = [field for field in _KEYS if field not in values]
        lacks += [] if shape or kind in CAST_IN_PLACE else ["shape"]
        if lacks:
            return Offer(row.line, kind, source, lacks=tuple(lacks))
        if (pile := self._pile(row, kind, shape or "circle", values)) is None:
            return None
        lacks = lacking(pile)
        return Offer(row.line, kind, source, None if lacks else _plain(pile), tuple(lacks))

    def _type(self, row: Row) -> PileType | None:
        """A blank continues the type above, as a merged cell does."""
        if not (text := row.cells["pile_type"] or self._above):
            heading = self.table.headings["pile_type"]
            self.problems.append(message("table_cell_blank", at=self.table.at(row), heading=heading))
            return None
        if (kind := words.pile_type(text)) is None and row.cells["pile_type"]:
            self._unknown(row, "pile_type", get_args(PileType))
        self._above = text
        return kind

    def _shape(self, row: Row) -> Shape | None:
        if is_blank(text := row.cells.get("shape", "")):
            return None
        if (shape := words.shape(text)) is None:
            self._unknown(row, "shape", get_args(Shape))
        return shape

    def _unknown(self, row: Row, field: str, choices: tuple[str, ...]) -> None:
        at, text, heading = self.table.at(row), row.cells[field], quoted(self.table.headings[field])
        near = suggestion(text, choices)
        self.problems.append(message("catalogue_bad_word", at=at, value=quoted(text), heading=heading, suggestion=near))

    def _values(self, row: Row) -> dict[str, float]:
        values = {}
        for field, scale in self.scales.items():
            if is_blank(cell := row.cells[field]):
                continue
            if (value := number(cell, self.mark)) is None:
                heading = quoted(self.table.headings[field])
                self.problems.append(message("number_bad", at=self.table.at(row), heading=heading, value=quoted(cell)))
            else:
                values[field] = round(value * scale, 12)
        return values

    def _pile(self, row: Row, kind: PileType, shape: Shape, values: dict[str, float]) -> CataloguePile | None:
        at, variant = self.table.at(row), row.cells.get("variant", "")
        data = {_KEYS.get(field, field): value for field, value in values.items()}
        try:
            pile = CataloguePile.model_validate(
                {"type": kind, "shape": shape, "variant": "" if is_blank(variant) else variant, **data}
            )
        except ValidationError as error:
            fields = {_KEYS.get(field, field): field for field in values}
            for fault in error.errors():
                field = fields[str(fault["loc"][0])]
                typed = {"cell": quoted(row.cells[field]), "heading": quoted(self.table.headings[field])}
                self.problems.append(
                    message("catalogue_bad_value", at=at, key=field, value=values[field], wanted=wanted(fault), **typed)
                )
            return None
        self.problems += impossible(pile, at)
        if key_of(pile) in self._seen:
            self.problems.append(message("section_twice", at=at, pile=name_of(pile)))
        self._seen.add(key_of(pile))
        return pile


def _plain(pile: CataloguePile) -> CataloguePile:
    """Less an area or a perimeter that is only the rounded one of its circle or square, which is known exactly."""
    if pile.shape not in ("circle", "square") or pile.type == "steel":
        return pile
    solid = pile.model_copy(update={"area_m2": None, "perimeter_m": None})
    exact = {"area_m2": solid.material_m2, "perimeter_m": solid.friction_perimeter_m}
    same = [key for key, value in exact.items() if math.isclose(getattr(pile, key) or 0.0, value, rel_tol=_ROUNDING)]
    return pile.model_copy(update=dict.fromkeys(same))
