"""The general strut-and-tie rule, against statics done by hand. C30: fcd1 = 16.03 MPa."""

import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.concrete import strut_tie
from bim_fundacoes.model.plane import turned

PAIR = np.array([(-0.6, 0), (0.6, 0)])
TRAPEZIUM = np.array([(-1, -0.4), (0, -0.4), (1, -0.4), (-0.5, 0.6), (0.5, 0.6)])
GROUPS = st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3)), min_size=3, max_size=9, unique=True)


def case(piles, reactions, columns, loads):
    return np.array(piles, float), np.array([reactions], float), np.array(columns, float), np.array([loads], float)


def nodes(reactions, columns, loads, **given):
    usual = {"room_m": np.ones((len(columns), 2)), "d_m": 0.65, "least_y_m": 0.0}
    model = case(PAIR, reactions, columns, loads)
    return strut_tie.nodes(*model, pile_m=0.4, tie_above_head_m=0.04, fck_mpa=30, **usual | given)


def moments(*model, angle=0.0):
    stations, values = strut_tie.section_moments(*case(*model), angle)
    return dict(zip(stations.round(6).tolist(), values[0].tolist(), strict=True))


def test_the_node_limits_of_c30():
    assert strut_tie.node_limits_mpa(30) == pytest.approx((16.029, 11.314, 13.577), abs=1e-3)


def test_a_column_with_a_moment_bends_the_cap_most_on_its_pressed_side():
    found = moments(PAIR, [400, 600], [(0, 0, 0.4, 0.2)], [(1000, 120, 0)])
    assert found == pytest.approx({-0.6: 0, -0.1: 400 * 0.5, 0.1: 600 * 0.5, 0.6: 0}, abs=1e-9)


def test_along_y_the_column_has_its_other_side():
    found = moments(PAIR[:, ::-1], [400, 600], [(0, 0, 0.2, 0.4)], [(1000, 0, 120)], angle=math.pi / 2)
    assert (found[-0.1], found[0.1]) == pytest.approx((200, 300))


@pytest.mark.parametrize(
    ("reactions", "columns", "loads", "hogging_knm"),
    [
        ([500, 500], [(0, 0, 0.4, 0.2)], [(1000, 0, 0)], 0),
        ([500, 500], [(-1, 0, 0.3, 0.3), (1, 0, 0.3, 0.3)], [(500, 0, 0)] * 2, 500 * 0.4),
        ([600, 600], [(0, 0, 2.4, 0.2)], [(1200, 0, 0)], 500 * 0.6**2 / 2),  # a wall of 500 kN/m
        # 750 kN/m over the pile and 1000 kN/m at the wall's end
        ([200, 1000], [(0, 0, 2.4, 0.2)], [(1200, 480, 0)], 750 * 0.6**2 / 2 + 250 * 0.6**2 / 3),
        ([-200, 300], [(0, 0, 0.4, 0.2)], [(100, 300, 0)], 200 * 0.5),  # a pile in tension
    ],
)
def test_hogging_comes_from_overhangs_and_piles_in_tension(reactions, columns, loads, hogging_knm):
    for angle in (0, math.pi):
        found = strut_tie.hogging_knm(*case(PAIR, reactions, columns, loads), angle)
        assert found == pytest.approx(hogging_knm, abs=1e-9)


def test_each_pile_belongs_to_the_nearest_core_and_a_column_with_none_takes_the_nearest_pile():
    piles = np.array([(0.5, 0.5), (0.1, 0.0), (1.0, 0.0)])
    arms, longest = strut_tie.strut_arms_m(piles, np.array([(0, 0, 0.8, 0.4), (4, 0, 0.4, 0.4)]))
    assert arms == pytest.approx([0.5, 0, 0.8])
    assert longest == pytest.approx([0.8, 2.9])


def test_the_top_node_deepens_until_it_holds():
    """At y = 0.04 m: 1400·(1 + (0.5/0.63)²)/(0.48 × 0.28) = 16.98 MPa. At 0.05 m: 1400 × 1.64/0.15."""
    found = nodes([700, 700], [(0, 0, 0.4, 0.2)], [(1400, 0, 0)])
    assert (found.y_m, found.z_m, found.angle_deg) == pytest.approx((0.05, 0.625, 51.34), rel=1e-4)
    assert (found.column.stress_mpa, found.pile.stress_mpa) == pytest.approx((15.307, 0.7 * 1.64 / 0.18096), rel=1e-4)


def test_a_node_that_never_holds_stops_at_its_deepest_and_within_the_cap():
    found = nodes([4500, 4500], [(0, 0, 0.4, 0.2)], [(9000, 0, 0)], room_m=np.array([(1, 0.25)]))
    assert found.y_m == pytest.approx(0.23)
    assert found.column.stress_mpa == pytest.approx(9 * (1 + (0.5 / 0.535) ** 2) / (0.86 * 0.5))


