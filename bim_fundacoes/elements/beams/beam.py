"""One strap beam or tie beam under its loads: its section, its checks and its bars."""

from bisect import bisect_left
from dataclasses import fields, replace
from functools import lru_cache

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.beams.bars import beam_bars
from bim_fundacoes.elements.beams.bounds import hopeless
from bim_fundacoes.elements.beams.loaded import LoadedBeam
from bim_fundacoes.elements.beams.steel import beam_steel
from bim_fundacoes.elements.fitting.body import Body
from bim_fundacoes.elements.fitting.fit import Fitted, fitted
from bim_fundacoes.elements.starters import COLUMNS_OWN
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.methods.cost import prism_quantities
from bim_fundacoes.model.design import Beam
from bim_fundacoes.model.geometry import BeamPlan
from bim_fundacoes.model.plane import Outline

_FITTINGS = 2  # heights at which bars that meet are laid out again, before another width is tried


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


@lru_cache(maxsize=1024)
def _cage(beam: LoadedBeam) -> Fitted:
    concrete = beam.settings.concrete
    body = Body(beam.body_m, beam.height_m, element_cover_m(concrete))
    return fitted(beam.name, beam_bars(beam, beam_steel(beam)), body, concrete)


def sized_beam_height_m(beam: LoadedBeam, most_m: float) -> float | None:
    """A least height that passes, from the beam's own up to `most_m`, if any: a few steps in turn, then by halves."""
    heights_m: list[float] = np.arange(beam.height_m, most_m + 1e-6, 0.05).round(3).tolist()

    def passes(height_m: float) -> bool:
        tried = replace(beam, height_m=height_m)
        return not hopeless(tried) and all(x.ok or x.code == COLUMNS_OWN for x in beam_steel(tried).checks)

    def fits(height_m: float) -> bool:
        return all(check.ok for check in _cage(replace(beam, height_m=height_m)).checks)

    near, far = heights_m[:4], heights_m[4:]
    first = next((k for k, height_m in enumerate(near) if passes(height_m)), None)
    if first is None and far and passes(far[-1]):
        first = len(near) + bisect_left(far, True, key=passes)
    tried_m = heights_m[first : first + _FITTINGS] if first is not None else []
    return next((height_m for height_m in tried_m if passes(height_m) and fits(height_m)), None)
