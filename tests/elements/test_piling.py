"""In sand of N = 20 a 0.40 m pile L long has, by Décourt-Quaresma, (301.6 + 96.34 L)/2 kN; 5 MPa is 628.3 kN."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.piling import Piling, soil_problems
from bim_fundacoes.model.pile_size import GivenPile, PileSize
from bim_fundacoes.model.soil_settings import Region
from tests.support.ground import borehole, codes, given_pile, pile_plan, site_on, with_soil

SAND = borehole([20] * 25)
SIZE = PileSize(type="cfa", diameter_m=0.4)


def proposed(*boreholes, **piles):
    return Piling(site_on(*boreholes, **piles)).propose(SIZE, -1.0)


def doubts(bearing):
    """Every CFA pile in ground with N above 15 is told that Décourt's limit on N is borrowed."""
    return [each for each in bearing.warnings if each.code != "pile_borrowed_n_limit"]


def verified(*boreholes, length_m=10.0, **piles):
    return Piling(site_on(*boreholes, **piles)).bearing(pile_plan(length_m=length_m))


def test_sizes_are_sorted_and_given_piles_replace_them():
    assert [size.diameter_m for size in Piling(site_on(diameters_m=(0.6, 0.4, 0.6))).sizes] == [0.4, 0.6]
    assert Piling(site_on(given=(given_pile(), given_pile()))).sizes == (given_pile(),)


def test_a_pile_works_at_its_catalogue_load_and_shows_the_soils():
    bearing = proposed(borehole([40] * 25, name="dense"), SAND)
    assert (bearing.length_m, bearing.allowable_kn, bearing.borehole) == (10, 628.3, "SP1")
    assert dict(bearing.values)["soil_allowable_kn"] == pytest.approx(632.5, rel=1e-4)
    assert dict(bearing.values)["aoki_velloso_shaft_kn"] == pytest.approx(879.6, rel=1e-4)
    assert bearing.ultimate_kn == pytest.approx(1265.0, rel=1e-4)
    assert (bearing.uplift_kn, bearing.wind_kn, bearing.tip_counted) == (307.8, None, True)
    assert codes(bearing.warnings) == ["pile_borrowed_n_limit"]
    assert proposed(borehole([15] * 25)).warnings == ()


def test_verifying_a_proposed_pile_afresh_gives_the_same_answer():
    assert verified(SAND) == proposed(SAND)


def test_a_pile_made_shorter_carries_less_and_no_limit_is_blamed():
    bearing = verified(SAND, length_m=6.0)
    assert (bearing.allowable_kn, doubts(bearing)) == (439.8, [])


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
    assert codes(doubts(bearing)) == ["pile_under_catalogue"]
    assert words in doubts(bearing)[0].text()


def test_a_stop_range_that_is_never_met_is_reported():
    assert codes(doubts(proposed(SAND, length_rule="stop_range"))) == ["pile_above_stop_range"]
    assert doubts(proposed(SAND, length_rule="stop_range", stop_n=19)) == []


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
        (SAND, {"tip_rule": "full"}, "pile_tip_rule_loose"),
        (SAND, {"wind_increase": 0.2}, "pile_wind_special"),
        (SAND, {"small_rigs_only": True}, "pile_type_unsuited"),
    ],
)
def test_each_doubt_about_the_ground_is_a_warning_for_the_whole_job(log, piles, code):
    warnings = verified(log, **piles).warnings
    assert code in codes(warnings)
    assert {each.element for each in warnings} == {""}


def test_tip_contact_and_soft_clay_are_listed_as_not_checked_only_where_they_matter():
    assert codes(verified(SAND).not_checked) == ["pile_tip_contact"]
    assert verified(borehole([6] * 25, "argila"), tip_rule="none").not_checked == ()
    assert codes(verified(borehole([5] * 25, "argila"), tip_rule="none").not_checked) == ["pile_negative_friction"]


@pytest.mark.parametrize(("load_kn", "warnings"), [(632.0, []), (633.0, ["pile_given_over_spt"])])
def test_a_given_load_is_taken_as_it_is_with_a_warning_where_the_logs_give_less(load_kn, warnings):
    piling = Piling(site_on(SAND, given=(given_pile(allowable_kn=load_kn),)))
    bearing = piling.propose(piling.sizes[0], -1.0)
    assert (bearing.length_m, bearing.allowable_kn, bearing.given, bearing.borehole) == (10, load_kn, True, "")
    assert codes(doubts(bearing)) == warnings


