"""Checks as the page shows them."""

from dataclasses import replace

from bim_fundacoes.model.check import Check
from bim_fundacoes.write.viewer.records import Outcome, Ref, Rule, Shared
from bim_fundacoes.write.worked import worked


class Outcomes:
    """Equal elements have equal checks, which are worked out once."""

    def __init__(self, shared: Shared) -> None:
        self._shared = shared
        self._done: dict[Check, Ref] = {}

    def of(self, check: Check) -> Ref:
        key = replace(check, element="")
        if key not in self._done:
            self._done[key] = self._shared.ref(self._outcome(check))
        return self._done[key]

    def _outcome(self, check: Check) -> Outcome:
        text = worked(check)
        symbols = tuple((each.symbol, each.meaning) for each in text.symbols)
        return Outcome(
            rule=self._shared.ref(Rule(text.title, text.clause, text.formula, symbols, text.unit)),
            ok=check.ok,
            demand=text.demand,
            capacity=text.capacity,
            ratio=text.ratio,
            combination=check.combination,
            reason=check.reason.text("pt") if check.reason else "",
            substituted=text.substituted,
            values=tuple(each.value for each in text.symbols),
        )
