"""The figures are worked by hand for a 0.40 m pile: Ap = 0.125664 m², U = 1.25664 m."""

import math
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.soil.capacity import Embedment, resistance
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.pile_settings import AokiFactors, DecourtFactors, Piles
from bim_fundacoes.model.pile_size import PileSize
from tests.support.ground import borehole

AP, U = 0.125664, 1.25664


FIGURES = ("n_tip", "tip_kn", "tip_used_kn", "shaft_kn", "ultimate_kn", "allowable_kn", "uplift_kn", "log_short")


def capacity(log, method="aoki_velloso", *, top_m=1.0, tip_m=11.0, diameter_m=0.4, covers="below", size=None, **keys):
    rules, size = Piles(**keys), PileSize(**{"type": "cfa", "diameter_m": diameter_m} | (size or {}))
    pile = Embedment(Profile(log, covers), size, top_m=top_m, tips_m=tip_m, ignore_to_m=rules.ignore_to_m)
    found = resistance(pile, method, rules)
    figures = {name: getattr(found, name).item() for name in FIGURES}
    return SimpleNamespace(**figures, weak_below=pile.weak_below.item()) if pile.known[0] else None


def near(value):
    return pytest.approx(value, rel=1e-4)


@pytest.mark.parametrize(
    ("method", "tip_kpa", "shaft_kpa", "allowable_kn"),
    [
        ("aoki_velloso", 1000 * 10 / 2, 0.014 * 1000 * 10 / 4, 439.82),  # the tip is cut to the shaft's 439.82
        ("laprovitera", 600 * 10 / 4.5, 0.014 * 600 * 10 / 4.5, 201.06),
        ("monteiro", 730 * 10 / 3, 0.021 * 730 * 10 / 3.8, 406.37),
        ("decourt_quaresma", 0.3 * 400 * 10, 10 * (10 / 3 + 1), 347.67),
        ("teixeira", 270 * 10, 4 * 10, 419.93),  # Rp/4 + Rl/1.5, under R/2 = 420.97
    ],
)
def test_ten_metres_in_sand_of_n_10(method, tip_kpa, shaft_kpa, allowable_kn):
    found = capacity(borehole([10] * 15), method)
    assert (found.tip_kn, found.shaft_kn) == (near(tip_kpa * AP), near(shaft_kpa * U * 10))
    assert found.allowable_kn == near(allowable_kn)
    assert found.uplift_kn == near(0.35 * shaft_kpa * U * 10)


@pytest.mark.parametrize(
    ("rules", "tip_kn"),
    [
        ({}, 439.82),
        ({"tip_rule": "quarter"}, 109.96),
        ({"tip_rule": "none"}, 0),
        ({"tip_factor": 0.2}, 125.66),
        ({"tip_factor": 0.2, "tip_rule": "quarter"}, 109.96),
    ],
)
def test_the_tip_is_factored_and_then_limited(rules, tip_kn):
    assert capacity(borehole([10] * 15), **rules).tip_used_kn == near(tip_kn)


@pytest.mark.parametrize(
    ("method", "cap"), [("aoki_velloso", 50), ("decourt_quaresma", 50), ("monteiro", 40), ("teixeira", 40)]
)
def test_n_counts_up_to_the_methods_cap(method, cap):
    under, at, over = (capacity(borehole([n] * 15), method).ultimate_kn for n in (cap - 1, cap, 90))
    assert under < at == over


def test_decourt_takes_three_readings_for_the_tip_and_leaves_them_out_of_the_shaft():
    found = capacity(borehole([1] * 3 + [9] * 6 + [30, 36, 60, 60]), "decourt_quaresma")
    assert found.n_tip == near((30 + 36 + 50) / 3)
    assert found.shaft_kn == near(10 * ((3 * 3 + 6 * 9) / 9 / 3 + 1) * U * 10)


def test_teixeira_and_monteiro_read_windows_round_the_tip():
    log = borehole([10] * 9 + [20, 30, 16, 16, 16])
    assert capacity(log, "teixeira").n_tip == near((0.6 * 10 + 20 + 0.4 * 30) / 2)
    assert capacity(log, "monteiro").n_tip == near(((1.8 * 10 + 20) / 2.8 + (30 + 0.4 * 16) / 1.4) / 2)


