"""The rules that a geometry must meet as a whole: spacing, the divisa, and how its parts sit on one another."""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.optimize import lsq_linear
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.layout.keep_outs import keep_out_checks
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.geometry import BeamPlan, Geometry
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.site import LOT_TOLERANCE_M, Site

UNDER_BEAM_M = 0.10  # a cap goes this much deeper than its beams, so that their bars pass over its ties
_TOUCH_M = 0.002
_PROJECT = "project rule"


def site_checks(piling: Piling, geometry: Geometry) -> list[Check]:
    """Every rule, for every element that it concerns."""
    site = piling.site
    lists = [*_piles(piling, geometry), *_caps(site, geometry), *_beams(site, geometry), *_columns(site, geometry)]
    lists += _collars(site, geometry)
    if site.lot_m is not None:
        lot = Polygon(site.lot_m)
        for element in (*geometry.carriers, *geometry.collars):
            lists.append(Checklist(element.name))
            beyond_m = _beyond_m(Polygon(element.outline_m), lot)
            lists[-1].add("inside_lot", (beyond_m, 0.0), "m", _PROJECT, "e ≤ 0")
    return [*(check for each in lists for check in each.checks), *keep_out_checks(site.keep_outs, geometry)]


def crossings(geometry: Geometry) -> list[Message]:
    """Beams that run through a cap they do not rest on, or through one another away from a common cap."""
    elements = geometry.carriers
    if not geometry.beams:
        return []
    shapes = shapely.buffer([Polygon(each.outline_m) for each in elements], -_TOUCH_M)
    found = []
    for i, j in sorted(STRtree(shapes).query(shapes, "intersects").T.tolist()):
        first, beam = elements[i], elements[j]
        if i < j and isinstance(beam, BeamPlan):
            rests = first.supports if isinstance(first, BeamPlan) else (first.name,)
            if not set(rests) & set(beam.supports):
                found.append(message("beam_crosses", beam.name, other=first.name))
    return found


def _beyond_m(shape: Polygon, host: BaseGeometry) -> float:
    """How far a shape reaches outside another; at least the width of the part outside."""
    if host.covers(shape):
        return 0.0
    outside = shape - host
    if outside.area < 1e-9:
        return 0.0
    return max(
        float(shapely.distance(host, shapely.points(shapely.get_coordinates(outside))).max()),
        outside.area / outside.length,
    )


def _piles(piling: Piling, geometry: Geometry) -> Iterator[Checklist]:
    """Two piles, of one cap or of two, keep the larger of their spacings, along their whole length."""
    piles, site = geometry.piles, piling.site
    if not piles:
        return
    points = shapely.points([(pile.x_m, pile.y_m) for pile in piles])
    sizes = [piling.size_of(pile) for pile in piles]
    spacings_m = np.array([piling.spacing_m(size) for size in sizes])
    raked = np.array([bool(pile.rake_rad) for pile in piles])
    axes_m = np.array([[(x.x_m, x.y_m, x.cutoff_m), (*x.toe_m, x.tip_m)] for x in piles])
    lines = np.where(raked, np.asarray(shapely.linestrings(axes_m[..., :2])), points)
    tree, reach_m = STRtree(lines), 2 * float(spacings_m.max())
    caps = {cap.name: cap for cap in geometry.caps}
    lot = None if site.lot_m is None else Polygon(site.lot_m)
    for k, pile in enumerate(piles):
        checks = Checklist(pile.name)
        near = np.sort(tree.query(lines[k], "dwithin", reach_m))
        if len(near := near[near != k]):
            needed = np.maximum(spacings_m[near], spacings_m[k])
            gaps = shapely.distance(points[near], points[k])
            for j in np.flatnonzero(raked[near] | raked[k]).tolist():
                gaps[j] = min(gaps[j], _gap_m(axes_m[k], axes_m[near[j]]))
            worst = (needed - gaps).round(4).argmax()
            d_m = max(pile.diameter_m, piles[near[worst]].diameter_m)
            sides, formula = (needed[worst], gaps[worst]), "k·D ≤ s"
            checks.add("pile_spacing", sides, "m", "practice", formula, k=round(needed[worst] / d_m, 3), d_m=d_m)
        if lot is not None:
            checks.add(
                "pile_divisa", _divisa_m(site, lot, points[k], piling.divisa_m(sizes[k])), "m", "the rig", "a,min ≤ a"
            )
            if pile.rake_rad:
                sides = (pile.diameter_m / 2, lot.exterior.distance(lines[k]) * lot.covers(lines[k]))
                values = {"pile_m": pile.diameter_m, "toe_x_m": pile.toe_m[0], "toe_y_m": pile.toe_m[1]}
                checks.add("pile_toe_inside", sides, "m", _PROJECT, "D/2 ≤ a", "", **values)
        embedment_m = site.settings.caps.embedment_m
        miss_m = abs(pile.cutoff_m - caps[pile.cap].bottom_m - embedment_m)
        values = {"za_m": pile.cutoff_m, "zb_m": caps[pile.cap].bottom_m, "embedment_m": embedment_m}
        checks.add("pile_embedment", (miss_m, 0.0), "m", "NBR 6122:2019, 8.5.5", "|za − zb − e| ≤ 0", "", **values)
        yield checks


