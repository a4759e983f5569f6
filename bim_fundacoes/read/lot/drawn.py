"""Which outline of a drawing is the lot, and in which unit it is drawn."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.plane import XY
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal, suggestion
from bim_fundacoes.read.lot.boundary import has_area, in_turn, read_boundary
from bim_fundacoes.read.lot.described import LARGEST_AREA_M2, LEAST_AREA_M2, DescribedLot
from bim_fundacoes.read.lot.keys import Lot
from bim_fundacoes.read.lot.rings import JOINED_M, Gap, Linework, Ring
from bim_fundacoes.read.lot.strokes import Drawing, Stroke
from bim_fundacoes.read.names import folded
from bim_fundacoes.read.units import LENGTH_M

_DECLARED = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm"}  # $INSUNITS
_METRES = LENGTH_M | {"dm": 0.1, "in": 0.0254, "ft": 0.3048}
_SHORTEST_M = 3.0  # no lot is drawn wholly with shorter strokes
_BUSY = 0.1  # lines inside an outline, over its perimeter, from which it may be the frame round an open lot
_LOT_WORD = re.compile(r"(?:divisa|limite|lote|terreno|perimetro|imovel|gleba|lot|boundary|property|parcel)s?")
_IDLE_WORD = re.compile(r"[a-z]?|d[aeo]s?|arq|top|topo|fun|lev|linhas?|lines?|site|poligonal|contorno")
_NEVER = re.compile(
    r"recuo|afast|folha|margem|moldura|carimbo|prancha|formato|quadra|vizinh|casa|edific|constru|setback|frame|border"
)


def drawn_lot(drawing: Drawing, keys: Lot, spots_m: Sequence[XY], found: Findings) -> DescribedLot:
    """`spots_m` are where the building may be, in the drawing's axes: they tell its lot from the neighbours'."""
    named = layers_called(drawing, keys.layer, "lot.layer") if keys.layer else list(filter(_is_lot, drawing.layers))
    layers = named or drawing.layers
    unit, strokes = _in_unit(drawing, layers, keys, found)
    works = lineworks(strokes)
    rings = _distinct([ring for work in works.values() for ring in work.rings])
    if not rings:
        raise _no_outline(drawing, works, unit)
    if keys.area_m2 and not keys.layer and not any(has_area(ring.area_m2, keys.area_m2) for ring in rings):
        works = lineworks(drawing.strokes(drawing.layers, _METRES[unit]))
        rings = _distinct([ring for work in works.values() for ring in work.rings])
    left = [ring for ring in rings if not keys.area_m2 or has_area(ring.area_m2, keys.area_m2)]
    if named or keys.area_m2:
        left = _less_neighbours(left, spots_m)
    if not keys.unit and (least_m2 := min(ring.area_m2 for ring in left or rings)) > LARGEST_AREA_M2:
        raise _which_unit(drawing, least_m2, unit)
    if len(left) != 1 or (not keys.area_m2 and _is_doubtful(left[0], works, named=bool(named))):
        raise _which_outline(drawing, works, unit, keys)
    (ring,) = left
    if not keys.area_m2:
        _check_unconfirmed(drawing, ring, unit, named=bool(named))
    work = works[ring.layer]
    source = message("lot_on_layer", file=drawing.file, layer=quoted(ring.layer), unit=unit)
    boundary_m = read_boundary(ring.points_m, drawing.file, message("lot_outline_of", layer=quoted(ring.layer)))
    if joints := work.joints(boundary_m):
        found.warnings.append(message("lot_gaps_joined", source=source, gaps=gaps_listed(joints)))
    return DescribedLot("drawing", source, boundary_m, (), work.on_curves(boundary_m), drawing, _METRES[unit])


def layers_called(drawing: Drawing, name: str, key: str) -> list[str]:
    """The drawing's layers of this name, whatever their case and accents."""
    if layers := [layer for layer in drawing.layers if folded(layer).strip() == folded(name).strip()]:
        return layers
    near = suggestion(name, drawing.layers, folded)
    raise refusal("lot_layer_unknown", file=drawing.file, key=key, layer=quoted(name), suggestion=near)


def lineworks(strokes: Sequence[Stroke]) -> dict[str, Linework]:
    """By layer."""
    layers = defaultdict(list)
    for stroke in strokes:
        layers[stroke.layer].append(stroke)
    return {layer: Linework(layer, own) for layer, own in layers.items()}


def gaps_listed(gaps: Sequence[Gap]) -> Message | str:
    """For a message."""
    return in_turn([message("lot_gap", width_m=width_m, x_m=x_m, y_m=y_m) for (x_m, y_m), width_m in gaps])


def _is_lot(layer: str) -> bool:
    """`DIVISA` or `01-Limite do terreno`, but not `LIMITE DE RECUO` or `LOTES VIZINHOS`."""
    words = [word for word in re.findall(r"[a-z]+", folded(layer)) if not _IDLE_WORD.fullmatch(word)]
    return bool(words) and all(map(_LOT_WORD.fullmatch, words))


