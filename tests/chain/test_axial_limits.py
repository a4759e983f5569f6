"""Through `design` and `verify`: limits on the tip, regions on the ξ route, load tests, and idle settings."""

import math
from dataclasses import replace

import pytest

from bim_fundacoes import design, verify
from bim_fundacoes.chain.controls import load_tests, site_warnings
from bim_fundacoes.elements.piling import Piling, soil_problems
from bim_fundacoes.model.settlement_settings import SettlementRules
from bim_fundacoes.model.site import Load
from bim_fundacoes.model.soil_settings import Region, Rock
from tests.support.ground import borehole, codes, given_pile
from tests.support.plans import cap, checks, failed, geometry, square
from tests.support.redo import redo_problems
from tests.support.sites import column, logged

HALF_METRE = {"diameters_m": (0.5,)}
ROCK = Rock(head_depth_m=6, cored_m=8, ucs_mpa=80, weathering="sound", rqd_percent=80)
SOCKET = {"diameter_m": 0.41, "socket_diameter_m": 0.305}


def four_piles(length_m, *logs, loads=None, **tables):
    """Cut off 1 m down."""
    place = logged([column("P1", 0, 0, 1000, (0.6, 0.6), loads=loads)], *logs, **tables)
    return verify(place, geometry(cap("B1", ["P1"], square(0, 0), 1.05, length_m=length_m)))


@pytest.mark.parametrize(
    ("log", "piles", "deepest_m", "code"),
    [
        (borehole([20] * 10), {}, 10.0, "pile_within_logs"),
        (borehole([20] * 10, mouth_m=1.5), {}, 8.5, "pile_within_logs"),
        (borehole([20] * 20), {"max_depth_m": 9.2}, 9.2, "pile_within_reach"),
        (borehole([20] * 8 + [46] * 12), {}, 9.95, "pile_refusal"),
        (borehole([20] * 20, ["areia"] * 8 + ["areia turfosa"] * 12), {}, 8.95, "pile_tip_soil"),
    ],
)
def test_a_tip_one_step_past_a_limit_fails(log, piles, deepest_m, code):
    assert code not in failed(four_piles(deepest_m - 1, log, piles=piles))
    result = four_piles(deepest_m - 0.95, log, piles=piles)
    assert code in failed(result)
    assert redo_problems(checks(result, code)) == []
    assert all(check.title("pt") != check.title("en") for check in result.failures)


def test_a_deep_cap_does_not_push_a_given_pile_below_the_log():
    def designed(length_m):
        log = borehole([min(12 + 3 * z, 40) for z in range(15)])  # it ends at 16 m
        piles = {"given": (given_pile(0.5, length_m, 900.0),)}
        place = logged([column("P1", 0, 0, 5000, (0.8, 0.8))], log, piles=piles)
        assert soil_problems(place) == ()
        return design(place)

    assert designed(14.0).status == "ok"
    result = designed(15.4)
    assert not result.piles
    assert "below the log" in result.failures[0].reason.text("en")


def test_a_deep_cap_does_not_push_a_tip_past_the_rig():
    piles = HALF_METRE | {"max_depth_m": 5.1}
    result = design(logged([column("P1", 0, 0, 4000, (0.8, 0.8))], borehole([40] * 20), piles=piles))
    assert not result.piles
    assert "rig's reach" in result.failures[0].reason.text("en")


def test_the_logs_of_a_firm_region_do_not_lower_the_xi_factors_of_a_weak_one():
    firm = [borehole([30] * 14, name=f"F{k}") for k in range(5)]
    regions = (
        Region(name="weak", boreholes=("SP1",), columns=("P1",)),
        Region(name="firm", boreholes=tuple(each.name for each in firm), columns=("P1",)),
    )
    piles = {"safety_route": "xi", "methods": ("aoki_velloso",), "tip_rule": "none"}
    result = four_piles(10.0, borehole([6] * 14), *firm, soil={"regions": regions}, piles=piles)
    shaft_kn = 0.014 * 1000 * 6 / 4 * math.pi * 0.5 * 10
    assert result.piles[0].allowable_kn == pytest.approx(shaft_kn / 1.42 / 1.4, abs=0.1)
    values = dict(checks(result, "pile_load")[0].values)
    assert (values["xi2"], values["aoki_velloso_allowable_kn"]) == pytest.approx((1.42, shaft_kn / 1.42 / 1.4))


