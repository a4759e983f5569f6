"""A strut-and-tie rule for any piles under any columns (project rule, on statics), and the nodes of NBR 6118:2023.

`columns_m` has a row (x, y, ax, ay) per rectangular column. Loads have a leading axis of load cases:
`loads` holds a wrench (N, Sx, Sy) per column and `reactions_kn` a force per pile, in equilibrium.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

from bim_fundacoes.methods.concrete.materials import fcd_mpa, strut_efficiency
from bim_fundacoes.model.plane import Array

FLATTEST_TAN = 0.57  # 22.3.1 (unconfirmed)
LOW_ANGLE_DEG = 40.0
SHALLOWEST_NODE, DEEPEST_NODE = 0.2, 0.36  # of d; the first does not bind Blévot's layouts
_IN_LINE_M = 0.005
_ONE_RING = 7  # up to so many piles are tied round their outline


def node_limits_mpa(fck_mpa: float) -> tuple[float, float, float]:
    """fcd1 (struts only), fcd2 (several ties) and fcd3 (one tie). 22.3.2."""
    softened = strut_efficiency(fck_mpa) * fcd_mpa(fck_mpa)
    return 0.85 * softened, 0.60 * softened, 0.72 * softened


def quarter_forces(columns_m: Array, loads: Array, angle_rad: float) -> tuple[Array, Array]:
    """Each column as two downward forces at its quarter points: their stations along a direction, and their sizes."""
    along = np.array([math.cos(angle_rad), math.sin(angle_rad)])
    centres, sides = columns_m[:, :2] @ along, np.hypot(*(columns_m[:, 2:] * along).T)
    couple = 2 * (loads[..., 1:] @ along) / sides
    downward = np.concatenate([loads[..., 0] / 2 + couple, loads[..., 0] / 2 - couple], axis=1)
    return np.concatenate([centres + sides / 4, centres - sides / 4]), downward


def section_moments(
    piles_m: Array, reactions_kn: Array, columns_m: Array, loads: Array, angle_rad: float
) -> tuple[Array, Array]:
    """Stations along a direction, and the sagging moment at each in every case."""
    points, downward = quarter_forces(columns_m, loads, angle_rad)
    stations = np.concatenate([piles_m @ [math.cos(angle_rad), math.sin(angle_rad)], points])
    upward = np.concatenate([reactions_kn, -downward], axis=1)
    return stations, upward @ np.clip(stations[:, None] - stations, 0, None)


def beyond_cuts(cuts_m: Array, sides_m: Array, n_kn: Array, s_knm: Array) -> tuple[Array, Array]:
    """The load of the columns beyond some cuts, and its moment about each, by case; each column a linear stress.

    `cuts_m` has a row per column, from its centre, and `sides_m` is a column vector.
    """
    inside_m = np.clip(cuts_m, -sides_m / 2, sides_m / 2)
    length, first, second = (((sides_m / 2) ** n - inside_m**n) / n for n in (1, 2, 3))
    force = n_kn @ (length / sides_m) + s_knm @ (12 * first / sides_m**3)
    return force, n_kn @ ((first - cuts_m * length) / sides_m) + s_knm @ (12 * (second - cuts_m * first) / sides_m**3)


def hogging_knm(piles_m: Array, reactions_kn: Array, columns_m: Array, loads: Array, angle_rad: float) -> float:
    """The largest hogging moment along a direction, in any case; 0 if there is none."""
    return max(0.0, float(hogging_moments(piles_m, reactions_kn, columns_m, loads, angle_rad)[1].max()))


def hogging_moments(
    piles_m: Array, reactions_kn: Array, columns_m: Array, loads: Array, angle_rad: float
) -> tuple[Array, Array]:
    """Stations along a direction, and the largest hogging moment of any case at each.

    Quarter points hide the overhang of a wall, so over the piles its load is also taken as a linear stress.
    """
    along = np.array([math.cos(angle_rad), math.sin(angle_rad)])
    stations, sides = piles_m @ along, np.hypot(*(columns_m[:, 2:] * along).T)[:, None]
    cuts = stations - (columns_m[:, :2] @ along)[:, None]
    downward = beyond_cuts(cuts, sides, loads[..., 0], loads[..., 1:] @ along)[1]
    over_piles = downward - reactions_kn @ np.clip(stations[:, None] - stations, 0, None)
    points, sagging = section_moments(piles_m, reactions_kn, columns_m, loads, angle_rad)
    return np.concatenate([stations, points]), np.concatenate([over_piles, -sagging], axis=1).max(axis=0)


def strut_arms_m(piles_m: Array, columns_m: Array) -> tuple[Array, Array]:
    """Each pile's plan distance to the nearest column core, and the longest strut of each column.

    The core is the rectangle of the quarter points. A column with no pile of its own takes the nearest.
    """
    gaps = np.clip(np.abs(piles_m[:, None] - columns_m[:, :2]) - columns_m[:, 2:] / 4, 0, None)
    distances = np.hypot(gaps[..., 0], gaps[..., 1])
    arms = distances.min(axis=1)
    own = distances <= arms[:, None] + 1e-6
    return arms, np.maximum((distances * own).max(axis=0), distances.min(axis=0))


def pile_node_m2(pile_m: float, tie_above_head_m: float) -> float:
    """The pile's head, spread at 45° up to the ties."""
    return math.pi * (pile_m + 2 * tie_above_head_m) ** 2 / 4