def test_moments_raise_the_stress_under_the_column():
    found = nodes([150, 250], [(0, 0, 0.4, 0.2)], [(400, 60, -10)], d_m=0.55, least_y_m=0.1)
    assert found.column.stress_mpa == pytest.approx((0.4 + 0.6 + 0.2) * 2 / (0.6 * 0.4))


def test_two_columns_do_not_both_count_the_concrete_between_them():
    """Each node is 0.4 m square, and they share 0.1 × 0.4 m."""
    found = nodes([500, 500], [(-0.15, 0, 0.2, 0.2), (0.15, 0, 0.2, 0.2)], [(500, 0, 0)] * 2, least_y_m=0.1)
    assert found.column.stress_mpa == pytest.approx(0.5 * (1 + (0.4 / 0.6) ** 2) / 0.14)


def test_rows_share_a_section_as_their_reactions_bend_it():
    along, rows = np.array([-1.0, 1, -1, 1]), np.array([[1.0, 1, 0, 0], [0, 0, 1, 1]])
    reactions = np.array([[100.0, 100, 300, 300]])
    found = strut_tie.row_moments_knm(along, rows, reactions, np.array([-0.2, 0.2]), np.array([[320.0, 320]]))
    assert found[0] == pytest.approx([80, 240])


@pytest.mark.parametrize(("count", "force"), [(3, 1 / 3), (4, 1 / 2), (6, 1)])
def test_a_regular_polygon_is_tied_along_its_sides(count, force):
    """Two sides of length l hold a thrust r with l/(4·sin²(π/n)) each; here l = 1."""
    radius = 1 / (2 * math.sin(math.pi / count))
    piles = np.array([turned((radius, 0), k * math.tau / count) for k in range(count)])
    net = strut_tie.tie_net(piles)
    assert [(math.dist(piles[i], piles[j]), each) for i, j, each in net] == [pytest.approx((1, force))] * count


def crossing(piles, net, along, station):
    beyond = piles @ along > station
    spans = [(piles[i] - piles[j], force) for i, j, force in net if beyond[i] != beyond[j]]
    return sum(force * abs(span @ along) / np.hypot(*span) for span, force in spans)


def off_line(point, a, b):
    (ux, uy), (vx, vy) = b - a, point - a
    return abs(ux * vy - uy * vx) / math.hypot(ux, uy)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.integers(0, 23), min_size=3, max_size=8, unique=True))
def test_the_net_balances_every_pile_with_tension_alone(steps):
    piles = np.array([(3 * math.cos(k * math.tau / 24), 2 * math.sin(k * math.tau / 24)) for k in steps])
    left = piles - piles.mean(axis=0)
    for i, j, force in strut_tie.tie_net(piles):
        assert force > 0
        pull = force * (piles[j] - piles[i]) / math.dist(piles[i], piles[j])
        left[i] += pull
        left[j] -= pull
    assert np.abs(left).max() < 1e-5


@settings(derandomize=True, deadline=None, max_examples=60)
@given(GROUPS, st.floats(0, math.pi), st.floats(-2, 2))
def test_piles_in_line_share_one_tie_and_every_section_is_still_held(group, angle, station):
    piles, along = group - np.mean(group, axis=0), turned((1, 0), angle)
    assume(np.abs(piles @ along - station).min() > 1e-6)
    net = strut_tie.tie_net(piles)
    assert crossing(piles, net, along, station) >= (piles @ along)[piles @ along > station].sum() - 1e-5
    for k, (i, j, _) in enumerate(net):
        for others in net[:k]:
            assert max(off_line(piles[end], piles[i], piles[j]) for end in others[:2]) > 0.005


@pytest.mark.parametrize("degrees", range(0, 180, 15))
def test_the_scaled_net_holds_the_moment_of_every_section(degrees):
    reactions = np.array([300.0, 400, 500, 450, 550])
    model = (TRAPEZIUM, reactions, [(0, 0, 0.3, 0.3)], [(reactions.sum(), *(reactions @ TRAPEZIUM))])
    (scale,), along = strut_tie.net_scale_kn(*case(*model)), turned((1, 0), math.radians(degrees))
    for station in (-0.31, -0.075, 0.075, 0.31):
        moment_knm = reactions @ np.clip(np.sign(station) * (TRAPEZIUM @ along - station), 0, None)
        assert scale * crossing(TRAPEZIUM, strut_tie.tie_net(TRAPEZIUM), along, station) >= moment_knm - 1e-3
    assert scale <= reactions.max()
