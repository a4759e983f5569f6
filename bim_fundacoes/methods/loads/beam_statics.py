"""Statics of strap beams (vigas de equilíbrio) and tie beams (vigas de travamento), pinned on their caps."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.model.plane import Array


@dataclass(frozen=True, eq=False)
class StrapForces:
    """One value per load case. `moment_knm` is over the divisa cap, positive with tension on top."""

    relief_kn: Array
    divisa_kn: Array
    inner_kn: Array
    moment_knm: Array
    overhang_shear_kn: Array


def strap_forces(
    *, n_kn: ArrayLike, m_knm: ArrayLike = 0.0, overhang_m: float, span_m: float, q_kn_m: float = 0.0
) -> StrapForces:
    """A column at the tip of an overhang; `m_knm` tips it towards the divisa, and q covers the whole beam."""
    load = np.asarray(n_kn, dtype=float)
    tipping = load * overhang_m + np.asarray(m_knm, dtype=float)
    length_m = overhang_m + span_m
    divisa = load + tipping / span_m + q_kn_m * length_m**2 / (2 * span_m)
    return StrapForces(
        relief_kn=tipping / span_m,
        divisa_kn=divisa,
        inner_kn=load + q_kn_m * length_m - divisa,
        moment_knm=tipping + q_kn_m * overhang_m**2 / 2,
        overhang_shear_kn=load + q_kn_m * overhang_m,
    )


def relief_credits_kn(*, n_kn: float, reliefs_kn: Iterable[tuple[float, float]]) -> list[float]:
    """What each strap, with its least and largest relief, may take off an inner column's compression `n_kn`.

    Half of the relief, and in all half of the column's load: NBR 6122, 5.7 (2010 wording).
    Never more than the relief that is always there (project rule); a negative credit is a load.
    """
    credits = [min(largest / 2, least) for least, largest in reliefs_kn]
    total = sum(credit for credit in credits if credit > 0)
    scale = min(1.0, max(n_kn, 0.0) / 2 / total) if total else 1.0
    return [credit * scale if credit > 0 else credit for credit in credits]


@dataclass(frozen=True)
class Relieved:
    """An inner column's loads under its straps: in service for compression and for tension, and the least in design."""

    compression_kn: float
    least_kn: float
    least_design_kn: float


def relieved_loads(
    *,
    n_kn: float,
    least_kn: float,
    least_design_kn: float,
    credits_kn: Iterable[float],
    reliefs_kn: Iterable[float],
    design_reliefs_kn: Iterable[float],
) -> Relieved:
    """Compression counts only the credits; tension counts the largest reliefs in full. NBR 6122, 5.7."""
    return Relieved(n_kn - sum(credits_kn), least_kn - sum(reliefs_kn), least_design_kn - sum(design_reliefs_kn))


def execution_eccentricity_m(pile_m: float) -> float:
    """How far off its mark a pile may stand: the tolerance of NBR 6122, 8.5.6, and at least 5 cm (project rule)."""
    return max(0.1 * pile_m, 0.05)


def span_forces(
    *, end_moment_knm: float, moment_change_knm: float, q_kn_m: float, span_m: float
) -> tuple[float, float]:
    """Bounds on the moment and shear of a span whose end moments differ by `moment_change_knm`."""
    return end_moment_knm + q_kn_m * span_m**2 / 8, moment_change_knm / span_m + q_kn_m * span_m / 2
