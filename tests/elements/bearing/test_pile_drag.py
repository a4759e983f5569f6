"""Clay of N = 2 (13 kN/m³) down to 7 m, with water at the mouth, on sand of N = 20. Piles of 0.40 m, cut off at 1 m.

Under 40 kPa, σ'v runs from 43 to 61 kPa along the clay: Qn = 0.25·52·6·U = 98.02 kN. By Décourt-Quaresma, S metres
of sand allow (301.6 + 96.34 S)/2 kN.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bim_fundacoes.elements.piling import Piling, soil_problems
from bim_fundacoes.methods.soil.drag import Layer, drag_kn
from bim_fundacoes.model.pile_settings import DragBeta
from bim_fundacoes.model.pile_size import PileSize
from tests.support.ground import borehole, codes, given_pile, pile_plan, site_on, with_soil

SIZE, U = PileSize(type="cfa", diameter_m=0.4), 0.4 * math.pi


def log(top="argila", *, sand=20, water_m=0.0):
    return replace(borehole([2] * 6 + [20] * sand, [top] * 2 + ["argila"] * 4 + ["areia"] * sand), water_m=water_m)


def piling(*logs, piles=None, **soil):
    return Piling(with_soil(site_on(*logs or [log()], **piles or {}), **soil))


def test_the_pile_and_its_drag_together_stay_within_the_catalogue_load():
    bearing = piling(surcharge_kpa=40).propose(SIZE, -1.0)
    assert (bearing.drag_kn, bearing.neutral_m) == (pytest.approx(98.02, rel=1e-4), 6)
    assert (bearing.length_m, bearing.allowable_kn) == (16, 530.2)
    assert "pile_dragged" in codes(bearing.warnings)
    assert codes(bearing.not_checked) == ["pile_tip_contact"]


def test_only_friction_below_the_neutral_point_counts():
    ground, plan = piling(surcharge_kpa=40), pile_plan(length_m=12.0)
    bearing = ground.bearing(plan)
    assert bearing.allowable_kn == pytest.approx((301.6 + 96.34 * 6) / 2 - 98.02, abs=0.1)
    assert bearing.uplift_kn == pytest.approx(0.35 * 70 * U * 6, abs=0.1)
    assert ground.friction(plan, ground.zone([]))[0][1][0][0] == 7


@pytest.mark.parametrize(
    ("borehole", "soil", "unsaid"),
    [
        (log(), {}, ["pile_negative_friction"]),
        (log(), {"surcharge_kpa": 0}, []),
        (log("aterro de argila"), {"surcharge_kpa": 0}, ["pile_negative_friction_fill"]),
        (log("aterro de argila"), {"surcharge_kpa": 0, "logged_fill": "settled"}, []),
        (log(), {"surcharge_kpa": 0, "logged_fill": "settling"}, []),
        (borehole([6] * 25, "argila"), {"surcharge_kpa": 40}, []),
        (borehole([2] * 25), {"surcharge_kpa": 40}, []),
    ],
)
def test_there_is_no_drag_without_both_soft_clay_and_a_load_and_silence_is_not_checked(borehole, soil, unsaid):
    bearing = piling(borehole, piles={"tip_rule": "none"}, **soil).bearing(pile_plan())
    assert (bearing.drag_kn, codes(bearing.not_checked)) == (0, unsaid)


@pytest.mark.parametrize(
    ("borehole", "soil", "mean_kpa", "warning"),
    [
        (log(), {"water_lowering_m": 7}, 13 * 4, "pile_dragged"),
        (log(water_m=None), {"surcharge_kpa": 40}, 40 + 13 * 4, "pile_drag_no_water"),
        (log("aterro de argila"), {"logged_fill": "settling"}, 12, "pile_dragged"),
        (log("aterro de argila"), {"surcharge_kpa": 40}, 52, "pile_drag_fill_twice"),
        (log("aterro de argila"), {"surcharge_kpa": 40, "logged_fill": "surcharge"}, 52 - 3 * 13, "pile_dragged"),
    ],
)
def test_what_loads_the_clay(borehole, soil, mean_kpa, warning):
    bearing = piling(borehole, **soil).bearing(pile_plan())
    assert bearing.drag_kn == pytest.approx(0.25 * mean_kpa * 6 * U)
    assert warning in codes(bearing.warnings)


def test_sand_over_the_clay_drags_with_its_own_weight_and_beta():
    """Sand of N = 10 weighs 19 kN/m³ down to the water at 2 m, then 20: σ'v = 29, 48 and 58 kPa, and 70 at 7 m."""
    crust = replace(
        borehole([10, 10, 2, 2, 2, 2] + [20] * 9, ["areia"] * 2 + ["argila"] * 4 + ["areia"] * 9), water_m=2.0
    )
    bearing = piling(crust, piles={"drag_beta": DragBeta(clay=0.2)}, surcharge_kpa=10).bearing(pile_plan())
    assert bearing.drag_kn == pytest.approx(U * (0.5 * (38.5 + 53) + 0.2 * 64 * 4))


