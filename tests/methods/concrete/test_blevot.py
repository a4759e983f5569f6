"""The strut method, against published examples and the equilibrium of the node over a pile."""

import math

import numpy as np
import pytest

from bim_fundacoes.methods.concrete.blevot import Layout, depth_range_m, layout_of, struts
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.plane import turned

CORNERS = [(-1.0, -0.6), (1.0, -0.6), (-1.0, 0.6), (1.0, 0.6)]


def ring(count, radius_m, turn=0.0):
    return [tuple(turned((radius_m, 0), turn + k * math.tau / count)) for k in range(count)]


def solve(layout, rules=None, **given):
    usual = {
        "nd_kn": 1000.0 * layout.piles,
        "ax_m": 0.8,
        "ay_m": 0.4,
        "pile_m": 0.4,
        "d_m": 1.0,
        "fck_mpa": 28,
        "kr": 1,
    }
    values = usual | given
    ax_m, ay_m, rules = (
        values.pop("ax_m"),
        values.pop("ay_m"),
        Caps(sustained_load_factor=values.pop("kr"), **rules or {}),
    )
    column = {"column_m2": ax_m * ay_m, "arms_m": layout.arms_m(ax_m=ax_m, ay_m=ay_m, side=rules.column_side)}
    return struts(layout, rules=rules, **column, **{"column_kn": values["nd_kn"]} | values)


def test_two_piles_by_bastos():
    found = solve(Layout("2", 0.8, 0), nd_kn=920.4, ax_m=0.3, ay_m=0.2, pile_m=0.3, d_m=0.45, fck_mpa=25, kr=0.95)
    ours = (found.angle_deg, found.column_mpa, found.pile_mpa, found.column_limit_mpa, found.tie_x_kn / 43.48)
    assert ours == pytest.approx((54.16, 23.3, 9.9, 23.75, 8.79), rel=2e-3)


def test_four_piles_by_machado_1985():
    found = solve(Layout("4", 0.8, 0.8), nd_kn=1842.6, column_kn=1788.9, ax_m=0.75, ay_m=0.2, pile_m=0.3, d_m=0.54)
    assert (found.angle_deg, found.column_mpa) == pytest.approx((52.83, 18.78), rel=5e-4)


def test_three_piles_by_carvalho_and_bezerra_2012():
    layout = Layout("3", 1.5, 0)
    found = solve(layout, nd_kn=3210.7, ax_m=0.4, ay_m=0.8, pile_m=0.6, d_m=0.9)
    assert (found.angle_deg, found.pile_mpa) == pytest.approx((50.3, 6.394), rel=2e-3)
    assert depth_range_m(layout.arms_m(ax_m=0.4, ay_m=0.8)[0]) == pytest.approx((0.746, 1.065), abs=5e-4)


@pytest.mark.parametrize(
    ("layout", "ties_kn", "limits_mpa"),
    [
        (Layout("2", 1.2, 0), (1.15 * 400, 0), (28, 28)),
        (Layout("4", 2.0, 1.2), (800, 500), (42, 42)),
        (Layout("4+1", 2.0, 1.2), (800, 500), (52, 42)),
        (Layout("6rect", 2.4, 1.2), (1000, 500), (42, 42)),
        (Layout("3", 1.2, 0), (572.82 / (2 * math.cos(math.pi / 6)), 0), (35, 35)),
        (Layout("6+1", 1.2, 0), (1100 / (2 * math.cos(math.pi / 3)), 0), (42, 42)),
    ],
)
def test_the_ties_hold_the_thrust_of_the_outer_strut(layout, ties_kn, limits_mpa):
    """R = 1000 kN and d = 1 m, so the thrust in kN is the arm in mm; fcd = 20 MPa."""
    found = solve(layout)
    assert (found.tie_x_kn, found.tie_y_kn) == pytest.approx(ties_kn, rel=1e-5)
    assert (found.column_limit_mpa, found.pile_limit_mpa) == pytest.approx(limits_mpa)


@pytest.mark.parametrize(
    ("piles", "expected"),
    [
        ([(-0.6, 0), (0.6, 0)], ("2", 1.2, 0)),
        (ring(3, 1.5 / math.sqrt(3), 0.4), ("3", 1.5, 0)),
        (CORNERS, ("4", 2, 1.2)),
        ([(0, 0), *CORNERS], ("4+1", 2, 1.2)),
        ([(0, 0.6), *CORNERS, (0, -0.6)], ("6rect", 2, 1.2)),
        ([*ring(6, 1.2, 0.2), (0, 0)], ("6+1", 1.2, 0)),
        (ring(6, 1.2), ("6hex", 1.2, 0)),
        (ring(5, 1, 0.3), ("5pent", 1.175571, 0)),
        ([(0, 0), *ring(5, 1)], ("5+1", 1.175571, 0)),
    ],
)
def test_catalogued_layouts_are_recognised(piles, expected):
    layout = layout_of(np.array(piles))
    assert (layout.name, round(layout.lx_m, 6), round(layout.ly_m, 6)) == expected
    assert layout.piles == len(piles)


@pytest.mark.parametrize(
    "piles",
    [
        [(0, 0)],
        [(0, -0.6), (0, 0.6)],
        [(-1.2, 0), (0, 0), (1.2, 0)],
        [(-0.6, -0.5), (0.6, -0.5), (0, 1)],
        [(-1.8, 0), (-0.6, 0), (0.6, 0), (1.8, 0)],
        ring(4, 1),
        [*CORNERS[:3], (1.0, 0.61)],
        [*ring(5, 1)[:4], (0.31, -0.96)],
        [(1.1 * x, y) for x, y in ring(6, 1.2)],
        [*CORNERS, (-1, 0), (1, 0)],
    ],
)
def test_any_other_layout_is_left_to_the_general_rule(piles):
    assert layout_of(np.array(piles, dtype=float)) is None


@pytest.mark.parametrize(
    ("layout", "ax_m", "ay_m", "suits"),
    [
        (Layout("2", 1.2, 0), 1.2, 0.9, True),
        (Layout("2", 1.2, 0), 1.21, 0.2, False),
        (Layout("4", 2, 1.2), 2, 1.2, True),
        (Layout("4", 2, 1.2), 0.3, 1.21, False),
        (Layout("3", 1.2, 0), 0.2, 1.2, True),
        (Layout("3", 1.2, 0), 0.2, 1.21, False),
        (Layout("6+1", 1.2, 0), 2.07, 0.3, True),
        (Layout("6+1", 1.2, 0), 2.09, 0.3, False),
    ],
)
def test_a_column_may_not_reach_past_the_outer_piles(layout, ax_m, ay_m, suits):
    assert layout.suits(ax_m=ax_m, ay_m=ay_m) is suits
