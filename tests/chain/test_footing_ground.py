"""The ground under footings of a given size, through `verify`. Expected values are worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bim_fundacoes import InputError, design, verify
from bim_fundacoes.model.geometry import BeamPlan, Geometry, Head
from bim_fundacoes.model.settlement_settings import ElasticLayer, SettlementRules
from bim_fundacoes.model.site import Load
from tests.support.ground import borehole, codes
from tests.support.on_footings import CLAY, SAND, block, check_of, footed
from tests.support.sites import column

BLOCK = block("S1", ("P1",), 0, 0, (2, 2))  # 2 x 2 x 1.5 m: 150 kN


def on(*footings, beams=()):
    return Geometry((), (), beams, footings)


def judged(loads, *boreholes, footing=BLOCK, **settings):
    return verify(footed([column("P1", 0, 0, 0, loads=loads)], *boreholes, **settings), on(footing))


def sides(result, code, element="S1"):
    check = check_of(result, code, element)
    return check.demand, check.capacity


def test_the_weakest_log_in_the_bulb_gives_the_allowable_stress():
    """The bulb runs from 1.5 to 5.5 m: the readings at 2, 3, 4 and 5 m."""
    weak = borehole([2, 8, 10, 12, 18, 40, 40], "argila", name="SP2")
    result = judged([Load("G", 800)], CLAY, weak)
    contact = result.footings[0].contact
    assert (contact.borehole, contact.n_mean, contact.allowable_kpa) == ("SP2", 12, 240)
    assert sides(result, "footing_stress") == (950 / 4, 240)
    assert judged([Load("G", 820)], CLAY, weak).failures[0].code == "footing_stress"


def test_a_long_footing_gains_nothing_from_its_deeper_bulb():
    long = block("S1", ("P1",), 0, 0, (2, 4))
    rising, falling = borehole([10] * 5 + [40] * 5, "argila"), borehole([16] * 5 + [7] * 5, "argila")
    assert judged([Load("G", 800)], rising, footing=long).footings[0].contact.n_mean == 10
    assert judged([Load("G", 800)], falling, footing=long).footings[0].contact.n_mean == (4 * 16 + 2 * 7) / 6


def test_a_narrow_footing_on_sand_takes_the_lower_correlation():
    result = judged([Load("G", 100)], SAND, footing=block("S1", ("P1",), 0, 0, (1, 1)))
    assert result.footings[0].contact.allowable_kpa == 50 + 10 * 1.4 * 20


def test_the_edge_takes_the_moment_and_the_horizontal_force_over_the_depth():
    result = judged([Load("G", 850), Load("W", 850, 0, 70, 20, wind="main")], SAND, wind_increase=0.15)
    assert sides(result, "footing_stress") == pytest.approx((250 + 6 * 100 / 8, 460))
    assert sides(result, "footing_overturning") == pytest.approx((1.68, 1000 * 1 / 100))
    assert sides(result, "footing_sliding") == pytest.approx((2.35 * 20, 1000 * math.tan(math.radians(35 * 2 / 3))))
    assert check_of(result, "footing_stress").combination == "W"


@pytest.mark.parametrize(("m_knm", "failed"), [(190, set()), (200, {"footing_contact"})])
def test_two_thirds_of_the_base_stay_in_contact(m_knm, failed):
    """With 350 kN that holds up to e = 1 − 4/9 m, or 194 kN·m."""
    result = judged([Load("G", 200), Load("W", 200, 0, m_knm, wind="main")], allowable_kpa=500.0)
    assert sides(result, "footing_contact")[1] == pytest.approx(1.5 * (1 - m_knm / 350), abs=1e-4)
    factored_m = 1.4 * m_knm / (1.4 * 200 + 150)
    assert sides(result, "footing_contact_design")[1] == pytest.approx(1.5 * (1 - factored_m), abs=1e-4)
    assert {each.code for each in result.failures if each.code.startswith("footing_contact")} == failed


def test_the_permanent_load_may_not_lift_an_edge():
    loads = [Load("G", 200, 0, 130), Load("G+Q", 600, 0, 130)]
    result = verify(footed([replace(column("P1", 0, 0, 0, loads=loads), permanent_kn=200)], SAND), on(BLOCK))
    assert [(each.code, each.combination) for each in result.failures] == [("footing_contact_permanent", "G")]
    assert "footing_permanent_unknown" not in codes(result.not_checked)


def test_sliding_on_clay_waits_for_the_engineer():
    loads = [Load("W", 500, hx_kn=60)]
    unknown = judged(loads, CLAY)
    assert "footing_sliding_unknown" in codes(unknown.not_checked)
    assert "footing_sliding" not in {each.code for each in unknown.checks}
    assert sides(judged(loads, CLAY, adhesion_kpa=30.0), "footing_sliding") == (141, 120)


def test_water_lightens_what_holds_a_footing_down():
    loads = [Load("G", 100), Load("W", -40, wind="main")]
    assert sides(judged(loads, SAND), "footing_uplift") == pytest.approx((1.68 * 140, 250))
    wet = judged(loads, replace(SAND, water_m=0.5))
    assert sides(wet, "footing_uplift") == pytest.approx((1.68 * 140, 210))
    assert {"footing_wet_sand", "footing_under_water"} <= set(codes(wet.warnings))


def test_settlement_on_a_half_space_and_its_springs():
    """E = 7·0.2·20 MPa and ν = 0.2; the mean factor of a square is 0.946. The wind is left out."""
    settlement = judged([Load("G", 1050), Load("W", 1300, wind="main")], CLAY).footings[0].settlement
    assert settlement.settlement_mm == pytest.approx(300 * 2 * 0.96 * 0.946 / 28, rel=1e-3)
    assert settlement.kz_kn_m == pytest.approx(1200 / settlement.settlement_mm * 1000)
    assert settlement.krx_knm_rad == pytest.approx(settlement.kz_kn_m * 4 / 12)


@pytest.mark.parametrize("base_m", [None, 9.0])
def test_a_neighbour_adds_its_settlement_and_leaves_the_rocking_springs(base_m):
    """Boussinesq's displacement under point loads all over the other base, less that where the soil ends."""
    columns = [column("P1", 0, 0, 1050), column("P2", 3.5, 1, 1500)]
    geometry = on(BLOCK, block("S2", ("P2",), 3.5, 1, (2, 4)))
    settlement = verify(footed(columns, CLAY, soil={"rigid_base_m": base_m}), geometry).footings[0].settlement
    steps = (np.arange(60) + 0.5) / 60 - 0.5
    r_m = np.hypot(3.5 + 2 * steps[:, None], 1 + 4 * steps)

    def down_mm(z_m):
        far_m = np.hypot(r_m, z_m)
        return (1800 * 1.2 / (2 * math.pi * 28 * far_m) * (2 * 0.8 + (z_m / far_m) ** 2)).mean()

    added_mm = down_mm(0) - (down_mm(base_m - 1.5) if base_m else 0)
    assert settlement.settlement_mm - settlement.alone_mm == pytest.approx(added_mm, rel=1e-3)
    assert settlement.kz_kn_m == pytest.approx(1200 / settlement.settlement_mm * 1000)
    assert settlement.krx_knm_rad == pytest.approx(1200 / settlement.alone_mm * 1000 * 4 / 12)


