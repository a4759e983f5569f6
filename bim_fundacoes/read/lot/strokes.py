"""The linework of a DXF drawing's model space, as points in plan, with its blocks and curves worked out."""

import io
import logging
import math
import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from bim_fundacoes.model.plane import Array
from bim_fundacoes.read.findings import quoted, refusal

_SAGITTA_M = 0.002  # between a curve and its chords
_FINEST = 1e-6  # of a curve's size, so that a wrong unit cannot make millions of chords
_MOST_ENTITIES = 500_000
_DEEPEST_BLOCK = 20
_FARTHEST = 1e12
_BINARY = b"AutoCAD Binary DXF"
_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
_LETTERING = {"TEXT", "MTEXT", "ATTDEF", "DIMENSION", "LEADER", "MULTILEADER"}
_SPLINE_FRAME = 16  # a POLYLINE vertex that steers the curve and is not on it
_BROKEN = (ArithmeticError, AssertionError, AttributeError, LookupError, StopIteration, TypeError, ValueError)
"""What ezdxf lets out, besides its own errors, on a damaged file."""

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # or it prints what it mends


@dataclass(frozen=True)
class Stroke:
    """One entity, in metres. A closed one ends on its first point. `corners_m` are its points that were drawn."""

    layer: str
    points_m: Array
    corners_m: Array


class Drawing:
    """An opened DXF file. `unit_code` is its $INSUNITS, 0 when it has none.

    `unread` has, by layer, the kinds of entity that are neither linework nor lettering.
    """

    def __init__(self, file: str, data: bytes) -> None:
        from ezdxf.lldxf.const import DXFError

        self.file = file
        self.unread: dict[str, set[str]] = defaultdict(set)
        if data.startswith(b"AC10") or file.lower().endswith(".dwg"):
            raise refusal("lot_dwg", file=self.file)
        try:
            document = _document(data, self.file)
            declared = document.dxfversion > "AC1009" and b"$INSUNITS" in data  # ezdxf supplies a missing header
            self.unit_code = int(document.header.get("$INSUNITS", 0)) if declared else 0
            self._seen = 0
            self._curves = list(self._walk(document.modelspace(), "0", np.eye(4), 0))
        except (DXFError, struct.error, *_BROKEN):
            raise refusal("lot_dxf_damaged", file=self.file) from None
        self.layers = list(dict.fromkeys(layer for layer, _, _ in self._curves))

    def strokes(self, layers: Iterable[str], metres_per_unit: float) -> list[Stroke]:
        from ezdxf.lldxf.const import DXFError

        wanted, strokes = set(layers), []
        for layer, entity, matrix in (each for each in self._curves if each[0] in wanted):
            try:
                with np.errstate(all="raise", under="ignore"):
                    to_plan = matrix[:, :2] * metres_per_unit
                    points, drawn = _points(entity, _SAGITTA_M / max(float(np.abs(to_plan[:3]).max()), 1e-9))
                    points_m = _sane(_sane(points) @ to_plan[:3] + to_plan[3])
            except (DXFError, *_BROKEN):
                raise refusal("lot_dxf_entity", file=self.file, kind=entity.dxftype(), layer=quoted(layer)) from None
            if len(points_m) > 1:
                strokes.append(Stroke(layer, points_m, points_m[drawn]))
        return strokes

    def _walk(self, entities: Iterable[Any], host: str, matrix: Array, depth: int) -> Iterator[tuple[str, Any, Array]]:
        """What a block draws on layer 0 is on the layer of its reference."""
        from ezdxf.lldxf.encoding import decode_dxf_unicode

        for entity in entities:
            self._count(depth)
            kind, own = entity.dxftype(), getattr(entity.dxf, "layer", "0")
            layer = host if own == "0" else decode_dxf_unicode(str(own))
            if kind in _CURVES:
                yield layer, entity, matrix
            elif kind != "INSERT":
                self.unread[layer] |= {kind} - _LETTERING
            elif (block := entity.block()) is not None:
                for each in entity.multi_insert() if entity.mcount > 1 else (entity,):
                    self._count(depth)
                    with np.errstate(all="ignore"):
                        inner = np.array(list(each.matrix44().rows())) @ matrix
                    yield from self._walk(block, layer, inner, depth + 1)

    def _count(self, depth: int) -> None:
        self._seen += 1
        if self._seen > _MOST_ENTITIES or depth > _DEEPEST_BLOCK:
            raise refusal("lot_dxf_too_much", file=self.file, most=_MOST_ENTITIES, deepest=_DEEPEST_BLOCK)


