"""The compressible ground of a site: its layers, and where they end. Depths are below the site's ground level."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np
import shapely

from bim_fundacoes.elements.settlement.piles import LikePiles
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.settlement.layers import Layer, Strata, extension_m
from bim_fundacoes.methods.settlement.raft import sides_m
from bim_fundacoes.methods.settlement.single_pile import aoki_modulus_mpa
from bim_fundacoes.methods.soil.coefficients import SOILS
from bim_fundacoes.methods.soil.parameters import SOFT_N, capped_n, is_sandy, is_soft, parameters
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.rock import LEAST_CORED_M, counts_as_rock
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.site import Site


def rock_head_m(zone: Zone) -> float:
    """The depth of proved rock; infinite where there is none, or where it may be a boulder or is as broken as soil."""
    rock = zone.rock
    proved = rock and rock.cored_m >= LEAST_CORED_M and counts_as_rock(rock)
    return rock.head_depth_m if rock and proved else math.inf


def plan_width_m(site: Site) -> float:
    """The narrowest strip, in any direction, that holds the columns' centres."""
    hull = shapely.MultiPoint([(column.x_m, column.y_m) for column in site.columns]).convex_hull
    if not isinstance(hull, shapely.Polygon):
        return 0.0
    corners = shapely.get_coordinates(hull) - shapely.get_coordinates(hull)[0]
    along = np.diff(corners, axis=0)
    across = along[:, ::-1] * [1, -1] / np.hypot(*along.T)[:, None]
    return float(np.ptp(corners @ across.T, axis=0).min())


class Layering:
    """The elastic layers of a site's logs, or of the engineer's own profile."""

    def __init__(self, site: Site) -> None:
        self.site, self.rules = site, site.settings.settlement
        self._strata: dict[tuple[Profile | None, float, str], Strata] = {}

    def base_m(self, zone: Zone) -> float:
        """The higher of the proved rock and the engineer's base; infinite when there is neither."""
        return min(rock_head_m(zone), self.site.settings.soil.rigid_base_m or math.inf)

    def layered(self, zone: Zone, log: Profile | None, extended_m: float, aoki_type: str = "") -> Strata | None:
        """The engineer's profile if there is one, else the log's. With no base, it goes down to `extended_m`."""
        source, base_m = None if self.rules.layers else log, self.base_m(zone)
        if source is None and not self.rules.layers:
            return None
        key = (source, base_m, aoki_type)
        if key not in self._strata:
            layers = list(self._logged(source, aoki_type) if source else self._entered())
            self._strata[key] = Strata.of(
                layers,
                surface_m=self._depth_m(source, 0.0) if source else 0.0,
                base_m=base_m if math.isfinite(base_m) else max(extended_m, layers[-1].to_m),
            )
        return self._strata[key]

    def _depth_m(self, log: Profile, below_mouth_m: float) -> float:
        return round(self.site.ground_level_m - log.mouth_m + below_mouth_m, 6)

    def _entered(self) -> Iterator[Layer]:
        for each, to_m in zip(self.rules.layers, accumulate(e.thickness_m for e in self.rules.layers), strict=True):
            yield Layer(to_m=round(to_m, 6), **each.model_dump(exclude={"thickness_m"}))

    def _logged(self, log: Profile, aoki_type: str) -> Iterator[Layer]:
        """One layer for each reading; the first reaches the mouth. With no water table known the ground is dry."""
        water_m = math.inf if log.water_m is None else log.water_m
        for part in log.slices:
            soil, n_spt = part.reading.soil, part.reading.n_spt
            found = parameters(soil, n_spt, below_water=(part.top_m + part.bottom_m) / 2 > water_m)
            e_mpa = found.e_mpa
            if aoki_type:
                k_kpa, _ = SOILS[soil if soil in SOILS else "argila"].k_and_alpha("aoki_velloso")
                e_mpa = aoki_modulus_mpa(pile_type=aoki_type, k_kpa=k_kpa, n_spt=capped_n(n_spt))
            yield Layer(
                to_m=self._depth_m(log, part.bottom_m),
                e_mpa=e_mpa,
                nu=found.nu,
                effective_kn_m3=found.effective_kn_m3,
                janbu_n=self.rules.janbu_sandy if is_sandy(soil) else self.rules.janbu_clayey,
            )

    def assumptions(self, zone: Zone, log: Profile | None, strata: Strata) -> Iterator[Message]:
        """What was supposed in order to have these strata."""
        if self.rules.layers:
            name, end_m = message("settlement_entered_profile"), sum(each.thickness_m for each in self.rules.layers)
        elif log:
            name, end_m = message("settlement_log", borehole=log.name), self._depth_m(log, log.bottom_m)
            if log.water_m is None:
                yield message("settlement_dry", borehole=log.name)
        else:
            return
        if math.isinf(strata.base_m):
            yield message("footing_ground_extended", profile=name, end_m=end_m, e_mpa=float(strata.e_mpa[-1]))
        elif strata.base_m > end_m + 0.005:
            code = "settlement_extended_to_base" if math.isfinite(self.base_m(zone)) else "settlement_extended"
            yield message(code, profile=name, end_m=end_m, base_m=strata.base_m, e_mpa=float(strata.e_mpa[-1]))


class Grounds(Layering):
    """The strata of each log, worked out once. With no base given, all are extended to one level."""

    def __init__(self, site: Site, piles: Sequence[LikePiles]) -> None:
        super().__init__(site)
        rules = self.rules
        below_tips_m = extension_m(
            building_m=plan_width_m(site),
            group_m=max(min(sides_m(each.cap_xy_m, each.size.diameter_m)) for each in piles),
            diameter_m=max(each.size.diameter_m for each in piles),
            factors=(rules.extension_building_widths, rules.extension_group_widths, rules.extension_diameters),
        )
        self.extended_m = round(max(each.tip_m for each in piles) + below_tips_m, 3)

    def strata(self, piles: LikePiles, log: Profile | None) -> Strata | None:
        own = self.rules.method == "cintra_aoki" and self.rules.cintra_aoki_modulus == "aoki"
        return self.layered(piles.zone, log, self.extended_m, piles.size.type if own else "")

    def consolidation(self, zone: Zone, tip_m: float) -> Iterator[Message]:
        """Soft ground that will go on settling: below a tip, or anywhere under a surcharge. Every log is read."""
        for log in zone.logs:
            soft = [part for part in log.slices if is_soft(part.reading)]
            soft = [part for part in soft if self._depth_m(log, part.top_m) < self.base_m(zone)]
            if soft and self._depth_m(log, soft[-1].bottom_m) > tip_m:
                yield message("settlement_soft_below", borehole=log.name, n=SOFT_N, depth_m=soft[-1].bottom_m)
            if soft and zone.surcharge_kpa:
                yield message("settlement_soft_loaded", borehole=log.name)
