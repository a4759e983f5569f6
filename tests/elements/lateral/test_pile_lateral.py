"""A 0.50 m CFA pile in C30: Ecs = 26,838 MPa. Submerged sand with N = 12 has nh = 5000 kN/m³."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from bim_fundacoes.elements.lateral.flexure import flexure, head_fixity, ultimate_checks
from bim_fundacoes.elements.loaded_piles import Hold
from bim_fundacoes.model.lateral_settings import Springs
from bim_fundacoes.model.soil_settings import Rock
from tests.support.ground import borehole, codes
from tests.support.redo import redo_problems
from tests.support.sideways import ALONE, ROWS, TIED, loaded

EI = 26_838_000 * math.pi * 0.5**4 / 64
T = (EI / 5000) ** 0.2
SAND, LOOSE = borehole([12] * 25), borehole([5] * 25, name="SP2")
SOFT = borehole([3] * 6 + [25] * 19, ["argila"] * 6 + ["areia"] * 19)  # soft for 6 m below the cut-off
MUD = borehole([1] * 20 + [25] * 5, ["argila"] * 20 + ["areia"] * 5)
HELD = {"holds": (TIED, TIED)}


def bent(*logs, **given):
    return flexure(*loaded(*logs, **given))


def check(found, code):
    (one,) = [each for each in found.checks if each.code == code]
    assert one.title("en") != one.title("pt")
    assert redo_problems([one]) == []
    return one


def fixity(*logs, hold, n_kn=0.0, **given):
    group, piling = loaded(*logs, **given)
    return head_fixity(group.size, piling, group.zone, cutoff_m=-1.0, length_m=16.0, hold=hold, held_at_m=0, n_kn=n_kn)


def test_a_pile_with_nothing_sideways_has_nothing_to_say():
    found = bent(SAND, n_kn=900)
    assert not found.moment_knm.any()
    assert (found.checks, found.warnings, found.not_checked, found.critical_kn) == ((), (), (), None)
    assert ultimate_checks(*loaded(SAND, n_kn=900), yield_knm=50) == ()


def test_a_single_pile_gives_matlock_and_reese_and_shows_them():
    found = bent(SAND, h_kn=[(60, 0), (0, 30)])
    assert found.moment_knm.max(axis=1) == approx(1.4 * 0.772 * T * np.array([60, 30]), rel=0.01)
    assert found.shear_kn[:, 0] == approx([84, 42])
    assert found.deflection_mm == approx(2435 * 60 * (0.8 * EI / 5000) ** 0.6 / (0.8 * EI), rel=0.01)
    values = dict(check(found, "pile_sway_stability").values)
    assert (values["matlock_reese_m1d_knm"], values["miche_m1d_knm"]) == approx(
        (0.77 * 84 * T, 0.79 * 84 * T), rel=1e-3
    )


def test_a_short_pile_shows_no_closed_solution():
    assert "matlock_reese_m1d_knm" not in dict(bent(SAND, h_kn=(60, 0), length_m=5.0).values)


def test_rows_fix_the_head_and_the_free_head_still_bounds_the_shaft():
    found, free = bent(SAND, h_kn=(60, 0), holds=(ROWS, ALONE)), bent(SAND, h_kn=(60, 0))
    assert found.moment_knm[0, 0] == approx(1.4 * 0.93 * 60 * T, rel=0.01)
    assert (found.moment_knm >= free.moment_knm - 1e-9).all()
    assert found.deflection_mm == approx(free.deflection_mm * 0.93 / 2.435, rel=0.01)
    assert bent(SAND, h_kn=(0, 60), holds=(ROWS, ALONE)).moment_knm == approx(free.moment_knm)
    assert bent(SAND, h_kn=(60, 0), holds=(ROWS, ROWS), fixed_heads=False).moment_knm == approx(free.moment_knm)


@pytest.mark.parametrize(("spacing_m", "warned"), [(1.5, []), (1.25, ["pile_lateral_close"])])
def test_close_piles_have_a_quarter_of_the_springs(spacing_m, warned):
    found = bent(SAND, h_kn=(60, 0), holds=(Hold(spacing_m, False), ALONE))
    assert found.moment_knm[0, 0] == approx(1.4 * 0.93 * 60 * T * 4**0.2, rel=0.01)
    assert codes(found.warnings) == warned


def test_a_fixed_head_hands_its_moment_to_the_cap():
    assert 0.93 * T < fixity(SAND, hold=ROWS).lever_m < 0.96 * T
    assert fixity(SAND, hold=ROWS).thrust_knm == 0
    pushed = fixity(SOFT, hold=Hold(8.0, True), surcharge_kpa=40.0)
    assert 20 * 6**2 / 8 <= pushed.thrust_knm < 20 * 8**2 / 8
    assert fixity(SOFT, hold=TIED, surcharge_kpa=40.0) == replace(pushed, lever_m=0, thrust_knm=0)


def test_a_head_near_its_buckling_load_hands_over_all_its_second_order():
    # Hetényi's fixed head on constant springs: M = H/(2·α), with α² = β² − N/(4·EI).
    springs, n_kn = ({"top_m": 0, "thickness_m": 30, "k_kpa": 20_000},), 0.35 * 2 * math.sqrt(20_000 * EI)
    alpha = math.sqrt(math.sqrt(20_000 / (4 * EI)) - n_kn / (4 * EI))
    assert fixity(SAND, hold=ROWS, n_kn=n_kn, springs=springs).lever_m == approx(1 / (2 * alpha), rel=0.02)


@pytest.mark.parametrize("hold", [ALONE, ROWS])
@pytest.mark.parametrize("angle_rad", [0.3, 0.785, 1.2])
def test_turning_the_load_changes_nothing(hold, angle_rad):
    def under(x, y):
        given = loaded(SAND, n_kn=800, h_kn=(50 * x, 50 * y), m_knm=(20 * x, 20 * y), holds=(hold, hold))
        return flexure(*given), ultimate_checks(*given, yield_knm=150)[0]

    (turned, turned_limit), (straight, limit) = under(math.cos(angle_rad), math.sin(angle_rad)), under(1, 0)
    assert turned.moment_knm == approx(straight.moment_knm)
    assert (turned.deflection_mm, turned_limit.capacity) == approx((straight.deflection_mm, limit.capacity))


@pytest.mark.parametrize("n_kn", [-500, 0, 700, 4000])
def test_each_combination_sways_under_its_own_axial_load(n_kn):
    """Hetényi's semi-infinite beam under an end force and an axial load."""
    springs = (Springs(top_m=0.0, thickness_m=50.0, k_kpa=2000.0),)
    found = bent(SAND, n_kn=[n_kn, 0], h_kn=[(40, 0), (1, 0)], length_m=24.0, springs=springs)
    beta2, share = math.sqrt(2000 / (3.2 * EI)), max(n_kn, 0) / (3.2 * EI)
    exact_mm = 1000 * 40 * 2 * math.sqrt(beta2 - share) * beta2 / (2000 * (beta2 - 2 * share))
    assert 0.999 * exact_mm <= found.deflection_mm <= 1.01 * exact_mm
    assert found.moment_knm[1].max() == approx(1.4 * 0.3224 / (2000 / (4 * EI)) ** 0.25, rel=0.005)
    assert (found.amplification > 1.01) == (n_kn > 0)


