import pytest

from bim_fundacoes.methods.steel_pile import SteelSection, corroded_area_cm2, worst_ground
from tests.support.ground import borehole


@pytest.mark.parametrize(
    ("soils", "ground"),
    [
        (["areia", "argila"], "natural"),
        (["argila porosa", "areia"], "porous_unsaturated"),
        (["areia", "argila orgânica"], "organic_clay"),
        (["aterro de areia", "argila orgânica"], "uncontrolled_fill"),
        (["aterro de areia", "turfa"], "peat"),
        (["turfa", "argila contaminada"], "contaminated"),
    ],
)
def test_the_worst_ground_crossed_governs(soils, ground):
    assert worst_ground(borehole([5, 5], soils).readings) == ground


def test_corrosion_leaves_no_less_than_nothing():
    assert corroded_area_cm2(area_cm2=20, perimeter_cm=100, ground="peat") == 0


@pytest.mark.parametrize(("critical_kn", "chi"), [(None, 1), (1000, 0.658), (445, 0.3904), (444, 0.3894), (0, 0)])
def test_the_buckling_curve_on_both_sides_of_a_slenderness_of_1_5(critical_kn, chi):
    section = SteelSection(area_cm2=40, fy_mpa=250, q_local=1, critical_kn=critical_kn)
    assert section.resistance_kn == pytest.approx(chi * 1000 / 1.1, rel=2e-4)
