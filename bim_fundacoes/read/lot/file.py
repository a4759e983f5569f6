"""A lot file of any form."""

from collections.abc import Sequence
from pathlib import Path

from bim_fundacoes.model.plane import XY
from bim_fundacoes.read.findings import Findings
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.lot.drawn import drawn_lot
from bim_fundacoes.read.lot.keys import Lot
from bim_fundacoes.read.lot.strokes import Drawing


def read_lot_file(path: Path, found: Findings, keys: Lot | None = None, spots_m: Sequence[XY] = ()) -> DescribedLot:
    """The lot of a drawing, a table of coordinates or a deed, in the file's own axes. Raises InputError."""
    return drawn_lot(Drawing(path), keys or Lot(), spots_m, found)