def test_the_worst_log_governs():
    both, alone = bent(SAND, LOOSE, h_kn=(60, 0)), bent(LOOSE, h_kn=(60, 0))
    assert (both.moment_knm.max(), both.deflection_mm) == approx((alone.moment_knm.max(), alone.deflection_mm))
    assert both.deflection_mm > 1.5 * bent(SAND, h_kn=(60, 0)).deflection_mm


def test_sand_is_submerged_unless_the_water_is_known_to_be_lower():
    dry = bent(replace(SAND, water_m=math.inf), h_kn=(60, 0))
    assert dry.moment_knm.max() == approx(1.4 * 0.772 * 60 * (EI / 8000) ** 0.2, rel=0.01)


@pytest.mark.parametrize(("limit_mm", "ok"), [(11.0, True), (10.0, False)])
def test_deflection_has_a_verdict_only_with_a_limit(limit_mm, ok):
    assert check(bent(SAND, h_kn=(60, 0), max_deflection_mm=limit_mm), "pile_deflection").ok is ok
    assert "pile_deflection" not in [each.code for each in bent(SAND, h_kn=(60, 0)).checks]


@pytest.mark.parametrize(("hold", "hinges", "ok"), [(ALONE, 1, False), (ROWS, 2, True)])
def test_broms_halves_the_ultimate_force(hold, hinges, ok):
    (found,) = ultimate_checks(*loaded(SAND, h_kn=[(10, 0), (60, 0)], holds=(hold, TIED)), yield_knm=150)
    c = math.tan(math.radians(45 + (15 + math.sqrt(240)) / 2)) ** 2 * 10 * 0.5
    assert found.capacity == approx((1.5 * hinges * 150 * math.sqrt(1.5 * c)) ** (2 / 3) / 2, rel=0.002)
    assert (found.demand, found.combination, found.ok) == (60, "C1", ok)


