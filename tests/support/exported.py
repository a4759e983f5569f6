"""Models as programs export them: the public files, and prisms with beams, a site and a place on the map."""

import json
from pathlib import Path

import ifcopenshell
import pytest

from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.ifc.founded import list_columns
from bim_fundacoes.read.ifc.keys import Columns
from bim_fundacoes.read.ifc.opening import open_model
from tests.support.project import TWO_COLUMNS, model_text

PUBLIC = Path(__file__).parents[3] / "shared" / "ifc"
needs_public_models = pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public IFC files are not in ../shared")


def truth_of(name):
    """The columns of a public file by GlobalId, as other code measured them."""
    columns = json.loads((PUBLIC / f"{name}.truth.json").read_text(encoding="utf-8"))["columns"]
    return {each["global_id"]: each for each in columns}


def model_of(prisms=TWO_COLUMNS, **options):
    """A prism whose name is that of a class, such as IfcBeam, is an element of that class."""
    file = ifcopenshell.file.from_string(model_text(prisms, **options))
    for column in file.by_type("IfcColumn"):
        if column.Name.startswith("Ifc"):
            file.create_entity(column.Name, *tuple(column)[:7])
            file.remove(column)
    return file


def add_set(file, owner, name, **values):
    make = file.create_entity
    singles = [
        make(
            "IfcPropertySingleValue", key, None, make({str: "IfcLabel", bool: "IfcBoolean"}.get(type(v), "IfcReal"), v)
        )
        for key, v in values.items()
    ]
    pset = make("IfcPropertySet", stable_guid(name, str(owner.id())), None, name, None, singles)
    make("IfcRelDefinesByProperties", stable_guid("has", pset.GlobalId), None, None, None, [owner], pset)


def add_site(file, *loops, at=(0, 0), along=(1, 0)):
    """Its placement and the loops of its footprint are in the file's unit."""
    make = file.create_entity

    def point(*values):
        return make("IfcCartesianPoint", list(map(float, values)))

    axes = make("IfcAxis2Placement3D", point(*at, 0), None, make("IfcDirection", [*map(float, along), 0.0]))
    site = make("IfcSite", stable_guid("site"), ObjectPlacement=make("IfcLocalPlacement", None, axes))
    if lines := [make("IfcPolyline", [point(*each) for each in [*loop, loop[0]]]) for loop in loops]:
        (context,) = file.by_type("IfcGeometricRepresentationContext")
        drawn = make("IfcShapeRepresentation", context, "FootPrint", "Curve2D", lines)
        site.Representation = make("IfcProductDefinitionShape", None, None, [drawn])
    return site


def add_conversion(file, *numbers, crs="EPSG:31983", metres=True):
    """`numbers` are Eastings, Northings, OrthogonalHeight, XAxisAbscissa, XAxisOrdinate and Scale."""
    make = file.create_entity
    unit = make("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE") if metres else None
    (context,) = file.by_type("IfcGeometricRepresentationContext")
    numbers = [None if each is None else float(each) for each in numbers]
    make("IfcMapConversion", context, make("IfcProjectedCRS", crs, MapUnit=unit), *numbers)
    return file


def listing_of(folder, model, ground_level_m=None, **rules):
    """What is read from a model, given as a file, as text or as bytes; and what is said of it."""
    content = model if isinstance(model, str | bytes) else model.to_string()
    (folder / "model.ifc").write_bytes(content.encode() if isinstance(content, str) else content)
    found = Findings()
    opened = open_model(folder / "model.ifc", found)
    return list_columns(opened, "model.ifc", Columns(**rules), ground_level_m, found), found
