"""The rules that the footings of a site must meet in plan and in level."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from shapely import MultiLineString, Polygon, STRtree

from bim_fundacoes.elements.footings.ground import Subsoil
from bim_fundacoes.methods.footing.size import LEAST_SIDE_M
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.footing_settings import Footings
from bim_fundacoes.model.geometry import CapPlan, FootingPlan, Geometry
from bim_fundacoes.model.lot import neighbours_line
from bim_fundacoes.model.messages import message
from bim_fundacoes.model.plane import XY

_AT_DIVISA_M = 1.0  # a footing this near to the property line is on it (project rule)
_CODE_DEPTH_M = 1.5  # NBR 6122:2022, 7.7.2
_PROJECT = "project rule"


def size_of(plan: FootingPlan | CapPlan) -> XY:
    """Its sides along its own x and y."""
    lx_m, ly_m = np.ptp(plan.frame.inward(plan.outline_m), axis=0).round(4).tolist()
    return lx_m, ly_m


def least_depth_m(rules: Footings, outline: Polygon, neighbours: MultiLineString | None) -> tuple[float, str]:
    """How deep a base must lie, and who says so. `neighbours` is the part of the divisa that faces no street."""
    if neighbours is None or round(neighbours.distance(outline), 3) >= _AT_DIVISA_M:
        return rules.depth_m, _PROJECT
    depth_m = max(rules.depth_m, rules.divisa_depth_m)
    return depth_m, "NBR 6122:2022, 7.7.2" if depth_m >= _CODE_DEPTH_M else _PROJECT


def level_steps(
    outlines: Sequence[Polygon], bottoms_m: Sequence[float], angle_deg: float
) -> list[tuple[int, int, float]]:
    """Each footing that lies higher than one near it, that one, and the gap between them. NBR 6122:2022, 7.7.4."""
    if len(outlines) < 2:
        return []
    reach_m = (max(bottoms_m) - min(bottoms_m)) * math.tan(math.radians(angle_deg)) + 1.0
    pairs = sorted(STRtree(outlines).query(outlines, "dwithin", reach_m).T.tolist())
    return [(i, j, round(outlines[i].distance(outlines[j]), 4)) for i, j in pairs if bottoms_m[i] > bottoms_m[j] + 1e-4]


def footing_checks(subsoil: Subsoil, geometry: Geometry) -> list[Check]:
    """Size, depth, overlap and level of each footing, and the height of each stub."""
    site, rules, footings = subsoil.site, subsoil.rules, geometry.footings
    neighbours, columns = neighbours_line(site.sides), {column.name: column for column in site.columns}
    carried = {head.cap: head.columns for beam in geometry.beams for head in beam.heads}
    outlines = [Polygon(each.outline_m) for each in footings]
    tree, lists = STRtree(outlines), [Checklist(each.name) for each in footings]
    for k, (plan, checks) in enumerate(zip(footings, lists, strict=True)):
        sides = (LEAST_SIDE_M, min(size_of(plan)))
        checks.add("footing_side", sides, "m", "NBR 6122:2022, 7.7.1", f"{LEAST_SIDE_M} m ≤ B")
        surface_m = subsoil.surface_m(subsoil.zone([columns[x] for x in plan.columns or carried[plan.name]]))
        least_m, clause = least_depth_m(rules, outlines[k], neighbours)
        sides = (least_m, surface_m - plan.bottom_m)
        checks.add("footing_depth", sides, "m", clause, "Df,min ≤ zt − zb", ground_m=surface_m, zb_m=plan.bottom_m)
        others = sorted(j for j in tree.query(outlines[k], "intersects") if j != k)
        shared_m2 = round(sum((outlines[k] & outlines[j]).area for j in others), 4)
        checks.add("footing_overlap", (shared_m2, 0.0), "m²", _PROJECT, "A ≤ 0")
    _check_levels(lists, footings, outlines, rules.level_angle_deg)
    return [*(check for each in lists for check in each.checks), *_stub_checks(geometry, rules)]


def _check_levels(
    lists: Sequence[Checklist], footings: Sequence[FootingPlan], outlines: Sequence[Polygon], angle_deg: float
) -> None:
    """The higher footing of a pair takes the check, against its worst neighbour."""
    slope, bottoms_m = math.tan(math.radians(angle_deg)), [each.bottom_m for each in footings]
    steps = level_steps(outlines, bottoms_m, angle_deg)
    steps.sort(key=lambda step: round((bottoms_m[step[0]] - bottoms_m[step[1]]) * slope - step[2], 4))
    for high, (low, gap_m) in {i: (j, gap_m) for i, j, gap_m in steps}.items():
        step_m, formula = round(bottoms_m[high] - bottoms_m[low], 4), "Δz·tan(α) ≤ a"
        values = {"step_m": step_m, "alpha_deg": angle_deg}
        lists[high].add("footing_levels", (step_m * slope, gap_m), "m", "NBR 6122:2022, 7.7.4", formula, "", **values)
        lists[high].checks[-1] = replace(lists[high].checks[-1], subject=footings[low].name)


def _stub_checks(geometry: Geometry, rules: Footings) -> Iterator[Check]:
    for stub in geometry.collars:
        checks = Checklist(stub.name)
        checks.add("stub_height", (stub.height_m, rules.max_stub_m), "m", _PROJECT, "h ≤ hmax")
        yield from (each if each.ok else replace(each, reason=message("stub_too_tall")) for each in checks.checks)
