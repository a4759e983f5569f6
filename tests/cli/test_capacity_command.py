"""`bim-fundacoes capacity`. The log is uniform sand with N = 10, so that the loads can be worked by hand."""

import json
import math

import pytest
from typer.testing import CliRunner

from bim_fundacoes.cli import app
from bim_fundacoes.elements.piling import Piling
from tests.support.command import run
from tests.support.project import PROJECT, site_of

HEADER = "borehole,depth_m,n_spt,soil\n"
SAND = "".join(f"SP1,{z},10,Areia\n" for z in range(1, 21))
DENSE = "".join(f"SP2,{z},20,Areia\n" for z in range(1, 21))
CFA = ("--type", "cfa", "--diameter", "0.4")
AREA_M2, PERIMETER_M = math.pi * 0.04, math.pi * 0.4


@pytest.fixture
def spt(tmp_path):
    (tmp_path / "spt.csv").write_text(HEADER + SAND + DENSE, encoding="utf-8")
    return tmp_path / "spt.csv"


def capacity(*arguments):
    return CliRunner().invoke(app, ["capacity", "--lang", "en", *map(str, arguments)], catch_exceptions=False)


def data(*arguments):
    return json.loads(capacity(*arguments, "--json").stdout)


def project(folder, text):
    (folder / "project.toml").write_text(f'[soil]\nspt = "spt.csv"\n{text}', encoding="utf-8")
    return folder


def test_every_method_in_every_borehole_against_depth(spt):
    done = run("capacity", spt, *CFA, "--json")
    assert done.returncode == 0, done.stderr
    first, second = json.loads(done.stdout)["boreholes"]
    assert (first["name"], second["name"], len(first["rows"])) == ("SP1", "SP2", 20)
    row = first["rows"][10]
    assert (row["depth_m"], row["n_spt"], row["soil"], len(row["methods"])) == (11, 10, "areia", 5)
    aoki, decourt = row["methods"]["aoki_velloso"], row["methods"]["decourt_quaresma"]
    assert aoki["tip_kn"] == pytest.approx(1000 * 10 * AREA_M2 / 2)
    assert aoki["shaft_kn"] == aoki["tip_used_kn"] == pytest.approx(PERIMETER_M / 4 * 0.014 * 1000 * 10 * 10)
    assert decourt["tip_kn"] == pytest.approx(0.3 * 400 * 10 * AREA_M2)
    assert decourt["shaft_kn"] == pytest.approx(10 * (10 / 3 + 1) * PERIMETER_M * 10)
    assert row["allowable_kn"] == pytest.approx((decourt["tip_kn"] + decourt["shaft_kn"]) / 2)


def test_the_table_shows_those_numbers_and_why_the_pile_stops(spt):
    done = capacity(spt, *CFA, "--load", "340")  # Décourt gives 320 kN at 10 m and 348 kN at 11 m
    rows = [line.split() for line in done.stdout.splitlines() if line.split()[:3] == ["11", "10", "areia"]]
    assert [row[3:10] + row[-3:] for row in rows] == [
        ["11.00", "440", "440", "440", "151", "545", "348", "348", "<-", "tip"]
    ]
    assert "Length 11.00 m, tip at level -11.00 m: allowable load 340.0 kN. Borehole SP1 governs." in done.stdout
    assert data(spt, *CFA, "--load", "340")["why"]["message"] in done.stdout


def test_portuguese_in_and_out(spt):
    done = capacity(spt, "--type", "hélice contínua", "--diameter", "0,4", "--load", "340", "--lang", "pt")
    assert done.stdout.startswith("Estaca hélice contínua, ø 40 cm")
    assert "Comprimento 11,00 m" in done.stdout


def test_a_deeper_cut_off_loses_the_friction_above_it(spt):
    result = data(spt, *CFA, "--cutoff", "3", "--methods", "teixeira", "--water", "2")
    row = result["boreholes"][0]["rows"][10]
    assert (result["cutoff_m"], result["methods"], row["length_m"]) == (-3, ["teixeira"], 8)
    assert row["methods"]["teixeira"]["shaft_kn"] == pytest.approx(4 * PERIMETER_M * 10 * 8)
    assert row["allowable_kn"] == row["methods"]["teixeira"]["allowable_kn"]
    assert [each["water_depth_m"] for each in result["boreholes"]] == [2, 2]


def test_a_square_pile_and_a_catalogue_row(spt):
    square = data(spt, "--type", "precast", "--diameter", "0.3", "--shape", "square")
    assert (square["tip_area_m2"], square["perimeter_m"]) == (0.09, 1.2)
    row = data(spt, "--type", "precast", "--diameter", "0.32", "--catalogue", "campos_suppliers")
    assert (row["variant"], row["tip_area_m2"], row["catalogue_kn"]) == ("TRI", 0.0575, 637.4)


def test_a_project_gives_the_pile_that_its_design_would_use(tmp_path):
    text = PROJECT.replace("= 0\n", "= 0.6\n") + '[piles]\ntip_rule = "quarter"\ncatalogues = ["campos_suppliers"]'
    site = site_of(tmp_path, project=text)
    piling = Piling(site)
    expected = piling.propose(piling.rules.size_of("cfa", 0.4), -0.9, piling.zone(site.columns[:1]))
    pile = data(tmp_path, *CFA, "--cutoff", "1.5")["pile"]
    assert (pile["length_m"], pile["allowable_kn"]) == pytest.approx((expected.length_m, 568.8))
    assert data(tmp_path, "--type", "precast", "--diameter", "0.23")["variant"] == "TRI"


