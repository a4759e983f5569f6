"""What a pile's shaft is made of: its area, its stiffness, the bars that fit in it and the most that it can carry."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from bim_fundacoes.elements.member.cage import CageSection, cage_sections
from bim_fundacoes.methods.concrete.materials import cover_m, secant_modulus_mpa
from bim_fundacoes.methods.concrete.pile_section import (
    CAST_IN_PLACE,
    GROUTED,
    PileSection,
    eccentricity_factor,
    lapped_steel_ratio,
    pile_concrete,
    root_casing_m,
)
from bim_fundacoes.methods.concrete.pile_tension import CRACK_WIDTH_MM, PulledBars
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.steel_pile import SteelSection, corroded_area_cm2, worst_ground
from bim_fundacoes.model.cage_settings import Cages, Corroding
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import CataloguePile, GivenPile, PileSize
from bim_fundacoes.model.plane import round_down
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Reading

_MADE_MPA = {"precast": 28_000.0, "steel": 200_000.0}
_LONG_TERM = 0.8  # of Ecs, for cast-in-place concrete (project rule)


@dataclass(frozen=True, kw_only=True)
class Stiffness:
    """`force_mpa` is the modulus for section forces; `movement_mpa` for settlement, deflection and buckling.

    `inertia_m4` is None for a special section whose catalogue does not give it.
    """

    area_m2: float
    inertia_m4: float | None
    force_mpa: float
    movement_mpa: float


def stiffness(size: PileSize, settings: Settings) -> Stiffness:
    """Of the shaft in soil, at its nominal size."""
    solid_m4 = {"circle": math.pi * size.diameter_m**4 / 64, "square": size.diameter_m**4 / 12}
    made_mpa = size.modulus_mpa or _MADE_MPA.get(size.type)
    e_mpa = made_mpa or secant_modulus_mpa(pile_concrete(size.type, settings.concrete.exposure).fck_mpa)
    return Stiffness(
        area_m2=size.material_m2,
        inertia_m4=size.inertia_m4 or solid_m4.get(size.shape),
        force_mpa=e_mpa,
        movement_mpa=made_mpa or _LONG_TERM * e_mpa,
    )


def structural_diameter_m(size: PileSize) -> float:
    """The outside of the casing, where there is one."""
    return size.casing_m or (root_casing_m(size.diameter_m)[0] if size.type == "root" else size.diameter_m)


def casing_warnings(size: PileSize) -> tuple[Message, ...]:
    """A root pile's casing was assumed."""
    if size.type != "root" or size.casing_m:
        return ()
    casing_m, listed = root_casing_m(size.diameter_m)
    code = "pile_casing_from_table" if listed else "pile_casing_assumed"
    return (message(code, diameter_m=size.diameter_m, casing_m=casing_m),)


def concrete_m3(size: PileSize, *, length_m: float, socket_m: float, socket_diameter_m: float | None) -> float:
    """At the nominal size, and the drilled one in rock."""
    if size.type == "steel":
        return 0.0
    socket_m2 = math.pi * socket_diameter_m**2 / 4 if socket_diameter_m else size.material_m2
    return size.material_m2 * (length_m - socket_m) + socket_m2 * socket_m


@dataclass(frozen=True, kw_only=True)
class CastShaft:
    """A cast-in-place shaft: its section in soil and, if it has one, in its rock socket. One cage runs through both.

    `wk_mm` is the widest crack under a pull; None where each bar counts as 2 mm thinner instead.
    """

    in_soil: PileSection
    in_rock: PileSection | None
    grouted: bool
    cover_m: float
    aggregate_mm: float
    lapped_ratio: float
    wk_mm: float | None
    rules: Cages

    @cached_property
    def narrowest(self) -> PileSection:
        return min(self.in_soil, self.in_rock or self.in_soil, key=lambda section: section.diameter_m)

    @property
    def most_steel_cm2(self) -> float:
        """Outside laps."""
        return self.rules.max_steel_ratio * self.narrowest.area_cm2

    @cached_property
    def rings(self) -> tuple[CageSection, ...]:
        """Every ring of bars that can be built in it, the preferred first."""
        return cage_sections(
            diameter_m=self.narrowest.diameter_m,
            cover_m=self.cover_m,
            aggregate_mm=self.aggregate_mm,
            least_bar_mm=self.rules.least_bar_mm,
            steel_cm2=(max(self.in_soil.least_steel_cm2, self.narrowest.least_steel_cm2), self.most_steel_cm2),
        )

    @property
    def left_to_engineer(self) -> bool:
        """A root pile or micropile too thin for six bars: its steel is a central bar, a bundle or a tube."""
        return self.grouted and not self.rings

    def takes_laps(self, ring: CageSection) -> bool:
        """Whether there is room to double these bars."""
        within = 2 * ring.steel_cm2 <= self.lapped_ratio * self.narrowest.area_cm2
        return within and ring.fits(self.aggregate_mm, lapped=True)

    def ring_for(self, design_kn: float) -> CageSection | None:
        """The preferred bars for an axial load alone."""
        steel_cm2 = self.narrowest.steel_cm2(design_kn)
        return next((ring for ring in self.rings if ring.steel_cm2 >= steel_cm2), None)

    def pulled(self, bar_mm: float) -> PulledBars:
        return PulledBars(section=self.in_soil, bar_mm=bar_mm, wk_mm=self.wk_mm)

    @cached_property
    def heaviest(self) -> CageSection:
        """Of the rings that can be lapped, where any can."""
        return max(self.rings, key=lambda ring: (self.takes_laps(ring), ring.steel_cm2))

    @property
    def largest_cm2(self) -> float:
        """The most steel that can be built in it."""
        return self.heaviest.steel_cm2 if self.rings else self.most_steel_cm2

    @cached_property
    def service_kn(self) -> float:
        """The most that it carries; 0 if it cannot be built."""
        if not self.in_soil.concrete.listed or not (self.rings or self.left_to_engineer):
            return 0.0
        return round_down(self.narrowest.resistance_kn(self.largest_cm2) / GAMMA_F, 0.1)


