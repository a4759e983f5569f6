import json
from dataclasses import replace

import pytest

from bim_fundacoes import InputError, read_site, verify, write_outputs
from bim_fundacoes.chain.revising.compare import as_previous, compare
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.read.previous import read_previous
from tests.support.drawn import yard
from tests.support.project import Prism, codes, rectangle, write_project
from tests.support.small_design import driven_design, small_design


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    [file] = write_outputs(small_design(), tmp_path_factory.mktemp("out"), "result")
    return file.read_text(encoding="utf-8")


def refused(path):
    with pytest.raises(InputError) as error:
        read_previous(path)
    return error.value.problems


def test_a_turned_and_distant_design_read_back_verifies_to_the_same_bars_and_checks(tmp_path):
    design = yard(Frame(260_000.123, 7_590_000.456, -2.5, 0.6))
    write_outputs(design, tmp_path, "result")
    previous = read_previous(tmp_path)
    again = verify(design.site, previous.geometry)
    assert [(x.code, x.element, x.ok) for x in again.checks] == [(x.code, x.element, x.ok) for x in design.checks]
    assert not compare(previous, as_previous(again)).differ


def test_piles_that_are_not_cast_read_back_unchanged(tmp_path):
    write_outputs(design := driven_design(), tmp_path, "result")
    assert compare(read_previous(tmp_path), as_previous(design)).elements == ()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_again_by_a_windows_editor_is_the_same(tmp_path, text, encoding):
    (tmp_path / "result.json").write_bytes(text.encode())
    indented = json.dumps(json.loads(text), indent="\t", sort_keys=True, ensure_ascii=False).replace("\n", "\r\n")
    (tmp_path / "saved.json").write_bytes(indented.encode(encoding, errors="replace"))
    assert read_previous(tmp_path / "saved.json") == read_previous(tmp_path)


def test_a_file_with_no_history_starts_one_from_its_job(tmp_path, text):
    document = json.loads(text)
    del document["revisions"], document["changes"]
    document["job"] |= {"revision": "R03", "date": "01/02/2026"}
    (tmp_path / "result.json").write_text(json.dumps(document), encoding="utf-8")
    assert [(x.code, x.date, x.description) for x in read_previous(tmp_path).revisions] == [("R03", "01/02/2026", "")]


@pytest.mark.parametrize(
    ("edit", "code", "said"),
    [
        (lambda text: text[: len(text) // 2], "previous_cut", "line"),
        (lambda text: "", "file_empty", "result.json"),
        (lambda text: "column,n_kn\nP1,500\n", "previous_foreign", "result.json"),
        (lambda text: '{"format": 1, "results": []}', "previous_foreign", "result.json"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "previous_newer", "format 2"),
        (lambda text: text.replace('"cutoff_m"', '"cut"'), "previous_lacks", "piles[0].cutoff_m"),
        (lambda text: text.replace('"x_m": 0.8', '"x_m": NaN'), "previous_damaged", "piles[0].x_m"),
        (lambda text: text.replace('"cap": "B2"', '"cap": "B9"', 1), "previous_unknown", "E2-1 names B9"),
        (lambda text: text.replace('"name": "E2-2"', '"name": "E2-1"'), "previous_twice", "E2-1"),
        (lambda text: text.replace('"diameter_m": 0.4', '"diameter_m": 0', 1), "previous_shapeless", "E1-1"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, edit, code, said):
    (tmp_path / "result.json").write_text(edit(text), encoding="utf-8")
    problems = refused(tmp_path)
    assert codes(problems) == [code]
    assert said in problems[0].text()


def test_a_folder_with_no_result_is_refused(tmp_path):
    assert codes(refused(tmp_path)) == codes(refused(tmp_path / "nowhere")) == ["previous_missing"]


def test_the_same_names_in_other_places_are_another_building(tmp_path, text):
    (tmp_path / "result.json").write_text(text, encoding="utf-8")
    assert read_site(write_project(tmp_path), tmp_path).previous.name == "Edifício Teste"
    elsewhere = [Prism("P1", rectangle(3, 3)), Prism("P2", rectangle(9, 3))]
    with pytest.raises(InputError) as error:
        read_site(write_project(tmp_path, model=elsewhere), tmp_path)
    assert codes(error.value.problems) == ["previous_other_building"]


def test_a_renamed_column_is_still_in_common():
    design = small_design()
    assert as_previous(design).shares_a_column([replace(design.site.columns[0], name="P101")])
