"""Candidates for columns at the divisa: the cap slides inwards along a strap beam until its piles may stand."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bim_fundacoes.elements.beams.loaded import LEAST_WIDTH_M
from bim_fundacoes.layout.burden import Actions, Burden, actions
from bim_fundacoes.layout.cases import concurrent
from bim_fundacoes.layout.estimates import footprint, strap_section
from bim_fundacoes.layout.ground import Ground, usual_cutoff_m
from bim_fundacoes.layout.outlines import BEYOND_COLUMN_M, beam_shape, head_width_m
from bim_fundacoes.layout.plot import centre_of_load_m, distinct
from bim_fundacoes.layout.proposal import Candidate, Columns, Footprint, Form, Strap
from bim_fundacoes.methods.loads.beam_statics import execution_eccentricity_m, strap_forces
from bim_fundacoes.model.plane import XY, Array, Frame, axis_frame, turned
from bim_fundacoes.model.site import Column

_LONGEST_OVERHANG_M, _SHORTEST_SPAN_M = 4.0, 1.3
MOST_ASIDE_M = 0.25  # from the centroid of piles that are placed already to the axis of their strap (project rule)
_OFF_AXIS_M = 0.05  # the same, for a strap to a column that no override names
_INSISTED_M = 0.5, 0.8  # the section to start from where none seems to hold
_STRAP_KN_M = 4.0  # on the divisa cap, per metre of span, until the section is known


@dataclass(frozen=True, eq=False)
class _Head:
    """A cap under one end of a strap, with the design forces that this end puts into it."""

    cap: Footprint
    overhang_m: float
    md_knm: float
    vd_kn: float
    lift_kn: float
    width_m: float


@dataclass(frozen=True, eq=False)
class _Arm:
    """A strap's line from its columns to the far support, with their actions in its axes and the far head, if any."""

    columns: Columns
    axis: Frame
    length_m: float
    service: Actions
    design: Actions
    width_m: float
    other: _Head | None


def strap_candidates(
    ground: Ground, columns: Columns, partner: Column, *, onto: Footprint | None = None, wide: bool
) -> list[Candidate]:
    """Straps to the centre of `partner`, or of the cap `onto` that is under it."""
    start, end = centre_of_load_m(columns), onto.centre_m if onto else (partner.x_m, partner.y_m)
    priced = []
    for head in _heads(ground, columns, end, wide=wide):
        if section := _section(ground, [head], math.dist(start, end)):
            priced.append((round(head.cap.cost + section[2]), head, section))
    return [
        Candidate((head.cap,), cost, _strap(ground, [head], (start, end), section, partner, onto))
        for cost, head, section in sorted(priced, key=lambda each: each[0])[: 16 if wide else 6]
    ]


def double_candidates(ground: Ground, first: Columns, second: Columns) -> list[Candidate]:
    """One strap with a head at each end, between columns on opposite divisas."""
    first, second = sorted((first, second), key=lambda columns: ground.order[columns[0].name])
    ends = centre_of_load_m(first), centre_of_load_m(second)
    trials = [list(_heads(ground, columns, far)) for columns, far in ((first, ends[1]), (second, ends[0]))]
    if not all(trials):
        return []
    a, b = (min(heads, key=lambda head: round(head.cap.cost)) for heads in trials)
    nearer, farther = (
        sorted(_heads(ground, columns, far, other=other), key=lambda head: round(head.cap.cost))[:3]
        for columns, far, other in ((first, ends[1], b), (second, ends[0], a))
    )
    found = []
    for heads in ([one, other] for one in nearer for other in farther):
        caps = heads[0].cap, heads[1].cap
        gap_m = np.linalg.norm(caps[0].piles_m[:, None] - caps[1].piles_m, axis=2).min()
        apart = gap_m >= max(cap.form.spacing_m for cap in caps) and caps[0].shape.disjoint(caps[1].shape)
        if apart and (section := _section(ground, heads, math.dist(*ends))):
            cost = round(caps[0].cost + caps[1].cost + section[2])
            found.append(Candidate(caps, cost, _strap(ground, heads, ends, section)))
    return found


