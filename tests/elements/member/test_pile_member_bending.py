"""The cage under horizontal force, head moments, soil thrust and buckling."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.lateral.flexure import flexure
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.methods.concrete.pile_bending import resisting_moment_knm
from bim_fundacoes.methods.concrete.pile_section import PileSection, pile_concrete
from bim_fundacoes.model.soil_settings import Soil
from tests.support.ground import borehole, codes, site_on
from tests.support.loaded import SAND, check_of, designed, failed, loaded, ring_of, with_settings

SOFT = borehole([2] * 10 + [25] * 20, ["argila"] * 10 + ["areia"] * 20)
DENSE = {"service": (600.0, 300.0)}


def steel_cm2(verified):
    count, bar_mm = ring_of(verified)
    return count * math.pi * bar_mm**2 / 400


def test_a_growing_horizontal_force_adds_steel_and_length_until_the_pile_fails():
    results = [designed(h_kn=h_kn, **DENSE) for h_kn in (10.0, 35.0, 55.0, 200.0)]
    assert [bool(failed(each)) for each in results] == [False, False, False, True]
    assert (np.diff([steel_cm2(each) for each in results[:3]]) > 0).all()
    assert (np.diff([each.element.cage_length_m for each in results]) > 0).all()
    assert "pile_bending" in failed(results[-1])


def test_the_smallest_axial_force_governs_bending():
    heavy, light = (designed(m_knm=40.0, service=(600.0, kn)) for kn in (500.0, 50.0))
    assert steel_cm2(light) > steel_cm2(heavy)
    check = check_of(light, "pile_bending")
    assert (check.combination, check.demand) == ("G+1.4W", pytest.approx(56, rel=0.01))
    assert dict(check.values)["nd_kn"] <= 50
    assert codes(light.not_checked).count("pile_bending_cracks") == 1


def test_friction_leaves_less_axial_force_to_help_at_depth():
    bearing = {"allowable_kn": 600.0, "shedding": (((0.0, 0.0), (10.0, 400.0)),)}
    values = dict(check_of(designed(bearing=bearing, h_kn=20.0, **DENSE), "pile_bending").values)
    assert values["depth_m"] > 1
    assert values["nd_kn"] == pytest.approx(300 * (1 - 40 * values["depth_m"] / 600))


def test_the_socket_is_checked_in_bending_on_its_own_diameter():
    bearing = {"allowable_kn": 500.0, "socket_m": 3.0, "socket_diameter_m": 0.305}
    verified = designed(bearing=bearing, h_kn=15.0, pile_type="root", diameter_m=0.41, length_m=4.0, service=(500, 200))
    assert dict(check_of(verified, "pile_bending").values)["diameter_m"] == 0.305


def test_broms_adds_bars_where_they_help_and_none_where_the_soil_fails():
    long, short = designed(h_kn=32.0, **DENSE), designed(h_kn=10.0, length_m=1.2, **DENSE)
    assert failed(long) == []
    assert check_of(long, "pile_bending").demand < 56 < check_of(long, "pile_bending").capacity
    assert steel_cm2(long) > steel_cm2(designed())
    assert "pile_lateral_capacity" in failed(short)
    assert ring_of(short) == (7, 10)


def test_shear_beyond_the_concretes_share_closes_the_hoops_or_thickens_them():
    verified = designed(h_kn=170.0, diameter_m=0.6, length_m=14.0, service=(900.0, 600.0), cap_height_m=1.2)
    check, hoops = check_of(verified, "pile_shear"), verified.element.bars[-1]
    values = dict(check.values)
    hoops_kn = math.pi / 4 * 2 * (math.pi * hoops.diameter_mm**2 / 400) / hoops.spacing_m * 0.9 * values["d_m"] * 43.478
    assert values["vc_kn"] < 238 <= check.demand <= check.capacity
    assert check.capacity == pytest.approx(values["vc_kn"] + hoops_kn, rel=1e-4)
    assert hoops.spacing_m >= 0.1


def test_shear_that_crushes_the_struts_fails():
    assert "pile_shear" in failed(designed(h_kn=400.0, **DENSE))


def test_a_surcharge_over_soft_clay_strengthens_the_cage_and_takes_it_past_the_clay():
    level, filled = (
        designed(with_settings(site_on(SOFT), soil=Soil(surcharge_kpa=kpa)), length_m=20.0, diameter_m=0.6)
        for kpa in (0.0, 20.0)
    )
    assert check_of(filled, "pile_bending").ok
    assert steel_cm2(filled) > steel_cm2(level)
    assert filled.element.cage_length_m > level.element.cage_length_m > 10
    assert filled.element.moment_knm == pytest.approx(check_of(filled, "pile_bending").demand, rel=0.1)


def test_a_slender_pile_in_soft_clay_is_bent_with_no_horizontal_load():
    verified = designed(site_on(SOFT), length_m=18.0)
    assert check_of(verified, "pile_bending").demand > 840 * (0.015 + 0.03 * 0.4)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.sampled_from([0.3, 0.4, 0.6, 1.0]),
    st.sampled_from([SAND, SOFT]),
    st.floats(-1.5, 5),
    st.floats(0, 0.4),
    st.floats(0, 0.3),
    st.sampled_from([0.3, 0.6, 1.5]),
)
def test_the_bars_as_listed_resist_the_forces_and_the_shaft_below_them_has_no_tension(
    diameter_m, log, least_mpa, shear_mpa, lever, height_m
):
    area_m2, piling = math.pi * diameter_m**2 / 4, Piling(site_on(log))
    loads = {
        "service": (4000 * area_m2, 1000 * least_mpa * area_m2),
        "h_kn": 1000 * shear_mpa * area_m2,
        "m_knm": 1000 * lever * diameter_m * area_m2,
        "diameter_m": diameter_m,
        "length_m": 20.0,
        "cap_height_m": height_m,
    }
    verified, group = designed(piling.site, **loads), loaded(piling, **loads)
    pile, bent, nd_kn = verified.element, flexure(group, piling), group.design.least_kn
    bars, below = pile.bars[0], bent.depths_m > pile.cage_length_m
    assert all(math.isfinite(each) for check in verified.checks for each in (check.demand, check.capacity))
    assert (bent.moment_knm[:, below] <= nd_kn.clip(0) * diameter_m / 8 + 1e-3).all()
    assert pile.anchorage_m <= height_m - 0.09
    if not {"pile_bending", "pile_tension"} & set(failed(verified)):
        resisted_knm = resisting_moment_knm(
            PileSection(diameter_m, pile_concrete("cfa", "II")),
            ring_radius_m=math.hypot(bars.places[0].x_m, bars.places[0].y_m),
            count=bars.count,
            steel_cm2=steel_cm2(verified),
            nd_kn=nd_kn,
        )
        assert (bent.moment_knm <= resisted_knm + 1e-3).all()
