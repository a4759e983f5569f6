"""The piles of one cap, with what acts on their heads and how the cap holds them."""

from dataclasses import dataclass

from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import Array


@dataclass(frozen=True)
class Hold:
    """How a cap holds its piles' heads in one plan direction.

    `spacing_m` is the least distance between piles when there is more than one row along that direction, else None.
    `tied`: beams hold the cap in that direction.
    """

    spacing_m: float | None
    tied: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class HeadLoads:
    """A row for each combination, either all service or all design. `wind` marks those whose main action is wind.

    `least_kn` and `largest_kn` bound the axial load, compression positive, with a column for each pile.
    `shear_kn` and `moment_knm` are magnitudes on the worst pile, with a column for each of the two `Hold` directions.
    The moment is what neither the group nor a beam takes, execution eccentricity included; it adds to the shear's.
    """

    cases: tuple[str, ...]
    wind: tuple[bool, ...]
    least_kn: Array
    largest_kn: Array
    shear_kn: Array
    moment_knm: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedPiles:
    """Piles of one size, length and cut-off level, under a cap of this height whose x axis is at `angle_rad`."""

    plans: tuple[PilePlan, ...]
    size: PileSize
    zone: Zone
    angle_rad: float
    cap_height_m: float
    holds: tuple[Hold, Hold]
    service: HeadLoads
    design: HeadLoads