def _section(ground: Ground, heads: Sequence[_Head], length_m: float) -> tuple[float, float, float] | None:
    section = strap_section(
        ground.settings,
        md_knm=max(head.md_knm for head in heads),
        vd_kn=max(head.vd_kn for head in heads),
        head_m=min(head.width_m for head in heads),
        length_m=length_m,
        span_m=length_m - sum(head.overhang_m for head in heads),
    )
    if section is None and ground.insists(heads[0].cap.columns):
        return _INSISTED_M[0], _INSISTED_M[1], 0.0
    if section is None:
        ground.block(heads[0].cap.columns, "strap")
    return section


def _strap(
    ground: Ground,
    heads: Sequence[_Head],
    ends_m: tuple[XY, XY],
    section: tuple[float, float, float],
    partner: Column | None = None,
    onto: Footprint | None = None,
) -> Strap:
    return Strap(
        start_m=ends_m[0],
        end_m=ends_m[1],
        width_m=section[0],
        height_m=section[1],
        shape=beam_shape(*ends_m, section[0], [(head.cap.columns, head.cap.shape) for head in heads], ground.lot),
        partner=partner,
        onto=onto,
        lift_kn=round(heads[0].lift_kn, 2),
    )


def _heads(
    ground: Ground, columns: Columns, far_m: XY, *, other: _Head | None = None, wide: bool = False
) -> Iterator[_Head]:
    """Caps that hold the columns through a strap towards `far_m`, each as near to them as the divisa allows."""
    start, top_m = centre_of_load_m(columns), min(column.base_m for column in columns)
    axis = axis_frame(start, far_m)
    length_m = math.dist(start, far_m) - (other.overhang_m if other else 0.0)
    tips = [actions(concurrent(columns, design=each), axis, usual_cutoff_m(columns)) for each in (False, True)]
    arm = _Arm(columns, axis, length_m, tips[0], tips[1], head_width_m(columns, axis, LEAST_WIDTH_M), other)
    sides = [*ground.divisa_rad(start, _LONGEST_OVERHANG_M), axis.angle_rad + math.pi / 2]
    sides += [axis.angle_rad + k * math.pi / 4 for k in (0, 1, 3)] if wide else []
    placed, imposed_deg = ground.placed(columns), ground.imposed(columns).angle_deg
    best, braced = math.inf, ground.braced(columns, wide=wide)
    for piles_cost, size, pattern in ground.groups(columns, arm.service, weight=1.07, fewest=1, extra=4 if wide else 2):
        if piles_cost > best and not wide:
            return
        form = ground.form(pattern, size, braced=braced)
        if placed:
            yield from _placed_head(ground, arm, form, replace(placed[0], z_m=top_m))
            continue
        angles = distinct([*sides, *(side + math.pi for side in sides)], form.turn_rad)
        angles = angles if imposed_deg is None else [math.radians(imposed_deg)]
        for angle_rad in angles[: 1 if pattern.count == 1 else None]:
            for overhang_m in _overhangs_m(ground, arm, form, angle_rad, wide):
                x, y = axis.outward([overhang_m, 0.0]).tolist()
                if head := _head(ground, arm, form, Frame(x, y, top_m, angle_rad), overhang_m):
                    best = min(best, head.cap.cost)
                    yield head


def overhang_to_m(axis: Frame, length_m: float, centre_m: XY, aside_m: float = MOST_ASIDE_M) -> float | None:
    """How far along a strap the centroid of some piles is, if the strap passes over it with a span to spare."""
    x_m, y_m = axis.inward(centre_m).tolist()
    return x_m if 0 < x_m <= length_m - _SHORTEST_SPAN_M and abs(y_m) <= aside_m else None


def _placed_head(ground: Ground, arm: _Arm, form: Form, frame: Frame) -> Iterator[_Head]:
    """On piles that an override places, if the strap passes over them."""
    aside_m = MOST_ASIDE_M if ground.imposed(arm.columns).partner else _OFF_AXIS_M
    overhang_m = overhang_to_m(arm.axis, arm.length_m, (frame.x_m, frame.y_m), aside_m)
    stands = ground.insists(arm.columns) or ground.may_stand(form.size, frame.outward(form.piles_m))
    if overhang_m and stands and (head := _head(ground, arm, form, frame, overhang_m)):
        yield head


