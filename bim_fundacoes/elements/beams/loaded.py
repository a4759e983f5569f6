"""A beam and its heads under their design forces: all that its steel depends on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.model.plane import Array, Outline, chords, hull_corners
from bim_fundacoes.model.settings import Settings

LEAST_WIDTH_M, LEAST_HEIGHT_M, LONGEST_SPAN_HEIGHTS = 0.2, 0.4, 12  # project rules


@dataclass(frozen=True)
class Force:
    """The largest design value of a force or a moment, and the combination that gives it."""

    value: float
    case: str = ""


@dataclass(frozen=True, kw_only=True)
class LoadedHead:
    """A strap's head. `sign` is +1 at the beam's start and -1 at its end: the direction from the column to its cap.

    Stirrups lift `reaction` to the top of the cap between the two x of `hanger_m`; not over a single pile.
    They hold the beam down too, so it is the larger of the two ways. `pull` is the columns' largest uplift.
    """

    sign: int
    outline_m: Outline
    overhang_m: float
    seats: tuple[Seat, ...]
    seat_kn: tuple[float, ...]
    shear: Force
    torsion: Force
    pull: Force
    reaction: Force
    hanger_m: tuple[float, float] | None

    @cached_property
    def _hull_m(self) -> Array:
        return hull_corners(np.concatenate([seat.outline_m for seat in self.seats]))

    def faces_m(self, offsets_m: ArrayLike) -> Array:
        """The x of the columns' inner face at these offsets from the axis, or at their nearest point."""
        within = np.clip(offsets_m, self._hull_m[:, 1].min() + 1e-3, self._hull_m[:, 1].max() - 1e-3)
        return chords(self._hull_m, within)[:, (self.sign + 1) // 2]

    @cached_property
    def width_m(self) -> float:
        """Its width where the columns' inner face meets the axis."""
        return float(np.nan_to_num(np.ptp(chords(np.array(self.outline_m)[:, ::-1], self.faces_m([0.0]))), nan=0.01))


@dataclass(frozen=True, kw_only=True)
class LoadedBeam:
    """A beam in its own frame, under design loads. `body_m` outlines it together with the caps that it runs into.

    `faces_m` are the x of the caps' faces on the span's side. `hogging` puts the top in tension.
    A strap has a `loose_end` when no column heavy enough stands on its far end: stirrups must then hold it down.
    """

    name: str
    body_m: Outline
    length_m: float
    span_m: float
    faces_m: tuple[float, float]
    width_m: float
    height_m: float
    hogging: Force
    sagging: Force
    shear: Force
    heads: tuple[LoadedHead, ...]
    loose_end: bool
    settings: Settings
