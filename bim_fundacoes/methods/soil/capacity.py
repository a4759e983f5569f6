"""Axial capacity of a circular pile from one SPT log, by the Brazilian semi-empirical methods.

Forces are in kN and stresses in kPa; resistances are ultimate. Depths are measured from the borehole mouth.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.methods.soil.coefficients import PILE_FACTORS, SOILS, AokiSet, PileFactors
from bim_fundacoes.methods.soil.parameters import N_CAP, capped_n
from bim_fundacoes.methods.soil.profile import Profile, Slice, mean
from bim_fundacoes.model.pile_settings import Method, Piles
from bim_fundacoes.model.site import Reading

TipN = Literal["at_tip", "mean3", "monteiro"]

GLOBAL_FACTOR = 2.0  # NBR 6122:2019, 6.2.1.2.1
DECOURT_LEAST_N = 3.0
TEIXEIRA_RANGE_N = (4.0, 40.0)

_AOKI_TIP_N: dict[AokiSet, TipN] = {"aoki_velloso": "at_tip", "laprovitera": "mean3", "monteiro": "monteiro"}
_TIP_OVER_SHAFT = {"shaft": 1.0, "quarter": 0.25, "none": 0.0}  # NBR 6122:2019, 8.2.1.2 (unconfirmed)
_PARTIAL_FACTORS = {"decourt_quaresma": (4.0, 1.3), "teixeira": (4.0, 1.5)}  # tip, shaft; Teixeira's for bored piles


def global_allowable_kn(*ultimates_kn: float) -> float:
    """The least ultimate resistance over the global factor of safety. NBR 6122:2019, 6.2.1.2.1."""
    return min(ultimates_kn) / GLOBAL_FACTOR


@dataclass(frozen=True, kw_only=True)
class Resistance:
    """What one method gives in one log. `friction_kn` has one force for each slice of `shaft`.

    `log_short`: the method needs readings below the end of the log, and made do with those there are.
    `weak_below`: one of the three readings under the tip is below half the tip's, so the tip may punch through.
    """

    method: Method
    tip_reading: Reading
    n_tip: float
    tip_kn: float
    tip_used_kn: float
    shaft: tuple[Slice, ...]
    friction_kn: tuple[float, ...]
    log_short: bool
    weak_below: bool

    @property
    def shaft_kn(self) -> float:
        return sum(self.friction_kn)

    @property
    def ultimate_kn(self) -> float:
        return self.tip_used_kn + self.shaft_kn

    @property
    def allowable_kn(self) -> float:
        """By the global factor, or by the author's partial factors where they give less."""
        tip_factor, shaft_factor = _PARTIAL_FACTORS.get(self.method, (1.0, 1.0))
        by_author_kn = self.tip_used_kn / tip_factor + self.shaft_kn / shaft_factor
        return min(global_allowable_kn(self.ultimate_kn), by_author_kn)

    @property
    def uplift_kn(self) -> float:
        """Allowable pull on the soil: 70 % of the friction, as is usual. Velloso & Lopes 2010."""
        return global_allowable_kn(0.7 * self.shaft_kn)


@dataclass(frozen=True)
class _Pile:
    """A pile in a log. `shaft` holds only the slices that give friction, and `tip` indexes the tip reading."""

    log: Profile
    factors: PileFactors
    diameter_m: float
    tip_m: float
    tip: int
    shaft: list[Slice]

    @property
    def tip_reading(self) -> Reading:
        return self.log.readings[self.tip]

    def mean3_n(self, cap: float) -> float:
        """Mean N of the tip reading and of its two neighbours, where they exist."""
        near = self.log.readings[max(self.tip - 1, 0) : self.tip + 2]
        return sum(capped_n(each.n_spt, cap) for each in near) / len(near)

    def around_tip(self, value: Callable[[Reading], float], *, above: float = 0, below: float = 0) -> float:
        """The mean from `above` diameters over the tip to `below` diameters under it."""
        window = self.log.between(self.tip_m - above * self.diameter_m, self.tip_m + below * self.diameter_m)
        return mean(window, value) if window else value(self.tip_reading)


@dataclass(frozen=True)
class _Stresses:
    """A method's unit resistances, and how many diameters below the tip it reads."""

    n_tip: float
    tip_kpa: float
    shaft_kpa: list[float]
    reads_below: float = 0.0


