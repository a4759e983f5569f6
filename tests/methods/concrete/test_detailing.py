"""Anchorage, laps, bends and gaps by hand. In C25, fbd = 2.25 × 1.282 = 2.886 MPa and lb = 37.67 φ."""

import pytest

from bim_fundacoes.methods.concrete import detailing


def near(value):
    return pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize(
    ("bar_mm", "good_bond", "fbd_mpa"), [(20, True, 2.886), (20, False, 2.020), (32, True, 2.886), (40, True, 2.655)]
)
def test_bond_is_less_on_top_and_in_thick_bars(bar_mm, good_bond, fbd_mpa):
    assert detailing.bond_mpa(bar_mm=bar_mm, fck_mpa=25, good_bond=good_bond) == near(fbd_mpa)


@pytest.mark.parametrize(
    ("given", "diameters"),
    [
        ({"fck_mpa": 25}, 37.67),
        ({"fck_mpa": 25, "good_bond": False}, 53.81),
        ({"fck_mpa": 25, "gamma_c": 2.8}, 75.34),
        ({"fck_mpa": 45}, 25.46),
        ({"fck_mpa": 50}, 25),
    ],
)
def test_the_basic_length_is_at_least_25_diameters(given, diameters):
    assert detailing.basic_anchorage_m(bar_mm=10, **given) == near(diameters / 100)


@pytest.mark.parametrize(
    ("given", "length_m"),
    [
        ({}, 0.7534),
        ({"hook": True}, 0.5274),
        ({"hook": True, "as_ratio": 0.5}, 0.2637),
        ({"as_ratio": 0.1}, 0.2260),  # 0.3 lb
        ({"as_ratio": 0.1, "fck_mpa": 40}, 0.2),  # 10 φ
        ({"as_ratio": 0.1, "bar_mm": 6.3}, 0.1),
    ],
)
def test_the_required_length_and_its_three_floors(given, length_m):
    assert detailing.required_anchorage_m(**{"bar_mm": 20, "fck_mpa": 25} | given) == near(length_m)


@pytest.mark.parametrize(("tension", "length_m"), [(False, 0.7534), (True, 1.5068)])
def test_a_lap_in_tension_is_twice_one_in_compression(tension, length_m):
    assert detailing.lap_m(bar_mm=20, fck_mpa=25, tension=tension) == near(length_m)


@pytest.mark.parametrize(
    ("bar_mm", "stirrup", "pin_mm"),
    [(10, False, 50), (16, False, 80), (20, False, 160), (10, True, 30), (12.5, True, 62.5)],
)
def test_a_bar_bends_round_its_pin(bar_mm, stirrup, pin_mm):
    assert detailing.bend_radius_m(bar_mm, stirrup=stirrup) == near((pin_mm + bar_mm) / 2000)


@pytest.mark.parametrize(("bar_mm", "leg_m", "tail_m"), [(8, 0.092, 0.05), (16, 0.184, 0.08), (25, 0.325, 0.125)])
def test_hooks_have_their_straight_tails(bar_mm, leg_m, tail_m):
    assert (detailing.hook_leg_m(bar_mm), detailing.stirrup_tail_m(bar_mm)) == near((leg_m, tail_m))


@pytest.mark.parametrize(
    ("bar_mm", "aggregate_mm", "beside_m", "above_m"),
    [(10, 9.5, 0.02, 0.02), (10, 19, 0.0228, 0.02), (25, 19, 0.025, 0.025), (10, 50, 0.06, 0.025)],
)
def test_gaps_let_the_aggregate_through(bar_mm, aggregate_mm, beside_m, above_m):
    gaps = [detailing.clear_gap_m(bar_mm=bar_mm, aggregate_mm=aggregate_mm, between_layers=b) for b in (False, True)]
    assert gaps == near([beside_m, above_m])


@pytest.mark.parametrize(("bar_mm", "side_m", "spacing_m"), [(16, 0.3, 0.192), (20, 0.3, 0.2), (20, 0.14, 0.14)])
def test_links_hold_compressed_bars(bar_mm, side_m, spacing_m):
    assert detailing.link_spacing_m(bar_mm=bar_mm, least_side_m=side_m) == near(spacing_m)
