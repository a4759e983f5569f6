"""The bars of caps, measured on their centre lines. fyd is 43.48 kN/cm², and lb in C30 is 33.4 φ in good bond."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bim_fundacoes.model.bar import bar_area_cm2
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.settings import Concrete, Settings
from tests.support.buildable import bar_points
from tests.support.random_caps import box, designed, faults, loaded_cap, odd_cap, pattern, random_cap
from tests.support.redo import redo_problems

FYD, LB = 43.48, 33.4
PILE_KN = 800.0


@cache
def usual(name, *, pull_kn=0.0, drop_m=0.0, **caps):
    """On 0.40 m piles, 1 m apart, under a square column."""
    points = pattern(name)
    side_m = round(math.sqrt(len(points) * PILE_KN / 14_000), 2)
    loads = [(len(points) * each_kn, 0, 0) for each_kn in (PILE_KN, -pull_kn) if each_kn]
    cap = loaded_cap(points, 0.4, loads, [box(side_m, side_m)], settings=Settings(caps=Caps(**caps)), drop_m=drop_m)
    return cap, designed(cap), side_m


def failed(result):
    return {check.code for check in result.checks if not check.ok}


def check_of(result, code):
    return next(check for check in result.checks if check.code == code)


def runs(element, role):
    """Each bar of a role, as its diameter and the ends of its longest level run."""
    for bar in (bar for bar in element.bars if bar.role == role):
        for line in bar_points(bar):
            k = np.linalg.norm(np.diff(line[:, :2], axis=0), axis=1).argmax()
            yield bar.diameter_mm, line[k], line[k + 1]


def along_x(element, role):
    return [(size, a, b) for size, a, b in runs(element, role) if abs(a[1] - b[1]) < 1e-3]


def area_cm2(bars):
    return sum(bar_area_cm2(size) for size, *_ in bars)


@pytest.mark.parametrize(
    ("name", "ties"),
    [
        *(
            (name, "sides")
            for name in ("1", "2", "4line", "3", "4", "4+1rect", "5trap", "5pent", "6rect", "6+1", "staggered")
        ),
        *((name, "sides+radial") for name in ("3", "4", "6hex")),
        ("4+1", "sides+mesh"),
    ],
)
def test_usual_caps_can_be_fixed_with_few_sizes_and_marks(name, ties):
    cap, result, _ = usual(name, ties=ties)
    own = [bar for bar in result.element.bars if bar.role != "starter"]
    assert (failed(result), faults(cap, result.element)) == (set(), [])
    assert len({bar.diameter_mm for bar in own}) <= 4
    assert len(own) <= (12 if len(cap.outline_m) == 4 and ties != "sides+radial" else 20)


@pytest.mark.parametrize("cap", [*(random_cap(seed, 9) for seed in range(14)), *map(odd_cap, (301, 303, 305, 307))])
def test_a_seeded_cap_that_passes_its_checks_passes_the_bar_test(cap):
    result = designed(cap)
    assert failed(result) <= {"cap_column_strut", "cap_strut_angle", "cap_tie_hooks"}
    assert failed(result) or faults(cap, result.element) == []
    assert redo_problems(result.checks) == []


def test_the_ties_of_four_piles_hold_blevots_force_at_the_depth_where_they_lie():
    _, result, side_m = usual("4")
    ties = list(runs(result.element, "tie"))
    highest_m = max(np.mean([a[2] for _, a, b in ties if abs(a[k] - b[k]) < 1e-3]) for k in (0, 1))
    band = [(size, a) for size, a, _ in along_x(result.element, "tie") if a[1] > 0]
    assert area_cm2(band) * FYD >= PILE_KN * (0.5 - side_m / 4) / -highest_m
    assert check_of(result, "effective_depth").capacity == pytest.approx(-highest_m, abs=1e-3)
    assert all(abs(a[1] - 0.5) + size / 2000 <= 0.6 * 0.4 + 1e-3 for size, a in band)


def test_only_the_legs_between_the_piles_count_as_suspension():
    _, result, _ = usual("4")
    mesh = list(runs(result.element, "mesh"))
    between = [bar for bar in mesh if min(abs(bar[1][0]), abs(bar[1][1])) <= 0.5 - 0.2]
    check = check_of(result, "cap_suspension")
    assert (check.demand, check.capacity) == pytest.approx((PILE_KN / 1.5 / FYD, 2 * area_cm2(between)), rel=1e-3)


def test_a_triangle_hangs_its_load_on_equal_hangers_between_the_piles():
    cap, result, _ = usual("3")
    (hangers,) = (bar for bar in result.element.bars if bar.role == "suspension")
    lines = bar_points(hangers)
    assert hangers.count * bar_area_cm2(hangers.diameter_mm) >= PILE_KN / 1.5 / FYD
    assert np.linalg.norm(lines[:, :, None, :2] - cap.piles_m, axis=3).min() >= 0.2
    assert np.ptp(lines[..., 2]) >= result.element.height_m - 0.11


@pytest.mark.parametrize(("name", "levels"), [("3", 3), ("5pent", 3), ("6hex", 2)])
def test_the_sides_of_a_ring_take_the_fewest_levels(name, levels):
    _, result, _ = usual(name, ties="sides")
    lowest = {}
    for _, a, b in runs(result.element, "tie"):
        side = round(math.degrees(math.atan2(*(a + b)[1::-1])) / 6) % 60
        lowest[side] = min(lowest.get(side, 0), round(a[2], 3))
    assert len(set(lowest.values())) == levels


def test_a_mesh_that_is_main_steel_holds_its_share_of_the_thrust():
    _, result, side_m = usual("4", ties="sides+mesh", side_share=0.75)
    whole_kn = 2 * PILE_KN * (0.5 - side_m / 4) / check_of(result, "effective_depth").capacity
    assert area_cm2(along_x(result.element, "mesh")) * FYD >= 0.25 * whole_kn / 0.8


def test_a_lower_steel_stress_asks_for_more_steel():
    check = check_of(usual("4", steel_stress_mpa=329.0)[1], "cap_suspension")
    assert check.demand == pytest.approx(PILE_KN / 1.5 / 32.9)


@pytest.mark.parametrize("name", ["2", "3", "4"])
def test_the_top_steel_passes_under_the_bars_of_the_beams(name):
    cap, result, _ = usual(name, drop_m=0.12)
    own = (bar for bar in result.element.bars if bar.role != "starter")
    tops = [(bar.role, top_m + bar.diameter_mm / 2000) for bar in own for top_m in bar_points(bar)[..., 2].max(axis=1)]
    above = [(role, round(top_m, 3)) for role, top_m in tops if top_m > -0.16 + 1e-3]
    assert max(above) == ("skin", -0.04)
    assert {role for role, _ in above} == {"skin"}
    assert (failed(result), faults(cap, result.element)) == (set(), [])


def test_hoops_bind_the_whole_height_of_a_cap_whose_beams_keep_its_cage_down():
    layers_m = ((0.046, 0.06), (0.085, 0.10), (0.16, 0.175), (0.19, 0.205), (0.22, 0.235), (0.30, 0.315))
    cap = replace(loaded_cap([(0, 0)], 0.4, [(600, 0, 0)], [box(0.2, 0.4)]), top_drop_m=0.33, beam_bars_m=layers_m)
    result = designed(cap, 0.6)
    (hoop,) = (bar for bar in result.element.bars if bar.role == "hoop")
    depths_m = np.sort([-place.z_m for place in hoop.places])
    assert depths_m[0] < 0.05 < 0.5 < depths_m[-1]
    assert np.diff(depths_m).max() <= hoop.spacing_m + 1e-6 <= 0.2 + 2e-6
    assert not any(low - 0.003 < z_m < high + 0.003 for z_m in depths_m[1:] for low, high in layers_m)


def test_no_layer_lies_at_a_level_of_the_beams_bars():
    levels_m = ((0.048, 0.07), (0.11, 0.13), (0.70, 0.72))
    cap = replace(usual("3", pull_kn=300.0)[0], top_drop_m=0.03, beam_bars_m=levels_m)
    result = designed(cap)
    assert redo_problems(result.checks) == []
    main = [bar for role in ("tie", "mesh", "top") for bar in runs(result.element, role)]
    assert failed(result) == set()
    assert all(
        abs(a[2] + (low + high) / 2) >= (high - low + size / 1000) / 2 - 1e-4
        for size, a, _ in main
        for low, high in levels_m
    )
    assert "cap_under_beams" in failed(designed(cap, 0.8))


def test_pulled_piles_get_top_bands_that_hook_down_beyond_them():
    cap, result, side_m = usual("4", pull_kn=500.0)
    band = [(size, a) for size, a, _ in along_x(result.element, "top") if abs(a[1] - 0.5) <= 0.24]
    tie_kn = 500 * (0.5 - side_m / 4) / (result.element.height_m - 0.05)
    assert area_cm2(band) * FYD >= tie_kn
    for bar in (bar for bar in result.element.bars if bar.role == "top" and not bar.spacing_m):
        lines = bar_points(bar)
        room_m = np.abs(lines[:, [0, -1], :2]).max(axis=2).min() - (0.5 - 0.177)
        assert room_m >= LB * bar.diameter_mm / 1000 * tie_kn / (area_cm2(band) * FYD)
        assert (lines[:, 0, 2] < lines[..., 2].max() - 8 * bar.diameter_mm / 1000).all()
    assert (failed(result), faults(cap, result.element)) == (set(), [])


def test_the_checks_of_skin_and_top_count_the_bars_that_are_placed():
    _, result, _ = usual("2")
    (hoops,) = (bar for bar in result.element.bars if bar.role == "skin")
    skin = check_of(result, "cap_skin")
    assert skin.capacity == pytest.approx(hoops.count * bar_area_cm2(hoops.diameter_mm))
    assert skin.demand == pytest.approx(7.5 * 0.7 * (result.element.height_m - 0.09))
    for code, role in (("cap_top_steel", "top"), ("cap_mesh", "mesh")):
        assert check_of(result, code).capacity == pytest.approx(area_cm2(runs(result.element, role)))


def test_long_bars_are_lapped_in_two_sections_and_long_stirrups_in_halves():
    cap = loaded_cap(
        pattern("4line"), 1.4, [(9000, 0, 0)], [box(1.2, 0.8)], settings=Settings(caps=Caps(max_height_m=6))
    )
    result = designed(cap, 5.0)
    assert max(bar.length_m for bar in result.element.bars) <= 12
    assert faults(cap, result.element) == []
    ties = along_x(result.element, "tie")
    tips_m = sorted({round(x, 1) for _, a, b in ties for x in (a[0], b[0]) if abs(x) < 5})
    lap_m = 2 * LB * ties[0][0] / 1000
    assert len(tips_m) == 4
    assert min(tips_m[1] - tips_m[0], tips_m[3] - tips_m[2]) >= lap_m - 0.1
    assert tips_m[2] - tips_m[1] >= 0.2 * lap_m


def test_hooks_with_no_room_fail_with_a_reason():
    settings = Settings(concrete=Concrete(cover_m=0.08, fck_mpa=25), caps=Caps(pile_edge_m=0.1))
    cap = loaded_cap(pattern("4"), 0.6, [(7000, 0, 0)], [box(0.8, 0.8)], settings=settings)
    check = check_of(designed(replace(cap, outline_m=box(2.3, 2.3)), 1.2), "cap_tie_hooks")
    assert not check.ok
    assert "pile_edge_m" in check.reason.text("pt")


def test_a_pull_that_no_top_steel_can_hold_ends_in_a_failed_check():
    cap = loaded_cap(pattern("3"), 0.3, [(-40_000, 0, 0)], [box(0.4, 0.4)])
    assert "cap_top_tie" in failed(designed(cap, 0.7))