def test_a_given_pile_that_cannot_be_compared_says_so():
    piles = {"given": (given_pile(),)}
    assert codes(verified(**piles).not_checked) == ["pile_given_no_boreholes", "pile_drag_no_logs"]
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
        (site_on(SAND, diameters_m=(0.25,), cover_m=0.1), "pile_type_ruled_out", "cover"),
    ],
)
def test_ground_or_settings_that_rule_out_a_design_name_the_cause(site, code, words):
    problems = soil_problems(site)
    assert codes(problems) == [code]
    assert words in problems[0].text()


def test_every_short_log_is_reported_at_once():
    problems = soil_problems(site_on(borehole([9] * 3), SAND, borehole([9] * 2, name="SP3")))
    assert [dict(each.values)["borehole"] for each in problems] == ["SP1", "SP3"]


def test_teixeira_does_not_cover_a_precast_pile_that_floats_in_very_soft_clay():
    piling = Piling(site_on(borehole([2] * 8 + [6] * 9, "argila"), methods=("teixeira",)))
    assert "pile_teixeira_floating" in codes(piling.bearing(replace(pile_plan(), type="precast")).warnings)
    assert "pile_teixeira_floating" not in codes(piling.bearing(pile_plan()).warnings)


def test_friction_sheds_half_its_ultimate_value_and_is_handed_on_slice_by_slice():
    piling, plan = Piling(site_on(SAND, methods=("aoki_velloso",))), pile_plan(cutoff_m=-1.5)
    (curve,) = piling.bearing(plan).shedding
    assert curve[-1][0] == 10
    assert all(kn == pytest.approx(43.982 * length_m, rel=1e-4) for length_m, kn in curve)
    ((_, segments),) = piling.friction(plan, piling.zone([]))
    assert (segments[0], segments[-1]) == (
        pytest.approx((1.5, 2, 43.982), rel=1e-4),
        pytest.approx((11, 11.5, 43.982), rel=1e-4),
    )


@pytest.mark.parametrize(("past_m", "length_m"), [(9.999, 10), (10.0, 11), (22.5, 23), (23.0, None)])
def test_the_next_longer_pile_ends_with_the_log(past_m, length_m):
    bearing = Piling(site_on(SAND)).propose(SIZE, -1.0, longer_than_m=past_m)
    assert (bearing and bearing.length_m) == length_m


def test_a_given_pile_has_no_longer_one_and_each_given_length_keeps_its_load():
    piling = Piling(site_on(SAND, given=(given_pile(), given_pile(length_m=14.0, allowable_kn=700.0))))
    assert piling.propose(piling.sizes[0], -1.0, longer_than_m=10.0) is None
    assert [piling.bearing(pile_plan(length_m=length_m)).allowable_kn for length_m in (10.0, 14.0)] == [500, 700]


@pytest.mark.parametrize(
    ("logs", "tension_kn", "uplift_kn", "warnings"),
    [
        ((SAND,), None, 307.8, []),
        ((SAND,), 400.0, 400, ["pile_given_over_uplift"]),
        ((), None, None, []),
        ((), 90.0, 90, []),
    ],
)
def test_a_given_pile_is_pulled_up_to_its_own_value_or_else_the_logs(logs, tension_kn, uplift_kn, warnings):
    bearing = verified(*logs, given=(given_pile().model_copy(update={"allowable_tension_kn": tension_kn}),))
    assert (bearing.uplift_kn, codes(doubts(bearing))) == (uplift_kn, warnings)


def test_a_caisson_is_given_or_carries_nothing():
    caisson = GivenPile(type="caisson", diameter_m=0.9, length_m=10.0, allowable_kn=2000.0)
    site, plan = site_on(replace(SAND, water_m=5.0), given=(caisson,)), replace(pile_plan(0.9), type="caisson")
    bearing = Piling(site).bearing(plan)
    assert (soil_problems(site), bearing.allowable_kn, bearing.checks) == ((), 2000, ())
    assert codes([*bearing.warnings, *bearing.not_checked]) == ["pile_given_below_water", "pile_given_not_compared"]
    assert Piling(site).bearing(replace(plan, length_m=12.0)).allowable_kn == 0


