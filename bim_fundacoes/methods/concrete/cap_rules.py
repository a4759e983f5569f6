"""Edges, least steel and secondary steel of pile caps, and the cap on one pile."""

import math
from dataclasses import dataclass

from bim_fundacoes.methods.concrete.materials import FYD_MPA, fcd_mpa, steel_for_cm2

BAND_DIAMETERS = 1.2  # width of a band of ties. NBR 6118:2023, 22.7.4.1.1
SECONDARY_SHARE = 0.2  # of the ties: the distribution mesh (22.7.4.1.2) and the top steel (practice)
SKIN_SHARE = 1 / 8  # of one direction's ties, on each face (practice)
MAX_SPACING_M = 0.2  # of secondary bars
ONE_PILE_DEPTH = 1.2  # least d, in pile diameters (practice, unconfirmed)
MOST_BEARING_GAIN, BEARING_SIDE_RATIO = 3.3, 2.0  # of a partly loaded area. NBR 6118:2023, 21.2.1

# Machado 1985. Up to a pile side in cm: axis to face with 2 piles and with more, width with 2, d' (cm); largest tie.
_EDGES = (
    (19, 25, 22.5, 40, 5, 12.5),
    (24, 30, 27.5, 45, 5, 16.0),
    (28, 35, 32.5, 50, 6, 16.0),
    (34, 40, 37.5, 55, 7, 20.0),
    (39, 45, 40.0, 60, 8, 20.0),
)


@dataclass(frozen=True)
class Edges:
    """Pile axis to cap face: at the end of a row, beside a row, and round a group. `under_ties_m` is the least d'."""

    end_m: float
    beside_m: float
    round_m: float
    under_ties_m: float
    largest_tie_mm: float


def square_side_m(pile_m: float) -> float:
    """Side of the square with the pile's area."""
    return math.sqrt(math.pi) / 2 * pile_m


def edges(*, pile_m: float, clear_m: float) -> Edges:
    """Machado's starting sizes, keeping `clear_m` of concrete beyond the pile's face."""
    side = round(100 * square_side_m(pile_m))
    beyond = (side, side / 2 + 30, side / 2 + 25, max(1.4 * side, side + 20), side / 5, 25.0)
    _, end, around, width, under, bar_mm = next((row for row in _EDGES if side <= row[0]), beyond)
    least_m = pile_m / 2 + clear_m
    return Edges(max(end / 100, least_m), max(width / 200, least_m), max(around / 100, least_m), under / 100, bar_mm)


def rigid_height_m(overhang_m: float) -> float:
    """Least height of a rigid cap that reaches `overhang_m` past the column's face. NBR 6118:2023, 22.7.1."""
    return 2 * overhang_m / 3


def least_band_cm2(*, pile_m: float, h_m: float) -> float:
    """Least steel of a band of ties, and of a one-pile cap's hoops each way. Carvalho & Bezerra 2012."""
    return 0.0015 * 0.85 * pile_m * h_m * 1e4


def suspension_cm2(*, nd_kn: float, piles: int, stress_mpa: float = FYD_MPA) -> float:
    """Vertical steel between the piles, in all. Leonhardt & Mönnig 1978."""
    return steel_for_cm2(nd_kn / (1.5 * piles), stress_mpa)


def side_steel_cm2_m(width_m: float) -> float:
    """Horizontal skin bars, and the stirrups of a row of piles, on each face. Machado 1985."""
    return 7.5 * width_m


def splitting_kn(*, nd_kn: float, side_m: float, pile_m: float) -> float:
    """Splitting force (fendilhamento) between a column and a pile. Langendonck; for a wider column, project rule."""
    return 0.28 * nd_kn * (1 - min(side_m, pile_m) / max(side_m, pile_m))


def bearing_kn(*, ax_m: float, ay_m: float, cap_side_m: float, fck_mpa: float) -> float:
    """Bearing under a column. NBR 6118:2023, 21.2.1; no gain past a side ratio of 2 (project rule)."""
    longer_m = max(ax_m, ay_m)
    long = longer_m > BEARING_SIDE_RATIO * min(ax_m, ay_m) + 1e-6
    gain = 1.0 if long else min(MOST_BEARING_GAIN, max(1.0, cap_side_m / longer_m))
    return spread_bearing_kn(area_m2=ax_m * ay_m, spread_m2=ax_m * ay_m, gain=gain, fck_mpa=fck_mpa)


def spread_bearing_kn(*, area_m2: float, spread_m2: float, gain: float, fck_mpa: float) -> float:
    """A section at fcd, of which `spread_m2` has the `gain` √(Ac1/Ac0) of NBR 6118:2023, 21.2.1."""
    return (area_m2 + (gain - 1) * spread_m2) * fcd_mpa(fck_mpa) * 1000
