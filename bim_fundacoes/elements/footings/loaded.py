"""A footing under its design loads: all that its concrete and steel depend on."""

from dataclasses import dataclass

from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.model.plane import XY, Array, Outline
from bim_fundacoes.model.settings import Settings


@dataclass(frozen=True)
class Profile:
    """A footing's heights and the level part of its top, in its own frame."""

    height_m: float
    edge_height_m: float
    plateau_m: Outline


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedFooting:
    """A footing in its own frame, with sides `size_m` about the origin. A seat with no column may be a strap's rib.

    `loads` has a wrench per case and seat, about the seat's centroid at the level of the base. `weight_kn` is the
    footing's own and its backfill's in each case, spread evenly, and is not in `loads`.
    A `level` footing is never given a sloped top. Its top steel starts `top_drop_m` below the cover, under its beams'.
    """

    name: str
    size_m: XY
    profile: Profile
    seats: tuple[Seat, ...]
    loads: Array
    weight_kn: Array
    cases: tuple[str, ...]
    settings: Settings
    level: bool = False
    top_drop_m: float = 0.0
