"""How much of its resistance each element uses, and the colour that shows it.

Only checks of resistance count: a force, a moment or a stress against what the ground or the concrete takes.
Sizes, anchorages and steel areas are chosen to just pass, so their ratios are near 1 whatever the load.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design

MEANING = (
    "Aproveitamento é a maior razão entre solicitação e resistência (forças, momentos e tensões) do elemento. "
    "Não entram áreas de aço, ancoragens e dimensões, escolhidas para atender no limite, nem recalques. "
    "Qualquer verificação não atendida marca o elemento."
)

_RESISTANCE_UNITS = ("kN", "kN·m", "kPa", "MPa")
_ALSO_RESISTANCE = ("footing_overturning",)
_NOT_RESISTANCE = (
    "cap_column_node",  # the node is deepened until its stress is at the limit
    "raked_equilibrium",  # a residual of the analysis
)
_OF_COLUMNS = ("column_founded", "column_seated", "column_level")
_OF_PILE_TYPES = "pile_type"


@dataclass(frozen=True)
class Utilisation:
    """`check` is the check of resistance that gives `ratio`. `failed` is set by any failed check, of whatever kind.

    `ratio` is None where no resistance was checked, or where `check` fails with no ratio to show.
    """

    ratio: float | None
    check: Check | None
    failed: bool


@dataclass(frozen=True)
class Band:
    """A line of the legend: ratios above the previous band's and up to `up_to`."""

    label: str
    colour: str
    up_to: float = math.inf


BANDS = (
    Band("até 0,50", "#f3eea6", 0.5),
    Band("0,50 a 0,70", "#a5d9ae", 0.7),
    Band("0,70 a 0,85", "#4db4c2", 0.85),
    Band("0,85 a 0,95", "#2f7cba", 0.95),
    Band("0,95 a 1,00", "#27408f", 1.0),
)
"""Light yellow to dark blue: the order is in the lightness, so it needs no colour vision."""
FAILED = Band("não atende", "#f03b0c")
NOT_COMPUTED = Band("não calculado", "#a6a6a6")
LEGEND = (*BANDS, FAILED, NOT_COMPUTED)


def checks_by_element(design: Design) -> dict[str, list[Check]]:
    """Every element's checks. A pile has those of its type too, and none has those of a column of the same name."""
    found: dict[str, list[Check]] = {element.name: [] for element in design.elements}
    for check in design.checks:
        if check.code == _OF_PILE_TYPES:
            for pile in design.piles:
                if pile.type == check.element:
                    found[pile.name].append(check)
        elif check.code not in _OF_COLUMNS and check.element in found:
            found[check.element].append(check)
    return found


def checks_by_column(design: Design) -> dict[str, list[Check]]:
    """Every column's own checks: that it has a foundation, and sits on it."""
    found: dict[str, list[Check]] = {column.name: [] for column in design.site.columns}
    for check in design.checks:
        if check.code in _OF_COLUMNS and check.element in found:
            found[check.element].append(check)
    return found


def utilisations(design: Design) -> dict[str, Utilisation]:
    """Of every pile, cap, footing, collar and beam, by name. The columns are in `column_utilisations`."""
    return {name: _utilisation(checks) for name, checks in checks_by_element(design).items()}


def column_utilisations(design: Design) -> dict[str, Utilisation]:
    """A column has no ratio. It is `failed` when it has no foundation, or does not sit on it."""
    return {name: _utilisation(checks) for name, checks in checks_by_column(design).items()}


def band(utilisation: Utilisation) -> Band:
    if utilisation.failed:
        return FAILED
    if utilisation.ratio is None:
        return NOT_COMPUTED
    return next((each for each in BANDS if utilisation.ratio <= each.up_to), FAILED)


def colour(utilisation: Utilisation) -> str:
    """As `#rrggbb`."""
    return band(utilisation).colour


def _utilisation(checks: Iterable[Check]) -> Utilisation:
    checks = tuple(checks)
    failed = not all(check.ok for check in checks)
    counted = [check for check in checks if _resists(check) and (check.ratio is not None or not check.ok)]
    worst = max(counted, key=lambda check: math.inf if check.ratio is None else check.ratio, default=None)
    ratio = None if worst is None or worst.ratio is None else max(worst.ratio, 0.0)
    return Utilisation(ratio, worst, failed)


def _resists(check: Check) -> bool:
    return check.code in _ALSO_RESISTANCE or (check.unit in _RESISTANCE_UNITS and check.code not in _NOT_RESISTANCE)
