"""The ground beside a pile in one log, as layers below the cut-off: what holds the pile sideways, and what does not."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

from bim_fundacoes.methods.lateral import broms, subgrade
from bim_fundacoes.methods.lateral.winkler import Ramp
from bim_fundacoes.methods.soil.coefficients import SOILS
from bim_fundacoes.methods.soil.parameters import N_CAP, SOFT_N, Parameters, is_sandy, is_soft, parameters
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.spt import is_fill
from bim_fundacoes.model.site import Reading
from bim_fundacoes.model.soil_settings import Rock

VERY_SOFT_N = 2
_LENS_M = 1.0  # firmer ground no thicker than this does not divide a soft layer (project rule)
_SLIVER_M = 0.1
_ROCK_K_PER_UCS = 100.0  # the stiff bound on a socket's springs (project rule)
_ROCK_AS_SOIL = Reading(0.0, N_CAP, "areia")


@lru_cache(maxsize=4096)
def _spring_soil(soil: str, description: str) -> str:
    if is_sandy(soil):
        return "sand"
    if re.search(r"\b(?:turf|(?:lama|lodo|vasa)\b)", description.lower()):
        return "peat"
    return "clay" if soil in SOILS else "unknown"


@dataclass(frozen=True)
class Layer:
    """`assumed` ground is in no log, nor next to a soft reading, and so is not taken as soft."""

    top_m: float
    bottom_m: float
    reading: Reading
    submerged: bool
    source: Literal["log", "assumed", "rock"] = "log"

    @property
    def soil(self) -> str:
        return _spring_soil(self.reading.soil, self.reading.description)

    @property
    def properties(self) -> Parameters:
        return parameters(self.reading.soil, self.reading.n_spt, below_water=self.submerged)

    @property
    def soft(self) -> bool:
        """It may push the pile."""
        return self.source == "log" and (self.soil == "peat" or is_soft(self.reading))

    @property
    def very_soft(self) -> bool:
        """It may let the pile buckle."""
        weak = self.soil != "sand" and self.reading.n_spt <= VERY_SOFT_N
        return self.source == "log" and (self.soil == "peat" or weak)

    def gradient_kn_m3(self, diameter_m: float) -> float:
        return subgrade.gradient_kn_m3(self.soil, self.reading.n_spt, submerged=self.submerged, diameter_m=diameter_m)


@dataclass(frozen=True, eq=False, kw_only=True)
class Beside:
    """Depths count from the cut-off. The ground starts at `surface_m`, and the layers run from there to the tip.

    `log` is None when there is none. `rock_m` is the depth of the rock head, and infinite with no rock.
    """

    log: Profile | None
    cutoff_m: float
    length_m: float
    diameter_m: float
    surface_m: float
    rock: Rock | None
    rock_m: float
    unlogged_n_spt: float

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        """Water that was not recorded is taken at the surface."""
        head_m = self.log.depth_m(self.cutoff_m) if self.log else 0.0
        water_m = -math.inf if not self.log or self.log.water_m is None else self.log.water_m - head_m
        layers: list[Layer] = []
        above, at_m = None, self.surface_m
        for each in self.log.slices if self.log else ():
            top_m, bottom_m = (min(round(z_m - head_m, 6), self.length_m) for z_m in (each.top_m, each.bottom_m))
            layers += self._gap(at_m, top_m, above, each.reading)
            if bottom_m > max(top_m, at_m):
                layers.append(Layer(max(top_m, at_m), bottom_m, each.reading, bottom_m > water_m))
            above, at_m = each.reading, max(at_m, bottom_m)
        return (*layers, *self._gap(at_m, self.length_m, above))

    def _gap(self, top_m: float, bottom_m: float, *neighbours: Reading | None) -> Iterator[Layer]:
        """Ground with no reading: the weakest of the assumed clay and the readings next to it, down to any rock."""
        rock_m = min(max(self.rock_m, top_m), bottom_m)
        if rock_m > top_m:
            known = [Layer(top_m, rock_m, each, True) for each in neighbours if each]
            clay = Reading(0.0, self.unlogged_n_spt, "argila")
            assumed = Layer(top_m, rock_m, clay, True, "log" if any(each.soft for each in known) else "assumed")
            yield min([*known, assumed], key=lambda layer: layer.gradient_kn_m3(self.diameter_m))
        if bottom_m > rock_m:
            yield Layer(rock_m, bottom_m, _ROCK_AS_SOIL, True, "rock")

    @property
    def passes_log(self) -> bool:
        """Whether the pile runs through soil below the end of the log."""
        soil_m = min(self.length_m, self.rock_m)
        return self.log is not None and self.log.depth_m(self.cutoff_m - soil_m) > self.log.bottom_m + _SLIVER_M

    @property
    def firm_tip(self) -> bool:
        logged = self.log is not None and not self.passes_log
        return self.rock_m <= self.length_m or any(logged and x.reading.n_spt > SOFT_N for x in self.layers[-1:])

    def springs(self) -> list[list[Ramp]]:
        """Rock has two bounds: as dense sand it lets the pile move most, and as stiff rock it draws most force."""
        ramps = [
            subgrade.springs(x.top_m, x.bottom_m, surface_m=self.surface_m, nh_kn_m3=x.gradient_kn_m3(self.diameter_m))
            for x in self.layers
        ]
        if not self.rock or self.rock_m >= self.length_m:
            return [ramps]
        k_kpa = _ROCK_K_PER_UCS * 1000 * self.rock.ucs_mpa
        return [ramps, [*ramps, subgrade.springs(self.rock_m, self.length_m, surface_m=self.surface_m, k_kpa=k_kpa)]]

    @cached_property
    def resistance(self) -> broms.Resistance:
        """Rock counts as the hardest clay, peat as nothing, and ground with no class as clay."""
        ramps, top_kpa = [], 0.0
        for each in self.layers:
            soil, edges_m = each.properties, (each.top_m, each.bottom_m)
            if each.source == "log" and each.soil == "sand":
                drained = {"top_kpa": top_kpa, "effective_kn_m3": soil.effective_kn_m3, "phi_deg": soil.phi_deg}
                ramps.append(broms.sand_resistance(*edges_m, diameter_m=self.diameter_m, **drained))
            elif each.soil != "peat":
                su_kpa = self._rock_su_kpa if each.source == "rock" else soil.su_kpa
                ramps.append(
                    broms.clay_resistance(*edges_m, surface_m=self.surface_m, su_kpa=su_kpa, diameter_m=self.diameter_m)
                )
            top_kpa += soil.effective_kn_m3 * (each.bottom_m - each.top_m)
        all_sand = all(each.source == "log" and each.soil == "sand" for each in self.layers)
        return broms.Resistance.of(ramps, length_m=self.length_m, all_sand=all_sand)

    @property
    def _rock_su_kpa(self) -> float:
        hardest_kpa = parameters("argila", N_CAP, below_water=True).su_kpa
        return min(hardest_kpa, 1000 * self.rock.ucs_mpa / 2) if self.rock else 0.0

    @cached_property
    def soft_m(self) -> list[tuple[float, float]]:
        """The top and bottom of each soft layer."""
        return _runs([each for each in self.layers if each.soft])

    @cached_property
    def very_soft_m(self) -> list[tuple[float, float]]:
        return _runs([each for each in self.layers if each.very_soft])

    def mean(self, top_m: float, bottom_m: float, value: Callable[[Layer], float]) -> float:
        """By thickness, between two depths in the ground."""
        parts = [(min(each.bottom_m, bottom_m) - max(each.top_m, top_m), each) for each in self.layers]
        return sum(part_m * value(each) for part_m, each in parts if part_m > 0) / (bottom_m - top_m)

    def before_fill_kpa(self, depth_m: float) -> float:
        """The effective stress from the natural ground between the surface and this depth."""
        natural = [each for each in self.layers if each.top_m < depth_m and not is_fill(each.reading.description)]
        return sum(each.properties.effective_kn_m3 * (min(each.bottom_m, depth_m) - each.top_m) for each in natural)


def _runs(layers: list[Layer]) -> list[tuple[float, float]]:
    runs: list[tuple[float, float]] = []
    for each in layers:
        joins = runs and round(each.top_m - runs[-1][1], 6) <= _LENS_M
        runs.append((runs.pop()[0] if joins else each.top_m, each.bottom_m))
    return [(top_m, bottom_m) for top_m, bottom_m in runs if bottom_m - top_m > _SLIVER_M]
