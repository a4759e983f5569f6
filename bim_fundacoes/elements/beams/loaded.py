"""A beam and its heads under their design forces: all that its steel depends on."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.methods.concrete import beam_section
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.plane import Array, Outline, chords, hull_corners
from bim_fundacoes.model.settings import Settings

LEAST_WIDTH_M, LEAST_HEIGHT_M, LONGEST_SPAN_HEIGHTS = 0.2, 0.4, 12  # project rules


@dataclass(frozen=True)
class Force:
    """The largest design value of a force or a moment, and the combination that gives it."""

    value: float
    case: str = ""

    @property
    def unfactored_case(self) -> str:
        return f"({self.case})/{GAMMA_F:g}" if self.case else ""


class Gauge(NamedTuple):
    """The room that a layout leaves for bars which are chosen later.

    `piled` is 2 if main bars are lapped. `d2_m` is from the bottom face to the centroid of its bars, or from the top
    one if that is farther and compressed. The bottom bars lie between the last two heights.
    """

    stirrup_mm: float
    hoop_mm: float
    piled: int
    d2_m: float
    bottom_first_m: float
    bottom_inner_m: float


@dataclass(frozen=True, kw_only=True)
class LoadedHead:
    """A strap's head. `sign` is +1 at the beam's start and -1 at its end: the direction from the column to its cap.

    Stirrups lift `reaction` to the top of the cap between the two x of `hanger_m`; not over a single pile.
    They hold the beam down too, so it is the larger of the two ways. `pull` is the columns' largest uplift.
    `tip_knm` is the most that their own moments tip it towards the divisa. It is `opened` if they can make it sag at
    their inner face.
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
    tip_knm: float = 0.0
    opened: bool = False

    @cached_property
    def _hull_m(self) -> Array:
        return hull_corners(np.concatenate([seat.outline_m for seat in self.seats]))

    def faces_m(self, offsets_m: ArrayLike) -> Array:
        """The x of the columns' inner face at these offsets from the axis, or at their nearest point."""
        within = np.clip(offsets_m, self._hull_m[:, 1].min() + 1e-3, self._hull_m[:, 1].max() - 1e-3)
        return chords(self._hull_m, within)[:, (self.sign + 1) // 2]

    @cached_property
    def face_m(self) -> float:
        """The x of the columns' inner face on the axis."""
        return float(self.faces_m([0.0])[0])

    @cached_property
    def width_m(self) -> float:
        """Its width where the columns' inner face meets the axis."""
        return float(np.nan_to_num(np.ptp(chords(np.array(self.outline_m)[:, ::-1], self.faces_m([0.0]))), nan=0.01))


@dataclass(frozen=True, kw_only=True)
class LoadedBeam:
    """A beam in its own frame, under design loads. `body_m` outlines it together with the caps that it runs into.

    `faces_m` are the x of the caps' faces on the span's side. `hogging` puts the top in tension.
    A strap has a `loose_end` when no column heavy enough stands on its far end: stirrups must then hold it down.
    `axial` may act either way. `frequent` has its hogging and sagging moments in the frequent combination, if known.
    In its caps, the bars of other beams lie between the depths of `taken_m`; its own keep out of those.
    They end before the x of `stop_m`, where those of an opposite strap begin.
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
    axial: Force = Force(0.0)
    frequent: tuple[Force, Force] | None = None
    taken_m: tuple[tuple[float, float], ...] = ()
    stop_m: float | None = None

    def head_shear(self, head: LoadedHead) -> Force:
        """A head has the overhang's shear up to its support, and the span's beyond it."""
        return max(head.shear, self.shear, key=lambda force: force.value)

    def shear_of(self, vd_kn: float, b_m: float, d_m: float) -> beam_section.Shear:
        """By the model of the settings."""
        fck_mpa, theta_deg = self.settings.concrete.fck_mpa, self.settings.beams.theta_deg
        return beam_section.shear(vd_kn=vd_kn, b_m=b_m, d_m=d_m, fck_mpa=fck_mpa, theta_deg=theta_deg)

    def torsion_of(self, head: LoadedHead, corner_m: float) -> beam_section.Torsion:
        """With the struts of its shear. `corner_m` is from its faces to the bars in the stirrups' corners."""
        return beam_section.torsion(
            td_knm=head.torsion.value,
            b_m=head.width_m,
            h_m=self.height_m,
            corner_m=corner_m,
            fck_mpa=self.settings.concrete.fck_mpa,
            theta_deg=self.settings.beams.theta_deg,
        )
