"""Both judges of a joint, on a designed strap that is then sunk until its bars meet those of its cap."""

from dataclasses import replace

import pytest

from bim_fundacoes import design
from bim_fundacoes.elements.fitting.joints import joint_checks
from tests.support.buildable import bar_faults
from tests.support.redo import redo_problems
from tests.support.sites import column, site


@pytest.fixture(scope="module")
def strapped():
    return design(site([column("P1", 0.2, 0, 900), column("P2", 5, 0, 2200)], (0, -8, 12, 8), divisa_m=0.8))


def test_a_designed_joint_is_clear(strapped):
    assert [check.ok for check in strapped.checks if check.code == "beam_joint"] == [True] * len(strapped.beams) != []
    assert list(bar_faults(strapped)) == []


def test_a_beam_whose_bars_lie_at_the_level_of_the_ties_fails(strapped):
    beam = strapped.beams[0]
    cap = next(each for each in strapped.caps if each.name == beam.supports[1])
    lowest_m, ties_m = (
        each.top_m + min(place.z_m for bar in each.bars if bar.role == role for place in bar.places)
        for each, role in ((beam, "bottom"), (cap, "tie"))
    )
    sunk = replace(beam, top_m=beam.top_m - lowest_m + ties_m)
    (check,) = joint_checks(strapped.caps, [sunk])
    assert redo_problems([check, *(x for x in strapped.checks if x.code == "cap_joint")]) == []
    assert not check.ok
    assert check.reason.code == "joint_bars_meet"
    assert any(fault.startswith(f"in {cap.name},") for fault in bar_faults(replace(strapped, beams=(sunk,))))