@pytest.mark.parametrize(
    ("length_m", "increase", "wind_kn"), [(6.0, 0.15, 505.7), (6.0, 0.3, 549.7), (9.0, 0.15, 628.3), (10.0, 0.15, None)]
)
def test_wind_raises_the_soils_load_up_to_a_factor_of_1_6_and_never_the_catalogues(length_m, increase, wind_kn):
    assert verified(SAND, length_m=length_m, wind_increase=increase).wind_kn == wind_kn


def test_the_xi_route_shortens_a_pile_and_shows_its_factors():
    """By Aoki-Velloso R = 175.93 L in N = 20, and 1.5 times that in N = 30: Rk = min(1.25 R/1.35, R/1.27)."""
    logs, rules = (SAND, borehole([30] * 25, name="SP2")), {"methods": ("aoki_velloso",)}
    bearing = proposed(*logs, safety_route="xi", **rules)
    assert (proposed(*logs, **rules).length_m, bearing.length_m) == (8, 7)
    assert bearing.soil_kn == pytest.approx(175.93 * 7 / 1.27 / 1.4, rel=1e-4)
    assert (dict(bearing.values)["xi1"], dict(bearing.values)["xi2"]) == (1.35, 1.27)


def test_each_region_takes_its_length_from_its_own_logs():
    site = site_on(SAND, borehole([40] * 25, name="SP2"), columns=((0.0, 900.0), (0.0, 900.0)))
    piling = Piling(with_soil(site, regions=(Region(name="dense", boreholes=("SP2",), columns=("P2",)),)))
    found = [piling.propose(SIZE, -1.0, piling.zone([column])) for column in site.columns]
    assert [(each.length_m, each.borehole) for each in found] == [(10, "SP1"), (4, "SP2")]


def test_ground_above_a_basement_gives_no_friction():
    log = borehole([40] * 6 + [20] * 19)
    assert Piling(site_on(log)).propose(SIZE, -7.0).values == proposed(SAND).values


LOGS = st.lists(
    st.tuples(
        st.lists(st.tuples(st.integers(0, 60), st.sampled_from(["areia", "argila", "silte", "aterro"])), max_size=24),
        st.sampled_from([0.0, 0.43, -1.2]),
        st.sampled_from([None, 2.0, 9.0]),
    ),
    min_size=1,
    max_size=2,
)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    LOGS,
    st.sampled_from(["cfa", "precast", "root", "strauss", "franki", "bored_fluid"]),
    st.sampled_from(["catalogue", "deepest", "stop_range"]),
    st.sampled_from([None, 30.0]),
    st.sampled_from([0.6, -0.83, -3.0]),
)
def test_any_ground_gives_a_pile_inside_every_log_or_a_reason(logs, pile_type, rule, surcharge_kpa, cutoff_m):
    holes = [
        replace(
            borehole([n for n, _ in rows], [soil for _, soil in rows], name=f"SP{k}", mouth_m=mouth_m), water_m=water_m
        )
        for k, (rows, mouth_m, water_m) in enumerate(logs)
    ]
    site = with_soil(site_on(*holes, types=(pile_type,), length_rule=rule), surcharge_kpa=surcharge_kpa)
    piling = Piling(site)
    size, problems = piling.offered[0], codes(soil_problems(site))
    assert piling.sizes or problems
    if (bearing := piling.propose(size, cutoff_m)) is None:
        assert codes([piling.why_none(size, cutoff_m)])
        return
    codes([*bearing.warnings, *bearing.not_checked])
    assert all(hole.mouth_m - hole.readings[-1].depth_m < cutoff_m - bearing.length_m for hole in holes)
    assert 0 < bearing.allowable_kn <= min(bearing.soil_kn, piling.catalogue_kn(size)) - bearing.drag_kn + 1e-4
    assert all(check.ok for check in bearing.checks)
    plan = replace(pile_plan(size.diameter_m, bearing.length_m, cutoff_m), type=pile_type)
    assert Piling(site).bearing(plan) == bearing
