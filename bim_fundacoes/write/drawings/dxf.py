"""A drawing as a DXF R2018 file: everything in model space, in metres."""

import re
from pathlib import Path as FilePath
from typing import Any

import ezdxf
import numpy as np
from ezdxf import zoom
from ezdxf.document import Drawing as Document
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf import const

from bim_fundacoes.model.plane import XY, Array
from bim_fundacoes.write.drawings.entities import PlainEntities
from bim_fundacoes.write.drawings.lettering import SMALL_MM, one_line
from bim_fundacoes.write.drawings.paper import A1
from bim_fundacoes.write.drawings.pens import DASHES_MM, HATCH_MM
from bim_fundacoes.write.drawings.sheet import Drawing
from bim_fundacoes.write.drawings.sketch import (
    GAP_MM,
    OVERRUN_MM,
    TICK_MM,
    Box,
    Circle,
    Dimension,
    Dots,
    Form,
    Item,
    Layer,
    Path,
    Shade,
    Text,
)
from bim_fundacoes.write.product import PRODUCT, version

_STYLE = "FUND"
_METRES = 6  # $INSUNITS
_BETWEEN_SHEETS_MM, _IN_A_ROW = 40.0, 5
_HORIZONTAL = {"left": 0, "centre": 1, "right": 2}
_MIDDLE = 2
_ANSI31_STEP = 3.175
_NON_JOINER = "\u200c"


def literal(text: str) -> str:
    """The text of a TEXT entity that shows `text` itself.

    An invisible character parts the pairs that open a control code (%%c), a field (%<) or an escape (\\U+).
    """
    return re.sub(r"%(?=[%<])|\\(?=[UuMm]\+)", rf"\g<0>{_NON_JOINER}", one_line(text)).replace("^", "^ ")


def save_dxf(drawing: Drawing, path: FilePath) -> FilePath:
    """Write the sheets side by side, each at its own scale. The file opens on all of them."""
    document = _new_document(drawing)
    space, corners_m = document.modelspace(), []
    x_m, y_m = drawing.origin_m
    for number, sheet in enumerate(drawing.sheets, 1):
        pen = _Pen(document, space, sheet.scale, (x_m, y_m))
        for item, origin_mm in sheet.sketch.items():
            pen.draw(item, origin_mm)
        corners_m += [(x_m, y_m), pen.place((sheet.paper.width_mm, -sheet.paper.height_mm), (0, 0))]
        gap_m, whole = _BETWEEN_SHEETS_MM * sheet.scale / 1000, Box.around(corners_m)
        x_m, y_m = (corners_m[-1][0] + gap_m, y_m) if number % _IN_A_ROW else (whole.left, whole.bottom - gap_m)
    space.reset_extents((*whole[:2], 0), (*whole[2:], 0))
    zoom.window(space, whole[:2], whole[2:])
    document.saveas(path)
    return path


def _new_document(drawing: Drawing) -> Document:
    """Dashes and the header's dimensions are sized for the last sheet."""
    document = ezdxf.new("R2018", units=_METRES)  # type: ignore[attr-defined]
    scale = drawing.sheets[-1].scale
    document.header.custom_vars.append("Programa", f"{PRODUCT} {version()}")
    document.header["$LWDISPLAY"] = 1
    document.header["$LTSCALE"] = scale / 1000
    # LibreCAD takes these limits for its paper, in the drawing's unit: by default it would print on 420 x 297 m.
    document.paperspace().dxf.limmax = (A1.width_mm / 1000, A1.height_mm / 1000)
    document.styles.add(_STYLE, font="arial.ttf")
    for name, dashes_mm in DASHES_MM.items():
        document.linetypes.add(name, [sum(dashes_mm), *(each * (-1) ** at for at, each in enumerate(dashes_mm))])
    for layer, pen in drawing.pens.items():
        document.layers.add(
            layer.value, color=pen.colour, lineweight=round(100 * pen.weight_mm), linetype=pen.line_type
        )
    document.dimstyles.get(_dimension_style(document, scale, scale)).copy_to_header(document)
    return document


def _dimension_style(document: Document, sheet_scale: int, view_scale: int) -> str:
    """The name of the style that reads centimetres on a view at 1:`view_scale`, on a sheet at 1:`sheet_scale`."""
    name = f"COTA-{view_scale}-EM-{sheet_scale}"
    if name not in document.dimstyles:
        sizes_mm = {"dimtxt": SMALL_MM, "dimtsz": TICK_MM, "dimgap": 0.8, "dimexo": GAP_MM, "dimexe": OVERRUN_MM}
        figures = {"dimlfac": 100 * view_scale / sheet_scale, "dimdec": 1, "dimzin": 8, "dimdsep": ord(",")}
        placing = {"dimtad": 0, "dimtih": 0, "dimtoh": 0, "dimtmove": 2, "dimclrt": 7, "dimdle": 0}
        attributes = {"dimtxsty": _STYLE, "dimscale": sheet_scale / 1000, **sizes_mm, **figures, **placing}
        document.dimstyles.new(name, dxfattribs=attributes)
    return name


