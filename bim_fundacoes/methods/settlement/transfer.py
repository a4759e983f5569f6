"""How one pile hands its load to the ground, and how much it shortens in doing so."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bim_fundacoes.model.plane import Array

Segment = tuple[float, float, float]
"""A stretch of shaft: the depths of its ends, and its ultimate friction in kN."""


@dataclass(frozen=True, kw_only=True)
class Transfer:
    """A pile under `load_kn` at its head. Friction is mobilised before the tip. Cintra & Aoki 2010.

    Under less than the whole friction, every segment gives the same share of its own (project rule).
    `base_diameter_m` is that of a circle with the tip's area, and `axial_kn` is A Ep.
    """

    diameter_m: float
    base_diameter_m: float
    top_m: float
    tip_m: float
    axial_kn: float
    load_kn: float
    shaft: tuple[Segment, ...] = ()

    @cached_property
    def _segments(self) -> Array:
        return np.array([each for each in self.shaft if each[1] > each[0] and each[2] > 0], float).reshape(-1, 3)

    @property
    def from_m(self) -> Array:
        return self._segments[:, 0]

    @property
    def to_m(self) -> Array:
        return self._segments[:, 1]

    @property
    def centre_m(self) -> Array:
        return (self.from_m + self.to_m) / 2

    @cached_property
    def ultimate_friction_kn(self) -> float:
        return float(self._segments[:, 2].sum())

    @cached_property
    def friction_kn(self) -> Array:
        """Fi = Rli min(1, P / Rl), for each segment."""
        return self._segments[:, 2] * min(1.0, self.load_kn / (self.ultimate_friction_kn or 1.0))

    @cached_property
    def steps(self) -> tuple[Array, Array]:
        """The depths at which the friction per metre changes, and by how many kN/m it falls at each."""
        ends_m, which = np.unique(np.concatenate([self.from_m, self.to_m]), return_inverse=True)
        per_m_kn = self.friction_kn / (self.to_m - self.from_m)
        return ends_m, np.bincount(which, np.concatenate([-per_m_kn, per_m_kn]), len(ends_m)).astype(float)

    @property
    def tip_kn(self) -> float:
        """Pp = max(0, P - Rl)."""
        return max(0.0, self.load_kn - self.ultimate_friction_kn)

    @property
    def shortening_mm(self) -> float:
        """The area of the axial force diagram over A Ep (encurtamento elástico)."""
        area_knm = self.tip_kn * (self.tip_m - self.top_m) + float(self.friction_kn @ (self.centre_m - self.top_m))
        return 1000 * area_knm / self.axial_kn


def shortening_mm(*, load_kn: float, length_m: float, axial_kn: float) -> float:
    """P L / (A Ep), of a length that sheds no load."""
    return 1000 * load_kn * length_m / axial_kn
