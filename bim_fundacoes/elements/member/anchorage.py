"""How a cage's bars end in the cap, and their laps."""

from dataclasses import dataclass

from bim_fundacoes.elements.member.cage import STEP_M, Cage, CageSection, full_anchorage_m
from bim_fundacoes.elements.member.forces import ShaftForces
from bim_fundacoes.elements.member.material import CastShaft
from bim_fundacoes.elements.working import BARS, bond_values, down_to_fck
from bim_fundacoes.methods.concrete.detailing import clear_gap_m, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import element_cover_m
from bim_fundacoes.methods.concrete.pile_bending import bending_steel_cm2
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import round_down, round_up
from bim_fundacoes.model.settings import Settings

_TOP_STEEL_M = 0.05  # left for the cap's top bars, over the hooks of a pulled pile (project rule)


def height_lost_m(settings: Settings, *, pulled: bool = False) -> float:
    """The part of a cap's height where a pile's bars cannot anchor: under the pile head, and at the top."""
    return settings.caps.embedment_m + element_cover_m(settings.concrete) + pulled * _TOP_STEEL_M


@dataclass(frozen=True)
class Anchorage:
    """`length_m` above the cut-off."""

    length_m: float
    hooked: bool
    check: Check


class Anchoring:
    """A straight lb, down to lb,nec in a shallow cap. A pulled pile's bars rise to the top, and hook if they can.

    NBR 6118:2023, 9.4.2.5 and 22.7.4.1. The hook counts only for the steel that the pull needs.
    """

    def __init__(
        self, shaft: CastShaft, forces: ShaftForces, settings: Settings, cap_height_m: float, built: Cage | None = None
    ) -> None:
        """The bars of a cage that is `built` are no longer than they were, and get no new hook."""
        self.built = built
        self.shaft, self.forces, self.fck_mpa = shaft, forces, settings.concrete.fck_mpa
        self.pulled = bool(forces.pull_kn)
        self.lost_m = height_lost_m(settings, pulled=self.pulled)
        self.room_m = round_down(max(cap_height_m - self.lost_m, 0), STEP_M)
        if built:
            self.room_m = min(self.room_m, built.anchorage_m)
        self.reach_m = shaft.in_soil.diameter_m / 2 + settings.caps.pile_edge_m - element_cover_m(settings.concrete)
        self._steel_cm2: dict[tuple[float, float], tuple[float, float]] = {}

    def of(self, ring: CageSection) -> Anchorage:
        """Where the whole lb fits, all the steel is taken as needed."""
        full_m = full_anchorage_m(bar_mm=ring.bar_mm, cap_fck_mpa=self.fck_mpa)
        hooked = self.pulled and (self.built.hooked if self.built else ring.takes_hooks(self.reach_m))
        pressed_cm2, pulled_cm2 = (ring.steel_cm2, 0.0) if self.room_m >= full_m else self._head_steel_cm2(ring)
        needed_m, steel_cm2, hook = max(
            (self._needed_m(ring, steel_cm2, hook), steel_cm2, hook)
            for steel_cm2, hook in (
                (min(pressed_cm2, ring.steel_cm2), False),
                (min(pulled_cm2, ring.steel_cm2), hooked),
            )
        )
        length_m = self.room_m if self.pulled else min(self.room_m, full_m)
        height_m = round_up(round_up(needed_m, STEP_M) + self.lost_m, STEP_M)
        check = Check(
            code="pile_anchorage",
            element="",
            demand=needed_m,
            capacity=length_m,
            unit="m",
            clause="NBR 6118:2023, 9.4.2.5",
            formula=down_to_fck(
                "lb,nec ≤ lb,disp", f"lb,nec = max({'0.7·' * hook}lb·As,calc/As,ef, 0.3·lb, 10·φ, 0.1 m)", BARS
            ),
            values=numbers(
                **bond_values(bar_mm=ring.bar_mm, fck_mpa=self.fck_mpa, good_bond=True),
                n=ring.count,
                as_calc_cm2=steel_cm2,
                as_ef_cm2=ring.steel_cm2,
                least_cap_height_m=height_m,
            ),
            reason=message("pile_cap_too_shallow", height_m=height_m)
            if needed_m > length_m and not self.built
            else None,
        )
        return Anchorage(length_m, hooked, check)

    def _needed_m(self, ring: CageSection, steel_cm2: float, hook: bool) -> float:
        ratio = steel_cm2 / ring.steel_cm2
        return round(required_anchorage_m(bar_mm=ring.bar_mm, fck_mpa=self.fck_mpa, hook=hook, as_ratio=ratio), 4)

    def _head_steel_cm2(self, ring: CageSection) -> tuple[float, float]:
        """What the head needs in the combinations that press it, and in those that pull it."""
        key = ring.bar_mm, ring.hoop_mm
        if key not in self._steel_cm2:
            head, nd_kn, bars = self.forces.stretches[0], self.forces.head_kn, self.shaft.pulled(ring.bar_mm)
            pressed_cm2, pulled_cm2 = (
                bending_steel_cm2(
                    head.section, ring_radius_m=ring.bar_radius_m, nd_kn=nd_kn[own], md_knm=head.md_knm[..., 0][own]
                )
                for own in (nd_kn >= 0, nd_kn < 0)
            )
            self._steel_cm2[key] = (
                max(pressed_cm2, head.section.steel_cm2(float(nd_kn.max()))),
                self.pulled * max(pulled_cm2 / bars.counted, bars.strength_cm2(GAMMA_F * self.forces.pull_kn)),
            )
        return self._steel_cm2[key]


def lap_checks(shaft: CastShaft, cage: Cage) -> list[Check]:
    """The bars are chosen to fit side by side, but a lap doubles them."""
    if not cage.laps:
        return []
    ring, area_cm2 = cage.section, shaft.narrowest.area_cm2
    return [
        Check(
            code="pile_lap_gap",
            element="",
            demand=clear_gap_m(bar_mm=ring.bar_mm, aggregate_mm=shaft.aggregate_mm),
            capacity=ring.gap_m(lapped=True),
            unit="m",
            clause="NBR 6118:2023, 18.4.2.2",
            formula="max(20 mm, φ, 1.2·dmax) ≤ 2·rs·sin(π/n) − 2·φ",
            values=numbers(bar_mm=ring.bar_mm, dmax_mm=shaft.aggregate_mm, rs_m=ring.bar_radius_m, n=ring.count),
        ),
        Check(
            code="pile_lap_steel",
            element="",
            demand=2 * ring.steel_cm2,
            capacity=shaft.lapped_ratio * area_cm2,
            unit="cm²",
            clause="NBR 6122:2019, 8.6.3; NBR 6118:2023, 17.3.5.3.2",
            formula="2·As ≤ ρmax·Ac; As = n·π·φ²/4; Ac = π·D²/4",
            values=numbers(
                as_cm2=ring.steel_cm2,
                rho_max=shaft.lapped_ratio,
                ac_cm2=area_cm2,
                lap_m=cage.lap_m,
                n=ring.count,
                bar_mm=ring.bar_mm,
                diameter_m=shaft.narrowest.diameter_m,
            ),
        ),
    ]
