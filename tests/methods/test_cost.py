"""Costs at the prices of Carvalho & Bezerra 2012, against their table of piles and by hand."""

from dataclasses import astuple

import pytest

from bim_fundacoes.methods.cost import concrete_cost, pile_cost, prism_quantities, steel_cost
from bim_fundacoes.model.settings import Prices

PRICES = Prices()


@pytest.mark.parametrize(
    ("diameter_m", "length_m", "cage", "published"),
    [(0.4, 15.5, 237.90, 1509.15), (0.5, 18, 428.22, 2383.01), (0.6, 20, 604.27, 3525.02)],
)
def test_a_pile_costs_what_was_published(diameter_m, length_m, cage, published):
    assert pile_cost(diameter_m=diameter_m, length_m=length_m, prices=PRICES) + cage == pytest.approx(published)


@pytest.mark.parametrize(
    ("diameter_m", "cost"),
    [
        (0.45, 10 * (40 + 54) + 22.145),
        (0.2, 10 * (35 / 2 + 45.9 / 4) + 17.3 / 4),
        (1.2, 10 * (55 * 2 + 89.1 * 4) + 38.75 * 4),
    ],
)
def test_other_diameters_are_interpolated_or_scaled_whatever_the_order_of_the_table(diameter_m, cost):
    for prices in (PRICES, Prices(piles=PRICES.piles[::-1])):
        assert pile_cost(diameter_m=diameter_m, length_m=10, prices=prices) == pytest.approx(cost)


def test_a_cap_of_2_by_3_by_1_5_m():
    quantities = prism_quantities(area_m2=6, sides_m=10, height_m=1.5, blinding_m=0.05)
    assert astuple(quantities) == pytest.approx((9, 15, 0.3, 10.8))
    assert concrete_cost(quantities, PRICES) == pytest.approx(2511 + 729 + 74.85 + 197.316)


@pytest.mark.parametrize(("waste", "cost"), [(0.0, 476), (0.1, 523.6)])
def test_steel_is_bought_with_its_waste(waste, cost):
    assert steel_cost(100, Prices(steel_waste=waste)) == pytest.approx(cost)
