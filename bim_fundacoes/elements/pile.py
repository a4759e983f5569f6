"""One pile under its loads: its checks and its cage."""

from dataclasses import dataclass, fields

from bim_fundacoes.elements.loaded_piles import HeadLoads, LoadedPiles
from bim_fundacoes.elements.pile_cage import (
    STEP_M,
    Cage,
    CageSection,
    cage_bars,
    cage_lap_m,
    full_anchorage_m,
    hoop_spacing_m,
)
from bim_fundacoes.elements.piling import Bearing, Piling
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.methods.concrete.detailing import clear_gap_m, required_anchorage_m
from bim_fundacoes.methods.concrete.materials import cover_m
from bim_fundacoes.methods.concrete.pile_section import SQUASHED_STEEL_MPA, PileSection, Shedding
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.design import Pile, Quantities
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import round_down, round_up

_CAGE_STEP_M = 0.5
_LONG_CAGE_M = 12.0  # a longer cage is hard to push into fresh concrete (project rule)
_NO_PULL_KN = 1e-6  # a reaction this close to zero is rounding error
_ALWAYS_NOT_CHECKED = tuple(message(code) for code in ("pile_lateral", "pile_group", "pile_load_tests"))


@dataclass(frozen=True)
class PileLoads:
    """The extreme axial loads on a pile head, compression positive, and the combinations that give them."""

    max_kn: float
    max_case: str
    min_kn: float
    min_case: str


def least_cap_height_m(size: PileSize, piling: Piling) -> float:
    """The shallowest cap that holds the whole anchorage of this size's bars."""
    bars = piling.cage_section(size, GAMMA_F * piling.catalogue_kn(size))
    anchorage_m = _full_anchorage_m(bars, piling) if bars else 0.0
    return round_up(anchorage_m + _cap_height_lost_m(piling), STEP_M)


def cage_mass_kg(size: PileSize, piling: Piling, length_m: float) -> float:
    """The steel of one pile at its catalogue load, to price a layout. Friction is not counted on to shorten it."""
    load_kn = piling.catalogue_kn(size)
    cage = _cage(size, piling, load_kn=load_kn, length_m=length_m)
    return sum(bar.mass_kg for bar in cage_bars(cage)) if cage else 0.0


def design_pile(
    plan: PilePlan, *, piling: Piling, service: PileLoads, design: PileLoads, cap_height_m: float
) -> Verified[Pile]:
    """Reinforces and checks a pile. The cage is made for the allowable load, so that equal piles have equal cages."""
    size = piling.size_of(plan)
    section, bearing = piling.section(size), piling.bearing(plan)
    free_m = plan.cutoff_m - piling.site.ground_level_m
    load_kn = bearing.allowable_kn
    if design.max_kn > section.resistance_kn(0) and piling.cage_section(size, design.max_kn):
        load_kn = max(load_kn, design.max_kn / GAMMA_F)
    cage = _cage(
        size,
        piling,
        load_kn=load_kn,
        length_m=plan.length_m,
        shedding=bearing.shedding,
        free_m=max(free_m, 0),
        room_m=cap_height_m - _cap_height_lost_m(piling),
    )
    checks = [
        _load_check(plan, bearing, service),
        _tension_check(plan, bearing, service, design),
        _compression_check(plan, section, cage, design, steel_counts=_needs_steel(section, load_kn)),
    ]
    warnings, not_checked = list(bearing.warnings), [*bearing.not_checked, *_ALWAYS_NOT_CHECKED]
    if cage:
        checks += _cage_checks(plan, piling, section, cage, design)
        if cage.length_m > _LONG_CAGE_M:
            warnings.append(message("pile_long_cage", diameter_m=plan.diameter_m, limit_m=_LONG_CAGE_M))
    if free_m > 0:
        not_checked.append(message("pile_above_ground", plan.cap, free_m=round(free_m, 2)))
    pile = Pile(
        **{field.name: getattr(plan, field.name) for field in fields(PilePlan)},
        fck_mpa=section.concrete.fck_mpa,
        cover_m=piling.cover_m,
        bars=cage_bars(cage) if cage else (),
        quantities=Quantities(concrete_m3=section.area_cm2 / 1e4 * plan.length_m),
        allowable_kn=bearing.allowable_kn,
        allowable_tension_kn=0.0,
        max_load_kn=service.max_kn,
        min_load_kn=service.min_kn,
        borehole=bearing.borehole,
        cage_length_m=cage.length_m if cage else 0.0,
        anchorage_m=cage.anchorage_m if cage else 0.0,
    )
    return Verified(pile, tuple(checks), tuple(warnings), tuple(not_checked))


