"""The two IDS files of docs/ids, judged by ifctester."""

import math
from dataclasses import replace
from pathlib import Path
from typing import get_args

import ifcopenshell
import ifcopenshell.util.element as query
import pytest
import xmlschema
from ifctester import ids

from bim_fundacoes.model.bar import Role
from bim_fundacoes.model.pile_size import PileType
from tests.support.command import ROOT
from tests.support.exported import PUBLIC, add_conversion, add_set, listing_of, model_of, needs_public_models, truth_of
from tests.support.footed_design import footed_design, raked_design
from tests.support.modelled import alone, named, written
from tests.support.project import TWO_COLUMNS, Prism, problems_of, rectangle
from tests.support.small_design import FAILED, driven_design, small_design, socketed_design, with_model, with_piles

SCHEMAS = ["IFC2X3", "IFC4", "IFC4X3_ADD2"]


@pytest.fixture(scope="module")
def rules():
    """Both files, valid against the IDS 1.0 schema. Left alone, ifctester asks w3.org for that schema's imports."""
    ids.schema = xmlschema.XMLSchema(str(Path(ids.__file__).with_name("ids.xsd")), allow="local")
    return {
        name: ids.open(str(ROOT / "docs" / "ids" / f"{name}.ids"), validate=True) for name in ("model", "foundation")
    }


def failed(rules, file):
    """The names of the specifications that it does not meet."""
    rules.validate(file, should_filter_version=True)
    assert any(each.status is not None for each in rules.specifications)
    return [each.name for each in rules.specifications if each.status is False]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_bare_model_that_we_read_meets_what_we_ask(rules, tmp_path, schema):
    model = model_of([Prism("", rectangle(0, 0)), Prism("IfcWall", rectangle(3, 0))], schema=schema)
    assert listing_of(tmp_path, model)[0].founded
    assert failed(rules["model"], model) == []


def test_so_does_a_column_made_of_parts(rules, tmp_path):
    model = model_of()
    whole = model.create_entity("IfcColumn", "0" * 22)
    model.create_entity("IfcRelAggregates", "1" * 22, None, None, None, whole, model.by_type("IfcColumn")[:1])
    assert not listing_of(tmp_path, model)[1].problems
    assert failed(rules["model"], model) == []


@needs_public_models
def test_of_the_real_exports_only_those_with_no_column_fail(rules):
    for path in sorted(PUBLIC.glob("*.ifc")):
        expected = [] if truth_of(path.stem) else ["There are columns"]
        assert failed(rules["model"], ifcopenshell.open(path)) == expected, path.name


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(
    ("kind", "attribute", "name"),
    [
        ("IfcProject", "UnitsInContext", "The project declares its units"),
        ("IfcColumn", "ObjectPlacement", "A column with a body has a placement"),
        (None, None, "There are columns"),
    ],
)
def test_a_model_that_fails_a_need_is_one_that_we_refuse(rules, tmp_path, schema, kind, attribute, name):
    model = model_of(TWO_COLUMNS if kind else [Prism("IfcMember", rectangle(0, 0))], schema=schema)
    if kind:
        setattr(model.by_type(kind)[0], attribute, None)
    assert failed(rules["model"], model) == [name]
    assert problems_of(tmp_path, model=model.to_string())


def test_what_only_helps_fails_when_it_is_there_and_of_no_use(rules):
    model = add_conversion(model_of([*TWO_COLUMNS, Prism("IfcWall", rectangle(3, 0))]), 260_000, None, 0)
    add_set(model, model.by_type("IfcWall")[0], "Pset_WallCommon", LoadBearing="sim")
    model.create_entity("IfcStructuralPointReaction", "0" * 22)
    assert [name.split()[:3] for name in failed(rules["model"], model)] == [
        ["Helps:", "walls", "say"],
        ["Helps:", "a", "map"],
        ["Helps:", "support", "reactions"],
    ]
    old = model_of(schema="IFC2X3")
    add_set(old, old.by_type("IfcProject")[0], "ePSet_MapConversion", Eastings=260_000.0)
    assert failed(rules["model"], old) == ["Helps: a map conversion in IFC2X3 gives its origin"]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_our_output_meets_its_specification(rules, tmp_path, schema):
    unsound = with_piles(small_design(checks=[FAILED]), {"max_load_kn": math.nan, "allowable_kn": 0.0})
    for design in (socketed_design(), driven_design(), raked_design(), alone(footed_design()), unsound):
        file = written(with_model(design, tmp_path, schema=schema, millimetres=schema != "IFC4"), tmp_path)
        file.create_entity("IfcPile", "0" * 22)  # somebody else's, which is not judged
        assert failed(rules["foundation"], file) == []


def test_it_lists_every_type_of_pile_and_role_of_bar():
    text = (ROOT / "docs" / "ids" / "foundation.ids").read_text(encoding="utf-8")
    assert [word for word in (*get_args(PileType), *get_args(Role)) if f'value="{word}"' not in text] == []


def set_property(element, name, value):
    """On a property of its own, since equal ones are shared."""
    file, ours = element.file, element.file.by_id(query.get_pset(element, "BimFundacoes")["id"])
    kind = {str: "IfcLabel", float: "IfcReal"}.get(type(value))
    added = [file.create_entity("IfcPropertySingleValue", name, None, file.create_entity(kind, value))] if kind else []
    ours.HasProperties = [*(each for each in ours.HasProperties if each.Name != name), *added]


SPOILT = {
    "Piles": lambda file: set_property(named(file, "E2-1"), "Length_m", 0.0),
    "Piles of a final design give their loads": lambda file: set_property(named(file, "E2-1"), "MaxLoad_kN", None),
    "An element of a final design has failed no check": lambda f: set_property(named(f, "B2"), "FailedChecks", "x"),
    "Every element says whether it may be built from": lambda f: set_property(named(f, "B2"), "Preliminary", "no"),
    "Every element has a body": lambda file: setattr(named(file, "E2-1"), "Representation", None),
    "Every element is named, placed and of a material": lambda f: f.remove(named(f, "B2").HasAssociations[0]),
    "Caps, footings, collars and beams": lambda file: set_property(named(file, "B2"), "Fck_MPa", None),
    "Caps": lambda file: setattr(named(file, "B2"), "PredefinedType", "PAD_FOOTING"),
    "Footings": lambda file: set_property(named(file, "S2"), "BaseLevel_m", None),
    "Collars and stubs": lambda file: set_property(named(file, "C2"), "Column", None),
    "Strap and tie beams": lambda file: setattr(named(file, "VE1"), "PredefinedType", "STRIP_FOOTING"),
    "Bars": lambda file: setattr(named(file, "B2 N1"), "SteelGrade", "CA-25"),
}


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_spoilt_output_fails_the_specification_that_it_breaks(rules, tmp_path, schema):
    design = with_model(replace(raked_design(), footings=footed_design().footings[1:2]), tmp_path, schema=schema)
    text = written(design, tmp_path).to_string()
    for name, spoil in SPOILT.items():
        spoil(file := ifcopenshell.file.from_string(text))
        assert failed(rules["foundation"], file) == [name]
    assert failed(rules["foundation"], ifcopenshell.open(design.site.model)) == ["There are foundations"]
