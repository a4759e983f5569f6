"""Mindlin's solution against its classical limits, and the interpolated site against a plain sum over every pair."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from bim_fundacoes.methods.settlement import aoki_lopes as module
from bim_fundacoes.methods.settlement.aoki_lopes import Group, aoki_lopes
from bim_fundacoes.methods.settlement.layers import Layer, Strata
from bim_fundacoes.methods.settlement.mindlin import line_integral, point_mm_kn
from bim_fundacoes.methods.settlement.transfer import Transfer
from tests.support.mindlin import mindlin_mm, summed_mm

HALF_SPACE = Strata.of([Layer(to_m=1e7, e_mpa=30, nu=0.3)])


def pile(load_kn, top_m, tip_m, shaft=(), diameter_m=0.5):
    sizes = {"diameter_m": diameter_m, "base_diameter_m": diameter_m, "top_m": top_m, "tip_m": tip_m}
    return Transfer(**sizes, axial_kn=4e6, load_kn=load_kn, shaft=tuple(shaft))


def random_site(seed, spacing_m):
    """Caps that differ in everything, on two grounds. At the least spacing, their piles are 2.5 D apart."""
    rng = np.random.default_rng(seed)
    grounds = [
        Strata.of(
            [Layer(to_m=to_m, e_mpa=rng.uniform(10, 120), nu=rng.uniform(0.2, 0.45)) for to_m in (7, 11, 12, 16, 45)],
            surface_m=surface_m,
        )
        for surface_m in (-1.3, 2.2)
    ]
    caps, largest_m = [], rng.choice([0.25, 0.4, 0.8])
    for k in range(6):
        top_m, tip_m = rng.uniform(0, 4), rng.choice([12.0, rng.uniform(9, 22)])
        edges_m = np.linspace(top_m + rng.uniform(0, 2), tip_m, 5)
        shaft = zip(edges_m, edges_m[1:], rng.uniform(0, 300, 4), strict=False)
        each = pile(rng.uniform(200, 1200), top_m, tip_m, shaft, largest_m * rng.choice([0.8, 1]))
        corners = np.array([(1, 1), (0, 0), (1, 0), (0, 1)][: rng.integers(1, 5)])
        xy_m = 2.5 * largest_m * corners + (5 * largest_m + spacing_m) * np.array(divmod(k, 2))
        caps.append([Group(each, xy_m, grounds[k % 2])])
    return caps


@pytest.mark.parametrize("nu", [0.0, 0.3, 0.5])
def test_a_load_on_the_surface_is_boussinesqs_and_one_far_down_is_kelvins(nu):
    assert point_mm_kn(2.0, 0.0, 0.0, e_mpa=20, nu=nu) == pytest.approx((1 - nu**2) / (math.pi * 20 * 2))
    kelvin_mm = (1 + nu) * (3 - 4 * nu) / (8 * math.pi * 20 * (1 - nu) * 2)
    assert point_mm_kn(2.0, 1e7, 1e7, e_mpa=20, nu=nu) == pytest.approx(kelvin_mm, rel=1e-5)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.floats(0.1, 200), st.floats(0, 60), st.floats(0, 30), st.floats(0.1, 20), st.floats(0, 0.5))
def test_the_line_load_is_the_integral_of_point_loads(r_m, z_m, from_m, length_m, nu):
    expected, _ = quad(lambda c: mindlin_mm(r_m, z_m, c, 25, nu), from_m, from_m + length_m, limit=200)
    start, end = line_integral(r_m, z_m, np.array([from_m, from_m + length_m]), e_mpa=25, nu=nu)
    assert end - start == pytest.approx(expected, rel=1e-6)


def test_a_loaded_disc_on_the_surface_settles_as_in_the_textbooks():
    group = Group(pile(100, 0, 0), np.zeros((1, 2)), HALF_SPACE)
    pressure_kpa = 100 / (math.pi * 0.25**2)
    assert aoki_lopes([[group]])[group].soil_mm == pytest.approx(pressure_kpa * 0.5 * (1 - 0.3**2) / 30, rel=1e-5)


@pytest.mark.parametrize("spacing_m", [0.0, 3.0, 40.0])
@pytest.mark.parametrize("seed", range(5))
def test_the_interpolated_site_is_the_direct_sum(seed, spacing_m):
    caps = random_site(seed, spacing_m)
    found = aoki_lopes(caps)
    for (group,) in caps:
        own_mm = summed_mm(group, [group])
        others_mm = summed_mm(group, [other for (other,) in caps if other is not group])
        assert found[group].soil_mm == pytest.approx(own_mm, rel=0.002)
        assert found[group].neighbours_mm == pytest.approx(others_mm, rel=0.003, abs=0.002)


def test_no_cap_is_too_far_to_count():
    near, far = (Group(pile(1000, 0, 10), np.array([[x_m, 0.0]]), HALF_SPACE) for x_m in (0, 2000))
    boussinesq_mm = 1000 * (1 - 0.3**2) / (math.pi * 30 * 2000)
    assert aoki_lopes([[near], [far]])[near].neighbours_mm == pytest.approx(boussinesq_mm, rel=0.002)


def test_unlike_piles_of_one_cap_act_on_one_another_as_its_own():
    (first,), (second,), *_ = random_site(1, 0.0)
    found = aoki_lopes([[first, second]])[first]
    assert found.soil_mm == pytest.approx(summed_mm(first, [first, second]), rel=0.002)
    assert found.neighbours_mm == 0


def test_the_size_of_the_blocks_changes_nothing(monkeypatch):
    caps = random_site(2, 1.0)
    whole = [parts.settlement_mm for parts in aoki_lopes(caps).values()]
    monkeypatch.setattr(module, "_BLOCK", 1)
    monkeypatch.setattr(module, "_DISTANCES", 1)
    assert [parts.settlement_mm for parts in aoki_lopes(caps).values()] == pytest.approx(whole)


def test_a_pile_with_no_layer_below_its_tip_is_refused():
    with pytest.raises(ValueError, match="no layer lies below 12 m"):
        aoki_lopes([[Group(pile(500, 0, 12), np.zeros((1, 2)), Strata.of([Layer(to_m=12, e_mpa=30)]))]])
