"""What was understood of one input, as lines for a terminal."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from shapely import Polygon

from bim_fundacoes.cli.columns import TextColumn, laid_out
from bim_fundacoes.cli.terminal import Line
from bim_fundacoes.model.messages import Language, Message, message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.read.findings import listed
from bim_fundacoes.read.ifc.founded import LeftOut, ModelColumns
from bim_fundacoes.read.ifc.model_loads import table_names
from bim_fundacoes.read.ifc.sections import Section
from bim_fundacoes.read.ifc.stacks import sides_m
from bim_fundacoes.read.inspection import Inspection, ModelFacts
from bim_fundacoes.read.loads import summary as loads_summary
from bim_fundacoes.read.loads.records import COMPONENTS, SYMBOLS, LoadTable
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.names import natural_order
from bim_fundacoes.read.spt import summary as spt_summary
from bim_fundacoes.read.spt.table import Log
from bim_fundacoes.write.capacity_words import decimal, soil_name

_LOAD_ROWS = 40
_RECTANGULAR = 0.99  # of the least rectangle round it


class InspectionText:
    """The figures that a person would check against the source. The JSON has every one."""

    def __init__(self, seen: Inspection, language: Language) -> None:
        self._seen = seen
        self._language: Language = language

    def warnings(self) -> list[Line]:
        shown = self._seen.loads.skipped if self._seen.loads else ()
        notices = (each for each in dict.fromkeys(self._seen.found.warnings) if each not in shown)
        return [Line(self._say("cli_warning", text=each), "yellow") for each in notices]

    def lines(self) -> Iterator[Line]:
        seen = self._seen
        yield Line(self._say(f"inspect_title_{seen.kind}", file=seen.file), "bold")
        if seen.model:
            yield from self._model(seen.model)
        if seen.loads:
            yield from self._loads(seen.loads)
        for log in seen.logs:
            yield from self._log(log)
        if seen.lot:
            yield from self._lot(seen.lot)
        yield from self._listed("cli_not_checked", seen.found.not_checked)
        yield from self.to_settle()

    def to_settle(self) -> Iterator[Line]:
        return self._listed("inspect_to_settle", self._seen.found.problems)

    def left_out(self, left_out: Sequence[LeftOut]) -> Iterator[Line]:
        """The upper pieces of columns are only counted; the others are named, by reason."""
        names: dict[Message, list[str]] = defaultdict(list)
        for each in left_out:
            if each.reason.code != "column_why_stacked":
                names[each.reason].append(f"{each.mark} [{each.guid}]".strip())
        notices = [message("inspect_left_for", names=listed(own), reason=reason) for reason, own in names.items()]
        if stacked := len(left_out) - sum(map(len, names.values())):
            notices.insert(0, message("inspect_stacked", count=stacked))
        return self._listed("inspect_left_out", notices)

    def _say(self, code: str, /, **values: str | int | float | Message) -> str:
        return message(code, **values).text(self._language)

    def _plain(self, notices: Iterable[Message]) -> Iterator[Line]:
        return (Line(each.text(self._language)) for each in notices)

    def _listed(self, title: str, notices: Sequence[Message]) -> Iterator[Line]:
        if notices:
            yield from (Line(""), Line(self._say(title), "bold"))
            yield from (Line(f"  - {each.text(self._language)}") for each in dict.fromkeys(notices))

    def _figures(self, heading: str, values: Iterable[float], form: str = ".2f") -> TextColumn:
        return TextColumn(heading, [decimal(value, form, self._language) for value in values])

    def _words(self, code: str, cells: Iterable[str]) -> TextColumn:
        return TextColumn(self._say(code), list(cells), align="<")

    def _places(self, places_m: Sequence[XY]) -> list[TextColumn]:
        return [self._figures(f"{axis} (m)", (at[k] for at in places_m), ".3f") for k, axis in enumerate("xy")]

    def _model(self, model: ModelFacts) -> Iterator[Line]:
        columns = model.columns
        yield Line(self._say("inspect_model", schema=model.schema, by=model.exporter or "?", unit=model.length_unit))
        yield from self._plain(_placing(columns))
        if columns.listing or not columns.founded:
            yield Line(self._say("inspect_columns", count=len(columns.listing), founded=len(columns.founded)))
        else:
            yield Line(self._say("inspect_supports", count=len(columns.founded)))
        if not model.has_loads:
            yield Line(self._say("inspect_no_loads"))
        if columns.founded:
            yield Line("")
            yield from self._founded(columns.founded)
        yield from self.left_out(columns.left_out)
        if self._seen.loads:
            yield Line("")

    def _founded(self, sections: Sequence[Section]) -> Iterator[Line]:
        names = table_names(sections)
        rows = sorted(sections, key=lambda e: (natural_order(e.mark * (names[e] != e.guid)), -round(e.y_m), e.x_m))
        return laid_out(
            [
                self._words("inspect_column", (names[each] for each in rows)),
                *self._places([(each.x_m, each.y_m) for each in rows]),
                self._figures("base (m)", (each.base_m for each in rows), ".3f"),
                self._words("inspect_section", map(self._section, rows)),
                self._words("inspect_name", (each.mark for each in rows)),
            ]
        )

    def _section(self, section: Section) -> str:
        if not section.outline_m:
            return "?"
        shape = Polygon(section.outline_m)
        short_m, long_m = sides_m(shape)
        sides = " x ".join(decimal(round(100 * side_m, 1), "g", self._language) for side_m in (short_m, long_m))
        return sides if shape.area > _RECTANGULAR * short_m * long_m else self._say("inspect_within", sides=sides)

    def _loads(self, table: LoadTable) -> Iterator[Line]:
        yield from self._plain(each for each in loads_summary.describe(table) if each not in table.questions)
        yield from (Line(self._say("inspect_signs")), Line(""))
        every = [(entry.name, load) for entry in table.entries for load in entry.cases.values()]
        rows = every[:_LOAD_ROWS]
        yield from laid_out(
            [
                self._words("inspect_column", (name for name, _ in rows)),
                self._words("inspect_case", (load.case for _, load in rows)),
                *(
                    self._figures(symbol, (getattr(load, component) for _, load in rows), ".3f")
                    for symbol, component in zip(SYMBOLS, COMPONENTS, strict=True)
                ),
            ]
        )
        if len(every) > len(rows):
            yield Line(self._say("inspect_more_rows", count=len(every) - len(rows)))

    def _log(self, log: Log) -> Iterator[Line]:
        yield Line("")
        yield from self._plain(spt_summary.describe([log]))
        yield from laid_out(
            [
                self._figures(self._say("inspect_depth"), (each.depth_m for each in log.readings)),
                self._figures("N", (round(each.n_spt, 1) for each in log.readings), "g"),
                self._words("capacity_blows", (each.count for each in log.readings)),
                self._words("inspect_class", (soil_name(each, self._language) for each in log.readings)),
                self._words("inspect_description", (each.description for each in log.readings)),
            ]
        )

    def _lot(self, lot: DescribedLot) -> Iterator[Line]:
        yield from self._plain([lot.summary(), message("inspect_lot_axes")])
        yield Line("")
        yield from laid_out([self._words("inspect_corner", lot.corners), *self._places([*lot.corners.values()])])


def _placing(columns: ModelColumns) -> Iterator[Message]:
    if survey := columns.survey:
        origin = {"east_m": survey.east_m, "north_m": survey.north_m, "angle_deg": math.degrees(survey.angle_rad)}
        yield message("inspect_survey", crs=survey.crs or "?", **origin)
    for outline_m in columns.footprints[:1]:
        yield message("inspect_footprint", area_m2=Polygon(outline_m).area, corners=len(outline_m))
