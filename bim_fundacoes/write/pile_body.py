"""The shape in which a pile is modelled and drawn, and what its drawing must point out."""

import math
from dataclasses import dataclass

import numpy as np

from bim_fundacoes.elements.member.cage import STEP_M
from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import XY, Array, turned
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.write.pile_kinds import is_cast

_SOLID_SHARE = 0.95  # of the gross area: catalogues round the area of a solid section


@dataclass(frozen=True)
class Stretch:
    """A length of one width, between two depths below the cut-off."""

    width_m: float
    from_m: float
    to_m: float


def stretches(pile: Pile) -> list[Stretch]:
    """The shaft, and under it the rock socket where that is of another diameter."""
    socket_m, rock_m = min(pile.socket_m, pile.length_m), pile.socket_diameter_m or pile.diameter_m
    if not socket_m or rock_m == pile.diameter_m:
        return [Stretch(pile.diameter_m, 0.0, pile.length_m)]
    head_m = pile.length_m - socket_m
    both = [Stretch(pile.diameter_m, 0.0, head_m), Stretch(rock_m, head_m, pile.length_m)]
    return [each for each in both if each.to_m - each.from_m > 1e-6]


def is_pulled(pile: Pile) -> bool:
    """Whether some service combination puts it in tension."""
    return pile.min_load_kn < 0


def is_raked(pile: Pile) -> bool:
    return pile.rake_rad > 0


def lean(pile: Pile) -> Array:
    """The matrix that tilts an upright pile into its rake, about the level line through its head square to the lean."""
    cos, sin = math.cos(pile.rake_rad), math.sin(pile.rake_rad)
    heading = turned(np.eye(3), pile.azimuth_rad)
    tilt: Array = heading.T @ np.array([(cos, 0, -sin), (0, 1, 0), (sin, 0, cos)]) @ heading
    return tilt


def drift(pile: Pile, angle_rad: float = 0.0) -> Array:
    """How far its axis moves in plan for each metre down, in axes that are turned `angle_rad` from the world's."""
    return turned((math.tan(pile.rake_rad), 0), pile.azimuth_rad - angle_rad)


def axis_at_m(pile: Pile, level_m: float) -> XY:
    """Where its axis, produced if need be, passes a level."""
    x_m, y_m = ((pile.cutoff_m - level_m) * drift(pile)).tolist()
    return pile.x_m + x_m, pile.y_m + y_m


def lacks_its_bars(pile: Pile) -> bool:
    """Whether it is cast on site with steel that the design does not detail, as in a very thin root pile."""
    return is_cast(pile) and not pile.bars


def rests_on_rock(pile: Pile) -> bool:
    """Whether its tip stands on the rock head, with no socket."""
    return pile.on_rock and not pile.socket_m


def is_hooked(pile: Pile) -> bool:
    """Whether its bars end in the cap with a hook."""
    return any(len(bar.points_m) > 2 for bar in pile.bars if not bar.ring)


def reaches_tip(pile: Pile) -> bool:
    """Whether its cage runs its whole length, but for a cover at the foot and the rounding of its length."""
    return bool(pile.bars) and pile.length_m - pile.cage_length_m < pile.cover_m + STEP_M - 1e-6


def is_square(pile: Pile) -> bool:
    """A steel profile is shown as the square of its depth; any other section that is not a square, as a circle."""
    return pile.shape in ("square", "profile")


def corners_m(pile: Pile, angle_rad: float = 0.0) -> Array:
    """The corners of a square pile about its axis, in axes that are turned `angle_rad` from the world's."""
    return turned(pile.diameter_m / 2 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]), pile.angle_rad - angle_rad)


def size_of(pile: Pile, settings: Settings) -> PileSize:
    size = settings.piles.size_of(pile.type, pile.diameter_m, pile.variant)
    return size if size.shape == pile.shape else size.model_copy(update={"shape": pile.shape})


def wall_m(pile: Pile, settings: Settings) -> float | None:
    """The wall that gives a hollow round pile its catalogue's area; None for any other section."""
    size = size_of(pile, settings)
    if pile.shape not in ("circle", "tube") or size.material_m2 >= _SOLID_SHARE * size.gross_m2:
        return None
    return pile.diameter_m / 2 - math.sqrt((size.gross_m2 - size.material_m2) / math.pi)


def is_envelope(pile: Pile, settings: Settings) -> bool:
    """Whether the real section, of an outline that no catalogue gives, is less than what is shown."""
    size = size_of(pile, settings)
    solid = pile.shape in ("circle", "square") and pile.type != "steel"
    return not wall_m(pile, settings) and (not solid or size.material_m2 < _SOLID_SHARE * size.gross_m2)
