"""The strut method (método das bielas) for one centred column. Blévot & Frémy 1967; Machado 1985."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from bim_fundacoes.methods.concrete.materials import fcd_mpa
from bim_fundacoes.model.cap_settings import Arrangement, Caps, ColumnSide, DepthRule
from bim_fundacoes.model.plane import Array

Name = Literal["2", "3", "4", "4+1", "6rect", "5pent", "5+1", "6hex", "6+1"]

STEEPEST_DEG = 55.0
MESH_EFFICIENCY = 0.8  # of a mesh against bands over the piles
_FOUR = {"sides+radial": (1 / 2, 2 / 3), "sides+mesh": (3 / 4, 6 / 7)}
_SIX = {"sides+radial": (2 / 5, 3 / 5)}


class _Kind(NamedTuple):
    """`corners` is 0 in a grid. `shares` has the range of α for each arrangement other than `sides`."""

    piles: int
    corners: int
    kc: float
    kp: float
    shares: dict[str, tuple[float, float]]


# Machado waives the stress check from `6rect` on; keeping it is a project rule.
_KINDS: dict[Name, _Kind] = {
    "2": _Kind(2, 0, 1.4, 1.4, {}),
    "3": _Kind(3, 3, 1.75, 1.75, {"sides+radial": (2 / 3, 4 / 5)}),
    "4": _Kind(4, 0, 2.1, 2.1, _FOUR),
    "4+1": _Kind(5, 0, 2.6, 2.1, _FOUR),
    "6rect": _Kind(6, 0, 2.1, 2.1, {}),
    "5pent": _Kind(5, 5, 2.1, 2.1, {}),
    "5+1": _Kind(6, 5, 2.1, 2.1, {}),
    "6hex": _Kind(6, 6, 2.1, 2.1, _SIX),
    "6+1": _Kind(7, 6, 2.1, 2.1, _SIX),
}
_POLYGONS = {(kind.piles, kind.corners): name for name, kind in _KINDS.items() if kind.corners}


@dataclass(frozen=True)
class Layout:
    """A catalogued layout, with the distance between its outer piles along x and y; a polygon's side is `lx_m`."""

    name: Name
    lx_m: float
    ly_m: float

    @property
    def piles(self) -> int:
        return _KINDS[self.name].piles

    @property
    def hanging_piles(self) -> int:
        """The n of the suspension steel Nd/(1.5·n). Machado 1985."""
        return 5 if self.name == "5+1" else self.piles

    @property
    def pile_factor(self) -> float:
        """Kp."""
        return _KINDS[self.name].kp

    @property
    def ring(self) -> bool:
        """Its ties run round a polygon, not along x and y."""
        return bool(_KINDS[self.name].corners)

    @property
    def radius_m(self) -> float:
        """From the centre to an outer pile."""
        corners = _KINDS[self.name].corners
        return self.lx_m / (2 * math.sin(math.pi / corners)) if corners else math.hypot(self.lx_m, self.ly_m) / 2

    @property
    def spacing_m(self) -> float:
        """The longest side between two neighbouring piles."""
        return max(self.lx_m / (2 if self.name == "6rect" else 1), self.ly_m)

    def arms_m(self, *, ax_m: float, ay_m: float, side: ColumnSide = "real") -> tuple[float, float]:
        """Plan projection of the outer strut: along x and y in a grid, or (radial, 0) in a polygon."""
        if side == "equivalent_square":
            ax_m = ay_m = math.sqrt(ax_m * ay_m)
        elif side == "smaller" or self.ring:
            ax_m = ay_m = min(ax_m, ay_m)
        if self.ring:
            return self.radius_m - (0.3 if self.name == "3" else 0.25) * ax_m, 0.0
        return self.lx_m / 2 - ax_m / 4, 0.0 if self.name == "2" else self.ly_m / 2 - ay_m / 4

    def suits(self, *, ax_m: float, ay_m: float, side: ColumnSide = "real") -> bool:
        """False for a column that reaches past the outer pile axes, or that leaves a strut no arm."""
        if self.ring:
            across_m = self.lx_m / math.tan(math.pi / _KINDS[self.name].corners)
            return max(ax_m, ay_m) <= max(self.lx_m, across_m) + 1e-6
        if ax_m > self.lx_m + 1e-6 or (self.name != "2" and ay_m > self.ly_m + 1e-6):
            return False
        rx_m, ry_m = self.arms_m(ax_m=ax_m, ay_m=ay_m, side=side)
        return rx_m > 0 and (self.name == "2" or ry_m > 0)

    def arranged(self, asked: Arrangement, alpha: float | None) -> tuple[Arrangement, float]:
        """The arrangement that it takes, and the α of its range that is nearest the one asked for, or the largest."""
        if asked not in (shares := _KINDS[self.name].shares):
            return "sides", 1.0
        least, most = shares[asked]
        return asked, min(max(alpha or most, least), most)


