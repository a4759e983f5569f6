"""The piles of one cap sideways: bending and shear along them, their movement, soil thrust and buckling.

The two plan directions are solved apart and combined as a resultant. Soil thrust adds to it in full.
The `element` of every check is left empty, for the pile's name.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from bim_fundacoes.elements.bearing.formulas import least_of
from bim_fundacoes.elements.lateral.model import BOUND_SHARE, STABLE_SHARE, Restraint
from bim_fundacoes.elements.lateral.shared import Sideways, sideways
from bim_fundacoes.elements.lateral.slender import BEYOND, LEAST_KN, check_buckling, column_knm
from bim_fundacoes.elements.loaded_piles import HeadLoads, Hold, LoadedPiles
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.lateral import buckling
from bim_fundacoes.methods.lateral.broms import MODES
from bim_fundacoes.methods.lateral.long_pile import closed_solutions
from bim_fundacoes.methods.lateral.subgrade import CLOSEST_DIAMETERS
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.check import Check, Checklist, numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import Array

_NOTHING = 1e-6  # kN or kN·m: rounding error
_USUAL_CAP_DIAMETERS = 2.5  # the height of a cap on a group
_MODE_LETTERS = dict(zip(MODES, "cil", strict=True))  # curta, intermediária, longa


@dataclass(frozen=True, eq=False, kw_only=True)
class Flexure:
    """`moment_knm` and `shear_kn` are design magnitudes, a row for each design combination and a column for each depth.

    They already hold soil thrust and every second-order effect: `amplification` only reports by how much the latter
    raised the largest moment. The bars run to `least_cage_m` below the cut-off, and anchor beyond it.
    `critical_kn` is None where buckling needs no check. `deflection_mm` is the head's in service; None with no log,
    and for a pile that is not stable, whose forces mean nothing either. `pushed`: soil thrust acts on it.
    """

    depths_m: Array
    moment_knm: Array
    shear_kn: Array
    least_cage_m: float
    critical_kn: float | None
    amplification: float
    pushed: bool
    deflection_mm: float | None
    values: tuple[tuple[str, float], ...]
    checks: tuple[Check, ...]
    warnings: tuple[Message, ...]
    not_checked: tuple[Message, ...]


@dataclass(frozen=True)
class Fixity:
    """The moment that each head hands to its cap: per kN of its shear, and in service under soil thrust."""

    lever_m: float
    thrust_knm: float


def head_fixity(
    size: PileSize,
    piling: Piling,
    zone: Zone,
    *,
    cutoff_m: float,
    length_m: float,
    hold: Hold,
    held_at_m: float | None = None,
    n_kn: float = 0.0,
    drag_kn: float = 0.0,
) -> Fixity:
    """Both are 0 for a free head. The second order is that of `n_kn`, and at least that of the catalogue load.

    A cap that cannot sway is held `held_at_m` above the heads, so their reaction to the thrust tips it too.
    None stands for a cap not yet sized.
    """
    if hold.spacing_m is None:
        return Fixity(0.0, 0.0)
    shared = sideways(size, piling.site, zone, cutoff_m=cutoff_m, length_m=length_m)
    (restraint,), nd_kn = shared.restraints(hold), GAMMA_F * piling.catalogue_kn(size)
    if not restraint.fixed:
        return Fixity(0.0, 0.0)
    lever_m = shared.ladders.of("fixed", restraint.factor).at_head(n_kn, least_kn=nd_kn)[0, 0]
    if not shared.thrust:
        return Fixity(float(lever_m), 0.0)
    moment_knm, shear_kn = shared.thrust.at_head(restraint, n_kn + _dragged_kn(drag_kn), least_kn=nd_kn)
    arm_m = _USUAL_CAP_DIAMETERS * size.diameter_m if held_at_m is None else held_at_m
    return Fixity(float(lever_m), moment_knm + restraint.held * shear_kn * arm_m)


def flexure(group: LoadedPiles, piling: Piling) -> Flexure:
    """For the worst pile of the group, in the worst log. Each combination acts with its own largest axial load."""
    shared = _sideways(group, piling)
    restraints, design = shared.restraints(*group.holds), group.design
    nd_kn, loaded = design.largest_kn.max(axis=1), _loaded(design, group.service)
    drag_kn = piling.bearing(group.plans[0], group.zone).drag_kn if shared.thrust or shared.may_buckle else 0.0
    moment_knm, shear_kn, first_knm = _forces(shared, restraints, design, nd_kn, GAMMA_F * drag_kn)
    deflections_mm = _deflections_mm(shared, restraints, group.service, drag_kn)
    values, checks = _head_values(shared, restraints, design, moment_knm, first_knm), Checklist("")
    warnings, not_checked, cage_m, critical_kn = _close_spacing(group, loaded), [*shared.unknown_thrust], 0.0, None

    if shared.thrust:
        found = shared.thrust.findings(restraints)
        values, cage_m = values | found.values, found.least_cage_m
        checks.checks.append(found.check)
        warnings += found.warnings
        not_checked += found.not_checked
    bent = bool(shared.thrust or any(loaded))
    stands = not bent or _check_stability(checks, shared, restraints, design, loaded, GAMMA_F * drag_kn, values)
    if bent and stands:
        _check_deflection(checks, shared, deflections_mm, group.service)
    if shared.may_buckle:
        both = [shared.buckling(each) for each in restraints]
        slender = replace(min(both, key=lambda each: each.critical_kn), reach_m=max(each.reach_m for each in both))
        critical_kn, cage_m = slender.critical_kn, max(cage_m, slender.reach_m)
        column_kn = nd_kn.clip(0) + GAMMA_F * drag_kn
        own = {"critical_kn": critical_kn, "le_m": min(slender.le_m, BEYOND), "free_m": shared.pile.free_m}
        if group.size.type != "steel" and buckling.STOCKY < slender.slenderness < math.inf:
            least_knm, second_knm, terms = column_knm(group, piling, slender, column_kn)
            as_column = (np.maximum(first_knm, least_knm) + second_knm) * (shared.depths_m <= slender.reach_m)
            moment_knm, first_knm = np.maximum(moment_knm, as_column), np.maximum(first_knm, least_knm)
            own |= {"m1d_min_knm": least_knm.max(), "m2d_knm": second_knm.max(), "reach_m": slender.reach_m} | terms
        values |= own
        check_buckling(checks, group, shared.pile, slender, column_kn, own)
    if bent or shared.may_buckle:
        not_checked += shared.assumptions
    logged = bool(group.zone.logs)
    return Flexure(
        depths_m=shared.depths_m,
        moment_knm=moment_knm,
        shear_kn=shear_kn,
        least_cage_m=cage_m,
        critical_kn=critical_kn,
        amplification=float(moment_knm.max() / first_knm.max()) if first_knm.max() > _NOTHING else 1.0,
        pushed=bool(shared.thrust),
        deflection_mm=float(deflections_mm.max()) if logged and stands else None,
        values=numbers(**values),
        checks=tuple(check for check in checks.checks if logged or not check.ok),  # assumed ground proves no pass
        warnings=tuple(warnings),
        not_checked=tuple(not_checked),
    )


def ultimate_checks(group: LoadedPiles, piling: Piling, *, yield_knm: float) -> tuple[Check, ...]:
    """Broms, for a section that yields at this moment. No check without a log, or with nothing on the head.

    A moment alone is checked against turning in the ground only: the section has its own check (project rule).
    """
    loads = group.service
    if not group.zone.logs or not any(_loaded(loads)):
        return ()
    shared, h_kn, m_knm = _sideways(group, piling), np.hypot(*loads.shear_kn.T), np.hypot(*loads.moment_knm.T)
    fixed = [each.fixed for each in shared.restraints(*group.holds)]
    parts = list(zip(loads.shear_kn.T, loads.moment_knm.T, fixed, strict=True))
    if fixed[0] == fixed[1]:
        parts = [(h_kn, m_knm, fixed[0])]
    by_mode = np.array(  # by ground, direction, mode and combination
        [
            [ground.resistance.usage(h, m, yield_knm=yield_knm, fixed=own) for h, m, own in parts]
            for ground in shared.pile.grounds
        ]
    ).clip(max=BEYOND)
    by_mode[:, :, MODES.index("long"), h_kn <= _NOTHING] = 0
    usage = np.linalg.norm(by_mode.max(axis=2), axis=1)
    ground, case = np.unravel_index(usage.round(9).argmax(), usage.shape)
    if not usage[ground, case]:
        return ()
    pushed, factor = h_kn[case] > _NOTHING, shared.pile.rules.safety_factor
    load, unit, suffix, acting, most = (h_kn, "kN", "kn", "Hk", "Hu") if pushed else (m_knm, "kN·m", "knm", "M0k", "Mu")
    used = np.linalg.norm(by_mode[ground, :, :, case], axis=0)
    modes = {mode: load[case] / each for mode, each in zip(MODES, used, strict=True) if each > 0}
    formula = f"{acting} ≤ {most}/FS"
    if math.isclose(used.max(), usage[ground, case]):
        formula += f"; {most} = {least_of([f'{most},{_MODE_LETTERS[mode]}' for mode in modes])}"
    values = {f"broms_{mode}_{suffix}": each for mode, each in modes.items()}
    values[f"{most.lower()}_{suffix}"] = load[case] / usage[ground, case]
    values |= {"yield_knm": yield_knm, "m0_knm": m_knm[case], "fs": factor}
    checks, sides = Checklist(""), (load[case], load[case] / usage[ground, case] / factor)
    checks.add("pile_lateral_capacity", sides, unit, "Broms 1964", formula, loads.cases[case], **values)
    log = shared.pile.grounds[ground].log
    return (replace(checks.checks[0], subject=log.name if log else ""),)


def _sideways(group: LoadedPiles, piling: Piling) -> Sideways:
    plan = group.plans[0]
    return sideways(group.size, piling.site, group.zone, cutoff_m=plan.cutoff_m, length_m=plan.length_m)


def _loaded(*both: HeadLoads) -> list[bool]:
    """Whether anything acts in each direction."""
    return [any((x.shear_kn[:, k] + x.moment_knm[:, k]).max() > _NOTHING for x in both) for k in range(2)]


def _directions(restraints: tuple[Restraint, ...], loads: HeadLoads) -> list[tuple[Restraint, Array]]:
    """The loaded directions, each with its force and moment by combination."""
    both = np.array([loads.shear_kn, loads.moment_knm]).T
    return [(each, own) for each, own in zip(restraints, both, strict=True) if own.max() > _NOTHING]


def _dragged_kn(drag_kn: float) -> float:
    """Negative friction gathers along a soft layer, so half of it counts in the layer's second order (project rule)."""
    return drag_kn / 2


