"""The other methods of `settle`, each against a calculation by hand."""

import math
from dataclasses import replace
from typing import get_args

import pytest

from bim_fundacoes.model.pile_size import PileType
from bim_fundacoes.model.settlement_settings import ChartFactors
from tests.support.ground import codes
from tests.support.settling import AXIAL_KN, FOUR, SAND, Block, check, mm, said, settled, uniform, values

PILE = Block("A")
CHART = ChartFactors(diameter_m=0.5, length_m=12.0, e_soil_mpa=40.0, i0=0.08, rk=1.5, rv=0.9, rh_or_rb=0.8)


@pytest.mark.parametrize(
    ("rules", "e_mpa", "janbu_n"),
    [({}, 27, 0.5), ({"janbu_sandy": 0.0}, 27, 0), ({"cintra_aoki_modulus": "aoki"}, 4 * 1.0 * 10, 0.5)],
)
def test_cintra_aoki_on_one_metre_below_the_tip(rules, e_mpa, janbu_n):
    found = settled(PILE, logs=[replace(SAND, water_m=0.0)], soil={"rigid_base_m": 14.0}, method="cintra_aoki", **rules)
    added_kpa = sum(4 / math.pi * 500 / 12 / (0.5 + 13.5 - (z + 0.5)) ** 2 for z in range(1, 13))
    soil_mm = added_kpa / (e_mpa * (1 + added_kpa / (10 * 13.5)) ** janbu_n)
    assert mm(found) == pytest.approx(1000 * 250 * 12 / AXIAL_KN + soil_mm, abs=1e-4)


@pytest.mark.parametrize("free_m", [0.0, 2.0])
def test_randolph_wroth_with_a_length_above_the_ground(free_m):
    block = replace(PILE, cutoff_m=free_m, length_m=12 + free_m)
    found = settled(block, logs=(), layers=uniform(26), method="randolph_wroth")
    # A bar on shaft springs k, with a punch under it: G = 10 MPa.
    k_kn_m2, punch_kn_m = 2 * math.pi * 1e4 / math.log(2.5 * 0.7 * 12 / 0.25), 4 * 1e4 * 0.25 / 0.7
    long_kn_m, tanh = math.sqrt(k_kn_m2 * AXIAL_KN), math.tanh(12 * math.sqrt(k_kn_m2 / AXIAL_KN))
    head_kn_m = long_kn_m * (punch_kn_m + long_kn_m * tanh) / (long_kn_m + punch_kn_m * tanh)
    assert mm(found) == pytest.approx(1000 * 500 * (1 / head_kn_m + free_m / AXIAL_KN), abs=1e-4)


def test_randolph_wroth_gives_no_figure_for_a_stubby_pile():
    found = settled(replace(PILE, length_m=2.4), layers=uniform(26), method="randolph_wroth")
    assert not found.checks
    assert "under 5 diameters" in said(found.not_checked, "settlement_not_computed")


def test_poulos_davis_uses_the_typed_factors_and_guesses_none():
    blocks = replace(PILE, length_m=12.5), Block("B", 9.0, length_m=12.6)
    found = settled(*blocks, logs=(), method="poulos_davis", poulos_davis=(CHART,))
    assert mm(found) == pytest.approx(500 * 0.08 * 1.5 * 0.9 * 0.8 / (40 * 0.5))
    assert "No chart factors" in said(found.not_checked, "settlement_not_computed")
    assert "B" not in found.by_cap


@pytest.mark.parametrize(("end_bearing", "depth_m"), [(False, 9), (True, 13)])
def test_the_equivalent_raft_is_taken_in_the_caps_axes_and_gives_no_springs(end_bearing, depth_m):
    block = Block("A", load_kn=2000.0, piles_m=FOUR, angle_rad=0.7)
    found = settled(block, method="equivalent_raft", raft_end_bearing=end_bearing)
    soil_mm = sum(2000 / ((2 + z + 0.5) * (2.5 + z + 0.5) * 27) for z in range(30 - depth_m))
    assert mm(found) == pytest.approx(soil_mm + 1000 * 500 * (depth_m - 1) / AXIAL_KN, abs=1e-4)
    cap = found.by_cap["A"]
    assert (cap.kz_kn_m, cap.krx_knm_rad, cap.kry_knm_rad) == (None, None, None)


@pytest.mark.parametrize(
    ("method", "note"),
    [
        ("cintra_aoki", "settlement_pile_alone"),
        ("randolph_wroth", "settlement_pile_alone"),
        ("poulos_davis", "settlement_pile_alone"),
        ("equivalent_raft", "settlement_raft_alone"),
    ],
)
def test_a_method_that_sees_no_neighbours_says_so(method, note):
    rules = {"method": method, "poulos_davis": (CHART,)}
    found = settled(PILE, Block("B", 3.0, load_kn=300.0), **rules)
    assert mm(found) == found.by_cap["A"].alone_mm == mm(settled(PILE, **rules))
    assert found.by_cap["A"].method == method
    assert check(found, "cap_distortion").demand > 0
    assert codes(found.not_checked) == ["settlement_immediate_only", note]


@pytest.mark.parametrize("pile_type", [kind for kind in get_args(PileType) if kind != "caisson"])
def test_every_pile_type_sheds_load_and_settles(pile_type):
    shown = values(settled(PILE, pile_type=pile_type))
    assert shown["friction_kn"] > 0
    assert 0.5 <= shown["shortening_mm"] / (1000 * 500 * 12 / AXIAL_KN) + 1e-9 < 1
    assert shown["soil_mm"] > 0


def test_a_caisson_hands_its_whole_load_to_its_base():
    plain, belled = (values(settled(PILE, pile_type="caisson", size=size)) for size in ({}, {"tip_area_m2": 2.0}))
    assert (plain["friction_kn"], plain["tip_load_kn"]) == (0, 500)
    assert plain["shortening_mm"] == belled["shortening_mm"] == pytest.approx(1000 * 500 * 12 / AXIAL_KN)
    # A loaded disc settles in inverse proportion to its diameter.
    assert belled["soil_mm"] / plain["soil_mm"] == pytest.approx(0.5 / math.sqrt(4 * 2.0 / math.pi), rel=0.06)


def test_a_hollow_pile_shortens_by_the_area_of_its_material():
    tube = {"shape": "tube", "area_m2": 0.1, "tip_area_m2": 0.19, "perimeter_m": 1.57}
    shown = values(settled(replace(PILE, load_kn=300.0), pile_type="precast", size=tube))
    assert shown["shortening_mm"] == pytest.approx(1000 * 150 * 12 / (25e6 * 0.1))
