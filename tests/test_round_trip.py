"""Designing again, with the IFC that was written as the model."""

import json
import random
import shutil
from pathlib import Path

import ifcopenshell
import pytest
from shapely import box
from site_files import Building, Column, write_site

from bim_fundacoes import design, read_site, write_outputs
from tests.support.command import invoke, run

AURORA = Path(__file__).parent.parent / "sample_models" / "aurora"
KINDS = {
    "piles": '[[piles.given]]\ntype = "cfa"\ndiameter_m = 0.4\nlength_m = 10\nallowable_kn = 500\n',
    "footings": '[foundation]\nkinds = ["footings"]\n[footings]\nallowable_kpa = 300\n',
}


def test_our_own_ifc_as_the_model_gives_the_same_result_byte_for_byte(tmp_path, monkeypatch):
    project = shutil.copytree(AURORA, tmp_path / "project")
    for name, hash_seed in (("first", "1"), ("second", "2")):
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        assert run("design", project, "-o", tmp_path / name, "--only", "ifc").returncode == 0
        shutil.copy(tmp_path / name / "foundation.ifc", project / "model.ifc")
    first, second = ((tmp_path / name / "result.json").read_bytes() for name in ("first", "second"))
    assert json.loads(first)["piles"]
    assert first == second
    assert (tmp_path / "first" / "foundation.ifc").read_bytes() == (project / "model.ifc").read_bytes()


def two_columns(folder, tables, **options):
    """P1 is at the divisa, so there is a strap beam too."""
    columns = [Column("P1", box(0, 0, 0.3, 0.4), [{"n_kn": 300}]), Column("P2", box(5, 0, 5.3, 0.4), [{"n_kn": 700}])]
    lot = box(0, -4, 9, 4)
    log = [{"borehole": "SP1", "depth_m": z, "n_spt": 15 + z, "soil": "areia"} for z in range(1, 21)]
    rules = {"spacing_factor": 3, "min_divisa_m": 0.5, "piles": tables}
    building = Building(name="Obra", columns=columns, lot=lot, slab=lot, spt=log, **rules, **options)
    write_site(building, folder, random.Random(1))
    return folder


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_three_rounds_give_the_same_files(tmp_path, schema, kind):
    project, rounds = two_columns(tmp_path, KINDS[kind], schema=schema, millimetres=schema != "IFC4"), []
    for _ in range(3):
        result, model = write_outputs(design(read_site(project)), tmp_path / "out", "ifc")
        rounds.append((result.read_bytes(), model.read_bytes()))
        shutil.copy(model, project / "model.ifc")
    assert rounds[0] == rounds[1] == rounds[2]
    result, file = json.loads(rounds[2][0]), ifcopenshell.open(model)
    assert result[kind] and result["beams"] and file.schema_identifier == schema
    elements = [each for key in ("piles", "caps", "footings", "collars", "beams") for each in result[key]]
    found = [(each.GlobalId, each.Name) for each in (*file.by_type("IfcPile"), *file.by_type("IfcFooting"))]
    assert sorted(found) == sorted((each["guid"], each["name"]) for each in elements)
    assert len(file.by_type("IfcReinforcingBar")) == len(result["bars"])


def test_the_foundations_alone_are_refused_as_a_model(tmp_path):
    project = two_columns(tmp_path, KINDS["piles"] + '[output]\nifc = "foundations"\n')
    assert invoke("design", project, "-o", tmp_path / "first", "--only", "ifc").exit_code == 0
    shutil.copy(tmp_path / "first" / "foundation.ifc", project / "model.ifc")
    done = invoke("design", project, "-o", tmp_path / "second")
    assert done.exit_code == 2
    assert "model.ifc has no IfcColumn" in done.stderr and "foundations alone" in " ".join(done.stderr.split())
    assert not (tmp_path / "second").exists()
