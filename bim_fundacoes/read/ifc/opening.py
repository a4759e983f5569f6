"""Opening an IFC file, and refusing one that ifcopenshell would read in part without a word."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import ifcopenshell
from shapely.errors import GEOSException

from bim_fundacoes.model.ifczip import ZIP_ERRORS, archive_of, packed_models, unpacked
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.step_text import SCHEMAS, step_text
from bim_fundacoes.read import limits
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.ifc.wholeness import check_whole
from bim_fundacoes.read.text import read_bytes

DAMAGE = (AttributeError, TypeError, ValueError, IndexError, RuntimeError, GEOSException)
"""What reading a damaged model raises: the parser accepts attributes of any type, number and size."""


@contextmanager
def refusing_damage(file: str) -> Iterator[None]:
    """Turns what a damaged model raises into its refusal."""
    try:
        yield
    except DAMAGE as error:
        raise refusal("ifc_damaged", file=file, reason=quoted(str(error))) from error


def open_model(path: Path, found: Findings) -> ifcopenshell.file:
    """A whole model, plain or zipped, in a supported schema and with a length unit."""
    file, text = path.name, step_text(_content(path))
    if not re.match(r"\s*(?:/\*.*?\*/\s*)*ISO-10303-21\s*;", text[:10_000], re.DOTALL):
        raise refusal("ifc_not_ifc", file=file)
    if not re.search(r"END-ISO-10303-21\s*;", text[text.rfind("ENDSEC") :]):
        raise refusal("ifc_truncated", file=file)
    declared = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", text)
    schema = declared[1] if declared else ""
    if schema not in SCHEMAS.values():
        raise refusal("ifc_schema", file=file, schema=quoted(schema))
    ifcopenshell.get_log()  # reading the log empties it
    try:
        model = ifcopenshell.file.from_string(text)
    except (ifcopenshell.Error, RuntimeError) as error:
        raise refusal("ifc_damaged", file=file, reason=quoted(str(error))) from None
    if not model.good():
        raise refusal("ifc_damaged", file=file, reason=message("ifc_bad_syntax"))
    with refusing_damage(file):
        check_whole(model, text, ifcopenshell.get_log(), file, found)
        _check_unit(model, file)
    return model


def _check_unit(model: ifcopenshell.file, file: str) -> None:
    projects = model.by_type("IfcProject")
    units = projects[0].UnitsInContext if projects else None
    if not units or not any(getattr(unit, "UnitType", None) == "LENGTHUNIT" for unit in units.Units or ()):
        raise refusal("ifc_no_unit", file=file)


def _content(path: Path) -> bytes:
    data = read_bytes(path, limits.MODEL_BYTES)
    try:
        if (archive := archive_of(data)) is None:
            return data
        limits.check_unzipped(path.name, archive, limits.MODEL_BYTES)
        members = packed_models(archive)
        if not members:
            raise refusal("ifc_zip_empty", file=path.name)
        if len(members) > 1:
            raise refusal("ifc_zip_several", file=path.name, names=listed([quoted(each.filename) for each in members]))
        return unpacked(archive, members[0])
    except ZIP_ERRORS as error:
        raise refusal("ifc_zip_damaged", file=path.name, reason=quoted(str(error))) from None
