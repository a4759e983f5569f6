"""Collars through `design` and `verify`, against hand calculations."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from shapely import Point, Polygon, affinity, box

from bim_fundacoes import design, verify
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.cap_settings import Caps
from bim_fundacoes.model.collar_settings import Collars
from bim_fundacoes.model.messages import InputError
from bim_fundacoes.model.plane import Frame, as_outline
from bim_fundacoes.model.settings import Concrete, Prices
from bim_fundacoes.model.site import Load
from tests.support.buildable import bar_faults, element_faults
from tests.support.ground import codes
from tests.support.redo import redo_problems
from tests.support.sites import column, moved, site

FCD_MPA, FYD_MPA = 20 / 1.4, 500 / 1.15


def crushing(*others, n_kn=660.0, size=(0.3, 0.2), shape=None, loads=None, lot=None, **tables):
    """Nd/Ap = 15.4 MPa, and two piles allow 1.4·0.9·fcd·sin²55° = 12.1."""
    tables = {"beams": Beams(tie_caps=bool(others)), "caps": Caps(layouts=("1", "2")), **tables}
    columns = [column("P1", 0, 0, n_kn, size, shape=shape, loads=loads), *others]
    return site(columns, lot, piles=[(0.35, 12.0, 450.0)], concrete=Concrete(fck_mpa=20), **tables)


@cache
def collared():
    return design(crushing())


def check(result, code, element):
    (found,) = (x for x in result.checks if (x.code, x.element) == (code, element))
    return found


def sides(element):
    return np.ptp(element.frame.inward(element.outline_m), axis=0).round(3).tolist()


def with_collar(result, **changes):
    return replace(result.geometry, collars=(replace(result.collars[0], **changes),))


def test_a_crushed_strut_gets_the_least_collar_and_the_cap_goes_below_it():
    result = collared()
    (collar,), (cap,) = result.collars, result.caps
    assert result.status == "ok" and cap.method == "blevot" and cap.columns == ("P1",)
    assert (collar.name, collar.kind, collar.column, collar.support) == ("CL1", "collar", "P1", "B1")
    assert (sides(collar), collar.height_m, collar.top_m, cap.top_m) == ([0.4, 0.3], 0.35, 0, -0.35)
    assert [pile.cutoff_m for pile in result.piles] == pytest.approx([-0.35 - cap.height_m + 0.05] * 2)
    strut = check(result, "cap_column_strut", "B1")
    sin2 = math.sin(math.radians(dict(strut.values)["theta_deg"])) ** 2
    assert strut.demand == pytest.approx(1.4 * (660 + 25 * 0.4 * 0.3 * 0.35) / 0.12 / sin2 / 1000, rel=1e-3)
    assert "collar_added" in codes(result.warnings) and "column_extended" not in codes(result.warnings)
    assert all(x.title("en") != x.title("pt") for x in result.checks)
    assert redo_problems(x for x in result.checks if x.code.startswith(("collar_", "cap_joint"))) == []


def test_the_column_bears_on_the_collar_and_its_hoops_take_the_splitting():
    result = collared()
    bearing, splitting = check(result, "collar_bearing", "CL1"), check(result, "collar_splitting", "CL1")
    assert (bearing.demand, bearing.capacity) == pytest.approx((924, 0.06 * 1000 * FCD_MPA * 0.4 / 0.3))
    assert splitting.demand == pytest.approx(10 * 0.28 * 924 * (1 - 0.2 / 0.3) / FYD_MPA)
    (hoops,) = (bar for bar in result.collars[0].bars if bar.role == "hoop")
    assert 2 * hoops.count * math.pi * hoops.diameter_mm**2 / 400 >= splitting.demand


def test_its_bars_anchor_in_the_cap_and_the_starters_are_the_columns():
    (collar,), (cap,) = collared().collars, collared().caps
    (upright,) = (bar for bar in collar.bars if bar.role == "longitudinal")
    assert upright.length_m - upright.places[0].z_m - collar.height_m >= 44 * upright.diameter_mm / 1000 - 0.005  # C20
    starters = [bar for bar in cap.bars if bar.role == "starter" and not bar.spacing_m]
    tops = np.array([place.outward(bar.points_m[-1]) for bar in starters for place in bar.places])
    assert (np.abs(tops[:, :2]) < [0.15 - 0.045, 0.1 - 0.045]).all()
    assert tops[:, 2].min() >= 0.35 + 44 * 0.016 - 0.01


def test_it_is_weighed_measured_and_priced():
    result = collared()
    (collar,), (cap,) = result.collars, result.caps
    area_m2 = Polygon(cap.outline_m).area
    weight_kn = max(area_m2 * (25 * cap.height_m + 18 * 0.35), 0.05 * 660) + 25 * 0.042
    assert sum(pile.max_load_kn for pile in result.piles) == pytest.approx(660 + weight_kn, abs=0.01)
    assert (collar.quantities.concrete_m3, collar.quantities.formwork_m2) == pytest.approx((0.042, 1.4 * 0.35))
    steel_kg = sum(bar.mass_kg for bar in collar.bars)
    by_hand = 0.042 * 279 + 0.49 * 48.6 + 1.2 * area_m2 * 0.35 * 18.27 + 1.1 * 4.76 * steel_kg
    assert result.cost.collars == pytest.approx(by_hand, abs=0.01)


def test_a_horizontal_force_gets_the_longer_arm():
    pushed = crushing(loads=[Load("G", 660.0, hx_kn=10.0)])
    result = verify(pushed, collared().geometry)
    low, high = sorted(result.piles, key=lambda pile: pile.x_m)
    arm_m = 0.35 + result.caps[0].height_m - 0.05
    light_kn = 660 + 25 * Polygon(result.caps[0].outline_m).area * result.caps[0].height_m
    assert high.min_load_kn - light_kn / 2 == pytest.approx(10 * arm_m / (high.x_m - low.x_m), abs=0.01)


def test_a_beam_goes_down_with_the_cap_and_the_far_cap_is_deepened_to_hold_it():
    result = design(crushing(column("P2", 0, 4, 700), column("P3", 4, 4, 700, angle=90)))
    caps, tie = {cap.name: cap for cap in result.caps}, next(x for x in result.beams if "B1" in x.supports)
    assert result.status == "ok" and [each.column for each in result.collars] == ["P1"]
    assert tie.top_m == caps["B1"].top_m == -0.35
    assert all(caps[name].bottom_m <= tie.bottom_m - 0.1 + 1e-6 for name in tie.supports)


def test_a_cap_that_could_pass_by_depth_gets_a_collar_only_if_that_is_cheaper():
    def priced(concrete_per_m3, **tables):
        tables |= {"prices": Prices(concrete_per_m3=concrete_per_m3), "concrete": Concrete(fck_mpa=20)}
        columns = [column("P1", 0, 0, 4800, (0.62, 0.62))]
        return design(site(columns, piles=[(0.6, 20.0, 1300.0)], caps=Caps(layouts=("4",)), **tables))

    dear, deep = priced(900.0), priced(900.0, collars=Collars(allowed=False))
    assert dear.status == deep.status == "ok" and dear.collars and dear.cost.total < deep.cost.total
    assert dear.caps[0].height_m < deep.caps[0].height_m and not priced(100.0).collars


def test_no_collar_where_it_is_not_needed_or_not_allowed_or_would_itself_crush():
    assert not design(crushing(size=(0.4, 0.4))).collars
    for hopeless in (crushing(collars=Collars(allowed=False)), crushing(size=(0.45, 0.14))):
        result = design(hopeless)
        assert not result.collars and ["struts" in x.reason.text() for x in result.failures] == [True]


@pytest.mark.parametrize("shape", [box(0, 0, 0.3, 0.2), box(0, 0, 0.2, 0.2), Point(0, 0).buffer(0.135, 6)])
def test_its_bars_and_the_caps_can_be_fixed_together_and_turning_the_site_changes_nothing(shape):
    original = crushing(shape=shape)
    result, turned = design(original), design(moved(original, Frame(300, -80, 12, 0.7)))
    (collar,), (cap,) = result.collars, result.caps
    assert result.status == turned.status == "ok" and not list(bar_faults(result))
    assert (sides(turned.collars[0]), turned.cost.collars) == (sides(collar), pytest.approx(result.cost.collars))
    assert Polygon(cap.outline_m).covers(Polygon(collar.outline_m)) and not clashes(collar, cap)


def clashes(collar, cap):
    def in_cap(place):
        at = cap.frame.inward(collar.frame.outward([place.x_m, place.y_m, place.z_m]))
        return Frame(*at, place.angle_rad + collar.angle_rad - cap.angle_rad)

    visitors = [replace(bar, mark=f"CL1/{bar.mark}", places=tuple(map(in_cap, bar.places))) for bar in collar.bars]
    return [x for x in element_faults(replace(cap, bars=(*cap.bars, *visitors))) if "CL1/" in x and "cover" not in x]


def test_verify_fails_a_collar_that_is_too_small_or_off_its_cap_and_a_cap_that_lost_it():
    result = collared()

    def failed(geometry):
        return {x.code for x in verify(result.site, geometry).failures}

    assert verify(result.site, result.geometry).checks == result.checks
    assert {"collar_bearing", "collar_ledge"} <= failed(
        with_collar(result, outline_m=as_outline(box(-0.155, -0.105, 0.155, 0.105)))
    )
    assert {"collar_seated", "collar_height"} <= failed(
        with_collar(result, outline_m=as_outline(box(-0.5, -0.5, 0.5, 0.5)))
    )
    assert "cap_column_strut" in failed(replace(result.geometry, collars=()))


def test_verify_refuses_a_collar_that_it_does_not_model():
    result = collared()
    aside = as_outline(affinity.translate(Polygon(result.collars[0].outline_m), 0.03))
    for changes in ({"outline_m": aside}, {"height_m": 0.5}, {"column": "P9"}, {"support": "B9"}, {"kind": "stub"}):
        with pytest.raises(InputError) as refused:
            verify(result.site, with_collar(result, **changes))
        assert codes(refused.value.problems) == ["geometry_collar"]


def test_the_starters_take_the_moment_of_a_horizontal_force_over_the_collar():
    pushed = crushing(loads=[Load("G", 660.0), Load("W", 50.0, hx_kn=40.0)])
    pull = dict(check(verify(pushed, collared().geometry), "starter_tension", "B1").values)
    assert pull["td_kn"] == pytest.approx(1.4 * (2 * 40 * 0.35 / (0.8 * 0.3) - 50), abs=0.01)


def test_its_vertical_bars_give_way_to_the_counted_top_bars_of_the_cap():
    tables = {"concrete": Concrete(fck_mpa=20), "caps": Caps(layouts=("2",)), "beams": Beams(tie_caps=False)}
    result = design(site([column("P1", 0, 0, 1300, (0.38, 0.3), angle=30)], piles=[(0.35, 12.0, 747.5)], **tables))
    assert result.status == "ok" and sides(result.collars[0]) == [0.5, 0.4]
    assert not list(bar_faults(result)) and not clashes(result.collars[0], result.caps[0])


def test_the_collar_of_a_round_column_is_square_to_its_cap_however_the_facets_lie():
    disc = affinity.rotate(Point(0, 0).buffer(0.14, quad_segs=6), 11)
    result = design(crushing(column("P2", 4, 0, 200.0), shape=disc))
    (collar,), cap = result.collars, next(cap for cap in result.caps if cap.columns == ("P1",))
    side = np.subtract(collar.outline_m[1], collar.outline_m[0])
    assert math.sin(2 * (math.atan2(side[1], side[0]) - cap.angle_rad)) == pytest.approx(0, abs=1e-4)
    assert result.status == "ok"