@pytest.mark.parametrize("neighbours", ["advisory", "required"])
def test_the_middle_one_of_equal_footings_sinks_below_the_others(neighbours):
    """As point loads, by 1200·0.96/(π·28)·(1/5 − 1/10) mm over 5 m."""
    columns = [column(f"P{k}", 5 * k, 0, 1050) for k in range(3)]
    tables = {"settlement": SettlementRules(max_distortion_inverse=5000, warn_distortion_inverse=5000)}
    geometry = on(*(block(f"S{k}", (f"P{k}",), 5 * k, 0, (2, 2)) for k in range(3)))
    result = verify(footed(columns, CLAY, tables=tables, neighbours=neighbours), geometry)
    warned = [dict(each.values)["mm_m"] for each in result.warnings if each.code == "footing_neighbours_steep"]
    failed = [each.demand for each in result.failures if each.code == "footing_distortion"]
    slope = [pytest.approx(0.262, rel=0.02)]
    assert (warned, failed) == ((slope, []) if neighbours == "advisory" else ([], slope))


def test_a_given_stress_needs_no_log_and_settles_only_in_a_given_profile():
    bare = judged([Load("G", 1050)], allowable_kpa=300.0)
    assert (bare.status, bare.footings[0].settlement) == ("ok", None)
    assert "footing_settlement_no_logs" in codes(bare.not_checked)
    layers = SettlementRules(layers=(ElasticLayer(thickness_m=10, e_mpa=10, nu=0.2),))
    soft = judged([Load("G", 1050)], allowable_kpa=300.0, tables={"settlement": layers})
    assert sides(soft, "footing_settlement") == pytest.approx((300 * 2 * 0.96 * 0.946 / 10, 50), rel=1e-3)
    assert codes([each.reason for each in soft.failures]) == ["footing_settlement_too_large"]


@pytest.mark.parametrize(
    ("log", "why"),
    [
        (borehole([4] * 20, "argila"), "footing_ground_soft"),
        (borehole([3] * 4 + [40] * 16, "argila"), "footing_ground_soft"),
        (borehole([20] * 2, "areia"), "footing_log_short"),
        (borehole([20] * 20, ["aterro de areia", *["areia"] * 19]), "footing_made_ground"),
    ],
)
def test_ground_that_takes_no_footing_says_so(log, why):
    result = judged([Load("G", 500)], log)
    assert result.footings[0].contact is None
    assert check_of(result, "footing_stress").reason.code == why
    (failure,) = design(result.site).failures
    assert codes([failure.reason, dict(failure.reason.values)["why"]]) == ["unfooted_ground", why]


def test_soft_layers_are_warned_of():
    log = borehole([20, 3, 20, 20, 20, 20, 4, 20], "argila")
    warned = set(codes(judged([Load("G", 500)], log).warnings))
    assert {"footing_soft_reading", "footing_softer_below", "footing_soft_clay"} <= warned
    assert not any(code.startswith("footing_soft") for code in codes(judged([Load("G", 500)], CLAY).warnings))


