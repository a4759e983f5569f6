"""The steel that a footing needs in each direction, and the mats that give it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from bim_fundacoes.elements.caps.bearing import Bearing, bearings
from bim_fundacoes.elements.footings.forces import Forces, Peak
from bim_fundacoes.elements.footings.loaded import Profile
from bim_fundacoes.elements.footings.mats import Mat, Zone, counted, stacked, with_bars
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.methods.concrete.cap_rules import SECONDARY_SHARE
from bim_fundacoes.methods.concrete.materials import FYD_MPA, element_cover_m
from bim_fundacoes.methods.footing import bending
from bim_fundacoes.methods.footing.regions import base_corners_m
from bim_fundacoes.model.plane import XY, as_outline

_BAND_SPREAD = 0.75  # of the height, on each side of a column of a combined footing (practice)
_NARROWEST_ZONE_M = 0.6


class Steel:
    """The mats of a footing with a given profile: the bottom ones, with the longer bars lowest, and any top ones."""

    def __init__(self, forces: Forces, profile: Profile) -> None:
        self.forces, self.profile, self.settings = forces, profile, forces.footing.settings
        self.cover_m = element_cover_m(self.settings.concrete)
        self.steel_mpa = FYD_MPA / self.settings.footings.steel_stress_divisor
        self.ceiling_m = profile.edge_height_m - self.cover_m
        """No bar but a starter rises above it: top steel lies flat, under the rim."""
        self.mats = self._mats()

    @property
    def d_m(self) -> float:
        """The mean effective depth of the two bottom mats."""
        return (self.mats[0].d_m + self.mats[1].d_m) / 2

    @property
    def floor_m(self) -> float:
        """The top of the bottom mesh, above the base."""
        return max(mat.levels_m[-1] + mat.bar_mm / 2000 for mat in self.mats[:2])

    @cached_property
    def seated(self) -> list[tuple[Seat, Bearing, tuple[float, str]]]:
        """Each seat with what it may bear, and its largest load."""
        footing, base_m = self.forces.footing, as_outline(base_corners_m(self.forces.size_m))
        under = bearings(footing.seats, base_m, self.profile.height_m, self.settings.concrete)
        peaks = map(self.forces.peak, footing.loads[..., 0].T)
        loads = [seat.pressed(peak.value, peak.case) for seat, peak in zip(footing.seats, peaks, strict=True)]
        return list(zip(footing.seats, under, loads, strict=True))

    def plain_knm(self, axis: int) -> float:
        """The hogging moment that the concrete holds alone, taken no thicker than its rim."""
        width_m, fck_mpa = self.forces.size_m[1 - axis], self.settings.concrete.fck_mpa
        return bending.plain_moment_knm(width_m=width_m, h_m=self.profile.edge_height_m, fck_mpa=fck_mpa)

    @cached_property
    def sagging(self) -> list[Peak]:
        return [self.forces.peak(moments) for moments in self.forces.moments_knm[0]]

    @cached_property
    def hogging(self) -> list[Peak]:
        return [self.forces.peak(moments) for moments in self.forces.moments_knm[1]]

    @cached_property
    def has_top(self) -> bool:
        """Plain concrete is trusted only with the slight hogging beside one column, on a base that stays in contact."""
        trusted = self.forces.plain and not self.forces.lifts
        return any(peak.value > (self.plain_knm(k) if trusted else 0.01) for k, peak in enumerate(self.hogging))

    def struts_cm2(self, axis: int, d_m: float) -> float | None:
        """The bottom steel by Lebelle's method; None unless there is one seat, centred."""
        forces = self.forces
        if not forces.plain or abs(forces.centres_m[0, axis]) > 0.02:
            return None
        tie_kn = bending.strut_tie_kn(
            nd_kn=max(float(forces.footing.loads[..., 0].max()), 0.0),
            side_m=forces.size_m[axis],
            column_m=min(float(np.ptp(forces.faces_m[0, axis])), forces.size_m[axis]),
            d_m=d_m,
        )
        return 10 * tie_kn / self.steel_mpa

    def _mats(self) -> list[Mat]:
        """Bars are chosen again while they leave less depth or width than they were chosen for."""
        size_m, concrete = self.forces.size_m, self.settings.concrete
        longer = int(size_m[1] > size_m[0] + 1e-6)
        top_face_m = min(self.ceiling_m, self.profile.height_m - self.cover_m - self.forces.footing.top_drop_m)
        taken = [
            self._asked(axis, top, top_face_m if top else self.profile.height_m - self.cover_m, size_m[1 - axis] / 2)
            for top in (False, True)[: 1 + self.has_top]
            for axis in (longer, 1 - longer)
        ]
        for _ in range(4):
            chosen = with_bars(taken, concrete.starter_bar_mm)
            placed = stacked(
                chosen,
                cover_m=self.cover_m,
                top_face_m=top_face_m,
                aggregate_mm=concrete.aggregate_mm,
                lanes_m=self.forces.link_lanes_m,
            )
            mats = [self._as_placed(mat) for mat in placed]
            if all(
                new.d_m >= old.d_m and new.half_span_m >= old.half_span_m for new, old in zip(mats, taken, strict=True)
            ):
                break
            taken = [
                self._asked(new.axis, new.top, min(new.d_m, old.d_m), min(new.half_span_m, old.half_span_m))
                for new, old in zip(mats, taken, strict=True)
            ]
        return mats

    def _as_placed(self, mat: Mat) -> Mat:
        """The same size and layers, counted for their real depth."""
        level_m = sum(mat.levels_m) / mat.layers
        asked = self._asked(mat.axis, mat.top, level_m if mat.top else self.profile.height_m - level_m, mat.half_span_m)
        return counted(replace(asked, levels_m=mat.levels_m, insets_m=mat.insets_m), mat.bar_mm, mat.layers)

    def _asked(self, axis: int, top: bool, d_m: float, half_span_m: float) -> Mat:
        """A mat with its needs, and no bars yet."""
        forces, d_m = self.forces, max(round(d_m, 5), 0.01)
        working_m = bending.working_depth_m(d_m=d_m, arm_m=max(*forces.arms_m[axis], forces.reach_m) or d_m)
        mat = Mat(axis=axis, top=top, side_m=forces.size_m[axis], half_span_m=half_span_m, d_m=d_m, working_m=working_m)
        return replace(mat, zones=(self._top_zone(mat),) if top else tuple(self._bottom_zones(mat)))

    def _needed_cm2(self, moment: Peak, d_m: float) -> float:
        return bending.steel_cm2(md_knm=moment.value, d_m=d_m, steel_mpa=self.steel_mpa)

    def _bottom_zones(self, mat: Mat) -> Iterator[Zone]:
        half_m, whole = self.forces.size_m[1 - mat.axis] / 2, self.sagging[mat.axis]
        struts_cm2 = self.struts_cm2(mat.axis, mat.working_m) or 0.0
        for range_m, moment in list(_strips(self._bands[mat.axis], (-half_m, half_m))) or [((-half_m, half_m), whole)]:
            least_cm2 = self._least_cm2(range_m[1] - range_m[0], mat.d_m, self.profile.height_m)
            yield Zone(range_m, moment, max(self._needed_cm2(moment, mat.working_m), struts_cm2), least_cm2)

    def _top_zone(self, mat: Mat) -> Zone:
        """It has the least steel if the concrete would crack, and a fifth of what the bars across it need."""
        width_m, moment = self.forces.size_m[1 - mat.axis], self.hogging[mat.axis]
        least_cm2 = SECONDARY_SHARE * self._needed_cm2(self.hogging[1 - mat.axis], mat.d_m) * width_m / mat.side_m
        if moment.value > self.plain_knm(mat.axis):
            least_cm2 = max(least_cm2, self._least_cm2(width_m, mat.d_m, self.profile.edge_height_m))
        return Zone((-width_m / 2, width_m / 2), moment, self._needed_cm2(moment, mat.working_m), least_cm2)

    @cached_property
    def _bands(self) -> list[list[tuple[XY, Peak]]]:
        return [self.forces.bands(axis, _BAND_SPREAD * self.profile.height_m) for axis in (0, 1)]

    def _least_cm2(self, width_m: float, d_m: float, h_m: float) -> float:
        if self.settings.footings.least_steel == "machado":
            return bending.least_steel_machado_cm2(width_m=width_m, d_m=d_m)
        return bending.least_steel_cm2(width_m=width_m, h_m=h_m, fck_mpa=self.settings.concrete.fck_mpa)


def _strips(bands: list[tuple[XY, Peak]], whole_m: XY) -> Iterator[tuple[XY, Peak]]:
    """The bands, and the stretches between them, which take no moment. A narrow stretch goes to its neighbours."""
    if not bands:
        return
    edges_m = [whole_m[0], *(each for range_m, _ in bands for each in range_m), whole_m[1]]
    for k in range(0, len(edges_m), 2):
        if edges_m[k + 1] - edges_m[k] < _NARROWEST_ZONE_M:
            middle_m = (edges_m[k] + edges_m[k + 1]) / 2
            edges_m[k] = edges_m[k + 1] = whole_m[0] if k == 0 else whole_m[1] if k == len(edges_m) - 2 else middle_m
    for k, (start_m, end_m) in enumerate(pairwise(edges_m)):
        if end_m > start_m:
            yield (start_m, end_m), bands[k // 2][1] if k % 2 else Peak()
