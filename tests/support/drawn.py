"""A site with one of each thing that is drawn, and a DXF file read back as sheets and texts."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace

import ezdxf
import numpy as np
import shapely
from ezdxf.math import Vec2
from ezdxf.tools.text import plain_text
from render_dxf import anchor, sheet_boxes, sheet_scales
from reportlab.pdfbase.ttfonts import TTFont
from shapely import Polygon

from bim_fundacoes.chain.verify import verify
from bim_fundacoes.layout.outlines import beam_shape, cap_corners, cap_faces
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, Geometry, Head, PilePlan
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.site import Column, Load
from bim_fundacoes.write.fonts import REGULAR
from tests.support.ground import given_pile, site_on

HERE = Frame()
_FONT, _CAPITALS = TTFont("measured", REGULAR), 1409 / 2048
CALL_OUT = re.compile(r"(\d+) (N\d+) ø([\d.]+)(?: c/[\d,]+)? C=(\d+)")
BAND = re.compile(r"(\d+) (N\d+)(?: c/[\d,]+)?(?: \((.+)\))?")
TITLE = re.compile(r"(.+) \((\d+)x\)")
_TWO, _FOUR = [(-0.6, 0), (0.6, 0)], [(-0.75, -0.75), (0.75, -0.75), (-0.75, 0.75), (0.75, 0.75)]
_THREE = [(-0.6, -0.3465), (0.6, -0.3465), (0, 0.693)]
_CAPS = (  # number, centre, angle, piles, diameter, height
    (1, (4, 3), 0, _TWO, 0.4, 0.7),
    (2, (4, 8), 0, _TWO, 0.4, 0.7),
    (3, (9, 3), 0, _FOUR, 0.5, 1.15),
    (4, (9, 8), 0, _THREE, 0.4, 0.8),
    (5, (9, 13), 0, [(0, 0)], 0.4, 0.7),
    (6, (4, 13), 0, _FOUR, 0.5, 1.15),
    (7, (1.3, 12), math.pi / 2, [(0, 0)], 0.4, 0.9),
)


def yard(at=HERE, *, names=None, heavy_kn=1800.0):
    """A lot of 12 x 16 m. B1 and B2 are equal and tied; P7 stands at the divisa, on a skew strap from B7 to B6."""

    def name(number):
        return (names or {}).get(number, f"P{number}")

    def column(number, x_m, y_m, kn, half=(0.2, 0.1)):
        outline = at.outward([(x_m + i * half[0], y_m + j * half[1]) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
        loads = (Load("G", kn),), (Load("G", 1.4 * kn),)
        return Column(name(number), f"c{number}", *at.outward((x_m, y_m)).tolist(), at.z_m, as_outline(outline), *loads)

    columns = {
        **{number: column(number, 4, y_m, 700.0) for number, y_m in ((1, 3), (2, 8))},
        3: column(3, 9, 3, heavy_kn, (0.3, 0.2)),
        4: column(4, 9, 8, 1000.0, (0.2, 0.15)),
        5: column(5, 9, 13, 300.0),
        6: column(6, 4, 13, 1500.0, (0.25, 0.2)),
        7: column(7, 0.1, 12 - 1.2 / 2.7, 200.0, (0.1, 0.2)),
    }
    caps, piles = {}, []
    for number, centre, angle_rad, offsets, diameter_m, height_m in _CAPS:
        frame = Frame(*at.outward(centre).tolist(), angle_rad=at.angle_rad + angle_rad)
        corners = cap_corners(*cap_faces(np.array(offsets, dtype=float), pile_m=diameter_m, clear_m=0.15))
        place = {"x_m": frame.x_m, "y_m": frame.y_m, "angle_rad": frame.angle_rad, "top_m": at.z_m}
        carried = () if number == 7 else (name(number),)
        outline = as_outline(frame.outward(corners))
        cap = CapPlan(name=f"B{number}", guid="", columns=carried, outline_m=outline, height_m=height_m, **place)
        caps[number] = cap
        sizes = {"type": "cfa", "diameter_m": diameter_m, "cutoff_m": cap.bottom_m + 0.05, "length_m": 10.0}
        for order, (x_m, y_m) in enumerate(frame.outward(offsets).tolist(), 1):
            piles.append(PilePlan(name=f"E{number}-{order}", guid="", cap=cap.name, x_m=x_m, y_m=y_m, **sizes))
    lot = Polygon(at.outward([(0, 0), (12, 0), (12, 16), (0, 16)]))

    def beam(title, first, second, width_m, height_m):
        strap = title.startswith("VE")
        start, end = ((each.x_m, each.y_m) for each in ((columns if strap else caps)[first], caps[second]))
        heads = [([columns[first]], Polygon(caps[first].outline_m))] if strap else []
        return BeamPlan(
            name=title,
            guid="",
            kind="strap" if strap else "tie",
            heads=(Head(columns=(name(first),), cap=f"B{first}", width_m=0.55),) if strap else (),
            supports=(f"B{first}", f"B{second}"),
            start_m=start,
            end_m=end,
            outline_m=as_outline(beam_shape(start, end, width_m, heads, lot)),
            width_m=width_m,
            height_m=height_m,
            top_m=at.z_m,
        )

    ties = [beam("VB1", 1, 2, 0.2, 0.5), beam("VB2", 4, 5, 0.2, 0.5), beam("VB3", 5, 6, 0.2, 0.5)]
    beams = (beam("VE7", 7, 6, 0.3, 0.8), *ties, beam("VB4", 4, 7, 0.2, 0.7))
    site = site_on(given=(given_pile(0.4, 10.0, 500.0), given_pile(0.5, 10.0, 700.0)))
    site = replace(site, name="Pátio", columns=tuple(columns.values()), lot_m=as_outline(lot), ground_level_m=at.z_m)
    return verify(site, Geometry(tuple(piles), tuple(caps.values()), beams))


@dataclass(frozen=True)
class Label:
    """A line of text, and the part of the file that its capitals cover."""

    content: str
    layer: str
    at: tuple[float, float]
    box: Polygon


class DrawnFile:
    def __init__(self, path):
        self.document = ezdxf.readfile(path)
        self.space = self.document.modelspace()
        self.m_per_mm = self.document.header["$DIMSCALE"]
        self.sheets = [shapely.box(*box) for box in sheet_boxes(self.document)]
        self.scales = sheet_scales(self.document)
        self.blocks = [{each.dxf.tag: each.dxf.text for each in block.attribs} for block in self.space.query("INSERT")]
        self.labels = [_label(text) for text in self.space.query("TEXT")]
        for dimension in self.space.query("DIMENSION"):
            self.labels += [_label(text) for text in dimension.get_geometry_block().query("TEXT")]
        self._heights = np.array([label.at[1] for label in self.labels])
        self.contents = [label.content for label in self.labels]
        self.prose = " ".join(self.contents)

    def on_layer(self, kind, layer):
        return list(self.space.query(f'{kind}[layer=="{layer}"]'))

    def row(self, first, count):
        """The `count` cells of the table row that starts with `first`."""
        rows = (self.after(label) for label in self.labels if label.content == first)
        return [label.content for label in max(rows, key=len)[:count]]

    def table_row(self, first, heading):
        """The row that starts with `first`, by the first line of the titles of the table headed `heading`."""
        top = max((self.after(label) for label in self.labels if label.content == heading), key=len)
        rows = (self.after(label) for label in self.labels if label.content == first and label.at[0] == top[0].at[0])
        cells = {round(label.at[0], 5): label.content for label in max(rows, key=len)}
        row = {}
        for title in top:
            if (x := round(title.at[0], 5)) in cells:
                row.setdefault(title.content, cells[x])
        return row

    def in_column(self, label):
        """Whether a text stands over its sheet's title block."""
        return any(0 < sheet.bounds[2] - label.at[0] < 190 * self.m_per_mm for sheet in self.sheets)

    def after(self, start):
        """The texts in line with one, from it to the right, on its sheet."""
        sheet = next(sheet for sheet in self.sheets if sheet.contains(start.box))
        level = (self.labels[at] for at in np.flatnonzero(abs(self._heights - start.at[1]) < 1e-6))
        return sorted((each for each in level if start.at[0] <= each.at[0] < sheet.bounds[2]), key=lambda each: each.at)

    def with_title_blocks(self):
        texts = (each for block in self.space.query("INSERT") for each in (*block.attribs, *block.virtual_entities()))
        return [
            *self.labels,
            *(_label(each) for each in texts if each.dxftype() in ("TEXT", "ATTRIB") and each.dxf.text),
        ]

    def collisions(self):
        labels = self.with_title_blocks()
        boxes = [label.box for label in labels]
        pairs = shapely.STRtree(boxes).query(boxes, predicate="intersects").T
        return [(labels[a].content, labels[b].content) for a, b in pairs if a < b]

    def misread_dimensions(self):
        """Those whose figure is not the distance that they span, in cm at the scale of their view."""
        found = []
        for dimension in self.space.query("DIMENSION"):
            [text] = dimension.get_geometry_block().query("TEXT")
            factor = self.document.dimstyles.get(dimension.dxf.dimstyle).dxf.dimlfac
            spelt = "<>" if factor == 100 else text.dxf.text
            if abs(dimension.get_measurement() * factor - number(text.dxf.text)) > 0.051 or dimension.dxf.text != spelt:
                found.append(text.dxf.text)
        return found

    def outside_frames(self):
        """Whatever is not within the margins of one sheet, but for the paper's edge and the frame."""
        frames = [Polygon(frame.get_points("xy")) for frame in self.on_layer("LWPOLYLINE", "FUN-FOLHA")]
        shapes = [(label.content, label.box) for label in self.with_title_blocks()]
        for entity in self.space.query('* !TEXT [layer!="FUN-FOLHA"]'):
            shape = shapely.MultiPoint(_extremes(entity))
            if entity.dxf.layer != "FUN-TABELA" or not any(shape.envelope.equals(sheet) for sheet in self.sheets):
                shapes.append((entity.dxf.layer, shape))
        frames = [frame.buffer(1e-6, join_style="mitre") for frame in frames]
        inside = shapely.STRtree(frames).query([shape for _, shape in shapes], predicate="within")[0]
        return [shapes[at][0] for at in sorted(set(range(len(shapes))) - set(inside.tolist()))]

    def untidiness(self):
        auditor = self.document.audit()
        return [
            *(f"audit: {each.message}" for each in (*auditor.errors, *auditor.fixes)),
            *(f"texts overlap: {pair}" for pair in self.collisions()),
            *(f"outside the frame: {each}" for each in self.outside_frames()),
            *(f"a dimension misreads: {each}" for each in self.misread_dimensions()),
        ]


