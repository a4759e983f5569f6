import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_bvp

from bim_fundacoes.methods.lateral.winkler import Beam, Bed, Loading, Ramp, mesh_m, on_mesh

EI, K, NH = 30_000.0, 5000.0, 2000.0
BETA, T = (K / (4 * EI)) ** 0.25, (EI / NH) ** 0.2
CONSTANT, GROWING = [Ramp(0, 25, K, K)], [Ramp(0, 25, 0, 25 * NH)]


def beam(head, *grounds, length_m=25.0, held=False):
    depths_m = mesh_m(length_m, [edge for ramps in grounds for ramp in ramps for edge in ramp[:2]])
    bed = Bed(depths_m, np.array([on_mesh(depths_m, ramps) for ramps in grounds]))
    return Beam(bed=bed, ei_knm2=EI, head=head, held_tips=(held,) * len(grounds))


def test_a_free_head_follows_hetenyi_all_the_way_down():
    pile = beam("free", CONSTANT)
    found, x = pile.solve([Loading(h_kn=40, m_knm=25)]), BETA * pile.bed.depths_m
    y_m = 2 * BETA / K * np.exp(-x) * (40 * np.cos(x) + 25 * BETA * (np.cos(x) - np.sin(x)))
    m_knm = np.exp(-x) * (40 / BETA * np.sin(x) + 25 * (np.cos(x) + np.sin(x)))
    assert found.y_m[0, 0] == approx(y_m, abs=1e-6)
    assert found.moment_knm[0, 0] == approx(m_knm, abs=0.005)


def test_a_fixed_head_follows_hetenyi():
    found = beam("fixed", CONSTANT).solve([Loading(h_kn=40)])
    assert found.y_m[0, 0, 0] == approx(40 * BETA / K, rel=1e-4)
    assert found.moment_knm[0, 0, 0] == approx(-40 / (2 * BETA), rel=1e-4)


def test_a_growing_modulus_gives_matlock_and_reese():
    free = beam("free", GROWING).solve([Loading(h_kn=1), Loading(m_knm=1)])
    fixed = beam("fixed", GROWING).solve([Loading(h_kn=1)])
    assert free.y_m[:, 0, 0] * EI == approx([2.435 * T**3, 1.623 * T**2], rel=0.01)
    assert free.moment_knm[0].max() == approx(0.772 * T, rel=0.01)
    assert (fixed.y_m[0, 0, 0] * EI / T**3, fixed.moment_knm[0, 0, 0] / T) == approx((0.93, -0.93), rel=0.01)


def test_axial_load_and_a_line_load_agree_with_collocation():
    def slopes(z, y):
        return [y[1], y[2] / EI, y[3] - 900 * y[1], (3 + z) - (200 + 400 * z) * y[0]]

    def ends(top, tip):
        return np.array([top[2] - 15, top[3] - 30, tip[2], tip[3]])

    pile = beam("free", [Ramp(0, 9, 200, 3800)], length_m=9.0)
    depths_m = pile.bed.depths_m
    exact = solve_bvp(slopes, ends, depths_m, np.zeros((4, len(depths_m))), tol=1e-6).sol(depths_m)
    found = pile.solve([Loading(h_kn=30, m_knm=15, w_kn_m=on_mesh(depths_m, [Ramp(0, 9, 3, 12)])[None])], 900)
    assert found.y_m[0, 0] == approx(exact[0], abs=1e-6)
    assert found.moment_knm[0, 0] == approx(exact[2], abs=0.01)
    assert found.section_shear_kn[0, 0] == approx(np.array(slopes(depths_m, exact))[2], abs=0.01)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.lists(st.floats(100, 50_000), min_size=2, max_size=6), st.floats(0.7, 3), st.floats(-50, 50))
def test_the_springs_balance_the_head(moduli_kpa, thick_m, m_knm):
    ramps = [Ramp(k * thick_m, (k + 1) * thick_m, each, each) for k, each in enumerate(moduli_kpa)]
    pile = beam("free", ramps, length_m=thick_m * len(ramps))
    found, z = pile.solve([Loading(h_kn=20, m_knm=m_knm)]), pile.bed.depths_m
    y, middles, h = found.y_m[0, 0], (z[:-1] + z[1:]) / 2, np.diff(z)
    parts_kn = pile.bed.k_kpa[0, :, 0] * (y[:-1] + y[1:]) / 2 * h
    own_knm = pile.bed.k_kpa[0, :, 0] * np.diff(y) * h**2 / 12
    assert parts_kn.sum() == approx(20, abs=0.02 * np.abs(parts_kn).sum())
    assert parts_kn @ middles + own_knm.sum() == approx(-m_knm, abs=0.02 * np.abs(parts_kn) @ middles)
    assert (found.shear_kn[0, 0, -1], found.moment_knm[0, 0, -1]) == approx((0, 0), abs=1e-4)


@pytest.mark.parametrize(
    ("head", "constant", "growing"), [("free", 1, 0.73), ("fixed", 2, 2.2), ("pinned", 2, 2.8), ("clamped", 2, 4.0)]
)
def test_a_long_pile_buckles_at_the_classical_load(head, constant, growing):
    assert beam(head, CONSTANT, held=True).critical_kn == approx(constant * math.sqrt(K * EI), rel=0.03)
    assert beam(head, GROWING, held=True).critical_kn == approx(growing * EI / T**2, rel=0.03)


@pytest.mark.parametrize(("head", "k"), [("pinned", 1), ("fixed", 2), ("clamped", 0.6992)])
def test_with_no_ground_it_is_eulers_column(head, k):
    assert beam(head, [], length_m=8.0, held=True).critical_kn == approx(math.pi**2 * EI / (8 * k) ** 2, rel=0.001)


@pytest.mark.parametrize("head", ["free", "fixed", "pinned", "clamped"])
def test_grounds_solved_together_do_not_touch(head):
    loads = [Loading(h_kn=10, m_knm=5)]
    both, apart = beam(head, CONSTANT, GROWING, held=True), [beam(head, x, held=True) for x in (CONSTANT, GROWING)]
    assert both.critical_kn == approx(min(each.critical_kn for each in apart))
    for index, each in enumerate(apart):
        assert both.solve(loads, 500).moment_knm[0, index] == approx(each.solve(loads, 500).moment_knm[0, 0], abs=1e-6)


def test_a_pile_that_buckles_or_has_no_support_is_refused():
    with pytest.raises(ValueError, match="buckles"):
        beam("free", CONSTANT).solve([Loading(h_kn=1)], 1.05 * math.sqrt(K * EI))
    for head in ("free", "fixed", "pinned"):
        assert not any(beam(head, [], length_m=each_m).critical_kn for each_m in np.linspace(2, 4, 33))
        with pytest.raises(ValueError, match="buckles"):
            beam(head, []).solve([Loading(h_kn=1)])


def test_the_mesh_keeps_edges_but_makes_no_sliver():
    depths_m = mesh_m(5.0, [-1, 1.3, 1.301, 4.999, 7])
    assert (depths_m[0], depths_m[-1]) == (0, 5)
    assert 1.3 in depths_m
    assert 0.04 < np.diff(depths_m).min() <= np.diff(depths_m).max() <= 0.25
