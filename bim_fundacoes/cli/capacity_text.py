"""A capacity table as lines for a terminal."""

from collections.abc import Iterator, Sequence

from bim_fundacoes.cli.columns import TextColumn, laid_out
from bim_fundacoes.cli.terminal import Line
from bim_fundacoes.elements.bearing.table import BoreholeTable, CapacityTable
from bim_fundacoes.methods.soil.coefficients import AUTHORS
from bim_fundacoes.model.messages import Language, Message, message
from bim_fundacoes.model.pile_settings import Method
from bim_fundacoes.model.pile_size import SAME_M
from bim_fundacoes.model.site import Site
from bim_fundacoes.write import capacity_words as words

_PARTS = {"Rp": "tip_used_kn", "Rl": "shaft_kn", "Padm": "allowable_kn"}


class CapacityText:
    """The methods that set the load show their tip and shaft; the others only their allowable load."""

    def __init__(self, table: CapacityTable, site: Site, language: Language) -> None:
        self._table, self._site = table, site
        self._language: Language = language

    def warnings(self) -> list[Line]:
        notices = words.warnings(self._table, self._site)
        return [Line(self._say("cli_warning", text=notice), "yellow") for notice in notices]

    def lines(self) -> Iterator[Line]:
        table = self._table
        yield Line(words.title(table, self._language), "bold")
        yield from (Line(each.text(self._language)) for each in words.premises(table, self._site))
        yield Line(self._say("capacity_key"))
        for each in table.boreholes:
            yield from (Line(""), Line(words.heading(each.borehole).text(self._language), "bold"))
            yield from laid_out(self._log(each))
            if each.borehole.end:
                yield Line(self._say("capacity_end", text=each.borehole.end))
        if table.options:
            yield from (Line(""), Line(self._say("capacity_options"), "bold"))
            yield from laid_out(self._options())
        yield from self._closing()

    def _say(self, code: str, /, **values: str | int | float | Message) -> str:
        return message(code, **values).text(self._language)

    def _numbers(self, values: Sequence[float | None], form: str = ".0f") -> list[str]:
        return ["-" if value is None else words.decimal(value, form, self._language) for value in values]

    def _log(self, log: BoreholeTable) -> Iterator[TextColumn]:
        rows, chosen = log.rows, self._table.chosen_methods
        yield TextColumn("(m)", self._numbers([row.reading.depth_m for row in rows], "g"), self._say("capacity_depth"))
        yield TextColumn("N", self._numbers([round(row.reading.n_spt, 1) for row in rows], "g"))
        if any(row.reading.count not in ("", f"{row.reading.n_spt:g}") for row in rows):
            yield TextColumn(self._say("capacity_blows"), [row.reading.count for row in rows])
        yield TextColumn(
            self._say("capacity_soil"), [words.soil_name(r.reading, self._language) for r in rows], align="<"
        )
        yield TextColumn("L (m)", self._numbers([row.length_m if row.length_m > 0 else None for row in rows], ".2f"))
        for method in dict.fromkeys([*chosen, *AUTHORS]):
            yield from (self._method(log, method, part) for part in (_PARTS if method in chosen else ["Padm"]))
        if any(row.drag_kn for row in rows):
            yield TextColumn("Qn", self._numbers([row.drag_kn for row in rows]))
        yield TextColumn("Padm", self._numbers([row.allowable_kn for row in rows]), self._say("capacity_adopted"))
        yield TextColumn("", self._remarks(log), align="<")

    def _method(self, log: BoreholeTable, method: Method, part: str) -> TextColumn:
        found = [next((each for each in row.methods if each.method == method), None) for row in log.rows]
        loads_kn = [getattr(each, _PARTS[part]) if each else None for each in found]
        return TextColumn(part, self._numbers(loads_kn), AUTHORS[method])

    def _remarks(self, log: BoreholeTable) -> list[str]:
        return [
            ", ".join([*self._tip_mark(row.length_m), *(self._say(f"capacity_flag_{flag}") for flag in row.flags)])
            if row.length_m > 0
            else ""
            for row in log.rows
        ]

    def _tip_mark(self, length_m: float) -> list[str]:
        pile = self._table.bearing
        return [self._say("capacity_tip_here")] if pile and abs(pile.length_m - length_m) < SAME_M else []

    def _options(self) -> Iterator[TextColumn]:
        options = self._table.options
        tips_m = [self._table.cutoff_m - each.length_m for each in options]
        yield TextColumn("L (m)", self._numbers([each.length_m for each in options], ".2f"))
        yield TextColumn(self._say("capacity_tip_level"), self._numbers(tips_m, ".2f"))
        yield TextColumn(self._say("capacity_ground_load"), self._numbers([each.soil_kn for each in options], ".1f"))
        yield TextColumn(
            self._say("capacity_working_load"), self._numbers([each.allowable_kn for each in options], ".1f")
        )
        yield TextColumn(self._say("capacity_governs"), [each.borehole or "-" for each in options], align="<")
        yield TextColumn("", ["".join(self._tip_mark(each.length_m)) for each in options], align="<")

    def _closing(self) -> Iterator[Line]:
        table, pile = self._table, self._table.bearing
        if pile and pile.not_checked:
            yield from (Line(""), Line(self._say("cli_not_checked"), "bold"))
            yield from (Line(f"  - {each.text(self._language)}") for each in pile.not_checked)
        yield Line("")
        verdict = " ".join(each.text(self._language) for each in words.outcome(table))
        yield Line(verdict, "bold red" if words.failed(table) else "bold green")
        yield from (Line(each.text(self._language)) for each in words.reasons(table))
