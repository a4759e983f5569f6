import json

import pytest

from tests.support.command import invoke
from tests.support.project import write_project

PROJECT = """\
model = "model.ifc"
[loads]
file = "loads.csv"
basis = "characteristic"
[[piles.given]]
type = "cfa"
diameter_m = 0.4
length_m = 12.0
allowable_kn = 500.0
"""


def designed(folder, out, *options, n_kn=800):
    write_project(folder, project=PROJECT, spt=None, loads=f"column,n_kn\nP1,1700\nP2,{n_kn}\n")
    return invoke("design", folder, "-o", folder / out, "--only", "result", *options)


def result(folder):
    return json.loads((folder / "result.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    designed(folder, "a")
    return folder, designed(folder, "b", "--previous", folder / "a", n_kn=1200)


def test_a_revision_says_what_changed_and_records_it(job):
    folder, run = job
    old, new = result(folder / "a"), result(folder / "b")
    assert run.exit_code == 0
    assert "R01, after R00" in run.stdout
    assert "columns that differ: P2" in run.stdout
    assert (old["changes"], new["job"]["revision"]) == (None, "R01")
    assert [each["code"] for each in new["revisions"]] == ["R00", "R01"]
    total = new["changes"]["cost"]["total"]
    assert (total["before"], total["after"]) == (old["cost"]["total"], new["cost"]["total"])
    added = {each["name"] for each in new["changes"]["elements"] if (each["kind"], each["state"]) == ("pile", "added")}
    assert added == {pile["name"] for pile in new["piles"]} - {pile["name"] for pile in old["piles"]} != set()


def test_diff_gives_the_same_changes_as_the_result(job):
    folder, _ = job
    run = invoke("diff", folder / "a", folder / "b" / "result.json", "--json")
    assert (run.exit_code, json.loads(run.stdout)) == (0, result(folder / "b")["changes"])
    assert "P2 (pilar): maior N de 800,0 para 1200,0 kN" in invoke("diff", folder / "a", folder / "b", lang="pt").stdout


def test_diff_of_equal_designs_says_so(job):
    run = invoke("diff", job[0] / "a", job[0] / "a")
    assert (run.exit_code, run.stdout.splitlines()[1:]) == (0, ["No column, element, quantity or cost changed."])


def test_the_output_folder_may_be_the_previous_one(job, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "result.json").write_bytes((job[0] / "b" / "result.json").read_bytes())
    run = designed(tmp_path, "out", "--previous", tmp_path / "out", n_kn=1200)
    assert "R01: nothing changed" in run.stdout
    assert result(tmp_path / "out")["revisions"] == result(job[0] / "b")["revisions"]


def test_missing_designs_are_bad_input_and_nothing_is_written(tmp_path):
    run = invoke("diff", tmp_path / "a", tmp_path / "b")
    assert (run.exit_code, run.stdout, run.stderr.count("previous_missing")) == (2, "", 2)
    assert designed(tmp_path, "out", "--previous", tmp_path / "a").exit_code == 2
    assert not (tmp_path / "out").exists()
