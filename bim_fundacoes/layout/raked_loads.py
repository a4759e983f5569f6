"""A cap with raked piles in the load path: their axial forces, and what is left for them to take in bending."""

import itertools
import math
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.raked import RakedPiles
from bim_fundacoes.layout.cap_loads import CapLoads
from bim_fundacoes.methods.loads.raked_group import OF_SHEAR, OF_WRENCH, RakedGroup, raked_group, screws
from bim_fundacoes.methods.loads.rigid_cap import PileGroup, moved, pile_group
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.settings import Settings


def upright(piles: tuple[PilePlan, ...]) -> tuple[PilePlan, ...]:
    """The vertical piles, down to the highest tip, whose capacity and settlement stand for a cap's (project rule)."""
    if not any(pile.rake_rad for pile in piles):
        return piles
    depth_m = min(pile.depth_m for pile in piles)
    return tuple(replace(pile, length_m=depth_m, rake_rad=0.0, azimuth_rad=0.0) for pile in piles)


@dataclass(eq=False, kw_only=True)
class RakedCapLoads(CapLoads):
    """`piles` are the upright stand-ins of `built`. `applied` has the rows (Hx, Hy, Mz) that act on the cap;
    `shears` keeps only what axial forces leave of them.
    """

    built: tuple[PilePlan, ...]
    applied: Array

    @cached_property
    def raked(self) -> RakedGroup:
        """A row is taken as straight, so that the moment across it goes where it does with vertical piles."""
        piles_m, free = np.array(self.local_piles), pile_group(self.local_piles).free
        azimuths = [round(math.remainder(pile.azimuth_rad - self.plan.angle_rad, math.tau), 9) for pile in self.built]
        return raked_group(piles_m - piles_m @ free.T @ free, [pile.rake_rad for pile in self.built], azimuths)

    @cached_property
    def group(self) -> PileGroup:
        return replace(pile_group(self.local_piles), influence=self.raked.influence @ OF_WRENCH)

    def bounds(self, effects: Array) -> tuple[Array, Array]:
        """As `envelope`, for quantities that are linear in the whole screw."""
        least, largest = self.envelope(effects @ OF_WRENCH)
        per_shear = (effects @ OF_SHEAR).T
        pushed = self.applied @ per_shear
        swayed = np.abs(np.reshape(self.sways_kn, (-1, 2)) @ per_shear[:2]).sum(axis=0)
        return least + pushed - swayed, largest + pushed + swayed

    def left(self, effects: Array) -> Array:
        """The largest magnitude, by case, of quantities that are linear in the residual."""
        return np.array(np.abs(self.bounds(effects @ self.raked.residual(np.eye(6)).T)).max(axis=0))

    def loaded(self, settings: Settings) -> LoadedCap:
        """Its seats carry what the piles' axial forces balance; each sway acts both ways."""
        cap, signs = super().loaded(settings), list(itertools.product((1, -1), repeat=len(self.sways_kn)))
        sways_kn = np.pad(np.array(signs) @ np.reshape(self.sways_kn, (-1, 2)), ((0, 0), (0, 1)))
        shears = np.tile(self.applied, (len(cap.cases) // len(self.applied), 1)) + sways_kn[:, None]
        loads, seat_loads = (np.tile(each, (len(signs), 1, 1)) for each in (cap.loads, cap.seat_loads))
        load = screws(moved(loads, self.centres_m).sum(axis=1), shears.reshape(-1, 3))
        shares = np.abs(loads[..., 0]) + 1e-6
        self._share(loads, -self.raked.residual(load) @ OF_WRENCH, shares / shares.sum(axis=1, keepdims=True))
        piles = RakedPiles(cap.piles_m, self.raked.axes[:, :3].round(8) + 0.0, self.raked.reactions_kn(load).round(3))
        return replace(
            cap,
            loads=loads.round(3) + 0.0,
            seat_loads=seat_loads,
            weight_kn=np.tile(cap.weight_kn, len(signs)),
            cases=cap.cases * len(signs),
            raked=piles,
        )


def with_rakes(cap: CapLoads, built: tuple[PilePlan, ...]) -> CapLoads:
    """The same cap on its piles as they are built, if some are raked."""
    if not any(pile.rake_rad for pile in built):
        return cap
    raked = RakedCapLoads(**{x.name: getattr(cap, x.name) for x in fields(cap)}, built=built, applied=cap.shears)
    raked.shears = (raked.raked.residual(screws(raked.total, cap.shears)) @ OF_SHEAR).round(6)
    return raked
