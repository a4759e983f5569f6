"""Resistances are by method, borehole and tip."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.soil.safety import soil_load, xi_factors
from bim_fundacoes.model.pile_settings import Piles


def load(by_method, by_author_kn=np.inf, **rules):
    ultimate_kn = np.array(by_method, dtype=float)[..., None]
    found = soil_load(ultimate_kn, np.full_like(ultimate_kn, by_author_kn), Piles(**rules))
    return found.allowable_kn.item(), found.wind_kn.item()


@pytest.mark.parametrize(
    ("boreholes", "xi"), [(1, (1.42, 1.42)), (3, (1.33, 1.23)), (4, (1.31, 1.2)), (9, (1.27, 1.13)), (10, (1.27, 1.11))]
)
def test_the_xi_factors_of_nbr_6122(boreholes, xi):
    assert xi_factors(boreholes, complementary_tests=False) == xi


@pytest.mark.parametrize(("combine", "allowable_kn"), [("min", 400), ("mean", 450)])
def test_methods_are_combined_within_a_borehole_before_the_weakest_is_taken(combine, allowable_kn):
    assert load([[800, 1400], [1000, 900]], combine=combine)[0] == allowable_kn


def test_the_xi_route_takes_the_mean_or_the_least_and_the_authors_factors_still_bind():
    assert load([[1000, 1000]], safety_route="xi")[0] == pytest.approx(1000 / 1.35 / 1.4)
    assert load([[1000, 2000]], safety_route="xi")[0] == pytest.approx(1000 / 1.27 / 1.4)
    assert load([[1000, 2000]], 510, safety_route="xi")[0] == 510


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.integers(1, 5000), min_size=1, max_size=12), st.sampled_from(["global", "xi"]), st.floats(0, 0.3))
def test_wind_never_lowers_a_load_nor_the_factor_on_the_mean_below_1_6(ultimates_kn, route, increase):
    allowable_kn, wind_kn = load([ultimates_kn], safety_route=route, wind_increase=increase)
    assert allowable_kn <= wind_kn <= min((1 + increase) * allowable_kn, np.mean(ultimates_kn) / 1.6) + 1e-9
