"""Candidates with a cap straight under a column, or under several close ones (bloco associado)."""

import math
from collections.abc import Iterable
from functools import cache

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.seat import rectangles
from bim_fundacoes.layout.beam_loads import column_seat
from bim_fundacoes.layout.burden import Burden, actions
from bim_fundacoes.layout.cases import concurrent
from bim_fundacoes.layout.estimates import footprint
from bim_fundacoes.layout.ground import Ground, usual_cutoff_m
from bim_fundacoes.layout.patterns import Pattern
from bim_fundacoes.layout.plot import centre_of_load_m, distinct
from bim_fundacoes.layout.proposal import Candidate, Columns, Footprint, Form
from bim_fundacoes.layout.raked import raked_candidates
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import XY, Frame, round_up
from bim_fundacoes.model.rake_settings import rake_of

_STRETCHES = (1.0, 1.25, 1.6, 2.2)
_FEW, _MANY_MORE = 4, 24
_TURN_COST = 3.0  # of equal options, the first direction tried is preferred


def direct_candidates(
    ground: Ground, columns: Columns, *, wide: bool, anchored: bool = False, anywhere: bool = False
) -> tuple[list[Candidate], bool]:
    """The candidates, and whether the divisa ruled out any of the first few.

    A `wide` search tries more directions and more piles. With `anywhere`, the divisa and the keep-outs are ignored.
    """
    placed, imposed_deg = ground.placed(columns), ground.imposed(columns).angle_deg
    centre_m = (placed[0].x_m, placed[0].y_m) if placed else centre_of_load_m(columns)
    origin = Frame(*centre_m, min(column.base_m for column in columns))
    service, design = (
        actions(concurrent(columns, design=each), origin, usual_cutoff_m(columns)) for each in (False, True)
    )
    axis_rad = ground.axis_rad(columns)
    axes = [
        axis_rad,
        *(ground.axis_rad((column,)) for column in columns),
        *ground.divisa_rad(centre_of_load_m(columns), 2.5),
    ]
    angles = [axis + k * math.pi / 2 for axis in axes for k in range(4)]
    angles += [axis_rad + k * math.pi / 12 for k in range(24)] if wide else []
    if placed or imposed_deg is not None:
        angles = [placed[0].angle_rad if placed else math.radians(imposed_deg or 0.0)]

    @cache
    def burden(angle_rad: float) -> Burden:
        frame = Frame(origin.x_m, origin.y_m, origin.z_m, angle_rad)
        outlines = [column_seat(column, frame).outline_m for column in columns]
        blocks_m = np.concatenate([rectangles(outline)[0] for outline in outlines])
        return Burden(
            columns=columns,
            service=service,
            design=design,
            blocks_m=blocks_m,
            points_m=np.vstack(outlines),
            anchored=anchored,
        )

    if rule := rake_of(ground.settings.raked, (column.name for column in columns)):
        return [] if anchored else raked_candidates(ground, rule, origin, burden, wide=wide), False
    found: list[Candidate] = []
    hemmed, best = False, math.inf
    fewest, braced = min(len(burden(axis_rad).blocks_m), 2), ground.braced(columns, wide=wide)
    for extra in (4, 10, _MANY_MORE) if wide else (2, 6):
        if extra == _MANY_MORE and (hemmed or not any(offer.uplift_kn for offer in ground.offers(columns))):
            break
        groups = ground.groups(columns, service, weight=1.04, fewest=fewest, extra=extra, rings=wide or fewest == 1)
        for piles_cost, size, pattern in groups:
            if piles_cost > best and not wide:
                break
            for rank, angle_rad in enumerate(distinct(angles, max(pattern.turn_rad, math.pi * (len(columns) > 1)))):
                frame = Frame(origin.x_m, origin.y_m, origin.z_m, angle_rad)
                for series in _stretches(ground, pattern, size, burden(angle_rad)):
                    forms = (ground.form(pattern, size, stretch, braced=braced) for stretch in series)
                    caps, fits = _those_that_hold(ground, forms, frame, burden(angle_rad), anywhere=anywhere)
                    hemmed |= not fits and rank == 0 and len(found) < _FEW
                    for cap in caps:
                        found.append(Candidate((cap,), round(cap.cost + _TURN_COST * rank)))
                        best = min(best, cap.cost)
        if found:
            break
    return found, hemmed


def _those_that_hold(
    ground: Ground, forms: Iterable[Form], frame: Frame, burden: Burden, *, anywhere: bool
) -> tuple[list[Footprint], bool]:
    """Of ever wider forms, up to the first that need not be pulled; and False if the series ran out of room."""
    found: list[Footprint] = []
    for form in forms:
        if not (anywhere or ground.may_stand(form.size, frame.outward(form.piles_m))):
            ground.block(burden.columns, "divisa")
            return found, False
        avoiding = ground.avoidance and not anywhere
        if avoiding and not ground.avoids(burden.columns, Polygon(frame.outward(form.corners_m))):
            return found, False
        if not (ground.may_tie(burden.columns, form.to_tie, frame.angle_rad) or ground.insists(burden.columns)):
            ground.block(burden.columns, "untied")
            break
        if cap := footprint(ground, form, frame, burden):
            found.append(cap)
            if cap.least_kn.min() >= 0:
                break
    return found, True


def _stretches(ground: Ground, pattern: Pattern, size: PileSize, burden: Burden) -> list[list[XY]]:
    """Series of spacings, each tried until one holds: the least and then wider; and drawn out under long seats."""
    if pattern.count == 1 or pattern.in_metres:
        return [[(1.0, 1.0)]]
    wrenches, thrust = burden.service.wrenches, ground.piling.zone(burden.columns).surcharge_kpa
    moments = thrust or np.hypot(*wrenches[:, 1:].T).max() > 0.02 * max(wrenches[:, 0].max(), 0)
    series = [[(each, each) for each in (_STRETCHES if moments else _STRETCHES[:1])]]
    if len(burden.blocks_m) > 1:
        reach_m = pattern.points[:, 0].max() * ground.piling.spacing_m(size)
        drawn = round_up(np.abs(burden.blocks_m[:, 0]).max() / reach_m, 0.1)
        series += [[(drawn, 1.0), (drawn * 1.25, 1.0)]] if drawn > 1 else []
    return series
