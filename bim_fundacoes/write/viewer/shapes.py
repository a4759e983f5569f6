"""The bodies and plan outlines of what is shown, on the axes of the setting-out."""

import math
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from bim_fundacoes.model.design import Beam, Element, Footing, Pile
from bim_fundacoes.model.plane import XY, Array, Frame, Outline, as_outline, largest_part, turned
from bim_fundacoes.model.site import Borehole, Column, Site
from bim_fundacoes.write.drawings.lettering import decimal
from bim_fundacoes.write.footing_body import is_sloped, rectangles_m
from bim_fundacoes.write.pile_body import corners_m, is_raked, is_square, lean, stretches
from bim_fundacoes.write.viewer.records import Boundary, Points, Shape, Shared

COLUMN_HEIGHT_M = 1.5  # only its foot is shown: the design does not know its height
_BOREHOLE_WIDTH_M = 0.12
_BOREHOLE_MARK_M = 0.5
_SIDES = 20
_CIRCLE = np.array([(math.cos(angle), math.sin(angle)) for angle in np.arange(_SIDES) * math.tau / _SIDES]) / 2


def rounded_points(rows: ArrayLike, places: int = 4) -> Points:
    return tuple(map(tuple, (np.round(np.asarray(rows, dtype=float), places) + 0.0).tolist()))


class Shapes:
    """`origin` is the frame of the scene, in the world."""

    def __init__(self, origin: Frame, shared: Shared) -> None:
        self._origin, self._shared = origin, shared

    def element(self, element: Element) -> Shape:
        if isinstance(element, Pile):
            return self._pile(element)
        if isinstance(element, Footing) and is_sloped(element):
            return self._sloped(element)
        frame = element.frame
        parts_m = element.parts_m if isinstance(element, Beam) else (element.outline_m,)
        solids = [_prism(frame.inward(part_m), -element.height_m, 0.0) for part_m in parts_m]
        middle_m = (element.length_m / 2 if isinstance(element, Beam) else 0.0, 0.0, 0.0)
        return self._shape(frame, solids, element.outline_m, top_m=middle_m)

    def column(self, column: Column) -> Shape:
        frame = Frame(column.x_m, column.y_m, column.base_m, self._origin.angle_rad)
        solid = _prism(frame.inward(column.outline_m), 0.0, COLUMN_HEIGHT_M)
        return self._shape(frame, [solid], column.outline_m, top_m=(0.0, 0.0, COLUMN_HEIGHT_M))

    def borehole(self, borehole: Borehole) -> Shape | None:
        if borehole.at_m is None:
            return None
        frame = Frame(*borehole.at_m, borehole.mouth_m)
        depth_m = max((reading.depth_m for reading in borehole.readings), default=0.0)
        solid = _prism(_BOREHOLE_WIDTH_M * _CIRCLE, -depth_m, 0.0)
        return self._shape(frame, [solid], frame.outward(_BOREHOLE_MARK_M * _CIRCLE))

    def boundaries(self, site: Site) -> Iterator[Boundary]:
        for side in site.sides:
            label = (side.street.name or "Rua") if side.street else "Divisa"
            yield Boundary("street" if side.street else "divisa", label, self.in_plan(side.points_m))
        for each in site.keep_outs:
            line_m = self.in_plan(each.points_m + each.points_m[: each.closed])
            if not each.clearance_m:
                yield Boundary("keep_out", each.name, line_m, line_m if each.closed else ())
                continue
            margin_m = as_outline(largest_part(each.shape.buffer(each.clearance_m)))
            label = f"{each.name} (afastamento de {decimal(each.clearance_m, 2)} m)"
            yield Boundary("keep_out", label, line_m, self.in_plan(margin_m + margin_m[:1]))

    def in_plan(self, points_m: ArrayLike) -> Points:
        return rounded_points(self._origin.inward(points_m), 3)

    def _pile(self, pile: Pile) -> Shape:
        """A raked pile is trimmed level at the cut-off."""
        tilt = lean(pile) if is_raked(pile) else np.eye(3)
        section = corners_m(pile) / pile.diameter_m if is_square(pile) else _CIRCLE
        solids = [_prism(each.width_m * section, -each.to_m, -each.from_m) for each in stretches(pile)]
        head_m = solids[0][-1]
        head_m[:, 2] = -head_m[:, :2] @ tilt[2, :2] / tilt[2, 2]
        run: list[tuple[XY, XY]] = [((pile.x_m, pile.y_m), pile.toe_m)] if is_raked(pile) else []
        return self._shape(pile.frame, solids, pile.frame.outward(head_m @ tilt.T)[:, :2], lines_m=run, tilt=tilt)

    def _sloped(self, footing: Footing) -> Shape:
        (base_m, plateau_m), frame = rectangles_m(footing), footing.frame
        slab = _prism(base_m, -footing.height_m, footing.edge_height_m - footing.height_m)
        rings = np.concatenate([slab, _prism(plateau_m, 0.0, 0.0)[:1]])
        lines_m = [plateau_m[[0, 1, 2, 3, 0]], *np.stack([base_m, plateau_m], axis=1)]
        return self._shape(frame, [rings], footing.outline_m, lines_m=map(frame.outward, lines_m))

    def _shape(
        self,
        frame: Frame,
        solids: Iterable[Array],
        outline_m: Outline | Array,
        *,
        top_m: ArrayLike = (0.0, 0.0, 0.0),
        lines_m: Iterable[ArrayLike] = (),
        tilt: Array | None = None,
    ) -> Shape:
        turn = turned(np.eye(3), frame.angle_rad - self._origin.angle_rad).T
        at_m = self._origin.inward((frame.x_m, frame.y_m, frame.z_m)).round(4)
        matrix = np.column_stack([turn if tilt is None else turn @ tilt, at_m])
        return Shape(
            matrix=rounded_points([matrix.ravel()], 6)[0],
            solids=self._shared.ref(tuple(tuple(map(rounded_points, rings)) for rings in solids)),
            outline=self.in_plan(outline_m),
            top=self.in_plan([frame.outward(top_m)])[0],
            lines=tuple(map(self.in_plan, lines_m)),
        )


def _prism(outline_m: Array, bottom_m: float, top_m: float) -> Array:
    return np.array([np.column_stack([outline_m, np.full(len(outline_m), z_m)]) for z_m in (bottom_m, top_m)])
