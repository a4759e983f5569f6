"""The boxes that the carpenter builds, each from the axes of a column, in groups of equals."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LinearRing, Polygon

from bim_fundacoes.model.design import Beam, Cap, Collar, Footing
from bim_fundacoes.model.plane import Array, Frame, as_outline, largest_part, turned
from bim_fundacoes.model.site import Column
from bim_fundacoes.write.drawings.axes import Axes
from bim_fundacoes.write.drawings.forms.chains import SAME_M
from bim_fundacoes.write.drawings.groups import Index, in_order, millimetres, outline_key
from bim_fundacoes.write.drawings.lettering import natural_order
from bim_fundacoes.write.drawings.sketch import Layer
from bim_fundacoes.write.footing_body import is_sloped

Formed = Cap | Footing | Collar | Beam
LAYERS = {Cap: Layer.CAP, Footing: Layer.FOOTING, Collar: Layer.COLLAR, Beam: Layer.BEAM}
_WEB_M = 0.3  # shown past a head
_SLIVER_M2 = 2e-3


@dataclass(frozen=True)
class Mould:
    """`frame` is on the centre of `column`, or else of the element, along the axes of the setting-out.

    `corners_m` go counter-clockwise, in that frame. The head of a strap is `broken` off: its first and last points
    are then where the drawing leaves the web.
    """

    element: Formed
    column: Column | None
    frame: Frame
    corners_m: Array
    broken: bool = False

    @property
    def angle_rad(self) -> float:
        """Of the element's own axis, from x."""
        return self.element.frame.angle_rad - self.frame.angle_rad

    def is_square_to(self, angle_rad: float) -> bool:
        """Whether every side lies along a direction or across it."""
        corners_m = turned(self.corners_m, -angle_rad)
        return bool(abs(np.roll(corners_m, -1, axis=0) - corners_m).min(axis=1).max() < SAME_M)


@dataclass(frozen=True)
class MouldGroup:
    name: str
    members: tuple[Mould, ...]


def moulds_of(index: Index, axes: Axes) -> list[Mould]:
    """Of every element, but for plain beams and for stubs, which go on with the section of their column."""
    design = index.design
    found = [_mould(each, _named(index, index.columns_over(each)), axes) for each in in_order(index.supports.values())]
    collars = [each for each in in_order(design.collars) if not is_as_its_column(each, index)]
    found += [_mould(each, _named(index, (each.column,)), axes) for each in collars]
    return found + [mould for beam in in_order(design.beams) for mould in _beam_moulds(beam, index, axes)]


def mould_groups(moulds: list[Mould]) -> list[MouldGroup]:
    """Those of one shape in plan that stand alike about their columns, named F1, F2..."""
    found: dict[Hashable, list[Mould]] = defaultdict(list)
    for mould in moulds:
        found[_key(mould)].append(mould)
    return [MouldGroup(f"F{number}", tuple(members)) for number, members in enumerate(found.values(), 1)]


def is_as_its_column(collar: Collar, index: Index) -> bool:
    own, column = (Polygon(collar.frame.inward(each.outline_m)) for each in (collar, index.columns[collar.column]))
    return bool(own.hausdorff_distance(column) < SAME_M)


def _named(index: Index, names: tuple[str, ...]) -> tuple[Column, ...]:
    return tuple(index.columns[name] for name in sorted(names, key=natural_order))


def _frame(element: Formed, columns: tuple[Column, ...], axes: Axes) -> Frame:
    at = columns[0] if columns else element.frame
    return Frame(at.x_m, at.y_m, angle_rad=axes.frame.angle_rad)


def _mould(element: Formed, columns: tuple[Column, ...], axes: Axes) -> Mould:
    frame = _frame(element, columns, axes)
    corners_m = np.array(as_outline(largest_part(Polygon(frame.inward(element.outline_m)))))
    first = int(corners_m.sum(axis=1).round(4).argmin())
    return Mould(element, next(iter(columns), None), frame, np.roll(corners_m, -first, axis=0))


def _beam_moulds(beam: Beam, index: Index, axes: Axes) -> Iterator[Mould]:
    """Its heads; or the whole beam, if they leave no plain web between them or the divisa cuts into it."""
    shape = largest_part(Polygon(beam.frame.inward(beam.outline_m)))
    left_m, low_m, right_m, high_m = shape.bounds
    web_m, bearings_m = [left_m, right_m], index.bearings_m(beam)
    for end, head in enumerate(beam.heads):
        faces_m = beam.frame.inward(np.concatenate([index.columns[name].outline_m for name in head.columns]))[:, 0]
        reach_m = [*faces_m, *bearings_m[end]]
        web_m[end] = min(reach_m) - _WEB_M if end else max(reach_m) + _WEB_M
    web = shapely.box(web_m[0], -beam.width_m / 2, web_m[1], beam.width_m / 2)
    between = shapely.box(web_m[0], low_m - 1, web_m[1], high_m + 1)
    if web_m[1] <= web_m[0] or (web ^ (shape & between)).area > _SLIVER_M2:
        yield _mould(beam, _named(index, beam.columns), axes)
        return
    for end, head in enumerate(beam.heads):
        window = shapely.box(web_m[end], low_m - 1, right_m + 1 if end else left_m - 1, high_m + 1)
        line = shapely.line_merge(LinearRing(shape.exterior) & window, directed=True)
        points_m = shapely.get_coordinates(max(shapely.get_parts(line), key=lambda part: part.length))
        points_m = points_m if LinearRing(points_m).is_ccw else points_m[::-1]
        columns = _named(index, head.columns)
        frame = _frame(beam, columns, axes)
        corners_m = frame.inward(beam.frame.outward(points_m))
        yield Mould(beam, columns[0], frame, corners_m, broken=True)


def _key(mould: Mould) -> Hashable:
    element, frame = mould.element, mould.frame
    slope = None
    if isinstance(element, Footing) and is_sloped(element):
        slope = outline_key(element.plateau_m, frame), millimetres([element.height_m, element.edge_height_m])
    return (
        LAYERS[type(element)],
        None if mould.column else element.name,
        outline_key(mould.corners_m, Frame()),
        slope,
    )
