"""Where beams enter a cap or a footing: the main layers of all of them must miss each other."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bim_fundacoes.elements.fitting.body import TOLERANCE_M
from bim_fundacoes.elements.fitting.segments import shortest_vectors
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.design import Beam, Cap, Footing
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Array

_MAIN = ("top", "bottom", "tie", "mesh")


def joint_checks(supports: Sequence[Cap | Footing], beams: Sequence[Beam]) -> Iterator[Check]:
    """One for each beam, against its two supports and the beams before it that rest on them."""
    named = {support.name: support for support in supports}
    runs = {each.name: _runs(each) for each in (*(named[n] for n in {n for b in beams for n in b.supports}), *beams)}
    earlier: dict[str, list[str]] = defaultdict(list)
    for beam in beams:
        others = dict.fromkeys(other for name in beam.supports for other in (name, *earlier[name]))
        met = [other for other in others if _meet(runs[beam.name], runs[other])]
        reason = message("joint_bars_meet", beam.name, other=met[0]) if met else None
        yield Check("beam_joint", beam.name, len(met), 0, "", "project rule", "n ≤ 0", reason=reason)
        for name in beam.supports:
            earlier[name].append(beam.name)


def _runs(element: Cap | Footing | Beam) -> Array:
    """The longest level stretch of each main bar, in the world: rows of its two ends and its radius."""
    rows = []
    for bar in (bar for bar in element.bars if bar.role in _MAIN):
        line_m = bar.centre_line_m()
        k = int(np.hypot(*np.diff(line_m[:, :2], axis=0).T).argmax())
        ends_m = element.frame.outward([place.outward(line_m[k : k + 2]) for place in bar.places])
        rows.append(np.column_stack([ends_m.reshape(-1, 6), np.full(len(ends_m), bar.diameter_mm / 2000)]))
    return np.vstack(rows) if rows else np.empty((0, 7))


def _meet(one: Array, other: Array) -> bool:
    reach_m = one[:, 6:] + other[:, 6] - TOLERANCE_M
    i, j = np.nonzero(np.abs(one[:, 2:3] - other[:, 2]) < reach_m)
    apart_m = shortest_vectors(one[i, :3], one[i, 3:6], other[j, :3], other[j, 3:6])
    return bool((np.linalg.norm(apart_m, axis=1) < reach_m[i, j]).any())
