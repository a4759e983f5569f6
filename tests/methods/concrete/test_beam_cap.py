"""The sections of a cap taken as a beam, against statics by hand."""

import numpy as np
import pytest

from bim_fundacoes.methods.concrete import beam_cap

BOX = np.array([(-2.4, -1), (2.4, -1), (2.4, 1), (-2.4, 1)])


def span(piles, reactions, *, others=(), outline=BOX, weight_kpa=0.0):
    """`others` has a row (x, side, N, Sx) per column."""
    rows = np.reshape(np.array(others, dtype=float), (-1, 4))
    return beam_cap.Span(
        outline_m=np.array(outline, dtype=float),
        piles_m=np.array(piles, dtype=float),
        pile_m=0.4,
        reactions_kn=np.array([reactions], dtype=float),
        weight_kpa=np.array([weight_kpa]),
        others_m=rows[:, :2],
        others=rows[None, :, 2:],
    )


@pytest.mark.parametrize(("d_m", "shear_kn"), [(1.0, 600), (1.6, 300), (1.8, 150), (2.2, 0), (6.0, 0)])
def test_a_pile_cut_by_the_shear_section_counts_in_proportion(d_m, shear_kn):
    _, x2_m = beam_cap.sections_m(side_m=0.4, d_m=d_m)
    assert span([-1, 1], [400, 600]).shear_kn(x2_m).net == pytest.approx([shear_kn], abs=1e-9)


def test_a_heavy_column_feeds_a_distant_pile_through_the_cap():
    cap = span([-2, 0, 2], [600] * 3, others=[(2, 0.4, 900, 0)])
    assert cap.shear_kn(-1.3).net == pytest.approx([300])
    assert cap.moment_knm(0.0).net == pytest.approx([600 * 2 - 900 * 2])


def test_a_wall_cut_at_its_middle_acts_as_a_linear_stress():
    # N/2 at a/4, and a couple whose halves are 1.5·S/a at a/3.
    cap = span([], [], others=[(0, 2.0, 1000, 120)])
    assert cap.shear_kn(0.0).columns == pytest.approx([500 + 90])
    assert cap.moment_knm(0.0).columns == pytest.approx([500 * 0.5 + 90 * 2 / 3])


def test_the_weight_of_a_tapered_end_is_that_of_its_own_area():
    cap = span([], [], outline=[(-1, -2), (3, 0), (-1, 2)], weight_kpa=10.0)
    assert cap.shear_kn(0.0).weight == pytest.approx([10 * 3 * 3 / 2])
    assert cap.moment_knm(0.0).weight == pytest.approx([45 * 1.0])


@pytest.mark.parametrize(("c0_m", "inside"), [(0.99, False), (1.0, True), (3.0, True), (3.01, False)])
def test_the_range_is_from_half_the_height_to_one_and_a_half(c0_m, inside):
    assert beam_cap.in_range(c0_m=c0_m, h_m=2.0) is inside


def test_the_limits_of_the_code_by_hand():
    assert beam_cap.shear_limit_kn(c0_m=2, b2_m=3, d_m=2, fck_mpa=25) == pytest.approx(564.286 * 0.8 * 6 * 5)
    assert beam_cap.corner_limit_kn(pile_m=0.5, d_m=1, fck_mpa=25) == pytest.approx(271.4286 * 1.5 * 5)
