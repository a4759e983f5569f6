"""The runs of stirrups along a beam, as its elevation counts and dimensions them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import Array
from bim_fundacoes.write.drawings.in_place import BAND_GAP, Copies, X
from bim_fundacoes.write.drawings.lettering import cm, mark_range

_MOST_LINES, _FEW = 4, 3
_BESIDE_M = 0.03  # an inner stirrup stands beside the outer one


@dataclass(frozen=True)
class Zone:
    """A run of evenly spaced stirrups, with how many it holds of each mark."""

    stations_m: Array
    counts: tuple[tuple[Bar, int], ...]

    @property
    def middle_m(self) -> float:
        return float(self.stations_m[len(self.stations_m) // 2])

    @property
    def marks(self) -> frozenset[str]:
        return frozenset(bar.mark for bar, _ in self.counts)

    def lines(self) -> list[str]:
        """As in "12 N4 c/15". The many marks of a tapering head are named together, and told apart on the plan."""
        spacing_m = self.counts[0][0].spacing_m
        spacing = f" c/{cm(spacing_m)}" if spacing_m else ""
        if len(self.counts) > _MOST_LINES:
            return [mark_range(self.marks) + spacing]
        return [f"{count} {bar.mark}{spacing * (count > 1)}" for bar, count in self.counts]

    def continues(self, before: "Zone") -> bool:
        """Whether the two overlap, or one is only a stirrup or two of another width next to the other."""
        bar, other = self.counts[0][0], before.counts[0][0]
        gap_m = self.stations_m[0] - before.stations_m[-1]
        if (bar.diameter_mm, bar.spacing_m) != (other.diameter_mm, other.spacing_m):
            return False
        few = min(len(self.stations_m), len(before.stations_m)) < _FEW
        return bool(gap_m < _BESIDE_M or (few and gap_m <= BAND_GAP * (bar.spacing_m or 0)))


def stirrup_zones(bars: Sequence[Copies]) -> list[Zone]:
    stirrups = [copies for copies in bars if copies.bar.role == "stirrup"]
    whole = [run.stations_m for run in _runs(stirrups, []) if len(run.stations_m) >= _FEW]
    runs = _runs(stirrups, [end_m for each_m in whole for end_m in (each_m[0] - _BESIDE_M, each_m[-1] + _BESIDE_M)])
    zones: list[Zone] = []
    for zone in sorted(runs, key=lambda zone: zone.stations_m[0]):
        if zones and zone.continues(zones[-1]):
            before = zones.pop()
            beyond_m = zone.stations_m[zone.stations_m > before.stations_m[-1] + _BESIDE_M]
            zone = Zone(np.concatenate([before.stations_m, beyond_m]), before.counts + zone.counts)
        zones.append(zone)
    return zones


def _runs(stirrups: Sequence[Copies], ends_m: Sequence[float]) -> Iterator[Zone]:
    """Of one mark each. A web's stirrup that goes on inside a head is parted at that one of `ends_m`."""
    for copies in stirrups:
        bar = copies.bar
        stations_m, counts = np.unique(copies.middles_m(X).round(4), return_counts=True)
        gaps_m = np.diff(stations_m)
        widest_m = BAND_GAP * (bar.spacing_m or gaps_m.min(initial=np.inf))
        for run in np.split(np.arange(len(stations_m)), np.flatnonzero(gaps_m > widest_m) + 1):
            cuts = np.unique(np.searchsorted(stations_m[run], ends_m))
            for part in np.split(run, cuts[(cuts >= _FEW) & (cuts <= len(run) - _FEW)]):
                yield Zone(stations_m[part], ((bar, int(counts[part].sum())),))
