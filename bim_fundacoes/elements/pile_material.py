"""What a pile's shaft is made of: its area and its stiffness."""

import math
from dataclasses import dataclass

from bim_fundacoes.methods.concrete.materials import secant_modulus_mpa
from bim_fundacoes.methods.concrete.pile_section import pile_concrete
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settings import Settings

_MADE_MPA = {"precast": 28_000.0, "steel": 200_000.0}
_LONG_TERM = 0.8  # of Ecs, for cast-in-place concrete (project rule)


@dataclass(frozen=True, kw_only=True)
class Stiffness:
    """`force_mpa` is the modulus for section forces; `movement_mpa` for settlement, deflection and buckling.

    `inertia_m4` is None for a special section whose catalogue does not give it.
    """

    area_m2: float
    inertia_m4: float | None
    force_mpa: float
    movement_mpa: float


def stiffness(size: PileSize, settings: Settings) -> Stiffness:
    """Of the shaft in soil."""
    solid_m4 = {"circle": math.pi * size.diameter_m**4 / 64, "square": size.diameter_m**4 / 12}
    made_mpa = size.modulus_mpa or _MADE_MPA.get(size.type)
    e_mpa = made_mpa or secant_modulus_mpa(pile_concrete(size.type, settings.concrete.exposure).fck_mpa)
    return Stiffness(
        area_m2=size.material_m2,
        inertia_m4=size.inertia_m4 or solid_m4.get(size.shape),
        force_mpa=e_mpa,
        movement_mpa=made_mpa or _LONG_TERM * e_mpa,
    )
