"""foundation.ifc, read back with ifcopenshell's own geometry and validation."""

import math
from dataclasses import replace
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element as query
import ifcopenshell.util.unit
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes import InputError
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.ifc.foundation import write_ifc
from tests.support.modelled import extent, faults, mesh, named, written
from tests.support.small_design import FAILED, SURVEY, on_model, small_design, with_model

EXPORTS = sorted((Path(__file__).resolve().parents[4] / "shared" / "ifc").glob("*.ifc"))
MODELS = [("IFC2X3", True), ("IFC4", False), ("IFC4", True), ("IFC4X3_ADD2", False)]


def changed_entities(source, file):
    return [str(entity) for entity in source if str(entity) != str(file.by_id(entity.id()))]


@pytest.fixture(scope="module", params=MODELS, ids=lambda model: f"{model[0]}-{'mm' if model[1] else 'm'}")
def job(request, tmp_path_factory):
    schema, millimetres = request.param
    folder = tmp_path_factory.mktemp("ifc")
    design = with_model(small_design(SURVEY), folder, schema=schema, millimetres=millimetres)
    return design, written(design, folder)


def test_the_file_obeys_its_schema_and_its_rules(job):
    assert faults(job[1], express_rules=True) == []


def test_every_entity_of_the_source_is_unchanged(job):
    design, file = job
    source = ifcopenshell.open(design.site.model)
    assert file.schema_identifier == source.schema_identifier
    assert changed_entities(source, file) == []


def test_each_element_has_its_class_guid_storey_and_material(job):
    design, file = job
    found = [file.by_guid(element.guid) for element in design.elements]
    assert [element.Name for element in found] == ["E1-1", "E2-1", "E2-2", "B1", "B2", "VE1"]
    assert [element.is_a() for element in found] == 3 * ["IfcPile"] + 3 * ["IfcFooting"]
    assert [element.PredefinedType for element in found[3:]] == ["PILE_CAP", "PILE_CAP", "FOOTING_BEAM"]
    assert {query.get_container(element).Name for element in found} == {"Pavimento 0"}
    assert {query.get_material(element).Name for element in found} == {"Concreto C30"}
    assert {query.get_material(bar).Name for bar in file.by_type("IfcReinforcingBar")} == {"Aço CA-50"}


def test_solids_stand_where_the_design_puts_them(job):
    file = job[1]
    assert extent(named(file, "E2-2"), SURVEY) == pytest.approx([5.4, -0.2, -10.75, 5.8, 0.2, -0.75], abs=0.003)
    assert extent(named(file, "B2"), SURVEY) == pytest.approx([4.05, -0.35, -0.8, 5.95, 0.35, 0], abs=1e-5)
    assert extent(named(file, "VE1"), SURVEY) == pytest.approx([-0.1, -0.15, -0.6, 4.05, 0.15, 0], abs=1e-5)


def test_a_beam_leaves_out_the_concrete_of_its_caps(job):
    points, faces = mesh(named(job[1], "VE1"))
    assert np.linalg.det(SURVEY.inward(points)[faces]).sum() / 6 == pytest.approx(3.45 * 0.3 * 0.6, rel=1e-4)


def test_a_turned_copy_of_a_bar_is_not_mirrored(job):
    """The long leg is at +x on the copy at y = -0.1, and at -x on the copy turned half round."""
    points = SURVEY.inward(mesh(named(job[1], "B2 N1"))[0])
    tops = points[points[:, 2] > -0.25]
    assert tops[tops[:, 0] > 5].mean(axis=0) == pytest.approx([5.85, -0.1, -0.2], abs=0.003)
    assert tops[tops[:, 0] < 5].mean(axis=0) == pytest.approx([4.15, 0.1, -0.2], abs=0.003)


def test_a_bent_bar_has_the_volume_of_its_cut_length(job):
    points, faces = mesh(named(job[1], "B2 N1"))
    length_m = 0.4 + 1.7 + 0.5 - 2 * (2 - math.pi / 2) * 0.048
    volume_m3 = np.linalg.det(SURVEY.inward(points)[faces]).sum() / 6
    assert volume_m3 == pytest.approx(2 * length_m * math.pi * 0.008**2, rel=0.015)  # the mesh is inscribed


def test_hoops_with_overlapping_ends_can_be_meshed(job):
    r = 0.14 + 0.00315
    expected = [0.8 - r, -r, -1.003, 0.8 + r, r, -0.847]
    assert extent(named(job[1], "E1-1 N2"), SURVEY) == pytest.approx(expected, abs=0.002)


def test_bars_belong_to_their_element_and_carry_their_quantities(job):
    file = job[1]
    metres = ifcopenshell.util.unit.calculate_unit_scale(file)
    (bar,) = named(file, "VE1").ReferencedBy[0].RelatedObjects
    (amounts,) = query.get_psets(bar, qtos_only=True).values()
    assert (bar.NominalDiameter * metres, bar.BarLength * metres) == pytest.approx((0.02, 5.0))
    assert (amounts["Count"], amounts["Length"] * metres) == pytest.approx((2, 10.0))
    assert amounts["Weight"] == pytest.approx(10 * 2.466, rel=1e-3)  # NBR 7480: 2.466 kg/m


