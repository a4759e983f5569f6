"""The sizes that a collar may have, and what the column may bear on each."""

import math
from collections.abc import Iterator

import numpy as np

from bim_fundacoes.elements.seat import convex_parts, is_thin, rectangles
from bim_fundacoes.methods.concrete import cap_rules
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.model.plane import XY, Outline, round_up
from bim_fundacoes.model.settings import Concrete

STEP_M = 0.05
BEYOND_COVER_M = 0.01
_MOST_AREAS = 4.0  # of the least collar that would hold the column (project rule)


def takes_collar(section_m: Outline) -> bool:
    """Whether a section is solid and convex: no L, U or steel profile."""
    return not is_thin(section_m) and len(convex_parts(section_m)) == 1


def least_ledge_m(concrete: Concrete) -> float:
    """How far a collar stands out from its column, so that its cage goes round the starters (project rule)."""
    return element_cover_m(concrete) + BEYOND_COVER_M


def collar_height_m(sides_m: XY) -> float:
    """The mean of its sides. Machado 1985."""
    return round_up(sum(sides_m) / 2, STEP_M)


def spans_m(section_m: Outline) -> XY:
    """The sides of the least rectangle about the origin that holds a section."""
    x_m, y_m = (2 * np.abs(section_m).max(axis=0)).round(4).tolist()
    return x_m, y_m


def collar_bearing_kn(section_m: Outline, sides_m: XY, fck_mpa: float) -> float:
    """Of a section about its centroid, spreading to the largest similar one on the collar. NBR 6118:2023, 21.2.1."""
    ax_m, ay_m = rectangles(section_m)[0][0, 2:].tolist()
    similar_m = max(ax_m, ay_m) * float(np.divide(sides_m, spans_m(section_m)).min())
    return cap_rules.bearing_kn(ax_m=ax_m, ay_m=ay_m, cap_side_m=similar_m, fck_mpa=fck_mpa)


def collar_sides_m(section_m: Outline, nd_kn: float, concrete: Concrete) -> Iterator[XY]:
    """Ever larger collars on which the column bears: the shorter side grows first, and the load spreads within 1:2."""
    spans, ledge_m = spans_m(section_m), least_ledge_m(concrete)
    bare_kn = collar_bearing_kn(section_m, spans, concrete.fck_mpa)
    x_m, y_m = (round_up(max(span_m + 2 * ledge_m, span_m * nd_kn / bare_kn), STEP_M) for span_m in spans)
    most_m2 = _MOST_AREAS * math.prod(span_m + 2 * ledge_m for span_m in spans)
    while x_m * y_m <= most_m2:
        spreads = max(x_m - spans[0], y_m - spans[1]) <= collar_height_m((x_m, y_m))
        if spreads and nd_kn <= collar_bearing_kn(section_m, (x_m, y_m), concrete.fck_mpa):
            yield x_m, y_m
        x_m, y_m = round(x_m + STEP_M * (x_m <= y_m), 3), round(y_m + STEP_M * (y_m <= x_m), 3)