def test_a_moment_alone_may_overturn_a_short_pile():
    (found,) = ultimate_checks(*loaded(borehole([4] * 9, "argila"), m_knm=(60, 80), length_m=2.75), yield_knm=10)
    assert (found.demand, found.unit, found.ok) == (100, "kN·m", False)
    assert found.capacity == approx(9 * 40 * 0.5 * 2**2 / 4 / 2, rel=0.002)  # p·g²/4, with g = L − 1.5·D


def test_with_no_log_the_forces_are_those_of_soft_clay_and_nothing_passes():
    given = loaded(h_kn=(20, 0), max_deflection_mm=500.0)
    found = flexure(*given)
    assert found.moment_knm.max() == approx(1.4 * 0.772 * 20 * (EI / 750) ** 0.2, rel=0.01)
    assert (found.checks, found.deflection_mm, ultimate_checks(*given, yield_knm=150)) == ((), None, ())
    assert codes(found.not_checked) == ["pile_lateral_no_logs"]
    assert codes(bent(surcharge_kpa=30.0).not_checked) == ["soil_thrust_no_logs"]


def test_a_log_is_not_extended_below_its_end():
    short = bent(borehole([12] * 2), h_kn=(60, 0))
    assert short.deflection_mm > 1.1 * bent(SAND, h_kn=(60, 0)).deflection_mm
    assert codes(short.not_checked) == ["pile_lateral_below_log"]
    assert dict(bent(borehole([3] * 4, "argila"), surcharge_kpa=30.0).values)["soft_bottom_m"] == 16


def test_a_socket_takes_the_shear_of_stiff_rock():
    rock = Rock(head_depth_m=3.0, cored_m=5.0, ucs_mpa=50.0, weathering="sound", rqd_percent=80.0)
    found = bent(borehole([0, 0], "turfa"), h_kn=(10, 0), length_m=6.0, rock=rock, **HELD)
    at_rock, beta = np.searchsorted(found.depths_m, 2.0), (5e6 / (4 * EI)) ** 0.25
    assert found.moment_knm[0, at_rock] == approx(14 * 2)
    assert found.shear_kn.max() > 0.6 * beta * 14 * 2  # Hetényi: 0.645·β·M under a moment alone
    assert found.not_checked == ()


@pytest.mark.parametrize(
    ("log", "surcharge_kpa", "expected"),
    [(SOFT, None, ["soil_thrust_unknown"]), (SOFT, 0.0, []), (SAND, None, []), (SAND, 40.0, [])],
)
def test_thrust_needs_soft_clay_and_a_surcharge(log, surcharge_kpa, expected):
    found = bent(log, surcharge_kpa=surcharge_kpa)
    assert (codes(found.not_checked), found.moment_knm.max(), found.least_cage_m) == (expected, 0, 0)


