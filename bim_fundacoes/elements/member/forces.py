"""The design forces along the piles of one cap, as one envelope: they all get the same cage."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bim_fundacoes.elements.lateral.flexure import Flexure
from bim_fundacoes.elements.loaded_piles import HeadLoads, LoadedPiles
from bim_fundacoes.elements.member.material import CastShaft
from bim_fundacoes.elements.piling import Bearing
from bim_fundacoes.methods.concrete.pile_bending import fibre_stresses_mpa
from bim_fundacoes.methods.concrete.pile_section import PileSection, Shedding
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.plane import Array

NO_FORCE = 1e-3
"""A force in kN, or a moment in kN·m, this close to zero is rounding error."""


def pulls_kn(loads: HeadLoads) -> Array:
    """The pull on each pile in each combination; 0 where there is none."""
    return np.where(loads.least_kn > -NO_FORCE, 0.0, -loads.least_kn)


@dataclass(frozen=True, eq=False, kw_only=True)
class Stretch:
    """A part of the shaft with one section. Forces are by bound on N (least, largest), combination and depth."""

    section: PileSection
    depths_m: Array
    nd_kn: Array
    md_knm: Array
    vd_kn: Array

    def last_m(self, where: NDArray[np.bool_]) -> float:
        """The depth of the first section below all those marked; 0 if none is."""
        marked = np.flatnonzero(where.any(axis=(0, 1)))
        return float(self.depths_m[min(marked[-1] + 1, len(self.depths_m) - 1)]) if len(marked) else 0.0

    @cached_property
    def bent_m(self) -> float:
        """Down to where bending would give the plain shaft tension, or a stress above σcd (project rule)."""
        least_mpa, largest_mpa = fibre_stresses_mpa(self.section, nd_kn=self.nd_kn, md_knm=self.md_knm)
        beyond = (least_mpa < 0) | (largest_mpa > self.section.concrete.design_stress_mpa)
        return self.last_m(beyond & (self.md_knm > NO_FORCE))


@dataclass(frozen=True, eq=False, kw_only=True)
class ShaftForces:
    """`load_kn` is the service compression that the cage is made for, negative friction included.

    `pull_kn` is the larger of the service pull and the design pull over γf.
    `shedding` is the friction that may be counted on to relieve the shaft.
    """

    cases: tuple[str, ...]
    stretches: tuple[Stretch, ...]
    load_kn: float
    pull_kn: float
    shedding: tuple[Shedding, ...]
    bent: bool
    sheared: bool

    @property
    def bent_m(self) -> float:
        return max(stretch.bent_m for stretch in self.stretches) if self.bent else 0.0

    @property
    def head_kn(self) -> Array:
        """Both bounds on N at the cut-off, by combination."""
        return self.stretches[0].nd_kn[..., 0]


def cage_load_kn(group: LoadedPiles, bearing: Bearing, section: PileSection) -> float:
    """The allowable load, so that equal piles have equal cages; more only where the loads ask for it."""
    allowable_kn = max(bearing.allowable_kn, bearing.wind_kn or 0.0)
    load_kn = max(allowable_kn, float(group.service.largest_kn.max())) + bearing.drag_kn
    factored_kn = float(group.design.largest_kn.max()) / GAMMA_F + bearing.drag_kn
    return max(load_kn, factored_kn) if GAMMA_F * factored_kn > section.resistance_kn(0) else load_kn


def shaft_forces(group: LoadedPiles, shaft: CastShaft, bearing: Bearing, flexure: Flexure) -> ShaftForces:
    """The largest N carries all the negative friction, and a socket takes the whole load."""
    depths_m, design_pull_kn = flexure.depths_m, float(pulls_kn(group.design).max())
    shedding = () if bearing.drag_kn or bearing.socket_m else bearing.shedding
    least_kn = group.design.least_kn.min(axis=1, keepdims=True)
    least_kn = np.where(least_kn > -NO_FORCE, least_kn.clip(0) * _kept(bearing, depths_m), least_kn)
    largest_kn = group.design.largest_kn.max(axis=1, keepdims=True) + GAMMA_F * bearing.drag_kn
    if shedding:
        largest_kn = largest_kn - GAMMA_F * _shed_kn(shedding, depths_m).min(axis=0)
    nd_kn = np.stack([least_kn, np.maximum(largest_kn, least_kn)])
    md_knm, vd_kn = (np.broadcast_to(each, nd_kn.shape) for each in (flexure.moment_knm, flexure.shear_kn))

    def stretch(section: PileSection, part: slice) -> Stretch:
        forces = {"nd_kn": nd_kn[..., part], "md_knm": md_knm[..., part], "vd_kn": vd_kn[..., part]}
        return Stretch(section=section, depths_m=depths_m[part], **forces)

    stretches = [stretch(shaft.in_soil, slice(None))]
    if shaft.in_rock:
        above = int(np.searchsorted(depths_m, group.plans[0].length_m - bearing.socket_m, side="right"))
        stretches = [stretch(shaft.in_soil, slice(above + 1)), stretch(shaft.in_rock, slice(max(above - 1, 0), None))]
    return ShaftForces(
        cases=group.design.cases,
        stretches=tuple(stretches),
        load_kn=cage_load_kn(group, bearing, shaft.narrowest),
        pull_kn=max(float(pulls_kn(group.service).max()), design_pull_kn / GAMMA_F),
        shedding=shedding,
        bent=not flexure.moment_knm.max() <= NO_FORCE,
        sheared=not flexure.shear_kn.max() <= NO_FORCE,
    )


def _shed_kn(shedding: tuple[Shedding, ...], depths_m: Array) -> Array:
    """A row for each method and borehole."""
    return np.array([np.interp(depths_m, table[:, 0], table[:, 1]) for table in map(np.array, shedding)])


def _kept(bearing: Bearing, depths_m: Array) -> Array:
    """The least share of a compression that friction leaves at each depth, to help in bending (project rule)."""
    if not bearing.shedding:
        return np.ones_like(depths_m)
    shed_kn = _shed_kn(bearing.shedding, depths_m)
    whole_kn = np.maximum(shed_kn[:, -1:], max(bearing.allowable_kn, NO_FORCE))
    return np.asarray((1 - shed_kn / whole_kn).min(axis=0))
