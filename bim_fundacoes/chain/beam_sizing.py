"""A section for one beam, on caps or on footings."""

from dataclasses import replace
from typing import Protocol

from bim_fundacoes.elements.beams.beam import sized_beam_height_m
from bim_fundacoes.elements.beams.bounds import overloaded_seat
from bim_fundacoes.elements.beams.loaded import LEAST_HEIGHT_M, LEAST_WIDTH_M, Force, LoadedBeam
from bim_fundacoes.layout.beam_loads import BeamLoads
from bim_fundacoes.methods.cost import concrete_cost, prism_quantities
from bim_fundacoes.model.geometry import BeamPlan
from bim_fundacoes.model.plane import round_down

_WIDER_M = (0.0, 0.05, -0.05, 0.1, -0.1, 0.2, -0.2, -0.3, 0.35, -0.45, 0.5)
_DEEPER_M = 0.21  # how much deeper a beam is made before another width is tried


class Beamed(Protocol):
    """Elements by name, whose sections may be changed. `unsized` has the beams for which no size was found."""

    widths_m: dict[str, float]
    heights_m: dict[str, float]
    unsized: dict[str, LoadedBeam]

    def beam(self, name: str) -> BeamPlan: ...

    def room_m(self, name: str) -> float: ...


def size_beam(assembly: Beamed, name: str, beam: BeamLoads) -> BeamPlan:
    """A little deeper if that will do; else the cheapest of several widths, each as deep as it must be.

    Narrower may be better: in a corner the outer bars of a wide strap miss the column. A beam that no size saves fails.
    Where a support's height is fixed, a section that fits in it is taken, if there is one.
    """
    plan, own = beam.plan, beam.loaded()
    if overloaded_seat(own) or (name in assembly.unsized and _no_easier(own, assembly.unsized[name])):
        return plan
    deepest_m, options = min(beam.settings.beams.max_height_m, beam.span_m / 2), []
    if (room_m := round_down(min(assembly.room_m(name), 2 * deepest_m), 0.05)) < deepest_m and room_m >= LEAST_HEIGHT_M:
        assembly.heights_m[name] = min(plan.height_m, room_m)
        options = _sections(assembly, replace(beam, plan=assembly.beam(name)), room_m)
        assembly.widths_m[name], assembly.heights_m[name] = plan.width_m, plan.height_m
    if not (options := options or _sections(assembly, beam, deepest_m, own)):
        assembly.unsized[name] = own
    _, assembly.widths_m[name], assembly.heights_m[name] = min(options, default=(0, plan.width_m, plan.height_m))
    same = (assembly.widths_m[name], assembly.heights_m[name]) == (plan.width_m, plan.height_m)
    return plan if same else assembly.beam(name)


def _sections(
    assembly: Beamed, beam: BeamLoads, deepest_m: float, own: LoadedBeam | None = None
) -> list[tuple[float, float, float]]:
    """The cost of a metre, the width and the height of each that passes. `own` is the beam as it is, if at hand."""
    plan, name, prices, options = beam.plan, beam.plan.name, beam.settings.prices, []
    for wider_m in _WIDER_M:
        assembly.widths_m[name] = width_m = round(plan.width_m + wider_m, 3)
        if width_m < LEAST_WIDTH_M:
            continue
        loaded = replace(beam, plan=assembly.beam(name)).loaded() if wider_m else own or beam.loaded()
        if height_m := sized_beam_height_m(loaded, deepest_m):
            metre = prism_quantities(area_m2=width_m, sides_m=2.0, height_m=height_m, blinding_m=0.0)
            options.append((concrete_cost(metre, prices), width_m, height_m))
            if height_m <= plan.height_m + _DEEPER_M:
                break
    return options


def _no_easier(beam: LoadedBeam, failed: LoadedBeam) -> bool:
    """Whether it is in the same place as one that failed, under forces that are no smaller."""

    def place(x: LoadedBeam) -> object:
        heads = [(head.outline_m, head.overhang_m, head.hanger_m) for head in x.heads]
        return x.body_m, x.width_m, x.height_m, x.taken_m, x.stop_m, x.loose_end, heads

    def forces(x: LoadedBeam) -> list[Force]:
        heads = (force for head in x.heads for force in (head.shear, head.torsion, head.pull, head.reaction))
        return [x.hogging, x.sagging, x.shear, x.axial, *heads]

    same = place(beam) == place(failed)
    return same and all(a.value >= b.value for a, b in zip(forces(beam), forces(failed), strict=True))