def test_thrust_shows_every_method_and_takes_the_largest():
    found = bent(SOFT, surcharge_kpa=40.0, oteo_coefficient=0.8, ratton_coefficient=1.8, **HELD)
    values, le_m = dict(check(found, "pile_soil_thrust").values), (EI / (7 * 200 * 3 / 2.9)) ** 0.25
    assert values["de_beer_knm"] == approx(20 * 6**2 / 8, rel=1e-3)
    assert values["tschebotarioff_knm"] == approx(8 * 6**2 / 12, rel=1e-3)
    assert values["oteo_knm"] == approx(0.8 * 40 * 0.5 * le_m**2, rel=1e-3)
    methods = [values[f"{name}_knm"] for name in ("de_beer", "tschebotarioff", "oteo", "ratton", "thrust_springs")]
    assert found.moment_knm.max() == approx(1.4 * max(methods))
    assert found.moment_knm[0, found.depths_m > 6.5].max() > 50  # which the beam model misses
    assert 7 < found.least_cage_m < 12
    assert codes(found.not_checked) == ["soil_thrust_slope", "soil_thrust_reaction"]
    assert codes(found.warnings) == ["soil_thrust_drags", "soil_thrust_no_slope", "soil_thrust_tied"]


def test_a_chart_reading_governs_when_it_is_the_largest():
    found = bent(SOFT, surcharge_kpa=40.0, oteo_coefficient=3.0, **HELD)
    assert found.moment_knm.max() == approx(1.4 * dict(found.values)["oteo_knm"])


def test_a_method_out_of_its_range_gives_no_figure_and_says_so():
    found = bent(MUD, surcharge_kpa=20.0, diameter_m=0.3, length_m=24.0, **HELD)
    assert not {"tschebotarioff_knm", "oteo_knm", "ratton_knm"} & dict(found.values).keys()
    assert {"soil_thrust_flexible", "soil_thrust_no_chart"} <= set(codes(found.warnings))


def test_a_cap_that_nothing_holds_is_a_cantilever():
    found = bent(SOFT, surcharge_kpa=40.0, holds=(TIED, ALONE))
    # The head carries nothing, so only the negative friction adds a second order: at most all of it, over the sway.
    group, piling = loaded(SOFT, surcharge_kpa=40.0)
    second_knm = 1.4 * piling.bearing(group.plans[0], group.zone).drag_kn * 1.4 * found.deflection_mm / 1000
    assert 0 < np.interp(6, found.depths_m, found.moment_knm[0]) - 1.4 * 20 * 6**2 / 2 < second_knm
    assert "soil_thrust_sways" in codes(found.warnings)
    slab, beams = bent(SOFT, surcharge_kpa=40.0, caps_held=True), bent(SOFT, surcharge_kpa=40.0, **HELD)
    assert slab.moment_knm == approx(beams.moment_knm)
    assert found.deflection_mm > 50
    assert slab.deflection_mm == 0


def test_the_fills_slope_and_the_depth_limit_lower_de_beers_moment():
    sloped = dict(bent(SOFT, surcharge_kpa=36.0, fill_run_m=2.0, **HELD).values)
    assert sloped["de_beer_knm"] == approx(0.5 * 18 * 6**2 / 8, rel=1e-3)
    limited = dict(bent(SOFT, surcharge_kpa=15.0, limit_thrust_depth=True, thrust_head="pinned", **HELD).values)
    assert limited["de_beer_knm"] == approx(7.5 * 3**2 / 2 * (1 - 3 / 12) ** 2, rel=1e-3)  # zd = 15/5


def test_thrust_adds_to_the_force_on_the_head():
    both = bent(SOFT, h_kn=(20, 0), surcharge_kpa=40.0, **HELD)
    parts = bent(SOFT, h_kn=(20, 0), **HELD), bent(SOFT, surcharge_kpa=40.0, **HELD)
    assert both.moment_knm == approx(parts[0].moment_knm + parts[1].moment_knm)


@pytest.mark.parametrize(("length_m", "ok"), [(5.0, False), (6.3, False), (10.0, True)])
def test_a_pushed_pile_must_reach_well_into_firm_ground(length_m, ok):
    assert check(bent(SOFT, surcharge_kpa=40.0, length_m=length_m, **HELD), "pile_soil_thrust").ok is ok


def test_very_soft_clay_makes_a_slender_column():
    found, t_m = bent(MUD, n_kn=800, length_m=22.0, **HELD), (0.8 * EI / 375) ** 0.2
    le_m, nd_kn = math.pi * t_m / math.sqrt(2.8), 1120
    assert found.critical_kn == approx(2.8 * 0.8 * EI / t_m**2, rel=0.02)
    assert check(found, "pile_slenderness").demand == approx(le_m / 0.125, rel=0.01)
    nu = nd_kn / (math.pi / 16 * 30_000 / 2.7)
    assert found.moment_knm.max() == approx(nd_kn * (0.03 + le_m**2 / 10 * 0.01 / (nu + 0.5)), rel=0.01)
    assert found.least_cage_m > 20
    assert bent(SOFT, n_kn=800).critical_kn is None


