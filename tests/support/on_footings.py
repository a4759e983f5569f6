"""Sites on spread footings, and an audit of their designs by shapely and plain statics."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from shapely import Polygon, box

from bim_fundacoes.model.footing_settings import Footings, Foundation
from bim_fundacoes.model.geometry import FootingPlan
from bim_fundacoes.model.plane import as_outline
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Site
from bim_fundacoes.model.soil_settings import Soil
from tests.support.ground import borehole

SAND, CLAY = borehole([20] * 25, "areia"), borehole([20] * 25, "argila")


def footed(columns, *boreholes, lot=None, soil=None, kinds=("footings",), tables=None, **footings):
    """With the ground at level 0. `footings` and `soil` are keys of those tables."""
    tables = {"foundation": Foundation(kinds=kinds), "footings": Footings(**footings), **(tables or {})}
    settings = Settings(soil=Soil(**soil or {}), **tables)
    return Site("Obra", tuple(columns), boreholes, 0.0, lot and as_outline(box(*lot)), settings)


def on_ground(site, log):
    """A site that was read, on footings and on this log alone."""
    settings = site.settings.model_copy(update={"foundation": Foundation(kinds=("footings",))})
    return replace(site, boreholes=(log,), settings=settings)


def block(name, columns, x_m, y_m, size_m, top_m=0.0, height_m=1.5):
    """A footing with a level top, square to the axes."""
    outline = as_outline(box(x_m - size_m[0] / 2, y_m - size_m[1] / 2, x_m + size_m[0] / 2, y_m + size_m[1] / 2))
    shape = {"outline_m": outline, "plateau_m": outline, "height_m": height_m, "edge_height_m": height_m}
    return FootingPlan(name=name, guid=name, columns=columns, x_m=x_m, y_m=y_m, angle_rad=0.0, top_m=top_m, **shape)


def check_of(design, code, element="S1"):
    (found,) = (each for each in design.checks if (each.code, each.element) == (code, element))
    return found


def audit(design):
    """Inside the lot, apart, under every column; in equilibrium, and within the allowable stress, in every case."""
    site = design.site
    shapes = {each.name: Polygon(each.outline_m) for each in (*design.footings, *design.beams)}
    assert not site.lot_m or all(Polygon(site.lot_m).buffer(1e-3).covers(shape) for shape in shapes.values())
    assert all(shapes[a.name].distance(shapes[b.name]) > 0.04 for a, b in combinations(design.footings, 2))
    for beam in design.beams:
        met = {each.name for each in design.footings if (shapes[each.name] & shapes[beam.name]).area > 1e-3}
        assert met == set(beam.supports)
    stubs = {stub.column: stub for stub in design.collars}
    for column in site.columns:
        (carrier,) = (each for each in (*design.footings, *design.beams) if column.name in each.columns)
        assert shapes[carrier.name].buffer(0.005).covers(Polygon(column.outline_m))
        assert carrier.top_m + getattr(stubs.get(column.name), "height_m", 0) == pytest.approx(column.base_m)
    for case in range(len(site.columns[0].loads)):
        _audit_case(design, case)


def _wrench(column, case, about, level_m):
    load, lever_m = column.loads[case], column.base_m - level_m
    moment = np.array([load.my_knm + load.hx_kn * lever_m, -load.mx_knm + load.hy_kn * lever_m])
    return np.array([load.n_kn, *(moment + load.n_kn * (np.array([column.x_m, column.y_m]) - about))])


def _audit_case(design, case):
    """Straps are levers. Each footing takes its weight with the backfill, and only half of any relief."""
    columns, footings = {x.name: x for x in design.site.columns}, {x.name: x for x in design.footings}
    centres = {name: np.array(Polygon(each.outline_m).centroid.coords[0]) for name, each in footings.items()}
    borne = {
        name: sum((_wrench(columns[x], case, centres[name], each.bottom_m) for x in each.columns), np.zeros(3))
        for name, each in footings.items()
    }
    unsure = {name: np.zeros(3) for name in footings}
    for beam in design.beams:
        for head in beam.heads:
            (other,) = set(beam.supports) - {head.cap}
            end = centres[other] if len(beam.heads) == 2 else np.array(beam.end_m)
            span = end - centres[head.cap]
            tip = sum(_wrench(columns[x], case, centres[head.cap], footings[head.cap].bottom_m) for x in head.columns)
            relief_kn = -tip[1:] @ span / (span @ span)
            borne[head.cap] += tip + relief_kn * np.array([1, *span])
            lifted = relief_kn * np.array([1, *(end - centres[other])])
            borne[other] -= lifted
            unsure[other] += lifted / 2
    origin, levels_m = centres[design.footings[0].name], {}
    for each in design.footings:
        levels_m |= dict.fromkeys(each.columns, each.bottom_m)
    for head in (head for beam in design.beams for head in beam.heads):
        levels_m |= dict.fromkeys(head.columns, footings[head.cap].bottom_m)
    reactions = sum(each + each[0] * np.append(0, centres[name] - origin) for name, each in borne.items())
    assert reactions == pytest.approx(sum(_wrench(columns[x], case, origin, z) for x, z in levels_m.items()), abs=0.01)
    for name, footing in footings.items():
        n_kn, *moment = borne[name] + unsure[name]
        sides = np.diff(footing.outline_m[:3], axis=0)
        area_m2, concrete_m3 = Polygon(footing.outline_m).area, footing.quantities.concrete_m3
        weight_kn = 25 * concrete_m3 + 18 * (area_m2 * -footing.bottom_m - concrete_m3)
        edge_kpa = (n_kn + weight_kn + sum(6 * abs(side @ moment) / (side @ side) for side in sides)) / area_m2
        assert edge_kpa <= footing.contact.max_pressure_kpa + 0.01 <= footing.contact.allowable_kpa + 0.02, name
