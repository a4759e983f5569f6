"""An earlier design as its result.json gives it: what a revision starts from, and is compared with."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields

from bim_fundacoes.model.design import Cost, Quantities
from bim_fundacoes.model.geometry import Geometry, PilePlan
from bim_fundacoes.model.lot import KeepOut
from bim_fundacoes.model.revision import Revision
from bim_fundacoes.model.site import Column

_NEAR_M = 1.0
ALL_PILES = "all"


def is_marked(marks: Collection[str], pile: str, cap: str) -> bool:
    """Whether `piles.built` names this pile."""
    return any(name in marks for name in (ALL_PILES, pile, cap))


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
    """What the element `name` is made of. Strength and cover are None where it is not cast on site.

    A pile's cage runs `cage_length_m` below its cut-off and `anchorage_m` above it.
    """

    name: str
    fck_mpa: float | None
    cover_m: float | None
    quantities: Quantities
    bars: tuple[BarRow, ...]
    cage_length_m: float = 0.0
    anchorage_m: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Previous:
    """Lengths are to the micrometre and loads to the newton. `revisions` ends with the design's own.

    `abandoned` are its keep-outs round built piles that had lost their columns.
    """

    name: str
    geometry: Geometry
    columns: tuple[Column, ...]
    makeups: tuple[Makeup, ...]
    cost: Cost
    revisions: tuple[Revision, ...]
    abandoned: tuple[KeepOut, ...] = ()

    def built(self, marks: Collection[str]) -> tuple[PilePlan, ...]:
        """Its piles that `piles.built` stands for: one built pile fixes all those of its cap."""
        caps = {pile.cap for pile in self.geometry.piles if is_marked(marks, pile.name, pile.cap)}
        return tuple(pile for pile in self.geometry.piles if pile.cap in caps)

    def shares_a_column(self, columns: Sequence[Column]) -> bool:
        """Every building has a P1, so a column in common has the same name or GlobalId and stands near by."""
        known = {key: old for old in self.columns for key in (old.name, old.guid) if key}
        pairs = ((known.get(key), new) for new in columns for key in (new.name, new.guid))
        return any(old and math.dist((old.x_m, old.y_m), (new.x_m, new.y_m)) <= _NEAR_M for old, new in pairs)
