"""What designing one element gives."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import Message

Element_co = TypeVar("Element_co", covariant=True)


@dataclass(frozen=True)
class Verified(Generic[Element_co]):
    """An element with its bars, and all that was found about it."""

    element: Element_co
    checks: tuple[Check, ...]
    warnings: tuple[Message, ...] = ()
    not_checked: tuple[Message, ...] = ()
