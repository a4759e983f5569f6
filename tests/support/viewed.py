"""A viewer.html read back without a browser, and designs that try it."""

import json
import math
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.job import Job
from bim_fundacoes.model.lot import KeepOut, Street, sides_of
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.site import Borehole, Load, Reading
from bim_fundacoes.write.viewer import write_viewer
from tests.support.small_design import FAILED, PASSED, small_design

HOSTILE = "</script><!--<script>alert(1)</script><img src=x onerror=alert(1)> =1+1 \\P {0} # $data ${x} \"' \x07\u2028"


class ViewerFile(HTMLParser):
    """`tags` are the document's elements, as an HTML parser finds them, and `texts` the scripts and the style."""

    def __init__(self, design, path):
        super().__init__()
        write_viewer(design, path)
        self.path, self.tags, self.texts = path, [], []
        self.feed(path.read_bytes().decode("utf-8"))
        self.scene = json.loads(next(text for _, attributes, text in self.texts if attributes.get("id") == "scene"))
        self.shared = self.scene["shared"]

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.cdata_elem in ("script", "style"):
            self.texts.append((*self.tags[-1], data))

    def item(self, name, kind=None):
        (found,) = (each for each in self.scene["items"] if each["name"] == name and kind in (None, each["kind"]))
        return found

    def placed(self, item, points):
        """Points in an item's own axes, in the scene's."""
        matrix = np.reshape(item["shape"]["matrix"], (3, 4))
        return np.asarray(points) @ matrix[:, :3].T + matrix[:, 3]

    def solids(self, name):
        item = self.item(name)
        return [self.placed(item, rings) for rings in self.shared[item["shape"]["solids"]]]

    def bars(self, name):
        """The centre line of every copy of every mark."""
        item, lines = self.item(name), []
        for line, _, places, *_ in self.shared[item["marks"]]:
            for *at, angle in self.shared[places]:
                cos, sin = math.cos(angle), math.sin(angle)
                lines.append(
                    self.placed(item, self.shared[line] @ np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)]) + at)
                )
        return lines

    def tables(self, item):
        tables = (self.shared[ref] for ref in item["tables"])
        return {title: [self.shared[row] for row in rows] for title, _, rows, _ in tables}

    def legend_label(self, item, colouring="Aproveitamento"):
        (chosen,) = (each for each in self.scene["colourings"] if each["title"] == colouring)
        return chosen["legend"][chosen["swatches"][self.scene["items"].index(item)]][0]


def troubled_design():
    """E2-2 is overloaded and B1 has no number. A third column has no foundation. Every name there can be is hostile."""
    unfounded = Check("column_founded", HOSTILE, 1, 0, "", "", "", HOSTILE, reason=message("unfounded_load", HOSTILE))
    no_number = Check("cap_shear", "B1", math.nan, math.inf, "kN", "NBR 6118", "V ≤ VR")
    design = small_design(checks=(PASSED, FAILED, no_number, unfounded), name=HOSTILE)
    site, box_m = design.site, ((6.9, 1.9), (7.1, 1.9), (7.1, 2.1), (6.9, 2.1))
    loads = (Load(HOSTILE, 90.0),)
    column = replace(site.columns[0], name=HOSTILE, x_m=7.0, y_m=2.0, outline_m=box_m, loads=loads, design_loads=loads)
    first, *others = sides_of(site.lot_m)
    site = replace(
        site,
        columns=(*site.columns, column),
        boreholes=(
            Borehole(f"SP{HOSTILE}", 0.2, (Reading(1, 7, "areia"), Reading(2, 60, "areia")), (2, 2), 1.5, HOSTILE),
        ),
        lot_sides=(replace(first, street=Street(HOSTILE)), *others),
        keep_outs=(KeepOut(HOSTILE, ((1, -3), (8, -3)), closed=False, clearance_m=0.5),),
        job=Job(client=HOSTILE),
    )
    notice = message("output_read_only", file=HOSTILE)
    return replace(design, site=site, warnings=(notice,), not_checked=(notice,))