def _cap_height_lost_m(piling: Piling) -> float:
    """The part of a cap's height where a pile's bars cannot anchor: under the pile head, and the top cover."""
    settings = piling.site.settings
    return settings.caps.embedment_m + cover_m(chosen_m=settings.concrete.cover_m, exposure=settings.concrete.exposure)


def _full_anchorage_m(bars: CageSection, piling: Piling) -> float:
    return full_anchorage_m(bar_mm=bars.bar_mm, cap_fck_mpa=piling.site.settings.concrete.fck_mpa)


def _needs_steel(section: PileSection, load_kn: float) -> bool:
    """Whether the cage for this service load is a calculated one, and runs as far as its steel is needed."""
    return load_kn > section.plain_kn or GAMMA_F * load_kn > section.resistance_kn(0)


def _cage(
    size: PileSize,
    piling: Piling,
    *,
    load_kn: float,
    length_m: float,
    shedding: tuple[Shedding, ...] = (),
    free_m: float = 0.0,
    room_m: float = float("inf"),
) -> Cage | None:
    """The cage for a service load. `free_m` of the pile stand above the ground, and the cap has `room_m` for bars."""
    section = piling.section(size)
    longest_m = round_down(length_m - piling.cover_m, STEP_M)
    bars = piling.cage_section(size, GAMMA_F * load_kn)
    if bars is None or longest_m < _CAGE_STEP_M:
        return None
    needed_m = section.cage_length_m(service_kn=load_kn, length_m=length_m, shedding=shedding)
    needed_m = max(needed_m, free_m + section.concrete.least_cage_m)
    return Cage(
        section=bars,
        length_m=min(round_up(needed_m, _CAGE_STEP_M), longest_m),
        anchorage_m=round_down(max(min(_full_anchorage_m(bars, piling), room_m), 0), STEP_M),
        spacing_m=hoop_spacing_m(bars),
        lap_m=cage_lap_m(bar_mm=bars.bar_mm, concrete=section.concrete),
    )


def _load_check(plan: PilePlan, bearing: Bearing, service: PileLoads) -> Check:
    return Check(
        code="pile_load",
        element=plan.name,
        demand=service.max_kn,
        capacity=bearing.allowable_kn,
        unit="kN",
        clause="NBR 6122:2019, 6.2.1.2.1",
        formula="Nk ≤ Padm" if bearing.given else "Nk ≤ Padm = min(Pgeo, σ·Ac)",
        combination=service.max_case,
        values=bearing.values,
        reason=bearing.reason,
    )


def _tension_check(plan: PilePlan, bearing: Bearing, service: PileLoads, design: PileLoads) -> Check:
    """No pull is allowed, in service or factored: the cage is not made for it."""
    worst = min(service, design, key=lambda loads: loads.min_kn)
    pull_kn = 0.0 if worst.min_kn > -_NO_PULL_KN else -worst.min_kn
    reason: Message | None = message("pile_pulled") if pull_kn else None
    uplift = () if bearing.uplift_kn is None or not pull_kn else numbers(soil_uplift_kn=bearing.uplift_kn)
    return Check(
        code="pile_tension",
        element=plan.name,
        demand=pull_kn,
        capacity=0.0,
        unit="kN",
        clause="NBR 6122:2019, 8.6.2",
        formula="T = max(−Nk,min, −Nd,min, 0) ≤ 0",
        combination=worst.min_case,
        values=(*numbers(nk_min_kn=service.min_kn, nd_min_kn=design.min_kn), *uplift),
        reason=reason,
    )