def test_a_thin_deep_layer_does_not_pull_the_cage_down():
    log = borehole([3] * 5 + [12] * 9 + [2] + [20] * 9, "argila")
    found = bent(log, n_kn=800, length_m=20.0)
    assert found.least_cage_m == approx(dict(found.values)["le_m"])


def test_a_free_length_buckles_as_davisson_and_robinson_say():
    found = bent(borehole([12] * 25, mouth_m=1.0), n_kn=300, cutoff_m=4.0, length_m=20.0)
    assert dict(found.values)["le_m"] == approx(2 * (4 + 1.8 * (0.8 * EI / 5000) ** 0.2), rel=0.02)
    slender = check(found, "pile_slenderness")
    assert (slender.ok, codes([slender.reason])) == (False, ["pile_too_slender"])


def test_a_steel_pile_gets_its_buckling_load_and_no_concrete_rule():
    section = {"type": "steel", "shape": "profile", "area_m2": 0.009, "perimeter_m": 1.0}
    found = bent(MUD, n_kn=500, diameter_m=0.25, length_m=22.0, size=section | {"inertia_m4": 4e-5}, **HELD)
    assert found.critical_kn == approx(2.8 * 8000 / (8000 / 187.5) ** 0.4, rel=0.02)
    assert ([each.code for each in found.checks], found.moment_knm.max()) == (["pile_buckling"], 0)
    assert codes(bent(MUD, diameter_m=0.25, size=section).not_checked) == ["pile_lateral_no_inertia"]


@pytest.mark.parametrize("n_kn", [-100, 300])
def test_a_pile_with_no_support_fails_and_gives_no_deflection(n_kn):
    given = loaded(borehole([0] * 25, "turfa"), n_kn=n_kn, h_kn=(5, 0), max_deflection_mm=10.0)
    found = flexure(*given)
    assert not any(each.ok for each in (*found.checks, *ultimate_checks(*given, yield_knm=100)))
    assert (len(found.checks), found.deflection_mm) == (3, None)


READINGS = st.tuples(st.integers(0, 40), st.sampled_from(["areia", "argila", "turfa", "aterro", "silte argiloso"]))
HOLDS = st.builds(Hold, st.none() | st.floats(0.6, 5), st.booleans())


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    logs=st.lists(st.tuples(st.lists(READINGS, min_size=1, max_size=14), st.floats(-3, 2)), max_size=3),
    holds=st.tuples(HOLDS, HOLDS),
    length_m=st.floats(2, 20),
    cutoff_m=st.floats(-5, 3),
    n_kn=st.floats(-300, 3000),
    surcharge_kpa=st.sampled_from([None, 0.0, 35.0]),
    rock_m=st.none() | st.floats(0, 15),
)
def test_any_ground_gives_finite_forces_that_hold_the_head_or_a_failed_check(logs, rock_m, **drawn):
    holes = [borehole(*zip(*rows, strict=True), name=f"S{k}", mouth_m=z) for k, (rows, z) in enumerate(logs)]
    rock = rock_m and Rock(head_depth_m=rock_m, cored_m=5.0, ucs_mpa=20.0, weathering="sound", rqd_percent=50.0)
    given = loaded(*holes, h_kn=(30, 40), m_knm=(6, 8), rock=rock or None, ratton_coefficient=1.5, **drawn)
    found = flexure(*given)
    checks = (*found.checks, *ultimate_checks(*given, yield_knm=120))
    figures = [x for each in checks for x in (each.demand, each.capacity, *dict(each.values).values())]
    assert np.isfinite([*figures, *found.moment_knm.flat, *found.shear_kn.flat]).all()
    assert 0 <= found.least_cage_m <= drawn["length_m"] + 1e-6
    if all(each.ok for each in found.checks):
        assert found.shear_kn[0, 0] > 69.99
        assert found.moment_knm[0, 0] > 13.99
