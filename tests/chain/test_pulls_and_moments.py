"""A pull or a moment followed by statics, from the starters through caps and straps, to the bars as they are placed."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bim_fundacoes import design, verify
from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.lateral_settings import Lateral
from bim_fundacoes.model.site import Load
from tests.support.buildable import bar_faults, bar_points
from tests.support.ground import borehole
from tests.support.plans import beam, cap, checks, failed, geometry, square
from tests.support.sites import column, logged

FYD = 50 / 1.15  # kN/cm²
LB = 33.36  # diameters, in C30 and good bond
SAND = borehole([min(5 + 1.5 * z, 40) for z in range(28)])
UNTIED = Beams(tie_caps=False)


def bars(element, role):
    return [bar for bar in element.bars if bar.role == role]


def row(loads, *, diameter_m=0.6, edge_m=0.5, height_m=1.0, size=(0.4, 0.8)):
    place = logged([column("P1", 0, 0, 0, size, loads=loads)], SAND, beams=UNTIED)
    piles = [(-0.9, 0), (0.9, 0)]
    return verify(place, geometry(cap("B1", ["P1"], piles, height_m, diameter_m=diameter_m, edge_m=edge_m)))


@pytest.mark.parametrize("n_kn", [-1, 1, 80])
def test_the_starters_of_a_shed_take_its_moment_whether_or_not_it_is_lifted(n_kn):
    place = logged([column("P1", 0, 0, 0, (0.6, 0.3), loads=[Load("W", n_kn, my_knm=200)])], SAND)
    (block,) = verify(place, geometry(cap("B1", ["P1"], square(0, 0), 1.0))).caps
    tops = np.concatenate([bar_points(bar)[:, -1] for bar in bars(block, "starter") if bar.diameter_mm == 16])
    # About the compressed face, with every bar yielding.
    assert (0.3 - tops[:, 0]).sum() * bar_area_cm2(16) * FYD + 1.4 * n_kn * 0.3 >= 1.4 * 200
    assert tops[:, 2].min() >= 2 * LB * 0.016


@pytest.mark.parametrize("pull_kn", [500, 800, 1100, 1400, 1800])
def test_top_bars_anchor_beyond_a_pulled_pile(pull_kn):
    result = row([Load("W", -pull_kn)], diameter_m=0.4, edge_m=0.4, height_m=1.3, size=(0.7, 0.5))
    top = bars(result.caps[0], "top")
    (bar_mm,), count = {bar.diameter_mm for bar in top}, sum(bar.count for bar in top)
    tie_kn = 1.4 * (pull_kn - 25 * result.caps[0].quantities.concrete_m3) / 2 * (0.9 - 0.7 / 4) / 1.2
    needed_m = 0.7 * LB / 0.7 * bar_mm / 1000 * tie_kn / (count * bar_area_cm2(bar_mm) * FYD)
    room_m = min(bar_points(bar)[..., 0].max(axis=1).min() for bar in top) + bar_mm / 2000 - (0.9 - 0.886 * 0.4 / 2)
    assert (needed_m <= room_m) != ("cap_top_anchorage" in failed(result))
    assert checks(result, "cap_top_anchorage")[0].capacity == pytest.approx(room_m, abs=0.01)


def test_an_untied_row_takes_a_moment_across_it_in_torsion():
    # Half of it goes to each pile. The hollow section of a 1 m square encloses 0.75 m by 0.75 m.
    plain, twisted = row([Load("W", 2200)]), row([Load("W", 2200, mx_knm=600)])
    assert checks(plain, "cap_torsion") == []
    assert checks(twisted, "cap_torsion")[0].demand == pytest.approx(1.4 * 300)
    leg_cm2_m = 1.4 * 300 / (2 * 0.75**2) / FYD
    for role in ("stirrup", "skin"):
        assert all(bar_area_cm2(x.diameter_mm) / x.spacing_m >= leg_cm2_m for x in bars(twisted.caps[0], role))
    more_cm2 = checks(twisted, "cap_tie")[0].demand - checks(plain, "cap_tie")[0].demand
    assert more_cm2 >= 0.75 * leg_cm2_m
    assert "cap_torsion" in failed(row([Load("W", 2200, mx_knm=1400)]))


def strapped(head_kn, far_kn, height_m=1.0):
    """The piles are 1 m in from the head's column, and the far column 5 m beyond them."""
    loads = [Load("G", 100), Load("W", head_kn)]
    columns = [
        column("P1", 0, 0, 0, (0.5, 0.5), loads=loads),
        column("P2", 6, 0, 0, loads=[Load("G", far_kn), Load("W", far_kn)]),
    ]
    caps = cap("B1", [], square(1, 0), 1.6), cap("B2", ["P2"], square(6, 0), 1.6)
    strap = beam("VE1", ["B1", "B2"], (0, 0), (6, 0), 0.7, height_m, carries=["P1"], behind_m=0.25)
    return verify(logged(columns, SAND), geometry(*caps, beams=[strap]))


