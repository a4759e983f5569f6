"""A survey against NBR 6122, 8.5. The reactions are by hand: R = V/n ± V·e·a/Σx², so R = (V/n)·(1 ± e/a)."""

import math
from dataclasses import replace

import pytest

from bim_fundacoes import verify
from bim_fundacoes.chain.as_built.rulings import judge_as_built
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.verdict import Verdict
from tests.support.built import ARM_M, ROW, designed, judged, survey_of
from tests.support.drawn import yard
from tests.support.redo import redo_problems

EACH_KN = (1800 + 25 * 2.2 * 2.2 * 0.8) / 4


def failed(verdict):
    return {(check.code, check.element) for check in verdict.failures}


def loads(built):
    return [pile.loads.max_load_kn for pile in built.piles]


def test_a_group_at_the_tolerance_is_accepted_as_it_is_and_its_reactions_are_still_given():
    design = designed()
    verdict, built = judged(design, survey_of(design, (0.04, 0)))
    more, less = EACH_KN * (1 + 0.04 / ARM_M), EACH_KN * (1 - 0.04 / ARM_M)
    assert loads(built) == pytest.approx([more, less, less, more], abs=0.01)
    assert [pile.designed_loads.max_load_kn for pile in built.piles] == pytest.approx([EACH_KN] * 4)
    assert (built.caps[0].verdict, built.caps[0].arrangement, verdict.status) == ("accepted", "group", "ok")


def test_the_tolerance_is_on_the_distance_and_not_on_each_axis():
    design = designed()
    _, built = judged(design, survey_of(design, (0.03, 0.03)))
    assert [(pile.offset_m, pile.within_tolerance) for pile in built.piles] == [(0.042, False)] * 4
    assert loads(built)[0] == pytest.approx(EACH_KN * (1 + 2 * 0.03 / ARM_M), abs=0.01)


@pytest.mark.parametrize(("shift_m", "verdict"), [(0.095, "reinforce"), (0.097, "rejected")])
def test_a_group_may_carry_a_tenth_over_its_allowable_load_and_no_more(shift_m, verdict):
    design = designed()  # 550 kN is reached at e = 0.6·(550/474.2 − 1) = 0.0959 m
    found, built = judged(design, survey_of(design, (shift_m, 0)))
    loaded = [check for check in found.checks if check.code == "pile_load_built"]
    assert [(x.element, x.capacity) for x in loaded] == [("E1-1", 550), ("E1-4", 550)]
    assert loaded[0].demand == pytest.approx(EACH_KN * (1 + shift_m / ARM_M), abs=0.01)
    assert built.caps[0].verdict == verdict
    assert ("built_steel", "B1") in failed(found)
    assert redo_problems([check for check in found.checks if "built" in check.code]) == []


def test_a_row_has_no_such_allowance():
    design = designed(tuple(ROW), 900.0)
    verdict, built = judged(design, survey_of(design, (0.05, 0)))
    assert loads(built)[0] == pytest.approx(1.05 * 900 / 2 * (1 + 0.05 / ARM_M), abs=0.01)  # 511.9 kN
    assert ("pile_load", "E1-1") in failed(verdict)
    assert (built.caps[0].verdict, built.caps[0].arrangement) == ("rejected", "line")


def test_the_allowance_does_not_hide_an_overload_of_the_design():
    design = designed(n_kn=1920.0)  # 504.2 kN on each
    verdict, built = judged(design, survey_of(design, (0.045, 0)))
    assert 500 < loads(built)[0] < 550
    assert ("pile_load", "E1-1") in failed(verdict)


def test_a_cap_with_steel_to_spare_is_accepted_after_recalculation():
    design = designed(n_kn=200.0)
    verdict, built = judged(design, survey_of(design, (0.045, 0)))
    assert (built.caps[0].verdict, verdict.status) == ("recalculated", "ok")
    assert "built_steel" in {check.code for check in verdict.checks}


def test_the_tie_beam_of_a_single_pile_takes_its_offset():
    design = yard()
    single = next(pile for pile in design.piles if pile.cap == "B5")
    verdict, built = judged(design, survey_of(design, E5_1={"x_m": single.x_m + 0.12}))
    moments = [
        next(x.demand for x in each.checks if (x.code, x.element) == ("beam_ductility", "VB3"))
        for each in (design, verdict)
    ]
    assert 1.4 * 300 * 0.12 < moments[1] - moments[0] < 1.4 * 360 * 0.12  # the column, and with its cap and beams
    assert {cap.name for cap in built.caps if cap.verdict != "accepted"} == {"B5"}
    assert {("built_steel", "VB3"), ("cap_edge_built", "B5")} <= failed(verdict)
    assert redo_problems([check for check in verdict.checks if "built" in check.code]) == []