@pytest.mark.parametrize(
    ("arguments", "sum_of_n"),
    [
        ({"top_m": 1.0, "tip_m": 5.0}, 1 + 2 + 3 + 4),
        ({"top_m": 1.0, "tip_m": 5.0, "covers": "above"}, 2 + 3 + 4 + 5),
        ({"top_m": 1.75, "tip_m": 4.5}, 0.25 + 2 + 3 + 2),
        ({"top_m": -2.0, "tip_m": 3.0}, 1 + 2),
        ({"top_m": 1.0, "tip_m": 5.0, "ignore_to_m": 3.5}, 1.5 + 4),
    ],
)
def test_where_friction_acts(arguments, sum_of_n):
    assert capacity(borehole(range(1, 9)), **arguments).shaft_kn == near(3.5 * U * sum_of_n)


@pytest.mark.parametrize(("method", "kpa"), [("aoki_velloso", 35), ("decourt_quaresma", 130 / 3)])
def test_fill_peat_and_rock_give_no_friction_and_stay_out_of_the_mean(method, kpa):
    soils = ["aterro de areia", "areia", "argila orgânica", "matacão", *["areia"] * 11]
    assert capacity(borehole([40, 10, 1, 45, *[10] * 11], soils), method).shaft_kn == near(kpa * U * 7)


@pytest.mark.parametrize("tip_m", [0.5, 1.0, 4.2, 6.0])
def test_a_tip_outside_the_log_in_rock_or_at_the_top_is_refused(tip_m):
    assert capacity(borehole([10] * 5, ["areia", "areia", "areia", "rocha", "areia"]), tip_m=tip_m) is None


@pytest.mark.parametrize(
    ("method", "tip_m", "short"),
    [("aoki_velloso", 11.9, False), ("aoki_velloso", 12.0, True), ("monteiro", 11.6, False), ("monteiro", 11.7, True)],
)
def test_a_log_is_short_at_its_last_reading_or_where_the_window_passes_its_end(method, tip_m, short):
    assert capacity(borehole([10] * 12), method, tip_m=tip_m).log_short is short


@pytest.mark.parametrize(
    ("from_the_tip", "weak"),
    [([20, 20, 20, 9], True), ([20, 20, 20, 10], False), ([20, 20, 20, 20, 1], False), ([90, 25], False)],
)
def test_weak_ground_is_under_half_the_tips_n_within_three_readings(from_the_tip, weak):
    assert capacity(borehole([10] * 10 + from_the_tip)).weak_below is weak


