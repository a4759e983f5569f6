"""The areas and lines of `[[lot.keep_out]]`, typed or from a layer of the lot's drawing."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.model.lot import KeepOut
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import Outline, as_outline
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal
from bim_fundacoes.read.lot.boundary import extent, read_boundary
from bim_fundacoes.read.lot.described import DescribedLot
from bim_fundacoes.read.lot.drawn import layers_called, lineworks
from bim_fundacoes.read.lot.keys import Avoided
from bim_fundacoes.read.lot.placing import Placing

_ELSEWHERE_M = 100.0  # from the columns: it is in other axes, or in another unit (project rule)

Placed = tuple[DescribedLot, Placing]


def read_keep_outs(
    tables: Sequence[Avoided], lot: Placed | None, sections: Sequence[Outline], file: str, found: Findings
) -> tuple[KeepOut, ...]:
    """A layer gives one for each of its shapes near the building, all under its table's name."""
    building, kept = shapely.MultiPoint([point for outline in sections for point in outline]).convex_hull, []
    for place, table in enumerate(tables, 1):
        with found.carrying_on():
            key = f"lot.keep_out[{place}]"
            own = list(_shapes(table, lot, file, key, found))
            near = [x for x in own if not sections or x.shape.distance(building) <= _ELSEWHERE_M + x.clearance_m]
            if not near:
                ranges = {"own": extent([each.shape for each in own]), "columns": extent([building])}
                raise refusal("keep_out_elsewhere", file=file, key=key, most_m=_ELSEWHERE_M, **ranges)
            kept += near
    return tuple(kept)


def _shapes(table: Avoided, lot: Placed | None, file: str, key: str, found: Findings) -> Iterator[KeepOut]:
    if sum(map(bool, (table.boundary, table.line, table.layer))) != 1:
        raise refusal("keep_out_which", file=file, key=key)
    if table.boundary:
        yield KeepOut(table.name, read_boundary(table.boundary, file, f"{key}.boundary"), True, table.clearance_m)
    elif table.line:
        if not table.clearance_m:
            raise refusal("keep_out_no_clearance", file=file, key=key)
        yield KeepOut(table.name, as_outline(table.line), False, table.clearance_m)
    elif table.layer:
        yield from _drawn(table, table.layer, lot, file, key, found)


def _drawn(table: Avoided, layer: str, lot: Placed | None, file: str, key: str, found: Findings) -> list[KeepOut]:
    """What the layer's lines enclose is kept out of as a whole."""
    if lot is None or (drawing := lot[0].drawing) is None:
        raise refusal("keep_out_no_drawing", file=file, key=key)
    layers = layers_called(drawing, layer, f"{key}.layer")
    works = lineworks(drawing.strokes(layers, lot[0].metres_per_unit)).values()
    rings = [ring for work in works for ring in work.closed if len(ring.coords) > 3]
    filled = shapely.union_all([shapely.make_valid(Polygon(ring.coords)) for ring in rings])
    areas = [Polygon(part.exterior) for part in shapely.get_parts(filled) if isinstance(part, Polygon) and part.area]
    covered = shapely.union_all(areas).buffer(1e-3)
    lines = [line for work in works for line in (*work.loose, *work.closed) if not covered.covers(line)]
    if not (areas or lines):
        raise refusal("lot_layer_unknown", file=drawing.file, key=key, layer=quoted(layer), suggestion="")
    if lines and not table.clearance_m:
        x_m, y_m = lines[0].coords[0]
        raise refusal("keep_out_open", file=drawing.file, key=key, layer=quoted(layer), x_m=x_m, y_m=y_m)
    counts = {"areas": len(areas), "lines": len(lines), "clearance_m": table.clearance_m}
    found.warnings.append(message("keep_out_read", name=quoted(table.name), layer=quoted(layer), **counts))
    if unread := sorted({kind for each in layers for kind in drawing.unread.get(each, ())}):
        found.warnings.append(message("keep_out_unread", layer=quoted(layer), kinds=listed(unread)))
    shapes = [*((as_outline(x), True) for x in areas), *((as_outline(np.array(x.coords)), False) for x in lines)]
    return [KeepOut(table.name, lot[1].on_model(points), closed, table.clearance_m) for points, closed in shapes]
