"""The sketch of the loads' positive directions: a plan, and an elevation along each axis."""

import math

import numpy as np

from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.lettering import NAME_MM
from bim_fundacoes.write.drawings.sketch import Box, Layer, Sketch, Text, xy

_PITCH_MM = 56.0
_CAPTION_MM = -19.0
_HEAD = np.array([(0, 0), (-2.4, 0.8), (-2.4, -0.8)])


def sign_sketch(axes_rad: float) -> Sketch:
    """For a plan whose x axis is `axes_rad` from the paper's horizontal."""
    sketch = Sketch()
    sketch.text(Text("SENTIDOS POSITIVOS: AÇÕES DO PILAR SOBRE A FUNDAÇÃO", (-16, 25), "left", NAME_MM))
    _plan(sketch, axes_rad)
    _elevation(sketch, np.array([_PITCH_MM + 6, -6]), "x", "My", clockwise=True)
    _elevation(sketch, np.array([2 * _PITCH_MM + 6, -6]), "y", "Mx", clockwise=False)
    return sketch


def _arrow(sketch: Sketch, points: Array, name: str, at: Array, heads: int = 1) -> None:
    sketch.path(points, Layer.TEXT)
    angle_rad = math.atan2(*(points[-1] - points[-2])[::-1])
    for number in range(heads):
        sketch.shade(points[-1] + turned(_HEAD - (2.4 * number, 0), angle_rad), solid=True)
    sketch.text(Text(name, xy(at)))


def _plan(sketch: Sketch, axes_rad: float) -> None:
    centre = np.array([-6.0, -9.0])
    section = centre + turned(Box(-3, -2, 3, 2).corners, axes_rad)
    sketch.path(section, Layer.COLUMN, closed=True)
    sketch.shade(section)
    for axis, angle_rad, side in (("x", axes_rad, 1), ("y", axes_rad + math.pi / 2, -1)):
        along, aside = turned([(1, 0), (0, 4 * side)], angle_rad)
        _arrow(sketch, centre + np.outer((0, 12), along), f"H{axis}", centre + 10 * along + aside)
        _arrow(sketch, centre + np.outer((14, 24), along), f"M{axis}", centre + 21 * along + aside, heads=2)
        sketch.text(Text(axis, xy(centre + 27 * along), height_mm=NAME_MM))
    sketch.text(Text("PLANTA (seta dupla: mão direita)", (10, _CAPTION_MM)))


def _elevation(sketch: Sketch, base: Array, axis: str, moment: str, *, clockwise: bool) -> None:
    """The axis runs to the right, so the moment presses the right side if it is clockwise."""
    sketch.path(base + Box(-11, -7, 11, 0).corners, Layer.CAP, closed=True)
    sketch.path(base + np.array([(-2, 0), (-2, 7), (2, 7), (2, 0)]), Layer.COLUMN)
    _arrow(sketch, base + np.array([(0, 23), (0, 14)]), "N", base + np.array([3, 21]))
    _arrow(sketch, base + np.array([(-17, 1.5), (-3, 1.5)]), f"H{axis}", base + np.array([-15, 4.5]))
    angles = np.radians(np.linspace(35, 145, 12))[:: -1 if clockwise else 1]
    arc = base + np.array([0, 2]) + 9.5 * np.column_stack([np.cos(angles), np.sin(angles)])
    _arrow(sketch, arc, moment, base + np.array([11, 12]))
    _arrow(sketch, base + np.array([(13, -3.5), (20, -3.5)]), axis, base + np.array([22.5, -3.5]))
    sketch.text(Text(f"+{moment} comprime o lado {'+' if clockwise else '-'}{axis}", (base[0] + 2, _CAPTION_MM)))
