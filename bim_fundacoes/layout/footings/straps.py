"""Footings at the property line (sapatas de divisa): each slides inwards along its strap until it is inside the lot."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely

from bim_fundacoes.elements.beams.loaded import LEAST_WIDTH_M
from bim_fundacoes.layout.cases import Cases
from bim_fundacoes.layout.estimates import strap_section
from bim_fundacoes.layout.footings.field import Field, Trial
from bim_fundacoes.layout.footings.loads import FootingLoads, Span, under_head
from bim_fundacoes.layout.footings.proposal import Offer, Pad, rectangle
from bim_fundacoes.layout.outlines import BEYOND_COLUMN_M, beam_shape, head_width_m
from bim_fundacoes.layout.plot import centre_of_load_m, distinct
from bim_fundacoes.layout.proposal import Columns, Strap
from bim_fundacoes.methods.footing.regions import base_corners_m
from bim_fundacoes.methods.footing.size import buildable_side_m
from bim_fundacoes.methods.loads.beam_statics import strap_forces
from bim_fundacoes.model.plane import XY, Frame, axis_frame, turned
from bim_fundacoes.model.site import Column

_LONGEST_OVERHANG_M, _SHORTEST_SPAN_M = 4.0, 1.3
_RATIOS = (2.5, 1.95, 1.4, 1.0)  # of the side across the strap to that along it
_STRAP_SHARE, _STRAP_KN_M = (
    0.03,
    3.0,
)  # of the load, and per metre: the strap's weight on the footing, until it is sized
_PAIRED = 3  # heads tried at each end of a strap that has two
_USUAL_DEPTH = 0.45  # of the footing's side along the strap: the depth of a strap, until it is sized


@dataclass(frozen=True, eq=False)
class _Arm:
    """A strap's line from its columns to the far support. `lift_kn` is the relief from a head there, if any."""

    columns: Columns
    axis: Frame
    far_m: float
    width_m: float
    lift_kn: float = 0.0


@dataclass(frozen=True, eq=False)
class _Head:
    """A footing under one end of a strap, with the design forces there and the relief in service."""

    pad: Pad
    overhang_m: float
    md_knm: float
    vd_kn: float
    lift_kn: float
    width_m: float


def strap_offers(
    field: Field, columns: Columns, partner: Column, most_mm: float, *, onto: Pad | None = None, wide: bool
) -> list[Offer]:
    """Straps to the centre of `partner`, or of the footing `onto` that is under it."""
    ends = centre_of_load_m(columns), onto.centre_m if onto else (partner.x_m, partner.y_m)
    found = (_offer(field, [head], ends, partner, onto) for head in _heads(field, columns, ends[1], most_mm, wide=wide))
    return [each for each in found if each]


def double_offers(field: Field, first: Columns, second: Columns, most_mm: XY) -> list[Offer]:
    """One strap with a head at each end, between columns on opposite divisas."""
    ends = centre_of_load_m(first), centre_of_load_m(second)
    sides = ((first, ends[1], most_mm[0]), (second, ends[0], most_mm[1]))
    trials = [_heads(field, *side) for side in sides]
    if not all(trials):
        return []
    others = [max(heads[:_PAIRED], key=lambda head: head.overhang_m) for heads in trials[::-1]]
    nearer, farther = (_heads(field, *side, other=other)[:_PAIRED] for side, other in zip(sides, others, strict=True))
    pairs = ([a, b] for a in nearer for b in farther if _holds(a, b) and _holds(b, a))
    return [offer for heads in pairs if (offer := _offer(field, heads, ends))]


def _holds(head: _Head, other: _Head) -> bool:
    """Whether it is clear of the head at the other end, and heavy enough for that one's relief."""
    held_kn = sum(head.pad.lift_kn((column.x_m, column.y_m)) for column in head.pad.columns)
    return other.lift_kn <= held_kn and head.pad.shape.disjoint(other.pad.shape)


def _offer(
    field: Field, heads: Sequence[_Head], ends_m: tuple[XY, XY], partner: Column | None = None, onto: Pad | None = None
) -> Offer | None:
    length_m = round(math.dist(*ends_m), 4)
    section = strap_section(
        field.settings,
        md_knm=max(head.md_knm for head in heads),
        vd_kn=max(head.vd_kn for head in heads),
        head_m=min(head.width_m for head in heads) - 2 * BEYOND_COLUMN_M,
        length_m=length_m,
        span_m=length_m - sum(head.overhang_m for head in heads),
    )
    if section is None:
        field.block(heads[0].pad.columns, "strap")
        return None
    width_m, height_m, cost = section
    under = [(head.pad.columns, rectangle(head.pad.frame, head.pad.size_m)) for head in heads]
    strap = Strap(
        start_m=ends_m[0],
        end_m=ends_m[1],
        width_m=width_m,
        height_m=height_m,
        shape=beam_shape(*ends_m, width_m, under, field.lot),
        partner=partner,
        onto=onto,
        lift_kn=heads[0].lift_kn,
    )
    if not field.avoids(heads[0].pad.columns, strap.shape):
        return None
    return Offer(tuple(head.pad for head in heads), round(cost + sum(head.pad.cost for head in heads)), strap)


