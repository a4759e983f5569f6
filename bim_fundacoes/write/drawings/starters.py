"""The foot of each column over a cap, a footing or a beam: its collar or stub, and its starters (arranques)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bim_fundacoes.model.plane import Array, Frame
from bim_fundacoes.write.drawings.groups import Carrier, Group, Index
from bim_fundacoes.write.drawings.in_place import BarPen, Copies, Z, copies_of
from bim_fundacoes.write.drawings.labels import Side, Tag, rail
from bim_fundacoes.write.drawings.lettering import mark_range, natural_order, shortened, width_mm
from bim_fundacoes.write.drawings.sketch import Box, Layer, xy
from bim_fundacoes.write.drawings.view import View

_STUB_MM = 6.0
_NAME_MM = 24.0
_RAISED_M = 0.08  # a starter whose foot rests on another bar stands higher by less


@dataclass(frozen=True)
class Foot:
    """A column in the frame of what carries it. `collar_m` outlines its collar or stub, which ends at `base_m`.

    `name` is that of the column in this place on each of the equal elements.
    """

    name: str
    column_m: Array
    collar_m: Array | None = None
    base_m: float = 0.0
    collar_name: str = ""
    collar_bars: Sequence[Copies] = ()

    @property
    def outlines_m(self) -> list[Array]:
        return [self.column_m] if self.collar_m is None else [self.column_m, self.collar_m]


def feet_on(group: Group[Carrier], index: Index) -> list[Foot]:
    """Those of the group's first member. A collar goes by the names of all its equals in the group."""
    element, frame = group.first, group.first.frame
    names = {collar.name: equal.name for equal in index.collar_groups(group) for collar in equal.members}
    feet = []
    for column in element.columns:
        column_m = frame.inward(index.columns[column].outline_m)
        foot = Foot("/".join(_column_at(member, index, column_m) for member in group.members), column_m)
        if collar := index.collar_under.get(column):
            x_m, y_m, z_m = frame.inward((collar.x_m, collar.y_m, collar.top_m)).tolist()
            bars = copies_of(collar.bars, Frame(x_m, y_m, z_m, collar.angle_rad - frame.angle_rad))
            foot = Foot(foot.name, column_m, frame.inward(collar.outline_m), z_m, names[collar.name], bars)
        feet.append(foot)
    return feet


def _column_at(element: Carrier, index: Index, outline_m: Array) -> str:
    def distance_m(name: str) -> float:
        own_m = element.frame.inward(index.columns[name].outline_m)
        return float(np.linalg.norm(own_m.mean(axis=0) - outline_m.mean(axis=0)))

    return min(element.columns, key=distance_m)


def starters_of(foot: Foot, feet: Sequence[Foot], bars: Sequence[Copies]) -> list[Copies]:
    """The starters that are nearer to one column than to the others."""
    centres_m = np.array([each.column_m.mean(axis=0) for each in feet])
    own = [each is foot for each in feet].index(True)
    found = []
    for copies in (copies for copies in bars if copies.bar.role == "starter"):
        nearest = np.linalg.norm(copies.offsets_m[:, None, :2] - centres_m, axis=2).argmin(axis=1)
        found += [replace(copies, offsets_m=copies.offsets_m[nearest == own])] * (own in nearest)
    return found


def starter_shares(feet: Sequence[Foot], bars: Sequence[Copies]) -> Iterator[str]:
    """Where there are several columns, a line for each with its own starters and their links."""
    for foot in feet if len(feet) > 1 else ():
        upright, links = Counter[str](), Counter[str]()
        for copies in starters_of(foot, feet, bars):
            (upright if copies.extent_m(Z) > 0 else links)[copies.bar.mark] += len(copies.offsets_m)
        if upright:
            tied = f"; estribos: {_counted(links)}" * bool(links)
            yield f"Arranques de {foot.name}: {_counted(upright)}{tied}."


def _counted(marks: Counter[str]) -> str:
    return " + ".join(f"{marks[mark]} {mark}" for mark in sorted(marks, key=natural_order))


