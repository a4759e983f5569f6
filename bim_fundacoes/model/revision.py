"""The issues of a design, and what differs between two of them."""

from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.model.messages import Message
from bim_fundacoes.model.plane import Outline

Kind = Literal["column", "pile", "cap", "footing", "collar", "stub", "strap", "tie"]
State = Literal["added", "removed", "changed"]
STATES: tuple[State, ...] = ("added", "changed", "removed")
_FIRST_CODES = ("", "0", "00", "R0", "R00", "A")


@dataclass(frozen=True, kw_only=True)
class Mark:
    """A column or an element that a revision touched. `outline_m` is where it is, or was until it was removed.

    `what` names the ways in which it changed, such as "moved", "length" or "bars".
    """

    kind: Kind
    name: str
    state: State
    what: tuple[str, ...]
    outline_m: Outline


@dataclass(frozen=True, kw_only=True)
class Change(Mark):
    """`differences` word each of `what`, with its numbers."""

    guid: str
    differences: tuple[Message, ...]


@dataclass(frozen=True)
class Amount:
    """A quantity or a part of the cost, in two designs. It `differs` by more than rounding could explain."""

    name: str
    before: float
    after: float
    differs: bool


@dataclass(frozen=True, kw_only=True)
class Changes:
    """From the revision `since` of a design to another. `cost` starts with the total."""

    since: str
    columns: tuple[Change, ...]
    elements: tuple[Change, ...]
    quantities: tuple[Amount, ...]
    cost: tuple[Amount, ...]

    @property
    def differ(self) -> bool:
        return bool(self.columns or self.elements) or any(each.differs for each in (*self.quantities, *self.cost))


@dataclass(frozen=True, kw_only=True)
class Revision:
    """One row of the revision table, with what its clouds go round."""

    code: str
    date: str
    description: str
    marks: tuple[Mark, ...] = ()


def first_issue(code: str, date: str, description: str = "") -> Revision:
    """The row of a design with no earlier one. A later code had issues before it, which are not known."""
    return Revision(code=code, date=date, description=description or "Emissão inicial" * (code.upper() in _FIRST_CODES))
