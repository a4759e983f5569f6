"""Load transfer, the hand methods, distortion and springs, against statics and closed forms."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.settlement import distortion
from bim_fundacoes.methods.settlement.layers import Layer, Strata
from bim_fundacoes.methods.settlement.raft import equivalent_raft
from bim_fundacoes.methods.settlement.single_pile import aoki_modulus_mpa, cintra_aoki_soil_mm, randolph_wroth
from bim_fundacoes.methods.settlement.springs import rocking_knm_rad
from bim_fundacoes.methods.settlement.transfer import Transfer


def pile(load_kn, shaft=(), diameter_m=0.5):
    sizes = {"diameter_m": diameter_m, "base_diameter_m": diameter_m, "top_m": 1.0, "tip_m": 13.0}
    return Transfer(**sizes, axial_kn=4e6, load_kn=load_kn, shaft=shaft)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.floats(1, 3000), st.floats(0, 900), st.floats(0, 900))
def test_friction_and_tip_balance_the_load(load_kn, upper_kn, lower_kn):
    loaded = pile(load_kn, ((2, 6, upper_kn), (6, 13, lower_kn)))
    assert loaded.friction_kn.sum() + loaded.tip_kn == pytest.approx(load_kn)
    assert (loaded.tip_kn > 0) == (load_kn > upper_kn + lower_kn)


def test_a_pile_that_sheds_its_load_evenly_shortens_half_as_much_as_a_column():
    assert pile(800).shortening_mm == pytest.approx(2.4)  # 800 x 12 / 4e6 m
    assert pile(800, ((1, 13, 1000),)).shortening_mm == pytest.approx(1.2)


@pytest.mark.parametrize(("base_m", "bottoms_m"), [(None, [4, 9]), (30, [4, 30]), (6, [4, 6]), (4, [4]), (2, [2])])
def test_the_base_cuts_the_layers_or_extends_the_last(base_m, bottoms_m):
    strata = Strata.of([Layer(to_m=4, e_mpa=10), Layer(to_m=9, e_mpa=50)], base_m=base_m)
    assert strata.bottom_m.tolist() == bottoms_m
    assert strata.e_mpa.tolist() == [10, 50][: len(bottoms_m)]


def test_sublayers_are_equal_within_a_layer_and_up_to_a_metre():
    strata = Strata.of([Layer(to_m=4, e_mpa=10), Layer(to_m=6, e_mpa=50)])
    z_m, thickness_m, layer = strata.sublayers(2.5)
    assert (z_m.tolist(), thickness_m.tolist(), layer) == ([2.875, 3.625, 4.5, 5.5], [0.75, 0.75, 1, 1], [0, 0, 1, 1])


@pytest.mark.parametrize(("janbu_n", "stiffening"), [(0.0, 1.0), (0.5, 2.0)])
def test_cintra_aoki_on_one_sublayer(janbu_n, stiffening):
    # The tip load spreads to a circle of 1 m, where it gives 405 kPa: three times the overburden of 135.
    strata = Strata.of([Layer(to_m=14, e_mpa=45, effective_kn_m3=10, janbu_n=janbu_n)])
    assert cintra_aoki_soil_mm(pile(405 * math.pi / 4), strata) == pytest.approx(9 / stiffening)


@pytest.mark.parametrize(("pile_type", "e_mpa"), [("precast", 48), ("cfa", 32), ("bored_dry", 24)])
def test_aokis_modulus_follows_the_pile_type(pile_type, e_mpa):
    assert aoki_modulus_mpa(pile_type=pile_type, k_kpa=800, n_spt=10) == pytest.approx(e_mpa)


def elastic(length_m, e_base_mpa=26.0):
    soil = {"e_tip_mpa": 26.0, "e_mean_mpa": 26.0, "e_base_mpa": e_base_mpa, "nu": 0.3}
    return randolph_wroth(load_kn=500, diameter_m=0.5, length_m=length_m, e_pile_mpa=1e12, least_slenderness=5, **soil)


def test_a_rigid_pile_is_a_punch_beside_a_sheared_cylinder():
    punch_kn_mm, shaft_kn_mm = 4 * 10 * 0.25 / 0.7, 2 * math.pi * 10 * 12 / math.log(2.5 * 0.7 * 12 / 0.25)
    assert elastic(12).settlement_mm == pytest.approx(500 / (punch_kn_mm + shaft_kn_mm))
    assert elastic(12).tip_share == pytest.approx(punch_kn_mm / (punch_kn_mm + shaft_kn_mm))


def test_randolph_wroth_refuses_a_stubby_pile():
    assert elastic(2.5) is not None
    assert elastic(2.49) is None


def test_a_square_raft_on_deep_ground_tends_to_the_integral():
    xy_m = np.array([(0, 0), (9.5, 0), (0, 9.5), (9.5, 9.5)])
    raft = equivalent_raft(pile(500), xy_m, Strata.of([Layer(to_m=99, e_mpa=20)]), end_bearing=False)
    assert raft.depth_m == pytest.approx(9)
    assert raft.soil_mm == pytest.approx(2000 / 20 * (1 / 10 - 1 / 100), rel=0.002)


def test_rocking_springs_are_those_of_the_piles_about_their_centroid():
    assert rocking_knm_rad(600.0, np.array([(4.0, 7), (5, 7), (6, 7)])) == pytest.approx((0, 200 * 2), abs=1e-3)


@pytest.mark.parametrize("block", [1, 70, 10**6])
def test_each_point_gets_its_steepest_slope_over_all_pairs(monkeypatch, block):
    monkeypatch.setattr(distortion, "_BLOCK", block)
    rng = np.random.default_rng(3)
    xy_m, mm = rng.uniform(0, 50, (30, 2)), rng.uniform(2, 30, 30)
    expected = {}
    for a, b in itertools.permutations(range(30), 2):
        if mm[a] > mm[b]:
            expected[a] = max(expected.get(a, (0, 0)), ((mm[a] - mm[b]) / math.dist(xy_m[a], xy_m[b]), b))
    slopes = distortion.steepest_slopes(xy_m, mm)
    assert {each.low: each.high for each in slopes} == {a: b for a, (_, b) in expected.items()}
    assert [each.mm_m for each in slopes] == pytest.approx([beta for beta, _ in expected.values()], rel=1e-5)


def test_points_that_coincide_count_as_one():
    assert distortion.steepest_slopes(np.zeros((2, 2)), np.array([3.0, 9.0])) == []
