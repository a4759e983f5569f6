"""A sample, designed twice: in two processes, and again from the IFC that was written."""

import json
import shutil
from pathlib import Path

from tests.support.command import run

AURORA = Path(__file__).parent.parent / "sample_models" / "aurora"


def test_our_own_ifc_as_the_model_gives_the_same_result_byte_for_byte(tmp_path, monkeypatch):
    project = shutil.copytree(AURORA, tmp_path / "project")
    for name, hash_seed in (("first", "1"), ("second", "2")):
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        assert run("design", project, "-o", tmp_path / name, "--only", "ifc").returncode == 0
        shutil.copy(tmp_path / name / "foundation.ifc", project / "model.ifc")
    first, second = ((tmp_path / name / "result.json").read_bytes() for name in ("first", "second"))
    assert json.loads(first)["piles"]
    assert first == second
