"""A chain of dimensions in any direction, worked out before it is drawn, so that a plan can try several places."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from bim_fundacoes.model.plane import Array, Frame, turned
from bim_fundacoes.write.drawings.groups import millimetres
from bim_fundacoes.write.drawings.labels import upright_deg
from bim_fundacoes.write.drawings.lettering import cm, width_mm
from bim_fundacoes.write.drawings.sketch import Dimension, Text, xy

SAME_M = 7e-4
"""Faces nearer than this are one face."""
_OFF_LINE_MM, _PAST_TICKS_MM = 2.1, 3.3


def stations_m(values_m: Iterable[float]) -> list[float]:
    """Ascending, distinct and whole millimetres from the first, so that the figures add up."""
    ordered_m = np.sort(list(values_m))
    faces_m = ordered_m[np.diff(ordered_m, prepend=-np.inf) > SAME_M]
    return [float(faces_m[0]) + each / 1000 for each in sorted(set(millimetres(faces_m - faces_m[0])))]


def chain(line: Frame, stations: list[float], offset_mm: float, scale: int) -> list[Dimension]:
    """Between stations along the x of a frame on paper, `offset_mm` to its left. Figures stand over the line.

    One that is wider than its span goes past the end of the chain, or else beyond the ticks.
    """
    along, left = turned(np.eye(2), line.angle_rad)
    out, angle_deg = math.copysign(1, offset_mm), upright_deg(along)
    up = math.copysign(1, turned((0, 1), math.radians(angle_deg)) @ left)
    found = []
    for number, (start_m, end_m) in enumerate(itertools.pairwise(stations)):
        start, end, content = start_m * 1000 / scale, end_m * 1000 / scale, cm(end_m - start_m)
        half = width_mm(content) / 2
        at: Array = np.array([(start + end) / 2, offset_mm + up * _OFF_LINE_MM])
        if 2 * half + 1 > end - start:
            if number == 0:
                at[0] = start - half - 1
            elif number == len(stations) - 2:
                at[0] = end + half + 1
            else:
                at[1] = offset_mm + out * _PAST_TICKS_MM
        first, second, place = line.outward([(start, 0), (end, 0), xy(at)])
        text = Text(content, xy(place), angle_deg=angle_deg)
        found.append(Dimension(xy(first), xy(second), xy(first + offset_mm * left), text, scale, measured=True))
    return found
