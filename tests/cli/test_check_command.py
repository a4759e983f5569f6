"""`check` on two caps of a small project. Raising P2's load overloads the piles of B2, and nothing of B1."""

import csv
import json
import shutil
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from bcf import bcfxml

import bim_fundacoes
from tests.support.command import invoke, run
from tests.support.drawn import DrawnFile, assert_tidy
from tests.support.project import PROJECT, write_project

GIVEN = PROJECT + '\n[[piles.given]]\ntype = "cfa"\ndiameter_m = 0.4\nlength_m = 14\nallowable_kn = 500\n'
LOADS = "column,n_kn\nP1,1300\nP2,{}\n"
REASON = 'prova de carga <PC-1> & "ok" \u0001'


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = write_project(tmp_path_factory.mktemp("project"), loads=LOADS.format(1300), project=GIVEN)
    assert invoke("design", folder, "-o", folder / "out", "--only", "ifc,tables").exit_code == 0
    return folder


@pytest.fixture
def job(original, tmp_path):
    return shutil.copytree(original, tmp_path / "job")


@pytest.fixture
def overloaded(job):
    (job / "loads.csv").write_text(LOADS.format(1500))
    return job


def check(job, *more, **options):
    return invoke("check", job, "--model", job / "out" / "foundation.ifc", *more, **options)


def result(job):
    return json.loads((job / "out" / "result.json").read_text(encoding="utf-8"))


def piles_of(job, cap):
    return {pile["name"]: pile for pile in result(job)["piles"] if pile["cap"] == cap}


def acceptances(names, more=""):
    table = '\n[[accepted]]\ncode = "pile_load"\nelement = "{}"\nreason = {}\nby = "RT"\n{}\n'
    return "".join(table.format(name, json.dumps(REASON), more) for name in names)


def survey(job, name, shift_m):
    """estacas.csv, with one pile moved along x."""
    rows = list(csv.reader((job / "out" / "estacas.csv").read_text(encoding="utf-8").splitlines()))
    for row in rows:
        row[1] = f"{float(row[1]) + shift_m:.3f}" if row[0] == name else row[1]
    with (job / "survey.csv").open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(rows)
    return job / "survey.csv"


def test_our_own_output_passes_and_standard_output_is_only_json(original):
    done = run("check", original, "--model", original / "out" / "foundation.ifc", "--json", encoding="cp1252")
    found, designed = json.loads(done.stdout), result(original)
    assert (done.returncode, found["status"]) == (0, "ok")
    for kind in ("piles", "caps"):
        assert {(x["name"], x["guid"]) for x in found[kind]} == {(x["name"], x["guid"]) for x in designed[kind]}
    ours, theirs = (next(x for x in each["checks"] if x["code"] == "pile_load") for each in (found, designed))
    assert ours == theirs | {"guid": piles_of(original, "B1")[ours["element"]]["guid"], "accepted": None}


def test_the_text_says_what_was_found_what_failed_and_what_was_not_checked(overloaded):
    done = check(overloaded)
    assert done.exit_code == 1
    assert "6 piles, 2 caps" in done.stdout
    assert "Not checked" in done.stdout
    assert all(f"{name}: needs 52" in done.stdout for name in piles_of(overloaded, "B2"))  # 1.05·1500/3 kN
    assert "NÃO ATENDE" in check(overloaded, lang="pt").stdout


def test_the_function_gives_the_same_and_writes_nothing(overloaded):
    before = sorted(overloaded.rglob("*"))
    review = bim_fundacoes.check(str(overloaded), model=overloaded / "out" / "foundation.ifc", rules="pile_load")
    assert (review.status, {each.element for each in review.failures}) == ("failed", set(piles_of(overloaded, "B2")))
    assert sorted(overloaded.rglob("*")) == before


