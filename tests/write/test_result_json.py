"""result.json, read back as a script would read it."""

import json
import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.figures import compared
from bim_fundacoes.write.result import write_result
from tests.support.footed_design import SLOPED_M3, footed_design, raked_design
from tests.support.small_design import (
    FAILED,
    PASSED,
    SURVEY,
    driven_design,
    on_model,
    small_design,
    socketed_design,
    with_piles,
)

CONTRACT = {
    "columns": "name guid x_m y_m base_m outline_m loads",
    "piles": "name guid cap type diameter_m x_m y_m cutoff_m length_m allowable_kn allowable_tension_kn max_load_kn "
    "min_load_kn",
    "caps": "name guid columns outline_m top_m height_m",
    "beams": "name guid kind columns supports start_m end_m outline_m width_m height_m top_m",
    "bars": "element mark role diameter_mm count length_m mass_kg",
    "checks": "code element ok demand capacity unit clause combination",
}


@pytest.fixture
def result_of(tmp_path):
    def read(design):
        write_result(design, tmp_path / "result.json")
        return json.loads((tmp_path / "result.json").read_bytes(), parse_constant=pytest.fail)

    return read


def test_it_has_the_keys_that_scripts_rely_on(result_of):
    result = result_of(small_design())
    assert (result["format"], result["status"], result["preliminary"], result["footings"]) == (1, "ok", False, [])
    for key, names in CONTRACT.items():
        assert result[key][0].keys() >= set(names.split()), key


def test_a_failed_check_makes_it_failed_and_preliminary(result_of):
    result = result_of(small_design(checks=[PASSED, FAILED]))
    assert (result["status"], result["preliminary"]) == ("failed", True)
    assert [check["ok"] for check in result["checks"]] == [True, False]


def test_survey_coordinates_keep_their_micrometres(result_of):
    pile = result_of(small_design(SURVEY))["piles"][2]
    expected = 260_000 + 5.6 * math.cos(0.6), 7_590_000 + 5.6 * math.sin(0.6), -3.25
    assert (pile["x_m"], pile["y_m"], pile["cutoff_m"]) == pytest.approx(expected, abs=1e-6, rel=0)


def test_a_bar_row_has_the_length_of_one_and_the_mass_of_all(result_of):
    result = result_of(small_design())
    (row,) = [bar for bar in result["bars"] if bar["element"] == "B2"]
    length_m = 0.4 + 1.7 + 0.5 - 2 * (2 - math.pi / 2) * 0.048
    assert (row["count"], row["length_m"]) == (2, pytest.approx(length_m, abs=1e-6))
    assert row["mass_kg"] == pytest.approx(2 * length_m * 1.578, rel=1e-3)  # NBR 7480: 1.578 kg/m
    assert result["bar_shapes"][row["shape"]]["places"][0] == [0, -0.1, 0, 0]


def test_equal_cages_share_their_shapes(result_of):
    result = result_of(small_design())
    assert (len(result["bars"]), len(result["bar_shapes"])) == (8, 4)


def test_the_total_cost_is_the_sum_of_the_parts_as_written(result_of):
    cost = result_of(small_design())["cost"]
    assert (cost["total"], cost["piles"], cost["caps"], cost["strap_beams"]) == (13_000, 3000, 1200, 800)


@pytest.mark.parametrize("demand", [math.nan, math.inf])
def test_a_number_that_is_not_finite_is_null_and_fails(result_of, demand):
    (check,) = result_of(small_design(checks=[replace(PASSED, demand=demand, values=(("r_kn", demand),))]))["checks"]
    assert (check["ok"], check["demand"], check["values"]) == (False, None, {"r_kn": None})


def test_notices_come_in_both_languages(result_of):
    notice = message("output_read_only", "P1", file='a "b"\nç')
    (row,) = result_of(replace(small_design(), warnings=(notice,)))["warnings"]
    assert (row["code"], row["element"]) == ("output_read_only", "P1")
    assert row["message"].startswith('a "b"\nç is read-only')
    assert row["message_pt"].startswith('a "b"\nç é somente leitura')


def test_the_bytes_depend_on_no_path_and_no_sign_of_zero(tmp_path):
    write_result(small_design(), tmp_path / "a.json")
    write_result(on_model(small_design(Frame(z_m=-0.0)), tmp_path / "model.ifc"), tmp_path / "b.json")
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()


def test_a_pile_shows_its_socket_drag_and_forces(result_of):
    root, cfa, _ = result_of(socketed_design())["piles"]
    assert (root["socket_m"], root["socket_diameter_m"], root["region"]) == (2.3, 0.305, "Norte")
    assert (root["tip_counted"], root["deflection_mm"], root["allowable_wind_kn"]) == (False, None, None)
    assert (cfa["tip_counted"], cfa["drag_kn"], cfa["allowable_wind_kn"]) == (True, 180, 575)
    assert (cfa["shear_kn"], cfa["moment_knm"], cfa["deflection_mm"]) == (41, 63.5, 7.25)


