"""The project file: strict, and helpful about what it refuses."""

import document_project_file
import pytest

from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.soil_settings import Soil
from bim_fundacoes.read.project_errors import table_of
from bim_fundacoes.read.project_file import ProjectFile
from tests.support.project import LOADS, PROJECT, codes, problems_of, site_of


@pytest.mark.parametrize(
    ("more", "code", "words"),
    [
        ("[piles]\nspacing_facter = 3", "project_key_misspelt", "Did you mean spacing_factor?"),
        ("[concrete]\nfck = 30", "project_key_misspelt", "Did you mean fck_mpa?"),
        ("[pile]\ncover_m = 0.05", "project_key_misspelt", "Did you mean piles?"),
        ("[caps]\nmin_divisa_m = 1", "project_key_misplaced", "piles.min_divisa_m"),
        ("[beams]\nzzz = 1", "project_key_unknown", "max_span_m"),
        ('[piles]\nspacing_factor = "3"', "project_bad_value", 'piles.spacing_factor is "3", but must be a finite'),
        ("[piles]\nspacing_factor = nan", "project_bad_value", "finite number"),
        ("[piles]\nspacing_factor = true", "project_bad_value", "finite number"),
        ("[piles]\nspacing_factor = 2.4", "project_bad_value", "at least 2.5"),
        ("[piles]\ndiameters_m = [40]", "project_bad_value", "piles.diameters_m[1] is 40, but must be at most 2.5"),
        ("[piles]\ndiameters_m = []", "project_bad_value", "a list of at least 1"),
        ("[piles]\ndiameters_m = 0.4", "project_bad_value", "a list in square brackets"),
        ('[piles]\ntypes = ["hélice contínua"]', "project_bad_value", 'must be written "cfa"'),
        ('[settlement]\nmethod = "Aoki-Lopes"', "project_bad_value", 'must be written "aoki_lopes"'),
        ("[piles]\nwind_increase = 30", "project_bad_value", "at most 0.3: a fraction, not a percentage"),
        ('[piles]\ntypes = ["timber"]', "project_bad_value", '"cfa"'),
        ('[[piles.given]]\ntype = "cfa"\ndiameter_m = 0.4\nlength_m = 9', "project_key_missing", "[1].allowable_kn"),
        ("[piles]\nspacing_factor = 2,5", "project_syntax", 'line 14 is not valid TOML: "spacing_factor = 2,5"'),
        ('[concrete]\nfck_mpa = 25\nexposure = "III"', "project_fck_low", "at least 30 MPa"),
        ("[piles]\nstop_n = 40\nrefusal_n = 30", "project_stop_over_refusal", "(40)"),
        ('[piles]\ndecourt_factors = [{type = "cfa"}, {type = "cfa", beta = 2}]', "project_value_twice", "cfa"),
        ('[piles]\nmethods = ["teixeira", "teixeira"]', "project_value_twice", "teixeira"),
    ],
)
def test_one_fault_gives_one_message(tmp_path, more, code, words):
    problems = problems_of(tmp_path, project=PROJECT + more)
    assert codes(problems) == [code]
    assert words in problems[0].text()


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('basis = "characteristic"', "", ["project_no_basis"]),
        ('file = "loads.csv"', 'source = "estimate"', ["project_no_estimate"]),
        ('[loads]\nfile = "loads.csv"\nbasis = "characteristic"', "", ["project_no_loads"]),
        ('model = "model.ifc"', "", ["table_no_sections"]),
        ('file = "loads.csv"', "", ["project_no_load_file"]),
        ('file = "loads.csv"', 'file = "loads.csv"\nsource = "model"', ["project_two_load_sources"]),
        ('file = "loads.csv"', 'source = "model"', ["model_no_loads"]),
        ('model = "model.ifc"', "model = 3", ["project_bad_value"]),
        ('model = "model.ifc"', 'model = "."', ["file_is_folder"]),
        ("model =", "format = 2\nmodel =", ["project_bad_value"]),
        ("model =", "piles = 3\nmodel =", ["project_bad_value"]),
        ("[15, 5]", "[15, 5, 0]", ["project_bad_value"]),
    ],
)
def test_faults_in_the_inputs_tables(tmp_path, old, new, expected):
    assert codes(problems_of(tmp_path, project=PROJECT.replace(old, new))) == expected


def test_settings_reach_the_site(tmp_path):
    assert site_of(tmp_path).settings == Settings(soil=Soil(spt="spt.csv", ground_level_m=0))
    settings = site_of(tmp_path, project=PROJECT + "[piles]\ndiameters_m = [0.5, 1]\nspacing_factor = 4").settings
    assert (settings.piles.diameters_m, settings.piles.spacing_factor) == ((0.5, 1.0), 4.0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_project_file_saved_on_windows(tmp_path, encoding):
    (tmp_path / "cálculo").mkdir()
    (tmp_path / "cálculo" / "cargas.csv").write_text(LOADS, encoding="utf-8")
    text = 'name = "Edifício São João"\n' + PROJECT.replace('"loads.csv"', r"'cálculo\cargas.csv'")
    site = site_of(tmp_path, loads=None, project=text.replace("\n", "\r\n").encode(encoding))
    assert (site.name, len(site.columns)) == ("Edifício São João", 2)


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ("[prices]\nsteel_per_kg = 9", ["project_prices_source"]),
        ('[prices]\nsteel_per_kg = 9\nsource = "SINAPI"', []),
        (
            '[piles]\ndiameters_m = [0.5]\ngiven = [{type = "cfa", diameter_m = 0.4, length_m = 9, allowable_kn = 99}]',
            ["project_given_overrides"],
        ),
    ],
)
def test_settings_that_would_mislead_are_warned_of(tmp_path, more, expected):
    assert codes(site_of(tmp_path, project=PROJECT + more).warnings) == expected


def test_the_documented_example_is_a_valid_project(tmp_path):
    site = site_of(tmp_path, project=document_project_file.EXAMPLE)
    assert (site.name, site.settings.piles.min_divisa_m) == ("Residencial Aurora", 0.8)


def keys_of(table, path=""):
    for name, field in table.model_fields.items():
        if inner := table_of(field.annotation):
            yield from keys_of(inner, f"{path}{name}.")
        else:
            yield path.rstrip("."), name, field.description


def test_the_page_explains_every_key_of_every_table_however_deep():
    parts = [part.split("\n", 1) for part in document_project_file.page().split("\n## ")[1:]]
    sections = {title.strip("`[]").replace("Top level", ""): body for title, body in parts}
    assert {"soil.regions.rock", "piles.sections", "settlement.layers", "lateral"} < sections.keys()
    for path, name, description in keys_of(ProjectFile):
        assert description, f"{path}.{name}"
        assert f"| `{name}` |" in sections[path]
    assert all(line.endswith(" |") for body in sections.values() for line in body.split("\n") if line[:2] == "| ")


def test_the_page_of_keys_is_current():
    page = document_project_file.PAGE.read_text(encoding="utf-8")
    assert page == document_project_file.page(), "run python scripts/document_project_file.py"
