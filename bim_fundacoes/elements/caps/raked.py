"""What raked piles do to their cap: their vertical parts bend it, and their horizontal parts add to its ties."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from bim_fundacoes.model.plane import XY, Array

_OVER_M = 0.01
_SQUARE = 0.05  # the cosine under which a tie is at right angles to a pile's lean


@dataclass(frozen=True, eq=False)
class RakedPiles:
    """`axial_kn` has a row per case and a column per pile. `axes` has each pile's unit vector, from toe to head."""

    piles_m: Array
    axes: Array
    axial_kn: Array

    @property
    def key(self) -> tuple[bytes, bytes]:
        return self.axes.tobytes(), self.axial_kn.tobytes()

    @property
    def vertical_kn(self) -> Array:
        """R·cos α."""
        return np.array(self.axial_kn * self.axes[:, 2])

    def ties_kn(self, ends_m: Sequence[tuple[XY, XY]]) -> list[float]:
        """What each tie gains: |R|·sin α of the piles under its heavier half. It is never a relief (project rule).

        A tie at right angles to a pile's lean gains nothing from it. A pile with no other tie adds to them all.
        """
        ends = np.array(ends_m)
        along = (ends[:, 1] - ends[:, 0]) / np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1, keepdims=True)
        sines = np.hypot(*self.axes[:, :2].T)
        over = shapely.distance(np.asarray(shapely.linestrings(ends))[:, None], shapely.points(self.piles_m)) < _OVER_M
        holds = over & (np.abs(along @ self.axes[:, :2].T) > _SQUARE * sines)
        holds |= ~holds.any(axis=0)
        beyond = along @ self.piles_m.T > (along * ends.mean(axis=1)).sum(axis=1, keepdims=True)
        pushes_kn = np.abs(self.axial_kn) * sines
        halves_kn = [pushes_kn @ (holds & half).T for half in (beyond, ~beyond)]
        return [float(each) for each in np.max(halves_kn, axis=(0, 1))]
