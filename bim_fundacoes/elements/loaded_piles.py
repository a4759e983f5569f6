"""The piles of one cap, with what acts on their heads and how the cap holds them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import Array


@dataclass(frozen=True)
class Hold:
    """How a cap holds its piles' heads in one plan direction.

    `spacing_m` is the least distance between piles when there is more than one row along that direction, else None.
    `tied`: beams hold the cap in that direction.
    """

    spacing_m: float | None
    tied: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class HeadLoads:
    """A row for each combination, either all service or all design. `wind` marks those whose main action is wind.

    `least_kn` and `largest_kn` bound the axial load, compression positive, with a column for each pile.
    `shear_kn` and `moment_knm` are magnitudes on the worst pile, with a column for each of the two `Hold` directions.
    The moment is what neither the group nor a beam takes, execution eccentricity included; it adds to the shear's.
    """

    cases: tuple[str, ...]
    wind: tuple[bool, ...]
    least_kn: Array
    largest_kn: Array
    shear_kn: Array
    moment_knm: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedPiles:
    """Piles of one size, length and cut-off level, under a cap of this height whose x axis is at `angle_rad`.

    Where some are raked, `plans` are vertical piles of the same depth, and `built` are the piles themselves.
    """

    plans: tuple[PilePlan, ...]
    size: PileSize
    zone: Zone
    angle_rad: float
    cap_height_m: float
    holds: tuple[Hold, Hold]
    service: HeadLoads
    design: HeadLoads
    built: tuple[PilePlan, ...] = ()

    @property
    def stretch(self) -> float:
        """The length of its shortest pile, over that of `plans`."""
        return min(pile.length_m for pile in self.built) / self.plans[0].length_m if self.built else 1.0

    @property
    def tilt_m(self) -> float:
        """How far the rake lifts one side of a cage, which leaves its bars that much less room in the cap."""
        return self.size.diameter_m / 2 * math.sin(max((pile.rake_rad for pile in self.built), default=0.0))

    def by_rake(self) -> Iterator["LoadedPiles"]:
        """The piles that share a cage: those of one rake."""
        for rake_rad in dict.fromkeys(pile.rake_rad for pile in self.built):
            own = [k for k, pile in enumerate(self.built) if pile.rake_rad == rake_rad]
            service, design = (
                replace(loads, least_kn=loads.least_kn[:, own], largest_kn=loads.largest_kn[:, own])
                for loads in (self.service, self.design)
            )
            plans, built = (tuple(piles[k] for k in own) for piles in (self.plans, self.built))
            yield replace(self, plans=plans, built=built, service=service, design=design)
