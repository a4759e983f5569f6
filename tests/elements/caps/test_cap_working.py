"""The printed checks of caps: each is redone with a calculator, and names the numbers of the statics."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bim_fundacoes.elements.beams.loaded import Force
from bim_fundacoes.elements.caps.cap import cap_checks
from bim_fundacoes.elements.caps.raked import RakedPiles
from bim_fundacoes.write.worked import worked
from tests.support.cap_statics import loaded_cap, pattern, section
from tests.support.redo import redo_problems


def under(name, *columns, height_m=1.2, count=None, **given):
    """Piles 1.2 m apart."""
    return loaded_cap(1.2 * (pattern(name, count) if count else pattern(name)), columns, height_m=height_m, **given)


def redone(cap, code):
    checks = cap_checks(cap)
    assert redo_problems(checks) == []
    found = [check for check in checks if check.code == code]
    assert found
    return found


def shown(check, *keys):
    return [dict(check.values)[key] for key in keys]


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        ("2", {"column_side": "smaller", "depth_rule": "spacing"}),
        ("3", {"column_side": "equivalent_square", "ties": "sides+radial"}),
        ("4", {"column_side": "equivalent_square", "ties": "sides+mesh", "pile_strut_limit": "0.85fcd"}),
        ("4+1rect", {"ties": "sides+radial", "depth_rule": "middle"}),
        ("6rect", {"steel_stress_mpa": 329.0}),
        ("5pent", {}),
    ],
)
def test_blevots_ties_start_from_the_largest_reaction(name, rules):
    cap = under(name, (section(0.6, 0.3), (500 * len(pattern(name)), 0, 0)), **rules)
    for tie in redone(cap, "cap_tie"):
        assert {each.symbol: each.value for each in worked(tie).symbols}["Rd"] == "500 kN"


def test_the_tie_of_a_row_starts_from_the_reactions_beyond_the_quarter_point():
    """The pile at x = −1.2 takes 500 + 240/2.4 kN."""
    (tie,) = redone(under("3line", (section(0.4, 0.4), (1500, -240, 0))), "cap_tie")
    assert shown(tie, "piles_kn", "x_m", "e_m", "columns_knm") == pytest.approx([600, -0.1, 1.1, 0])


def test_the_moment_of_a_column_beyond_the_section_is_taken_off():
    """Each row has 500 kN at 1.2 m from the middle, and a column 750 kN at each of 0.4 and 0.6 m."""
    columns = [(section(0.4, 0.4, x_m), (1500, 0, 0)) for x_m in (-0.5, 0.5)]
    tie = next(x for x in redone(under("6rect", *columns), "cap_tie") if shown(x, "direction_deg") == [0])
    expected = [0.5, 1000, 0.4, 0.8, 750 * 0.2, (1000 * 0.8 - 750 * 0.2) / 2]
    assert shown(tie, "row_share", "piles_kn", "x_m", "e_m", "columns_knm", "band_md_knm") == pytest.approx(expected)


def test_a_net_of_ties_starts_from_the_most_pushed_pile():
    """In a pentagon, a thrust equal to the radius leaves radius/(2·sin 36°) in each side."""
    radius_m = 0.6 / math.sin(math.pi / 5)
    (tie,) = redone(under("5pent", (section(2.0, 0.2), (2500, 0, 0))), "cap_tie")
    expected = [500, radius_m, radius_m / (2 * math.sin(math.pi / 5))]
    assert shown(tie, "rd_kn", "re_m", "net_m") == pytest.approx(expected, rel=1e-3)


def test_each_node_of_a_shared_cap_has_the_numbers_of_its_own_column_or_pile():
    """The piles at x = −1.2 take 2400/6 + (1800·0.9 − 600·0.3 − 24)·1.2/(4·1.2²) kN each."""
    cap = under("6rect", (section(0.4, 0.4, 0.3), (600, 0, 0)), (section(0.3, 0.2, -0.9), (1800, 24, 0)))
    (column,), (pile,) = redone(cap, "cap_column_node"), redone(cap, "cap_pile_node")
    assert column.subject == "P2"
    strut = [0.3, 0.2, math.hypot(0.3 - 0.075, 0.6 - 0.05)]
    assert shown(column, "nd_kn", "myd_knm", "ax_m", "ay_m", "r_m") == pytest.approx([1800, 24, *strut])
    assert shown(pile, "rd_kn", "ax_m", "ay_m", "r_m") == pytest.approx([695, *strut])


@pytest.mark.parametrize("places_m", [(0.0,), (-0.9, 0.9)])
def test_a_twisted_row(places_m):
    columns = [(section(0.3, 0.3 + 0.1 * k, x_m), (600, 0, 0)) for k, x_m in enumerate(places_m)]
    cap = replace(under("3line", *columns), torsion=Force(150.0, "G"))
    assert "Tt" in redone(cap, "cap_tie")[0].formula
    assert redone(cap, "cap_torsion")[0].demand == 150


def test_raked_piles_add_their_horizontal_parts():
    cap = under("2", (section(0.4, 0.4), (960, 0, 0)))
    axes = np.column_stack([-0.28 * np.sign(cap.piles_m[:, 0]), (0, 0), (0.96, 0.96)])
    (tie,) = redone(replace(cap, raked=RakedPiles(cap.piles_m, axes, np.full((1, 2), 500.0))), "cap_tie")
    assert shown(tie, "piles_kn", "rake_kn") == pytest.approx([480, 140])


def test_the_bearing_on_one_pile_names_the_combination_that_presses_and_not_the_larger_pull():
    cap, loads = under("1", (section(0.3, 0.3), (0, 0, 0))), np.array([[(200.0, 0, 0)], [(-300.0, 0, 0)]])
    cap = replace(cap, loads=loads, seat_loads=loads, weight_kn=np.zeros(2), cases=("G", "W"))
    (bearing,) = redone(cap, "cap_bearing")
    assert (bearing.demand, bearing.combination) == (200, "G")
    assert redone(cap, "cap_lap")[0].demand == pytest.approx(2 * 33.4 * 0.016, abs=0.002)


def test_a_large_cap_as_a_beam():
    cap = under("grid", (section(1.0, 1.0), (12_000, 600, 0)), count=16, height_m=1.6, weight_kn=900.0)
    assert all("As,viga" in tie.formula for tie in redone(cap, "cap_tie"))
    assert len(redone(cap, "cap_ceb_shear")) == len(redone(cap, "cap_ceb_corner")) == 1
