"""The plan of each widened head of a strap beam, with its columns, its stirrups and its hoops."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from bim_fundacoes.model.design import Beam
from bim_fundacoes.model.plane import Array, as_outline, largest_part
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.in_place import Copies, X, Y
from bim_fundacoes.write.drawings.plan_marks import column_faces_m, mark_plan
from bim_fundacoes.write.drawings.sketch import Layer
from bim_fundacoes.write.drawings.starters import Foot, outline_feet
from bim_fundacoes.write.drawings.view import View

_SCALE = 25
_BEYOND_M = 0.3  # of the web, shown past the head
_ROLES = ("stirrup", "hoop", "starter")
_SAME_M = 0.003


def head_plans(beam: Beam, feet: Sequence[Foot], bars: Sequence[Copies]) -> Iterator[View]:
    """One plan for each head; or of the whole beam, where the heads take most of it."""
    outline_m = beam.frame.inward(beam.outline_m)
    left_m, right_m = outline_m[:, X].min(), outline_m[:, X].max()
    shown = [copies for copies in bars if copies.bar.role in _ROLES]
    wide_m = outline_m[abs(abs(outline_m[:, Y]) - beam.width_m / 2) > _SAME_M, X]
    held_m = [copies.lines_m[..., X].ravel() for copies in shown if copies.bar.role != "stirrup"]
    xs_m = np.concatenate([wide_m, *held_m, *(foot.column_m[:, X] for foot in feet)])
    middle_m = (left_m + right_m) / 2 if len(beam.heads) > 1 else np.inf
    windows = {"PLANTA DA CABEÇA": (left_m, xs_m[xs_m < middle_m].max(initial=left_m) + _BEYOND_M)}
    if len(beam.heads) > 1:
        last_m = (xs_m[xs_m >= middle_m].min(initial=right_m) - _BEYOND_M, right_m)
        windows = {"CABEÇA ESQUERDA": windows["PLANTA DA CABEÇA"], "CABEÇA DIREITA": last_m}
    if sum(end_m - start_m for start_m, end_m in windows.values()) > 0.8 * (right_m - left_m):
        windows = {"PLANTA": (left_m, right_m)}
    for title, window_m in windows.items() if beam.heads else ():
        yield _plan(beam, outline_m, feet, shown, window_m).titled(title)


def _plan(
    beam: Beam, outline_m: Array, feet: Sequence[Foot], bars: Sequence[Copies], window_m: tuple[float, float]
) -> View:
    view, (start_m, end_m) = DetailView(_SCALE), window_m
    window = shapely.box(start_m - 1e-6, outline_m[:, Y].min() - 1, end_m + 1e-6, outline_m[:, Y].max() + 1)
    for line in shapely.get_parts(shapely.line_merge(shapely.LinearRing(outline_m).intersection(window))):
        view.line(line.coords, Layer.BEAM)
    own = [foot for foot in feet if start_m <= foot.column_m[:, X].mean() <= end_m]
    names = outline_feet(view, own)
    view.line([(start_m, 0), (end_m, 0)], Layer.AXIS)
    inside = [(copies, (start_m <= copies.middles_m(X)) & (copies.middles_m(X) <= end_m)) for copies in bars]
    shown = [replace(each, offsets_m=each.offsets_m[kept]) for each, kept in inside if kept.any()]
    mark_plan(view, shown, closed="above", more={"above": names})
    part_m = np.array(as_outline(largest_part(shapely.Polygon(outline_m).intersection(window))))
    corners_m = outline_m[(start_m <= outline_m[:, X]) & (outline_m[:, X] <= end_m), X]
    across_m, ends_m = _faces_m(beam, part_m), [corners_m.min(), corners_m.max()]
    columns_m = [[face for foot in own for face in column_faces_m(foot.column_m, axis)] for axis in (X, Y)]
    view.chains("left", part_m[:, X].min(), [*across_m[:2], *columns_m[Y]], across_m)
    view.chains("below", part_m[:, Y].min(), [*ends_m, *columns_m[X]], corners_m)
    return view


def _faces_m(beam: Beam, outline_m: Array) -> list[float]:
    """Across the beam: the width of a plain head, or else its corners and the axis."""
    wide_m = [y for y in outline_m[:, Y].tolist() if abs(abs(y) - beam.width_m / 2) > _SAME_M]
    low_m, high_m = outline_m[:, Y].min(), outline_m[:, Y].max()
    plain = all(abs(abs(y) - high_m) < _SAME_M for y in (low_m, *wide_m))
    return [low_m, high_m] if plain else [low_m, high_m, 0.0, *wide_m]
