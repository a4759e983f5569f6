"""Bars longer than the stock: their pieces in line, with where each starts and how long it laps (emendas)."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bim_fundacoes.model.bar import STOCK_LENGTH_M
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.detail_view import DetailView
from bim_fundacoes.write.drawings.in_place import Copies, X, Y, Z
from bim_fundacoes.write.drawings.lettering import mark_range
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.sketch import Layer, Sketch, Text

_SCALE = 100
_APART_MM = 1.5
_ROLES = ("tie", "mesh", "top", "bottom", "skin")
_STRAIGHT_M = 1e-3


class _Piece(NamedTuple):
    """Outside to outside, from the first face of the concrete, to the centimetre."""

    start_m: float
    end_m: float
    mark: str


def splice_views(bars: Sequence[Copies], outline_m: Array, ends: Sequence[str] = ("face", "face")) -> Iterator[Sketch]:
    """One picture for each way in which pieces are joined. `ends` are what the two ends of the outline are called."""
    tallest_m = max((copies.extent_m(Z) for copies in bars if copies.bar.role in _ROLES), default=0.0)
    if math.hypot(*np.ptp(outline_m, axis=0)) + 2 * tallest_m < STOCK_LENGTH_M / 2:
        return
    parallel: dict[tuple[str, float, float], list[Copies]] = defaultdict(list)
    for copies in bars:
        if copies.bar.role in _ROLES and np.ptp(np.array(copies.bar.points_m)[:, Y]) < _STRAIGHT_M:
            heading_rad = round((copies.angle_rad + 0.001) % math.pi - 0.001, 5)
            parallel[copies.bar.role, copies.bar.diameter_mm, heading_rad].append(copies)
    for (_, _, heading_rad), own in parallel.items():
        along_m = turned(outline_m, -heading_rad)[:, X]
        way = "de baixo para cima" if abs(math.sin(heading_rad)) > 0.01 else "da esquerda para a direita"
        joined = sorted(Counter(_joined(own, heading_rad, along_m.min())).items())
        if joined:
            *upper, last = (_view(pieces, count, float(np.ptp(along_m)), ends) for pieces, count in joined)
            turns = "; alternar as barras vizinhas" * bool(upper)
            last.text(Text(way + turns, ((last.box.left + last.box.right) / 2, last.box.bottom - 4)))
            marks = mark_range(piece.mark for pieces, _ in joined for piece in pieces)
            yield stacked([*upper, last.titled(f"EMENDAS DE {marks}")], 4, in_line=True)


def _joined(bars: Sequence[Copies], heading_rad: float, face_m: float) -> list[tuple[_Piece, ...]]:
    """The pieces of each bar that has several: they touch, and each runs on beyond the one before."""
    bar_m, pieces = bars[0].bar.diameter_mm / 1000, []
    for copies in bars:
        lines_m = turned(copies.lines_m, -heading_rad)
        run = int(abs(np.diff(lines_m[0, :, X])).argmax())
        legs_m = bar_m / 2 * (abs(lines_m[0, [0, -1], Z] - lines_m[0, run, Z]) > _STRAIGHT_M)
        for line_m in lines_m:
            (start_m, before_m), (end_m, beyond_m) = sorted(zip(line_m[[0, -1], X] - face_m, legs_m, strict=True))
            piece = _Piece(round(start_m - before_m, 2), round(end_m + beyond_m, 2), copies.bar.mark)
            pieces.append((piece, line_m[run, 1:].tolist()))
    chains: list[list[tuple[_Piece, list[float]]]] = []
    for piece, place in sorted(pieces):
        for chain in chains:
            last, beside = chain[-1]
            if last.start_m < piece.start_m < last.end_m < piece.end_m and math.dist(place, beside) < 1.2 * bar_m:
                chain.append((piece, place))
                break
        else:
            chains.append([(piece, place)])
    return [tuple(piece for piece, _ in chain) for chain in chains if len(chain) > 1]


def _view(pieces: Sequence[_Piece], count: int, span_m: float, ends: Sequence[str]) -> DetailView:
    view = DetailView(_SCALE)
    view.line([(0, 0), (span_m, 0)], Layer.AXIS)
    for order, piece in enumerate(pieces):
        (start, end), y = view.mm(piece[:2]), _APART_MM * (1 + order % 2)
        view.path([(start, y), (end, y)], Layer.MAIN_BAR_IN_PLACE)
        view.text(Text(f"{count} {piece.mark}", ((start + end) / 2, y + 2.5)))
    for x, name in zip((0.0, span_m * view.mm_per_m), ends, strict=True):
        view.path([(x, 0), (x, 6)], Layer.CONCRETE)
        view.text(Text(name, (x, 8.2)))
    stations_m = [end_m for piece in pieces for end_m in piece[:2]]
    view.chains("below", 0, [0, *stations_m, span_m], *([0, piece.start_m] for piece in pieces[1:]))
    view.tidy()
    return view
