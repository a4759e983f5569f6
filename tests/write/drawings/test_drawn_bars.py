"""One bar, pulled out and in place."""

import math

import numpy as np
import pytest

from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.plane import Frame
from bim_fundacoes.write.drawings.in_place import BarPen, X, Y, Z, copies_of
from bim_fundacoes.write.drawings.pulled_out import call_out, families, pulled_out
from bim_fundacoes.write.drawings.sketch import Path, Text
from bim_fundacoes.write.drawings.view import View

FOUR = (Frame(),) * 4


def u_bar(mark="N1", base_m=1.72, leg_m=0.25, places=FOUR):
    """ø16 on a pin of 5ø, with these outside measures."""
    base, leg = base_m - 0.016, leg_m - 0.008
    return Bar(mark, "tie", 16.0, ((0, 0, leg), (0, 0, 0), (base, 0, 0), (base, 0, leg)), 0.048, places)


def texts(view):
    return sorted(item.content for item, _ in view.items() if isinstance(item, Text))


def test_legs_are_outside_measures_and_the_cut_length_allows_for_the_bends():
    # Each bend takes off D + 2ø - π(D + ø)/4 = 3.66 cm: 25 + 172 + 25 - 7.32 = 214.7, rounded up.
    assert call_out(u_bar()) == "4 N1 ø16 C=215"
    assert texts(pulled_out([u_bar()])) == ["(principal, sobre as estacas)", "172", "25", "25", "4 N1 ø16 C=215"]


def test_bars_that_differ_only_in_width_share_a_picture_and_list_their_lengths():
    bars = [u_bar("N1", 1.0), u_bar("N2", 1.5), u_bar("N3", 1.72), u_bar("N4", 1.72, leg_m=0.3)]
    assert families(bars) == [bars[:3], bars[3:]]
    assert {"VAR", "4 N1 ø16 C=143 (VAR=100)", "4 N3 ø16 C=215 (VAR=172)"} <= set(texts(pulled_out(bars[:3])))


def test_a_bend_that_is_not_square_shows_its_angle():
    bar = Bar("N1", "skin", 8.0, ((0, 0, 0), (1, 0, 0), (1.5, math.sqrt(0.75), 0)), 0.016, (Frame(),))
    assert "120°" in texts(pulled_out([bar]))


def test_the_two_legs_of_a_lap_are_drawn_apart():
    corners = ((0.2, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 0), (0.8, 0, 0))
    view = pulled_out([Bar("N1", "hoop", 8.0, corners, 0.016, (Frame(),))])
    [line] = [item.points for item, _ in view.items() if isinstance(item, Path)]
    assert line[0, 1] - line[-1, 1] > 1


def test_a_section_cuts_a_skew_bar_where_it_crosses_and_shows_the_nearest_bar_along_it():
    skew = u_bar(places=(Frame(0.0, -0.5, -0.6, math.radians(30)),))
    along = u_bar("N2", places=(Frame(0.0, 0.1, -0.4), Frame(0.0, 0.9, -0.2)))
    seen = {mark.bar.mark: mark for mark in BarPen(View(25), (X, Z)).section(copies_of([skew, along]), 0.0)}
    np.testing.assert_allclose(seen["N1"].points_mm, [(40 * 0.5 * math.sqrt(3), -24)], atol=1e-3)
    assert seen["N2"].points_mm[:, 1].min() == pytest.approx(-16)


def test_an_upright_bar_seen_from_above_is_one_line_between_its_legs():
    [copies] = copies_of([u_bar(places=(Frame(1.0, 2.0, -0.6, math.pi / 2),))])
    [line] = BarPen(View(25), (X, Y)).project(copies)
    np.testing.assert_allclose(
        sorted(line.tolist(), key=lambda point: point[1]), [(40, 80), (40, 80 + 40 * 1.704)], atol=1e-3
    )
