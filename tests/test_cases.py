"""Every reference case, through the adapters and so through the functions that the design uses."""

import json
import subprocess
import sys

import document_validation
import pytest
import run_cases
from cases import agrees, read_cases

FILES = sorted((document_validation.ROOT / "tests" / "cases").glob("*.json"))
SUPPORTED = json.loads(document_validation.SUPPORTED.read_text(encoding="utf-8"))
RERUN = "run python scripts/document_validation.py"


@pytest.fixture(scope="module")
def subjects():
    return document_validation.run_all()


@pytest.mark.parametrize(
    ("subject", "case"),
    [
        pytest.param(file.stem, case, id=case["id"])
        for file in FILES
        for case in read_cases(file)
        if case["id"] in SUPPORTED
    ],
)
def test_a_supported_case_gives_its_expected_outputs(subjects, subject, case):
    ours = subjects[subject][1].outputs[case["id"]]
    wrong = {
        key: (ours.get(key), case["expected"][key])
        for key in SUPPORTED[case["id"]]
        if not agrees(ours.get(key), case["expected"][key], case["rel_tol"])
    }
    assert SUPPORTED[case["id"]]
    assert not wrong


def test_no_case_raises_an_error(subjects):
    assert [run.errors for _, run in subjects.values() if run.errors] == []


def test_the_list_of_supported_cases_is_what_the_adapters_give(subjects):
    given = {case_id: sorted(keys) for case_id, keys in document_validation.compared(subjects).items()}
    assert given == SUPPORTED, f"if support grew, {RERUN}; it must not shrink"


def test_the_validation_page_is_current(subjects):
    assert document_validation.PAGE.read_text(encoding="utf-8") == document_validation.page(subjects), RERUN


@pytest.mark.parametrize(
    ("ours", "expected", "verdict"),
    [
        (100.9, 100, True),
        (101.1, 100, False),
        (0.001, 0.0, False),
        (float("nan"), 1.0, False),
        (None, 0.0, False),
        (1, True, False),
        ([1.0, 2.0], [1.0, 2.0], True),
        ([1.0], [1.0, 2.0], False),
        ({"a": 1.0}, {"a": 2.0}, False),
        ("areia", "argila", False),
    ],
)
def test_agreement_is_strict(ours, expected, verdict):
    assert agrees(ours, expected, 0.01) is verdict


def test_the_script_needs_only_inputs_and_names_what_it_leaves_out(tmp_path):
    file = tmp_path / "capacity.json"
    driven = {"pile_type": "timber", "n_spt": [5], "soils": ["areia"]}
    cases = [
        {"id": "a", "kind": "spt_reading", "inputs": {"blows": "30/15", "description": "Areia"}},
        {"id": "b", "kind": "no_such_kind", "inputs": {}},
        {"id": "c", "kind": "pile_capacity", "inputs": driven},
    ]
    file.write_text(json.dumps(cases), encoding="utf-8")
    done = subprocess.run([sys.executable, run_cases.__file__, file], capture_output=True, encoding="utf-8", check=True)
    assert json.loads(done.stdout) == {"a": {"n_raw": 60, "n": 50, "soil": "areia", "no_friction": False}}
    assert done.stderr.splitlines() == ["b: not implemented: kind no_such_kind", "c: not implemented: pile type timber"]


def test_a_case_that_cannot_be_computed_is_named_and_the_others_still_run(tmp_path, capsys):
    file = tmp_path / "capacity.json"
    cases = [
        {"id": "blank", "kind": "spt_reading", "inputs": {"blows": "", "description": "Areia"}},
        {"id": "good", "kind": "spt_reading", "inputs": {"blows": "7", "description": "Areia"}},
    ]
    file.write_text(json.dumps(cases), encoding="utf-8-sig")
    assert run_cases.main([str(file)]) == 1
    printed = capsys.readouterr()
    assert list(json.loads(printed.out)) == ["good"]
    assert printed.err.startswith("blank: cannot be computed")


@pytest.mark.parametrize("text", [None, "[{", '{"id": "a"}', '[{"id": "a"}]'])
def test_the_script_refuses_a_file_that_holds_no_cases(tmp_path, capsys, text):
    file = tmp_path / "capacity.json"
    if text:
        file.write_text(text, encoding="utf-8")
    with pytest.raises(SystemExit) as stop:
        run_cases.main([str(file)])
    assert stop.value.code == 2
    assert "capacity.json" in capsys.readouterr().err
