"""Soft clay pushing a pile under a one-sided surcharge: every method that applies, and the envelope of them all."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_fundacoes.elements.lateral.ground import Beside
from bim_fundacoes.elements.lateral.model import BOUND_SHARE, STABLE_SHARE, Ladders, Placed, Restraint
from bim_fundacoes.methods.lateral import thrust
from bim_fundacoes.methods.lateral.winkler import Head, Loading, on_mesh
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.soil.parameters import shear_modulus_mpa
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import TIED_ONLY
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Array

_METHODS = ("de_beer", "tschebotarioff")
_FADED = 0.25  # of its peak: the cage runs until the moment stays below this (project rule)
_NO_LOAD = np.zeros(1)


@dataclass(frozen=True, eq=False)
class Push:
    """One soft layer in one log, by the methods that need no springs. Forces are service ones."""

    pile: Placed
    ground: Beside
    surcharge_kpa: float
    top_m: float
    bottom_m: float

    @cached_property
    def f(self) -> float:
        rules = self.pile.rules
        slope = {"slope_deg": rules.fill_slope_deg, "run_m": rules.fill_run_m}
        return thrust.de_beer_factor(surcharge_kpa=self.surcharge_kpa, phi_deg=rules.thrust_phi_deg, **slope)

    @cached_property
    def le_m(self) -> float:
        g_mpa = self.ground.mean(
            self.top_m, self.bottom_m, lambda x: shear_modulus_mpa(e_mpa=x.properties.e_mpa, nu=x.properties.nu)
        )
        return thrust.elastic_length_m(ei_knm2=self.pile.force_ei_knm2, g_mpa=g_mpa)

    @property
    def d_over_le(self) -> float:
        return (self.bottom_m - self.top_m) / self.le_m

    @cached_property
    def pressures(self) -> dict[str, thrust.Pressure]:
        """Tschebotarioff's is left out for a flexible pile."""
        layer = {"top_m": self.top_m, "bottom_m": self.bottom_m, "diameter_m": self.pile.diameter_m}
        zd_m = thrust.de_beer_depth_m(
            surcharge_kpa=self.surcharge_kpa,
            top_kpa=self.ground.before_fill_kpa(self.top_m),
            effective_kn_m3=self.ground.mean(self.top_m, self.bottom_m, lambda x: x.properties.effective_kn_m3),
        )
        limit_m = zd_m if self.pile.rules.limit_thrust_depth else None
        found = {"de_beer": thrust.de_beer_wallays(f=self.f, surcharge_kpa=self.surcharge_kpa, zd_m=limit_m, **layer)}
        if self.d_over_le <= thrust.RIGID_RATIO:
            found["tschebotarioff"] = thrust.tschebotarioff(surcharge_kpa=self.surcharge_kpa, **layer)
        return found

    @cached_property
    def spans(self) -> list[tuple[str, thrust.Span]]:
        heads = {"both": (False, True), "pinned": (False,), "fixed": (True,)}[self.pile.rules.thrust_head]
        return [(name, thrust.Span.of(each, fixed=fixed)) for name, each in self.pressures.items() for fixed in heads]

    @cached_property
    def ratton(self) -> thrust.Ratton:
        edges_m = (self.ground.surface_m, self.top_m, self.bottom_m, self.pile.length_m)
        layers = [edges_m[:2], edges_m[1:3], edges_m[2:]]
        moduli_mpa = [  # a layer of no thickness has no weight in the means
            self.ground.mean(top_m, bottom_m, lambda x: x.properties.e_mpa) if bottom_m > top_m else 1.0
            for top_m, bottom_m in layers
        ]
        return thrust.Ratton(self.pile.force_ei_knm2, np.diff(edges_m).tolist(), moduli_mpa)

    @cached_property
    def charts_knm(self) -> dict[str, float]:
        """The methods whose chart the engineer has read."""
        rules, q_kpa, found = self.pile.rules, self.surcharge_kpa, {}
        if rules.oteo_coefficient:
            pile = {"diameter_m": self.pile.diameter_m, "le_m": self.le_m}
            found["oteo"] = thrust.oteo_knm(coefficient=rules.oteo_coefficient, f=self.f, surcharge_kpa=q_kpa, **pile)
        if rules.ratton_coefficient:
            found["ratton"] = self.ratton.moment_knm(coefficient=rules.ratton_coefficient, surcharge_kpa=q_kpa)
        return found

    @cached_property
    def moments_knm(self) -> dict[str, float]:
        by_span = {name: max(span.largest_knm for own, span in self.spans if own == name) for name in self.pressures}
        return by_span | self.charts_knm

    @cached_property
    def values(self) -> dict[str, float]:
        return {
            "surcharge_kpa": self.surcharge_kpa,
            "soft_top_m": self.top_m,
            "soft_bottom_m": self.bottom_m,
            "de_beer_f": self.f,
            "d_over_le": self.d_over_le,
            "ratton_s": self.ratton.relative_stiffness,
            "es_over_q": self.ratton.modulus_ratio(self.surcharge_kpa),
        } | {f"{name}_knm": knm for name, knm in self.moments_knm.items()}


