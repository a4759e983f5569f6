"""Edges by Machado 1985, and the cap on one pile of Carvalho & Bezerra 2012."""

from dataclasses import astuple

import pytest

from bim_fundacoes.methods.concrete import cap_rules


@pytest.mark.parametrize(
    ("side_cm", "expected"),
    [
        (19, (0.25, 0.20, 0.225, 0.05, 12.5)),
        (20, (0.30, 0.225, 0.275, 0.05, 16)),
        (24, (0.30, 0.225, 0.275, 0.05, 16)),
        (25, (0.35, 0.25, 0.325, 0.06, 16)),
        (28, (0.35, 0.25, 0.325, 0.06, 16)),
        (29, (0.40, 0.275, 0.375, 0.07, 20)),
        (34, (0.40, 0.275, 0.375, 0.07, 20)),
        (35, (0.45, 0.30, 0.40, 0.08, 20)),
        (39, (0.45, 0.30, 0.40, 0.08, 20)),
        (40, (0.50, 0.30, 0.45, 0.08, 25)),
        (60, (0.60, 0.42, 0.55, 0.12, 25)),
    ],
)
def test_the_edges_on_both_sides_of_each_row_of_the_table(side_cm, expected):
    assert astuple(cap_rules.edges(pile_m=side_cm / 88.62, clear_m=0.0)) == pytest.approx(expected)


def test_the_concrete_beyond_the_pile_overrides_a_smaller_edge():
    assert astuple(cap_rules.edges(pile_m=0.4, clear_m=0.22))[:3] == pytest.approx((0.45, 0.42, 0.42))


def test_a_rigid_cap_is_a_third_as_high_as_it_is_wider_than_its_column():
    assert cap_rules.rigid_height_m((2.5 - 0.4) / 2) == pytest.approx(0.7)


def test_the_published_cap_on_one_pile():
    assert cap_rules.splitting_kn(nd_kn=696.27, side_m=0.2, pile_m=0.5) == pytest.approx(116.7, rel=3e-3)
    assert cap_rules.least_band_cm2(pile_m=0.5, h_m=0.65) == pytest.approx(4.1, abs=0.05)


@pytest.mark.parametrize(("side_m", "force_kn"), [(0.25, 140), (0.5, 0), (1.0, 140)])
def test_a_column_narrower_or_wider_than_its_pile_splits_the_cap(side_m, force_kn):
    assert cap_rules.splitting_kn(nd_kn=1000, side_m=side_m, pile_m=0.5) == pytest.approx(force_kn)


@pytest.mark.parametrize(
    ("ax_m", "ay_m", "cap_m", "gain"),
    [(0.2, 0.4, 0.8, 2), (0.41, 0.2, 0.8, 1), (0.2, 0.2, 0.64, 3.2), (0.2, 0.2, 0.8, 3.3), (0.3, 0.3, 0, 1)],
)
def test_bearing_gains_from_the_concrete_round_a_compact_column(ax_m, ay_m, cap_m, gain):
    found = cap_rules.bearing_kn(ax_m=ax_m, ay_m=ay_m, cap_side_m=cap_m, fck_mpa=28)
    assert found == pytest.approx(20_000 * ax_m * ay_m * gain)


def test_suspension_and_side_steel():
    assert cap_rules.suspension_cm2(nd_kn=3000, piles=4) == pytest.approx(500 / 43.478, rel=1e-4)
    assert cap_rules.side_steel_cm2_m(0.8) == pytest.approx(6)
