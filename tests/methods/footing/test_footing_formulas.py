import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from bim_fundacoes.methods.footing import bending, settlement, shear, size, stability, strap, stress
from bim_fundacoes.methods.footing.pressure import contact_pressure
from bim_fundacoes.methods.footing.regions import base_corners_m, half_planes, moments_of_area, positive_part
from bim_fundacoes.methods.settlement.layers import Layer, Strata

OFFSETS = st.floats(-0.42, 0.42)


@pytest.mark.parametrize(("size_m", "bulb_m"), [((2, 3.95), 4), ((4, 2), 6), ((1, 4.95), 3), ((1, 5), 4)])
def test_the_bulb_deepens_with_the_ratio_of_the_sides(size_m, bulb_m):
    assert stress.bulb_m(size_m) == bulb_m


@pytest.mark.parametrize(
    ("n_spt", "sand", "allowable_kpa"),
    [
        ([9, 5, 5, 1], False, 100),  # the readings above the base and at the bulb's bottom do not count
        ([9, 5, 4, 30], False, None),
        ([9, 80, 0, 0], False, 400),
        ([9, 20, 20, 20], True, 330),  # 50 + 10 x 1.4 x 20
        ([9, 6, 6, 6], True, 120),
        ([9, 20, 20], False, 400),  # the log ends at 4 m, with the bulb
        ([9, 20], False, None),
        ([9], False, None),
    ],
)
def test_the_allowable_stress_on_both_sides_of_its_limits(n_spt, sand, allowable_kpa):
    found = stress.bulb(depths_m=range(1, len(n_spt) + 1), n_spt=n_spt, base_depth_m=2.0, size_m=(1, 1))
    assert found.allowable_kpa(sand=sand) == approx(allowable_kpa)


def test_mellos_stress_is_given_only_in_its_range():
    assert [stress.mello_kpa(n) for n in (3.9, 4, 16, 16.1)] == [None, 100, 300, None]


def test_a_footing_is_never_smaller_than_its_column():
    assert size.equal_overhang_size_m(area_m2=0.1, column_m=(3.0, 0.2)) == (3.0, 0.6)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(OFFSETS, OFFSETS)
def test_the_pressure_summed_over_a_grid_balances_the_load(u, v):
    lx_m, ly_m, wrench = 3.0, 2.0, np.array([500, 500 * u * 3.0, 500 * v * 2.0])
    found = contact_pressure((lx_m, ly_m), wrench)
    cells = (np.arange(400) + 0.5) / 400 - 0.5
    x, y = np.meshgrid(cells * lx_m, cells * ly_m)
    sigma = np.maximum(np.tensordot(found.planes[0], [np.ones_like(x), x, y], 1), 0)
    assert [(sigma * each).mean() * lx_m * ly_m for each in (1, x, y)] == approx(wrench, abs=0.5)
    assert found.compressed_ratio[0] == approx((sigma > 0).mean(), abs=0.003)
    assert found.on([base_corners_m((lx_m, ly_m))])[0, 0] == approx(wrench, abs=1e-3)


def test_cases_in_the_kern_outside_it_and_off_the_base_are_solved_together():
    loads = [(400, 0, 0), (400, 400 / 3, 0), (400, 0, -396), (400, 400, 0), (0, 0, 0), (-10, 0, 0), (400, 360, 360)]
    found = contact_pressure((2, 2), loads)
    # 2N/(3·L·(L/2 − e)) one way; 6N/(4·0.1)² on the corner's triangle.
    assert found.max_kpa == approx([100, 200, 2 * 400 / (3 * 2 * 0.01), math.inf, math.inf, math.inf, 15_000], rel=1e-4)
    assert found.compressed_ratio == approx([1, 1, 0.015, 0, 0, 0, 0.02], rel=1e-4)
    assert stability.overturning_factors((2, 2), loads)[[0, 1, 3, 5]] == approx([math.inf, 3, 1, 0])