@dataclass(frozen=True)
class Node:
    """The node of the column or pile `index`, in the load case that stresses it most."""

    stress_mpa: float
    index: int
    case: int
    arm_m: float
    area_m2: float


@dataclass(frozen=True)
class Nodes:
    """The depth y of the top node, the lever arm z, the longest strut in plan, and the worst node of each kind."""

    y_m: float
    z_m: float
    arm_m: float
    column: Node
    pile: Node

    @property
    def angle_deg(self) -> float:
        return math.degrees(math.atan2(self.z_m, self.arm_m))


def nodes(
    piles_m: Array,
    reactions_kn: Array,
    columns_m: Array,
    loads: Array,
    *,
    room_m: Array,
    pile_m: float,
    tie_above_head_m: float,
    d_m: float,
    least_y_m: float,
    fck_mpa: float,
) -> Nodes:
    """Deepens the top node by centimetres until it holds (after Santos, Marquesi & Stucchi 2015, unconfirmed).

    `room_m` is each column's distance to the nearest cap face along x and y. Where two nodes overlap, each
    has half of the common area. A pull makes the same truss upside down, so forces count by their size.
    """
    arms, longest = strut_arms_m(piles_m, columns_m)
    y = least_y_m + 0.01 * np.arange(max(0, math.floor((DEEPEST_NODE * d_m - least_y_m) / 0.01 + 1e-9)) + 1)
    z = d_m - y / 2
    centres, sides = columns_m[:, :2], columns_m[:, 2:]
    half = np.maximum(np.minimum(sides / 2 + y[:, None, None], room_m), sides / 2)
    low, high = centres - half, centres + half
    common = np.minimum(high[:, :, None], high[:, None]) - np.maximum(low[:, :, None], low[:, None])
    whole = 4 * half.prod(axis=2)
    area = np.maximum(whole - (np.clip(common, 0, None).prod(axis=3).sum(axis=2) - whole) / 2, sides.prod(axis=1))
    peak = np.abs(loads[..., 0]) + 4 * (np.abs(loads[..., 1:]) / sides).sum(axis=2)
    column = peak.max(axis=0) * (1 + (longest / z[:, None]) ** 2) / area / 1000
    holds = column.max(axis=1) <= node_limits_mpa(fck_mpa)[0]
    k = int(holds.argmax()) if holds.any() else len(y) - 1
    pile_area_m2 = pile_node_m2(pile_m, tie_above_head_m)
    pile = np.abs(reactions_kn) * (1 + (arms / z[k]) ** 2) / pile_area_m2 / 1000
    i, j = int(column[k].argmax()), int(pile.max(axis=0).argmax())
    return Nodes(
        y_m=float(y[k]),
        z_m=float(z[k]),
        arm_m=float(longest.max()),
        column=Node(float(column[k, i]), i, int(peak[:, i].argmax()), float(longest[i]), float(area[k, i])),
        pile=Node(float(pile.max()), j, int(pile[:, j].argmax()), float(arms[j]), pile_area_m2),
    )


def row_moments_knm(along_m: Array, rows: Array, reactions_kn: Array, stations: Array, moments: Array) -> Array:
    """The largest sagging moment of each row of piles in each case; `rows` marks the piles of each with ones.

    A section's moment is shared as the moments of the rows' reactions on its outer side.
    """
    arms = np.clip((along_m[:, None] - stations) * np.where(stations >= 0, 1, -1), 0, None)
    weights = np.einsum("kp,rp,ps->krs", np.clip(reactions_kn, 0, None), rows, arms) + 1e-9
    shared: Array = (np.clip(moments, 0, None)[:, None] * weights / weights.sum(axis=1, keepdims=True)).max(axis=2)
    return shared