def _head(ground: Ground, arm: _Arm, form: Form, frame: Frame, overhang_m: float) -> _Head | None:
    span_m, pile_m = arm.length_m - overhang_m, form.size.diameter_m
    service, design = (
        strap_forces(n_kn=tip[:, 0], m_knm=-tip[:, 1], overhang_m=overhang_m, span_m=span_m)
        for tip in (arm.service.wrenches, arm.design.wrenches)
    )
    cos, sin = np.abs(turned([1.0, 0.0], arm.axis.angle_rad - frame.angle_rad)).tolist()
    seat_m = math.hypot(pile_m * cos, arm.width_m * sin), math.hypot(pile_m * sin, arm.width_m * cos)
    burden = Burden(
        columns=arm.columns,
        service=_on_cap(arm, arm.service, service.divisa_kn + _STRAP_KN_M * span_m, overhang_m),
        design=_on_cap(arm, arm.design, design.divisa_kn, overhang_m),
        blocks_m=np.array([[0, 0, *seat_m]]),
        held=int(np.abs(form.to_tie @ [cos, sin]).max(initial=0) >= 0.6),
        lift_kn=arm.other.lift_kn if arm.other else 0.0,
    )
    if not (cap := footprint(ground, form, frame, burden)):
        return None
    execution_m = execution_eccentricity_m(pile_m) * bool(len(form.group.free))
    md_knm = float((np.abs(design.moment_knm) + np.abs(design.divisa_kn) * execution_m).max())
    vd_kn, lift_kn = float(np.abs(design.overhang_shear_kn).max()), float(design.relief_kn.max())
    return _Head(cap, overhang_m, md_knm, vd_kn, lift_kn, arm.width_m - 2 * BEYOND_COLUMN_M)


def _on_cap(arm: _Arm, tip: Actions, n_kn: Array, overhang_m: float) -> Actions:
    """What the strap hands to the cap under its head, in world axes: a reaction, its torsion and its shears."""
    hx_kn, hy_kn, mz_knm = tip.shears.T
    none, levered_kn = np.zeros(len(n_kn)), (hy_kn * overhang_m - mz_knm) / (arm.length_m - overhang_m)
    wrenches = np.column_stack([n_kn, none, tip.wrenches[:, 2]])
    return Actions(wrenches, np.column_stack([hx_kn, hy_kn + levered_kn, none]), tip.wind).turned(arm.axis.angle_rad)


def _overhangs_m(ground: Ground, arm: _Arm, form: Form, angle_rad: float, wide: bool) -> list[float]:
    """The least whole centimetres along the strap at which the piles may stand; in a wide search, two more."""
    piles_m = Frame(arm.axis.x_m, arm.axis.y_m, 0.0, angle_rad).outward(form.piles_m)
    along = turned([1.0, 0.0], arm.axis.angle_rad)
    longest_m = min(_LONGEST_OVERHANG_M, arm.length_m - _SHORTEST_SPAN_M)

    def standing(overhangs_m: Array) -> list[float]:
        overhangs_m = overhangs_m[(overhangs_m > 0) & (overhangs_m <= longest_m)].round(2)
        may = ground.may_stand(form.size, piles_m + overhangs_m[:, None, None] * along)
        if ground.avoidance:
            corners_m = Frame(arm.axis.x_m, arm.axis.y_m, 0.0, angle_rad).outward(form.corners_m)
            may = may * ground.avoidance.clear(corners_m + overhangs_m[:, None, None] * along)
        return [float(each) for each in overhangs_m[may > 0]]

    coarse = standing(np.arange(1, 10 * _LONGEST_OVERHANG_M + 1) / 10)
    if not coarse:
        return []
    least_m = standing(coarse[0] - np.arange(9, -1, -1) / 100)[0]
    return standing(least_m + np.array([0, 0.3, 0.7])) if wide else [least_m]
