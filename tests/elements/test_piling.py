"""In sand of N = 20 a 0.40 m pile L long has, by Décourt-Quaresma, (301.6 + 96.34 L)/2 kN; 5 MPa is 628.3 kN."""

import pytest

from bim_fundacoes.elements.piling import Piling, soil_problems
from bim_fundacoes.model.pile_size import PileSize
from tests.support.ground import borehole, codes, given_pile, pile_plan, site_on

SAND = borehole([20] * 25)
SIZE = PileSize(type="cfa", diameter_m=0.4)


def proposed(*boreholes, **piles):
    return Piling(site_on(*boreholes, **piles)).propose(SIZE, -1.0)


def verified(*boreholes, length_m=10.0, **piles):
    return Piling(site_on(*boreholes, **piles)).bearing(pile_plan(length_m=length_m))


def test_sizes_are_sorted_and_given_piles_replace_them():
    assert [size.diameter_m for size in Piling(site_on(diameters_m=(0.6, 0.4, 0.6))).sizes] == [0.4, 0.6]
    assert [size.given for size in Piling(site_on(given=(given_pile(), given_pile()))).sizes] == [given_pile()]


def test_a_pile_works_at_its_catalogue_load_and_shows_the_soils():
    bearing = proposed(borehole([40] * 25, name="dense"), SAND)
    assert (bearing.length_m, bearing.allowable_kn, bearing.borehole) == (10, 628.3, "SP1")
    assert dict(bearing.values)["soil_allowable_kn"] == pytest.approx(632.5, rel=1e-4)
    assert dict(bearing.values)["aoki_velloso_shaft_kn"] == pytest.approx(879.6, rel=1e-4)
    assert bearing.warnings == ()


def test_verifying_a_proposed_pile_afresh_gives_the_same_answer():
    assert verified(SAND) == proposed(SAND)


def test_a_pile_made_shorter_carries_less_and_no_limit_is_blamed():
    bearing = verified(SAND, length_m=6.0)
    assert (bearing.allowable_kn, bearing.warnings) == (439.8, ())


def test_without_logs_or_room_in_them_nothing_is_proposed():
    assert proposed() is None
    assert proposed(borehole([20] * 5)) is None


@pytest.mark.parametrize(
    ("boreholes", "length_m", "reason"),
    [
        ((), 10.0, "pile_no_ground"),
        ((SAND,), 3.15, "pile_too_shallow"),
        ((SAND, borehole([20] * 10, name="SP2")), 10.0, "pile_tip_outside_log"),
        ((borehole([20] * 12, ["areia"] * 10 + ["rocha"] * 2),), 10.0, "pile_tip_unknown_soil"),
    ],
)
def test_a_pile_that_some_log_cannot_vouch_for_carries_nothing(boreholes, length_m, reason):
    bearing = verified(*boreholes, length_m=length_m)
    assert (bearing.allowable_kn, codes([bearing.reason])) == (0, [reason])


@pytest.mark.parametrize(
    ("log", "piles", "words"),
    [
        (borehole([20] * 9, name="SP2"), {}, "borehole SP2, whose last reading is at 9 m"),
        (borehole([20] * 7 + [50] * 5, name="SP2"), {}, "N = 50 at 8 m in borehole SP2"),
        (borehole([20] * 8 + [50], name="SP2"), {}, "N = 50 at 9 m in borehole SP2"),
        (borehole([20] * 20, name="SP2"), {"max_depth_m": 8.0}, "piles.max_depth_m"),
    ],
)
def test_a_pile_under_its_catalogue_load_names_what_stops_it(log, piles, words):
    bearing = proposed(SAND, log, **piles)
    assert (bearing.length_m, bearing.allowable_kn) == (7, 487.9)
    assert codes(bearing.warnings) == ["pile_under_catalogue"]
    assert words in bearing.warnings[0].text()


def test_a_stop_range_that_is_never_met_is_reported():
    assert codes(proposed(SAND, length_rule="stop_range").warnings) == ["pile_above_stop_range"]
    assert proposed(SAND, length_rule="stop_range", stop_n=19).warnings == ()


@pytest.mark.parametrize(
    ("log", "piles", "code"),
    [
        (borehole([20] * 5 + [46] + [20] * 19), {}, "pile_crosses_hard_layer"),
        (SAND, {"max_depth_m": 10.9}, "pile_beyond_rig"),
        (SAND, {"methods": ("laprovitera",)}, "pile_borrowed_factors"),
        (borehole([20] * 25, "argila arenosa"), {"tip_rule": "none"}, "pile_methods_disagree"),
        (borehole([20] * 12 + [9] * 5), {}, "pile_weak_below"),
        (borehole([20] * 13, ["areia"] * 10 + ["areia turfosa"] * 3), {}, "pile_tip_in_fill"),
        (borehole([20] * 11), {}, "pile_near_log_end"),
        (borehole([2] + [20] * 15), {}, "pile_decourt_soft"),
        (borehole([42] * 15), {"methods": ("teixeira",)}, "pile_teixeira_range"),
    ],
)
def test_each_doubt_about_the_ground_is_a_warning_for_the_whole_job(log, piles, code):
    warnings = verified(log, **piles).warnings
    assert code in codes(warnings)
    assert {each.element for each in warnings} == {""}