def _compression_check(
    plan: PilePlan, section: PileSection, cage: Cage | None, design: PileLoads, *, steel_counts: bool
) -> Check:
    """A minimum cage stops part of the way down, so its steel is not counted. A pile with no cage fails."""
    steel_cm2 = cage.section.steel_cm2 if cage and steel_counts else 0.0
    return Check(
        code="pile_compression",
        element=plan.name,
        demand=design.max_kn,
        capacity=section.resistance_kn(steel_cm2) if cage else 0.0,
        unit="kN",
        clause="NBR 6122:2019, 8.6.3",
        formula="Nd ≤ (0.85·fck/γc·Ac + σs·As)/k",
        combination=design.max_case,
        values=numbers(
            fck_mpa=section.concrete.fck_mpa,
            gamma_c=section.concrete.gamma_c,
            ac_cm2=section.area_cm2,
            sigma_s_mpa=SQUASHED_STEEL_MPA,
            as_cm2=steel_cm2,
            k=section.load_factor,
        ),
        reason=None if cage else message("pile_no_cage"),
    )


def _cage_checks(plan: PilePlan, piling: Piling, section: PileSection, cage: Cage, design: PileLoads) -> list[Check]:
    concrete, bars = piling.site.settings.concrete, cage.section
    steel_cm2 = min(section.steel_cm2(design.max_kn), bars.steel_cm2)
    checks = [
        Check(
            code="pile_anchorage",
            element=plan.name,
            demand=required_anchorage_m(
                bar_mm=bars.bar_mm, fck_mpa=concrete.fck_mpa, as_ratio=steel_cm2 / bars.steel_cm2
            ),
            capacity=cage.anchorage_m,
            unit="m",
            clause="NBR 6118:2023, 9.4.2.5",
            formula="lb,nec = lb·As,calc/As,ef ≤ l",
            combination=design.max_case,
            values=numbers(
                bar_mm=bars.bar_mm, fck_mpa=concrete.fck_mpa, as_calc_cm2=steel_cm2, as_ef_cm2=bars.steel_cm2
            ),
        )
    ]
    if cage.laps:  # the bars are chosen to fit side by side, but a lap doubles them
        checks.append(
            Check(
                code="pile_lap_gap",
                element=plan.name,
                demand=clear_gap_m(bar_mm=bars.bar_mm, aggregate_mm=concrete.aggregate_mm),
                capacity=bars.gap_m(lapped=True),
                unit="m",
                clause="NBR 6118:2023, 18.4.2.2",
                formula="max(20 mm, φ, 1.2·dmax) ≤ 2·rs·sin(π/n) − 2·φ",
                values=numbers(bar_mm=bars.bar_mm, dmax_mm=concrete.aggregate_mm, rs_m=bars.bar_radius_m, n=bars.count),
            )
        )
    return checks


def design_piles(group: LoadedPiles, piling: Piling) -> list[Verified[Pile]]:
    """The piles of one cap, in the order of `group.plans`."""

    def extremes(loads: HeadLoads, k: int) -> PileLoads:
        a, b = loads.least_kn[:, k], loads.largest_kn[:, k]
        return PileLoads(float(b.max()), loads.cases[b.argmax()], float(a.min()), loads.cases[a.argmin()])

    return [
        design_pile(
            plan,
            piling=piling,
            service=extremes(group.service, k),
            design=extremes(group.design, k),
            cap_height_m=group.cap_height_m,
        )
        for k, plan in enumerate(group.plans)
    ]
