"""The line across a beam that is broken off."""

import math

from bim_fundacoes.model.plane import Array, axis_frame
from bim_fundacoes.write.drawings.sketch import Layer, Sketch, xy


def break_line(sketch: Sketch, ends_mm: Array) -> None:
    """A zigzag from one face to the other, in any direction."""
    across, half = axis_frame(xy(ends_mm.mean(axis=0)), xy(ends_mm[1])), math.dist(*ends_mm) / 2 + 1
    sketch.path(across.outward([(-half, 0), (-1, 0), (-0.4, 1.2), (0.4, -1.2), (1, 0), (half, 0)]), Layer.CONCRETE)