def _forces(
    shared: Sideways, restraints: tuple[Restraint, ...], loads: HeadLoads, nd_kn: Array, drag_kn: float
) -> tuple[Array, Array, Array]:
    """Moment, shear and first-order moment. A fixed head takes the envelope of itself and a free one (project rule)."""
    count, n_kn = len(nd_kn), np.append(nd_kn, 0 * nd_kn)
    forces = np.zeros((len(n_kn), 2, len(shared.depths_m)))
    for restraint, own in _directions(restraints, loads):
        twice = np.vstack([own, own])
        found = shared.ladders.of(restraint.swaying, restraint.factor).summed(n_kn, twice)
        if restraint.fixed:
            found = np.maximum(found, shared.ladders.of("free", restraint.factor).summed(n_kn, twice, BOUND_SHARE))
        forces += found * found
    forces = np.sqrt(forces)
    if shared.thrust:
        forces += shared.thrust.design(restraints, np.append(nd_kn + _dragged_kn(drag_kn), 0 * nd_kn))
    return forces[:count, 0], forces[:count, 1], forces[count:, 0]


def _deflections_mm(shared: Sideways, restraints: tuple[Restraint, ...], loads: HeadLoads, drag_kn: float) -> Array:
    n_kn = loads.largest_kn.max(axis=1)
    squares = np.zeros(len(n_kn))
    for restraint, own in _directions(restraints, loads):
        unit = shared.ladders.of(restraint.swaying, restraint.factor, movement=True).at(n_kn)
        squares += (unit.head_m * own).sum(axis=1) ** 2
    pushed_m = shared.thrust.sway_m(restraints, n_kn + _dragged_kn(drag_kn)) if shared.thrust else 0.0
    return 1000 * (np.sqrt(squares) + pushed_m)


