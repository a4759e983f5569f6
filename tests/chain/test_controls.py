"""Load tests, boreholes, groups and prices, on geometries drawn by hand."""

import math
from dataclasses import replace

import pytest

from bim_fundacoes import verify
from bim_fundacoes.methods.soil import controls
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settings import Prices
from bim_fundacoes.model.site import Load
from tests.support.ground import borehole, codes, given_pile
from tests.support.plans import cap, checks, geometry, square
from tests.support.redo import redo_problems
from tests.support.sites import column, logged, site


@pytest.mark.parametrize(
    ("piles", "overstressed", "expected"),
    [
        (99, False, (0, 0, 0)),
        (12, True, (1, 0, 5)),
        (100, False, (1, 0, 5)),
        (144, False, (1, 0, 5)),
        (145, False, (2, 0, 10)),
        (200, False, (2, 0, 10)),
        (226, False, (2, 1, 5)),
    ],
)
def test_one_pile_in_a_hundred_is_tested(piles, overstressed, expected):
    count = controls.load_test_count(piles=piles, threshold=100, overstressed=overstressed)
    assert (count.static, count.static_kept, count.dynamic) == expected


@pytest.mark.parametrize(
    ("kind", "diameter_m", "expected"),
    [("root", 0.31, (15, 75)), ("root", 0.41, (13, 75)), ("bored_dry", 0.6, (4, 100)), ("bored_dry", 0.7, (5, 75))],
)
def test_table_6_goes_by_size_too(kind, diameter_m, expected):
    size = PileSize(type=kind, diameter_m=diameter_m)
    assert (controls.stress_a_mpa(size), controls.count_b(size)) == expected


def test_boreholes_go_by_the_plan_area():
    areas = (50, 200, 201, 600, 601, 1200, 1201, 1600, 2001, 2400, 9000)
    assert [controls.least_boreholes(each) for each in areas] == [2, 2, 3, 3, 4, 6, 7, 7, 9, 9, 9]


def four_piles(n_kn, **tables):
    place = site([column("P1", 0, 0, n_kn, (0.7, 0.7))], piles=[(0.5, 18.0, 1200.0)], **tables)
    return verify(place, geometry(cap("B1", ["P1"], square(0, 0), 1.1)))


def test_a_stress_above_a_adds_a_test_to_the_cost_and_fails_nothing():
    light, heavy = four_piles(3600), four_piles(4000, prices=Prices(static_test=15000))
    assert (light.load_tests[0].static, light.cost.load_tests) == (0, 0)
    (tests,) = heavy.load_tests
    assert tests.stress_mpa == pytest.approx(1050 / (math.pi * 0.25**2) / 1000, abs=1e-3)
    assert (tests.static, heavy.cost.load_tests, heavy.status) == (1, 15000, "ok")
    assert codes([light.load_tests[0].why, tests.why]) == ["load_tests_none", "load_tests_stress"]
    assert "price_no_tests" in codes(four_piles(4000).warnings)


def test_too_few_boreholes_and_boreholes_in_line_are_warned_of():
    def warned(places, area_m2):
        logs = [replace(borehole([15] * 25, name=f"SP{k}"), at_m=at_m) for k, at_m in enumerate(places)]
        place = logged([column("P1", 0, 0, 1000)], *logs, soil={"building_area_m2": area_m2})
        found = verify(place, geometry(cap("B1", ["P1"], square(0, 0), 1.1))).warnings
        return [code for code in codes(found) if code.startswith("boreholes_")]

    row = [(0, 0), (10, 10), (20, 20.5), (30, 30)]
    assert warned(row[:3], 500) == warned([*row[:3], (0, 20)], 800) == []
    assert warned(row, 800) == ["boreholes_in_line"]
    assert warned(row[:3], 3000) == ["boreholes_few", "boreholes_need_plan"]


