"""Total settlement and angular distortion against the limits of the settings.

NBR 6122 leaves them to the designer. The defaults are a project rule, after EN 1997-1:2004, annex H.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bim_fundacoes.methods.settlement.distortion import Slope, limit_mm_m, steepest_slopes
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.model.settlement_settings import SettlementRules

_CLAUSE = "project rule"


@dataclass(frozen=True)
class Point:
    """Where a foundation's columns stand, and how far it settles. The rest says how that figure was reached.

    `formula` defines ρ, and `borehole` is the log in which it was computed.
    """

    name: str
    at_m: XY
    settlement_mm: float
    combination: str = ""
    source: str = ""
    formula: str = ""
    values: tuple[tuple[str, float], ...] = ()
    borehole: str = ""


class Limits:
    """One check of each kind for each point, and one warning of each kind for them all."""

    def __init__(
        self, points: Sequence[Point], rules: SettlementRules, kind: Literal["cap", "footing"] = "cap"
    ) -> None:
        self.points, self.rules, self.kind = points, rules, kind
        self._subject = "settlement" if kind == "cap" else "footing_settlement"
        xy_m = np.array([point.at_m for point in points], float)
        self.slopes = steepest_slopes(xy_m, np.array([point.settlement_mm for point in points], float))

    @property
    def steepest(self) -> Slope | None:
        return max(self.slopes, key=lambda slope: slope.mm_m, default=None)

    @property
    def largest_mm(self) -> float:
        return max((point.settlement_mm for point in self.points), default=0.0)

    @property
    def broken(self) -> int:
        """How many of the two limits fail somewhere."""
        return (self.largest_mm > self.rules.max_total_mm) + bool(self._steeper(self.rules.max_distortion_inverse))

    def checks(self) -> Iterator[Check]:
        yield from map(self._total, self.points)
        yield from map(self._distortion, self.slopes)

    def warnings(self) -> Iterator[Message]:
        limit_mm, inverse = self.rules.warn_total_mm, self.rules.warn_distortion_inverse
        if deep := [point for point in self.points if point.settlement_mm > limit_mm]:
            worst = max(deep, key=lambda point: point.settlement_mm)
            yield message(
                f"{self._subject}_large", count=len(deep), limit_mm=limit_mm, cap=worst.name, mm=worst.settlement_mm
            )
        if (count := self._steeper(inverse)) and (slope := self.steepest):
            low, high = self.points[slope.low].name, self.points[slope.high].name
            yield message(
                f"{self._subject}_uneven", count=count, limit=inverse, low=low, high=high, worst=1000 / slope.mm_m
            )

    def _steeper(self, inverse: float) -> int:
        return sum(round(slope.mm_m, 6) > round(limit_mm_m(inverse), 6) for slope in self.slopes)

    def _total(self, point: Point) -> Check:
        limit_mm = self.rules.max_total_mm
        return Check(
            f"{self.kind}_settlement",
            point.name,
            point.settlement_mm,
            limit_mm,
            "mm",
            f"{point.source}; {_CLAUSE}" if point.source else _CLAUSE,
            f"ρ ≤ ρmax; ρ = {point.formula}",
            point.combination,
            point.values,
            None if point.settlement_mm <= limit_mm else message(f"{self._subject}_too_large"),
            point.borehole,
        )

    def _distortion(self, slope: Slope) -> Check:
        low, high, inverse = self.points[slope.low], self.points[slope.high], self.rules.max_distortion_inverse
        mm_m, most_mm_m = round(slope.mm_m, 6), round(limit_mm_m(inverse), 6)
        return Check(
            f"{self.kind}_distortion",
            low.name,
            mm_m,
            most_mm_m,
            "mm/m",
            _CLAUSE,
            f"β ≤ 1/{inverse:.10g}; β = (ρ1 − ρ2)/L",
            low.combination,
            numbers(settlement_mm=low.settlement_mm, other_mm=high.settlement_mm, distance_m=slope.distance_m),
            None
            if mm_m <= most_mm_m
            else message(f"{self._subject}_too_uneven", other=high.name, worst=1000 / slope.mm_m),
            high.name,
        )
