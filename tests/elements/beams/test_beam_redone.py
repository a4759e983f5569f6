"""Every check of a beam, in every branch, is redone from its printed lines."""

import tomllib
from functools import cache
from importlib import resources

import pytest

from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.beams.steel import beam_steel
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.site import Load
from tests.support.one_beam import strap, tie
from tests.support.redo import redo_problems

CATALOGUE = tomllib.loads((resources.files("bim_fundacoes.model") / "catalogue/beams.toml").read_text(encoding="utf-8"))
CODES = {key.removeprefix("check_") for key in CATALOGUE if key.startswith("check_")} - {"strap_relief"}
TWISTING = [Load("G", 800), Load("W", -150, 60, -60, 40)]


def extra(case, **extras):
    case.extras |= extras
    return case


# By what its formulas must show: the beam, its width and its height.
BEAMS = {
    "lb ≤ lb,disp": (tie(40), 0.2, 0.45),
    "x = 1.25·d;": (tie(900), 0.2, 0.4),
    "Nd/(2·fyd)": (extra(tie(60), cap_pull=Force(200.0, "W")), 0.25, 0.5),
    "As,apoio, As')": (tie(330, beams=Beams(compression_steel=True)), 0.3, 0.5),
    "lb,reto": (strap(700, 1.3, beams=Beams(compression_steel=True)), 0.4, 0.75),
    "d/2 < e": (strap(900, 0.7), 0.6, 1.0),
    "e ≤ d/2": (strap(900, 0.5, size_m=(0.25, 0.9)), 0.5, 1.3),
    "A90 = Td/": (strap(0, 0.7, loads=TWISTING), 0.5, 1.0),
    "A90 = Td·tan(θ)": (strap(0, 1.3, loads=TWISTING, beams=Beams(shear_model=2, strut_angle_deg=30)), 0.5, 1.0),
    "n·Ast": (extra(strap(900, length_m=14.0), far_load_kn=None), 0.4, 1.2),
    "As,calc = 0": (strap(0, 1.5, loads=[Load("W", -200)]), 0.4, 0.7),
}


@cache
def checks_of(name):
    case, b_m, h_m = BEAMS[name]
    return [check for check in beam_steel(case.loads(b_m, h_m).loaded()).checks if check.code in CODES]


@pytest.mark.parametrize("shown", BEAMS)
def test_the_checks_of_a_beam_are_redone_by_hand(shown):
    assert any(shown in check.formula for check in checks_of(shown))
    assert redo_problems(checks_of(shown)) == []


def test_those_beams_reach_every_check():
    assert {check.code for name in BEAMS for check in checks_of(name)} == CODES
