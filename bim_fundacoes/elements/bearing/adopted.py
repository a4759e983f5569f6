"""The ground's figures behind the piles of a finished design, from the same shafts that gave their loads."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.bearing.allowable import Bearing
from bim_fundacoes.elements.bearing.lengths import Lengths
from bim_fundacoes.elements.bearing.obstacles import why_silent
from bim_fundacoes.elements.bearing.table import MethodLoads, Row, method_loads, rows_in
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.methods.soil.pile_factors import has_factors
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.safety import combined
from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.site import Column, Site


@dataclass(frozen=True)
class AtTip:
    """The chosen methods in one log, and what they allow together, before negative friction."""

    log: Profile
    methods: tuple[MethodLoads, ...]
    soil_kn: float


@dataclass(frozen=True)
class Adopted:
    """Piles of one size, cut-off and depth in one zone."""

    piles: tuple[Pile, ...]
    lengths: Lengths

    @property
    def bearing(self) -> Bearing:
        return self.lengths.bearing(self.piles[0].depth_m)

    @property
    def section_kn(self) -> float | None:
        """The lesser of the catalogue and the structural load, for a pile in soil whose load was computed."""
        return None if self.bearing.given or self.bearing.on_rock else self.lengths.limit.kn

    @property
    def logs(self) -> list[Profile]:
        """Those in which the SPT methods can be worked."""
        return [log for log in self.lengths.shaft.logs if log.readings and has_factors(self.lengths.size.type)]

    @property
    def weakest(self) -> str:
        """The borehole that governs or, for a given pile, that would. Empty where no log describes the tip."""
        if self.bearing.borehole:
            return self.bearing.borehole
        known = [found for log in self.logs if (found := self.at_tip(log))]
        return min(known, key=lambda each: each.soil_kn).log.name if known else ""

    def curve(self, log: Profile) -> list[Row]:
        """The same pile with its tip at each reading below the cut-off that the methods can take."""
        return [row for row in rows_in(self.lengths.shaft, log) if row.length_m > 0 and row.methods]

    def at_tip(self, log: Profile) -> AtTip | None:
        """None in rock, and where the log does not describe the tip."""
        shaft, length_m = self.lengths.shaft, self.bearing.length_m
        if self.bearing.on_rock or why_silent(shaft, log, length_m):
            return None
        found = shaft.in_borehole(log, length_m).resistances
        soil_kn = combined(np.array([each.allowable_kn for each in found]), shaft.rules)
        return AtTip(log, tuple(method_loads(each, 0) for each in found), float(soil_kn[0]))


def adopted_piles(site: Site, piles: Iterable[tuple[Pile, Sequence[Column]]]) -> list[Adopted]:
    """Each pile comes with the columns that its cap carries, which decide its logs."""
    piling, found = Piling(site), dict[tuple[Lengths, float], list[Pile]]()
    for pile, columns in piles:
        lengths = piling.lengths(piling.size_of(pile), pile.cutoff_m, piling.zone(columns))
        found.setdefault((lengths, pile.depth_m), []).append(pile)
    return [Adopted(tuple(own), lengths) for (lengths, _), own in found.items()]
