"""A rectangular section, against equilibrium, hand calculations and Carvalho & Bezerra 2012."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.concrete import beam_section

STRAP = {"b_m": 0.6, "d_m": 0.5, "fck_mpa": 25}  # their beam 1


def near(value):
    return pytest.approx(value, rel=2e-3)


def test_the_published_strap_beam():
    assert beam_section.bending_steel_cm2(md_knm=654.54, **STRAP) == near(36.5)
    assert beam_section.min_bending_steel_cm2(b_m=0.6, h_m=0.55, fck_mpa=25) == near(4.95)
    shear = beam_section.shear(vd_kn=1212.35, **STRAP)
    assert (shear.vrd2_kn, shear.vc_kn, shear.least_cm2_m) == near((1301.79, 230.85, 6.16))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.floats(0.01, 1), st.floats(0.2, 1), st.floats(0.3, 2), st.floats(20, 40))
def test_up_to_the_limit_the_steel_balances_the_stress_block(share, b_m, d_m, fck_mpa):
    section = {"b_m": b_m, "d_m": d_m, "fck_mpa": fck_mpa}
    md_knm = share * beam_section.limit_moment_knm(**section)
    force_kn = beam_section.bending_steel_cm2(md_knm=md_knm, **section) * 50 / 1.15
    block_m = force_kn / (850 * fck_mpa / 1.4 * b_m)
    assert force_kn * (d_m - block_m / 2) == pytest.approx(md_knm)
    assert block_m / 0.8 <= 0.45 * d_m + 1e-9


def test_the_limit_moment_takes_the_neutral_axis_to_045_d():
    assert beam_section.neutral_axis_m(md_knm=beam_section.limit_moment_knm(**STRAP), **STRAP) == near(0.225)


def test_a_moment_that_no_section_holds_still_gives_a_number_for_the_failed_check():
    assert beam_section.neutral_axis_m(md_knm=1e5, **STRAP) == near(0.625)


@pytest.mark.parametrize(("fck_mpa", "per_cent"), [(30, 0.15), (31, 0.164), (35, 0.164), (36, 0.179), (40, 0.179)])
def test_the_least_steel_by_class(fck_mpa, per_cent):
    assert beam_section.min_bending_steel_cm2(b_m=0.2, h_m=0.5, fck_mpa=fck_mpa) == near(10 * per_cent)


@pytest.mark.parametrize(("b_m", "h_m", "as_cm2"), [(0.3, 0.6, 0), (0.3, 0.65, 1.95), (0.5, 1, 5), (0.8, 1, 5)])
def test_skin_steel_starts_above_60_cm_and_stops_at_5_cm2_a_metre(b_m, h_m, as_cm2):
    assert beam_section.skin_steel_cm2(b_m=b_m, h_m=h_m) == near(as_cm2)


def test_a_corbel_tie():
    assert beam_section.corbel_steel_cm2(pd_kn=1000, overhang_m=0.4, d_m=0.8) == near(600 / 43.48)


@pytest.mark.parametrize(("vd_kn", "cm2_m"), [(0, 6.156), (350, 6.156), (360, 6.602), (1212.35, 50.17)])
def test_stirrups_take_what_the_concrete_does_not_on_45_degree_struts(vd_kn, cm2_m):
    """(Vd − 230.85)/(0.9 × 0.5 × 43.48)."""
    assert beam_section.shear(vd_kn=vd_kn, **STRAP).stirrups_cm2_m == near(cm2_m)


@pytest.mark.parametrize(
    ("d_m", "share", "along_m", "across_m"),
    [
        (0.4, 0.19, 0.24, 0.4),
        (0.4, 0.21, 0.24, 0.24),
        (0.4, 0.66, 0.24, 0.24),
        (0.4, 0.68, 0.12, 0.24),
        (1.0, 0.19, 0.3, 0.8),
        (1.0, 0.68, 0.2, 0.35),
    ],
)
def test_stirrups_close_up_as_the_struts_fill(d_m, share, along_m, across_m):
    shear = beam_section.shear(vd_kn=share * 2603.6 * d_m, b_m=0.6, d_m=d_m, fck_mpa=25)
    assert (shear.max_spacing_m, shear.max_leg_gap_m) == near((along_m, across_m))


@pytest.mark.parametrize(
    ("d_m", "as_cm2", "factor"), [(0.4, 20, 1.2 * 1.4), (0.6, 30, 1.4), (1.0, 200, 2.0), (1.0, 400, 2.0)]
)
def test_shear_without_stirrups(d_m, as_cm2, factor):
    """τRd of C30 is 362 kPa; `factor` is k·(1.2 + 40ρ), with ρ up to 2 %."""
    assert beam_section.plain_shear_kn(b_m=1, d_m=d_m, as_cm2=as_cm2, fck_mpa=30) == near(362.06 * factor * d_m)


@pytest.mark.parametrize(
    ("b_m", "h_m", "wall_m", "core_m"), [(0.6, 0.9, 0.18, (0.42, 0.72)), (0.2, 0.4, 0.0667, (0.1, 0.3))]
)
def test_torsion_on_the_hollow_section(b_m, h_m, wall_m, core_m):
    """The wall is A/u thick. In the narrow beam its middle line is moved in to the corner bars."""
    found = beam_section.torsion(td_knm=50, b_m=b_m, h_m=h_m, corner_m=0.05, fck_mpa=30)
    flow_kn_m = 50 / (2 * core_m[0] * core_m[1])
    assert found.trd2_knm == near(0.5 * 0.88 * 21_429 * core_m[0] * core_m[1] * wall_m)
    assert (found.leg_cm2_m, found.along_cm2) == near((flow_kn_m / 43.48, flow_kn_m * 2 * sum(core_m) / 43.48))


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.floats(1.01, 2), st.floats(0.3, 1.5), st.floats(0.04, 0.12))
def test_past_the_limit_compression_steel_balances_the_section(share, d_m, d2_m):
    section = {"b_m": 0.3, "d_m": d_m, "fck_mpa": 30}
    md_knm, x_m = share * beam_section.limit_moment_knm(**section), 0.45 * d_m
    found = beam_section.bending(md_knm=md_knm, d2_m=d2_m, **section)
    concrete_kn = 0.85 * 30_000 / 1.4 * 0.3 * 0.8 * x_m
    steel_kn = found.compression_cm2 * min(50 / 1.15, 21_000 * 0.0035 * (x_m - d2_m) / x_m)
    assert found.tension_cm2 * 50 / 1.15 == pytest.approx(concrete_kn + steel_kn)
    assert concrete_kn * (d_m - 0.4 * x_m) + steel_kn * (d_m - d2_m) == pytest.approx(md_knm)


def test_the_width_of_a_crack():
    """0.2 × 0.5 m with 10 cm²: x = 0.208 m from 0.1·x² = 0.015·(0.5 − x), and z = 0.4307 m."""
    assert beam_section.cracked_stress_mpa(m_knm=100, b_m=0.2, d_m=0.5, as_cm2=10) == near(232.2)
    bars = {"bar_mm": 16, "stress_mpa": 250, "fck_mpa": 30}  # φ·σs/(28.125·Es) is 0.000677 mm
    assert beam_section.crack_width_mm(ratio=0.04, **bars) == near(0.0006772 * 145)
    assert beam_section.crack_width_mm(ratio=0.01, **bars) == near(0.0006772 * 750 / 2.8965)


@pytest.mark.parametrize(("vd_kn", "theta_deg", "al_m"), [(200, None, 0.5), (692.55, None, 0.375), (700, 30, 0.433)])
def test_the_shift_of_the_tension(vd_kn, theta_deg, al_m):
    assert beam_section.shear(vd_kn=vd_kn, theta_deg=theta_deg, **STRAP).shift_m == near(al_m)


def test_flatter_struts_move_the_steel_of_torsion_from_the_stirrups_to_the_long_bars():
    section = {"td_knm": 50, "b_m": 0.6, "h_m": 0.9, "corner_m": 0.05, "fck_mpa": 30}
    steep, flat = beam_section.torsion(**section), beam_section.torsion(theta_deg=30, **section)
    ratios = flat.trd2_knm / steep.trd2_knm, flat.leg_cm2_m / steep.leg_cm2_m, flat.along_cm2 / steep.along_cm2
    assert ratios == near((0.866, 0.5774, 1.732))