def pushes(pile: Placed) -> list[Push]:
    """None unless a surcharge is declared."""
    q_kpa = pile.zone.surcharge_kpa
    return [Push(pile, ground, q_kpa, *edges_m) for ground in pile.grounds for edges_m in ground.soft_m if q_kpa]


class Thrust:
    """The thrust may come from any side, so each direction of the cap is tried and the worse one kept."""

    def __init__(self, pile: Placed, layers: list[Push], depths_m: Array) -> None:
        self.pile, self.layers, self.depths_m = pile, layers, depths_m
        loadings = tuple(Loading(w_kn_m=self._line_load(method)) for method in _METHODS)
        self.ladders = Ladders(pile, pile.bed(depths_m, without_soft=True), loadings)
        self._findings: dict[tuple[Restraint, ...], Findings] = {}

    def _line_load(self, method: str) -> Array:
        pressures = [(push.ground, push.pressures[method]) for push in self.layers if method in push.pressures]
        return np.array(
            [
                on_mesh(self.depths_m, [load for own, each in pressures if own is ground for load in each.loads])
                for ground, _ in self.pile.springs
            ]
        )

    @cached_property
    def _unsprung(self) -> tuple[Array, Array]:
        """Moment and shear by depth. A chart gives no diagram, so its moment holds down to the base of the layer."""
        spans = [span for push in self.layers for _, span in push.spans]
        moments = [self._on_nodes(span.depths_m, span.moment_knm) for span in spans]
        for push in self.layers:
            moments += [np.where(self.depths_m <= push.bottom_m + 1e-6, knm, 0.0) for knm in push.charts_knm.values()]
        return np.max(moments, axis=0), np.max([self._on_nodes(x.depths_m, x.shear_kn) for x in spans], axis=0)

    def _on_nodes(self, depths_m: Array, values: Array) -> Array:
        """Each node takes the largest magnitude of the points nearest to it, so that no peak is lost."""
        on_nodes: Array = np.interp(self.depths_m, depths_m, np.abs(values), right=0)
        nearest = np.searchsorted((self.depths_m[:-1] + self.depths_m[1:]) / 2, depths_m)
        np.maximum.at(on_nodes, nearest, np.abs(values))
        return on_nodes

    def heads(self, restraint: Restraint) -> list[tuple[Head, float]]:
        """The heads that are solved, each with the most axial load it is given. The first is the real one."""
        turns, stays = (self.pile.rules.thrust_head != word for word in ("fixed", "pinned"))
        if restraint.held:
            options: list[tuple[Head, bool]] = [("pinned", turns), ("clamped", stays)]
        else:
            options = [("fixed", restraint.fixed and stays), ("free", turns or not restraint.fixed)]
        heads = [head for head, solved in options if solved]
        return [(head, BOUND_SHARE if head == "free" and k else STABLE_SHARE) for k, head in enumerate(heads)]

    def _sprung(self, restraints: tuple[Restraint, ...], n_kn: Array) -> Array:
        found = [
            self.ladders.of(head, each.factor).at(n_kn, share).forces
            for each in dict.fromkeys(restraints)
            for head, share in self.heads(each)
        ]
        forces: Array = np.max(found, axis=(0, 2))
        return forces

    def design(self, restraints: tuple[Restraint, ...], nd_kn: Array) -> Array:
        """By axial load, the design moment and shear at each depth."""
        forces: Array = GAMMA_F * np.maximum(self._sprung(restraints, nd_kn), self._unsprung)
        return forces

    def sway_m(self, restraints: tuple[Restraint, ...], n_kn: Array) -> Array:
        """The movement of the head in service, by axial load."""
        ladders = [self.ladders.of(self.heads(each)[0][0], each.factor, movement=True) for each in restraints]
        sway_m: Array = np.max([ladder.at(n_kn).head_m for ladder in ladders], axis=(0, 2))
        return sway_m

    def critical_kn(self, restraint: Restraint) -> float:
        """With no springs in the soft layers."""
        return self.ladders.of(self.heads(restraint)[0][0], restraint.factor, movement=True).beam.critical_kn

    def at_head(self, restraint: Restraint, n_kn: float, *, least_kn: float) -> tuple[float, float]:
        """The service moment and shear that the head hands to the cap."""
        ladders = [self.ladders.of(head, restraint.factor) for head, _ in self.heads(restraint)]
        sprung = [row for ladder in ladders for row in ladder.at_head(n_kn, least_kn=least_kn)]
        spans = [(span.moment_knm[0], span.shear_kn[0]) for push in self.layers for _, span in push.spans]
        moment_knm, shear_kn = np.abs([*sprung, *spans]).max(axis=0).tolist()
        return moment_knm, shear_kn

    def findings(self, restraints: tuple[Restraint, ...]) -> "Findings":
        if restraints not in self._findings:
            self._findings[restraints] = self._found(restraints)
        return self._findings[restraints]

    def _found(self, restraints: tuple[Restraint, ...]) -> "Findings":
        moment_knm, shear_kn = self._sprung(restraints, _NO_LOAD)[0]
        worst = max(self.layers, key=lambda push: max(push.moments_knm.values()))
        values = dict(worst.values)
        if all(self.critical_kn(each) for each in restraints):
            values["thrust_springs_knm"] = float(moment_knm.max())
        values["thrust_knm"] = max(float(moment_knm.max()), *worst.moments_knm.values())
        held = any(each.held for each in restraints)
        if held:
            values["thrust_head_kn"] = float(max(shear_kn[0], self._unsprung[1][0]))
        felt_m = self.depths_m[moment_knm > _FADED * moment_knm.max()]
        warnings = [message("soil_thrust_drags")]
        if any("tschebotarioff" not in push.pressures for push in self.layers):
            warnings.append(message("soil_thrust_flexible", diameter_m=self.pile.diameter_m, limit=thrust.RIGID_RATIO))
        rules = self.pile.rules
        if rules.fill_slope_deg is None and rules.fill_run_m is None:
            warnings.append(message("soil_thrust_no_slope"))
        warnings += [
            message("soil_thrust_no_chart", method=x.title(), key=x)
            for x in ("oteo", "ratton")
            if x not in worst.charts_knm
        ]
        if not all(each.held for each in restraints):
            warnings.append(message("soil_thrust_sways"))
        if held and not rules.caps_held:
            warnings.append(message(TIED_ONLY))
        not_checked = [message("soil_thrust_slope"), *([message("soil_thrust_reaction")] if held else [])]
        cage_m = float(max(*felt_m, *(push.bottom_m for push in self.layers), 0.0))
        return Findings(values, self._toe_check(restraints, values), cage_m, tuple(warnings), tuple(not_checked))

    def _toe_check(self, restraints: tuple[Restraint, ...], values: dict[str, float]) -> Check:
        """Springs never fail, so the firm ground's reaction is compared with Broms' pressures on it (project rule)."""
        beams = [self.ladders.of(head, each.factor).beam for each in restraints for head, _ in self.heads(each)]
        shears = [beam.solve(self.ladders.loadings).shear_kn for beam in beams if beam.critical_kn]
        middles_m, length_m = (self.depths_m[:-1] + self.depths_m[1:]) / 2, self.pile.length_m
        toes, factor = [], self.pile.rules.safety_factor
        for index, (ground, _) in enumerate(self.pile.springs):
            if not (own := [push for push in self.layers if push.ground is ground]):
                continue
            last, above_m = own[-1], own[-2].bottom_m if len(own) > 1 else 0.0
            top_m, bottom_m = (last.bottom_m, length_m) if last.bottom_m < length_m else (above_m, last.top_m)
            firm = (top_m < middles_m) & (middles_m < bottom_m)
            reactions_kn = [np.abs(np.diff(shear[:, index]))[:, firm].sum(axis=1).max() for shear in shears]
            demand_kn = max(*reactions_kn, *(span.base_kn for _, span in last.spans), 0.0)
            firm_kn = ground.resistance.between_kn(top_m, bottom_m)
            own_values = {"ru_kn": firm_kn, "fs": factor, "firm_top_m": top_m, "firm_bottom_m": bottom_m} | values
            toes.append(((demand_kn, firm_kn / factor), own_values, ground.log.name if ground.log else ""))
        sides, own_values, borehole = max(toes, key=lambda toe: toe[0][0] / max(toe[0][1], 1e-9))
        checks = Checklist("")
        checks.add("pile_soil_thrust", sides, "kN", "project rule; Broms 1964", "Rk ≤ Ru/FS", "", **own_values)
        return replace(checks.checks[0], subject=borehole)


@dataclass(frozen=True, eq=False)
class Findings:
    """What does not depend on the head loads. The forces among the `values` are service ones, to first order."""

    values: dict[str, float]
    check: Check
    least_cage_m: float
    warnings: tuple[Message, ...]
    not_checked: tuple[Message, ...]
