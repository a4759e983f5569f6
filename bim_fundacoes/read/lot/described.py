"""A lot as its source gives it, before it is placed on the model."""

from dataclasses import dataclass, field
from typing import Literal

from shapely import Polygon

from bim_fundacoes.model.lot import corner_name, sides_of
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import XY, Outline
from bim_fundacoes.read.lot.boundary import in_turn
from bim_fundacoes.read.lot.strokes import Drawing

LEAST_AREA_M2 = 10.0  # a smaller outline is a marker, a manhole or a wrong unit (project rule)
LARGEST_AREA_M2 = 5e5  # a lot of 50 m² in centimetres, read as metres


@dataclass(frozen=True)
class DescribedLot:
    """`boundary_m` is in the source's own axes: x east and y north for a survey; a deed starts at (0, 0).

    `source` says where it was found. `on_curves` are the places in `boundary_m` of the points that only follow a
    curve; the others are its corners, and `names` are theirs where the source has any.
    """

    form: Literal["typed", "drawing", "coordinates", "deed"]
    source: Message | str
    boundary_m: Outline
    names: tuple[str, ...] = ()
    on_curves: frozenset[int] = frozenset()
    drawing: Drawing | None = field(default=None, compare=False)
    metres_per_unit: float = 1.0

    @property
    def area_m2(self) -> float:
        return float(Polygon(self.boundary_m).area)

    @property
    def numbered(self) -> dict[str, XY]:
        """The corners, under the names that the drawings give them."""
        return {corner_name(k): side.points_m[0] for k, side in enumerate(sides_of(self.boundary_m, self.on_curves))}

    @property
    def corners(self) -> dict[str, XY]:
        """The corners, under the source's names if it has any."""
        return dict(zip(self.names, self.boundary_m, strict=True)) if self.names else self.numbered

    def summary(self) -> Message:
        """Its source, area and numbered sides, for the user to check."""
        names, sides = list(self.corners), sides_of(self.boundary_m, self.on_curves)
        lengths = [
            message("lot_side", number=k + 1, start=names[k], end=names[(k + 1) % len(names)], m=side.line.length)
            for k, side in enumerate(sides)
        ]
        return message("lot_summary", source=self.source, area_m2=self.area_m2, sides=in_turn(lengths))