def test_what_is_left_out_is_listed_as_not_checked(overloaded):
    done = check(overloaded, "--rules", "pile_*,footing_stress", "--skip", "pile_load", "--skip", "*_group", "--json")
    found = json.loads(done.stdout)
    assert done.exit_code == 0
    assert {each["code"].split("_")[0] for each in found["checks"]} == {"pile"}
    said = " ".join(each["message"] for each in found["not_checked"])
    assert all(text in said for text in ("pile_load was left out", "cap_edge was left out", "for footing_stress"))
    assert "NOTHING WAS CHECKED" in check(overloaded, "--skip", "*").stdout


def test_an_accepted_failure_shows_everywhere_but_in_the_status(overloaded):
    first, *others = piles_of(overloaded, "B2").values()
    (overloaded / "project.toml").write_text(GIVEN + acceptances([first["guid"], "E9-9"], "up_to_ratio = 1.1"))
    (overloaded / "more.toml").write_text(acceptances(each["name"] for each in others))
    options = ["--rules", "pile_load", "--accepted", overloaded / "more.toml"]
    done = check(overloaded, *options, "--junit", overloaded / "j.xml", "--bcf", overloaded / "t.bcf")
    assert done.exit_code == 0
    assert done.stdout.count("Accepted by RT: prova de carga <PC-1>") == 3
    assert '"E9-9" matches no failure' in done.stderr
    skipped = ElementTree.parse(overloaded / "j.xml").findall("testsuite[@name='pile_load']/testcase/skipped")
    assert ["<PC-1>" in each.get("message") for each in skipped] == [True] * 3
    with zipfile.ZipFile(overloaded / "t.bcf") as archive:
        topics = [ElementTree.fromstring(archive.read(x)).find("Topic") for x in archive.namelist() if "markup" in x]
    assert [(x.get("TopicStatus"), "<PC-1>" in x.findtext("Description")) for x in topics] == [("Closed", True)] * 3
    found = json.loads(check(overloaded, *options, "--json").stdout)
    assert [x["accepted"] for x in found["checks"] if not x["ok"]] == [{"reason": REASON, "by": "RT"}] * 3


@pytest.mark.parametrize("limit", ["up_to_ratio = 1.02", "up_to_demand = 510"])
def test_a_worse_failure_than_was_accepted_still_counts(overloaded, limit):
    (overloaded / "project.toml").write_text(GIVEN + acceptances(piles_of(overloaded, "B2"), limit))
    done = check(overloaded, "--rules", "pile_load")
    assert (done.exit_code, "by more than was accepted" in done.stderr) == (1, True)


def test_junit_counts_every_case_once(overloaded):
    found = json.loads(check(overloaded, "--json", "--junit", overloaded / "ci" / "j.xml").stdout)
    root = ElementTree.parse(overloaded / "ci" / "j.xml").getroot()
    cases = [(each.get("classname"), each.get("name")) for each in root.iter("testcase")]
    assert len(set(cases)) == int(root.get("tests")) == len(found["checks"]) + len(found["not_checked"])
    assert int(root.get("failures")) == sum(not each["ok"] for each in found["checks"]) > 0
    assert sum(int(each.get("skipped")) for each in root) == len(found["not_checked"]) > 0


def test_an_independent_reader_finds_each_failing_pile_selected_and_in_view(overloaded):
    piles = {pile["guid"]: pile for pile in piles_of(overloaded, "B2").values()}
    check(overloaded, "--rules", "pile_load", "--bcf", overloaded / "a.bcf")
    with bcfxml.load(overloaded / "a.bcf") as file:
        guids = set(file.topics)
        for topic in file.topics.values():
            (view,) = (each.visualization_info for each in topic.viewpoints.values())
            (selected,) = view.components.selection.component
            pile, camera = piles.pop(selected.ifc_guid), view.perspective_camera
            eye, ahead = (np.array([x.x, x.y, x.z]) for x in (camera.camera_view_point, camera.camera_direction))
            ends = np.array([(pile["x_m"], pile["y_m"], pile["cutoff_m"] - down_m) for down_m in (0, 7, 14)]) - eye
            off_deg = np.degrees(np.arccos((ends @ ahead / np.linalg.norm(ends, axis=1)).clip(max=1)))
            assert off_deg[1] < 0.5 and off_deg.max() < camera.field_of_view / 2
            assert topic.topic.title.startswith(f"{pile['name']}: ")
    assert piles == {}
    (overloaded / "loads.csv").write_text(LOADS.format(1550))
    check(overloaded, "--rules", "pile_load", "--bcf", overloaded / "b.bcf", lang="pt")
    with bcfxml.load(overloaded / "b.bcf") as file:
        assert set(file.topics) == guids


