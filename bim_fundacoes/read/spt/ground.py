"""Levels and positions of the ground that look like a mistake. The thresholds are project rules."""

from collections import defaultdict
from collections.abc import Sequence

from shapely import MultiPoint, Point

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Borehole, Site
from bim_fundacoes.model.soil_settings import Rock
from bim_fundacoes.read.findings import Findings, listed
from bim_fundacoes.read.lot.boundary import extent

_MOST_ABOVE_M = 2.0  # the lowest column base, from a mouth
_MOST_BELOW_M = 15.0
_FAR_M = 30.0  # a borehole, from the hull of the columns
ELSEWHERE_M = 1000.0
_REFUSAL_N = 50
_ROCK_SLACK_M = 1.0


def note_ground(site: Site, found: Findings) -> None:
    """Boreholes far from the columns, in level or in plan, and rock where a sampler went through soil."""
    _note_rock(site, found)
    _note_water(site, found)
    if site.columns:
        _note_levels(site, found)
        _note_positions(site, found)


def _note_levels(site: Site, found: Findings) -> None:
    """On a slope, a mouth only has to be near the level of some column."""
    lowest_m, highest_m = (pick(column.base_m for column in site.columns) for pick in (min, max))
    for level_m in dict.fromkeys([site.ground_level_m, *(borehole.mouth_m for borehole in site.boreholes)]):
        if not lowest_m - _MOST_ABOVE_M <= level_m <= highest_m + _MOST_BELOW_M:
            # A wrong datum makes every log seem too short, and a run that is refused shows no warnings.
            refused = any(problem.code == "spt_log_too_short" for problem in found.problems)
            notices = found.problems if refused else found.warnings
            notices.append(message("ground_level_far", level_m=level_m, base_m=lowest_m))


def _note_water(site: Site, found: Findings) -> None:
    """The site's water, where no borehole can have found it."""
    depth_m = site.settings.soil.water_depth_m
    lasts_m = [site.ground_level_m - each.mouth_m + each.readings[-1].depth_m for each in site.boreholes]
    if depth_m is not None and lasts_m and depth_m > max(lasts_m) + 1:
        found.warnings.append(message("water_below_logs", water_m=depth_m, last_m=max(lasts_m)))


def _note_positions(site: Site, found: Findings) -> None:
    building = MultiPoint([(column.x_m, column.y_m) for column in site.columns]).convex_hull
    places = defaultdict(list)
    for name, (x_m, y_m) in [(each.name, each.at_m) for each in site.boreholes if each.at_m]:
        places[x_m, y_m].append(name)
        if (away_m := building.distance(Point(x_m, y_m))) > _FAR_M:
            swapped = building.distance(Point(y_m, x_m)) <= _FAR_M
            remedy = message("borehole_axes_swapped" if swapped else "borehole_axes_other")
            notices = found.problems if away_m > ELSEWHERE_M else found.warnings
            where = {"x_m": x_m, "y_m": y_m, "away_m": away_m}
            notices.append(message("borehole_far", borehole=name, columns=extent([building]), remedy=remedy, **where))
    found.warnings += [message("boreholes_same_place", names=listed(names)) for names in places.values() if names[1:]]
    if site.settings.soil.reach_m and (unplaced := [each.name for each in site.boreholes if not each.at_m]):
        found.warnings.append(message("boreholes_unplaced", names=listed(unplaced)))


def _note_rock(site: Site, found: Findings) -> None:
    soil = site.settings.soil
    own = {name for region in soil.regions if region.rock for name in region.boreholes}
    rocks = [(soil.rock, [each for each in site.boreholes if each.name not in own])]
    rocks += [
        (region.rock, [each for each in site.boreholes if each.name in region.boreholes]) for region in soil.regions
    ]
    for rock, boreholes in rocks:
        if rock and 0 < rock.rqd_percent <= 1:
            found.warnings.append(message("rock_rqd_fraction", value=rock.rqd_percent))
        if rock and (through := _through(rock, boreholes, site.ground_level_m)):
            found.warnings.append(message("rock_above_soil", head_m=rock.head_depth_m, names=listed(through)))


def _through(rock: Rock, boreholes: Sequence[Borehole], ground_level_m: float) -> list[str]:
    """The boreholes whose sampler was still being driven well below the rock head."""
    level_m = ground_level_m - rock.head_depth_m - _ROCK_SLACK_M
    return [
        borehole.name
        for borehole in boreholes
        if any(borehole.mouth_m - each.depth_m < level_m and each.n_spt < _REFUSAL_N for each in borehole.readings)
    ]
