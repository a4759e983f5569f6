"""Normal combinations of permanent load, live load and wind. NBR 8681:2003 and NBR 6118:2023, 11.7 and 11.8."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from bim_fundacoes.methods.loads.factors import GAMMA_F, GAMMA_G_FAVOURABLE, GAMMA_TEMPERATURE
from bim_fundacoes.model.site import Load

Use = Literal["residential", "commercial", "storage"]

PSI0_LIVE: dict[Use, float] = {"residential": 0.5, "commercial": 0.7, "storage": 0.8}  # NBR 6118:2023, table 11.2
PSI1_LIVE: dict[Use, float] = {"residential": 0.4, "commercial": 0.6, "storage": 0.7}
PSI2_LIVE: dict[Use, float] = {"residential": 0.3, "commercial": 0.4, "storage": 0.6}
PSI0_WIND, PSI1_WIND = 0.6, 0.3
PSI0_TEMPERATURE, PSI1_TEMPERATURE, PSI2_TEMPERATURE = 0.6, 0.5, 0.3

Term = tuple[float, tuple[str, ...]]
"""A factor, and the cases that it multiplies together."""
Part = tuple[Term, ...]
Signed = tuple[int, str]
"""A case as it is, 1, or reversed, -1."""
Wind = Literal["main", "secondary"] | None


@dataclass(frozen=True)
class Actions:
    """The names of the single cases, by action.

    The permanent cases act together, and so do the live ones. Each wind acts alone, with the sign given with it.
    `least_permanent` is the part of the permanent load that is certain to be there; empty, it is `least_share` of it.
    Each `removable` case, such as earth pressure, is permanent but may be absent.
    `out_of_plumb` (desaprumo) gives the case that a wind takes with it, as one action (NBR 6118:2023, 11.3.3.4.1);
    `lone_out_of_plumb` are those that go with no wind. Each of these, and each of the `temperatures`, acts alone.
    """

    permanent: tuple[str, ...]
    least_permanent: tuple[str, ...] = ()
    live: tuple[str, ...] = ()
    winds: tuple[Signed, ...] = ()
    least_share: float = 1.0
    removable: tuple[str, ...] = ()
    out_of_plumb: Mapping[Signed, Signed] = field(default_factory=dict)
    lone_out_of_plumb: tuple[Signed, ...] = ()
    temperatures: tuple[Signed, ...] = ()

    @property
    def least(self) -> Term:
        """Gmin."""
        return (1.0, self.least_permanent) if self.least_permanent else (self.least_share, self.permanent)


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
    parts = _variable_parts(actions, use, plain_sum=plain_sum)
    permanent = dict.fromkeys([(1.0, actions.permanent), actions.least])
    return [_named([term, *part], wind) for term in permanent for part, wind in _with_removable(actions, parts)]


def design_combinations(actions: Actions, use: Use) -> list[Combination]:
    """1.4 G + 1.4 S and 1.0 Gmin + 1.4 S, for the ultimate limit state."""
    parts = list(_with_removable(actions, _variable_parts(actions, use)))
    return [ultimate(actions, part, wind, favourable=each) for each in (False, True) for part, wind in parts]


def ultimate(actions: Actions, part: Part, wind: Wind, *, favourable: bool) -> Combination:
    """The design value of the permanent load with `part`, which holds every other case times its ψ."""
    gamma_g = GAMMA_G_FAVOURABLE if favourable else GAMMA_F
    share, permanent = actions.least if favourable else (1.0, actions.permanent)
    thermal = {(name,) for _, name in actions.temperatures}
    rest = [((GAMMA_TEMPERATURE if cases in thermal else GAMMA_F) * psi, cases) for psi, cases in part]
    return _named([(gamma_g * share, permanent), *rest], wind, weight_factor=gamma_g)


def frequent_combinations(actions: Actions, use: Use) -> list[Combination]:
    """G + ψ1 Q and G + ψ1 W + ψ2 Q, for crack widths; and each without its live load. 11.8.3.2."""
    parts: dict[Part, Wind] = dict.fromkeys(_live(actions, PSI1_LIVE[use]))
    others = _live(actions, PSI2_LIVE[use])
    parts |= {(*live, *_times(PSI1_WIND, sway)): wind for sway, wind in _sways(actions) for live in others}
    parts = _with_temperature(actions, parts, dict.fromkeys(others), PSI1_TEMPERATURE, PSI2_TEMPERATURE)
    return [_named([(1.0, actions.permanent), *part], wind) for part, wind in _with_removable(actions, parts)]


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


def _variable_parts(actions: Actions, use: Use, *, plain_sum: bool = False) -> dict[Part, Wind]:
    """S: nothing, Q and Q + ψ0 W with the live load leading; W and W + ψ0 Q with the wind leading.

    The plain sum Q + W stands for both, so its wind is secondary: it earns no wind allowance (project rule).
    """
    psi_live, psi_wind, psi_temperature = (1.0,) * 3 if plain_sum else (PSI0_LIVE[use], PSI0_WIND, PSI0_TEMPERATURE)
    parts: dict[Part, Wind] = dict.fromkeys(_live(actions, 1.0))
    others: dict[Part, Wind] = dict.fromkeys(_live(actions, psi_live))
    for sway, wind in _sways(actions):
        secondary: Wind = "secondary" if wind else None
        parts[sway] = wind
        if actions.live:
            parts[(1.0, actions.live), *_times(psi_wind, sway)] = secondary
            parts.setdefault(((psi_live, actions.live), *sway), wind)
        others |= {(*live, *_times(psi_wind, sway)): secondary for live in _live(actions, psi_live)}
    return _with_temperature(actions, parts, others, 1.0, psi_temperature)


def _live(actions: Actions, psi: float) -> list[Part]:
    return [(), ((psi, actions.live),)] if actions.live else [()]


def _sways(actions: Actions) -> Iterator[tuple[Part, Wind]]:
    """The horizontal actions, of which one acts at a time."""
    for wind in actions.winds:
        together = (wind, actions.out_of_plumb[wind]) if wind in actions.out_of_plumb else (wind,)
        yield tuple((sign, (name,)) for sign, name in together), "main"
    for sign, name in actions.lone_out_of_plumb:
        yield ((sign, (name,)),), None


def _times(factor: float, part: Part) -> Part:
    return tuple((factor * own, cases) for own, cases in part)


def _with_temperature(
    actions: Actions, parts: dict[Part, Wind], others: dict[Part, Wind], psi_leading: float, psi_other: float
) -> dict[Part, Wind]:
    """The `parts`, also with each temperature beside them; and each temperature leading the `others`."""
    found = dict(parts)
    for sign, name in actions.temperatures:
        found |= {(*part, (sign * psi_other, (name,))): wind for part, wind in parts.items() if part}
        found |= {(*part, (sign * psi_leading, (name,))): wind for part, wind in others.items()}
    return found


def _with_removable(actions: Actions, parts: dict[Part, Wind]) -> Iterator[tuple[Part, Wind]]:
    """The parts with and without each removable case: it counts where it harms, never where it helps."""
    for count in range(len(actions.removable) + 1):
        for present in itertools.combinations(actions.removable, count):
            for part, wind in parts.items():
                yield (*((1.0, (name,)) for name in present), *part), wind


def _named(terms: Sequence[Term], wind: Wind, weight_factor: float = 1.0) -> Combination:
    """Named as it would be written: 1.4(G1+G2)+0.7Q-1.4WX."""
    name = ""
    for factor, cases in terms:
        total = "+".join(case if case.isidentifier() else f"[{case}]" for case in cases)
        if abs(factor) != 1:
            total = f"{abs(factor):.3g}({total})" if len(cases) > 1 else f"{abs(factor):.3g}{total}"
        name += f"{'-' if factor < 0 else '+'}{total}"
    return Combination(name.removeprefix("+"), tuple(terms), weight_factor, wind)
