"""A job whose load table places its columns."""

import ifcopenshell
import pytest
from shapely import Polygon

from bim_fundacoes import design, write_outputs
from tests.support.modelled import faults
from tests.support.project import PROJECT, codes, problems_of, site_of

NO_MODEL = PROJECT.replace('model = "model.ifc"', 'name = "Sobrado"')
HEADER = "Pilar;X (m);Y (m);b (cm);h (cm);Carga (kN)\n"


def read(folder, loads, project=NO_MODEL):
    return site_of(folder, model=None, loads=loads, project=project)


def test_the_written_model_is_valid_and_gives_back_the_same_columns(tmp_path):
    loads = (
        "Pilar;X (cm);Y (cm);Seção (cm);Ângulo;Cota (m);Carga (tf)\nP1;0;50;20x40;30;-0,5;20\nP2;600;0;Ø30;0;-0,3;25\n"
    )
    site = read(tmp_path, loads)
    assert [(e.x_m, e.y_m, e.base_m, e.heaviest_kn) for e in site.columns] == [
        pytest.approx((0, 0.5, -0.5, 196.133)),
        pytest.approx((6, 0, -0.3, 245.16625)),
    ]
    write_outputs(design(site), tmp_path / "out", "ifc")
    file = ifcopenshell.open(tmp_path / "out" / "foundation.ifc")
    assert faults(file) == []
    assert {each.ContainedInStructure[0].RelatingStructure.Name for each in file.by_type("IfcElement")} == {"Fundação"}
    again = read(tmp_path, loads, f'model = "out/foundation.ifc"\n{NO_MODEL}')
    for first, second in zip(site.columns, again.columns, strict=True):
        assert (first.name, first.guid, first.base_m) == (second.name, second.guid, second.base_m)
        assert Polygon(first.outline_m).hausdorff_distance(Polygon(second.outline_m)) < 1e-5


def test_a_globalid_follows_the_name_and_the_bases_default_to_the_ground(tmp_path):
    first = read(tmp_path, f"{HEADER}P1;0;0;20;50;500\nP2;6;0;20;50;800")
    raised = NO_MODEL.replace("ground_level_m = 0", "ground_level_m = 712.5")
    second = read(tmp_path, f"{HEADER}P3;3;0;20;20;90\nP02;7;1;30;50;900\nP1;0;0;20;50;500", raised)
    assert [each.guid for each in second.columns[:2]] == [each.guid for each in first.columns]
    assert len({each.guid for each in second.columns}) == 3
    assert {each.base_m for each in second.columns} == {712.5}
    assert "table_base_assumed" in codes(second.warnings)
    assert Polygon(first.columns[1].outline_m).bounds == pytest.approx((5.9, -0.25, 6.1, 0.25))


@pytest.mark.parametrize(
    ("loads", "code"),
    [
        ("Pilar;b (cm);h (cm);Carga (kN)\nP1;20;50;500", "table_no_sections"),
        (f"{HEADER}P1;0;0;20;50;500\nP2;6;0;;;800", "table_some_sections"),
        (f"{HEADER}P1;0;0;20;50;500\nP2;0;0,3;20;50;800", "table_columns_overlap"),
        (f"{HEADER}P1;0;0;20;50;500\nP2;6;0;0,2;0,5;800", "loads_bad_section"),
        ("Pilar;X;Y;b (cm);h (cm);Carga (kN)\nP1;0;0;20;50;500", "loads_no_length_unit"),
        (f"{HEADER.strip()};Cota (m)\nP1;0;0;20;50;500;-1\nP2;6;0;20;50;800;", "table_some_levels"),
        (f"{HEADER}P1;0;0;20;50;500\nP2;60;0;20;50;800", "column_outside_lot"),
    ],
)
def test_no_place_or_section_is_guessed(tmp_path, loads, code):
    assert codes(problems_of(tmp_path, model=None, loads=loads, project=NO_MODEL)) == [code]


def test_loads_cannot_come_from_a_model_that_is_not_named(tmp_path):
    project = NO_MODEL.replace('file = "loads.csv"', 'source = "model"')
    assert codes(problems_of(tmp_path, model=None, project=project)) == ["project_source_needs_model"]
