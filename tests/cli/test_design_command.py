"""`bim-fundacoes design`, in a process of its own."""

import json
import shutil
import subprocess
import sys

import pytest

import bim_fundacoes
from tests.support.command import ROOT, run


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(ROOT / "sample_models" / "aurora", tmp_path / "obra São João")


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new), encoding="utf-8")


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_the_sample_is_designed_to_the_same_bytes_by_the_command_and_by_python(project, tmp_path):
    first = run("design", project, "-o", tmp_path / "a", PYTHONHASHSEED="1")
    assert first.returncode == 0, first.stdout + first.stderr
    files = contents(tmp_path / "a")
    assert files.keys() == {
        "result.json",
        "foundation.ifc",
        "locacao.dxf",
        "cargas.dxf",
        "formas.dxf",
        "armacao.dxf",
        "pranchas.pdf",
        "memorial.pdf",
        "viewer.html",
        "quantitativos.xlsx",
        "estacas.csv",
        "molas.csv",
    }
    result = json.loads(files["result.json"])
    for text in ("Residencial Aurora", f" {len(result['piles'])}, ", f"R$ {result['cost']['total']:,.0f}", "OK: "):
        assert text in first.stdout
    assert "Reading the project" not in first.stdout + first.stderr

    site = bim_fundacoes.read_site(ROOT / "sample_models" / "aurora" / "project.toml")
    design = bim_fundacoes.design(site)
    bim_fundacoes.write_outputs(design, tmp_path / "b", "ifc")
    assert contents(tmp_path / "b") == {name: files[name] for name in ("result.json", "foundation.ifc")}
    assert bim_fundacoes.verify(site, design.geometry).status == "ok"


def test_only_the_tables_and_the_results_of_the_ground_in_the_summary(project, tmp_path):
    done = run("design", project, "-o", tmp_path / "out", "--only", "tables")
    files = contents(tmp_path / "out")
    assert files.keys() == {"result.json", "quantitativos.xlsx", "estacas.csv", "molas.csv"}
    largest_mm = max(cap["settlement_mm"] for cap in json.loads(files["result.json"])["caps"])
    assert f"Settlement  up to {largest_mm:.1f} mm" in done.stdout
    assert "Load tests  cfa: " in done.stdout


def test_a_column_that_cannot_be_founded_gives_status_1_and_the_rest(project, tmp_path):
    out = tmp_path / "out"
    assert run("design", project, "-o", out, "--only", "ifc").returncode == 0
    edit(project / "loads.csv", "P4,G,G,593.8", "P4,G,G,90000")
    done = run("design", project, "-o", out, "--only", "result")
    result = json.loads(contents(out)["result.json"])
    assert (done.returncode, result["status"]) == (1, "failed")
    assert "P4" in done.stdout.partition("Failed")[2]
    assert any("P9" in cap["columns"] for cap in result["caps"])
    assert contents(out).keys() == {"result.json"}
    assert "foundation.ifc showed an earlier design" in done.stderr


def test_bad_input_names_every_fault_and_replaces_nothing(project, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "result.json").write_bytes(b"earlier")
    edit(project / "loads.csv", "P12,", "P99,")
    done = run("design", project, "-o", tmp_path / "out")
    assert (done.returncode, done.stdout) == (2, "")
    assert "P12" in done.stderr
    assert "P99" in done.stderr
    assert "Traceback" not in done.stderr
    assert contents(tmp_path / "out") == {"result.json": b"earlier"}


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["no such project"], "no such project"),
        (["sample_models/aurora/model.ifc"], "model.ifc"),
        (["sample_models/aurora", "--only", "dwg"], '"dwg" is not a kind of output'),
        (["sample_models/aurora", "--only", "dwg", "--lang", "PT"], '"dwg" não é um tipo de saída'),
        (["sample_models/aurora", "--lang", "es"], "--lang"),
        ([], "PROJECT"),
    ],
)
def test_a_mistake_on_the_command_line_gives_status_2(tmp_path, arguments, said):
    done = run("design", *arguments, "-o", tmp_path / "out")
    assert done.returncode == 2
    assert said in done.stderr
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "out").exists()


def test_the_locale_sets_the_language_and_a_poor_console_gets_plain_text(project, tmp_path):
    done = run("design", project, "-o", tmp_path / "out", "--only", "result", encoding="ascii", LC_ALL="pt_BR.UTF-8")
    assert done.returncode == 0
    assert "Aco" in done.stdout
    assert " m3 (estacas" in done.stdout


def test_a_terminal_is_shown_the_progress(project, tmp_path):
    done = run("design", project, "-o", tmp_path / "out", "--only", "result", TTY_COMPATIBLE="1", TERM="xterm")
    assert "Writing the outputs" in done.stderr
    assert "Writing the outputs" not in done.stdout


def test_a_defect_does_not_end_with_the_status_of_a_written_design():
    code = "import bim_fundacoes, bim_fundacoes.cli as cli; bim_fundacoes.read_site = None; cli.main()"
    done = subprocess.run([sys.executable, "-c", code, "design", "x", "-o", "y"], cwd=ROOT, capture_output=True)
    assert done.returncode == 3
    assert b"TypeError" in done.stderr


def test_help_and_version():
    assert "--only" in run("design", "--help").stdout
    assert run("--version").stdout.startswith("bim-fundacoes ")


def test_the_public_names_are_these_and_all_exist():
    assert sorted(bim_fundacoes.__all__) == ["InputError", "check", "design", "read_site", "verify", "write_outputs"]
    assert all(callable(getattr(bim_fundacoes, name)) for name in bim_fundacoes.__all__)
    assert not hasattr(bim_fundacoes, "desing")
