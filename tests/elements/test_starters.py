"""Starters of 16 mm in C30, whose anchorage and lap are 33.4 φ = 0.534 m."""

import numpy as np
import pytest
import shapely
from shapely import LineString, MultiPoint, Point, Polygon

from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.elements.shapes import BarList
from bim_fundacoes.elements.starters import add_starters, check_pulled_starters, check_starters, least_column_steel_cm2
from bim_fundacoes.model.check import Checklist
from bim_fundacoes.model.plane import as_outline
from bim_fundacoes.model.settings import Concrete
from tests.support.redo import redo_problems

COLUMN = shapely.box(-0.1, -0.3, 0.1, 0.3)
CORE = Polygon([(0, 0), (2.2, 0), (2.2, 2), (2, 2), (2, 0.2), (0.2, 0.2), (0.2, 2), (0, 2)])
WIDE_CAP = shapely.box(-5, -5, 5, 5)


def starters(section, nd_kn=1000.0, step_m=0.0, core=WIDE_CAP):
    """The centre lines of the L bars, from toe to top, and those of the links."""
    bars = BarList(30)
    add_starters(
        bars, Seat(as_outline(section), "P1", step_m), nd_kn=nd_kn, depth_m=0.7, core=core, concrete=Concrete()
    )
    paths = [(bar.diameter_mm, place.outward(bar.centre_line_m())) for bar in bars.bars() for place in bar.places]
    return [path for mm, path in paths if mm == 16], [path for mm, path in paths if mm < 16]


@pytest.mark.parametrize(("nd_kn", "as_cm2"), [(0, 4.8), (1390, 4.8), (2000, 6.9)])
def test_a_column_has_at_least_04_per_cent_of_steel_or_enough_for_15_per_cent_of_its_load(nd_kn, as_cm2):
    assert least_column_steel_cm2(area_m2=0.12, nd_kn=nd_kn) == pytest.approx(as_cm2)


@pytest.mark.parametrize(("depth_m", "ok"), [(0.533, False), (0.534, True)])
def test_the_foot_of_a_starter_earns_no_shorter_anchorage(depth_m, ok):
    checks = Checklist("B1")
    check_starters(checks, Concrete(), depth_m)
    assert [(check.code, check.ok) for check in checks.checks] == [("starter_anchorage", ok)]


@pytest.mark.parametrize("step_m", [0, 0.35])
def test_starters_stand_on_the_bottom_steel_and_lap_above_the_base_of_the_column(step_m):
    bars, links = starters(COLUMN, step_m=step_m)
    assert len(bars) == 6  # the corners, and one in each long side
    for path in bars:
        assert path[0, 2] == pytest.approx(-0.7 + 0.008)
        assert 0.534 <= path[-1, 2] - step_m < 0.59
    levels = sorted(path[0, 2] for path in links)
    assert np.diff(levels).max() <= 12 * 0.016
    assert -0.7 < levels[0] < levels[-1] < step_m


@pytest.mark.parametrize(
    ("section", "nd_kn"),
    [(COLUMN, 1000), (COLUMN, 6000), (shapely.box(0, 0, 3, 0.2), 9000), (Point(0, 0).buffer(0.25), 2000), (CORE, 6000)],
)
def test_any_section_gets_its_least_steel_inside_its_cover_and_its_links(section, nd_kn):
    bars, links = starters(section, nd_kn)
    tops = MultiPoint([path[-1, :2] for path in bars])
    assert len(bars) * 2.011 >= max(40 * section.area, 0.15 * nd_kn / 43.48)
    assert section.buffer(-0.045 - 0.0063 - 0.007).contains(tops)
    assert tops.buffer(0.22).contains(section.buffer(-0.06).exterior)
    rings = [LineString(path[:, :2]) for path in links]
    assert all(section.buffer(-0.045).contains(ring) for ring in rings)
    assert all(shapely.distance(top, rings).min() < 0.015 for top in tops.geoms)


def test_on_the_divisa_the_feet_turn_inwards():
    core = shapely.box(-0.06, -0.31, 1.0, 0.31)
    bars, _ = starters(COLUMN, core=core)
    assert all(core.contains(LineString(path[:, :2])) for path in bars)
    assert all(np.hypot(*(path[0] - path[-1])[:2]) + 0.008 >= 0.184 for path in bars)


@pytest.mark.parametrize("sides", [16, 32, 64])
def test_a_round_column_gets_six_bars_however_finely_it_is_drawn(sides):
    bars, _ = starters(Point(0, 0).buffer(0.2, sides // 4))
    assert len(bars) == 6  # NBR 6118, 18.4.2.2; 0.4 % of the section asks only three


def test_the_two_rows_of_a_14_cm_column_keep_their_gap():
    bars, _ = starters(shapely.box(0, 0, 0.3, 0.14))
    assert np.ptp([path[-1, 1] for path in bars]) - 0.016 >= 1.2 * 0.019


@pytest.mark.parametrize(("bar_mm", "td_kn", "ok"), [(10, 540, True), (10, 550, False), (20, 1090, True)])
def test_pulled_starters_must_have_room_to_lap(bar_mm, td_kn, ok):
    """Bars of 10 mm lap at 43 mm on four sides of 0.177 m: 16 of them, or 546 kN. Eight of 20 mm hold 1,093 kN."""
    checks, seat = Checklist("B1"), Seat(as_outline(shapely.box(0, 0, 0.29, 0.29)), "P1", pull=(td_kn, "W"))
    check_pulled_starters(checks, [seat], Concrete(starter_bar_mm=bar_mm))
    assert [(check.ok, check.reason is None) for check in checks.checks] == [(ok, ok)]
    assert redo_problems(checks.checks) == []
