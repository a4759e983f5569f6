"""The engineer's choices for the kind of foundation, and for spread footings."""

from typing import Literal

from pydantic import Field

from bim_fundacoes.model.table import Table


class Foundation(Table):
    """What to design."""

    kinds: tuple[Literal["piles", "footings"], ...] = Field(default=("piles",), min_length=1)
    """Kinds of foundation. With both, the site is designed whole on each and the better design is kept."""


class Footings(Table):
    """Spread footings (sapatas)."""

    allowable_kpa: float | None = Field(default=None, ge=20, le=3000)
    """The engineer's allowable stress (tensão admissível). Absent: it comes from the SPT logs."""
    sloped: bool = True
    """Slope the top of a footing under one column. If false, all footings are of one height throughout."""
    max_height_m: float = Field(default=3.0, ge=0.3, le=6)
    """Thickest footing that the design may propose."""
