"""The labels of the bars in a section of a cap or a footing."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from bim_fundacoes.write.drawings.in_place import Seen
from bim_fundacoes.write.drawings.labels import Side, Tag, rail
from bim_fundacoes.write.drawings.lettering import mark_range
from bim_fundacoes.write.drawings.sketch import Box, xy
from bim_fundacoes.write.drawings.view import View

LOWER_ROLES = ("tie", "mesh", "suspension", "bottom")


def label_section(view: View, *labels: dict[Side, list[Tag]]) -> None:
    """Put the labels on rails round all that is drawn."""
    edge = view.box
    edges_mm: dict[Side, float] = {"right": edge.right, "above": edge.top, "below": edge.bottom}
    for side, edge_mm in edges_mm.items():
        rail(view, [tag for tags in labels for tag in tags.get(side, ())], side, edge_mm)


def section_tags(view: View, seen: Sequence[Seen], height_m: float) -> dict[Side, list[Tag]]:
    """One label for the marks of each role that are cut, and one for those along the section."""
    alike: dict[tuple[str, bool], list[Seen]] = defaultdict(list)
    for mark in seen:
        alike[mark.bar.role, mark.cut].append(mark)
    tags: dict[Side, list[Tag]] = {"right": [], "above": [], "below": []}
    for (role, cut), marks in alike.items():
        side: Side = "below" if role in LOWER_ROLES else "above" if role == "top" else "right"
        points = np.concatenate([mark.points_mm for mark in marks])
        left, bottom, right, top = Box.around(points)
        if side == "right":
            wanted = (right, -height_m * view.mm_per_m * (0.4 if cut else 0.6))
        else:
            share = (0.9, 0.7, 0.3, 0.1)[len(tags[side]) % 4]
            wanted = (left + share * (right - left), bottom if side == "below" else top)
        anchor = xy(points[np.linalg.norm(points - wanted, axis=1).argmin()]) if cut else wanted
        tags[side].append((anchor, mark_range(mark.bar.mark for mark in marks)))
    return tags