def pulled_rows_knm(piles_m: Array, reactions_kn: Array, columns_m: Array, axis: int) -> list[tuple[float, float]]:
    """For each row of piles along an axis: its offset, and the most that its pulled piles bend it, from either end.

    Each pulls at its distance along the row from the core of the nearest column.
    """
    gaps = np.clip(np.abs(piles_m[:, None] - columns_m[:, :2]) - columns_m[:, 2:] / 4, 0, None)
    nearest = np.linalg.norm(gaps, axis=2).argmin(axis=1)
    moments = np.clip(-reactions_kn, 0, None) * gaps[np.arange(len(piles_m)), nearest, axis]
    offsets, ends = piles_m[:, 1 - axis], (piles_m[:, axis] < 0, piles_m[:, axis] >= 0)
    return [
        (offset, max(float((moments @ (end & (np.abs(offsets - offset) < _IN_LINE_M))).max()) for end in ends))
        for offset in np.unique(offsets.round(3)).tolist()
    ]


def tie_net(piles_m: Array) -> list[tuple[int, int, float]]:
    """Ties between piles, and their forces when each pile pushes away from the centroid by its distance from it.

    Such thrusts balance, and a tension-only net always holds them. Short ties are preferred, and those
    along the lines of the pattern, since each further direction is a further layer of bars.
    Bars run from face to face, so ties in one line are given as one, with the force of its most loaded stretch.
    """
    pairs = list(itertools.combinations(range(len(piles_m)), 2))
    pulls, lengths = np.zeros((len(piles_m), 2, len(pairs))), np.zeros(len(pairs))
    for k, (i, j) in enumerate(pairs):
        lengths[k] = math.dist(piles_m[i], piles_m[j])
        pulls[i, :, k] = (piles_m[i] - piles_m[j]) / lengths[k]
        pulls[j, :, k] = -pulls[i, :, k]
    thrusts = piles_m - piles_m.mean(axis=0)
    middles = np.array([np.hypot(*(thrusts[i] + thrusts[j])) / 2 for i, j in pairs])
    cost = lengths * (1 + lengths / lengths.max() - 0.5 * middles / np.hypot(*thrusts.T).max())
    if len(piles_m) > _ONE_RING:
        cost *= np.where(_on_lattice(piles_m, pairs, lengths), 1.0, 4.0)
    forces = linprog(cost, A_eq=pulls.reshape(-1, len(pairs)), b_eq=thrusts.ravel()).x
    if forces is None:
        raise ArithmeticError("no tie net balances the piles' thrusts")
    noise = 1e-4 * forces.max()  # rounded coordinates leave ties with next to no force
    return _joined(piles_m, [(*pair, float(force)) for pair, force in zip(pairs, forces, strict=True) if force > noise])


def _on_lattice(piles_m: Array, pairs: list[tuple[int, int]], lengths_m: Array) -> Array:
    """Which pairs lie in one of the three directions in which piles stand closest, or one as close as the third."""
    dx, dy = np.diff(piles_m[pairs], axis=1)[:, 0].T
    degrees = np.degrees(np.arctan2(dy, dx)).round() % 180
    closest = {each: lengths_m[degrees == each].min() for each in np.unique(degrees).tolist()}
    reach_m = sorted(closest.values())[:3][-1] + _IN_LINE_M
    return np.array([closest[each] <= reach_m for each in degrees.tolist()])


def _joined(piles_m: Array, ties: list[tuple[int, int, float]]) -> list[tuple[int, int, float]]:
    joined = []
    while ties:
        offsets = piles_m - piles_m[ties[0][0]]
        dx, dy = offsets[ties[0][1]] / np.hypot(*offsets[ties[0][1]])
        along, on_line = offsets @ [dx, dy], np.abs(offsets @ [-dy, dx]) < _IN_LINE_M
        line = [(i, j, force) for i, j, force in ties if on_line[i] and on_line[j]]
        ends = sorted({pile for i, j, _ in line for pile in (i, j)}, key=lambda pile: along[pile])
        middles = (along[ends[:-1]] + along[ends[1:]]) / 2
        most = max(sum(force for i, j, force in line if (along[i] < x) != (along[j] < x)) for x in middles)
        joined.append((ends[0], ends[-1], float(most)))
        ties = [tie for tie in ties if tie not in line]
    return joined


def net_scale_kn(piles_m: Array, reactions_kn: Array, columns_m: Array, loads: Array) -> Array:
    """For each case, the factor on `tie_net` (over z) that holds every pile's strut and every section's moment."""
    radii = np.hypot(*piles_m.T)
    arms, _ = strut_arms_m(piles_m, columns_m)
    scale: Array = (reactions_kn * np.minimum(arms / np.maximum(radii, 0.01), 1)).max(axis=1)
    for angle in np.radians(np.arange(0, 180, 15)):
        stations, moments = section_moments(piles_m, reactions_kn, columns_m, loads, angle)
        along = stations[: len(piles_m)]
        crossing = np.minimum(along @ (along[:, None] > stations + 1e-6), along @ (along[:, None] > stations - 1e-6))
        tied = crossing > _IN_LINE_M
        scale = np.maximum(scale, (moments[:, tied] / crossing[tied]).max(axis=1, initial=0))
    return scale
