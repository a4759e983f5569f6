"""Where a beam's bars start, and a table of it for those that follow a skew end or are nested by layer."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bim_fundacoes.model.plane import Array
from bim_fundacoes.write.drawings.in_place import Copies, X, Y, Z
from bim_fundacoes.write.drawings.lettering import cm
from bim_fundacoes.write.drawings.sketch import Sketch
from bim_fundacoes.write.drawings.tables import table

_SAME_END_M = 1.0  # a bar that starts further beyond its layer's first is the next piece of a lapped one


def starts_m(copies: Copies, datum_m: float) -> Array:
    """From the datum to the left end of each copy, or to the outside of its hook, to the centimetre."""
    hook_m = (len(copies.bar.points_m) > 2) * copies.bar.diameter_mm / 2000
    distances_m: Array = (copies.lines_m[..., X].min(axis=1) - hook_m - datum_m).round(2)
    return distances_m


def layer_name(role: str, depth_m: float, height_m: float) -> str:
    """A layer of top or bottom bars, by the distance of its axis from its own face."""
    distance_m, face = (depth_m, "topo") if role == "top" else (height_m - depth_m, "fundo")
    return f"{cm(round(distance_m, 2))} do {face}"


def first_of_each_layer(copies: Copies) -> Copies:
    """Without the staggered copies, whose hooks would merge into a patch on an elevation."""
    kept: list[Array] = []
    for at_m in copies.offsets_m[copies.offsets_m[:, X].argsort(kind="stable")]:
        if not any(abs(at_m[Z] - other[Z]) < 1e-3 and at_m[X] - other[X] < _SAME_END_M for other in kept):
            kept.append(at_m)
    return replace(copies, offsets_m=np.array(kept))


def start_tables(chords: Sequence[Copies], datum_m: float, height_m: float) -> Iterator[Sketch]:
    """The start of each top and bottom bar at a strap's left end; nothing if the call-outs already tell."""
    layers: dict[tuple[float, str], list[tuple[float, str, float]]] = defaultdict(list)
    for copies in chords:
        levels_m = (np.max if copies.bar.role == "top" else np.min)(copies.lines_m[..., Z], axis=1)
        for level_m, y_m, start_m in zip(levels_m, copies.middles_m(Y), starts_m(copies, datum_m), strict=True):
            layers[round(-level_m, 4), copies.bar.role].append((y_m, copies.bar.mark, start_m))
    for key, own in layers.items():
        reach_m = min(start_m for *_, start_m in own) + _SAME_END_M
        layers[key] = sorted(bar for bar in own if bar[2] < reach_m)
    distinct = {bar[1:] for own in layers.values() for bar in own}
    if len(distinct) > len({mark for mark, _ in distinct}):
        rows = [(layer_name(role, at_m, height_m), _in_order(own)) for (at_m, role), own in sorted(layers.items())]
        yield table(
            "INÍCIO DE CADA BARRA", ("Camada", "Distância da ponta (cm), da\nesquerda à direita dos cortes"), rows
        )


def _in_order(layer: Sequence[tuple[float, str, float]]) -> str:
    """As "N1: 10; 14 + N2: 19", or "N1: 10 (todas)"."""
    if len(layer) > 1 and len({bar[1:] for bar in layer}) == 1:
        return f"{layer[0][1]}: {cm(layer[0][2])} (todas)"
    runs = itertools.groupby(layer, lambda bar: bar[1])
    return " + ".join(f"{mark}: {'; '.join(cm(start_m) for *_, start_m in run)}" for mark, run in runs)