def layout_of(piles_m: Array) -> Layout | None:
    """The catalogued layout that piles about the origin stand in, to 2 mm, if any."""
    count, radii = len(piles_m), np.hypot(*piles_m.T)
    outer = piles_m[radii > 0.002]
    if polygon := _POLYGONS.get((count, len(outer))):
        ring = outer[np.argsort(np.arctan2(outer[:, 1], outer[:, 0]))]
        sides = np.hypot(*(ring - np.roll(ring, 1, axis=0)).T)
        if np.ptp(sides) < 0.002 and np.ptp(radii[radii > 0.002]) < 0.002:
            return Layout(polygon, float(sides.mean()), 0.0)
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


def least_depth_m(layout: Layout, arm_m: float, rule: DepthRule) -> float:
    """Machado 1985 (`least`), Carvalho & Bezerra 2012 (`middle`), Cordeiro 2021 (`spacing`). Never under 45°."""
    least_m, most_m = depth_range_m(arm_m)
    if rule == "middle":
        return (least_m + most_m) / 2
    return max(least_m, layout.spacing_m / math.sqrt(2)) if rule == "spacing" else least_m


@dataclass(frozen=True)
class Struts:
    """`thrust_kn` is H, with which the outer strut pushes its pile out; `kc` and `kp` multiply kR·fcd.

    Ties are the force in one band when the sides take it all: along x and y in a grid, or `tie_x_kn` in a polygon.
    `across_kn` is Tdir, the total in the more loaded direction.
    """

    arms_m: tuple[float, float]
    angle_deg: float
    column_mpa: float
    pile_mpa: float
    kc: float
    kp: float
    column_limit_mpa: float
    pile_limit_mpa: float
    thrust_kn: float
    tie_x_kn: float
    tie_y_kn: float
    across_kn: float


def struts(
    layout: Layout,
    *,
    nd_kn: float,
    column_kn: float,
    column_m2: float,
    arms_m: tuple[float, float],
    pile_m: float,
    d_m: float,
    fck_mpa: float,
    rules: Caps,
) -> Struts:
    """`nd_kn` is n times the largest reaction; `column_kn` is the same without the cap's weight."""
    kind, unit_mpa = _KINDS[layout.name], rules.sustained_load_factor * fcd_mpa(fck_mpa)
    rx_m, ry_m = arms_m
    angle = math.atan2(d_m, math.hypot(rx_m, ry_m))
    reaction_kn, sin2 = nd_kn / kind.piles, math.sin(angle) ** 2
    thrust_kn, tie_x_kn, tie_y_kn = (reaction_kn * each / d_m for each in (math.hypot(rx_m, ry_m), rx_m, ry_m))
    if layout.ring:
        tie_x_kn *= layout.radius_m / layout.lx_m
        across_kn = thrust_kn * {3: 1.0, 5: 2 * math.cos(math.pi / 5), 6: 2.0}[kind.corners]
    elif layout.name == "2":
        across_kn = tie_x_kn = rules.two_pile_factor * thrust_kn
    else:
        across_kn = max(2 * tie_x_kn, (3 if layout.name == "6rect" else 2) * tie_y_kn)
    kp = {"table": kind.kp, "as_column": kind.kc, "0.85fcd": 0.85 / rules.sustained_load_factor}[rules.pile_strut_limit]
    return Struts(
        arms_m=(rx_m, ry_m),
        angle_deg=math.degrees(angle),
        column_mpa=column_kn / (column_m2 * sin2) / 1000,
        pile_mpa=reaction_kn / (math.pi * pile_m**2 / 4 * sin2) / 1000,
        kc=kind.kc,
        kp=kp,
        column_limit_mpa=kind.kc * unit_mpa,
        pile_limit_mpa=kp * unit_mpa,
        thrust_kn=thrust_kn,
        tie_x_kn=tie_x_kn,
        tie_y_kn=tie_y_kn,
        across_kn=across_kn,
    )


@dataclass(frozen=True)
class Bands:
    """The force in one band along the sides (x and y, as in `Struts`), in one radial band, and in the mesh each way."""

    side_x_kn: float
    side_y_kn: float
    radial_kn: float = 0.0
    mesh_kn: float = 0.0


def bands(layout: Layout, found: Struts, arrangement: Arrangement, alpha: float) -> Bands:
    """The sides take the share α. Machado 1985.

    Where a grid's strut does not lie over its diagonal, the sides also take what the diagonal leaves (statics).
    """
    x_kn, y_kn = alpha * found.tie_x_kn, alpha * found.tie_y_kn
    if arrangement == "sides+mesh":
        return Bands(x_kn, y_kn, mesh_kn=(1 - alpha) * found.across_kn / MESH_EFFICIENCY)
    radial_kn = (1 - alpha) * found.thrust_kn
    if not layout.ring:
        x_kn = max(x_kn, found.tie_x_kn - radial_kn * layout.lx_m / (2 * layout.radius_m))
        y_kn = max(y_kn, found.tie_y_kn - radial_kn * layout.ly_m / (2 * layout.radius_m))
    return Bands(x_kn, y_kn, radial_kn)
