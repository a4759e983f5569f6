"""Opening an IFC file, and refusing one that ifcopenshell would read in part without a word."""

import re
from pathlib import Path

import ifcopenshell

from bim_fundacoes.model.step_text import step_text
from bim_fundacoes.read.findings import quoted, refusal
from bim_fundacoes.read.text import read_bytes

_SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")


def open_model(path: Path) -> ifcopenshell.file:
    """A whole model, in a supported schema and with a length unit."""
    file, text = path.name, step_text(read_bytes(path))
    if not re.match(r"\s*(?:/\*.*?\*/\s*)*ISO-10303-21\s*;", text[:10_000], re.DOTALL):
        raise refusal("ifc_not_ifc", file=file)
    if not re.search(r"END-ISO-10303-21\s*;", text[text.rfind("ENDSEC") :]):
        raise refusal("ifc_truncated", file=file)
    declared = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", text)
    schema = declared[1] if declared else ""
    if schema.upper().split("_")[0] not in _SCHEMAS:
        raise refusal("ifc_schema", file=file, schema=quoted(schema))
    try:
        model = ifcopenshell.file.from_string(text)
    except (ifcopenshell.Error, RuntimeError) as error:
        raise refusal("ifc_damaged", file=file, reason=quoted(str(error))) from None
    if not model.good():
        raise refusal("ifc_damaged", file=file, reason=schema)
    projects = model.by_type("IfcProject")
    units = projects[0].UnitsInContext if projects else None
    if not units or not any(getattr(unit, "UnitType", None) == "LENGTHUNIT" for unit in units.Units or ()):
        raise refusal("ifc_no_unit", file=file)
    return model
