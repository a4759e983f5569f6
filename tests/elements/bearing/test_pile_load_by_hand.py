"""The printed lines lead from the blow counts, the rock and the section to the allowable load, by every route."""

import math
from typing import get_args

import pytest

from bim_fundacoes.model.pile_settings import Method
from bim_fundacoes.model.pile_size import CataloguePile
from bim_fundacoes.model.soil_settings import Region, Rock
from bim_fundacoes.write.worked import worked
from tests.support.ground import borehole, given_pile, site_on, with_soil
from tests.support.loaded import check_of, designed

SOILS = ["argila"] * 6 + ["silte arenoso"] * 3 + ["areia"] * 16
LOGS = (
    borehole([2] * 6 + list(range(12, 31)), SOILS),
    borehole([4] * 6 + [30] * 3 + [14] * 16, SOILS, name="SP2", mouth_m=0.4),
)


def load_check(site, **loads):
    """`designed` redoes every check."""
    return check_of(designed(site, length_m=12.0, **loads), "pile_load")


def test_the_lines_of_aoki_velloso_are_those_of_a_hand_calculation():
    site = site_on(borehole([10] * 20), methods=("aoki_velloso",), tip_rule="shaft")
    check = load_check(site, diameter_m=0.5)
    # Sand: K = 1000 kPa and α = 1.4 %. CFA: F1 = 2 and F2 = 4. Rp = 981.7 kN is cut down to Rl = 659.7 kN.
    assert worked(check).substituted[3:6] == (
        "P,AV = (659,7 kN + 659,7 kN)/2 = 659,7 kN",
        "Rp,AV = min(1000 kPa·10·0,1963 m²/2; 659,7 kN) = 659,7 kN",
        "Rl,AV = 1,571 m·(1680 kN/m)/4 = 659,7 kN",
    )
    assert check.subject == "SP1"


@pytest.mark.parametrize("route", ["global", "xi"])
@pytest.mark.parametrize(
    "rules",
    [
        {"tip_rule": "full", "combine": "mean"},
        {"tip_rule": "quarter", "tip_n": "monteiro", "accidental_eccentricity": True},
        {"tip_rule": "shaft", "tip_factor": 0.5, "working_stress_mpa": 4.0, "ignore_to_m": 3.0},
        {"tip_rule": "none", "tip_n": "mean3", "shaft_n": "all"},
    ],
)
def test_every_method_is_worked_out(route, rules):
    site = site_on(*LOGS, methods=get_args(Method), safety_route=route, **rules)
    formula = load_check(site, pile_type="bored_fluid").formula
    assert all(f"; Rp,{each} = " in formula and f"; Rl,{each} = " in formula for each in ("AV", "DQ", "La", "Mo", "Te"))


@pytest.mark.parametrize("route", ["global", "xi"])
def test_wind_and_negative_friction_are_worked_out(route):
    site = with_soil(site_on(*LOGS, safety_route=route, wind_increase=0.3), surcharge_kpa=20.0)
    check = load_check(site, service=(100.0, 400.0), wind=True)
    assert check.formula.startswith("Nk ≤ Padm,v; Padm,v = max(min(Pgeo,v, Pcat, Pest) − Qn, 0)")


def test_under_wind_the_reference_is_that_of_the_region_that_limits_it():
    """Décourt-Quaresma. SP2 allows less, 383 kN by the partial factors, but SP1 has the smaller R, 778 kN."""
    friction, tip = borehole([9.6] * 20), borehole([3] * 11 + [40] * 9, name="SP2")
    regions = tuple(Region(name=x, boreholes=(x,), columns=("P1",)) for x in ("SP1", "SP2"))
    rules = {"methods": ("decourt_quaresma",), "tip_rule": "full", "wind_increase": 0.3}
    check = load_check(with_soil(site_on(friction, tip, **rules), regions=regions), service=(1.0, 900.0), wind=True)
    ultimate_kn = 0.3 * 400 * 9.6 * math.pi * 0.4**2 / 4 + 10 * (9.6 / 3 + 1) * math.pi * 0.4 * 12
    assert (check.subject, dict(check.values)["wind_reference_kn"]) == ("SP2", pytest.approx(ultimate_kn))
    assert check.capacity == pytest.approx(ultimate_kn / 1.6, abs=0.1)


def test_a_given_pile_shows_what_the_ground_would_allow():
    site = with_soil(site_on(*LOGS, given=(given_pile(0.5, 12.0, 700.0),)), surcharge_kpa=20.0)
    check = load_check(site, diameter_m=0.5)
    assert check.formula.startswith("Nk ≤ Padm; Padm = max(Pinf − Qn, 0); Pgeo = ")
    assert check.subject in ("SP1", "SP2")


@pytest.mark.parametrize(
    "given",
    [{"base": "proved"}, {"base": "cleaned", "side_mpa": 0.1}, {"base": "doubtful", "side_mpa": 0.3, "tip_mpa": 5.0}],
)
def test_a_socket_is_worked_out_down_and_up(given):
    rock = Rock(head_depth_m=11.0, cored_m=6.0, ucs_mpa=40.0, weathering="weathered", rqd_percent=60.0, **given)
    root = CataloguePile(type="root", diameter_m=0.41, load_kn=1000.0, socket_diameter_m=0.305)
    site = with_soil(site_on(LOGS[0], types=("root",), sections=(root,)), rock=rock)
    pile = designed(site, pile_type="root", diameter_m=0.41, length_m=12.0, service=(300.0, -50.0))
    assert "Pgeo = Pl + Pp" in check_of(pile, "pile_load").formula
    assert "Tgeo = 0.7·Pl" in check_of(pile, "pile_tension").formula