def _aoki_velloso(pile: _Pile, author: AokiSet, tip_n: TipN) -> _Stresses:
    """rp = K Np / F1 and rl = α K N / F2. Aoki & Velloso 1975, and the sets of Laprovitera 1988 and Monteiro 1997."""
    f1, f2 = pile.factors.f1_f2[author]
    cap = 40.0 if author == "monteiro" else N_CAP

    def n(reading: Reading) -> float:
        return capped_n(reading.n_spt, cap)

    def k_kpa(reading: Reading) -> float:
        return SOILS[reading.soil].k_and_alpha(author)[0] if reading.soil in SOILS else 0.0

    def monteiro_mean(value: Callable[[Reading], float]) -> float:
        return (pile.around_tip(value, above=7) + pile.around_tip(value, below=3.5)) / 2

    shaft_kpa = [math.prod(SOILS[each.reading.soil].k_and_alpha(author)) * n(each.reading) / f2 for each in pile.shaft]
    if tip_n == "monteiro":
        return _Stresses(monteiro_mean(n), monteiro_mean(lambda each: k_kpa(each) * n(each)) / f1, shaft_kpa, 3.5)
    n_tip = n(pile.tip_reading) if tip_n == "at_tip" else pile.mean3_n(cap)
    return _Stresses(n_tip, k_kpa(pile.tip_reading) * n_tip / f1, shaft_kpa)


def _decourt_quaresma(pile: _Pile, whole_shaft: bool) -> _Stresses:
    """rp = α C Np and rl = 10 β (NL/3 + 1). Décourt & Quaresma 1978, with Décourt 1982 and 1996.

    NL leaves out the readings that enter Np, unless `whole_shaft` is set or no other remains.
    """
    n_tip = pile.mean3_n(N_CAP)
    tip_kpa = pile.factors.decourt_alpha * SOILS[pile.tip_reading.soil].decourt_c_kpa * n_tip
    if not pile.shaft:
        return _Stresses(n_tip, tip_kpa, [])
    first_in_np_m = pile.log.readings[max(pile.tip - 1, 0)].depth_m
    averaged = [each for each in pile.shaft if whole_shaft or each.reading.depth_m < first_in_np_m] or pile.shaft
    n_shaft = mean(averaged, lambda each: max(capped_n(each.n_spt, pile.factors.decourt_n_max), DECOURT_LEAST_N))
    return _Stresses(n_tip, tip_kpa, [10 * pile.factors.decourt_beta * (n_shaft / 3 + 1)] * len(pile.shaft))


def _teixeira(pile: _Pile) -> _Stresses:
    """rp = α Np and rl = β N, with Np the mean from 4 D above the tip to 1 D below it. Teixeira 1996."""

    def n(reading: Reading) -> float:
        return capped_n(reading.n_spt, TEIXEIRA_RANGE_N[1])

    n_tip = pile.around_tip(n, above=4, below=1)
    shaft_kpa = [pile.factors.teixeira_beta_kpa * n(each.reading) for each in pile.shaft]
    return _Stresses(n_tip, SOILS[pile.tip_reading.soil].teixeira_bored_kpa * n_tip, shaft_kpa, 1)


def resistance(
    log: Profile,
    *,
    method: Method,
    pile_type: str,
    diameter_m: float,
    top_m: float,
    tip_m: float,
    rules: Piles,
    tip_n: TipN | None = None,
    whole_shaft: bool = False,
) -> Resistance | None:
    """The resistance of a pile that runs from depth `top_m` to `tip_m`.

    None when the log says nothing of the tip: it is outside the log, in ground with no class, or not below the top.
    `tip_n` replaces the way an Aoki-Velloso set takes N at the tip; `whole_shaft` keeps every N in Décourt's mean.
    """
    tip = log.index_at(tip_m)
    if tip is None or tip_m <= top_m or log.readings[tip].soil not in SOILS:
        return None
    crossed = log.between(max(top_m, rules.ignore_to_m), tip_m)
    shaft = [each for each in crossed if each.reading.soil in SOILS and not each.reading.no_friction]
    pile = _Pile(log, PILE_FACTORS[pile_type], diameter_m, tip_m, tip, shaft)
    if method == "decourt_quaresma":
        stresses = _decourt_quaresma(pile, whole_shaft)
    elif method == "teixeira":
        stresses = _teixeira(pile)
    else:
        stresses = _aoki_velloso(pile, method, tip_n or _AOKI_TIP_N[method])
    perimeter_m = math.pi * diameter_m
    friction_kn = tuple(
        kpa * perimeter_m * each.thickness_m for kpa, each in zip(stresses.shaft_kpa, shaft, strict=True)
    )
    tip_kn = stresses.tip_kpa * perimeter_m * diameter_m / 4
    return Resistance(
        method=method,
        tip_reading=pile.tip_reading,
        n_tip=stresses.n_tip,
        tip_kn=tip_kn,
        tip_used_kn=min(rules.tip_factor * tip_kn, _TIP_OVER_SHAFT[rules.tip_rule] * sum(friction_kn)),
        shaft=tuple(shaft),
        friction_kn=friction_kn,
        log_short=tip == len(log.readings) - 1 or round(tip_m + stresses.reads_below * diameter_m, 6) > log.bottom_m,
        weak_below=any(each.n_spt < capped_n(pile.tip_reading.n_spt) / 2 for each in log.readings[tip + 1 : tip + 4]),
    )