class _Pen:
    """Turns paper millimetres into entities of one layout."""

    def __init__(self, document: Document, layout: BaseLayout, scale: int, origin_m: XY) -> None:
        self._document, self._layout, self._scale, self._origin_m = document, layout, scale, origin_m
        self._m_per_mm = scale / 1000
        self._plain = PlainEntities(dashes=round(self._m_per_mm / document.header["$LTSCALE"], 6))
        layout.add_entity(self._plain)

    def place(self, point_mm: tuple[float, ...], origin_mm: XY) -> XY:
        x_m = self._origin_m[0] + (point_mm[0] + origin_mm[0]) * self._m_per_mm
        y_m = self._origin_m[1] + (point_mm[1] + origin_mm[1]) * self._m_per_mm
        return round(float(x_m), 7), round(float(y_m), 7)

    def draw(self, item: Item, origin_mm: XY) -> None:
        match item:
            case Text(tag=""):
                self._plain.text(
                    item.layer,
                    literal(item.content),
                    self.place(item.at, origin_mm),
                    height=round(item.height_mm * self._m_per_mm, 7),
                    angle_deg=round(item.angle_deg, 4),
                    style=_STYLE,
                    align=_HORIZONTAL[item.align],
                )
            case Text():
                self._layout.add_attdef(item.tag, dxfattribs=self._lettering(item, origin_mm))
            case Path() if len(item.points) == 2:
                self._plain.line(item.layer, *self._places(item.points, origin_mm))
            case Path():
                self._plain.polyline(item.layer, self._places(item.points, origin_mm), closed=item.closed)
            case Circle():
                self._plain.circle(item.layer, self.place(item.centre, origin_mm), item.radius_mm * self._m_per_mm)
            case Shade(solid=True):
                self._plain.fill(Layer.HATCH, [self._places(item.points, origin_mm)])
            case Dots():
                self._dots(item, origin_mm)
            case Shade():
                self._shade(item, origin_mm)
            case Dimension(measured=False):
                self._picture(item, origin_mm)
            case Dimension():
                self._dimension(item, origin_mm)
            case Form():
                self._form(item, origin_mm)

    def _places(self, points_mm: Array, origin_mm: XY) -> list[XY]:
        places: list[XY] = np.round(self._origin_m + (points_mm + origin_mm) * self._m_per_mm, 7).tolist()
        return places

    def _lettering(self, text: Text, origin_mm: XY) -> dict[str, Any]:
        at = self.place(text.at, origin_mm)
        attributes = {"layer": text.layer.value, "style": _STYLE, "height": text.height_mm * self._m_per_mm}
        placing = {"insert": at, "align_point": at, "halign": _HORIZONTAL[text.align], "valign": _MIDDLE}
        return {**attributes, **placing, "rotation": text.angle_deg}

    def _shade(self, shade: Shade, origin_mm: XY) -> None:
        hatch = self._layout.add_hatch(color=256, dxfattribs={"layer": Layer.HATCH.value})
        hatch.set_pattern_fill("ANSI31", color=256, scale=HATCH_MM * self._m_per_mm / _ANSI31_STEP)
        hatch.paths.add_polyline_path(self._places(shade.points, origin_mm))

    def _dots(self, dots: Dots, origin_mm: XY) -> None:
        sides = (self._places(dots.centres + np.array([way * dots.radius_mm, 0]), origin_mm) for way in (-1, 1))
        self._plain.fill(dots.layer, list(zip(*sides, strict=True)), round_sides=True)

    def _picture(self, item: Dimension, origin_mm: XY) -> None:
        self.draw(Path(item.strokes(), Layer.DIMENSION, closed=False), origin_mm)
        self.draw(item.text, origin_mm)

    def _dimension(self, item: Dimension, origin_mm: XY) -> None:
        """A dimension with its picture. Drawing that here is several times faster than ezdxf's `render`."""
        picture = self._document.blocks.new_anonymous_block(type_char="D")
        _Pen(self._document, picture, self._scale, self._origin_m)._picture(item, origin_mm)
        # Some programs ignore a style's length factor, so a view at another scale spells its figures out.
        automatic = item.scale == self._scale
        attributes = {
            "layer": Layer.DIMENSION.value,
            "geometry": picture.name,
            "dimstyle": _dimension_style(self._document, self._scale, item.scale),
            "dimtype": const.DIM_LINEAR | const.DIM_BLOCK_EXCLUSIVE | const.DIM_USER_LOCATION_OVERRIDE,
            "defpoint": self.place(item.base, origin_mm),
            "defpoint2": self.place(item.start, origin_mm),
            "defpoint3": self.place(item.end, origin_mm),
            "text_midpoint": self.place(item.text.at, origin_mm),
            "text": "<>" if automatic else item.text.content,
            "angle": item.text.angle_deg,
        }
        self._layout.new_entity("DIMENSION", attributes)

    def _form(self, form: Form, origin_mm: XY) -> None:
        """The block is in metres of paper, so that it serves at every scale."""
        if form.name not in self._document.blocks:
            pen = _Pen(self._document, self._document.blocks.new(form.name), 1, (0, 0))
            for item, at_mm in form.sketch.items():
                pen.draw(item, at_mm)
        reference = self._layout.add_blockref(form.name, self.place((0, 0), origin_mm), {"layer": Layer.SHEET.value})
        reference.set_scale(self._scale)
        for item, (x, y) in form.sketch.items(origin_mm):
            if isinstance(item, Text) and item.tag:
                lettering = self._lettering(item, (x, y))
                reference.add_attrib(item.tag, literal(item.content), lettering["insert"], lettering)
