"""One lot round the two columns of the small project, and ways of drawing it."""

import math

import ezdxf
import pytest
from shapely import Polygon

from tests.support.project import PROJECT, problems_of, site_of

CORNERS = [(-5.0, -5.0), (15.0, -5.0), (13.0, 6.0), (-5.0, 5.0)]
AREA_M2 = 200.0  # by the shoelace formula
SIDES = list(zip(CORNERS, [*CORNERS[1:], CORNERS[0]], strict=True))
NO_LOT = PROJECT.split("[lot]")[0]


def surveyed(point, east_m=333_100.0, north_m=7_394_200.0, turn_deg=30.0):
    """A point of the model on a map, where the model's x axis runs `turn_deg` anticlockwise from east."""
    cos, sin = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
    return east_m + point[0] * cos - point[1] * sin, north_m + point[0] * sin + point[1] * cos


def draw(folder, *steps, units=6, version="R2010", **saving):
    """Writes lot.dxf; each step draws on its model space."""
    document = ezdxf.new(version, units=units)
    for step in steps:
        step(document.modelspace())
    document.saveas(folder / "lot.dxf", **saving)
    return folder / "lot.dxf"


def outline(points=CORNERS, layer="DIVISA", *, close=True, scale=1.0):
    scaled = [(x * scale, y * scale) for x, y in points]
    return lambda space: space.add_lwpolyline(scaled, close=close, dxfattribs={"layer": layer})


def lines(pairs=SIDES, layer="DIVISA"):
    return lambda space: [space.add_line(*pair, dxfattribs={"layer": layer}) for pair in pairs]


def box(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def lot_site(folder, keys='file = "lot.dxf"', **files):
    return site_of(folder, project=f"{NO_LOT}[lot]\n{keys}\n", **files)


def lot_problems(folder, keys='file = "lot.dxf"', **files):
    return problems_of(folder, project=f"{NO_LOT}[lot]\n{keys}\n", **files)


def assert_is_the_lot(points_m, within_m=1e-6):
    assert len(points_m) == len(CORNERS)
    assert Polygon(points_m).hausdorff_distance(Polygon(CORNERS)) == pytest.approx(0, abs=within_m)
