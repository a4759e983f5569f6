"""A pile on offer to the search: what it may carry, and what it costs with the cage that a load asks of it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_fundacoes.elements.lateral.flexure import Fixity, head_fixity
from bim_fundacoes.elements.lateral.shared import sideways
from bim_fundacoes.elements.loaded_piles import HeadLoads, Hold, LoadedPiles
from bim_fundacoes.elements.pile import design_piles, least_cap_height_m
from bim_fundacoes.elements.piling import Bearing, Piling
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.cost import pile_cost, steel_cost
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.pile_size import PileSize

Holds = tuple[Hold, Hold]
_MENDED_BY_LENGTH = ("pile_soil_thrust", "pile_sway_stability")
_STEPS = (0.25, 0.04)  # loads are taken up to these steps, to share answers; the finer one only to confirm a failure


@dataclass(frozen=True, kw_only=True)
class Demand:
    """Bounds on what the worst pile of a cap takes, in service and in design. A pull is a negative `least`."""

    most_kn: float
    least_kn: float = 0.0
    least_design_kn: float = 0.0
    shear_kn: float = 0.0
    design_shear_kn: float = 0.0
    design_moment_knm: float = 0.0

    @property
    def plain(self) -> bool:
        """Nothing but compression."""
        return min(self.least_kn, self.least_design_kn) >= 0 and not self.design_shear_kn + self.design_moment_knm


class Offer:
    """One size from one cut-off level, in one ground. `least_cap_m` is the shallowest cap that takes its bars.

    A `lengthened` pile is longer than its load asks.
    """

    def __init__(
        self, piling: Piling, size: PileSize, zone: Zone, cutoff_m: float, bearing: Bearing, lengthened: bool
    ) -> None:
        self.piling, self.size, self.zone, self.lengthened = piling, size, zone, lengthened
        self.allowable_kn, self.uplift_kn = bearing.allowable_kn, bearing.uplift_kn or 0.0
        self.wind_kn = bearing.wind_kn or bearing.allowable_kn
        self.least_cap_m = least_cap_height_m(size, piling)
        place = {"x_m": 0.0, "y_m": 0.0, "cutoff_m": cutoff_m, "length_m": bearing.length_m}
        self.plan = PilePlan(
            name="", guid="", cap="", type=size.type, diameter_m=size.diameter_m, variant=size.variant, **place
        )
        self.bare_cost = pile_cost(
            pile_type=size.type,
            diameter_m=size.diameter_m,
            length_m=bearing.length_m,
            prices=piling.site.settings.prices,
        )
        self._trials: dict[tuple[Holds, Demand], float | Check] = {}
        self._fixities: dict[Hold, Fixity] = {}

    @property
    def tip_m(self) -> float:
        return self.plan.tip_m

    def in_group(self, *, tied: bool) -> Holds:
        """With several rows each way, at the least spacing."""
        hold = Hold(round(self.piling.spacing_m(self.size), 3), tied)
        return hold, hold

    def half_loaded(self, *, tied: bool, shear_kn: float = 0.0) -> Check | None:
        """The check that it fails in a group, with nothing on its head but half its load and this service shear."""
        axial = dict.fromkeys(("most_kn", "least_kn", "least_design_kn"), self.allowable_kn / 2)
        demand = Demand(shear_kn=shear_kn, design_shear_kn=GAMMA_F * shear_kn, **axial)
        found = self.price(self.in_group(tied=tied), demand)
        return found if isinstance(found, Check) else None

    @property
    def pushed(self) -> bool:
        """Whether it crosses soft ground under a surcharge."""
        where = {"cutoff_m": self.plan.cutoff_m, "length_m": self.plan.length_m}
        return bool(sideways(self.size, self.piling.site, self.zone, **where).thrust)

    @cached_property
    def refusal(self) -> Check | None:
        """The check that soil thrust makes it fail in any cap: held, and however lightly loaded."""
        failed = self.half_loaded(tied=True) if self.zone.surcharge_kpa else None
        light = failed and self.price(self.in_group(tied=True), Demand(most_kn=self.allowable_kn / 10))
        return failed if isinstance(light, Check) else None

    @cached_property
    def needs_bracing(self) -> bool:
        return self.half_loaded(tied=False) is not None

    def fixity(self, hold: Hold) -> Fixity:
        if hold not in self._fixities:
            where = {"cutoff_m": self.plan.cutoff_m, "length_m": self.plan.length_m}
            self._fixities[hold] = head_fixity(self.size, self.piling, self.zone, hold=hold, **where)
        return self._fixities[hold]

    def price(self, holds: Holds, demand: Demand) -> float | Check:
        """The cost of one pile with its cage, or the check that it would fail."""
        if demand.plain and not self.zone.surcharge_kpa:
            found = self._trial(holds, Demand(most_kn=self.allowable_kn))
            if not isinstance(found, Check):
                return found
        for step in _STEPS:
            found = self._trial(holds, self._stepped(demand, step))
            if not isinstance(found, Check):
                break
        return found

    def _stepped(self, demand: Demand, step: float) -> Demand:
        def larger(value: float, limit: float = math.inf) -> float:
            stepped = (1 + step) ** math.ceil(math.log(max(value, 1.0), 1 + step)) if value > 1e-3 else 0.0
            return min(stepped, limit) if value <= limit else stepped

        share_kn = step * self.allowable_kn
        design_kn = share_kn * math.floor(max(demand.least_design_kn, 0) / share_kn)
        design_kn -= larger(-demand.least_design_kn, GAMMA_F * self.uplift_kn - 1e-6)
        return Demand(
            most_kn=min(share_kn * math.ceil(max(demand.most_kn, 0) / share_kn), self.allowable_kn),
            least_kn=-larger(-demand.least_kn, self.uplift_kn) or max(design_kn / GAMMA_F, 0.0),
            least_design_kn=design_kn,
            shear_kn=larger(demand.shear_kn),
            design_shear_kn=larger(demand.design_shear_kn),
            design_moment_knm=larger(demand.design_moment_knm),
        )

    def _trial(self, holds: Holds, demand: Demand) -> float | Check:
        """Designs the pile, in as deep a cap as may be."""
        if (holds, demand) not in self._trials:
            settings = self.piling.site.settings
            loose = np.array([hold.spacing_m is None and not hold.tied for hold in holds])
            moments_knm = demand.design_moment_knm * np.diag(loose)
            service = _both_ways(demand.least_kn, demand.most_kn, demand.shear_kn)
            design = _both_ways(demand.least_design_kn, GAMMA_F * demand.most_kn, demand.design_shear_kn)
            group = LoadedPiles(
                plans=(self.plan,),
                size=self.size,
                zone=self.zone,
                angle_rad=0.0,
                cap_height_m=settings.caps.max_height_m,
                holds=holds,
                service=replace(service, moment_knm=moments_knm / GAMMA_F),
                design=replace(design, moment_knm=moments_knm),
            )
            (pile,) = design_piles(group, self.piling)
            cost = self.bare_cost + steel_cost(sum(bar.mass_kg for bar in pile.element.bars), settings.prices)
            failures = sorted((x for x in pile.checks if not x.ok), key=lambda x: x.code not in _MENDED_BY_LENGTH)
            self._trials[holds, demand] = failures[0] if failures else cost
        return self._trials[holds, demand]


def offer_of(
    piling: Piling, size: PileSize, zone: Zone, cutoff_m: float, length_m: float | None = None
) -> Offer | None:
    """The pile that the logs propose; or a longer one, where the firm ground must hold it against soil thrust.

    One of an imposed length is offered even if it carries nothing.
    """
    if length_m:
        return Offer(piling, size, zone, cutoff_m, piling.lengths(size, cutoff_m, zone).bearing(length_m), False)
    first = None
    for step, bearing in enumerate(piling.longer(size, cutoff_m, zone)):
        if bearing.allowable_kn > 0:
            offer = Offer(piling, size, zone, cutoff_m, bearing, lengthened=step > 0)
            failed = offer.half_loaded(tied=True) if zone.surcharge_kpa else None
            if not failed or failed.code not in _MENDED_BY_LENGTH:
                return offer
            first = first or offer
    return first


def _both_ways(least_kn: float, most_kn: float, shear_kn: float) -> HeadLoads:
    """A case with the shear along each direction."""
    return HeadLoads(
        cases=("", ""),
        wind=(False, False),
        least_kn=np.full((2, 1), least_kn),
        largest_kn=np.full((2, 1), max(most_kn, least_kn)),
        shear_kn=shear_kn * np.eye(2),
        moment_knm=np.zeros((2, 2)),
    )