def _heads(
    field: Field, columns: Columns, far_m: XY, most_mm: float, *, other: _Head | None = None, wide: bool = False
) -> list[_Head]:
    """The least footing of each shape, square to the divisa, that holds the columns through a strap to `far_m`."""
    start = centre_of_load_m(columns)
    axis = axis_frame(start, far_m, min(column.base_m for column in columns))
    length_m = round(math.dist(start, far_m) - (other.overhang_m if other else 0.0), 5)
    arm = _Arm(columns, axis, length_m, head_width_m(columns, axis, LEAST_WIDTH_M), other.lift_kn if other else 0.0)
    angles = distinct([*field.divisa_rad(start, _LONGEST_OVERHANG_M), *[axis.angle_rad] * wide], math.pi / 2)
    pads: dict[object, Pad] = {}
    for side_rad in angles:
        # Of the four ways to name its axes, x is the nearest to the strap; on the diagonal, always the same one.
        skew_rad = (axis.angle_rad - side_rad + math.pi / 4 - 1e-4) % (math.pi / 2) - math.pi / 4 + 1e-4
        for ratio in _ratios(round(skew_rad, 6), field.rules.max_side_ratio):
            if pad := field.least_pad(columns, partial(_trial, field, arm, skew_rad, ratio), most_mm):
                pads.setdefault((side_rad, pad.size_m), pad)
    return sorted((_head(field, arm, pad) for pad in pads.values()), key=lambda head: head.pad.cost)


def _ratios(skew_rad: float, largest: float) -> list[float]:
    """A skew strap also gets the footing that has it for a diagonal, which fills a corner."""
    diagonal = abs(math.tan(skew_rad))
    ratios = [*_RATIOS, largest, *([diagonal, 1 / _RATIOS[2]] if diagonal * largest >= 1 else [])]
    return list(dict.fromkeys(min(max(each, 1 / largest), largest) for each in ratios))


def _trial(field: Field, arm: _Arm, skew_rad: float, ratio: float, area_m2: float) -> Trial | str:
    along_m = buildable_side_m(math.sqrt(area_m2 / ratio))
    across_m = buildable_side_m(max(area_m2 / along_m, along_m / field.rules.max_side_ratio, arm.width_m))
    size_m, angle_rad = (along_m, across_m), arm.axis.angle_rad - skew_rad
    if (overhang_m := _overhang_m(field, arm, size_m, angle_rad)) is None:
        return "divisa"
    x_m, y_m = arm.axis.outward([overhang_m, 0.0]).tolist()
    square_on = abs(math.tan(skew_rad)) * along_m < arm.width_m / 2
    return Trial(
        frame=Frame(x_m, y_m, 0.0, angle_rad),
        size_m=size_m,
        least_m=(along_m, buildable_side_m(max(along_m / field.rules.max_side_ratio, arm.width_m))),
        seat_m=(along_m if square_on else arm.width_m, arm.width_m),
        level_top=True,
        least_height_m=round(_USUAL_DEPTH * along_m, 1),
        loads=partial(_loads, field, arm),
    )


def _loads(field: Field, arm: _Arm, cases: Cases, frame: Frame, weights_kn: XY) -> FootingLoads:
    loads = under_head(cases, frame, weights_kn, axis=arm.axis, far_m=arm.far_m)
    per_m_kn = _STRAP_KN_M + 0.6 * field.settings.beams.wall_kn_m
    strap_kn = _STRAP_SHARE * max(float(loads.base[:, 0, 0].max()), 0.0) + per_m_kn * arm.far_m
    return replace(loads, spans=[Span(0, np.array([-arm.lift_kn, 0, 0]), np.array([strap_kn, 0, 0]))])


def _overhang_m(field: Field, arm: _Arm, size_m: XY, angle_rad: float) -> float | None:
    """The least distance along the strap, in steps of 5 mm, at which the footing is in the lot and in no keep-out."""
    corners = Frame(arm.axis.x_m, arm.axis.y_m, 0.0, angle_rad).outward(base_corners_m(size_m))
    along, longest_m = turned([1.0, 0.0], arm.axis.angle_rad), min(_LONGEST_OVERHANG_M, arm.far_m - _SHORTEST_SPAN_M)
    overhang_m = 0.0
    for steps_m in (np.arange(1, 10 * _LONGEST_OVERHANG_M + 1) / 10, np.arange(-19, 1) / 200):
        tried_m = (overhang_m + steps_m).round(3)
        points = corners + tried_m[:, None, None] * along
        inside = tried_m <= longest_m
        if field.room:
            inside &= shapely.contains_xy(field.room, points[..., 0], points[..., 1]).all(axis=1)
        if field.avoidance:
            inside &= field.avoidance.clear(points)
        if not inside.any():
            return None
        overhang_m = float(tried_m[inside.argmax()])
    return overhang_m


def _head(field: Field, arm: _Arm, pad: Pad) -> _Head:
    overhang_m = round(float(arm.axis.inward(pad.centre_m)[0]), 5)
    service, design = (
        strap_forces(n_kn=tip[:, 0], m_knm=-tip[:, 1], overhang_m=overhang_m, span_m=arm.far_m - overhang_m)
        for tip in (cases.about(arm.axis, pad.frame.z_m) for cases in field.cases(arm.columns))
    )
    md_knm, vd_kn = (round(float(np.abs(each).max()), 2) for each in (design.moment_knm, design.overhang_shear_kn))
    return _Head(pad, overhang_m, md_knm, vd_kn, round(float(service.relief_kn.max()), 2), arm.width_m)
