import math
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.member.cage import (
    Cage,
    cage_bars,
    cage_lap_m,
    cage_sections,
    full_anchorage_m,
    hoop_spacing_m,
)
from bim_fundacoes.methods.concrete.pile_section import pile_concrete

CONCRETE = pile_concrete("cfa", "II")


def bars_for(diameter_m, ratio=0.004, cover_m=0.05):
    area_cm2, room = 1e4 * math.pi * diameter_m**2 / 4, {"diameter_m": diameter_m, "cover_m": cover_m}
    rings = cage_sections(**room, aggregate_mm=19, least_bar_mm=10, steel_cm2=(ratio * area_cm2, 0.04 * area_cm2))
    return rings[0] if rings else None


def cage_of(ring, length_m):
    lap_m = cage_lap_m(bar_mm=ring.bar_mm, concrete=CONCRETE)
    return Cage(section=ring, length_m=length_m, anchorage_m=0.5, spacing_m=hoop_spacing_m(ring), lap_m=lap_m)


@pytest.mark.parametrize(
    ("diameter_m", "count", "bar_mm", "spacing_m"),
    [(0.3, 6, 10, 0.12), (0.4, 7, 10, 0.12), (0.5, 7, 12.5, 0.15), (0.6, 6, 16, 0.19), (0.8, 7, 20, 0.2)],
)
def test_the_minimum_cages(diameter_m, count, bar_mm, spacing_m):
    ring = bars_for(diameter_m)
    assert (ring.count, ring.bar_mm, ring.hoop_mm, hoop_spacing_m(ring)) == (count, bar_mm, 6.3, spacing_m)


def test_no_cage_above_4_per_cent_or_without_room():
    assert bars_for(0.5, 0.035)
    assert bars_for(0.5, 0.041) is None
    assert bars_for(0.25, cover_m=0.1) is None


def test_anchorage_takes_the_caps_concrete_and_a_lap_the_piles():
    """In C30, fbd = 2.25 × 2.028/γc: lb is 33.4 φ with γc = 1.4, and 64.3 φ with 2.7."""
    assert full_anchorage_m(bar_mm=16, cap_fck_mpa=30) == 0.55
    assert cage_lap_m(bar_mm=16, concrete=CONCRETE) == 1.05


@pytest.mark.parametrize(("length_m", "laps"), [(11.5, 0), (11.55, 1), (22.45, 1), (22.5, 2)])
def test_bars_are_lapped_only_beyond_the_stock_length(length_m, laps):
    assert cage_of(bars_for(0.6), length_m).laps == laps


def test_the_bar_list_of_a_minimum_cage():
    straight, hoops = cage_bars(cage_of(bars_for(0.4), 4.0))
    assert (straight.mark, straight.count, straight.length_m) == ("N1", 7, 4.5)
    assert (hoops.mark, hoops.count, hoops.length_m) == ("N2", 35, pytest.approx(math.pi * 0.2937 + 0.14))
    assert straight.mass_kg == pytest.approx(7 * 4.5 * 0.617, rel=2e-3)  # the tabulated kg/m
    assert hoops.mass_kg == pytest.approx(35 * 1.063 * 0.245, rel=2e-3)


@settings(derandomize=True, deadline=None, max_examples=80)
@given(st.integers(6, 30), st.floats(0.004, 0.02), st.sampled_from([0.04, 0.05, 0.07]), st.integers(6, 60))
def test_every_cage_keeps_the_detailing_rules_as_measured_on_its_bars(size, ratio, cover_m, half_metres):
    diameter_m, length_m = size / 20, half_metres / 2
    cage = cage_of(bars_for(diameter_m, ratio, cover_m), length_m)
    *pieces, hoops = cage_bars(cage)
    bar_m, hoop_m = pieces[0].diameter_mm / 1000, hoops.diameter_mm / 1000
    assert 0.01 <= bar_m <= diameter_m / 8
    assert hoop_m >= max(0.005, bar_m / 4)

    radii = np.hypot(*hoops.centre_line_m()[:, :2].T)
    assert radii + hoop_m / 2 == pytest.approx(diameter_m / 2 - cover_m)
    levels = [place.z_m for place in hoops.places]
    assert -0.05 < levels[0] < 0 < levels[-1] + length_m < 0.05
    assert max(-np.diff(levels)) <= min(0.2, diameter_m, 12 * bar_m)

    axes = [[(place.x_m, place.y_m) for place in piece.places] for piece in pieces]
    for piece, points in zip(pieces, axes, strict=True):
        assert piece.count >= 6
        assert ratio * (1 - 1e-9) <= piece.count * (bar_m / diameter_m) ** 2 <= 0.04
        assert piece.length_m <= 12 + 1e-9
        assert np.hypot(*np.transpose(points)) + (bar_m + hoop_m) / 2 == pytest.approx(radii[0])
        pitch_m = min(math.dist(*pair) for pair in combinations(points, 2))
        assert bar_m + max(bar_m, 1.2 * 0.019) <= pitch_m <= min(0.4, 2 * diameter_m) + 1e-9

    spans = [(piece.points_m[0][2], piece.points_m[1][2]) for piece in pieces]
    assert (spans[0][0], spans[-1][1]) == (0.5, -length_m)
    for (_, upper_end), (lower_start, lower_end) in pairwise(spans):
        assert lower_start - upper_end >= 64.3 * bar_m
        assert lower_end < upper_end
    for upper, lower in pairwise(axes):
        assert min(math.dist(a, b) for a in upper for b in lower) == pytest.approx(bar_m)