def _head_values(
    shared: Sideways, restraints: tuple[Restraint, ...], loads: HeadLoads, moment_knm: Array, first_knm: Array
) -> dict[str, float]:
    """The combination that bends the pile most, and the closed solutions for it where they are in range."""
    case, depth = np.unravel_index(moment_knm.round(6).argmax(), moment_knm.shape)
    if moment_knm[case, depth] <= _NOTHING:
        return {}
    values = {
        "hd_kn": math.hypot(*loads.shear_kn[case]),
        "m0d_knm": math.hypot(*loads.moment_knm[case]),
        "group_factor": min(each.factor for each in restraints),
        "springs_m1d_knm": first_knm[case].max(),
        "springs_md_knm": moment_knm[case, depth],
        "springs_depth_m": shared.depths_m[depth],
    }
    pile, acting = shared.pile, [(each, own[case]) for each, own in _directions(restraints, loads) if own[case].any()]
    moduli = [shared.nh_kn_m3(each.factor) for each, _ in acting]
    if not acting or not min(moduli) or pile.free_m or pile.rules.springs:
        return values
    solved = [
        closed_solutions(
            ei_knm2=pile.force_ei_knm2, nh_kn_m3=nh_kn_m3, length_m=pile.length_m, h_kn=h, m_knm=m, fixed=each.fixed
        )
        for (each, (h, m)), nh_kn_m3 in zip(acting, moduli, strict=True)
    ]
    for author in (name for name in solved[0] if name in solved[-1]):
        values["nh_kn_m3"] = min(moduli)
        values[f"{author}_m1d_knm"] = math.hypot(*(each[author].moment_knm for each in solved))
    return values


