from dataclasses import replace

import pytest

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.model.soil_settings import Region, Rock
from tests.support.ground import borehole, site_on, with_soil

LOGS = [replace(borehole([9] * 9, name=name), at_m=(x_m, 0.0)) for name, x_m in (("A", 0.0), ("B", 30.0), ("C", 60.0))]
ROCK = Rock(head_depth_m=5, cored_m=6, ucs_mpa=40, weathering="sound", rqd_percent=60, base="cleaned")
EAST = ((40.0, -5.0), (70.0, -5.0), (70.0, 5.0), (40.0, 5.0))


def zone(*xs_m, logs=LOGS, **soil):
    """Under columns named P1, P2 and so on, at these places along x."""
    site = with_soil(site_on(*logs, columns=[(0.0, 100.0)] * len(xs_m)), **soil)
    return Piling(site).zone([replace(each, x_m=x_m, y_m=0.0) for each, x_m in zip(site.columns, xs_m, strict=True)])


def names(found):
    return "".join(log.name for log in found.logs)


def regions(first, second):
    return (
        Region(name="west", boreholes=("A",), columns=("P1",), **first),
        Region(name="east", boreholes=("C",), boundary=EAST, **second),
    )


@pytest.mark.parametrize(("reach_m", "logs"), [(None, "ABC"), (20, "AB"), (19.9, "A"), (1, "A")])
def test_a_column_takes_the_boreholes_within_reach_and_always_the_nearest(reach_m, logs):
    assert names(zone(10, reach_m=reach_m)) == logs


def test_a_borehole_with_no_position_always_counts():
    assert names(zone(10, logs=[*LOGS, borehole([9] * 9, name="D")], reach_m=1)) == "AD"


def test_a_column_is_in_a_region_by_name_or_by_place_and_a_shared_cap_takes_both():
    east = regions({}, {})[1:]
    assert [names(zone(x_m, regions=east)) for x_m in (39, 40)] == ["ABC", "C"]
    both = zone(0, 50, regions=regions({}, {}))
    assert (both.name, names(both)) == ("west + east", "AC")


@pytest.mark.parametrize(("west", "east", "site", "kpa"), [(10, 30, None, 30), (0, None, None, None), (0, None, 5, 5)])
def test_the_larger_surcharge_holds_and_silence_is_not_taken_for_none(west, east, site, kpa):
    own = regions({"surcharge_kpa": west}, {"surcharge_kpa": east})
    assert zone(0, 50, regions=own, surcharge_kpa=site).surcharge_kpa == kpa


def test_a_cap_over_two_rocks_takes_the_worst_of_each_property():
    other = Rock(head_depth_m=7, cored_m=9, ucs_mpa=90, weathering="weathered", rqd_percent=80, base="proved")
    worst = Rock(head_depth_m=7, cored_m=4, ucs_mpa=40, weathering="weathered", rqd_percent=60, base="cleaned")
    assert zone(0, 50, regions=regions({"rock": ROCK}, {"rock": other})).rock == worst


@pytest.mark.parametrize("change", [None, {"rqd_percent": 24}, {"side_mpa": 0.1}])
def test_rock_counts_only_where_every_part_has_rock_that_can_be_compared(change):
    other = change and ROCK.model_copy(update=change)
    assert zone(0, 50, regions=regions({"rock": ROCK}, {"rock": other})).rock is None
