"""In sand of N = 20 a 0.40 m pile L long has, by Décourt-Quaresma, (301.6 + 96.34 L)/2 kN; by Aoki-Velloso, 87.96 L."""

import csv
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.methods.soil.length import Shaft
from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import PileSize
from tests.support.ground import borehole

SAND = borehole([20] * 25)
CAMPOS_LOGS = Path(__file__).parents[3] / "sample_models" / "campos" / "spt.csv"


def shaft(*boreholes, diameter_m=0.4, cutoff_m=-1.0, size=None, **settings):
    rules = Piles(**settings)
    logs = tuple(Profile(each, rules.reading_covers) for each in boreholes)
    size = PileSize(**{"type": "cfa", "diameter_m": diameter_m} | (size or {}))
    return Shaft(logs=logs, rules=rules, size=size, cutoff_m=cutoff_m)


def chosen(pile, catalogue_kn=628.3):
    choice = pile.choose(catalogue_kn)
    return choice and (choice.length_m, choice.reached)


@pytest.mark.parametrize(("catalogue_kn", "length_m"), [(632, 10), (633, 11)])
def test_the_shortest_pile_that_reaches_the_catalogue_load(catalogue_kn, length_m):
    assert chosen(shaft(SAND), catalogue_kn) == (length_m, True)


@pytest.mark.parametrize(("combine", "allowable_kn"), [("min", 632.5), ("mean", (632.5 + 879.6) / 2)])
def test_methods_are_combined_in_a_borehole_and_the_weakest_borehole_governs(combine, allowable_kn):
    trial = shaft(borehole([40] * 25, name="dense"), SAND, combine=combine).trials(10)
    assert trial.weakest(0).pile.log.name == "SP1"
    assert trial.soil.allowable_kn == pytest.approx([allowable_kn], rel=1e-4)


def test_boreholes_are_compared_at_one_level_and_not_at_one_depth():
    high, low = borehole(range(1, 26), name="high", mouth_m=2.0), borehole(range(1, 26), name="low")
    assert [each.resistances[0].n_tip[0] for each in shaft(high, low).trials(10).boreholes] == [13, 11]


@pytest.mark.parametrize(("diameter_m", "length_m"), [(0.3, 3), (0.4, 4), (0.5, 4), (0.6, 5)])
def test_a_pile_has_3_m_and_8_diameters_in_the_ground(diameter_m, length_m):
    assert chosen(shaft(SAND, diameter_m=diameter_m), 1) == (length_m, True)


def test_length_above_the_ground_does_not_count():
    assert chosen(shaft(SAND, cutoff_m=2.0), 1) == (6, True)


@pytest.mark.parametrize(("covers", "length_m"), [("below", 3.2), ("above", 4.15)])
def test_a_length_is_rounded_so_that_the_tip_stays_in_its_reading(covers, length_m):
    assert chosen(shaft(SAND, cutoff_m=-0.83, reading_covers=covers), 1) == (length_m, True)


def test_the_shortest_log_limits_the_pile_and_its_last_reading_is_never_the_tip():
    assert chosen(shaft(SAND, borehole([20] * 9, name="short"))) == (7, False)


@pytest.mark.parametrize(
    ("n_spt", "rules", "found"), [(45, {}, (24, False)), (46, {}, (7, False)), (46, {"refusal_n": 60}, (24, False))]
)
def test_a_pile_may_rest_on_a_hard_layer_but_not_cross_it(n_spt, rules, found):
    assert chosen(shaft(borehole([30] * 7 + [n_spt] + [30] * 18), **rules), 9999) == found


def test_a_thin_dense_lens_is_passed_for_ground_that_stays_firm():
    lens = borehole([10] * 5 + [40, 40, 4, 4] + [25] * 10)
    pile = shaft(lens, methods=("aoki_velloso",))
    assert pile.trials(5).soil.allowable_kn[0] > 200
    assert chosen(pile, 200) == (7, True)


def test_with_weak_ground_under_every_tip_that_reaches_the_load_the_shortest_is_taken():
    pile = shaft(borehole([10] * 5 + [40, 40] + [0] * 9), methods=("aoki_velloso",))
    assert chosen(pile, 300) == (6, True)
    assert pile.trials(6).boreholes[0].flags["weak_below"][0]


def test_out_of_reach_of_the_load_the_strongest_pile_is_taken_and_not_the_deepest():
    assert chosen(shaft(borehole([20] * 8 + [1] * 4), methods=("aoki_velloso",)), 9999) == (7, False)


def test_no_tip_is_chosen_in_fill_or_in_unknown_ground():
    soils = ["areia"] * 3 + ["areia com entulho", "rocha", "areia", "areia"]
    assert chosen(shaft(borehole([20] * 7, soils)), 1) == (5, True)


