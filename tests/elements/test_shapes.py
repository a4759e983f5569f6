"""Bent bars, against the bender's formulas. In C30 a tension lap in poor bond is 95.3 φ."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString, Polygon

from bim_fundacoes.elements.shapes import BarList, bendable, spread
from bim_fundacoes.model.plane import Frame, turned


def bend_loss_m(bar_m, pin_m):
    """What a 90° bend takes off the sum of the outside dimensions."""
    return pin_m + 2 * bar_m - math.pi * (pin_m + bar_m) / 4


def stirrup_cut_m(width_m, height_m, bar_m, pin_m, tail_m):
    hook_m = 3 * math.pi * (pin_m + bar_m) / 8 - (pin_m / 2 + bar_m) + tail_m
    return 2 * (width_m + height_m) - 3 * bend_loss_m(bar_m, pin_m) + 2 * hook_m


def placed(bars):
    return [place.outward(bar.centre_line_m(10)) for bar in bars.bars() for place in bar.places]


def polygon(sides, radius_m):
    return np.array([turned((radius_m, 0), k * math.tau / sides) for k in range(sides)])


@pytest.mark.parametrize(("bar_mm", "pin_m"), [(10, 0.05), (16, 0.08), (20, 0.16), (25, 0.2)])
@pytest.mark.parametrize("legs_m", [(0, 0), (0.4, 0), (0, -0.4), (0.4, 0.6), (-0.4, -0.4)])
def test_straight_l_and_u_bars_are_cut_to_their_outside_dimensions_less_the_bends(bar_mm, pin_m, legs_m):
    bars = BarList(30)
    bars.run("tie", bar_mm, Frame(), (-1.0, 1.2), legs_m)
    (bar,), legs = bars.bars(), [abs(leg) for leg in legs_m if leg]
    assert bar.length_m == pytest.approx(2.2 + sum(legs) - len(legs) * bend_loss_m(bar_mm / 1000, pin_m), abs=2e-3)
    assert sorted(bar.legs_m) == pytest.approx(sorted([2.2, *legs]), abs=1e-3)


def test_a_bar_lies_along_its_line_with_its_legs_as_signed():
    bars = BarList(30)
    bars.run("top", 20, Frame(1, 2, -0.5, math.pi / 2), (0, 3), (-0.4, 0.3))
    (path,) = placed(bars)
    assert path[[0, -1]] == pytest.approx(np.array([(1, 2.01, -0.89), (1, 4.99, -0.21)]))


@pytest.mark.parametrize(("length_m", "pieces"), [(11.2, 1), (11.3, 2), (17, 2), (23, 3), (42, 5)])
@pytest.mark.parametrize("bar_mm", [20, 25])
def test_a_bar_longer_than_the_stock_is_lapped(bar_mm, length_m, pieces):
    bars = BarList(30)
    bars.run("tie", bar_mm, Frame(), (0, length_m), (0.4, 0.4))
    spans = sorted((path[:, 0].min(), path[:, 0].max()) for path in placed(bars))
    assert len(spans) == pieces
    assert max(bar.length_m for bar in bars.bars()) <= 12
    assert (spans[0][0], spans[-1][1]) == pytest.approx((bar_mm / 2000, length_m - bar_mm / 2000), abs=2e-3)
    assert all(before[1] - after[0] >= 0.0953 * bar_mm for before, after in pairwise(spans))


def test_equal_bars_share_a_mark_and_no_bar_is_listed_without_a_place():
    bars = BarList(30)
    for bar_mm, y in ((10, 0), (16, 1), (10, 2)):
        bars.run("tie", bar_mm, Frame(0, y), (0, 2), (0.2, 0.2))
    bars.add("skin", 8, [(0, 0, 0), (1, 0, 0)], [])
    assert [(bar.mark, bar.diameter_mm, bar.count) for bar in bars.bars()] == [("N1", 10, 2), ("N2", 16, 1)]


@pytest.mark.parametrize(("bar_mm", "pin_m", "tail_m"), [(6.3, 0.0189, 0.05), (10, 0.03, 0.05), (12.5, 0.0625, 0.0625)])
def test_a_closed_stirrup_is_cut_with_its_two_hooks(bar_mm, pin_m, tail_m):
    bars = BarList(30)
    bars.legged_stirrups(bar_mm, (0.32, 0.72), 2, Frame(0, 0, -0.04), 0.15)
    (bar,), (path,) = bars.bars(), placed(bars)
    assert bar.length_m == pytest.approx(stirrup_cut_m(0.32, 0.72, bar_mm / 1000, pin_m, tail_m), abs=4e-3)
    outside = (path[:, 0].min() - bar_mm / 2000, path[:, 2].max() + bar_mm / 2000, path[:, 2].min() - bar_mm / 2000)
    assert outside == pytest.approx((-0.16, -0.04, -0.76), abs=1.5e-3)


@pytest.mark.parametrize("legs", [2, 4, 6, 8])
def test_the_legs_of_a_wide_stirrup_are_all_there_and_evenly_spread(legs):
    bars = BarList(30)
    bars.legged_stirrups(10, (0.92, 0.8), legs, Frame(), 0.1)
    middle = LineString([(-1, -0.4), (1, -0.4)])
    cuts = shapely.get_coordinates([LineString(path[:, [0, 2]]) & middle for path in placed(bars)])
    assert np.sort(cuts[:, 0]) == pytest.approx(np.linspace(-0.455, 0.455, legs), abs=6e-3)


def test_a_small_rectangle_gets_one_hooked_hoop_at_each_level():
    bars = BarList(30)
    bars.hoops("hoop", 8, np.array([(0, 0), (0.6, 0), (0.6, 0.9), (0, 0.9)]), [-0.1, -0.3], 0.2)
    (bar,) = bars.bars()
    assert bar.length_m == pytest.approx(stirrup_cut_m(0.6, 0.9, 0.008, 0.024, 0.05), abs=4e-3)
    bounds = [(*path.min(axis=0), *path.max(axis=0)[:2]) for path in placed(bars)]
    assert bounds == [pytest.approx((0.004, 0.004, z, 0.596, 0.896), abs=1e-3) for z in (-0.1, -0.3)]


@pytest.mark.parametrize(("sides", "radius_m"), [(3, 1.2), (4, 2.2), (6, 1.7), (6, 5), (12, 3)])
@pytest.mark.parametrize("bar_mm", [8, 16])
def test_any_other_hoop_goes_all_round_in_lapped_pieces(sides, radius_m, bar_mm):
    bars, outline = BarList(30), polygon(sides, radius_m)
    bars.hoops("skin", bar_mm, outline, [0.0], 0.2)
    pieces = [LineString(path[:, :2]) for path in placed(bars)]
    assert max(bar.length_m for bar in bars.bars()) <= 12
    assert min(bar.straights_m.min() for bar in bars.bars()) >= 0
    assert all(Polygon(outline).buffer(3e-3 - bar_mm / 2000).contains(piece) for piece in pieces)
    assert shapely.union_all(shapely.buffer(pieces, 0.01)).interiors
    for piece in pieces:
        others = shapely.union_all([other.buffer(0.004) for other in pieces if other is not piece])
        for start in (0, piece.length - 0.09 * bar_mm):
            assert others.contains(shapely.MultiPoint(piece.interpolate(start + np.linspace(0, 0.09 * bar_mm, 9))))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.floats(-5, 5), st.floats(0.01, 9), st.floats(0.05, 0.3))
def test_places_reach_both_ends_with_no_gap_too_wide_and_no_bar_to_spare(first_m, length_m, spacing_m):
    places = spread(first_m, first_m + length_m, spacing_m)
    assert (places[0], places[-1]) == pytest.approx((first_m, first_m + length_m))
    assert np.diff(places).max() <= spacing_m * 1.0001
    assert (len(places) - 2) * spacing_m < length_m


def test_with_no_room_there_is_one_place_in_the_middle():
    assert spread(0.3, 0.1, 0.2) == pytest.approx([0.2])


def test_corners_too_close_to_bend_are_left_out_and_the_outline_only_shrinks():
    outline = polygon(48, 0.15)
    fewer = bendable(outline, 6.3)
    assert np.hypot(*(fewer - np.roll(fewer, 1, axis=0)).T).min() >= 7 * 0.0063
    assert Polygon(outline).buffer(1e-9).contains(Polygon(fewer))
    assert Polygon(fewer).area > 0.9 * Polygon(outline).area
