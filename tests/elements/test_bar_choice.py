"""Bars in layers and at a spacing, counted by hand."""

import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.bar_choice import Spaced, in_layers, sizes_mm, spaced


def test_a_range_of_sizes_includes_its_ends():
    assert sizes_mm(10, 20) == [10, 12.5, 16, 20]


@pytest.mark.parametrize(("as_cm2", "count"), [(0, 2), (4 * math.pi, 4), (12.6, 5)])
def test_the_fewest_bars_that_give_the_area(as_cm2, count):
    assert in_layers(as_cm2, bar_mm=20, width_m=0.5, aggregate_mm=19).count == count


@pytest.mark.parametrize(("width_m", "least_gap_m", "per_layer"), [(0.1912, 0, 5), (0.191, 0, 4), (0.184, 0.035, 3)])
def test_a_layer_holds_the_bars_that_keep_their_gap(width_m, least_gap_m, per_layer):
    """Five bars of 20 mm and four gaps of 22.8 mm make 191.2 mm."""
    assert in_layers(30, bar_mm=20, width_m=width_m, aggregate_mm=19, least_gap_m=least_gap_m).per_layer == per_layer


def test_a_second_layer_is_filled_from_the_sides_and_moves_the_centroid():
    bars = in_layers(18, bar_mm=20, width_m=0.17, aggregate_mm=19)
    assert (bars.count, bars.layers) == (6, 2)
    assert (bars.thickness_m, bars.centroid_m) == pytest.approx((0.06, 0.01 + 0.04 * 2 / 6))
    assert bars.places_m()[4:] == [pytest.approx((-0.075, 0.04)), pytest.approx((0.075, 0.04))]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.floats(0, 40), st.sampled_from([10, 12.5, 16, 20, 25]), st.floats(0.08, 0.8))
def test_the_bars_placed_are_the_steel_and_the_depth_claimed(as_cm2, bar_mm, width_m):
    bars, bar_m = in_layers(as_cm2, bar_mm=bar_mm, width_m=width_m, aggregate_mm=19), bar_mm / 1000
    places = bars.places_m()
    assert len(places) * math.pi * bar_mm**2 / 400 == pytest.approx(bars.area_cm2)
    assert bars.area_cm2 >= as_cm2 - 1e-6
    assert sum(z for _, z in places) / len(places) + bar_m / 2 == pytest.approx(bars.centroid_m)
    assert max(abs(y) for y, _ in places) + bar_m / 2 <= width_m / 2 + 1e-9
    for a, b in itertools.combinations(places, 2):
        assert math.dist(a, b) - bar_m >= max(bar_m, 0.0228 if a[1] == b[1] else 0.02) - 1e-9


@pytest.mark.parametrize(
    ("cm2_m", "max_spacing_m", "expected"),
    [
        (0, 0.2, Spaced(8, 0.2)),
        (1, 0.157, Spaced(8, 0.15)),
        (5.02, 0.2, Spaced(8, 0.1)),
        (5.03, 0.2, Spaced(10, 0.15)),
        (6, 0.08, Spaced(8, 0.08)),
        (40, 0.2, Spaced(20, 0.07)),
        (100, 0.2, Spaced(20, 0.05)),  # too little: its check must fail
    ],
)
def test_the_thinnest_bar_at_an_easy_spacing(cm2_m, max_spacing_m, expected):
    assert spaced(cm2_m, max_spacing_m=max_spacing_m) == expected


@settings(derandomize=True, deadline=None, max_examples=80)
@given(st.floats(0, 62), st.floats(0.05, 0.3))
def test_spaced_bars_give_the_area_within_the_spacing(cm2_m, max_spacing_m):
    bars = spaced(cm2_m, max_spacing_m=max_spacing_m)
    assert math.pi * bars.bar_mm**2 / 400 / bars.spacing_m >= cm2_m - 1e-9
    assert bars.spacing_m <= max_spacing_m + 1e-6
