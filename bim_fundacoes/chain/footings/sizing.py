"""Sizes for the footings and straps of a choice, under the loads that those very sizes give."""

import itertools
import math
from dataclasses import replace

from shapely import Polygon, STRtree

from bim_fundacoes.chain.beam_sizing import size_beam
from bim_fundacoes.elements.footings.footing import sized_profile
from bim_fundacoes.layout.footings.assemble import Placing
from bim_fundacoes.layout.footings.field import bedded
from bim_fundacoes.layout.footings.load_path import Borne, footing_path
from bim_fundacoes.layout.footings.proposal import GAP_M, rectangle
from bim_fundacoes.methods.footing.size import SIDE_STEP_M
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.plane import XY

_PASSES, _FREE_PASSES = 10, 2
_GROWTH = sorted(itertools.product(range(7), repeat=2), key=lambda steps: (sum(steps), max(steps)))[1:]


def sized(placing: Placing) -> Geometry:
    """The first passes may cut a footing down for its relief; after them sizes only grow, so the passes end."""
    subsoil, settings, geometry = placing.field.subsoil, placing.field.settings, placing.geometry()
    for turn in range(_PASSES):
        service, factored = (footing_path(subsoil, geometry, design=each) for each in (False, True))
        factored.join(lambda beam: size_beam(placing, beam.plan.name, beam))
        others = _Others(geometry)
        free = {name: each for name, each in factored.footings.items() if name not in placing.kept}
        loaded = {name: each.loaded(settings) for name, each in free.items()}
        for name, each in free.items():
            _fit(placing, service.footings[name], each, others, cut=turn < _FREE_PASSES and bool(each.ends))
            least_m = placing.heights_m[name] if turn >= _FREE_PASSES else 0.0
            loaded[name] = replace(loaded[name], size_m=placing.sizes_m[name])
            placing.profiles[name] = sized_profile(loaded[name], least_m)
            placing.heights_m[name] = placing.profiles[name].height_m
        placing.level()
        for name, footing in loaded.items():
            if placing.height_m(name) > placing.heights_m[name] + 1e-6:
                placing.profiles[name] = sized_profile(footing, placing.height_m(name))
                placing.heights_m[name] = max(placing.heights_m[name], _beyond_m(placing, name))
        geometry, before = placing.geometry(), geometry
        if geometry == before:
            break
    return geometry


def _beyond_m(placing: Placing, name: str) -> float:
    """The height that a footing needs, if that which its levels give it does not pass."""
    height_m = placing.profiles[name].height_m
    return height_m if height_m > placing.height_m(name) + 1e-6 else 0.0


class _Others:
    """The footings and straps of a geometry in plan, each with the footings that it may touch."""

    def __init__(self, geometry: Geometry) -> None:
        self._own = [*((each.name,) for each in geometry.footings), *(beam.supports for beam in geometry.beams)]
        self._tree = STRtree([Polygon(each.outline_m) for each in geometry.carriers])

    def clear(self, name: str, outline: Polygon) -> bool:
        return all(name in self._own[k] for k in self._tree.query(outline, "dwithin", GAP_M - 1e-3))


def _fit(placing: Placing, service: Borne, factored: Borne, others: _Others, *, cut: bool) -> None:
    """Enlarges a footing that the ground does not accept, if there is room; or, with `cut`, makes it the least."""
    name, field = service.plan.name, placing.field
    pad, size_m, largest = placing.pads[name], placing.sizes_m[name], field.rules.max_side_ratio

    def passes(tried_m: XY) -> bool:
        scale = math.prod(tried_m) / math.prod(size_m)
        loads = (
            replace(each, weights_kn=(scale * each.weights_kn[0], scale * each.weights_kn[1]))
            for each in (service.loads, factored.loads)
        )
        return field.excess(bedded(name, tried_m, service.plan.bottom_m, field.subsoil, *loads), pad.most_mm)[0] <= 1

    def allowed(tried_m: XY) -> bool:
        stout = max(tried_m) / min(tried_m) <= max(largest, max(pad.size_m) / min(pad.size_m)) + 1e-6
        return stout and all(x - 1e-6 <= y <= field.rules.max_side_m for x, y in zip(pad.least_m, tried_m, strict=True))

    def roomy(tried_m: XY) -> bool:
        outline = rectangle(pad.frame, tried_m)
        return field.inside(outline) and others.clear(name, outline) and field.clear(pad.columns, outline)

    if not passes(size_m):
        larger = (_stepped(size_m, steps) for steps in _GROWTH)
        placing.sizes_m[name] = next((x for x in larger if allowed(x) and roomy(x) and passes(x)), size_m)
        return
    for steps in ((-1, -1), (0, -1), (-1, 0)) if cut else ():
        while allowed(smaller_m := _stepped(placing.sizes_m[name], steps)) and passes(smaller_m):
            placing.sizes_m[name] = smaller_m


def _stepped(size_m: XY, steps: tuple[int, ...]) -> XY:
    return round(size_m[0] + steps[0] * SIDE_STEP_M, 4), round(size_m[1] + steps[1] * SIDE_STEP_M, 4)
