"""Every check of a footing, in every branch, is redone from its printed lines."""

import tomllib
from dataclasses import replace
from functools import cache
from importlib import resources

import pytest

from bim_fundacoes import design, verify
from bim_fundacoes.elements.footings.solid import level_profile
from bim_fundacoes.elements.seat import Seat
from bim_fundacoes.model.site import Load
from bim_fundacoes.write.worked import worked
from tests.support.ground import borehole
from tests.support.on_footings import CLAY, SAND, block, check_of, footed
from tests.support.one_footing import box, designed, loaded
from tests.support.plans import geometry
from tests.support.redo import redo_problems
from tests.support.sites import column

FOLDER = resources.files("bim_fundacoes.model") / "catalogue"
KEYS = [
    x for name in ("footings", "footing_concrete") for x in tomllib.loads((FOLDER / f"{name}.toml").read_text("utf-8"))
]
CODES = {key.removeprefix("check_") for key in KEYS if key.startswith("check_")}
MACHADO = {"least_steel": "machado", "machado_shear": "required"}


def level(size_m, seats, loads, height_m, weight_kn=0.0):
    return designed(loaded(size_m, seats, loads, weight_kn), level_profile(size_m, height_m))


def on_blocks(columns, log, **rules):
    """Each column on a base of 2 m by 2.4 m."""
    blocks = [block(f"S{k}", (x.name,), x.x_m, x.y_m, (2, 2.4), x.base_m) for k, x in enumerate(columns, 1)]
    return verify(footed(columns, log, **rules), replace(geometry(), footings=tuple(blocks)))


def pressed(load, log=SAND, **rules):
    return on_blocks([column("P1", 0, 0, 0, loads=[Load("G", 500), load])], log, **rules)


def stepped():
    columns = [column("P1", 0, 0, 300), column("P2", 3, 0, 500, base_m=-1.0)]
    return on_blocks(columns, CLAY, neighbours="required")


def strapped():
    columns = [column("P1", 0.15, 8, 400, (0.2, 0.5)), column("P2", 5.15, 8, 900, base_m=0.3)]
    return design(footed(columns, SAND, lot=(0, 0, 20, 20)))


# By what its formulas must show.
CASES = {
    "Md = Nd·xa²/(2·L)": lambda: designed(loaded((2.7, 2.15), [box(0.75, 0.2)], [1967.8, 0, 0], footings=MACHADO)),
    "Md = b·xa²·(2·p1 + p2)/6": lambda: designed(loaded((2.8, 2), [box(0.6, 0.3, 0.2)], [900, -300, 40], 150)),
    "h0 − 0.05 m": lambda: designed(loaded((2.4, 2.4), [box(0.3, 0.3)], [[300, 195, 0], [300, 0, 195]], 200)),
    "MRd < Md": lambda: level((3, 3), [Seat(box(0.4, 0.4), "P1")], [[800, 0, 0], [-280, 0, 0]], 0.35, 300),
    "Md ≤ MRd": lambda: level((2.8, 2), [box(0.6, 0.3)], [500, 480, 0], 0.8, 150),
    "Nd ≤ 0": lambda: level((2, 2), [box(0.4, 0.4)], [-200, 0, 0], 0.6, 100),
    "er = ": lambda: level((2, 2), [box(0.4, 0.4)], [100, 300, 0], 0.6, 100),
    "16·d²": lambda: level((6, 5), [box(0.6, 0.3, x_m) for x_m in (-2.7, 2.7)], [[1500, 90, 60]] * 2, 0.9),
    "τSd = Fd/(u·d)": lambda: level((2, 7), [box(0.4, 0.4, 0, y_m) for y_m in (-2.5, 2.5)], [[900, 0, 0]] * 2, 0.6),
    "σmax = N·(1 + 6·ex/Lx": lambda: pressed(Load("W", 500, 60, 40, 30, wind="main"), wind_increase=0.15),
    "Lx/6 < ex": lambda: pressed(Load("W", 500, my_knm=-400)),
    "Ly/6 < ey": lambda: pressed(Load("W", 500, hy_kn=300), CLAY, adhesion_kpa=30.0),
    "1/6 < ex/Lx + ey/Ly": lambda: pressed(Load("W", 500, 300, 300), allowable_kpa=300.0),
    "FS; N ≤ 0": lambda: pressed(Load("W", -400, my_knm=50, hx_kn=10, wind="main")),
    "σmax = N/(Lx·Ly)": lambda: pressed(Load("Q", 600), borehole([2] * 25, "argila")),
    "Im/Ic + ρv": stepped,
    "ΣΔP ≤ G": strapped,
}


@cache
def checks_of(name):
    return [check for check in CASES[name]().checks if check.code in CODES]


@pytest.mark.parametrize("shown", CASES)
def test_the_checks_of_a_footing_are_redone_by_hand(shown):
    assert any(shown in check.formula for check in checks_of(shown))
    assert redo_problems(checks_of(shown)) == []


def test_those_footings_reach_every_check():
    assert {check.code for name in CASES for check in checks_of(name)} == CODES


def test_a_borehole_or_a_neighbour_is_named_in_the_title():
    result = stepped()
    titles = [worked(check_of(result, f"footing_{code}")).title for code in ("stress", "settlement", "levels")]
    assert [title.rpartition(" ")[2] for title in titles] == [f"({CLAY.name})", f"({CLAY.name})", "(S2)"]