def test_tip_contact_and_soft_clay_are_listed_as_not_checked_only_where_they_matter():
    assert codes(verified(SAND).not_checked) == ["pile_tip_contact"]
    assert verified(borehole([6] * 25, "argila"), tip_rule="none").not_checked == ()
    assert codes(verified(borehole([5] * 25, "argila"), tip_rule="none").not_checked) == ["pile_soft_ground"]


@pytest.mark.parametrize(("load_kn", "warnings"), [(632.0, []), (633.0, ["pile_given_over_spt"])])
def test_a_given_load_is_taken_as_it_is_with_a_warning_where_the_logs_give_less(load_kn, warnings):
    piling = Piling(site_on(SAND, given=(given_pile(allowable_kn=load_kn),)))
    bearing = piling.propose(piling.sizes[0], -1.0)
    assert (bearing.length_m, bearing.allowable_kn, bearing.given, bearing.borehole) == (10, load_kn, True, "")
    assert codes(bearing.warnings) == warnings


def test_a_given_pile_that_cannot_be_compared_says_so():
    piles = {"given": (given_pile(),)}
    assert codes(verified(**piles).not_checked) == ["pile_given_no_boreholes"]
    partly = verified(SAND, borehole([20] * 8, name="SP2"), **piles)
    assert (partly.allowable_kn, partly.shedding) == (500, ())
    assert codes(partly.not_checked) == ["pile_given_not_compared"]
    assert "SP2" in partly.not_checked[0].text()


def test_a_pile_shorter_than_the_given_one_does_not_inherit_its_load():
    bearing = verified(SAND, length_m=6.0, given=(given_pile(allowable_kn=700.0),))
    assert (bearing.allowable_kn, bearing.given) == (439.8, False)


@pytest.mark.parametrize(
    "site",
    [
        site_on(SAND),
        site_on(given=(given_pile(),)),
        site_on(SAND, borehole([20] * 6, name="SP2"), given=(given_pile(),)),
        site_on(borehole([5] * 7), columns=((0.0, 300.0),)),
        site_on(borehole([20] * 9 + [50] * 9), columns=((0.0, 1000.0), (-7.0, 1000.0))),  # the deep one fails alone
    ],
)
def test_ground_that_allows_a_design_is_no_problem(site):
    assert soil_problems(site) == ()


@pytest.mark.parametrize(
    ("site", "code", "words"),
    [
        (site_on(), "pile_no_ground", "soil.spt"),
        (site_on(SAND, borehole([20] * 4, name="SP2")), "spt_log_too_short", "SP2 is too short"),
        (site_on(SAND, borehole([], name="SP2")), "spt_log_too_short", "SP2"),
        (site_on(SAND, columns=((0.0, 500.0), (-22.0, 500.0))), "spt_log_too_short", "25.7 m"),
        (site_on(SAND, borehole([4] * 6, name="SP2"), columns=((0.0, 5000.0),)), "spt_log_ends_early", "SP2"),
        (site_on(borehole([10, 60] + [20] * 10)), "spt_stops_rig", "N = 60 at 2 m"),
        (site_on(borehole([10] * 12, "aterro de argila")), "spt_no_bearing_soil", "SP1"),
        (site_on(SAND, max_depth_m=3.0), "pile_rig_too_short", "max_depth_m = 3"),
        (
            site_on(borehole([20] * 7), borehole([20] * 12, ["aterro"] * 7 + ["areia"] * 5, name="SP2")),
            "spt_no_common_tip",
            "0.40 m",
        ),
        (site_on(borehole([20] * 9), given=(given_pile(),)), "pile_given_below_logs", "ends at 10 m"),
        (
            site_on(given=tuple(given_pile(allowable_kn=kn) for kn in (400.0, 500.0, 600.0))),
            "pile_given_twice",
            "Keep one",
        ),
        (site_on(given=(given_pile(allowable_kn=5000.0),)), "pile_overstressed", "piles.given.allowable_kn"),
        (site_on(SAND, diameters_m=(0.25,), cover_m=0.1), "pile_cage_no_room", "piles.cover_m"),
    ],
)
def test_ground_or_settings_that_rule_out_a_design_name_the_cause(site, code, words):
    problems = soil_problems(site)
    assert codes(problems) == [code]
    assert words in problems[0].text()


def test_every_short_log_is_reported_at_once():
    problems = soil_problems(site_on(borehole([9] * 3), SAND, borehole([9] * 2, name="SP3")))
    assert [dict(each.values)["borehole"] for each in problems] == ["SP1", "SP3"]
