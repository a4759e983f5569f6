"""The ground that `settle` reads: its base, rock, the choice of log, regions, levels and soft clay."""

import math
from dataclasses import replace

import pytest

from bim_fundacoes.elements.settlement import logs as settlement_logs
from bim_fundacoes.model.soil_settings import Region, Rock
from tests.support.ground import borehole, codes
from tests.support.settling import AREA_M2, AXIAL_KN, FOUR, SAND, Block, check, mm, said, settled, uniform, values

PILE = Block("A")
DENSE = borehole([30] * 30, name="SP2")
NO_BASE = {"rigid_base_m": None}
ROCK = Rock(head_depth_m=11.0, cored_m=6.0, ucs_mpa=60.0, weathering="sound", rqd_percent=90.0)


def soft_between(from_m, to_m, name="SP1"):
    soft = [from_m <= depth < to_m for depth in range(1, 31)]
    log = borehole([2 if each else 10 for each in soft], ["argila" if each else "areia" for each in soft], name=name)
    return replace(log, water_m=1.0)


@pytest.mark.parametrize(
    ("blocks", "below_tip_m"),
    [
        ([PILE], 5 * 0.5),
        ([replace(PILE, piles_m=FOUR)], 2 * 2.0),
        ([PILE, Block("B", 60.0), Block("C", 0.0, 20.0), Block("D", 60.0, 20.0)], 20.0),
    ],
)
def test_the_end_of_a_log_is_not_a_rigid_base(blocks, below_tip_m):
    found = settled(*blocks, logs=[borehole([10] * 14)], soil=NO_BASE)
    assert values(found)["base_depth_m"] == 13 + below_tip_m
    assert mm(found) == mm(settled(*blocks, soil={"rigid_base_m": 13 + below_tip_m}))
    assert f"from 15.0 to {13 + below_tip_m:.1f} m" in said(found.warnings, "settlement_extended")


def test_a_log_deeper_than_the_extension_counts_whole():
    found = settled(PILE, soil=NO_BASE)
    assert values(found)["base_depth_m"] == 31
    assert "settlement_extended" not in codes(found.warnings)


def test_the_engineers_layers_replace_the_moduli_of_the_logs():
    from_logs_mm = values(settled(PILE))["soil_mm"]
    found = settled(PILE, layers=uniform(54))
    assert values(found)["soil_mm"] == pytest.approx(from_logs_mm / 2)
    assert "settlement.layers" in said(found.warnings, "settlement_extended_to_base")


@pytest.mark.parametrize(
    ("site", "why"),
    [
        ({"logs": ()}, "There is no borehole"),
        ({"logs": (), "layers": uniform(30)}, "There is no borehole"),
        ({"logs": [borehole([10] * 11)]}, "Drill deeper"),
        ({"soil": {"rigid_base_m": 13.0}}, "no layer lies below them"),
    ],
)
def test_given_piles_in_unknown_ground_are_not_checked(site, why):
    found = settled(PILE, Block("B", 5.0), **site)
    assert (found.by_cap, found.checks) == ({}, ())
    assert why in said(found.not_checked, "settlement_not_computed")
    assert "A, B (2 in all)" in said(found.not_checked, "settlement_not_computed")


def test_a_pile_below_the_logs_still_loads_its_neighbours():
    found = settled(PILE, Block("B", 3.0, length_m=20.0), logs=[borehole([10] * 16)])
    assert list(found.by_cap) == ["A"]
    assert mm(found) > found.by_cap["A"].alone_mm


def test_a_given_load_that_the_logs_call_a_failure_is_warned_of():
    # Ultimate by Aoki-Velloso: 660 kN of friction and at most 982 kN at the tip.
    assert "settlement_past_ultimate" in codes(settled(replace(PILE, load_kn=1900.0)).warnings)
    assert "settlement_past_ultimate" not in codes(settled(PILE).warnings)


@pytest.mark.parametrize("method", ["aoki_lopes", "equivalent_raft"])
@pytest.mark.parametrize("logs", [(), [borehole([10] * 10)]])
def test_a_pile_in_rock_shortens_to_the_middle_of_its_socket(logs, method):
    site = {"pile_type": "root", "size": {"socket_diameter_m": 0.4}, "soil": {"rock": ROCK}}
    found = settled(PILE, logs=logs, method=method, **site)
    assert mm(found) == pytest.approx(1000 * 500 / 25e6 * (10 / AREA_M2 + 1 / (math.pi * 0.2**2)), abs=1e-4)
    assert found.by_cap["A"].kz_kn_m == pytest.approx(500_000 / mm(found))
    assert not found.not_checked


@pytest.mark.parametrize(("changes", "base_m"), [({}, 20), ({"cored_m": 2.9}, 30), ({"rqd_percent": 24.0}, 30)])
def test_only_proved_rock_below_the_tips_is_a_base(changes, base_m):
    rock = ROCK.model_copy(update={"head_depth_m": 20.0} | changes)
    assert mm(settled(PILE, soil={"rock": rock})) == mm(settled(PILE, soil={"rigid_base_m": float(base_m)}))


