"""A 0.40 m CFA pile: Ac = 1256.6 cm², and its concrete resists 0.85 × 30/2.7 × Ac = 1186.8 kN."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.pile import PileLoads, cage_mass_kg, design_pile, least_cap_height_m
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settings import Concrete
from tests.support.ground import borehole, codes, given_pile, pile_plan, site_on

SAND = borehole([20] * 30)
SIZE = PileSize(type="cfa", diameter_m=0.4)


def designed(site=None, *, service=(600.0, 100.0), design=None, cap_height_m=0.8, **plan):
    design = design or (1.4 * service[0], service[1])
    return design_pile(
        pile_plan(**plan),
        piling=Piling(site or site_on(SAND)),
        service=PileLoads(service[0], "G+Q", service[1], "G+W"),
        design=PileLoads(design[0], "1.4(G+Q)", design[1], "G+1.4W"),
        cap_height_m=cap_height_m,
    )


def failed(verified):
    for check in verified.checks:
        assert check.title("en") != check.title("pt")
    return [check.code for check in verified.checks if not check.ok]


def check_of(verified, code):
    (check,) = (check for check in verified.checks if check.code == code)
    return check


def test_an_ordinary_pile_has_the_minimum_cage_and_passes():
    verified = designed()
    pile = verified.element
    assert failed(verified) == []
    assert (pile.name, pile.x_m, pile.tip_m, pile.borehole) == ("E1-1", 3, -11, "SP1")
    assert (pile.fck_mpa, pile.cover_m, pile.cage_length_m, pile.anchorage_m) == (30, 0.05, 4, 0.35)
    assert (pile.allowable_kn, pile.allowable_tension_kn, pile.max_load_kn, pile.min_load_kn) == (628.3, 0, 600, 100)
    assert pile.quantities.concrete_m3 == pytest.approx(1.2566, rel=1e-4)
    assert {"pile_lateral", "pile_group", "pile_load_tests"} <= set(codes(verified.not_checked))


def test_the_short_minimum_cage_adds_nothing_to_the_sections_resistance():
    check = check_of(designed(), "pile_compression")
    assert (check.demand, check.capacity, check.combination) == (840, pytest.approx(1186.8, rel=1e-4), "1.4(G+Q)")


def test_equal_piles_have_equal_cages_whatever_they_carry():
    assert designed(service=(50.0, 10.0)).element.bars == designed().element.bars


def test_a_harsher_exposure_changes_the_concrete_and_the_least_cover():
    pile = designed(site_on(SAND, concrete=Concrete(exposure="IV", fck_mpa=40.0), cover_m=0.03)).element
    assert (pile.fck_mpa, pile.cover_m) == (40, 0.05)


@pytest.mark.parametrize(("load_kn", "failures"), [(628.3, []), (628.4, ["pile_load"]), (math.nan, ["pile_load"])])
def test_the_service_load_is_held_to_the_allowable_load(load_kn, failures):
    assert failed(designed(service=(load_kn, 0.0), design=(880.0, 0.0))) == failures


@pytest.mark.parametrize(
    ("service_kn", "design_kn", "pull_kn", "combination"), [(-10.0, 5.0, 10, "G+W"), (20.0, -35.0, 35, "G+1.4W")]
)
def test_a_pull_fails_even_when_only_the_factored_loads_give_it(service_kn, design_kn, pull_kn, combination):
    verified = designed(service=(600.0, service_kn), design=(840.0, design_kn))
    check = check_of(verified, "pile_tension")
    assert failed(verified) == ["pile_tension"]
    assert (check.demand, check.combination, codes([check.reason])) == (pull_kn, combination, ["pile_pulled"])


def test_a_tip_below_the_log_fails_and_says_why():
    verified = designed(length_m=35.0)
    assert failed(verified) == ["pile_load"]
    assert "SP1" in check_of(verified, "pile_load").reason.text()


def test_above_6_mpa_the_steel_is_calculated_and_runs_until_friction_has_taken_the_excess():
    """1100 kN needs (1540 − 1186.8)/42 = 8.41 cm². Aoki-Velloso sheds the 346 kN over 6 MPa at 43.98 kN/m: 7.87 m."""
    site = site_on(SAND, given=(given_pile(length_m=20.0, allowable_kn=1100.0),))
    verified = designed(site, service=(1100.0, 0.0), length_m=20.0)
    bars = verified.element.bars[0]
    assert failed(verified) == []
    assert (bars.count, bars.diameter_mm, verified.element.cage_length_m) == (7, 12.5, 8)
    assert check_of(verified, "pile_compression").capacity == pytest.approx(1186.8 + 42 * 8.590, rel=1e-4)


def test_with_unknown_friction_that_cage_runs_to_the_tip_with_laps_and_a_warning():
    site = site_on(given=(given_pile(length_m=20.0, allowable_kn=1100.0),))
    verified = designed(site, service=(1100.0, 0.0), length_m=20.0)
    assert failed(verified) == []
    assert verified.element.cage_length_m == 19.95
    assert [bar.length_m for bar in verified.element.bars[:-1]] == pytest.approx([12, 19.95 + 0.45 + 0.85 - 12])
    assert codes(verified.warnings) == ["pile_long_cage"]


def test_bars_that_fit_side_by_side_may_fail_at_a_lap():
    site = site_on(given=(given_pile(0.25, 20.0, 400.0),), cover_m=0.075)
    assert failed(designed(site, service=(400.0, 0.0), diameter_m=0.25, length_m=20.0)) == ["pile_lap_gap"]


def test_a_design_load_far_above_the_service_load_gets_its_steel():
    verified = designed(design=(1700.0, 0.0))
    assert failed(verified) == []
    assert verified.element.bars[0].count * verified.element.bars[0].diameter_mm ** 2 * math.pi / 400 >= 12.2
    assert verified.element.cage_length_m > 4


def test_a_load_that_no_cage_resists_fails():
    assert failed(designed(design=(4000.0, 0.0))) == ["pile_compression"]


def test_a_pile_with_no_room_for_a_cage_fails():
    verified = designed(site_on(SAND, cover_m=0.1), service=(50.0, 0.0), diameter_m=0.25)
    assert (failed(verified), verified.element.bars) == (["pile_compression"], ())
    assert codes([check_of(verified, "pile_compression").reason]) == ["pile_no_cage"]


@pytest.mark.parametrize(
    ("height_m", "anchorage_m", "failures"), [(0.55, 0.45, []), (0.5, 0.4, []), (0.45, 0.35, ["pile_anchorage"])]
)
def test_a_shallow_cap_shortens_the_anchorage_down_to_lb_nec(height_m, anchorage_m, failures):
    """Seven 12.5 mm bars where 7.85 of their 8.59 cm² are needed: lb = 0.417 m, lb,nec = 0.381 m."""
    verified = designed(diameter_m=0.5, cap_height_m=height_m)
    assert (verified.element.anchorage_m, failed(verified)) == (anchorage_m, failures)


def test_a_pile_above_the_ground_keeps_4_m_of_cage_in_it_and_is_not_checked_for_buckling():
    verified = designed(cutoff_m=1.2, length_m=13.0)
    assert verified.element.cage_length_m == 5.5
    assert "pile_above_ground" in codes(verified.not_checked)


def test_the_price_of_a_cage_is_for_the_cage_that_is_made():
    assert cage_mass_kg(SIZE, Piling(site_on(SAND)), 10.0) == sum(bar.mass_kg for bar in designed().element.bars)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.integers(6, 24), st.floats(2, 12), st.sampled_from([20.0, 30.0, 40.0]), st.booleans())
def test_a_proposed_pile_passes_at_its_allowable_load_under_its_least_cap(size, stress_mpa, fck_mpa, eccentric):
    diameter_m, concrete = size / 20, Concrete(fck_mpa=fck_mpa, exposure="I")
    site = site_on(SAND, concrete=concrete, working_stress_mpa=stress_mpa, accidental_eccentricity=eccentric)
    piling, pile_size = Piling(site), PileSize(type="cfa", diameter_m=diameter_m)
    bearing, height_m = piling.propose(pile_size, -1.0), least_cap_height_m(pile_size, piling)
    loads = (bearing.allowable_kn, 0.0)
    verified = designed(site, service=loads, cap_height_m=height_m, diameter_m=diameter_m, length_m=bearing.length_m)
    pile = verified.element
    assert failed(verified) == []
    assert pile.allowable_kn <= 250 * math.pi * diameter_m**2 * stress_mpa + 1e-4
    assert pile.anchorage_m <= height_m - 0.05 - 0.04
    assert min(4, pile.length_m - 0.05) <= pile.cage_length_m < pile.length_m
