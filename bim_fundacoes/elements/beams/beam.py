"""One strap beam or tie beam under its loads: its section, its checks and its bars."""

from bisect import bisect_left
from dataclasses import fields, replace

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.beams.bars import beam_bars
from bim_fundacoes.elements.beams.loaded import LoadedBeam
from bim_fundacoes.elements.beams.steel import beam_steel
from bim_fundacoes.elements.fitting.body import Body
from bim_fundacoes.elements.fitting.fit import Fitted, fitted
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.methods.cost import prism_quantities
from bim_fundacoes.model.design import Beam
from bim_fundacoes.model.geometry import BeamPlan
from bim_fundacoes.model.plane import Outline


def design_beam(plan: BeamPlan, beam: LoadedBeam, *, parts_m: tuple[Outline, ...], sides_m: float) -> Verified[Beam]:
    """Reinforces and checks a beam of the given size. `parts_m` is the concrete it adds, with `sides_m` of forms."""
    concrete, steel = beam.settings.concrete, beam_steel(beam)
    cage = _cage(beam)
    element = Beam(
        **{field.name: getattr(plan, field.name) for field in fields(BeamPlan)},
        fck_mpa=concrete.fck_mpa,
        cover_m=element_cover_m(concrete),
        bars=cage.bars,
        quantities=prism_quantities(
            area_m2=sum(Polygon(part).area for part in parts_m),
            sides_m=sides_m,
            height_m=beam.height_m,
            blinding_m=beam.settings.caps.blinding_m,
        ),
        parts_m=parts_m,
    )
    return Verified(element, (*steel.checks, *cage.checks), steel.warnings)


def _cage(beam: LoadedBeam) -> Fitted:
    concrete = beam.settings.concrete
    body = Body(beam.body_m, beam.height_m, element_cover_m(concrete))
    return fitted(beam.name, beam_bars(beam, beam_steel(beam)), body, concrete)


def sized_beam_height_m(beam: LoadedBeam, most_m: float) -> float | None:
    """A least height that passes, from the beam's own up to `most_m`, if any: a few steps in turn, then by halves."""
    heights_m: list[float] = np.arange(beam.height_m, most_m + 1e-6, 0.05).round(3).tolist()

    def passes(height_m: float) -> bool:
        return all(check.ok for check in beam_steel(replace(beam, height_m=height_m)).checks)

    near, far = heights_m[:4], heights_m[4:]
    if found_m := next(filter(passes, near), None):
        return found_m
    return far[bisect_left(far, True, key=passes)] if far and passes(far[-1]) else None
