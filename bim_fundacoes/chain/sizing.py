"""Heights and widths for the caps and beams of a chosen scheme, under the loads that those very sizes give."""

from collections import defaultdict
from dataclasses import replace

from bim_fundacoes.elements.beam import sized_beam_height_m
from bim_fundacoes.elements.cap import sized_height_m
from bim_fundacoes.elements.pile import least_cap_height_m
from bim_fundacoes.layout.assemble import Assembly
from bim_fundacoes.layout.beam_loads import BeamLoads
from bim_fundacoes.layout.load_path import load_path
from bim_fundacoes.layout.rules import UNDER_BEAM_M
from bim_fundacoes.model.geometry import Geometry

_PASSES = 6
_WIDER_M = (0.0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6)
_DEEPER_M = 0.2  # how much deeper a beam is made before it is made wider


def sized(assembly: Assembly) -> Geometry:
    """The first pass may make a cap shallower than its estimate; after that sizes only grow, so the passes end."""
    site, geometry = assembly.ground.site, assembly.geometry()
    for turn in range(_PASSES):
        before = dict(assembly.heights_m), dict(assembly.widths_m)
        path = load_path(site, geometry, design=True)
        under_beams_m: dict[str, float] = defaultdict(float)
        for name, beam in path.beams.items():
            _size_beam(assembly, name, beam)
            for cap in beam.caps:
                depth_m = cap.top_m - beam.plan.top_m + assembly.heights_m[name] + UNDER_BEAM_M
                under_beams_m[cap.name] = max(under_beams_m[cap.name], depth_m)
        for name, loads in path.caps.items():
            piles_m = least_cap_height_m(assembly.caps[name].form.size, assembly.ground.piling)
            least_m = max(under_beams_m[name], piles_m, assembly.heights_m[name] if turn else 0.0)
            assembly.heights_m[name] = sized_height_m(loads.loaded(site.settings), least_m)
        if before == (assembly.heights_m, assembly.widths_m):
            break
        geometry = assembly.geometry()
    return geometry


def _size_beam(assembly: Assembly, name: str, beam: BeamLoads) -> None:
    """A beam that no size saves keeps the one it has, and fails."""
    plan = beam.plan
    deepest_m = min(beam.settings.beams.max_height_m, beam.span_m / 2)
    for wider_m in _WIDER_M:
        assembly.widths_m[name] = round(plan.width_m + wider_m, 3)
        loaded = replace(beam, plan=assembly.beam(name) if wider_m else plan).loaded()
        if height_m := sized_beam_height_m(loaded, min(deepest_m, plan.height_m + _DEEPER_M + 2 * wider_m)):
            assembly.heights_m[name] = height_m
            return
    assembly.widths_m[name] = plan.width_m
