"""What the choice needs to know of a candidate, whether it stands on piles or on footings."""

from collections.abc import Sequence
from typing import Protocol

from bim_fundacoes.layout.proposal import Base, Strap


class Option(Protocol):
    """One base under its columns; or a strap, with the base under each of its heads."""

    @property
    def caps(self) -> Sequence[Base]: ...

    @property
    def strap(self) -> Strap | None: ...

    @property
    def cost(self) -> float: ...

    @property
    def firm(self) -> bool: ...

    @property
    def names(self) -> tuple[str, ...]: ...
