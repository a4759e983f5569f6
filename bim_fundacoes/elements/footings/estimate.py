"""A quick price of a footing, for comparing candidates before any is designed."""

import math
from dataclasses import dataclass

from bim_fundacoes.elements.footings.solid import HEIGHT_STEP_M, LEDGE_M, sloped_edge_m, solid_quantities
from bim_fundacoes.elements.starters import starter_depth_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.methods.cost import concrete_cost, steel_cost
from bim_fundacoes.methods.footing import bending, shear, size
from bim_fundacoes.model.bar import steel_mass_kg
from bim_fundacoes.model.plane import XY, round_up
from bim_fundacoes.model.settings import Settings

_MESH_M = 0.025
_RIM_M = 0.25  # that holds the hooks
_HOOKS_M = 0.2  # what two legs add to a bar, net of the cover
_WHOLE_BARS = 1.05


@dataclass(frozen=True)
class Estimate:
    """`cost` leaves out the starters, which any footing for the column has."""

    height_m: float
    concrete_m3: float
    cost: float


def estimated(
    *, size_m: XY, column_m: XY, nd_kn: float, settings: Settings, level: bool = False, least_m: float = 0.0
) -> Estimate:
    """A rigid footing under a centred load, on the box `column_m` round its seats."""
    concrete, rules = settings.concrete, settings.footings
    overhangs = size.overhangs_m(size_m=size_m, column_m=column_m)
    under_m = element_cover_m(concrete) + _MESH_M
    diagonal_m = nd_kn / (2000 * sum(column_m) * shear.diagonal_limit_mpa(concrete.fck_mpa))
    deepest_m = max(starter_depth_m(concrete), diagonal_m) + under_m
    height_m = round_up(
        max(size.least_rigid_height_m(overhangs), deepest_m, least_m, rules.min_height_m), HEIGHT_STEP_M
    )
    edge_m = height_m
    if rules.sloped and not level:
        edge_m = sloped_edge_m(height_m=height_m, run_m=min(overhangs) - LEDGE_M, least_m=_RIM_M)
    quantities = solid_quantities(
        size_m=size_m,
        plateau_m=(column_m[0] + 2 * LEDGE_M, column_m[1] + 2 * LEDGE_M),
        height_m=height_m,
        edge_height_m=edge_m,
        blinding_m=rules.blinding_m,
    )
    mass_kg = 0.0
    for side_m, own_m in zip(size_m, column_m, strict=True):
        arm_m = side_m / 2 - bending.reference_sections_m((-own_m / 2, own_m / 2))[1]
        as_cm2 = max(
            bending.steel_cm2(md_knm=nd_kn / side_m * arm_m**2 / 2, d_m=height_m - under_m + _MESH_M / 2),
            bending.least_steel_cm2(width_m=math.prod(size_m) / side_m, h_m=height_m, fck_mpa=concrete.fck_mpa),
        )
        mass_kg += steel_mass_kg(area_cm2=_WHOLE_BARS * as_cm2, length_m=side_m + _HOOKS_M)
    cost = concrete_cost(quantities, settings.prices) + steel_cost(mass_kg, settings.prices)
    return Estimate(height_m, quantities.concrete_m3, cost)
