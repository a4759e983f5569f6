"""The piles as a surveyor found them (como construído), and what that means for each cap."""

import math
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.plane import XY

Arrangement = Literal["single", "line", "group"]
Ruling = Literal["accepted", "recalculated", "reinforce", "rejected", "not_checked"]


@dataclass(frozen=True, kw_only=True)
class Surveyed:
    """One pile, in the model's coordinates. What was not measured is None.

    `length_m` runs from the designed cut-off to the tip. `out_of_plumb` is the slope away from the designed axis.
    """

    name: str
    x_m: float
    y_m: float
    cutoff_m: float | None = None
    length_m: float | None = None
    diameter_m: float | None = None
    out_of_plumb: float | None = None


@dataclass(frozen=True)
class Reactions:
    """A pile's largest and least service loads, and its allowable load."""

    max_load_kn: float
    min_load_kn: float
    allowable_kn: float


@dataclass(frozen=True, kw_only=True)
class BuiltPile:
    """`surveyed` is None for a pile that the survey lacks, and loads are None where they could not be computed."""

    designed: PilePlan
    surveyed: Surveyed | None
    tolerance_m: float
    designed_loads: Reactions | None = None
    loads: Reactions | None = None

    @property
    def shift_m(self) -> XY:
        """From where it was designed to where it is, along the model's axes."""
        at = self.surveyed or self.designed
        return at.x_m - self.designed.x_m, at.y_m - self.designed.y_m

    @property
    def offset_m(self) -> float:
        """To the millimetre."""
        return round(math.hypot(*self.shift_m), 3)

    @property
    def within_tolerance(self) -> bool:
        return self.offset_m <= self.tolerance_m


@dataclass(frozen=True, kw_only=True)
class BuiltCap:
    """`failures` are those of the cap, its piles, its columns and its beams, which decide the `verdict`.

    Piles that are under no cap come together, with an empty `name`.
    """

    name: str
    guid: str
    arrangement: Arrangement
    verdict: Ruling
    piles: tuple[BuiltPile, ...]
    failures: tuple[Check, ...]


@dataclass(frozen=True)
class AsBuilt:
    """`design` is the one that the piles were built from."""

    design: Design
    caps: tuple[BuiltCap, ...]

    @property
    def piles(self) -> tuple[BuiltPile, ...]:
        return tuple(pile for cap in self.caps for pile in cap.piles)
