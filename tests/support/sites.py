"""Sites built in memory, on the engineer's own piles: small ones by hand, and awkward ones from a seed."""

import math
import random
from dataclasses import replace

import shapely
from shapely import Point, Polygon, affinity, box

from bim_fundacoes.model.guid import stable_guid
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.model.pile_size import GivenPile
from bim_fundacoes.model.plane import Frame, as_outline, turned
from bim_fundacoes.model.settings import Concrete, Settings
from bim_fundacoes.model.site import Column, Load, Site
from bim_fundacoes.model.soil_settings import Soil

PILES = ((0.4, 15.0, 600.0), (0.5, 18.0, 950.0), (0.6, 20.0, 1300.0))


def column(name, x, y, n_kn, size=(0.4, 0.4), *, angle=0.0, base_m=0.0, shape=None, loads=None):
    shape = shape or box(-size[0] / 2, -size[1] / 2, size[0] / 2, size[1] / 2)
    shape = affinity.rotate(affinity.translate(shape, -shape.centroid.x, -shape.centroid.y), angle, origin=(0, 0))
    loads = tuple(loads or [Load("G+Q", n_kn)])
    factored = tuple(
        Load(f"1.4({x.case})", *(1.4 * v for v in (x.n_kn, x.mx_knm, x.my_knm, x.hx_kn, x.hy_kn)), 1.4) for x in loads
    )
    return Column(name, stable_guid(name), x, y, base_m, as_outline(affinity.translate(shape, x, y)), loads, factored)


def site(columns, lot=None, *, piles=PILES, divisa_m=0.6, spacing=2.5, **tables):
    given = tuple(GivenPile(type="cfa", diameter_m=d, length_m=length, allowable_kn=kn) for d, length, kn in piles)
    rules = Piles(given=given, min_divisa_m=divisa_m, spacing_factor=spacing)
    lot = lot and as_outline(lot if isinstance(lot, Polygon) else box(*lot))
    return Site("Obra", tuple(columns), (), min(c.base_m for c in columns), lot, Settings(piles=rules, **tables))


def moved(original, frame: Frame):
    """The same site, shifted and turned, with its loads."""

    def load(x):
        (mx, my), (hx, hy) = turned([(x.mx_knm, x.my_knm), (x.hx_kn, x.hy_kn)], frame.angle_rad).tolist()
        return replace(x, mx_knm=mx, my_knm=my, hx_kn=hx, hy_kn=hy)

    def carried(c):
        x, y, z = frame.outward([c.x_m, c.y_m, c.base_m]).tolist()
        loads = {"loads": tuple(map(load, c.loads)), "design_loads": tuple(map(load, c.design_loads))}
        return replace(c, x_m=x, y_m=y, base_m=z, outline_m=as_outline(frame.outward(c.outline_m)), **loads)

    return replace(
        original,
        columns=tuple(map(carried, original.columns)),
        ground_level_m=original.ground_level_m + frame.z_m,
        lot_m=original.lot_m and as_outline(frame.outward(original.lot_m)),
        lot_sides=tuple(replace(x, points_m=as_outline(frame.outward(x.points_m))) for x in original.lot_sides),
        keep_outs=tuple(replace(x, points_m=as_outline(frame.outward(x.points_m))) for x in original.keep_outs),
    )


def _section(rng, n_kn, inner):
    area = max(0.06, n_kn / rng.uniform(6000, 11000))
    kind = rng.choice(["box", "box", "box", "round", "wall", "ell"] if inner else ["box"])
    if kind == "round":
        return Point(0, 0).buffer(math.sqrt(area / math.pi), 6)
    if kind == "ell":
        leg = max(0.6, round(area / 0.4 + 0.1, 1))
        return box(0, 0, leg, 0.2) | box(0, 0, 0.2, leg)
    width = 0.2 if kind == "wall" or area < 0.16 else 0.3 if area < 0.33 else 0.45
    return box(0, 0, max(0.3, round(area / width, 2), 1.6 * (kind == "wall")), width)


def awkward_site(seed):
    """A lot that is not square, with columns of several shapes on its sides, close pairs, wind and steps in level."""
    rng = random.Random(seed)
    nx, ny = rng.randint(2, 4), rng.randint(3, 4)
    dx, dy, lean = rng.uniform(4.5, 7), rng.uniform(3.5, 6), rng.uniform(-0.15, 0.15)
    width, depth = dx * (nx - 1), dy * (ny - 1)
    back = rng.choice([0.0, 3.0])
    lot = Polygon([(0, -4), (width, -4), (width + lean * (depth + back + 4), depth + back), (0, depth + back)])
    per_m2, wind, step = rng.uniform(20, 110), rng.choice([0.0, 0.03, 0.12]), rng.choice([0.0, 0.0, 0.4])
    columns = []
    for j in range(ny):
        for i in range(nx):
            inner = 0 < i < nx - 1 and j < ny - 1
            n_kn = per_m2 * dx * dy * rng.uniform(0.7, 1.2) * (1 if inner else 0.5)
            y = dy * j + rng.uniform(-0.6, 0.6) * (j < ny - 1)
            x = (width + lean * (y + 4)) * i / (nx - 1) + rng.uniform(-0.8, 0.8) * inner
            for twin in range(1 + (rng.random() < 0.15 and j < ny - 1)):
                angle = (
                    rng.choice([0, 90, rng.uniform(0, 180)]) if inner else 90 - math.degrees(math.atan(lean)) * bool(i)
                )
                shape = affinity.rotate(_section(rng, n_kn, inner and not twin), angle)
                shape = affinity.translate(shape, x - shape.centroid.x, y - shape.centroid.y)
                while twin and shape.distance(Polygon(columns[-1].outline_m)) < 0.03:
                    shape = affinity.translate(shape, 0, -rng.choice([0.05, 0.6]))
                while not lot.contains(shape):
                    out = shapely.get_coordinates((shape - lot).centroid)[0]
                    up = shape.bounds[3] > depth + back
                    shape = affinity.translate(
                        shape, 0 if up else 0.002 * (1 if out[0] < width / 2 else -1), -0.002 * up
                    )
                m = wind * n_kn
                loads = [
                    Load("G+Q", n_kn),
                    Load("WX", 1.05 * n_kn, 0, m, m / 4),
                    Load("WY", 0.8 * n_kn, -m, 0, 0, m / 4),
                ]
                at = shape.centroid
                name = f"P{len(columns) + 1}"
                columns.append(column(name, at.x, at.y, n_kn, shape=shape, base_m=step * (j > 1), loads=loads))
    starters = {"starter_bar_mm": 20.0} if wind > 0.1 else {}  # thinner ones do not fit in its small columns
    concrete = Concrete(fck_mpa=rng.choice([25.0, 30.0, 40.0]), cover_m=rng.choice([0.03, 0.04, 0.05]), **starters)
    return site(
        columns, lot, divisa_m=rng.choice([0.4, 0.6, 0.9, 1.2]), spacing=rng.choice([2.5, 3.0]), concrete=concrete
    )


def logged(columns, *boreholes, soil=None, piles=None, **tables):
    """A site with no lot, whose piles come from its logs. `soil` and `piles` are keys of those tables."""
    settings = Settings(soil=Soil(**soil or {}), piles=Piles(**piles or {}), **tables)
    return Site("Obra", tuple(columns), boreholes, 0.0, None, settings)