@pytest.mark.parametrize(
    ("rules", "max_depth_m", "found"),
    [
        ({"length_rule": "deepest"}, None, (23, True)),
        ({"length_rule": "deepest"}, 12.0, (11, True)),
        ({"length_rule": "deepest"}, 11.9, (10, True)),
        ({"length_rule": "stop_range"}, None, (20, True)),
        ({"length_rule": "stop_range", "stop_n": 10}, None, (10, True)),
        ({"length_rule": "stop_range", "stop_n": 40}, None, (23, False)),
        ({}, 4.0, None),
    ],
)
def test_the_other_length_rules_and_the_rigs_reach(rules, max_depth_m, found):
    assert chosen(shaft(borehole(range(1, 26)), max_depth_m=max_depth_m, **rules)) == found


@pytest.mark.parametrize(
    ("size", "soil", "stop_n", "refusal_n"),
    [
        ({"type": "precast", "diameter_m": 0.3}, "areia", 25, 35),
        ({"type": "steel"}, "areia", 25, 55),
        ({"type": "steel", "shape": "tube", "area_m2": 0.01}, "areia", 25, 55),
        ({"type": "steel", "shape": "tube", "area_m2": 0.01, "tip_area_m2": 0.125}, "areia", 20, 40),
        ({"type": "strauss"}, "areia", 10, 25),
        ({"type": "franki"}, "areia", 8, 15),
        ({"type": "franki"}, "argila", 20, 40),
        ({"type": "bored_fluid"}, "areia", 30, 80),
        ({"type": "omega"}, "areia", 20, 40),
    ],
)
def test_each_rig_stops_within_its_own_range_of_n(size, soil, stop_n, refusal_n):
    """In this log N is the depth, and the tip is 1 m deeper than the pile is long."""
    log = borehole(range(1, 90), soil)
    assert chosen(shaft(log, size=size, length_rule="stop_range")) == (stop_n, True)
    assert chosen(shaft(log, size=size, length_rule="deepest")) == (refusal_n, True)


def test_a_slender_precast_pile_stops_once_the_blows_add_up_to_80():
    assert (
        chosen(shaft(borehole([10] * 20), diameter_m=0.26, size={"type": "precast"}, length_rule="stop_range"))[0] == 7
    )


@pytest.mark.parametrize(("pile_type", "length_m"), [("strauss", 7), ("bored_dry", 7), ("hand_auger", 7), ("cfa", 23)])
def test_only_a_dry_hole_stops_at_the_water(pile_type, length_m):
    wet = replace(SAND, water_m=8.6)
    assert chosen(shaft(wet, size={"type": pile_type}, length_rule="deepest")) == (length_m, True)


def test_a_pile_in_soil_stops_above_the_rock():
    assert chosen(replace(shaft(SAND, length_rule="deepest"), rock_m=-9.0)) == (7, True)


def test_campos_needs_about_the_published_length():
    """Carvalho & Bezerra 2012 give 1285 kN to a 0.60 m pile 20 m long, counting a fifth of its tip."""
    with CAMPOS_LOGS.open(encoding="utf-8-sig", newline="") as file:
        logs = [list(rows) for _, rows in groupby(csv.DictReader(file), key=lambda row: row["borehole"])]
    holes = [borehole([float(row["n_spt"]) for row in rows], [row["soil"] for row in rows]) for rows in logs]
    length_m, reached = chosen(shaft(*holes, diameter_m=0.6), 1285)
    assert reached
    assert 17 <= length_m <= 20


LOGS = st.lists(
    st.tuples(st.lists(st.integers(0, 48), min_size=8, max_size=22), st.integers(-150, 150)), min_size=1, max_size=3
)


@settings(derandomize=True, deadline=None, max_examples=80)
@given(LOGS, st.integers(-300, 50), st.sampled_from(["below", "above"]), st.integers(-5000, 90000))
def test_a_tip_is_inside_every_log_and_the_datum_changes_nothing(logs, cutoff_cm, covers, datum_cm):
    def choose(up_cm):
        holes = [borehole(counts, mouth_m=(mouth_cm + up_cm) / 100) for counts, mouth_cm in logs]
        return chosen(shaft(*holes, cutoff_m=(cutoff_cm + up_cm) / 100, reading_covers=covers), 400)

    found = choose(0)
    assert choose(datum_cm) == found
    for counts, mouth_cm in logs if found else ():
        top_cm = mouth_cm - cutoff_cm
        tip_cm = top_cm + round(100 * found[0])
        assert max(top_cm, 0) + 320 <= tip_cm < 100 * len(counts)
        assert all(n <= 45 for z, n in enumerate(counts, 1) if top_cm <= 100 * z <= tip_cm - 100)