def _close_spacing(group: LoadedPiles, loaded: list[bool]) -> list[Message]:
    least_m = CLOSEST_DIAMETERS * group.size.diameter_m - 0.002
    close = any(acts and (hold.spacing_m or math.inf) < least_m for hold, acts in zip(group.holds, loaded, strict=True))
    return [message("pile_lateral_close", limit=CLOSEST_DIAMETERS)] if close else []


def _check_stability(
    checks: Checklist,
    shared: Sideways,
    restraints: tuple[Restraint, ...],
    design: HeadLoads,
    loaded: list[bool],
    drag_kn: float,
    values: dict[str, float],
) -> bool:
    """Whether the models that gave the forces stand under the axial load."""
    swaying = [each for each, acts in zip(restraints, loaded, strict=True) if acts]
    criticals_kn = [shared.ladders.of(each.swaying, each.factor, movement=True).beam.critical_kn for each in swaying]
    criticals_kn += [shared.thrust.critical_kn(each) for each in restraints if shared.thrust]
    nd_kn = design.largest_kn.max(axis=1) + (_dragged_kn(drag_kn) if shared.thrust else 0.0)
    critical_kn = min(criticals_kn)
    sides, case = (max(nd_kn.max(), LEAST_KN), STABLE_SHARE * critical_kn), design.cases[nd_kn.argmax()]
    formula = f"Nd ≤ {STABLE_SHARE}·Ncr"
    checks.add("pile_sway_stability", sides, "kN", "project rule", formula, case, ncr_kn=critical_kn, **values)
    return checks.checks[-1].ok


def _check_deflection(checks: Checklist, shared: Sideways, deflections_mm: Array, service: HeadLoads) -> None:
    pile, case = shared.pile, int(deflections_mm.round(6).argmax())
    if pile.rules.max_deflection_mm is not None and pile.zone.logs:
        sides = (deflections_mm[case], pile.rules.max_deflection_mm)
        values = {"hk_kn": math.hypot(*service.shear_kn[case]), "ei_knm2": pile.movement_ei_knm2}
        checks.add("pile_deflection", sides, "mm", "project limit", "y0 ≤ ymax", service.cases[case], **values)
