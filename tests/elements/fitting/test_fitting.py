"""The fitting step and the general bar test judge the same cages, drawn by hand in a 2.0 x 1.0 x 0.8 m block."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.fitting.body import Body
from bim_fundacoes.elements.fitting.fit import fitted
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.elements.starters import add_starters
from bim_fundacoes.model.bar import Bar
from bim_fundacoes.model.design import Cap, Footing, Quantities
from bim_fundacoes.model.geometry import PilePlan
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.settings import Concrete
from tests.support.buildable import element_faults

BLOCK = as_outline(shapely.box(-1, -0.5, 1, 0.5))
BODY = Body(BLOCK, 0.8, 0.04)
ACROSS = math.pi / 2
FACTS = {"name": "B1", "guid": "", "columns": (), "x_m": 0, "y_m": 0, "angle_rad": 0, "outline_m": BLOCK, "top_m": 0}
FACTS |= {"height_m": 0.8, "fck_mpa": 30, "cover_m": 0.04, "quantities": Quantities(concrete_m3=1.6)}


def straight(mark, x=-0.4, y=0.0, z=-0.7, angle=0.0, *, length=0.8, role="bottom", spacing=None):
    """A bar of 20 mm."""
    return Bar(mark, role, 20.0, ((0, 0, 0), (length, 0, 0)), 0.09, (Frame(x, y, z, angle),), spacing)


def faults(bars, piles=()):
    return list(element_faults(Cap(**FACTS, bars=tuple(bars), method="blevot"), piles=piles))


@pytest.mark.parametrize(
    ("other", "code", "words"),
    [
        (straight("N2", y=0.043), None, None),  # 1.2 x 19 mm clear
        (straight("N2", y=0.040), "bars_meet", "20 mm apart"),
        (straight("N2", y=0.020), "bars_meet", "0 mm apart"),  # a bundle is no lap
        (straight("N2", z=-0.660), None, None),
        (straight("N2", z=-0.664), "bars_meet", "16 mm apart"),
        (straight("N2", x=0.0, z=-0.68), None, None),  # a lap
        (straight("N2", 0.0, -0.4, -0.680, ACROSS), None, None),
        (straight("N2", 0.0, -0.4, -0.683, ACROSS), "bars_meet", "pass through each other"),
        (straight("N2", y=0.450), None, None),
        (straight("N2", y=0.453), "bar_lacks_cover", "cover in plan"),
        (straight("N2", y=0.2, z=-0.753), "bar_lacks_cover", "cover below"),
        (straight("N2", z=-0.047), "bar_lacks_cover", "cover on top"),
        (straight("N2", y=0.2, length=12.01), "bar_cannot_be_made", "12.01 m long"),
        (
            Bar("N2", "top", 20.0, ((0, 0, -0.05), (0, 0, 0), (0.5, 0, 0)), 0.09, (Frame(z_m=-0.1),)),
            "bar_cannot_be_made",
            "bends do not fit",
        ),
    ],
)
def test_both_judges_agree_on_each_side_of_every_limit(other, code, words):
    bars = (straight("N1"), other)
    (check,) = fitted("B1", bars, BODY, Concrete()).checks
    assert (check.ok, check.reason and check.reason.code) == (code is None, code)
    assert words in faults(bars)[0] if words else not faults(bars)


def test_the_bar_test_sees_a_small_pin():
    bar = Bar("N1", "top", 20.0, ((0, 0, -0.3), (0, 0, 0), (0.5, 0, 0)), 0.06, (Frame(z_m=-0.1),))
    assert faults([bar]) == ["B1 N1 (top): bent round too small a pin"]


@pytest.mark.parametrize(
    ("z_m", "end_m", "leg_m", "words"),
    [
        (-0.74, 0.95, 0.3, None),
        (-0.746, 0.95, 0.3, "below the pile heads"),
        (-0.74, 0.7, 0.3, "does not anchor past its pile"),
        (-0.74, 0.95, 0.0, "neither hook nor lap"),
    ],
)
def test_the_bar_test_wants_ties_over_the_heads_and_hooked_beyond_them(z_m, end_m, leg_m, words):
    sizes = {"type": "cfa", "diameter_m": 0.4, "cutoff_m": -0.75, "length_m": 10}
    piles = [PilePlan(name="E", guid="", cap="B1", x_m=x_m, y_m=0, **sizes) for x_m in (-0.6, 0.6)]
    bars = BarList(30)
    bars.run("tie", 20.0, Frame(z_m=z_m), (-end_m, end_m), (leg_m, leg_m))
    found = faults(bars.bars(), piles)
    assert words in found[0] if words else not found


@pytest.mark.parametrize(("z_m", "ok"), [(-0.36, True), (-0.35, False)])
def test_cover_under_a_slope_is_measured_square_to_it(z_m, ok):
    """At x = 0.8 the 1:2 slope is 0.30 m down; 50 mm square to it is 56 mm on the vertical."""
    plateau = as_outline(shapely.box(-0.2, -0.2, 0.2, 0.2))
    bars = (straight("N1", x=0.0, z=z_m),)
    footing = Footing(**FACTS, bars=bars, plateau_m=plateau, edge_height_m=0.4)
    assert fitted("S1", bars, Body(BLOCK, 0.8, 0.04, 0.4, plateau), Concrete()).checks[0].ok == ok
    assert (not list(element_faults(footing))) == ok


def test_a_spaced_bar_slides_just_clear_and_a_counted_one_stays():
    counted, spaced = straight("N1"), straight("N2", y=0.01, role="mesh", spacing=0.2)
    result = fitted("B1", (counted, spaced), BODY, Concrete())
    assert result.checks[0].ok
    assert result.bars[0] == counted
    assert 0.0415 <= result.bars[1].places[0].y_m <= 0.046


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.floats(0.14, 0.5), st.floats(0.2, 0.9), st.floats(0, math.pi), st.floats(0.05, 0.12), st.floats(0, 0.1))
def test_starters_thread_a_band_of_top_bars_and_lose_no_steel(width_m, length_m, angle_rad, pitch_m, offset_m):
    section = shapely.box(-length_m / 2, -width_m / 2, length_m / 2, width_m / 2)
    section = shapely.affinity.rotate(section, angle_rad * (length_m < 0.6), use_radians=True)
    bars = BarList(30)
    for y_m in np.arange(-0.4, 0.3, pitch_m) + offset_m:
        bars.run("top", 20.0, Frame(0, y_m, -0.05), (-0.95, 0.95))
    for x_m in np.arange(-0.9, 0.9, 0.15):
        bars.run("mesh", 10.0, Frame(x_m, 0, -0.065, ACROSS), (-0.45, 0.45), spacing_m=0.15)
    core = shapely.box(-0.96, -0.46, 0.96, 0.46)
    add_starters(bars, Seat(as_outline(section), "P1"), nd_kn=1500, depth_m=0.72, core=core, concrete=Concrete())
    result = fitted("B1", bars.bars(), BODY, Concrete())
    assert result.checks[0].ok
    assert faults(result.bars) == []
    for before, after in zip(bars.bars(), result.bars, strict=True):
        assert after.points_m == before.points_m
        assert after.count == before.count if after.diameter_mm > 8 else after.count >= 2
        if after.diameter_mm == 16:
            assert all(section.buffer(-0.028).contains(shapely.Point(p.x_m, p.y_m)) for p in after.places)
