"""Straps and ties, against statics and the strap beams of Carvalho & Bezerra 2012."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.loads.beam_statics import (
    execution_eccentricity_m,
    relief_credits_kn,
    span_forces,
    strap_forces,
)


@pytest.mark.parametrize(
    ("n_kn", "length_m", "e_m", "q_kn_m", "published"),
    [(1209, 4.95, 0.54, 11.55, (1389.13, -122.96, 654.54)), (797, 2.57, 0.8, 7.88, (1171.93, -354.68, 640.12))],
)
def test_reactions_and_moment_are_the_published_ones(n_kn, length_m, e_m, q_kn_m, published):
    forces = strap_forces(n_kn=n_kn, overhang_m=e_m, span_m=length_m - e_m, q_kn_m=q_kn_m)
    assert (forces.divisa_kn, forces.inner_kn, forces.moment_knm) == pytest.approx(published, abs=0.02)


def test_a_moment_towards_the_divisa_adds_to_the_relief_case_by_case():
    forces = strap_forces(n_kn=[900, 900, 900], m_knm=[0, 100, -550], overhang_m=0.5, span_m=5)
    assert forces.relief_kn == pytest.approx([90, 110, -20])
    assert forces.moment_knm == pytest.approx([450, 550, -100])


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.floats(0, 3000), st.floats(-300, 300), st.floats(0, 2), st.floats(1, 9), st.floats(0, 40))
def test_a_strap_is_in_equilibrium(n_kn, m_knm, e_m, span_m, q_kn_m):
    forces = strap_forces(n_kn=n_kn, m_knm=m_knm, overhang_m=e_m, span_m=span_m, q_kn_m=q_kn_m)
    length_m = e_m + span_m
    about_tip = forces.divisa_kn * e_m + forces.inner_kn * length_m + m_knm - q_kn_m * length_m**2 / 2
    assert about_tip == pytest.approx(0, abs=1e-6)
    assert forces.divisa_kn + forces.inner_kn == pytest.approx(n_kn + q_kn_m * length_m, abs=1e-6)
    assert forces.moment_knm == pytest.approx(q_kn_m * span_m**2 / 2 - forces.inner_kn * span_m, abs=1e-6)
    assert forces.overhang_shear_kn + q_kn_m * span_m - forces.inner_kn == pytest.approx(forces.divisa_kn, abs=1e-6)


@pytest.mark.parametrize(
    ("n_kn", "reliefs_kn", "credits_kn"),
    [
        (1500, [(60, 90)], [45]),  # half of the largest
        (1500, [(30, 90)], [30]),  # but no more than is always there
        (300, [(200, 200), (100, 100)], [100, 50]),  # just half of the column's load
        (150, [(200, 200), (100, 100)], [50, 25]),
        (100, [(200, 200), (-40, 10)], [50, -40]),  # a strap that can press down is a load, in full
        (-50, [(200, 200)], [0]),
        (100, [], []),
    ],
)
def test_the_relief_that_may_be_counted(n_kn, reliefs_kn, credits_kn):
    assert relief_credits_kn(n_kn=n_kn, reliefs_kn=reliefs_kn) == pytest.approx(credits_kn)


@pytest.mark.parametrize(("pile_m", "e_m"), [(0.3, 0.05), (0.5, 0.05), (0.6, 0.06)])
def test_a_pile_may_stand_a_tenth_of_its_diameter_off_and_at_least_5_cm(pile_m, e_m):
    assert execution_eccentricity_m(pile_m) == pytest.approx(e_m)


def test_a_span_adds_its_own_weight_to_its_end_moments():
    assert span_forces(end_moment_knm=42, moment_change_knm=84, q_kn_m=2.8, span_m=4) == pytest.approx((47.6, 26.6))