def test_a_project_needs_no_model_and_a_region_has_its_own_logs(spt):
    folder = project(spt.parent, 'regions = [{name = "Torre", boreholes = ["sp-02"], columns = ["P1"]}]')
    whole, tower = data(folder, *CFA), data(folder, *CFA, "--region", "torre")
    assert [[log["name"] for log in each["boreholes"]] for each in (whole, tower)] == [["SP1", "SP2"], ["SP2"]]
    assert "study_regions_ignored" in [each["code"] for each in whole["warnings"]]
    assert tower["pile"]["length_m"] < whole["pile"]["length_m"]


def test_a_given_pile_lends_its_load_but_not_its_length(spt):
    given = '[[piles.given]]\ntype = "cfa"\ndiameter_m = 0.4\nlength_m = 6\nallowable_kn = 340'
    assert data(project(spt.parent, given), *CFA)["pile"]["length_m"] == 11


def test_a_surcharge_over_soft_clay_shows_its_negative_friction(spt):
    clay = "".join(f"SP2,{z},2,Argila\n" for z in range(1, 6))
    spt.write_text(HEADER + clay + DENSE.split("\n", 5)[5], encoding="utf-8")
    folder = project(spt.parent, "surcharge_kpa = 30\nwater_depth_m = 0")
    row = data(folder, *CFA)["boreholes"][0]["rows"][15]
    # 6 m of clay at 13 kN/m³ under water, with β = 0.25: U β (q h + γ' h²/2)
    assert row["drag_kn"] == pytest.approx(PERIMETER_M * 0.25 * (30 * 6 + 3 * 6**2 / 2))
    done = capacity(folder, *CFA, "--plot", folder / "a.svg")
    assert " Qn " in done.stdout
    assert "<!-- Atrito negativo -->" in (folder / "a.svg").read_text(encoding="utf-8")


def test_a_socket_ends_below_the_log(spt):
    rock = 'head_depth_m = 21\ncored_m = 8\nucs_mpa = 80\nweathering = "sound"\nrqd_percent = 90'
    socket = "sockets = [{diameter_m = 0.31, socket_diameter_m = 0.23}]"
    folder = project(spt.parent, f"[soil.rock]\n{rock}\n[piles]\n{socket}")
    pile = data(folder, "--type", "root", "--diameter", "0.31", "--plot", folder / "a.svg")["pile"]
    assert pile["tip_m"] == pytest.approx(-21 - pile["socket_m"])
    assert (pile["on_rock"], pile["preliminary"]) == (True, True)
    assert "Trecho embutido em rocha" in (folder / "a.svg").read_text(encoding="utf-8")


def test_mouths_at_survey_levels_are_measured_from_the_lowest(spt):
    spt.write_text(HEADER.replace("\n", ",mouth_m\n") + SAND.replace("\n", ",712\n") + DENSE.replace("\n", ",713\n"))
    result = data(spt, *CFA)
    assert (result["cutoff_m"], [log["rows"][4]["length_m"] for log in result["boreholes"]]) == (712, [5, 4])


def test_ground_that_allows_no_pile_gives_status_1_with_the_table_and_the_plot(spt):
    spt.write_text(HEADER + SAND.replace("Areia", "Aterro"), encoding="utf-8")
    done = capacity(spt, *CFA, "--plot", spt.parent / "a.svg")
    assert (done.exit_code, data(spt, *CFA)["pile"]) == (1, None)
    assert "NO PILE" in done.stdout
    assert "NENHUMA ESTACA" in (spt.parent / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--diameter", "40"], "from 0.1 to 2.5, in m"),
        (["--diameter", "nan"], "--diameter"),
        (["--type", "precat"], "Did you mean precast?"),
        (["--methods", "aoki_veloso,teixeira"], "Did you mean aoki_velloso?"),
        (["--cutoff", "-1.5"], "--cutoff"),
        (["--load", "1.200"], "thousands separator"),
        (["--shape", "square"], "must be a circle"),
        (["--region", "Torre"], "--region"),
        (["--type", "steel"], "[study_needs_section]"),
        (["--catalogue", "cfa_geofix", "--diameter", "0.45"], "0.4, 0.5"),
        (["--catalogue", "machado", "--type", "precast"], '"vibrada", "centrifugada"'),
        (["--catalogue", "machado"], "[catalogue_other_types]"),
        (["--plot", "plot.jpg"], ".png, .svg or .pdf"),
        (["--plot", "spt.csv/plot.png"], "[output_folder_unwritable]"),
    ],
)
def test_a_mistake_gives_status_2_and_writes_nothing(spt, monkeypatch, options, said):
    monkeypatch.chdir(spt.parent)
    done = capacity(spt, *CFA, "--plot", "new/plot.png", *options)
    assert (done.exit_code, done.stdout) == (2, "")
    assert said in done.stderr
    assert list(spt.parent.iterdir()) == [spt]


def test_a_bad_log_is_named_by_its_line(spt):
    spt.write_text(HEADER + SAND.replace("SP1,3,10", "SP1,3,"), encoding="utf-8")
    done = capacity(spt, *CFA)
    assert done.exit_code == 2
    assert "spt.csv, line 4" in done.stderr
