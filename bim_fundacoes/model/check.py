"""A check is a value: both sides of a comparison, and what a checker needs to redo it."""

import math
from dataclasses import dataclass

from bim_fundacoes.model.messages import Language, Message, message


@dataclass(frozen=True)
class Check:
    """Passes when `demand <= capacity`. For a minimum size or distance, the demand is the minimum.

    `formula` is in the notation of docs/checks.md, and `values` are its numbers, each named with its unit.
    `subject` names the borehole or the other element that the check concerns.
    `reason` explains a failure that the numbers do not.
    """

    code: str
    element: str
    demand: float
    capacity: float
    unit: str
    clause: str
    formula: str
    combination: str = ""
    values: tuple[tuple[str, float], ...] = ()
    reason: Message | None = None
    subject: str = ""

    @property
    def ok(self) -> bool:
        return bool(self.demand <= self.capacity)  # NaN fails

    @property
    def ratio(self) -> float | None:
        """Demand over capacity. None where that says nothing: a capacity that is not positive, or not a number."""
        ratio = self.demand / self.capacity if self.capacity > 0 else math.nan
        return ratio if math.isfinite(ratio) else None

    def title(self, language: Language = "en") -> str:
        return message(f"check_{self.code}").text(language)


def numbers(**values: float) -> tuple[tuple[str, float], ...]:
    """The `values` of a check."""
    return tuple((name, float(value)) for name, value in values.items())


class Checklist:
    """Gathers the checks of one element."""

    def __init__(self, element: str) -> None:
        self.element = element
        self.checks: list[Check] = []

    def add(
        self,
        code: str,
        sides: tuple[float, float],
        unit: str,
        clause: str,
        formula: str,
        combination: str = "",
        **values: float,
    ) -> None:
        """`sides` are the demand and the capacity. Lengths are compared to the millimetre."""
        demand, capacity = (round(float(side), 3 if unit == "m" else 6) for side in sides)
        self.checks.append(
            Check(code, self.element, demand, capacity, unit, clause, formula, combination, numbers(**values))
        )
