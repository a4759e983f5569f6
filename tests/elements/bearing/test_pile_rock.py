"""The gneiss of Cordeiro 2021 at 5 m: σp = 0.24·157.8 MPa, so qadm = 8 MPa and τadm = 0.1·√20 MPa in C20 mortar.

A socket of 0.305 m carries 428.5 kN a metre on its side, and 584.5 kN on its tip. Piles are cut off at 1 m.
"""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.piling import Piling, soil_problems
from bim_fundacoes.methods.soil.rock import Socket
from bim_fundacoes.model.pile_settings import SocketSize
from bim_fundacoes.model.pile_size import CataloguePile, GivenPile
from bim_fundacoes.model.soil_settings import Rock
from tests.support.ground import borehole, codes, pile_plan, site_on, with_soil
from tests.support.redo import redo_problems

CLAY = borehole([12, 17, 14, 10, 10], "argila siltosa")
ROOT = CataloguePile(type="root", diameter_m=0.41, load_kn=1000.0, socket_diameter_m=0.305)
RESTING = {"base": "proved", "resting_accepted_by": "Eng. Silva"}


def gneiss(**changes):
    cored = {"head_depth_m": 5.0, "cored_m": 6.0, "ucs_mpa": 157.8, "weathering": "sound", "rqd_percent": 70.0}
    return Rock(**cored | changes)


def piling(log=CLAY, *, surcharge_kpa=0, piles=None, **rock):
    rules = {"types": ("root",), "sections": (ROOT,)} if piles is None else piles
    return Piling(with_soil(site_on(log, **rules), rock=gneiss(**rock), surcharge_kpa=surcharge_kpa))


def proposed(ground, cutoff_m=-1.0, **more):
    return ground.propose(ground.offered[0], cutoff_m, **more)


def root_plan(length_m):
    return replace(pile_plan(0.41, length_m), type="root")


def failed(bearing):
    assert redo_problems(bearing.checks) == []
    return [check.code for check in bearing.checks if check.title() and not check.ok]


@pytest.mark.parametrize(
    ("rock", "socket_m"),
    [({}, 2.35), ({"base": "cleaned"}, 1.2), ({"base": "proved"}, 1.0), ({"side_mpa": 1.3}, 0.95)],
)
def test_the_socket_is_the_shortest_that_carries_the_catalogue_load_and_meets_the_least(rock, socket_m):
    bearing = proposed(piling(**rock))
    assert (bearing.socket_m, bearing.length_m, bearing.allowable_kn) == (socket_m, 4 + socket_m, 1000)
    assert (bearing.socket_diameter_m, bearing.tip_counted, failed(bearing)) == (0.305, "base" in rock, [])
    assert [check.code for check in bearing.checks] == ["rock_socket", "rock_proved"]
    assert soil_problems(piling(**rock).site) == ()


def test_uplift_is_seven_tenths_of_the_side_and_the_cone_is_not_checked():
    bearing = proposed(piling())
    assert bearing.uplift_kn == pytest.approx(0.7 * 428.5 * 2.35, abs=0.1)
    assert codes(bearing.not_checked) == ["rock_cone"]
    assert "rock_unlogged" in codes(proposed(piling(head_depth_m=7.5)).not_checked)


@pytest.mark.parametrize(
    ("rock", "preliminary"),
    [
        ({}, True),
        ({"confirmed": True}, False),
        ({"side_mpa": 0.4}, False),
        ({"side_mpa": 0.4, "base": "cleaned"}, True),
    ],
)
def test_it_is_preliminary_until_every_resistance_that_counts_is_confirmed_or_entered(rock, preliminary):
    bearing = proposed(piling(**rock))
    assert bearing.preliminary == ("rock_preliminary" in codes(bearing.warnings)) == preliminary


def test_a_short_coring_shortens_the_socket_and_one_under_3_m_allows_none():
    strong = {"types": ("root",), "sections": (ROOT.model_copy(update={"load_kn": 1100.0}),)}
    bearing = proposed(piling(cored_m=3.0, piles=strong))
    assert (bearing.socket_m, bearing.allowable_kn) == (2.35, pytest.approx(428.5 * 2.35, abs=0.1))
    assert "3 m of rock that were cored" in bearing.warnings[-1].text()
    assert proposed(piling(cored_m=2.9)) is None
    assert codes([piling(cored_m=2.9).why_none(ROOT, -1.0)]) == ["rock_limit_coring"]


def test_the_section_in_the_socket_limits_the_load():
    """0.85·20/1.6 MPa on 0.305 m is 554 kN in service, and 4 % of steel would add 877."""
    huge = {"types": ("root",), "sections": (ROOT.model_copy(update={"load_kn": 5000.0}),)}
    ground = piling(piles=huge)
    assert 554 < proposed(ground).allowable_kn <= 1431 < ground.catalogue_kn(ground.sizes[0])


def test_longer_sockets_end_two_diameters_above_the_end_of_the_coring():
    assert proposed(piling(), longer_than_m=6.35).socket_m == 2.85
    assert proposed(piling(), longer_than_m=9.3).socket_m == 5.35
    assert proposed(piling(), longer_than_m=9.35) is None


def test_under_a_basement_in_rock_only_the_pile_is_socket_and_the_coring_counts_from_the_head():
    bearing = proposed(piling(), -7.0)
    assert (bearing.length_m, bearing.socket_m, bearing.checks[1].demand) == (2.35, 2.35, 4.96)


