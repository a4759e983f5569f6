"""Each borehole's position, level and water; regions; rock; and columns at several levels."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.model.site import Reading
from bim_fundacoes.model.soil_settings import BoreholeFacts, Soil
from bim_fundacoes.read.spt.boreholes import boreholes_of
from bim_fundacoes.read.spt.table import Log
from tests.support.project import PROJECT, SPT, Prism, codes, guid_of, problems_of, rectangle, site_of

ROWS = SPT.split("\n", 1)[1]
TWO_LOGS = SPT + ROWS.replace("SP1", "SP2")
ROCK = 'head_depth_m = 24.5\ncored_m = 4\nucs_mpa = 60\nweathering = "sound"\nrqd_percent = 80\n'


def soil(keys):
    return PROJECT.replace("[lot]", f"{keys}\n[lot]")


def with_columns(headings, *cells):
    """The log of SP1, with more cells on its first rows."""
    header, *rows = SPT.replace(",", ";").splitlines()
    more = [*cells, *[""] * len(rows)]
    return "\n".join([f"{header};{headings}", *(f"{row};{each}" for row, each in zip(rows, more, strict=False))])


def facts(site):
    return [(each.name, each.at_m, each.mouth_m, each.water_m) for each in site.boreholes]


def test_the_project_gives_each_borehole_its_own_facts(tmp_path):
    keys = """water_depth_m = 3
        boreholes = [
            {name = "sp-01", x_m = 1, y_m = 2, mouth_m = 0.5, water_depth_m = 1.2},
            {name = "SP2", mouth_m = -0.8},
            {name = "SP3", dry = true},
        ]"""
    logs = TWO_LOGS + ROWS.replace("SP1", "SP3") + ROWS.replace("SP1", "SP4")
    site = site_of(tmp_path, spt=logs, project=soil(keys))
    assert facts(site) == [
        ("SP1", (1, 2), 0.5, 1.2),
        ("SP2", None, -0.8, 2.2),  # the site's water is at z = -3
        ("SP3", None, 0, math.inf),
        ("SP4", None, 0, 3),
    ]
    assert not site.warnings


def test_water_that_is_not_given_is_not_known(tmp_path):
    assert facts(site_of(tmp_path)) == [("SP1", None, 0, None)]


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.floats(-20, 20), st.floats(-20, 20), st.floats(0, 30))
def test_the_sites_water_is_one_level_under_every_mouth(ground_m, mouth_m, depth_m):
    log = Log(BoreholeFacts(name="A", mouth_m=mouth_m), (Reading(1, 5, "areia"),))
    (borehole,) = boreholes_of([log], Soil(water_depth_m=depth_m), ground_m)
    assert mouth_m - borehole.water_m == pytest.approx(min(mouth_m, ground_m - depth_m), abs=1e-6)


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("x_m;y_m;mouth_m;water_depth_m", ["3;-2,5;-0,4;2,9"], ((3, -2.5), -0.4, 2.9)),
        ("X (m);Y (m);N.A. (m)", [";;", "3.0;1;2,90 m", "3;1;2.9"], ((3, 1), 0, 2.9)),
        ("Nível d'água", ["0"], (None, 0, 0)),
        ("NA", ["Seco"], (None, 0, math.inf)),
        ("Prof. do N.A.", ["não encontrado"], (None, 0, math.inf)),
        ("NA", ["-"], (None, 0, None)),
    ],
)
def test_the_table_gives_them_on_any_row(tmp_path, headings, cells, expected):
    site = site_of(tmp_path, spt=with_columns(headings, *cells))
    assert facts(site) == [("SP1", *expected)]
    assert not site.warnings


@pytest.mark.parametrize("cells", ["260.003,5;7.590.000", "260,003.50;7590000.000", "260 003,5;7 590 000"])
def test_survey_coordinates_may_group_their_thousands(tmp_path, cells):
    model = [Prism("P1", rectangle(260_000, 7_590_000)), Prism("P2", rectangle(260_006, 7_590_000))]
    site = site_of(tmp_path, model=model, spt=with_columns("x_m;y_m", cells), project=PROJECT.split("[lot]")[0])
    assert site.boreholes[0].at_m == (260_003.5, 7_590_000)


def test_the_shallowest_of_several_water_readings_counts(tmp_path):
    site = site_of(tmp_path, spt=with_columns("NA", "seco", "3,0", "2,8"))
    assert (site.boreholes[0].water_m, codes(site.warnings)) == (2.8, ["spt_water_shallowest"])


@pytest.mark.parametrize(
    ("table", "keys", "code", "words"),
    [
        (SPT, 'boreholes = [{name = "SP11"}]', "borehole_unknown", "Did you mean SP1?"),
        (SPT, 'boreholes = [{name = "Furo A"}]', "borehole_unknown", "Choose among: SP1."),
        (SPT, 'boreholes = [{name = "SP1"}, {name = "sp01"}]', "project_value_twice", "soil.boreholes"),
        (SPT, 'boreholes = [{name = "SP1", x_m = 3}]', "borehole_half_position", "SP1"),
        (SPT, 'boreholes = [{name = "SP1", dry = true, water_depth_m = 2}]', "borehole_dry_and_wet", "soil.boreholes"),
        (SPT, 'boreholes = [{name = "SP1", water_depth_m = -2}]', "project_bad_value", "boreholes[1].water_depth_m"),
        (SPT, 'boreholes = [{name = "SP1", x_m = 330100, y_m = 7394000}]', "borehole_far", "model's world axes"),
        (with_columns("NA", "2"), 'boreholes = [{name = "SP1", water_depth_m = 3}]', "borehole_facts_differ", "3.00"),
        (with_columns("NA", "seco"), 'boreholes = [{name = "SP1", water_depth_m = 3}]', "borehole_dry_and_wet", "3"),
        (with_columns("NA", "", "-2,9"), "", "spt_bad_water", "line 3"),
        (with_columns("NA", "sim"), "", "spt_bad_water", '"sim"'),
        (with_columns("x_m;y_m", "1;2", "4;2"), "", "spt_bad_position", '"1", "4"'),
        (with_columns("mouth_m", "1e9"), "", "spt_bad_mouth", "1e9"),
        (SPT, "[soil.rock]\n" + ROCK.replace("cored_m = 4\n", ""), "project_key_missing", "soil.rock.cored_m"),
    ],
)
def test_what_is_refused(tmp_path, table, keys, code, words):
    problems = problems_of(tmp_path, spt=table, project=soil(keys))
    assert codes(problems) == [code]
    assert words in problems[0].text()


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ('boreholes = [{name = "SP1", x_m = 36, y_m = 0}]', []),
        ('boreholes = [{name = "SP1", x_m = 37, y_m = 0}]', ["borehole_far"]),
        ('boreholes = [{name = "SP1", water_depth_m = 290}]', ["borehole_water_below_log"]),
        ('boreholes = [{name = "SP1", x_m = 0, y_m = 0}, {name = "SP2", x_m = 0, y_m = 0}]', ["boreholes_same_place"]),
        ("reach_m = 10", ["boreholes_unplaced"]),
        (
            'reach_m = 10\nboreholes = [{name = "SP1", x_m = 3, y_m = 0}, {name = "SP2", x_m = 20, y_m = 0}]',
            ["boreholes_unused"],
        ),
        ("[soil.rock]\n" + ROCK, []),
        ("[soil.rock]\n" + ROCK.replace("24.5", "12"), ["rock_above_soil"]),
    ],
)
def test_what_is_doubted(tmp_path, keys, expected):
    assert codes(site_of(tmp_path, spt=TWO_LOGS, project=soil(keys)).warnings) == expected


def test_northing_before_easting_is_recognised(tmp_path):
    model = [Prism("P1", rectangle(5000, 9000)), Prism("P2", rectangle(5006, 9000))]
    project = soil('boreholes = [{name = "SP1", x_m = 9002, y_m = 5003}]').split("[lot]")[0]
    (problem,) = problems_of(tmp_path, model=model, project=project)
    assert "x and y exchanged" in problem.text()


WEST = '{name = "Oeste", boreholes = ["sp-01"], columns = ["p01"]}'
EAST = '{name = "Leste", boreholes = ["SP2"], boundary = [[3, -5], [9, -5], [9, 5], [3, 5]]}'


def regions(*each):
    return soil(f"regions = [{', '.join(each)}]")


@pytest.mark.parametrize("name", ["p01", guid_of(0)])
def test_a_region_reaches_the_design_however_its_names_are_typed(tmp_path, name):
    site = site_of(tmp_path, spt=TWO_LOGS, project=regions(WEST.replace("p01", name), EAST))
    zones = [Piling(site).zone([column]) for column in site.columns]
    assert [(zone.name, [log.name for log in zone.logs]) for zone in zones] == [("Oeste", ["SP1"]), ("Leste", ["SP2"])]
    assert not site.warnings


@pytest.mark.parametrize(
    ("second", "code", "words"),
    [
        (EAST.replace("SP2", "SP22"), "borehole_unknown", 'regions[2].boreholes names "SP22"'),
        ('{name = "B", boreholes = ["SP2"], columns = ["P22"]}', "region_column_unknown", "Did you mean P2?"),
        ('{name = "B", boreholes = ["SP2"], columns = ["P1", "P2"]}', "region_column_twice", "(Oeste, B)"),
        ('{name = "B", boreholes = ["SP2"]}', "region_empty", "region B"),
        (EAST.replace("[3,", "[8,"), "region_empty", "x from 0.00 to 6.00 m"),
        (EAST.replace("[9, -5], [9, 5]", "[9, 5], [9, -5]"), "lot_crosses_itself", "soil.regions[2].boundary"),
        (EAST.replace("[9,", "[3,"), "lot_no_area", "soil.regions[2].boundary"),
        (EAST.replace("Leste", "oeste"), "project_value_twice", "soil.regions"),
    ],
)
def test_faults_in_a_region(tmp_path, second, code, words):
    problems = problems_of(tmp_path, spt=TWO_LOGS, project=regions(WEST, second))
    assert codes(problems) == [code]
    assert words in problems[0].text()


@pytest.mark.parametrize(
    ("each", "expected"),
    [
        ([WEST], ["region_columns_outside"]),
        ([WEST, EAST.replace("[3,", "[0,")], ["regions_overlap"]),
        ([WEST, EAST.replace("SP2", "SP1")], ["boreholes_unused"]),
    ],
)
def test_regions_that_may_not_be_what_was_meant(tmp_path, each, expected):
    assert codes(site_of(tmp_path, spt=TWO_LOGS, project=regions(*each)).warnings) == expected


def test_a_column_with_no_load_is_not_also_blamed_on_its_region(tmp_path):
    problems = problems_of(tmp_path, spt=TWO_LOGS, loads="column,n_kn\nP2,800", project=regions(WEST, EAST))
    assert codes(problems) == ["column_no_load"]


def at_levels(*bases_m):
    model = [Prism(f"P{place + 1}", rectangle(3 * place, 0), base_m) for place, base_m in enumerate(bases_m)]
    return {"model": model, "loads": "column,n_kn\n" + "".join(f"{each.name},500\n" for each in model)}


@pytest.mark.parametrize(
    ("bases_m", "project"),
    [
        ((0, -3, -3, -4.8), PROJECT),
        ((0, 0, 0, -2), PROJECT.replace("ground_level_m = 0\n", "")),
        ((0, 1.5, 3, 4), soil('boreholes = [{name = "SP1", mouth_m = 3.2}]')),
    ],
    ids=["basement and pit", "pit with no ground level", "slope"],
)
def test_columns_at_several_levels_are_all_founded(tmp_path, bases_m, project):
    site = site_of(tmp_path, project=project, **at_levels(*bases_m))
    assert tuple(column.base_m for column in site.columns) == bases_m


def test_a_whole_storey_needs_the_ground_level_to_tell_a_basement_from_a_transfer_floor(tmp_path):
    problems = problems_of(tmp_path, project=PROJECT.replace("ground_level_m = 0\n", ""), **at_levels(0, 0, -3))
    assert codes(problems) == ["load_column_not_founded"] * 2
    assert "give soil.ground_level_m" in problems[0].text()


@pytest.mark.parametrize(
    ("keys", "code"),
    [("water_depth_m = 250", "water_below_logs"), (f"[soil.rock]\n{ROCK.replace('80', '0.8')}", "rock_rqd_fraction")],
)
def test_a_value_of_the_site_in_another_unit_is_doubted(tmp_path, keys, code):
    assert codes(site_of(tmp_path, project=soil(keys)).warnings) == [code]


def test_a_mouth_on_the_surveys_datum_is_named_as_the_cause_of_a_short_log(tmp_path):
    problems = problems_of(tmp_path, project=soil('boreholes = [{name = "SP1", mouth_m = 731.5}]'))
    assert codes(problems) == ["spt_log_too_short", "ground_level_far"]
