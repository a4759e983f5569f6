"""The cage (gaiola) of a cast-in-place pile: its bars, and hoops or a spiral. NBR 6118:2023, 18.4, as for a column."""

import math
from dataclasses import dataclass
from functools import lru_cache

from bim_fundacoes.methods.concrete.detailing import (
    BAR_SIZES_MM,
    basic_anchorage_m,
    bend_radius_m,
    clear_gap_m,
    hook_leg_m,
    lap_m,
    link_spacing_m,
)
from bim_fundacoes.methods.concrete.pile_section import LEAST_BARS, PileConcrete
from bim_fundacoes.model.bar import STOCK_LENGTH_M, Bar, Spiral, bar_area_cm2
from bim_fundacoes.model.plane import XYZ, Frame, round_down, round_up

STEP_M = 0.05
_USUAL_BARS = 8  # beyond this a thicker bar makes a stiffer cage, easier to push into fresh concrete (project rule)
_END_HOOP_M = 0.025  # from each end of the cage to its hoop


@dataclass(frozen=True, kw_only=True)
class CageSection:
    """`count` bars round the inside of a hoop, whose cover is `cover_m`."""

    diameter_m: float
    cover_m: float
    count: int
    bar_mm: float
    hoop_mm: float

    @property
    def steel_cm2(self) -> float:
        return self.count * bar_area_cm2(self.bar_mm)

    @property
    def hoop_radius_m(self) -> float:
        return self.diameter_m / 2 - self.cover_m - self.hoop_mm / 2000

    @property
    def bar_radius_m(self) -> float:
        return self.hoop_radius_m - (self.hoop_mm + self.bar_mm) / 2000

    @property
    def pitch_m(self) -> float:
        """Between the axes of neighbouring bars."""
        return 2 * self.bar_radius_m * math.sin(math.pi / self.count)

    def gap_m(self, *, lapped: bool = False) -> float:
        """Clear distance between neighbouring bars. At a lap each has another beside it."""
        return self.pitch_m - (2 if lapped else 1) * self.bar_mm / 1000

    def fits(self, aggregate_mm: float, *, lapped: bool = False) -> bool:
        """Whether concrete passes between the bars."""
        return self.gap_m(lapped=lapped) >= clear_gap_m(bar_mm=self.bar_mm, aggregate_mm=aggregate_mm)

    def takes_hooks(self, reach_m: float) -> bool:
        """Whether hooks along the ring's tangents clear the next bar and end within `reach_m` of the pile's axis."""
        clear = self.bar_radius_m * (1 - math.cos(math.tau / self.count)) >= self.bar_mm / 1000
        return clear and math.hypot(self.bar_radius_m, round_up(hook_leg_m(self.bar_mm), 0.01)) <= reach_m


def cage_sections(
    *, diameter_m: float, cover_m: float, aggregate_mm: float, least_bar_mm: float, steel_cm2: tuple[float, float]
) -> tuple[CageSection, ...]:
    """The rings that fit, with an area between two limits: the thinnest bars that need no more than eight, then fewest.

    At least six bars, no thicker than D/8 and no farther apart than 2 D or 0.40 m.
    """
    rings = []
    for bar_mm in (size for size in BAR_SIZES_MM if least_bar_mm <= size <= 1000 * diameter_m / 8):
        hoop_mm = min(size for size in BAR_SIZES_MM if size >= bar_mm / 4)
        fewest, most = (area_cm2 / bar_area_cm2(bar_mm) for area_cm2 in steel_cm2)
        for count in range(max(LEAST_BARS, math.ceil(fewest)), math.floor(most) + 1):
            ring = CageSection(diameter_m=diameter_m, cover_m=cover_m, count=count, bar_mm=bar_mm, hoop_mm=hoop_mm)
            if ring.pitch_m <= min(2 * diameter_m, 0.4) and ring.fits(aggregate_mm):
                rings.append(ring)
    return tuple(sorted(rings, key=lambda ring: max(ring.count, _USUAL_BARS)))


def hoop_spacing_m(section: CageSection) -> float:
    """The widest spacing allowed, in whole centimetres."""
    return round_down(link_spacing_m(bar_mm=section.bar_mm, least_side_m=section.diameter_m), 0.01)


def full_anchorage_m(*, bar_mm: float, cap_fck_mpa: float) -> float:
    """A whole straight lb in the cap's concrete (project rule)."""
    return round_up(basic_anchorage_m(bar_mm=bar_mm, fck_mpa=cap_fck_mpa), STEP_M)


def cage_lap_m(*, bar_mm: float, concrete: PileConcrete, tension: bool = False) -> float:
    """A lap in the pile's concrete, whose bond takes the pile's own γc."""
    return round_up(lap_m(bar_mm=bar_mm, fck_mpa=concrete.fck_mpa, gamma_c=concrete.gamma_c, tension=tension), STEP_M)