def test_new_fill_over_the_mouth_drags_too_and_air_does_not():
    low = replace(log(), mouth_m=-2.0)
    bearing = piling(low, surcharge_kpa=40).bearing(pile_plan(length_m=15.0, cutoff_m=1.0))
    assert (bearing.drag_kn, bearing.neutral_m) == (pytest.approx(U * (0.5 * 40 * 2 + 0.25 * 50.5 * 7)), 10)


def test_a_basement_below_the_clay_has_none_and_a_tip_above_it_is_warned():
    assert piling(surcharge_kpa=40).propose(SIZE, -7.0).drag_kn == 0
    deep = borehole([20] * 16 + [2] * 4, ["areia"] * 16 + ["argila"] * 4)
    bearing = piling(deep, surcharge_kpa=40).propose(SIZE, -1.0)
    assert (bearing.drag_kn, "pile_over_settling_clay" in codes(bearing.warnings)) == (0, True)


def test_the_borehole_with_most_drag_gives_it():
    bearing = piling(borehole([20] * 26, name="sand"), log(), surcharge_kpa=40).propose(SIZE, -1.0)
    assert bearing.allowable_kn == 530.2


def test_drag_comes_off_a_given_pile_even_below_the_end_of_a_log():
    for borehole_ in (log(), log(sand=2)):
        bearing = piling(borehole_, piles={"given": (given_pile(),)}, surcharge_kpa=40).bearing(pile_plan())
        assert (bearing.given, bearing.allowable_kn) == (True, 401.9)


@pytest.mark.parametrize(
    ("ground", "code", "words"),
    [
        (piling(log(sand=2), surcharge_kpa=40), "pile_drag_leaves_none", "deeper borehole"),
        (piling(surcharge_kpa=800), "pile_drag_leaves_none", "no more than 628 kN"),
        (piling(piles={"given": (given_pile(allowable_kn=90.0),)}, surcharge_kpa=40), "pile_drag_takes_all", "105 kN"),
    ],
)
def test_drag_that_leaves_no_load_stops_the_design_and_says_so(ground, code, words):
    """The site is judged from a cut-off at 0.5 m, where Qn = 0.25·51.25·6.5·U."""
    problems = soil_problems(ground.site)
    assert codes(problems) == [code]
    assert words in problems[0].text()


@settings(derandomize=True, deadline=None, max_examples=50)
@given(
    st.lists(
        st.tuples(st.integers(50, 400), st.integers(13, 21), st.sampled_from([0.25, 0.5])), min_size=1, max_size=5
    ),
    st.integers(0, 900),
    st.integers(0, 300),
    st.integers(0, 100),
)
def test_the_integral_agrees_with_a_sum_centimetre_by_centimetre(rows, water_cm, top_cm, surcharge_kpa):
    stress_kpa, total_kn, depth_cm = surcharge_kpa, 0.0, 0
    for thickness_cm, gamma, beta in rows:
        for _ in range(thickness_cm):
            gain_kpa = (gamma - 10 * (depth_cm >= water_cm)) / 100
            total_kn += beta * (stress_kpa + gain_kpa / 2) / 100 * (depth_cm >= top_cm)
            stress_kpa, depth_cm = stress_kpa + gain_kpa, depth_cm + 1
    bases_m = np.cumsum([row[0] for row in rows]) / 100
    layers = [Layer(base_m, *row[1:]) for base_m, row in zip(bases_m, rows, strict=True)] + [Layer(math.inf, 20, 1)]
    depths = {"top_m": top_cm / 100, "neutral_m": bases_m[-1], "water_m": water_cm / 100}
    assert drag_kn(layers, perimeter_m=1.0, surcharge_kpa=surcharge_kpa, **depths) == pytest.approx([total_kn])
