"""Small projects on disk: an IFC model of prisms, a load table, an SPT log and the project file."""

from dataclasses import dataclass, field

import ifcopenshell
import pytest

from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.site import read_site

LOADS = "column,n_kn\nP1,500\nP2,800\n"
SPT = "borehole,depth_m,n_spt,soil\n" + "".join(f"SP1,{z},{6 + z},Areia siltosa\n" for z in range(1, 25))
PROJECT = """\
model = "model.ifc"

[loads]
file = "loads.csv"
basis = "characteristic"

[soil]
spt = "spt.csv"
ground_level_m = 0

[lot]
boundary = [[-5, -5], [15, -5], [15, 5], [-5, 5]]
"""


def rectangle(x_m, y_m, bx_m=0.2, by_m=0.5):
    return [(x_m + sx * bx_m / 2, y_m + sy * by_m / 2) for sx, sy in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


@dataclass
class Prism:
    """An IfcColumn. `properties` are by "Set.Property"."""

    name: str
    outline_m: list
    base_m: float = 0.0
    height_m: float = 3.0
    hole_m: list | None = None
    properties: dict = field(default_factory=dict)


TWO_COLUMNS = (Prism("P1", rectangle(0, 0)), Prism("P2", rectangle(6, 0)))


def guid_of(index):
    """The GlobalId of the prism at this place in the list."""
    return stable_guid("prism", str(index))


def model_text(prisms=TWO_COLUMNS, *, schema="IFC4", metres_per_unit=1.0):
    """Each prism is placed at its first corner, so a placement is no guide to a centroid."""
    file = ifcopenshell.file(schema=schema)
    make = file.create_entity

    def point(*metres):
        return make("IfcCartesianPoint", [float(each) / metres_per_unit for each in metres])

    def axes(*metres):
        return make("IfcAxis2Placement3D", point(*metres))

    def ring(outline, x0, y0):
        points = [point(x - x0, y - y0) for x, y in outline]
        return make("IfcPolyline", [*points, points[0]])

    prefixes = {1.0: None, 0.01: "CENTI", 0.001: "MILLI"}
    unit = make("IfcSIUnit", UnitType="LENGTHUNIT", Prefix=prefixes.get(metres_per_unit), Name="METRE")
    if metres_per_unit not in prefixes:
        factor = make("IfcMeasureWithUnit", make("IfcLengthMeasure", metres_per_unit), unit)
        exponents = make("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
        unit = make("IfcConversionBasedUnit", exponents, "LENGTHUNIT", "FOOT", factor)
    context = make("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, axes(0, 0, 0))
    units = make("IfcUnitAssignment", [unit])
    make("IfcProject", stable_guid("project"), RepresentationContexts=[context], UnitsInContext=units)
    for index, prism in enumerate(prisms):
        corner = prism.outline_m[0]
        profile = ("AREA", None, ring(prism.outline_m, *corner))
        if prism.hole_m:
            area = make("IfcArbitraryProfileDefWithVoids", *profile, [ring(prism.hole_m, *corner)])
        else:
            area = make("IfcArbitraryClosedProfileDef", *profile)
        up = make("IfcDirection", [0.0, 0.0, 1.0])
        solid = make("IfcExtrudedAreaSolid", area, axes(0, 0, 0), up, prism.height_m / metres_per_unit)
        body = make("IfcShapeRepresentation", context, "Body", "SweptSolid", [solid])
        column = make(
            "IfcColumn",
            guid_of(index),
            Name=prism.name,
            ObjectPlacement=make("IfcLocalPlacement", None, axes(*corner, prism.base_m)),
            Representation=make("IfcProductDefinitionShape", None, None, [body]),
        )
        for key, value in prism.properties.items():
            group, name = key.split(".")
            values = [make("IfcPropertySingleValue", name, None, make("IfcLabel", value))]
            pset = make("IfcPropertySet", stable_guid(key, str(index)), None, group, None, values)
            make("IfcRelDefinesByProperties", stable_guid("has", key, str(index)), None, None, None, [column], pset)
    return file.to_string()


def write_project(folder, *, model=TWO_COLUMNS, loads=LOADS, spt=SPT, project=PROJECT):
    """Each file is text or bytes, or None to leave it out; the model may be a list of prisms."""
    model = model_text(model) if isinstance(model, list | tuple) else model
    for name, content in {"model.ifc": model, "loads.csv": loads, "spt.csv": spt, "project.toml": project}.items():
        if content is not None:
            (folder / name).write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
    return folder


def codes(messages):
    """Their codes, after making sure that each can be worded in both languages."""
    assert all(each.text("en") != each.text("pt") for each in messages)
    return [each.code for each in messages]


def site_of(folder, **files):
    return read_site(write_project(folder, **files))


def problems_of(folder, **files):
    with pytest.raises(InputError) as refused:
        site_of(folder, **files)
    return refused.value.problems
