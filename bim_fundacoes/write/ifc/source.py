"""The model that the foundations are added to."""

from pathlib import Path

import ifcopenshell

from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.ifczip import ZIP_ERRORS, archive_of, packed_models, unpacked
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.step_text import step_text


def open_source(path: Path) -> ifcopenshell.file:
    """The user's model, plain or zipped, with every letter of its names."""
    unreadable = InputError([message("output_model_unreadable", file=str(path))])
    try:
        data = path.read_bytes()
        if archive := archive_of(data):
            (member,) = packed_models(archive)
            data = unpacked(archive, member)
    except ZIP_ERRORS as error:  # those of a plain file are among them
        raise unreadable from error
    text = step_text(data)
    if "END-ISO-10303-21" not in text:  # ifcopenshell opens a cut file without a word
        raise unreadable
    file = ifcopenshell.file.from_string(text)
    if not file.good() or not file.by_type("IfcProject"):
        raise unreadable
    return file


def empty_model(name: str) -> ifcopenshell.file:
    """An IFC4 project in metres, for a site that came from no model."""
    file = ifcopenshell.file(schema="IFC4")
    metre = file.create_entity("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
    units = file.create_entity("IfcUnitAssignment", [metre])
    file.create_entity("IfcProject", stable_guid("project", name), Name=name, UnitsInContext=units)
    return file