@pytest.mark.parametrize(
    ("logs", "given_kpa", "said"),
    [
        ([CLAY], 400.0, []),
        ([CLAY], 450.0, ["450 kPa, but borehole SP1 gives as little as 400 kPa under S1"]),
        ([borehole([4] * 20, "argila")], 150.0, ["no stress at all under S1"]),
        ([], 3000.0, ["which is 30 kgf/cm²"]),
    ],
)
def test_a_given_stress_is_set_against_the_logs_and_the_usual_range(logs, given_kpa, said):
    warnings = judged([Load("G", 500)], *logs, allowable_kpa=given_kpa).warnings
    texts = [each.text() for each in warnings if each.code.startswith("footing_given")]
    assert all(part in text for part, text in zip(said, texts, strict=True))


@pytest.mark.parametrize(("log", "top_m", "height_m", "warned"), [(SAND, -3, 1, 1), (CLAY, -3, 1, 0), (SAND, -1, 1, 0)])
def test_a_base_just_under_a_basement_floor_is_shallow_on_sand(log, top_m, height_m, warned):
    site = footed([column("P1", 0, 0, 500, base_m=top_m)], log)
    result = verify(site, on(block("S1", ("P1",), 0, 0, (2, 2), top_m, height_m)))
    assert codes(result.warnings).count("footing_shallow_on_sand") == warned


def test_the_rules_of_place_and_level():
    columns = [column("P1", 1, 0, 300), column("P2", 4, 0, 300, base_m=-1.0), column("P3", 5.5, 0, 300, base_m=-1.0)]
    footings = [block(f"S{k}", (x.name,), x.x_m, 0, (2, 2), x.base_m, 1.2) for k, x in enumerate(columns, 1)]
    result = verify(footed(columns, SAND, lot=(0.1, -5, 20, 5), depth_m=1.0), on(*footings))
    assert sides(result, "footing_levels") == (1.732, 1.0)
    assert sides(result, "footing_depth") == (1.5, 1.2)
    assert sides(result, "footing_overlap", "S2") == (1.0, 0)
    assert sides(result, "inside_lot") == (0.1, 0)


def strapped(inner_kn):
    """e = 0.5 m and S = 5 m, so the relief is a ninth of 900 kN."""
    columns = [column("P1", 0.15, 0, 900, (0.3, 0.5)), column("P2", 5.15, 0, inner_kn)]
    outline = ((0, -0.3), (5.15, -0.3), (5.15, 0.3), (0, 0.3))
    ends = {"start_m": (0.15, 0), "end_m": (5.15, 0), "outline_m": outline, "supports": ("S1", "S2")}
    heads = (Head(columns=("P1",), cap="S1", width_m=0.6),)
    beam = BeamPlan(name="VE1", guid="v", kind="strap", heads=heads, width_m=0.6, height_m=0.8, top_m=0.0, **ends)
    footings = block("S1", (), 0.65, 0, (1.3, 3)), block("S2", ("P2",), 5.15, 0, (2, 2))
    return footed(columns, CLAY, lot=(0, -9, 20, 9)), on(*footings, beams=(beam,))


def test_a_strap_loads_the_divisa_footing_and_relieves_the_inner_one_by_half():
    result = verify(*strapped(1000))
    beam_kn, share = 25 * 0.6 * 0.8 * 2.85, (2.725 - 0.65) / 4.5
    assert sides(result, "footing_stress")[0] == pytest.approx((1000 + 146.25 + (1 - share) * beam_kn) / 3.9, abs=0.01)
    assert sides(result, "footing_stress", "S2")[0] == pytest.approx((950 + 150 + share * beam_kn) / 4, abs=0.01)
    assert sides(result, "footing_relief", "S2") == pytest.approx((168, 1000))
    assert result.footings[1].contact.min_pressure_kpa == pytest.approx((900 + 150) / 4)
    x_m = 900 / (1000 / 1.3)
    hogging_knm = 1.4 * (900 * (x_m - 0.15) - 1000 / 1.3 * x_m**2 / 2 + 12 * 0.5**2 / 2)
    assert dict(check_of(result, "beam_top_steel", "VE1").values)["md_knm"] == pytest.approx(hogging_knm, abs=0.01)
    assert "footing_relief" in {each.code for each in verify(*strapped(160)).failures}


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"x_m": 5.3}, "geometry_footing"),
        ({"angle_rad": 0.3}, "geometry_footing"),
        ({"edge_height_m": 1.6}, "geometry_footing"),
        ({"edge_height_m": 1.0}, "geometry_footing_sloped"),
        ({"columns": ()}, "geometry_cap_load"),
        ({"name": "S9"}, "geometry_unknown"),
    ],
)
def test_a_geometry_that_does_not_fit_together_is_refused(change, code):
    site, geometry = strapped(1000)
    with pytest.raises(InputError) as refused:
        verify(site, replace(geometry, footings=(geometry.footings[0], replace(geometry.footings[1], **change))))
    assert codes(refused.value.problems) == [code]
