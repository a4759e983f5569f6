"""A drawing as a DXF R2018 file: everything in model space, in metres."""

import re
import unicodedata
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
from bim_fundacoes.write.drawings.lettering import SMALL_MM
from bim_fundacoes.write.drawings.sheet import A1
from bim_fundacoes.write.drawings.sketch import (
    GAP_MM,
    OVERRUN_MM,
    TICK_MM,
    Circle,
    Dimension,
    Dots,
    Drawing,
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
_PENS: dict[Layer, tuple[int, int, str]] = {  # colour, weight in hundredths of a millimetre, line type
    Layer.PILE: (4, 35, "Continuous"),
    Layer.CAP: (3, 25, "Continuous"),
    Layer.FOOTING: (3, 35, "Continuous"),
    Layer.COLLAR: (3, 25, "Continuous"),
    Layer.BEAM: (3, 18, "Continuous"),
    Layer.COLUMN: (5, 35, "Continuous"),
    Layer.LOT: (6, 50, "DASHDOT"),
    Layer.KEEP_OUT: (6, 70, "Continuous"),
    Layer.CLEARANCE: (6, 25, "DASHED"),
    Layer.BOREHOLE: (7, 25, "Continuous"),
    Layer.HIDDEN: (8, 13, "DASHED"),
    Layer.HATCH: (8, 9, "Continuous"),
    Layer.BAR: (30, 60, "Continuous"),
    Layer.BAR_IN_PLACE: (4, 18, "Continuous"),
    Layer.MAIN_BAR_IN_PLACE: (30, 50, "Continuous"),
    Layer.CONCRETE: (8, 18, "Continuous"),
    Layer.DIMENSION: (1, 13, "Continuous"),
    Layer.AXIS: (1, 9, "DASHDOT"),
    Layer.TEXT: (7, 25, "Continuous"),
    Layer.TABLE: (7, 18, "Continuous"),
    Layer.SHEET: (7, 70, "Continuous"),
    Layer.ALERT: (1, 50, "Continuous"),
}
_HORIZONTAL = {"left": 0, "centre": 1, "right": 2}
_MIDDLE = 2
_NON_JOINER = "\u200c"


def literal(text: str) -> str:
    """The text of a TEXT entity that shows `text` itself.

    An invisible character parts the pairs that open a control code (%%c), a field (%<) or an escape (\\U+).
    """
    line = "".join(
        " " if unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") else letter
        for letter in unicodedata.normalize("NFC", text)
    )
    return re.sub(r"%(?=[%<])|\\(?=[UuMm]\+)", rf"\g<0>{_NON_JOINER}", line).replace("^", "^ ")


def save_dxf(drawing: Drawing, path: FilePath) -> None:
    """Write the drawing, opening on all its sheets."""
    document = _new_document(drawing.scale)
    space = document.modelspace()
    pen = _Pen(document, space, drawing.scale, drawing.origin_m)
    for item, origin_mm in drawing.sketch.items():
        pen.draw(item, origin_mm)
    box = drawing.sketch.box
    low, high = pen.place(box[:2], (0, 0)), pen.place(box[2:], (0, 0))
    space.reset_extents((*low, 0), (*high, 0))
    zoom.window(space, low, high)
    document.saveas(path)


def _new_document(scale: int) -> Document:
    document = ezdxf.new("R2018", setup=["linetypes"], units=_METRES)  # type: ignore[attr-defined]
    document.header.custom_vars.append("Programa", f"{PRODUCT} {version()}")
    document.header["$LWDISPLAY"] = 1
    document.header["$LTSCALE"] = 2 * scale / 1000
    # LibreCAD takes these limits for its paper, in the drawing's unit: by default it would print on 420 x 297 m.
    document.paperspace().dxf.limmax = (A1.width_mm / 1000, A1.height_mm / 1000)
    document.styles.add(_STYLE, font="arial.ttf")
    for layer, (colour, weight, linetype) in _PENS.items():
        document.layers.add(layer.value, color=colour, lineweight=weight, linetype=linetype)
    document.dimstyles.get(_dimension_style(document, scale, scale)).copy_to_header(document)
    return document


def _dimension_style(document: Document, file_scale: int, view_scale: int) -> str:
    """The name of the style that reads centimetres on a view at 1:`view_scale`."""
    name = f"COTA-{view_scale}"
    if name not in document.dimstyles:
        sizes_mm = {"dimtxt": SMALL_MM, "dimtsz": TICK_MM, "dimgap": 0.8, "dimexo": GAP_MM, "dimexe": OVERRUN_MM}
        figures = {"dimlfac": 100 * view_scale / file_scale, "dimdec": 1, "dimzin": 8, "dimdsep": ord(",")}
        placing = {"dimtad": 0, "dimtih": 0, "dimtoh": 0, "dimtmove": 2, "dimclrt": 7, "dimdle": 0}
        attributes = {"dimtxsty": _STYLE, "dimscale": file_scale / 1000, **sizes_mm, **figures, **placing}
        document.dimstyles.new(name, dxfattribs=attributes)
    return name


class _Pen:
    """Turns paper millimetres into entities of one layout."""

    def __init__(self, document: Document, layout: BaseLayout, scale: int, origin_m: XY) -> None:
        self._document, self._layout, self._scale, self._origin_m = document, layout, scale, origin_m
        self._m_per_mm = scale / 1000
        self._plain = PlainEntities()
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
        points, step_m = self._places(shade.points, origin_mm), 0.8 * self._m_per_mm
        hatch.set_pattern_fill("_USER", color=256, pattern_type=0, definition=[[45, points[0], (-step_m, step_m), []]])
        hatch.dxf.pattern_angle, hatch.dxf.pattern_scale = 45, step_m * 2**0.5
        hatch.paths.add_polyline_path(points)

    def _dots(self, dots: Dots, origin_mm: XY) -> None:
        sides = (self._places(dots.centres + np.array([way * dots.radius_mm, 0]), origin_mm) for way in (-1, 1))
        self._plain.fill(dots.layer, list(zip(*sides, strict=True)), round_sides=True)

    def _dimension(self, item: Dimension, origin_mm: XY) -> None:
        """A dimension with its picture. Drawing that here is several times faster than ezdxf's `render`."""
        picture = self._document.blocks.new_anonymous_block(type_char="D")
        pen = _Pen(self._document, picture, self._scale, self._origin_m)
        pen.draw(Path(item.strokes(), Layer.DIMENSION, closed=False), origin_mm)
        pen.draw(item.text, origin_mm)
        # Some programs ignore a style's length factor, so a view at another scale spells its figures out.
        automatic = item.measured and item.scale == self._scale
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
        if form.name not in self._document.blocks:
            pen = _Pen(self._document, self._document.blocks.new(form.name), self._scale, (0, 0))
            for item, at_mm in form.sketch.items():
                pen.draw(item, at_mm)
        at = self.place((0, 0), origin_mm)
        reference = self._layout.add_blockref(form.name, at, dxfattribs={"layer": Layer.SHEET.value})
        for item, (x, y) in form.sketch.items(origin_mm):
            if isinstance(item, Text) and item.tag:
                lettering = self._lettering(item, (x, y))
                reference.add_attrib(item.tag, literal(item.content), lettering["insert"], lettering)
