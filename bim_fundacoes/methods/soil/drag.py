"""Negative skin friction (atrito negativo). NBR 6122:2019, 5.8, with the β of Long & Healy 1974.

Depths are measured down from the borehole mouth. There is no relief for a group.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.soil.parameters import WATER_KN_M3, group, is_soft, parameters
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.spt import is_fill
from bim_fundacoes.model.pile_settings import DragBeta
from bim_fundacoes.model.plane import Array


@dataclass(frozen=True)
class Layer:
    """Ground from the layer above down to `to_m`, with its total unit weight."""

    to_m: float
    gamma_kn_m3: float
    beta: float


def drag_kn(
    layers: Sequence[Layer],
    *,
    perimeter_m: float,
    top_m: float,
    neutral_m: ArrayLike,
    water_m: float,
    surcharge_kpa: float,
) -> Array:
    """Qn = U ∫ β σ'v dz from the top to each neutral point. σ'v is linear between the nodes, so the sum is exact."""
    ends_m = np.maximum(np.atleast_1d(np.asarray(neutral_m, dtype=float)), top_m)
    bases_m = np.array([layer.to_m for layer in layers])
    nodes_m = np.unique([0.0, top_m, water_m, *bases_m, *ends_m])
    nodes_m = nodes_m[nodes_m <= max(ends_m.max(), 0.0)]
    steps_m, middles_m = np.diff(nodes_m), (nodes_m[1:] + nodes_m[:-1]) / 2
    within = np.searchsorted(bases_m, middles_m)
    gamma_kn_m3, beta = np.array([(layer.gamma_kn_m3, layer.beta) for layer in layers])[within].T
    gains_kpa = (gamma_kn_m3 - WATER_KN_M3 * (middles_m > water_m)) * steps_m
    mean_kpa = surcharge_kpa + np.cumsum(gains_kpa) - gains_kpa / 2
    gathered_kn_m = np.concatenate([[0.0], np.cumsum(beta * mean_kpa * steps_m * (middles_m > top_m))])
    forces_kn: Array = perimeter_m * np.interp(ends_m, nodes_m, gathered_kn_m)
    return forces_kn


def working_kn(*, soil_kn: ArrayLike, limit_kn: float, drag_kn: ArrayLike) -> Array:
    """Padm = min(Pgeo, limit) − Qn, as the section at the neutral point carries load + Qn (form unconfirmed)."""
    net_kn: Array = np.maximum(np.minimum(soil_kn, limit_kn) - np.asarray(drag_kn, dtype=float), 0.0)
    return net_kn


def _bases_m(log: Profile) -> Array:
    """Each reading stands for the ground down to the next slice; the first from the mouth, the last without end."""
    return np.append(log.tops_m[1:], math.inf)


def neutral_m(log: Profile, *, top_m: float, tips_m: Array) -> Array:
    """The base of the deepest soft layer that each pile crosses, or its tip within one; `top_m` if it crosses none."""
    bases_m, soft = _bases_m(log), log.each(is_soft) > 0
    tops_m = np.append(0.0, bases_m[:-1])
    ends_m = np.where(soft & (tops_m < tips_m[:, None]), np.minimum(bases_m, tips_m[:, None]), top_m)
    deepest_m: Array = np.maximum(ends_m.max(axis=1), top_m)
    return deepest_m


def filled_readings(log: Profile) -> int:
    """How many readings, from the mouth down, are in fill."""
    return len(list(takewhile(lambda reading: is_fill(reading.description), log.readings)))


@dataclass(frozen=True, kw_only=True)
class Loading:
    """What makes soft clay settle. With `fill_is_surcharge`, the fill in a log is not weighed a second time."""

    surcharge_kpa: float = 0.0
    lowering_m: float = 0.0
    fill_settles: bool = False
    fill_is_surcharge: bool = False

    def acts_on(self, log: Profile) -> bool:
        return self.surcharge_kpa > 0 or self.lowering_m > 0 or (self.fill_settles and filled_readings(log) > 0)

    def drag_kn(self, log: Profile, betas: DragBeta, *, perimeter_m: float, top_m: float, neutral_m: Array) -> Array:
        """Unknown water is taken as absent, which gives the most. Ground over the mouth is sand under the surcharge."""
        water_m = math.inf if log.water_m is None else log.water_m + self.lowering_m
        by_group = {"argila": betas.clay, "silte": betas.silt}
        layers, fill_kpa, filled = [Layer(0.0, 0.0, betas.sand)], 0.0, filled_readings(log) * self.fill_is_surcharge
        for index, (reading, base_m) in enumerate(zip(log.readings, _bases_m(log).tolist(), strict=True)):
            for to_m, wet in ((min(base_m, water_m), False), (base_m, True)):
                if (thickness_m := to_m - layers[-1].to_m) > 0:
                    gamma_kn_m3 = parameters(reading.soil, reading.n_spt, below_water=wet).gamma_kn_m3
                    layers.append(Layer(to_m, gamma_kn_m3, by_group.get(group(reading.soil), betas.sand)))
                    fill_kpa += gamma_kn_m3 * thickness_m if index < filled else 0.0
        ground = {"water_m": water_m, "surcharge_kpa": max(self.surcharge_kpa - fill_kpa, 0.0)}
        return drag_kn(layers, perimeter_m=perimeter_m, top_m=top_m, neutral_m=neutral_m, **ground)
