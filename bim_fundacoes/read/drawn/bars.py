"""The bars of a model, from the centre lines of their swept disks, by the elements that they pass through."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, get_args

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
import shapely
from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.bar import Role
from bim_fundacoes.model.drawn import DrawnBars, Steel
from bim_fundacoes.model.geometry import BeamPlan, CapPlan, CollarPlan, FootingPlan, Geometry, PilePlan
from bim_fundacoes.model.guid import OUR_SET
from bim_fundacoes.model.plane import Array
from bim_fundacoes.read.drawn.items import Items
from bim_fundacoes.read.drawn.solids import tilt_of
from bim_fundacoes.read.ifc.soundness import Soundness

_STEP_RAD = math.radians(15)
_NEAR_M = 0.1
_OWN_BAR, _OWN_BAR_M = (
    0.6,
    5.0,
)  # of an element's longest side, and at most: a shorter bar in it may be another element's


def read_steel(model: ifcopenshell.file, items: Items, geometry: Geometry, highest_m: float) -> dict[str, Steel]:
    """Of each element that has bars of its own."""
    bars, whole, lines = [], True, _Lines(items)
    for element in model.by_type("IfcReinforcingElement"):
        if own := list(lines.bars(element)):
            bars += own
        elif not items.is_above(element, highest_m):
            whole = False
    if not bars:
        return {}
    low, high = (np.array([f(each.lines_m, axis=(0, 1)) for each in bars]) for f in (np.min, np.max))
    tree, found = shapely.STRtree(shapely.box(*low[:, :2].T, *high[:, :2].T)), {}
    for pile in geometry.piles:
        near = tree.query(shapely.LineString([(pile.x_m, pile.y_m), pile.toe_m]).envelope.buffer(pile.diameter_m))
        found[pile.name] = _in_pile(pile, [bars[k] for k in sorted(near) if low[k, 2] < pile.cutoff_m + _NEAR_M])
    for plan in (*geometry.carriers, *geometry.collars):
        near = tree.query(shapely.Polygon(plan.outline_m))
        level = [bars[k] for k in sorted(near) if low[k, 2] < plan.top_m + 2 and high[k, 2] > plan.bottom_m]
        found[plan.name] = _in_block(plan, level)
    return {name: Steel(own, whole) for name, own in found.items() if own}


def _in_pile(pile: PilePlan, near: list[DrawnBars]) -> tuple[DrawnBars, ...]:
    tilt, own = tilt_of(pile.rake_rad, pile.azimuth_rad), []
    for each in near:
        lines_m = pile.frame.inward(each.lines_m) @ tilt
        inside = (np.linalg.norm(lines_m[..., :2], axis=2) < pile.diameter_m / 2 + _NEAR_M).any(axis=1)
        own += [replace(each, lines_m=lines_m[inside])] if inside.any() else []
    return tuple(own) if any(each.lines_m[..., 2].min() < -2 * _NEAR_M for each in own) else ()


def _in_block(plan: CapPlan | FootingPlan | BeamPlan | CollarPlan, near: list[DrawnBars]) -> tuple[DrawnBars, ...]:
    """All that are near it, if the middle of one long bar lies within it."""
    shape = shapely.Polygon(plan.outline_m).buffer(_NEAR_M)
    longest_m = np.ptp(plan.frame.inward(plan.outline_m), axis=0).max()
    for each in near:
        x_m, y_m, z_m = np.moveaxis(each.lines_m, -1, 0)
        level = ((z_m > plan.bottom_m - _NEAR_M) & (z_m < plan.top_m + _NEAR_M)).all(axis=1)
        long = np.hypot(np.ptp(x_m, axis=1), np.ptp(y_m, axis=1)) > min(_OWN_BAR * longest_m, _OWN_BAR_M)
        if (level & long & shapely.contains_xy(shape, x_m.mean(axis=1), y_m.mean(axis=1))).any():
            return tuple(near)
    return ()


class _Lines:
    """Reads each curve once."""

    def __init__(self, items: Items) -> None:
        self._items, self._sound = items, Soundness()
        self._curves: dict[int, Array | None] = {}

    def bars(self, element: Entity) -> Iterator[DrawnBars]:
        """None at all if any of its solids is not a swept disk that can be read."""
        copies: dict[int, tuple[Entity, list[Array]]] = {}
        for item, matrix in self._items.of(element):
            copies.setdefault(item.id(), (item, []))[1].append(matrix)
        for number, (item, _) in copies.items():
            if number not in self._curves:
                swept = item.is_a("IfcSweptDiskSolid") and self._sound.holds(item)
                self._curves[number] = self._curve(item.Directrix) if swept else None
        curves = [curve for number in copies if (curve := self._curves[number]) is not None]
        role = ifcopenshell.util.element.get_pset(element, OUR_SET, "Role")
        for curve, (item, own) in zip(curves, copies.values(), strict=True) if len(curves) == len(copies) else ():
            matrices = np.array(own)
            lines_m = curve @ matrices[:, :3, :3].transpose(0, 2, 1) + matrices[:, None, :3, 3]
            diameter_mm = 2000 * item.Radius * abs(np.linalg.det(matrices[:, :3, :3])).min() ** (1 / 3)
            yield DrawnBars(round(float(diameter_mm), 1), lines_m, str(role) if role in get_args(Role) else "")

    def _curve(self, curve: Entity) -> Array | None:
        if curve.is_a("IfcPolyline"):
            points = np.array([each.Coordinates for each in curve.Points])
        elif curve.is_a("IfcIndexedPolyCurve"):
            points = np.array(curve.Points.CoordList)
            pieces = [(each.is_a("IfcArcIndex"), points[np.array(each[0]) - 1]) for each in curve.Segments or ()]
            points = np.concatenate([_arc(own) if bent else own for bent, own in pieces]) if pieces else points
        else:
            try:
                shape: Any = ifcopenshell.geom.create_shape(_curve_settings(), curve)
            except RuntimeError:
                return None
            edges = np.reshape(shape.edges, (-1, 2))
            if not len(edges):
                return None
            points = np.reshape(shape.verts, (-1, 3))[edges.ravel()] / self._items.unit_m
        distinct: Array = points[np.r_[True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 0]]
        return distinct if len(distinct) > 1 and distinct.shape[1] == 3 else None


def _curve_settings() -> ifcopenshell.geom.settings:
    settings = ifcopenshell.geom.settings()
    settings.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
    return settings


def _arc(points: Array) -> Array:
    """Chords along the arc through three points."""
    start, (a, b) = points[0], points[1:] - points[0]
    normal = np.cross(a, b)
    if (size := normal @ normal) < 1e-12 * (a @ a) * (b @ b) or not size:
        return points
    centre = np.cross(a @ a * b - b @ b * a, normal) / (2 * size)
    x, y = -centre, np.cross(normal, -centre) / math.sqrt(size)
    turn_rad = math.atan2((b - centre) @ y, (b - centre) @ x) % math.tau
    angles = np.linspace(0, turn_rad, math.ceil(turn_rad / _STEP_RAD - 1e-3) + 1)[1:-1, None]
    return np.vstack([start, start + centre + x * np.cos(angles) + y * np.sin(angles), points[2]])