def test_a_cap_in_soil_is_distorted_against_one_on_rock():
    regions = (Region(name="hill", boreholes=("SP1",), columns=("B",), rock=ROCK),)
    site = {"pile_type": "root", "size": {"socket_diameter_m": 0.4}}
    found = settled(PILE, Block("B", 4.0), soil={"regions": regions}, **site)
    assert mm(found) == mm(settled(PILE, **site))
    assert found.by_cap["B"].method == "rock_shortening"
    assert check(found, "cap_distortion").demand == pytest.approx((mm(found) - mm(found, "B")) / 4, abs=1e-6)


@pytest.mark.parametrize("logs", [(SAND, DENSE), (DENSE, SAND)])
@pytest.mark.parametrize("trials", [1, 1000])
def test_the_softest_log_stands_for_a_zone(monkeypatch, logs, trials):
    monkeypatch.setattr(settlement_logs, "_TRIALS", trials)
    blocks = [PILE, *(Block(f"B{k}", 4.0 * k, load_kn=400.0) for k in range(1, 12))]
    found = settled(*blocks, logs=logs)
    assert found.by_cap == settled(*blocks).by_cap
    assert "SP1 was used" in said(found.warnings, "settlement_worst_log")
    assert check(found, "cap_settlement").subject == "SP1"


def test_no_log_hides_a_distortion_that_another_shows():
    blocks = Block("A", load_kn=400.0, length_m=7.5), Block("B", 2.0), Block("C", 50.0, 0.0, 2400.0, FOUR, 15.0)
    lens, deep = soft_between(9, 12), soft_between(17, 30, "SP2")
    on_lens, on_deep = (settled(*blocks, logs=[log]) for log in (lens, deep))
    assert mm(on_deep, "C") > max(mm(on_lens, name) for name in "ABC")
    assert all(each.ok for each in on_deep.checks)
    assert not check(settled(*blocks, logs=[lens, deep]), "cap_distortion").ok


def test_a_pile_below_the_worst_log_takes_one_that_reaches_its_tip():
    found = settled(PILE, Block("B", 30.0, length_m=20.0), logs=[borehole([10] * 16), DENSE])
    assert check(found, "cap_settlement", "A").subject == "SP1"
    assert check(found, "cap_settlement", "B").subject == "SP2"


def test_each_region_settles_on_its_own_logs_and_feels_the_others():
    regions = tuple(Region(name=n, boreholes=(log,), columns=(n,)) for n, log in [("A", "SP1"), ("B", "SP2")])
    other = Block("B", 6.0)
    found = settled(PILE, other, logs=(SAND, DENSE), soil={"regions": regions})
    assert mm(found, "A") == pytest.approx(mm(settled(PILE, other), "A"))
    assert mm(found, "B") == pytest.approx(mm(settled(PILE, other, logs=[DENSE]), "B"))
    assert check(found, "cap_distortion").demand == pytest.approx((mm(found, "A") - mm(found, "B")) / 6, abs=1e-6)
    assert "settlement_worst_log" not in codes(found.warnings)


@pytest.mark.parametrize("method", ["aoki_lopes", "cintra_aoki", "randolph_wroth", "equivalent_raft"])
@pytest.mark.parametrize("rise_m", [-2.5, 3.0])
def test_depths_follow_the_mouth_of_the_log(rise_m, method):
    log, blocks = borehole(range(5, 35)), [PILE, Block("B", 4.0, cutoff_m=-4.0)]
    raised = [replace(block, cutoff_m=block.cutoff_m + rise_m) for block in blocks]
    level = settled(*blocks, logs=[log], method=method)
    found = settled(*raised, logs=[replace(log, mouth_m=rise_m)], soil={"rigid_base_m": 30 - rise_m}, method=method)
    assert [mm(found, name) for name in "AB"] == pytest.approx([mm(level, name) for name in "AB"], abs=2e-4)


def test_a_pile_under_a_basement_has_friction_only_below_its_cut_off():
    found = settled(Block("A", cutoff_m=-7.0, length_m=6.0), Block("B", 5.0))
    shown, friction_kn = values(found), 35 * math.pi * 0.5 * 6
    assert (shown["top_depth_m"], shown["tip_depth_m"]) == (7, 13)
    assert shown["friction_kn"] == pytest.approx(friction_kn)
    assert shown["shortening_mm"] == pytest.approx(1000 * (500 - friction_kn / 2) * 6 / AXIAL_KN)
    assert mm(found, "A") > mm(found, "B")


@pytest.mark.parametrize(("from_m", "to_m", "warned"), [(3, 13, False), (20, 21, True), (30, 31, False)])
def test_soft_clay_between_the_tips_and_the_base_is_warned_of(from_m, to_m, warned):
    found = settled(PILE, logs=[soft_between(from_m, to_m), DENSE])
    assert ("settlement_soft_below" in codes(found.warnings)) == warned
    assert not {"settlement_soft_loaded", "settlement_downdrag"} & set(codes(found.warnings))


def test_ground_that_drags_a_pile_down_takes_none_of_its_load():
    site = {"logs": [soft_between(4, 8)]}
    found = settled(PILE, soil={"surcharge_kpa": 40.0}, **site)
    assert values(found)["friction_kn"] == pytest.approx(35 * math.pi * 0.5 * 5)
    assert mm(found) > mm(settled(PILE, **site))
    assert {"settlement_soft_loaded", "settlement_downdrag"} <= set(codes(found.warnings))
