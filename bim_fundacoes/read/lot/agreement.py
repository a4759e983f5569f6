"""Whether a deed's coordinates and its directions and distances describe the same lot."""

import cmath
import math
from collections.abc import Sequence

from bim_fundacoes.model.plane import XY
from bim_fundacoes.read.findings import refusal

_SLACK_M, _SLACK_SHARE = 0.05, 1 / 500  # rounding, and a map's scale of up to 1:1000 (project rule)

Course = tuple[int, XY]
"""The place of the corner that a side is written beside, and the side's azimuth in degrees and length."""


def ends_at_its_corner(file: str, points_m: Sequence[XY], courses: Sequence[Course]) -> bool:
    """Whether each side ends at the corner beside it, rather than starts there. Raises InputError if neither fits.

    The two norths may differ, so one turn of all the sides is allowed.
    """
    fits = [(*_fit(points_m, courses, back), bool(back)) for back in (0, 1)]
    wrong, _, ends = min(fits, key=lambda fit: (len(fit[0]), fit[1]))
    if wrong:
        number, between_m, written_m = wrong[0]
        raise refusal("lot_side_disagrees", file=file, number=number, between_m=between_m, written_m=written_m)
    return ends


def _fit(points_m: Sequence[XY], courses: Sequence[Course], back: int) -> tuple[list[tuple[int, float, float]], float]:
    """The sides that do not fit, each with its two lengths; and the turn between the norths, from the longest side."""
    points = [complex(north_m, east_m) for east_m, north_m in points_m]  # so that an argument is an azimuth
    between = [points[(place + 1 - back) % len(points)] - points[(place - back) % len(points)] for place, _ in courses]
    written = [cmath.rect(length_m, math.radians(azimuth_deg)) for _, (azimuth_deg, length_m) in courses]
    sides = list(zip(between, written, strict=True))
    own, other = max(sides, key=lambda side: (_is_near(abs(side[0]), abs(side[1])), abs(side[1])))
    turn_rad = cmath.phase(own / other)
    wrong = [
        (number, abs(own), abs(other))
        for number, (own, other) in enumerate(sides, 1)
        if not _is_near(own, other * cmath.rect(1, turn_rad))
    ]
    return wrong, abs(turn_rad)


def _is_near(between: complex, written: complex) -> bool:
    return abs(between - written) <= _SLACK_M + _SLACK_SHARE * abs(written)
