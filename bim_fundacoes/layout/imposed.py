"""The pile sizes and patterns that an override leaves to the search."""

import math
from functools import lru_cache
from itertools import pairwise, permutations

import numpy as np

from bim_fundacoes.elements.bearing import on_offer
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.outlines import outer_piles_m
from bim_fundacoes.layout.patterns import Pattern, patterns
from bim_fundacoes.methods.loads.rigid_cap import pile_group
from bim_fundacoes.model.cap_settings import ANY_PATTERN, Caps, PatternName
from bim_fundacoes.model.override_settings import Override
from bim_fundacoes.model.pile_size import SAME_M, GivenPile, PileSize, PileType
from bim_fundacoes.model.plane import Array, Frame, as_outline, axis_frame
from bim_fundacoes.model.settings import Settings


def imposed_sizes(piling: Piling, rule: Override) -> tuple[PileSize, ...]:
    """Those on offer that agree with it; failing them, sizes made for it. Given piles of its length come first."""

    def agreeing(sizes: tuple[PileSize, ...]) -> tuple[PileSize, ...]:
        found = tuple(size for size in sizes if is_imposed_size(rule, size.type, size.diameter_m))
        given = (x for x in found if isinstance(x, GivenPile) and abs(x.length_m - (rule.length_m or 0)) < SAME_M)
        return tuple(given) or found

    if (found := agreeing(piling.sizes)) or not (rule.type or rule.diameter_m):
        return found
    offers = offers_for(piling.site.settings, rule)
    return agreeing(tuple(size for own in offers.values() if isinstance(own, tuple) for size in own))


def is_imposed_size(rule: Override, pile_type: str, diameter_m: float) -> bool:
    return rule.type in (None, pile_type) and abs((rule.diameter_m or diameter_m) - diameter_m) < SAME_M


def offers_for(settings: Settings, rule: Override) -> dict[PileType, on_offer.SizesOrWhy]:
    """By type, as if the project asked for this override's type and diameter."""
    rules = settings.piles
    types = [size.type for size in rules.given] or rules.types
    if rule.diameter_m or rule.type not in types:
        rules = rules.model_copy(update={"diameters_m": rule.diameter_m and (rule.diameter_m,)})
    asked = settings.model_copy(update={"piles": rules})
    return {each: on_offer.offer(each, asked) for each in ([rule.type] if rule.type else types)}


def allowed_layouts(caps: Caps, rule: Override) -> frozenset[PatternName]:
    """The project's list gives way to an imposed count that none of it has."""
    names = frozenset(rule.layouts or caps.layouts or ANY_PATTERN)
    unmet = rule.count and not any(each.count == rule.count and each.name in names for each in patterns())
    return ANY_PATTERN if unmet and not rule.layouts else names


def imposed_patterns(caps: Caps, rule: Override) -> list[Pattern]:
    """All that it allows, by number of piles."""
    names = allowed_layouts(caps, rule)
    return [each for each in patterns() if each.name in names and rule.count in (None, each.count)]


@lru_cache(maxsize=4096)
def placed(piles_m: tuple[tuple[float, ...], ...], angle_rad: float) -> tuple[Frame, Pattern]:
    """Piles in world coordinates as a pattern in metres, in a frame on their centroid that is turned so."""
    x_m, y_m = np.mean(piles_m, axis=0).tolist()
    frame = Frame(x_m, y_m, 0.0, angle_rad)
    return frame, Pattern("grid", frame.inward(piles_m), math.tau, in_metres=True)


def direction_rad(piles_m: Array, otherwise_rad: float) -> float:
    """Along a row; or along the longest side of a group, the one nearest to `otherwise_rad` of those as long."""
    if (free := len(pile_group(piles_m).free)) == 2:
        return otherwise_rad
    corners = as_outline(piles_m if free else outer_piles_m(piles_m))
    sides = list(permutations(corners, 2) if free else pairwise([*corners, corners[0]]))
    longest_m = max(math.dist(*side) for side in sides)
    angles = (axis_frame(*side).angle_rad for side in sides if math.dist(*side) > longest_m - 0.005)
    return min(angles, key=lambda each: round(abs(math.remainder(each - otherwise_rad, math.tau)), 3))
