"""Precast and steel piles, and root piles too thin for a cage."""

import pytest

from bim_fundacoes.elements.member.material import structural_kn
from bim_fundacoes.model.pile_size import CataloguePile, PileSize
from bim_fundacoes.model.settings import Settings
from tests.support.ground import borehole, codes, site_on
from tests.support.loaded import SAND, check_of, designed, failed

GROUND = {"allowable_kn": 900.0, "uplift_kn": 200.0}
SQUARE = {"type": "precast", "diameter_m": 0.3, "shape": "square", "load_kn": 700.0}
PROFILE = {
    "type": "steel",
    "diameter_m": 0.25,
    "shape": "profile",
    "load_kn": 2000.0,
    "area_m2": 0.01,
    "perimeter_m": 1.0,
    "inertia_m4": 4e-5,
}
SECTION = {"steel_perimeter_m": 1.78, "fy_mpa": 345.0, "q_local": 1.0}


def made(row, log=SAND, bearing=GROUND, **loads):
    site = site_on(log, types=(row["type"],), sections=(CataloguePile(**row),))
    return designed(site, bearing=bearing, pile_type=row["type"], diameter_m=row["diameter_m"], **loads)


def test_a_precast_pile_has_no_cage_and_turns_with_its_cap():
    verified = made(SQUARE)
    pile = verified.element
    assert (pile.bars, pile.cage_length_m, pile.shape, pile.angle_rad, failed(verified)) == ((), 0, "square", 0.3, [])
    assert pile.quantities.concrete_m3 == pytest.approx(0.9)
    assert codes(verified.not_checked) == ["pile_precast_not_covered"]


@pytest.mark.parametrize(("drag_kn", "failures"), [(100.0, []), (101.0, ["pile_compression"])])
def test_the_makers_load_must_cover_the_negative_friction_too(drag_kn, failures):
    assert failed(made(SQUARE, bearing={**GROUND, "drag_kn": drag_kn})) == failures


def test_a_precast_size_with_no_row_is_not_checked():
    verified = designed(bearing=GROUND, pile_type="precast")
    assert "pile_compression" not in [check.code for check in verified.checks]
    assert "pile_precast_section_unknown" in codes(verified.not_checked)


@pytest.mark.parametrize(
    ("maker", "allowable_kn", "reason"),
    [
        ({}, 0, "pile_tension_not_given"),
        ({"tension_kn": 40.0}, 40, "pile_pulled_apart"),
        ({"tension_kn": 300.0}, 200, None),
    ],
)
def test_a_pull_needs_the_makers_figure(maker, allowable_kn, reason):
    verified = made(SQUARE | maker, service=(600.0, -50.0))
    check = check_of(verified, "pile_tension")
    assert (verified.element.allowable_tension_kn, check.reason and check.reason.code) == (allowable_kn, reason)


@pytest.mark.parametrize(("moment_knm", "failures"), [(30.0, []), (27.0, ["pile_bending"])])
def test_bending_is_held_to_the_makers_moment(moment_knm, failures):
    verified = made(SQUARE | {"moment_knm": moment_knm}, m_knm=20.0)
    assert failed(verified) == failures
    assert "pile_shear_unknown" in codes(verified.not_checked)


def test_bending_with_no_makers_moment_is_not_checked_but_is_reported():
    verified = made(SQUARE, m_knm=20.0)
    assert "pile_bending" not in [check.code for check in verified.checks]
    assert "pile_bending_unknown" in codes(verified.not_checked)
    assert verified.element.moment_knm == pytest.approx(28, rel=0.01)


@pytest.mark.parametrize(
    ("soils", "left_cm2"), [(["areia"] * 30, 82.2), (["aterro de areia"] * 3 + ["areia"] * 27, 64.4)]
)
def test_a_steel_pile_loses_what_the_ground_along_it_corrodes(soils, left_cm2):
    verified = made(PROFILE | SECTION, borehole([20] * 30, soils))
    check = check_of(verified, "pile_compression")
    assert (check.demand, check.capacity) == (840, pytest.approx(left_cm2 * 34.5 / 1.1))
    assert verified.element.quantities.concrete_m3 == 0


def test_a_steel_pile_above_the_ground_buckles_sooner_and_needs_protection():
    verified = made(PROFILE | SECTION, cutoff_m=3.0, length_m=15.0)
    values = dict(check_of(verified, "pile_compression").values)
    squared = 82.2 * 34.5 / values["ncr_kn"]
    assert squared > 1.5**2  # so it buckles elastically
    assert values["chi"] == pytest.approx(0.877 / squared)
    assert values["ncr_kn"] == pytest.approx(0.822 * check_of(verified, "pile_buckling").capacity)
    assert "pile_steel_exposed" in codes(verified.warnings)


def test_a_steel_row_with_no_section_data_keeps_its_load_and_corrosion_is_not_checked():
    verified = made(PROFILE)
    assert check_of(verified, "pile_compression").capacity == 2000
    assert "pile_steel_section_unknown" in codes(verified.not_checked)


def test_a_steel_size_with_no_data_at_all_fails():
    assert failed(designed(bearing=GROUND, pile_type="steel")) == ["pile_compression"]


@pytest.mark.parametrize(("load_kn", "steel_cm2", "failures"), [(200.0, 2.8, []), (320.0, 6.16, ["pile_compression"])])
def test_a_thin_root_pile_gets_the_area_of_its_steel_and_no_bars(load_kn, steel_cm2, failures):
    """A 0.14 m casing: 153.9 cm² resist 163.6 kN, so 280 kN need 2.77 cm²; 4 % is 6.16 cm²."""
    verified = designed(bearing={"allowable_kn": load_kn}, service=(load_kn, 0.0), pile_type="root", diameter_m=0.15)
    assert (verified.element.bars, failed(verified)) == ((), failures)
    (left,) = verified.not_checked
    assert (left.code, dict(left.values)["as_cm2"]) == ("pile_steel_left_to_engineer", steel_cm2)
    assert "pile_steel_not_drawn" in codes(verified.warnings)


@pytest.mark.parametrize(
    ("pile_type", "diameter_m"),
    [
        ("cfa", 0.3),
        ("root", 0.15),
        ("root", 0.25),
        ("root", 0.41),
        ("micropile", 0.2),
        ("franki", 0.52),
        ("caisson", 1.2),
    ],
)
@pytest.mark.parametrize(("share", "ok"), [(1.0, True), (1.1, False)])
def test_the_structural_load_of_a_size_is_what_its_best_cage_carries(pile_type, diameter_m, share, ok):
    load_kn = share * structural_kn(PileSize(type=pile_type, diameter_m=diameter_m), Settings())
    pile = {"pile_type": pile_type, "diameter_m": diameter_m, "length_m": 20.0, "cap_height_m": 1.5}
    verified = designed(bearing={"allowable_kn": load_kn}, service=(load_kn, 0.0), **pile)
    assert (failed(verified) == []) == ok
