"""The load tests and the boreholes that a job needs."""

import math
from dataclasses import dataclass

from bim_fundacoes.model.pile_size import PileSize, PileType

DYNAMIC_PER_STATIC = 5
LARGEST_PLANNED_M2 = 2400.0
"""Above this plan area the boreholes need a plan of their own. NBR 8036:1983, 4.1.1."""

_TABLE_6: dict[PileType, tuple[float, int]] = {
    "precast": (7.0, 100),
    "franki": (7.0, 100),
    "cfa": (5.0, 100),
    "omega": (5.0, 100),
    "strauss": (4.0, 100),
    "bored_dry": (4.0, 100),
    "hand_auger": (4.0, 100),
    "bored_fluid": (5.0, 75),
    "caisson": (5.0, 75),
    "root": (15.0, 75),
    "micropile": (15.0, 75),
    "hollow_auger": (5.0, 50),
}
_MILD_STEEL_MPA = 235.0  # the lowest grade, for a steel pile whose own is not given


def _row(size: PileSize) -> tuple[float, int]:
    """NBR 6122:2019, table 6 (the stresses are unconfirmed). A caisson is taken as a large bored pile."""
    if size.type == "steel":
        return 0.5 * (size.fy_mpa or _MILD_STEEL_MPA), 100
    if size.type == "root" and size.diameter_m > 0.31:
        return 13.0, _TABLE_6["root"][1]
    return _TABLE_6["bored_fluid" if size.type == "bored_dry" and size.diameter_m >= 0.7 else size.type]


def stress_a_mpa(size: PileSize) -> float:
    """Stress A: above it a static load test is compulsory. It is no limit on the load."""
    return _row(size)[0]


def count_b(size: PileSize) -> int:
    """Count B: a job with this many piles needs a static load test, whatever their stress."""
    return _row(size)[1]


@dataclass(frozen=True)
class LoadTestCount:
    """`dynamic` tests may replace all the `static` ones but `static_kept`."""

    static: int
    static_kept: int
    dynamic: int


def load_test_count(*, piles: int, threshold: int, overstressed: bool, of_type: int | None = None) -> LoadTestCount:
    """1 % of the job's piles, to one decimal and then to a whole number, halves up. NBR 6122:2019, 9.2.2.

    Where only `of_type` of them are of one type, that type takes its share of the tests, rounded up (project rule).
    """
    if piles < threshold and not overstressed:
        return LoadTestCount(0, 0, 0)
    on_job = max(1, ((piles + 5) // 10 + 5) // 10)
    static, kept = math.ceil(on_job * (of_type or piles) / piles), int(piles > 2 * threshold)
    return LoadTestCount(static, kept, DYNAMIC_PER_STATIC * (static - kept))


def least_boreholes(area_m2: float) -> int:
    """By the building's plan projection, rounded up, as far as the standard goes. NBR 8036:1983, 4.1.1."""
    area_m2 = min(area_m2, LARGEST_PLANNED_M2)
    count = math.ceil(min(area_m2, 1200) / 200) + math.ceil(max(area_m2 - 1200, 0) / 400)
    return max(count, 2 if area_m2 <= 200 else 3)
