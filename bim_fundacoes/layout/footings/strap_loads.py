"""A strap beam on footings: as on caps, but under backfill and with its reaction spread over the footing."""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.layout.beam_loads import BeamLoads
from bim_fundacoes.layout.cases import BACKFILL_KN_M3
from bim_fundacoes.methods.footing.regions import base_corners_m
from bim_fundacoes.methods.footing.strap import over_footing
from bim_fundacoes.model.plane import XY, Array, Frame, axis_frame, rounded_outline

_RIB_STEPS = 40
_THINNEST_M = 0.02


@dataclass(eq=False, kw_only=True)
class StrapLoads(BeamLoads):
    """`sizes_m` are the sides of its two footings. It lies under `fill_m` of soil."""

    sizes_m: tuple[XY, XY]
    fill_m: float

    def level_m(self, end: int) -> float:
        return self.caps[end].bottom_m

    def hanger_reach_m(self, end: int) -> float:
        """All along the footing."""
        return float(self._shadows_m(end).sum()) / 2

    def weight_kn_m(self, width_m: float) -> float:
        return super().weight_kn_m(width_m) + self.factor * BACKFILL_KN_M3 * self.fill_m * width_m

    def weight_shares_kn(self) -> tuple[float, float]:
        beam, a, b = self.shapes
        bare, (near_kn, far_kn) = beam - a - b, super().weight_shares_kn()
        fill_kn = self.factor * BACKFILL_KN_M3 * self.fill_m * bare.area
        share = (bare.centroid.x - self.supports_m[0]) / self.span_m if bare.area else 0.0
        return near_kn + (1 - share) * fill_kn, far_kn + share * fill_kn

    def axis(self, end: int) -> Frame:
        """From a head's tip, on the top face, towards the other end."""
        start_m, end_m = self.plan.start_m, self.plan.end_m
        return axis_frame(*((end_m, start_m) if end else (start_m, end_m)), self.plan.top_m)

    def _turn(self, end: int) -> tuple[float, float]:
        """The cosine and the sine, without signs, of its angle to a footing's x axis."""
        turn_rad = self.plan.frame.angle_rad - self.caps[end].angle_rad
        return round(abs(math.cos(turn_rad)), 7), round(abs(math.sin(turn_rad)), 7)

    def _shadows_m(self, end: int) -> Array:
        """A footing's sides, projected on the beam."""
        return np.asarray(np.multiply(self.sizes_m[end], self._turn(end)))

    def rib(self, end: int) -> Seat:
        """The largest rectangle on the footing's axes that lies in the head, about the support."""
        (cos, sin), centre_m = self._turn(end), self.support_in_cap(end)
        half_m = self.plan.heads[end].width_m / 2
        xs_m = np.array(self.shapes[0].bounds[::2])
        back_m = float(abs(xs_m[end] - self.supports_m[end]))
        room_m = (np.array(self.sizes_m[end]) / 2 - np.abs(centre_m)).clip(_THINNEST_M)
        long, short = (0, 1) if cos >= sin else (1, 0)
        cos, sin = max(cos, sin), min(cos, sin)
        along_m = np.linspace(0, min(room_m[long], (back_m - sin * half_m) / cos), _RIB_STEPS + 1).clip(_THINNEST_M)
        across_m = ((half_m - along_m * sin) / cos).clip(0, room_m[short])
        best = int((along_m * across_m).round(7).argmax())
        sides_m = 2 * float(along_m[best]), 2 * max(float(across_m[best]), _THINNEST_M)
        return Seat(rounded_outline(centre_m + base_corners_m((sides_m[long], sides_m[short]))), cast_in=True)

    def _span_forces(self) -> tuple[Force, Force, Force]:
        """With two heads the whole moment runs through the span, and the spread of the reactions takes nothing off."""
        hogging, sagging, shear = super()._span_forces()
        return self._spread_hogging() if len(self.cases) == 1 else hogging, sagging, shear

    def _spread_hogging(self) -> Force:
        """The reaction is taken as even over the longer shadow: that of a skew footing is in truth spread wider."""
        width_m, overhang_m = float(self._shadows_m(0).max()), self.overhang_m(0)
        moments_knm = self.strap(0, self.weight_kn_m(self.plan.heads[0].width_m)).moment_knm.copy()
        for case, (n_kn, reaction_kn) in enumerate(zip(self.tip(0)[:, 0], self.strap(0).divisa_kn, strict=True)):
            if 0 < n_kn < reaction_kn and 2 * (overhang_m + width_m * n_kn / reaction_kn) > width_m:
                spread = over_footing(
                    n_kn=n_kn, reaction_kn=reaction_kn, width_m=width_m, column_m=width_m - 2 * overhang_m
                )
                tipping_knm = max(-float(self.tip(0)[case, 1]), 0.0)
                moments_knm[case] = max(moments_knm[case] - n_kn * overhang_m + spread.largest_knm, tipping_knm)
        return self._largest(0, moments_knm.clip(0))

    def over_footing_values(self) -> dict[str, float]:
        """With one head: the rest of its diagram under the spread reaction, in the case of its largest hogging.

        Its own weight is left out. Nothing if that case does not press on the footing.
        """
        if len(self.cases) != 1:
            return {}
        case = self.cases[0].names.index(self._spread_hogging().case)
        (n_kn, along_knm, _), reaction_kn = self.tip(0)[case].tolist(), float(self.strap(0).divisa_kn[case])
        if min(n_kn, reaction_kn) <= 0:
            return {}
        width_m, overhang_m = float(self._shadows_m(0).max()), self.overhang_m(0)
        column_m = 2 * max(float(self.plan.frame.inward(x.outline_m)[:, 0].max()) for x in self.cases[0].columns)
        gap_m = width_m / 2 - overhang_m - column_m / 2
        spread = over_footing(n_kn=n_kn, reaction_kn=reaction_kn, width_m=width_m, column_m=column_m, gap_m=gap_m)
        return {
            "p1d_kn": n_kn,
            "r1d_kn": reaction_kn,
            "b1_m": width_m,
            "md_inner_edge_knm": spread.inner_edge_knm - along_knm,
            "vd_face_kn": spread.face_shear_kn,
        }
