import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from bim_fundacoes.methods.lateral import broms, buckling, subgrade, thrust
from bim_fundacoes.methods.lateral.long_pile import closed_solutions

SEEDED = settings(derandomize=True, max_examples=40, deadline=None)


def ultimate_kn(layer, length_m, e_m, yield_knm, *, fixed, sand):
    ground = broms.Resistance.of([layer], length_m=length_m, all_sand=sand)
    return 1 / ground.usage(np.ones(1), np.full(1, e_m), yield_knm=yield_knm, fixed=fixed).max()


@SEEDED
@given(st.floats(1.5, 12), st.floats(0, 5), st.floats(20, 600), st.booleans())
def test_uniform_clay_gives_broms_closed_forms(length_m, e_m, my_knm, fixed):
    d, p, e_m = 0.4, 9 * 30 * 0.4, 0 if fixed else e_m
    most_kn = p * (length_m - 1.5 * d)

    def root(resisting):
        def gap(h):
            return h * (e_m + 1.5 * d + h / p / 2) - resisting(p * (length_m - 1.5 * d - h / p) ** 2 / 4)

        return brentq(gap, 0, most_kn) if gap(most_kn) > 0 else most_kn

    modes = [lambda g: my_knm + g, lambda g: 2 * my_knm] if fixed else [lambda g: g, lambda g: my_knm]
    layer = broms.clay_resistance(0, length_m, surface_m=0, su_kpa=30, diameter_m=d)
    assert ultimate_kn(layer, length_m, e_m, my_knm, fixed=fixed, sand=False) == approx(
        min(map(root, modes)), rel=0.002
    )


@SEEDED
@given(st.floats(1.5, 12), st.floats(0, 5), st.floats(20, 600), st.booleans())
def test_uniform_sand_gives_broms_closed_forms(length_m, e_m, my_knm, fixed):
    c, e_m = 3 * 9 * 0.5, 0 if fixed else e_m  # Kp = 3 at 30°
    long_kn = brentq(lambda h: h * (e_m + 2 / 3 * math.sqrt(h / (1.5 * c))) - (1 + fixed) * my_knm, 0, 1e5)
    short_kn = [1.5 * c * length_m**2, 0.5 * c * length_m**2 + my_knm / length_m]
    expected_kn = min(long_kn, *(short_kn if fixed else [0.5 * c * length_m**3 / (e_m + length_m)]))
    layer = broms.sand_resistance(0, length_m, top_kpa=0, effective_kn_m3=9, phi_deg=30, diameter_m=0.5)
    assert ultimate_kn(layer, length_m, e_m, my_knm, fixed=fixed, sand=True) == approx(expected_kn, rel=0.002)


def test_a_moment_alone_is_measured_against_the_section():
    layer = broms.clay_resistance(0, 10, surface_m=0, su_kpa=30, diameter_m=0.4)
    ground = broms.Resistance.of([layer], length_m=10, all_sand=False)
    assert ground.usage(np.zeros(2), np.array([0, 45.0]), yield_knm=90, fixed=False).max(axis=0) == approx([0, 0.5])


def test_a_sliver_of_firm_ground_holds_next_to_nothing():
    layer = broms.clay_resistance(1.0, 1.01, surface_m=0, su_kpa=500, diameter_m=0.4)
    assert ultimate_kn(layer, 2.0, 0.2, 100, fixed=False, sand=False) < 0.1


@SEEDED
@given(st.floats(0, 8), st.floats(1, 20))
def test_tschebotarioffs_span_gives_his_formulas(t, d):
    pressure, span_m, w = thrust.tschebotarioff(surcharge_kpa=50, diameter_m=0.5, top_m=t, bottom_m=t + d), t + d, 10
    pinned, fixed = (thrust.Span.of(pressure, fixed=each) for each in (False, True))
    middle_knm = np.interp(t + d / 2, pinned.depths_m, pinned.moment_knm)
    assert middle_knm == approx(w * d**2 / 8 * (5 / 3 - d / span_m), rel=0.002)
    assert -fixed.moment_knm[0] == approx(w * d**2 * (8 * span_m**2 - 3 * d**2) / (64 * span_m**2), rel=0.002)
    assert fixed.shear_kn[0] + fixed.base_kn == approx(w * d / 2)
    assert fixed.moment_knm[-1] == approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("phi_deg", "slope_deg", "run_m", "f"),
    [(20, None, None, 1), (0, None, 2.0, 0.5), (20, 50.0, 2.0, 0.5), (30, 10.0, None, 0)],
)
def test_de_beers_factor(phi_deg, slope_deg, run_m, f):
    assert thrust.de_beer_factor(surcharge_kpa=36, phi_deg=phi_deg, slope_deg=slope_deg, run_m=run_m) == approx(f)


@pytest.mark.parametrize(
    ("zd_m", "loaded_m", "span_m"), [(None, 10, 12), (-1, 10, 12), (1, 1, 7), (3, 3, 12), (11, 10, 12)]
)
def test_de_beers_depth_limits_the_load_only_inside_the_layer(zd_m, loaded_m, span_m):
    found = thrust.de_beer_wallays(f=1, surcharge_kpa=30, diameter_m=0.4, top_m=2, bottom_m=12, zd_m=zd_m)
    assert (found.loads[0].bottom_m - 2, found.span_m) == (loaded_m, span_m)


@pytest.mark.parametrize(
    ("soil", "n_spt", "submerged", "expected"),
    [
        ("sand", 1.9, False, 100),
        ("sand", 2, False, 2600),
        ("sand", 8, True, 1500),
        ("sand", 9, True, 5000),
        ("sand", 18, False, 8000),
        ("sand", 19, False, 20_000),
        ("clay", 0, True, 250),
        ("clay", 6, True, 1500),
        ("clay", 45, True, 4000),
        ("peat", 9, True, 0),
        ("unknown", 1, True, 100),
        ("unknown", 30, True, 4000),
    ],
)
def test_springs_by_soil_and_blow_count(soil, n_spt, submerged, expected):
    assert subgrade.gradient_kn_m3(soil, n_spt, submerged=submerged, diameter_m=0.5) == expected


@pytest.mark.parametrize(("diameters", "factor"), [(2.5, 0.25), (3, 0.25), (5.5, 0.625), (8, 1), (12, 1)])
def test_davissons_factor(diameters, factor):
    assert subgrade.group_factor(spacing_m=0.4 * diameters, diameter_m=0.4) == approx(factor)


@pytest.mark.parametrize(
    ("length_m", "m_knm", "fixed", "authors"),
    [
        (7.9, 0, False, []),
        (8.1, 0, False, ["matlock_reese", "miche"]),
        (8.1, 5, False, ["matlock_reese"]),
        (9, 0, True, ["matlock_reese"]),
    ],
)
def test_closed_solutions_keep_to_their_range(length_m, m_knm, fixed, authors):
    assert (
        list(closed_solutions(ei_knm2=32_000, nh_kn_m3=1000, length_m=length_m, h_kn=9, m_knm=m_knm, fixed=fixed))
        == authors
    )


def test_the_approximate_curvature_on_both_sides_of_its_limit():
    found = buckling.second_order_knm(np.array([300.0, 1000.0]), le_m=6, diameter_m=0.4, concrete_kn=1000)
    assert found == approx([300 * 3.6 * 0.0125, 1000 * 3.6 * 0.0125 / 1.5])
