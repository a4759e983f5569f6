"""Foundations that another program wrote, under whatever class, and structures that only look like them."""

import math
from pathlib import Path

import ifcopenshell
import pytest

from bim_fundacoes.chain.judge import judge
from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.drawn.drawn import read_drawn
from tests.support.checked import PROJECT, failed, said
from tests.support.project import Prism, codes, model_text, rectangle, write_project
from tests.support.redo import redo_problems

SHARED = Path(__file__).parents[4] / "shared" / "ifc"


def round_pile(x_m, y_m):
    ring = [(x_m + 0.2 * math.cos(k * math.tau / 16), y_m + 0.2 * math.sin(k * math.tau / 16)) for k in range(16)]
    return Prism("IfcBeam:PILE", ring, -15.75, 15)


def bay(x_m, name, half_m=0.55):
    cap = Prism("IfcBeam:", rectangle(x_m, 9, 1.9, 0.8), -0.8, 0.8)
    return [Prism(name, rectangle(x_m, 9, 0.3, 0.3)), cap, round_pile(x_m - half_m, 9), round_pile(x_m + half_m, 9)]


def model(folder, prisms):
    """A name that starts with a class gives its prism that class."""
    file = ifcopenshell.file.from_string(model_text(prisms, schema="IFC2X3", metres_per_unit=0.001))
    for each in [each for each in file.by_type("IfcColumn") if ":" in each.Name]:
        kind, name = each.Name.split(":")
        file.create_entity(kind, each.GlobalId, None, name, None, None, each.ObjectPlacement, each.Representation)
        file.remove(each)
    (folder / "model.ifc").write_text(file.to_string(), encoding="utf-8")
    return folder / "model.ifc"


def test_piles_and_caps_exported_as_beams_are_found_and_named_apart(tmp_path):
    above = [Prism("IfcBeam:V1", rectangle(3.5, 9, 4, 0.4), 3, 0.6), Prism("IfcMember:post", rectangle(3.5, 9), 0, 3)]
    verdict = judge(read_drawn(model(tmp_path, [*bay(2, "P1"), *bay(5, "P2", 0.45), *above])))
    found = verdict.geometry
    assert [(pile.name, pile.cap, pile.diameter_m) for pile in found.piles] == [
        ("PILE", "IfcBeam", 0.4),
        ("PILE (2)", "IfcBeam", 0.4),
        ("PILE (3)", "IfcBeam (2)", 0.4),
        ("PILE (4)", "IfcBeam (2)", 0.4),
    ]
    assert [cap.columns for cap in found.caps] == [("P1",), ("P2",)]
    assert failed(verdict) == {("PILE (3)", "pile_spacing"), ("PILE (4)", "pile_spacing")}
    assert {"drawn_needs_loads", "drawn_needs_steel"} <= set(codes(verdict.not_checked))
    assert redo_problems(verdict.checks) == []


def test_a_pile_takes_the_projects_type_only_if_there_is_one(tmp_path):
    files = {"model": model(tmp_path, bay(2, "P1")).read_text(), "loads": "column,n_kn\nP1,1300\n"}
    verdict = judge(read_drawn(write_project(tmp_path, project=PROJECT, **files)))
    assert {("PILE", "pile_load"), ("PILE (2)", "pile_load")} <= failed(verdict)  # 650 kN each, over 600
    assert "drawn_steel_none" in codes(verdict.not_checked)
    two = PROJECT + '[[piles.given]]\ntype = "bored_fluid"\ndiameter_m = 0.4\nlength_m = 15.0\nallowable_kn = 700\n'
    verdict = judge(read_drawn(write_project(tmp_path, project=two, **files)))
    assert said(verdict.not_checked, "drawn_no_type") == {"PILE", "PILE (2)"}
    assert {"pile_load", "pile_group", "cap_settlement"}.isdisjoint(check.code for check in verdict.checks)
    assert "cap_rigid" in {check.code for check in verdict.checks}


def test_a_column_on_nothing_fails_and_one_on_a_raft_is_not_checked(tmp_path):
    strip = [Prism("IfcFooting:strip", rectangle(20, 0, 9, 1), -0.5, 0.5), Prism("P3", rectangle(20, 0))]
    pad = [Prism("IfcSlab:pad", rectangle(30, 0, 2, 2), -0.5, 0.5), Prism("P4", rectangle(30, 0))]
    verdict = judge(read_drawn(model(tmp_path, [Prism("P2", rectangle(9, 0)), *strip, *pad])))
    assert failed(verdict) == {("P2", "column_founded")}
    assert [(each.name, each.columns) for each in verdict.geometry.footings] == [("pad", ("P4",))]
    assert said(verdict.not_checked, "drawn_on_unmodelled") == {"P3"}
    assert redo_problems(verdict.checks) == []


def test_a_footing_drawn_twice_fails_with_a_project_too(tmp_path):
    pads = [Prism("IfcFooting:S1", rectangle(x_m, 9, 2, 2), -1.5, 1.5) for x_m in (3, 4.5)]
    text = model(tmp_path, [Prism("P1", rectangle(3, 9)), *pads]).read_text()
    project = PROJECT.split("[piles]")[0] + '[foundation]\nkinds = ["footings"]\n[footings]\nallowable_kpa = 300\n'
    verdict = judge(read_drawn(write_project(tmp_path, model=text, loads="column,n_kn\nP1,500\n", project=project)))
    assert {(x.element, x.demand) for x in verdict.failures if x.code == "footing_overlap"} == {
        ("S1", 1),
        ("S1 (2)", 1),
    }
    assert redo_problems(verdict.checks) == []


def test_columns_under_capitals_are_not_piles_and_no_foundation_is_no_pass(tmp_path):
    capital = Prism("IfcSlab:capital", rectangle(0, 0, 1.5, 1.5), 3, 0.5)
    storeys = [Prism("P1", rectangle(0, 0, 0.4, 0.4)), capital, Prism("P1", rectangle(0, 0, 0.4, 0.4), 3.5)]
    with pytest.raises(InputError) as refused:
        read_drawn(model(tmp_path, storeys))
    assert codes(refused.value.problems) == ["drawn_nothing"]


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs the real models")
def test_a_tekla_export_has_its_48_piles_under_24_caps():
    found = read_drawn(SHARED / "tekla2019_precast.ifc").geometry
    assert (len(found.piles), len(found.caps)) == (48, 24)
    assert {len(piles) for piles in found.piles_by_cap().values()} == {2}
    assert all(cap.columns for cap in found.caps)
