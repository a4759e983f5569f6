"""The piles of one cap under their loads: their checks and their cage."""

from collections.abc import Hashable
from dataclasses import dataclass, fields, replace
from weakref import WeakKeyDictionary

from bim_fundacoes.elements.lateral.flexure import Flexure, flexure
from bim_fundacoes.elements.loaded_piles import HeadLoads, LoadedPiles
from bim_fundacoes.elements.member.anchorage import height_lost_m
from bim_fundacoes.elements.member.cage import STEP_M, cage_bars, full_anchorage_m
from bim_fundacoes.elements.member.cast import SHORTEST_CAGE_M, caged_member
from bim_fundacoes.elements.member.forces import pulls_kn
from bim_fundacoes.elements.member.material import casing_warnings, cast_shaft, concrete_m3, why_no_section
from bim_fundacoes.elements.member.outcome import Member, Tension
from bim_fundacoes.elements.member.uncaged import made_member, refused_member, thin_member
from bim_fundacoes.elements.piling import Bearing, Piling
from bim_fundacoes.elements.verified import Verified
from bim_fundacoes.methods.concrete.pile_section import CAST_IN_PLACE
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.design import Pile, Quantities
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import round_down, round_up
from bim_fundacoes.model.previous import Makeup

_PLAN_FIELDS = tuple(field.name for field in fields(PilePlan))
_REMEMBERED = 10_000  # groups, for each site
_FRICTION_KEYS = ("uplift_shaft_kn", "rock_side_kn")


@dataclass(frozen=True)
class _Alike:
    """What groups of equal piles under equal loads share. `member` has the findings of the ground too."""

    bearing: Bearing
    member: Member
    shear_kn: float
    moment_knm: float
    deflection_mm: float | None


_SOLVED: WeakKeyDictionary[Piling, dict[Hashable, _Alike]] = WeakKeyDictionary()


def least_cap_height_m(size: PileSize, piling: Piling) -> float:
    """The shallowest cap that holds the whole anchorage of this size's bars at its catalogue load."""
    settings, anchorage_m = piling.site.settings, 0.0
    if size.type in CAST_IN_PLACE and (
        ring := cast_shaft(size, settings).ring_for(GAMMA_F * piling.catalogue_kn(size))
    ):
        anchorage_m = full_anchorage_m(bar_mm=ring.bar_mm, cap_fck_mpa=settings.concrete.fck_mpa)
    return round_up(anchorage_m + height_lost_m(settings), STEP_M)


def design_piles(group: LoadedPiles, piling: Piling) -> list[Verified[Pile]]:
    """The piles of one cap, in the order of `group.plans`. Those of one rake share a cage, made for the worst.

    The axial checks are each pile's own; those of bending, shear and detailing are the same for all.
    """
    if not group.built:
        return _designed(group, piling)
    found = {each.element.name: each for part in group.by_rake() for each in _designed(part, piling)}
    return [found[plan.name] for plan in group.plans]


