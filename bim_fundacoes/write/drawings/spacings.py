"""The real gaps between the bars that are called out with a spacing."""

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.write.bar_uses import lies_flat
from bim_fundacoes.write.drawings.in_place import BAND_GAP, Copies

_TOLERANCE_M = 0.005  # less than this does not show in a tape read to the centimetre
_TOGETHER = 2.2  # in diameters: the pieces of a lapped bar, and the stirrups of one set


def wide_gaps_m(bars: Iterable[Copies]) -> dict[str, float]:
    """By mark, the widest gap that exceeds its c/, as where a bar was slid aside to clear another.

    Marks that differ only in length count as one row. A gap of about two spacings parts one run from the next,
    but for hoops and links, of which one may have been left out.
    """
    rows: dict[Hashable, list[tuple[float, Bar]]] = defaultdict(list)
    for copies in bars:
        bar = copies.bar
        for row, station_m in _stations_m(copies) if bar.spacing_m else ():
            rows[row, bar.role, bar.diameter_mm, bar.spacing_m].append((station_m, bar))
    found: dict[str, float] = {}
    for stations in rows.values():
        sets, spacing_m = _sets(stations), stations[0][1].spacing_m or 0.0
        break_m = math.inf if _is_level(stations[0][1]) else BAND_GAP * spacing_m
        for own, other in (pair for a, b in itertools.pairwise(sets) for pair in ((a, b), (b, a))):
            for mark, station_m in own.items():
                next_m = [other[mark]] if mark in other else other.values()
                gap_m = min(abs(each_m - station_m) for each_m in next_m)
                if spacing_m + _TOLERANCE_M < gap_m < break_m:
                    found[mark] = max(found.get(mark, 0.0), gap_m)
    return found


def _sets(stations: Iterable[tuple[float, Bar]]) -> list[dict[str, float]]:
    """In order along a row: the bars that are tied together, each mark with its place."""
    sets: list[dict[str, float]] = []
    first_m = -math.inf
    for station_m, bar in sorted(stations, key=lambda station: station[0]):
        if station_m - first_m > _TOGETHER * bar.diameter_mm / 1000:
            sets.append({})
            first_m = station_m
        sets[-1].setdefault(bar.mark, station_m)
    return sets


def _is_level(bar: Bar) -> bool:
    return bar.ring or (len(bar.points_m) > 2 and lies_flat(bar))


def _stations_m(copies: Copies) -> Iterator[tuple[Hashable, float]]:
    """For each copy, the row that it is in and its place along that row."""
    if _is_level(copies.bar):
        return (((copies.bar.mark, round(x, 2), round(y, 2)), z) for x, y, z in copies.offsets_m.tolist())
    turn_rad = math.tau if copies.bar.role == "suspension" else math.pi  # hangers on opposite faces are two rows
    angle_rad = (copies.angle_rad + 0.001) % turn_rad - 0.001
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    return ((round(angle_rad, 2), y * cos - x * sin) for x, y, _ in copies.offsets_m.tolist())
