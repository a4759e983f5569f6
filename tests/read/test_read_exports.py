"""Public exports of real programs, against positions measured by other code."""

import json
from pathlib import Path

import pytest
from shapely import Polygon

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.ifc.founded import read_columns
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.opening import open_model
from tests.support.project import codes

FOLDER = Path(__file__).parents[3] / "shared" / "ifc"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the public IFC files are not in ../shared")


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ifc")), ids=lambda path: path.stem)
def test_the_foot_of_every_stack(path):
    truth = json.loads(path.with_suffix(".truth.json").read_text(encoding="utf-8"))["columns"]
    found, any_level = Findings(), Columns(level_band_m=1000)
    if not truth:
        with pytest.raises(InputError, match="has no IfcColumn"):
            read_columns(open_model(path, found), path.name, any_level, None, found)
        return
    model = read_columns(open_model(path, found), path.name, any_level, None, found)
    lowest = {
        each["global_id"]: each
        for each in truth
        if each["lowest_in_stack"] and each["name"] != "PLAAT" and each["z_top_m"] - each["z_bottom_m"] > 0.3
    }
    assert not found.problems
    assert codes(found.warnings + found.not_checked).count("ifc_incomplete") == 0
    assert {section.guid for section in model.founded} >= lowest.keys()
    assert len(model.founded) + len(model.left_out) == len(truth)
    for section in model.founded:
        expected = next(each for each in truth if each["global_id"] == section.guid and each["lowest_in_stack"])
        place = (expected["x_m"], expected["y_m"], expected["z_bottom_m"])
        assert (section.x_m, section.y_m, section.base_m) == pytest.approx(place, abs=0.001, rel=0)
        envelope_m2 = Polygon(section.outline_m).oriented_envelope.area
        assert envelope_m2 == pytest.approx(expected["side_min_m"] * expected["side_max_m"], rel=0.02)


@pytest.mark.parametrize(
    ("name", "count", "warning"),
    [
        ("revit2021_mixed", 23, "ifc_columns_high"),
        ("revit_blenderbim_stacks", 18, "ifc_columns_high"),
        ("tekla18_steel", 5, "ifc_plates"),
        ("revit2019_feet_leaning", 12, "ifc_leaning"),
    ],
)
def test_what_the_defaults_found(name, count, warning):
    found = Findings()
    assert len(read_columns(open_model(FOLDER / f"{name}.ifc", found), name, Columns(), None, found).founded) == count
    assert warning in codes(found.warnings)