def cast_shaft(size: PileSize, settings: Settings, socket_diameter_m: float | None = None) -> CastShaft:
    """The shaft of a cast-in-place size, in the concrete and with the cover of the site's exposure class."""
    exposure, grouted = settings.concrete.exposure, size.type in GROUTED

    def section(diameter_m: float) -> PileSection:
        factor = eccentricity_factor(diameter_m) if settings.piles.accidental_eccentricity else 1.0
        return PileSection(diameter_m, pile_concrete(size.type, exposure), factor)

    chosen_m = settings.cages.grouted_cover_m if grouted else settings.piles.cover_m
    return _shared(
        CastShaft(
            in_soil=section(structural_diameter_m(size)),
            in_rock=section(socket_diameter_m) if socket_diameter_m else None,
            grouted=grouted,
            cover_m=cover_m(chosen_m=chosen_m, exposure=exposure),
            aggregate_mm=0.0 if grouted else settings.concrete.aggregate_mm,  # mortar and grout have no stone
            lapped_ratio=lapped_steel_ratio(size.type, size.diameter_m),
            wk_mm=CRACK_WIDTH_MM[exposure] if settings.cages.tension_rule == "cracking" else None,
            rules=settings.cages,
        )
    )


@lru_cache(maxsize=256)
def _shared(shaft: CastShaft) -> CastShaft:
    """The first of equal shafts, which has its rings worked out."""
    return shaft


def corroding_ground(settings: Settings, readings: Iterable[Reading] = ()) -> Corroding:
    """The engineer's word on the ground round a steel pile, else the worst of these readings."""
    return settings.cages.corrosion_ground or worst_ground(readings)


def corroded_section(size: PileSize, ground: Corroding, critical_kn: float | None = None) -> SteelSection | None:
    """None when the catalogue lacks a datum. `critical_kn` is the new section's, and falls as its walls thin."""
    if not (size.area_m2 and size.steel_perimeter_m and size.fy_mpa and size.q_local):
        return None
    new_cm2 = 1e4 * size.area_m2
    area_cm2 = corroded_area_cm2(area_cm2=new_cm2, perimeter_cm=100 * size.steel_perimeter_m, ground=ground)
    left_kn = None if critical_kn is None else critical_kn * area_cm2 / new_cm2
    return SteelSection(area_cm2=area_cm2, fy_mpa=size.fy_mpa, q_local=size.q_local, critical_kn=left_kn)


def structural_kn(
    size: PileSize, settings: Settings, *, socket: bool = False, readings: Iterable[Reading] = ()
) -> float:
    """The largest service load, negative friction included, on a section of this size that can be built; 0 if none can.

    With `socket`, the section in rock counts too. `readings` are the ground that corrodes a steel pile.
    """
    if size.type in CAST_IN_PLACE:
        return cast_shaft(size, settings, size.socket_diameter_m if socket else None).service_kn
    if size.type == "steel" and (section := corroded_section(size, corroding_ground(settings, readings))):
        return round_down(section.resistance_kn / GAMMA_F, 0.1)
    if isinstance(size, CataloguePile):
        return size.load_kn
    if isinstance(size, GivenPile):
        return size.allowable_kn
    assumed_mpa = settings.cages.precast_stress_mpa if size.type == "precast" else 0.0
    return round_down(1000 * assumed_mpa * size.material_m2, 0.1)


def why_no_section(size: PileSize, settings: Settings) -> Message:
    """Why `structural_kn` is 0."""
    if size.type not in CAST_IN_PLACE:
        return message("pile_steel_no_section", diameter_m=size.diameter_m)
    shaft = cast_shaft(size, settings)
    if not shaft.in_soil.concrete.listed:
        return message("pile_not_listed", type=size.type, exposure=settings.concrete.exposure)
    return message("pile_no_room_for_bars", diameter_m=size.diameter_m, cover_m=shaft.cover_m)
