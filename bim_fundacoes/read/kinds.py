"""Which input a file is, by what it holds."""

import re
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from bim_fundacoes.model.ifczip import ZIP_ERRORS, packed_models
from bim_fundacoes.model.messages import InputError
from bim_fundacoes.read.cells import Line, Sheet
from bim_fundacoes.read.limits import HEADER_ROWS
from bim_fundacoes.read.loads.table import is_load_table
from bim_fundacoes.read.lot.strokes import is_drawing
from bim_fundacoes.read.names import squeezed
from bim_fundacoes.read.sheets import read_sheets
from bim_fundacoes.read.spt.table import has_logs
from bim_fundacoes.read.text import ZIP, read_bytes

Kind = Literal["model", "loads", "spt", "lot"]

_START_BYTES = 20_000
_EAST, _NORTH = re.compile(r"(coord(enada)?)?(e|l?este|east|easting)m?"), re.compile(r"nm?")


def kind_of(path: Path) -> Kind | None:
    """None for what has no sure sign of any kind: a deed or a table of corners, or nothing that is read."""
    start = _start(path)
    if b"ISO-10303-21" in start.replace(b"\0", b"") or (start.startswith(ZIP) and _holds_model(path)):
        return "model"
    if is_drawing("", start[:100]):
        return "lot"
    try:
        sheets = read_sheets(path)
    except InputError:
        sheets = ()
    if has_logs(sheets):
        return "spt"
    if is_load_table([_without_northing(sheet) for sheet in sheets]):
        return "loads"
    # What is left is known by its name, so that a damaged file gets its own reader's error.
    return "model" if path.suffix.lower().startswith(".ifc") else "lot" if is_drawing(path.name, b"") else None


def _start(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(_START_BYTES) or read_bytes(path)
    except (OSError, ValueError):
        return read_bytes(path)  # which says why it cannot be read


def _holds_model(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return bool(packed_models(archive))
    except ZIP_ERRORS:
        return False


def _without_northing(sheet: Sheet) -> Sheet:
    """Beside an E, the heading N is a coordinate and not a force."""

    def renamed(line: Line) -> Line:
        if not _has(line.cells, _EAST):
            return line
        return replace(line, cells=tuple("Norte" if _has([cell], _NORTH) else cell for cell in line.cells))

    return replace(sheet, rows=(*map(renamed, sheet.rows[:HEADER_ROWS]), *sheet.rows[HEADER_ROWS:]))


def _has(cells: Sequence[str], heading: re.Pattern[str]) -> bool:
    return any(heading.fullmatch(squeezed(cell)) for cell in cells)
