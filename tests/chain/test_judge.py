"""An edited model is judged as it is drawn: each fault names its element, and the rest is still verified."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bim_fundacoes.chain.judge import judge
from tests.support.checked import failed, said, small_job
from tests.support.modelled import named
from tests.support.redo import redo_problems


@pytest.fixture
def job(tmp_path_factory):
    return small_job(tmp_path_factory.getbasetemp())


def passed(verdict, element):
    return {check.code for check in verdict.checks if check.element == element and check.ok}


def towards_m(job, name, other, distance_m):
    a, b = (next(np.array([x.x_m, x.y_m]) for x in job.design.piles if x.name == each) for each in (name, other))
    return (b - a) / np.linalg.norm(b - a) * distance_m


def test_a_pile_moved_towards_its_neighbour_or_past_the_divisa_fails(job):
    edited = job.edited(bars=False).move("E4-1", *towards_m(job, "E4-1", "E4-2", 0.5)).move("E1-1", -0.7)
    verdict = job.verdict(edited)
    assert {("E4-1", "pile_spacing"), ("E1-1", "pile_divisa"), ("E1-1", "pile_capped")} <= failed(verdict)
    spacing = next(x for x in verdict.failures if (x.element, x.code) == ("E4-1", "pile_spacing"))
    assert (spacing.demand, spacing.capacity) == (1.0, 0.5)
    assert redo_problems(verdict.checks) == []


def test_a_cap_moved_until_its_piles_stick_out_fails(job):
    assert ("B1", "cap_edge") in failed(job.verdict(job.edited(bars=False).move("B1", 0.3, 0.25)))


def test_a_cap_that_lost_its_only_pile_fails_alone(job):
    verdict = job.verdict(job.edited().delete("E3-1"))
    assert failed(verdict) == {("B3", "cap_on_piles")}
    assert {"B3", "VE3"} <= said(verdict.not_checked, "drawn_not_verified")
    assert "B4" in said(verdict.not_checked, "drawn_as_if")
    assert "beam_top_steel" not in passed(verdict, "VE3")
    assert {"cap_tie", "cap_settlement"} <= passed(verdict, "B5")


def test_the_piles_that_are_left_take_the_load(job):
    verdict = job.verdict(job.edited(bars=False).delete("E4-2"))
    load = next(x for x in verdict.failures if (x.element, x.code) == ("E4-1", "pile_load"))
    assert load.demand > 950


def test_a_deleted_cap_leaves_its_piles_its_column_and_its_beams_in_the_air(job):
    verdict = job.verdict(job.edited(bars=False).delete("B4"))
    assert {("E4-1", "pile_capped"), ("P4", "column_founded"), ("VE3", "beam_supported")} <= failed(verdict)
    assert "P3" in said(verdict.not_checked, "drawn_on_unmodelled")
    assert "pile_load" not in passed(verdict, "E3-1")
    assert "pile_load" in passed(verdict, "E5-1")


def test_unlike_piles_fail_and_nothing_of_their_cap_is_passed(job):
    verdict = job.verdict(job.edited().resize("E5-2", diameter_m=0.3))
    assert failed(verdict) == {("B5", "cap_piles_alike")}
    assert verdict.failures[0].subject == "E5-2"
    assert passed(verdict, "E5-1").isdisjoint({"pile_load", "pile_compression"})
    assert (verdict.design, redo_problems(verdict.checks)) == (None, [])


def test_a_shortened_pile_is_judged_by_its_own_length(job):
    assert {
        x for x, code in failed(job.verdict(job.edited(bars=False).resize("E5-2", length_m=6))) if code == "pile_load"
    } == {"E5-2"}


def test_millimetres_off_line_and_a_lean_within_tolerance_change_little(job):
    drawn = job.drawn(job.edited())
    dx_m, dy_m = towards_m(job, "E4-1", "E4-2", 0.004)
    built = {
        "E4-1": {"rake_rad": math.atan(0.008), "azimuth_rad": 1.0, "length_m": 15.1},
        "E5-1": {"length_m": 15.2},
    }
    piles = [replace(x, x_m=x.x_m - dy_m, y_m=x.y_m + dx_m) if x.name == "E4-2" else x for x in drawn.geometry.piles]
    piles = tuple(replace(x, **built.get(x.name, {})) for x in piles)
    verdict = judge(replace(drawn, geometry=replace(drawn.geometry, piles=piles)))
    assert {code for _, code in failed(verdict)} <= {"cap_edge", "pile_in_cap"}
    assert {cap.name: cap.method for cap in verdict.design.caps} == {cap.name: cap.method for cap in job.design.caps}
    assert "cap_tie" in passed(verdict, "B4")
    loads_kn = {pile.name: pile.max_load_kn for pile in verdict.design.piles}
    assert loads_kn == pytest.approx({pile.name: pile.max_load_kn for pile in job.design.piles}, rel=0.01)


def test_with_no_bars_in_an_element_no_check_of_its_steel_passes(job):
    edited = job.edited()
    verdict = job.verdict(edited.delete(*edited.bars("B5"), *edited.bars("E5-1"), *edited.bars("VE3")))
    assert failed(verdict) == set()
    assert said(verdict.not_checked, "drawn_steel_absent") == {"B5", "E5-1", "VE3"}
    assert not any(x.unit.startswith("cm²") for x in verdict.checks if x.element in ("B5", "E5-1", "VE3"))
    assert ("pile_compression" in passed(verdict, "E5-1"), "pile_compression" in passed(verdict, "E5-2")) == (
        False,
        True,
    )
    assert "pile_load" in passed(verdict, "E5-1")


def test_bars_that_were_made_thinner_fail_and_thicker_ones_are_not_confirmed(job):
    edited = job.edited()
    for name, factor in (("B4", 0.7), ("B5", 1.25)):
        for tie in (bar for cap in job.design.caps if cap.name == name for bar in cap.bars if bar.role == "tie"):
            copies = named(edited.file, f"{name} {tie.mark}").Representation.Representations[0].Items
            copies[0].MappingSource.MappedRepresentation.Items[0].Radius = factor * tie.diameter_mm / 2000
    verdict = job.verdict(edited)
    (short,) = [x for x in verdict.failures if x.element in ("B4", "B5")]
    assert (short.element, short.code) == ("B4", "steel_drawn")
    (needed,) = [x for x in job.design.checks if (x.element, x.code) == ("B4", "cap_tie")]
    assert (short.demand, short.capacity) == pytest.approx((needed.demand, 0.49 * needed.capacity), rel=0.02)
    assert said(verdict.not_checked, "drawn_steel_other") >= {"B4", "B5"}
    assert "cap_tie" not in passed(verdict, "B5")
    assert redo_problems(verdict.checks) == []


def test_a_heavier_column_is_not_passed_on_steel_that_the_model_lacks(job):
    drawn = job.drawn(job.edited())
    columns = tuple(
        replace(x, design_loads=tuple(replace(load, n_kn=1.3 * load.n_kn) for load in x.design_loads))
        if x.name == "P3"
        else x
        for x in drawn.columns
    )
    verdict = judge(replace(drawn, site=replace(drawn.site, columns=columns), columns=columns))
    assert ("VE3", "steel_drawn") in failed(verdict)
    assert "beam_top_steel" not in passed(verdict, "VE3")
