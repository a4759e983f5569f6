"""A cap's hangers are judged all together."""

from dataclasses import replace

import pytest

from bim_fundacoes.chain.judging.steel import shortage
from bim_fundacoes.model.drawn import DrawnBars, Steel
from tests.support.drawn import yard


@pytest.mark.parametrize(("share", "fails"), [(1.0, False), (0.5, True)])
def test_hangers_that_lie_otherwise_fail_only_when_they_are_too_few(share, fails):
    design = yard()
    cap = next(cap for cap in design.caps if any(bar.role == "suspension" for bar in cap.bars))
    [hangers] = (bar for bar in cap.bars if bar.role == "suspension")
    [needed] = (each for each in design.checks if (each.code, each.element) == ("cap_suspension", cap.name))
    count = int(share * needed.demand / (0.00785 * hangers.diameter_mm**2)) + 1
    lines_m = cap.frame.outward([hangers.places[0].outward(hangers.centre_line_m())] * count)
    steel = Steel(bars=(DrawnBars(hangers.diameter_mm, lines_m, "suspension"),), whole=True)
    assert (shortage(replace(cap, bars=(hangers,)), steel, [needed]) is not None) == fails