def is_drawing(file: str, start: bytes) -> bool:
    """By its name or its first bytes."""
    return (
        file.lower().endswith((".dxf", ".dwg"))
        or start.startswith((_BINARY, b"AC10"))
        or start.split()[:2] == [b"0", b"SECTION"]
    )


def _document(data: bytes, file: str) -> Any:
    """`recover` would mend a damaged number by dropping what it cannot read of it, so that is refused."""
    from ezdxf import recover
    from ezdxf.audit import AuditError
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(_BINARY):
        return Document.load(binary_tags_loader(data))
    data = data.removeprefix(b"\xef\xbb\xbf")
    document, auditor = recover.read(io.BytesIO(data))
    mended = (AuditError.INVALID_FLOATING_POINT_VALUE, AuditError.INVALID_INTEGER_VALUE)
    if b"EOF" not in data[-1000:] or any(each.code in mended for each in (*auditor.fixes, *auditor.errors)):
        raise refusal("lot_dxf_damaged", file=file)
    return document


def _sane(values: Any) -> Array:
    array = np.array(values, dtype=float)
    if not (np.abs(array) < _FARTHEST).all():
        raise ValueError("not a coordinate")
    return array


def _points(entity: Any, sagitta: float) -> tuple[Array, list[int]]:
    """Its points (x, y, z) in the axes of its block, and the places of those that were drawn."""
    kind = entity.dxftype()
    if kind == "LINE":
        return np.array([entity.dxf.start.xyz, entity.dxf.end.xyz]), [0, 1]
    if kind in ("LWPOLYLINE", "POLYLINE"):
        return _polyline(entity, sagitta)
    if kind == "SPLINE":
        size = _sane([*entity.control_points, *entity.fit_points]).reshape(-1, 3)
        _sane([*entity.knots, *entity.weights])
        size = np.ptp(size, axis=0)
    elif kind == "ELLIPSE":
        size = _sane(entity.dxf.major_axis.xyz)
        _sane([*entity.dxf.center, entity.dxf.ratio, entity.dxf.start_param, entity.dxf.end_param])
    else:
        size = _sane([entity.dxf.radius])
    along = entity.flattening(max(sagitta, _FINEST * float(np.abs(size).max())))
    points = np.array([point.xyz for point in along]).reshape(-1, 3)
    return points, [0, -1]


def _polyline(entity: Any, sagitta: float) -> tuple[Array, list[int]]:
    """Its vertices are in its own plane, whose x runs the other way when it was mirrored."""
    if entity.dxftype() == "LWPOLYLINE":
        rows = [(x, y, entity.dxf.elevation, bulge) for x, y, bulge in entity.get_points("xyb")]
    elif entity.is_2d_polyline or entity.is_3d_polyline:
        on_it = (each.dxf for each in entity.vertices if not each.dxf.flags & _SPLINE_FRAME)
        rows = [(each.location.x, each.location.y, entity.dxf.elevation.z, each.bulge) for each in on_it]
    else:
        rows = []
    vertices = _sane(rows + rows[:1] * entity.is_closed).reshape(-1, 4)
    points, drawn = vertices[:, :3], list(range(len(vertices)))
    if vertices[:-1, 3].any():
        runs = [*(_bulged(a, b, sagitta) for a, b in pairwise(vertices)), points[-1:]]
        points, drawn = np.concatenate(runs), np.cumsum([0, *map(len, runs[:-1])]).tolist()
    if entity.dxftype() == "POLYLINE" and entity.is_3d_polyline:
        return points, drawn
    plane = entity.ocs()
    return points @ np.array([plane.ux.xyz, plane.uy.xyz, plane.uz.xyz]), drawn


def _bulged(start: Array, end: Array, sagitta: float) -> Array:
    """From one vertex up to, but without, the next. A bulge is the tangent of a quarter of the arc's angle."""
    chord, bulge = complex(*(end - start)[:2]), float(start[3])
    if abs(bulge * chord) / 2 <= sagitta / 10:
        return start[None, :3]
    angle = 4 * math.atan(bulge)
    radius = abs(chord / (2 * math.sin(angle / 2)))
    count = math.ceil(abs(angle) / math.sqrt(8 * max(sagitta / radius, _FINEST / 100)))
    steps = chord * np.expm1(1j * angle * np.arange(count) / count) / np.expm1(1j * angle)
    return start[:3] + np.column_stack([steps.real, steps.imag, np.zeros(count)])