def _divisa_m(site: Site, lot: Polygon, axis: shapely.Point, usual_m: float) -> tuple[float, float]:
    """The least and the real distance to the side that leaves a pile least to spare; negative outside the lot."""
    inside = lot.covers(axis)
    if inside and site.lot_sides:
        each_m = [(side.divisa_m(usual_m), side.line.distance(axis)) for side in site.lot_sides]
        return min(each_m, key=lambda pair: round(pair[1] - pair[0], 4))
    return usual_m, lot.exterior.distance(axis) * (1 if inside else -1)


def _gap_m(first_m: Array, second_m: Array) -> float:
    """The least distance between two axes in space, each given by its ends."""
    along = np.column_stack([first_m[1] - first_m[0], second_m[0] - second_m[1]])
    return float(np.linalg.norm(lsq_linear(along, second_m[0] - first_m[0], bounds=(0, 1), method="bvls").fun))


def _caps(site: Site, geometry: Geometry) -> Iterator[Checklist]:
    shapes = [Polygon(cap.outline_m) for cap in geometry.caps]
    tree = STRtree(shapes)
    for k, cap in enumerate(geometry.caps):
        checks = Checklist(cap.name)
        shared_m2 = sum((shapes[k] & shapes[j]).area for j in sorted(tree.query(shapes[k], "intersects")) if j != k)
        checks.add("cap_overlap", (round(shared_m2, 4), 0.0), "m²", _PROJECT, "A ≤ 0")
        yield checks


def _beams(site: Site, geometry: Geometry) -> Iterator[Checklist]:
    caps = {each.name: each for each in geometry.carriers}
    for beam in geometry.beams:
        checks, supports = Checklist(beam.name), [caps[name] for name in beam.supports]
        under_m = max(cap.bottom_m for cap in supports)
        sides = (UNDER_BEAM_M, beam.bottom_m - under_m)
        checks.add("beam_in_cap", sides, "m", _PROJECT, "Δz,min ≤ zv − zb", zv_m=beam.bottom_m, zb_m=under_m)
        above_m = max(0.0, *(beam.top_m - cap.top_m for cap in supports))
        headed = {head.cap for head in beam.heads}
        axis = shapely.LineString([beam.start_m, beam.end_m])
        ends = shapely.points([beam.start_m, beam.end_m])
        short_m = max(
            Polygon(cap.outline_m).distance(axis if cap.name in headed else end)
            for cap, end in zip(supports, ends, strict=True)
        )
        sides = (max(short_m, above_m), 0.0)
        checks.add("beam_on_caps", sides, "m", _PROJECT, "max(eh, ev) ≤ 0", eh_m=short_m, ev_m=above_m)
        yield checks


def _collars(site: Site, geometry: Geometry) -> Iterator[Checklist]:
    supports = {element.name: element for element in geometry.carriers}
    standing = {x.name: x.outline_m for x in site.columns} | {x.column: x.outline_m for x in geometry.collars}
    for collar in geometry.collars:
        checks, support = Checklist(collar.name), supports[collar.support]
        others = [Polygon(standing[name]) for name in support.columns if name != collar.column]
        room = Polygon(support.outline_m) - shapely.union_all(others)
        sides = (_beyond_m(Polygon(collar.outline_m), room), LOT_TOLERANCE_M)
        checks.add("collar_seated", sides, "m", _PROJECT, "e ≤ e,max")
        yield checks


def _columns(site: Site, geometry: Geometry) -> Iterator[Checklist]:
    carriers = {name: element for element in geometry.carriers for name in element.columns}
    tops_m = {collar.column: collar.top_m for collar in geometry.collars}
    for column in site.columns:
        checks, carrier = Checklist(column.name), carriers.get(column.name)
        checks.add("column_founded", (1, carrier is not None), "", _PROJECT, "1 ≤ n")
        if carrier:
            beyond_m = _beyond_m(Polygon(column.outline_m), Polygon(carrier.outline_m))
            checks.add("column_seated", (beyond_m, LOT_TOLERANCE_M), "m", _PROJECT, "e ≤ e,max")
            top_m = tops_m.get(column.name, carrier.top_m)
            step_m = column.base_m - top_m
            sides = (abs(step_m), site.settings.beams.max_level_step_m if step_m >= 0 else 0.0)
            checks.add("column_level", sides, "m", _PROJECT, "|zp − zt| ≤ Δz,max", zp_m=column.base_m, zt_m=top_m)
        yield checks