def rises_m(feet: Sequence[Foot], bars: Sequence[Copies]) -> list[float]:
    """The heights to dimension above the top face: those of the collars, and that of the starters' tips."""
    upright = (copies for copies in bars if copies.bar.role == "starter" and copies.extent_m(Z) > 0)
    tips_m = np.sort([tip_m for copies in upright for tip_m in copies.lines_m[..., Z].max(axis=1)])
    lowest_m = tips_m[np.diff(tips_m, prepend=-np.inf) > _RAISED_M].round(2)
    return [*(foot.base_m for foot in feet), *lowest_m.tolist()]


def outline_feet(view: View, feet: Sequence[Foot]) -> list[Tag]:
    """Draw them in a plan. Returns their names, if there are several, for the rail above it."""
    tags = []
    for foot in feet:
        if foot.collar_m is not None:
            view.outline(foot.collar_m, Layer.COLLAR)
        view.outline(foot.column_m, Layer.COLUMN)
        tags.append((xy(view.mm(max(foot.column_m.tolist(), key=lambda at: at[::-1]))), shortened(foot.name, _NAME_MM)))
    return tags if len(feet) > 1 else []


def draw_columns(
    view: View, pen: BarPen, axis: int, feet: Sequence[Foot], bars: Sequence[Copies], *, name_links: bool = True
) -> dict[Side, list[Tag]]:
    """Draw them in a side view, cut or not. Returns the labels that are left for the rails round the view."""
    starters = [copies for copies in bars if copies.bar.role == "starter"]
    drawn = [pen.project(copies).reshape(-1, 2) for copies in starters]
    tips_mm = [_STUB_MM + foot.base_m * view.mm_per_m for foot in feet]
    top_m = max([0.0, *tips_mm, *(points[:, 1].max() + 2.5 for points in drawn)]) / view.mm_per_m
    tags: dict[Side, list[Tag]] = {"right": [], "above": []}
    named: dict[str, Tag] = {}
    for foot in sorted(feet, key=lambda foot: foot.column_m[:, axis].max()):
        left_m, right_m = foot.column_m[:, axis].min(), foot.column_m[:, axis].max()
        for x_m in (left_m, right_m):
            view.line([(x_m, foot.base_m), (x_m, top_m)], Layer.CONCRETE)
        view.broken_off((left_m, top_m), (right_m, top_m))
        if foot.collar_m is not None:
            named[foot.collar_name] = _draw_collar(view, pen, foot, foot.collar_m[:, axis])
    for (x, y), name in named.values():
        beyond_mm = view.mm([foot.outlines_m[-1][:, axis].min() for foot in feet]) - x
        if ((beyond_mm > 0) & (beyond_mm < width_mm(name) + _STUB_MM)).any():
            tags["right"].append(((x, y), name))
        else:
            rail(view, [((x, y), name)], "right", x)
    if starters:
        points = np.concatenate(drawn)
        tip = points[np.lexsort((points[:, 0], points[:, 1].round(1)))[-1]]
        upright = [copies for copies in starters if copies.extent_m(Z) > 0] or starters
        tags["above"].append((xy(tip), mark_range(copies.bar.mark for copies in upright)))
    links = [(copies, at) for copies, at in zip(starters, drawn, strict=True) if copies.extent_m(Z) == 0]
    if links and name_links:
        points = np.concatenate([at for _, at in links])
        top = points[np.lexsort((points[:, 1], points[:, 0].round(0)))[-1]]
        tags["right"].append((xy(top), mark_range(copies.bar.mark for copies, _ in links)))
    return tags


def _draw_collar(view: View, pen: BarPen, foot: Foot, across_m: Array) -> Tag:
    view.outline(Box(across_m.min(), 0, across_m.max(), foot.base_m).corners, Layer.COLLAR)
    for copies in foot.collar_bars:
        pen.project(copies)
    return xy(view.mm((across_m.max(), 0.9 * foot.base_m))), shortened(foot.collar_name, _NAME_MM)
