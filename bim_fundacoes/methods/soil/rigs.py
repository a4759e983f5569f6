"""What each type's rig can do: its usual sizes, the ground it crosses and the sites it suits.

The ranges of N where it stops are those of Cintra & Aoki 2010; the rest follows Carvalho & Bezerra 2012 (unconfirmed
for the bored types and for steel). The sizes, and which rigs are small, are project rules.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from bim_fundacoes.methods.soil.parameters import group
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import PileSize, PileType
from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.site import Reading

_SLENDER_M = 0.3
_SLENDER_SUM_N = 80.0
_FRANKI_IN_SAND_N = (8.0, 15.0)
_CLOSED = 0.9  # a tube whose tip has this share of its gross area is closed


@dataclass(frozen=True)
class Rig:
    """It usually stops between the two blow counts of `range_n`, and crosses no more than the second.

    `dry`: the hole must stay above the water table. `boulders` are the worst it gets through; None if not known.
    """

    diameters_m: tuple[float, ...]
    range_n: tuple[float, float] = (math.inf, math.inf)
    dry: bool = False
    vibration: Literal["low", "driven", "high"] = "low"
    boulders: Literal["none", "scattered", "large"] | None = "none"
    small: bool = False


_CFA = Rig((0.4, 0.5, 0.6), (20, 45))
_ROOT = Rig((0.25, 0.31, 0.41), (60, math.inf), boulders="large", small=True)

RIGS: dict[PileType, Rig] = {
    "cfa": _CFA,
    "omega": Rig((0.37, 0.42, 0.47), (20, 40)),
    "root": _ROOT,
    "micropile": replace(_ROOT, diameters_m=(0.2, 0.25)),
    "hollow_auger": replace(_CFA, diameters_m=(0.3, 0.35, 0.4), small=True),
    "bored_fluid": Rig((0.7, 0.8, 1.0), (30, 80), boulders=None),
    "bored_dry": Rig((0.3, 0.4, 0.5), dry=True),
    "strauss": Rig((0.32, 0.38, 0.45), (10, 25), dry=True, small=True),
    "hand_auger": Rig((0.25, 0.3), dry=True, small=True),
    "franki": Rig((0.35, 0.4, 0.52), (20, 40), vibration="high", boulders="scattered"),
    "precast": Rig((0.26, 0.33, 0.42), (25, 35), vibration="high"),
    "steel": Rig((), (25, 55), vibration="driven"),
    "caisson": Rig((), dry=True, boulders=None, small=True),
}


def _is_slender_precast(size: PileSize) -> bool:
    return size.type == "precast" and size.diameter_m < _SLENDER_M


def stop_range_n(size: PileSize, soil: str, rules: Piles) -> tuple[float, float]:
    """The blow count above which the rig may stop in this soil, and that above which it must."""
    stop_n, refusal_n = RIGS[size.type].range_n
    if _is_slender_precast(size):
        stop_n, refusal_n = 15.0, 25.0
    elif size.type == "franki" and group(soil) == "areia":
        stop_n, refusal_n = _FRANKI_IN_SAND_N
    elif size.type == "steel" and size.shape == "tube" and size.tip_m2 >= _CLOSED * size.gross_m2:
        stop_n, refusal_n = 20.0, 40.0
    return float(rules.stop_n or stop_n), float(rules.refusal_n or refusal_n)


def _limits_n(size: PileSize, log: Profile, rules: Piles, end: int) -> Array:
    by_soil = {soil: stop_range_n(size, soil, rules)[end] for soil in {each.soil for each in log.readings}}
    return log.each(lambda reading: by_soil[reading.soil])


def hard_layer(size: PileSize, log: Profile, rules: Piles, *, top_m: float) -> Reading | None:
    """The first reading from `top_m` down that the rig can rest on but not cross."""
    hard = (log.depths_m >= top_m) & (log.n_spt > _limits_n(size, log, rules, 1))
    return log.readings[hard.argmax()] if hard.any() else None


def first_stop_m(size: PileSize, log: Profile, rules: Piles, *, top_m: float) -> float:
    """The depth from which the rig may stop, or infinity. A slender precast pile also stops once ΣN reaches 80."""
    under = log.depths_m >= top_m
    stops = log.n_spt > _limits_n(size, log, rules, 0)
    if _is_slender_precast(size) and rules.stop_n is None:
        stops |= np.cumsum(log.n_spt * under) >= _SLENDER_SUM_N
    return float(log.depths_m[under & stops].min(initial=math.inf))
