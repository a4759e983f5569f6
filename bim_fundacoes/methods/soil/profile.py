"""An SPT log as slices of ground, one for each reading. Depths are measured down from the borehole mouth."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.site import Borehole, Reading

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Slice:
    """The ground that `reading` stands for, or a part of it."""

    top_m: float
    bottom_m: float
    reading: Reading

    @property
    def thickness_m(self) -> float:
        return self.bottom_m - self.top_m


class Profile:
    """A log in which each reading `covers` the metre below its depth, [z, z + 1), or the one above, (z - 1, z].

    A slice stops at the next reading, so that no ground counts twice. A gap between slices is unknown ground.
    """

    def __init__(self, borehole: Borehole, covers: Literal["below", "above"]) -> None:
        self.name = borehole.name
        self.mouth_m = borehole.mouth_m
        self.at_m = borehole.at_m
        self.water_m = borehole.water_m
        self.readings = borehole.readings
        self.covers = covers
        depths_m = [0.0, *(each.depth_m for each in self.readings), math.inf]
        self.slices = tuple(
            Slice(round(at_m, 6), round(min(at_m + 1, next_m), 6), each)
            if covers == "below"
            else Slice(round(max(at_m - 1, last_m), 6), round(at_m, 6), each)
            for last_m, at_m, next_m, each in zip(depths_m, depths_m[1:], depths_m[2:], self.readings, strict=False)
        )
        self.bottom_m = self.slices[-1].bottom_m if self.slices else 0.0
        self.depths_m = np.array(depths_m[1:-1], dtype=float)
        self.n_spt = self.each(lambda reading: reading.n_spt)
        self.tops_m = np.array([each.top_m for each in self.slices])
        self.bottoms_m = np.array([each.bottom_m for each in self.slices])

    def each(self, value: Callable[[Reading], float]) -> Array:
        """A value for every reading."""
        return np.array([value(reading) for reading in self.readings], dtype=float)

    def depth_m(self, level_m: float) -> float:
        """The depth of a model level, rounded so that a tip on a whole metre stays on it."""
        return round(self.mouth_m - level_m, 6)

    def index_at(self, depth_m: float) -> int | None:
        """The reading whose slice holds this depth."""
        return next(iter(np.flatnonzero(self.holding(depth_m)).tolist()), None)

    def holding(self, depths_m: ArrayLike) -> Mask:
        """A row for each depth and a column for each slice: whether the slice holds it."""
        at_m = np.reshape(depths_m, (-1, 1))
        edges_m = self.tops_m if self.covers == "below" else self.bottoms_m
        held: Mask = (self.tops_m < at_m) & (at_m < self.bottoms_m) | (at_m == edges_m)
        return held

    def thickness_m(self, from_m: ArrayLike, to_m: ArrayLike) -> Array:
        """A row for each pair of depths and a column for each slice: how much of it lies between them."""
        tops_m = np.maximum(self.tops_m, np.reshape(from_m, (-1, 1)))
        inside_m: Array = np.maximum(np.minimum(self.bottoms_m, np.reshape(to_m, (-1, 1))) - tops_m, 0.0)
        return inside_m

    def between(self, top_m: float, bottom_m: float) -> list[Slice]:
        """The slices from one depth to another, the first and the last cut to fit."""
        return [
            each
            if top_m <= each.top_m and each.bottom_m <= bottom_m
            else Slice(max(each.top_m, top_m), min(each.bottom_m, bottom_m), each.reading)
            for each in self.slices
            if min(each.bottom_m, bottom_m) > max(each.top_m, top_m)
        ]
