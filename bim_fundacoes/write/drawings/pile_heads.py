"""What a section of a cap shows under it: the heads of the piles that it cuts, and the blinding between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bim_fundacoes.model.design import Cap, Pile
from bim_fundacoes.model.plane import Array, turned
from bim_fundacoes.write.drawings.in_place import Z
from bim_fundacoes.write.drawings.sketch import Box, Layer
from bim_fundacoes.write.drawings.view import View
from bim_fundacoes.write.pile_body import drift

_STUB_MM = 6.0


@dataclass(frozen=True)
class Underside:
    """A cap on its piles, along axes at `angle_rad` to the world's. `heads_m` are at the cut-off level."""

    cap: Cap
    angle_rad: float
    outline_m: Array
    piles: Sequence[Pile]
    heads_m: Array
    blinding_m: float

    def along(self, angle_rad: float) -> "Underside":
        """The same, along axes that are turned from these."""
        outline_m, heads_m = turned(self.outline_m, -angle_rad), turned(self.heads_m, -angle_rad)
        return replace(self, angle_rad=self.angle_rad + angle_rad, outline_m=outline_m, heads_m=heads_m)

    def cut_by(self, axis: int, at_m: float) -> list[tuple[Pile, Array]]:
        """The piles, with their heads, in the section whose horizontal is `axis`."""
        both = zip(self.piles, self.heads_m, strict=True)
        return [(pile, head_m) for pile, head_m in both if abs(head_m[1 - axis] - at_m) <= pile.diameter_m / 4]


def draw_heads(view: View, under: Underside, axis: int, at_m: float, ends_m: tuple[float, float]) -> None:
    """The piles that a section cuts, with their outer bars, and the blinding between them."""
    underside_m = -under.cap.height_m
    foot_m = underside_m - under.blinding_m - _STUB_MM / view.mm_per_m
    gaps_m = list(ends_m)
    for pile, head_m in under.cut_by(axis, at_m):
        slope = drift(pile, under.angle_rad)[axis]
        widening, shift_m = math.hypot(1, slope), slope * (head_m[Z] - foot_m)
        left_m, right_m = head_m[axis] + np.array([-1, 1]) * widening * pile.diameter_m / 2
        feet_m = (left_m + shift_m, foot_m), (right_m + shift_m, foot_m)
        view.line([feet_m[0], (left_m, head_m[Z]), (right_m, head_m[Z]), feet_m[1]], Layer.CAP)
        view.broken_off(*feet_m)
        gaps_m += [x_m + slope * (head_m[Z] - underside_m + under.blinding_m / 2) for x_m in (left_m, right_m)]
        for bar in [bar for bar in pile.bars if not bar.ring][:1]:
            radius_m = widening * max(math.hypot(place.x_m, place.y_m) for place in bar.places)
            rise_m = pile.anchorage_m * math.cos(pile.rake_rad)
            for x_m in (head_m[axis] - radius_m, head_m[axis] + radius_m):
                view.line([(x_m + shift_m, foot_m), (x_m - slope * rise_m, head_m[Z] + rise_m)], Layer.HIDDEN)
    for left_m, right_m in np.reshape(sorted(gaps_m), (-1, 2)):
        view.outline(Box(left_m, underside_m - under.blinding_m, right_m, underside_m).corners, Layer.HATCH)
