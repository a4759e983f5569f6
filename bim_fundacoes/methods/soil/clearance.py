"""How close a pile may stand to another, and to the lot boundary (divisa). Machado's notes; contractors' tables."""

import math

from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import PileSize, PileType

LEAST_SPACING_M = 0.6  # Alva 2007

_DIVISA_M: dict[PileType, tuple[tuple[float, float], ...]] = {  # up to this diameter, this distance
    "precast": ((0.2, 0.3), (0.35, 0.35), (0.42, 0.4), (0.5, 0.45), (0.6, 0.5), (0.7, 0.55)),
    "strauss": ((0.32, 0.2), (0.38, 0.25), (0.45, 0.3), (0.55, 0.35)),
    "hand_auger": ((0.25, 0.25), (0.3, 0.3)),
    "franki": ((math.inf, 0.8),),
    "cfa": ((math.inf, 1.2),),
    "root": ((0.41, 0.4),),
}


def spacing_m(size: PileSize, rules: Piles) -> float:
    """Least distance between axes: the project's, else the larger of the type's and the supplier's."""
    if rules.spacing_factor is not None:
        return max(rules.spacing_factor * size.diameter_m, LEAST_SPACING_M)
    factor = 2.5 if size.type in ("precast", "steel") else 3.0
    return max(factor * size.diameter_m, size.min_spacing_m or 0.0, LEAST_SPACING_M)


def divisa_m(size: PileSize, rules: Piles) -> float | None:
    """Least distance from the axis to the boundary: the project's, the supplier's or the type's, if any gives one."""
    by_type_m = (away_m for up_to_m, away_m in _DIVISA_M.get(size.type, ()) if size.diameter_m <= up_to_m)
    return next((each for each in (rules.min_divisa_m, size.min_divisa_m, *by_type_m) if each is not None), None)
