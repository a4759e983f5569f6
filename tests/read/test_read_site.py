"""A whole project: the Site it gives, and every problem in one run."""

import pytest

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.model.site import Load
from bim_fundacoes.read.site import read_site
from tests.support.project import (
    PROJECT,
    SPT,
    TWO_COLUMNS,
    Prism,
    codes,
    guid_of,
    model_text,
    problems_of,
    rectangle,
    site_of,
    write_project,
)

SHORT_LOG = "".join(SPT.splitlines(keepends=True)[:4])
GIVEN = '[[piles.given]]\ntype = "cfa"\ndiameter_m = 0.4\nlength_m = 12\nallowable_kn = 500\n'
BOUNDARY = "[[-5, -5], [15, -5], [15, 5], [-5, 5]]"


def test_a_sound_project(tmp_path, monkeypatch):
    site = site_of(tmp_path)
    first, second = site.columns
    assert (second.name, second.guid, second.x_m, second.y_m, second.base_m) == ("P2", guid_of(1), 6, 0, 0)
    assert set(second.outline_m) == set(rectangle(6, 0))
    assert first.loads == (Load("max", 500),)
    assert first.design_loads == (Load("1.4(max)", 700, weight_factor=1.4),)
    assert first.permanent_kn is None
    assert (site.name, site.model, len(site.boreholes[0].readings)) == ("model", tmp_path / "model.ifc", 24)
    assert site.lot_m == ((-5, -5), (15, -5), (15, 5), (-5, 5))
    assert not site.warnings
    assert codes(site.not_checked) == ["loads_components_absent", "loads_one_case", "loads_uplift_unknown"]
    monkeypatch.chdir(tmp_path)
    assert read_site("project.toml") == read_site(".") == site


def test_every_problem_comes_in_one_run(tmp_path):
    problems = problems_of(
        tmp_path,
        model=[*TWO_COLUMNS, Prism("P3", rectangle(15, 0))],
        loads="column,n_kn\nP1,500\nP3,500\nT90,800\n",
        spt=SHORT_LOG,
        project=PROJECT + "boundry = 1\n",
    )
    assert dict(zip(codes(problems), (each.element for each in problems), strict=True)) == {
        "project_key_misspelt": "",
        "column_no_load": "P2",
        "load_no_column": "T90",
        "column_outside_lot": "P3",
        "spt_log_too_short": "",
    }


def test_a_model_that_cannot_be_read_hides_nothing_in_the_other_files(tmp_path):
    problems = problems_of(tmp_path, model=model_text()[:-200], loads="column,n_kn\nP1,x\n", spt=SHORT_LOG)
    assert codes(problems) == ["ifc_truncated", "number_bad", "spt_log_too_short"]


def test_a_bad_value_in_the_loads_does_not_hide_a_missing_column(tmp_path):
    assert codes(problems_of(tmp_path, loads="column,n_kn\nP1,\n")) == ["loads_value_blank", "column_no_load"]


def test_missing_and_empty_files_are_named(tmp_path):
    problems = problems_of(tmp_path, model=None, loads="\n", spt=b"PK\x03\x04rest")
    assert codes(problems) == ["workbook_damaged", "file_missing", "file_empty"]
    assert all(name in each.text() for each, name in zip(problems, ("spt.csv", "model.ifc", "loads.csv"), strict=True))


@pytest.mark.parametrize(("name", "code"), [("nowhere", "project_missing"), ("model.ifc", "project_other_file")])
def test_what_is_not_a_project_file(tmp_path, name, code):
    with pytest.raises(InputError) as refused:
        read_site(write_project(tmp_path) / name)
    assert codes(refused.value.problems) == [code]


def test_logs_are_needed_unless_the_piles_are_given(tmp_path):
    project = PROJECT.replace('spt = "spt.csv"\n', "")
    assert codes(problems_of(tmp_path, project=project)) == ["pile_no_ground"]
    assert site_of(tmp_path, project=project + GIVEN).boreholes == ()


def test_without_a_lot_the_divisa_is_not_checked(tmp_path):
    site = site_of(tmp_path, project=PROJECT.split("[lot]")[0])
    assert site.lot_m is None
    assert "lot_absent" in codes(site.not_checked)


@pytest.mark.parametrize(
    ("boundary", "expected"),
    [
        ("[[-0.1, -5], [15, -5], [15, 5], [-0.1, 5], [-0.1, -5]]", []),
        ("[[-0.096, -5], [-0.096, 5], [15, 5], [15, -5]]", []),
        ("[[-0.094, -5], [15, -5], [15, 5], [-0.094, 5]]", ["column_outside_lot"]),
        ("[[-5, -5], [15, -5], [15, 5], [6.9, 5], [6, 0], [5.1, 5], [-5, 5]]", ["column_outside_lot"]),
        ("[[100, 0], [120, 0], [120, 30]]", ["lot_elsewhere"]),
        ("[[-5, -5], [15, 5], [15, -5], [-5, 5]]", ["lot_crosses_itself"]),
        ("[[0, 0], [1, 1], [2, 2]]", ["lot_no_area"]),
    ],
)
def test_the_lot(tmp_path, boundary, expected):
    project = PROJECT.replace(BOUNDARY, boundary)
    if expected:
        assert codes(problems_of(tmp_path, project=project)) == expected
    else:
        assert len(site_of(tmp_path, project=project).lot_m) == 4


def test_how_far_a_column_is_outside(tmp_path):
    (problem,) = problems_of(tmp_path, project=PROJECT.replace("15", "5"))
    assert "P2, at (6.00; 0.00), reaches 1.100 m outside" in problem.text()


def test_the_ground_level_defaults_to_the_lowest_base_with_a_warning(tmp_path):
    model = [Prism("P1", rectangle(0, 0), -1.2), Prism("P2", rectangle(6, 0), -0.5)]
    site = site_of(tmp_path, model=model, project=PROJECT.replace("ground_level_m = 0\n", ""))
    assert site.ground_level_m == site.boreholes[0].mouth_m == -1.2
    assert codes(site.warnings) == ["ground_level_assumed"]


def test_a_ground_level_far_from_the_columns_is_doubted(tmp_path):
    project = PROJECT.replace('spt = "spt.csv"\nground_level_m = 0', "ground_level_m = 712") + GIVEN
    assert codes(site_of(tmp_path, project=project).warnings) == ["ground_level_far"]
