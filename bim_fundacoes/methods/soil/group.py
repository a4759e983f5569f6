"""A group of piles and the soil between them, failing as one block. Terzaghi & Peck 1967; Velloso & Lopes 2010."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Block:
    """The prism round the piles' outer faces: `b_m` ≤ `l_m` in plan, and `z_m` deep."""

    b_m: float
    l_m: float
    z_m: float

    @property
    def sides_m2(self) -> float:
        return 2 * (self.b_m + self.l_m) * self.z_m

    @property
    def nc(self) -> float:
        """Bearing factor of its base in clay. Skempton 1951."""
        return 5 * (1 + 0.2 * self.b_m / self.l_m) * (1 + 0.2 * min(self.z_m / self.b_m, 2.5))

    def clay_kn(self, *, su_shaft_kpa: float, su_base_kpa: float) -> float:
        """Ultimate resistance in compression."""
        return self.sides_m2 * su_shaft_kpa + self.b_m * self.l_m * self.nc * su_base_kpa

    def clay_uplift_kn(self, *, su_shaft_kpa: float, gamma_eff_kn_m3: float) -> float:
        """The shear on its sides, and its weight."""
        return self.sides_m2 * su_shaft_kpa + gamma_eff_kn_m3 * self.b_m * self.l_m * self.z_m

    def sand_uplift_kn(self, *, gamma_eff_kn_m3: float) -> float:
        """The weight of soil that spreads upwards at 1H:4V (slope unconfirmed)."""
        z_m = self.z_m
        return gamma_eff_kn_m3 * (self.b_m * self.l_m * z_m + (self.b_m + self.l_m) * z_m**2 / 4 + z_m**3 / 12)


def block_of(piles_m: ArrayLike, *, diameter_m: float, length_m: float) -> Block:
    """The block of piles placed in their cap's axes."""
    b_m, l_m = sorted((np.ptp(np.asarray(piles_m, dtype=float), axis=0) + diameter_m).tolist())
    return Block(b_m, l_m, length_m)


def group_kn(*, piles: int, single_kn: float, block_kn: float | None) -> float:
    """Ultimate resistance, down or up: the piles' sum at an efficiency of 1, or the block's where it has one."""
    return min(piles * single_kn, math.inf if block_kn is None else block_kn)


def sand_shear_kpa(*, effective_kpa: float, phi_deg: float) -> float:
    """Strength of a vertical plane in sand at rest, K0 σ'v tan φ', for a block that crosses some (project rule)."""
    phi_rad = math.radians(phi_deg)
    return (1 - math.sin(phi_rad)) * effective_kpa * math.tan(phi_rad)
