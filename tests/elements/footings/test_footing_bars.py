import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from bim_fundacoes.elements.footings.links import check_links
from bim_fundacoes.elements.footings.solid import level_profile
from bim_fundacoes.model.check import Checklist
from tests.support.buildable import bar_points, element_faults
from tests.support.one_footing import KINDS, box, designed, loaded, seeded


def runs(element, role, axis):
    """The centre line of each bar along an axis, with its diameter in metres."""
    lines = [(line, bar.diameter_mm / 1000) for bar in element.bars if bar.role == role for line in bar_points(bar)]
    return [(line, size_m) for line, size_m in lines if np.ptp(line[:, 1 - axis]) < 1e-3]


@pytest.mark.parametrize("seed", range(40))
def test_any_footing_has_few_bars_that_fit_or_fails_a_check(seed):
    result = designed(seeded(seed))
    failed = {check.code for check in result.checks if not check.ok}
    assert not failed or KINDS[seed % len(KINDS)] == "edge"  # whose narrow base may have no room for its steel
    assert list(element_faults(result.element)) == []
    bars = [bar for bar in result.element.bars if bar.role != "starter"]
    assert len({bar.diameter_mm for bar in result.element.bars}) <= 4
    assert all(bar.diameter_mm <= 20 and 0.1 <= bar.spacing_m <= 0.2 for bar in bars)


@pytest.mark.parametrize("size_m", [(3.0, 2.4), (2.4, 3.0)])
def test_the_checks_count_the_bars_as_they_lie(size_m):
    result = designed(loaded(size_m, [box(0.4, 0.4)], [3500, 0, 0]))
    checks, levels_m = {check.code: check for check in result.checks}, []
    for axis, name in enumerate("xy"):
        check, own = checks[f"footing_bottom_{name}"], runs(result.element, "bottom", axis)
        assert check.capacity == approx(sum(1e4 * math.pi * bar_m**2 / 4 for _, bar_m in own))
        assert dict(check.values)["d_m"] == approx(-np.mean([line[:, 2].min() for line, _ in own]), abs=1e-4)
        for line, bar_m in own:
            assert np.ptp(line[:, axis]) + bar_m == approx(size_m[axis] - 0.08, abs=0.002)  # face to face
            assert min(line[0, 2], line[-1, 2]) - line[:, 2].min() >= 11 * bar_m - 1e-3  # the bend, and 8φ
        levels_m.append(own[0][0][:, 2].min())
    assert np.argmin(levels_m) == np.argmax(size_m)


def test_steel_too_dense_for_one_layer_goes_in_two():
    element = designed(loaded((5, 5), [box(1.2, 1.2)], [26_000, 0, 0])).element
    assert len({round(line[:, 2].min(), 3) for line, _ in runs(element, "bottom", 0)}) == 2
    assert list(element_faults(element)) == []


def test_bars_longer_than_the_stock_are_lapped_in_turns():
    seats = [box(0.4, 0.4, x) for x in (-6, -2, 2, 6)]
    result = designed(loaded((14.0, 1.6), seats, [[900, 0, 0]] * 4))
    assert all(check.ok for check in result.checks)
    assert list(element_faults(result.element)) == []
    for role, bond in (("bottom", 1.0), ("top", 0.7)):
        own = runs(result.element, role, 0)
        laps = set()
        for line, bar_m in (each for each in own if each[0][:, 0].min() < -6.5):
            (mate,) = (
                o for o, _ in own if abs(o[0, 1] - line[0, 1]) == approx(bar_m, abs=1e-3) and o[:, 0].max() > 6.5
            )
            assert line[:, 0].max() - mate[:, 0].min() >= 2 * 33.3 * bar_m / bond  # lb = 33.4φ in C30
            laps.add((round(mate[:, 0].min(), 2), round(line[:, 0].max(), 2)))
        first, second = sorted(laps)
        assert second[0] - first[1] >= 0.2 * (first[1] - first[0])


def test_top_bars_hook_down_beyond_a_column_at_the_edge():
    seats = [box(0.2, 0.6, -1.9), box(0.4, 0.4, 1.5)]
    result = designed(loaded((4.0, 1.6), seats, [[750, 0, 0], [950, 0, 0]]))
    assert all(check.ok for check in result.checks)
    assert list(element_faults(result.element)) == []
    for line, bar_m in runs(result.element, "top", 0):
        assert line[:, 0].min() < -1.88
        assert line[:, 2].max() - line[0, 2] >= 11 * bar_m - 1e-3


def test_top_steel_goes_under_the_bars_of_a_beam():
    footing = replace(loaded((2.8, 1.8), [box(0.6, 0.3)], [500, 480, 0], 150), top_drop_m=0.06)
    element = designed(footing, level_profile((2.8, 1.8), 0.8)).element
    assert max(line[:, 2].max() + bar_m / 2 for line, bar_m in runs(element, "top", 0)) == approx(-0.1, abs=1e-3)


@pytest.mark.parametrize(("gap_m", "cover_m"), [(0.0, 0.04), (0.0, 0.03), (0.03, 0.04), (0.05, 0.05)])
def test_the_starters_of_a_column_at_the_edge_keep_their_links(gap_m, cover_m):
    seats = [box(0.2, 0.6, gap_m - 1.9), box(0.4, 0.4, 1.5)]
    result = designed(loaded((4.0, 1.6), seats, [[750, 0, 0], [950, 0, 0]], concrete={"cover_m": cover_m}))
    assert all(check.ok for check in result.checks)
    assert list(element_faults(result.element)) == []
    starters = [line for bar in result.element.bars if bar.role == "starter" for line in bar_points(bar)]
    levels_m = [line[0, 2] for line in starters if line[0, 0] < 0 and np.ptp(line[:, 2]) < 1e-3]
    foot_m = min(line[:, 2].min() for line in starters)
    assert np.diff([foot_m, *sorted(levels_m), 0.0]).max() <= 12 * 0.016 + 0.06  # a fixer slides one by 6 cm at most


def test_a_link_that_is_lost_at_the_edge_fails():
    asked, checks = [("N7", -0.48), ("N7", -0.29), ("N7", -0.1)], Checklist("S1")
    check_links(checks, asked, [("N7", -0.48), ("N7", -0.07), ("N7", 0.09)])
    assert [(check.demand, check.capacity) for check in checks.checks] == [(3, 2)]


@pytest.mark.parametrize("others", [[], [box(0.3, 0.3, 1.0)]])
def test_bottom_bars_are_anchored_behind_an_edge_column_whose_moment_pulls_them(others):
    """The ground pushes with 700 kN/m, and its moment is largest at the column, 0.3 m from the end of the bars."""
    loads = [[2100, 2100 * 1.35, 0], *([0, 0, 0] for _ in others)]
    result = designed(loaded((3.0, 2.0), [box(0.3, 1.6, -1.35), *others], loads), level_profile((3.0, 2.0), 1.8))
    own = runs(result.element, "bottom", 0)
    line, bar_m = own[0]
    used = 700 * 2.7**2 / 2 / (0.85 * 1.75 * 434_780) / (len(own) * math.pi * bar_m**2 / 4)
    behind_m = -1.2 - line[:, 0].min() + np.ptp(line[:, 2])
    assert behind_m >= 33.3 * bar_m * used  # lb = 33.4φ in C30
