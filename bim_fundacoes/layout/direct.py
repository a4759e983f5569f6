"""Candidates with a cap straight under a column, or under several close ones (bloco associado)."""

import math
from collections.abc import Iterable
from functools import cache

import numpy as np

from bim_fundacoes.elements.seat import rectangles
from bim_fundacoes.layout.beam_loads import column_seat
from bim_fundacoes.layout.cases import concurrent
from bim_fundacoes.layout.estimates import Burden, footprint
from bim_fundacoes.layout.ground import USUAL_DEPTH_M, Ground, centre_of_load_m, distinct
from bim_fundacoes.layout.patterns import Pattern
from bim_fundacoes.layout.proposal import Candidate, Columns, Footprint, Form
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.plane import XY, Frame, round_up

_STRETCHES = (1.0, 1.25, 1.6, 2.2)
_FEW = 4
_TURN_COST = 3.0  # of equal options, the first direction tried is preferred


def direct_candidates(ground: Ground, columns: Columns, *, wide: bool) -> tuple[list[Candidate], bool]:
    """The candidates, and whether the divisa ruled out any of the first few.

    A `wide` search tries more directions and more piles.
    """
    origin = Frame(*centre_of_load_m(columns), min(column.base_m for column in columns))
    service, design = (
        concurrent(columns, design=each).about(origin, origin.z_m - USUAL_DEPTH_M) for each in (False, True)
    )
    axis_rad = ground.axis_rad(columns)
    axes = [
        axis_rad,
        *(ground.axis_rad((column,)) for column in columns),
        *ground.divisa_rad(centre_of_load_m(columns), 2.5),
    ]
    angles = [axis + k * math.pi / 2 for axis in axes for k in range(4)]
    angles += [axis_rad + k * math.pi / 12 for k in range(24)] if wide else []

    @cache
    def burden(angle_rad: float) -> Burden:
        frame = Frame(origin.x_m, origin.y_m, origin.z_m, angle_rad)
        outlines = [column_seat(column, frame).outline_m for column in columns]
        blocks_m = np.concatenate([rectangles(outline)[0] for outline in outlines])
        return Burden(columns=columns, service=service, design=design, blocks_m=blocks_m, points_m=np.vstack(outlines))

    found: list[Candidate] = []
    hemmed, best = False, math.inf
    load_kn, fewest = 1.04 * float(service[:, 0].max()), min(len(burden(axis_rad).blocks_m), 2)
    for extra in (4, 10) if wide else (2, 6):
        for piles_cost, size, pattern in ground.groups(columns, load_kn, fewest=fewest, extra=extra):
            if piles_cost > best and not wide:
                break
            for rank, angle_rad in enumerate(distinct(angles, max(pattern.turn_rad, math.pi * (len(columns) > 1)))):
                frame = Frame(origin.x_m, origin.y_m, origin.z_m, angle_rad)
                for series in _stretches(ground, pattern, size, burden(angle_rad)):
                    forms = (ground.form(pattern, size, stretch) for stretch in series)
                    cap, fits = _first_that_holds(ground, forms, frame, burden(angle_rad))
                    hemmed |= not fits and rank == 0 and len(found) < _FEW
                    if cap:
                        found.append(Candidate((cap,), round(cap.cost + _TURN_COST * rank)))
                        best = min(best, cap.cost)
        if found:
            break
    return found, hemmed


def _first_that_holds(
    ground: Ground, forms: Iterable[Form], frame: Frame, burden: Burden
) -> tuple[Footprint | None, bool]:
    """Of ever wider forms; and False if the divisa stopped the series."""
    for form in forms:
        if not ground.may_stand(form.size, frame.outward(form.piles_m)):
            ground.block(burden.columns, "divisa")
            return None, False
        if cap := footprint(ground, form, frame, burden):
            return cap, True
    return None, True


def _stretches(ground: Ground, pattern: Pattern, size: PileSize, burden: Burden) -> list[list[XY]]:
    """Series of spacings, each tried until one holds: the least and then wider; and drawn out under long seats."""
    if pattern.count == 1:
        return [[(1.0, 1.0)]]
    moments = np.hypot(*burden.service[:, 1:].T).max() > 0.02 * burden.service[:, 0].max()
    series = [[(each, each) for each in (_STRETCHES if moments else _STRETCHES[:1])]]
    if len(burden.blocks_m) > 1:
        reach_m = pattern.points[:, 0].max() * ground.piling.spacing_m(size)
        drawn = round_up(np.abs(burden.blocks_m[:, 0]).max() / reach_m, 0.1)
        series += [[(drawn, 1.0), (drawn * 1.25, 1.0)]] if drawn > 1 else []
    return series
