"""What reaches the heads of a cap's piles: axial force, shear, and the moments that nothing else takes."""

import numpy as np

from bim_fundacoes.elements.loaded_piles import HeadLoads, LoadedPiles
from bim_fundacoes.layout.cap_loads import CapLoads
from bim_fundacoes.layout.raked_loads import RakedCapLoads
from bim_fundacoes.methods.loads.beam_statics import execution_eccentricity_m
from bim_fundacoes.methods.loads.raked_group import OF_SHEAR, OF_WRENCH
from bim_fundacoes.methods.loads.rigid_cap import pile_shears_kn
from bim_fundacoes.model.plane import Array


def loaded_piles(service: CapLoads, design: CapLoads) -> LoadedPiles:
    """From one cap under the service combinations and under the design ones."""
    return LoadedPiles(
        plans=service.piles,
        size=service.size,
        zone=service.zone,
        angle_rad=service.plan.angle_rad,
        cap_height_m=service.plan.height_m,
        holds=service.holding.holds,
        service=head_loads(service),
        design=head_loads(design),
        built=service.built if isinstance(service, RakedCapLoads) else (),
    )


def head_loads(cap: CapLoads) -> HeadLoads:
    """Case by case."""
    least_kn, largest_kn, shear_kn, moment_knm = _raked(cap) if isinstance(cap, RakedCapLoads) else _vertical(cap)
    return HeadLoads(
        cases=cap.cases.names,
        wind=tuple(each == "main" for each in cap.cases.wind),
        least_kn=least_kn.round(4),
        largest_kn=largest_kn.round(4),
        shear_kn=shear_kn.round(3),
        moment_knm=moment_knm.round(3),
    )


def _vertical(cap: CapLoads) -> tuple[Array, Array, Array, Array]:
    shear_kn = np.abs(pile_shears_kn(cap.local_piles, cap.shears) @ cap.holding.axes.T).max(axis=1)
    return *cap.envelope(cap.group.influence), shear_kn + cap.sway_kn / len(cap.piles), _loose_moments_knm(cap)


def _raked(cap: RakedCapLoads) -> tuple[Array, Array, Array, Array]:
    """The piles share the residual: its vertical force along them, and the rest in bending."""
    count, axes = len(cap.piles), cap.holding.axes
    least_kn, largest_kn = cap.bounds(cap.raked.influence)
    uncarried_kn = cap.left(OF_WRENCH.T[:1]) / count
    per_shear = (pile_shears_kn(cap.local_piles, np.eye(3)) @ axes.T).reshape(3, -1)
    shear_kn = cap.left((OF_SHEAR @ per_shear).T).reshape(-1, count, 2).max(axis=1)
    rocked = [hold.spacing_m is not None for hold in cap.holding.holds]
    moment_knm = _loose_moments_knm(cap) + cap.left(axes @ OF_WRENCH.T[1:]) * rocked / count
    return least_kn - uncarried_kn, largest_kn + uncarried_kn, shear_kn, moment_knm


def _loose_moments_knm(cap: CapLoads) -> Array:
    """The piles share equally the moment in a loose direction, and that of standing off their mark. NBR 6122, 8.5.6."""
    effects = np.vstack([[1.0, 0.0, 0.0], np.pad(cap.holding.axes, ((0, 0), (1, 0)))])
    sizes = np.abs(cap.envelope(effects)).max(axis=0)
    moments_knm = sizes[:, 1:] + sizes[:, :1] * execution_eccentricity_m(cap.size.diameter_m)
    return np.array(moments_knm * cap.holding.loose / len(cap.piles))