@pytest.mark.parametrize(("closer_m", "fails"), [(0.27, False), (0.29, True)])
def test_built_piles_may_lose_their_two_tolerances_of_spacing(closer_m, fails):
    design = designed()  # 1.20 m apart, and 2.5·D − 0.2·D is 0.92 m
    verdict, _ = judged(design, survey_of(design, E1_1={"x_m": design.piles[0].x_m + closer_m}))
    assert (("pile_spacing_built", "E1-1") in failed(verdict)) == fails
    assert redo_problems([check for check in verdict.checks if "built" in check.code]) == []


@pytest.mark.parametrize(("x_m", "fails"), [(2.11, False), (2.09, True)])
def test_a_built_pile_need_only_be_inside_the_lot(x_m, fails):
    wide = designed(n_kn=200.0)
    lot = ((1.9, 0), (10, 0), (10, 10), (1.9, 10))
    rules = wide.site.settings.piles.model_copy(update={"min_divisa_m": 0.5})
    settings = wide.site.settings.model_copy(update={"piles": rules})
    design = verify(replace(wide.site, lot_m=lot, settings=settings), wide.geometry)
    verdict, _ = judged(design, survey_of(design, E1_1={"x_m": x_m}))
    assert (("pile_divisa_built", "E1-1") in failed(verdict)) == fails
    assert redo_problems([check for check in verdict.checks if "built" in check.code]) == []


@pytest.mark.parametrize(
    ("field", "passes", "fails", "code"),
    [
        ("out_of_plumb", 0.01, 0.0101, "built_plumb"),
        ("cutoff_m", -0.77, -0.771, "built_cutoff"),
        ("diameter_m", 0.42, 0.39, "built_diameter"),
        ("length_m", 10.3, 9.9, "pile_load"),  # nothing vouches for a given pile that is shorter
    ],
)
def test_what_else_was_measured_is_held_to_its_limit(field, passes, fails, code):
    design = designed()
    assert judged(design, survey_of(design, E1_2={field: passes}))[1].caps[0].verdict == "accepted"
    verdict, built = judged(design, survey_of(design, E1_2={field: fails}))
    assert (code, "E1-2") in failed(verdict)
    assert built.caps[0].verdict == "rejected"
    assert redo_problems([check for check in verdict.checks if "built" in check.code]) == []


def test_a_pile_that_was_not_surveyed_is_not_checked_and_neither_is_its_cap():
    design = designed()
    verdict, built = judged(design, survey_of(design, E1_3=None))
    notes = {(each.code, each.element) for each in verdict.not_checked}
    assert {("as_built_not_surveyed", "E1-3"), ("as_built_no_out_of_plumb", "")} <= notes
    assert built.caps[0].verdict == "not_checked"
    assert [check.element for check in verdict.checks if check.code == "built_offset"] == ["E1-1", "E1-2", "E1-4"]


def test_an_offset_fails_where_the_cap_cannot_be_recalculated():
    row = designed(tuple(ROW), 300.0)
    raked = [replace(x, rake_rad=0.1, azimuth_rad=turn) for x, turn in zip(row.piles, (math.pi, 0), strict=True)]
    design = verify(row.site, replace(row.geometry, piles=tuple(raked)))
    across_m = Frame(3, 5).outward((-ARM_M, 0.1))[1]  # the piles no longer lean in the plane of their row
    verdict, built = judged(design, survey_of(design, E1_1={"y_m": across_m, "length_m": 9.0}))
    assert {("built_offset", "E1-1"), ("built_length", "E1-1")} <= failed(verdict)
    assert built.piles[0].loads is None
    assert redo_problems([check for check in verdict.checks if "built" in check.code]) == []


def test_a_recalculation_accepts_nothing_if_the_model_lacks_the_bars():
    design = designed(n_kn=200.0)
    checks = tuple(each for each in design.checks if each.unit != "cm²")
    verdict = Verdict(checks, (), (), {}, design, design.geometry)
    verdict, built = judge_as_built(verdict, design, survey_of(design, (0.045, 0)))
    assert built.caps[0].verdict == "not_checked"
    assert not {"built_steel", "cap_tie"} & {check.code for check in verdict.checks}
