"""Which logs, surcharge and rock stand for the ground under each foundation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import shapely

from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.methods.soil.rock import counts_as_rock
from bim_fundacoes.model.site import Column, Site
from bim_fundacoes.model.soil_settings import Region, Rock


@dataclass(frozen=True)
class Zone:
    """The ground under a foundation. `name` lists its regions; `surcharge_kpa` is None when it was not declared.

    `parts` has the logs of each region, where it spans several.
    """

    name: str
    logs: tuple[Profile, ...]
    surcharge_kpa: float | None
    rock: Rock | None
    parts: tuple[tuple[Profile, ...], ...] = ()


class Zones:
    """A foundation whose columns are in several regions takes the logs of all, and the worst of their ground."""

    def __init__(self, site: Site, logs: tuple[Profile, ...]) -> None:
        self.soil, self.logs = site.settings.soil, logs
        self.whole = Zone("", logs, self.soil.surcharge_kpa, _sound(self.soil.rock))
        self._under: dict[tuple[str, ...], Zone] = {}

    def under(self, columns: Sequence[Column]) -> Zone:
        key = tuple(column.name for column in columns)
        if key not in self._under:
            self._under[key] = self._joined([zone for column in columns for zone in self._own(column)] or [self.whole])
        return self._under[key]

    def _own(self, column: Column) -> list[Zone]:
        zones = [
            Zone(
                region.name,
                tuple(log for log in self.logs if log.name in region.boreholes),
                self.soil.surcharge_kpa if region.surcharge_kpa is None else region.surcharge_kpa,
                _sound(region.rock or self.soil.rock),
            )
            for region in self.soil.regions
            if _holds(region, column)
        ]
        return zones or [Zone("", self._within_reach(column), self.soil.surcharge_kpa, self.whole.rock)]

    def _within_reach(self, column: Column) -> tuple[Profile, ...]:
        """A borehole with no position may be anywhere, so it always counts."""
        away_m = {log: round(math.dist(log.at_m, (column.x_m, column.y_m)), 3) for log in self.logs if log.at_m}
        reach_m = max(self.soil.reach_m or math.inf, min(away_m.values(), default=0.0))
        return tuple(log for log in self.logs if away_m.get(log, 0.0) <= reach_m)

    def _joined(self, zones: list[Zone]) -> Zone:
        """Rock counts only if every part has it, and then the worst. An undeclared surcharge stays so beside a 0."""
        surcharges = [zone.surcharge_kpa for zone in zones]
        largest_kpa = max(each or 0.0 for each in surcharges)
        rocks = [zone.rock for zone in zones if zone.rock]
        parts = tuple(dict.fromkeys(zone.logs for zone in zones))
        return Zone(
            " + ".join(dict.fromkeys(zone.name for zone in zones if zone.name)),
            tuple(log for log in self.logs if any(log in zone.logs for zone in zones)),
            None if None in surcharges and not largest_kpa else largest_kpa,
            _worst(rocks) if len(rocks) == len(zones) else None,
            parts if len(parts) > 1 else (),
        )


def _sound(rock: Rock | None) -> Rock | None:
    """Rock that is too fractured is soil."""
    return rock if rock and counts_as_rock(rock) else None


def _worst(rocks: list[Rock]) -> Rock | None:
    """The deepest head, the coring that ends highest, and the poorest of each property.

    None where the engineer's unit resistances hold for only some of them, as the poorest is then not known.
    """
    if len(set(rocks)) == 1:
        return rocks[0]
    if len({(rock.side_mpa is None, rock.tip_mpa is None) for rock in rocks}) > 1:
        return None
    head_m = max(rock.head_depth_m for rock in rocks)
    worst: dict[str, object] = {
        "head_depth_m": head_m,
        "cored_m": max(min(rock.head_depth_m + rock.cored_m for rock in rocks) - head_m, 0.0),
    }
    for key in ("weathering", "base"):  # their values run from the best to the poorest
        worst[key] = max((getattr(rock, key) for rock in rocks), key=get_args(Rock.model_fields[key].annotation).index)
    for key in ("ucs_mpa", "rqd_percent", "side_mpa", "tip_mpa", "confirmed", "resting_accepted_by"):
        values = [getattr(rock, key) for rock in rocks]
        worst[key] = None if None in values else min(values)
    return rocks[0].model_copy(update=worst)


def _holds(region: Region, column: Column) -> bool:
    if column.name in region.columns:
        return True
    return bool(region.boundary and shapely.intersects_xy(shapely.Polygon(region.boundary), column.x_m, column.y_m))
