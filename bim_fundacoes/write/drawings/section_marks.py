"""The labels of the bars in a section of a cap or a footing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bim_fundacoes.model.design import Reinforced
from bim_fundacoes.write.drawings.in_place import Copies, Seen, Z, half_cm, layers_m
from bim_fundacoes.write.drawings.labels import Side, Tag, rail
from bim_fundacoes.write.drawings.lettering import cm, mark_range
from bim_fundacoes.write.drawings.sketch import Box, xy
from bim_fundacoes.write.drawings.view import View

_LARGEST_AT_25_M = 4.5
_LEVEL_M, _LAPPED_M = 1e-3, 0.03
_DROPPED_M = 0.025
_TOP_ROLES = ("top", "stirrup")
LOWER_ROLES = ("tie", "mesh", "suspension", "bottom")


def scale_for(size_m: float) -> int:
    """Of a view of a cap or a footing that is so wide."""
    return 25 if size_m <= _LARGEST_AT_25_M else 50


def cage_drops_m(element: Reinforced, bars: Sequence[Copies]) -> list[float]:
    """How far below the top face a cage ends, if that is more than its cover: beams' bars then pass over it."""
    top_m = max(
        (
            copies.lines_m[..., Z].max() + copies.bar.diameter_mm / 2000
            for copies in bars
            if copies.bar.role in _TOP_ROLES
        ),
        default=0.0,
    )
    return [round(-top_m, 2)] if -top_m > element.cover_m + _DROPPED_M else []


def layer_levels(bars: Sequence[Copies], height_m: float) -> Iterator[str]:
    """A line for the heading, where there are more bottom layers than two that rest on one another."""
    levels_m = layers_m(copies for copies in bars if copies.bar.role in LOWER_ROLES) + height_m
    if len(levels_m) > 2:
        each = (f"{number}ª: {cm(half_cm(level_m))}" for number, level_m in enumerate(levels_m, 1))
        yield f"Do fundo ao eixo de cada camada - {'; '.join(each)}."


def hoop_levels(bars: Sequence[Copies]) -> Iterator[str]:
    """Lines for the heading: the level of every hoop, and of every skin bar."""
    for role in ("hoop", "skin"):
        own = [copies for copies in bars if copies.bar.role == role and copies.extent_m(Z) < _LEVEL_M]
        depths_m = np.unique(np.concatenate([[], *(-copies.lines_m[:, 0, Z] for copies in own)]).round(3))
        depths_m = depths_m[np.diff(depths_m, prepend=-1) > _LAPPED_M].round(2)  # a hoop's pieces lie one on another
        if own:
            marks = mark_range(copies.bar.mark for copies in own)
            yield f"Níveis de {marks}, do topo ao eixo: {'; '.join(map(cm, depths_m))}."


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
