"""How the ground's allowable load follows from the SPT methods, in the notation of docs/checks.md."""

import math
from collections.abc import Iterator, Sequence

from bim_fundacoes.methods.soil import pile_factors, safety
from bim_fundacoes.methods.soil.capacity import TIP_OVER_SHAFT, Resistance
from bim_fundacoes.methods.soil.length import Trials
from bim_fundacoes.model.pile_settings import Method, Piles
from bim_fundacoes.model.pile_size import PileSize

WIND = f"Pgeo,v = min((1 + kv)·Pgeo, Rref/{safety.WIND_FACTOR})"

_INITIALS: dict[Method, str] = {
    "aoki_velloso": "AV",
    "decourt_quaresma": "DQ",
    "laprovitera": "La",
    "monteiro": "Mo",
    "teixeira": "Te",
}
_RESISTANCES = {  # the tip's and the shaft's; @ stands for the method's initials
    "decourt_quaresma": ("α,@·C,@·Np,@·Ab", "β,@·10 kPa·(NL,@/3 + 1)·U·Ll"),
    "teixeira": ("α,@·Np,@·Ab", "β,@·NL,@·U·Ll"),
}


def least_of(terms: Sequence[str]) -> str:
    return f"min({', '.join(terms)})" if len(terms) > 1 else terms[0]


def soil_formula(trials: Trials) -> tuple[str, dict[str, float]]:
    """The lines that define Pgeo, and their values, for a pile of one length in the boreholes of one region.

    Tips and shafts are those of the weakest borehole.
    """
    rules, weakest = trials.rules, trials.weakest(0)
    size, loads = weakest.pile.size, [f"P,{_INITIALS[each.method]}" for each in weakest.resistances]
    mean = rules.combine == "mean" and len(loads) > 1
    lines = [f"Pgeo = ({' + '.join(loads)})/{len(loads)}" if mean else f"Pgeo = {least_of(loads)}"]
    values = {"tip_area_m2": size.tip_m2, "perimeter_m": size.friction_perimeter_m}
    values["friction_length_m"] = weakest.pile.shaft_m[0].sum()
    values |= {"tip_factor": rules.tip_factor} if rules.tip_factor != 1 else {}
    for index, each in enumerate(weakest.resistances):
        allowed, own = _by_xi(trials, index, each) if rules.safety_route == "xi" else _by_global_factor(each)
        own |= {"np": each.n_tip[0], "tip_kn": each.tip_used_kn[0], "shaft_kn": each.shaft_kn[0]}
        own |= {name: term[0] for name, term in each.terms().items()}
        lines += [
            line.replace("@", _INITIALS[each.method]) for line in (*allowed, *_resistances(each, own, size, rules))
        ]
        values |= {f"{each.method}_{name}": value for name, value in own.items()}
    if rules.safety_route == "xi":
        xi = safety.xi_factors(len(trials.boreholes), complementary_tests=rules.complementary_tests)
        values |= {"xi1": xi[0], "xi2": xi[1], "boreholes": len(trials.boreholes)}
    return "; ".join(lines), values


def _partial(found: Resistance) -> list[str]:
    return ["Rp,@/{:g} + Rl,@/{:g}".format(*found.partial)] if found.partial else []


def _by_global_factor(found: Resistance) -> tuple[list[str], dict[str, float]]:
    terms = [f"(Rp,@ + Rl,@)/{safety.GLOBAL_FACTOR:g}", *_partial(found)]
    return [f"P,@ = {least_of(terms)}"], {"allowable_kn": found.allowable_kn[0]}


def _by_xi(trials: Trials, index: int, found: Resistance) -> tuple[list[str], dict[str, float]]:
    """A least value is worked out only where the borehole that is shown gives it."""
    ultimate_kn = trials.each(lambda one: one.ultimate_kn)
    rk_kn = safety.characteristic_kn(ultimate_kn, complementary_tests=trials.rules.complementary_tests)[index, 0]
    partial_kn = trials.each(lambda one: one.by_author_kn)[index].min()
    values = {"mean_kn": ultimate_kn[index].mean(), "least_kn": ultimate_kn[index].min(), "rk_kn": rk_kn}
    values["allowable_kn"] = min(rk_kn / safety.XI_ROUTE_FACTOR, partial_kn)
    terms, lines = [f"Rk,@/{safety.XI_ROUTE_FACTOR}"], ["Rk,@ = min(Rmed,@/ξ1, Rmin,@/ξ2)"]
    if values["least_kn"] == found.ultimate_kn[0]:
        lines.append("Rmin,@ = Rp,@ + Rl,@")
    if found.partial:
        terms.append("Pparc,@")
        values["partial_kn"] = partial_kn
        lines += [f"Pparc,@ = {term}" for term in _partial(found) if partial_kn == found.by_author_kn[0]]
    return [f"P,@ = {least_of(terms)}", *lines], values


def _resistances(found: Resistance, values: dict[str, float], size: PileSize, rules: Piles) -> Iterator[str]:
    at_tip = "K,@·Np,@" if "k_kpa" in values else "KN,@"
    tip, shaft = _RESISTANCES.get(found.method, (f"{at_tip}·Ab/F1,@", "U·ΣαKNΔL,@/F2,@"))
    tip, share = "kp·" * (rules.tip_factor != 1) + tip, TIP_OVER_SHAFT[pile_factors.tip_rule(size, rules)]
    if math.isfinite(share):
        tip = f"min({tip}, {f'{share:g}·' * (share != 1)}Rl,@)"
    yield f"Rp,@ = {tip}"
    yield f"Rl,@ = {shaft}"
