"""The load cases of columns that share a foundation, and that foundation's own weight."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from bim_fundacoes.methods.concrete.materials import CONCRETE_KN_M3
from bim_fundacoes.methods.loads.factors import GAMMA_G_FAVOURABLE
from bim_fundacoes.methods.loads.rigid_cap import foundation_weight_kn, moved, wrenches
from bim_fundacoes.methods.soil.parameters import WATER_KN_M3
from bim_fundacoes.model.plane import Array, Frame, turned
from bim_fundacoes.model.site import Column, Load, Site

BACKFILL_KN_M3 = 18.0  # project rule


@dataclass(frozen=True, eq=False)
class Cases:
    """`forces` has a row (N, Mx, My, Hx, Hy) for each case and column, in world axes.

    The wind is `main` in a case only if it is so for every column.
    """

    columns: tuple[Column, ...]
    names: tuple[str, ...]
    forces: Array
    weight_factors: Array
    wind: tuple[Literal["main", "secondary"] | None, ...]

    def at_columns(self, frame: Frame, heads_m: float) -> Array:
        """Each column's wrench about its own centre, at the level of the pile heads, in the axes of `frame`."""
        result = wrenches(self.forces, np.array([column.base_m for column in self.columns]) - heads_m)
        result[..., 1:] = turned(result[..., 1:], -frame.angle_rad)
        return result

    def about(self, frame: Frame, heads_m: float) -> Array:
        """Their sum about the origin of `frame`."""
        centres = frame.inward([(column.x_m, column.y_m) for column in self.columns])
        total: Array = moved(self.at_columns(frame, heads_m), centres).sum(axis=1)
        return total

    def shears(self, frame: Frame) -> Array:
        """Their horizontal force (Hx, Hy) in the axes of `frame`, and its moment Mz about the origin."""
        x, y = frame.inward([(column.x_m, column.y_m) for column in self.columns]).T
        forces = turned(self.forces[..., 3:], -frame.angle_rad)
        return np.column_stack([forces.sum(axis=1), forces[..., 1] @ x - forces[..., 0] @ y])


def concurrent(columns: Sequence[Column], *, design: bool) -> Cases:
    """Columns with the same case names take them together; otherwise each case of one meets every case of the other."""
    by_name = [{load.case: load for load in _loads(column, design)} for column in columns]
    kinds = list(dict.fromkeys(frozenset(loads) for loads in by_name))
    kind_of = [kinds.index(frozenset(loads)) for loads in by_name]
    choices = list(itertools.product(*(by_name[kind_of.index(kind)] for kind in range(len(kinds)))))
    rows = [[loads[choice[kind]] for loads, kind in zip(by_name, kind_of, strict=True)] for choice in choices]
    return Cases(
        tuple(columns),
        tuple(" & ".join(dict.fromkeys(choice)) for choice in choices),
        np.array([[(x.n_kn, x.mx_knm, x.my_knm, x.hx_kn, x.hy_kn) for x in row] for row in rows], dtype=float),
        np.array([max(load.weight_factor for load in row) for row in rows]),
        tuple(_wind(row) for row in rows),
    )


def _wind(loads: Sequence[Load]) -> Literal["main", "secondary"] | None:
    kinds = {load.wind for load in loads}
    return kinds.pop() if len(kinds) == 1 else "secondary"


def _loads(column: Column, design: bool) -> tuple[Load, ...]:
    """Where the permanent part is not known, the unfactored rows stand for the favourable design combinations."""
    if not design:
        return column.loads
    if column.permanent_kn is not None:
        return column.design_loads
    favourable = (replace(x, case=f"1.0·({x.case})", weight_factor=GAMMA_G_FAVOURABLE) for x in column.loads)
    return (*column.design_loads, *favourable)


def cap_weights_kn(
    site: Site, columns: Sequence[Column], *, area_m2: float, height_m: float, top_m: float, sunk_m: float = 0.0
) -> tuple[float, float]:
    """The favourable and the unfavourable weight of a cap under these columns, which collars lower by `sunk_m`.

    Backfill never counts as favourable, nor does buoyancy, which is that of the highest water in any log.
    """
    cover_m = site.settings.caps.soil_cover_m
    cover_m = max(site.ground_level_m - top_m, 0.0) if cover_m is None else cover_m + sunk_m
    concrete_kn = CONCRETE_KN_M3 * area_m2 * height_m
    permanent_kn = sum(each.heaviest_kn if each.permanent_kn is None else each.permanent_kn for each in columns)
    real_kn = concrete_kn + BACKFILL_KN_M3 * area_m2 * cover_m
    waters_m = (each.mouth_m - each.water_m for each in site.boreholes if each.water_m is not None)
    submerged_m = min(max(max(waters_m, default=-math.inf) - top_m + height_m, 0.0), height_m)
    return concrete_kn - WATER_KN_M3 * area_m2 * submerged_m, foundation_weight_kn(
        real_kn=real_kn, permanent_kn=permanent_kn
    )
