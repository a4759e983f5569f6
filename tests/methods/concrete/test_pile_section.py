"""A 0.50 m CFA pile: Ac = 1963.5 cm², σcd = 0.85 × 30/2.7 = 9.444 MPa, so the concrete resists 1854.4 kN."""

import pytest

from bim_fundacoes.methods.concrete.pile_section import PileSection, eccentricity_factor, pile_concrete

SECTION = PileSection(0.5, pile_concrete("cfa", "II"))


def near(value):
    return pytest.approx(value, rel=2e-4)


@pytest.mark.parametrize(
    ("exposure", "fck_mpa", "gamma_c"), [("I", 30, 2.7), ("II", 30, 2.7), ("III", 40, 3.6), ("IV", 40, 3.6)]
)
def test_the_concrete_is_that_of_table_4(exposure, fck_mpa, gamma_c):
    concrete = pile_concrete("cfa", exposure)
    assert (concrete.fck_mpa, concrete.gamma_c, concrete.design_stress_mpa) == (fck_mpa, gamma_c, near(9.444))


def test_steel_works_at_420_mpa():
    assert SECTION.resistance_kn(0) == near(1854.4)
    assert SECTION.resistance_kn(10) == near(1854.4 + 420)


@pytest.mark.parametrize(("design_kn", "steel_cm2"), [(0, 7.854), (2184, 7.854), (1854.4 + 840, 20)])
def test_the_steel_is_what_the_concrete_lacks_and_at_least_the_minimum(design_kn, steel_cm2):
    assert SECTION.steel_cm2(design_kn) == near(steel_cm2)


@pytest.mark.parametrize(("diameter_m", "factor"), [(0.3, 1.2), (0.6, 1.1), (1.0, 1.1)])
def test_the_older_eccentricity_factor(diameter_m, factor):
    assert eccentricity_factor(diameter_m) == near(factor)


def test_the_eccentricity_factor_raises_the_load():
    section = PileSection(0.5, SECTION.concrete, 1.12)
    assert section.steel_cm2(2500) == near((1.12 * 2500 - 1854.4) / 42)
    assert section.resistance_kn(section.steel_cm2(2500)) == near(2500)


EVEN = ((0, 0), (20, 800))  # 40 kN a metre
UNDER_FILL = ((0, 0), (5, 0), (20, 600))


@pytest.mark.parametrize(
    ("service_kn", "length_m", "shedding", "cage_m"),
    [
        (1178, 20, [], 4),  # 6 MPa is 1178.1 kN
        (1178, 3, [], 3),
        (1179, 20, [], 20),
        (1179, 20, [EVEN], 4),
        (1478.1, 20, [EVEN], 7.5),
        (1478.1, 20, [EVEN, UNDER_FILL], 12.5),
        (2000, 20, [EVEN], 20),
    ],
)
def test_the_cage_runs_to_where_the_stress_falls_to_6_mpa(service_kn, length_m, shedding, cage_m):
    assert SECTION.cage_length_m(service_kn=service_kn, length_m=length_m, shedding=shedding) == near(cage_m)