PUBLISHED = {"areia": (1000, 0.014, 400), "silte arenoso": (550, 0.022, 250), "argila": (200, 0.06, 120)}  # K, α, C


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.lists(st.tuples(st.integers(0, 70), st.sampled_from(list(PUBLISHED))), min_size=14, max_size=14),
    st.integers(100, 300),
    st.integers(600, 1399),
    st.sampled_from([0.3, 0.5, 0.8]),
)
def test_both_default_methods_agree_with_a_sum_centimetre_by_centimetre(rows, top_cm, tip_cm, diameter_m):
    n = {depth: min(count, 50) for depth, (count, _) in enumerate(rows, 1)}
    k, alpha, c = ({depth: PUBLISHED[soil][i] for depth, (_, soil) in enumerate(rows, 1)} for i in range(3))
    metres, tip = [cm // 100 for cm in range(top_cm, tip_cm)], tip_cm // 100
    ring_m2, base_m2 = math.pi * diameter_m / 100, math.pi * diameter_m**2 / 4
    upper = [max(n[z], 3) for z in metres if z < tip - 1]
    forces = {
        "aoki_velloso": (k[tip] * n[tip] / 2 * base_m2, sum(alpha[z] * k[z] * n[z] / 4 * ring_m2 for z in metres)),
        "decourt_quaresma": (
            0.3 * c[tip] * (n[tip - 1] + n[tip] + n[tip + 1]) / 3 * base_m2,
            10 * (sum(upper) / len(upper) / 3 + 1) * ring_m2 * len(metres),
        ),
    }
    log = borehole(*zip(*rows, strict=True))
    for method, (tip_kn, shaft_kn) in forces.items():
        found = capacity(log, method, top_m=top_cm / 100, tip_m=tip_cm / 100, diameter_m=diameter_m)
        assert found.allowable_kn == pytest.approx((min(tip_kn, shaft_kn) + shaft_kn) / 2)


@pytest.mark.parametrize(
    ("pile_type", "f1", "f2", "alpha", "beta", "teixeira", "tip_share"),
    [
        ("precast", 1.5, 3.0, 1, 1, (400, 4), None),
        ("steel", 1.75, 3.5, 1, 1, (400, 4), None),
        ("franki", 2.5, 5, 1, 1, (340, 5), None),
        ("omega", 2, 4, 0.3, 1, (270, 4), None),
        ("hollow_auger", 2, 4, 0.3, 1, (270, 4), 1),
        ("root", 2, 4, 0.5, 1.5, (260, 6), 1),
        ("micropile", 2, 4, 0.5, 1.5, (260, 6), 1),
        ("bored_fluid", 3, 6, 0.5, 0.6, (270, 4), 1),
        ("bored_dry", 3, 6, 0.5, 0.5, (270, 4), 1),
        ("strauss", 3, 6, 0.5, 0.5, (270, 4), 1),
        ("hand_auger", 3, 6, 0.5, 0.5, (270, 4), 0),
    ],
)
def test_every_type_in_sand_of_n_10(pile_type, f1, f2, alpha, beta, teixeira, tip_share):
    stresses_kpa = {
        "aoki_velloso": (10_000 / f1, 140 / f2),
        "decourt_quaresma": (alpha * 4000, beta * 130 / 3),
        "teixeira": (10 * teixeira[0], 10 * teixeira[1]),
    }
    for method, (tip_kpa, shaft_kpa) in stresses_kpa.items():
        found, shaft_kn = capacity(borehole([10] * 15), method, size={"type": pile_type}), shaft_kpa * U * 10
        used_kn = tip_kpa * AP if tip_share is None else min(tip_kpa * AP, tip_share * shaft_kn)
        assert (found.tip_used_kn, found.shaft_kn) == (near(used_kn), near(shaft_kn))


def test_decourts_beta_follows_each_slice_and_a_dry_hole_counts_n_up_to_15():
    log = borehole([30] * 15, ["argila"] * 2 + ["silte"] * 3 + ["areia"] * 10)
    found = capacity(log, "decourt_quaresma", size={"type": "bored_dry"})
    assert found.shaft_kn == near(10 * (15 / 3 + 1) * U * (2 * 0.8 + 3 * 0.65 + 5 * 0.5))


@pytest.mark.parametrize(
    ("section", "tip_m2", "perimeter_m"),
    [
        ({"shape": "square"}, 0.16, 1.6),
        ({"shape": "tube", "area_m2": 0.02}, 0.02, U),
        ({"shape": "profile", "area_m2": 0.01, "tip_area_m2": 0.1, "perimeter_m": 2.0}, 0.1, 2.0),
    ],
)
def test_a_section_gives_its_own_area_and_perimeter(section, tip_m2, perimeter_m):
    found = capacity(borehole([10] * 15), size={"type": "steel"} | section)
    assert (found.tip_kn, found.shaft_kn) == (near(10_000 / 1.75 * tip_m2), near(40 * perimeter_m * 10))


def test_teixeiras_partial_factors_bind_only_bored_piles():
    found = capacity(borehole([10] * 15), "teixeira", tip_m=5.0, size={"type": "precast"})
    assert found.allowable_kn == near((4000 * AP + 40 * U * 4) / 2)


def test_the_engineers_factors_replace_only_those_of_their_type_and_set():
    log = borehole([10] * 15)
    own = (
        AokiFactors(type="cfa", f2=7),
        AokiFactors(type="cfa", method="monteiro", f1=9),
        AokiFactors(type="root", f1=5),
    )
    found = capacity(log, aoki_factors=own)
    assert (found.tip_kn, found.shaft_kn) == (near(5000 * AP), near(20 * U * 10))
    found = capacity(log, "decourt_quaresma", decourt_factors=(DecourtFactors(type="cfa", alpha=0, beta=3),))
    assert (found.tip_kn, found.shaft_kn) == (0, near(130 * U * 10))


def test_the_settings_choose_the_n_of_the_tip_and_of_the_shaft():
    log = borehole([9] * 9 + [30, 36, 45, 45])
    assert capacity(log, tip_n="mean3").n_tip == near(37)
    assert capacity(log, "decourt_quaresma", shaft_n="all").shaft_kn == near(10 * (11.1 / 3 + 1) * U * 10)


@pytest.mark.parametrize("method", ["aoki_velloso", "decourt_quaresma", "laprovitera", "monteiro", "teixeira"])
def test_many_tips_at_once_give_what_each_gives_alone(method):
    log = borehole([3, 7, 2, 14, 60, 22, 9, 31, 18, 40], ["argila", "aterro", "silte", "areia", "areia"] * 2)
    tips_m = [3.0, 3.4, 5.0, 6.75, 9.0, 10.5]
    pile = Embedment(Profile(log, "below"), PileSize(type="cfa", diameter_m=0.4), top_m=1.0, tips_m=tips_m)
    alone_kn = [capacity(log, method, tip_m=tip_m).allowable_kn for tip_m in tips_m]
    assert resistance(pile, method, Piles()).allowable_kn == pytest.approx(alone_kn)
