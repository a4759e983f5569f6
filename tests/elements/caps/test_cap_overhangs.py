"""Columns beyond the outer piles: the top bars must anchor under them. Measured on the bars that are placed."""

import math

import numpy as np
import pytest

from tests.support.cap_statics import loaded_cap, pattern, section
from tests.support.random_caps import designed, faults
from tests.support.redo import redo_problems

ND_KN, FYD_KN_CM2 = 800.0, 50 / 1.15
BOND_MPA = 2.25 * 0.7 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.4  # poor, in C30


def overhung(layout, side_m, beyond_m, outline_m=None):
    """Two columns, each `beyond_m` past the piles at x = ±0.5."""
    columns = [(section(side_m, 0.5, sign * (0.5 + beyond_m)), (ND_KN, 0, 0)) for sign in (1, -1)]
    cap = loaded_cap(pattern(layout), columns, height_m=1.0, outline_m=outline_m)
    result = designed(cap)
    return cap, result, next((x for x in result.checks if x.code == "cap_overhang_anchorage"), None)


def anchored_knm(element, face_m):
    """What the hooked top bars along x hold, with the stress that they gain beyond a column's inner face."""
    total_knm = 0.0
    for bar in (bar for bar in element.bars if bar.role == "top"):
        full_m = 0.7 * bar.diameter_mm / 4000 * 10 * FYD_KN_CM2 / BOND_MPA
        for points in (place.outward(np.array(bar.points_m)) for place in bar.places):
            room_m = (points[:, 0].max() + bar.diameter_mm / 2000 - face_m) * (np.ptp(points[:, 0]) > 0.1)
            force_kn = math.pi * bar.diameter_mm**2 / 400 * FYD_KN_CM2 * np.clip(room_m / full_m, 0, 1)
            total_knm += force_kn * 0.9 * (element.height_m + points[:, 2].max())
    return total_knm


@pytest.mark.parametrize(("layout", "side_m", "beyond_m"), [("2", 0.4, 0.45), ("4", 0.4, 0.7), ("4", 0.3, 0.45)])
def test_the_top_bars_that_anchor_under_the_column_hold_its_moment(layout, side_m, beyond_m):
    cap, result, check = overhung(layout, side_m, beyond_m)
    assert all(each.ok for each in result.checks)
    assert not faults(cap, result.element)
    assert redo_problems(result.checks) == []
    assert dict(check.values)["md_knm"] == pytest.approx(ND_KN * beyond_m)
    assert anchored_knm(result.element, 0.5 + beyond_m - side_m / 2) >= ND_KN * beyond_m


def test_a_thin_column_at_the_very_end_fails_until_the_cap_is_longer():
    assert overhung("2", 0.2, 0.6)[2].reason.code == "cap_overhang_no_room"
    _, longer, check = overhung("2", 0.2, 0.6, [(-1.7, -0.35), (1.7, -0.35), (1.7, 0.35), (-1.7, 0.35)])
    assert check.ok
    assert anchored_knm(longer.element, 1.0) >= ND_KN * 0.6


def test_columns_between_the_piles_need_no_such_check():
    assert overhung("4", 0.3, -0.2)[2] is None
