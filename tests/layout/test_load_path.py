"""Reactions and beam forces against statics done by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout import load_path as paths
from bim_fundacoes.layout.cases import concurrent
from bim_fundacoes.layout.head_loads import head_loads
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.lateral_settings import Lateral
from bim_fundacoes.model.site import Load
from tests.support.ground import borehole
from tests.support.plans import beam, cap, geometry, square
from tests.support.sites import column, logged, site


def extremes(path, name):
    loads = head_loads(path.caps[name])
    return list(zip(loads.least_kn.min(axis=0).round(1), loads.largest_kn.max(axis=0).round(1), strict=True))


def load_path(place, drawn, *, design):
    return paths.load_path(Piling(place), drawn, design=design)


def test_moments_shears_and_weight_reach_the_right_piles():
    # Sx = 300 + 50·1.05 = 352.5 and Sy = -150, over Σx² = 2.25. The cap weighs 171.9 kN, more than 5 % of the load.
    one = site([column("P1", 10, 20, 0, loads=[Load("W", 2000, mx_knm=150, my_knm=300, hx_kn=50)])])
    path = load_path(one, geometry(cap("B1", ["P1"], square(10, 20), 1.1)), design=False)
    # Those are the loads on pinned heads. Fixed ones can only add on the +x side and take off the other.
    assert [bounds[k % 2 == 0] for k, bounds in enumerate(extremes(path, "B1"))] == [475.5, 710.5, 375.5, 610.5]


def test_five_per_cent_and_backfill_count_only_where_they_harm():
    drawn = geometry(cap("B1", ["P1"], square(0, 0), 1.0))  # 156.25 kN
    assert extremes(load_path(site([column("P1", 0, 0, 4000)]), drawn, design=False), "B1")[0] == (1039.1, 1050.0)
    buried = site([column("P1", 0, 0, 4000)], caps=Caps(soil_cover_m=2.0))  # and 225 kN of soil
    assert extremes(load_path(buried, drawn, design=False), "B1")[0] == (1039.1, 1095.3)
    assert extremes(load_path(buried, drawn, design=True), "B1")[0] == (1039.1, 1533.4)


def test_water_lightens_a_cap_only_where_that_harms():
    # 0.6 m of a cap of 6.25 m² lie below the water.
    place = logged([column("P1", 0, 0, 1000)], replace(borehole([15] * 25), water_m=0.4))
    path = load_path(place, geometry(cap("B1", ["P1"], square(0, 0), 1.0)), design=False)
    assert extremes(path, "B1")[0] == pytest.approx(((1156.25 - 37.5) / 4, 1156.25 / 4), abs=0.06)


def strapped(inner_kn=2000, loads=None):
    """1000 kN at the tip, piles 1 m in, and the inner column 5 m beyond them."""
    columns = [column("P1", 0, 0, 1000, (0.2, 0.3), loads=loads), column("P2", 6, 0, inner_kn)]
    caps = cap("B1", [], square(1, 0), 1.2), cap("B2", ["P2"], square(6, 0), 1.2)
    return site(columns), geometry(*caps, beams=[beam("VE1", ["B1", "B2"], (0, 0), (6, 0), 0.4, 1.0, carries=["P1"])])


def test_a_strap_loads_the_divisa_and_relieves_the_inner_cap_by_half():
    # ΔP = 200 kN. Each cap weighs 187.5 kN, and the 2.5 m of beam between them 25 kN, shared equally.
    path = load_path(*strapped(), design=False)
    assert extremes(path, "B1")[0] == pytest.approx(((1200 + 187.5) / 4, (1200 + 187.5 + 12.5) / 4), abs=0.06)
    assert extremes(path, "B2")[0] == pytest.approx(((1800 + 187.5) / 4, (1900 + 187.5 + 12.5) / 4), abs=0.06)


def test_the_factored_relief_pulls_on_the_unfactored_inner_load():
    path = load_path(*strapped(inner_kn=50), design=True)
    assert extremes(path, "B2")[0][0] == pytest.approx((50 + 187.5 - 1.4 * 200) / 4, abs=0.06)


def test_a_strap_takes_the_moment_that_tips_its_column_towards_the_divisa():
    # -My presses the -x side. q = 1.4·10 kN/m over the 1 m overhang adds 7 kN·m.
    path = load_path(*strapped(loads=[Load("W", 1000, mx_knm=80, my_knm=-100)]), design=True)
    loaded = path.beams["VE1"].loaded()
    assert loaded.hogging.value == pytest.approx(1.4 * 1100 + 7)
    assert loaded.shear.value == pytest.approx((1.4 * 1100 + 7) / 5 + 14 * 5 / 2)
    assert (loaded.heads[0].shear.value, loaded.heads[0].torsion.value) == pytest.approx((1414, 112))
    highs = [high for _, high in extremes(path, "B1")]
    assert highs[0] - highs[2] == pytest.approx(2 * 112 * 0.75 / 2.25, abs=0.11)  # +Mx presses the -y piles


def test_a_tie_takes_the_moment_across_a_row_and_the_execution_eccentricity():
    columns = [column("P1", 0, 0, 0, loads=[Load("W", 1000, my_knm=60)]), column("P2", 5, 0, 2000)]
    row = cap("B1", ["P1"], [(0, -0.75), (0, 0.75)], 1.0, angle_rad=math.pi / 2)
    drawn = geometry(
        row, cap("B2", ["P2"], square(5, 0), 1.0), beams=[beam("VB1", ["B1", "B2"], (0, 0), (5, 0), 0.2, 0.5)]
    )
    path = load_path(site(columns), drawn, design=False)
    # N = 1000 + 62.5 (cap) + 4.67 (beam) + Mc/5, and Mc = 60 + 0.05·N.
    moment_knm = (60 + 0.05 * 1067.17) / (1 - 0.05 / 5)
    assert path.beams["VB1"].end_moments[0].value == pytest.approx(moment_knm, abs=0.02)
    assert extremes(path, "B1")[0][1] == pytest.approx((1067.17 + moment_knm / 5) / 2, abs=0.06)
    assert extremes(path, "B2")[0][1] == pytest.approx((2000 + 156.25 + 3.45 + moment_knm / 5) / 4, abs=0.06)
    assert path.restraints == {"B1": pytest.approx(1.0)}
    assert load_path(site(columns), replace(drawn, beams=()), design=False).restraints == {"B1": 0.0}


def test_cases_of_one_name_act_together_and_others_in_every_pair():
    wind = [Load("A", 100), Load("B", 200)]
    same = [column("P1", 0, 0, 0, loads=wind), column("P2", 1, 0, 0, loads=wind[::-1])]
    assert concurrent(same, design=False).forces[..., 0].tolist() == [[100, 100], [200, 200]]
    mixed = concurrent([same[0], column("P3", 1, 0, 0, loads=[Load("C", 10), Load("D", 20)])], design=False)
    assert mixed.names == ("A & C", "A & D", "B & C", "B & D")
    assert mixed.forces[..., 0].sum(axis=1).tolist() == [110, 120, 210, 220]


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.floats(-1, 1), min_size=18, max_size=18), st.floats(0, math.tau))
def test_the_piles_of_any_cap_balance_its_columns(noise, angle_rad):
    piles = np.array([*square(0, 0, 2.5), (0, 0)]) + 0.3 * np.reshape(noise[:10], (5, 2))
    loads = [Load("W", 1500 + 500 * a, 100 * b, 100 * c, 20 * d, 20 * a) for a, b, c, d in (noise[10:14], noise[14:])]
    columns = [column("P1", -0.7, 0.2, 0, loads=loads[:1]), column("P2", 0.6, -0.1, 0, loads=loads[1:])]
    plan, own = cap("B", ["P1", "P2"], piles.tolist(), 1.55, angle_rad=angle_rad)
    place = site(columns, lateral=Lateral(fixed_heads=False))
    loaded = load_path(place, geometry((plan, own)), design=True).caps["B"].loaded(place.settings)
    centre = np.mean(plan.outline_m, axis=0)
    for reactions, weight_kn, case in zip(loaded.reactions_kn, loaded.weight_kn, loaded.cases, strict=True):
        expected = weight_kn * np.array([1, *centre])
        for each, load in zip(columns, loads, strict=True):
            moments = (0, load.my_knm + 1.5 * load.hx_kn, 1.5 * load.hy_kn - load.mx_knm)
            expected += float(case[:3]) * (load.n_kn * np.array([1, each.x_m, each.y_m]) + moments)
        assert [reactions.sum(), *(reactions @ piles)] == pytest.approx(expected, abs=0.1)


def test_a_horizontal_force_off_the_centroid_twists_the_group():
    # Mz = 1·100 kN·m over Σr² = 4.5: each pile takes 16.7 kN more along each axis.
    place = site([column("P1", 1, 0, 0, loads=[Load("W", 1000, hy_kn=100)])])
    loads = head_loads(load_path(place, geometry(cap("B1", ["P1"], square(0, 0), 1.1)), design=False).caps["B1"])
    assert loads.shear_kn[0] == pytest.approx([16.667, 41.667], abs=1e-3)
    assert not loads.moment_knm.any()


def test_a_strap_levers_a_force_across_it_onto_both_its_caps():
    path = load_path(*strapped(loads=[Load("W", 1000, hx_kn=40, hy_kn=100)]), design=False)
    assert head_loads(path.caps["B1"]).shear_kn[0] == pytest.approx([10, 30])
    assert head_loads(path.caps["B2"]).shear_kn[0] == pytest.approx([0, 5])


def test_the_piles_of_an_untied_row_share_the_moment_across_it():
    place = site([column("P1", 0, 0, 0, loads=[Load("W", 1000, mx_knm=60, my_knm=200)])])
    row = load_path(place, geometry(cap("B1", ["P1"], [(-0.75, 0), (0.75, 0)], 1.0)), design=False).caps["B1"]
    assert head_loads(row).moment_knm[0] == pytest.approx([0, (60 + 0.05 * 1062.5) / 2], abs=1e-3)
    assert [(hold.spacing_m, hold.tied) for hold in row.holding.holds] == [(1.5, False), (None, False)]


def test_fixed_heads_add_their_moment_to_the_push_and_pull():
    # Matlock & Reese: M = 0.93·H·T. Dense dry sand has nh = 20 MN/m³, and a quarter of it at 3 D.
    log = replace(borehole([25] * 25), water_m=math.inf)
    place = logged([column("P1", 0, 0, 0, loads=[Load("W", 2000, hx_kn=200)])], log)
    loads = extremes(load_path(place, geometry(cap("B1", ["P1"], square(0, 0), 1.05)), design=False), "B1")
    t_m = (26.8e6 * math.pi * 0.5**4 / 64 / 5000) ** 0.2
    pinned_kn = (2000 + 164.06) / 4 + 200 * 1.0 * 0.75 / 2.25
    assert loads[1][0] == pytest.approx(pinned_kn, abs=0.1)
    assert loads[1][1] - pinned_kn == pytest.approx(0.93 * 200 * t_m * 0.75 / 2.25, rel=0.05)


def test_soil_thrust_tips_a_group_from_whichever_side_is_worst():
    # A corner pile is worst off with the thrust along its diagonal: 4·M·(0.75·√2)/2.25, either way.
    log = borehole([3] * 7 + [25] * 18, ["argila"] * 7 + ["areia"] * 18)
    place = logged([column("P1", 0, 0, 2000)], log, soil={"surcharge_kpa": 20})
    loads = load_path(place, geometry(cap("B1", ["P1"], square(0, 0), 1.0)), design=False).caps["B1"]
    swing_kn = np.abs(loads.thrust_knm).max() * 0.75 * math.sqrt(2) / 2.25
    assert np.abs(loads.thrust_knm).max() > 4 * 20 * 0.5 * 7**2 / 8  # a propped cantilever, at the least
    assert np.ptp(loads.envelope(loads.group.influence), axis=0)[0] == pytest.approx([2 * swing_kn] * 4)
    reactions_kn = loads.loaded(place.settings).reactions_kn
    assert swing_kn <= reactions_kn.max() - 2156.25 / 4 < 1.09 * swing_kn