def legs_kn(strap, low_m, high_m):
    stirrups = [(bar, place) for bar in bars(strap, "stirrup") for place in bar.places if low_m <= place.x_m <= high_m]
    return sum(2 * bar_area_cm2(bar.diameter_mm) * FYD for bar, _ in stirrups)


def test_stirrups_hold_down_a_strap_whose_column_is_lifted():
    result = strapped(-900, 1000)
    (strap,) = result.beams
    assert legs_kn(strap, 0.45, 1.55) >= 1.4 * 900 * 6 / 5
    for bar in bars(strap, "bottom"):  # the tie of the overhang: it anchors behind the column's inner face
        line = bar_points(bar)[0]
        steps_m = np.linalg.norm(np.diff(line[line[:, 0] < 0.25], axis=0), axis=1)
        assert steps_m.sum() + 0.25 - line[line[:, 0] < 0.25][-1, 0] >= LB * bar.diameter_mm / 1000
        assert line[0, 2] > -0.2
    assert list(bar_faults(result)) == []


def test_a_cap_that_a_shallow_strap_lifts_has_only_the_straps_depth_for_a_lever():
    def steel_cm2(height_m):
        return [each.demand for each in checks(strapped(-900, 1000, height_m), "cap_top_tie", "B1")]

    shallow = steel_cm2(0.75)
    assert len(shallow) == 2
    assert shallow == pytest.approx([2 * each for each in steel_cm2(1.5)], rel=0.05)


def test_a_column_too_light_to_hold_a_straps_far_end_down_leaves_that_to_stirrups():
    assert legs_kn(strapped(1500, 40).beams[0], 4.75, 6) >= 1.4 * 1500 / 5 - 40
    assert legs_kn(strapped(1500, 1000).beams[0], 4.75, 6) == 0


def test_the_hold_against_soil_thrust_tips_a_cap_by_its_height():
    # Each pile's head reaction acts at the underside, and the slab that takes it at the top.
    log = borehole([3] * 9 + [25] * 18, ["argila"] * 9 + ["areia"] * 18)
    place = logged([column("P1", 0, 0, 2000)], log, soil={"surcharge_kpa": 20}, lateral=Lateral(caps_held=True))

    def swing_kn(top_m):
        block, piles = cap("B1", ["P1"], square(0, 0), 1.0)
        raised = replace(place, columns=(replace(place.columns[0], base_m=top_m),))
        result = verify(raised, geometry((replace(block, top_m=top_m, height_m=1 + top_m), piles)))
        head_kn = dict(checks(result, "pile_soil_thrust")[0].values)["thrust_head_kn"]
        return (result.piles[0].max_load_kn - result.piles[0].min_load_kn) / 2, head_kn

    (low_kn, head_kn), (high_kn, _) = swing_kn(0.0), swing_kn(1.0)
    assert head_kn >= 5 / 8 * 20 * 0.5 * 9  # a propped cantilever, at the least
    assert high_kn - low_kn == pytest.approx(4 * head_kn * 1.0 * 0.75 * math.sqrt(2) / 2.25, rel=0.03)


def test_caps_above_the_ground_sway_although_they_are_tied_to_one_another():
    columns = [column(f"P{i}{j}", 5 * i, 5 * j, 500, base_m=6.0) for i in (0, 1) for j in (0, 1)]
    held = design(logged(columns, SAND, lateral=Lateral(caps_held=True)))
    assert (held.status, len(held.piles), len(held.beams)) == ("ok", 4, 4)
    swaying = verify(logged(columns, SAND), held.geometry)
    assert dict(checks(swaying, "pile_slenderness")[0].values)["le_m"] > 2 * held.piles[0].cutoff_m
    assert "pile_slenderness" in failed(swaying)
    assert design(swaying.site).status == "ok"
