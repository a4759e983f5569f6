"""The real gaps between the bars that are called out with a spacing."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.write.drawings.in_place import BAND_GAP, Copies, Z

_TOLERANCE_M = 0.005  # less than this does not show in a tape read to the centimetre
_TOGETHER = 2.2  # in diameters: the pieces of a lapped bar, and the stirrups of one set


def wide_gaps_m(bars: Iterable[Copies]) -> dict[str, float]:
    """By mark, the widest gap that exceeds its c/, as where a bar was slid aside to clear another.

    Marks that differ only in length count as one row. A gap of about two spacings parts one run from the next.
    """
    rows: dict[Hashable, list[tuple[float, Bar]]] = defaultdict(list)
    for copies in bars:
        bar = copies.bar
        for row, station_m in _stations_m(copies) if bar.spacing_m else ():
            rows[row, bar.role, bar.diameter_mm, bar.spacing_m].append((station_m, bar))
    found: dict[str, float] = {}
    for stations in rows.values():
        stations.sort(key=lambda station: station[0])
        before_m, before = stations[0]
        marks, spacing_m = [before.mark], before.spacing_m or 0.0
        for station_m, bar in stations[1:]:
            gap_m = station_m - before_m
            if gap_m > _TOGETHER * bar.diameter_mm / 1000:
                for mark in (*marks, bar.mark) if spacing_m + _TOLERANCE_M < gap_m < BAND_GAP * spacing_m else ():
                    found[mark] = max(found.get(mark, 0.0), gap_m)
                before_m, marks = station_m, []
            marks.append(bar.mark)
    return found


def _stations_m(copies: Copies) -> Iterator[tuple[Hashable, float]]:
    """For each copy, the row that it is in and its place along that row."""
    if copies.bar.ring or (len(copies.line_m) > 2 and copies.extent_m(Z) < 1e-6):
        return (((copies.bar.mark, round(x, 2), round(y, 2)), z) for x, y, z in copies.offsets_m.tolist())
    turn_rad = math.tau if copies.bar.role == "suspension" else math.pi  # hangers on opposite faces are two rows
    angle_rad = (copies.angle_rad + 0.001) % turn_rad - 0.001
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    return ((round(angle_rad, 2), y * cos - x * sin) for x, y, _ in copies.offsets_m.tolist())
