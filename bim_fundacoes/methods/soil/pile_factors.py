"""How each way of making a pile enters the SPT methods.

F1 and F2 are those of Aoki & Velloso 1975 as revised in Cintra & Aoki 2010, Laprovitera 1988 and Monteiro 1997;
α, β and the limit on N are Décourt's, 1982 and 1996. What an author does not give is borrowed from a like type.
"""

from dataclasses import dataclass, replace
from typing import get_args

from bim_fundacoes.methods.soil.coefficients import TeixeiraColumn
from bim_fundacoes.model.pile_settings import AokiSet, Method, Piles, TipRule
from bim_fundacoes.model.pile_size import PileSize, PileType

ByGroup = tuple[float, float, float]  # clay, silt, sand
DECOURT_LIMITS_N = (15.0, 50.0)


@dataclass(frozen=True)
class PileFactors:
    """`f1_f2` has a pair for each `AokiSet`, in order. `borrowed` names the methods with no values for the type.

    The tip rule of bored piles is that of NBR 6122:2019, 8.2.1.2 (unconfirmed), extended to all of them (project rule).
    """

    f1_f2: tuple[tuple[float, float], ...]
    alpha: ByGroup
    beta: ByGroup
    teixeira: TeixeiraColumn
    tip_rule: TipRule
    borrowed: tuple[Method, ...] = ()
    n_max: float = DECOURT_LIMITS_N[1]
    n_max_borrowed: bool = False


_ALL: tuple[Method, ...] = get_args(Method)
_SETS: tuple[AokiSet, ...] = get_args(AokiSet)
_ONE, _AUGER, _BORED = (1.0, 1.0, 1.0), (0.3, 0.3, 0.3), (0.85, 0.6, 0.5)
_UNLISTED: tuple[Method, ...] = ("laprovitera", "teixeira")

_CFA = PileFactors(((2, 4), (4.5, 4.5), (3.0, 3.8)), _AUGER, _ONE, "bored", "shaft", _UNLISTED, n_max_borrowed=True)
_ROOT = PileFactors(
    ((2, 4), (4.5, 4.5), (2.2, 2.4)), _BORED, (1.5, 1.5, 1.5), "root", "shaft", ("laprovitera",), n_max_borrowed=True
)
_DRY = PileFactors(
    ((3, 6), (4.5, 4.5), (4.2, 4.5)), _BORED, (0.8, 0.65, 0.5), "bored", "shaft", ("monteiro",), 15.0, True
)
_STEEL = PileFactors(((1.75, 3.5), (2.4, 3.4), (1.75, 3.5)), _ONE, _ONE, "driven", "full")

_FACTORS: dict[PileType, PileFactors] = {
    "steel": _STEEL,
    "franki": PileFactors(((2.5, 5.0), (2.5, 3.0), (2.3, 3.2)), _ONE, _ONE, "franki", "full"),
    "omega": PileFactors(_CFA.f1_f2, _AUGER, _ONE, "bored", "full", (*_UNLISTED, "monteiro", "decourt_quaresma")),
    "cfa": _CFA,
    "hollow_auger": replace(_CFA, borrowed=_ALL),
    "root": _ROOT,
    "micropile": replace(_ROOT, borrowed=_ALL),
    "bored_fluid": PileFactors(
        ((3, 6), (4.5, 4.5), (3.5, 4.5)), _BORED, (0.9, 0.75, 0.6), "bored", "shaft", ("teixeira",)
    ),
    "bored_dry": _DRY,
    "strauss": replace(
        _DRY,
        f1_f2=((3, 6), (4.5, 4.5), (4.2, 3.9)),
        borrowed=(*_UNLISTED, "aoki_velloso", "decourt_quaresma"),
        n_max_borrowed=False,
    ),
    "hand_auger": replace(_DRY, tip_rule="none", borrowed=_ALL),
}


def has_factors(pile_type: str) -> bool:
    """The SPT methods do not cover caissons."""
    return pile_type == "precast" or pile_type in _FACTORS


def published(size: PileSize) -> PileFactors:
    """A precast pile's original F1 is 1 + D/0.8, and its F2 twice that."""
    if size.type != "precast":
        return _FACTORS[size.type]
    f1 = 1 + size.diameter_m / 0.8
    return replace(_STEEL, f1_f2=((f1, 2 * f1), (2.0, 3.5), (2.5, 3.5)))


def f1_f2(size: PileSize, author: AokiSet, rules: Piles) -> tuple[float, float]:
    """The engineer's, else the published."""
    f1, f2 = published(size).f1_f2[_SETS.index(author)]
    for own in rules.aoki_factors:
        if (own.type, own.method) == (size.type, author):
            f1, f2 = own.f1 or f1, own.f2 or f2
    return f1, f2


def alpha_beta(size: PileSize, rules: Piles) -> tuple[ByGroup, ByGroup]:
    """Décourt's factors: the engineer's, else the published."""
    factors = published(size)
    alpha, beta = factors.alpha, factors.beta
    for own in rules.decourt_factors:
        if own.type == size.type:
            alpha = alpha if own.alpha is None else (own.alpha, own.alpha, own.alpha)
            beta = beta if own.beta is None else (own.beta, own.beta, own.beta)
    return alpha, beta


def tip_rule(size: PileSize, rules: Piles) -> TipRule:
    """The engineer's, else the type's."""
    return rules.tip_rule or published(size).tip_rule


def borrowed(size: PileSize, rules: Piles) -> list[Method]:
    """The chosen methods that run on another type's factors, which the engineer has not replaced."""
    own: list[Method] = [each.method for each in rules.aoki_factors if each.type == size.type and each.f1 and each.f2]
    if any(each.type == size.type and each.alpha is not None and each.beta for each in rules.decourt_factors):
        own.append("decourt_quaresma")
    return [each for each in dict.fromkeys(rules.methods) if each in published(size).borrowed and each not in own]
