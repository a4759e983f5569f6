"""Elastic layers over an incompressible base (indeslocável)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from bim_fundacoes.model.plane import Array

_SUBLAYER_M = 1.0


@dataclass(frozen=True, kw_only=True)
class Layer:
    """Ground down to the depth `to_m`. Only Cintra-Aoki reads its weight and Janbu's exponent."""

    to_m: float
    e_mpa: float
    nu: float = 0.3
    effective_kn_m3: float = 0.0
    janbu_n: float = 0.0


@dataclass(frozen=True, eq=False)
class Strata:
    """Layers as arrays, downwards. The first starts at the ground surface, and the last ends on the base."""

    surface_m: float
    top_m: Array
    bottom_m: Array
    e_mpa: Array
    nu: Array
    effective_kn_m3: Array
    janbu_n: Array

    @classmethod
    def of(cls, layers: Sequence[Layer], *, surface_m: float = 0.0, base_m: float | None = None) -> Self:
        """With `base_m`, the layers are cut there, or the last one is extended to it."""
        rows = np.array(
            [(each.to_m, each.e_mpa, each.nu, each.effective_kn_m3, each.janbu_n) for each in layers], float
        )
        if base_m is not None:
            rows = rows[: np.searchsorted(rows[:, 0], base_m) + 1]
            rows[-1, 0] = base_m
        return cls(surface_m, np.append(surface_m, rows[:-1, 0]), *rows.T)

    @property
    def base_m(self) -> float:
        return float(self.bottom_m[-1])

    def index_below(self, depth_m: float) -> int:
        """The layer just under a depth. Raises ValueError when there is none."""
        if depth_m >= self.base_m:
            raise ValueError(f"no layer lies below {depth_m:g} m: the base is at {self.base_m:g} m")
        return int(np.searchsorted(self.bottom_m, depth_m + 1e-9).clip(max=len(self.bottom_m) - 1))

    def thickness_m(self, from_m: float, to_m: float) -> Array:
        """How much of each layer lies between two depths."""
        return np.asarray(self.bottom_m.clip(from_m, to_m) - self.top_m.clip(from_m, to_m))

    def overburden_kpa(self, depth_m: Array) -> Array:
        """Effective vertical stress."""
        at_bottoms_kpa = np.cumsum(self.effective_kn_m3 * (self.bottom_m - self.top_m))
        return np.asarray(np.interp(depth_m, np.append(self.surface_m, self.bottom_m), np.append(0.0, at_bottoms_kpa)))

    def sublayers(self, from_m: float) -> tuple[Array, Array, list[int]]:
        """Mid-depth, thickness and layer of the equal slices, up to 1 m thick, of each layer's part below a depth."""
        edges_m, owners = [max(from_m, self.surface_m)], []
        for index in range(self.index_below(from_m), len(self.bottom_m)):
            top_m, thickness_m = edges_m[-1], self.bottom_m[index] - edges_m[-1]
            count = max(math.ceil(thickness_m / _SUBLAYER_M - 1e-6), 1)
            edges_m += [top_m + thickness_m * (k + 1) / count for k in range(count)]
            owners += [index] * count
        return np.add(edges_m[:-1], edges_m[1:]) / 2, np.diff(edges_m), owners


def extension_m(*, building_m: float, group_m: float, diameter_m: float, factors: tuple[float, float, float]) -> float:
    """How far below the deepest tip ground with no proved base still compresses (project rule).

    `factors` multiply the building's smaller width, the group's width and the pile's diameter.
    """
    return max(factor * size_m for factor, size_m in zip(factors, (building_m, group_m, diameter_m), strict=True))