def _designed(group: LoadedPiles, piling: Piling) -> list[Verified[Pile]]:
    size, alike = group.size, _alike(group, piling)
    bearing, member, cage = alike.bearing, alike.member, alike.member.cage
    tension = _tension(member.tension, bearing)
    socket_m, socket_diameter_m = bearing.socket_m * group.stretch, bearing.socket_diameter_m
    own = zip(
        group.built or group.plans,
        _load_checks(group, bearing),
        _tension_checks(group, tension),
        _compression_checks(group, member, bearing),
        group.service.largest_kn.max(axis=0).tolist(),
        group.service.least_kn.min(axis=0).tolist(),
        strict=True,
    )
    return [
        Verified(
            Pile(
                **{name: getattr(plan, name) for name in _PLAN_FIELDS},
                fck_mpa=member.fck_mpa,
                cover_m=member.cover_m,
                bars=cage_bars(cage) if cage else (),
                quantities=Quantities(
                    concrete_m3=concrete_m3(
                        size, length_m=plan.length_m, socket_m=socket_m, socket_diameter_m=socket_diameter_m
                    )
                ),
                allowable_kn=bearing.allowable_kn,
                allowable_tension_kn=tension.allowable_kn,
                max_load_kn=max_kn,
                min_load_kn=min_kn,
                borehole=bearing.borehole,
                cage_length_m=cage.length_m if cage else 0.0,
                anchorage_m=cage.anchorage_m if cage else 0.0,
                shape=size.shape,
                angle_rad=0.0 if size.shape in ("circle", "tube") else group.angle_rad,
                region=group.zone.name,
                allowable_wind_kn=bearing.wind_kn,
                drag_kn=bearing.drag_kn,
                tip_counted=bearing.tip_counted,
                on_rock=bearing.on_rock,
                preliminary=bearing.preliminary,
                socket_m=socket_m,
                socket_diameter_m=bearing.socket_diameter_m,
                shear_kn=alike.shear_kn,
                moment_knm=alike.moment_knm,
                deflection_mm=alike.deflection_mm,
            ),
            (load, pull, *compression, *(replace(check, element=plan.name) for check in member.checks)),
            member.warnings,
            member.not_checked,
        )
        for plan, load, pull, compression, max_kn, min_kn in own
    ]


def _alike(group: LoadedPiles, piling: Piling) -> _Alike:
    plan, solved = group.plans[0], _SOLVED.setdefault(piling, {})
    loads = tuple(
        (
            each.cases,
            each.wind,
            *(x.tobytes() for x in (each.least_kn, each.largest_kn, each.shear_kn, each.moment_knm)),
        )
        for each in (group.service, group.design)
    )
    lengths = plan.cutoff_m, plan.length_m, group.stretch, group.tilt_m
    made = piling.built.get((group.built or group.plans)[0].name)
    key = group.size, group.zone, lengths, group.cap_height_m, group.holds, loads, made
    if key not in solved:
        if len(solved) >= _REMEMBERED:
            solved.clear()
        bearing, bent = piling.bearing(plan, group.zone), flexure(group, piling)
        own = _member(group, piling, bearing, bent, made)
        member = replace(
            own,
            checks=(*own.checks, *bearing.checks, *bent.checks),
            warnings=(*bearing.warnings, *bent.warnings, *own.warnings, *casing_warnings(group.size)),
            not_checked=(*bearing.not_checked, *bent.not_checked, *own.not_checked),
        )
        largest = float(bent.shear_kn.max()), float(bent.moment_knm.max())
        solved[key] = _Alike(bearing, member, *largest, bent.deflection_mm)
    return solved[key]


def _member(group: LoadedPiles, piling: Piling, bearing: Bearing, bent: Flexure, made: Makeup | None) -> Member:
    size, settings = group.size, piling.site.settings
    if size.type not in CAST_IN_PLACE:
        return made_member(group, piling, bent)
    shaft = cast_shaft(size, settings, bearing.socket_diameter_m if bearing.socket_m else None)
    if not shaft.service_kn:
        return refused_member(shaft, why_no_section(size, settings))
    if shaft.left_to_engineer:
        return thin_member(group, piling, bearing, shaft, bent)
    if group.plans[0].length_m - shaft.cover_m < SHORTEST_CAGE_M:
        return refused_member(shaft, message("pile_too_short_for_cage"))
    return caged_member(group, piling, bearing, shaft, bent, made)


def _tension(shaft: Tension, bearing: Bearing) -> Tension:
    """The least of what the shaft and the soil hold."""
    values = (*numbers(shaft_tension_kn=shaft.allowable_kn), *shaft.values)
    if bearing.uplift_kn is None:
        return Tension(0.0, values, shaft.reason or message("pile_uplift_unknown"))
    weaker = "pile_pulled_out" if bearing.uplift_kn < shaft.allowable_kn else "pile_pulled_apart"
    friction = (each for each in bearing.values if bearing.uplift_formula and each[0] in _FRICTION_KEYS)
    return Tension(
        round_down(min(shaft.allowable_kn, bearing.uplift_kn), 0.1),
        (*numbers(soil_uplift_kn=bearing.uplift_kn), *friction, *values),
        shaft.reason or message(weaker),
        "; ".join(filter(None, ("Tadm = min(Tgeo, Test)", bearing.uplift_formula, shaft.formula))),
    )