def group_in(soil, n_spt, loads):
    """25 piles, 10 m long at 1.25 m, in a block 5.5 m square; the water is at the surface."""
    piles = [(1.25 * i, 1.25 * j) for i in range(-2, 3) for j in range(-2, 3)]
    own = given_pile(0.5, 10.0, 400.0).model_copy(update={"allowable_tension_kn": 300.0})
    log = replace(borehole([n_spt] * 25, soil), water_m=0.0)
    place = logged([column("P1", 0, 0, 0, (1, 1), loads=loads)], log, piles={"given": (own,), "spacing_factor": 2.5})
    result = verify(place, geometry(cap("B1", ["P1"], piles, 2.05, length_m=10.0)))
    assert redo_problems(checks(result, "pile_group") + checks(result, "pile_group_uplift")) == []
    return result


def test_a_group_in_clay_fails_as_a_block_before_its_piles_do():
    result = group_in("argila", 3, [Load("G", 6000)])
    (check,) = checks(result, "pile_group")
    nc = 5 * 1.2 * (1 + 0.2 * 10 / 5.5)
    assert (check.demand, check.capacity) == pytest.approx(
        (6000 + 25 * 36 * 2.05, (22 * 10 * 30 + 5.5**2 * nc * 30) / 2)
    )
    assert not check.ok
    assert all(each.ok for each in checks(result, "pile_load"))


def test_a_group_in_sand_is_the_sum_of_its_piles_and_lifts_a_cone():
    result = group_in("areia", 10, [Load("G", 6000), Load("W", -6000)])
    assert checks(result, "pile_group")[0].capacity == 25 * 400
    (check,) = checks(result, "pile_group_uplift")
    cone_m3 = 5.5**2 * 10 + 11 * 10**2 / 4 + 10**3 / 12
    assert (check.demand, check.capacity) == pytest.approx((1.4 * 6000 - (25 - 10) * 36 * 2.05, 1.4 * 10 * cone_m3 / 2))


def test_a_group_with_no_log_is_not_checked():
    result = four_piles(3000)
    assert (checks(result, "pile_group"), "pile_group_unknown" in codes(result.not_checked)) == ([], True)


def test_a_group_that_only_the_factored_wind_lifts_is_checked_as_a_block():
    # 1.0·G + 1.4·W with G = 4000 and W = -4500; the cap weighs 1107 kN under water.
    place = group_in("areia", 10, [Load("G", 4000), Load("G+W", -500)]).site
    design_loads = (Load("1.4G", 5600, weight_factor=1.4), Load("G+1.4W", -2300))
    lifted = replace(place.columns[0], design_loads=design_loads, permanent_kn=4000)
    drawn = group_in("areia", 10, [Load("G", 4000)]).geometry
    (check,) = checks(verify(replace(place, columns=(lifted,)), drawn), "pile_group_uplift")
    cone_m3 = 5.5**2 * 10 + 11 * 10**2 / 4 + 10**3 / 12
    assert (check.demand, check.capacity) == pytest.approx((2300 - 1107, 1.4 * 10 * cone_m3 / 2))
    assert check.combination == "G+1.4W"


def test_a_cap_may_not_span_regions_with_different_rock():
    rock = {"head_depth_m": 22, "cored_m": 5, "ucs_mpa": 80, "weathering": "sound", "rqd_percent": 80}
    regions = ({"name": "a", "boreholes": ("SP1",), "columns": ("P1",), "rock": rock},)
    columns = [column("P1", -0.3, 0, 900), column("P2", 0.3, 0, 900)]
    drawn = geometry(cap("B1", ["P1", "P2"], square(0, 0), 1.1))
    for soil, count in (({"regions": regions}, 1), ({"rock": rock}, 0)):
        result = verify(logged(columns, borehole([15] * 25), soil=soil), drawn)
        assert codes([x.reason for x in result.failures if x.code == "cap_one_rock"]) == ["cap_over_two_rocks"] * count
        assert redo_problems(checks(result, "cap_one_rock")) == []
