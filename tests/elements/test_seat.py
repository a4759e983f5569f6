"""The rectangles that stand for a column's section, against the geometry of areas and statics."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon

from bim_fundacoes.elements.seat import area_moments, convex_parts, long_axis_rad, rectangles
from bim_fundacoes.model.plane import as_outline, rounded_outline, turned

BAR = ((1.0, 2.0), (1.6, 2.0), (1.6, 2.2), (1.0, 2.2))
L = ((0, 0), (2, 0), (2, 0.2), (0.2, 0.2), (0.2, 1.5), (0, 1.5))
T = ((0, 0), (2, 0), (2, 0.2), (1.1, 0.2), (1.1, 1.2), (0.9, 1.2), (0.9, 0.2), (0, 0.2))
U = ((0, 0), (2.2, 0), (2.2, 2), (2, 2), (2, 0.2), (0.2, 0.2), (0.2, 2), (0, 2))


@pytest.mark.parametrize("outline", [BAR, BAR[::-1]])
def test_the_moments_of_a_rectangle_drawn_either_way(outline):
    area, centroid, second = area_moments(outline)
    assert (area, *centroid) == pytest.approx((0.12, 1.3, 2.1))
    assert second.ravel() == pytest.approx([0.2 * 0.6**3 / 12, 0, 0, 0.6 * 0.2**3 / 12], abs=1e-12)


def test_the_moments_of_a_right_triangle():
    _, _, second = area_moments(((0, 0), (3, 0), (0, 2)))
    assert second.ravel() == pytest.approx([2 * 27 / 36, -36 / 72, -36 / 72, 3 * 8 / 36])


def test_the_long_axis_is_that_of_the_longest_side():
    assert long_axis_rad(as_outline(turned(BAR, 0.7))) % math.pi == pytest.approx(0.7)


def test_a_rectangle_stands_for_itself_and_takes_the_whole_load():
    blocks, shares = rectangles(BAR)
    assert blocks == pytest.approx(np.array([(1.3, 2.1, 0.6, 0.2)]))
    assert shares[0] == pytest.approx(np.eye(3))


def test_a_circle_is_the_square_of_its_area():
    circle = as_outline([turned((0.25, 0), k * math.tau / 96) for k in range(96)])
    assert rectangles(circle)[0][0] == pytest.approx([0, 0, 0.443, 0.443], abs=1e-3)


@pytest.mark.parametrize(("outline", "walls"), [(L, 2), (T, 2), (U, 3)])
@settings(derandomize=True, deadline=None, max_examples=40)
@given(angle=st.sampled_from([0, math.pi / 2, math.pi, 0.3, 2.0]), x=st.floats(-2, 2), y=st.floats(-2, 2))
def test_every_wall_of_a_core_is_kept_wherever_it_stands_and_their_loads_add_up(outline, walls, angle, x, y):
    section = rounded_outline(turned(outline, angle) + np.array([x, y]))
    parts = [Polygon(part) for part in convex_parts(section)]
    assert len(parts) == walls
    assert sum(part.area for part in parts) == pytest.approx(Polygon(outline).area, rel=5e-3)
    assert all(part.area > 0.99 * part.convex_hull.area for part in parts)
    blocks, shares = rectangles(section)
    loads = shares @ [1000, 300, -200]
    moments = loads[:, 1:].sum(axis=0) + loads[:, 0] @ (blocks[:, :2] - Polygon(section).centroid.coords[0])
    assert (loads[:, 0].sum(), *moments) == pytest.approx((1000, 300, -200), abs=2)


def test_walls_share_a_centred_load_by_their_areas():
    blocks, shares = rectangles(U)
    assert shares[:, 0, 0] == pytest.approx(blocks[:, 2] * blocks[:, 3] / 1.16, rel=1e-3)
