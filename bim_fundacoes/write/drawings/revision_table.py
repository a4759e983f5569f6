"""The revision table (quadro de revisões), which stands on the title block and grows upwards."""

from collections.abc import Sequence
from itertools import pairwise

from bim_fundacoes.model.revision import Revision
from bim_fundacoes.write.drawings.lettering import shortened, wrapped
from bim_fundacoes.write.drawings.paper import BLOCK_WIDTH_MM
from bim_fundacoes.write.drawings.sketch import Layer, Sketch, Text
from bim_fundacoes.write.drawings.tables import ROW_MM

_EDGES_MM = (0.0, 20.0, 46.0, BLOCK_WIDTH_MM)
_PADDING_MM = 1.5
_HEADER = Revision(code="REVISÃO", date="DATA", description="DESCRIÇÃO")


def revision_table(revisions: Sequence[Revision]) -> Sketch:
    """Its origin is its bottom left corner. The titles are at the bottom, and the last revision at the top."""
    sketch, y = Sketch(), 0.0
    rooms_mm = [end - start - 2 * _PADDING_MM for start, end in pairwise(_EDGES_MM)]
    for row in (_HEADER, *revisions):
        cells = (
            [shortened(row.code, rooms_mm[0])],
            [shortened(row.date, rooms_mm[1])],
            wrapped(row.description, rooms_mm[2]),
        )
        y += ROW_MM * len(cells[-1]) + 1
        for x, lines in zip(_EDGES_MM, cells, strict=False):
            for number, line in enumerate(filter(None, lines)):
                sketch.text(Text(line, (x + _PADDING_MM, y - 0.5 - (number + 0.5) * ROW_MM), "left"))
        sketch.path([(0, y), (BLOCK_WIDTH_MM, y)], Layer.TABLE)
    for x in _EDGES_MM[:-1]:
        sketch.path([(x, 0), (x, y)], Layer.TABLE)
    return sketch
