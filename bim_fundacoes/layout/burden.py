"""What a proposed cap would carry, and a quick estimate of what that does to its piles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_fundacoes.layout.cases import Cases
from bim_fundacoes.layout.offers import Demand, Offer
from bim_fundacoes.layout.proposal import Columns, Form
from bim_fundacoes.methods.loads.beam_statics import execution_eccentricity_m
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.loads.rigid_cap import pile_shears_kn
from bim_fundacoes.model.plane import Array, Frame, turned

TIE_SPAN_M, _TIE_END_KN = 5.0, 5.0  # a usual tie beam, and its weight on one cap


@dataclass(frozen=True, eq=False)
class Actions:
    """By case, about one point: `wrenches` (N, Sx, Sy) and `shears` (Hx, Hy, Mz). `wind` is 1 where it leads."""

    wrenches: Array
    shears: Array
    wind: Array

    @cached_property
    def shear_kn(self) -> float:
        """The largest horizontal force."""
        return float(np.hypot(*self.shears[:, :2].T).max())

    def lowered(self, by_m: float) -> "Actions":
        """About a point so much further down."""
        return Actions(self.wrenches + by_m * np.pad(self.shears[:, :2], ((0, 0), (1, 0))), self.shears, self.wind)

    def turned(self, angle_rad: float) -> "Actions":
        """The same vectors, turned in plan."""
        wrenches = np.column_stack([self.wrenches[:, 0], turned(self.wrenches[:, 1:], angle_rad)])
        shears = self.shears
        if shears.any():
            shears = np.column_stack([turned(shears[:, :2], angle_rad), shears[:, 2]])
        return Actions(wrenches, shears, self.wind)


def actions(cases: Cases, frame: Frame, heads_m: float) -> Actions:
    """About the origin of a frame, at the level of the pile heads."""
    wind = np.array([each == "main" for each in cases.wind], float)
    return Actions(cases.about(frame, heads_m), cases.shears(frame), wind)


@dataclass(frozen=True, eq=False, kw_only=True)
class Burden:
    """`service` and `design` are about the centroid of the piles, in world axes.

    `blocks_m` are the rectangles of its seats, and `points_m` the corners of the columns on it, in its own frame.
    `held` is how many of its free directions a strap already ties; `lift_kn` is pulled off it by one.
    An `anchored` cap has piles reinforced for all the pull that they can take, for straps to come.
    """

    columns: Columns
    service: Actions
    design: Actions
    blocks_m: Array
    points_m: Array | None = None
    held: int = 0
    lift_kn: float = 0.0
    anchored: bool = False


@dataclass(frozen=True, eq=False)
class Sharing:
    """How the piles of a form would share these actions, which are in its axes."""

    offer: Offer
    form: Form
    service: Actions
    design: Actions

    def lowered(self, by_m: float) -> "Sharing":
        """With the pile heads so much further below the horizontal forces."""
        if not self.design.shears.any():
            return self
        return Sharing(self.offer, self.form, self.service.lowered(by_m), self.design.lowered(by_m))

    @cached_property
    def room_kn(self) -> float:
        """The further weight that the piles could take."""
        allowed_kn = np.where(self.service.wind, self.offer.wind_kn, self.offer.allowable_kn)
        return self._count * (float((allowed_kn - self._service_kn[1].max(axis=1)).min()) - self._tied_kn)

    @property
    def design_kn(self) -> Array:
        """Each pile's largest design load, pressed or pulled."""
        return np.array(np.abs(self._design_kn).max(axis=(0, 1)))

    def least_design_kn(self, weight_kn: float) -> Array:
        """Each pile's, with a further load on the cap."""
        return np.array(self._design_kn[0].min(axis=0) + weight_kn / self._count - GAMMA_F * self._tied_kn)

    def demand(self, *, light_kn: float, heavy_kn: float, lift_kn: float) -> Demand:
        """Under a cap of these weights, that a strap lifts by a design force."""
        (low_kn, high_kn), count = self._service_kn, self._count
        return Demand(
            most_kn=float(high_kn.max()) + self._tied_kn + heavy_kn / count,
            least_kn=float(low_kn.min()) - self._tied_kn + (light_kn - lift_kn / GAMMA_F) / count,
            least_design_kn=float(self.least_design_kn(light_kn - lift_kn).min()),
            shear_kn=self._shear_kn(self.service),
            design_shear_kn=self._shear_kn(self.design),
            design_moment_knm=0.0 if self.form.ties else float(np.linalg.norm(self._free_knm(self.design))) / count,
        )

    @property
    def _count(self) -> int:
        return len(self.form.piles_m)

    @cached_property
    def _tied_kn(self) -> float:
        """The weight and the end shear of the beams that will tie it, on each pile."""
        shear_kn = 1.3 * float(self._free_knm(self.service).sum()) / TIE_SPAN_M if self.form.ties else 0.0
        return (shear_kn + self.form.ties * _TIE_END_KN) / self._count

    @cached_property
    def _service_kn(self) -> tuple[Array, Array]:
        return self._reactions_kn(self.service, 1.0)

    @cached_property
    def _design_kn(self) -> tuple[Array, Array]:
        return self._reactions_kn(self.design, GAMMA_F)

    def _reactions_kn(self, local: Actions, factor: float) -> tuple[Array, Array]:
        """Bounds on each pile's load in each case, its head free or fixed. `factor` is that of soil thrust."""
        influence = self.form.group.influence
        least = largest = local.wrenches @ influence.T
        if self.form.rake:
            least = largest = least + local.shears @ self.form.rake.influence.T
        thrust_kn = np.zeros(self._count)
        for axis, hold in enumerate(self.form.holds):
            if hold.spacing_m and (self.offer.zone.surcharge_kpa or local.shears.any()):
                fixity, per_knm = self.offer.fixity(hold), influence[:, 1 + axis]
                fixed_kn = fixity.lever_m * self._bending(local)[:, axis, None] * per_knm
                thrust_kn = np.hypot(thrust_kn, factor * self._count * fixity.thrust_knm * per_knm)
                least, largest = least + fixed_kn.clip(max=0), largest + fixed_kn.clip(min=0)
        return least - thrust_kn, largest + thrust_kn

    def _bending(self, local: Actions) -> Array:
        """The rows (Hx, Hy, Mz) that the piles take in bending."""
        return np.array(local.shears @ self.form.rake.left).round(6) if self.form.rake else local.shears

    def _shear_kn(self, local: Actions) -> float:
        """The largest on any pile."""
        if not local.shears.any():
            return 0.0
        return float(np.linalg.norm(pile_shears_kn(self.form.piles_m, self._bending(local)), axis=2).max())

    def _free_knm(self, local: Actions) -> Array:
        """The largest moment in each direction that the piles do not hold, execution eccentricity included."""
        execution_knm = np.abs(local.wrenches[:, :1]) * execution_eccentricity_m(self.form.size.diameter_m)
        return np.array((np.abs(local.wrenches[:, 1:] @ self.form.group.free.T) + execution_knm).max(axis=0))
