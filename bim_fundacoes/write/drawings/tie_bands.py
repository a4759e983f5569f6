"""The bands (faixas) of a cap whose ties are skew: the bars over each line of piles, and a name for each kind."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.groups import millimetres
from bim_fundacoes.write.drawings.in_place import Copies, X, Y, Z, half_cm
from bim_fundacoes.write.drawings.lettering import natural_order
from bim_fundacoes.write.drawings.pile_heads import Underside

_IN_LINE_M, _SAME_M = 0.03, 0.002


@dataclass(frozen=True)
class Band:
    """The ties over one line of piles, along axes of its own: x along it, and y towards the middle of the cap.

    They are turned `angle_rad` from the cap's, and the line is at y = `at_m`.
    """

    angle_rad: float
    at_m: float
    under: Underside
    bars: Sequence[Copies]
    name: str = ""

    @cached_property
    def piles_m(self) -> list[float]:
        return sorted(float(head_m[X]) for _, head_m in self.under.cut_by(X, self.at_m))

    @cached_property
    def dots(self) -> list[tuple[float, float, str]]:
        """Each bar's level, its distance from the line and its mark. A lapped bar is there once for each piece."""
        return sorted(
            (round(line_m[:, Z].min(), 3), line_m[0, Y] - self.at_m, copies.bar.mark)
            for copies in self.bars
            for line_m in copies.lines_m
        )

    @cached_property
    def beyond_m(self) -> dict[str, Array]:
        """By mark: how far the outside of each bar goes beyond the first pile's axis, and beyond the last's."""
        found: dict[str, list[tuple[float, float]]] = defaultdict(list)
        for copies in self.bars:
            first_m, last_m, half_m = self.piles_m[0], self.piles_m[-1], copies.bar.diameter_mm / 2000
            ends = ((first_m - min(xs), max(xs) - last_m) for xs in copies.lines_m[..., X].tolist())
            found[copies.bar.mark] += [(half_cm(start + half_m), half_cm(end + half_m)) for start, end in ends]
        return {mark: np.array(sorted(found[mark])) for mark in sorted(found, key=natural_order)}

    @property
    def side(self) -> str:
        """What lies to the right of its section, if that is not the middle of the cap."""
        if abs(self.at_m) > _IN_LINE_M:
            return ""
        if abs(math.cos(self.angle_rad)) > 0.1:
            return "alto da planta"
        return "esquerda da planta" if self.angle_rad > 0 else "direita da planta"

    @property
    def middle_m(self) -> Array:
        """In the cap's axes: the two ends of a line along the middle of the band."""
        xs_m, ys_m = np.concatenate([copies.lines_m[..., :2].reshape(-1, 2) for copies in self.bars]).T
        y_m = np.sort(ys_m)[len(ys_m) // 2]
        own_m = xs_m[abs(ys_m - y_m) < _SAME_M]
        return turned([(own_m.min(), y_m), (own_m.max(), y_m)], self.angle_rad)


def tie_bands(ties: Sequence[Copies], under: Underside) -> list[Band]:
    """Equal bands have one name. The lowest is FX1."""
    parallel: dict[float, list[Copies]] = defaultdict(list)
    for copies in ties:
        parallel[round((copies.angle_rad + math.pi / 2 - 0.001) % math.pi - math.pi / 2 + 0.001, 4)].append(copies)
    bands = [band for angle_rad, own in sorted(parallel.items()) for band in _bands(own, angle_rad, under)]
    names: dict[Hashable, str] = {}
    named = []
    for band in sorted(bands, key=lambda band: band.dots[0][0]):
        dots = frozenset((level_m, *millimetres([off_m]), mark) for level_m, off_m, mark in band.dots)
        key = dots, tuple(ends_m.tobytes() for ends_m in band.beyond_m.values()), band.side
        named.append(replace(band, name=names.setdefault(key, f"FX{len(names) + 1}")))
    return named


def _bands(bars: Sequence[Copies], angle_rad: float, under: Underside) -> Iterator[Band]:
    """Each bar goes with the nearest line of two or more piles, or failing that with the nearest pile."""
    piles_m = np.sort(turned(under.heads_m, -angle_rad)[:, Y])
    rows = np.split(piles_m, np.flatnonzero(np.diff(piles_m) > _IN_LINE_M) + 1)
    lines_m = np.array([row.mean() for row in [row for row in rows if len(row) > 1] or rows])
    nearest = [abs(turned(copies.offsets_m, -angle_rad)[:, [Y]] - lines_m).argmin(axis=1) for copies in bars]
    for line in sorted({line for each in nearest for line in each.tolist()}):
        own_rad = angle_rad + math.pi * bool(lines_m[line] > _IN_LINE_M)
        own = [
            Copies(c.bar, turned(c.line_m, -own_rad), turned(c.offsets_m[at == line], -own_rad), c.angle_rad - own_rad)
            for c, at in zip(bars, nearest, strict=True)
            if line in at
        ]
        yield Band(own_rad, float(lines_m[line]) * math.cos(own_rad - angle_rad), under.along(own_rad), own)
