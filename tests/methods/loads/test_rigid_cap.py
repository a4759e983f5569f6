"""Pile reactions, against statics and Carvalho & Bezerra 2012."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.loads.rigid_cap import foundation_weight_kn, moved, pile_group, wrenches
from bim_fundacoes.model.plane import turned

SQUARE = [(-0.75, -0.75), (0.75, -0.75), (-0.75, 0.75), (0.75, 0.75)]
GROUPS = st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3)), min_size=1, max_size=9, unique=True)
WRENCHES = st.tuples(st.floats(-500, 9000), st.floats(-900, 900), st.floats(-900, 900)).map(np.array)


def reactions(piles, n=0.0, mx=0.0, my=0.0, hx=0.0, hy=0.0, lever_m=0.0):
    return pile_group(piles).influence @ wrenches(np.array([n, mx, my, hx, hy]), lever_m)


def test_the_largest_reaction_is_the_published_one():
    assert reactions(SQUARE, n=4442.4, mx=88.26, my=-19.613).max() == pytest.approx(1146.4, rel=5e-4)


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"my": 300}, [-100, 100, -100, 100]),
        ({"mx": 300}, [100, 100, -100, -100]),
        ({"hx": 150, "lever_m": 2}, [-100, 100, -100, 100]),
        ({"hy": 150, "lever_m": 2}, [-100, -100, 100, 100]),
    ],
)
def test_moments_follow_the_right_hand_and_forces_press_the_side_they_point_to(load, expected):
    assert reactions(SQUARE, **load) == pytest.approx(expected)


def test_three_piles_share_a_load_by_the_lever_rule():
    group = pile_group([(0, 0), (2, 0), (0, 4)])
    load = moved(np.array([1000.0, 0, 0]), (0.5, 2.0) - group.centroid_m)
    assert group.influence @ load == pytest.approx([250, 250, 500])


@pytest.mark.parametrize(("spread_m", "free"), [(0.0, 1), (0.099, 1), (0.101, 0)])
def test_piles_nearly_in_line_take_no_moment_across_it(spread_m, free):
    group = pile_group([(x, y) for x in (-1, 1) for y in (-spread_m, spread_m)])
    assert np.abs(group.free).tolist() == [[0, 1]] * free
    assert np.abs(group.influence[:, 2]).max() == pytest.approx(0 if free else 1 / (4 * spread_m))


def test_one_pile_takes_only_the_force():
    group = pile_group([(3, 4)])
    assert (group.influence.tolist(), len(group.free)) == ([[1, 0, 0]], 2)


@settings(derandomize=True, deadline=None, max_examples=80)
@given(GROUPS, WRENCHES)
def test_reactions_and_the_free_moments_balance_the_load(piles, load):
    group = pile_group(piles)
    forces = group.influence @ load
    assert forces.sum() == pytest.approx(load[0], abs=1e-6)
    moments = forces @ (piles - group.centroid_m) + load[1:] @ group.free.T @ group.free
    assert moments == pytest.approx(load[1:], abs=1e-6)


@settings(derandomize=True, deadline=None, max_examples=80)
@given(GROUPS, WRENCHES, st.floats(0, 6.3))
def test_turning_and_moving_the_group_changes_no_reaction(piles, load, angle):
    elsewhere = pile_group(turned(piles, angle) + np.array([310.0, -45.0]))
    after = elsewhere.influence @ [load[0], *turned(load[1:], angle)]
    assert after == pytest.approx(pile_group(piles).influence @ load, abs=1e-5)


@pytest.mark.parametrize(("real_kn", "weight_kn"), [(49, 50), (51, 51)])
def test_a_cap_weighs_at_least_five_per_cent_of_the_permanent_load(real_kn, weight_kn):
    assert foundation_weight_kn(real_kn=real_kn, permanent_kn=1000) == weight_kn
