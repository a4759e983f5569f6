"""The foot of each column over a cap or a beam, with its starters (arranques)."""

from collections.abc import Sequence

import numpy as np

from bim_fundacoes.model.plane import Array
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, Z
from bim_fundacoes.write.drawings.labels import Tag
from bim_fundacoes.write.drawings.lettering import mark_range
from bim_fundacoes.write.drawings.sketch import Layer, xy
from bim_fundacoes.write.drawings.view import View

_STUB_MM = 6.0


def draw_columns(view: View, pen: BarPen, axis: int, columns_m: Sequence[Array], bars: Sequence[Copies]) -> list[Tag]:
    """Draw them in a side view, cut or not. Returns the label of the starters, for a rail above the view."""
    starters = [copies for copies in bars if copies.bar.role == "starter"]
    drawn = [pen.project(copies).reshape(-1, 2) for copies in starters]
    top_m = max([_STUB_MM, *(points[:, 1].max() + 2.5 for points in drawn)]) / view.mm_per_m
    for column_m in columns_m:
        left_m, right_m = column_m[:, axis].min(), column_m[:, axis].max()
        for x_m in (left_m, right_m):
            view.line([(x_m, 0), (x_m, top_m)], Layer.CONCRETE)
        view.broken_off((left_m, top_m), (right_m, top_m))
    if not starters:
        return []
    points = np.concatenate(drawn)
    tip = points[np.lexsort((points[:, 0], points[:, 1].round(1)))[-1]]
    upright = [copies for copies in starters if copies.extent_m(Z) > 0] or starters
    return [(xy(tip), mark_range(copies.bar.mark for copies in upright))]
