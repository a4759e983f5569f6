"""Whole sites on footings, through `design`."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from make_site import make_site
from shapely import Polygon, box

from bim_fundacoes import InputError, design, read_site, verify
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.site import Load
from tests.support.ground import borehole, codes, given_pile
from tests.support.on_footings import CLAY, SAND, audit, check_of, footed, on_ground
from tests.support.project import PROJECT, problems_of, site_of
from tests.support.sites import column, moved

LOT = (0, 0, 20, 20)
FOOTINGS = '\n[foundation]\nkinds = ["footings"]\n'


def sound(site):
    result = design(site)
    assert result.failures == ()
    audit(result)
    codes([*result.warnings, *result.not_checked])
    return result


def sides_m(footing):
    return [round(math.dist(*footing.outline_m[k : k + 2]), 3) for k in (0, 1)]


@pytest.mark.parametrize(
    ("family", "seed", "count", "log"), [("open", 3, 12, CLAY), ("urban", 1, 9, SAND), ("urban", 13, 9, CLAY)]
)
def test_a_family_designs_on_firm_ground(tmp_path, family, seed, count, log):
    make_site(family, tmp_path, seed, count)
    result = sound(on_ground(read_site(tmp_path), log))
    assert len(result.beams) == (7 if family == "urban" else 0)
    assert all(each.contact.max_pressure_kpa > 0.8 * each.contact.allowable_kpa for each in result.footings)


def test_one_footing_is_the_least_and_is_priced_with_its_stub_and_its_pit():
    """1000 kN and about 110 kN of footing and backfill on 300 kPa need 3.7 m²."""
    result = sound(footed([column("P1", 0, 0, 1000)], borehole([15] * 12, "argila")))
    (footing,), (stub,) = result.footings, result.collars
    area_m2 = Polygon(footing.outline_m).area
    assert 3.7 <= area_m2 <= 1.95**2 + 1e-6
    assert (footing.bottom_m, stub.kind, stub.bottom_m) == (-1.5, "stub", pytest.approx(footing.top_m))
    assert footing.quantities.excavation_m3 == pytest.approx(1.2 * area_m2 * 1.5)
    assert result.cost.collars == pytest.approx(stub.height_m * (0.16 * 279 + 1.6 * 48.6), abs=0.01)
    assert verify(result.site, result.geometry) == result
    with pytest.raises(InputError, match="only stub"):
        verify(result.site, replace(result.geometry, collars=(replace(stub, height_m=0.5),)))


def test_close_columns_share_a_footing_centred_on_their_resultant():
    (footing,) = sound(footed([column("P1", 0, 0, 1500), column("P2", 0.9, 0, 750)], SAND)).footings
    assert (footing.name, footing.x_m, footing.y_m) == ("S1+2", pytest.approx(0.3), pytest.approx(0))


def test_a_divisa_column_joins_a_near_inner_one():
    result = sound(footed([column("P1", 0.1, 5, 500, (0.2, 0.4)), column("P2", 1.9, 5, 1200)], SAND, lot=LOT))
    assert [each.columns for each in (*result.footings, *result.beams)] == [("P1", "P2")]


def test_a_footing_near_the_divisa_grows_along_it():
    (footing,) = sound(footed([column("P1", 0.75, 5, 1000)], CLAY, lot=LOT)).footings
    low_x, low_y, high_x, high_y = Polygon(footing.outline_m).bounds
    assert high_y - low_y > 1.8 > 1.55 > high_x - low_x


def test_columns_on_opposite_divisas_balance_each_other():
    columns = [column("P1", 0.1, 5, 600, (0.2, 0.5)), column("P2", 5.9, 5, 700, (0.2, 0.5))]
    (beam,) = sound(footed(columns, SAND, lot=(0, 0, 6, 20))).beams
    assert [head.columns for head in beam.heads] == [("P1",), ("P2",)]


def test_a_strap_passes_over_a_column_too_light_to_hold_it():
    columns = [column("P1", 0.1, 5, 1200, (0.2, 0.6)), column("P2", 3.5, 8, 100), column("P3", 7, 5, 1500)]
    assert sound(footed(columns, SAND, lot=LOT)).beams[0].supports == ("S1", "S3")


def test_a_column_with_no_option_is_reported_and_the_rest_designed():
    result = design(footed([column("P1", 0.1, 2, 500, (0.2, 0.4)), column("P2", 15, 15, 500)], SAND, lot=LOT))
    assert [each.columns for each in result.footings] == [("P2",)]
    assert [(each.element, *codes([each.reason])) for each in result.failures] == [("P1", "unfooted_partner")]
    (failure,) = design(footed([column("P1", 0, 0, 9e4, (2, 2))], allowable_kpa=400.0)).failures
    assert codes([failure.reason]) == ["unfooted_size"]


def test_a_footing_goes_down_beside_a_deeper_one():
    high, low = sound(footed([column("P1", 0, 0, 600), column("P2", 3, 0, 600, base_m=-2.5)], SAND)).footings
    gap_m = Polygon(high.outline_m).distance(Polygon(low.outline_m))
    assert high.bottom_m - low.bottom_m == pytest.approx(gap_m / math.sqrt(3) - 0.025, abs=0.026)


def test_a_footing_that_its_strap_takes_down_is_sized_for_the_ground_there():
    columns = [column("P1", 0.1, 5, 400, (0.2, 0.4)), column("P2", 5, 5, 800, base_m=-1.0)]
    stages, log = [], borehole([30, 20, 10, 10, 10, 10, 10, 10, 10, 10], "argila")
    result = design(footed([replace(each, base_m=each.base_m - 0.6) for each in columns], log, lot=LOT), stages.append)
    audit(result)
    assert (result.status, result.footings[0].contact.allowable_kpa) == ("ok", 200)
    assert codes(stages).count("stage_footings") == 1


def test_a_footing_grows_past_what_the_stress_asks_so_as_to_settle_evenly():
    result = sound(footed([column("P1", 0, 0, 3500, (0.6, 0.6)), column("P2", 7, 0, 300)], CLAY))
    heavy, light = result.footings
    assert heavy.contact.max_pressure_kpa < 0.9 * 400
    assert 0.85 / 300 < (heavy.settlement.alone_mm - light.settlement.alone_mm) / 7000 <= 1 / 300


def test_footings_grow_for_what_they_add_to_one_another():
    """Alone, each would settle 40 mm at the full stress; its two neighbours add 3800·0.96/(π·28)·2/6, or 14 mm."""
    places_m = [(0, 0), (6, 0), (3, 5.196)]
    columns = [column(f"P{k}", *at, 3500, (0.6, 0.6)) for k, at in enumerate(places_m, 1)]
    advised = sound(footed(columns, CLAY))
    (warning,) = (dict(each.values) for each in advised.warnings if each.code == "footing_neighbours_deep")
    assert (warning["alone_mm"], warning["mm"]) == pytest.approx((40, 54), abs=1)
    assert check_of(advised, "footing_settlement").demand == advised.footings[0].settlement.alone_mm
    result = sound(footed(columns, CLAY, neighbours="required"))
    for footing in result.footings:
        assert 45 < footing.settlement.settlement_mm <= 50
        assert footing.settlement.settlement_mm - footing.settlement.alone_mm == pytest.approx(14.5, abs=1)


def test_a_building_that_sinks_on_any_footings_is_refused_before_the_search():
    """As a raft of 20 x 20 m under 120 kPa it would settle 120·20·0.96·0.95/28, or 78 mm."""
    columns = [column(f"P{k}", k % 4 * 5, k // 4 * 5, 3000) for k in range(16)]
    stages = []
    result = design(footed(columns, CLAY, neighbours="required"), stages.append)
    assert (result.footings, codes(stages)) == ((), ["stage_candidates"])
    assert codes([each.reason for each in result.failures]) == ["unfooted_sinking"] * 16
    assert 50 < dict(result.failures[0].reason.values)["mm"] < 78


def test_a_column_that_sinks_on_any_footing_stops_the_search():
    """On the largest square, 10 m, with 1.5 m of backfill: 227·10·0.96·0.946/28."""
    result = design(footed([column("P1", 0, 0, 2e4, (1, 1)), column("P2", 20, 0, 500)], CLAY))
    assert codes([each.reason for each in result.failures]) == ["unfooted_sinking_alone"] * 2
    assert dict(result.failures[0].reason.values)["mm"] == pytest.approx(73.6, abs=0.1)


def test_a_stress_that_the_whole_lot_cannot_keep_is_refused_with_its_numbers():
    """2000 kN on 400 m², and 1.5 m of backfill, make 32 kPa."""
    (failure,) = design(footed([column("P1", 10, 10, 2000)], SAND, lot=LOT, allowable_kpa=30.0)).failures
    assert dict(failure.reason.values) == {"lot_m2": 400, "kpa": 5, "fill_kpa": 27, "allowable_kpa": 30}


def test_weight_holds_a_lifted_column_down():
    result = design(footed([column("P1", 0, 0, 0, loads=[Load("G", 40), Load("W", -90, wind="main")])], SAND))
    (footing,) = result.footings
    area_m2, concrete_m3 = Polygon(footing.outline_m).area, footing.quantities.concrete_m3
    weight_kn = 7 * concrete_m3 + 18 * 1.5 * area_m2
    assert (result.status, check_of(result, "footing_uplift").capacity) == (
        "ok",
        pytest.approx(40 + weight_kn, abs=0.01),
    )
    assert 1.68 * 130 <= 40 + weight_kn < 1.1 * 1.68 * 130


def test_a_steel_column_stands_on_the_footing_itself():
    section = box(-0.1, -0.15, 0.1, -0.135) | box(-0.005, -0.15, 0.005, 0.15) | box(-0.1, 0.135, 0.1, 0.15)
    result = sound(footed([column("P1", 0, 0, 300, shape=section)], SAND))
    assert (result.collars, result.footings[0].top_m) == ((), 0)


@pytest.fixture(scope="module")
def corner():
    windy = [Load("G", 900), Load("W", 940, 15, -25, -6, 4, wind="main")]
    columns = [column("P1", 0.15, 0.2, 300, (0.3, 0.4)), column("P2", 4.6, 4.1, 0, (0.3, 0.5), angle=20, loads=windy)]
    return sound(footed([*columns, column("P3", 9, 0.8, 800)], SAND, lot=LOT))


@settings(max_examples=3, derandomize=True, deadline=None)
@given(st.integers(1, 359), st.integers(-300_000, 300_000), st.integers(1, 7_600_000))
def test_turning_and_moving_the_site_changes_nothing(corner, degrees, x_m, y_m):
    frame = Frame(x_m, y_m, 0.0, math.radians(degrees))
    result = design(moved(corner.site, frame))
    assert result.cost.total == pytest.approx(corner.cost.total, abs=1)
    for ours, before in zip(result.footings, corner.footings, strict=True):
        assert (ours.guid, sides_m(ours), ours.height_m) == (before.guid, sides_m(before), before.height_m)
        assert [ours.x_m, ours.y_m] == pytest.approx(frame.outward([before.x_m, before.y_m]), abs=1e-3, rel=0)


@pytest.mark.parametrize(("n_spt", "kept"), [(20, "footings"), (3, "piles")])
def test_with_both_kinds_the_better_design_is_kept(n_spt, kept):
    log, piles = borehole([n_spt] * 8 + [30] * 14), Piles(given=(given_pile(0.4, 14.0, 500.0),))
    result = design(footed([column("P1", 0, 0, 1300)], log, kinds=("piles", "footings"), tables={"piles": piles}))
    assert (result.status, bool(result.piles), bool(result.footings)) == ("ok", kept == "piles", kept == "footings")
    said = {"footings": "designed both ways, and footings were kept", "piles": "not designed on footings. No footing"}
    assert result.warnings[0].text().startswith(f"The site was {said[kept]}")


def test_footings_ask_nothing_of_the_ground_that_only_piles_need(tmp_path):
    short = "borehole,depth_m,n_spt,soil\n" + "".join(f"SP1,{z},9,Areia\n" for z in (1, 2))
    assert problems_of(tmp_path, spt=short)
    assert site_of(tmp_path, spt=short, project=PROJECT + FOOTINGS).boreholes
    no_logs = PROJECT.replace('spt = "spt.csv"\n', "")
    assert codes(problems_of(tmp_path, project=no_logs + FOOTINGS)) == ["footing_no_ground"]
    both = no_logs + FOOTINGS.replace('"footings"', '"piles", "footings"') + "[footings]\nallowable_kpa = 250\n"
    result = design(site_of(tmp_path, project=both))
    assert (result.status, len(result.footings), codes(result.warnings)[0]) == ("ok", 2, "kind_ruled_out")


def test_settings_of_the_other_kind_are_said_to_be_idle():
    site = footed([column("P1", 0, 0, 300)], SAND, tables={"piles": Piles(spacing_factor=3.5)})
    (idle,) = (each for each in design(site).warnings if each.code == "settings_idle")
    assert dict(idle.values)["keys"] == "piles.spacing_factor"


def test_a_strap_shows_its_forces_over_the_footing():
    """The span's moment is the relief times the distance to the inner column."""
    result = sound(footed([column("P1", 0.15, 8, 800, (0.2, 0.5)), column("P2", 5.15, 8, 1500)], SAND, lot=LOT))
    (strap,) = result.beams
    x0_m, _, x1_m, _ = Polygon(next(x for x in result.footings if not x.columns).outline_m).bounds
    reaction_kn = 1.4 * 800 * 5 / (5.15 - (x0_m + x1_m) / 2)
    found = dict(check_of(result, "beam_top_steel", strap.name).values)
    assert found["md_inner_edge_knm"] == pytest.approx((reaction_kn - 1120) * (5.15 - x1_m), rel=1e-3)
    assert found["vd_face_kn"] == pytest.approx(1120 - reaction_kn * (0.25 - x0_m) / (x1_m - x0_m), rel=1e-3)
