"""foundation.ifc read back with ifcopenshell's own geometry and validation."""

from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np

from bim_fundacoes.model.output import Output
from bim_fundacoes.write.ifc.foundation import write_ifc


def written(design, folder):
    write_ifc(design, folder / "foundation.ifc")
    return ifcopenshell.open(folder / "foundation.ifc")


def named(file, name):
    (element,) = [element for element in file.by_type("IfcElement") if element.Name == name]
    return element


def mesh(element):
    options = ifcopenshell.geom.settings()
    options.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(options, element)
    return np.reshape(shape.geometry.verts, (-1, 3)), np.reshape(shape.geometry.faces, (-1, 3))


def extent(element, frame):
    points = frame.inward(mesh(element)[0])
    return [*points.min(axis=0), *points.max(axis=0)]


def faults(file, express_rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=express_rules)
    return [str(statement["message"]) for statement in log.statements]


def alone(design):
    """The same design, of a project that asks for the foundations alone."""
    return replace(design, site=replace(design.site, output=Output(ifc="foundations")))
