"""Several straps and ties on one inner cap: their relief, their axial force and the levels of their bars."""

from dataclasses import replace

import numpy as np
import pytest

from bim_fundacoes import design, verify
from bim_fundacoes.methods.loads.combinations import Actions, frequent_combinations
from bim_fundacoes.model.beam_settings import Beams
from bim_fundacoes.model.site import Load
from tests.support.buildable import bar_faults, bar_points
from tests.support.plans import beam, cap, checks, failed, geometry, square
from tests.support.redo import redo_problems
from tests.support.sites import column, site

TIPS = {"P1": (-6, 0), "P2": (6, 0), "P3": (0, 6)}


def star(inner_kn, n_kn=600):
    """Three straps of 6 m, each on one pile 1 m in: ΔP = P/5."""
    columns = [*(column(name, *at, n_kn) for name, at in TIPS.items()), column("P4", 0, 0, inner_kn)]
    caps = [cap(f"B{k}", [], [np.array(at) * 5 / 6], 1.3) for k, at in enumerate(TIPS.values(), 1)]
    straps = [
        beam(f"VE{k}", [f"B{k}", "B4"], at, (0, 0), 0.5, 0.9, carries=[name], behind_m=0.25)
        for k, (name, at) in enumerate(TIPS.items(), 1)
    ]
    place = site(columns, beams=Beams(tie_caps=False))
    return place, geometry(*caps, cap("B4", ["P4"], square(0, 0), 1.3), beams=straps)


@pytest.mark.parametrize(
    ("inner_kn", "loads_kn", "lifts"),
    [(1500, (1320, 1140, 996), False), (450, (270, 90, -54), True), (300, (150, -60, -204), True)],
)
def test_half_the_relief_counts_in_compression_and_all_of_it_in_tension(inner_kn, loads_kn, lifts):
    result = verify(*star(inner_kn))
    values = dict(checks(result, "strap_relief", "B4")[0].values)
    assert [values[key] for key in ("n_compression_kn", "n_min_kn", "nd_min_kn")] == pytest.approx(loads_kn, abs=0.01)
    assert ("strap_uplift" in [each.code for each in result.warnings]) == lifts
    # The cap weighs 203.1 kN. Its piles also take a share of each strap, which weighs 45 kN outside its caps.
    piles = [pile for pile in result.piles if pile.cap == "B4"]
    assert 0 < sum(pile.max_load_kn for pile in piles) - loads_kn[0] - 203.1 < 3 * 45


def test_a_relieved_column_still_bears_on_its_cap_with_its_whole_load():
    [bearing] = checks(verify(*star(2000)), "cap_bearing", "B4")
    assert bearing.demand == pytest.approx(1.4 * 2000)


def test_a_relief_that_nothing_holds_down_fails():
    assert "strap_relief" in failed(verify(*star(50, n_kn=6000)))


def test_crossing_straps_take_two_levels_and_opposite_ones_end_face_to_face():
    result = verify(*star(1500))
    tops = [np.vstack([line for bar in x.bars if bar.role == "top" for line in bar_points(bar)]) for x in result.beams]
    assert tops[0][:, 2].max() == tops[1][:, 2].max() > tops[2][:, 2].max() + 0.01
    assert tops[0][:, 0].max() < 6 <= tops[2][:, 0].max()
    depths_m = [dict(checks(result, "beam_top_steel", name)[0].values)["d_m"] for name in ("VE1", "VE3")]
    assert depths_m[1] < depths_m[0] - 0.005
    assert list(bar_faults(result)) == []


def test_the_design_relieves_an_inner_column_by_the_statics_of_its_straps():
    columns = [column("P1", 0.1, 5, 700, (0.2, 0.5)), column("P2", 11.9, 5, 900, (0.2, 0.5)), column("P3", 6, 5, 2400)]
    result = design(site(columns, (0, 0, 12, 10)))
    caps, relief_kn = {each.name: each for each in result.caps}, 0.0
    for each in result.beams:
        e_m = abs(caps[each.supports[0]].x_m - each.start_m[0])
        relief_kn += {"P1": 700, "P2": 900}[each.columns[0]] * e_m / (5.9 - e_m)
    (found,) = checks(result, "strap_relief")
    values = dict(found.values)
    assert (result.status, values["straps"], found.demand) == ("ok", 2, pytest.approx(relief_kn, abs=0.05))
    assert values["n_compression_kn"] == pytest.approx(2400 - relief_kn / 2, abs=0.05)
    assert values["nd_min_kn"] == pytest.approx(2400 - 1.4 * relief_kn, abs=0.05)
    assert list(bar_faults(result)) == []
    assert redo_problems([found]) == []


def test_cracks_are_checked_in_the_frequent_combination_when_the_actions_are_known():
    place, drawn = star(1500)
    cases = {"G": Load("G", 400), "Q": Load("Q", 200), "W": Load("W", 100)}
    actions = Actions(("G",), live=("Q",), winds=((1, "W"), (-1, "W")))
    frequent = tuple(each.of(cases) for each in frequent_combinations(actions, "residential"))
    assert sorted(load.n_kn for load in frequent) == [370, 400, 430, 430, 480, 490]
    known = replace(place, columns=(replace(place.columns[0], frequent_loads=frequent), *place.columns[1:]))
    first, second = (checks(verify(known, drawn), "beam_top_cracks", name)[0] for name in ("VE1", "VE2"))
    assert first.combination == "G+0.3Q+0.3W"
    assert dict(second.values)["m_knm"] - dict(first.values)["m_knm"] == pytest.approx(600 - 490, abs=0.01)


@pytest.mark.parametrize(("share", "nd_kn"), [(0.0, 1.4 * 30), (0.1, 1.4 * 80)])
def test_a_tie_takes_the_horizontal_force_of_its_caps_along_it(share, nd_kn):
    columns = [column("P1", 0, 0, 0, loads=[Load("W", 500, hx_kn=30, hy_kn=50)]), column("P2", 5, 0, 800)]
    caps = cap("B1", ["P1"], [(0, 0)], 0.9), cap("B2", ["P2"], [(5, 0)], 0.9)
    drawn = geometry(*caps, beams=[beam("VB1", ["B1", "B2"], (0, 0), (5, 0), 0.2, 0.5)])
    result = verify(site(columns, beams=Beams(tie_axial_share=share)), drawn)
    assert dict(checks(result, "beam_top_steel")[0].values)["nd_kn"] == pytest.approx(nd_kn)
