"""Public exports through `init` and `design`, with made-up loads and soil."""

import csv
import json
from collections import Counter

import ifcopenshell
import pytest

from tests.support.command import run
from tests.support.exported import PUBLIC, needs_public_models, truth_of
from tests.support.modelled import faults, mesh
from tests.support.project import SPT


@needs_public_models
@pytest.mark.parametrize(
    ("name", "count"), [("revit2025_pt_rebar", 11), ("revit2020_georef", 15), ("revit_blenderbim_stacks", 18)]
)
def test_a_real_model_gains_foundations_and_no_validation_error(tmp_path, name, count):
    assert run("init", PUBLIC / f"{name}.ifc", "-o", tmp_path).returncode == 0
    with (tmp_path / "loads.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [row | {"n_kn": "200"} for row in csv.DictReader(file)]
    with (tmp_path / "loads.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    (tmp_path / "spt.csv").write_text(SPT, encoding="utf-8")
    done = run("design", tmp_path, "-o", tmp_path / "out", "--only", "ifc")
    assert done.returncode == 0, done.stderr

    result, truth = json.loads((tmp_path / "out" / "result.json").read_text(encoding="utf-8")), truth_of(name)
    assert len(result["columns"]) == count
    for column in result["columns"]:
        wanted = [truth[column["guid"]][key] for key in ("x_m", "y_m", "z_bottom_m")]
        assert [column["x_m"], column["y_m"], column["base_m"]] == pytest.approx(wanted, abs=0.001)

    before, after = ifcopenshell.open(PUBLIC / f"{name}.ifc"), ifcopenshell.open(tmp_path / "out" / "foundation.ifc")
    assert after.schema == before.schema
    assert {each.GlobalId for each in before.by_type("IfcRoot")} < {each.GlobalId for each in after.by_type("IfcRoot")}
    pile = result["piles"][0]
    points = mesh(after.by_guid(pile["guid"]))[0]
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    assert middle == pytest.approx([pile["x_m"], pile["y_m"], pile["cutoff_m"] - pile["length_m"] / 2], abs=0.005)
    if found := Counter(faults(after)):
        assert not found - Counter(faults(before))