@dataclass(frozen=True, kw_only=True)
class Cage:
    """It runs `length_m` below the cut-off, with hoops or a spiral; its bars go on `anchorage_m` into the cap.

    `hooked` bars end there in a level hook, along the tangent of their ring so that no two hooks cross.
    """

    section: CageSection
    length_m: float
    anchorage_m: float
    spacing_m: float
    lap_m: float
    spiral: bool = False
    hooked: bool = False

    @property
    def hook_m(self) -> float:
        return round_up(hook_leg_m(self.section.bar_mm), 0.01) if self.hooked else 0.0

    @property
    def laps(self) -> int:
        """How many times each bar is lapped, being cut from stock lengths."""
        beyond_m = round(self.length_m + self.anchorage_m + self.hook_m - STOCK_LENGTH_M, 6)
        return max(0, math.ceil(round(beyond_m / (STOCK_LENGTH_M - self.lap_m), 6)))

    @property
    def gaps(self) -> int:
        """Between hoops, or the turns of the spiral."""
        return math.ceil(round(self.length_m / self.spacing_m, 6))


@lru_cache(maxsize=256)
def cage_bars(cage: Cage) -> tuple[Bar, ...]:
    """In the pile's frame: one mark for each length of bar, from the top down, and then the hoops or the spiral."""
    bars = [_longitudinal(cage, piece) for piece in range(cage.laps + 1)]
    return (*bars, (_spiral if cage.spiral else _hoops)(cage, mark=f"N{len(bars) + 1}"))


def _longitudinal(cage: Cage, piece: int) -> Bar:
    """Each piece lies beside the one above it."""
    ring = cage.section
    beside_rad = 2 * math.asin(ring.bar_mm / 2000 / ring.bar_radius_m)
    start_m = cage.anchorage_m + cage.hook_m - piece * (STOCK_LENGTH_M - cage.lap_m)
    top_m, bottom_m = round(min(start_m, cage.anchorage_m), 6), max(round(start_m - STOCK_LENGTH_M, 6), -cage.length_m)
    hooked = cage.hooked and not piece
    places = tuple(
        Frame(ring.bar_radius_m * math.cos(at), ring.bar_radius_m * math.sin(at), 0.0, (at + math.pi / 2) * hooked)
        for at in (math.tau * index / ring.count + piece % 2 * beside_rad for index in range(ring.count))
    )
    points: tuple[XYZ, ...] = ((0.0, 0.0, top_m), (0.0, 0.0, bottom_m))
    if hooked:
        points = ((cage.hook_m - ring.bar_mm / 2000, 0.0, top_m), *points)
    return Bar(f"N{piece + 1}", "longitudinal", ring.bar_mm, points, bend_radius_m(ring.bar_mm) * hooked, places)


def _hoops(cage: Cage, *, mark: str) -> Bar:
    """A circle whose ends each run on by 10 φ, and at least 70 mm."""
    radius_m, hoop_mm = cage.section.hoop_radius_m, cage.section.hoop_mm
    points = _corners_m(radius_m, sweep_rad=math.tau + 2 * max(10 * hoop_mm / 1000, 0.07) / radius_m)
    return Bar(mark, "hoop", hoop_mm, points, radius_m, _levels(cage), spacing_m=cage.spacing_m, ring=True)


def _spiral(cage: Cage, *, mark: str) -> Bar:
    radius_m, height_m = cage.section.hoop_radius_m, cage.length_m - 2 * _END_HOOP_M
    points = _corners_m(radius_m, sweep_rad=math.tau, fall_m=height_m / cage.gaps)
    spiral = Spiral(radius_m=radius_m, top_m=-_END_HOOP_M, height_m=height_m, turns=cage.gaps)
    places = _levels(cage)[:-1]
    return Bar(mark, "hoop", cage.section.hoop_mm, points, radius_m, places, cage.spacing_m, ring=True, spiral=spiral)


def _levels(cage: Cage) -> tuple[Frame, ...]:
    step_m = (cage.length_m - 2 * _END_HOOP_M) / cage.gaps
    return tuple(Frame(z_m=round(-_END_HOOP_M - index * step_m, 6)) for index in range(cage.gaps + 1))


def _corners_m(radius_m: float, *, sweep_rad: float, fall_m: float = 0.0) -> tuple[XYZ, ...]:
    """An arc, level or falling evenly, as the corners of the polygon drawn round it."""
    bends = math.ceil(sweep_rad / (math.pi / 2))
    turn_rad = sweep_rad / bends
    corners = [(radius_m / math.cos(turn_rad / 2), (index + 0.5) * turn_rad) for index in range(bends)]
    return tuple(
        (r * math.cos(at), r * math.sin(at), 0.0 - fall_m * at / sweep_rad)
        for r, at in [(radius_m, 0), *corners, (radius_m, sweep_rad)]
    )
