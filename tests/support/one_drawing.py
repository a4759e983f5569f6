"""One drawing of a design, written and read back without the others."""

import shapely

from bim_fundacoes.write.drawings import write_dxfs
from bim_fundacoes.write.drawings.axes import site_axes
from bim_fundacoes.write.drawings.groups import Index
from tests.support.drawn import DrawnFile


def read_back(drawer, design, folder):
    [path] = write_dxfs([drawer(Index(design), site_axes(design))], folder)
    return DrawnFile(path)


def table_rows(file, title):
    """The cells of every row of the tables whose title starts so, the header's lines included."""
    borders = [shapely.Polygon(x.get_points("xy")) for x in file.on_layer("LWPOLYLINE", "FUN-TABELA") if x.closed]
    rows = []
    for heading in (label for label in file.labels if label.content.startswith(title)):
        border = min((each for each in borders if each.contains(heading.box)), key=lambda each: each.area)
        if border.bounds[3] - heading.at[1] > 5 * file.m_per_mm:
            continue
        lines = {}
        for label in sorted((x for x in file.labels if border.contains(x.box)), key=lambda x: (-x.at[1], x.at[0])):
            lines.setdefault(round(label.at[1], 5), []).append(label.content)
        rows += list(lines.values())[1:]
    return rows


def strokes(file, *layers):
    """The lines and polylines of some layers, or of all."""
    found = []
    for entity in file.space.query("LINE LWPOLYLINE"):
        if entity.dxf.layer in layers or not layers:
            if entity.dxftype() == "LINE":
                found.append(shapely.LineString([entity.dxf.start.vec2, entity.dxf.end.vec2]))
            else:
                points = entity.get_points("xy")
                found.append(shapely.LineString([*points, *points[: entity.closed]]))
    return found


def texts_on_lines(file):
    crossed = shapely.STRtree(strokes(file)).query([label.box for label in file.labels], "intersects")[0]
    return sorted({file.contents[at] for at in crossed})