def test_a_cut_square_has_the_moments_of_its_parts():
    planes = half_planes(np.array([1, 1]) / math.sqrt(2), np.array([0.0, 2.0, -2.0]))
    half, none, whole = moments_of_area(positive_part(base_corners_m((2, 2)), planes))
    assert half[0] == approx([2, 2 / 3, 2 / 3])
    assert none == approx(np.zeros((3, 3)))
    assert whole == approx(np.diag([4, 4 / 3, 4 / 3]))


def test_sliding_takes_adhesion_on_the_compressed_area_and_no_friction_from_a_pull():
    found = stability.sliding_resistance_kn(n_kn=[100, -100], delta_deg=45, adhesion_kpa=10, compressed_m2=[3, 0])
    assert found == approx([130, 0])


def test_a_strap_over_its_footing_tends_to_the_moment_of_a_point_support():
    """The moment at the inner edge is that of the span: the relief times the distance to the inner column."""
    found = strap.over_footing(n_kn=800, reaction_kn=1000, width_m=2.2, column_m=0.2)  # e = 1, S = 5
    assert found.inner_edge_knm == approx(200 * (5 - 2.1))
    assert found.inner_edge_knm < found.largest_knm < 800 * 1.0


@pytest.mark.parametrize(("ratio", "centre", "mean"), [(1, 1.12, 0.95), (2, 1.53, 1.30), (5, 2.10, 1.83)])
def test_the_published_influence_factors(ratio, centre, mean):
    assert (settlement.centre_factor(ratio), settlement.mean_factor(ratio)) == approx((centre, mean), abs=0.005)


def test_a_layer_settles_as_boussinesqs_strains_add_up():
    """With ν = 0 the strain is σz/E. The ground above the base is not compressed."""

    def corner_share(z, a=1.5, b=1.0):
        r = math.sqrt(a * a + b * b + z * z)
        return (math.atan2(a * b, z * r) + a * b * z / r * (1 / (a * a + z * z) + 1 / (b * b + z * z))) / math.tau

    strata = Strata.of([Layer(to_m=1.0, e_mpa=1, nu=0.0), Layer(to_m=5.5, e_mpa=20, nu=0.0)])
    found = settlement.elastic_settlement(size_m=(3, 2), q_kpa=200, strata=strata, base_depth_m=1.5)
    assert found.centre_mm == approx(4 * 200 / 20 * quad(corner_share, 0, 4)[0])


def test_lebelles_tie_and_the_limits_of_shear():
    assert bending.strut_tie_kn(nd_kn=1600, side_m=2.5, column_m=0.5, d_m=0.8) == approx(500)
    # 0.13 x (1 + √(20/80)) x ∛(0.27 x 100/3.375)
    assert shear.punching_limit_mpa(d_m=0.8, steel_ratio=0.0032, fck_mpa=25) == approx(0.39)
    # The standard's Wp = c1²/2 + c1·c2 + 4·c2·d + 16·d² + 2π·d·c1, with d = 0.5.
    assert shear.perimeter_modulus_m2(along_m=0.6, across_m=0.3, away_m=1.0) == approx(4.96 + math.pi * 0.6)
    limits = [shear.machado_limit_mpa(slenderness=each, fck_mpa=25) for each in (1, 1.5, 1.75, 2, 3)]
    assert limits == approx([0.313 * 5 / 1.4 * km for km in (2, 2, 1.5, 1, 1)])


@pytest.mark.parametrize(
    ("top_m", "widening", "area_m2"),
    [(3.0, 0.0, 3.0 * 0.3), (1e-9, 4.0, 4.0 * 0.225**2 / 2), (0.54, 2.0, 0.27 * (0.54 + 1.08) / 2)],
)
def test_the_compressed_zone_has_its_centroid_at_the_lever_arm(top_m, widening, area_m2):
    """A rectangle, a triangle, and a trapezium 0.27 m deep: each has its centroid 0.15 m down."""
    found = bending.compression_limit_knm(top_m=top_m, widening=widening, width_m=3.0, d_m=1.0, fck_mpa=28)
    assert found == approx(0.85 * 20_000 * area_m2 * 0.85, rel=1e-3)
