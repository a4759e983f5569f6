"""The N-M solver against statics, and against a second calculation that shares none of its steps."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

from bim_fundacoes.methods.concrete.pile_bending import bending_steel_cm2, fibre_stresses_mpa, resisting_moment_knm
from bim_fundacoes.methods.concrete.pile_section import PileConcrete, PileSection, pile_concrete

SECTION = PileSection(0.5, pile_concrete("cfa", "II"))
RING = {"ring_radius_m": 0.1857, "count": 8, "steel_cm2": 16.085}
FYD_KPA = 500_000 / 1.15


def by_quadrature(*, diameter_m, peak_kpa, ring_radius_m, count, steel_cm2, nd_kn, turn_rad):
    """Finds the neutral axis; the curvature is the largest that breaks none of the three strain limits."""
    radius_m = diameter_m / 2
    bars_m = [radius_m - ring_radius_m * math.cos(turn_rad + math.tau * k / count) for k in range(count)]

    def forces(x_m):
        limits = [0.010 / (max(bars_m) - x_m)] if x_m < max(bars_m) else []
        limits += [0.0035 / x_m] if x_m > 0 else []
        limits += [0.002 / (x_m - 3 * diameter_m / 7)] if x_m > diameter_m else []
        curvature = min(limits)

        def pressure(depth_m, power):
            strain = min(curvature * (x_m - depth_m), 0.002)
            width_m = 2 * math.sqrt(max(depth_m * (diameter_m - depth_m), 0))
            return peak_kpa * (1000 * strain - 250_000 * strain**2) * width_m * (radius_m - depth_m) ** power

        steel = [
            np.clip(210e6 * curvature * (x_m - at_m), -FYD_KPA, FYD_KPA) * steel_cm2 / 1e4 / count for at_m in bars_m
        ]
        return [
            quad(pressure, 0, np.clip(x_m, 0, diameter_m), args=(power,), epsabs=1e-4, epsrel=1e-5)[0]
            + sum(kn * (radius_m - at_m) ** power for kn, at_m in zip(steel, bars_m, strict=True))
            for power in (0, 1)
        ]

    return forces(brentq(lambda x_m: forces(x_m)[0] - nd_kn, -10 * diameter_m, 200 * diameter_m, xtol=1e-7))[1]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.floats(0.25, 1.5),
    st.sampled_from([(20, 1.6), (25, 3.1), (30, 2.7), (40, 5.0)]),
    st.integers(6, 20),
    st.floats(0.004, 0.04),
    st.floats(0.01, 0.99),
)
def test_the_resisting_moment_agrees_with_quadrature_and_errs_on_the_safe_side(diameter_m, mix, count, ratio, share):
    area_m2, peak_kpa = math.pi * diameter_m**2 / 4, 850 * mix[0] / mix[1]
    ring = {"ring_radius_m": diameter_m / 2 - 0.06, "count": count, "steel_cm2": 1e4 * ratio * area_m2}
    least_kn, most_kn = -ratio * area_m2 * FYD_KPA, area_m2 * (peak_kpa + ratio * 420_000)
    nd_kn = least_kn + share * (most_kn - least_kn)
    expected = min(
        by_quadrature(diameter_m=diameter_m, peak_kpa=peak_kpa, nd_kn=nd_kn, turn_rad=turn_rad, **ring)
        for turn_rad in (0, math.pi / count)
    )
    section = PileSection(diameter_m, PileConcrete(fck_mpa=mix[0], gamma_c=mix[1]))
    assert 0.995 * expected <= resisting_moment_knm(section, nd_kn=nd_kn, **ring) <= 1.0005 * expected


@pytest.mark.parametrize(("nd_kn", "carried"), [(-700, False), (-699, True), (2529, True), (2531, False)])
def test_the_axial_force_lies_between_the_bars_yield_and_the_squash_load(nd_kn, carried):
    """16.085 cm² yield at 699.3 kN; with the concrete's 1854.4 kN, at 420 MPa they give 2530.0 kN."""
    assert (resisting_moment_knm(SECTION, nd_kn=nd_kn, **RING) > 0) == carried


def test_the_smallest_axial_force_gives_the_smallest_moment_below_the_balanced_point():
    moments = resisting_moment_knm(SECTION, nd_kn=np.linspace(-600, 600, 25), **RING)
    assert (np.diff(moments) > 0).all()


@pytest.mark.parametrize(
    ("nd_kn", "steel_cm2"), [(-869.57, 20.0), (1854.4 + 1260, 30.0), (500, 7.854), ([-869.57, 1854.4 + 1260], 30.0)]
)
def test_with_no_moment_the_steel_is_that_of_the_axial_force(nd_kn, steel_cm2):
    found = bending_steel_cm2(SECTION, ring_radius_m=0.1857, nd_kn=nd_kn, md_knm=np.zeros_like(nd_kn))
    assert found == pytest.approx(steel_cm2, rel=5e-4)


@pytest.mark.parametrize(("nd_kn", "md_knm"), [(-300, 90), (0, 150), (900, 220), (2200, 120)])
def test_the_smeared_steel_just_resists_its_forces(nd_kn, md_knm):
    steel_cm2 = bending_steel_cm2(SECTION, ring_radius_m=0.1857, nd_kn=nd_kn, md_knm=md_knm)
    ring = {"ring_radius_m": 0.1857, "count": 40, "steel_cm2": steel_cm2, "turn_rad": 0.0}
    resisted = by_quadrature(diameter_m=0.5, peak_kpa=850 * 30 / 2.7, nd_kn=nd_kn, **ring)
    assert resisted == pytest.approx(md_knm, rel=3e-3)


def test_a_force_at_the_edge_of_the_kern_just_unloads_one_fibre():
    least_mpa, largest_mpa = fibre_stresses_mpa(SECTION, nd_kn=981.75, md_knm=981.75 * 0.5 / 8)
    assert (least_mpa, largest_mpa) == (pytest.approx(0, abs=1e-9), pytest.approx(10, rel=1e-4))