def test_a_survey_gives_offsets_verdicts_and_a_drawing_beside_it(job):
    name = next(iter(piles_of(job, "B2")))
    done = check(job, "--as-built", survey(job, name, 0.3), "--json")
    found = json.loads(done.stdout)
    moved = next(each for each in found["built_piles"] if each["name"] == name)
    assert (moved["dx_m"], moved["dy_m"], moved["tolerance_m"]) == pytest.approx((0.3, 0, 0.04), abs=0.001)
    totals = [sum(x[key] for x in found["built_piles"]) for key in ("max_load_kn", "design_max_load_kn")]
    assert totals == pytest.approx([2 * 1.05 * 1300] * 2, abs=0.1)
    assert (done.exit_code, [each["verdict"] for each in found["built_caps"]]) == (1, ["accepted", "rejected"])
    assert "survey-desvios.dxf" in done.stderr
    drawn = DrawnFile(job / "survey-desvios.dxf")
    assert_tidy(drawn)
    assert {"B1 ACEITO", "B2 REJEITADO", f"{name} e=30"} <= {label.content for label in drawn.labels}
    centres = [each.dxf.center for each in drawn.on_layer("CIRCLE", "FUN-ESTACA")]
    assert min(each.distance((moved["x_m"], moved["y_m"])) for each in centres) < 0.001


def test_a_drawing_of_someone_else_s_is_not_replaced_unasked(job):
    (job / "survey-desvios.dxf").write_text("the surveyor's")
    done = check(job, "--as-built", survey(job, "E1-1", 0.02))
    assert (done.exit_code, (job / "survey-desvios.dxf").read_text()) == (0, "the surveyor's")
    assert "Accepted as it is: B1, B2" in done.stdout
    assert "--dxf FILE" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["JOB"], "--model"),
        (["JOB", "--as-built", "JOB/out/estacas.csv"], "--model"),
        (["JOB/out/foundation.ifc", "--as-built", "JOB/out/estacas.csv"], "as_built_needs_project"),
        (["JOB/out/foundation.ifc", "--rules", "pile_spaceing"], "Did you mean pile_spacing?"),
        (["JOB/out/foundation.ifc", "--dxf", "JOB/a.dxf"], "review_dxf_needs_survey"),
        (["JOB/out/foundation.ifc", "--accepted", "JOB/project.toml"], "accepted_other_keys"),
        (["JOB/out/foundation.ifc", "--accepted", "JOB/bare.toml"], "accepted[1].reason"),
        (["JOB/out/foundation.ifc", "--bcf", "JOB/out/foundation.ifc"], "review_file_is_input"),
        (["JOB/out/foundation.ifc", "--bcf", "JOB/out"], "review_file_is_folder"),
        (["JOB/out/foundation.ifc", "--bcf", "JOB/j.xml"], "review_file_twice"),
        (["JOB/none.ifc"], "none.ifc"),
    ],
)
def test_bad_input_writes_nothing(job, arguments, said):
    (job / "bare.toml").write_text('[[accepted]]\ncode = "pile_load"\nelement = "E1-1"\n')
    before = sorted(job.rglob("*"))
    done = invoke("check", *(each.replace("JOB", str(job)) for each in arguments), "--json", "--junit", job / "j.xml")
    assert (done.exit_code, done.stdout, sorted(job.rglob("*"))) == (2, "", before)
    assert said in done.stderr
