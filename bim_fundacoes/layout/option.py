"""What the choice needs to know of a candidate, whether it stands on piles or on footings."""

from collections.abc import Sequence
from typing import Protocol

from shapely import Polygon

from bim_fundacoes.layout.proposal import Columns, Strap
from bim_fundacoes.model.plane import XY


class Base(Protocol):
    """A cap or a footing in plan, for `columns`: under them, or under the strap that carries them."""

    @property
    def columns(self) -> Columns: ...

    @property
    def shape(self) -> Polygon: ...

    def lift_kn(self, at_m: XY) -> float:
        """The most that straps ending at a point may lift it by."""


class Option(Protocol):
    """One base under its columns; or a strap, with the base under each of its heads."""

    @property
    def caps(self) -> Sequence[Base]: ...

    @property
    def strap(self) -> Strap | None: ...

    @property
    def cost(self) -> float: ...

    @property
    def names(self) -> tuple[str, ...]: ...
