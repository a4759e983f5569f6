import math

import numpy as np
import pytest
from scipy.spatial.distance import pdist
from shapely import Point, Polygon

from bim_fundacoes.layout.outlines import cap_corners, cap_faces
from bim_fundacoes.layout.patterns import patterns
from bim_fundacoes.model.plane import turned

# Piles, Σx² and Σy², from Alonso's table of reactions and plain geometry.
STANDARD = [
    *[(1, 0, 0), (2, 0.5, 0), (3, 0.5, 0.5), (3, 2, 0), (4, 1, 1), (4, 5, 0), (5, 2, 2), (5, 3, 1), (5, 2.5, 0.9)],
    *[(6, 4, 1.5), (7, 3, 3), (8, 4.5, 4.5), (8, 9, 3), (8, 10, 2), (9, 6, 6), (10, 9, 4.5), (11, 12, 6), (12, 15, 8)],
    *[(5, 1.809017, 1.809017), (6, 2.5, 2.5), (6, 3, 3)],  # regular polygons: n·r²/2
    *[(13, 14, 14), (14, 25, 7.5), (15, 30, 10), (16, 20, 20), (25, 50, 50)],
]


@pytest.mark.parametrize("row", STANDARD)
def test_the_standard_patterns_are_offered(row):
    assert row in {(each.count, *(each.points**2).sum(axis=0).round(6).tolist()) for each in patterns()}


def test_every_pattern_is_centred_on_its_principal_axes_at_unit_spacing():
    for each in patterns()[1:]:
        assert pdist(each.points).min() == pytest.approx(1)
        assert [*each.points.sum(axis=0), each.points.prod(axis=1).sum()] == pytest.approx([0, 0, 0], abs=1e-9)
        assert (
            np.linalg.norm(turned(each.points, each.turn_rad)[:, None] - each.points, axis=2).min(axis=1).max() < 1e-9
        )


@pytest.mark.parametrize("pile_m", [0.3, 0.5, 0.9])
def test_a_cap_keeps_its_concrete_round_every_pile(pile_m):
    for each in patterns():
        piles = each.points * 3 * pile_m
        cap = Polygon(cap_corners(*cap_faces(piles, pile_m=pile_m, clear_m=0.15)))
        assert cap.is_valid
        assert min(cap.exterior.distance(Point(pile)) for pile in piles) >= pile_m / 2 + 0.15 - 1e-6


def test_a_two_pile_cap_follows_machado():
    # ae = 44 cm: 22 + 30 cm past each axis, taken up to 52.5; the width is the pile and 15 cm a side.
    corners = cap_corners(*cap_faces(np.array([(-0.75, 0), (0.75, 0)]), pile_m=0.5, clear_m=0.15))
    assert np.ptp(corners, axis=0) == pytest.approx([2.55, 0.8])


def test_a_triangle_has_its_corners_cut():
    triangle = next(each for each in patterns() if each.count == 3 and each.turn_rad == math.tau)
    assert len(cap_corners(*cap_faces(triangle.points * 1.5, pile_m=0.5, clear_m=0.15))) == 6