def test_a_driven_pile_has_its_section_and_no_concrete_class_of_ours(result_of):
    pile = result_of(driven_design(SURVEY))["piles"][1]
    assert (pile["shape"], pile["variant"], pile["angle_rad"]) == ("square", "vibrada", 0.6)
    assert (pile["fck_mpa"], pile["cover_m"]) == (None, None)


def test_a_settlement_that_was_not_computed_is_null(result_of):
    none, settled = result_of(socketed_design())["caps"]
    assert (none["settlement_mm"], none["settlement"]) == (None, None)
    assert (settled["settlement_mm"], settled["settlement"]["kz_kn_m"]) == (4, 200_000)


def test_boreholes_tell_a_dry_hole_from_an_unknown_water_table(result_of):
    rows = [(b["x_m"], b["water_depth_m"], b["dry"]) for b in result_of(socketed_design())["boreholes"]]
    assert rows == [(3, 2.5, False), (200, None, True), (None, None, False)]


def test_load_tests_and_the_types_that_lost_are_listed(result_of):
    result = result_of(socketed_design())
    assert [(row["type"], row["static"], row["dynamic"]) for row in result["load_tests"]] == [
        ("cfa", 2, 5),
        ("root", 0, 0),
    ]
    chosen, lost = result["pile_types"]
    assert (chosen["chosen"], chosen["cost"], chosen["reason"]) == (True, 13_000, None)
    assert (lost["cost"], lost["ruled_out"], lost["reason_pt"][:6]) == (None, "output_read_only", "Motivo")


def test_a_spirals_length_can_be_redone_from_its_shape(result_of):
    result = result_of(socketed_design())
    (row,) = [bar for bar in result["bars"] if (bar["element"], bar["role"]) == ("E1-1", "hoop")]
    coil = result["bar_shapes"][row["shape"]]["spiral"]
    round_m = math.tau * coil["radius_m"]
    length_m = math.hypot(coil["turns"] * round_m, coil["height_m"]) + 2 * coil["closed_turns"] * round_m
    assert (row["count"], row["length_m"]) == (1, pytest.approx(length_m, abs=1e-3))


@settings(deadline=None, derandomize=True, database=None)
@given(capacity=st.floats(-1e6, 1e6), excess=st.floats(-1e-5, 1e-5))
def test_rounding_never_hides_or_invents_a_failure(capacity, excess):
    demand = capacity * (1 + excess)
    shown = compared(demand, capacity)
    assert (shown[0] <= shown[1]) == (demand <= capacity)
    assert shown == pytest.approx((demand, capacity), rel=1e-5)


def test_the_piles_that_make_a_sound_design_preliminary_are_marked(result_of):
    result = result_of(with_piles(small_design(), {"on_rock": True, "preliminary": True}, {"on_rock": True}))
    assert (result["status"], result["preliminary"]) == ("ok", True)
    assert [(pile["on_rock"], pile["preliminary"]) for pile in result["piles"]] == [(1, 1), (1, 0), (0, 0)]


def test_a_footing_has_the_contracts_keys_its_top_its_ground_and_its_bars(result_of):
    result = result_of(footed_design())
    footing = result["footings"][1]
    assert set(CONTRACT["caps"].split()) <= set(footing)
    assert [footing[key] for key in ("size_m", "edge_height_m", "bottom_m", "settlement_mm")] == [
        [2, 1.6],
        0.25,
        -1.5,
        8,
    ]
    assert footing["plateau_m"] == [[4.75, 2.85], [5.25, 2.85], [5.25, 3.15], [4.75, 3.15]]
    assert (footing["contact"]["allowable_kpa"], footing["contact"]["max_pressure_kpa"]) == (300, 271.26)
    assert footing["concrete_m3"] == pytest.approx(SLOPED_M3, abs=5e-4)
    assert {"S2", "T2"} <= {bar["element"] for bar in result["bars"]}
    assert [result["cost"][part] for part in ("footings", "collars", "total")] == [5200, 310.5, 6410.5]


def test_a_column_on_a_stub_is_still_in_the_columns_of_one_element(result_of):
    result = result_of(footed_design())
    elements = [each for kind in ("caps", "footings", "collars", "beams") for each in result[kind]]
    assert sorted(name for each in elements for name in each.get("columns", ())) == ["P1", "P2", "P3", "P4", "P5"]
    assert [result["collars"][-1][key] for key in ("kind", "column", "support")] == ["stub", "P5", "S4+5"]


def test_a_raked_pile_gives_its_toe(result_of):
    upright, raked, _ = result_of(raked_design())["piles"]
    assert (upright["rake_rad"], upright["toe_m"], upright["tip_m"]) == (0, [0.8, 0], -10.75)
    assert (math.tan(raked["rake_rad"]), raked["azimuth_rad"]) == pytest.approx((1 / 4, math.pi / 2))
    assert [*raked["toe_m"], raked["tip_m"]] == pytest.approx([4.4, 2.425356, -10.851425])