def test_a_plain_size_needs_its_drilled_diameter_from_the_contractor():
    plain = {"types": ("root",), "diameters_m": (0.41,)}
    assert "piles.sockets" in soil_problems(piling(piles=plain, head_depth_m=3.0).site)[0].text()
    assert "rock_no_socket_size" in codes(proposed(piling(piles=plain), -0.5).warnings)
    ground = piling(piles=plain | {"sockets": (SocketSize(diameter_m=0.41, socket_diameter_m=0.305),)})
    assert proposed(ground).allowable_kn == 949.8  # 13 MPa on the socket
    assert ground.bearing(root_plan(proposed(ground).length_m)) == proposed(ground)


def test_a_pile_that_the_soil_can_carry_stays_above_deep_rock():
    bearing = proposed(piling(borehole([20] * 30), head_depth_m=31.0))
    assert (bearing.allowable_kn, bearing.socket_m, bearing.on_rock, bearing.checks) == (1000, 0, False, ())


def test_a_type_that_makes_no_socket_stops_at_the_rock_or_is_ruled_out():
    ground = piling(borehole([20] * 25), piles={}, head_depth_m=9.0)
    assert proposed(ground).length_m == 7
    assert "rock head" in proposed(ground).warnings[-1].text()
    entering = ground.bearing(pile_plan())
    assert (entering.allowable_kn, failed(entering), codes([entering.reason])) == (
        0,
        ["rock_entry"],
        ["rock_cannot_enter"],
    )
    both = piling(piles={"types": ("cfa", "root"), "sections": (ROOT,)}, head_depth_m=3.0)
    assert (both.sizes, codes(both.ruled_out.values())) == ((ROOT,), ["pile_rock_too_high"])


def test_fractured_rock_is_soil():
    bearing = proposed(piling(borehole([20] * 25), rqd_percent=24.0))
    assert (bearing.on_rock, bearing.length_m > 4, "rock_as_soil" in codes(bearing.warnings)) == (False, True, True)


@pytest.mark.parametrize(
    ("length_m", "rock", "load_kn", "failures"),
    [
        (4.0, {}, 0, ["rock_socket"]),
        (4.0, {"base": "proved"}, 1000, ["rock_socket"]),
        (4.0, RESTING, 1000, []),
        (4.5, {}, 214.2, ["rock_socket"]),
        (9.5, {}, 1000, ["rock_proved"]),
        (10.1, {}, 0, ["rock_proved"]),
    ],
)
def test_a_drawn_pile_fails_with_too_short_a_socket_or_coring(length_m, rock, load_kn, failures):
    bearing = piling(**rock).bearing(root_plan(length_m))
    assert (bearing.allowable_kn, failed(bearing)) == (load_kn, failures)


def test_a_driven_pile_rests_on_level_rock_with_the_engineers_acceptance():
    square = CataloguePile(type="precast", shape="square", diameter_m=0.3, load_kn=900.0)
    driven = {"types": ("precast",), "sections": (square,)}
    bearing = proposed(piling(piles=driven, **RESTING), -0.98)
    assert (bearing.length_m, bearing.socket_m, bearing.allowable_kn, failed(bearing)) == (4.05, 0, 720, [])
    assert "Eng. Silva" in bearing.warnings[1].text()
    assert not proposed(piling(piles=driven, base="proved")).on_rock
    assert not proposed(piling(borehole([10] * 4 + [50, 9, 9]), piles=driven, head_depth_m=8.0, **RESTING)).on_rock


def test_the_published_pile_of_itaperuna_keeps_its_load_but_does_not_pass():
    pile = GivenPile(type="root", diameter_m=0.41, length_m=4.0, allowable_kn=1300.0)
    bearing = piling(piles={"given": (pile,)}, base="proved").bearing(root_plan(4.0))
    assert (bearing.allowable_kn, bearing.soil_kn) == (1300, pytest.approx(1056.2, abs=0.1))
    assert (failed(bearing), "pile_given_over_rock" in codes(bearing.warnings)) == (["rock_socket"], True)


def test_negative_friction_down_to_the_rock_comes_off_a_socketed_pile():
    soft = replace(borehole([2] * 3, "argila"), water_m=0.0)
    bearing = proposed(piling(soft, surcharge_kpa=40))
    assert (bearing.neutral_m, bearing.allowable_kn) == (4, pytest.approx(1000 - 0.25 * 49 * 4 * 1.288, abs=0.1))


@pytest.mark.parametrize(
    ("weathering", "rqd_percent", "beta_p"),
    [("sound", 75, 0.48), ("sound", 74, 0.24), ("sound", 49, 0.07), ("weathered", 99, 0.24), ("weathered", 50, 0.24)],
)
def test_a_low_rqd_moves_the_rock_down_a_class(weathering, rqd_percent, beta_p):
    rock = gneiss(weathering=weathering, rqd_percent=rqd_percent)
    assert Socket(rock=rock, diameter_m=0.3, fck_mpa=20).beta_p == beta_p


@settings(derandomize=True, deadline=None, max_examples=100)
@given(
    st.sampled_from(["proved", "cleaned", "doubtful"]),
    st.integers(5, 200),
    st.integers(300, 900),
    st.integers(200, 900),
    st.integers(-600, 50),
)
def test_a_proposed_socket_passes_its_checks_inside_the_coring(base, ucs_mpa, cored_cm, head_cm, cutoff_cm):
    ground = piling(base=base, ucs_mpa=ucs_mpa, cored_m=cored_cm / 100, head_depth_m=head_cm / 100)
    if (bearing := proposed(ground, cutoff_cm / 100)) is None:
        assert codes([ground.why_none(ROOT, cutoff_cm / 100)]) == ["rock_limit_coring"]
        return
    assert failed(bearing) == []
    assert round(100 * bearing.length_m) - cutoff_cm <= head_cm + cored_cm - 61
    assert bearing.allowable_kn == 1000 or "pile_under_catalogue" in codes(bearing.warnings)