def _load_checks(group: LoadedPiles, bearing: Bearing) -> list[Check]:
    """In the combination that leaves the least to spare. Those led by wind may have a higher allowable load."""
    loads = group.service
    limits_kn = [bearing.wind_kn if wind and bearing.wind_kn else bearing.allowable_kn for wind in loads.wind]
    return [
        Check(
            code="pile_load",
            element=plan.name,
            demand=float(loads.largest_kn[case, k]),
            capacity=limits_kn[case],
            unit="kN",
            clause="NBR 6122:2019, 6.2.1.2.1",
            formula=bearing.load_formula(wind=limits_kn[case] != bearing.allowable_kn),
            combination=loads.cases[case],
            values=bearing.values,
            reason=bearing.reason,
            subject=bearing.shown_in or bearing.borehole,
        )
        for k, (plan, case) in enumerate(zip(group.plans, (loads.largest_kn.T - limits_kn).argmax(axis=1), strict=True))
    ]


def _tension_checks(group: LoadedPiles, tension: Tension) -> list[Check]:
    """The service pull against the allowable tension, or the design pull against γf times it: whichever is worse."""
    checks, pulls = [], (pulls_kn(group.service).max(axis=0), pulls_kn(group.design).max(axis=0))
    for k, (plan, service_kn, design_kn) in enumerate(zip(group.plans, *pulls, strict=True)):
        factored = design_kn > GAMMA_F * service_kn
        loads = group.design if factored else group.service
        demand_kn = float(design_kn if factored else service_kn)
        capacity_kn = GAMMA_F * tension.allowable_kn if factored else tension.allowable_kn
        compared = f"Td ≤ {GAMMA_F}·Tadm" if factored else "Tk ≤ Tadm"
        values = numbers(tk_kn=service_kn, td_kn=design_kn, tadm_kn=tension.allowable_kn) if demand_kn else ()
        checks.append(
            Check(
                code="pile_tension",
                element=plan.name,
                demand=demand_kn,
                capacity=capacity_kn,
                unit="kN",
                clause="NBR 6122:2019, 8.6.2",
                formula=f"{compared}; {tension.formula}" if demand_kn and tension.formula else compared,
                combination=loads.cases[loads.least_kn[:, k].argmin()],
                values=(*values, *tension.values) if demand_kn else (),
                reason=tension.reason if demand_kn > capacity_kn else None,
            )
        )
    return checks


def _compression_checks(group: LoadedPiles, member: Member, bearing: Bearing) -> list[tuple[Check, ...]]:
    """At the neutral point, where the negative friction has all gathered. None where the section is not known."""
    if not (check := member.compression):
        return [() for _ in group.plans]
    loads: HeadLoads = group.service if member.in_service else group.design
    drag_kn = bearing.drag_kn if member.in_service else GAMMA_F * bearing.drag_kn
    formula, values = check.formula, check.values
    if drag_kn:
        formula = formula.replace(" ≤ ", " + Qn ≤ " if member.in_service else f" + {GAMMA_F}·Qn ≤ ", 1)
        values += numbers(qn_kn=bearing.drag_kn, neutral_m=bearing.neutral_m)
    key = "nk_kn" if member.in_service else "nd_kn"
    return [
        (
            replace(
                check,
                element=plan.name,
                demand=kn + drag_kn,
                formula=formula,
                combination=loads.cases[case],
                values=((key, kn), *values),
            ),
        )
        for plan, kn, case in zip(
            group.plans, loads.largest_kn.max(axis=0).tolist(), loads.largest_kn.argmax(axis=0), strict=True
        )
    ]