def _in_unit(drawing: Drawing, layers: Sequence[str], keys: Lot, found: Findings) -> tuple[str, list[Stroke]]:
    """The declared unit, unless there is none or it leaves nothing of the size of a lot: then metres, and says so."""
    if unit := keys.unit or _DECLARED.get(drawing.unit_code):
        strokes = drawing.strokes(layers, _METRES[unit])
        longest_m = max((np.hypot(*np.ptp(each.points_m, axis=0)) for each in strokes), default=_SHORTEST_M)
        if keys.unit or unit == "m" or longest_m >= _SHORTEST_M:
            return unit, strokes
        found.warnings.append(message("lot_unit_wrong", file=drawing.file, unit=unit, longest_m=float(longest_m)))
    else:
        found.warnings.append(message("lot_unit_unset", file=drawing.file))
    return "m", drawing.strokes(layers, 1.0)


def _distinct(rings: Sequence[Ring]) -> list[Ring]:
    """The largest first, without those drawn over an earlier one."""
    lines = [shapely.LinearRing(ring.points_m) for ring in rings]
    centres = [line.centroid for line in lines]
    pairs = shapely.STRtree(centres).query(centres, "dwithin", JOINED_M).T.tolist() if lines else []
    again = {j for i, j in pairs if i < j and shapely.hausdorff_distance(lines[i], lines[j]) <= JOINED_M / 10}
    return sorted((ring for k, ring in enumerate(rings) if k not in again), key=lambda ring: -round(ring.area_m2, 2))


def _less_neighbours(rings: list[Ring], spots_m: Sequence[XY]) -> list[Ring]:
    """The only outline round the building, unless it is round another outline too, as a frame is."""
    shapes = [shapely.make_valid(Polygon(ring.points_m)) for ring in rings]
    own = [k for k, shape in enumerate(shapes) if any(shapely.intersects_xy(shape, *spot) for spot in spots_m)]
    if len(own) == 1 and shapely.intersects(shapes[own[0]], shapely.point_on_surface(shapes)).sum() == 1:
        return [rings[own[0]]]
    return rings


def _is_doubtful(ring: Ring, works: dict[str, Linework], *, named: bool) -> bool:
    """Whether it may be a frame or a setback line, and the true lot an outline that does not close."""
    if not named and _NEVER.search(folded(ring.layer)):
        return True
    shape = shapely.make_valid(Polygon(ring.points_m))
    inner = shape.buffer(-2 * JOINED_M)
    loose = [line for work in works.values() for line in work.loose]
    inside_m = float(shapely.length(shapely.intersection(loose, inner)).sum()) if loose else 0.0
    around = not named and any(line.convex_hull.covers(inner) for line in loose)
    holds_open = any(line.convex_hull.area >= LEAST_AREA_M2 and inner.covers(line) for line in loose)
    return around or holds_open or inside_m > _BUSY * shape.length


def _check_unconfirmed(drawing: Drawing, ring: Ring, unit: str, *, named: bool) -> None:
    """Inches and feet are mostly left over from a template; and the true lot may be an entity that is not read."""
    if unit in ("in", "ft"):
        raise refusal("lot_unit_imperial", file=drawing.file, unit=unit, area_m2=ring.area_m2)
    for layer, kinds in () if named else drawing.unread.items():
        if kinds and _is_lot(layer):
            raise refusal("lot_layer_unread", file=drawing.file, layer=quoted(layer), kinds=listed(sorted(kinds)))


def _no_outline(drawing: Drawing, works: dict[str, Linework], unit: str) -> InputError:
    if not works:
        return refusal("lot_dxf_no_lines", file=drawing.file)
    work = max(works.values(), key=lambda work: sum(line.length for line in work.loose))
    if gaps := work.gaps():
        values = {"layer": quoted(work.layer), "unit": unit, "gaps": gaps_listed(gaps)}
        return refusal("lot_dxf_open", file=drawing.file, most_m=JOINED_M, **values)
    return refusal("lot_dxf_no_outline", file=drawing.file, layers=in_turn(list(map(quoted, works))), unit=unit)


def _which_unit(drawing: Drawing, area_m2: float, unit: str) -> InputError:
    areas = {f"in_{name}": area_m2 * (metres / _METRES[unit]) ** 2 for name, metres in LENGTH_M.items()}
    return refusal("lot_which_unit", file=drawing.file, **areas)


def _which_outline(drawing: Drawing, works: dict[str, Linework], unit: str, keys: Lot) -> InputError:
    """Lists the outlines of the layer that was asked for; or else of all, those named like a lot first."""
    if not keys.layer and len(works) < len(drawing.layers):
        works = lineworks(drawing.strokes(drawing.layers, _METRES[unit]))
    rings = [ring for work in works.values() for ring in _distinct(work.rings)]
    rings.sort(key=lambda ring: (not _is_lot(ring.layer), -round(ring.area_m2, 2)))
    outlines = in_turn([message("lot_candidate", layer=quoted(each.layer), area_m2=each.area_m2) for each in rings])
    problems = [message("lot_which_outline", file=drawing.file, unit=unit, outlines=outlines)]
    if keys.area_m2 and not any(has_area(ring.area_m2, keys.area_m2) for ring in rings):
        problems = [message("lot_no_such_area", file=drawing.file, unit=unit, outlines=outlines, area_m2=keys.area_m2)]
    work = max(works.values(), key=lambda work: max((line.convex_hull.area for line in work.loose), default=0.0))
    if any(line.convex_hull.area > 0 for line in work.loose) and (gaps := work.gaps()):
        problems.append(message("lot_also_open", file=drawing.file, layer=quoted(work.layer), gaps=gaps_listed(gaps)))
    return InputError(problems)
