"""The contact under a column, on a cap of several piles. Capacities are worked out by hand."""

import math
from dataclasses import replace

import pytest
from shapely import affinity

from bim_fundacoes import design, verify
from bim_fundacoes.elements.caps.bearing import check_bearing
from bim_fundacoes.elements.caps.one_pile import one_pile_steel
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.check import Checklist
from tests.support.buildable import bar_faults
from tests.support.cap_statics import loaded_cap, section
from tests.support.sites import column, site

FCD_KPA, FYD_KN_CM2 = 30_000 / 1.4, 50 / 1.15
SQUARE = [(-1.5, -1.5), (1.5, -1.5), (1.5, 1.5), (-1.5, 1.5)]
PLAN = [(-2, -2), (2, -2), (2, 2), (-2, 2)]


def bearing(shapes, nd_kn, *, height_m=2.0, weight_kn=0.0, plate=False):
    columns = [(shape, (nd_kn + weight_kn, 0, 0)) for shape in shapes]
    cap, checks = loaded_cap(SQUARE, columns, height_m=height_m, weight_kn=weight_kn, outline_m=PLAN), Checklist("B1")
    check_bearing(replace(cap, seats=(replace(cap.seats[0], column=""),)) if plate else cap, checks)
    return checks.checks[0]


@pytest.mark.parametrize(
    ("shapes", "height_m", "at_fcd_m2"),
    [
        ([section(0.4, 0.3)], 2.0, 3.3 * 0.12),
        ([section(0.8, 0.8)], 1.2, 2.5 * 0.64),  # the height: 0.8 + 1.2 = 2.5 × 0.8
        ([section(0.4, 0.4, 1.7)], 2.0, 1.5 * 0.16),  # a face 0.30 from its centre
        ([section(1.0, 0.2)], 2.0, 3.3 * 0.08 + 0.12),
        ([affinity.rotate(section(1.0, 0.2), 45)], 2.0, 3.3 * 0.08 + 0.12),
        ([section(3.8, 0.2)], 2.0, 1.5 * 0.08 + 0.68),  # 0.10 to spare at each end
        ([section(1.0, 0.2) | section(0.2, 1.0, 0.4, 0.4)], 2.0, 0.36),
        ([section(0.4, 0.3, -0.45), section(0.4, 0.3, 0.45)], 2.0, 2.0 * 0.12),  # a diagonal apart
    ],
)
def test_the_concrete_bears_by_the_room_that_the_load_has_to_spread(shapes, height_m, at_fcd_m2):
    assert bearing(shapes, 100.0, height_m=height_m).capacity == pytest.approx(at_fcd_m2 * FCD_KPA, rel=2e-3)


def test_the_starters_take_the_rest_as_far_as_they_fit_and_a_base_plate_has_none():
    shapes, concrete_kn = [section(0.3, 0.3)], 3.3 * 0.09 * FCD_KPA
    helped = bearing(shapes, concrete_kn + 500, weight_kn=800.0)
    assert helped.ok
    assert helped.demand == pytest.approx(concrete_kn + 500)
    assert dict(helped.values)["as_cm2"] == pytest.approx(500 / FYD_KN_CM2, abs=0.011)
    assert not bearing(shapes, concrete_kn + 0.04 * 900 * FYD_KN_CM2 + 1).ok
    assert not bearing(shapes, concrete_kn + 1, plate=True).ok


@pytest.mark.parametrize(
    ("shape", "gain"),
    [(section(0.3, 0.2), 1 / 0.3), (affinity.rotate(section(0.6, 0.15), 45), 1.0), (section(0.3, 0.3, 0.2), 2.0)],
)
def test_on_one_pile_a_turned_wall_gains_nothing_and_a_near_face_limits_the_gain(shape, gain):
    cap = loaded_cap([(0, 0)], [(shape, (900, 0, 0))], height_m=1.0, outline_m=[(x / 4, y / 4) for x, y in PLAN])
    (check,) = (each for each in one_pile_steel(cap).checks if each.code == "cap_bearing")
    assert check.capacity == pytest.approx(min(gain, 3.3) * shape.area * FCD_KPA, rel=2e-3)


def one_column(n_kn, size_m):
    return site([column("P1", 0, 0, n_kn, size_m)], piles=((0.5, 18.0, 950.0),), beams=Beams(tie_caps=False))


def test_a_wall_above_fcd_gets_the_starters_that_its_bearing_counts():
    shape = section(1.0, 0.2) | section(0.2, 1.0, 0.4, 0.4)
    whole = site([column("P1", 0, 0, 7500, shape=shape)], piles=((0.5, 18.0, 950.0),), beams=Beams(tie_caps=False))
    result = design(whole)
    upright = [bar for bar in result.caps[0].bars if bar.role == "starter" and not bar.spacing_m]
    placed_cm2 = sum(bar.count * math.pi * bar.diameter_mm**2 / 400 for bar in upright)
    assert not result.failures
    assert not list(bar_faults(result))
    assert placed_cm2 >= (1.4 * 7500 - 0.36 * FCD_KPA) / FYD_KN_CM2 > 0.15 * 1.4 * 8500 / FYD_KN_CM2


def test_a_tiny_column_on_a_big_cap_fails_and_is_told_why():
    tiny = one_column(7000, (0.3, 0.3))
    assert [check.reason.code for check in design(tiny).failures] == ["unfounded_bearing"]
    given = verify(tiny, design(one_column(7000, (0.7, 0.7))).geometry)
    assert next(check for check in given.failures if check.code == "cap_bearing").reason.code == "cap_column_too_small"
