import pytest

from tests.support.project import codes, model_text, problems_of, site_of


@pytest.mark.parametrize("declared", ["IFC4X3", "IFC4X3_TC1", "ifc4x3_add1"])
def test_an_earlier_edition_of_a_schema_is_read(tmp_path, declared):
    model = model_text(schema="IFC4X3_ADD2").replace("IFC4X3_ADD2", declared)
    assert [column.name for column in site_of(tmp_path, model=model).columns] == ["P1", "P2"]


def test_a_draft_is_refused_by_its_name_and_not_as_damaged(tmp_path):
    model = model_text(schema="IFC4X3_ADD2").replace("IFC4X3_ADD2", "IFC4X3_RC2")
    assert codes(problems_of(tmp_path, model=model)) == ["ifc_schema"]
