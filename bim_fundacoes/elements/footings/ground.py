"""The ground under the footings of a site: what it allows, how it grips, and how far it gives."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bim_fundacoes.elements.settlement.ground import Layering, rock_head_m
from bim_fundacoes.elements.zones import Zone, Zones
from bim_fundacoes.methods.footing.settlement import Elastic, elastic_settlement, settlements_at_mm
from bim_fundacoes.methods.footing.stability import base_friction_deg
from bim_fundacoes.methods.footing.stress import LARGEST_N, LEAST_N, Bulb, bulb
from bim_fundacoes.methods.soil.parameters import is_sandy, is_soft, parameters
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY, Array, Frame
from bim_fundacoes.model.site import Column, Reading, Site

_SOFTER = 0.5  # of the mean N of the bulb (project rule)
_ROCK_SLACK_M = 1.0  # a log that ends this near to proved rock reaches it (project rule)


@dataclass(frozen=True)
class Allowable:
    """The allowable stress under one base. Where it is 0, `why` says so. A given one has no borehole."""

    kpa: float
    borehole: str = ""
    n_mean: float | None = None
    depths_m: XY = (0.0, 0.0)  # of the bulb, below the borehole's mouth
    sand: bool = False
    why: Message | None = None


@dataclass(frozen=True)
class Patch:
    """A load spread evenly on a rectangle. `frame` is at its centre and its level."""

    frame: Frame
    size_m: XY
    load_kn: float
    zone: Zone


class Subsoil:
    """Answers for one site, each worked out once. A footing's `level_m` is the model z of its base."""

    def __init__(self, site: Site) -> None:
        self.site, self.rules = site, site.settings.footings
        self.logs = tuple(Profile(borehole, site.settings.piles.reading_covers) for borehole in site.boreholes)
        self.layering = Layering(site)
        self.water_m = self._water_level_m()
        self._zones = Zones(site, self.logs)
        self._allowable: dict[tuple[Zone, float, XY], Allowable] = {}
        self._elastic: dict[tuple[Zone, Profile | None, float, XY], Elastic | None] = {}
        self._friction: dict[tuple[Zone, float], float | None] = {}

    def _water_level_m(self) -> float:
        """The highest that is known."""
        depth_m = self.site.settings.soil.water_depth_m
        own = [] if depth_m is None or self.logs else [self.site.ground_level_m - depth_m]
        return max([*own, *(log.mouth_m - log.water_m for log in self.logs if log.water_m is not None), -math.inf])

    def zone(self, columns: Sequence[Column]) -> Zone:
        return self._zones.under(columns)

    def surface_m(self, zone: Zone) -> float:
        """The level that depths of founding are measured from: the lowest of the ground and the boreholes' mouths."""
        return min([self.site.ground_level_m, *(log.mouth_m for log in zone.logs)])

    def on_rock(self, zone: Zone, level_m: float) -> bool:
        return self.site.ground_level_m - level_m >= rock_head_m(zone) - 1e-6

    def on_sand(self, zone: Zone, level_m: float) -> bool:
        """By any of its logs."""
        return any(is_sandy(_at(log, log.depth_m(level_m)).soil) for log in zone.logs)

    def allowable(self, zone: Zone, level_m: float, size_m: XY) -> Allowable:
        """The engineer's, or that of the logs."""
        given_kpa = self.rules.allowable_kpa
        return self.from_logs(zone, level_m, size_m) if given_kpa is None else Allowable(given_kpa)

    def from_logs(self, zone: Zone, level_m: float, size_m: XY) -> Allowable:
        """The least that any log of the zone gives."""
        key = (zone, round(level_m, 4), (min(size_m), max(size_m)))
        if key not in self._allowable:
            found = [self._logged(log, *key) for log in zone.logs] or [Allowable(0.0, why=message("footing_no_ground"))]
            self._allowable[key] = min(found, key=lambda each: (each.kpa, each.n_mean or 0.0, each.borehole))
        return self._allowable[key]

    def _bulb(self, log: Profile, zone: Zone, level_m: float, size_m: XY) -> Bulb:
        found = bulb(depths_m=log.depths_m, n_spt=log.n_spt, base_depth_m=log.depth_m(level_m), size_m=size_m)
        to_rock = self.on_rock(zone, log.mouth_m - log.bottom_m - _ROCK_SLACK_M)
        return replace(found, logged=True) if to_rock else found

    def _logged(self, log: Profile, zone: Zone, level_m: float, size_m: XY) -> Allowable:
        """Firm ground far down must not hide soft ground under the base (project rules).

        So a long footing gets no more than a square one as wide, and the mean N within a depth B is at least 5 too.
        """
        top_m, width_m = log.depth_m(level_m), min(size_m)
        whole, square, near = (self._bulb(log, zone, level_m, x) for x in (size_m, (width_m,) * 2, (width_m / 2,) * 2))
        readings, found = _stressed(log, whole, top_m), whole
        if whole.logged and near.n_mean is not None and near.n_mean < LEAST_N:
            found = near
        elif whole.logged and square.n_mean is not None and square.n_mean < (whole.n_mean or 0.0):
            found = square
        sand = any(is_sandy(each.soil) for each in readings)
        none = Allowable(0.0, log.name, found.n_mean, (top_m, found.bottom_m), sand)
        where: dict[str, str | float] = {"borehole": log.name, "top_m": top_m, "bottom_m": found.bottom_m}
        if self.on_rock(zone, level_m):
            return replace(none, why=message("footing_on_rock"))
        if not found.logged:
            return replace(none, why=message("footing_log_short", last_m=log.readings[-1].depth_m, **where))
        if top_m < 0 or found.n_mean is None:
            return replace(none, why=message("footing_not_logged", **where))
        if made := [each for each in readings if each.no_friction]:
            return replace(none, why=message("footing_made_ground", borehole=log.name, depth_m=made[-1].depth_m))
        if (kpa := found.allowable_kpa(sand=sand)) is None:
            return replace(none, why=message("footing_ground_soft", n=found.n_mean, least=LEAST_N, **where))
        return replace(none, kpa=round(kpa, 3))

    def friction_deg(self, zone: Zone, level_m: float) -> float | None:
        """δ under a base: the engineer's, or the least of the logs. None where the engineer must say what holds it."""
        if self.rules.friction_deg is not None:
            return self.rules.friction_deg
        key = (zone, round(level_m, 4))
        if key not in self._friction:
            under = [_at(log, log.depth_m(level_m)) for log in zone.logs]
            phi_deg = min((parameters(x.soil, x.n_spt, below_water=False).phi_deg for x in under), default=0.0)
            known = phi_deg > 0 or self.rules.adhesion_kpa is not None
            self._friction[key] = base_friction_deg(phi_deg) if known else None
        return self._friction[key]

    def settling_logs(self, zone: Zone) -> tuple[Profile | None, ...]:
        """Those that settlement may be computed in. None stands for the engineer's own profile."""
        return (None,) if self.layering.rules.layers else zone.logs

    def elastic(self, zone: Zone, log: Profile | None, level_m: float, size_m: XY) -> Elastic | None:
        """The settlement under 1 kPa. None where no layer is known."""
        key = (zone, log, round(level_m, 4), (min(size_m), max(size_m)))
        if key not in self._elastic:
            strata, depth_m = self.layering.layered(zone, log, math.inf), self.site.ground_level_m - key[2]
            found = (
                elastic_settlement(size_m=size_m, q_kpa=1.0, strata=strata, base_depth_m=depth_m) if strata else None
            )
            self._elastic[key] = found
        return self._elastic[key]

    def worst_mm(self, zone: Zone, level_m: float, size_m: XY, load_kn: float) -> float:
        """The largest settlement in any log; 0 with none."""
        found = (self.elastic(zone, log, level_m, size_m) for log in self.settling_logs(zone))
        return max((each.mean_mm for each in found if each), default=0.0) * load_kn / (size_m[0] * size_m[1])

    def caused_mm(self, patches: Sequence[Patch], at: Sequence[int], log: Profile | None) -> Array:
        """The settlement that each patch (rows) causes at the centres of those in `at`, in the ground of these."""
        found, ground_m = np.zeros((len(patches), len(at))), self.site.ground_level_m
        places = np.array([(patches[k].frame.x_m, patches[k].frame.y_m, patches[k].frame.z_m) for k in at])
        bases_m = [self.layering.base_m(patches[k].zone) for k in at]
        for base_m, zone in dict(zip(bases_m, (patches[k].zone for k in at), strict=True)).items():
            own, strata = np.equal(bases_m, base_m), self.layering.layered(zone, log, math.inf)
            if strata is None:
                continue
            for row, patch in enumerate(patches):
                found[row, own] = settlements_at_mm(
                    patch.frame.inward(places[own, :2]).round(4),
                    (ground_m - places[own, 2]).round(4),
                    size_m=patch.size_m,
                    q_kpa=patch.load_kn / math.prod(patch.size_m),
                    strata=strata,
                    base_depth_m=round(ground_m - patch.frame.z_m, 4),
                )
        return found

    def doubts(self, zone: Zone, level_m: float, size_m: XY) -> Iterator[tuple[str, str]]:
        """The code of each thing in the logs that the engineer must weigh, with the borehole."""
        for log in zone.logs:
            top_m, found = log.depth_m(level_m), self._bulb(log, zone, level_m, size_m)
            inside, water_m = _stressed(log, found, top_m), math.inf if log.water_m is None else log.water_m
            below = [each for each in log.readings if each.depth_m >= found.bottom_m]
            softer_n = max(LEAST_N, _SOFTER * min(found.n_mean or 0.0, LARGEST_N))
            doubts = {
                "footing_soft_reading": any(each.n_spt < LEAST_N for each in inside),
                "footing_softer_below": any(each.n_spt < softer_n for each in below),
                "footing_wet_sand": any(
                    is_sandy(x.soil) and min(x.depth_m + 1, found.bottom_m) > water_m for x in inside
                ),
                "footing_soft_clay": any(
                    is_soft(each) and (log.water_m is None or each.depth_m + 1 > water_m) for each in (*inside, *below)
                ),
                "footing_under_water": top_m > water_m,
            }
            yield from ((code, log.name) for code, found_so in doubts.items() if found_so)


def _at(log: Profile, depth_m: float) -> Reading:
    """The last reading driven at or above a depth; the first, if none was."""
    return next((each for each in reversed(log.readings) if each.depth_m <= depth_m), log.readings[0])


def _stressed(log: Profile, found: Bulb, top_m: float) -> list[Reading]:
    """The readings in a bulb, and that of the ground on which the base itself rests."""
    resting = log.index_at(top_m + 1e-6)
    return [each for k, each in enumerate(log.readings) if found.readings[k] or k == resting]
