import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.loads.raked_group import raked_group, screws
from bim_fundacoes.methods.loads.rigid_cap import pile_group, wrenches
from bim_fundacoes.model.plane import turned

SQUARE = np.array([(-0.75, -0.75), (0.75, -0.75), (-0.75, 0.75), (0.75, 0.75)])


def test_a_trestle_is_solved_by_statics():
    rake = math.radians(14)
    group = raked_group([(0, 0), (0, 0)], [0, rake], [0, 0])
    raked_kn = 90 / math.sin(rake)
    assert group.reactions_kn(screws([600, 0, 0], [90, 0, 0])) == pytest.approx(
        [600 - raked_kn * math.cos(rake), raked_kn]
    )
    assert group.amplification == pytest.approx(1 / math.sin(rake))


def test_a_symmetric_group_follows_nokkentveds_hand_formula():
    x, rake = np.tile([-1.8, -0.6, 0.6, 1.8], 2), np.radians(np.tile([0, -12, 12, 0], 2))
    n_kn, hx_kn, my_knm, h_m = 4000, 160, 300, 1.2
    sin, cos = np.sin(rake), np.cos(rake)
    z0_m = (x * sin * cos).sum() / (sin**2).sum()
    p_m, m_knm = x * cos - z0_m * sin, my_knm + hx_kn * (h_m - z0_m)
    by_hand = n_kn * cos / (cos**2).sum() + hx_kn * sin / (sin**2).sum() + m_knm * p_m / (p_m**2).sum()
    group = raked_group(np.column_stack([x, np.repeat([-0.6, 0.6], 4)]), np.abs(rake), np.where(rake < 0, math.pi, 0))
    load = screws(wrenches(np.array([n_kn, 0, my_knm, hx_kn, 0]), h_m), [hx_kn, 0, 0])
    assert group.reactions_kn(load) == pytest.approx(by_hand)
    assert group.residual(load) == pytest.approx(np.zeros(6), abs=1e-6)


def test_vertical_piles_leave_the_horizontal_forces_and_the_torsion():
    group, wrench = raked_group(SQUARE, [0] * 4, [0] * 4), np.array([3000.0, 194.0, -117.5])
    load = screws(wrench, [40, -25, 12])
    assert group.reactions_kn(load) == pytest.approx(pile_group(SQUARE).influence @ wrench)
    assert group.residual(load) == pytest.approx([40, -25, 0, 0, 0, 12], abs=1e-6)


def test_axes_that_meet_on_a_line_take_a_force_through_it_and_no_moment_about_it():
    rake = math.radians(10)
    group, meet_m = raked_group(SQUARE, [rake] * 4, [math.pi, 0] * 2), 0.75 / math.tan(rake)
    assert group.residual(screws([2000, 100 * meet_m, 0], [100, 0, 0])) == pytest.approx(np.zeros(6), abs=1e-6)
    left = group.residual(screws([2000, 100, 0], [100, 0, 0]))
    assert left[4] - left[0] * meet_m == pytest.approx(100 - 100 * meet_m)


def test_parallel_raked_piles_leave_part_of_a_vertical_load():
    rake = math.radians(15)
    left = raked_group(SQUARE, [rake] * 4, [0] * 4).residual(screws([1000, 0, 0], [0, 0, 0]))
    assert left[2] == pytest.approx(-1000 * math.sin(rake) ** 2)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.integers(0, 10**6), st.integers(2, 10), st.floats(0, math.tau))
def test_piles_and_residual_balance_the_load_wherever_the_group_stands(seed, count, turn):
    rng = np.random.default_rng(seed)
    piles, k = rng.uniform(-3, 3, (count, 2)), rng.uniform(0.5, 2, count)
    rake, azimuth = rng.uniform(0.05, 0.4, count), rng.uniform(0, math.tau, count)
    force, moment = rng.uniform(-500, 500, (2, 3))
    group, load = raked_group(piles, rake, azimuth, k), np.r_[force, moment]
    reactions, left = group.reactions_kn(load), group.residual(load)
    heads = np.pad(piles - np.average(piles, axis=0, weights=k), ((0, 0), (0, 1)))
    down = np.column_stack([np.tan(rake) * np.cos(azimuth), np.tan(rake) * np.sin(azimuth), -np.ones(count)])
    pushes = -reactions[:, None] * down / np.linalg.norm(down, axis=1, keepdims=True)
    assert force + pushes.sum(axis=0) == pytest.approx(left[:3], abs=1e-6)
    assert moment + np.cross(heads, pushes).sum(axis=0) == pytest.approx(left[3:], abs=1e-6)
    moved = raked_group(turned(piles, turn) + np.array([70, -30]), rake, azimuth + turn, k)
    load = np.r_[turned(force[:2], turn), force[2], turned(moment[:2], turn), moment[2]]
    assert moved.reactions_kn(load) == pytest.approx(reactions, rel=1e-6, abs=1e-4)
