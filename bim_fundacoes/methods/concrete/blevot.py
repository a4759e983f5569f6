"""The strut method (método das bielas) for one centred column. Blévot & Frémy 1967; Machado 1985."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bim_fundacoes.methods.concrete.materials import fcd_mpa
from bim_fundacoes.model.plane import Array

Name = Literal["2", "3", "4", "4+1", "6rect", "6+1"]

STEEPEST_DEG = 55.0
TWO_PILE_FACTOR = 1.15

# Piles, and the stress factors under the column and over a pile. Machado waives the last two layouts; we do not.
_LAYOUTS: dict[Name, tuple[int, float, float]] = {
    "2": (2, 1.4, 1.4),
    "3": (3, 1.75, 1.75),
    "4": (4, 2.1, 2.1),
    "4+1": (5, 2.6, 2.1),
    "6rect": (6, 2.1, 2.1),
    "6+1": (7, 2.1, 2.1),
}


@dataclass(frozen=True)
class Layout:
    """A catalogued layout, with the distance between its outer piles along x and y; a polygon's side is `lx_m`."""

    name: Name
    lx_m: float
    ly_m: float

    @property
    def piles(self) -> int:
        return _LAYOUTS[self.name][0]

    @property
    def ring(self) -> bool:
        """Its ties run round a polygon, not along x and y."""
        return self.name in ("3", "6+1")

    def arms_m(self, *, ax_m: float, ay_m: float) -> tuple[float, float]:
        """Plan projection of the outer strut: along x and y in a grid, or (radial, 0) in a polygon."""
        if self.name == "3":
            return self.lx_m / math.sqrt(3) - 0.3 * min(ax_m, ay_m), 0.0
        if self.name == "6+1":
            return self.lx_m - min(ax_m, ay_m) / 4, 0.0
        return self.lx_m / 2 - ax_m / 4, 0.0 if self.name == "2" else self.ly_m / 2 - ay_m / 4

    def suits(self, *, ax_m: float, ay_m: float) -> bool:
        """False for a column that reaches past the outer pile axes."""
        if self.ring:
            return max(ax_m, ay_m) <= self.lx_m * (1 if self.name == "3" else math.sqrt(3)) + 1e-6
        return ax_m <= self.lx_m + 1e-6 and (self.name == "2" or ay_m <= self.ly_m + 1e-6)


def layout_of(piles_m: Array) -> Layout | None:
    """The catalogued layout that piles about the origin stand in, to 2 mm, if any."""
    count, radii = len(piles_m), np.hypot(*piles_m.T)
    outer = piles_m[radii > 0.002]
    if (count, len(outer)) in ((3, 3), (7, 6)):
        ring = outer[np.argsort(np.arctan2(outer[:, 1], outer[:, 0]))]
        sides = np.hypot(*(ring - np.roll(ring, 1, axis=0)).T)
        regular = np.ptp(sides) < 0.002 and np.ptp(radii[radii > 0.002]) < 0.002
        return Layout("3" if count == 3 else "6+1", float(sides.mean()), 0.0) if regular else None
    x, y = np.abs(piles_m).max(axis=0).tolist()
    corners = [(-x, -y), (x, -y), (-x, y), (x, y)]
    grids: dict[int, tuple[Name, list[tuple[float, float]]]] = {
        2: ("2", [(-x, 0), (x, 0)]),
        4: ("4", corners),
        5: ("4+1", [*corners, (0, 0)]),
        6: ("6rect", [*corners, (0, -y), (0, y)]),
    }
    if count not in grids or (count > 2 and min(x, y) < 0.1):
        return None
    name, places = grids[count]
    misses = np.abs(piles_m[:, None] - np.array(places)).max(axis=2)
    return Layout(name, 2 * x, 2 * y) if max(misses.min(axis=0).max(), misses.min(axis=1).max()) < 0.002 else None


def depth_range_m(arm_m: float) -> tuple[float, float]:
    """The effective depths that keep the outer strut between 45° and 55°."""
    return arm_m, arm_m * math.tan(math.radians(STEEPEST_DEG))


@dataclass(frozen=True)
class Struts:
    """Ties are the force in one band: along x and y in a grid, or along a side (`tie_x_kn`) in a polygon."""

    angle_deg: float
    column_mpa: float
    pile_mpa: float
    column_limit_mpa: float
    pile_limit_mpa: float
    tie_x_kn: float
    tie_y_kn: float


def struts(
    layout: Layout,
    *,
    nd_kn: float,
    column_kn: float,
    ax_m: float,
    ay_m: float,
    pile_m: float,
    d_m: float,
    fck_mpa: float,
    kr: float,
) -> Struts:
    """`nd_kn` is n times the largest reaction; `column_kn` is the same without the cap's weight."""
    count, column_factor, pile_factor = _LAYOUTS[layout.name]
    rx_m, ry_m = layout.arms_m(ax_m=ax_m, ay_m=ay_m)
    angle = math.atan2(d_m, math.hypot(rx_m, ry_m))
    reaction_kn, sin2 = nd_kn / count, math.sin(angle) ** 2
    share = {"2": TWO_PILE_FACTOR, "3": 1 / math.sqrt(3)}.get(layout.name, 1.0)
    return Struts(
        angle_deg=math.degrees(angle),
        column_mpa=column_kn / (ax_m * ay_m * sin2) / 1000,
        pile_mpa=reaction_kn / (math.pi * pile_m**2 / 4 * sin2) / 1000,
        column_limit_mpa=column_factor * kr * fcd_mpa(fck_mpa),
        pile_limit_mpa=pile_factor * kr * fcd_mpa(fck_mpa),
        tie_x_kn=share * reaction_kn * rx_m / d_m,
        tie_y_kn=reaction_kn * ry_m / d_m,
    )
