"""Why a site takes no footings whatever their layout. Each estimate errs in favour of the site."""

from collections import defaultdict

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.footings.ground import Patch, Subsoil
from bim_fundacoes.layout.cases import BACKFILL_KN_M3
from bim_fundacoes.layout.footings.loads import backfill_level_m
from bim_fundacoes.methods.footing.settlement import centre_factor, mean_factor
from bim_fundacoes.methods.footing.size import LEAST_SIDE_M
from bim_fundacoes.methods.footing.stress import LARGEST_N, general_kpa
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.model.site import Column

_SIDES, _LEVELS = 12, 4
_SPARE = 0.95  # for the sizes and shapes between those tried


def refusal(subsoil: Subsoil) -> Message | None:
    """None if a search is worth making."""
    why = _crowding(subsoil) or _sinking_alone(subsoil)
    return why or (_sinking(subsoil) if subsoil.rules.neighbours == "required" else None)


def _calm_kn(column: Column) -> float:
    return max([0.0, *(load.n_kn for load in column.loads if load.wind is None)])


def _crowding(subsoil: Subsoil) -> Message | None:
    """The whole lot, at the best stress and under the least backfill, does not carry the columns."""
    site, rules = subsoil.site, subsoil.rules
    if not site.lot_m:
        return None
    best_kpa, lot_m2 = rules.allowable_kpa or general_kpa(LARGEST_N), Polygon(site.lot_m).area
    fills_m = (backfill_level_m(site, (x,)) - subsoil.surface_m(subsoil.zone([x])) for x in site.columns)
    fill_kpa = BACKFILL_KN_M3 * max(min(fills_m, default=0.0) + rules.depth_m, 0.0)
    kpa = sum(map(_calm_kn, site.columns)) / lot_m2
    if kpa + fill_kpa <= best_kpa:
        return None
    return message("unfooted_crowding", lot_m2=lot_m2, kpa=kpa, fill_kpa=fill_kpa, allowable_kpa=best_kpa)


def _sinking_alone(subsoil: Subsoil) -> Message | None:
    """The heaviest column of some zone settles past the limit on a square of any size, under its backfill."""
    site, rules, limit_mm = subsoil.site, subsoil.rules, subsoil.layering.rules.max_total_mm
    for zone, column in {subsoil.zone([x]): x for x in sorted(site.columns, key=_calm_kn)}.items():
        floor_m, fill_m = subsoil.surface_m(zone) - rules.depth_m, backfill_level_m(site, (column,))
        least_mm = min(
            subsoil.worst_mm(
                zone,
                level_m,
                (side_m, side_m),
                _calm_kn(column) + BACKFILL_KN_M3 * max(fill_m - level_m, 0.0) * side_m**2,
            )
            for level_m in {min(floor_m, column.base_m - x) for x in np.linspace(0, rules.max_height_m, _LEVELS)}
            for side_m in np.linspace(LEAST_SIDE_M, rules.max_side_m, _SIDES).tolist()
        )
        if _SPARE * least_mm > limit_mm:
            figures = {"mm": least_mm, "side_m": rules.max_side_m, "limit_mm": limit_mm}
            return message("unfooted_sinking_alone", column=column.name, **figures)
    return None


def _sinking(subsoil: Subsoil) -> Message | None:
    """The ground settles past the limit under the building as a whole.

    Each load is spread on the largest footing allowed, overlaps ignored, as low as the thickest lies (project rule).
    """
    rules, limit_mm, patches = subsoil.rules, subsoil.layering.rules.max_total_mm, []
    columns, under = subsoil.site.columns, defaultdict(list)
    for k, column in enumerate(columns):
        zone = subsoil.zone([column])
        level_m = min(subsoil.surface_m(zone) - rules.depth_m, column.base_m - rules.max_height_m)
        patches.append(
            Patch(Frame(column.x_m, column.y_m, level_m, 0.0), (rules.max_side_m,) * 2, _calm_kn(column), zone)
        )
        for log in subsoil.settling_logs(zone):
            under[log].append(k)
    found = [
        (round(float(mm) * mean_factor(1) / float(centre_factor(1)), 1), columns[k].name)
        for log, own in under.items()
        for k, mm in zip(own, subsoil.caused_mm(patches, own, log).sum(axis=0), strict=True)
    ]
    mm, name = max(found, default=(0.0, ""))
    if mm <= limit_mm:
        return None
    return message("unfooted_sinking", column=name, mm=mm, side_m=rules.max_side_m, limit_mm=limit_mm)
