"""A 0.40 m CFA pile: Ac = 1256.6 cm², and its concrete resists 0.85 × 30/2.7 × Ac = 1186.8 kN."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.pile import design_piles, least_cap_height_m
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.model.cage_settings import Cages
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.settings import Concrete
from tests.support.ground import codes, given_pile, site_on
from tests.support.loaded import SAND, check_of, designed, designed_all, failed, loaded, ring_of, with_settings

EVEN = (((0.0, 0.0), (20.0, 800.0)),)  # friction takes 40 kN a metre


def test_an_ordinary_pile_has_the_minimum_cage_and_passes():
    verified = designed()
    pile = verified.element
    assert failed(verified) == []
    assert (pile.name, pile.x_m, pile.tip_m, pile.borehole) == ("E1-1", 3, -11, "SP1")
    assert (ring_of(verified), pile.fck_mpa, pile.cover_m) == ((7, 10), 30, 0.05)
    assert (pile.cage_length_m, pile.anchorage_m) == (4, 0.35)
    assert (pile.allowable_kn, pile.allowable_tension_kn, pile.max_load_kn, pile.min_load_kn) == (628.3, 0, 600, 100)
    assert (pile.shear_kn, pile.moment_knm, pile.angle_rad) == (0, 0, 0)
    assert pile.quantities.concrete_m3 == pytest.approx(1.2566, rel=1e-4)


def test_the_short_minimum_cage_adds_nothing_to_the_sections_resistance():
    check = check_of(designed(), "pile_compression")
    assert (check.demand, check.capacity, check.combination) == (840, pytest.approx(1186.8, rel=1e-4), "1.4(G+Q)")


def test_equal_piles_have_equal_cages_under_ordinary_loads():
    light, pushed = designed(service=(50.0, 10.0)), designed(service=(600.0, 400.0), h_kn=10.0)
    assert light.element.bars == pushed.element.bars == designed().element.bars


def test_the_piles_of_a_cap_share_the_worst_ones_cage_and_keep_their_own_loads():
    pressed, pulled = designed_all(service=((600.0, 500.0), (650.0, -50.0)))
    assert pressed.element.bars == pulled.element.bars
    assert pressed.element.cage_length_m == 9.95
    assert (failed(pressed), failed(pulled)) == (["pile_load"], [])
    assert [check_of(each, "pile_tension").demand for each in (pressed, pulled)] == [0, 50]
    assert [check_of(each, "pile_compression").demand for each in (pressed, pulled)] == [840, 700]


def test_a_group_is_remembered_only_for_the_same_inputs():
    piling = Piling(site_on(SAND))
    changes = [{}, {"h_kn": 30.0}, {"m_knm": 40.0}, {"cap_height_m": 0.4}, {"length_m": 9.0}, {"cutoff_m": 1.0}]
    for loads in [*changes, {"service": (600.0, -50.0)}, {"design": (1700.0, 0.0)}, {"diameter_m": 0.5}, *changes]:
        assert design_piles(loaded(piling, **loads), piling) == designed_all(**loads)
    group = loaded(piling)
    (moved,) = design_piles(replace(group, plans=(replace(group.plans[0], name="E9-1", x_m=9.0),)), piling)
    assert (moved.element.x_m, {check.element for check in moved.checks}) == (9, {"E9-1"})


def test_a_harsher_exposure_changes_the_concrete_and_the_least_cover():
    pile = designed(site_on(SAND, concrete=Concrete(exposure="IV", fck_mpa=40.0), cover_m=0.03)).element
    assert (pile.fck_mpa, pile.cover_m) == (40, 0.05)


def test_a_spiral_replaces_the_hoops():
    bars = designed(with_settings(site_on(SAND), cages=Cages(transverse="spiral"))).element.bars
    assert (bars[-1].count, bars[-1].spiral.turns) == (1, 34)


@pytest.mark.parametrize(
    ("load_kn", "failures"), [(628.3, []), (628.4, ["pile_load"]), (math.nan, ["pile_load", "pile_tension"])]
)
def test_the_service_load_is_held_to_the_allowable_load(load_kn, failures):
    assert failed(designed(service=(load_kn, 0.0), design=(880.0, 0.0))) == failures


@pytest.mark.parametrize(
    ("service", "wind", "governing"),
    [
        ((490.0, 570.0), True, ("G+W", 575, True)),
        ((490.0, 580.0), True, ("G+W", 575, False)),
        ((510.0, 570.0), True, ("G+Q", 500, False)),
        ((490.0, 570.0), False, ("G+W", 500, False)),
    ],
)
def test_only_a_combination_led_by_wind_has_the_wind_allowance(service, wind, governing):
    verified = designed(bearing={"allowable_kn": 500.0, "wind_kn": 575.0}, service=service, wind=wind)
    check = check_of(verified, "pile_load")
    assert (check.combination, check.capacity, check.ok) == governing
    assert verified.element.allowable_wind_kn == 575


def test_the_grounds_findings_are_passed_on_under_the_piles_name():
    own, note = Check("rock_entry", "", 2.0, 1.0, "m", "", "Ls ≤ 1 m"), message("pile_too_short_for_cage")
    verified = designed(bearing={"allowable_kn": 600.0, "checks": (own,), "warnings": (note,), "not_checked": (note,)})
    assert replace(own, element="E1-1") in verified.checks
    assert (verified.warnings, verified.not_checked) == ((note,), (note,))


def test_a_tip_below_the_log_fails_and_says_why():
    verified = designed(length_m=35.0)
    assert failed(verified) == ["pile_load"]
    assert "SP1" in check_of(verified, "pile_load").reason.text()


def test_above_6_mpa_the_steel_is_calculated_and_runs_until_friction_has_taken_the_excess():
    """1100 kN needs (1540 − 1186.8)/42 = 8.41 cm². The 346 kN over 6 MPa are shed in 8.65 m."""
    verified = designed(bearing={"allowable_kn": 1100.0, "shedding": EVEN}, service=(1100.0, 0.0), length_m=20.0)
    assert failed(verified) == []
    assert (ring_of(verified), verified.element.cage_length_m) == ((7, 12.5), 9)
    assert check_of(verified, "pile_compression").capacity == pytest.approx(1186.8 + 42 * 8.590, rel=1e-4)


def test_with_unknown_friction_that_cage_runs_to_the_tip_with_laps_and_a_warning():
    verified = designed(bearing={"allowable_kn": 1100.0}, service=(1100.0, 0.0), length_m=20.0)
    assert failed(verified) == []
    assert verified.element.cage_length_m == 19.95
    assert [bar.length_m for bar in verified.element.bars[:-1]] == pytest.approx([12, 19.95 + 0.45 + 0.85 - 12])
    assert codes(verified.warnings) == ["pile_long_cage"]


@pytest.mark.parametrize(("drag_kn", "ring", "cage_m"), [(150.0, (7, 10), 4), (500.0, (7, 12.5), 19.95)])
def test_negative_friction_loads_the_section_and_over_6_mpa_cages_it_to_the_tip(drag_kn, ring, cage_m):
    bearing = {"allowable_kn": 600.0, "drag_kn": drag_kn, "neutral_m": 8.0, "shedding": EVEN}
    verified = designed(bearing=bearing, length_m=20.0)
    assert (ring_of(verified), verified.element.cage_length_m, failed(verified)) == (ring, cage_m, [])
    assert check_of(verified, "pile_compression").demand == pytest.approx(1.4 * (600 + drag_kn))


def test_a_rock_socket_takes_the_whole_load_on_its_own_section_and_the_cage_fits_in_it():
    """A 0.305 m socket: 730.6 cm² at 0.85 × 20/1.6 resist 776.3 kN, so 1400 kN need 14.85 cm²."""
    bearing = {"allowable_kn": 1000.0, "socket_m": 2.0, "socket_diameter_m": 0.305}
    verified = designed(bearing=bearing, service=(1000.0, 0.0), pile_type="root", diameter_m=0.41)
    pile = verified.element
    assert (ring_of(verified), pile.cage_length_m, failed(verified)) == ((8, 16), 9.95, [])
    assert check_of(verified, "pile_compression").capacity == pytest.approx(776.3 + 42 * 16.085, rel=1e-4)
    assert pile.bars[-1].bend_radius_m == pytest.approx(0.305 / 2 - 0.03 - 0.00315)
    assert pile.quantities.concrete_m3 == pytest.approx(8 * 0.13203 + 2 * 0.07306, rel=1e-4)
    assert codes(verified.warnings) == ["pile_casing_from_table"]


def test_a_dry_bored_pile_at_its_table_limit_is_caged_until_the_concrete_alone_will_do():
    """5 MPa × 1.4 is over 0.85 × 25/3.1 = 6.855 MPa, by a service load of 13 kN."""
    loads = {"service": (628.3, 0.0), "pile_type": "bored_dry"}
    known = designed(bearing={"allowable_kn": 628.3, "shedding": EVEN}, **loads)
    unknown = designed(bearing={"allowable_kn": 628.3}, **loads)
    assert [(each.element.cage_length_m, failed(each)) for each in (known, unknown)] == [(2, []), (9.95, [])]


def test_bars_that_fit_side_by_side_may_fail_at_a_lap():
    site = site_on(given=(given_pile(0.25, 20.0, 400.0),), cover_m=0.075)
    assert failed(designed(site, service=(400.0, 0.0), diameter_m=0.25, length_m=20.0)) == ["pile_lap_gap"]


def test_a_design_load_far_above_the_service_load_gets_its_steel():
    """(1700 − 1186.8)/42 = 12.2 cm²."""
    verified = designed(design=(1700.0, 0.0))
    assert (ring_of(verified), failed(verified)) == ((7, 16), [])
    assert verified.element.cage_length_m > 4


def test_a_load_that_no_cage_resists_fails():
    assert "pile_compression" in failed(designed(design=(4000.0, 0.0), cap_height_m=1.2))


@pytest.mark.parametrize(
    ("site", "pile", "reason"),
    [
        (site_on(SAND, cover_m=0.1), {"diameter_m": 0.25}, "pile_no_room_for_bars"),
        (site_on(SAND, concrete=Concrete(exposure="III")), {"pile_type": "strauss"}, "pile_not_listed"),
        (site_on(SAND), {"length_m": 0.4}, "pile_too_short_for_cage"),
    ],
)
def test_a_pile_that_cannot_be_built_fails_and_says_why(site, pile, reason):
    verified = designed(site, bearing={"allowable_kn": 100.0}, service=(50.0, 0.0), **pile)
    assert (failed(verified), verified.element.bars) == (["pile_compression"], ())
    assert codes([check_of(verified, "pile_compression").reason]) == [reason]


@pytest.mark.parametrize(
    ("height_m", "ring", "anchorage_m", "failures"),
    [
        (0.55, (7, 12.5), 0.45, []),
        (0.5, (7, 12.5), 0.4, []),
        (0.45, (10, 10), 0.35, []),
        (0.15, (7, 12.5), 0.05, ["pile_anchorage"]),
    ],
)
def test_a_shallow_cap_shortens_the_anchorage_to_lb_nec_then_changes_the_bars(height_m, ring, anchorage_m, failures):
    """7.85 cm² are needed: lb,nec is 0.381 m with seven bars of 12.5 mm, and 0.334 m with ten of 10 mm."""
    verified = designed(site_on(SAND), diameter_m=0.5, cap_height_m=height_m)
    assert (ring_of(verified), verified.element.anchorage_m, failed(verified)) == (ring, anchorage_m, failures)


def test_a_failed_anchorage_names_the_cap_that_would_do():
    check = check_of(designed(diameter_m=0.5, cap_height_m=0.15), "pile_anchorage")
    assert dict(check.values)["least_cap_height_m"] == 0.5
    assert "0.50 m" in check.reason.text()


def test_a_pile_above_the_ground_keeps_4_m_of_cage_in_it_and_is_checked_for_buckling():
    verified = designed(cutoff_m=1.2, length_m=13.0)
    assert verified.element.cage_length_m >= 5.2
    assert check_of(verified, "pile_buckling").ok


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.integers(6, 24), st.floats(2, 12), st.sampled_from([20.0, 30.0, 40.0]), st.booleans())
def test_a_proposed_pile_passes_at_its_allowable_load_under_its_least_cap(size, stress_mpa, fck_mpa, eccentric):
    diameter_m, concrete = size / 20, Concrete(fck_mpa=fck_mpa, exposure="I")
    site = site_on(SAND, concrete=concrete, working_stress_mpa=stress_mpa, accidental_eccentricity=eccentric)
    piling, pile_size = Piling(site), PileSize(type="cfa", diameter_m=diameter_m)
    bearing, height_m = piling.propose(pile_size, -1.0, piling.zone(())), least_cap_height_m(pile_size, piling)
    loads = (bearing.allowable_kn, 0.0)
    verified = designed(site, service=loads, cap_height_m=height_m, diameter_m=diameter_m, length_m=bearing.length_m)
    pile = verified.element
    assert failed(verified) == []
    assert pile.allowable_kn <= 250 * math.pi * diameter_m**2 * stress_mpa + 1e-4
    assert pile.anchorage_m <= height_m - 0.05 - 0.04
    assert min(4, pile.length_m - 0.05) <= pile.cage_length_m < pile.length_m