def test_our_properties_are_in_the_units_of_their_names(job):
    pile = named(job[1], "E2-1")
    ours = query.get_pset(pile, "BimFundacoes")
    assert (ours["Cap"], ours["Length_m"], ours["CutOffLevel_m"], ours["TipLevel_m"]) == ("B2", 10, -3.25, -13.25)
    assert (ours["AllowableLoad_kN"], ours["MaxLoad_kN"], ours["Preliminary"]) == (500, 412.346, False)
    (amounts,) = query.get_psets(pile, qtos_only=True).values()
    assert amounts["NetVolume"] == pytest.approx(math.pi * 0.2**2 * 10)


def test_a_failed_design_is_marked_on_every_element(tmp_path):
    file = written(small_design(checks=[FAILED]), tmp_path)
    ours = {e.Name: query.get_pset(e, "BimFundacoes") for e in [*file.by_type("IfcPile"), *file.by_type("IfcFooting")]}
    assert all(values["Preliminary"] for values in ours.values())
    assert {name: v["FailedChecks"] for name, v in ours.items() if "FailedChecks" in v} == {"E2-2": FAILED.code}


def test_a_site_without_a_model_gets_a_valid_one(tmp_path):
    file = written(small_design(), tmp_path)
    assert (len(file.by_type("IfcPile")), faults(file)) == (3, [])


def test_a_design_with_no_element_leaves_a_valid_model(tmp_path):
    design = with_model(replace(small_design(), piles=(), caps=(), beams=()), tmp_path)
    assert faults(written(design, tmp_path)) == []


def test_the_same_design_gives_the_same_bytes(tmp_path):
    design = with_model(small_design(), tmp_path)
    write_ifc(design, tmp_path / "a.ifc")
    write_ifc(design, tmp_path / "b.ifc")
    assert (tmp_path / "a.ifc").read_bytes() == (tmp_path / "b.ifc").read_bytes()


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_our_earlier_foundations_are_replaced_and_leave_nothing_behind(tmp_path, schema):
    whole = with_model(small_design(), tmp_path, schema=schema)
    fewer = replace(whole, piles=whole.piles[1:], caps=whole.caps[1:], beams=())
    write_ifc(whole, tmp_path / "earlier.ifc")
    fresh, again = written(fewer, tmp_path), written(on_model(fewer, tmp_path / "earlier.ifc"), tmp_path)
    assert sorted(entity.is_a() for entity in again) == sorted(entity.is_a() for entity in fresh)
    assert {e.GlobalId for e in again.by_type("IfcRoot")} == {e.GlobalId for e in fresh.by_type("IfcRoot")}
    assert faults(again) == []


@settings(max_examples=10, deadline=None, derandomize=True, database=None)
@given(offset=st.tuples(*3 * [st.floats(-500, 500)]), angle=st.floats(-3, 3))
def test_the_placement_of_the_storey_moves_nothing(tmp_path_factory, offset, angle):
    folder = tmp_path_factory.mktemp("moved")
    design = with_model(small_design(), folder, millimetres=True)
    model = ifcopenshell.open(design.site.model)
    model.by_type("IfcSite")[0].ObjectPlacement.RelativePlacement = model.createIfcAxis2Placement3D(
        model.createIfcCartesianPoint([1000 * value for value in offset]),
        model.createIfcDirection((0.0, 0.0, 1.0)),
        model.createIfcDirection((math.cos(angle), math.sin(angle), 0.0)),
    )
    model.write(str(design.site.model))
    file = written(design, folder)
    assert extent(named(file, "B2"), Frame()) == pytest.approx([4.05, -0.35, -0.8, 5.95, 0.35, 0], abs=1e-5)


def test_names_stay_text(tmp_path):
    design = small_design()
    name = "B'ção\\X2\\');#1=€"
    assert (
        written(replace(design, caps=(replace(design.caps[0], name=name),)), tmp_path).by_type("IfcFooting")[0].Name
        == name
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_unescaped_accents_of_the_source_survive(tmp_path, encoding):
    design = with_model(small_design(), tmp_path)
    text = design.site.model.read_text(encoding="ascii")
    design.site.model.write_text(text.replace("Pavimento 0", "Fundação"), encoding=encoding)
    file = written(design, tmp_path)
    assert query.get_container(named(file, "B2")).Name == "Fundação"


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_bytes(path.read_bytes()[:2000])])
def test_a_model_lost_during_the_run_is_reported(tmp_path, damage):
    design = with_model(small_design(), tmp_path)
    damage(design.site.model)
    with pytest.raises(InputError, match=r"model\.ifc"):
        write_ifc(design, tmp_path / "foundation.ifc")


@pytest.mark.skipif(not EXPORTS, reason="the public IFC exports are not in ../shared/ifc")
@pytest.mark.parametrize("export", EXPORTS, ids=lambda path: path.stem)
def test_a_real_export_is_kept_and_gains_no_fault(tmp_path, export):
    source, file = ifcopenshell.open(export), written(small_design(model=export), tmp_path)
    assert changed_entities(source, file) == []
    found = faults(file)
    assert not found or len(found) <= len(faults(source))
    assert extent(named(file, "B2"), Frame()) == pytest.approx([4.05, -0.35, -0.8, 5.95, 0.35, 0], abs=1e-4)
    assert extent(named(file, "VE1 N1"), Frame()) == pytest.approx([0, -0.09, -0.07, 5, 0.09, -0.05], abs=1e-3)
