"""Piles that get no cage from the design: precast and steel ones, and those too thin for a ring of bars."""

from collections.abc import Iterator

from bim_fundacoes.elements.lateral.flexure import Flexure, ultimate_checks
from bim_fundacoes.elements.loaded_piles import LoadedPiles
from bim_fundacoes.elements.member.forces import NO_FORCE, cage_load_kn
from bim_fundacoes.elements.member.material import CastShaft, corroded_section, corroding_ground, why_no_section
from bim_fundacoes.elements.member.outcome import Member, Tension, cast_compression_check, compression_check
from bim_fundacoes.elements.piling import Bearing, Piling
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.methods.steel_pile import CORROSION_MM, GAMMA_A1, SteelSection
from bim_fundacoes.model.check import Check, numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import CataloguePile, GivenPile, PileSize
from bim_fundacoes.model.plane import round_up

_MAKER = "maker's data"


def made_member(group: LoadedPiles, piling: Piling, flexure: Flexure) -> Member:
    """A precast or steel pile, against the figures of its catalogue row. What the row lacks is not checked."""
    size = group.size
    corroded = _steel_compression(group, piling, flexure) if size.type == "steel" else None
    compression = corroded or _listed_compression(size, piling)
    not_checked = [message(f"pile_{size.type}_not_covered")]
    if not (corroded or (compression and size.type == "precast")):
        not_checked.append(message(f"pile_{size.type}_section_unknown", pile=_name(size)))
    exposed = size.type == "steel" and group.plans[0].cutoff_m > piling.site.ground_level_m
    return Member(
        compression=compression,
        in_service=not corroded,
        tension=_makers_tension(size),
        checks=_bending_checks(group, piling, flexure),
        warnings=(message("pile_steel_exposed"),) if exposed else (),
        not_checked=(*not_checked, *_flexure_not_checked(size, flexure)),
    )


def thin_member(group: LoadedPiles, piling: Piling, bearing: Bearing, shaft: CastShaft, flexure: Flexure) -> Member:
    """A root pile or micropile whose steel the engineer details. The design gives the area, up to the most allowed."""
    size, section = group.size, shaft.narrowest
    needed_cm2 = max(section.steel_cm2(GAMMA_F * cage_load_kn(group, bearing, section)), shaft.in_soil.least_steel_cm2)
    steel_cm2 = min(shaft.most_steel_cm2, round_up(min(shaft.most_steel_cm2, needed_cm2), 0.1))
    left = message("pile_steel_left_to_engineer", pile=_name(size), as_cm2=round(steel_cm2, 2))
    return Member(
        compression=cast_compression_check(section, steel_cm2),
        tension=_makers_tension(size),
        fck_mpa=section.concrete.fck_mpa,
        cover_m=shaft.cover_m,
        checks=_bending_checks(group, piling, flexure),
        warnings=(message("pile_steel_not_drawn", pile=_name(size)),),
        not_checked=(left, *_flexure_not_checked(size, flexure)),
    )


def refused_member(shaft: CastShaft, why: Message) -> Member:
    """A cast-in-place pile that cannot be built."""
    return Member(
        compression=cast_compression_check(shaft.narrowest, 0.0, why),
        tension=Tension(reason=why),
        fck_mpa=shaft.in_soil.concrete.fck_mpa,
        cover_m=shaft.cover_m,
    )


def _name(size: PileSize) -> Message:
    return message("pile_size_name", type=f"{size.type} {size.variant}".strip(), diameter_m=size.diameter_m)


def _is_bent(flexure: Flexure) -> bool:
    return not flexure.moment_knm.max() <= NO_FORCE


def _steel_compression(group: LoadedPiles, piling: Piling, flexure: Flexure) -> Check | None:
    plan = group.plans[0]
    crossed = (
        part.reading
        for log in group.zone.logs
        for part in log.between(log.depth_m(plan.cutoff_m), log.depth_m(plan.tip_m))
    )
    ground = corroding_ground(piling.site.settings, crossed)
    section = corroded_section(group.size, ground, flexure.critical_kn)
    if section is None:
        return None
    return compression_check(
        section.resistance_kn,
        "NBR 6122:2019, table 5; NBR 8800:2008, 5.3 (unconfirmed)",
        f"Nd ≤ χ·Q·A'·fy/{GAMMA_A1}; {_chi_formula(section)}; A' = max(A − u·t, 0)",
        None,
        area_cm2=1e4 * group.size.material_m2,
        perimeter_cm=100 * (group.size.steel_perimeter_m or 0.0),
        corrosion_mm=CORROSION_MM[ground],
        area_net_cm2=section.area_cm2,
        fy_mpa=section.fy_mpa,
        q=section.q_local,
        chi=section.chi,
        **({} if section.critical_kn is None else {"ncr_kn": section.critical_kn}),
    )


def _chi_formula(section: SteelSection) -> str:
    if section.critical_kn is None or section.critical_kn <= 0:
        return f"χ = {section.chi:g}"
    curve = "χ = 0.877/λ0²; 1.5 < λ0" if section.elastic else "χ = 0.658^(λ0²); λ0 ≤ 1.5"
    return f"{curve}; λ0 = √(Q·A'·fy/Ncr)"


def _listed_compression(size: PileSize, piling: Piling) -> Check | None:
    if isinstance(size, CataloguePile):
        return compression_check(size.load_kn, _MAKER, "Nk ≤ Pfab")
    if size.type == "steel" and not isinstance(size, GivenPile):
        return compression_check(0.0, _MAKER, "Nk ≤ Pfab", why_no_section(size, piling.site.settings))
    return None


def _makers_tension(size: PileSize) -> Tension:
    if size.tension_kn is None:
        return Tension(reason=message("pile_tension_not_given", pile=_name(size)))
    return Tension(size.tension_kn)


def _bending_checks(group: LoadedPiles, piling: Piling, flexure: Flexure) -> tuple[Check, ...]:
    """Against the row's moment. With none, soil thrust fails the pile: such piles have broken under it (Souza 2003)."""
    moment_knm = group.size.moment_knm
    if not _is_bent(flexure) or not (moment_knm or flexure.pushed):
        return ()
    case, at = divmod(int(flexure.moment_knm.argmax()), len(flexure.depths_m))
    bending = Check(
        code="pile_bending",
        element="",
        demand=float(flexure.moment_knm[case, at]),
        capacity=moment_knm or 0.0,
        unit="kN·m",
        clause=_MAKER,
        formula="Md ≤ MRd",
        combination=group.design.cases[case],
        values=numbers(depth_m=flexure.depths_m[at]),
        reason=None if moment_knm else message("pile_moment_not_given", pile=_name(group.size)),
    )
    return (bending, *(ultimate_checks(group, piling, yield_knm=moment_knm) if moment_knm else ()))


def _flexure_not_checked(size: PileSize, flexure: Flexure) -> Iterator[Message]:
    if _is_bent(flexure):
        yield message("pile_shear_unknown" if size.moment_knm else "pile_bending_unknown", pile=_name(size))