def test_the_values_of_a_check_under_wind_give_its_capacity():
    loads = [Load("G", 1000), Load("W", 1500, wind="main")]
    piles = {"wind_increase": 0.3, "methods": ("aoki_velloso",), "tip_rule": "none"}
    (check, *_) = checks(four_piles(10.0, borehole([10] * 14), loads=loads, piles=piles), "pile_load")
    values, shaft_kn = dict(check.values), 0.014 * 1000 * 10 / 4 * math.pi * 0.5 * 10
    assert (values["wind_reference_kn"], values["uplift_shaft_kn"]) == pytest.approx((shaft_kn, shaft_kn))
    assert (values["wind_soil_kn"], check.capacity) == pytest.approx((shaft_kn / 1.6, shaft_kn / 1.6), abs=0.1)


def test_ground_whose_friction_is_ignored_does_not_hold_the_block():
    (check,) = checks(four_piles(10.0, borehole([10] * 20, "argila"), piles={"ignore_to_m": 7.0}), "pile_group")
    values = dict(check.values)
    assert values["su_kpa"] * values["z_m"] == pytest.approx(100 * (11 - 7))


def test_the_stress_that_calls_for_a_load_test_is_that_in_the_socket():
    piles = {"types": ("root",), "sections": ({"type": "root", "load_kn": 1200} | SOCKET,)}
    columns = [column("P1", 0, 0, 4200, (0.7, 0.7))]
    result = design(logged(columns, borehole([6, 7, 8, 9, 12]), soil={"rock": ROCK}, piles=piles))
    (tests,), most_kn = result.load_tests, max(pile.max_load_kn for pile in result.piles)
    assert tests.stress_mpa == pytest.approx(most_kn / (math.pi * 0.305**2 / 4) / 1000, abs=1e-3)
    assert (tests.stress_mpa > 13, tests.static) == (True, 1)


@pytest.mark.parametrize(("cfa", "omega", "static"), [(50, 49, [0, 0]), (60, 40, [1, 1]), (140, 110, [2, 2])])
def test_the_piles_of_every_type_count_towards_the_load_tests(cfa, omega, static):
    result = four_piles(10.0, borehole([20] * 20))
    pile = result.piles[0]
    found = load_tests(Piling(result.site), [pile] * cfa + [replace(pile, type="omega")] * omega)
    assert [each.static for each in found] == static


@pytest.mark.parametrize(
    ("tables", "key", "needs"),
    [
        ({"piles": {"complementary_tests": True}}, "piles.complementary_tests", {"safety_route": "xi"}),
        ({"piles": {"stop_n": 10}}, "piles.stop_n", {"length_rule": "stop_range"}),
        ({"piles": {"aoki_factors": ({"type": "root", "f1": 3},)}}, "piles.aoki_factors", {"types": ("root",)}),
        ({"piles": {"sockets": (SOCKET,)}, "soil": {"rock": ROCK}}, "piles.sockets", {"types": ("root",)}),
        ({"piles": {"wind_increase": 0.1, "given": (given_pile(),)}}, "piles.wind_increase", {"given": ()}),
        ({"soil": {"logged_fill": "settling"}}, "soil.logged_fill", None),
        ({"settlement": SettlementRules(raft_end_bearing=True)}, "settlement.raft_end_bearing", None),
    ],
)
def test_a_key_with_nothing_to_act_on_is_named(tables, key, needs):
    def idle(**changed):
        place = logged([column("P1", 0, 0, 1000)], borehole([20] * 20), **changed)
        return [each for each in site_warnings(place, ()) if each.code == "settings_idle"]

    assert codes(idle(**tables)) == ["settings_idle"]
    assert key in idle(**tables)[0].text("en")
    assert idle(**tables | {"piles": tables["piles"] | needs} if needs else {}) == []
