"""For each arrangement of piles, a detail that places them from the column's centre, along the site's axes."""

from collections.abc import Hashable

import numpy as np

from bim_fundacoes.model.design import Cap, Pile
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.groups import Group, Index, equals, millimetres, outline_key, section_key
from bim_fundacoes.write.drawings.heading import headed
from bim_fundacoes.write.drawings.labels import first_free, stepping
from bim_fundacoes.write.drawings.lettering import NAME_MM, cm, listed
from bim_fundacoes.write.drawings.packing import stacked
from bim_fundacoes.write.drawings.sketch import Layer, Sketch, Text, xy
from bim_fundacoes.write.drawings.tables import table
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.pile_body import is_raked, is_square
from bim_fundacoes.write.pile_kinds import size_name

_SCALE = 50
_CORNERS = ((1, 1), (-1, 1), (1, -1), (-1, -1))
_LEAST_STEP_M = 0.15
_SEEN_M = 0.05  # a dimension does not show to which side a shorter step goes


def pile_groups(index: Index, axes: Axes) -> list[Group[Cap]]:
    """The caps whose piles stand alike about their columns, named T1, T2... from the tallest on paper."""

    def key(cap: Cap) -> Hashable:
        at = _frame(cap, index, axes)
        piles = [
            (_number(pile), millimetres(at.inward((pile.x_m, pile.y_m))), section_key(pile, at))
            for pile in index.piles_of[cap.name]
        ]
        return outline_key(cap.outline_m, at), tuple(piles)

    def depth_m(group: Group[Cap]) -> float:
        return round(float(np.ptp([0, *_frame(group.first, index, axes).inward(group.first.outline_m)[:, 1]])), 2)

    caps = [cap for cap in index.design.caps if index.piles_of[cap.name] and index.reference_column(cap)]
    groups = sorted(equals(caps, key), key=depth_m, reverse=True)
    return [Group(f"T{number}", group.members) for number, group in enumerate(groups, 1)]


def _frame(cap: Cap, index: Index, axes: Axes) -> Frame:
    column = index.reference_column(cap) or cap
    return Frame(column.x_m, column.y_m, angle_rad=axes.frame.angle_rad)


def _number(pile: Pile) -> str:
    """The 3 of E12-3."""
    return pile.name.rpartition("-")[2]


def _on_an_axis(text: Text) -> bool:
    return bool((np.min(text.corners, axis=0) * np.max(text.corners, axis=0) < 0).any())


def pile_group_detail(group: Group[Cap], index: Index, axes: Axes) -> Sketch:
    frame = _frame(group.first, index, axes)
    view, piles = View(_SCALE), index.piles_of[group.first.name]
    centres_m = frame.inward([(pile.x_m, pile.y_m) for pile in piles])
    view.outline(frame.inward(group.first.outline_m), Layer.CONCRETE)
    view.dots([(0, 0)], 0.7, Layer.COLUMN)
    for pile, centre_m in zip(piles, centres_m, strict=True):
        view.pile(centre_m, pile, Layer.TEXT, frame.angle_rad)
        view.cross(centre_m)
        view.rake_arrow(centre_m, pile, frame.angle_rad)
        corner_mm = view.mm(pile.diameter_m) / 2 * (1 if is_square(pile) else 0.7)
        places = [Text(_number(pile), xy(view.mm(centre_m) + (corner_mm + 1.7) * np.array(way))) for way in _CORNERS]
        number = min(places, key=_on_an_axis)
        view.text(first_free(view, stepping(number, np.array([0.0, 1.0]))))
    left, bottom, right, top = view.box
    view.path([(left - 2, 0), (right + 2, 0)], Layer.AXIS)
    view.path([(0, bottom - 2), (0, top + 2)], Layer.AXIS)
    steps_m = np.diff(np.sort([(0, 0), *centres_m], axis=0), axis=0)
    body: Sketch = view
    crowded = ((steps_m > 0.001) & (steps_m < _LEAST_STEP_M)).sum() > 1  # a turned cap, whose chains could not be read
    if crowded or ((steps_m > 0.001) & (steps_m < _SEEN_M)).any():
        rows = [(_number(pile), cm(x_m), cm(y_m)) for pile, (x_m, y_m) in zip(piles, centres_m, strict=True)]
        body = stacked([view, table("DESDE O PONTO", ("Estaca", "x (cm)", "y (cm)"), rows)], 4)
    else:
        view.chains("below", bottom / view.mm_per_m, [0, *centres_m[:, 0]])
        view.chains("left", left / view.mm_per_m, [0, *centres_m[:, 1]])
    sizes = "/".join(sorted({size_name(pile) for pile in piles}))
    columns = [column.name for cap in group.members if (column := index.reference_column(cap))]
    facts = [
        f"{len(piles)} estaca{'s' * (len(piles) > 1)} {sizes}; ESC. 1:{_SCALE}",
        f"Ponto: centro de {listed(columns)}",
        *["Cabeças na C.A.; as setas apontam para as pontas."] * any(map(is_raked, piles)),
    ]
    return headed(body, f"{group.name}: {listed(cap.name for cap in group.members)}", facts, title_mm=NAME_MM)
