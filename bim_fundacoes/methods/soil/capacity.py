"""Axial capacity of a pile from one SPT log, by the Brazilian semi-empirical methods, for many tips at once.

Forces are in kN and stresses in kPa; resistances are ultimate. Depths are measured from the borehole mouth.
An array has a row for each tip and, if it has columns, one for each slice of the log.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.methods.soil import pile_factors, safety
from bim_fundacoes.methods.soil.coefficients import SOILS, TEIXEIRA_ALPHA_KPA, TEIXEIRA_BETA_KPA
from bim_fundacoes.methods.soil.parameters import N_CAP, group
from bim_fundacoes.methods.soil.profile import Mask, Profile
from bim_fundacoes.model.pile_settings import AokiSet, Method, Piles, TipN
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import Array

DECOURT_LEAST_N = 3.0
TEIXEIRA_RANGE_N = (4.0, 40.0)
TIP_OVER_SHAFT = {"full": np.inf, "shaft": 1.0, "quarter": 0.25, "none": 0.0}  # NBR 6122:2019, 8.2.1.2 (unconfirmed)

_MONTEIRO_CAP = 40.0
_AOKI_TIP_N: dict[AokiSet, TipN] = {"aoki_velloso": "at_tip", "laprovitera": "mean3", "monteiro": "monteiro"}
_GROUPS = ("argila", "silte", "areia")

Terms = Callable[[], dict[str, Array]]
"""The coefficients and means that a hand calculation writes down, by name and tip. Worked out only when asked for."""


class Embedment:
    """Piles of one size in a log that has readings, from depth `top_m` to each of `tips_m`.

    No friction counts above `ignore_to_m`, one depth for all the tips or one for each. Where a tip is not `known`
    (it is outside the log, in ground with no class, or not below the top) the figures mean nothing.
    """

    def __init__(self, log: Profile, size: PileSize, *, top_m: float, tips_m: ArrayLike, ignore_to_m: ArrayLike = 0.0):
        self.log, self.size, self.top_m = log, size, top_m
        self.tips_m: Array = np.atleast_1d(np.asarray(tips_m, dtype=float))
        held = log.holding(self.tips_m)
        self.tip = held.argmax(axis=1)
        classed = self.by_soil(lambda _: 1.0) > 0
        self.natural: Mask = classed & (log.each(lambda reading: reading.no_friction) == 0)
        self.known: Mask = held.any(axis=1) & classed[self.tip] & (self.tips_m > top_m)
        self.from_m: Array = np.maximum(np.full_like(self.tips_m, top_m), ignore_to_m)
        self.shaft_m: Array = log.thickness_m(self.from_m, self.tips_m) * self.natural
        self.below_tip = np.arange(len(log.readings)) - self.tip[:, None]

    @cached_property
    def weak_below(self) -> Mask:
        """One of the three readings under the tip is below half the tip's, so it may punch through (project rule)."""
        weak = self.log.n_spt < self.n(N_CAP)[self.tip, None] / 2
        found: Mask = np.any(weak & (self.below_tip >= 1) & (self.below_tip <= 3), axis=1)
        return found

    def n(self, cap: float) -> Array:
        """The blow counts that a method may use."""
        return np.minimum(self.log.n_spt, cap)

    def by_soil(self, value: Callable[[str], float]) -> Array:
        """A coefficient for every reading; 0 in ground with no class."""
        return self.log.each(lambda reading: value(reading.soil) if reading.soil in SOILS else 0.0)

    def mean(self, values: Array, weights: Array) -> Array:
        """A weighted mean of the readings' values, or the tip's where there is no weight."""
        total = weights.sum(axis=1)
        result: Array = np.divide((weights * values).sum(axis=1), total, out=values[self.tip], where=total > 0)
        return result

    def mean3(self, values: Array) -> Array:
        """The mean of the tip reading and of its two neighbours, where they exist."""
        return self.mean(values, (np.abs(self.below_tip) <= 1).astype(float))

    def around_tip(self, values: Array, *, above: float = 0, below: float = 0) -> Array:
        """The mean from `above` diameters over the tip to `below` diameters under it."""
        diameter_m = self.size.diameter_m
        return self.mean(
            values, self.log.thickness_m(self.tips_m - above * diameter_m, self.tips_m + below * diameter_m)
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Resistance:
    """What one method gives in one log. `by_author_kn` is allowed by the author's partial factors; infinite if none.

    `log_short`: the method needs readings below the end of the log, and made do with those there are.
    `partial` are the author's factors on the tip and on the shaft.
    """

    method: Method
    n_tip: Array
    tip_kn: Array
    tip_used_kn: Array
    friction_kn: Array
    shaft_kn: Array
    by_author_kn: Array
    log_short: Mask
    partial: tuple[float, float] | None
    terms: Terms

    @property
    def ultimate_kn(self) -> Array:
        return self.tip_used_kn + self.shaft_kn

    @property
    def allowable_kn(self) -> Array:
        return safety.global_allowable_kn(self.ultimate_kn, self.by_author_kn)

    @property
    def uplift_kn(self) -> Array:
        return safety.uplift_kn(self.shaft_kn)


@dataclass(frozen=True, eq=False)
class _Stresses:
    """A method's unit resistances, how many diameters below the tip it reads, and its factors on tip and shaft."""

    n_tip: Array
    tip_kpa: Array
    shaft_kpa: Array
    terms: Terms
    reads_below: float = 0.0
    partial: tuple[float, float] | None = None


def _aoki_velloso(pile: Embedment, author: AokiSet, rules: Piles) -> _Stresses:
    """rp = K Np / F1 and rl = α K N / F2. Aoki & Velloso 1975, and the sets of Laprovitera 1988 and Monteiro 1997."""
    f1, f2 = pile_factors.f1_f2(pile.size, author, rules)
    n = pile.n(_MONTEIRO_CAP if author == "monteiro" else N_CAP)
    k_kpa = pile.by_soil(lambda soil: SOILS[soil].k_and_alpha(author)[0])
    alpha = pile.by_soil(lambda soil: SOILS[soil].k_and_alpha(author)[1])
    shaft_kpa = alpha * k_kpa * n / f2

    def monteiro_mean(values: Array) -> Array:
        return (pile.around_tip(values, above=7) + pile.around_tip(values, below=3.5)) / 2

    def terms() -> dict[str, Array]:
        at_tip = {"kn_kpa": monteiro_mean(k_kpa * n)} if tip_n == "monteiro" else {"k_kpa": k_kpa[pile.tip]}
        factors = {"f1": np.full_like(pile.tips_m, f1), "f2": np.full_like(pile.tips_m, f2)}
        return at_tip | factors | {"sum_kn_m": pile.shaft_m @ (alpha * k_kpa * n)}

    tip_n = rules.tip_n or _AOKI_TIP_N[author]
    if tip_n == "monteiro":
        return _Stresses(monteiro_mean(n), monteiro_mean(k_kpa * n) / f1, shaft_kpa, terms, 3.5)
    n_tip = n[pile.tip] if tip_n == "at_tip" else pile.mean3(n)
    return _Stresses(n_tip, k_kpa[pile.tip] * n_tip / f1, shaft_kpa, terms)


def _decourt_quaresma(pile: Embedment, rules: Piles) -> _Stresses:
    """rp = α C Np and rl = 10 β (NL/3 + 1). Décourt & Quaresma 1978, with Décourt 1982 and 1996.

    NL leaves out the readings that enter Np, unless the settings keep them or no other remains.
    """
    alphas, betas = pile_factors.alpha_beta(pile.size, rules)
    alpha = pile.by_soil(lambda soil: alphas[_GROUPS.index(group(soil))])[pile.tip]
    c_kpa = pile.by_soil(lambda soil: SOILS[soil].decourt_c_kpa)[pile.tip]
    beta = pile.by_soil(lambda soil: betas[_GROUPS.index(group(soil))])
    n_tip = pile.mean3(pile.n(N_CAP))
    upper_m = pile.shaft_m * ((pile.below_tip < -1) | (rules.shaft_n == "all"))
    averaged_m = np.where(upper_m.any(axis=1, keepdims=True), upper_m, pile.shaft_m)
    n_shaft = pile.mean(np.maximum(pile.n(pile_factors.published(pile.size).n_max), DECOURT_LEAST_N), averaged_m)

    def terms() -> dict[str, Array]:
        return {"alpha": alpha, "c_kpa": c_kpa, "beta": pile.mean(beta, pile.shaft_m), "nl": n_shaft}

    return _Stresses(n_tip, alpha * c_kpa * n_tip, 10 * beta * (n_shaft[:, None] / 3 + 1), terms, partial=(4.0, 1.3))


def _teixeira(pile: Embedment) -> _Stresses:
    """rp = α Np and rl = β N, with Np the mean from 4 D above the tip to 1 D below it. Teixeira 1996."""
    column, n = pile_factors.published(pile.size).teixeira, pile.n(TEIXEIRA_RANGE_N[1])
    alpha_kpa = pile.by_soil(lambda soil: TEIXEIRA_ALPHA_KPA[column][SOILS[soil].teixeira_row - 1])
    n_tip = pile.around_tip(n, above=4, below=1)
    partial = (4.0, 1.5) if column == "bored" else None

    def terms() -> dict[str, Array]:
        beta_kpa = np.full_like(n_tip, TEIXEIRA_BETA_KPA[column])
        return {"alpha_kpa": alpha_kpa[pile.tip], "beta_kpa": beta_kpa, "nl": pile.mean(n, pile.shaft_m)}

    return _Stresses(n_tip, alpha_kpa[pile.tip] * n_tip, TEIXEIRA_BETA_KPA[column] * n, terms, 1, partial)


def resistance(pile: Embedment, method: Method, rules: Piles) -> Resistance:
    """Rp = rp Ap and Rl = U Σ rl Δ. The tip is multiplied by its factor, and then limited by the tip rule."""
    if method == "decourt_quaresma":
        stresses = _decourt_quaresma(pile, rules)
    elif method == "teixeira":
        stresses = _teixeira(pile)
    else:
        stresses = _aoki_velloso(pile, method, rules)
    size, log = pile.size, pile.log
    friction_kn = stresses.shaft_kpa * size.friction_perimeter_m * pile.shaft_m
    tip_kn, shaft_kn = stresses.tip_kpa * size.tip_m2, friction_kn.sum(axis=1)
    used_kn = rules.tip_factor * tip_kn
    if np.isfinite(share := TIP_OVER_SHAFT[pile_factors.tip_rule(size, rules)]):
        used_kn = np.minimum(used_kn, share * shaft_kn)
    partial, read_to_m = stresses.partial, np.round(pile.tips_m + stresses.reads_below * size.diameter_m, 6)
    return Resistance(
        method=method,
        n_tip=stresses.n_tip,
        tip_kn=tip_kn,
        tip_used_kn=used_kn,
        friction_kn=friction_kn,
        shaft_kn=shaft_kn,
        by_author_kn=used_kn / partial[0] + shaft_kn / partial[1] if partial else np.full_like(shaft_kn, np.inf),
        log_short=(pile.tip == len(log.readings) - 1) | (read_to_m > log.bottom_m),
        partial=partial,
        terms=stresses.terms,
    )
