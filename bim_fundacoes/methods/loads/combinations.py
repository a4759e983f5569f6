"""Normal combinations of permanent load, live load and wind. NBR 8681:2003 and NBR 6118:2023, 11.7 and 11.8."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from bim_fundacoes.methods.loads.factors import GAMMA_F, GAMMA_G_FAVOURABLE
from bim_fundacoes.model.site import Load

Use = Literal["residential", "commercial", "storage"]

PSI0_LIVE: dict[Use, float] = {"residential": 0.5, "commercial": 0.7, "storage": 0.8}  # NBR 6118:2023, table 11.2
PSI1_LIVE: dict[Use, float] = {"residential": 0.4, "commercial": 0.6, "storage": 0.7}
PSI2_LIVE: dict[Use, float] = {"residential": 0.3, "commercial": 0.4, "storage": 0.6}
PSI0_WIND, PSI1_WIND = 0.6, 0.3

Term = tuple[float, tuple[str, ...]]
"""A factor, and the cases that it multiplies together."""
Wind = Literal["main", "secondary"] | None


@dataclass(frozen=True)
class Actions:
    """The names of the single cases, by action.

    The permanent cases act together, and so do the live ones. Each wind acts alone, with the sign given with it.
    `least_permanent` is the part of the permanent load that is certain to be there; empty, it is the whole of it.
    """

    permanent: tuple[str, ...]
    least_permanent: tuple[str, ...] = ()
    live: tuple[str, ...] = ()
    winds: tuple[tuple[int, str], ...] = ()


@dataclass(frozen=True)
class Combination:
    """A sum of factored cases. `weight_factor` multiplies the foundation's own weight.

    `wind` is the wind's part in a sum of single cases. A multiple of a ready-made combination keeps that one's.
    """

    name: str
    terms: tuple[Term, ...]
    weight_factor: float = 1.0
    wind: Wind = None

    def of(self, cases: Mapping[str, Load]) -> Load:
        """This sum of one column's cases."""
        parts = [(factor, cases[name]) for factor, names in self.terms for name in names]
        n_kn, mx_knm, my_knm, hx_kn, hy_kn = (
            round(math.fsum(factor * getattr(load, component) for factor, load in parts), 9) + 0.0
            for component in ("n_kn", "mx_knm", "my_knm", "hx_kn", "hy_kn")
        )
        wind = self.wind or (parts[0][1].wind if len(parts) == 1 else None)
        return Load(self.name, n_kn, mx_knm, my_knm, hx_kn, hy_kn, self.weight_factor, wind)


def service_combinations(actions: Actions, use: Use, *, plain_sum: bool = False) -> list[Combination]:
    """G + S and Gmin + S, unfactored, for allowable loads. S keeps its ψ0 (project rule) unless `plain_sum`."""
    psi0_live, psi0_wind = (1.0, 1.0) if plain_sum else (PSI0_LIVE[use], PSI0_WIND)
    variable = _variable_parts(actions, psi0_live=psi0_live, psi0_wind=psi0_wind)
    permanent = [names for names in (actions.permanent, actions.least_permanent) if names]
    return [_named([(1.0, names), *part], wind) for names in permanent for part, wind in variable.items()]


def design_combinations(actions: Actions, use: Use) -> list[Combination]:
    """1.4 G + 1.4 S and 1.0 Gmin + 1.4 S, for the ultimate limit state."""
    variable = _variable_parts(actions, psi0_live=PSI0_LIVE[use], psi0_wind=PSI0_WIND)
    permanent = [(GAMMA_F, actions.permanent), (GAMMA_G_FAVOURABLE, actions.least_permanent or actions.permanent)]
    return [
        _named([(gamma_g, names), *((GAMMA_F * psi, cases) for psi, cases in part)], wind, weight_factor=gamma_g)
        for gamma_g, names in permanent
        for part, wind in variable.items()
    ]


def frequent_combinations(actions: Actions, use: Use) -> list[Combination]:
    """G + ψ1 Q and G + ψ1 W + ψ2 Q, for crack widths; and each without its live load. 11.8.3.2."""
    leading, other = ([[(psi[use], actions.live)]] if actions.live else [] for psi in (PSI1_LIVE, PSI2_LIVE))
    parts: list[tuple[list[Term], Wind]] = [(part, None) for part in ([], *leading)]
    parts += [([*part, (sign * PSI1_WIND, (wind,))], "main") for sign, wind in actions.winds for part in ([], *other)]
    return [_named([(1.0, actions.permanent), *part], wind) for part, wind in parts]


def factored(case: str, *, weight_factor: float = GAMMA_F) -> Combination:
    """The design value of a characteristic combination whose actions are not known apart: all of it times 1.4."""
    return Combination(_weighed(f"{GAMMA_F:g}({case})", weight_factor), ((GAMMA_F, (case,)),), weight_factor)


def unfactored(case: str) -> Combination:
    """The service value of a design combination. Exact only if each of its actions was multiplied by 1.4."""
    return Combination(f"({case})/{GAMMA_F:g}", ((1 / GAMMA_F, (case,)),))


def as_designed(case: str, *, weight_factor: float = GAMMA_F) -> Combination:
    """A design combination as it was given."""
    return Combination(_weighed(case, weight_factor), ((1.0, (case,)),), weight_factor)


def _weighed(name: str, weight_factor: float) -> str:
    return name if weight_factor == GAMMA_F else f"{name} [γg={weight_factor:g}]"


def _variable_parts(actions: Actions, *, psi0_live: float, psi0_wind: float) -> dict[tuple[Term, ...], Wind]:
    """S: nothing, Q and Q + ψ0 W with the live load leading; W and W + ψ0 Q with the wind leading.

    The plain sum Q + W stands for both, so its wind is secondary: it earns no wind allowance (project rule).
    """
    live = actions.live
    parts: dict[tuple[Term, ...], Wind] = dict.fromkeys([(), ((1.0, live),)] if live else [()])
    for sign, wind in actions.winds:
        parts[((sign, (wind,)),)] = "main"
        if live:
            parts[(1.0, live), (sign * psi0_wind, (wind,))] = "secondary"
            parts.setdefault(((psi0_live, live), (sign, (wind,))), "main")
    return parts


def _named(terms: Sequence[Term], wind: Wind, weight_factor: float = 1.0) -> Combination:
    """Named as it would be written: 1.4(G1+G2)+0.7Q-1.4WX."""
    name = ""
    for factor, cases in terms:
        total = "+".join(case if case.isidentifier() else f"[{case}]" for case in cases)
        if abs(factor) != 1:
            total = f"{abs(factor):.3g}({total})" if len(cases) > 1 else f"{abs(factor):.3g}{total}"
        name += f"{'-' if factor < 0 else '+'}{total}"
    return Combination(name.removeprefix("+"), tuple(terms), weight_factor, wind)
