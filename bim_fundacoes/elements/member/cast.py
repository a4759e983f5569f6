"""The cage that the forces along a cast-in-place pile ask for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_fundacoes.elements.lateral.flexure import Flexure, ultimate_checks
from bim_fundacoes.elements.loaded_piles import LoadedPiles
from bim_fundacoes.elements.member.anchorage import Anchoring, lap_checks
from bim_fundacoes.elements.member.built import BuiltShaft, built_shaft
from bim_fundacoes.elements.member.cage import STEP_M, Cage, CageSection, cage_lap_m
from bim_fundacoes.elements.member.forces import ShaftForces, shaft_forces
from bim_fundacoes.elements.member.material import CastShaft
from bim_fundacoes.elements.member.outcome import Member, Tension, cast_compression_check
from bim_fundacoes.elements.member.section import bending_check, hooped, shear_check, yield_moment_knm
from bim_fundacoes.elements.piling import Bearing, Piling
from bim_fundacoes.elements.working import down_to_fck
from bim_fundacoes.methods.concrete.materials import ES_MPA, FYD_MPA
from bim_fundacoes.methods.concrete.pile_bending import bending_steel_cm2
from bim_fundacoes.methods.concrete.pile_section import CAGE_PUSHED_IN, shed_length_m
from bim_fundacoes.methods.concrete.pile_shear import is_cracked
from bim_fundacoes.methods.concrete.pile_tension import SACRIFICED_MM
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import round_down, round_up
from bim_fundacoes.model.previous import Makeup

SHORTEST_CAGE_M = 0.5
_CRACKED = down_to_fck(
    f"Test = As·min(fyd/{GAMMA_F}, σw)", "As = n·π·φ²/4", "σw = min(√(12.5·2.25·wk·Es·fctm/(3·φ)), fyd)"
)
_THINNED = f"Test = n·π·(φ − {SACRIFICED_MM:g} mm)²/4·fyd/{GAMMA_F}"


def caged_member(
    group: LoadedPiles, piling: Piling, bearing: Bearing, shaft: CastShaft, flexure: Flexure, made: Makeup | None = None
) -> Member:
    """The preferred cage that passes every check or, when none does, the nearest to passing, with its failures.

    A pile that is built has the cage that it was `made` with.
    """
    built = built_shaft(made, shaft) if made else None
    forces = shaft_forces(group, shaft, bearing, flexure)
    anchoring = Anchoring(
        shaft, forces, piling.site.settings, group.cap_height_m - group.tilt_m, built.cage if built else None
    )
    caging = _Caging(group, piling, shaft, flexure, forces, anchoring)
    return caging.as_built(built) if built else caging.member(caging.chosen())


@dataclass(frozen=True)
class _Trial:
    """A ring with its hoops. `strength` are the checks that more bars help; `sheared_m` is how far stirrups run."""

    ring: CageSection
    spacing_m: float
    sheared_m: float
    strength: tuple[Check, ...]


@dataclass(frozen=True)
class _Detailed:
    trial: _Trial
    cage: Cage
    checks: tuple[Check, ...]

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self.checks)


@dataclass(frozen=True, eq=False)
class _Caging:
    group: LoadedPiles
    piling: Piling
    shaft: CastShaft
    flexure: Flexure
    forces: ShaftForces
    anchoring: Anchoring

    def chosen(self) -> _Detailed:
        """If the first bars that are strong enough cannot be anchored or lapped, the lightest that can.

        Each bar counts as 3 % more steel, so that a few thick ones are preferred to a crowd of thin ones.
        """
        first = next(self._strong(self._preferred()), None)
        if first is None:
            return self._detailed(self._heaviest)
        detailed = self._detailed(first)
        if detailed.ok:
            return detailed
        by_weight = sorted(self._enough, key=lambda ring: ring.steel_cm2 * (1 + 0.03 * ring.count))
        anchored = (ring for ring in by_weight if self.anchoring.of(ring).check.ok)
        return next((each for each in map(self._detailed, self._strong(anchored)) if each.ok), detailed)

    def as_built(self, built: BuiltShaft) -> Member:
        cage = built.cage
        sheared_m = hooped(self.shaft, cage.section, self.forces)[2]
        trial = _Trial(cage.section, cage.spacing_m, sheared_m, self._strength(cage.section))
        needed = self._detailed(trial).cage
        checks = (
            self.anchoring.of(cage.section).check,
            *lap_checks(self.shaft, cage),
            *built.checks(needed, self.shaft),
        )
        member = self.member(_Detailed(trial, cage, checks))
        return replace(member, fck_mpa=built.fck_mpa, cover_m=cage.section.cover_m)

    def _preferred(self) -> Iterator[CageSection]:
        """The ring for the allowable load; then even numbers of bars, which keeps a site to few kinds of cage."""
        ordinary = self.shaft.ring_for(GAMMA_F * self.forces.load_kn)
        if ordinary and self._takes_pull(ordinary):
            yield ordinary
        yield from sorted((ring for ring in self._enough if ring != ordinary), key=lambda ring: ring.count % 2)

    @cached_property
    def _enough(self) -> list[CageSection]:
        """The rings with the area that the axial loads need, and that bending needs of steel on the widest ring."""
        shaft, forces = self.shaft, self.forces
        steel_cm2 = min(shaft.narrowest.steel_cm2(GAMMA_F * forces.load_kn), shaft.heaviest.steel_cm2)
        for each in forces.stretches if forces.bent else ():
            radius_m = max(ring.bar_radius_m for ring in shaft.rings)
            bent_cm2 = bending_steel_cm2(each.section, ring_radius_m=radius_m, nd_kn=each.nd_kn, md_knm=each.md_knm)
            steel_cm2 = max(steel_cm2, bent_cm2)
        return [ring for ring in shaft.rings if ring.steel_cm2 >= steel_cm2 and self._takes_pull(ring)]

    def _takes_pull(self, ring: CageSection) -> bool:
        pull_kn = self.forces.pull_kn
        bars = self.shaft.pulled(ring.bar_mm)
        return not pull_kn or ring.count >= bars.count(service_kn=pull_kn, design_kn=GAMMA_F * pull_kn)

    def _strong(self, rings: Iterator[CageSection]) -> Iterator[_Trial]:
        """A failure of the soil, which the heaviest cage does not cure, is no reason for more bars."""
        for ring in rings:
            trial = self._trial(ring)
            failed = {check.code for check in trial.strength if not check.ok}
            if not failed or ("pile_bending" not in failed and failed <= self._incurable):
                yield trial

    @cached_property
    def _heaviest(self) -> _Trial:
        return self._trial(self.shaft.heaviest)

    @cached_property
    def _incurable(self) -> set[str]:
        return {check.code for check in self._heaviest.strength if not check.ok}

    def _trial(self, bars: CageSection) -> _Trial:
        ring, spacing_m, sheared_m = hooped(self.shaft, bars, self.forces)
        return _Trial(ring, spacing_m, sheared_m, self._strength(ring))

    def _strength(self, ring: CageSection) -> tuple[Check, ...]:
        if not self.forces.bent:
            return ()
        bending, yield_knm = (
            bending_check(self.shaft, ring, self.forces),
            yield_moment_knm(self.shaft, ring, self.forces),
        )
        return (bending, *ultimate_checks(self.group, self.piling, yield_knm=yield_knm))

    def _detailed(self, trial: _Trial) -> _Detailed:
        shaft, forces, ring = self.shaft, self.forces, trial.ring
        held = self.anchoring.of(ring)
        stretched = bool(forces.pull_kn or forces.bent_m)
        cage = Cage(
            section=ring,
            length_m=self._length_m(trial),
            anchorage_m=held.length_m,
            spacing_m=trial.spacing_m,
            lap_m=cage_lap_m(bar_mm=ring.bar_mm, concrete=shaft.in_soil.concrete, tension=stretched),
            spiral=shaft.rules.transverse == "spiral",
            hooked=held.hooked,
        )
        return _Detailed(trial, cage, (held.check, *lap_checks(shaft, cage)))

    def _length_m(self, trial: _Trial) -> float:
        """The longest of what each force needs. Bars run on for lb past the last section that needs them."""
        plan, section, forces = self.group.plans[0], self.shaft.in_soil, self.forces
        longest_m = round_down(plan.length_m * self.group.stretch - self.shaft.cover_m, STEP_M)
        if forces.pull_kn or self.shaft.in_rock:
            return longest_m
        free_m = max(plan.cutoff_m - self.piling.site.ground_level_m, 0)
        crushed_m = shed_length_m(forces.load_kn - section.resistance_kn(0) / GAMMA_F, forces.shedding)
        needed_m = max(crushed_m, forces.bent_m, trial.sheared_m, self.flexure.least_cage_m)
        length_m = max(
            section.cage_length_m(service_kn=forces.load_kn, length_m=plan.length_m, shedding=forces.shedding),
            free_m + section.concrete.least_cage_m,
            needed_m and needed_m + cage_lap_m(bar_mm=trial.ring.bar_mm, concrete=section.concrete),
        )
        return min(round_up(min(length_m * self.group.stretch, longest_m), self.shaft.rules.length_step_m), longest_m)

    def member(self, detailed: _Detailed) -> Member:
        """A cage that stops at the table's least length adds nothing to the resistance in compression."""
        shaft, forces, cage = self.shaft, self.forces, detailed.cage
        section = shaft.narrowest
        counts = forces.load_kn > min(section.plain_kn, section.resistance_kn(0) / GAMMA_F)
        sheared = [shear_check(cage.section, cage.spacing_m, forces)] if forces.sheared else []
        return Member(
            compression=cast_compression_check(section, cage.section.steel_cm2 if counts else 0.0),
            tension=self._tension(cage.section) if forces.pull_kn else Tension(),
            fck_mpa=section.concrete.fck_mpa,
            cover_m=shaft.cover_m,
            cage=cage,
            checks=(*detailed.trial.strength, *sheared, *detailed.checks),
            warnings=tuple(self._warnings(cage)),
            not_checked=(message("pile_bending_cracks"),) if self._cracked_by_bending else (),
        )

    def _tension(self, ring: CageSection) -> Tension:
        bars = self.shaft.pulled(ring.bar_mm)
        rule = {"wk_mm": bars.wk_mm, "sigma_w_mpa": bars.crack_mpa} if bars.wk_mm else {"counted": bars.counted}
        values = numbers(as_cm2=ring.steel_cm2, n=ring.count, bar_mm=ring.bar_mm, fyd_mpa=FYD_MPA, **rule)
        if bars.wk_mm:
            values += numbers(es_mpa=ES_MPA, fck_mpa=bars.section.concrete.fck_mpa)
        return Tension(bars.service_kn(ring.steel_cm2), values, formula=_CRACKED if bars.wk_mm else _THINNED)

    @property
    def _cracked_by_bending(self) -> bool:
        return bool(self.forces.bent_m) and any(
            np.any(is_cracked(each.section, nd_kn=each.nd_kn.clip(0), md_knm=each.md_knm))
            for each in self.forces.stretches
        )

    def _warnings(self, cage: Cage) -> Iterator[Message]:
        size, limit_m = self.group.size, self.shaft.rules.long_cage_m
        if size.type in CAGE_PUSHED_IN and cage.length_m > limit_m:
            code = "pile_long_cage_pulled" if self.forces.pull_kn else "pile_long_cage"
            yield message(code, diameter_m=size.diameter_m, limit_m=limit_m)
