"""foundation.ifc with the foundations alone, against the whole one."""

from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element as query
import ifcopenshell.util.unit
import pytest

from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.ifc.georeference import read_survey
from tests.support.exported import add_set
from tests.support.modelled import alone, extent, faults, named, written
from tests.support.project import PROJECT, codes, problems_of
from tests.support.small_design import ORIGIN, small_design, with_model

OURS = {"IfcPile", "IfcFooting", "IfcReinforcingBar"}
MAP = {"Eastings": 260_000.0, "Northings": 7_590_000.0, "OrthogonalHeight": 9.0, "XAxisAbscissa": 0.8}
MAP |= {"XAxisOrdinate": 0.6, "Scale": 0.001}


def put_on_the_map(path):
    file = ifcopenshell.open(path)
    if file.schema == "IFC2X3":
        add_set(file, file.by_type("IfcSite")[0], "ePSet_MapConversion", **MAP)
        for entity in file.by_type("IfcRoot"):
            entity.OwnerHistory = file.by_type("IfcOwnerHistory")[0]
    else:
        metre = file.create_entity("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
        system = file.create_entity("IfcProjectedCRS", "EPSG:31984", MapUnit=metre)
        file.create_entity("IfcMapConversion", file.by_type("IfcProject")[0].RepresentationContexts[0], system, **MAP)
    file.write(str(path))


@pytest.fixture(scope="module", params=["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def files(request, tmp_path_factory):
    """The whole file and the foundations alone, in millimetres."""
    folder = tmp_path_factory.mktemp("ifc")
    design = with_model(small_design(), folder, schema=request.param, millimetres=True)
    put_on_the_map(design.site.model)
    return written(design, folder), written(alone(design), folder)


def test_it_is_valid_and_has_none_of_the_architecture(files):
    file = files[1]
    assert faults(file) == []
    assert {each.is_a() for each in file.by_type("IfcProduct")} == OURS | {
        "IfcSite",
        "IfcBuilding",
        "IfcBuildingStorey",
    }
    assert not any(each.Representation for each in file.by_type("IfcSpatialStructureElement"))
    assert len(file.by_type("IfcExtrudedAreaSolid")) == 3 + 2 + 2


def test_its_elements_are_those_of_the_whole_file(files):
    def described(file):
        return {
            each.GlobalId: (
                each.Name,
                query.get_container(each).GlobalId,
                query.get_material(each).Name,
                getattr(query.get_type(each), "GlobalId", None),
                {name: values | {"id": 0} for name, values in query.get_psets(each).items()},
                [bar.GlobalId for own in each.ReferencedBy for bar in own.RelatedObjects],
            )
            for each in file.by_type("IfcElement")
            if each.is_a() in OURS
        }

    assert described(files[1]) == described(files[0])
    assert len(files[1].by_type("IfcStyledItem")) == len(files[0].by_type("IfcStyledItem"))


def test_it_has_the_schema_units_coordinates_and_map_of_the_model(files):
    whole, file = files
    assert (file.schema_identifier, ifcopenshell.util.unit.calculate_unit_scale(file)) == (
        whole.schema_identifier,
        0.001,
    )
    assert extent(named(file, "B2"), ORIGIN) == pytest.approx([4.05, -0.35, -0.8, 5.95, 0.35, 0], abs=1e-5)
    survey = read_survey(file, "foundation.ifc", (0, 0), Findings())
    assert survey.to_survey(5, 0) == pytest.approx((260_004, 7_590_003))


def test_the_same_design_gives_the_same_bytes_and_an_empty_one_a_valid_file(tmp_path):
    design = alone(small_design())
    first = written(design, tmp_path)
    assert not first.by_type("IfcColumn") and first.header.file_name.time_stamp
    assert first.to_string() == written(design, tmp_path).to_string()
    assert faults(written(replace(design, piles=(), caps=(), beams=()), tmp_path)) == []


def test_another_word_for_the_key_is_refused(tmp_path):
    problems = problems_of(tmp_path, project=PROJECT + '[output]\nifc = "alone"\n')
    assert len(codes(problems)) == 1 and "foundations" in problems[0].text("en")
