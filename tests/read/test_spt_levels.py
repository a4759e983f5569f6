"""The logs' levels and coordinates against the model's, and several files of logs in a project."""

import math

import pytest

from bim_fundacoes.model.site import Borehole, Column, Reading, Site
from bim_fundacoes.model.soil_settings import BoreholeFacts
from bim_fundacoes.model.survey import Survey
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.spt.datum import with_map_positions
from bim_fundacoes.read.spt.table import Log
from bim_fundacoes.read.study import Request, read_study
from tests.support.project import PROJECT, SPT, codes, problems_of, site_of
from tests.support.workbooks import workbook


def logs(*levels):
    """A workbook with a sheet to each of these levels."""
    rows = "".join(f"{z} | {6 + z} | Areia siltosa\n" for z in range(1, 25))
    return workbook({f"SP{n}": f"{level}\nProf. | N | Solo\n{rows}" for n, level in enumerate(levels, start=1)})


def soil(keys):
    return PROJECT.replace("[lot]", f"{keys}\n[lot]")


@pytest.mark.parametrize(
    ("levels", "keys", "mouths_m", "warnings"),
    [
        (["Cota: 100,40", "Cota: 98,9"], "datum_z_m = -100", [0.4, -1.1], []),
        (["Cota: 100,40", "Cota: 99,40"], "", [0, 0], ["spt_levels_unused"]),
        (["Cota: 100,40", "Obra"], "datum_z_m = -100", [0.4, 0], ["spt_levels_missing"]),
        (["Obra"], "datum_z_m = -100", [0], ["spt_datum_unused"]),
        (
            ["Cota: -0,3 (RN1)", "Cota: 0,45 (RN2)"],
            'datum_z_m = 0.5\nboreholes = [{name = "SP2", mouth_m = -0.1}]',
            [0.2, -0.1],
            [],
        ),
    ],
)
def test_levels_reach_the_model_only_through_the_datum(tmp_path, levels, keys, mouths_m, warnings):
    site = site_of(tmp_path, spt=logs(*levels), project=soil(keys))
    assert [each.mouth_m for each in site.boreholes] == mouths_m
    assert codes(site.warnings) == warnings


@pytest.mark.parametrize(
    ("levels", "keys", "code"),
    [
        (["Cota: 100,40", "Cota: 99,39"], "", "spt_datum_needed"),
        (["Cota: -0,3 (RN1)", "Cota: 0,45 (RN 2)"], "datum_z_m = 0", "spt_datums_differ"),
    ],
)
def test_levels_that_cannot_be_placed(tmp_path, levels, keys, code):
    assert codes(problems_of(tmp_path, spt=logs(*levels), project=soil(keys))) == [code]


@pytest.mark.parametrize(
    ("levels", "mouths_m"), [(["Cota: 712", "Cota: 709,5"], [712, 709.5]), (["Cota: 712", "Obra"], [0, 0])]
)
def test_with_no_model_the_logs_own_datum_serves(tmp_path, levels, mouths_m):
    (tmp_path / "spt.xlsx").write_bytes(logs(*levels))
    study = read_study(Request(source=tmp_path / "spt.xlsx", type="cfa", diameter="0,4"))
    assert ([each.mouth_m for each in study.site.boreholes], study.cutoff_m) == (mouths_m, min(mouths_m))


def test_a_project_may_name_several_files(tmp_path):
    (tmp_path / "more.csv").write_text(SPT.replace("SP1", "SP2"), encoding="utf-8")
    site = site_of(tmp_path, project=PROJECT.replace('"spt.csv"', '["spt.csv", "more.csv"]'))
    assert [each.name for each in site.boreholes] == ["SP1", "SP2"]


@pytest.mark.parametrize(
    ("survey", "at_m"),
    [(Survey(260_000, 7_590_000, math.pi / 2), pytest.approx((8, -3))), (Survey(0, 0), None), (None, None)],
)
def test_survey_coordinates_need_the_models_map_conversion(survey, at_m):
    readings, found = (Reading(1, 5, "areia"),), Findings()
    columns = (Column("P1", "", 0, 0, 0, (), (), ()),)
    site = Site("", columns, (Borehole("A", 0, readings),), 0, None, survey=survey)
    site = with_map_positions(site, [Log(BoreholeFacts(name="A"), readings, map_m=(260_003, 7_590_008))], found)
    assert site.boreholes[0].at_m == at_m
    assert codes(found.warnings) == (["spt_map_unused"] if at_m is None else [])
