"""Whole sites: what the search must find, and what may not change its answer."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Point, Polygon, box

from bim_fundacoes import design, verify
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.site import Load
from tests.support.buildable import bar_faults
from tests.support.sites import awkward_site, column, moved, site

SEEDS = range(16, 28)


@cache
def designed(seed):
    return design(awkward_site(seed))


def sound(result):
    assert [(check.element, check.code) for check in result.failures] == []
    assert list(bar_faults(result)) == []
    return result


@pytest.mark.parametrize("seed", SEEDS)
def test_an_awkward_site_fails_no_check_but_for_columns_it_cannot_found(seed):
    result = designed(seed)
    assert all(check.code == "column_founded" and check.reason.text("pt") for check in result.failures)
    assert list(bar_faults(result)) == []
    assert all(check.title("pt") != check.title("en") for check in result.checks)
    assert all(each.text("pt") != each.text("en") for each in (*result.warnings, *result.not_checked))
    founded = {name for each in (*result.caps, *result.beams) for name in each.columns}
    load_kn = sum(each.loads[1].n_kn for each in result.site.columns if each.name in founded)
    weight_kn = 25 * sum(each.quantities.concrete_m3 for each in result.caps)
    assert sum(p.min_load_kn for p in result.piles) < load_kn + weight_kn < sum(p.max_load_kn for p in result.piles)


def test_an_awkward_site_with_several_inner_columns_is_wholly_founded():
    wide = [seed for seed in SEEDS if len(awkward_site(seed).columns) > 12]
    assert len(wide) >= 5
    assert [seed for seed in wide if designed(seed).failures] == []


def test_verifying_a_designs_geometry_gives_that_design():
    assert verify(designed(17).site, designed(17).geometry) == replace(designed(17), type_options=())


def sizes(result):
    caps = [(cap.name, round(Polygon(cap.outline_m).area, 3), cap.height_m) for cap in result.caps]
    return caps, [(b.name, b.supports, b.width_m, b.height_m) for b in result.beams], [p.guid for p in result.piles]


@settings(derandomize=True, max_examples=5, deadline=None)
@given(st.sampled_from([17, 19, 25]), st.floats(0.1, math.tau), st.floats(-1e6, 8e6), st.integers(-5, 900))
def test_moving_and_turning_the_site_changes_nothing(seed, angle_rad, north_m, up_m):
    frame, original = Frame(260_000, north_m, up_m, angle_rad), designed(seed)
    result = design(moved(original.site, frame))
    assert sizes(result) == sizes(original)
    assert result.cost.total == pytest.approx(original.cost.total, rel=2e-4)
    assert [p.max_load_kn for p in result.piles] == pytest.approx([p.max_load_kn for p in original.piles], abs=0.05)
    places = frame.outward([(p.x_m, p.y_m) for p in original.piles])
    assert np.abs(places - [(p.x_m, p.y_m) for p in result.piles]).max() < 1e-4


def test_a_lone_light_column_gets_a_cap_that_needs_no_tie():
    result = sound(design(site([column("P1", 0, 0, 300)])))
    assert (len(result.piles), result.beams) == (3, ())


def test_light_columns_stand_on_one_pile_each_tied_two_ways():
    result = sound(design(site([column(f"P{i}{j}", 4 * i, 4 * j, 400, (0.3, 0.3)) for i in (0, 1) for j in (0, 1)])))
    assert len(result.piles) == 4
    assert all(sum(cap.name in each.supports for each in result.beams) == 2 for cap in result.caps)


@pytest.mark.parametrize("n_kn", [9000, 16000, 27000])
def test_a_heavy_column_gets_a_large_group(n_kn):
    result = sound(design(site([column("P1", 0, 0, n_kn, (0.8, n_kn / 9000))], piles=[(0.5, 18.0, 950.0)])))
    assert n_kn / 950 < len(result.piles) < 1.5 * n_kn / 950


def test_a_large_moment_spreads_the_piles_until_none_is_pulled():
    result = sound(design(site([column("P1", 0, 0, 0, (0.7, 0.7), loads=[Load("W", 800, my_knm=900)])])))
    assert min(pile.min_load_kn for pile in result.piles) >= 0
    assert np.ptp([pile.x_m for pile in result.piles]) > 1.5


def test_close_columns_share_a_cap_under_their_centre_of_load():
    (cap,) = sound(design(site([column("P1", 0, 0, 2000), column("P2", 0.9, 0, 1000)]))).caps
    assert (cap.name, cap.columns) == ("B1+2", ("P1", "P2"))
    assert (cap.x_m, cap.y_m) == pytest.approx((0.3, 0))


def test_a_core_modelled_as_many_columns_stands_on_one_cap():
    walls = [column(f"P{i}{j}", 0.45 * i, 0.7 * j, 400, (0.3, 0.62)) for i in range(4) for j in range(3)]
    (cap,) = sound(design(site(walls))).caps
    assert len(cap.columns) == 12


@pytest.mark.parametrize("web_x", [-0.15, -0.005], ids=["channel", "I"])
def test_a_steel_profile_gets_no_starters_and_says_so(web_x):
    profile = shapely.union_all(
        [box(-0.15, y, 0.15, y + 0.02) for y in (-0.15, 0.13)] + [box(web_x, -0.15, web_x + 0.01, 0.15)]
    )
    result = sound(design(site([column("P1", 0, 0, 900, shape=profile)])))
    assert result.cost.starters == 0
    assert [each.element for each in result.not_checked if each.code == "base_plate"] == ["P1"]
    assert np.ptp([pile.max_load_kn for pile in result.piles]) < 0.1


@pytest.mark.parametrize(
    "shape",
    [
        box(0, 0, 0.12, 0.4),
        Point(0, 0).buffer(0.1),
        Point(0, 0).buffer(0.7) - box(-0.3, -0.3, 0.3, 1),
        box(0, 0, 1, 1) - Point(1, 1).buffer(0.75),
    ],
    ids=["slim", "small round", "horseshoe", "fillet"],
)
def test_any_concrete_section_gets_starters_that_can_be_bent(shape):
    assert sound(design(site([column("P1", 0, 0, 300, shape=shape)]))).cost.starters > 0


def test_side_and_corner_columns_get_straps_in_a_lot_with_a_notch():
    lot = Polygon([(0, 0), (14, 0), (14, 6), (8, 6), (8, 14), (0, 14)])
    columns = [column("P1", 0.15, 0.15, 600, (0.3, 0.3)), column("P2", 7.9, 9, 900, (0.2, 0.5))]
    columns += [column("P3", 4, 4, 2500, (0.5, 0.5)), column("P4", 3, 9, 2000, (0.5, 0.4))]
    result = sound(design(site(columns, lot, divisa_m=0.8)))
    assert {each.columns for each in result.beams if each.kind == "strap"} == {("P1",), ("P2",)}
    assert shapely.distance(lot.exterior, shapely.points([(p.x_m, p.y_m) for p in result.piles])).min() > 0.7995
    caps = {cap.name: cap for cap in result.caps}
    for strap in (each for each in result.beams if each.heads):  # column, piles and partner on one line
        under = caps[strap.supports[0]]
        assert strap.frame.inward([under.x_m, under.y_m])[1] == pytest.approx(0, abs=1e-6)


def test_wide_straps_may_fan_out_from_one_column():
    columns = [column("P1", 0.1, 0.3, 1500, (0.2, 0.6)), column("P2", 0.1, 4.6, 1800, (0.2, 0.8))]
    result = sound(design(site([*columns, column("P3", 7.5, 4.6, 4000, (0.6, 0.6))], (0, 0, 15, 12), divisa_m=0.9)))
    assert [each.supports[1] for each in result.beams if each.heads] == ["B3", "B3"]


def test_columns_on_opposite_divisas_share_one_strap():
    columns = [column("P1", 0.1, 5, 700, (0.2, 0.4)), column("P2", 6.9, 5, 900, (0.2, 0.5))]
    (strap,) = sound(design(site(columns, (0, 0, 7, 10)))).beams
    assert strap.columns == ("P1", "P2")


def test_a_beam_between_two_levels_lies_at_the_lower_and_says_so():
    columns = [column("P1", 0.1, 5, 700, (0.2, 0.4), base_m=0.5), column("P2", 5, 5, 2500, (0.5, 0.5))]
    result = sound(design(site(columns, (0, 0, 12, 10))))
    assert {each.top_m for each in (*result.caps, *result.beams)} == {0.0}
    assert [each.element for each in result.warnings if each.code == "column_extended"] == ["P1"]


@pytest.mark.parametrize(
    ("stuck", "tables", "code"),
    [
        (column("P1", 0.1, 5, 700, (0.2, 0.4)), {}, "unfounded_partner"),
        (column("P1", 8, 5, 0, loads=[Load("G", 500), Load("W", -3000)]), {}, "unfounded_tension"),
        (column("P1", 8, 5, 5e5, (5, 5)), {}, "unfounded_load"),
        (column("P1", 8, 5, 9000, (0.8, 0.8)), {"caps": Caps(max_height_m=1.0)}, "unfounded_struts"),
    ],
)
def test_a_column_that_cannot_be_founded_says_why_and_the_rest_is_designed(stuck, tables, code):
    result = design(site([stuck, column("P2", 25, 5, 1500)], (0, -10, 40, 20), **tables))
    assert [(check.element, check.reason.code) for check in result.failures] == [("P1", code)]
    assert (result.status, [cap.columns for cap in result.caps]) == ("failed", [("P2",)])


def test_no_column_founded_is_still_a_design():
    result = design(site([column("P1", 0.2, 0.2, 900)], (0, 0, 1, 1)))
    assert (result.status, result.elements, result.cost.total) == ("failed", (), 0)


def test_names_stay_distinct_single_words():
    columns = [column(name, 8 * k, 0, 2000) for k, name in enumerate(["P1", "1", "Pilar A", "B1"])]
    result = design(site(columns))
    names = [each.name for each in (*result.elements, *columns[:2], columns[3])]
    assert len(set(names)) == len(names)
    assert not any(" " in each.name for each in result.elements)


def test_an_element_keeps_its_guid_when_other_columns_change():
    columns = [column("P1", 0, 0, 2000), column("P2", 9, 0, 2000)]
    before, after = design(site(columns)), design(site([column("P0", -9, 0, 2500), replace(columns[1], name="P7")]))
    assert before.caps[1].guid == after.caps[1].guid != before.caps[0].guid
