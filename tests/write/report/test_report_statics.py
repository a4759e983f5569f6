"""The steps from the columns' loads to an element's checks, redone from the printed page and by statics."""

import re

import numpy as np
import pytest

from bim_fundacoes import design, verify
from bim_fundacoes.layout.statements import Statements
from bim_fundacoes.model.site import Load
from tests.support.on_footings import SAND, footed
from tests.support.plans import cap, geometry, square
from tests.support.redo import calculated, redo_problems
from tests.support.sites import column, site


@pytest.fixture(scope="module")
def strapped():
    """P1 stands on the divisa, and P2 takes wind."""
    windy = [Load("G+Q", 1600.0), Load("G+W", 1500.0, mx_knm=90.0, my_knm=60.0, hx_kn=25.0)]
    columns = [column("P1", 0, 0, 600, (0.2, 0.4)), column("P2", 5, 0, 0, loads=windy)]
    return design(site(columns, (-0.1, -8, 12, 8)))


@pytest.mark.parametrize("piles", [square(0, 0), [(-0.9, -0.5), (0.4, -0.7), (0.5, 1.2)], [(-0.7, 0), (0.7, 0)]])
def test_the_printed_formula_gives_the_largest_reaction(report, piles):
    loads = [Load("G+W", 1000.0, mx_knm=40.0, my_knm=60.0)]
    found = verify(site([column("P1", 0, 0, 0, loads=loads)]), geometry(cap("B1", ["P1"], piles, 1.0)))
    memorial = report(found)
    assert memorial.figures_after("Pilar P1") == [0, 0, 1000, 60, -40]
    sum_, result = re.findall(r"para \S+: R = (.+?) = ([\d,]+) kN", memorial.text)[-1]
    largest_kn = max(pile.max_load_kn for pile in found.piles)
    assert float(result.replace(",", ".")) == pytest.approx(largest_kn, abs=0.051)
    assert calculated(sum_).size == pytest.approx(largest_kn, rel=0.001)


def test_the_actions_on_a_cap_give_the_reactions_that_were_checked(strapped):
    statements, checks = Statements(strapped), {(x.code, x.element): x for x in strapped.checks}
    for pile in strapped.piles:
        load = checks["pile_load", pile.name]
        service, factored = statements.cap(pile.cap, pile.name, load.combination)
        assert service.reactions_kn[pile.name] == pytest.approx(load.demand, abs=0.01)
        assert sum(service.reactions_kn.values()) == pytest.approx(service.total[0])
        section = checks["pile_compression", factored.pile]
        assert factored.reactions_kn[factored.pile] == pytest.approx(section.demand, abs=0.01)


def test_a_straps_table_gives_the_forces_of_its_checks(report, strapped):
    (strap,) = (beam for beam in strapped.beams if beam.kind == "strap")
    memorial, values = report(strapped), {x.code: dict(x.values) for x in strapped.checks if x.element == strap.name}
    said = memorial.between(f"{strap.name}: esforços de cálculo", "kN/m. No")
    *_, n, e, m0, qb, mb, _, relief, mc, _, far_mc, span, q = (
        float(each.replace(",", ".")) for each in re.findall(r"\d+(?:,\d+)?", said)
    )
    assert (n, m0) == (840, 0)
    assert [mb, relief] == pytest.approx([n * e + qb * e * e / 2, n * e / span], rel=0.002)
    assert q == pytest.approx(1.4 * 25 * strap.width_m * strap.height_m, abs=0.01)
    assert max(mb + mc, far_mc) == pytest.approx(values["beam_top_steel"]["md_knm"], abs=0.11)
    shear_kn = (mb + 2 * max(mc, far_mc)) / span + q * span / 2
    assert shear_kn == pytest.approx(values["beam_top_steel"]["vd_kn"], abs=0.11)
    assert redo_problems(strapped.checks) == []


def test_the_load_on_a_footings_base_is_its_columns_with_its_weight(report):
    found = design(footed([column("P1", 0, 0, 0, loads=[Load("G+W", 900.0, hx_kn=10.0)])], SAND))
    memorial, (footing,) = report(found), found.footings
    values = next(dict(check.values) for check in found.checks if check.code == "footing_stress")
    _, _, n_kn, *moments_knm = memorial.figures_after("Pilar P1")
    weight_kn = memorial.figures_after("Peso da fundação e do reaterro")[0]
    assert n_kn + weight_kn == pytest.approx(values["n_kn"], abs=0.051)
    assert (n_kn, np.hypot(*moments_knm)) == pytest.approx((900, -10 * footing.bottom_m), abs=0.051)
    assert redo_problems(found.checks) == []
