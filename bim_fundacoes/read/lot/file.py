"""A lot file of any form."""

from collections.abc import Sequence
from pathlib import Path

from bim_fundacoes.model.messages import InputError
from bim_fundacoes.model.plane import XY
from bim_fundacoes.read import limits
from bim_fundacoes.read.findings import Findings, refusal
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.lot.drawn import drawn_lot
from bim_fundacoes.read.lot.keys import Lot
from bim_fundacoes.read.lot.prose import is_prose, prose_lot
from bim_fundacoes.read.lot.strokes import Drawing, is_drawing
from bim_fundacoes.read.lot.tabled import tabled_lot
from bim_fundacoes.read.text import read_bytes, text_of


def read_lot_file(path: Path, found: Findings, keys: Lot | None = None, spots_m: Sequence[XY] = ()) -> DescribedLot:
    """The lot of a drawing, a table of coordinates or a deed, in the file's own axes. Raises InputError."""
    if path.suffix.lower() in (".kml", ".kmz", ".gpx"):
        raise refusal("lot_geographic", file=path.name)
    data = read_bytes(path, limits.DRAWING_BYTES)
    if is_drawing(path.name, data[:100]):
        return drawn_lot(Drawing(path.name, data), keys or Lot(), spots_m, found)
    limits.check_size(path.name, len(data), limits.TABLE_BYTES)
    try:
        text = text_of(path.name, data)
    except InputError:  # a workbook, or something that the reader of tables has a word for
        text = ""
    return prose_lot(path.name, text, found) if is_prose(text) else tabled_lot(path, found)
