"""What a proposed cap would carry, and a quick estimate of what that does to its piles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_fundacoes.layout.cases import Cases
from bim_fundacoes.layout.offers import Offer
from bim_fundacoes.layout.proposal import Columns, Form
from bim_fundacoes.methods.loads.beam_statics import execution_eccentricity_m
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.loads.rigid_cap import pile_shears_kn
from bim_fundacoes.model.plane import Array, Frame, turned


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


def reactions_kn(offer: Offer, form: Form, local: Actions, *, design: bool) -> tuple[Array, Array]:
    """Bounds on each pile's load in each case, its head free or fixed. `local` is in the form's axes."""
    influence = form.group.influence
    least = largest = local.wrenches @ influence.T
    thrust_kn = np.zeros(len(influence))
    for axis, hold in enumerate(form.holds):
        if hold.spacing_m and (offer.zone.surcharge_kpa or local.shears.any()):
            fixity, per_knm = offer.fixity(hold), influence[:, 1 + axis]
            fixed_kn = fixity.lever_m * local.shears[:, axis, None] * per_knm
            thrust_kn = np.hypot(thrust_kn, (GAMMA_F if design else 1.0) * len(influence) * fixity.thrust_knm * per_knm)
            least, largest = least + fixed_kn.clip(max=0), largest + fixed_kn.clip(min=0)
    return least - thrust_kn, largest + thrust_kn


def head_shear_kn(form: Form, local: Actions) -> float:
    """The largest on any pile."""
    if not local.shears.any():
        return 0.0
    return float(np.linalg.norm(pile_shears_kn(form.piles_m, local.shears), axis=2).max())


def free_moments_knm(form: Form, local: Actions) -> Array:
    """The largest in each direction that the piles do not hold as a group, execution eccentricity included."""
    execution_knm = np.abs(local.wrenches[:, :1]) * execution_eccentricity_m(form.size.diameter_m)
    return np.array((np.abs(local.wrenches[:, 1:] @ form.group.free.T) + execution_knm).max(axis=0))
