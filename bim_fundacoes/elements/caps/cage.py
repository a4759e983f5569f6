"""What a cap on two or more piles asks of its steel, and the bars that answer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bim_fundacoes.elements.caps.bands import Band, Bed, Needs
from bim_fundacoes.elements.caps.loaded import LoadedCap
from bim_fundacoes.elements.caps.ranks import Face, Rank
from bim_fundacoes.elements.caps.shell import Shell, hook_reach_m
from bim_fundacoes.model.bar import STOCK_LENGTH_M, Role
from bim_fundacoes.model.plane import Array, Frame, Outline

_TOP_GAP_M = 0.04  # between the bars of a top band, for the vibrator and the starters


@dataclass(frozen=True, kw_only=True)
class Wants:
    """`top_ties` hold all the hogging and the pulls, where a mesh will not do. Areas are for each direction.

    The steel lies inside `shell`, between the levels `floor_m` and `ceiling_m`.
    """

    cap: LoadedCap
    shell: Shell
    floor_m: float
    ceiling_m: float
    ties: Needs
    top_ties: Needs
    tie_sizes_mm: tuple[float, ...]
    mesh_cm2: float
    top_cm2: float
    hogging_cm2: tuple[float, float]
    suspension_cm2: float

    def bed(self, role: Role, core_m: Outline) -> Bed:
        cap, gap_m = self.cap, _TOP_GAP_M * (role == "top")
        return Bed(role, core_m, cap.piles, cap.pile_m, cap.height_m, cap.settings.concrete, gap_m=gap_m)

    def top_needs(self, least_cm2: Sequence[float]) -> Needs:
        """The top ties, raised so that they give at least these areas along x and y."""
        shares = np.array([[tie.crossing(axis) for axis in (0, 1)] for tie, _ in self.top_ties])
        each_cm2 = (shares * least_cm2 / (shares**2).sum(axis=0).clip(1e-9)).max(axis=1).tolist()
        return tuple((tie, max(cm2, least)) for (tie, cm2), least in zip(self.top_ties, each_cm2, strict=True))


@dataclass(frozen=True)
class Mat:
    """The steel along the bottom or the top: bands over the piles, and lighter bars along x and, in a group, y."""

    face: Face
    bands: tuple[Band, ...]
    mesh: tuple[Rank, ...]

    @property
    def ranks(self) -> list[Rank]:
        return [*(band.bars for band in self.bands), *self.mesh]

    @property
    def inner_m(self) -> float:
        """The depth below the cap's top of the inner side of its level runs."""
        return -self.face.z_m(max(rank.depth_m for rank in self.ranks))

    def bands_cm2(self, axis: int) -> float:
        """What the bands give along an axis, across the middle of the cap."""
        return sum(band.bars.area_cm2 * band.tie.crossing(axis) for band in self.bands)


@dataclass(frozen=True)
class Uprights:
    """Equal bars in upright planes, of outside width and height `size_m`.

    A stirrup is closed, and placed by the middle of its top; its hooks wrap a bar of `held_mm`.
    One that is too long for the stock is two lapped U bars, the upper one a diameter behind the other.
    A hanger of the suspension steel is a C, placed by the outside of its lower bend.
    """

    role: Role
    bar_mm: float
    size_m: tuple[float, float]
    places: tuple[Frame, ...]
    spacing_m: float
    held_mm: float = 0.0


def in_halves(bar_mm: float, size_m: tuple[float, float]) -> bool:
    """Whether a stirrup, with its hooks, would be longer than the stock."""
    return 2 * sum(size_m) + 4 * hook_reach_m(bar_mm) > STOCK_LENGTH_M


@dataclass(frozen=True)
class Cage:
    """`hanging` has the diameter and the number of the upright legs that stand between the piles."""

    bottom: Mat
    top: Mat
    uprights: tuple[Uprights, ...] = ()
    hanging: tuple[float, int] | None = None

    @property
    def d_m(self) -> float:
        """The effective depth, to the centroid of the highest band."""
        return -self.bottom.face.z_m(max(band.bars.centroid_m for band in self.bottom.bands))

    @property
    def top_depth_m(self) -> float:
        """The same for the top steel, from the top face."""
        return -self.top.face.z_m(max(rank.centroid_m for rank in self.top.ranks if rank.count))


def between_piles(legs_m: Array, piles_m: Array, depths_m: Array, pile_m: float) -> NDArray[np.bool_]:
    """Which legs along a face can hang the load: those between the outer piles, and in front of none next to it.

    Legs and piles are given along the face, and `depths_m` are the piles' distances into the cap (project rule).
    """
    near_m = piles_m[depths_m < depths_m.min() + pile_m]
    clear = np.abs(legs_m[:, None] - near_m).min(axis=1) >= pile_m / 2
    hanging: NDArray[np.bool_] = clear & (legs_m > piles_m.min()) & (legs_m < piles_m.max())
    return hanging
