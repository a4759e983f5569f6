"""An earlier design as its result.json gives it: what a revision starts from, and is compared with."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields

from bim_fundacoes.model.design import Cost, Quantities
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.revision import Revision
from bim_fundacoes.model.site import Column

_NEAR_M = 1.0


@dataclass(frozen=True, kw_only=True)
class BarRow:
    """One mark of one element. `length_m` is of one bar, and `mass_kg` of them all."""

    role: str
    diameter_mm: float
    count: int
    length_m: float
    mass_kg: float
    spacing_m: float | None = None

    @classmethod
    def of(cls, bar: object) -> "BarRow":
        """The row of a bar, or of anything else that has these fields."""
        return cls(**{each.name: getattr(bar, each.name) for each in fields(BarRow)})


@dataclass(frozen=True, kw_only=True)
class Makeup:
    """What the element `name` is made of. Strength and cover are None where it is not cast on site."""

    name: str
    fck_mpa: float | None
    cover_m: float | None
    quantities: Quantities
    bars: tuple[BarRow, ...]


@dataclass(frozen=True, kw_only=True)
class Previous:
    """Lengths are to the micrometre and loads to the newton. `revisions` ends with the design's own."""

    name: str
    geometry: Geometry
    columns: tuple[Column, ...]
    makeups: tuple[Makeup, ...]
    cost: Cost
    revisions: tuple[Revision, ...]

    def shares_a_column(self, columns: Sequence[Column]) -> bool:
        """Every building has a P1, so a column in common has the same name or GlobalId and stands near by."""
        known = {key: old for old in self.columns for key in (old.name, old.guid) if key}
        pairs = ((known.get(key), new) for new in columns for key in (new.name, new.guid))
        return any(old and math.dist((old.x_m, old.y_m), (new.x_m, new.y_m)) <= _NEAR_M for old, new in pairs)
