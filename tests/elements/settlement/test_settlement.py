"""`settle` by its default method: caps that act on one another, the limits and the springs."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.settlement.site import Settled, settle
from bim_fundacoes.methods.settlement.aoki_lopes import Group
from bim_fundacoes.methods.settlement.layers import Layer, Strata
from bim_fundacoes.methods.settlement.transfer import Transfer
from tests.support.ground import borehole, codes
from tests.support.mindlin import summed_mm
from tests.support.settling import AXIAL_KN, FOUR, ROW, SAND, Block, check, mm, said, settled, standing, uniform, values

FRICTION_KN = 35 * math.pi * 0.5 * 12
TOWER = Block("A", load_kn=2400.0, piles_m=FOUR)
PODIUM = Block("B", 4.0, 3.0, load_kn=200.0, length_m=8.0)


def by_hand(block):
    """The block in SAND, over a base at 30 m."""
    top_m, tip_m = -block.cutoff_m, block.length_m - block.cutoff_m
    pile = Transfer(
        diameter_m=0.5,
        base_diameter_m=0.5,
        top_m=top_m,
        tip_m=tip_m,
        axial_kn=AXIAL_KN,
        load_kn=block.load_kn / len(block.piles_m),
        shaft=((top_m, tip_m, 35 * math.pi * 0.5 * block.length_m),),
    )
    return Group(pile, np.add(block.piles_m, (block.x_m, block.y_m)), Strata.of([Layer(to_m=30, e_mpa=27, nu=0.3)]))


@pytest.mark.parametrize("load_kn", [500.0, 900.0])
def test_one_pile_shortens_and_its_tip_moves_with_the_ground(load_kn):
    block = Block("A", load_kn=load_kn)
    found, tip_kn = settled(block), max(load_kn - FRICTION_KN, 0)
    shortening_mm = 1000 * (load_kn + tip_kn) / 2 * 12 / AXIAL_KN
    group = by_hand(block)
    assert mm(found) == pytest.approx(shortening_mm + summed_mm(group, [group]), rel=0.002)
    shown = values(found)
    assert (shown["friction_kn"], shown["tip_load_kn"]) == pytest.approx((FRICTION_KN, tip_kn), abs=0.01)
    assert shown["shortening_mm"] == pytest.approx(shortening_mm)
    assert [each.code for each in found.checks] == ["cap_settlement"]
    assert codes(found.not_checked) == ["settlement_immediate_only"]


def test_each_cap_adds_to_the_others_what_a_sum_over_their_piles_gives():
    found = settled(TOWER, PODIUM)
    for block, other in [(TOWER, PODIUM), (PODIUM, TOWER)]:
        own = found.by_cap[block.name]
        assert own.alone_mm == mm(settled(block), block.name)
        assert own.settlement_mm - own.alone_mm == pytest.approx(summed_mm(by_hand(block), [by_hand(other)]), rel=0.003)
        shown = values(found, block.name)
        parts_mm = shown["shortening_mm"] + shown["soil_mm"] + shown["neighbours_mm"]
        assert parts_mm == pytest.approx(own.settlement_mm, abs=1e-4)


def test_a_grid_of_equal_caps_settles_as_a_dish():
    found = settled(*(Block(f"{i}{j}", 5.0 * i, 5.0 * j, 2000.0, FOUR) for i in range(3) for j in range(3)))
    assert mm(found, "11") > mm(found, "01") > mm(found, "00") > found.by_cap["00"].alone_mm
    assert [mm(found, name) for name in ("02", "20", "22")] == pytest.approx([mm(found, "00")] * 3, abs=2e-4)


def test_a_cap_of_unlike_piles_settles_by_their_mean():
    short, long = Block("A", -1.0, load_kn=400.0, length_m=9.0), Block("B", 1.0, load_kn=400.0)
    (first, second), piling = standing([short, long])
    both = replace(first, piles=first.piles + second.piles, load_kn=800.0)
    apart = settled(short, long)
    assert mm(settle([both], piling)) == pytest.approx((mm(apart, "A") + mm(apart, "B")) / 2, rel=0.002)


def test_piles_designed_from_the_logs_settle_as_given_ones_do():
    block = Block("A", load_kn=300.0)
    assert values(settled(block, given=False))["soil_mm"] == pytest.approx(values(settled(block))["soil_mm"])


def test_a_site_with_no_caps_has_nothing_to_report():
    assert settle([], standing([TOWER])[1]) == Settled({})


@pytest.mark.parametrize("blocks", [(TOWER, PODIUM), (PODIUM, TOWER)])
def test_a_distortion_belongs_to_the_cap_that_settles_more(blocks):
    found = settled(*blocks)
    (distortion,) = [each for each in found.checks if each.code == "cap_distortion"]
    assert distortion.element == "A"
    assert distortion.demand == pytest.approx((mm(found, "A") - mm(found, "B")) / 5)
    assert (distortion.capacity, distortion.unit) == (pytest.approx(1000 / 300), "mm/m")


def test_distortion_is_measured_between_the_columns_and_not_the_piles():
    (tower, podium), piling = standing([TOWER, PODIUM])
    found = settle([tower, replace(podium, at_m=(8.0, 6.0))], piling)
    assert dict(check(found, "cap_distortion").values)["distance_m"] == 10


@pytest.mark.parametrize(
    ("warn", "most", "warned", "ok"), [(1.01, 2, False, True), (0.99, 1.01, True, True), (0.5, 0.99, True, False)]
)
def test_each_limit_warns_and_then_fails(warn, most, warned, ok):
    plain = settled(TOWER, PODIUM)
    total_mm, inverse = mm(plain), 1000 / check(plain, "cap_distortion").demand
    deep = settled(TOWER, PODIUM, warn_total_mm=warn * total_mm, max_total_mm=most * total_mm)
    uneven = settled(TOWER, PODIUM, warn_distortion_inverse=inverse / warn, max_distortion_inverse=inverse / most)
    for found, code, warning in [
        (deep, "cap_settlement", "settlement_large"),
        (uneven, "cap_distortion", "settlement_uneven"),
    ]:
        assert (warning in codes(found.warnings)) == warned
        assert [(each.code, each.element) for each in found.checks if not each.ok] == [(code, "A")] * (not ok)
        assert (check(found, code).reason is None) == ok


def test_the_default_limits_fail_a_tower_on_soft_ground():
    found = settled(TOWER, PODIUM, layers=uniform(1.5))
    assert {(each.code, each.element) for each in found.checks if not each.ok} >= {
        ("cap_settlement", "A"),
        ("cap_distortion", "A"),
    }
    assert "more than 25 mm" in said(found.warnings, "settlement_large")
    assert "over 1/500: 1" in said(found.warnings, "settlement_uneven")


def test_longer_piles_lessen_both_the_settlement_and_the_distortion():
    runs = [settled(replace(TOWER, length_m=length_m), PODIUM) for length_m in (9.0, 11.0, 13.0, 15.0)]
    for code in ("cap_settlement", "cap_distortion"):
        assert np.all(np.diff([check(found, code).demand for found in runs]) < 0)


def test_springs_return_the_load_and_rock_about_the_caps_own_axes():
    found = settled(replace(TOWER, angle_rad=0.6), Block("B", 6.0, load_kn=900.0, piles_m=ROW, angle_rad=2.0))
    four, row = found.by_cap["A"], found.by_cap["B"]
    assert four.kz_kn_m * four.settlement_mm / 1000 == pytest.approx(2400)
    assert (four.krx_knm_rad, four.kry_knm_rad) == pytest.approx((four.kz_kn_m * 1.0**2, four.kz_kn_m * 0.75**2))
    assert (row.krx_knm_rad, row.kry_knm_rad) == pytest.approx((0, row.kz_kn_m * 0.75**2))
    assert (four.method, four.combination, four.load_kn) == ("aoki_lopes", "G", 2400)


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.floats(0, 2 * math.pi), st.floats(-7e6, 7e6), st.floats(-7e6, 7e6), st.sampled_from([1, -1]))
def test_moving_turning_or_mirroring_the_site_changes_nothing(angle_rad, dx_m, dy_m, hand):
    blocks = [TOWER, PODIUM, Block("C", -6.0, 9.0, 1400.0, ROW, 15.0, angle_rad=0.4), Block("D", 14.0, -2.0)]
    site = {"logs": (SAND, borehole(range(5, 30), name="SP2")), "soil": {"rigid_base_m": None}}
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    moved = [
        replace(
            each,
            x_m=dx_m + each.x_m * cos - hand * each.y_m * sin,
            y_m=dy_m + each.x_m * sin + hand * each.y_m * cos,
            angle_rad=angle_rad + hand * each.angle_rad,
        )
        for each in reversed(blocks)
    ]
    here, there = settled(*blocks, **site), settled(*moved, **site)
    assert {(c.code, c.element): c.demand for c in there.checks} == pytest.approx(
        {(c.code, c.element): c.demand for c in here.checks}, abs=2e-4
    )
    assert there.by_cap["C"].kry_knm_rad == pytest.approx(here.by_cap["C"].kry_knm_rad, rel=1e-4)
    assert set(there.warnings) == set(here.warnings)


@pytest.mark.parametrize(
    ("changes", "why", "loads_the_others"),
    [
        ({"load_kn": -100.0}, "not in compression", False),
        ({"load_kn": 0.0}, "not in compression", False),
        ({"load_kn": 2000.1}, "more than their allowable load", True),
    ],
)
def test_a_cap_outside_the_methods_is_not_checked_and_the_rest_are(changes, why, loads_the_others):
    found = settled(TOWER, replace(PODIUM, **changes))
    assert list(found.by_cap) == ["A"]
    assert [each.element for each in found.checks] == ["A"]
    text = said(found.not_checked, "settlement_not_computed")
    assert "of B (1 in all)" in text
    assert why in text
    assert (mm(found) > found.by_cap["A"].alone_mm) == loads_the_others