def assert_tidy(*files):
    assert [fault for file in files for fault in file.untidiness()] == []


def details(file):
    """For each detail: its name, how many it stands for, and the texts inside its border and no inner one."""
    borders = [Polygon(line.get_points("xy")) for line in file.on_layer("LWPOLYLINE", "FUN-HACHURA") if line.closed]
    borders.sort(key=lambda border: border.area)
    inside = {}
    for label, border in sorted(
        shapely.STRtree(borders).query([each.box for each in file.labels], "within").T.tolist()
    ):
        inside.setdefault(label, border)
    for label, border in inside.items():
        if title := TITLE.fullmatch(file.contents[label]):
            yield title[1], int(title[2]), [file.contents[each] for each in inside if inside[each] == border]


def called_out(texts):
    """Mark, count, size and cut length of each call-out."""
    return sorted((m[2], int(m[1]), float(m[3]), int(m[4])) for text in texts if (m := CALL_OUT.match(text)))


def scheduled(file):
    """How many bars of each size and cut length the schedules hold."""
    found = Counter()
    for label in file.labels:
        cells = [each.content for each in file.after(label)[:5]] if re.fullmatch(r"N\d+", label.content) else []
        if len(cells) == 5 and all(re.fullmatch(r"[\d.]+", cell) for cell in cells[1:]):
            size, count, unit, total = map(float, cells[1:])
            assert count * unit == total
            found[size, unit] += count
    return found


def number(text):
    return float(text.replace(",", "."))


def _extremes(entity):
    match entity.dxftype():
        case "LWPOLYLINE":
            return entity.get_points("xy")
        case "LINE":
            return [entity.dxf.start.vec2, entity.dxf.end.vec2]
        case "CIRCLE":
            return [entity.dxf.center.vec2 + way * entity.dxf.radius * Vec2(1, 1) for way in (-1, 1)]
        case "DIMENSION":
            return [point for line in entity.get_geometry_block().query("LWPOLYLINE") for point in _extremes(line)]
    return [anchor(entity)]


def _label(text):
    dxf, content = text.dxf, plain_text(text.dxf.text)
    width = _FONT.stringWidth(content.replace("\u200c", ""), dxf.height / _CAPITALS)
    start, half = -width * dxf.halign / 2, dxf.height / 2
    frame = Frame(dxf.align_point.x, dxf.align_point.y, angle_rad=math.radians(dxf.rotation))
    corners = frame.outward([(start, -half), (start + width, -half), (start + width, half), (start, half)])
    return Label(content, dxf.layer, (frame.x_m, frame.y_m), Polygon(corners))
