"""result.json, read back as a script would read it."""

import json
import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.result import compared, write_result
from tests.support.small_design import FAILED, PASSED, SURVEY, on_model, small_design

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


@settings(deadline=None, derandomize=True, database=None)
@given(capacity=st.floats(-1e6, 1e6), excess=st.floats(-1e-5, 1e-5))
def test_rounding_never_hides_or_invents_a_failure(capacity, excess):
    demand = capacity * (1 + excess)
    shown = compared(demand, capacity)
    assert (shown[0] <= shown[1]) == (demand <= capacity)
    assert shown == pytest.approx((demand, capacity), rel=1e-5)
